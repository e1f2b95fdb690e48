//! Newick: a tree in brackets, as in `((oak:1,beech:1)fagales:2,elm:3);`.
//!
//! The parser keeps its own stack, since a real tree can be thousands of levels deep.

use std::borrow::Cow;

use hashbrown::HashMap;
use skein_scene::{Value, VertexId, key};

use crate::error::{Parsed, fail};
use crate::input::Input;
use crate::scan::Scanner;
use crate::sink::Sink;
use crate::{limits, values};

/// The attribute of an edge that holds its branch's length.
const LENGTH: &str = "length";

struct Node<'a> {
    parent: Option<usize>,
    name: Cow<'a, str>,
    length: Option<f64>,
}

/// Whether the text is one bracket, with at most a name and a length between its end and a `;`.
pub fn detect(start: &str) -> bool {
    let mut scanner = Scanner::new(start, &[]);
    if !matches!(skip_comments(&mut scanner), Ok(Some('('))) {
        return false;
    }
    let mut depth = 0;
    scanner.take_while(|c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth > 0
    });
    // A bracket that is still open belongs to a tree that is longer than `start`, or is cut short.
    if !scanner.eat(")") {
        return start.contains([',', ':']);
    }
    annotations(&mut scanner).is_ok() && scanner.eat(";")
}

pub fn read(&Input { text, hints, .. }: &Input<'_>, sink: &mut Sink) -> Parsed {
    let nodes = parse(text, sink)?;
    let directed = hints.directed.unwrap_or(true);
    sink.set_directed(directed);
    let mut uses = HashMap::<&str, u32>::new();
    for node in &nodes {
        *uses.entry(&node.name).or_default() += 1;
    }
    // Inner nodes often have no name, or a support value that others have too.
    let mut spare = (1_usize..)
        .map(|number| format!("node {number}"))
        .filter(|name| !uses.contains_key(name.as_str()));
    for node in &nodes {
        if !node.name.is_empty() && uses[&*node.name] == 1 {
            sink.vertex(&node.name)?;
        } else {
            let id = sink.vertex(&spare.next().unwrap_or_default())?;
            if !node.name.is_empty() {
                sink.vertex_value(id, key::LABEL, (*node.name).into())?;
            }
        }
    }
    for (child, node) in (0..).map(VertexId).zip(&nodes) {
        let Some(parent) = node.parent else { continue };
        let id = sink.edge(VertexId(parent as u32), child, directed)?;
        if let Some(length) = node.length {
            sink.edge_value(id, LENGTH, Value::Real(length))?;
        }
    }
    Ok(())
}

/// The nodes of the first tree, each after its parent.
fn parse<'a>(text: &'a str, sink: &mut Sink) -> Parsed<Vec<Node<'a>>> {
    let (mut scanner, mut nodes, mut parent) = (Scanner::new(text, &[]), Vec::new(), None);
    loop {
        sink.charge(2 * size_of::<Node<'_>>() as u64)?;
        sink.check_capacity(nodes.len() as u64, 0)?;
        let mut current = nodes.len();
        nodes.push(Node { parent, name: "".into(), length: None });
        skip_comments(&mut scanner)?;
        if scanner.eat("(") {
            parent = Some(current);
            continue;
        }
        // Each closing bracket completes one more ancestor, whose name follows it.
        loop {
            (nodes[current].name, nodes[current].length) = annotations(&mut scanner)?;
            parent = nodes[current].parent;
            match parent {
                Some(_) if scanner.eat(",") => break,
                Some(outer) if scanner.eat(")") => current = outer,
                Some(_) => return Err(scanner.unexpected("`,` or `)`")),
                None if scanner.eat(";") || scanner.peek().is_none() => {
                    if skip_comments(&mut scanner)?.is_some() {
                        sink.warn_of_more_graphs(scanner.rest);
                    }
                    return Ok(nodes);
                }
                None => return Err(scanner.unexpected("`;`")),
            }
        }
    }
}

/// Goes past `[comments]`, and gives the next character.
fn skip_comments(scanner: &mut Scanner<'_>) -> Parsed<Option<char>> {
    while scanner.peek() == Some('[') {
        let Some(end) = scanner.rest.find(']') else {
            fail!(scanner.rest, "this comment is never closed")
        };
        scanner.take(end + 1);
    }
    Ok(scanner.peek())
}

/// A node's name and the length of its branch. Extended Newick has more numbers, which are left out.
fn annotations<'a>(scanner: &mut Scanner<'a>) -> Parsed<(Cow<'a, str>, Option<f64>)> {
    let word = |scanner: &mut Scanner<'a>| {
        limits::check_value(scanner.take_while(|c| !"(),:;[\n".contains(c)).trim_end())
    };
    let name = match skip_comments(scanner)? {
        Some('\'') => quoted(scanner)?,
        _ => word(scanner)?.into(),
    };
    let mut length = None;
    while skip_comments(scanner)? == Some(':') {
        scanner.take(1);
        skip_comments(scanner)?;
        let number = Some(word(scanner)?).filter(|text| !text.is_empty());
        length = length
            .or(number.map(|text| values::expect_real(text, "a branch's length")).transpose()?);
    }
    Ok((name, length))
}

/// A name in apostrophes, where two in a row stand for one.
fn quoted<'a>(scanner: &mut Scanner<'a>) -> Parsed<Cow<'a, str>> {
    let start = scanner.rest;
    while scanner.rest.starts_with('\'') {
        let Some(length) = scanner.rest[1..].find('\'') else {
            fail!(start, "this quotation mark is never closed")
        };
        scanner.take(length + 2);
    }
    let inner = limits::check_value(&start[1..start.len() - scanner.rest.len() - 1])?;
    Ok(if inner.contains('\'') { inner.replace("''", "'").into() } else { inner.into() })
}
