//! Runs Graphviz.

use crate::base::budget::Budget;
use crate::base::limits::Limit;
use crate::shell::files::cause;
use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek, Write};
use std::process::{Child, Command, ExitStatus};
use std::time::Duration;

const PAUSE: Duration = Duration::from_millis(10);
/// Waiting is charged for, so that the progress line appears.
const STEPS_PER_PAUSE: usize = 1024;

pub enum GraphvizError {
    /// Why there is no picture, as the end of a sentence.
    Failed(String),
    Limit(Limit),
}

impl From<io::Error> for GraphvizError {
    fn from(error: io::Error) -> Self {
        Self::Failed(format!("running Graphviz failed: {}", cause(&error)))
    }
}

/// The picture of `source` in `format`, which is `pdf` or `png`.
pub fn render(source: &str, format: &str, budget: &Budget) -> Result<Vec<u8>, GraphvizError> {
    // Files, unlike pipes, never fill up and leave both programs waiting.
    let (mut input, output, errors) = (tempfile::tempfile()?, tempfile::tempfile()?, tempfile::tempfile()?);
    input.write_all(source.as_bytes())?;
    input.rewind()?;
    let mut command = Command::new("dot");
    command.arg(format!("-T{format}")).args((format == "png").then_some("-Gdpi=144"));
    let mut child = match command.stdin(input).stdout(output.try_clone()?).stderr(errors.try_clone()?).spawn()
    {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            return Err(GraphvizError::Failed(
                "Graphviz's `dot` is not on the PATH; install it (`apt install graphviz`, `brew install graphviz` \
                 or `winget install graphviz`), or export `.svg`, `.dot` or `.tex`, which need nothing"
                    .into(),
            ));
        }
        spawned => spawned?,
    };
    budget.enter_phase("running Graphviz");
    let status = wait(&mut child, budget).inspect_err(|_| {
        let _ = child.kill();
        let _ = child.wait();
    })?;
    let picture = contents(output)?;
    if status.success() && !picture.is_empty() {
        return Ok(picture);
    }
    let errors = contents(errors)?;
    let complaint = String::from_utf8_lossy(&errors)
        .lines()
        .find(|line| !line.trim().is_empty())
        .map(|line| line.chars().filter(|c| !c.is_control()).take(200).collect());
    let why = complaint
        .unwrap_or_else(|| if status.success() { "it drew nothing".into() } else { status.to_string() });
    Err(GraphvizError::Failed(format!("Graphviz's `dot` failed: {why}")))
}

fn wait(child: &mut Child, budget: &Budget) -> Result<ExitStatus, GraphvizError> {
    loop {
        let status = child.try_wait()?;
        // Ctrl-C reaches the child too, and must not be reported as its failure.
        budget.check().and_then(|()| budget.spend(STEPS_PER_PAUSE)).map_err(GraphvizError::Limit)?;
        match status {
            Some(status) => return Ok(status),
            None => std::thread::sleep(PAUSE),
        }
    }
}

fn contents(mut file: File) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes).map(|_| bytes)
}
