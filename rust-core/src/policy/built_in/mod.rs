//! The built-in policies. Each file uses `nstr_policy` alone, so it also builds as a library.

mod adaptive;
mod asynchronous;
mod aware;
mod ca_async;
mod conservative;
mod pifs;
mod pifs_compensated;
mod primary;
mod single_link;
mod split;
mod tokens;
mod wait;

use super::factory::{Factory, PolicyInfo};

/// The policy that an empty name stands for.
pub const DEFAULT_POLICY: &str = "wait";

fn all() -> impl Iterator<Item = Factory> {
    [
        Factory::of_plain::<wait::Wait>(),
        Factory::of_plain::<asynchronous::Async>(),
        Factory::of_plain::<single_link::SingleLink>(),
        Factory::of_plain::<pifs::Pifs>(),
        Factory::of_plain::<pifs_compensated::PifsCompensated>(),
        Factory::of_plain::<primary::Primary>(),
        Factory::of_plain::<adaptive::Adaptive>(),
        Factory::of::<conservative::Conservative>(),
        Factory::of::<ca_async::CaAsync>(),
        Factory::of::<tokens::Tokens>(),
        Factory::of::<split::Split>(),
        Factory::of::<aware::Aware>(),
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
