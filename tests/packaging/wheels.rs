//! The script that fills the cache, run with the real pip on a small wheel and no network.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use sha2::{Digest, Sha256};
use tempfile::TempDir;

use crate::checkout::awkward_folder;
use crate::support::{fails, repository, succeeds};

const WHEEL: &str = "demo-1.0-py3-none-any.whl";

const MAKE_WHEEL: &str = r#"
import sys, zipfile
with zipfile.ZipFile(sys.argv[1], "w") as wheel:
    wheel.writestr("demo/bin/tool", "contents")
    wheel.writestr("demo/unwanted", "")
    wheel.writestr("demo-1.0.dist-info/METADATA", "Metadata-Version: 2.1\nName: demo\nVersion: 1.0\n")
    wheel.writestr("demo-1.0.dist-info/WHEEL", "Wheel-Version: 1.0\n")
"#;

/// Pins the small wheel as the real ones are pinned.
const FETCH_DEMO: &str = r#"
import os, platform, fetch_wheel
pin = {os.environ.get("MACHINE", platform.machine()): os.environ["SHA256"]}
fetch_wheel.WHEELS["demo"] = fetch_wheel.Wheel("1.0", "manylinux2014", pin, "demo/", ("bin/*",), "do without")
fetch_wheel.main()
"#;

struct Machine {
    folder: TempDir,
    sha256: String,
}

impl Machine {
    fn new() -> Self {
        let folder = awkward_folder();
        let wheel = folder.path().join(WHEEL);
        succeeds(Command::new("python3").args(["-c", MAKE_WHEEL]).arg(&wheel));
        let sha256 = format!("{:x}", Sha256::digest(fs::read(wheel).unwrap()));
        Machine { folder, sha256 }
    }

    fn cache(&self) -> PathBuf {
        self.folder.path().join("cache")
    }

    fn fetch(&self, package: &str) -> Command {
        let mut command = Command::new("python3");
        command
            .args(["-B", "-c", FETCH_DEMO, package])
            .current_dir(self.folder.path())
            .env("PYTHONPATH", repository().join("ns3-module/build"))
            .env("NSTR_CACHE_DIR", self.cache())
            .env("PIP_NO_INDEX", "1")
            .env("PIP_FIND_LINKS", ".")
            .env("SHA256", &self.sha256);
        command
    }

    fn cached_folders(&self) -> usize {
        let entries = fs::read_dir(self.cache()).unwrap();
        entries
            .filter(|entry| entry.as_ref().unwrap().path().is_dir())
            .count()
    }
}

fn assert_complete(printed: &str) {
    let home = Path::new(printed.trim_end());
    assert_eq!(fs::read(home.join("bin/tool")).unwrap(), b"contents");
    assert!(!home.join("unwanted").exists());
}

#[test]
fn concurrent_builds_share_one_copy_and_then_need_no_network() {
    let machine = Machine::new();
    let builds: Vec<_> = (0..3)
        .map(|_| {
            machine
                .fetch("demo")
                .stdout(Stdio::piped())
                .spawn()
                .unwrap()
        })
        .collect();
    for build in builds {
        let output = build.wait_with_output().unwrap();
        assert_complete(&String::from_utf8(output.stdout).unwrap());
    }
    assert_eq!(machine.cached_folders(), 1);

    fs::remove_file(machine.folder.path().join(WHEEL)).unwrap();
    assert_complete(&succeeds(&mut machine.fetch("demo")));
}

#[test]
fn what_a_killed_build_left_is_replaced() {
    let machine = Machine::new();
    let home = format!("demo-1.0-{}", std::env::consts::ARCH);
    let staging = machine.cache().join(format!("{home}.partial"));
    fs::create_dir_all(&staging).unwrap();
    fs::write(staging.join(WHEEL), "half a download").unwrap();
    fs::create_dir_all(machine.cache().join(home).join("bin")).unwrap();

    assert_complete(&succeeds(&mut machine.fetch("demo")));
    assert_eq!(machine.cached_folders(), 1);
}

#[test]
fn a_wheel_with_another_hash_is_not_kept() {
    let machine = Machine::new();
    let message = fails(machine.fetch("demo").env("SHA256", "0".repeat(64)), 1);
    assert!(message.contains(&machine.sha256), "{message}");
    assert_eq!(machine.cached_folders(), 0);
}

#[test]
fn without_a_network_one_line_says_what_to_do() {
    let message = fails(&mut Machine::new().fetch("ns3"), 1);
    assert_eq!(message.lines().count(), 1, "{message}");
    assert!(message.contains("NS3_PREFIX"), "{message}");
}

#[test]
fn a_platform_without_a_wheel_is_told_the_alternative() {
    let message = fails(Machine::new().fetch("demo").env("MACHINE", "vax"), 1);
    assert!(message.contains("there is no wheel for"), "{message}");
    assert!(message.contains("do without"), "{message}");
}
