//! Tells a user's mistake, which exits with status 2, from any other failure.

/// A fault in what the user typed or supplied. The message names the cause.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct BadInput(pub String);

/// Wraps a message as a [`BadInput`] error.
pub fn bad_input(message: impl std::fmt::Display) -> anyhow::Error {
    BadInput(message.to_string()).into()
}

/// The process exit status that `error` calls for.
pub fn exit_status(error: &anyhow::Error) -> u8 {
    if error.chain().any(|cause| cause.is::<BadInput>()) {
        2
    } else {
        1
    }
}

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic if nobody is reading.
pub(crate) fn tell(line: impl std::fmt::Display) {
    use std::io::Write;
    let _ = writeln!(std::io::stderr(), "{line}");
}

/// Tells the user of something that does not stop the command.
pub(crate) fn warn(message: impl std::fmt::Display) {
    tell(format_args!("warning: {message}"));
}
