//! Multisets and whole pomsets, where the targets are absolute.

use crate::inputs::{ROOMY, expression, joined, member};
use crate::measure::{Cost, Spread, pomsh, seconds, two_digits};
use crate::row::Row;
use fastrand::Rng;
use pomsh::{Session, Verdict};

pub fn stars_of_sums() -> Vec<Row> {
    let statement = format!(
        "({})! == {}",
        joined(20, " + ", |i| format!("a{i} || b{i}!")),
        joined(20, " || ", |i| format!("(a{i} || b{i}!)!"))
    );
    let what = "`(a1 || b1! + ...)! == (a1 || b1!)! || ...`, n = 20";
    vec![Row::within(what, pomsh(&statement, "true"), 1.0, "under 1 s")]
}

pub fn parities() -> Vec<Row> {
    let (all, pairs) =
        (joined(12, " + ", |i| format!("a{i}")), joined(12, " + ", |i| format!("a{i} || a{i}")));
    let statement = format!("({all})! == ({pairs})! || {}", joined(12, " || ", |i| format!("(1 + a{i})")));
    let what = "`(a1 + ...)! == (a1 || a1 + ...)! || (1 + a1) || ...`, n = 12";
    vec![Row::within(what, pomsh(&statement, "true"), 1.0, "under 1 s")]
}

pub fn scaling() -> Vec<Row> {
    let language = "((a || b . c)! . d + (a . a || c*))*";
    let costs = [100_000, 1_000_000, 10_000_000].map(|events| {
        pomsh(&format!("{ROOMY}{} in {language}", member(events, &mut Rng::with_seed(1))), "true")
    });
    let names = [format!("10^5, then 10^6 events in `{language}`"), "10^6, then 10^7".into()];
    let row = |(what, pair): (String, &[Cost])| {
        let (small, large) = (pair[0], pair[1]);
        let (time, memory) = (large.seconds / small.seconds, large.mebibytes.zip(small.mebibytes));
        Row {
            what,
            ours: format!("{small}; {large}: {} times the time", two_digits(time)),
            peer: String::new(),
            target: "at most 13 times the time and memory",
            met: memory.map(|(large, small)| time <= 13.0 && large <= 13.0 * small),
        }
    };
    names.into_iter().zip(costs.windows(2)).map(row).collect()
}

pub fn wide_pomsets() -> Vec<Row> {
    let mut letters: Vec<String> = (1..=30).map(|i| format!("x{i}")).collect();
    let own = letters.join(" || ");
    Rng::with_seed(1).shuffle(&mut letters);
    let (shuffled, counted) = (letters.join(" || "), "a^(5000) || b^(5000) in (a || b)!");
    let row = |what: &str, statement: &str| Row::within(what, pomsh(statement, "true"), 0.1, "under 0.1 s");
    vec![
        row(&format!("`{counted}`"), counted),
        row("30 letters in parallel, shuffled, in their expression", &format!("{shuffled} in {own}")),
        row("the same, in its automaton", &format!("{shuffled} in automaton({own})")),
    ]
}

pub fn round_trips() -> Vec<Row> {
    const SAMPLES: usize = 2000;
    let (mut rng, mut session, mut undecided) = (Rng::with_seed(1), Session::new(), 0);
    session.run(":set timeout 20").unwrap();
    let times = Vec::from_iter((0..SAMPLES).map(|_| {
        let e = expression(20, &mut rng);
        seconds(|| match session.eval(&format!("expression(automaton({e})) == {e}")) {
            Err(error) if error.is_limit() => undecided += 1,
            answer => assert_eq!(answer.unwrap().verdict(), Some(Verdict::True), "{e}"),
        })
    }));
    let spread = Spread::of(times, 99);
    vec![Row {
        what: format!("`expression(automaton(e)) == e` for {SAMPLES} random e of 20 leaves"),
        ours: format!("{undecided} undecided; {spread}"),
        peer: String::new(),
        target: "all decided, 99% under 0.1 s",
        met: Some(undecided == 0 && spread.high < 0.1),
    }]
}

pub fn start_up() -> Vec<Row> {
    vec![Row::within("start, `a in a*`, exit", pomsh("a in a*", "true"), 0.01, "under 10 ms")]
}
