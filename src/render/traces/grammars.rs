//! The steps of the methods for grammars that are not plainly rational.

use super::section::Row;
use crate::algorithms::decide::GeneralStep;
use crate::objects::term::{Composition, Term, Terms};
use crate::render::summary::side_name;
use crate::render::text::markup::{ARROW, COMMA, EQUALS, Markup, Tone, call, labelled_arrow, markup, set};
use crate::render::text::printer::{brief, brief_pomset};
use crate::render::verdict::rationality::bound;

pub fn rows(terms: &Terms, step: &GeneralStep) -> Vec<Row> {
    let show = |e: Term| brief(terms, e);
    let equation = |depth, name, value| Row::new(depth, markup![show(name), EQUALS, show(value)]);
    let say = |depth, text: &str| Row::new(depth, markup![text]);
    match *step {
        GeneralStep::SolvedAtEnds { name, equation: body, solution } => vec![
            Row::new(0, markup![show(name), " is only ever first or last in its equation."]),
            equation(1, name, body),
            equation(1, name, solution).noting(markup!["its least solution"]),
        ],
        GeneralStep::SolvedByCounting { name, solution } => vec![
            Row::new(
                0,
                markup![show(name), " makes only powers of one factor, so only their number matters."],
            ),
            equation(1, name, solution).noting(markup!["counts of letters are rational (Parikh)"]),
        ],
        GeneralStep::RationalPart { name, nesting } => {
            let which = match nesting {
                1 => "without recursion in the middle of a sequence".into(),
                _ => format!("with recursion in the middle of a sequence at most {} deep", nesting - 1),
            };
            vec![Row::new(0, markup!["What ", show(name), " derives ", which, " is a rational part of it."])]
        }
        GeneralStep::PartOf { name, solution } => {
            vec![Row::new(1, markup![show(solution), (Tone::Relation, " ≤ "), show(name)])]
        }
        GeneralStep::PartIsAll { name } => {
            vec![
                Row::new(1, markup!["All of ", show(name), " lies within that part."])
                    .noting(markup!["decided"]),
            ]
        }
        GeneralStep::WithinPart { side } => {
            vec![
                say(1, &format!("The {} side lies within that part.", side_name(side)))
                    .noting(markup!["decided"]),
            ]
        }
        GeneralStep::Measured(ref powers) => {
            let hole = || call("g", [markup![(Tone::State, "□")]]);
            let context = powers.outer.map(|g| markup![", for ", hole(), EQUALS, brief_pomset(terms, g)]);
            vec![Row::new(0, bound(terms, powers)).noting(markup!["pumping ", show(powers.name), context])]
        }
        GeneralStep::TooDeep { side, depth } => {
            let (included, other) = (side_name(side), side_name(side.other()));
            vec![say(
                0,
                &format!(
                    "The {included} side has members of any depth, and the {other} none deeper than {depth}."
                ),
            )]
        }
        GeneralStep::Unfolded => {
            vec![say(
                1,
                "So it is unfolded to just past that depth: X_k is X under k changes of composition.",
            )]
        }
        GeneralStep::Summaries { refuted } => vec![
            say(1, "Run the other side as an automaton, whose states are what it has left."),
            say(1, "An arrow says where some member of a part of this side takes it."),
            say(1, "The rules make new arrows from old ones, until there are no more."),
            say(
                1,
                if refuted {
                    "No: an arrow for the whole leads from the start to a state that does not accept."
                } else {
                    "Yes: each arrow for the whole leads from the start to an accepting state."
                },
            ),
        ],
        GeneralStep::Summary { part, before, after, example } => {
            let example = example.map(|u| markup!["such as by ", brief_pomset(terms, u)]);
            vec![Row::new(2, labelled_arrow(show(before), show(part), show(after))).noting(markup![example])]
        }
        GeneralStep::AtAnyDepth { side } => {
            let (included, other) = (side_name(side), side_name(side.other()));
            vec![
                say(0, &format!("Is the {included} side within the {other}, which is a branching language?")),
                say(
                    1,
                    &format!(
                        "The kind of a pomset is the set of the parts of the {other} side that have it."
                    ),
                ),
                say(
                    1,
                    "Sequences are made of parallel pomsets and these of sequences, so their kinds are found in turns.",
                ),
                say(1, &format!("For each part of the {included} side, only the least kinds matter.")),
            ]
        }
        GeneralStep::KindsOf(Composition::Sequential) => vec![say(1, "Sequences that are threads:")],
        GeneralStep::KindsOf(Composition::Parallel) => vec![say(1, "Parallel factors:")],
        GeneralStep::Kind { part, ref others, example } => {
            let kind = set(others.iter().map(|&other| show(other)));
            let example = example.map(|u| markup!["such as ", brief_pomset(terms, u)]);
            vec![Row::new(2, markup![show(part), " has the kind ", kind]).noting(markup![example])]
        }
        GeneralStep::NoMoreKinds { refuted } => vec![
            say(1, "Another turn finds no more. With a letter for each kind, this is a question on words."),
            say(
                1,
                if refuted {
                    "No: one of its words is not accepted."
                } else {
                    "Yes: all its words are accepted."
                },
            ),
        ],
        GeneralStep::Induction { side } => {
            let (included, other) = (side_name(side), side_name(side.other()));
            vec![
                say(
                    0,
                    &format!("The {included} side is within the {other}, by induction on its derivations."),
                ),
                say(
                    1,
                    &format!(
                        "For each claim, the {other} side derives every rule, given the claims on what is in the rule."
                    ),
                ),
            ]
        }
        GeneralStep::Abbreviation { name, part } => {
            vec![equation(1, name, part).noting(markup!["for short"])]
        }
        GeneralStep::Closed { name, how } => {
            let sign = (Tone::Operator, if how == Composition::Sequential { " · " } else { " ∥ " });
            let rule = markup![show(name), ARROW, show(name), sign, show(name)];
            vec![
                Row::new(1, rule)
                    .noting(markup!["adds nothing to the including side, by an induction of its own"]),
            ]
        }
        GeneralStep::Claim { side, part, whole, is_decided } => {
            let (included, other) = (side_name(side), side_name(side.other()));
            let claim = Row::new(
                1,
                markup![
                    format!("Claim: the {included} side's "),
                    show(part),
                    format!(" is within the {other} side's "),
                    show(whole)
                ],
            );
            vec![claim.noting(markup![is_decided.then_some("decided, since the larger is rational")])]
        }
        GeneralStep::Rule { rule, ref cases } => {
            let row = Row::new(2, brief_pomset(terms, rule));
            let unfolded = Markup::join(cases.iter().map(|&case| brief_pomset(terms, case)), COMMA);
            vec![row.noting(if cases[..] == [rule] {
                markup!["derived"]
            } else {
                markup!["unfolds to ", unfolded, "; each is derived"]
            })]
        }
    }
}
