//! Runs Graphviz.

use crate::base::budget::Budget;
use crate::base::limits::Limit;
use crate::host::{self, Finished};
use crate::shell::files::cause;
use std::io::{self, ErrorKind};

/// Waiting is charged for, so that the progress line appears.
const STEPS_PER_PAUSE: usize = 1024;

pub enum GraphvizError {
    /// Why there is no picture, as the end of a sentence.
    Failed(String),
    Limit(Limit),
}

impl From<io::Error> for GraphvizError {
    fn from(error: io::Error) -> Self {
        Self::Failed(match error.kind() {
            ErrorKind::NotFound => {
                "Graphviz's `dot` is not on the PATH; install it (`apt install graphviz`, `brew install graphviz` \
                 or `winget install graphviz`), or export `.svg`, `.dot` or `.tex`, which need nothing"
                    .into()
            }
            ErrorKind::Unsupported => {
                "that takes Graphviz, which cannot be run from here; export `.svg`, `.dot` or `.tex`".into()
            }
            _ => format!("running Graphviz failed: {}", cause(&error)),
        })
    }
}

/// The picture of `source` in `format`, which is `pdf` or `png`.
pub fn render(source: &str, format: &str, budget: &Budget) -> Result<Vec<u8>, GraphvizError> {
    let arguments: &[&str] = if format == "png" { &["-Tpng", "-Gdpi=144"] } else { &["-Tpdf"] };
    budget.enter_phase("running Graphviz");
    let go_on = || budget.check().and_then(|()| budget.spend(STEPS_PER_PAUSE)).map_err(GraphvizError::Limit);
    let Finished { output, errors, failure } = host::run("dot", arguments, source.as_bytes(), go_on)?;
    if failure.is_none() && !output.is_empty() {
        return Ok(output);
    }
    let complaint = String::from_utf8_lossy(&errors)
        .lines()
        .find(|line| !line.trim().is_empty())
        .map(|line| line.chars().filter(|c| !c.is_control()).take(200).collect());
    let why = complaint.or(failure).unwrap_or_else(|| "it drew nothing".into());
    Err(GraphvizError::Failed(format!("Graphviz's `dot` failed: {why}")))
}
