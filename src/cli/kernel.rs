//! The two flags for Jupyter, in a build with the kernel and in one without.

use crate::shell::Shell;
use std::path::PathBuf;

pub enum KernelTask {
    Install,
    /// With this connection file.
    Serve(PathBuf),
}

/// What there is to say afterwards, or why it could not be done.
#[cfg(feature = "jupyter")]
pub fn run(task: &KernelTask, shell: Shell) -> Result<String, String> {
    use crate::jupyter::{install, serve};
    match task {
        KernelTask::Install => {
            install().map(|folder| format!("installed the kernel `pomsh` in {}", folder.display()))
        }
        KernelTask::Serve(file) => serve(file, shell).map(|()| "the kernel's sockets have closed".into()),
    }
}

#[cfg(not(feature = "jupyter"))]
pub fn run(task: &KernelTask, _: Shell) -> Result<String, String> {
    let what = match task {
        KernelTask::Install => "to install".into(),
        KernelTask::Serve(file) => format!("for `{}`", file.display()),
    };
    Err(format!(
        "this build has no Jupyter kernel {what}; add `--features jupyter` to the `cargo install` that made it, and run that again"
    ))
}
