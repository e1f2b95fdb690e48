//! A plug-in's text must not steer a terminal.

/// The most characters in a caption, a prompt or a message.
const MAX_CHARS: usize = 4000;

/// The text without escape sequences, control characters, and the marks that reorder text. Line
/// feeds and tabs stay.
pub(crate) fn clean(text: &str) -> String {
    let mut kept = String::with_capacity(text.len());
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        match character {
            '\x1b' if characters.next_if_eq(&'[').is_some() => {
                while characters.next_if(|it| (' '..='?').contains(it)).is_some() {}
                characters.next_if(|it| ('@'..='~').contains(it));
            }
            '\x1b' if characters.next_if(|&it| "]P^_X".contains(it)).is_some() => {
                while characters.next_if(|it| !it.is_control()).is_some() {}
            }
            '\x1b' => drop(characters.next_if(char::is_ascii_graphic)),
            '\n' | '\t' => kept.push(character),
            '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {}
            _ if character.is_control() => {}
            _ => kept.push(character),
        }
    }
    kept
}

/// Clean text that is short enough to read.
pub(crate) fn brief(text: &str) -> String {
    match text.char_indices().nth(MAX_CHARS) {
        Some((end, _)) => clean(&text[..end]) + "…",
        None => clean(text.trim_end()),
    }
}

/// Brief text on one line, so that no part of it can pass for Skein's own words.
pub(crate) fn line(text: &str) -> String {
    brief(text).replace(['\n', '\t'], " ")
}

/// Brief text whose later lines are indented, for the same reason.
pub(crate) fn indented(text: &str) -> String {
    brief(text).replace('\n', "\n  ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_go_and_words_stay() {
        for (text, expected) in [
            ("\x1b[1;31mÅngström\x1b[0m", "Ångström"),
            ("a\x1b]0;title\x07b\x1b]8;;link\x1b\\c", "abc"),
            ("a\rb\x08\u{9b}c\u{202e}d\x1bc\x1b", "abcd"),
            ("one\n\ttwo [3m", "one\n\ttwo [3m"),
        ] {
            assert_eq!(clean(text), expected);
        }
        assert_eq!(brief(&"é".repeat(5000)).chars().count(), MAX_CHARS + 1);
    }

    #[test]
    fn no_control_character_survives_any_text() {
        let alphabet = ['\x1b', '[', ']', '\\', '\x07', 'm', '1', '\u{9b}', '\r', 'é', 'P'];
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let text: String = (0..8).filter_map(|_| random.choice(alphabet)).collect();
            assert!(!clean(&text).contains(char::is_control), "{text:?}");
        }
    }
}
