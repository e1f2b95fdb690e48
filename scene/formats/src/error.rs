//! Errors, warnings and questions, each with its place in a file.

use std::fmt::{self, Display};

use skein_scene::{EditError, ValueError};

use crate::hints::Answer;
use crate::preview::TablePreview;

/// A file that could not be read or written.
#[derive(Debug, thiserror::Error)]
pub struct Error {
    /// The file's name.
    pub file: String,
    /// The line and the column, counted from 1, if the fault has a place.
    pub place: Option<(usize, usize)>,
    /// The cause, with advice on mending it.
    pub cause: String,
    /// The question for the person, if the file can be read in more than one way.
    pub question: Option<Box<Question>>,
    /// The top of the file, if it is a table.
    pub preview: Option<Box<TablePreview>>,
}

/// A doubt about a file that only the person can settle.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Question {
    /// The doubt in words, without a word of flags.
    pub text: String,
    /// The likeliest first.
    pub answers: Vec<Answer>,
}

impl Error {
    pub(crate) fn new(file: impl Display, cause: impl Display) -> Self {
        Self {
            file: file.to_string(),
            place: None,
            cause: cause.to_string(),
            question: None,
            preview: None,
        }
    }
}

impl Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { file, cause, .. } = self;
        match self.place {
            Some((line, 1)) => write!(formatter, "{file}, line {line}: {cause}"),
            Some((line, column)) => {
                write!(formatter, "{file}, line {line}, column {column}: {cause}")
            }
            None => write!(formatter, "{file}: {cause}"),
        }
    }
}

pub(crate) type Parsed<T = ()> = Result<T, Fault>;

/// A reader's error or warning. Readers work on slices of the file's text, so a slice's address
/// is its place, and nobody counts lines until there is something to report.
#[derive(Debug)]
pub(crate) struct Fault(Box<Details>);

#[derive(Debug, Default)]
struct Details {
    address: Option<usize>,
    cause: String,
    answers: Vec<Answer>,
    /// A way out that is no [`Answer`].
    advice: String,
    /// A table's first rows as they were split, a line each.
    rows: String,
}

impl Fault {
    /// A fault of the file as a whole.
    pub fn new(cause: impl Display) -> Self {
        Self(Box::new(Details { cause: cause.to_string(), ..Details::default() }))
    }

    /// A fault where `place`, a slice of the file's text, begins.
    pub fn at(place: &str, cause: impl Display) -> Self {
        Self::new(cause).or_at(place)
    }

    /// Gives it a place if it has none.
    pub fn or_at(mut self, place: &str) -> Self {
        self.0.address.get_or_insert(place.as_ptr().addr());
        self
    }

    /// Makes it a [`Question`] with these answers.
    pub fn asking(mut self, answers: impl IntoIterator<Item = Answer>) -> Self {
        self.0.answers.extend(answers);
        self
    }

    /// Adds a line below the answers.
    pub fn advising(mut self, advice: impl Display) -> Self {
        self.0.advice = format!("\n{advice}");
        self
    }

    /// Adds the rows of the table that it is about, unless it has some.
    pub fn showing(mut self, rows: impl FnOnce() -> String) -> Self {
        if self.0.rows.is_empty() {
            self.0.rows = rows();
        }
        self
    }

    pub fn is_question(&self) -> bool {
        !self.0.answers.is_empty()
    }

    /// The fault's line and column, if its place is in this text.
    pub fn place_in(&self, text: &str) -> Option<(usize, usize)> {
        let before = text.get(..self.0.address?.checked_sub(text.as_ptr().addr())?)?;
        let line = before.rsplit('\n').next().unwrap_or_default();
        Some((before.bytes().filter(|&byte| byte == b'\n').count() + 1, line.chars().count() + 1))
    }

    /// Moves a fault in `copy`, a mended copy of `text`, to the same line of `text`.
    pub fn on_same_line(mut self, copy: &str, text: &str) -> Self {
        let line = self.place_in(copy).and_then(|(line, _)| text.split('\n').nth(line - 1));
        self.0.address = line.map(|line| line.as_ptr().addr());
        self
    }

    pub fn locate(self, file: &str, text: &str) -> Error {
        let place = self.place_in(text);
        let Details { cause: text, answers, advice, rows, .. } = *self.0;
        let mut cause = text.clone();
        if !answers.is_empty() {
            cause += ". Say which it is:";
            for answer in &answers {
                cause += &format!("\n  {:<20} {}", answer.flag(), answer.meaning().escape_debug());
            }
        }
        cause += &advice;
        if !rows.is_empty() {
            cause += &format!("\nThe first rows, as they were split:{rows}");
        }
        let question = (!answers.is_empty()).then(|| Box::new(Question { text, answers }));
        Error { file: file.to_owned(), place, cause, question, preview: None }
    }
}

impl From<EditError> for Fault {
    fn from(error: EditError) -> Self {
        Self::new(error)
    }
}

impl From<ValueError> for Fault {
    fn from(error: ValueError) -> Self {
        Self::new(error)
    }
}

/// A file's text in a message: quoted, on one line, and cut short.
pub(crate) fn quote(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{:?}…", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// Names in a message: the first few in quotes, and how many more there are.
pub(crate) fn list(mut names: impl Iterator<Item = impl AsRef<str>>) -> String {
    let first: Vec<_> = names.by_ref().take(6).map(|name| quote(name.as_ref())).collect();
    match names.count() {
        0 => first.join(", "),
        more => format!("{} and {more} more", first.join(", ")),
    }
}

/// Returns a [`Fault`] at a place, with a formatted cause.
macro_rules! fail {
    ($place:expr, $($cause:tt)+) => {
        return Err($crate::error::Fault::at($place, format_args!($($cause)+)))
    };
}
pub(crate) use fail;
