//! A walk as the page offers it: a picture with its place marked, and a button for each thing to do.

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
use crate::render::picture::options::ExportOptions;
use crate::render::picture::subject::Picture;
use crate::render::present::Presenter;
use crate::render::text::markup::{Markup, markup};
use crate::render::text::printer::state;
use crate::render::text::textbook;
use crate::render::walk::{MOST_LISTED, brief_move, position, rule, term_so_far, whereabouts};
use crate::syntax::span::Span;
use serde_json::{Value as Json, json};

pub fn offer(stepper: &Stepper, presenter: &mut Presenter<'_>) -> Limited<Json> {
    let mut moves = Vec::new();
    let mut svg = None;
    let state = match stepper {
        Stepper::Moves(walk) => {
            let view = walk.view(&mut Context::new(presenter.terms, presenter.budget, None))?;
            let terms = &*presenter.terms;
            let show = |state| position(terms, state, walk.is_of_nfa());
            for (number, &listed) in (1..=MOST_LISTED).zip(&walk.here.moves) {
                let input = match listed.0 {
                    // A number could be taken for a letter that is a digit.
                    Label::Letter(a) => format!("\"{}\"", terms.alphabet.name(a)),
                    Label::Fork(..) => number.to_string(),
                };
                moves.push((brief_move(terms, listed, show, presenter.budget)?, input));
            }
            textbook::respell_all(moves.iter_mut().map(|(label, _)| label));
            if walk.here.can_join() {
                moves.push(command("join"));
            }
            // The walk goes on without a picture that has reached a limit.
            svg = picture(walk, presenter).unwrap_or(None);
            whereabouts(presenter.terms, &view)
        }
        Stepper::Rules(derivation) => {
            let stage = derivation.here();
            for (number, &body) in (1..=MOST_LISTED).zip(&stage.rules) {
                moves
                    .extend(stage.next.map(|head| (rule(presenter.terms, [head, body]), number.to_string())));
            }
            term_so_far(presenter.terms, stage)
        }
    };
    let html = |text: &Markup| spans(&presenter.style.render(text));
    let choice = |(label, input): (Markup, String)| json!({"label": html(&label), "input": input});
    Ok(json!({
        "svg": svg,
        "state": html(&state),
        "moves": Vec::from_iter(moves.into_iter().map(choice)),
        "commands": (["undo", "restart", "why", "done"].map(command).map(choice)),
    }))
}

/// The input has the colon, since a letter of the same name would be taken for a move.
fn command(name: &str) -> (Markup, String) {
    (markup![name], format!(":{name}"))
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
    let waiting = walk.waiting_threads().map(|term| (term, "waiting"));
    let mut marked = Vec::new();
    for (term, class) in waiting.chain([(walk.state(), "current")]) {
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
    // The panel spells out the current state, and a legend would halve the picture.
    picture.svg(&ExportOptions { legend: false, ..presenter.export }, &budget)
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
