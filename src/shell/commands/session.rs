//! Commands about the bindings and the settings.

use super::{Command, Ending};
use crate::eval::bindings::Bindings;
use crate::eval::report::failure::known;
use crate::render::messages::commands::{Notice, Refusal};
use crate::render::summary;
use crate::render::text::markup::{Markup, Tone, markup};
use crate::shell::running::{Done, Flow, Running, Stop};
use crate::shell::settings::{self, SETTINGS, Setting};
use crate::shell::state::Shell;
use crate::syntax::tree;

pub const COMMANDS: &[Command] = &[
    Command {
        name: "list",
        usage: ":list",
        definition: "Shows each bound name, with its kind and its value or size.",
        example: "let e = a . b*\n:list",
        arguments: 0..=0,
        ending: Ending::Nothing,
        run: list,
    },
    Command {
        name: "unset",
        usage: ":unset NAME...",
        definition: "Removes bindings. What was built from them stays.",
        example: "let a = b*\n:unset a",
        arguments: 1..=usize::MAX,
        ending: Ending::Nothing,
        run: unset,
    },
    Command {
        name: "reset",
        usage: ":reset",
        definition: "Removes all bindings and gives their memory back. Settings stay.",
        example: "let e = a*\n:reset",
        arguments: 0..=0,
        ending: Ending::Nothing,
        run: |shell, _, _| {
            shell.bindings = Bindings::default();
            shell.stop_stepping();
            shell.journal.clear();
            Ok(())
        },
    },
    Command {
        name: "set",
        usage: ":set [NAME [VALUE]]",
        definition: "Shows the settings and limits, or changes one.",
        example: ":set timeout 2.5",
        arguments: 0..=usize::MAX,
        ending: Ending::Nothing,
        run: set,
    },
    Command {
        name: "quit",
        usage: ":quit",
        definition: "Leaves the shell, as do Ctrl-D and, at the prompt, `quit` and `exit`.",
        example: ":quit",
        arguments: 0..=0,
        ending: Ending::Nothing,
        run: |_, _, _| Err(Stop::Ended(Flow::Quit)),
    },
];

fn list(shell: &mut Shell, running: &mut Running<'_>, _: &tree::Command) -> Done {
    let room = shell.display_rows().unwrap_or(usize::MAX);
    let rows = summary::bindings(&mut shell.terms, &Vec::from_iter(shell.bindings.iter()), room);
    running.say(shell, &rows)
}

fn unset(shell: &mut Shell, running: &mut Running<'_>, invocation: &tree::Command) -> Done {
    if let Some(unbound) = invocation.arguments.iter().find(|name| !shell.is_bound(&name.text)) {
        let known = known(shell.bindings.iter().map(|(name, _)| name));
        return Err(Stop::Refused(unbound.span, Refusal::NotBound { known }));
    }
    invocation.arguments.iter().try_for_each(|name| shell.let_go_of(&name.text, running.budget))?;
    Ok(invocation.arguments.iter().try_for_each(|name| shell.unset(&name.text, running.budget))?)
}

fn set(shell: &mut Shell, running: &mut Running<'_>, invocation: &tree::Command) -> Done {
    let mut changed = shell.settings;
    let row = |setting: &Setting| {
        let (name, value) = (format!("{:<8} ", setting.name), format!("{:<10}", setting.get(changed)));
        markup![(Tone::Keyword, name), (Tone::Constant, value), " ", (Tone::Comment, setting.meaning)]
    };
    let Some((name, rest)) = invocation.arguments.split_first() else {
        return running.say(shell, &Markup::join(SETTINGS.iter().map(row), "\n"));
    };
    let setting = settings::find(name.text.strip_prefix("max-").unwrap_or(&name.text)).ok_or_else(|| {
        Stop::Refused(
            name.span,
            Refusal::UnknownSetting { known: known(SETTINGS.iter().map(|setting| setting.name)) },
        )
    })?;
    let value = match rest {
        [] => return running.say(shell, &row(setting)),
        [equals, value] if &*equals.text == "=" => value.span,
        [first, ..] => first.span.to(rest[rest.len() - 1].span),
    };
    let refusal = |wanted| Stop::Refused(value, Refusal::BadSetting { name: setting.name, wanted });
    setting.set(&mut changed, value.of(running.site.text())).map_err(refusal)?;
    // A saved session asks for the room that it needs, and takes none away.
    if running.site.source.session_format.is_none() || setting.limit(changed) >= setting.limit(shell.settings)
    {
        shell.settings = changed;
    }
    shell.journal.note_limits(changed);
    if setting.name == "memory" && shell.watch.memory_gauge.is_none() {
        shell.notice(Notice::NoMemoryGauge, running.listener);
    }
    Ok(())
}
