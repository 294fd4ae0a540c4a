//! The `ohmline` binary.

fn main() -> std::process::ExitCode {
    ohmline::run_command_line()
}
