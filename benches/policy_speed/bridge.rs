//! Compiles `bridge_loop.cc`, loads it and times its calls into this program's policies.

use std::ffi::{CString, c_char};
use std::path::Path;
use std::process::Command;

use nstr_core::policy::built_ins;
// The module refers to the bridge's C++ functions, and so makes the linker keep them.
use nstr_ns3 as _;

use crate::support::{repository, succeeds};
use crate::{REPEATS, cpu_s, median};

const CALLS: u64 = 10_000_000;

type AskPolicy = unsafe extern "C" fn(name: *const c_char, calls: u64) -> u64;

pub fn report() {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let path = folder.path().join("bridge_loop.so");
    let header = Path::new(env!("NSTR_BRIDGE_HEADER_PATH"));
    succeeds(
        Command::new(std::env::var_os("CXX").unwrap_or("c++".into()))
            .args(["-std=c++20", "-O2", "-Wall", "-Wextra", "-Werror"])
            .args(["-shared", "-fPIC", "-I"])
            .arg(header.parent().expect("the header's folder"))
            .arg(repository().join("benches/policy_speed/bridge_loop.cc"))
            .arg("-o")
            .arg(&path),
    );
    // SAFETY: the library was built just now from our own source, which declares this function.
    let library = unsafe { libloading::Library::new(&path) }.expect("the loop loads");
    let ask = unsafe { library.get::<AskPolicy>(b"AskPolicy") }.expect("the loop's function");

    println!("| Policy | ns per call |");
    println!("|---|---|");
    for policy in built_ins() {
        let name = CString::new(&*policy.name).expect("no NUL in a name");
        let time_calls = |_| {
            cpu_s(|| {
                // SAFETY: the name is NUL-terminated and outlives the call.
                std::hint::black_box(unsafe { ask(name.as_ptr(), CALLS) });
            })
        };
        let call_ns = 1e9 * median((0..REPEATS).map(time_calls).collect()) / CALLS as f64;
        println!("| {} | {call_ns:.1} |", policy.name);
    }
}
