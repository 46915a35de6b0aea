//! The steps of the four translations, and the classification of states.

use super::section::{Row, Section, formula, heading};
use super::simplification::rewrite;
use crate::algorithms::translate::syntactic::Discovery;
use crate::algorithms::translate::to_expression::{SolvingStep, VertexNames};
use crate::algorithms::translate::{Edge, Elimination, Vertex};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::eval::pointed::{Origin, Pointed};
use crate::objects::automaton::{Automaton, State};
use crate::objects::grammar::Grammar;
use crate::objects::nesting::Class;
use crate::objects::term::{Term, Terms};
use crate::render::text::markup::{ARROW, EQUALS, Markup, Tone, labelled_arrow, markup, set};
use crate::render::text::printer::{brief, state, transition};
use crate::render::verdict::findings::{class_name, objections};

/// Edges or states listed for one step.
const MOST_LISTED: usize = 24;

/// A section of rows that are read off a result, of which `capacity` are kept.
fn listing(
    heading: Markup,
    capacity: usize,
    rows: impl FnOnce(&mut Recorder<Row>) -> Limited<()>,
) -> Limited<Section> {
    let mut recorder = Recorder::new(Some(capacity));
    rows(&mut recorder)?;
    Ok(Section::new(heading, recorder.steps, recorder.omitted))
}

pub fn discoveries(
    terms: &mut Terms,
    of: &Pointed,
    recorder: &Recorder<Discovery>,
    budget: &Budget,
) -> Limited<Section> {
    let automaton = of.automaton();
    let e = if let Origin::Expression(e, _) = of.origin() { *e } else { Term::ZERO };
    let title = heading("States of the syntactic automaton of", brief(terms, e));
    Section::of(title, recorder, budget, |&Discovery { state: q, through }| {
        let meaning = of.meaning(terms, q, budget)?.unwrap_or(e);
        let how = through.map_or(markup!["start"], |(from, t)| {
            markup![
                if t.target == q { "target of " } else { "thread of " },
                transition(&terms.alphabet, automaton, from, t)
            ]
        });
        let note = markup![how, automaton.accepts(q).then_some(", accepting")];
        Ok([Row::new(0, markup![state(automaton, q), EQUALS, brief(terms, meaning)]).noting(note)])
    })
}

/// The components of ⪯, lowest first, and the class of each state.
pub fn classification(
    terms: &Terms,
    automaton: &Automaton,
    components: &[Vec<(State, Class)>],
    capacity: usize,
    budget: &Budget,
) -> Limited<Section> {
    listing(
        heading("Components (states that depend on each other), lowest first", Markup::default()),
        capacity,
        |rows| {
            for states in components.iter().filter(|states| states[0].0.is_proper()) {
                let names = states.iter().take(MOST_LISTED).map(|&(q, _)| state(automaton, q));
                let names = names.chain((states.len() > MOST_LISTED).then(|| markup!["…"]));
                let component = markup!["component ", set(names)];
                let alone = states.len() == 1;
                if !alone {
                    rows.record(|| Row::new(0, component.clone()));
                }
                for &(q, class) in states {
                    budget.spend(4)?;
                    let depth = usize::from(!alone);
                    let subject = if alone { component.clone() } else { state(automaton, q) };
                    rows.record(|| Row::new(depth, subject).noting(markup![class_name(class)]));
                    for objection in objections(&terms.alphabet, automaton, q, class) {
                        rows.record(|| Row::new(depth + 1, objection));
                    }
                }
            }
            Ok(())
        },
    )
}

pub fn merges(automaton: &Automaton, merged: &[(State, State)], capacity: usize) -> Limited<Section> {
    listing(heading("Merging states that behave alike", Markup::default()), capacity, |rows| {
        for &(q, leader) in merged {
            let why =
                if leader == State::BOT { "accepts nothing" } else { "it moves and accepts in the same way" };
            rows.record(|| {
                Row::new(0, markup![state(automaton, q), EQUALS, state(automaton, leader)])
                    .noting(markup![why])
            });
        }
        Ok(())
    })
}

