//! Intersection, difference and refinement of random expressions, and questions about results too large to build.

use crate::inputs::expression;
use crate::measure::{Spread, pomsh, seconds};
use crate::row::Row;
use fastrand::Rng;
use pomsh::{Session, Verdict};

const SAMPLES: usize = 1000;

/// The generator's third letter is dealt to the other two, which makes the languages overlap more.
fn over_two_letters(rng: &mut Rng) -> String {
    expression(10, rng).chars().map(|sign| if sign == 'c' { rng.char('a'..='b') } else { sign }).collect()
}

/// `claim` is given two random expressions, and must have one of `verdicts`.
fn percentiles(what: &str, claim: fn(String, String) -> String, verdicts: &[Verdict]) -> Row {
    let (mut rng, mut session, mut undecided) = (Rng::with_seed(1), Session::new(), 0);
    session.run(":set timeout 10").unwrap();
    let times = Vec::from_iter((0..SAMPLES).map(|_| {
        let claim = claim(over_two_letters(&mut rng), over_two_letters(&mut rng));
        seconds(|| match session.eval(&claim) {
            Err(error) if error.is_limit() => undecided += 1,
            answer => assert!(verdicts.contains(&answer.unwrap().verdict().unwrap()), "{claim}"),
        })
    }));
    let spread = Spread::of(times, 99);
    Row {
        what: format!("{what}, for {SAMPLES} random pairs of 10 leaves"),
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
