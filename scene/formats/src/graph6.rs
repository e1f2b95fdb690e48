//! nauty's graph6, sparse6 and digraph6: a graph on a line, six bits to a character.

use skein_scene::VertexId;

use crate::error::{Parsed, fail};
use crate::input::Input;
use crate::sink::Sink;
use crate::{limits, scan};

const HEADERS: [&str; 3] = [">>graph6<<", ">>sparse6<<", ">>digraph6<<"];

/// One graph's line.
struct Line<'a> {
    /// `:` for sparse6 and `&` for digraph6.
    mark: Option<u8>,
    vertices: u64,
    data: &'a [u8],
}

/// Whether the text begins with a header, or is one word that makes a whole graph.
pub fn detect(text: &str) -> bool {
    let whole = |line| Line::parse(line).is_ok_and(|line| line.vertices > 1);
    HEADERS.iter().any(|header| text.starts_with(header)) || text.lines().take(20).all(whole)
}

pub fn read(&Input { text, .. }: &Input<'_>, sink: &mut Sink) -> Parsed {
    limits::check_lines(text)?;
    let text = text.trim_start();
    let text = HEADERS.iter().find_map(|header| text.strip_prefix(header)).unwrap_or(text);
    let mut lines = scan::lines(text, '#');
    let first = lines.next().unwrap_or(text);
    if let Some(second) = lines.next() {
        sink.warn_of_more_graphs(second);
    }
    let Line { mark, vertices, data } = Line::parse(first)?;
    sink.numbered_vertices(0, vertices)?;
    let directed = mark == Some(b'&');
    sink.set_directed(directed);
    let mut add = |(source, target): (u64, u64)| {
        sink.edge(VertexId(source as u32), VertexId(target as u32), directed).map(drop)
    };
    let mut bits = data.iter().flat_map(|byte| (0..6).rev().map(move |bit| (byte - 63) >> bit & 1));
    if mark != Some(b':') {
        let reach = |outer| if directed { vertices } else { outer };
        let pairs = (0..vertices).flat_map(|outer| (0..reach(outer)).map(move |it| (outer, it)));
        let pairs =
            pairs.map(|(outer, inner)| if directed { (outer, inner) } else { (inner, outer) });
        return pairs.zip(bits).filter(|&(_, bit)| bit == 1).try_for_each(|(pair, _)| add(pair));
    }

    let width = u64::BITS - vertices.saturating_sub(1).leading_zeros();
    let mut take =
        |count| (0..count).try_fold(0, |sum, _| Some(sum << 1 | u64::from(bits.next()?)));
    let mut current = 0;
    while let (Some(step), Some(other)) = (take(1), take(width)) {
        current += step;
        if other.max(current) >= vertices {
            break;
        } else if other > current {
            current = other;
        } else {
            add((other, current))?;
        }
    }
    Ok(())
}

impl<'a> Line<'a> {
    fn parse(line: &'a str) -> Parsed<Self> {
        let mark = line.bytes().next().filter(|mark| matches!(mark, b':' | b'&'));
        let body = &line[usize::from(mark.is_some())..];
        if let Some(offset) = body.find(|c| !('?'..='~').contains(&c)) {
            fail!(&body[offset..], "graph6 has only the characters from `?` to `~`");
        }
        let (skipped, length) = match body.as_bytes() {
            [b'~', b'~', ..] => (2, 6),
            [b'~', ..] => (1, 3),
            _ => (0, 1),
        };
        let Some((count, data)) = body.as_bytes()[skipped..].split_at_checked(length) else {
            fail!(line, "the number of vertices is cut short");
        };
        let vertices = count.iter().fold(0, |sum, byte| sum << 6 | u64::from(byte - 63));
        let order = u128::from(vertices);
        let needed = match mark {
            Some(b':') => data.len() as u128,
            Some(_) => (order * order).div_ceil(6),
            None => (order * order.saturating_sub(1) / 2).div_ceil(6),
        };
        if needed != data.len() as u128 {
            fail!(line, "{vertices} vertices take {needed} characters, not {}", data.len());
        }
        Ok(Self { mark, vertices, data })
    }
}
