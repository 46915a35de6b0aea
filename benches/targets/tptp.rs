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

/// The parts of `text` between the `sign`s that are in no bracket.
fn split<'t>(text: &'t str, sign: &str) -> Vec<&'t str> {
    let mut parts = Vec::new();
    let mut depth = 0;
    let mut start = 0;
    for (place, character) in text.char_indices() {
        depth += i32::from(character == '(') - i32::from(character == ')');
        if depth == 0 && text[place..].starts_with(sign) {
            parts.push(&text[start..place]);
            start = place + sign.len();
        }
    }
    parts.push(&text[start..]);
    parts
}

/// Has pomsh work out the functions in a claim.
struct Translator {
    session: Session,
    variables: Vec<String>,
}

impl Translator {
    fn term(&mut self, e: &Expression) -> String {
        match e.form() {
            Form::Zero => "zero".into(),
            Form::One => "one".into(),
            Form::Letter(name) if self.variables.iter().any(|own| **own == *name) => name.to_uppercase(),
            Form::Letter(name) => match name.split_once('(') {
                Some((operator, rest)) => {
                    let arguments =
                        split(&rest[..rest.len() - 1], ",").into_iter().map(|text| self.side(text));
                    format!("{operator}({})", Vec::from_iter(arguments).join(", "))
                }
                None => format!("'{name}'"),
            },
            Form::Sum(e, f) => format!("plus({}, {})", self.term(&e), self.term(&f)),
            Form::Sequence(e, f) => format!("times({}, {})", self.term(&e), self.term(&f)),
            Form::Star(e) => format!("star({})", self.term(&e)),
            other => panic!("not of Kleene algebra: {other:?}"),
        }
    }

    fn side(&mut self, text: &str) -> String {
        match self.session.eval(text).unwrap().value() {
            Some(Value::Expression(e)) => self.term(e),
            _ => panic!("not an expression: {text}"),
        }
    }

    fn formula(&mut self, claim: &str) -> String {
        let claim = claim.trim();
        if let Some((variables, body)) = claim.strip_prefix("forall ").and_then(|rest| rest.split_once(':')) {
            self.variables = variables.split(", ").map(String::from).collect();
            let body = self.formula(body);
            self.variables.clear();
            return format!("(![{}]: {body})", variables.to_uppercase());
        }
        for (word, sign) in [(" iff ", " <=> "), (" implies ", " => "), (" and ", " & ")] {
            if let parts @ [_, _, ..] = &split(claim, word)[..] {
                return format!(
                    "({})",
                    Vec::from_iter(parts.iter().map(|part| self.formula(part))).join(sign)
                );
            }
        }
        match (&split(claim, "==")[..], &split(claim, "<=")[..]) {
            ([left, right], _) => format!("({} = {})", self.side(left), self.side(right)),
            (_, [left, right]) => format!("le({}, {})", self.side(left), self.side(right)),
            _ => self.formula(
                claim.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).expect("a relation"),
            ),
        }
    }
}

/// E gets only the axioms that the claim needs, and each complement by De Morgan's laws, as pomsh does.
fn problem(definitions: &str, claim: &str) -> String {
    let mut translator = Translator { session: Session::new(), variables: Vec::new() };
    translator.session.run(definitions).unwrap();
    let (goal, theory) = claim.split_once(" given ").unwrap();
    let theory = translator.session.eval(theory).unwrap().text().to_owned();
    let needed = AXIOMS.len() - if claim.contains('*') || theory.contains('*') { 0 } else { OF_STAR };
    let mut axioms = Vec::from_iter(AXIOMS[..needed].iter().map(|&axiom| axiom.to_owned()));
    let rows = theory.trim_start_matches("theory {").trim_end_matches('}').split([';', '\n']);
    for row in rows.map(str::trim).filter(|row| !row.is_empty()) {
        let Some(tests) = row.strip_prefix("tests ") else {
            axioms.push(translator.formula(row));
            continue;
        };
        for p in tests.split(',').map(str::trim) {
            axioms.push(
                translator.formula(&format!("{p} + ~{p} == 1 and {p} . ~{p} == 0 and ~{p} . {p} == 0")),
            );
        }
    }
    let axioms =
        axioms.iter().enumerate().map(|(number, axiom)| format!("fof(a{number}, axiom, {axiom}).\n"));
    axioms.chain([format!("fof(goal, conjecture, {}).\n", translator.formula(goal))]).collect()
}

/// Whether E proves `claim`, which may use the `definitions`, in 10 s, and its time; `None` if it is not installed.
pub fn prove(definitions: &str, claim: &str) -> Option<(bool, f64)> {
    let (file, mut output) = (tempfile::NamedTempFile::new().unwrap(), None);
    std::fs::write(&file, problem(definitions, claim)).unwrap();
    let mut command = Command::new("eprover");
    command.args(["--auto-schedule", "--silent", "--cpu-limit=10"]).arg(file.path());
    let time = seconds(|| output = command.output().ok());
    let printed = String::from_utf8(output?.stdout).unwrap();
    assert!(printed.contains("SZS status") && !printed.contains("Satisfiable"), "{claim}: {printed}");
    Some((printed.contains("SZS status Theorem") || printed.contains("SZS status Contradictory"), time))
}
