//! An installed `nstr` needs neither the sources nor the build folder.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::checkout::{awkward_folder, commit, copy_into};
use crate::support::{number, rows, succeeds};

fn cargo(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command
        .current_dir(folder)
        .env("CARGO_TARGET_DIR", folder.join("target"));
    command
}

/// Installs from a folder of sources that `prepare` makes, deletes those, and runs the command.
fn install_and_compare(prepare: impl FnOnce(&Path) -> Command) {
    let (sources, home) = (awkward_folder(), awkward_folder());
    let mut install = prepare(&copy_into(sources.path()));
    succeeds(install.arg("--root").arg(home.path()));
    sources.close().unwrap();

    let installed = || {
        let mut command = Command::new(home.path().join("bin/nstr"));
        // Cargo gives its tests a library path that an installed command does not have.
        command
            .current_dir(home.path())
            .env_remove("LD_LIBRARY_PATH");
        command
    };
    let version = succeeds(installed().arg("--version"));
    assert!(version.contains(nstr_ns3::version()), "{version}");
    let rows = rows(installed().args(["compare", "--duration=0.5", "--runs=1"]));
    let simulated = rows.iter().find(|row| row["source"] == "ns3").unwrap();
    assert!(number(simulated, "sld_ul_mbps") > 100.0, "{simulated}");
}

#[test]
#[ignore = "long validation"]
fn from_a_git_url() {
    install_and_compare(|checkout| {
        let url = commit(checkout);
        let mut install = cargo(checkout);
        install.args(["install", "--locked", "--git", &url, "nstr"]);
        install
    });
}

#[test]
#[ignore = "long validation"]
fn from_the_packaged_crates() {
    install_and_compare(|checkout| {
        succeeds(cargo(checkout).args(["package", "--workspace", "--no-verify", "--locked"]));
        let unpacked = checkout.with_file_name("crates");
        fs::create_dir(&unpacked).unwrap();
        let folder_of = |name: &str| format!("{name}-{}", env!("CARGO_PKG_VERSION"));
        let mut install = cargo(&unpacked);
        install.args(["install", "--path", &folder_of("nstr")]);
        for name in ["nstr", "nstr-core", "nstr-ns3", "nstr-policy"] {
            let folder = folder_of(name);
            let archive = checkout.join(format!("target/package/{folder}.crate"));
            succeeds(
                Command::new("tar")
                    .arg("xf")
                    .arg(archive)
                    .current_dir(&unpacked),
            );
            if name != "nstr" {
                // The crates are not published, so Cargo must be told where they are.
                install.arg(format!("--config=patch.crates-io.{name}.path='{folder}'"));
            }
        }
        fs::remove_dir_all(checkout).unwrap();
        install
    });
}
