//! Accepting runs, derivations and rejections.

use super::section::{Row, Section, heading};
use crate::algorithms::membership::explain::{MembershipStep, TraceRule};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::objects::derivative::Label;
use crate::objects::term::{Composition, Term, Terms};
use crate::render::text::markup::{ARROW, Markup, Tone, labelled_arrow, markup};
use crate::render::text::printer::{EMPTY_WORD, brief, brief_pomset, brief_set};

const MOST_EXPECTED: usize = 12;

pub fn section(
    terms: &Terms,
    u: Term,
    accepted: bool,
    recorder: &Recorder<MembershipStep>,
    budget: &Budget,
) -> Limited<Section> {
    let title = match recorder.steps.first() {
        _ if !accepted => "Rejection of",
        Some(MembershipStep::Production { .. }) => "Derivation of",
        _ => "Accepting run on",
    };
    let section = Section::of(heading(title, brief_pomset(terms, u)), recorder, budget, |step| {
        // A row can write out a long pomset.
        budget.check().map(|()| rows(terms, step))
    })?;
    Ok(Section { is_tree: accepted, ..section })
}

fn rows(terms: &Terms, step: &MembershipStep) -> Vec<Row> {
    let (term, pomset) = (|e| brief(terms, e), |u| brief_pomset(terms, u));
    match *step {
        MembershipStep::Trace { depth, from, read, to, rule } => {
            // In a row of an NFA, `1` would be a letter.
            let is_silent = matches!(rule, TraceRule::Unit(Label::Fork(Term::ONE, Term::ONE)));
            let read = if is_silent { markup![EMPTY_WORD] } else { pomset(read) };
            let claim = labelled_arrow(term(from), read, term(to));
            let rule = match rule {
                TraceRule::Branch { forked, joined } => {
                    let rows = markup![
                        "fork into ",
                        brief_set(terms, forked),
                        ", join from ",
                        brief_set(terms, joined)
                    ];
                    return vec![Row::new(depth, claim).noting(rows)];
                }
                TraceRule::Trivial => "trivial",
                TraceRule::Unit(Label::Letter(_)) => "δ-trace",
                TraceRule::Unit(Label::Fork(Term::ONE, Term::ONE)) => "silent",
                TraceRule::Unit(Label::Fork(..)) => "γ-trace",
                TraceRule::Sequence => "sequence",
            };
            vec![Row::new(depth, claim).noting(markup![rule])]
        }
        MembershipStep::Production { depth, head, body, yields } => {
            vec![
                Row::new(depth, markup![term(head), (Tone::Relation, " ⇒ "), pomset(yields)])
                    .noting(markup!["by ", term(head), ARROW, term(body)]),
            ]
        }
        MembershipStep::Stuck { within, how, read, next, ref expected, could_stop } => {
            let depth = usize::from(within.is_some());
            let mut options: Vec<Markup> = expected.iter().take(MOST_EXPECTED).map(|&e| term(e)).collect();
            options.extend(
                (expected.len() > MOST_EXPECTED)
                    .then(|| markup![format!("{} more", expected.len() - MOST_EXPECTED)]),
            );
            options.extend(could_stop.then(|| markup!["the end"]));
            let options = if options.is_empty() {
                markup!["nothing, as the language is empty"]
            } else {
                Markup::join(options, ", or ")
            };
            let (stop, wanted) = match (how, next) {
                (Composition::Sequential, Some(next)) => {
                    (markup!["stuck at ", pomset(next)], "what could come next: ")
                }
                (Composition::Sequential, None) => {
                    (markup!["the pomset ends too soon"], "what could come next: ")
                }
                (Composition::Parallel, Some(left)) => (
                    markup!["not yet matched: ", pomset(left)],
                    "none of that matches what could come next: ",
                ),
                (Composition::Parallel, None) => (markup!["a thread is missing"], "what could come next: "),
            };
            let got = if read == Term::ONE {
                markup!["read nothing"]
            } else {
                markup!["read as far as ", pomset(read)]
            };
            let got = markup![
                got,
                (how == Composition::Parallel).then_some(", taking the threads in the order written")
            ];
            let inside =
                within.map(|(u, e)| Row::new(0, markup!["trying ", pomset(u), " in ", term(e), ":"]));
            inside
                .into_iter()
                .chain([got, stop, markup![wanted, options]].map(|claim| Row::new(depth, claim)))
                .collect()
        }
    }
}
