//! Edits of one item in a list of filters, groups, viewpoints or props.

use super::error::EditError;

/// A change to one item of a list.
///
/// An item is known by its value, and the index only says where to look first. So an edit finds its
/// item though another person has added one before it, and is refused if they have changed it.
#[derive(Clone, Debug, PartialEq)]
pub enum ListEdit<T> {
    /// Adds an item at an index, or at the end of a list that is shorter.
    Insert(usize, T),
    /// Removes an item.
    Remove(usize, T),
    /// Replaces the first item by the second.
    Replace(usize, T, T),
}

impl<T> ListEdit<T> {
    /// The item that the edit puts into the list, if any.
    pub(super) fn added(&self) -> Option<&T> {
        match self {
            Self::Insert(_, item) | Self::Replace(_, _, item) => Some(item),
            Self::Remove(..) => None,
        }
    }

    /// The item that the edit is about.
    pub(super) fn subject(&self) -> &T {
        let (Self::Insert(_, item) | Self::Remove(_, item) | Self::Replace(_, item, _)) = self;
        item
    }
}

impl<T: Clone + PartialEq> ListEdit<T> {
    /// The edits that make the list `old` into `new`, leaving alone what they begin and end with.
    pub(super) fn between(old: &[T], new: &[T]) -> Vec<Self> {
        let start = old.iter().zip(new).take_while(|(old, new)| old == new).count();
        let (old, new) = (&old[start..], &new[start..]);
        let end =
            old.iter().rev().zip(new.iter().rev()).take_while(|(old, new)| old == new).count();
        let (old, new) = (&old[..old.len() - end], &new[..new.len() - end]);

        let changed = (start..).zip(old.iter().zip(new)).filter(|(_, (old, new))| old != new);
        let changed = changed.map(|(at, (old, new))| Self::Replace(at, old.clone(), new.clone()));
        let removed = old.iter().enumerate().skip(new.len()).rev();
        let removed = removed.map(|(at, item)| Self::Remove(start + at, item.clone()));
        let added = new.iter().enumerate().skip(old.len());
        let added = added.map(|(at, item)| Self::Insert(start + at, item.clone()));
        changed.chain(removed).chain(added).collect()
    }

    /// Applies the edit, and returns its inverse.
    pub(super) fn apply(&self, list: &mut Vec<T>) -> Result<Self, EditError> {
        Ok(match self {
            Self::Insert(index, item) => {
                let index = (*index).min(list.len());
                list.insert(index, item.clone());
                Self::Remove(index, item.clone())
            }
            Self::Remove(index, item) => {
                let index = locate(list, *index, |other| other == item)?;
                Self::Insert(index, list.remove(index))
            }
            Self::Replace(index, old, new) => {
                let index = locate(list, *index, |other| other == old)?;
                Self::Replace(index, new.clone(), std::mem::replace(&mut list[index], new.clone()))
            }
        })
    }
}

/// The index of the item that `is_meant`: the `hint`, or else the first that there is.
pub(super) fn locate<T>(
    list: &[T],
    hint: usize,
    is_meant: impl Fn(&T) -> bool,
) -> Result<usize, EditError> {
    if list.get(hint).is_some_and(&is_meant) {
        return Ok(hint);
    }
    list.iter().position(is_meant).ok_or(EditError::NoItem)
}
