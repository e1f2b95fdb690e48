//! Hints that settle how an ambiguous file is read, and the answers that set them.

/// How to read a file's contents. `None` leaves a question to the contents themselves.
#[derive(Clone, Debug, Default)]
pub struct Hints {
    /// The sheet of a workbook, or the file in an archive, by name or by number from 1.
    pub sheet: Option<String>,
    /// Whether edges are directed, where the format does not say.
    pub directed: Option<bool>,
    /// Whether an edge table's sources and targets are different vertices, even where their ids are equal.
    pub two_mode: Option<bool>,
    /// The meaning of a table's rows.
    pub table: Option<TableKind>,
    /// Whether a table's first row names its columns.
    pub header: Option<bool>,
    /// Whether a table's rows that begin with `#`, `%` or `//` are comments.
    pub comments: Option<bool>,
    /// The separator of a table's cells.
    pub delimiter: Option<Delimiter>,
    /// The decimal mark of a table's numbers.
    pub decimal: Option<Decimal>,
    /// The columns of an edge's source and target, each by name or by number from 1.
    pub ends: Option<[String; 2]>,
    /// The column of a vertex table that holds the ids, by name or by number from 1.
    pub id_column: Option<String>,
    /// Where each row's time is.
    pub time: Option<TimeColumns>,
    /// The meaning of the numbers at the ends of a JSON link.
    pub link_ends: Option<LinkEnds>,
}

/// The columns of each row's time, by name or by number from 1: none, one that is the time, or two
/// that are its start and its end.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TimeColumns(pub Vec<String>);

impl std::str::FromStr for TimeColumns {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let names = Vec::from_iter(text.split(',').map(|name| name.trim().to_owned()));
        match names.len() {
            _ if text == "none" => Ok(Self::default()),
            1 | 2 if names.iter().all(|name| !name.is_empty()) => Ok(Self(names)),
            _ => Err("give one column, two with a comma between, or none"),
        }
    }
}

/// The meaning of a table's rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TableKind {
    /// An edge each.
    Edges,
    /// A vertex each.
    Vertices,
    /// The rows of an adjacency matrix.
    Matrix,
    /// A vertex each, followed by its neighbours.
    Neighbours,
}

/// The separator of a table's cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delimiter {
    /// One tab.
    Tab,
    /// `;`
    Semicolon,
    /// `,`
    Comma,
    /// `|`
    Bar,
    /// Any run of spaces and tabs.
    Space,
}

/// The decimal mark. The other mark may group thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decimal {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

/// The meaning of the numbers at the ends of a JSON link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LinkEnds {
    /// The nodes' ids.
    Id,
    /// Places in the list of nodes, from 0.
    Index,
}

/// A column of a table, as an [`Answer`] refers to it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ColumnName {
    /// The column's place, from 0.
    pub index: usize,
    /// The column's name in the header, or `column N`.
    pub title: String,
}

/// One way to settle a [`Question`](crate::Question).
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each sets the hint of its name")]
pub enum Answer {
    Sheet(String),
    Directed(bool),
    TwoMode(bool),
    Table(TableKind),
    Header(bool),
    Comments(bool),
    Decimal(Decimal),
    Ends([ColumnName; 2]),
    IdColumn(ColumnName),
    Time(Option<ColumnName>),
}

impl ColumnName {
    fn number(&self) -> String {
        (self.index + 1).to_string()
    }
}

impl Answer {
    /// Adds the answer to the hints for the next try.
    pub fn apply(&self, hints: &mut Hints) {
        match self {
            Self::Sheet(name) => hints.sheet = Some(name.clone()),
            Self::Directed(directed) => hints.directed = Some(*directed),
            Self::TwoMode(two_mode) => hints.two_mode = Some(*two_mode),
            Self::Table(kind) => hints.table = Some(*kind),
            Self::Header(header) => hints.header = Some(*header),
            Self::Comments(comments) => hints.comments = Some(*comments),
            Self::Decimal(mark) => hints.decimal = Some(*mark),
            Self::Ends(ends) => hints.ends = Some(ends.each_ref().map(ColumnName::number)),
            Self::IdColumn(column) => hints.id_column = Some(column.number()),
            Self::Time(column) => {
                hints.time = Some(TimeColumns(column.iter().map(ColumnName::number).collect()))
            }
        }
    }

    /// The flag that gives the answer on the command line.
    pub fn flag(&self) -> String {
        let word = |&yes: &bool| if yes { "yes" } else { "no" };
        match self {
            Self::Sheet(name) => format!("--sheet {name:?}"),
            Self::Directed(true) => "--directed".into(),
            Self::Directed(false) => "--undirected".into(),
            Self::TwoMode(two_mode) => format!("--two-mode {}", word(two_mode)),
            Self::Table(kind) => format!("--table {kind:?}").to_lowercase(),
            Self::Header(header) => format!("--header {}", word(header)),
            Self::Comments(comments) => format!("--comments {}", word(comments)),
            Self::Decimal(mark) => format!("--decimal {mark:?}").to_lowercase(),
            Self::Ends([source, target]) => {
                format!("--ends {},{}", source.number(), target.number())
            }
            Self::IdColumn(column) => format!("--id-column {}", column.number()),
            Self::Time(Some(column)) => format!("--time-column {}", column.number()),
            Self::Time(None) => "--time-column none".into(),
        }
    }

    /// The answer in words, short enough for a button.
    pub fn meaning(&self) -> String {
        match self {
            Self::Sheet(name) => return format!("Read {name}"),
            Self::Ends([source, target]) => {
                return format!("Edges from {} to {}", source.title, target.title);
            }
            Self::IdColumn(column) => return format!("The ids are in {}", column.title),
            Self::Time(Some(column)) => return format!("The times are in {}", column.title),
            Self::Time(None) => "There are no times",
            Self::Directed(true) => "Edges are directed",
            Self::Directed(false) => "Edges are undirected",
            Self::TwoMode(true) => "Each column is numbered apart",
            Self::TwoMode(false) => "Equal ids are one vertex",
            Self::Table(TableKind::Edges) => "Each row is an edge",
            Self::Table(TableKind::Vertices) => "Each row is a vertex",
            Self::Table(TableKind::Matrix) => "It is a matrix",
            Self::Table(TableKind::Neighbours) => "Each row is a vertex and its neighbours",
            Self::Header(true) => "The first row is a header",
            Self::Header(false) => "The first row is data",
            Self::Comments(true) => "It is a comment",
            Self::Comments(false) => "It is a row",
            Self::Decimal(Decimal::Point) => "A point marks fractions",
            Self::Decimal(Decimal::Comma) => "A comma marks fractions",
        }
        .to_owned()
    }
}
