//! Compiles the C++ side of the bridge, and writes the one header that the ns-3 module includes.

use std::path::PathBuf;
use std::{env, fs, io};

const BRIDGE: &str = "src/bridge/mod.rs";

/// Where the header goes instead of `OUT_DIR`. CMake sets it, since it cannot know that folder.
const HEADER_VARIABLE: &str = "NSTR_BRIDGE_HEADER";

fn main() -> io::Result<()> {
    // Every policy call passes through these shims, so they are optimised in any profile.
    cxx_build::bridge(BRIDGE)
        .std("c++17")
        .opt_level(2)
        .compile("nstr-bridge");

    let out_dir = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    let generated = out_dir.join("cxxbridge/include");
    let runtime = fs::read_to_string(generated.join("rust/cxx.h"))?;
    let bridge = fs::read_to_string(generated.join(format!("nstr-core/{BRIDGE}.h")))?;
    let header =
        env::var_os(HEADER_VARIABLE).map_or_else(|| out_dir.join("nstr-bridge.h"), PathBuf::from);
    fs::write(&header, runtime + &bridge)?;

    println!("cargo::rerun-if-changed={BRIDGE}");
    println!("cargo::rerun-if-env-changed={HEADER_VARIABLE}");
    println!("cargo::metadata=header={}", header.display());
    Ok(())
}
