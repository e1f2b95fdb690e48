//! Writes a recording a line at a time.

use std::io::{self, Write};

use glam::DVec2;
use serde::Serialize;
use skein_space::Pose;

use super::VERSION;
use crate::{Hand, InputFrame};

/// Writes each entry as one whole line, in one call, with numbers that read back bit for bit.
#[derive(Debug)]
pub struct Writer<W> {
    output: W,
}

#[derive(Serialize)]
struct HeaderLine<T> {
    skein: u64,
    #[serde(flatten)]
    rest: T,
}

#[derive(Serialize)]
struct FrameLine {
    t: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    head: Option<Pose>,
    #[serde(skip_serializing_if = "Option::is_none")]
    dominant: Option<HandPart>,
    #[serde(skip_serializing_if = "Option::is_none")]
    other: Option<HandPart>,
}

#[derive(Serialize)]
struct HandPart {
    #[serde(flatten)]
    pose: Option<Pose>,
    select: bool,
    cancel: bool,
    menu: bool,
    grab: bool,
    stick: DVec2,
}

impl HandPart {
    fn of(hand: Hand) -> Option<Self> {
        let Hand { pose, select, cancel, menu, grab, stick } = hand;
        (hand != Hand::default()).then_some(Self { pose, select, cancel, menu, grab, stick })
    }
}

impl<W: Write> Writer<W> {
    /// Writes to `output`, and adds no buffer of its own.
    pub fn new(output: W) -> Self {
        Self { output }
    }

    /// Writes the version, and the keys of `rest`, which is an object or `()`.
    pub fn header(&mut self, rest: &impl Serialize) -> io::Result<()> {
        self.line(&HeaderLine { skein: VERSION, rest })
    }

    /// Writes a frame.
    pub fn frame(&mut self, frame: &InputFrame) -> io::Result<()> {
        let (dominant, other) = (HandPart::of(frame.dominant), HandPart::of(frame.other));
        self.line(&FrameLine { t: frame.t, head: frame.head, dominant, other })
    }

    /// Writes an object that has neither `t` nor `skein`.
    pub fn note(&mut self, note: &impl Serialize) -> io::Result<()> {
        self.line(note)
    }

    /// Flushes the output.
    pub fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }

    fn line(&mut self, value: &impl Serialize) -> io::Result<()> {
        let mut line = serde_json::to_vec(value)?;
        line.push(b'\n');
        self.output.write_all(&line)
    }
}
