//! Statements about a graph in the comments above its table, such as KONECT's `% asym`.

use super::headers::words;

/// How many lines are looked at.
const MAX_LINES: usize = 100;

#[derive(Default)]
pub struct Statements<'a> {
    /// A line that calls the graph directed, and one that calls it undirected.
    pub directed: Option<&'a str>,
    pub undirected: Option<&'a str>,
    /// A line that calls it bipartite.
    pub two_mode: Option<&'a str>,
    /// Whether that is KONECT's `bip`, which also says that each column is numbered apart.
    pub is_numbered_apart: bool,
}

impl<'a> Statements<'a> {
    pub fn of(preamble: &'a str) -> Self {
        let mut statements = Self::default();
        for line in preamble.lines().take(MAX_LINES) {
            let words = words(line);
            let word = |place: Option<usize>| {
                place.and_then(|it| words.get(it)).map_or("", String::as_str)
            };
            for place in 0..words.len() {
                let (before, after) = (word(place.checked_sub(1)), word(Some(place + 1)));
                let is_zero = after == "0" && place + 2 == words.len();
                let is_denied = matches!(before, "not" | "non" | "un")
                    || matches!(after, "false" | "no")
                    || is_zero;
                let slot = match (word(Some(place)), is_denied) {
                    // Films are directed too.
                    ("directed", _) if matches!(after, "by" | "at") => continue,
                    ("directed" | "digraph", false) | ("undirected", true) => {
                        &mut statements.directed
                    }
                    ("undirected", false) | ("directed", true) => &mut statements.undirected,
                    ("asym", _) if place == 0 => &mut statements.directed,
                    ("sym", _) if place == 0 => &mut statements.undirected,
                    ("bip", _) if place == 0 => {
                        statements.is_numbered_apart = true;
                        &mut statements.two_mode
                    }
                    ("bipartite", false) => &mut statements.two_mode,
                    ("mode", false) if matches!(before, "two" | "2") => &mut statements.two_mode,
                    _ => continue,
                };
                slot.get_or_insert(line);
            }
        }
        statements
    }
}
