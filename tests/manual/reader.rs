//! Follows a page as its reader would, in a new folder.
//!
//! A block whose first line is a comment with a file's name is saved as that file. Other `sh` and
//! `python` blocks are run, and a `diff` that starts with `--- FILE` is applied.

use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;
use std::{env, fs};

use tempfile::TempDir;

use crate::page::Page;
use crate::support::python::with_package_installed;
use crate::support::{repository, succeeds};

/// Shortens simulations, since a later flag overrides an earlier one, and builds nstr no further.
/// `tests/packaging` installs it for real.
const PRELUDE: &str = r#"
nstr() {
    case $1 in
    simulate | compare) command nstr "$@" --duration 0.2 --warm-up 0.05 --runs "$RUNS" ;;
    *) command nstr "$@" ;;
    esac
}
cargo() {
    case $* in
    "run --release -- "*) nstr "${@:4}" ;;
    "install --locked --path "*) test -f "$REPOSITORY/$4/src/main.rs" ;;
    *) command cargo "$@" ;;
    esac
}
.ci/test() { test -x "$REPOSITORY/.ci/test"; }
"#;

pub struct Reader(TempDir);

impl Reader {
    /// Its folder has the example scenarios, and stand-ins for Slurm's commands.
    pub fn new() -> Reader {
        let reader = Reader(TempDir::new().unwrap());
        symlink(repository().join("scenarios"), reader.path("scenarios")).unwrap();
        fs::create_dir(reader.path("slurm")).unwrap();
        let stand_in = repository().join("tests/command_line/stand-in-slurm");
        for tool in ["sbatch", "scancel", "scontrol", "squeue"] {
            symlink(&stand_in, reader.path("slurm").join(tool)).unwrap();
        }
        reader
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// What each block that is run prints.
    pub fn follow(&self, page: &str) -> Vec<String> {
        let mut printed = Vec::new();
        for (language, text) in Page::read(page).blocks {
            let (first, rest) = text.split_once('\n').unwrap();
            match (language.as_str(), first.split_once(' ')) {
                ("toml" | "python", Some(("#", file))) => {
                    fs::write(self.path(file), &text).unwrap()
                }
                ("diff", Some(("---", file))) => apply(rest, &self.path(file)),
                ("sh", _) => printed.push(self.run(&text)),
                ("python", _) => {
                    let mut python = Command::new(python());
                    printed.push(succeeds(python.args(["-c", &text]).current_dir(&self.0)));
                }
                // These have tests of their own.
                ("console" | "diff", _) => {}
                _ => panic!("{page} has a block that nothing checks:\n{text}"),
            }
        }
        printed
    }

    fn run(&self, script: &str) -> String {
        let programs = Path::new(env!("CARGO_BIN_EXE_nstr")).parent().unwrap();
        let (slurm, search) = (self.path("slurm"), env::var("PATH").unwrap());
        let mut shell = Command::new("bash");
        shell
            .args(["-ec", &format!("{PRELUDE}{script}")])
            .current_dir(&self.0)
            .env(
                "PATH",
                format!("{}:{}:{search}", programs.display(), slurm.display()),
            )
            .env(
                "RUNS",
                if script.contains("--runs 1 ") {
                    "1"
                } else {
                    "2"
                },
            )
            .env("REPOSITORY", repository())
            .env("STAND_IN", slurm);
        if script.contains(".py") {
            shell.env("NSTR_PYTHON", python());
        }
        succeeds(&mut shell)
    }
}

/// One that has the package.
fn python() -> &'static Path {
    static PYTHON: OnceLock<PathBuf> = OnceLock::new();
    PYTHON.get_or_init(|| {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("manual-python");
        if folder.exists() {
            fs::remove_dir_all(&folder).unwrap();
        }
        with_package_installed(&folder)("").get_program().into()
    })
}

/// The lines of a diff as they are without those that start with `sign`.
pub fn without(sign: char, diff: &str) -> String {
    let kept = diff.lines().filter(|line| !line.starts_with(sign));
    kept.map(|line| format!("{}\n", line.get(1..).unwrap_or_default()))
        .collect()
}

fn apply(diff: &str, file: &Path) {
    let (text, old) = (fs::read_to_string(file).unwrap(), without('+', diff));
    assert!(text.contains(&old), "no `{old}` in {}", file.display());
    fs::write(file, text.replacen(&old, &without('-', diff), 1)).unwrap();
}
