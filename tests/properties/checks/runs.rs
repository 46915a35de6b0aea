//! The run that `trace` shows is a proof by the four rules of the trace relation.

use super::EVENTS;
use crate::generate::automata::automaton;
use crate::model::pomset::Shape;
use crate::model::universe::UpTo;
use crate::model::{Automaton, Pomset, read};
use crate::runner::check_reaching;
use crate::shell::{ask, json, strings};
use proptest::prelude::*;
use proptest::sample::Index;

/// A line such as `| | q0 --a || b--> q1   gamma-trace`.
#[derive(Debug)]
struct Line<'a> {
    level: usize,
    from: &'a str,
    reads: Pomset,
    to: &'a str,
    rule: &'a str,
}

fn read_line(text: &str) -> Option<Line<'_>> {
    let (before, rest) = text.split_once(" --")?;
    let (label, after) = rest.split_once("> ")?;
    let (to, rule) = after.split_once(' ')?;
    let (level, from) = (before.matches('|').count(), before.rsplit(' ').next()?);
    Some(Line { level, from, reads: read::pomset(label.trim_end_matches('-')), to, rule: rule.trim() })
}

fn follows(a: &Automaton, line: &Line<'_>, premises: &[&Line<'_>]) -> bool {
    match (line.rule, premises, &line.reads.shape) {
        ("trivial", [], Shape::Empty) => line.from == line.to,
        ("delta-trace", [], Shape::Letter(letter)) => a.after_letter(line.from, letter) == line.to,
        ("gamma-trace", [r, s], _) => {
            a.after_fork([line.from, r.from, s.from]) == line.to
                && a.accepting.contains(r.to)
                && a.accepting.contains(s.to)
                && r.reads.beside(&s.reads) == line.reads
        }
        ("sequence", [first, .., last], _) => {
            (first.from, last.to) == (line.from, line.to)
                && premises.windows(2).all(|pair| pair[0].to == pair[1].from)
                && premises.iter().fold(Pomset::EMPTY, |u, premise| u.then(&premise.reads)) == line.reads
        }
        _ => false,
    }
}

#[test]
fn each_step_of_an_accepting_run_follows_from_those_under_it() {
    let first_rules = ["trivial", "delta-trace", "gamma-trace", "sequence"].map(|rule| Some(rule.to_owned()));
    check_reaching(&first_rules, 300, (automaton(), any::<Index>()), |(a, choice)| {
        let members = Vec::from_iter(a.members(&UpTo(EVENTS)));
        let u = (!members.is_empty()).then(|| choice.get(&members))?;
        let fields = json(&ask(&format!("trace {u} in {a}")));
        let steps = strings(&fields["steps"]);
        let lines: Vec<_> =
            steps[1..].iter().map(|step| read_line(step).unwrap_or_else(|| panic!("{steps:#?}"))).collect();
        let root = &lines[0];
        assert!(root.from == a.start && root.reads == *u && a.accepting.contains(root.to), "{steps:#?}");
        for (number, line) in lines.iter().enumerate() {
            let under = lines[number + 1..].iter().take_while(|other| other.level > line.level);
            let premises: Vec<_> = under.filter(|other| other.level == line.level + 1).collect();
            assert!(follows(&a, line, &premises), "{line:?} in {steps:#?}");
        }
        Some(root.rule.to_owned())
    });
}
