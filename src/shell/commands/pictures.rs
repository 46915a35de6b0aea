//! `:draw` and `:export`.

use super::graphviz::{self, GraphvizError};
use super::{Command, Ending};
use crate::base::limits::Limit;
use crate::eval::context::Context;
use crate::eval::value::Subject;
use crate::host::{self, Stamp, write_atomically};
use crate::render::latex::LONGEST_BODY;
use crate::render::latex::typeset::Typesetter;
use crate::render::lean::{self, Unexported};
use crate::render::messages::commands::{Notice, Refusal};
use crate::render::output::Output;
use crate::render::picture::subject::Picture;
use crate::render::picture::svg::MOST_ITEMS;
use crate::render::seal::Seal;
use crate::render::traces::sections;
use crate::shell::evaluation::evaluate_in;
use crate::shell::files::cause;
use crate::shell::running::{Done, Running, Stop};
use crate::shell::state::Shell;
use crate::syntax::tree;
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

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
        definition: "Writes a picture of a pomset or an automaton as `.svg` or `.dot`, or through Graphviz as `.pdf` or `.png`. `.tex` is a LaTeX document of any value or trace. The settings `convention`, `legend` and `textwidth` apply. `.lean` is the proof of a claim or of lemmas, for Lean to check.",
        example: ":export loop.svg automaton((a || b)*)\n:export steps.tex trace delta(a* . b, a)\n:export slide.lean a . (b . a)* == (a . b)* . a",
        arguments: 1..=1,
        ending: Ending::MaybeTracedValue,
        run: export,
    },
];

fn draw(shell: &mut Shell, running: &mut Running<'_>, invocation: &tree::Command) -> Done {
    let Some(tree) = &invocation.value else { return Ok(()) };
    let operand = evaluate_in(shell, running, tree, false)?.result;
    let subject = Subject::of(&mut Context::new(&mut shell.terms, running.budget, None), &operand)?;
    running.emit(shell, Output::Drawing(&subject))
}

fn export(shell: &mut Shell, running: &mut Running<'_>, invocation: &tree::Command) -> Done {
    let (Some(tree), file, budget) = (&invocation.value, &invocation.arguments[0], running.budget) else {
        return Ok(());
    };
    let (path, name) = (running.path(file), &*file.text);
    let refusal = |why: &str| Stop::Refused(file.span, Refusal::Unwritable(why.into()));
    let extension =
        name.rsplit_once('.').map(|(_, extension)| extension.to_ascii_lowercase()).unwrap_or_default();
    if !["dot", "svg", "pdf", "png", "tex", "lean"].contains(&extension.as_str()) {
        return Err(refusal(
            "the name must end in `.dot`, `.svg`, `.pdf`, `.png`, `.tex` or `.lean`, which sets the format",
        ));
    }
    if invocation.traced && extension != "tex" {
        return Err(refusal("a trace can only be exported as `.tex`"));
    }
    let evaluated = evaluate_in(shell, running, tree, invocation.traced)?;
    let (mut notes, capacity, options) = (Vec::new(), shell.trace_capacity(), shell.settings.export);
    let contents = if extension == "tex" {
        let sections = sections(&mut shell.terms, &evaluated.traces, capacity, budget)?;
        match Typesetter::document(
            &mut shell.terms,
            &sections,
            &evaluated.result.value,
            options,
            &mut notes,
            budget,
        ) {
            Err(Limit::Output(most)) if most == LONGEST_BODY as u64 => {
                return Err(refusal("it is too large to typeset, at over 2 MB of LaTeX"));
            }
            document => document?.into_bytes(),
        }
    } else if extension == "lean" {
        match lean::document(&mut shell.terms, &evaluated.result.value, budget) {
            Ok(document) => document.into_bytes(),
            Err(Unexported::Limit(limit)) => return Err(limit.into()),
            Err(Unexported::Refused(why)) => return Err(refusal(&why)),
        }
    } else {
        let subject = Subject::of(&mut Context::new(&mut shell.terms, budget, None), &evaluated.result)?;
        let picture = Picture::of(&mut shell.terms, &subject, budget)?;
        notes.extend(picture.omissions());
        let items = picture.items();
        let too_large = || {
            refusal(&format!(
                "it has {items} vertices and arrows, and a picture can have {MOST_ITEMS}; `.dot` has no such limit"
            ))
        };
        match extension.as_str() {
            "dot" => picture.dot(&options, budget)?.into_bytes(),
            "svg" => picture.svg(&options, budget)?.ok_or_else(too_large)?.into_bytes(),
            _ if items > MOST_ITEMS => return Err(too_large()),
            format => {
                graphviz::render(&picture.dot(&options, budget)?, format, budget).map_err(
                    |error| match error {
                        GraphvizError::Failed(why) => refusal(&why),
                        GraphvizError::Limit(limit) => limit.into(),
                    },
                )?
            }
        }
    };
    let kept = match extension.as_str() {
        "tex" => back_up(&path, Seal::LATEX),
        "lean" => back_up(&path, Seal::LEAN),
        _ => Ok(None),
    };
    let kept = kept.map_err(|error| refusal(&format!("its backup failed: {}", cause(&error))))?;
    if let Err(error) = write_atomically(&path, &contents) {
        kept.iter().for_each(|(_, backup)| drop(host::remove_file(backup)));
        return Err(refusal(&cause(&error)));
    }
    if let Some((ending, _)) = &kept {
        shell.notice(Notice::BackedUp { name, ending }, running.listener);
    }
    notes.iter().for_each(|note| shell.note(note, running.listener));
    if shell.is_interactive {
        shell.notice(Notice::Wrote(name), running.listener);
    }
    Ok(())
}

/// Keeps a file that an export is about to replace, since it may well be the user's paper or proof.
///
/// Copies the file at `path` to the first free one of `NAME.bak`, `NAME.bak2` and so on, and gives that
/// ending and the whole path. There is no copy if nothing would be lost.
fn back_up(path: &Path, seal: Seal) -> io::Result<Option<(String, PathBuf)>> {
    if Stamp::of(path).is_none() {
        return Ok(None);
    }
    let mut start = Vec::new();
    host::open(path)?.0.take(2 * LONGEST_BODY as u64).read_to_end(&mut start)?;
    if start.is_empty() || seal.is_on(&start) {
        return Ok(None);
    }
    let mut number = 1;
    loop {
        let ending = if number == 1 { ".bak".into() } else { format!(".bak{number}") };
        let mut backup = path.as_os_str().to_owned();
        backup.push(&ending);
        match host::copy_to_new(path, backup.as_ref()) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => number += 1,
            copied => return copied.map(|()| Some((ending, backup.into()))),
        }
    }
}
