//! What a word that is being typed could become.

use super::commands::libraries::LIBRARIES;
use super::commands::{self, STEPPING_COMMANDS};
use super::settings::{self, SETTINGS, Setting};
use super::state::Shell;
use super::{files, help};
use crate::eval::functions;
use crate::eval::value::Value;
use crate::host;
use crate::syntax::lexer::continues_name;
use crate::syntax::relations::Relation;
use std::path::{Path, is_separator};

const MOST_CANDIDATES: usize = 500;

/// The files and folders that the last argument of `before` could name, and the byte at which it starts.
fn paths(before: &str) -> (usize, Vec<String>) {
    let line = before.rsplit('\n').next().unwrap_or_default();
    let is_quoted = line.matches('"').count() % 2 == 1;
    let typed = line.rsplit(if is_quoted { '"' } else { ' ' }).next().unwrap_or_default();
    let (folder, stem) = typed.split_at(typed.rfind(is_separator).map_or(0, |slash| slash + 1));
    let fits = |name: &str| name.starts_with(stem) && !(stem.is_empty() && name.starts_with('.'));
    let names = host::names_in(files::resolve(Path::new("."), folder), fits);
    let mut paths: Vec<String> = names.map(|name| format!("{folder}{name}")).take(MOST_CANDIDATES).collect();
    paths.sort();
    // All or none, so that they keep their common start.
    if is_quoted || paths.iter().any(|path| path.contains(' ') || path.starts_with('#')) {
        for path in &mut paths {
            *path = format!("\"{path}{}", if path.ends_with('/') { "" } else { "\"" });
        }
    }
    (before.len() - typed.len() - usize::from(is_quoted), paths)
}

/// Whether `before` ends inside the quotes of an `import`.
fn is_in_import(before: &str) -> bool {
    let call = before.rsplit_once('"').filter(|(_, path)| !path.contains('\n'));
    let head =
        call.and_then(|(call, _)| call.trim_end().strip_suffix('(')?.trim_end().strip_suffix("import"));
    head.is_some_and(|head| !head.ends_with(continues_name))
}

/// Whether `before` ends inside the braces of a theory.
fn is_in_theory(before: &str) -> bool {
    before
        .rsplit_once('{')
        .is_some_and(|(head, rows)| head.trim_end().ends_with("theory") && !rows.contains('}'))
}

impl Shell {
    /// The byte at which the last word of `before` starts, and its candidates.
    pub fn complete(&self, before: &str) -> (usize, Vec<String>) {
        let head = before.trim_end_matches(continues_name);
        let (word, line) = (&before[head.len()..], head.rsplit('\n').next().unwrap_or_default().trim_start());
        let (command, arguments) =
            line.strip_prefix(':').and_then(|rest| rest.split_once(' ')).unwrap_or_default();
        let in_first_argument = match arguments.trim_start().strip_prefix('"') {
            Some(quoted) => !quoted.contains('"'),
            None => !arguments.trim_start().contains(' '),
        };
        let bound = || self.bindings.iter().map(|(name, _)| name.to_owned());
        let usable = self
            .bindings
            .iter()
            .map(|(name, value)| [name, if let Value::Function(_) = value { "(" } else { "" }].concat());
        let candidates: Box<dyn Iterator<Item = String>> = match commands::find(command) {
            // Inside a block, and in pasted text, a tab indents.
            _ if line.is_empty() && word.is_empty() && head.contains('\n') => {
                Box::new(std::iter::once("  ".into()))
            }
            _ if is_in_import(before) => return paths(before),
            _ if line == ":" => Box::new(commands::all().map(|command| command.name.into())),
            Some(found)
                if found.usage.ends_with("FILE") || (found.usage.contains("FILE") && in_first_argument) =>
            {
                return paths(before);
            }
            Some(found) if found.name == "help" => Box::new(help::names().map(String::from)),
            Some(found) if found.name == "set" => match arguments.trim_start().split_once(' ') {
                None => Box::new(SETTINGS.iter().map(|setting| setting.name.into())),
                Some((name, _)) => Box::new(
                    settings::find(name).into_iter().flat_map(Setting::words).map(|&word| word.into()),
                ),
            },
            Some(found) if found.name == "use" => {
                Box::new(LIBRARIES.iter().map(|library| library.name.into()))
            }
            Some(found) if found.name == "unset" => Box::new(bound()),
            _ if let Some(owner) = head.strip_suffix('@') => {
                match self.bindings.get(&owner[owner.trim_end_matches(continues_name).len()..]) {
                    Some(Value::Automaton(pointed)) => {
                        Box::new(pointed.automaton().listing().map(|q| pointed.automaton().name(q).into()))
                    }
                    Some(Value::Branching(branching)) => {
                        Box::new(branching.automaton.states().map(|q| branching.automaton.name(q).into()))
                    }
                    Some(Value::Grammar(grammar, _)) => {
                        Box::new(grammar.non_terminals().map(|x| grammar.name(x).into()))
                    }
                    _ => Box::new(std::iter::empty()),
                }
            }
            _ => {
                let calls = functions::all().map(|function| format!("{}(", function.name));
                let keywords = ["let ", "assert ", "lemma ", "operator ", "trace "]
                    .into_iter()
                    .filter(|_| line.is_empty())
                    .chain(["poset {", "theory {", "forall ", "exists ", "implies ", "given ", "by "])
                    .chain(["tests ", "exchange"].into_iter().filter(|_| is_in_theory(head)))
                    .chain(
                        ["exchange"]
                            .into_iter()
                            .filter(|_| head.trim_end_matches([' ', '=']).ends_with("modulo")),
                    )
                    .map(String::from)
                    .chain(
                        Relation::spellings()
                            .filter(|(word, _)| word.starts_with(char::is_alphabetic))
                            .map(|(word, _)| format!("{word} ")),
                    );
                Box::new(self.stepping_words(line).chain(usable).chain(calls).chain(keywords))
            }
        };
        let mut candidates: Vec<String> =
            candidates.filter(|candidate| candidate.starts_with(word)).take(MOST_CANDIDATES).collect();
        candidates.sort();
        candidates.dedup();
        (head.len(), candidates)
    }

    fn stepping_words(&self, line: &str) -> impl Iterator<Item = String> {
        let is_first_word = line.is_empty();
        self.walk.iter().filter(move |_| is_first_word).flat_map(|walk| {
            let letters = walk.letters().map(|a| self.terms.alphabet.spelling(a));
            letters.chain(STEPPING_COMMANDS[1..].iter().map(|command| command.name.into())).map(String::from)
        })
    }
}
