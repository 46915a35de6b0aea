//! The pages of `:help`, made from the tables of functions and commands.

use super::commands;
use super::running::Listener;
use super::settings::Settings;
use super::state::Shell;
use crate::algorithms;
use crate::base::limits::Limited;
use crate::eval::functions::{self, FUNCTIONS, Function, InTheory, Modulus};
use crate::render::output::Output;
use crate::render::present::Presenter;
use crate::render::text::highlight::highlight;
use crate::render::text::markup::{Markup, Tone, markup};
use crate::syntax::source::Source;
use unicode_width::UnicodeWidthStr;

/// Topics that are not a function or a command: their names, and their text.
const TOPICS: &[(&[&str], &str)] = &[
    (
        &[
            "syntax",
            "operators",
            "let",
            "assert",
            "!",
            "†",
            "dagger",
            "*",
            "star",
            "+",
            ".",
            "||",
            "^",
            "0",
            "1",
        ],
        include_str!("help/syntax.txt"),
    ),
    (
        &["relations", "in", "==", "<=", ">=", "<", ">", "refines", "exchange", "chains"],
        include_str!("help/relations.txt"),
    ),
    (&["blocks", "poset", "@"], include_str!("help/blocks.txt")),
    (
        &["functions", "lists", "numbers", "if", "then", "else", "for", "%", "..", "-"],
        include_str!("help/functions.txt"),
    ),
    (
        &[
            "claims", "forall", "exists", "∀", "∃", "not", "and", "or", "implies", "iff", "laws", "families",
            "unknown",
        ],
        include_str!("help/claims.txt"),
    ),
    (&["theories", "theory", "given", "tests", "hypotheses"], include_str!("help/theories.txt")),
    (&["lemmas", "lemma", "by", "libraries"], include_str!("help/lemmas.txt")),
    (&["operator", "schemas", "schema"], include_str!("help/operators.txt")),
    (&["dfa", "dfas", "nfas", "course"], include_str!("help/dfa.txt")),
    (&["epsilon", "eps", "ε", "ε-closure", "epsilon-closure", "eclose"], include_str!("help/epsilon.txt")),
    (&["axioms", "axiom"], include_str!("help/axioms.txt")),
    (&["proof", "proofs", "prove"], include_str!("help/proof.txt")),
    (&["congruence", "~", "≃"], include_str!("help/congruence.txt")),
    (&["kinds", "kind"], include_str!("help/kinds.txt")),
    (&["trace"], include_str!("help/trace.txt")),
    (&["latex"], include_str!("help/latex.txt")),
    (&["warnings"], include_str!("help/warnings.txt")),
    (&["limits", "settings"], include_str!("help/limits.txt")),
];

/// Everything that has a page.
pub fn names() -> impl Iterator<Item = &'static str> {
    let topics = TOPICS.iter().flat_map(|(names, _)| names.iter().copied());
    functions::all()
        .map(|function| function.name)
        .chain(commands::all().map(|command| command.name))
        .chain(topics)
        .chain(["methods", "without"])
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

pub fn definition(function: &Function) -> String {
    let modulo = " A last argument `modulo = none` drops the congruence.";
    let letters = " A last argument `letters = [a, b, c]` chooses the letters.";
    let using = " `using = \"0 1 + . *\"` limits the constants and operators.";
    let on_bare_letters = " Inside `given` or a row it is worked out on the bare letters, with a warning.";
    let options = [
        (function.moduli.contains(&Modulus::Nothing), modulo),
        (function.options.contains(&"letters"), letters),
        (function.options.contains(&"using"), using),
        (
            matches!(function.in_theory, InTheory::OnBareLetters | InTheory::OnBareLettersUnlessAlone),
            on_bare_letters,
        ),
    ];
    options
        .into_iter()
        .filter(|option| option.0)
        .fold(function.definition.into(), |text: String, option| text + option.1)
}

