//! `nstr policy new`.

use std::path::Path;

use anyhow::Result;

use crate::commands::output::print;
use crate::toolchain::scaffold;

pub(super) fn run(path: &Path) -> Result<()> {
    let source = scaffold(path)?;
    // The leading dot keeps a folder apart from a built-in of the same name.
    let path = if path.starts_with(".") {
        path.to_owned()
    } else {
        Path::new(".").join(path)
    };
    let path = path.to_string_lossy();
    let word = shlex::try_quote(&path)?;
    print(&format!(
        "Wrote a policy in {}. Next:\n  \
         nstr simulate --policy {word} --engine fast\n  \
         nstr policy check {word}\n  \
         nstr compare --policy wait,pifs,{word}\n",
        source.display()
    ))
}
