//! Writes reports into a user's folder without ever replacing a file that is not ours.
//!
//! A file is ours only while it is byte for byte as we wrote it, so a user's edits are safe too.

use std::fs::{self, File};
use std::io::{ErrorKind, Read, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use anyhow::{Context, Result};
use sha2::{Digest, Sha256};

use super::figure::FileKind;
use crate::error::bad_input;

/// Lists the hash and name of everything written into its folder, as `sha256sum` would.
const MANIFEST: &str = ".nstr-outputs";

fn hash(contents: &[u8]) -> String {
    format!("{:x}", Sha256::digest(contents))
}

fn manifest_line(name: &str, contents: &[u8]) -> String {
    format!("{}  {name}\n", hash(contents))
}

/// Fails if `path` exists and `is_ours` does not accept its contents.
fn check_file(path: &Path, is_ours: impl Fn(&[u8]) -> bool) -> Result<()> {
    let unreadable = || format!("cannot read {}", path.display());
    let replaceable = match fs::symlink_metadata(path) {
        Ok(found) => found.is_file() && is_ours(&fs::read(path).with_context(unreadable)?),
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {
            true
        }
        Err(error) => return Err(error).with_context(unreadable),
    };
    match replaceable {
        true => Ok(()),
        false => Err(bad_input(format!(
            "{} was not written by nstr, or has been changed since; move it or choose another --out",
            path.display()
        ))),
    }
}

fn check_against(manifest: &str, folder: &Path, name: &str) -> Result<()> {
    check_file(&folder.join(name), |contents| {
        manifest.contains(&manifest_line(name, contents))
    })
}

/// Fails if saving any of `names` into `folder` would be refused.
pub(super) fn check<'n>(folder: &Path, names: impl IntoIterator<Item = &'n str>) -> Result<()> {
    let mut manifest = String::new();
    // The shared lock lasts through the check, so that another command's save is seen whole.
    let file = File::open(folder.join(MANIFEST)).ok();
    if let Some(mut file) = file.as_ref() {
        file.lock_shared().ok();
        let unreadable = || format!("cannot read {}", folder.join(MANIFEST).display());
        file.read_to_string(&mut manifest)
            .with_context(unreadable)?;
    }
    let mut names = names.into_iter();
    names.try_for_each(|name| check_against(&manifest, folder, name))
}

/// Writes `files`, each a name and contents, into `folder`. If one is refused, none is written.
/// Figures of an earlier report go, unless they have been edited.
pub(super) fn save(folder: &Path, files: &[(String, String)]) -> Result<()> {
    let path = folder.join(MANIFEST);
    let unwritable = || format!("cannot write {}", path.display());
    fs::create_dir_all(folder).with_context(unwritable)?;
    let opened = File::options()
        .read(true)
        .append(true)
        .create(true)
        .open(&path);
    let mut manifest = opened.with_context(unwritable)?;
    // Some network file systems have no locks. Each file is still replaced in one step there.
    manifest.lock().ok();
    let mut known = String::new();
    manifest
        .read_to_string(&mut known)
        .with_context(unwritable)?;
    let mut added = String::new();
    for (name, contents) in files {
        check_against(&known, folder, name)?;
        let line = manifest_line(name, contents.as_bytes());
        added.extend((!known.contains(&line)).then_some(line));
    }
    // Old lines stay and new ones come first, so after a crash each file is listed either way.
    manifest
        .write_all(added.as_bytes())
        .with_context(unwritable)?;
    for (name, contents) in files {
        replace(&folder.join(name), contents.as_bytes())?;
    }
    for (_, name) in known.lines().filter_map(|line| line.split_once("  ")) {
        let is_figure = name.ends_with(".svg") && !name.contains('/');
        let is_old = is_figure && files.iter().all(|(new, _)| new != name);
        if is_old && check_against(&known, folder, name).is_ok() {
            // It may be gone already.
            fs::remove_file(folder.join(name)).ok();
        }
    }
    Ok(())
}

/// Writes a figure by itself. A comment in it holds its hash, so that it needs no manifest.
pub(crate) fn save_figure(path: &Path, figure: &[u8], kind: FileKind) -> Result<()> {
    let seal = |body: &[u8]| match kind {
        FileKind::Svg => format!("<!-- nstr {} -->\n", hash(body)),
        FileKind::Pdf | FileKind::Pgfplots => format!("% nstr {}\n", hash(body)),
    };
    // The comment comes last, but for the lines that must end a PDF.
    let place = |contents: &[u8]| match kind {
        FileKind::Pdf => memchr::memmem::rfind(contents, b"startxref").unwrap_or(0),
        FileKind::Svg | FileKind::Pgfplots => contents.len(),
    };
    let own_seal = seal(figure);
    check_file(path, |contents| {
        let (sealed, end) = contents.split_at(place(contents));
        let (start, found) = sealed.split_at(sealed.len().saturating_sub(own_seal.len()));
        found == seal(&[start, end].concat()).as_bytes()
    })?;
    let (start, end) = figure.split_at(place(figure));
    replace(path, &[start, own_seal.as_bytes(), end].concat())
}

fn replace(path: &Path, contents: &[u8]) -> Result<()> {
    let write = || -> std::io::Result<()> {
        let folder = path.parent().unwrap_or(path);
        fs::create_dir_all(folder)?;
        let mut draft = tempfile::Builder::new()
            .prefix(".nstr-")
            .permissions(fs::Permissions::from_mode(0o666))
            .tempfile_in(folder)?;
        draft.write_all(contents)?;
        draft.persist(path)?;
        Ok(())
    };
    write().with_context(|| format!("cannot write {}", path.display()))
}
