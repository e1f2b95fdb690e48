//! Finding room on a page for one label after another.

use glam::{Vec2, vec2};

use super::page::{Area, Disc};

/// How far a label stands off its vertex, in points. All but the first have a line to it.
const STANDOFFS: [f32; 6] = [2.0, 18.0, 38.0, 64.0, 96.0, 136.0];
/// Where a label stands, from the best down: above, below, beside, and then between those.
const SIDES: [Vec2; 8] = [
    vec2(0.0, -1.0),
    vec2(0.0, 1.0),
    vec2(1.0, 0.0),
    vec2(-1.0, 0.0),
    vec2(1.0, -1.0),
    vec2(-1.0, -1.0),
    vec2(1.0, 1.0),
    vec2(-1.0, 1.0),
];
/// The room round a label, in points: what it needs to stay where it is, and to go anywhere else.
const CLEARANCE: [f32; 2] = [0.0, 3.0];

/// One of the places round a vertex. The lower are the better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Spot(usize);

impl Spot {
    pub fn is_adjacent(self) -> bool {
        self.0 < SIDES.len()
    }

    /// Where a label stands here that reaches `half` to each side.
    pub fn area(self, disc: &Disc, half: Vec2) -> Area {
        let (side, standoff) = (SIDES[self.0 % SIDES.len()], STANDOFFS[self.0 / SIDES.len()]);
        Area::around(disc.centre + side.normalize() * (disc.radius + standoff) + side * half, half)
    }
}

/// What is on a page so far.
pub(super) struct Room {
    page: Area,
    taken: Vec<Area>,
    /// The vertices that have a label, or are likely to get one.
    discs: Vec<Disc>,
}

impl Room {
    pub fn new(page: Area, taken: Vec<Area>, discs: Vec<Disc>) -> Self {
        Self { page, taken, discs }
    }

    /// The best spot for a label of a vertex. It is `last` unless that has a line which another would not.
    pub fn find(&self, disc: &Disc, half: Vec2, last: Option<Spot>) -> Option<Spot> {
        if self.taken.iter().any(|area| area.distance(disc.centre) < disc.radius.min(half.y)) {
            return None;
        }
        let fits = |spot: &Spot, clearance| self.is_free(&spot.area(disc, half), disc, clearance);
        let kept = last.filter(|spot| fits(spot, CLEARANCE[0]));
        let better = match kept {
            Some(spot) if spot.is_adjacent() => 0,
            Some(_) => SIDES.len(),
            None => SIDES.len() * STANDOFFS.len(),
        };
        (0..better).map(Spot).find(|spot| fits(spot, CLEARANCE[1])).or(kept)
    }

    /// Whether a label that lies on its own `disc`, as an edge's does, has room there.
    pub fn has_room(&self, area: &Area, disc: &Disc) -> bool {
        self.is_free(area, disc, CLEARANCE[1])
    }

    pub fn take(&mut self, area: Area, disc: Disc) {
        self.taken.push(area);
        self.discs.push(disc);
    }

    fn is_free(&self, area: &Area, own: &Disc, clearance: f32) -> bool {
        let is_clear = |disc: &Disc| {
            disc.position == own.position || area.distance(disc.centre) >= disc.radius + clearance
        };
        self.page.holds(area)
            && !self.taken.iter().any(|other| other.meets(area, clearance))
            && self.discs.iter().all(is_clear)
    }
}

/// About how wide a text is in a sans-serif font, in units of its size. It needs no font, so the
/// same labels fit in every kind of picture.
pub(crate) fn breadth(text: &str) -> f32 {
    let of = |letter: char| match letter {
        'i' | 'j' | 'l' | 'I' | ' ' | '.' | ',' | ':' | ';' | '\'' | '!' | '|' => 0.28,
        'f' | 'r' | 't' | '(' | ')' | '-' | '/' => 0.38,
        'm' | 'w' | 'M' | 'W' | '@' | '%' => 0.88,
        '\u{2000}'.. => 1.0,
        _ if letter.is_uppercase() => 0.68,
        _ => 0.56,
    };
    text.chars().map(of).sum()
}
