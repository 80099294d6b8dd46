//! A trace that has been read, which all the streams and runs of a process share.

use std::cell::RefCell;
use std::fs::{self, File};
use std::io::{self, Cursor, Read};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::{Arc, Mutex, PoisonError};

use sha2::{Digest, Sha256};

use super::store::Store;
use super::timeline::Timeline;
use super::{capture, table};
use crate::text::TextError;

const MOST_FILE_GIB: u64 = 16;
/// How many are kept for later runs while no stream uses them.
const MOST_IDLE: usize = 16;

static KEPT: Mutex<Vec<(Version, Arc<Recording>)>> = Mutex::new(Vec::new());

pub(super) struct Recording {
    path: PathBuf,
    /// Of the file, in lower-case hexadecimal.
    pub sha256: String,
    pub frames: Store,
    pub period_ns: u64,
}

/// A file as it is now, and the payload that its rate of packets was checked for.
#[derive(PartialEq)]
struct Version {
    device_and_inode: (u64, u64),
    file_bytes: u64,
    changed: (i64, i64),
    payload_bytes: u32,
}

impl Recording {
    /// That of the file at `path`, which is read only if it is new or has changed.
    pub(super) fn shared(path: &Path, payload_bytes: u32) -> Result<Arc<Recording>, TextError> {
        let about = fs::metadata(path).map_err(|error| TextError::unreadable(path, &error))?;
        if !about.is_file() {
            let reason = "a trace must be a plain file, since every run reads it";
            return Err(TextError::in_file(path, reason));
        }
        if about.len() > MOST_FILE_GIB << 30 {
            let reason = format!("the file is larger than the limit of {MOST_FILE_GIB} GiB");
            return Err(TextError::in_file(path, reason));
        }
        let version = Version {
            device_and_inode: (about.dev(), about.ino()),
            file_bytes: about.len(),
            changed: (about.ctime(), about.ctime_nsec()),
            payload_bytes,
        };
        let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
        let is_it = |(of, it): &&(Version, Arc<Recording>)| *of == version && it.path == path;
        if let Some((_, recording)) = kept.iter().find(is_it) {
            return Ok(Arc::clone(recording));
        }
        let recording = Arc::new(Recording::read(path, payload_bytes)?);
        let old = ..kept.len().saturating_sub(MOST_IDLE);
        (kept.extract_if(old, |(_, it)| Arc::strong_count(it) == 1)).for_each(drop);
        kept.push((version, Arc::clone(&recording)));
        Ok(recording)
    }

    fn read(path: &Path, payload_bytes: u32) -> Result<Recording, TextError> {
        let unreadable = |error| TextError::unreadable(path, &error);
        let hash = Rc::new(RefCell::new(Sha256::new()));
        let mut file = Hashed(File::open(path).map_err(unreadable)?, Rc::clone(&hash));
        let mut magic = Vec::new();
        (file.by_ref().take(4).read_to_end(&mut magic)).map_err(unreadable)?;
        let source = Cursor::new(magic.clone()).chain(file);
        let timeline = Timeline::new(payload_bytes);
        let round = match (capture::Format::of(&magic), &magic[..]) {
            (Some(format), _) => capture::read(format, source, path, timeline)?,
            (_, [0x1f, 0x8b, ..] | b"PK\x03\x04") => {
                let reason = "the file is an archive or a workbook; unpack it, or save it as CSV";
                return Err(TextError::in_file(path, reason));
            }
            _ => table::read(source, path, timeline)?,
        };
        Ok(Recording {
            path: path.to_owned(),
            sha256: format!("{:x}", hash.take().finalize()),
            frames: round.frames,
            period_ns: round.period_ns,
        })
    }

    /// The temporary file has failed.
    pub(super) fn lost(&self, error: &io::Error) -> TextError {
        let reason = format!("cannot read the temporary copy of its frames: {error}");
        TextError::in_file(&self.path, reason)
    }
}

/// Hashes the very bytes that are parsed, so that the two cannot be of different versions.
struct Hashed(File, Rc<RefCell<Sha256>>);

impl Read for Hashed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let bytes = self.0.read(buffer)?;
        self.1.borrow_mut().update(&buffer[..bytes]);
        Ok(bytes)
    }
}
