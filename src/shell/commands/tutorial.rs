//! `:help` and `:tutorial`.

use super::{Command, Ending};
use crate::eval::bindings::Bindings;
use crate::eval::report::failure::known;
use crate::eval::value::Value;
use crate::render::messages::commands::{Notice, Refusal};
use crate::render::output::Output;
use crate::render::text::markup::{Tone, markup};
use crate::render::values::definition;
use crate::shell::help::{self, Help};
use crate::shell::running::{Done, Flow, Running, Stop};
use crate::shell::state::Shell;
use crate::syntax::source::{FORMAT, HEADER, Source};
use crate::syntax::statements::statement_end;
use crate::syntax::tree;

/// A lesson starts at a `## ` heading, and uses no names but its own.
const TUTORIAL: &str = include_str!("../../../sessions/tutorial.pomsh");

pub const COMMANDS: &[Command] = &[
    Command {
        name: "help",
        usage: ":help [TOPIC]",
        definition: "Lists what there is, or explains one function, command or topic.",
        example: ":help delta",
        arguments: 0..=1,
        ending: Ending::Nothing,
        run: show_help,
    },
    Command {
        name: "tutorial",
        usage: ":tutorial [NUMBER]",
        definition: "Lessons from pomsets to the Kleene theorem: one at a time at the prompt, and all at once in a script. A lesson's names can be used until the next lesson, and your own are left alone.",
        example: ":tutorial 1",
        arguments: 0..=1,
        ending: Ending::Nothing,
        run: tutorial,
    },
];

fn show_help(shell: &mut Shell, running: &mut Running<'_>, invocation: &tree::Command) -> Done {
    let width = shell.width.unwrap_or(80).clamp(40, 100);
    let help = Help { settings: shell.settings, width };
    let page = match invocation.arguments.first() {
        Some(typed) if let Some(Value::Function(defined)) = shell.bindings.visible(&typed.text) => {
            definition(defined)
        }
        None => help.overview(),
        Some(typed) => {
            let topic = typed.text.trim_start_matches(':').trim_end_matches("()");
            let refusal = || Refusal::NoHelp { topic: topic.into(), known: known(help::names()) };
            help.page(topic).ok_or_else(|| Stop::Refused(typed.span, refusal()))?
        }
    };
    running.emit(shell, Output::Quotation(&page))
}

fn tutorial(shell: &mut Shell, running: &mut Running<'_>, invocation: &tree::Command) -> Done {
    let lessons: Vec<&str> = TUTORIAL.split("\n## ").skip(1).collect();
    let chosen = match invocation.arguments.first() {
        Some(number) => {
            let found = number.text.parse::<usize>().ok().filter(|n| (1..=lessons.len()).contains(n));
            found
                .map(|n| n - 1..n)
                .ok_or(Stop::Refused(number.span, Refusal::NoLesson { lessons: lessons.len() }))?
        }
        None if shell.is_interactive => shell.next_lesson.map_or(0..1, |next| next..next + 1),
        None => 0..lessons.len(),
    };
    for index in chosen.clone() {
        let (title, body) = lessons[index].split_once('\n').unwrap_or_default();
        let heading = format!("Lesson {} of {}: {title}", index + 1, lessons.len());
        running.say(shell, &markup![(index > chosen.start).then_some("\n"), (Tone::Keyword, heading)])?;
        let in_a_clean_session = |shell: &mut Shell| {
            let was_interactive = std::mem::take(&mut shell.is_interactive);
            (shell.bindings, shell.settings.echo, shell.is_showing_lesson) =
                (Bindings::default(), true, true);
            let flow = shell.run(Source::new(body.trim(), 1), false, running.listener);
            (shell.is_showing_lesson, shell.is_interactive) = (false, was_interactive);
            flow
        };
        match shell.tentatively(in_a_clean_session, |_| false) {
            Flow::Finished => {}
            flow => return Err(Stop::Ended(flow)),
        }
    }
    lend_names(shell, running, lessons[chosen.end - 1])?;
    shell.next_lesson = Some(chosen.end).filter(|&next| shell.is_interactive && next < lessons.len());
    if shell.is_in_tutorial() {
        shell.notice(Notice::NextLesson, running.listener);
    }
    Ok(())
}

/// Takes back the names of the lesson before, and binds those of `lesson` that are free.
fn lend_names(shell: &mut Shell, running: &mut Running<'_>, lesson: &str) -> Done {
    let lent = std::mem::take(&mut shell.lent_names);
    // As a saved session, it sees none of the user's names.
    let mut script = format!("{HEADER}{FORMAT}\n");
    script.extend(lent.iter().filter(|name| shell.is_bound(name)).map(|name| format!(":unset {name}\n")));
    let mut names = Vec::new();
    for start in lesson.match_indices("\nlet ").map(|(at, _)| at + 1) {
        let statement = &lesson[start..statement_end(lesson, start, |_| None)];
        let name = statement.split(' ').nth(1).unwrap_or_default();
        if lent.contains(&name.into()) || !shell.is_bound(name) {
            script.extend([statement, "\n"]);
            names.push(name.into());
        }
    }
    let (echo, had_work) = (std::mem::take(&mut shell.settings.echo), shell.journal.has_unsaved_work());
    let flow = shell.run(Source::new(&script, 1), false, running.listener);
    (shell.settings.echo, shell.lent_names) = (echo, names);
    if !had_work {
        shell.journal.mark_saved();
    }
    if flow == Flow::Finished { Ok(()) } else { Err(Stop::Ended(flow)) }
}
