//! Runs the module's C++ test suites under `cargo test`.
//!
//! The suites are compiled now, as a library that this program loads, so that building the command
//! never waits for them. Each runs in a process of its own, as under ns-3's `test.py`.
//!
//! `cargo test -p nstr-ns3 WORD` runs the suites with WORD in their names. `-- --nocapture` shows
//! what they print, and `-- --ignored` adds the cases marked `EXTENSIVE`.

mod library;

use std::process::{Command, ExitCode};
use std::{env, thread};

const LIBRARY: &str = "nstr-suites";
/// As the first argument, makes this program ns-3's test runner.
const AS_RUNNER: &str = "--ns3-test-runner";

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    if arguments.first().is_some_and(|first| first == AS_RUNNER) {
        library::become_program(LIBRARY, &arguments);
    }
    let has_flag = |flag: &str| arguments.iter().any(|argument| argument == flag);
    let filter = arguments.first().filter(|first| !first.starts_with('-'));

    library::compile(LIBRARY);
    let mut suites = suite_names();
    suites.retain(|suite| filter.is_none_or(|word| suite.contains(word)));
    if has_flag("--list") {
        suites.iter().for_each(|suite| println!("{suite}: test"));
        return ExitCode::SUCCESS;
    }

    let extensive = has_flag("--ignored") || has_flag("--include-ignored");
    let verbose = has_flag("--nocapture");
    println!("\nrunning {} ns-3 test suites", suites.len());
    let passed = thread::scope(|scope| {
        let runs: Vec<_> = suites
            .iter()
            .map(|suite| scope.spawn(move || passes(suite, extensive, verbose)))
            .collect();
        let outcomes = runs.into_iter().map(|run| run.join().unwrap_or(false));
        outcomes.filter(|&passed| passed).count()
    });
    let failed = suites.len() - passed;
    println!("\n{passed} passed, {failed} failed\n");
    ExitCode::from(u8::from(failed > 0))
}

fn runner() -> Command {
    let mut command = Command::new(env::current_exe().expect("this program's path"));
    command.arg(AS_RUNNER);
    command
}

fn suite_names() -> Vec<String> {
    let output = runner().arg("--list").output().expect("the runner starts");
    let names: Vec<String> = String::from_utf8_lossy(&output.stdout)
        .lines()
        .map(str::to_owned)
        .collect();
    assert!(
        output.status.success() && !names.is_empty(),
        "no suite was loaded:\n{}",
        String::from_utf8_lossy(&output.stderr)
    );
    names
}

fn passes(suite: &str, extensive: bool, verbose: bool) -> bool {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let output = runner()
        .arg(format!("--suite={suite}"))
        .arg(format!("--tempdir={}", folder.path().display()))
        .arg("--verbose")
        .args(extensive.then_some("--fullness=EXTENSIVE"))
        .output()
        .expect("the runner starts");
    let passed = output.status.success();
    let mut report = format!("test {suite} ... ");
    report += &match passed {
        true => "ok\n".to_owned(),
        false => format!("FAILED ({})\n", output.status),
    };
    if verbose || !passed {
        report += &String::from_utf8_lossy(&output.stdout);
        report += &String::from_utf8_lossy(&output.stderr);
    }
    print!("{report}");
    passed
}
