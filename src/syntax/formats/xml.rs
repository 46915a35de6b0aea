//! XML as a tree of elements that know their lines.
//!
//! A document type is passed over and only XML's own entities are known, so nothing is ever fetched or
//! expanded. The tree is built here from quick-xml's events, so that the budget can stop it part-way.

use super::others;
use super::outcome::{Problem, Reading};
use crate::base::budget::Budget;
use crate::syntax::decode::normalise;
use quick_xml::escape::{EscapeError, resolve_xml_entity};
use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Error, Reader, XmlVersion};

/// Far deeper than any JFLAP file, and shallow enough to be dropped by recursion.
const DEEPEST: usize = 64;

#[derive(Default)]
pub struct Element {
    pub name: Box<str>,
    pub line: usize,
    attributes: Vec<(Box<str>, String)>,
    /// Normalised. Only an element without children has any.
    pub text: String,
    pub children: Vec<Element>,
}

impl Element {
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| **key == *name).map(|(_, value)| value.as_str())
    }

    pub fn all(&self, name: &'static str) -> impl DoubleEndedIterator<Item = &Self> {
        self.children.iter().filter(move |child| *child.name == *name)
    }

    /// The last child of this name, as JFLAP takes it.
    pub fn child(&self, name: &'static str) -> Option<&Self> {
        self.all(name).next_back()
    }

    pub fn required(&self, name: &'static str) -> Reading<&Self> {
        self.child(name).ok_or(Problem::Missing(name).at(self.line))
    }

    /// The text of a child, which is empty if there is no such child.
    pub fn text_of(&self, name: &'static str) -> &str {
        self.child(name).map_or("", |child| &child.text)
    }
}

/// The text of a document that is not UTF-8, and says which code page it is in.
pub fn in_declared_code_page(bytes: &[u8]) -> Option<String> {
    let start = bytes[..bytes.len().min(200)].utf8_chunks().next()?.valid();
    let Ok(Event::Decl(declaration)) = Reader::from_str(start).read_event() else { return None };
    let encoding = encoding_rs::Encoding::for_label(declaration.encoding()?.ok()?.as_bytes())?;
    // An editor that saves a file as UTF-8 leaves its declaration as it was.
    if !encoding.is_ascii_compatible() || std::str::from_utf8(bytes).is_ok() {
        return None;
    }
    encoding.decode_without_bom_handling_and_without_replacement(bytes).map(String::from)
}

/// The root element. One of another name than `root` is refused before the rest is read.
pub fn parse(text: &str, root: &str, budget: &Budget) -> Reading<Element> {
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let (mut open, mut finished) = (Vec::<Element>::new(), None);
    let (mut line, mut counted) = (1, 0);
    loop {
        let at = (reader.buffer_position() as usize).clamp(counted, text.len());
        line += text.as_bytes()[counted..at].iter().filter(|&&b| b == b'\n').count();
        budget.spend(1 + (at - counted) / 16)?;
        counted = at;
        // Whatever is wrong with the last piece of a text that does not end in a tag, it was cut off.
        let is_cut =
            || !text.trim_end().ends_with('>') && text.as_bytes()[at..].iter().skip(1).all(|&b| b != b'<');
        let event = reader.read_event().map_err(|error| match error {
            // Each of these is some piece of markup that is still open where the text ends.
            Error::Syntax(_) if reader.buffer_position() as usize >= text.len() => {
                Problem::Truncated.at(line)
            }
            _ if is_cut() => Problem::Truncated.at(line),
            _ => Problem::BrokenXml.at(line),
        })?;
        let depth = open.len();
        match (event, open.last_mut()) {
            (Event::Start(_), _) if finished.is_some() || depth == DEEPEST => {
                return Err(Problem::BrokenXml.at(line));
            }
            (Event::Start(tag), None) if tag.name().0 != root => {
                let other = tag.name().0;
                let known = others::of_xml_root(other).map(Problem::OtherFormat);
                return Err(known.unwrap_or_else(|| Problem::OtherXml(other.into())).into());
            }
            (Event::Start(tag), _) => open.push(opened(&tag, line).map_err(|problem| problem.at(line))?),
            (Event::End(_), _) => {
                let mut element = open.pop().ok_or(Problem::BrokenXml.at(line))?;
                element.text =
                    if element.children.is_empty() { normalise(&element.text) } else { String::new() };
                match open.last_mut() {
                    Some(parent) => parent.children.push(element),
                    None => finished = Some(element),
                }
            }
            (Event::Text(piece), Some(element)) => element.text.push_str(&piece),
            (Event::CData(piece), Some(element)) => element.text.push_str(&piece),
            (Event::GeneralRef(reference), Some(element)) => {
                element.text.push(referenced(&reference).map_err(|problem| problem.at(line))?);
            }
            (Event::Text(piece), None) if normalise(&piece).trim().is_empty() => {}
            (Event::Text(_), None) if finished.is_none() && is_cut() => {
                return Err(Problem::Truncated.at(line));
            }
            (Event::Text(_) | Event::CData(_) | Event::GeneralRef(_), None) => {
                return Err(Problem::BrokenXml.at(line));
            }
            (Event::Eof, _) => return finished.ok_or(Problem::Truncated.at(line)),
            _ => {}
        }
    }
}

fn opened(tag: &BytesStart<'_>, line: usize) -> Result<Element, Problem> {
    let mut element = Element { name: tag.name().0.into(), line, ..Element::default() };
    for attribute in tag.attributes() {
        let attribute =
            attribute.ok().filter(|_| element.attributes.len() < DEEPEST).ok_or(Problem::BrokenXml)?;
        let value = attribute.normalized_value(XmlVersion::Implicit1_0).map_err(|error| match error {
            Error::Escape(EscapeError::UnrecognizedEntity(_, name)) => Problem::Entity(name),
            _ => Problem::BrokenXml,
        })?;
        element.attributes.push((attribute.key.0.into(), normalise(&value)));
    }
    Ok(element)
}

fn referenced(reference: &BytesRef<'_>) -> Result<char, Problem> {
    let numbered = reference.resolve_char_ref().map_err(|_| Problem::BrokenXml)?;
    let named = || resolve_xml_entity(reference)?.chars().next();
    numbered.or_else(named).ok_or_else(|| Problem::Entity(String::from(&**reference)))
}
