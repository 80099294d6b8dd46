//! This crate's own text. It is not published, so `nstr policy new` copies it into each new crate.

macro_rules! files {
    ($($path:literal),* $(,)?) => { &[$(($path, include_str!($path))),*] };
}

/// The path under `src`, and the text, of each file.
pub const FILES: &[(&str, &str)] = files![
    "abi/answers.rs",
    "abi/export.rs",
    "abi/fault.rs",
    "abi/layout.rs",
    "abi/mod.rs",
    "abi/views.rs",
    "action.rs",
    "controls.rs",
    "lib.rs",
    "params.rs",
    "policy.rs",
    "rng.rs",
    "rules.rs",
    "sources.rs",
    "traffic.rs",
    "view.rs",
];
