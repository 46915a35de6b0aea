//! The text that Graphviz shows for a label, and the letters in it.

use super::graph::{Attribute, Attributes, Edge, Graph};
use super::tokens::Atom;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::alphabet::{Alphabet, Letter};
use crate::syntax::decode::normalise;
use crate::syntax::formats::names;
use crate::syntax::formats::outcome::{GraphProblem, Problem, Reading};
use crate::syntax::lexer::is_bare_letter;
use quick_xml::escape::resolve_xml_entity;

/// Bytes between the `&` and the `;` of an entity.
const LONGEST_ENTITY: usize = 10;

/// The names that `\N`, `\T` and `\H` stand for.
#[derive(Clone, Copy)]
enum Owner {
    Node(usize),
    Edge([usize; 2]),
}

impl Graph {
    /// Without a label, a node shows its name.
    pub fn node_label(&self, node: usize, budget: &Budget) -> Limited<String> {
        let name = Atom { text: "\\N".into(), is_html: false };
        let label = self.value(self.nodes[node].attributes, Attribute::Label).unwrap_or(&name);
        self.shown(label, Owner::Node(node), budget)
    }

    pub fn edge_label(&self, edge: &Edge, budget: &Budget) -> Limited<String> {
        let Some(label) = self.value(edge.attributes, Attribute::Label) else { return Ok(String::new()) };
        self.shown(label, Owner::Edge([edge.from, edge.to]), budget)
    }

    /// The value of [`Attribute::Letter`], in which only a backslash is escaped.
    pub fn exact(&self, attributes: Attributes, line: usize) -> Reading<Option<String>> {
        let Some(atom) = self.value(attributes, Attribute::Letter) else { return Ok(None) };
        if atom.text.split('"').step_by(2).any(|outside_quotes| outside_quotes.contains('(')) {
            return Err(GraphProblem::Application.at(line));
        }
        Ok(Some(normalise(&atom.text.replace("\\\\", "\\"))))
    }

    fn shown(&self, label: &Atom, owner: Owner, budget: &Budget) -> Limited<String> {
        budget.spend(1 + label.text.len() / 8)?;
        if !label.is_html && !label.text.contains(['\\', '&']) {
            return Ok(normalise(label.text.trim()).trim().into());
        }
        let text = if label.is_html { without_tags(&label.text) } else { label.text.clone() };
        let named = self.substituted(&text, owner, budget)?;
        let text = if label.is_html { named } else { unescaped(&named) };
        Ok(normalise(&with_entities(&text)).trim().into())
    }

    /// Puts names in for `\N` and the like, and keeps the other escapes.
    fn substituted(&self, text: &str, owner: Owner, budget: &Budget) -> Limited<String> {
        let mut out = String::new();
        let mut characters = text.chars();
        while let Some(c) = characters.next() {
            if c != '\\' {
                out.push(c);
                continue;
            }
            let before = out.len();
            match (characters.next(), owner) {
                (Some('G'), _) => out += &self.name,
                (Some('N'), Owner::Node(node))
                | (Some('T'), Owner::Edge([node, _]))
                | (Some('H'), Owner::Edge([_, node])) => out += self.name_of(node),
                (Some('E'), Owner::Edge([from, to])) => {
                    out.extend([self.name_of(from), "->", self.name_of(to)])
                }
                (other, _) => out.extend([c].into_iter().chain(other)),
            }
            budget.spend((out.len() - before) / 8)?;
        }
        Ok(out)
    }
}

fn unescaped(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    let mut characters = text.chars();
    while let Some(c) = characters.next() {
        match if c == '\\' { characters.next() } else { Some(c) } {
            Some('n' | 'l' | 'r') if c == '\\' => out.push('\n'),
            other => out.extend(other),
        }
    }
    out
}

