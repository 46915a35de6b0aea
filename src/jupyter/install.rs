//! Registering the kernel, where `jupyter kernelspec` looks for a user's own.

use crate::host::write_atomically;
use crate::shell::files::cause;
use serde_json::json;
use std::ffi::OsString;
use std::path::PathBuf;

/// What Jupyter takes for "no" in a variable. Anything else is "yes", even nothing.
const DENIALS: [&str; 6] = ["no", "n", "false", "off", "0", "0.0"];

/// Jupyter's folder for this user's data, as `jupyter_core.paths` finds it on this system and with these variables.
fn data_folder(
    system: &str,
    home: Option<PathBuf>,
    variable: impl Fn(&str) -> Option<OsString>,
) -> Option<PathBuf> {
    let set = |name| variable(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    if let Some(chosen) = set("JUPYTER_DATA_DIR") {
        return Some(chosen);
    }
    let in_home = |path| Some(home.as_ref()?.join(path));
    let follows_platform = variable("JUPYTER_PLATFORM_DIRS")
        .is_some_and(|value| !DENIALS.iter().any(|denial| value.eq_ignore_ascii_case(denial)));
    match (system, follows_platform) {
        ("macos", false) => in_home("Library/Jupyter"),
        ("macos", true) => {
            Some(set("XDG_DATA_HOME").or_else(|| in_home("Library/Application Support"))?.join("Jupyter"))
        }
        ("windows", false) => Some(set("APPDATA")?.join("jupyter")),
        ("windows", true) => Some(set("LOCALAPPDATA")?.join("Jupyter")),
        _ => Some(set("XDG_DATA_HOME").or_else(|| in_home(".local/share"))?.join("jupyter")),
    }
}

/// Registers this very program as the kernel `pomsh`, and gives the folder that says so.
pub fn install() -> Result<PathBuf, String> {
    let program =
        std::env::current_exe().map_err(|error| format!("cannot find this program: {}", cause(&error)))?;
    let program = program.to_str().ok_or("the path of this program is not UTF-8")?;
    let data = data_folder(std::env::consts::OS, std::env::home_dir(), |name| std::env::var_os(name));
    let folder = data.ok_or("there is no home folder; set JUPYTER_DATA_DIR")?.join("kernels").join("pomsh");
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_folder_is_the_one_that_jupyter_looks_in() {
        let cases = [
            ("macos", None, "/home/Library/Jupyter"),
            ("macos", Some("OFF"), "/home/Library/Jupyter"),
            ("macos", Some("1"), "/home/Library/Application Support/Jupyter"),
            ("windows", Some("0"), "/roaming/jupyter"),
            ("windows", Some(""), "/local/Jupyter"),
            ("linux", Some("1"), "/home/.local/share/jupyter"),
        ];
        for (system, platform_dirs, folder) in cases {
            let variable = |name: &str| match name {
                "JUPYTER_PLATFORM_DIRS" => platform_dirs.map(OsString::from),
                "APPDATA" => Some("/roaming".into()),
                "LOCALAPPDATA" => Some("/local".into()),
                _ => None,
            };
            assert_eq!(data_folder(system, Some("/home".into()), variable), Some(folder.into()));
        }
    }
}
