//! Lets the command find ns-3's shared libraries from any folder.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // Absent without the `ns3` feature.
    if let Ok(libraries) = std::env::var("DEP_NSTR_NS3_LIBRARY_DIR") {
        // Unlike -Wl, -Xlinker does not split a path at its commas.
        println!("cargo::rustc-link-arg=-Xlinker");
        println!("cargo::rustc-link-arg=-rpath={libraries}");
    }
}
