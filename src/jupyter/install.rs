//! Registering the kernel, where `jupyter kernelspec` looks for a user's own.

use crate::host::write_atomically;
use crate::shell::files::cause;
use serde_json::json;
use std::path::PathBuf;

/// Jupyter's folder for this user's data.
fn data_folder() -> Option<PathBuf> {
    let set = |name| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let in_home = |path| std::env::home_dir().map(|home| home.join(path));
    set("JUPYTER_DATA_DIR").or_else(|| match std::env::consts::OS {
        "macos" => in_home("Library/Jupyter"),
        "windows" => Some(set("APPDATA")?.join("jupyter")),
        _ => Some(set("XDG_DATA_HOME").or_else(|| in_home(".local/share"))?.join("jupyter")),
    })
}

/// Registers this very program as the kernel `pomsh`, and gives the folder that says so.
pub fn install() -> Result<PathBuf, String> {
    let program =
        std::env::current_exe().map_err(|error| format!("cannot find this program: {}", cause(&error)))?;
    let program = program.to_str().ok_or("the path of this program is not UTF-8")?;
    let folder =
        data_folder().ok_or("there is no home folder; set JUPYTER_DATA_DIR")?.join("kernels").join("pomsh");
    let specification = json!({
        "argv": [program, "--kernel", "{connection_file}"],
        "display_name": "pomsh",
        "language": "pomsh",
        "interrupt_mode": "message",
    });
    std::fs::create_dir_all(&folder)
        .and_then(|()| {
            write_atomically(&folder.join("kernel.json"), format!("{specification:#}\n").as_bytes())
        })
        .map_err(|error| format!("cannot write to {}: {}", folder.display(), cause(&error)))?;
    Ok(folder)
}
