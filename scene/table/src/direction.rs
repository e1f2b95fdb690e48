//! Setting, clearing and reversing the direction of edges.

use skein_scene::{Document, Edge, EdgeId, Edit, words};

use crate::table::{Change, Row, Table};

/// What to do to edges' direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Orientation {
    /// Each points from its source to its target.
    Set,
    /// None points anywhere.
    Clear,
    /// Source and target change places. Each edge keeps its shape.
    Reverse,
}

/// Changes the direction of edges. If they are all that there are, new edges will be like them.
pub fn orient(document: &Document, edges: &[Row], orientation: Orientation) -> Change {
    let (mut turned, mut loops) = (Vec::new(), Vec::new());
    for id in edges.iter().copied().map(EdgeId) {
        let (old, bends) = (document.edge(id), document.bends(id));
        let new = match orientation {
            Orientation::Reverse => Edge { source: old.target, target: old.source, ..old },
            _ => Edge { directed: orientation == Orientation::Set, ..old },
        };
        if new != old {
            turned.push((id, new));
        } else if orientation == Orientation::Reverse && bends.len() > 1 {
            loops.push((id, bends.iter().rev().copied().collect()));
        }
    }
    let count = words::edges(turned.len() + loops.len());
    let (label, summary, directed) = match orientation {
        Orientation::Set => ("set direction", format!("made {count} directed"), Some(true)),
        Orientation::Clear => ("clear direction", format!("made {count} undirected"), Some(false)),
        Orientation::Reverse => ("reverse", format!("reversed {count}"), None),
    };
    let is_whole = edges.len() == document.edge_count();
    let default = directed.filter(|&it| is_whole && it != document.directed_by_default());
    let edits = [
        (!turned.is_empty()).then_some(Edit::Orient(turned)),
        (!loops.is_empty()).then_some(Edit::SetBends(loops)),
        default.map(Edit::DirectByDefault),
    ];
    Table::edges(document).change(label, summary, edits.into_iter().flatten().collect())
}
