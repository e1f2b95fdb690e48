//! A colour for every category, however many there are.

use hashbrown::HashMap;
use skein_scene::Color;
use skein_scene::lens::Palette;

/// Beyond so many categories the colours just go round.
const MAX_COMPARED: usize = 1000;
/// Colours that differ by this much are told apart at a glance.
const DISTINCT: f32 = 0.2;
/// Using a colour once more counts as much as this share of a category's edges going to its like.
const REUSE: f32 = 0.03;

/// The colours of `count` categories, from the largest down. Those that the palette has none for get
/// a spare one, which is unlike those of the categories that they have most `links` with.
pub(super) fn colors(
    palette: Palette,
    count: usize,
    links: impl Iterator<Item = [u32; 2]>,
) -> Vec<Color> {
    let mut colors = Vec::from_iter((0..count).map_while(|rank| palette.category(rank, count)));
    if colors.len() == count {
        return colors;
    }
    let (spares, compared) = (palette.spares(), count.min(MAX_COMPARED));
    let mut earlier = vec![HashMap::<u32, f32>::new(); compared];
    for [from, to] in links.filter(|[from, to]| from != to) {
        if let Some(neighbours) = earlier.get_mut(from.max(to) as usize) {
            *neighbours.entry(from.min(to)).or_default() += 1.0;
        }
    }
    let likeness = |color: Color| {
        let like = |&spare| (1.0 - color.difference(spare) / DISTINCT).max(0.0).powi(2);
        Vec::from_iter(spares.iter().map(like))
    };
    let (mut likenesses, mut uses) = (HashMap::new(), vec![0.0; spares.len()]);
    for neighbours in earlier.drain(colors.len()..) {
        let (mut neighbours, mut costs) = (Vec::from_iter(neighbours), uses.clone());
        neighbours.sort_unstable_by_key(|&(rank, _)| rank);
        let all: f32 = neighbours.iter().map(|(_, links)| links).sum();
        for (rank, links) in neighbours {
            let color = colors[rank as usize];
            let likeness = likenesses.entry(color.0).or_insert_with(|| likeness(color));
            costs.iter_mut().zip(likeness).for_each(|(cost, like)| *cost += *like * links / all);
        }
        let best = (0..spares.len()).min_by(|&a, &b| costs[a].total_cmp(&costs[b])).unwrap_or(0);
        uses[best] += REUSE;
        colors.push(spares[best]);
    }
    colors.extend(spares.iter().cycle().take(count - compared));
    colors
}

/// Gives categories the colours that were `chosen` for them. Another that looks like a chosen one
/// takes a colour that has been freed, so that no two are confused.
pub(super) fn choose(colors: &mut [Color], chosen: impl Iterator<Item = Option<Color>>) {
    let chosen = Vec::from_iter(chosen);
    let is_taken =
        |color: &Color| chosen.iter().flatten().any(|it| it.difference(*color) < DISTINCT / 2.0);
    let freed = colors.iter().zip(&chosen).filter_map(|(&color, own)| own.and(Some(color)));
    let mut freed = Vec::from_iter(freed.filter(|color| !is_taken(color))).into_iter();
    for (color, own) in colors.iter_mut().zip(&chosen) {
        *color = own.or_else(|| is_taken(color).then(|| freed.next())?).unwrap_or(*color);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_category_has_a_colour_and_neighbours_differ() {
        for seed in 0..10 {
            let mut random = fastrand::Rng::with_seed(seed);
            let links = Vec::from_iter((0..180).map(|link| [link / 3, random.u32(..60)]));
            let colors = colors(Palette::Distinct, 60, links.iter().copied());

            assert!(colors.iter().copied().take(10).eq(Palette::Distinct.colors()));
            assert!(
                colors.len() == 60 && colors.iter().all(|it| it.difference(Palette::REST) > 0.08)
            );
            for [from, to] in links.into_iter().filter(|[from, to]| from != to) {
                let difference = colors[from as usize].difference(colors[to as usize]);
                assert!(difference > 0.07, "seed {seed}: {from} and {to} differ by {difference}");
            }
        }
        assert_eq!(colors(Palette::Anaglyph, 5000, [].into_iter()).len(), 5000);
    }
}
