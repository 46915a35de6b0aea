//! The pages of `:help`, and the reference page, made from the tables of functions and commands.

use super::commands::{self, COMMANDS};
use super::functions::{self, FUNCTIONS};
use super::settings::Settings;
use super::{Listener, Record, Shell, Source};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::render::diagnostic::Diagnostic;
use crate::render::highlight::highlight;
use crate::render::markup::{Markup, Tone, markup};
use unicode_width::UnicodeWidthStr;

const MODULO: &str = "A last argument `modulo = none` drops the congruence.";

/// Topics that are not a function or a command: their names, and their text.
const TOPICS: [(&[&str], &str); 5] = [
    (&["syntax", "operators", "expressions", "let", "assert"], include_str!("help/syntax.txt")),
    (&["relations", "in", "==", "<=", ">=", "~"], include_str!("help/relations.txt")),
    (&["blocks", "poset", "automata", "grammars"], include_str!("help/blocks.txt")),
    (&["trace"], include_str!("help/trace.txt")),
    (&["limits", "settings"], include_str!("help/limits.txt")),
];

/// Everything that has a page.
pub fn names() -> impl Iterator<Item = &'static str> {
    let topics = TOPICS.iter().flat_map(|(names, _)| names.iter().copied());
    functions::all()
        .map(|function| function.name)
        .chain(commands::all().map(|command| command.name))
        .chain(topics)
}

/// Fills lines of `width` columns with `words`, after `lead` on the first and spaces on the others.
pub fn wrap(lead: &str, words: impl IntoIterator<Item = impl AsRef<str>>, width: usize) -> String {
    let (mut text, mut column) = (String::new(), lead.len());
    for word in words {
        let word = word.as_ref();
        if column > lead.len() && column + 1 + word.width() > width {
            text.extend(["\n", &" ".repeat(lead.len())]);
            column = lead.len();
        }
        let gap = if column > lead.len() { " " } else { "" };
        text.extend([gap, word]);
        column += gap.len() + word.width();
    }
    text
}

pub fn overview(width: usize) -> Markup {
    let group = |title: &str, names: Vec<String>| {
        let lead = format!("  {title:<14}");
        markup!["\n", (Tone::Comment, &lead), wrap(&lead, names, width)]
    };
    let examples = "  let e = a . (b || c)*       # bind a name\n  a . (c || b) in e           # ask a question\n  trace delta(e, a)           # see each step";
    let mut out = markup![
        (Tone::Keyword, "Statements\n"),
        highlight(examples, &|name| name == "e", &[]),
        (Tone::Keyword, "\nFunctions")
    ];
    for (title, functions) in FUNCTIONS {
        out.add(group(title, functions.iter().map(|function| function.name.to_owned()).collect()));
    }
    out.add((Tone::Keyword, "\nCommands"));
    for (title, commands) in COMMANDS {
        out.add(group(title, commands.iter().map(|command| format!(":{}", command.name)).collect()));
    }
    let topics = TOPICS.map(|(names, _)| names[0]).join(" ");
    markup![
        out,
        (Tone::Keyword, "\nTopics"),
        format!("\n  {topics}\n`:help NAME` explains any of these, and `:tutorial` teaches them.")
    ]
}

pub fn page(name: &str, settings: Settings, width: usize) -> Option<Markup> {
    let entry = |title: String, definition: &str, example: String| {
        let definition = wrap("  ", definition.split(' '), width);
        markup![(Tone::Keyword, title), "\n  ", definition, "\n\n  ", example.replace('\n', "\n  ")]
    };
    if let Some(function) = functions::find(if name == "modulo" { "finite_support" } else { name }) {
        let modulo = function.takes_modulo.then_some(MODULO);
        let block = ["automaton", "grammar"]
            .contains(&name)
            .then_some("For the block of this name, see `:help blocks`.");
        let definition: Vec<&str> = [function.definition].into_iter().chain(modulo).chain(block).collect();
        return Some(entry(
            function.signature(),
            &definition.join(" "),
            transcript(function.example, settings),
        ));
    }
    if let Some(command) = commands::find(name) {
        return Some(entry(
            command.usage.into(),
            command.definition,
            format!("> {}", command.example.replace('\n', "\n> ")),
        ));
    }
    TOPICS.iter().find(|(names, _)| names.contains(&name)).map(|(_, text)| markup![text.trim_end()])
}

/// What `statements` show in a new session, with each echoed first.
fn transcript(statements: &str, Settings { unicode, colour, .. }: Settings) -> String {
    struct Lines(Vec<String>);
    impl Listener for Lines {
        fn text(&mut self, text: &str, _: &Budget) -> Limited<()> {
            self.0.push(text.into());
            Ok(())
        }
        fn record(&mut self, _: Record) {}
        fn note(&mut self, _: &str) {}
        fn problem(&mut self, diagnostic: &Diagnostic) {
            self.0.push(format!("error: {}", diagnostic.message));
        }
    }
    let mut shell = Shell {
        settings: Settings { unicode, colour, echo: true, ..Settings::default() },
        ..Shell::default()
    };
    let mut lines = Lines(Vec::new());
    shell.run(&Source::new(statements, 1), false, &mut lines);
    lines.0.join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shell::settings::SETTINGS;
    use std::fmt::Write;

    fn reference() -> Result<String, std::fmt::Error> {
        let mut page = String::from(
            "# Functions, commands and settings\n\n`:help NAME` shows the same text. X and Y are languages: expressions, automata or \
             grammars. U is a pomset.\nWhere a function wants an automaton and gets something else, it takes `automaton(X)`.\n",
        );
        for (topic, functions) in FUNCTIONS {
            write!(page, "\n## {topic}\n")?;
            for function in functions {
                let modulo = if function.takes_modulo { format!(" {MODULO}") } else { String::new() };
                let example = transcript(function.example, Settings::default());
                write!(
                    page,
                    "\n### `{}`\n\n{}{modulo}\n\n```pomsh\n{example}\n```\n",
                    function.signature(),
                    function.definition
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
}
