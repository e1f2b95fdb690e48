//! Reingold and Tilford's tidy drawing of a tree.

/// The least and the greatest X of each level of a subtree, from its root down, relative to that root.
type Contour = Vec<[f64; 2]>;

/// The X of each node, with the root at 0 and at least 1 between neighbours on a level.
///
/// `parents[i]` comes before `i`, and `parents[0]` is ignored. Subtrees are packed from the left and
/// from the right and the two are averaged, so that a mirrored tree gets the mirrored drawing. It
/// takes time in step with the number of nodes times the depth.
pub(crate) fn layout(parents: &[usize]) -> Vec<f64> {
    let mut children = vec![Vec::new(); parents.len()];
    for node in 1..parents.len() {
        children[parents[node]].push(node);
    }
    let (mut x, mut contours) = (vec![0.0; parents.len()], vec![Contour::new(); parents.len()]);
    for node in (0..parents.len()).rev() {
        let below: Vec<_> =
            children[node].iter().map(|&child| std::mem::take(&mut contours[child])).collect();
        let from_left = pack(below.iter(), |[left, right]| [left, right]);
        let from_right = pack(below.iter().rev(), |[left, right]| [-right, -left]);
        let mut contour = vec![[0.0; 2]];
        for (index, (&child, levels)) in children[node].iter().zip(&below).enumerate() {
            x[child] = (from_left[index] - from_right[below.len() - 1 - index]) / 2.0;
            for (level, &[left, right]) in (1..).zip(levels) {
                match contour.get_mut(level) {
                    Some([_, end]) => *end = x[child] + right,
                    None => contour.push([x[child] + left, x[child] + right]),
                }
            }
        }
        contours[node] = contour;
    }
    for node in 1..parents.len() {
        x[node] += x[parents[node]];
    }
    x
}

/// The roots' places when each subtree is pushed up against those before it, with 0 midway
/// between the first and the last.
fn pack<'a>(
    subtrees: impl Iterator<Item = &'a Contour>,
    orient: fn([f64; 2]) -> [f64; 2],
) -> Vec<f64> {
    let (mut places, mut ends) = (Vec::new(), Vec::<f64>::new());
    for levels in subtrees {
        let place = ends
            .iter()
            .zip(levels)
            .map(|(end, &level)| end + 1.0 - orient(level)[0])
            .fold(0.0, f64::max);
        ends.resize(ends.len().max(levels.len()), 0.0);
        for (end, &level) in ends.iter_mut().zip(levels) {
            *end = place + orient(level)[1];
        }
        places.push(place);
    }
    let middle = places.last().map_or(0.0, |last| last / 2.0);
    places.into_iter().map(|place| place - middle).collect()
}
