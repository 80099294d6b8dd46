//! Gets ns-3 and CMake if they are missing, compiles the C++ module, and links both.

mod module;
mod tools;

use std::env;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

fn main() {
    // Clippy links nothing, and runs its own copy of this script.
    if cfg!(clippy) {
        for name in ["NSTR_NS3_VERSION", "NSTR_CMAKE", "NSTR_BUILD_DIR"] {
            println!("cargo::rustc-env={name}=");
        }
        watch(Path::new("build"));
        return;
    }
    if let Err(error) = build_and_link() {
        for line in format!("{error:#}").lines() {
            println!("cargo::error={line}");
        }
    }
}

fn build_and_link() -> Result<()> {
    let out_dir = cargo_path("OUT_DIR")?;
    let ns3_prefix = tools::ns3_prefix()?;
    let cmake = tools::cmake()?;
    let module = module::build(&cmake, &ns3_prefix, &out_dir)?;
    // Another ns-3 may be installed in the same place.
    watch(Path::new(&module.ns3_library_dir));

    // Nothing refers to the objects that register a TypeId, so the linker must be made to keep them.
    println!("cargo::rustc-link-search=native={}", out_dir.display());
    println!("cargo::rustc-link-lib=static:+whole-archive=nstr-linked");
    println!("cargo::rustc-link-search=native={}", module.ns3_library_dir);
    for library in &module.ns3_libraries {
        println!("cargo::rustc-link-lib=dylib={library}");
    }
    println!("cargo::metadata=library_dir={}", module.ns3_library_dir);
    println!("cargo::rustc-env=NSTR_NS3_VERSION={}", module.ns3_version);

    // The test program compiles the C++ test suites, loads them, and lends them its symbols.
    println!("cargo::rustc-env=NSTR_CMAKE={}", cmake.display());
    println!("cargo::rustc-env=NSTR_BUILD_DIR={}", module.dir.display());
    let rpath = format!("-rpath={}", module.ns3_library_dir);
    for argument in ["-rdynamic", "-Xlinker", &rpath] {
        println!("cargo::rustc-link-arg={argument}");
    }
    Ok(())
}

/// A path that Cargo hands to build scripts.
fn cargo_path(variable: &str) -> Result<PathBuf> {
    let path = env::var_os(variable).with_context(|| format!("Cargo did not set {variable}"))?;
    Ok(path.into())
}

/// The user's value for `variable`, unless it is empty. A change runs this script again.
fn setting(variable: &str) -> Option<std::ffi::OsString> {
    println!("cargo::rerun-if-env-changed={variable}");
    env::var_os(variable).filter(|value| !value.is_empty())
}

/// Runs this script again when `path` changes or disappears.
fn watch(path: &Path) {
    println!("cargo::rerun-if-changed={}", path.display());
}
