//! `:help` and `:tutorial`.

use super::{Command, Ending, Invocation, Outcome};
use crate::render::markup::{Tone, markup};
use crate::shell::bindings::Bindings;
use crate::shell::source::Source;
use crate::shell::turn::{Flow, Halt, Turn};
use crate::shell::{Shell, help};
use crate::syntax::failure::{Failure, excerpt};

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
        definition: "Lessons from pomsets to the Kleene theorem: one at a time at the prompt, and all at once in a script. Your bindings are left alone.",
        example: ":tutorial 1",
        arguments: 0..=1,
        ending: Ending::Nothing,
        run: tutorial,
    },
];

fn show_help(shell: &mut Shell, turn: &mut Turn<'_>, invocation: &Invocation<'_>) -> Outcome {
    let width = shell.width.unwrap_or(80).clamp(40, 100);
    let page = match invocation.arguments.first() {
        None => help::overview(width),
        Some(&topic) => {
            let typed = topic.of(turn.text);
            let failure = || Failure::at(topic, format!("there is no help on `{}`", excerpt(typed)));
            let name = typed.trim_start_matches(':').trim_end_matches("()");
            help::page(name, shell.settings, width)
                .ok_or_else(|| failure().suggest(name, help::names(), "`:help` lists what there is"))?
        }
    };
    Ok(turn.listener.text(&shell.style().verbatim(&page), turn.budget)?)
}

fn tutorial(shell: &mut Shell, turn: &mut Turn<'_>, invocation: &Invocation<'_>) -> Outcome {
    let lessons: Vec<&str> = TUTORIAL.split("\n## ").skip(1).collect();
    let chosen = match invocation.arguments.first() {
        Some(&number) => {
            let found =
                number.of(turn.text).parse::<usize>().ok().filter(|n| (1..=lessons.len()).contains(n));
            let missing = || {
                Failure::at(number, "there is no such lesson")
                    .help(format!("the lessons are 1 to {}", lessons.len()))
            };
            found.map(|n| n - 1..n).ok_or_else(missing)?
        }
        None if shell.is_interactive => shell.next_lesson.map_or(0..1, |next| next..next + 1),
        None => 0..lessons.len(),
    };
    for index in chosen.clone() {
        let (title, body) = lessons[index].split_once('\n').unwrap_or_default();
        let heading = markup![
            (index > chosen.start).then_some("\n"),
            (Tone::Keyword, format!("Lesson {} of {}: {title}", index + 1, lessons.len()))
        ];
        shell.say(&heading, turn.budget, turn.listener)?;
        let in_a_clean_session = |shell: &mut Shell| {
            let modes = (std::mem::take(&mut shell.for_programs), std::mem::take(&mut shell.is_interactive));
            (shell.bindings, shell.settings.echo) = (Bindings::default(), true);
            let flow = shell.run(&Source::new(body.trim(), 1), false, turn.listener);
            (shell.for_programs, shell.is_interactive) = modes;
            flow
        };
        match shell.tentatively(in_a_clean_session, |_| false) {
            Flow::Finished => {}
            flow => return Err(Halt::Inner(flow)),
        }
    }
    shell.next_lesson = Some(chosen.end).filter(|&next| shell.is_interactive && next < lessons.len());
    if shell.is_in_tutorial() {
        turn.listener.note("try things out, then press Enter on an empty line for the next lesson");
    }
    Ok(())
}
