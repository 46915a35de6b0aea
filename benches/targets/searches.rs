//! A search through all small expressions.

use crate::measure::{POMSH, script, two_digits};
use crate::row::Row;

/// The expressions of at most 6 nodes, and of at most 7.
const INSTANCES: [usize; 2] = [18_252, 133_708];

pub fn round_trips() -> Vec<Row> {
    let statement = |nodes| format!("forall e in expressions({nodes}): expression(automaton(e)) == e");
    let search = |setting: &str, nodes: usize, threads| {
        let expected = format!("it holds in every case: {} instances", INSTANCES[nodes - 6]);
        script(
            POMSH,
            &format!("{setting}\n{}", statement(nodes)),
            &[("RAYON_NUM_THREADS", threads)],
            &expected,
        )
        .unwrap()
    };
    let (small, together) = (search("", 6, "2"), search("", 7, "2"));
    let [each_alone, each] = ["1", "2"].map(|threads| search(":set without repeats", 7, threads));
    let (gain, speed_up) = (each.seconds / together.seconds, each_alone.seconds / each.seconds);
    vec![
        Row {
            what: format!("`{}`, on two cores", statement(7)),
            ours: together.to_string(),
            peer: format!("`--without repeats`, {each}: {} times as long", two_digits(gain)),
            target: "4 times faster",
            met: Some(gain >= 4.0),
        },
        Row {
            what: "the same with `--without repeats`, on one core".into(),
            ours: format!("{each_alone}: {} times as long", two_digits(speed_up)),
            peer: String::new(),
            target: "1.6 times",
            met: Some(speed_up >= 1.6),
        },
        Row {
            what: format!(
                "the first for `expressions(6)`, {} instances and not {}",
                INSTANCES[0], INSTANCES[1]
            ),
            ours: small.to_string(),
            peer: String::new(),
            target: "flat memory: within 2 MiB",
            met: together.mebibytes.zip(small.mebibytes).map(|(large, small)| large <= small + 2.0),
        },
    ]
}
