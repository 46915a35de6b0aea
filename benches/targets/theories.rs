//! Laws with premises, problems in theories beside the E prover, and long programs with tests.
//!
//! The laws and problems are other people's, and not part of this project; `docs/performance.md` names
//! their sources. `POMSH_THEORY_FOLDER` names a folder with `conditional-laws.tsv`, `theories.tsv` and
//! `memory-models.tsv`, whose columns are the answer, the kind, the claim and the source.
//! `operators.tsv` is like them, and has its axioms in `operators.pomsh`.

use crate::measure::{Cost, Spread, in_process, pomsh};
use crate::row::Row;
use crate::tptp;
use fastrand::Rng;
use pomsh::{Session, Verdict};

struct Problem {
    is_true: bool,
    claim: String,
    source: String,
    is_settled: bool,
    seconds: f64,
}

fn read(file: &str) -> Option<String> {
    let path = std::path::Path::new(&std::env::var_os("POMSH_THEORY_FOLDER")?).join(file);
    Some(std::fs::read_to_string(path).unwrap())
}

fn solved(file: &str) -> Option<Vec<Problem>> {
    solved_after("", file)
}

/// Each in a session of its own, which first runs the `definitions`. A wrong verdict ends the run, as does a
/// `true` that is not certified.
fn solved_after(definitions: &str, file: &str) -> Option<Vec<Problem>> {
    let solve = |line: &str| {
        let [answer, _, claim, source] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("not four columns: {line}")
        };
        let (is_true, mut verdict) = (answer == "true", None);
        let mut is_certified = false;
        let seconds = in_process(|| {
            let mut session = Session::new();
            session.run(definitions).unwrap();
            let answer = session.eval(claim).unwrap();
            verdict = answer.verdict();
            is_certified = answer.to_json().contains(r#""certified":true"#);
        })
        .seconds;
        assert!(is_certified || verdict != Some(Verdict::True), "not certified: {line}");
        let is_settled = verdict != Some(Verdict::Unknown);
        assert!(!is_settled || is_true == (verdict == Some(Verdict::True)), "{line}");
        Problem { is_true, claim: claim.into(), source: source.into(), is_settled, seconds }
    };
    Some(read(file)?.lines().map(solve).collect())
}

/// The true ones of both files.
pub fn true_claims() -> Vec<String> {
    let problems = ["conditional-laws.tsv", "theories.tsv"].into_iter().filter_map(solved).flatten();
    problems.filter(|problem| problem.is_true).map(|problem| problem.claim).collect()
}

/// How many are settled, and the median, the 95th percentile and the most of their times in milliseconds.
fn summary(problems: impl Iterator<Item = (bool, f64)>) -> (String, bool, [f64; 3]) {
    let (settled, times): (Vec<bool>, Vec<f64>) = problems.unzip();
    let count = settled.iter().filter(|&&is_settled| is_settled).count();
    let spread = Spread::of(times, 95);
    let text = format!("{count} of {} settled; {spread}", settled.len());
    (text, count == settled.len(), [spread.median, spread.high, spread.most].map(|seconds| seconds * 1e3))
}

fn outcome(problem: &Problem) -> (bool, f64) {
    (problem.is_settled, problem.seconds)
}

fn row(what: &str, target: &'static str, measured: Option<(String, bool)>) -> Row {
    let (ours, met) = measured.unzip();
    Row { what: what.into(), ours: ours.unwrap_or_default(), peer: String::new(), target, met }
}

pub fn conditional_laws() -> Vec<Row> {
    let measured = solved("conditional-laws.tsv").map(|laws| {
        let (text, are_settled, [_, high, most]) =
            summary(laws.iter().filter(|law| law.is_true).map(outcome));
        (text, are_settled && high < 10.0 && most < 1000.0)
    });
    vec![row(
        "true laws with premises, from published libraries",
        "all proved, 95% within 10 ms and all within 1 s",
        measured,
    )]
}

pub fn memory_models() -> Vec<Row> {
    let measured = solved("memory-models.tsv").map(|all| {
        let (text, are_settled, [.., most]) = summary(all.iter().map(outcome));
        (text, are_settled && most < 25.0)
    });
    vec![row("problems on weak memory models, from Kater", "all settled, each within 25 ms", measured)]
}

pub fn problems() -> Vec<Row> {
    let all = solved("theories.tsv");
    let measured = all.as_ref().map(|all| {
        let (text, are_settled, [.., most]) = summary(all.iter().map(outcome));
        (text, are_settled && most < 100.0)
    });
    let mut rows =
        vec![row("problems with tests and hypotheses", "all settled, each within 0.1 s", measured)];
    let theorems = Vec::from_iter(
        all.iter().flatten().filter(|problem| problem.is_true && problem.source.starts_with("TPTP")),
    );
    if !theorems.is_empty() {
        let peer: Option<Vec<_>> = theorems.iter().map(|theorem| tptp::prove("", &theorem.claim)).collect();
        rows.push(Row {
            what: "the theorems among them that are from TPTP".into(),
            ours: summary(theorems.iter().copied().map(outcome)).0,
            peer: peer.map_or("the E prover".into(), |peer| {
                format!("the E prover, in 10 s each: {}", summary(peer.into_iter()).0)
            }),
            target: "",
            met: None,
        });
    }
    rows
}

