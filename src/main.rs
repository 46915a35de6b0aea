//! The `pomsh` program.

use accounting_allocator::AccountingAlloc;
use std::process::ExitCode;

/// Counts the bytes in use, for the memory limit. It refuses nothing itself: that would abort. Each thread
/// has its own counters, since the threads of a search would spend their time waiting for a shared one.
#[global_allocator]
static ALLOCATOR: AccountingAlloc = AccountingAlloc::new();

fn bytes_in_use() -> usize {
    let counts = ALLOCATOR.count().all_time;
    counts.alloc.saturating_sub(counts.dealloc)
}

fn main() -> ExitCode {
    pomsh::run_program(bytes_in_use)
}
