//! Compiles the C++ with CMake.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::{cargo_path, setting, watch};

const SOURCES: [&str; 5] = ["CMakeLists.txt", "cmake", "model", "helper", "scenario"];
const ARCHIVE: &str = "libnstr-linked.a";

/// The compiled module and the ns-3 that it needs.
pub struct Module {
    /// CMake's build folder.
    pub dir: PathBuf,
    pub ns3_version: String,
    pub ns3_library_dir: String,
    pub ns3_libraries: Vec<String>,
}

/// Compiles what has changed, and leaves the module's archive in `out_dir`.
pub fn build(cmake: &Path, ns3_prefix: &Path, out_dir: &Path) -> Result<Module> {
    let source_dir = cargo_path("CARGO_MANIFEST_DIR")?;
    for source in SOURCES.map(Path::new) {
        watch(source);
    }
    let identity = (&source_dir, ns3_prefix, cmake, setting("CXX"));
    let shared_dir = shared_dir(out_dir, identity);
    fs::create_dir_all(&shared_dir).with_context(|| format!("cannot create {shared_dir:?}"))?;
    let lock = File::create(shared_dir.join("lock"))?;
    lock.lock()?;

    // SAFETY: this script has one thread. The cmake crate takes the program's path no other way.
    unsafe { std::env::set_var("CMAKE", cmake) };
    cmake::Config::new(&source_dir)
        .out_dir(&shared_dir)
        .profile("Release")
        // Left alone, the crate would pass flags that silence warnings and vary with the profile.
        .define("CMAKE_CXX_FLAGS", setting("CXXFLAGS").unwrap_or_default())
        .define("NS3_PREFIX", ns3_prefix)
        .define("NSTR_BRIDGE_HEADER", cargo_path("DEP_NSTR_CORE_HEADER")?)
        .define("NSTR_WERROR", setting("NSTR_WERROR").unwrap_or("0".into()))
        .build_target("nstr-linked")
        .build();

    let dir = shared_dir.join("build");
    for warning in fs::read_to_string(dir.join("warning.txt"))?.lines() {
        println!("cargo::warning={warning}");
    }
    fs::copy(dir.join(ARCHIVE), out_dir.join(ARCHIVE))?;
    let description = fs::read_to_string(dir.join("ns3.txt"))?;
    let mut lines = description.lines().map(str::to_owned);
    Ok(Module {
        ns3_version: lines.next().context("CMake named no ns-3 version")?,
        ns3_library_dir: lines.next().context("CMake named no ns-3 libraries")?,
        ns3_libraries: lines.collect(),
        dir,
    })
}

/// A folder for all builds of the same `identity` in this target folder.
///
/// Cargo has an `OUT_DIR` for each profile and set of features, but the C++ is the same in all of
/// them and takes minutes to compile.
fn shared_dir(out_dir: &Path, identity: impl Hash) -> PathBuf {
    let target_dir = out_dir
        .ancestors()
        .find(|profile_dir| profile_dir.join(".cargo-lock").is_file())
        .and_then(Path::parent);
    let mut hasher = DefaultHasher::new();
    identity.hash(&mut hasher);
    target_dir
        .unwrap_or(out_dir)
        .join(format!("ns3-module-{:016x}", hasher.finish()))
}
