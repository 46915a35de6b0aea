//! Commands about the bindings and the settings.

use super::{Command, Ending, Invocation, Outcome};
use crate::render::markup::{Markup, Tone, count, markup};
use crate::render::printer::brief;
use crate::shell::present::cut_notice;
use crate::shell::settings::{self, SETTINGS, Setting};
use crate::shell::turn::{Flow, Halt, Turn};
use crate::shell::value::Value;
use crate::shell::{Shell, bindings::Bindings};
use crate::syntax::failure::{Failure, excerpt};
use unicode_width::UnicodeWidthStr;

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
        arguments: 0..=3,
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
        run: |_, _, _| Err(Halt::Inner(Flow::Quit)),
    },
];

fn list(shell: &mut Shell, turn: &mut Turn<'_>, _: &Invocation<'_>) -> Outcome {
    let width =
        shell.bindings.iter().map(|(name, _)| name.width()).filter(|&width| width <= 24).max().unwrap_or(0);
    let mut rows = Vec::new();
    let room = shell.display_rows().unwrap_or(usize::MAX);
    for (name, value) in shell.bindings.iter().take(room) {
        turn.budget.spend(64)?;
        let summary = match value {
            Value::Expression(e) => brief(&shell.terms, *e),
            Value::Number(number) => markup![(Tone::Constant, excerpt(&number.to_string()))],
            Value::Verdict(verdict) => markup![verdict.ruling.word()],
            _ => markup![value.extent(&shell.terms)],
        };
        let padding = " ".repeat(width.saturating_sub(name.width()) + 2);
        rows.push(markup![
            (Tone::State, name),
            padding,
            (Tone::Comment, format!("{:<12}", value.kind())),
            summary
        ]);
    }
    let total = shell.bindings.iter().len();
    rows.extend((total > room).then(|| cut_notice(&count(total, "binding"))));
    rows.extend(
        rows.is_empty().then(|| markup![(Tone::Comment, "nothing is bound; `let e = a . b` binds a name")]),
    );
    Ok(shell.say(&Markup::join(rows, "\n"), turn.budget, turn.listener)?)
}

fn unset(shell: &mut Shell, turn: &mut Turn<'_>, invocation: &Invocation<'_>) -> Outcome {
    if let Some(&unbound) = invocation.arguments.iter().find(|name| !shell.is_bound(name.of(turn.text))) {
        let (name, bound) = (unbound.of(turn.text), shell.bindings.iter().map(|(name, _)| name));
        return Err(Failure::at(unbound, format!("`{}` is not bound", excerpt(name)))
            .suggest(name, bound, "`:list` shows what is")
            .into());
    }
    for name in invocation.arguments.iter().map(|name| name.of(turn.text)) {
        if shell.is_bound(name) {
            shell.bindings.unbind(name);
            shell.journal.add_statement(&format!(":unset {name}"));
        }
    }
    Ok(())
}

fn set(shell: &mut Shell, turn: &mut Turn<'_>, invocation: &Invocation<'_>) -> Outcome {
    let row = |setting: &Setting| {
        let value = format!("{:<10}", setting.get(shell.settings));
        markup![
            (Tone::Keyword, format!("{:<9}", setting.name)),
            (Tone::Constant, value),
            " ",
            (Tone::Comment, setting.meaning)
        ]
    };
    let Some((&name, rest)) = invocation.arguments.split_first() else {
        return Ok(shell.say(&Markup::join(SETTINGS.iter().map(row), "\n"), turn.budget, turn.listener)?);
    };
    let typed = name.of(turn.text);
    let setting = settings::find(typed.strip_prefix("max-").unwrap_or(typed)).ok_or_else(|| {
        let failure = Failure::at(name, format!("there is no setting `{}`", excerpt(typed)));
        failure.suggest(typed, SETTINGS.iter().map(|setting| setting.name), "`:set` lists the settings")
    })?;
    let value = match *rest {
        [] => return Ok(shell.say(&row(setting), turn.budget, turn.listener)?),
        [equals, value] if equals.of(turn.text) == "=" => value,
        [first, ..] => first.to(rest[rest.len() - 1]),
    };
    let mut changed = shell.settings;
    let refusal = |wanted| {
        Failure::at(value, format!("this is not a value of `{}`", setting.name))
            .help(format!("write {wanted}"))
    };
    setting.set(&mut changed, value.of(turn.text)).map_err(refusal)?;
    // A saved session asks for the room that it needs, and takes none away.
    if !turn.is_in_saved_session() || setting.limit(changed) >= setting.limit(shell.settings) {
        shell.settings = changed;
    }
    shell.journal.note_limits(changed);
    Ok(())
}
