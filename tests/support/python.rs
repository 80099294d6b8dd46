//! Installs the Python package as pip would.

use std::fs;
use std::path::Path;
use std::process::Command;

use super::{repository, succeeds};

/// The interpreter of a new virtual environment in `folder`, with nstr and the tests' packages.
pub fn with_package_installed(folder: &Path) -> impl Fn(&str) -> Command {
    let mut install = Command::new("bash");
    let packages = succeeds(
        install
            .args([".ci/install-tool", "python-packages"])
            .current_dir(repository()),
    );
    succeeds(
        Command::new("python3")
            .args(["-m", "venv", "--without-pip"])
            .arg(folder),
    );
    let python = move |arguments: &str| {
        let mut command = Command::new(folder.join("bin/python"));
        command.args(shlex::split(arguments).unwrap());
        // Cargo gives its tests a library path that an installed command does not have.
        command
            .current_dir(repository())
            .env_remove("LD_LIBRARY_PATH");
        command
    };
    let site = succeeds(&mut python(
        "-c 'import site; print(site.getsitepackages()[0])'",
    ));
    fs::write(Path::new(site.trim_end()).join("tests.pth"), packages).unwrap();
    // Building them again, as pip would, takes minutes.
    let library = std::env::current_exe()
        .unwrap()
        .with_file_name("libnstr_episode.so");
    let parts = std::env::join_paths([Path::new(env!("CARGO_BIN_EXE_nstr")), &library]).unwrap();
    succeeds(
        python("-m pip install --no-deps --no-index --no-build-isolation .")
            .env("NSTR_BUILT_PARTS", parts),
    );
    python
}
