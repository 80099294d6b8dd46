//! What to say of a flag that a command does not have.

use std::ffi::OsString;

use clap::Command;
use clap::error::{ContextKind, ContextValue, ErrorKind};

use crate::keys::nearest::nearest;
use crate::keys::table::all_keys;

/// Our message in place of `error`, if that is about an unknown long flag. clap's own goes by
/// spelling alone, and knows nothing of the keys that only `--set` reaches.
pub(super) fn unknown_flag(
    error: &clap::Error,
    mut command: &Command,
    words: impl Iterator<Item = OsString>,
) -> Option<String> {
    let (ErrorKind::UnknownArgument, Some(ContextValue::String(typed))) =
        (error.kind(), error.get(ContextKind::InvalidArg))
    else {
        return None;
    };
    let name = typed.strip_prefix("--")?;
    let mut path = vec![command.get_name()];
    for inner in words.skip(1) {
        let Some(inner) = command.find_subcommand(inner) else {
            break;
        };
        command = inner;
        path.push(command.get_name());
    }
    let shown = command.get_arguments().filter(|flag| !flag.is_hide_set());
    let flags: Vec<_> = shown.filter_map(|flag| flag.get_long()).collect();
    let keys = all_keys().filter(|key| key.flag().is_none() && flags.contains(&"set"));
    let candidates = flags.iter().copied().chain(keys.map(|key| key.name));
    let advice = match nearest(name, candidates) {
        Some(flag) if flags.contains(&flag) => format!("did you mean `--{flag}`?"),
        Some(key) => format!("did you mean `--set {key}=VALUE`? `nstr keys` explains it"),
        None => format!("`{} --help` lists the flags", path.join(" ")),
    };
    Some(format!("unknown flag `{typed}`; {advice}"))
}
