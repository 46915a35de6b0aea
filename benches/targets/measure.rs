//! Times and peak memory. Each time is the least of several runs, which is the least noisy.

use std::fmt;
use std::process::{Command, Stdio};
use std::time::Instant;

const RUNS: usize = 7;
/// No further run is begun after this many seconds, once there have been two.
const PATIENCE: f64 = 2.0;

pub const POMSH: &str = env!("CARGO_BIN_EXE_pomsh");

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    /// Peak resident memory, where GNU time is there to report it.
    pub mebibytes: Option<f64>,
}

impl fmt::Display for Cost {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}", duration(self.seconds))?;
        self.mebibytes.map_or(Ok(()), |mebibytes| write!(formatter, ", {} MiB", two_digits(mebibytes)))
    }
}

/// Rounded to two significant digits, which is all that a second run repeats.
pub fn two_digits(figure: f64) -> String {
    let rounded: f64 = format!("{figure:.1e}").parse().unwrap();
    let decimals = if rounded > 0.0 { (1.0 - rounded.log10().floor()).max(0.0) } else { 0.0 };
    format!("{rounded:.*}", decimals as usize)
}

pub fn duration(seconds: f64) -> String {
    if seconds < 0.995 { two_digits(seconds * 1e3) + " ms" } else { two_digits(seconds) + " s" }
}

/// The median of some times in seconds, a high percentile, and the most.
pub struct Spread {
    percent: usize,
    pub median: f64,
    pub high: f64,
    pub most: f64,
}

impl Spread {
    pub fn of(mut times: Vec<f64>, percent: usize) -> Self {
        times.sort_by(f64::total_cmp);
        let at = |percent: usize| times[(times.len() * percent).div_ceil(100) - 1];
        Self { percent, median: at(50), high: at(percent), most: at(100) }
    }
}

impl fmt::Display for Spread {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [median, high, most] = [self.median, self.high, self.most].map(duration);
        write!(formatter, "median {median}, {}% {high}, most {most}", self.percent)
    }
}

pub fn seconds(work: impl FnOnce()) -> f64 {
    let started = Instant::now();
    work();
    started.elapsed().as_secs_f64()
}

/// Work inside this process.
pub fn in_process(mut work: impl FnMut()) -> Cost {
    let (mut least, mut total) = (f64::MAX, 0.0);
    for run in 1..=RUNS {
        let time = seconds(&mut work);
        (least, total) = (least.min(time), total + time);
        if run >= 2 && total > PATIENCE {
            break;
        }
    }
    Cost { seconds: least, mebibytes: None }
}

/// A whole run of a program with these variables set, and what it printed; `None` if it is not installed.
pub fn run(name: &str, arguments: &[&str], variables: &[(&str, &str)]) -> Option<(Cost, String)> {
    let output = |command: &mut Command| {
        command.args(arguments).envs(variables.iter().copied()).stdin(Stdio::null()).output().ok()
    };
    let mut printed = None;
    let cost = in_process(|| printed = output(&mut Command::new(name)));
    let printed = String::from_utf8(printed?.stdout).unwrap();
    let report = output(Command::new("time").args(["-f", "%M", name]));
    let kibibytes =
        report.and_then(|report| String::from_utf8(report.stderr).ok()?.lines().last()?.parse::<f64>().ok());
    Some((Cost { mebibytes: kibibytes.map(|kibibytes| kibibytes / 1024.0), ..cost }, printed))
}

/// [`run`] for a program that must print `expected`.
pub fn program(name: &str, arguments: &[&str], variables: &[(&str, &str)], expected: &str) -> Option<Cost> {
    let (cost, printed) = run(name, arguments, variables)?;
    assert!(printed.contains(expected), "{name} printed {printed:?}, without {expected:?}");
    Some(cost)
}

/// [`program`] on a file that holds `text`.
pub fn script(name: &str, text: &str, variables: &[(&str, &str)], expected: &str) -> Option<Cost> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    program(name, &[file.path().to_str().unwrap()], variables, expected)
}

/// A whole run of pomsh on a file: start, parsing and exit included.
pub fn pomsh(text: &str, expected: &str) -> Cost {
    script(POMSH, text, &[], expected).unwrap()
}

/// The quickest of a peer's ways to do the work.
pub fn best(ways: impl IntoIterator<Item = Option<Cost>>) -> Option<Cost> {
    ways.into_iter().flatten().min_by(|a, b| a.seconds.total_cmp(&b.seconds))
}

pub fn foma(commands: &[&str], expected: &str) -> Option<Cost> {
    let arguments: Vec<&str> = commands.iter().flat_map(|&command| ["-e", command]).chain(["-s"]).collect();
    program("foma", &arguments, &[], expected)
}

/// The time of the Python expression `work`, which must be true, without that of `setup`; `None` if
/// a module is not installed.
pub fn python(setup: &str, work: &str) -> Option<Cost> {
    let script = format!(
        "import timeit\n{setup}\nassert {work}\nprint(min(timeit.repeat(lambda: {work}, number=1, repeat=2)))"
    );
    Some(Cost { seconds: python_output(&script, &[])?.trim().parse().unwrap(), mebibytes: None })
}

/// What a Python script prints; `None` if a module is not installed.
pub fn python_output(script: &str, arguments: &[&str]) -> Option<String> {
    let output = Command::new("python3").args(["-c", script]).args(arguments).output().ok()?;
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() || errors.contains("ModuleNotFoundError"), "{errors}");
    output.status.success().then(|| String::from_utf8(output.stdout).unwrap())
}