/// What the pages are made from.
pub struct Help {
    pub settings: Settings,
    pub width: usize,
}

impl Help {
    /// It fits a terminal of 80 by 24.
    pub fn overview(&self) -> Markup {
        let group = |title: &str, names: Vec<String>| {
            let lead = format!("{title:<13}");
            markup!["\n", (Tone::Keyword, &lead), wrap(&lead, names, self.width)]
        };
        let examples = "let e = a . (b || c)*       # bind a name\na . (c || b) in e           # ask a question\ntrace delta(e, a)           # see each step";
        let mut out = highlight(examples, &|name| name == "e", &[]);
        for (title, functions) in FUNCTIONS {
            out.add(group(title, functions.iter().map(|function| function.name.to_owned()).collect()));
        }
        markup![
            out,
            group("Commands", commands::all().map(|command| format!(":{}", command.name)).collect()),
            group(
                "Topics",
                TOPICS.iter().map(|(names, _)| names[0]).chain(["methods"]).map(String::from).collect()
            ),
            "\n`:help NAME` explains any of these, and `:tutorial` teaches them."
        ]
    }

    pub fn page(&self, name: &str) -> Option<Markup> {
        let entry = |title: String, definition: &str, example: String| {
            let definition = wrap("  ", definition.split(' '), self.width);
            markup![(Tone::Keyword, title), "\n  ", definition, "\n\n  ", example.replace('\n', "\n  ")]
        };
        if let Some(function) = functions::find(if name == "modulo" { "finite_support" } else { name }) {
            let other_meaning = match name {
                "automaton" | "automata" | "grammar" | "grammars" | "branching" => {
                    " For writing one, see `:help blocks`."
                }
                "complement" => " For `~p`, the complement of a test, see `:help theories`.",
                "nfa" => " For writing one, see `:help dfa`.",
                "expressions" => " For writing one, see `:help syntax`.",
                _ => "",
            };
            return Some(entry(
                function.signature(),
                &(definition(function) + other_meaning),
                self.transcript(function.example),
            ));
        }
        if let Some(command) = commands::find(name) {
            return Some(entry(
                command.usage.into(),
                command.definition,
                format!("> {}", command.example.replace('\n', "\n> ")),
            ));
        }
        if matches!(name, "methods" | "without") {
            return Some(self.methods());
        }
        TOPICS.iter().find(|(names, _)| names.contains(&name)).map(|(_, text)| markup![text.trim_end()])
    }

    fn methods(&self) -> Markup {
        let lead = "The methods for each kind of question take turns, in this order. The JSON field `method` names the \
                    one that answered. `:set without NAME,NAME` turns some off, and `:set without none` all on.";
        let mut out = markup![wrap("", lead.split(' '), self.width)];
        for (question, methods) in algorithms::methods() {
            out.add((Tone::Keyword, format!("\n\nFor {question}")));
            for (name, purpose) in methods {
                let lead = format!("  {name:<19} ");
                out.add(markup!["\n", (Tone::Constant, &lead), wrap(&lead, purpose.split(' '), self.width)]);
            }
        }
        out
    }

    /// What `statements` show in a new session, with each echoed first. The examples are run, so that they are
    /// always true.
    pub fn transcript(&self, statements: &str) -> String {
        let Settings { unicode, colour, .. } = self.settings;
        let (mut shell, mut lines) = (Shell::default(), Transcript(Vec::new()));
        shell.settings = Settings { unicode, colour, echo: true, ..Settings::default() };
        shell.run(Source::new(statements, 1), false, &mut lines);
        lines.0.join("\n")
    }
}

struct Transcript(Vec<String>);

impl Listener for Transcript {
    fn output(&mut self, output: Output<'_>, presenter: &mut Presenter<'_>) -> Limited<()> {
        match output {
            Output::Problem(diagnostic) => self.0.push(format!("error: {}", diagnostic.message)),
            _ => self.0.extend(presenter.output(output)?),
        }
        Ok(())
    }
}
