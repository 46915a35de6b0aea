//! A walk as the page offers it: a picture with its place marked, and a button for each thing to do.

use super::entries::if_cheap;
use crate::base::limits::{Limited, Limits};
use crate::eval::context::{Context, Marks, Operand};
use crate::eval::pointed::Pointed;
use crate::eval::stepping::Stepper;
use crate::eval::stepping::walk::Walk;
use crate::eval::value::{Subject, Value};
use crate::objects::automaton::State;
use crate::objects::congruence::normal_form;
use crate::objects::derivative::Label;
use crate::objects::term::Term;
use crate::render::notebook::MOST_STATES_DRAWN;
use crate::render::notebook::html::spans;
use crate::render::picture::subject::Picture;
use crate::render::present::Presenter;
use crate::render::text::markup::{Markup, markup};
use crate::render::text::printer::{letter, state};
use crate::render::text::style::Style;
use crate::render::walk::{MOST_LISTED, brief_move, position, rule};
use crate::syntax::span::Span;
use serde_json::{Value as Json, json};

pub fn offer(stepper: &Stepper, presenter: &mut Presenter<'_>) -> Limited<Json> {
    let (terms, budget) = (&*presenter.terms, presenter.budget);
    let (mut commands, mut digits) = (vec!["undo", "restart", "why", "done"], Vec::new());
    let (moves, svg): (Vec<Markup>, _) = match stepper {
        Stepper::Moves(walk) => {
            commands.splice(..0, walk.here.can_join().then_some("join"));
            let show = |state| position(terms, state, walk.is_of_nfa());
            let moves = walk.here.moves.iter().take(MOST_LISTED);
            // Beside a letter that is a digit, the number of a move gets a warning.
            digits.extend(moves.clone().map(|&(label, _)| match label {
                Label::Letter(a) if letter(&terms.alphabet, a).is_number() => {
                    Some(Style::PLAIN.render(&markup![letter(&terms.alphabet, a)]))
                }
                _ => None,
            }));
            let moves = moves.map(|&listed| brief_move(terms, listed, show, budget));
            (moves.collect::<Limited<_>>()?, if_cheap(picture(walk, presenter))?)
        }
        Stepper::Rules(derivation) => {
            let stage = derivation.here();
            let rules = stage.rules.iter().filter_map(|&body| Some(rule(terms, [stage.next?, body])));
            (rules.take(MOST_LISTED).collect(), None)
        }
    };
    let choice = |label: &Markup, input: String| json!({"label": spans(&presenter.style.render(label)), "input": input});
    let input = |index: usize| digits.get(index).cloned().flatten().unwrap_or((index + 1).to_string());
    Ok(json!({
        "svg": svg,
        "moves": Vec::from_iter(moves.iter().enumerate().map(|(index, label)| choice(label, input(index)))),
        // With the colon, since a letter of the same name would be taken for a move.
        "commands": Vec::from_iter(commands.into_iter().map(|name| choice(&markup![name], format!(":{name}")))),
    }))
}

/// `None`, or a limit, if the automaton is too large.
fn picture(walk: &Walk, presenter: &mut Presenter<'_>) -> Limited<Option<String>> {
    let budget =
        presenter.budget.branch(Limits { states: MOST_STATES_DRAWN as u64, ..presenter.budget.limits });
    let mut context = Context::new(presenter.terms, &budget, None);
    let pointed = match &walk.automaton {
        Some(pointed) if pointed.automaton().state_count() > MOST_STATES_DRAWN => return Ok(None),
        Some(pointed) => pointed.clone(),
        None => {
            let (value, span, marks) =
                (Value::Expression(walk.first_state()), Span::new(0, 0), Marks::default());
            let Ok(pointed) = context.automaton(&Operand { value, span, marks }) else { return Ok(None) };
            pointed
        }
    };
    let waiting = walk.view(&mut context)?.inside.and_then(|inside| inside.second_thread);
    let mut marked = Vec::new();
    for (term, class) in waiting.map(|term| (term, "waiting")).into_iter().chain([(walk.state(), "current")])
    {
        let states = match walk.automaton {
            Some(_) => pointed.states_of_symbols(context.terms, term, &budget)?,
            None => vec![state_of_expression(&pointed, term, &mut context)?],
        };
        marked.extend(states.into_iter().map(|q| (state(pointed.automaton(), q), class)));
    }
    let mut picture = Picture::of(presenter.terms, &Subject::Automaton(pointed), &budget)?;
    if let Picture::Automaton(graph) = &mut picture {
        graph.marked = marked;
    }
    picture.svg(&presenter.export, &budget)
}

fn state_of_expression(pointed: &Pointed, e: Term, context: &mut Context<'_>) -> Limited<State> {
    let wanted = Some(normal_form(context.terms, e, context.budget)?);
    for q in pointed.automaton().listing() {
        if pointed.meaning(context.terms, q, context.budget)? == wanted {
            return Ok(q);
        }
    }
    Ok(State::BOT)
}
