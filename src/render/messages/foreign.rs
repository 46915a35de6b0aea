//! The wording of what `regex` and `import` refuse, and of what they doubt.

use super::graphs;
use crate::eval::report::foreign::{ForeignDoubt, ForeignFault};
use crate::render::wording::{Wording, excerpt};
use crate::syntax::formats::others::OtherFormat;
use crate::syntax::formats::outcome::{Doubt, GraphOddity, Machine, Malformed, Oddity, Problem, Site};
use crate::syntax::span::Span;

const READ: &str = "only JFLAP, `.mata` and Graphviz files are read";

/// Text from a file, short and harmless to a terminal.
pub(super) fn quote(text: &str) -> String {
    format!("`{}`", excerpt(text).replace(char::is_control, "?"))
}

pub fn fault(span: Span, fault: &ForeignFault) -> Wording {
    match fault {
        ForeignFault::Unquoted { function } => {
            let example = if *function == "regex" { "(0+1)*01" } else { "dfa.jff" };
            Wording::at(span, format!("`{function}` takes text in double quotes"))
                .help(format!("write `{function}(\"{example}\")`"))
        }
        ForeignFault::Refused { file: None, refusal } => {
            Wording::at(span, cause(&refusal.problem)).help(match refusal.problem {
                Problem::Expression(Malformed::NothingAfter('+')) => {
                    "`+` is choice: write `aa*` for one or more, and `a+ε` for one or none"
                }
                Problem::Expression(Malformed::Unclosed) => "add a `)`",
                Problem::Expression(Malformed::Unopened) => "add a `(`, or remove this",
                _ => "write `ε` for the empty word",
            })
        }
        ForeignFault::Refused { file: Some(file), refusal } => {
            let line = refusal.place.map(|line| format!(", line {line}")).unwrap_or_default();
            let message = format!("cannot import `{file}`{line}: {}", cause(&refusal.problem));
            Wording { is_terse: true, ..Wording::at(span, message) }
        }
    }
}

