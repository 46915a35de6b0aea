//! `:draw` and `:export`.

use super::graphviz::{self, GraphvizError};
use super::typeset::Typesetter;
use super::{Command, Ending, Invocation, Outcome};
use crate::base::limits::Limit;
use crate::objects::pomset::{Pomset, Pomsets};
use crate::render::dot;
use crate::render::draw::{self, Sheet};
use crate::render::hasse::Hasse;
use crate::render::latex::LONGEST_BODY;
use crate::render::markup::count;
use crate::render::state_graph::StateGraph;
use crate::shell::Shell;
use crate::shell::context::{Argument, Context};
use crate::shell::execute::NO_TRACE;
use crate::shell::files::{cause, write_atomically};
use crate::shell::present::cut_notice;
use crate::shell::turn::{Halt, Turn};
use crate::shell::value::{Pointed, Value};
use crate::syntax::failure::Fallible;

const DEFAULT_WIDTH: usize = 80;
/// Vertices and arrows. Beyond this Graphviz takes minutes, for a picture that nobody can read.
const MOST_FOR_GRAPHVIZ: usize = 5000;

pub const COMMANDS: &[Command] = &[
    Command {
        name: "draw",
        usage: ":draw VALUE",
        definition: "Shows a pomset as a diagram, and any other language as the table of its automaton, with the component and class of each state.",
        example: ":draw a . (b || c) . d\n:draw (a || b)*",
        arguments: 0..=0,
        ending: Ending::Value,
        run: draw,
    },
    Command {
        name: "export",
        usage: ":export FILE [trace] VALUE",
        definition: "Writes a picture of a pomset or an automaton as `.dot`, or through Graphviz as `.svg`, `.pdf` or `.png`. `.tex` is a LaTeX document of any value or trace.",
        example: ":export loop.dot automaton((a || b)*)\n:export steps.tex trace delta(a* . b, a)",
        arguments: 1..=1,
        ending: Ending::MaybeTracedValue,
        run: export,
    },
];

/// What a picture can be of.
enum Subject {
    Pomset(Box<Pomsets>, Pomset),
    Automaton(Pointed),
}

impl Subject {
    fn of(context: &mut Context<'_>, argument: &Argument) -> Fallible<Self> {
        match argument.value {
            Value::Expression(e) if context.terms.facts(e).is_pomset => {
                let mut pomsets = Box::<Pomsets>::default();
                let u = pomsets.of_term(context.terms, e, context.budget)?;
                Ok(Self::Pomset(pomsets, u))
            }
            _ if argument.value.language().is_some() => context.automaton(argument).map(Self::Automaton),
            _ => Err(context
                .mismatch(argument, "a pomset, an expression, an automaton or a grammar")
                .help("only these have a picture; `:export FILE.tex VALUE` typesets any value")),
        }
    }
}

fn draw(shell: &mut Shell, turn: &mut Turn<'_>, invocation: &Invocation<'_>) -> Outcome {
    let Some(tree) = invocation.value else { return Ok(()) };
    let (argument, budget) = (shell.evaluate(turn, tree, false)?.result, turn.budget);
    let subject = Subject::of(&mut Context::new(&mut shell.terms, budget, turn.text, None), &argument)?;
    let from_environment = || std::env::var("COLUMNS").ok()?.parse().ok().filter(|&columns| columns > 0);
    let width = shell.width.or_else(from_environment).unwrap_or(DEFAULT_WIDTH);
    let mut sheet = Sheet::new(shell.style(), width, shell.display_rows(), budget);
    let extent = match subject {
        Subject::Pomset(pomsets, u) => {
            draw::pomset::draw(&mut sheet, &shell.terms.alphabet, &pomsets, u)?;
            count(pomsets.events(u), "event")
        }
        Subject::Automaton(pointed) => {
            let meanings = |terms: &mut _, q| pointed.meaning(terms, q, budget);
            draw::table::draw(&mut sheet, &mut shell.terms, pointed.automaton(), pointed.start, &meanings)?;
            Value::Automaton(pointed).extent(&shell.terms)
        }
    };
    Ok(turn.listener.text(&sheet.finish(&cut_notice(&extent))?, budget)?)
}

fn export(shell: &mut Shell, turn: &mut Turn<'_>, invocation: &Invocation<'_>) -> Outcome {
    let (Some(tree), file, budget) = (invocation.value, invocation.arguments[0], turn.budget) else {
        return Ok(());
    };
    let (path, name) = (turn.path(file), file.of(turn.text));
    let refusal = |why: &str| Halt::Line(file, format!("cannot write `{name}`: {why}"));
    let extension =
        name.rsplit_once('.').map(|(_, extension)| extension.to_ascii_lowercase()).unwrap_or_default();
    if !["dot", "svg", "pdf", "png", "tex"].contains(&extension.as_str()) {
        return Err(refusal(
            "the name must end in `.dot`, `.svg`, `.pdf`, `.png` or `.tex`, which sets the format",
        ));
    }
    if invocation.traced && extension != "tex" {
        return Err(refusal("a trace can only be exported as `.tex`"));
    }
    let evaluated = shell.evaluate(turn, tree, invocation.traced)?;
    let mut context = Context::new(&mut shell.terms, budget, turn.text, None);
    let contents = if extension == "tex" {
        if invocation.traced && evaluated.sections.is_empty() {
            context.notes.push(NO_TRACE.into());
        }
        match Typesetter::document(&mut context, &evaluated.sections, &evaluated.result) {
            Err(Limit::Output(most)) if most == LONGEST_BODY as u64 => {
                return Err(refusal("it is too large to typeset, at over 2 MB of LaTeX"));
            }
            document => document?.into_bytes(),
        }
    } else {
        let (source, items) = dot_source(&mut context, &evaluated.result)?;
        match extension.as_str() {
            "dot" => source.into_bytes(),
            _ if items > MOST_FOR_GRAPHVIZ => {
                return Err(refusal(&format!(
                    "it has {items} vertices and arrows, and a picture can have {MOST_FOR_GRAPHVIZ}; `.dot` has no such limit"
                )));
            }
            format => graphviz::render(&source, format, budget).map_err(|error| match error {
                GraphvizError::Failed(why) => refusal(&why),
                GraphvizError::Limit(limit) => limit.into(),
            })?,
        }
    };
    write_atomically(&path, &contents).map_err(|error| refusal(&cause(&error)))?;
    context.notes.iter().for_each(|note| turn.listener.note(note));
    if shell.is_interactive {
        turn.listener.note(&format!("wrote `{name}`"));
    }
    Ok(())
}

/// The text for Graphviz, and how many vertices and arrows it has.
fn dot_source(context: &mut Context<'_>, argument: &Argument) -> Fallible<(String, usize)> {
    let budget = context.budget;
    Ok(match Subject::of(context, argument)? {
        Subject::Pomset(pomsets, u) => {
            let hasse = Hasse::of(&context.terms.alphabet, &pomsets, u, budget)?;
            (dot::pomset(&hasse, budget)?, hasse.events.len() + hasse.covers.len())
        }
        Subject::Automaton(pointed) => {
            let meanings = |terms: &mut _, q| pointed.meaning(terms, q, budget);
            let graph = StateGraph::of(context.terms, pointed.automaton(), pointed.start, &meanings, budget)?;
            context.notes.extend(graph.omissions());
            (dot::automaton(&graph, budget)?, graph.vertices.len() + graph.arrows.len())
        }
    })
}
