//! Closure, refinement and interleavings.

use crate::inputs::joined;
use crate::measure::{foma, pomsh};
use crate::row::Row;
use fastrand::Rng;

pub fn closures() -> Vec<Row> {
    let proof = "closure(a* || b* || c*) refines a* || b* || c*";
    let six = format!("closure(automaton({}))", joined(6, " || ", |i| format!("a{i}*")));
    let member = format!("let C = {six}\n(a1 || a2 . (a3 || a4)) . (a5 || a6) in C");
    vec![
        Row::within(&format!("`{proof}`"), pomsh(proof, "true"), 0.1, "under 0.1 s"),
        Row::within(&format!("`{six}`"), pomsh(&member, "true"), 1.0, "under 1 s"),
    ]
}

pub fn many_threads() -> Vec<Row> {
    let all = |sign, letter: &'static str| joined(12, sign, |i| letter.replace('#', &i.to_string()));
    let rounds =
        format!("(({}) . ({}))* refines {}", all(" || ", "a#"), all(" || ", "b#"), all(" || ", "(a# . b#)*"));
    let words = format!("({})* refines {}", all(" + ", "a#"), all(" || ", "a#*"));
    let rows = [
        ("`((a1 || … || a12) . (b1 || … || b12))* refines (a1 . b1)* || … || (a12 . b12)*`", rounds),
        ("`(a1 + … + a12)* refines a1* || … || a12*`", words),
    ];
    rows.map(|(what, claim)| Row::within(what, pomsh(&claim, "true"), 1.0, "under 1 s")).into()
}

fn shuffled(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let words = [(); 3].map(|()| Vec::from_iter((0..100).map(|_| ["a", "b"][rng.usize(..2)])));
    let mut turns = Vec::from_iter((0..300).map(|turn| turn % 3));
    rng.shuffle(&mut turns);
    let mut rests = words.each_ref().map(|word| word.iter().copied());
    let interleaving = Vec::from_iter(turns.into_iter().filter_map(|turn| rests[turn].next()));
    format!("{} refines {}", interleaving.join(" . "), words.map(|word| word.join(" . ")).join(" || "))
}

pub fn shuffled_words() -> Vec<Row> {
    let costs = (1..=10).map(|seed| pomsh(&shuffled(seed), "true"));
    let worst = costs.max_by(|a, b| a.seconds.total_cmp(&b.seconds)).unwrap();
    let what =
        "an interleaving of three random words of 100 letters `refines` them in parallel; the slowest of 10";
    vec![Row::within(what, worst, 1.0, "under 1 s")]
}

pub fn interleavings() -> Vec<Row> {
    let threads = joined(10, " || ", |i| format!("(a{i} . b{i} . c{i})*"));
    let ours = pomsh(&format!("size(states(canonical(interleavings(automaton({threads})))))"), "59049");
    let regex = format!("regex {};", joined(10, " <> ", |i| format!("[\"a{i}\" \"b{i}\" \"c{i}\"]*")));
    let what =
        "`canonical(interleavings(A))`, for the automaton of `(a1 . b1 . c1)* || … || (a10 . b10 . c10)*`";
    vec![Row::against(what, ours, ("foma", foma(&[&regex], "59049 states")), 0.5, "within twice the time")]
}
