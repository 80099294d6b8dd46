//! Opens a policy library.

pub(super) mod calls;

use std::fs;
use std::mem::ManuallyDrop;
use std::path::Path;

use libloading::Library;
use nstr_policy::abi::{ENTRY_POINT, Exports};
use sha2::{Digest, Sha256};

use super::error::PolicyError;
use super::factory::Factory;

pub(super) fn open(path: &Path) -> Result<Factory, PolicyError> {
    open_file(path).map_err(|reason| PolicyError::Library {
        path: path.to_owned(),
        reason,
    })
}

fn open_file(path: &Path) -> Result<Factory, String> {
    // Given a bare file name, the system's loader would search its own folders.
    let path = fs::canonicalize(path).map_err(|error| error.to_string())?;
    if !path.is_file() {
        return Err("it is not a file; `nstr policy build DIR` builds a crate and prints its library's path".to_owned());
    }
    let bytes = fs::read(&path).map_err(|error| error.to_string())?;
    if is_cut_short(&bytes) {
        return Err("the library is cut short; build or copy it again".to_owned());
    }
    // SAFETY: the user named this file as code to run.
    let library = unsafe { Library::new(&path) }
        .map_err(|error| format!("it is not a shared library for this machine ({error})"))?;
    // Unloading Rust code that has used thread-local storage is not safe on every platform.
    let library = ManuallyDrop::new(library);
    // SAFETY: the symbol's type and the table's layout are the ABI, and the library stays loaded.
    unsafe {
        let entry = library
            .get::<unsafe extern "C" fn() -> *const Exports>(ENTRY_POINT.as_bytes())
            .map_err(|_| format!("it is a library but not a policy: it has no `{ENTRY_POINT}`, which `nstr_policy::export_policy!` adds"))?;
        calls::factory(entry(), format!("sha256:{:x}", Sha256::digest(&bytes)))
    }
}

/// Whether a 64-bit little-endian ELF file ends before its section table, which linkers put last.
/// The system's loader maps such a file without complaint and dies of SIGBUS on reading it.
fn is_cut_short(bytes: &[u8]) -> bool {
    const HEADER_BYTES: usize = 64;
    if !bytes.starts_with(b"\x7fELF\x02\x01") {
        return false;
    }
    let Some(header) = bytes.get(..HEADER_BYTES) else {
        return true;
    };
    let field = |offset: usize, width: usize| {
        let digits = header[offset..offset + width].iter().rev();
        digits.fold(0, |value: u64, &byte| value << 8 | u64::from(byte))
    };
    let (table_offset, entry_bytes, entries) = (field(0x28, 8), field(0x3a, 2), field(0x3c, 2));
    table_offset.saturating_add(entry_bytes * entries) > bytes.len() as u64
}
