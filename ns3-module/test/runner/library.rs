//! C++ test code that is compiled when the test runs, as a library that the test program loads.

use std::ffi::{CString, c_char, c_int};
use std::fs::File;
use std::path::Path;
use std::process::Command;
use std::{env, iter, ptr, thread};

// The library finds the module and the core in this program.
use nstr_ns3 as _;

const BUILD_DIR: &str = env!("NSTR_BUILD_DIR");

/// Brings the CMake target `name` up to date.
pub fn compile(name: &str) {
    let lock = File::create(Path::new(BUILD_DIR).with_file_name("lock")).expect("a lock file");
    lock.lock().expect("the lock on the build folder");
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let jobs = env::var("CARGO_BUILD_JOBS").unwrap_or(cores.to_string());
    // Configuring first finds the files that were added or removed.
    let build = ["--build", ".", "--target", name, "-j", &jobs];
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

/// Calls the `main` of the library `name`, and exits with its status.
pub fn become_program(name: &str, arguments: &[String]) -> ! {
    let arguments: Vec<CString> = arguments
        .iter()
        .map(|argument| CString::new(argument.as_str()).expect("no NUL in an argument"))
        .collect();
    let pointers = arguments.iter().map(|argument| argument.as_ptr());
    let argv: Vec<*const c_char> = pointers.chain(iter::once(ptr::null())).collect();
    // SAFETY: the library is our own, its `main` has this signature, and it stays loaded until exit.
    unsafe {
        let library = libloading::Library::new(Path::new(BUILD_DIR).join(format!("lib{name}.so")))
            .expect("the library loads");
        let main = library
            .get::<unsafe extern "C" fn(c_int, *const *const c_char) -> c_int>(b"main")
            .expect("the library has a main");
        std::process::exit(main(arguments.len() as c_int, argv.as_ptr()));
    }
}
