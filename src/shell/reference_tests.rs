//! Holds `docs/reference.md` to the tables of functions, commands and settings.

use super::commands::COMMANDS;
use super::help::{Help, definition};
use super::settings::{SETTINGS, Settings};
use crate::eval::functions::FUNCTIONS;
use std::fmt::Write;

fn reference() -> Result<String, std::fmt::Error> {
    let help = Help { settings: Settings::default(), width: 80 };
    let mut page = String::from(
        "# Functions, commands and settings\n\n`:help NAME` shows the same text. X and Y are languages: expressions, automata or \
             grammars. U is a pomset.\nWhere a function wants an automaton and gets something else, it takes `automaton(X)`.\n",
    );
    for (topic, functions) in FUNCTIONS.iter().copied() {
        write!(page, "\n## {topic}\n")?;
        for function in functions {
            let example = help.transcript(function.example);
            write!(
                page,
                "\n### `{}`\n\n{}\n\n```pomsh\n{example}\n```\n",
                function.signature(),
                definition(function)
            )?;
        }
    }
    page += "\n## Commands\n\n| group | command | what it does |\n|---|---|---|\n";
    for (topic, command) in
        COMMANDS.iter().flat_map(|(topic, commands)| commands.iter().map(move |command| (topic, command)))
    {
        writeln!(page, "| {topic} | `{}` | {} |", command.usage, command.definition)?;
    }
    page += "\n## Settings\n\n| `:set` | flag | default | meaning |\n|---|---|---|---|\n";
    for setting in SETTINGS {
        let flag = setting.flag().map(|flag| format!("`--{flag}`")).unwrap_or_default();
        writeln!(
            page,
            "| `{}` | {flag} | {} | {} |",
            setting.name,
            setting.get(Settings::default()),
            setting.meaning
        )?;
    }
    Ok(page + "\n`ascii` is off, and `color` on, when results go to a terminal that can show them.\n")
}

#[test]
fn the_reference_page_follows_the_tables() {
    let (path, made) = (concat!(env!("CARGO_MANIFEST_DIR"), "/docs/reference.md"), reference().unwrap());
    assert!(!made.contains("error: "), "an example fails:\n{made}");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, &made).unwrap();
    }
    assert_eq!(std::fs::read_to_string(path).unwrap(), made, "run the tests with UPDATE_DOCS=1");
}
