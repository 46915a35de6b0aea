//! The `pomsh` program.

use cap::Cap;
use std::alloc::System;
use std::process::ExitCode;

/// Counts the bytes in use, for the memory limit. It refuses nothing itself: that would abort.
#[global_allocator]
static ALLOCATOR: Cap<System> = Cap::new(System, usize::MAX);

fn main() -> ExitCode {
    pomsh::run_program(|| ALLOCATOR.allocated())
}
