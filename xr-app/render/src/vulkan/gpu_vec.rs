//! Arrays that the GPU keeps a copy of.

use std::ops::Range;

use bytemuck::Pod;

use super::buffer::Buffer;
use super::commands::FrameCommands;
use crate::{Error, Result};

/// Changes are tracked, and uploaded, in runs of this many items.
const RUN: usize = 8;
const MIN_BYTES: usize = 4096;

/// An array on the host whose copy on the GPU is brought up to date where it differs.
pub(crate) struct GpuVec<T> {
    name: &'static str,
    items: Vec<T>,
    /// A bit for each run that differs. It is empty while none does.
    stale: Vec<u64>,
    /// `None` until the first upload.
    buffer: Option<Buffer>,
}

impl<T: Pod> GpuVec<T> {
    pub fn new(name: &'static str) -> Self {
        Self { name, items: Vec::new(), stale: Vec::new(), buffer: None }
    }

    pub fn items(&self) -> &[T] {
        &self.items
    }

    /// The GPU's copy, as of the last upload.
    pub fn buffer(&self) -> Option<&Buffer> {
        self.buffer.as_ref()
    }

    /// Cuts the array, or lengthens it with zeros.
    pub fn resize(&mut self, length: usize) {
        let old = self.items.len();
        self.items.resize(length, T::zeroed());
        if length > old {
            (old / RUN..length.div_ceil(RUN)).for_each(|run| self.mark_stale(run));
        }
    }

    pub fn set(&mut self, index: usize, item: T) {
        if bytemuck::bytes_of(&self.items[index]) != bytemuck::bytes_of(&item) {
            self.items[index] = item;
            self.mark_stale(index / RUN);
        }
    }

    pub fn replace(&mut self, items: &[T]) {
        self.resize(items.len());
        for (run, new) in items.chunks(RUN).enumerate() {
            let old = &mut self.items[run * RUN..][..new.len()];
            if bytemuck::cast_slice::<T, u8>(old) != bytemuck::cast_slice::<T, u8>(new) {
                old.copy_from_slice(new);
                self.mark_stale(run);
            }
        }
    }

    /// Uploads what has changed, and gives the GPU's copy, which may be a new buffer.
    pub fn upload(&mut self, frame: &mut FrameCommands<'_>) -> Result<&Buffer> {
        let buffer = self.buffer_with_room(frame)?;
        let parts = self
            .stale_ranges()
            .into_iter()
            .map(|range| (range.start * size_of::<T>(), bytemuck::cast_slice(&self.items[range])));
        frame.upload(&buffer, parts)?;
        self.stale.clear();
        Ok(self.buffer.insert(buffer))
    }

    /// Uploads about as many of the changed bytes as there is `room` for, and takes them from that.
    /// It says whether that was all.
    pub fn upload_part(&mut self, frame: &mut FrameCommands<'_>, room: &mut usize) -> Result<bool> {
        let bytes = |word: &u64| word.count_ones() as usize * RUN * size_of::<T>();
        let fits = |word: &&u64| room.checked_sub(bytes(word)).map(|left| *room = left).is_some();
        let words = self.stale.iter().take_while(fits).count();
        let later = self.stale.split_off(words);
        self.upload(frame)?;
        if !later.is_empty() {
            self.stale.resize(words, 0);
            self.stale.extend(later);
        }
        Ok(self.stale.is_empty())
    }

    /// The present buffer, or else a larger one to which the GPU copies it.
    fn buffer_with_room(&self, frame: &mut FrameCommands<'_>) -> Result<Buffer> {
        let bytes = size_of_val(self.items.as_slice());
        if let Some(buffer) = self.buffer.as_ref().filter(|buffer| bytes <= buffer.size()) {
            return Ok(buffer.clone());
        }
        let max = Buffer::max_size(frame.gpu());
        if bytes > max {
            return Err(Error::DrawingTooLarge { bytes: bytes as u64, max: max as u64 });
        }
        let larger =
            Buffer::new(frame.gpu(), self.name, (bytes + bytes / 4).clamp(MIN_BYTES, max))?;
        if let Some(old) = &self.buffer {
            frame.copy_buffer(old, &larger)?;
        }
        Ok(larger)
    }

    fn mark_stale(&mut self, run: usize) {
        if self.stale.len() <= run / 64 {
            self.stale.resize(run / 64 + 1, 0);
        }
        self.stale[run / 64] |= 1 << (run % 64);
    }

    /// The fewest ranges of items that hold all stale runs, in order.
    fn stale_ranges(&self) -> Vec<Range<usize>> {
        let mut ranges: Vec<Range<usize>> = Vec::new();
        for (index, mut word) in self.stale.iter().copied().enumerate() {
            while word != 0 {
                let first = word.trailing_zeros();
                let count = (word >> first).trailing_ones();
                word &= u64::MAX.checked_shl(first + count).unwrap_or(0);
                let start = (64 * index + first as usize) * RUN;
                let end = (start + count as usize * RUN).min(self.items.len());
                match ranges.last_mut() {
                    _ if start >= end => {}
                    Some(last) if last.end == start => last.end = end,
                    _ => ranges.push(start..end),
                }
            }
        }
        ranges
    }
}
