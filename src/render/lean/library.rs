//! The fixed part of an export, which is the Lean source in `lean/`, cut down to what the rest needs.

use rustc_hash::FxHashSet;

const CLASSES: &str = include_str!("../../../lean/01-classes.lean");

/// Each uses only those before it.
const FILES: [&str; 16] = [
    include_str!("../../../lean/02-order.lean"),
    include_str!("../../../lean/03-products.lean"),
    include_str!("../../../lean/04-computing.lean"),
    include_str!("../../../lean/05-terms.lean"),
    include_str!("../../../lean/06-derivations.lean"),
    include_str!("../../../lean/07-monotony.lean"),
    include_str!("../../../lean/08-normal.lean"),
    include_str!("../../../lean/09-views.lean"),
    include_str!("../../../lean/10-regexes.lean"),
    include_str!("../../../lean/11-rules.lean"),
    include_str!("../../../lean/12-guards.lean"),
    include_str!("../../../lean/13-paths.lean"),
    include_str!("../../../lean/14-atoms.lean"),
    include_str!("../../../lean/15-words.lean"),
    include_str!("../../../lean/16-derivatives.lean"),
    include_str!("../../../lean/17-tables.lean"),
];

const DECLARING: [&str; 4] = ["def ", "theorem ", "structure ", "inductive "];

/// What stands between two empty lines: one declaration, or a heading, or the start or end of a section.
struct Paragraph {
    text: &'static str,
    /// The name that it declares.
    name: Option<&'static str>,
    /// The text without its documentation.
    code: &'static str,
    is_kept: bool,
}

impl Paragraph {
    fn new(text: &'static str) -> Self {
        let code = text.rsplit("-/").next().unwrap_or(text).trim_start();
        let declared = DECLARING.iter().find_map(|word| code.strip_prefix(word));
        let name = declared.and_then(|rest| rest.split_whitespace().next());
        Self { text, name, code, is_kept: false }
    }
}

/// The names that some code may refer to. There are no types to go by, so they may be too many.
#[derive(Default)]
struct Mentions<'c> {
    /// The first part of each name, by itself and with the namespace in which it stands.
    heads: FxHashSet<(Option<&'c str>, &'c str)>,
    /// What follows a dot, since Lean lets `e.equals` stand for `Term.equals e`.
    fields: FxHashSet<&'c str>,
}

impl<'c> Mentions<'c> {
    fn add(&mut self, namespace: Option<&'c str>, code: &'c str) {
        for name in code.split(|c: char| !c.is_alphanumeric() && !matches!(c, '_' | '?' | '.')) {
            let mut parts = name.strip_prefix("Checker.").unwrap_or(name).split('.');
            let head = parts.next().unwrap_or_default();
            self.heads.extend([(None, head), (namespace, head)]);
            self.fields.extend(parts);
        }
    }

    fn has(&self, name: &'c str) -> bool {
        match name.split_once('.') {
            None => self.heads.contains(&(None, name)),
            Some((namespace, field)) => {
                self.heads.contains(&(Some(namespace), field))
                    || (self.heads.contains(&(None, namespace)) && self.fields.contains(field))
            }
        }
    }
}

/// All the classes, and each declaration that `user` or another one that is kept refers to.
pub fn needed_by(user: &str) -> String {
    let paragraphs = |file: &'static str| Vec::from_iter(file.trim_end().split("\n\n").map(Paragraph::new));
    let mut files = FILES.map(paragraphs);
    let mut mentions = Mentions::default();
    mentions.add(Some("Term"), user);
    let mut has_grown = true;
    while has_grown {
        has_grown = false;
        for file in files.iter_mut().rev() {
            let is_used = file.iter().any(|paragraph| paragraph.is_kept);
            for paragraph in file.iter_mut().rev().filter(|paragraph| !paragraph.is_kept) {
                if paragraph.name.map_or(is_used, |name| mentions.has(name)) {
                    paragraph.is_kept = true;
                    let namespace = paragraph.name.and_then(|name| Some(name.split_once('.')?.0));
                    mentions.add(namespace, paragraph.code);
                    has_grown = true;
                }
            }
        }
    }
    let mut text = format!("{CLASSES}\n");
    for paragraph in files.iter().flatten().filter(|paragraph| paragraph.is_kept) {
        text.push_str(paragraph.text);
        text.push_str("\n\n");
    }
    text
}