/// The text of an HTML string, with a line for each `<br/>` and each cell of a table.
fn without_tags(html: &str) -> String {
    let mut pieces = html.split('<');
    let mut out = pieces.next().unwrap_or_default().replace('\n', " ");
    for piece in pieces {
        let (tag, text) = piece.split_once('>').unwrap_or(("", piece));
        let name = tag.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
        if name.eq_ignore_ascii_case("br") || name.eq_ignore_ascii_case("td") {
            out.push('\n');
        }
        out += &text.replace('\n', " ");
    }
    out
}

/// One that is not known here stays as it is written.
fn with_entities(text: &str) -> String {
    let mut pieces = text.split('&');
    let mut out = String::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        match piece.split_once(';').and_then(|(name, rest)| Some((entity(name)?, rest))) {
            Some((c, rest)) => {
                out.push(c);
                out += rest;
            }
            None => out.extend(["&", piece]),
        }
    }
    out
}

fn entity(name: &str) -> Option<char> {
    const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho \
        sigmaf sigma tau upsilon phi chi psi omega";
    if let Some(number) = name.strip_prefix('#') {
        let code = match number.strip_prefix(['x', 'X']) {
            Some(digits) => u32::from_str_radix(digits, 16),
            None => number.parse(),
        };
        return char::from_u32(code.ok()?);
    }
    match name {
        "nbsp" => Some(' '),
        "rarr" => Some('→'),
        _ if let Some(text) = resolve_xml_entity(name) => text.chars().next(),
        _ => GREEK.split(' ').zip('α'..).find(|greek| greek.0 == name).map(|greek| greek.1),
    }
}

/// The first entity that is left in a label.
pub fn unknown_entity(label: &str) -> Option<&str> {
    label.match_indices('&').find_map(|(start, _)| {
        let name =
            label[start + 1..].bytes().take(LONGEST_ENTITY).take_while(u8::is_ascii_alphanumeric).count();
        (name > 1 && label[start + 1 + name..].starts_with(';')).then(|| &label[start..start + name + 2])
    })
}

/// The pieces between the `separators` that stand outside double quotes and brackets.
pub fn split<'a>(label: &'a str, separators: &'a [char]) -> impl Iterator<Item = &'a str> {
    let count = |signs: [char; 3]| label.matches(signs).count();
    let has_brackets = count(['(', '[', '{']) == count([')', ']', '}']);
    let mut is_quoted = false;
    let mut depth = 0usize;
    let mut last = ',';
    let pieces = label.split(move |c| {
        match c {
            '"' => is_quoted = !is_quoted,
            _ if is_quoted => {}
            '(' | '[' | '{' if has_brackets => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            // In `(,)` the brackets are letters.
            ',' if matches!(last, '(' | '[' | '{') => depth = depth.saturating_sub(1),
            _ => {}
        }
        last = c;
        !is_quoted && depth == 0 && separators.contains(&c)
    });
    pieces.map(str::trim)
}

/// What is inside the quotes, if the text is just that.
pub fn unquoted(text: &str) -> Option<&str> {
    text.strip_prefix('"')?.strip_suffix('"').filter(|inside| !inside.contains('"'))
}

/// A letter as pictures show it: perhaps in quotes, and after a `~` if it is the complement of a test.
pub fn letter(text: &str, alphabet: &mut Alphabet) -> Result<Letter, Problem> {
    let is_test = |test: &&str| is_bare_letter(test) || unquoted(test).is_some();
    let Some(test) = text.strip_prefix('~').filter(is_test) else {
        return names::letter(unquoted(text).unwrap_or(text), alphabet);
    };
    let p = names::letter(unquoted(test).unwrap_or(test), alphabet)?;
    Ok(alphabet.complement(p))
}

/// The lines of a label, with a space between them.
pub fn one_line(label: &str) -> String {
    if !label.contains('\n') {
        return label.trim().into();
    }
    Vec::from_iter(label.lines().map(str::trim).filter(|line| !line.is_empty())).join(" ")
}
