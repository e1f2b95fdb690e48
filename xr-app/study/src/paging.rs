//! Dividing a long text among cards.

/// About how many Latin letters make a line of a card, in its second largest type.
const COLUMNS: usize = 62;
/// The height of a line in that type, in points.
pub const LINE: f64 = 27.0;

/// The byte at which each line starts.
fn line_starts(text: &str) -> Vec<usize> {
    let (mut starts, mut width) = (vec![0], 0);
    // Where the present word starts, and the line's width before it.
    let mut word = None;
    for (at, letter) in text.char_indices() {
        // From here on, Unicode is mostly scripts of square letters.
        let advance = if letter >= '\u{2e80}' { 2 } else { 1 };
        if letter == '\n' {
            starts.push(at + 1);
            (width, word) = (0, None);
            continue;
        } else if width + advance > COLUMNS && letter != ' ' {
            let (start, before) = word.take().unwrap_or((at, width));
            starts.push(start);
            width -= before;
        }
        width += advance;
        if letter == ' ' {
            word = Some((at + 1, width));
        }
    }
    starts
}

/// The text in pages of `lines`, of which the last has only `last_lines`, since it shares its card
/// with the answers. There is always one page.
pub fn pages(mut text: &str, lines: usize, last_lines: usize) -> Vec<&str> {
    let mut pages = Vec::new();
    loop {
        text = text.trim();
        // No line is longer than this, so a page's work does not grow with the whole text.
        let ahead = &text[..text.floor_char_boundary(8 * COLUMNS * (lines + last_lines))];
        let starts = line_starts(ahead);
        if starts.len() <= last_lines && ahead.len() == text.len() {
            pages.push(text);
            return pages;
        }
        let most = starts
            .get(lines.min(starts.len() - 1))
            .copied()
            .filter(|&it| it > 0)
            .unwrap_or(ahead.len());
        // The last page keeps the last paragraph, and others end with one if that fills half of them.
        let least = if starts.len() <= lines { 1 } else { most / 2 };
        let paragraph = text[..most].rfind("\n\n").filter(|&at| at >= least);
        let end = match paragraph {
            Some(end) => end,
            None if starts.len() <= lines && starts.len() > last_lines => {
                starts[starts.len() - last_lines]
            }
            None => most,
        };
        pages.push(text[..end].trim_end());
        text = &text[end..];
    }
}
