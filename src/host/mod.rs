//! The one seam to what pomsh runs on: the clock, the stack, threads, files and other programs.
//!
//! There are two hosts with the same functions, and the target picks one. A trait was turned down: the stack is
//! asked for on every recursive call, and by destructors, which have no session at hand. The heap is the one
//! thing that a host cannot count for itself, as only a whole program can choose its allocator. So a front end
//! hands its gauge to the session.

#[cfg(all(target_family = "wasm", target_os = "unknown"))]
mod browser;
#[cfg(all(target_family = "wasm", target_os = "unknown"))]
pub use browser::*;

#[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
mod native;
#[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
mod writing;
#[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
pub use native::*;

/// What another program gave.
pub struct Finished {
    pub output: Vec<u8>,
    pub errors: Vec<u8>,
    /// Its exit status in words, unless it succeeded.
    pub failure: Option<String>,
}
