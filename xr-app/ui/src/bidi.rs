//! Text that runs from right to left.

use std::borrow::Cow;

use unicode_bidi::BidiInfo;

const MIRRORED: [[char; 2]; 5] = [['(', ')'], ['[', ']'], ['{', '}'], ['<', '>'], ['«', '»']];

/// A text in the order that `egui` must be given it. That sets words from left to right, and shapes
/// and turns each one that is in a right-to-left script.
pub fn as_seen(text: &str) -> Cow<'_, str> {
    if !text.contains(is_leftward) {
        return text.into();
    }
    text.lines().map(reorder).collect::<Vec<_>>().join("\n").into()
}

fn reorder(line: &str) -> String {
    let (info, mut letters) = (BidiInfo::new(line, None), Vec::new());
    for paragraph in &info.paragraphs {
        let (levels, runs) = info.visual_runs(paragraph, paragraph.range.clone());
        for run in runs {
            match levels[run.start].is_rtl() {
                true => letters.extend(line[run].chars().rev().map(mirror)),
                false => letters.extend(line[run].chars()),
            }
        }
    }
    let is_in_word = |it: &char| is_leftward(*it) || matches!(it, '\u{200c}' | '\u{200d}');
    letters.chunk_by_mut(|a, b| is_in_word(a) && is_in_word(b)).for_each(<[_]>::reverse);
    letters.into_iter().collect()
}

fn is_leftward(letter: char) -> bool {
    matches!(letter, '\u{590}'..='\u{8ff}' | '\u{fb1d}'..='\u{fdff}' | '\u{fe70}'..='\u{fefc}')
}

fn mirror(sign: char) -> char {
    let pair = MIRRORED.into_iter().find(|pair| pair.contains(&sign));
    pair.map_or(sign, |[open, close]| if sign == open { close } else { open })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_numbers_and_brackets_take_their_places_and_each_word_keeps_its_order() {
        let (first, second) = ("\u{5d0}\u{5d1}", "\u{5d2}\u{5d3}");
        assert_eq!(
            as_seen(&format!("to {first} {second} and")),
            format!("to {second} {first} and")
        );
        assert_eq!(as_seen(&format!("{first} 12 ({second})")), format!("({second}) 12 {first}"));
    }
}
