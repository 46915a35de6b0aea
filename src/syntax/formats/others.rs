//! Formats that are not read, told by how they start, so that a refusal can name them.

/// A file that `import` knows and does not read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum OtherFormat {
    /// Statements, which are for `:load`.
    Pomsh,
    /// What was drawn from a graph, and no longer is one.
    Picture(&'static str),
    Archive(&'static str),
    /// Another tool's text for automata or graphs, by its name.
    Tool(&'static str),
}

use OtherFormat::{Archive, Picture, Pomsh, Tool};

const MARKS: [(&[u8], OtherFormat); 8] = [
    (b"%PDF-", Picture("PDF")),
    (b"%!PS", Picture("PostScript")),
    (b"\x89PNG", Picture("PNG")),
    (b"\xff\xd8\xff", Picture("JPEG")),
    (b"PK\x03\x04", Archive("ZIP")),
    (b"\x1f\x8b", Archive("gzip")),
    (b"\xfd7zXZ", Archive("xz")),
    (b"\xd6\xfd\xb2\x7e", Tool("OpenFst")),
];

const OPENINGS: [(&[&str], OtherFormat); 11] = [
    (&["let ", "assert ", "automaton {", "nfa {", "grammar {", "poset {", ":load ", ":set "], Pomsh),
    (&["HOA:"], Tool("HOA")),
    (&["never {"], Tool("Spin")),
    (&["Ops "], Tool("Timbuk")),
    (&["des (", "des("], Tool("Aldebaran")),
    (&["(START) |-"], Tool("Grail")),
    (&["@DFA "], Tool("FAdo")),
    (&["@startuml"], Tool("PlantUML")),
    (&["graph [", "Creator \""], Tool("GML")),
    (&["flowchart ", "stateDiagram"], Tool("Mermaid")),
    (&["\\documentclass", "\\begin{tikzpicture}"], Picture("LaTeX")),
];

pub fn of_bytes(bytes: &[u8]) -> Option<OtherFormat> {
    MARKS.iter().find(|(mark, _)| bytes.starts_with(mark)).map(|entry| entry.1)
}

pub fn of_text(text: &str) -> Option<OtherFormat> {
    if text.starts_with("# pomsh session") {
        return Some(Pomsh);
    }
    let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
    let first = lines.next()?;
    let second = lines.next().unwrap_or_default();
    let is_direction = |word: &str| ["TD", "TB", "BT", "LR", "RL"].contains(&word.trim_end_matches(';'));
    let is_ba_transition = |line: &str| line.contains(",[") && line.contains("]->[");
    if first.strip_prefix("graph ").is_some_and(is_direction) && !second.starts_with('{') {
        Some(Tool("Mermaid"))
    } else if is_ba_transition(first) || (first.starts_with('[') && is_ba_transition(second)) {
        Some(Tool("BA"))
    } else if first.starts_with('{') || first.starts_with("[{") || first == "[" {
        Some(Tool("JSON"))
    } else {
        OPENINGS
            .iter()
            .find(|(openings, _)| openings.iter().any(|opening| first.starts_with(opening)))
            .map(|entry| entry.1)
    }
}

pub fn of_xml_root(root: &str) -> Option<OtherFormat> {
    Some(match root {
        "svg" => Picture("SVG"),
        "graphml" => Tool("GraphML"),
        "gexf" => Tool("GEXF"),
        "pnml" => Tool("PNML"),
        "scxml" => Tool("SCXML"),
        "adag" => Tool("DAX"),
        "nta" => Tool("UPPAAL"),
        "mxfile" => Tool("draw.io"),
        _ => return None,
    })
}