pub fn operators() -> Vec<Row> {
    const WHAT: &str = "theorems on domain and modal semirings, from their bare axioms";
    const TARGET: &str = "more than the E prover, in 1 s each";
    let Some(definitions) = read("operators.pomsh") else { return vec![row(WHAT, TARGET, None)] };
    let all = solved_after(&definitions, "operators.tsv").unwrap_or_default();
    let in_time = all.iter().filter(|problem| problem.is_settled && problem.seconds < 1.0).count();
    let peer: Option<Vec<_>> = all.iter().map(|theorem| tptp::prove(&definitions, &theorem.claim)).collect();
    vec![Row {
        what: WHAT.into(),
        ours: format!("{}; {in_time} within 1 s", summary(all.iter().map(outcome)).0),
        met: peer.as_ref().map(|peer| in_time > peer.iter().filter(|(is_proved, _)| *is_proved).count()),
        peer: peer.map_or("the E prover".into(), |peer| {
            format!("the E prover, in 10 s each: {}", summary(peer.into_iter()).0)
        }),
        target: TARGET,
    }]
}

const ACTIONS: usize = 500;
const TESTS: usize = 50;
const PROGRAMS: u64 = 5;

/// Writes a random `while` program, and the same rewritten.
struct Programs {
    rng: Rng,
    letters: usize,
    tests: usize,
    guards: usize,
    /// The guard that is complemented in the rewritten program.
    flipped: Option<usize>,
}

impl Programs {
    /// The tests are dealt in turn, so that each is used.
    fn guard(&mut self) -> [String; 2] {
        let (own, other) = (self.guards % self.tests, self.rng.usize(..self.tests));
        let guard = |sign: &str, shape| match shape {
            0 if own != other => format!("({sign}p{own} . p{other})"),
            1 if own != other => format!("({sign}p{own} + ~p{other})"),
            _ => format!("({sign}p{own})"),
        };
        let (shape, is_flipped) = (self.rng.u8(..4), self.flipped == Some(self.guards));
        self.guards += 1;
        [guard("", shape), guard(if is_flipped { "~" } else { "" }, shape)]
    }

    /// Each law keeps the number of actions, but for the unrolling of a short loop.
    fn of(&mut self, actions: usize) -> [String; 2] {
        if actions == 1 {
            let action = format!("a{}", self.rng.usize(..self.letters));
            return [action.clone(), action];
        }
        let (split, shape, law) = (self.rng.usize(1..actions), self.rng.u8(..4), self.rng.u8(..3));
        let ([e, e2], [f, f2]) = (self.of(split), self.of(actions - split));
        if shape < 2 {
            return [format!("({e} . {f})"), format!("{e2} . {f2}")];
        }
        let [b, b2] = self.guard();
        match (shape, law) {
            (2, 0) => [format!("branch({b}, {e}, {f})"), format!("branch({b2}, {b2} . {e2}, {f2})")],
            (2, _) => [format!("branch({b}, {e}, {f})"), format!("branch(~{b2}, {f2}, {e2})")],
            (_, 0) => [format!("loop({b}, {e}) . {f}"), format!("loop({b2}, loop({b2}, {e2})) . {f2}")],
            _ if split <= 8 => {
                [format!("loop({b}, {e}) . {f}"), format!("branch({b2}, {e2} . loop({b2}, {e2}), 1) . {f2}")]
            }
            _ => [format!("loop({b}, {e}) . {f}"), format!("loop({b2}, {e2}) . branch({b2}, 0, {f2})")],
        }
    }
}

/// A script whose last line says that a program and its rewritten form are equal.
pub fn two_programs(actions: usize, tests: usize, seed: u64, flipped: Option<usize>) -> String {
    let mut programs =
        Programs { rng: Rng::with_seed(seed), letters: actions / 10, tests, guards: 0, flipped };
    let [program, rewritten] = programs.of(actions);
    let tests = Vec::from_iter((0..tests).map(|test| format!("p{test}"))).join(", ");
    let definitions = "let branch(b, e, f) = b . e + ~b . f\nlet loop(b, e) = (b . e)* . ~b";
    format!("{definitions}\n{program} == {rewritten} given theory {{ tests {tests} }}")
}

/// The slowest of several pairs of programs.
fn slowest(flipped: Option<usize>, expected: &str) -> Cost {
    let costs = (0..PROGRAMS).map(|seed| pomsh(&two_programs(ACTIONS, TESTS, seed, flipped), expected));
    costs.max_by(|a, b| a.seconds.total_cmp(&b.seconds)).unwrap()
}

pub fn programs() -> Vec<Row> {
    let equal = format!(
        "two equal `while` programs of {ACTIONS} actions over {TESTS} tests; the slowest of {PROGRAMS} pairs"
    );
    [(&*equal, None, "true\n"), ("the same with one test flipped", Some(ACTIONS / 5), "false\n")]
        .map(|(what, flipped, expected)| {
            let cost = slowest(flipped, expected);
            let is_small = cost.mebibytes.is_none_or(|mebibytes| mebibytes < 200.0);
            row(what, "under 1 s, in 200 MiB", Some((cost.to_string(), cost.seconds < 1.0 && is_small)))
        })
        .into()
}
