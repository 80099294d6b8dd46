//! The built-in policies. Each file uses `nstr_policy` alone, so it also builds as a library.

mod adaptive;
mod asynchronous;
mod pifs;
mod pifs_compensated;
mod primary;
mod single_link;
mod wait;

use super::factory::{Factory, PolicyInfo};

/// The policy that an empty name stands for.
pub const DEFAULT_POLICY: &str = "wait";

fn all() -> impl Iterator<Item = Factory> {
    [
        Factory::of::<wait::Wait>(),
        Factory::of::<asynchronous::Async>(),
        Factory::of::<single_link::SingleLink>(),
        Factory::of::<pifs::Pifs>(),
        Factory::of::<pifs_compensated::PifsCompensated>(),
        Factory::of::<primary::Primary>(),
        Factory::of::<adaptive::Adaptive>(),
    ]
    .into_iter()
}

/// What each built-in policy says of itself.
pub fn built_ins() -> Vec<PolicyInfo> {
    all().map(|factory| factory.info).collect()
}

pub(super) fn find(name: &str) -> Option<Factory> {
    let name = name.trim().replace('_', "-");
    let name = if name.is_empty() {
        DEFAULT_POLICY
    } else {
        &name
    };
    all().find(|factory| factory.info.name.eq_ignore_ascii_case(name))
}
