//! Which files make up a trace, and what their names tell.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::reader::{LONGEST_LINE_BYTES, split_event};
use crate::trace::text::{Lines, unreadable};

/// One file of a trace.
pub(crate) struct AsciiFile {
    pub path: PathBuf,
    /// The device of the lines that name none: the file's name, without the link.
    pub device: String,
    /// The PHY's index, if the device has a file for each of several.
    pub link: Option<u8>,
}

/// Whether the file at `path` begins as an ASCII trace of ns-3 does, or is empty and named as one.
pub(crate) fn is_ascii_trace(path: &Path) -> Result<bool> {
    let mut lines = Lines::open(path, LONGEST_LINE_BYTES)?;
    Ok(match lines.advance() {
        Ok(true) => split_event(lines.current()).is_some(),
        _ => has_usual_ending(path),
    })
}

fn has_usual_ending(path: &Path) -> bool {
    path.extension()
        .is_some_and(|ending| ending.eq_ignore_ascii_case("tr"))
}

/// The file at `path`, or the `.tr` files in that folder, in order of device.
pub(crate) fn find_files(path: &Path) -> Result<Vec<AsciiFile>> {
    if !path.is_dir() {
        return Ok(vec![describe(path.to_owned())]);
    }
    let mut files = Vec::new();
    for entry in fs::read_dir(path).map_err(|error| unreadable(path, &error))? {
        let path = entry.map_err(|error| unreadable(path, &error))?.path();
        if has_usual_ending(&path) && path.is_file() {
            files.push(describe(path));
        }
    }
    files.sort_by_cached_key(|file| (file.device.len(), file.device.clone(), file.link));
    Ok(files)
}

/// ns-3 names a file `PREFIX-NODE-DEVICE.tr`, and adds `-PHY` if the device has several.
fn describe(path: PathBuf) -> AsciiFile {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let split = stem.rsplit_once('-').and_then(|(device, link)| {
        let has_file = |link: u8| path.with_file_name(format!("{device}-{link}.tr")).exists();
        let is_one_of_several = device.matches('-').count() >= 2 && has_file(0) && has_file(1);
        Some((device, link.parse().ok().filter(|_| is_one_of_several)?))
    });
    AsciiFile {
        device: split.map_or(&*stem, |(device, _)| device).to_owned(),
        link: split.map(|(_, link)| link),
        path,
    }
}
