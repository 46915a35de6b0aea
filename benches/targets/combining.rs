//! The first half of R: intersection and difference of random expressions.

use crate::inputs::expression;
use crate::measure::seconds;
use crate::row::Row;
use fastrand::Rng;
use pomsh::{Session, Verdict};

pub fn splits() -> Vec<Row> {
    const SAMPLES: usize = 1000;
    let (mut rng, mut session, mut undecided) = (Rng::with_seed(1), Session::new(), 0);
    session.run(":set timeout 10").unwrap();
    // The generator's three letters are folded into two, which overlap more.
    let mut over_two_letters = || expression(10, &mut rng).replace('c', ["a", "b"][rng.usize(..2)]);
    let mut times = Vec::from_iter((0..SAMPLES).map(|_| {
        let (e, f) = (over_two_letters(), over_two_letters());
        let claim = format!("intersect({e}, {f}) + difference({e}, {f}) == {e}");
        seconds(|| match session.eval(&claim) {
            Err(error) if error.is_limit() => undecided += 1,
            answer => assert_eq!(answer.unwrap().verdict(), Some(Verdict::True), "{claim}"),
        })
    }));
    times.sort_by(f64::total_cmp);
    let [median, high, most] = [SAMPLES / 2, SAMPLES * 99 / 100, SAMPLES - 1].map(|rank| times[rank] * 1e3);
    vec![Row {
        what: format!("`intersect(e, f) + difference(e, f) == e` for {SAMPLES} random pairs of 10 leaves"),
        ours: format!("{undecided} undecided; median {median:.1} ms, 99% {high:.0} ms, most {most:.0} ms"),
        peer: String::new(),
        target: "99% under 0.1 s, none over 10 s",
        met: Some(undecided == 0 && high < 100.0),
    }]
}
