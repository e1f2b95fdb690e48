//! From a line of text to glyphs, in the order in which they are seen.

use std::ops::Range;

use harfrust::{Buffer, Direction, ShapeOptions, ShaperFont};
use unicode_bidi::BidiInfo;
use unicode_script::{Script, UnicodeScript};

use crate::face::Face;

/// A shaped line. Its lengths are in units of the text's size.
pub struct Line {
    /// From left to right.
    pub runs: Vec<Run>,
    /// The characters that no font has.
    pub missing: Vec<char>,
}

/// Glyphs of one face, script and direction.
pub struct Run {
    /// Their font.
    pub face: Face,
    /// From left to right.
    pub glyphs: Vec<Glyph>,
}

/// One shape of a font, in its place.
pub struct Glyph {
    /// Its number in the font.
    pub id: u32,
    /// The bytes of the text that it stands for, alone or with others.
    pub text: Range<usize>,
    /// How far the pen then moves to the right.
    pub advance: f32,
    /// How far it lies to the right of the pen, and above it.
    pub offset: [f32; 2],
}

impl Run {
    /// How wide it is.
    pub fn width(&self) -> f32 {
        self.glyphs.iter().map(|glyph| glyph.advance).sum()
    }
}

impl Line {
    /// Shapes a text in a `face`, and what that lacks in the system's.
    pub fn of(text: &str, face: &Face) -> Self {
        let (info, mut line) =
            (BidiInfo::new(text, None), Self { runs: Vec::new(), missing: Vec::new() });
        for paragraph in &info.paragraphs {
            let (levels, ranges) = info.visual_runs(paragraph, paragraph.range.clone());
            for range in ranges {
                let is_leftward = levels[range.start].is_rtl();
                let mut pieces = line.pieces(text, range, face);
                if is_leftward {
                    pieces.reverse();
                }
                let runs = pieces
                    .into_iter()
                    .map(|(range, face, _)| shape(text, range, face, is_leftward));
                line.runs.extend(runs);
            }
        }
        line
    }

    /// How wide it is.
    pub fn width(&self) -> f32 {
        self.runs.iter().map(Run::width).sum()
    }

    /// Splits a range where its script or its face changes. Marks and signs go with what they follow.
    fn pieces(
        &mut self,
        text: &str,
        range: Range<usize>,
        first: &Face,
    ) -> Vec<(Range<usize>, Face, Script)> {
        let mut pieces: Vec<(Range<usize>, Face, Script)> = Vec::new();
        for (offset, letter) in text[range.clone()].char_indices() {
            let (start, script) = (range.start + offset, letter.script());
            let (end, is_neutral) =
                (start + letter.len_utf8(), matches!(script, Script::Common | Script::Inherited));
            // These only steer the shaper, which hides them.
            let is_unseen = matches!(letter, '\u{200b}'..='\u{200f}' | '\u{2060}'..='\u{206f}' | '\u{fe00}'..='\u{fe0f}');
            let goes_on = |(_, face, own): &&mut (Range<usize>, Face, Script)| {
                is_unseen
                    || (is_neutral || *own == script)
                        && face.has(letter)
                        && (is_neutral || face.name == first.name || !first.has(letter))
            };
            if let Some((last, ..)) = pieces.last_mut().filter(goes_on) {
                last.end = end;
                continue;
            }
            let found = (is_unseen || first.has(letter))
                .then(|| first.clone())
                .or_else(|| Face::having(letter));
            self.missing.extend(found.is_none().then_some(letter));
            pieces.push((start..end, found.unwrap_or_else(|| first.clone()), script));
        }
        pieces
    }
}

fn shape(text: &str, range: Range<usize>, face: Face, is_leftward: bool) -> Run {
    let mut buffer = Buffer::new();
    buffer.push_str(&text[range.clone()]);
    buffer.set_direction(if is_leftward { Direction::RightToLeft } else { Direction::LeftToRight });
    buffer.guess_segment_properties();
    let font = harfrust::Font::new(harfrust::font::Blob::from(face.data.clone()), face.index);
    let shaped = font.and_then(|font| {
        harfrust::shape(&ShaperFont::new(&font), &mut buffer, ShapeOptions::new()).ok()
    });
    let (infos, em) = (shaped.map_or(&[][..], |()| buffer.glyph_infos()), face.units_per_em());
    let mut starts = Vec::from_iter(infos.iter().map(|info| info.cluster as usize));
    starts.sort_unstable();
    let glyphs = infos.iter().zip(buffer.glyph_positions()).map(|(info, place)| {
        let start = info.cluster as usize;
        let end = starts.get(starts.partition_point(|&other| other <= start)).copied();
        Glyph {
            id: info.glyph_id,
            text: range.start + start..range.start + end.unwrap_or(range.len()),
            advance: place.x_advance as f32 / em,
            offset: [place.x_offset, place.y_offset].map(|it| it as f32 / em),
        }
    });
    Run { glyphs: glyphs.collect(), face }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn as_seen(text: &str) -> String {
        let line = Line::of(text, &Face::built_in());
        assert_eq!(line.missing, []);
        let glyphs = line.runs.iter().flat_map(|run| &run.glyphs);
        glyphs
            .inspect(|glyph| assert_ne!(glyph.id, 0))
            .map(|glyph| &text[glyph.text.clone()])
            .collect()
    }

    #[test]
    fn scripts_keep_their_own_directions_within_a_line() {
        assert_eq!(as_seen("Łódź Київ"), "Łódź Київ");
        assert_eq!(as_seen("to \u{5d0}\u{5d1} 12 \u{5d2}."), "to \u{5d2} 12 \u{5d1}\u{5d0}.");
    }

    #[test]
    fn arabic_letters_join() {
        let ids = |text| {
            let runs = Line::of(text, &Face::built_in()).runs;
            Vec::from_iter(runs.iter().flat_map(|run| &run.glyphs).map(|glyph| glyph.id))
        };
        let (alone, joined) = (ids("\u{645}"), ids("\u{645}\u{645}\u{645}"));
        assert!(!joined.is_empty() && !joined.contains(&alone[0]), "{alone:?} {joined:?}");
    }

    #[test]
    fn a_character_that_no_font_has_is_named() {
        assert_eq!(Line::of("a\u{10fffd}", &Face::built_in()).missing, ['\u{10fffd}']);
    }
}
