//! The igroup Presence Questionnaire of Schubert, Friedmann and Regenbrecht.

use crate::statistics::mean;

/// Each answer is from 0 to this.
pub const HIGHEST: i32 = 6;

const AGREEMENT: [&str; 2] = ["Fully disagree", "Fully agree"];
const REVERSED: [&str; 3] = ["sp2", "inv3", "real1"];
/// Each score's name, and how the names of its items start.
const SCORES: [(&str, &str); 4] =
    [("ipq", "g"), ("ipq_spatial", "sp"), ("ipq_involvement", "inv"), ("ipq_realism", "real")];

/// Each item's name, text and ends, with the subscales mixed.
#[rustfmt::skip]
pub const ITEMS: [(&str, &str, [&str; 2]); 14] = [
    ("inv1", "How aware were you of the real world surrounding while navigating in the virtual world? (i.e. sounds, room temperature, other people, etc.)?", ["Extremely aware", "Not aware at all"]),
    ("real1", "How real did the virtual world seem to you?", ["Completely real", "Not real at all"]),
    ("sp4", "I had a sense of acting in the virtual space, rather than operating something from outside.", AGREEMENT),
    ("real2", "How much did your experience in the virtual environment seem consistent with your real world experience?", ["Not consistent", "Very consistent"]),
    ("real3", "How real did the virtual world seem to you?", ["About as real as an imagined world", "Indistinguishable from the real world"]),
    ("sp3", "I did not feel present in the virtual space.", ["Did not feel", "Felt present"]),
    ("inv2", "I was not aware of my real environment.", AGREEMENT),
    ("g1", "In the computer generated world I had a sense of \"being there\".", ["Not at all", "Very much"]),
    ("sp1", "Somehow I felt that the virtual world surrounded me.", AGREEMENT),
    ("sp5", "I felt present in the virtual space.", AGREEMENT),
    ("inv3", "I still paid attention to the real environment.", AGREEMENT),
    ("real4", "The virtual world seemed more realistic than the real world.", AGREEMENT),
    ("sp2", "I felt like I was just perceiving pictures.", AGREEMENT),
    ("inv4", "I was completely captivated by the virtual world.", AGREEMENT),
];

/// The mean of each subscale, from a value for each item in order.
pub fn scores(values: &[f64]) -> Vec<(&'static str, f64)> {
    let score =
        |(name, start): (&'static str, &str)| {
            let items = ITEMS.iter().zip(values).filter(|(item, _)| item.0.starts_with(start));
            let points = items.map(|(item, &value)| {
                if REVERSED.contains(&item.0) { f64::from(HIGHEST) - value } else { value }
            });
            Some((name, mean(&Vec::from_iter(points))?))
        };
    SCORES.into_iter().filter_map(score).collect()
}
