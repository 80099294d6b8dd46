//! Scenario files and flags, and the sweep that they describe.

mod address;
mod describe;
mod draft;
mod file;
mod flags;
mod keys;
mod nearest;
mod policies;
#[cfg(test)]
mod properties;
mod quantity;
mod series;
mod settings;
mod sweep;
mod value;

use nstr_core::scenario::Scenario;
pub use nstr_core::trace::Engine;

pub use describe::{scenario_text, settings, varying_columns};
pub(crate) use flags::{with_all_flags, with_flag_normalized, with_run_flags};
pub(crate) use settings::Settings;
pub(crate) use sweep::SweepPoint;

/// The most points in one sweep.
const MAX_POINTS: usize = 10_000;

/// The key, and the flag, that makes other keys vary in step.
const TOGETHER: &str = "together";

/// The shell command that makes this one run again.
pub fn reproduce_command(scenario: &Scenario, seed: u64, engine: Engine) -> String {
    let mut words = vec!["nstr".to_owned(), "simulate".to_owned()];
    words.extend(describe::scenario_arguments(scenario));
    let run = [
        "--engine",
        engine.name(),
        "--seed",
        &seed.to_string(),
        "--runs",
        "1",
    ];
    words.extend(run.map(str::to_owned));
    shell_command(words)
}

/// The command that this process was started with.
pub fn this_command() -> String {
    let arguments = std::env::args_os()
        .skip(1)
        .map(|word| word.to_string_lossy().into_owned());
    shell_command(std::iter::once("nstr".to_owned()).chain(arguments))
}

fn shell_command(words: impl IntoIterator<Item = String>) -> String {
    // shlex would quote `=` and `,` as well, which no shell needs after the command's name.
    let is_plain = |word: &str| {
        !word.is_empty()
            && word
                .chars()
                .all(|c| c.is_ascii_alphanumeric() || "-_./=,:+%".contains(c))
    };
    let quote = |word: String| match shlex::try_quote(&word) {
        Ok(quoted) if !is_plain(&word) => quoted.into_owned(),
        _ => word,
    };
    words.into_iter().map(quote).collect::<Vec<_>>().join(" ")
}

/// The name, default and meaning of each key.
pub(crate) fn key_reference() -> impl Iterator<Item = [String; 3]> {
    keys::all_keys().map(|key| {
        let default = describe::default_of(key).unwrap_or_default();
        [key.name.to_owned(), default, key.help.to_owned()]
    })
}

/// The seconds in `text`, such as `5ms`, `0.8 us` or `2`.
pub fn parse_seconds(text: &str) -> Result<f64, String> {
    quantity::SECONDS.read(text)
}
