//! M: a search through all small expressions, beside release 0.1.0, which has no `forall`.
//!
//! `POMSH_RELEASED` names that release's program. It is given a script of the same questions.

use crate::measure::{POMSH, script};
use crate::row::Row;

const INSTANCES: usize = 133_708;
/// The release is timed on one instance in so many, since all would take minutes.
const SAMPLING: usize = 41;

/// Every expression over `0`, `1`, `a` and `b` of at most so many nodes.
fn expressions(nodes: usize) -> Vec<String> {
    let mut by_size = vec![Vec::new(), ["0", "1", "a", "b"].map(String::from).to_vec()];
    for size in 2..=nodes {
        let mut all =
            Vec::from_iter(by_size[size - 1].iter().flat_map(|e| [format!("({e})*"), format!("({e})!")]));
        for (left, right) in (1..size - 1).map(|left| (&by_size[left], &by_size[size - 1 - left])) {
            for (e, f) in left.iter().flat_map(|e| right.iter().map(move |f| (e, f))) {
                all.extend(["+", ".", "||"].map(|sign| format!("({e} {sign} {f})")));
            }
        }
        by_size.push(all);
    }
    by_size.concat()
}

/// Instances a second.
fn released_rate() -> Option<f64> {
    let all = expressions(7);
    assert_eq!(all.len(), INSTANCES);
    let questions =
        Vec::from_iter(all.iter().step_by(SAMPLING).map(|e| format!("expression(automaton({e})) == {e}\n")));
    let cost = script(
        &std::env::var("POMSH_RELEASED").ok()?,
        &questions.concat(),
        &[],
        &"true\n".repeat(questions.len()),
    )?;
    Some(questions.len() as f64 / cost.seconds)
}

pub fn round_trips() -> Vec<Row> {
    let statement = |nodes| format!("forall e in expressions({nodes}): expression(automaton(e)) == e");
    let search =
        |nodes, threads| script(POMSH, &statement(nodes), &[("RAYON_NUM_THREADS", threads)], "true").unwrap();
    let (small, alone, together) = (search(6, "2"), search(7, "1"), search(7, "2"));
    let (rate, released) = (INSTANCES as f64 / together.seconds, released_rate());
    let speed_up = alone.seconds / together.seconds;
    vec![
        Row {
            what: format!("`{}`, on two cores", statement(7)),
            ours: format!("{together}: {rate:.0} a second"),
            peer: released.map_or("release 0.1.0".into(), |old| {
                format!("release 0.1.0, {old:.0} a second: {:.1} times as long", rate / old)
            }),
            target: "20 times faster",
            met: released.map(|old| rate >= 20.0 * old),
        },
        Row {
            what: "the same on one core".into(),
            ours: format!("{alone}: {speed_up:.2} times as long"),
            peer: String::new(),
            target: "1.6 times",
            met: Some(speed_up >= 1.6),
        },
        Row {
            what: format!(
                "the same for `expressions(6)`, {} instances and not {INSTANCES}",
                expressions(6).len()
            ),
            ours: small.to_string(),
            peer: String::new(),
            target: "flat memory: within 2 MiB",
            met: together.mebibytes.zip(small.mebibytes).map(|(large, small)| large <= small + 2.0),
        },
    ]
}
