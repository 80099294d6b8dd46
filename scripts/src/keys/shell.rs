//! Commands that a user can paste into a shell.

use nstr_core::network::NetworkSpec;
use nstr_core::trace::Engine;

use super::describe;

/// The shell command that makes this one run again.
pub fn reproduce_command(network: &NetworkSpec, seed: u64, engine: Engine) -> String {
    let mut words = vec!["nstr".to_owned(), "simulate".to_owned()];
    words.extend(describe::arguments(network));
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
