//! Runs the module's C++ test suites under `cargo test`.
//!
//! The suites are compiled now, as a library that this program loads, so that building the command
//! never waits for them. Each runs in a process of its own, as under ns-3's `test.py`.
//!
//! `cargo test -p nstr-ns3 WORD` runs the suites with WORD in their names. `-- --nocapture` shows
//! what they print, and `-- --ignored` adds the cases marked `EXTENSIVE`.

use std::ffi::{CString, c_char, c_int};
use std::fs::File;
use std::path::Path;
use std::process::{Command, ExitCode};
use std::{env, iter, ptr, thread};

// The suites find the module and the core in this program.
use nstr_ns3 as _;

const BUILD_DIR: &str = env!("NSTR_BUILD_DIR");
/// As the first argument, makes this program ns-3's test runner.
const AS_RUNNER: &str = "--ns3-test-runner";

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    if arguments.first().is_some_and(|first| first == AS_RUNNER) {
        become_ns3_runner(&arguments);
    }
    let has_flag = |flag: &str| arguments.iter().any(|argument| argument == flag);
    let filter = arguments.first().filter(|first| !first.starts_with('-'));

    compile_suites();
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

fn compile_suites() {
    let lock = File::create(Path::new(BUILD_DIR).with_file_name("lock")).expect("a lock file");
    lock.lock().expect("the lock on the build folder");
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let jobs = env::var("CARGO_BUILD_JOBS").unwrap_or(cores.to_string());
    // Configuring first finds the files that were added or removed.
    let build = ["--build", ".", "--target", "nstr-suites", "-j", &jobs];
    for arguments in [&["."][..], &build] {
        let output = Command::new(env!("NSTR_CMAKE"))
            .args(arguments)
            .current_dir(BUILD_DIR)
            .output()
            .expect("CMake starts");
        assert!(
            output.status.success(),
            "the C++ tests do not build (they need ns-3's applications module):\n{}",
            String::from_utf8_lossy(&output.stderr)
        );
    }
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

/// Calls the `main` of `main.cc`.
fn become_ns3_runner(arguments: &[String]) -> ! {
    let arguments: Vec<CString> = arguments
        .iter()
        .map(|argument| CString::new(argument.as_str()).expect("no NUL in an argument"))
        .collect();
    let pointers = arguments.iter().map(|argument| argument.as_ptr());
    let argv: Vec<*const c_char> = pointers.chain(iter::once(ptr::null())).collect();
    // SAFETY: the library is our own, its `main` has this signature, and it stays loaded until exit.
    unsafe {
        let suites = libloading::Library::new(Path::new(BUILD_DIR).join("libnstr-suites.so"))
            .expect("the suites load");
        let main = suites
            .get::<unsafe extern "C" fn(c_int, *const *const c_char) -> c_int>(b"main")
            .expect("the suites have a main");
        std::process::exit(main(arguments.len() as c_int, argv.as_ptr()));
    }
}
