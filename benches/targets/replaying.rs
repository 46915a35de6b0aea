//! Lean on exported proofs, one to a file. Lean is taken from the path, or from `POMSH_LEAN`.
//!
//! A file takes seconds, so each list is thinned out to an even sample. `POMSH_LEAN_SAMPLE` sets its size.

use crate::inclusions::{Fragment, true_inclusions};
use crate::measure::{Spread, duration, seconds};
use crate::row::Row;
use crate::theories::{true_claims, two_programs};
use pomsh::Session;
use std::env;
use std::process::Command;

const SAMPLE: usize = 40;

/// The seconds that Lean takes on the export of the last line of `script`; `None` if there is none.
fn replay(script: &str) -> Option<f64> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("claim.lean");
    let (definitions, claim) = script.rsplit_once('\n').unwrap_or(("", script));
    Session::new().run(&format!("{definitions}\n:export \"{}\" {claim}", path.display())).ok()?;
    Some(seconds(|| assert!(lean().arg(&path).status().unwrap().success(), "Lean refuses {claim}")))
}

fn lean() -> Command {
    Command::new(env::var_os("POMSH_LEAN").unwrap_or("lean".into()))
}

fn row(what: &str, target: &'static str, ours: String, met: Option<bool>) -> Row {
    Row { what: what.into(), ours, peer: String::new(), target, met }
}

fn sampled(what: &str, claims: &[String], baseline: f64) -> Row {
    let target = "95% within 2 s more than `a <= a`, all within 60 s";
    let size = env::var("POMSH_LEAN_SAMPLE").map_or(SAMPLE, |size| size.parse().unwrap());
    let sample = claims.iter().step_by(claims.len().div_ceil(size).max(1));
    let times = Vec::from_iter(sample.filter_map(|claim| replay(claim)));
    if times.is_empty() {
        return row(what, target, String::new(), None);
    }
    let count = times.len();
    let spread = Spread::of(times, 95);
    let is_met = spread.high < baseline + 2.0 && spread.most < 60.0;
    row(what, target, format!("{count} files; {spread}"), Some(is_met))
}

pub fn replaying() -> Vec<Row> {
    let least = "the export of `a <= a`";
    if lean().arg("--version").output().is_err() {
        return vec![row(least, "10 s", String::new(), None)];
    }
    let baseline = (0..3).filter_map(|_| replay("a <= a")).fold(f64::MAX, f64::min);
    let laws = Session::new().eval("laws(6)").unwrap();
    let laws = Vec::from_iter(laws.items().into_iter().map(String::from));
    let inclusions = |fragment| true_inclusions(fragment, SAMPLE);
    let programs = replay(&two_programs(100, 20, 0, None)).unwrap();
    vec![
        row(least, "10 s", duration(baseline), Some(baseline < 10.0)),
        sampled("true laws with premises, and claims in theories", &true_claims(), baseline),
        sampled("true inclusions of 20 leaves, on words", &inclusions(Fragment::Words), baseline),
        sampled("the same with `||`", &inclusions(Fragment::Threads), baseline),
        sampled("the same with `||` and `!`", &inclusions(Fragment::All), baseline),
        sampled("the items of `laws(6)`", &laws, baseline),
        row(
            "two equal programs of 100 actions over 20 tests",
            "60 s",
            duration(programs),
            Some(programs < 60.0),
        ),
    ]
}
