//! Times and peak memory. Each time is the least of several runs, which is the least noisy.

use std::fmt;
use std::process::{Command, Stdio};
use std::time::Instant;

const RUNS: usize = 7;

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    /// Peak resident memory, where GNU time is there to report it.
    pub mebibytes: Option<f64>,
}

impl fmt::Display for Cost {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.seconds {
            seconds if seconds < 1.0 => write!(formatter, "{:.1} ms", seconds * 1e3)?,
            seconds => write!(formatter, "{seconds:.2} s")?,
        }
        self.mebibytes.map_or(Ok(()), |mebibytes| write!(formatter, ", {mebibytes:.0} MiB"))
    }
}

pub fn seconds(work: impl FnOnce()) -> f64 {
    let started = Instant::now();
    work();
    started.elapsed().as_secs_f64()
}

/// Work inside this process.
pub fn in_process(mut work: impl FnMut()) -> Cost {
    Cost { seconds: (0..RUNS).map(|_| seconds(&mut work)).fold(f64::MAX, f64::min), mebibytes: None }
}

/// A whole run of a program, which must print `expected`; `None` if it is not installed.
pub fn program(name: &str, arguments: &[&str], expected: &str) -> Option<Cost> {
    let run = || Command::new(name).args(arguments).stdin(Stdio::null()).output();
    let printed = String::from_utf8(run().ok()?.stdout).unwrap();
    assert!(printed.contains(expected), "{name} printed {printed:?}, without {expected:?}");
    let report =
        Command::new("time").args(["-f", "%M", name]).args(arguments).stdin(Stdio::null()).output().ok();
    let kibibytes =
        report.and_then(|report| String::from_utf8(report.stderr).ok()?.lines().last()?.parse::<f64>().ok());
    Some(Cost { mebibytes: kibibytes.map(|kibibytes| kibibytes / 1024.0), ..in_process(|| drop(run())) })
}

/// A whole run of pomsh on a file: start, parsing and exit included.
pub fn pomsh(script: &str, expected: &str) -> Cost {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, script).unwrap();
    program(env!("CARGO_BIN_EXE_pomsh"), &[file.path().to_str().unwrap()], expected).unwrap()
}

pub fn foma(commands: &[&str], expected: &str) -> Option<Cost> {
    let arguments: Vec<&str> = commands.iter().flat_map(|&command| ["-e", command]).chain(["-s"]).collect();
    program("foma", &arguments, expected)
}

/// The time of the Python expression `work`, which must be true, without that of `setup`; `None` if
/// a module is not installed.
pub fn python(setup: &str, work: &str) -> Option<Cost> {
    let script = format!(
        "import timeit\n{setup}\nassert {work}\nprint(min(timeit.repeat(lambda: {work}, number=1, repeat=2)))"
    );
    let output = Command::new("python3").args(["-c", &script]).output().ok()?;
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() || errors.contains("ModuleNotFoundError"), "{errors}");
    Some(Cost { seconds: String::from_utf8(output.stdout).ok()?.trim().parse().ok()?, mebibytes: None })
}
