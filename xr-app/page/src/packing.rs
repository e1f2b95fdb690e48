//! A drawing's bytes: a JSON header and columns of integers, gzipped. `web/unpack.js` reads them.

use std::hash::Hash;
use std::io::{self, Write};

use flate2::Compression;
use flate2::write::GzEncoder;
use hashbrown::HashMap;
use serde::Serialize;

/// Where a column is among the bytes that follow the header.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Column {
    at: usize,
    count: usize,
    /// How many bytes a number has. All the first bytes come first, which compresses better.
    width: usize,
    /// Whether each number is a zigzag-coded difference from the one before.
    delta: bool,
}

#[derive(Debug, Default)]
pub struct Packer(Vec<u8>);

impl Packer {
    /// Adds numbers that have no order to them.
    pub fn plain(&mut self, numbers: impl IntoIterator<Item = u32>) -> Column {
        let numbers = Vec::from_iter(numbers);
        let bits = numbers.iter().fold(0, |all, number| all | number);
        let (at, width) = (self.0.len(), 4 - bits.leading_zeros() as usize / 8);
        for byte in 0..width {
            self.0.extend(numbers.iter().map(|number| number.to_le_bytes()[byte]));
        }
        Column { at, count: numbers.len(), width, delta: false }
    }

    /// Adds numbers that tend to be near the one before.
    pub fn deltas(&mut self, numbers: impl IntoIterator<Item = i32>) -> Column {
        let steps = numbers.into_iter().scan(0, |last, number| {
            let step = number.wrapping_sub(std::mem::replace(last, number));
            Some(((step << 1) ^ (step >> 31)).cast_unsigned())
        });
        Column { delta: true, ..self.plain(steps) }
    }

    /// The header, a line feed, and the columns.
    pub fn finish(self, header: &impl Serialize) -> io::Result<Vec<u8>> {
        let mut gzip = GzEncoder::new(Vec::new(), Compression::default());
        gzip.write_all(&serde_json::to_vec(header)?)?;
        gzip.write_all(b"\n")?;
        gzip.write_all(&self.0)?;
        gzip.finish()
    }
}

/// Numbers values in the order in which they first come.
#[derive(Debug)]
pub struct Dictionary<T> {
    pub values: Vec<T>,
    places: HashMap<T, u32>,
}

impl<T> Default for Dictionary<T> {
    fn default() -> Self {
        Self { values: Vec::new(), places: HashMap::new() }
    }
}

impl<T: Clone + Eq + Hash> Dictionary<T> {
    pub fn place(&mut self, value: T) -> u32 {
        *self.places.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone());
            self.values.len() as u32 - 1
        })
    }
}
