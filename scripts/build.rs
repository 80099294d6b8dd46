//! Lets the command find ns-3's shared libraries from any folder.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // Absent without the `ns3` feature.
    if let Ok(libraries) = std::env::var("DEP_NSTR_NS3_LIBRARY_DIR") {
        // Unlike -Wl, -Xlinker does not split a path at its commas.
        println!("cargo::rustc-link-arg=-Xlinker");
        println!("cargo::rustc-link-arg=-rpath={libraries}");
    }
    // The bridge benchmark compiles C++ against this header, loads it and lends it its symbols.
    // The packaged crate has no benchmarks, and Cargo refuses link arguments for none.
    if std::path::Path::new("../benches/policy_speed").is_dir() {
        let header = std::env::var("DEP_NSTR_CORE_HEADER").expect("nstr-core names its header");
        println!("cargo::rustc-env=NSTR_BRIDGE_HEADER_PATH={header}");
        println!("cargo::rustc-link-arg-benches=-rdynamic");
    }
}
