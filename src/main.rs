//! The `ohmline` binary.

// A request makes some hundred small allocations; this saves a seventh of its time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    ohmline::run_command_line()
}
