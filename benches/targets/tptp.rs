//! A claim in a theory, as a first-order problem for the E prover, with Kozen's axioms of Kleene algebra.

use crate::measure::seconds;
use pomsh::Session;
use pomsh::values::{Expression, Form, Value};
use std::process::Command;

/// `le(X, Y)` is `X + Y = Y`.
const AXIOMS: [&str; 13] = [
    "![X, Y]: plus(X, Y) = plus(Y, X)",
    "![X, Y, Z]: plus(X, plus(Y, Z)) = plus(plus(X, Y), Z)",
    "![X]: (plus(X, zero) = X & plus(X, X) = X)",
    "![X, Y, Z]: times(X, times(Y, Z)) = times(times(X, Y), Z)",
    "![X]: (times(X, one) = X & times(one, X) = X)",
    "![X]: (times(X, zero) = zero & times(zero, X) = zero)",
    "![X, Y, Z]: times(X, plus(Y, Z)) = plus(times(X, Y), times(X, Z))",
    "![X, Y, Z]: times(plus(X, Y), Z) = plus(times(X, Z), times(Y, Z))",
    "![X, Y]: (le(X, Y) <=> plus(X, Y) = Y)",
    "![X]: le(plus(one, times(X, star(X))), star(X))",
    "![X]: le(plus(one, times(star(X), X)), star(X))",
    "![X, Y, Z]: (le(plus(times(X, Y), Z), Y) => le(times(star(X), Z), Y))",
    "![X, Y, Z]: (le(plus(times(Y, X), Z), Y) => le(times(Z, star(X)), Y))",
];
const OF_STAR: usize = 4;

fn term(e: &Expression) -> String {
    match e.form() {
        Form::Zero => "zero".into(),
        Form::One => "one".into(),
        Form::Letter(name) => format!("'{name}'"),
        Form::Sum(e, f) => format!("plus({}, {})", term(&e), term(&f)),
        Form::Sequence(e, f) => format!("times({}, {})", term(&e), term(&f)),
        Form::Star(e) => format!("star({})", term(&e)),
        other => panic!("not of Kleene algebra: {other:?}"),
    }
}

fn formula(claim: &str) -> String {
    for (word, sign) in [(" iff ", "<=>"), (" implies ", "=>"), (" and ", "&")] {
        if let Some((left, right)) = claim.split_once(word) {
            return format!("({} {sign} {})", formula(left), formula(right));
        }
    }
    let side = |text| match Session::new().eval(text).unwrap().value() {
        Some(Value::Expression(e)) => term(e),
        _ => panic!("not an expression: {text}"),
    };
    match (claim.split_once("=="), claim.split_once("<=")) {
        (Some((left, right)), _) => format!("({} = {})", side(left), side(right)),
        (_, Some((left, right))) => format!("le({}, {})", side(left), side(right)),
        _ => panic!("not a relation: {claim}"),
    }
}

/// E gets only the axioms that the claim needs, and each complement by De Morgan's laws, as pomsh does.
fn problem(claim: &str) -> String {
    let (goal, theory) = claim.split_once(" given theory {").unwrap();
    let needed = AXIOMS.len() - if claim.contains('*') { 0 } else { OF_STAR };
    let mut axioms = Vec::from_iter(AXIOMS[..needed].iter().map(|&axiom| axiom.to_owned()));
    for row in theory.trim_end_matches('}').split(';').map(str::trim).filter(|row| !row.is_empty()) {
        let Some(tests) = row.strip_prefix("tests ") else {
            axioms.push(formula(row));
            continue;
        };
        let boolean = |p: &str| formula(&format!("{p} + ~{p} == 1 and {p} . ~{p} == 0 and ~{p} . {p} == 0"));
        axioms.extend(tests.split(',').map(str::trim).map(boolean));
    }
    let axioms =
        axioms.iter().enumerate().map(|(number, axiom)| format!("fof(a{number}, axiom, {axiom}).\n"));
    axioms.chain([format!("fof(goal, conjecture, {}).\n", formula(goal))]).collect()
}

/// Whether E proves it in 10 s, and its time; `None` if it is not installed.
pub fn prove(claim: &str) -> Option<(bool, f64)> {
    let (file, mut output) = (tempfile::NamedTempFile::new().unwrap(), None);
    std::fs::write(&file, problem(claim)).unwrap();
    let mut command = Command::new("eprover");
    command.args(["--auto-schedule", "--silent", "--cpu-limit=10"]).arg(file.path());
    let time = seconds(|| output = command.output().ok());
    let printed = String::from_utf8(output?.stdout).unwrap();
    assert!(printed.contains("SZS status") && !printed.contains("Satisfiable"), "{claim}: {printed}");
    Some((printed.contains("SZS status Theorem") || printed.contains("SZS status Contradictory"), time))
}
