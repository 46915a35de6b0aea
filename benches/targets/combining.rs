//! Intersection, difference and refinement of random expressions, and questions about results too large to build.

use crate::inputs::expression;
use crate::measure::{Spread, pomsh, seconds};
use crate::row::Row;
use fastrand::Rng;
use pomsh::{Answer, Session, Verdict};

pub const SAMPLES: usize = 1000;

/// The generator's third letter is dealt to the other two, which makes the languages overlap more.
fn over_two_letters(rng: &mut Rng) -> String {
    expression(10, rng).chars().map(|sign| if sign == 'c' { rng.char('a'..='b') } else { sign }).collect()
}

/// `claim` is given two random expressions, and must have one of `verdicts`.
fn percentiles(what: &str, claim: fn(String, String) -> String, verdicts: &[Verdict]) -> Row {
    let question = |rng: &mut Rng| claim(over_two_letters(rng), over_two_letters(rng));
    let is_right = |answer: &Answer| verdicts.contains(&answer.verdict().unwrap());
    of_random(format!("{what}, for {SAMPLES} random pairs of 10 leaves"), question, is_right)
}

/// The times of [`SAMPLES`] seeded questions in one session.
pub fn of_random(
    what: String,
    question: impl Fn(&mut Rng) -> String,
    is_right: impl Fn(&Answer) -> bool,
) -> Row {
    let mut rng = Rng::with_seed(1);
    let mut session = Session::new();
    let mut undecided = 0;
    session.run(":set timeout 10").unwrap();
    let times = Vec::from_iter((0..SAMPLES).map(|_| {
        let question = question(&mut rng);
        seconds(|| match session.eval(&question) {
            Err(error) if error.is_limit() => undecided += 1,
            answer => assert!(is_right(&answer.unwrap()), "{question}"),
        })
    }));
    let spread = Spread::of(times, 99);
    Row {
        what,
        ours: format!("{undecided} undecided; {spread}"),
        peer: String::new(),
        target: "99% under 0.1 s, none over 10 s",
        met: Some(undecided == 0 && spread.high < 0.1),
    }
}

pub fn random_questions() -> Vec<Row> {
    vec![
        percentiles(
            "`intersect(e, f) + difference(e, f) == e`",
            |e, f| format!("intersect({e}, {f}) + difference({e}, {f}) == {e}"),
            &[Verdict::True],
        ),
        percentiles(
            "`e refines g`, with `*` for each `!` of g",
            |e, g| format!("{e} refines {}", g.replace('!', "*")),
            &[Verdict::True, Verdict::False],
        ),
    ]
}

pub fn unbuilt_results() -> Vec<Row> {
    let questions = [
        ("a + b", "empty(intersect(s* . a . s^200, s* . b . s^200))", "true"),
        ("a + b", "empty(difference(s*, s* . a . s^200))", "false"),
        ("a + b", "let D = difference(s*, s* . a . s^200); s* . b . s^200 <= D", "true"),
        ("a + b", "empty(intersect(intersect(s* . a . s^200, s* . b . s^100), s* . a . s^50))", "false"),
        ("a + b || c", "empty(intersect(d || s* . a . s^200, d || s* . (b || c) . s^200))", "true"),
    ];
    let row = |(sum, question, verdict): (&str, &str, &str)| {
        let cost = pomsh(&format!("let s = {sum}\n{}", question.replace("; ", "\n")), verdict);
        Row::within(&format!("`{question}`, with `s = {sum}`"), cost, 0.1, "under 0.1 s")
    };
    questions.map(row).into()
}
