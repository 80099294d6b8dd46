//! What the fallible calls of the bridge have in common.

use std::error::Error;
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;

use cxx::CxxString;

/// An error reaches C++ as an exception that holds its message.
pub type Fallible<T> = Result<T, Box<dyn Error>>;

/// Turns a panic in `work` into an error. One that reached C++ would abort the process.
pub fn without_panic<T>(what: &str, work: impl FnOnce() -> Fallible<T>) -> Fallible<T> {
    panic::catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(format!("{what} failed through a fault in nstr").into()))
}

/// A path from C++, which need not be UTF-8.
pub fn path(text: &CxxString) -> &Path {
    Path::new(OsStr::from_bytes(text.as_bytes()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_an_error_that_names_the_work() {
        let result: Fallible<()> = without_panic("solving", || panic!("on purpose"));
        assert!(
            result
                .unwrap_err()
                .to_string()
                .starts_with("solving failed")
        );
    }
}