fn cause(problem: &Problem) -> String {
    match problem {
        Problem::Limit(_) => "a limit was reached".into(),
        Problem::Unreadable(why) => why.clone(),
        Problem::Encoding(error) => error.to_string(),
        Problem::Empty => "the file is empty".into(),
        Problem::UnknownFormat => format!("its format is not known; {READ}"),
        Problem::OtherFormat(OtherFormat::Pomsh) => "it holds statements of pomsh, which `:load` runs".into(),
        Problem::OtherFormat(OtherFormat::Picture(name)) => format!("it is {name}, which is only for the eye; {READ}"),
        Problem::OtherFormat(OtherFormat::Archive(name)) => format!("it is packed as {name}; unpack it first"),
        Problem::OtherFormat(OtherFormat::Tool(name)) => format!("its format is {name}; {READ}"),
        Problem::Graph(problem) => graphs::cause(problem),
        Problem::NoStart => "the automaton has no initial state to start in".into(),
        Problem::Unwritable('"') => "no letter can be empty or hold a double quote".into(),
        Problem::Unwritable(c) => format!("no letter can hold the character U+{:04X}", u32::from(*c)),
        Problem::Section(name) => {
            let kind = match name.split('-').next() {
                Some("@AFA") => ", an alternating automaton",
                Some("@NTA") => ", a tree automaton",
                Some("@NFT") => ", a transducer",
                _ => "",
            };
            format!("it is {}{kind}, and only `@NFA`, `@NFA-explicit` and `@NFA-bits` are read", quote(name))
        }
        Problem::SecondSection => "a second automaton starts here; give each its own file".into(),
        Problem::NotATransition(words) => {
            format!("a transition is three words, `source letter target`, and this line has {words}")
        }
        Problem::NotAState => {
            "a transition has one state at each end, and no formula; a name with `&`, `|`, `!` or brackets needs quotes"
                .into()
        }
        Problem::Formula(formula) => format!("the formula {} is not well-formed", quote(formula)),
        Problem::NotASetOfStates => "a formula over states is read only as `p | q` or `!p & !q`".into(),
        Problem::NotALetter => {
            "the formula of this label does not name its letters; write `a` or `a | b`".into()
        }
        Problem::NotABit(name) => {
            format!("the bit {} has no position; name the bits `a0`, `a1` and so on", quote(name))
        }
        Problem::OpenBit(i) => {
            format!("a conjunction leaves the bit `a{i}` open, and only one that fixes every bit is a letter")
        }
        Problem::SecondKey(key) => format!("the key {} needs a line of its own", quote(key)),
        Problem::UnsupportedKey(key) => format!("the key {} is not supported", quote(key)),
        Problem::OpenQuote => "a quote is never closed".into(),
        Problem::Serialised => "it is in JFLAP's old binary form; save it again in JFLAP 4 or later".into(),
        Problem::Truncated => "the file is cut short".into(),
        Problem::BrokenXml => "the XML is not well-formed".into(),
        Problem::Entity(name) => format!("the entity {} is not expanded", quote(&format!("&{name};"))),
        Problem::OtherXml(root) => {
            format!("it is XML of the kind {}, not JFLAP's", quote(&format!("<{root}>")))
        }
        Problem::OtherMachine(machine) => {
            format!("it is {}, not a finite automaton, a grammar or an expression", a_machine(machine))
        }
        Problem::NotContextFree(left) => {
            format!("the grammar is not context-free: the left side {} is not one non-terminal", quote(left))
        }
        Problem::Missing(name) => format!("this element has no `{name}`"),
        Problem::RepeatedId(id) => format!("two states have the id {}", quote(id)),
        Problem::UnknownId(id) => format!("no state has the id {}", quote(id)),
        Problem::NoStartSymbol => "the grammar has no start symbol".into(),
        Problem::Expression(Malformed::Empty) => "the expression is empty".into(),
        Problem::Expression(Malformed::NothingBefore(c)) => format!("nothing stands before `{c}`"),
        Problem::Expression(Malformed::NothingAfter(c)) => format!("nothing stands after `{c}`"),
        Problem::Expression(Malformed::Unclosed) => "a `(` is never closed".into(),
        Problem::Expression(Malformed::Unopened) => "a `)` closes nothing".into(),
    }
}

pub(super) fn a_machine(machine: &Machine) -> String {
    match machine {
        Machine::Pushdown => "a pushdown automaton".into(),
        Machine::Turing => "a Turing machine".into(),
        Machine::Mealy => "a Mealy machine".into(),
        Machine::Moore => "a Moore machine".into(),
        Machine::Probabilistic => "a Markov process with probabilities".into(),
        Machine::LSystem => "an L-system".into(),
        Machine::PumpingLemma => "a pumping lemma game".into(),
        Machine::Unknown(kind) => format!("of JFLAP's type {}", quote(kind)),
    }
}

/// What was read, and what to write for the other meaning.
pub fn doubt(span: Span, ForeignDoubt { file, doubt }: &ForeignDoubt) -> Wording {
    let (reading, help) = reading(doubt, file.is_some());
    let place = match (file, doubt.oddity) {
        (None, _) => String::new(),
        (Some(file), Oddity::CodePage | Oddity::Graph(GraphOddity::NothingAccepts)) => format!("`{file}` "),
        (Some(file), _) => format!("`{file}`, line {}: ", doubt.place),
    };
    let others = if doubt.repeats > 0 { format!(" ({} more like it)", doubt.repeats) } else { String::new() };
    Wording::at(span, format!("{place}{reading}{others}")).help(help)
}

