//! The top-level `CMakeLists.txt`, and an outside project that uses what it installs.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::checkout::{awkward_folder, copy_into, files};
use crate::support::{nstr, number, repository, rows, succeeds};

/// `cmake` or `ctest`, from the wheel, since the machine may have neither.
fn tool(name: &str) -> Command {
    let script = repository().join("ns3-module/build/fetch_wheel.py");
    let home = succeeds(Command::new("python3").arg(script).arg("cmake"));
    Command::new(Path::new(home.trim_end()).join("bin").join(name))
}

fn configure(source: &Path, build: &Path) -> Command {
    let mut command = tool("cmake");
    command.arg("-S").arg(source).arg("-B").arg(build);
    command
}

fn compile(build: &Path) -> Command {
    let jobs = std::thread::available_parallelism().unwrap().to_string();
    let mut command = tool("cmake");
    command.arg("--build").arg(build).args(["-j", &jobs]);
    command
}

fn ctest(build: &Path) -> String {
    let output = tool("ctest")
        .args(["--no-tests=error", "--output-on-failure"])
        .current_dir(build)
        .output()
        .expect("CTest starts");
    let report = String::from_utf8_lossy(&output.stdout).into_owned();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{report}{errors}");
    report
}

/// Builds and installs the package, and leaves nothing but the installation.
fn install_package(folder: &Path) -> PathBuf {
    let (checkout, build) = (copy_into(folder), folder.join("build"));
    let sources = files(&checkout, &[]);
    // Cargo runs the suites already, and optimising would double the time of this test.
    succeeds(configure(&checkout, &build).args([
        "-DNSTR_BUILD_TESTS=OFF",
        "-DNSTR_WERROR=ON",
        "-DCMAKE_BUILD_TYPE=None",
    ]));
    succeeds(compile(&build).env("CARGO_PROFILE_RELEASE_OPT_LEVEL", "0"));
    assert!(ctest(&build).contains("example-nstr-minimal"));

    let prefix = folder.join("prefix");
    let mut install = tool("cmake");
    succeeds(
        install
            .arg("--install")
            .arg(&build)
            .arg("--prefix")
            .arg(&prefix),
    );
    assert!(files(&checkout, &[]) == sources, "the sources were changed");
    fs::remove_dir_all(checkout).unwrap();
    fs::remove_dir_all(build).unwrap();
    prefix
}

#[test]
fn an_outside_project_builds_and_runs_against_the_installed_package() {
    let folder = awkward_folder();
    let prefix = install_package(folder.path());

    let source = repository().join("tests/packaging/outside-project");
    let build = folder.path().join("outside");
    succeeds(configure(&source, &build).env("CMAKE_PREFIX_PATH", prefix));
    succeeds(&mut compile(&build));
    let trace = folder.path().join("trace");
    let printed = succeeds(Command::new(build.join("outside")).arg(&trace));
    let figure = |name: &str| -> f64 {
        let value = printed.lines().find_map(|line| line.strip_prefix(name));
        value.and_then(|value| value.parse().ok()).expect(&printed)
    };

    assert!(figure("synchronous starts: ") > 10.0, "{printed}");
    let analysed = &rows(nstr("analyze").arg(trace))[0];
    assert_eq!(number(analysed, "violations"), 0.0);
    let both_links = 2.0 * number(analysed, "mld_ul_mbps");
    let received = figure("received Mbit/s: ");
    assert!((both_links / received - 1.0).abs() < 1e-6, "{analysed}");

    let predicted = &rows(&mut nstr("predict --model paper"))[0];
    let error = figure("predicted Mbit/s: ") - number(predicted, "sld_ul_mbps");
    assert!(error.abs() < 1e-6, "{printed}{predicted}");

    // Here, because building the package again would take minutes.
    let (policy, trace) = (
        repository().join("tests/python/policies/wait.py"),
        folder.path().join("in-python"),
    );
    let choice = format!("ns3::NstrManager::Policy={}", policy.display());
    let mut outside = Command::new(build.join("outside"));
    assert_eq!(
        succeeds(outside.arg(&trace).env("NS_ATTRIBUTE_DEFAULT", choice)),
        printed
    );
    assert!(
        fs::read_to_string(trace.join("run.json"))
            .unwrap()
            .contains("sha256:")
    );

    crate::audited::check(&build.join("audited"));
}

#[test]
#[ignore = "long validation"]
fn the_default_build_passes_its_suites_and_valgrind() {
    let folder = awkward_folder();
    let build = folder.path();
    // As in an ns-3 tree, where no precompiled header of ours hides a missing #include.
    succeeds(configure(&repository(), build).arg("-DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON"));
    succeeds(&mut compile(build));
    assert!(ctest(build).contains("nstr-user-scenarios"));

    let trace = format!("--trace={}", build.join("trace").display());
    for (example, arguments) in [
        ("nstr-tcp", ["--duration=100ms", "--stations=2"]),
        ("nstr-coexistence", ["--duration=20ms", &trace]),
    ] {
        succeeds(
            Command::new("valgrind")
                .args(["--error-exitcode=1", "--leak-check=full"])
                .arg(build.join(example))
                .args(arguments),
        );
    }
}

#[test]
fn an_unknown_release_is_named_when_configuring() {
    let folder = tempfile::tempdir().unwrap();
    let script = folder.path().join("ask.cmake");
    let releases = repository().join("ns3-module/cmake/Releases.cmake");
    let doubt = |release: &str| {
        let text = format!(
            "include([[{}]])\nnstr_doubt_release({release} doubt)\nmessage(STATUS \"${{doubt}}\")",
            releases.display()
        );
        fs::write(&script, text).unwrap();
        succeeds(tool("cmake").arg("-P").arg(&script))
    };
    for known in ["3.44", "3.46.1", "3.48"] {
        assert!(!doubt(known).contains("nstr"), "{known}");
    }
    for unknown in ["3.43", "3.49", "3.100", "3-dev"] {
        assert!(
            doubt(unknown).contains(&format!("ns-{unknown} is")),
            "{unknown}"
        );
    }
}
