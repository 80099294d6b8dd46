//! The `nstr` command.

fn main() -> std::process::ExitCode {
    nstr::commands::main()
}