fn reading(doubt: &Doubt, is_in_file: bool) -> (String, &'static str) {
    let text = quote(&doubt.text);
    let of = |site| match site {
        Site::Label => format!("the label {text}"),
        Site::Rule => format!("the right-hand side {text}"),
        Site::Expression => format!("the expression {text}"),
    };
    let as_letters = match (doubt.text.chars().count(), is_in_file) {
        (1, true) => format!("{text} is a letter here, as in JFLAP"),
        (1, false) => format!("{text} is a letter here"),
        (count, _) => format!("{text} is {count} letters here"),
    };
    match doubt.oddity {
        Oddity::CodePage => ("is not UTF-8, and was read as Windows-1252".into(), "save it as UTF-8"),
        Oddity::UnknownKey => {
            (format!("the key {text} is passed over"), "states are marked by `%Initial` and `%Final`")
        }
        Oddity::StateNamedTrue => {
            (format!("after {text}, `true` is the name of a state"), "write `\\true` for every state")
        }
        Oddity::Choice(site) => (
            format!("{} is one word, commas and other signs included, as in JFLAP", of(site)),
            match site {
                Site::Rule => "for a choice, give each alternative a rule of its own",
                _ => "for a choice, give each letter a transition of its own",
            },
        ),
        Oddity::Space(site) => (
            format!("the space in {} is a letter, as in JFLAP", of(site)),
            "remove it, if it is not meant as one",
        ),
        Oddity::EmptyWord(site) => (
            format!("in {}, the sign for the empty word is a letter, as in JFLAP", of(site)),
            "leave the field empty for the empty word",
        ),
        Oddity::Operator(c) => (
            as_letters,
            match c {
                '$' => {
                    "write `ε` if the empty word is meant; the `$` of LaTeX, or for the end of a line, is left out"
                }
                '?' => "write `(a+ε)` for one or none",
                '!' => "write `†` for the parallel star, or `ε` for the empty word",
                '.' | '·' | '⋅' | '∘' => "for a sequence, write the parts side by side",
                '|' | '[' | ']' | 'Σ' => "write a choice as `(a+b+c)`",
                '∩' | '&' | '∧' => "for an intersection, write `intersect(regex(\"a*\"), regex(\"aa\"))`",
                '∖' | '¬' => {
                    "for a difference or a complement, write `difference(regex(\"(a+b)*\"), regex(\"a*\"))`"
                }
                '\\' => {
                    "nothing is escaped with it; for a difference, write `difference(e, f)` outside the quotes"
                }
                '⧢' => "there is no shuffle here; `∥` is parallel composition, which does not interleave",
                '⁺' => "write `aa*` for one or more",
                _ => "write the repetition or the set out, with `+`, `*` and brackets",
            },
        ),
        Oddity::LikeEmptyWord if is_in_file => {
            (as_letters, "write `!` for the empty word, or `∅` for no word")
        }
        Oddity::LikeEmptyWord => (as_letters, "write `ε` or `λ` if the empty word is meant"),
        Oddity::LikeEmptySet => (as_letters, "write `∅` if the empty set is meant"),
        Oddity::LikeChoice => (as_letters, "write `+` if choice is meant"),
        Oddity::PlusBesideBar => (
            "`+` is choice here, as `|` is, and not one or more".into(),
            "write `aa*` for one or more, and one sign for every choice",
        ),
        Oddity::Range(first, last) => (
            format!("the label {text} is the range {}, as in JFLAP 7", quote(&format!("[{first}-{last}]"))),
            "write a range as `[a-z]`, and give anything else a transition of its own",
        ),
        Oddity::SeveralStarts => (
            format!(
                "of several initial states only {text}, which has the highest id, is the start, as in JFLAP"
            ),
            "for several starts, add a state with an empty transition to each",
        ),
        Oddity::StartIsNotS => (
            format!("the start symbol is {text}, which has the first rule"),
            "write `@S` after the grammar to start in `S`",
        ),
        Oddity::NoHead => (
            format!("{} has no left-hand side and is passed over, as in JFLAP", of(Site::Rule)),
            "write the non-terminal on each row of its rules",
        ),
        Oddity::Graph(oddity) => graphs::reading(oddity, &text),
        Oddity::NoRule => (
            format!("{text} is a non-terminal with no rule, so it derives nothing"),
            "give it a rule, or write a letter that is not a capital",
        ),
    }
}