pub fn solving(terms: &Terms, recorder: &Recorder<SolvingStep>, budget: &Budget) -> Limited<Section> {
    let vertex = |names: &VertexNames, v: Vertex| match (v, &names[v.0]) {
        (_, Some(name)) => markup![(Tone::State, name)],
        (Vertex::SOURCE, _) => markup!["(start)"],
        (Vertex::SINK, _) => markup!["(accept)"],
        (Vertex(number), _) => markup![format!("(step {})", number - 2)],
    };
    // The edges out of one vertex share a line.
    let edge_rows = |names: &VertexNames, edges: &[Edge]| {
        let arrow = |&Edge { from, label, to }: &Edge| {
            labelled_arrow(vertex(names, from), brief(terms, label), vertex(names, to))
        };
        let groups = edges[..edges.len().min(MOST_LISTED)].chunk_by(|one, next| one.from == next.from);
        let lines = groups.map(|group| Markup::join(group.iter().map(arrow), ",  "));
        let more = (edges.len() > MOST_LISTED)
            .then(|| markup![format!("… and {} more edges", edges.len() - MOST_LISTED)]);
        Vec::from_iter(lines.chain(more).map(|claim| Row::new(1, claim)))
    };
    let rule = markup![
        "Without a state that has the loop ",
        formula("y"),
        ", each ",
        formula("x"),
        " in and ",
        formula("z"),
        " out add ",
        formula("x · y* · z"),
        ".",
    ];
    // A state that only accepts what it reads needs no graph.
    let (mut is_plain, mut rule, mut solved) = (false, Some(Row::new(0, rule)), Markup::default());
    Section::of(heading("State elimination", Markup::default()), recorder, budget, |step| {
        Ok(match step {
            SolvingStep::Began { name, names, edges } => {
                is_plain = names.len() == 3 && edges.iter().all(|edge| edge.from != edge.to);
                let has_forks = edges.iter().any(|edge| terms.facts(edge.label).has_forks());
                let forks = has_forks.then_some(", with each fork as its threads in parallel");
                let title = Row::new(0, markup!["solving for ", (Tone::State, name), forks]);
                if is_plain {
                    Vec::new()
                } else {
                    rule.take().into_iter().chain([title]).chain(edge_rows(names, edges)).collect()
                }
            }
            SolvingStep::Eliminated { .. } if is_plain => Vec::new(),
            SolvingStep::Eliminated { names, elimination: Elimination { vertex: v, bypasses } } => {
                [vec![Row::new(0, markup!["eliminate ", vertex(names, *v)])], edge_rows(names, bypasses)]
                    .concat()
            }
            SolvingStep::Solved { name, raw } => {
                solved = markup![(Tone::State, name)];
                let lead =
                    if is_plain { markup!["solving for ", &solved, " directly: "] } else { markup!["so "] };
                vec![Row::new(0, markup![lead, &solved, EQUALS, brief(terms, *raw)])]
            }
            SolvingStep::Rewritten(step) => vec![rewrite(terms, 1, *step)],
            SolvingStep::Simplified(e) => {
                vec![Row::new(0, markup!["in all, ", &solved, EQUALS, brief(terms, *e)])]
            }
        })
    })
}

/// The rules of the grammar of an automaton, each with the transition that it comes from.
pub fn rules(
    terms: &mut Terms,
    automaton: &Automaton,
    grammar: &Grammar,
    capacity: usize,
    budget: &Budget,
) -> Limited<Section> {
    let bodies = grammar.body_terms(terms, budget)?;
    listing(
        heading("A rule for each transition and each accepting state", Markup::default()),
        capacity,
        |rows| {
            let state_of = |x| automaton.find(grammar.name(x)).or(automaton.entry());
            for (x, q) in grammar.non_terminals().filter_map(|x| Some((x, state_of(x)?))) {
                for (index, body) in grammar.rules(x).enumerate() {
                    budget.tick()?;
                    rows.record(|| {
                        let source = automaton
                            .transitions(q)
                            .get(index)
                            .map(|&t| transition(&terms.alphabet, automaton, q, t));
                        let rule = markup![state(automaton, q), ARROW, brief(terms, bodies[body.index()])];
                        Row::new(0, rule).noting(source.unwrap_or(markup!["accepting"]))
                    });
                }
            }
            Ok(())
        },
    )
}

/// The states of the automaton of a grammar, each with its transitions.
pub fn subterm_states(terms: &mut Terms, of: &Pointed, capacity: usize, budget: &Budget) -> Limited<Section> {
    let automaton = of.automaton();
    listing(
        heading("A state for each non-terminal and each subterm of a rule", Markup::default()),
        capacity,
        |rows| {
            for q in automaton.states().filter(|q| q.is_proper()) {
                let subterm = of.meaning(terms, q, budget)?;
                rows.record(|| match subterm {
                    Some(e) => Row::new(0, markup![state(automaton, q), EQUALS, brief(terms, e)])
                        .noting(markup![automaton.accepts(q).then_some("accepting")]),
                    None => Row::new(0, state(automaton, q)).noting(markup!["non-terminal"]),
                });
                for &t in automaton.transitions(q) {
                    rows.record(|| Row::new(1, transition(&terms.alphabet, automaton, q, t)));
                }
            }
            Ok(())
        },
    )
}
