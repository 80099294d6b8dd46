//! Builds a program that uses ns-3 and nothing of ours.

use std::path::{Path, PathBuf};
use std::process::Command;

use super::{repository, succeeds};

/// Compiles `source` into `folder`, against the ns-3 that the command loads and its applications.
pub fn compile_stock_program(source: &str, optimisation: &str, folder: &Path) -> PathBuf {
    compile_program(source, &[optimisation], folder)
}

/// The same with any `arguments` for the compiler.
pub fn compile_program(source: &str, arguments: &[&str], folder: &Path) -> PathBuf {
    let listing = succeeds(Command::new("ldd").arg(env!("CARGO_BIN_EXE_nstr")));
    let libraries: Vec<_> = (listing.lines())
        .filter(|line| line.trim_start().starts_with("libns3"))
        .filter_map(|line| Some(Path::new(line.split_once("=> ")?.1.rsplit_once(" (")?.0)))
        .collect();
    let library_folder = libraries[0].parent().unwrap();
    let mut names = libraries
        .iter()
        .filter_map(|path| path.file_name()?.to_str());
    let core = names.find(|name| name.contains("-core")).unwrap();
    let program = folder.join("stock");
    succeeds(
        Command::new("g++")
            .args(["-std=c++23", "-DNS3_ASSERT_ENABLE", "-DNS3_LOG_ENABLE"])
            .args(arguments)
            .arg("-isystem")
            .arg(library_folder.join("../include"))
            .arg(repository().join(source))
            .arg(library_folder.join(core.replace("-core", "-applications")))
            .args(&libraries)
            .args(["-Xlinker", "-rpath", "-Xlinker"])
            .arg(library_folder)
            .arg("-o")
            .arg(&program),
    );
    program
}
