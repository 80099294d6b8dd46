//! A trace's frames: the last in memory, and all before them in one temporary file.

use std::fs::File;
use std::io::{self, Write};
use std::os::unix::fs::FileExt;

/// A time and a size, in little-endian order.
type Packed = [u8; 12];

/// 3 MiB, which is over an hour of video.
const MOST_FRAMES_IN_MEMORY: usize = 1 << 18;
/// What each stream reads at a time.
const BLOCK_FRAMES: usize = 256;

#[derive(Clone, Copy)]
pub(super) struct Frame {
    /// Since the trace's first row.
    pub time_ns: u64,
    pub bytes: u32,
}

impl From<Packed> for Frame {
    fn from([time @ .., a, b, c, d]: Packed) -> Frame {
        Frame {
            time_ns: u64::from_le_bytes(time),
            bytes: u32::from_le_bytes([a, b, c, d]),
        }
    }
}

/// Frames in rising order of time.
#[derive(Default)]
pub(super) struct Store {
    file: Option<File>,
    in_file: usize,
    in_memory: Vec<Packed>,
}

impl Store {
    pub(super) fn push(&mut self, frame: Frame) -> io::Result<()> {
        if self.in_memory.len() == MOST_FRAMES_IN_MEMORY {
            let file = self.file.take().map_or_else(tempfile::tempfile, Ok)?;
            (self.file.insert(file)).write_all(self.in_memory.as_flattened())?;
            self.in_file += self.in_memory.len();
            self.in_memory.clear();
        }
        let mut packed = Packed::default();
        packed[..8].copy_from_slice(&frame.time_ns.to_le_bytes());
        packed[8..].copy_from_slice(&frame.bytes.to_le_bytes());
        self.in_memory.push(packed);
        Ok(())
    }

    pub(super) fn len(&self) -> usize {
        self.in_file + self.in_memory.len()
    }

    /// Up to `most` frames from the one at `first`; none only at the end.
    fn read(&self, first: usize, most: usize) -> io::Result<Vec<Packed>> {
        let Some(file) = self.file.as_ref().filter(|_| first < self.in_file) else {
            let rest = &self.in_memory[first - self.in_file..];
            return Ok(rest[..most.min(rest.len())].to_vec());
        };
        let mut block = vec![Packed::default(); most.min(self.in_file - first)];
        let offset = first * size_of::<Packed>();
        file.read_exact_at(block.as_flattened_mut(), offset as u64)?;
        Ok(block)
    }
}

/// A place in a store.
pub(super) struct Cursor {
    block: std::vec::IntoIter<Packed>,
    after_block: usize,
}

impl Cursor {
    /// Before the first frame that is not earlier than `time_ns`.
    pub(super) fn at(store: &Store, time_ns: u64) -> io::Result<Cursor> {
        let (mut low, mut high) = (0, store.len());
        while low < high {
            let middle = low.midpoint(high);
            if Frame::from(store.read(middle, 1)?[0]).time_ns < time_ns {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        Ok(Cursor {
            block: Default::default(),
            after_block: low,
        })
    }

    /// The next frame. After the last it gives none, once, and starts again.
    pub(super) fn next(&mut self, store: &Store) -> io::Result<Option<Frame>> {
        if self.block.len() == 0 {
            self.block = store.read(self.after_block, BLOCK_FRAMES)?.into_iter();
            self.after_block = match self.block.len() {
                0 => 0,
                frames => self.after_block + frames,
            };
        }
        Ok(self.block.next().map(Frame::from))
    }
}
