//! What pip builds needs neither the sources nor Rust, and gets ns-3 by itself.

use std::process::Command;

use crate::checkout::{awkward_folder, commit, copy_into};
use crate::support::succeeds;

const STUDY: &str = "import gymnasium, nstr
gymnasium.make('nstr/Access-v0').reset()
rows = nstr.simulate(policy='mine.py', duration=0.2, runs=1)
print(rows.source[0], rows.sld_ul_mbps[0] > 50)";

#[test]
#[ignore = "long validation"]
fn from_a_git_url() {
    // pip refuses a URL with spaces.
    let (sources, home) = (tempfile::tempdir().unwrap(), awkward_folder());
    let url = commit(&copy_into(sources.path()));
    let (bin, cache) = (home.path().join("bin"), home.path().join("cache"));
    succeeds(
        Command::new("python3")
            .args(["-m", "venv"])
            .arg(home.path()),
    );
    let installed = |name: &str| {
        let mut command = Command::new(bin.join(name));
        command
            .current_dir(home.path())
            .env("NSTR_CACHE_DIR", &cache);
        command.env_remove("LD_LIBRARY_PATH");
        command
    };
    succeeds(installed("pip").args(["install", &format!("git+{url}")]));
    sources.close().unwrap();
    std::fs::remove_dir_all(&cache).unwrap();

    succeeds(
        installed("nstr")
            .args(["policy", "new", "mine.py"])
            .env("PATH", &bin),
    );
    let printed = succeeds(installed("python").args(["-c", STUDY]).env("PATH", &bin));
    assert_eq!(printed, "ns3 True\n");
}
