//! An error, with its line and a mark under its place.

use super::text::markup::{Markup, Tone, markup};
use super::wording::Wording;
use crate::syntax::source::Site;
use crate::syntax::span::Span;
use unicode_width::UnicodeWidthStr;

/// Characters shown on either side of the place's start.
const CONTEXT: usize = 34;
const WHOLE_LINE: usize = 110;

/// A place in a source.
#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    pub file: Option<String>,
    /// From 1; the column counts characters.
    pub line: usize,
    pub column: usize,
    /// The line before the place, in it and after it, shortened if it is long.
    excerpt: [String; 3],
}

impl Place {
    /// `span` is in the statement at `site`.
    pub fn new(site: &Site, span: Span) -> Self {
        let (file, text, known, line) = (site.source.file.clone(), site.text(), site.byte, site.line);
        let start = span.start().clamp(known, text.len());
        let before = text[..start].rsplit('\n').next().unwrap_or_default();
        let onward = text[start..].split('\n').next().unwrap_or_default();
        let (skipped, total) = (before.chars().count(), onward.chars().count());
        let kept = if skipped + total > WHOLE_LINE { CONTEXT } else { WHOLE_LINE };
        let visible = |c: char| if c.is_control() { '?' } else { c };
        let dots = |cut: bool| if cut { "..." } else { "" }.chars();
        let marked =
            onward.char_indices().take_while(|(offset, _)| start + offset < span.end()).count().min(kept);
        let excerpt = [
            dots(skipped > kept)
                .chain(before.chars().skip(skipped.saturating_sub(kept)))
                .map(visible)
                .collect(),
            onward.chars().take(marked).map(visible).collect(),
            onward.chars().take(kept).skip(marked).chain(dots(total > kept)).map(visible).collect(),
        ];
        Self { file, line: line + text[known..start].matches('\n').count(), column: skipped + 1, excerpt }
    }

    /// The text at the place, as far as it is shown.
    #[cfg(feature = "web")]
    pub fn marked(&self) -> &str {
        &self.excerpt[1]
    }

    /// The line, with the place itself in `tone`. Unlike a mark under it, that survives wrapping.
    #[cfg(feature = "web")]
    pub fn highlighted(&self, tone: Tone) -> Markup {
        let Self { file, line, excerpt: [before, marked, after], .. } = self;
        let origin = file.as_ref().map_or(String::new(), |file| format!("{file}:"));
        let marked = if marked.is_empty() { " " } else { marked };
        markup![
            (Tone::Comment, format!("\n{origin}{line} | ")),
            before.as_str(),
            (tone, marked),
            after.as_str()
        ]
    }

    /// The line, with a mark under the place.
    fn markup(&self, tone: Tone) -> Markup {
        let (Self { file, line, column, excerpt: [before, marked, after] }, mut out) =
            (self, Markup::default());
        let margin = " ".repeat(line.to_string().len());
        out.add(file.as_ref().map(|file| (Tone::Comment, format!("\n{margin}--> {file}:{line}:{column}"))));
        out.add(markup![(Tone::Comment, format!("\n{line} | ")), format!("{before}{marked}{after}")]);
        out.add(markup![(Tone::Comment, format!("\n{margin} | ")), " ".repeat(before.width())]);
        out.add((tone, "^".repeat(marked.width().max(1))));
        out
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Warning,
    FailedAssert,
    Limit,
    BadInput,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    pub place: Option<Place>,
    pub help: Option<String>,
    /// The call that led to the place, if that is inside a function.
    pub call: Option<Place>,
    /// Further lines, already rendered.
    pub details: Vec<String>,
    /// Whether one line says it all, as when a file cannot be read.
    pub is_terse: bool,
}

impl Diagnostic {
    /// A problem that one line explains.
    pub fn line(message: String) -> Self {
        Self {
            severity: Severity::BadInput,
            message,
            place: None,
            help: None,
            call: None,
            details: Vec::new(),
            is_terse: true,
        }
    }

    pub fn at(site: &Site, severity: Severity, Wording { span, message, help, is_terse }: Wording) -> Self {
        Self {
            severity,
            message,
            place: Some(Place::new(site, span)),
            help,
            call: None,
            details: Vec::new(),
            is_terse,
        }
    }

    /// The source is quoted as it was typed, so render this verbatim.
    pub fn markup(&self) -> Markup {
        self.markup_with(Place::markup)
    }

    /// With its places as `show` has them.
    pub fn markup_with(&self, show: fn(&Place, Tone) -> Markup) -> Markup {
        let (tone, title) = match self.severity {
            Severity::Warning => (Tone::Unknown, "warning"),
            Severity::FailedAssert => (Tone::False, "assert failed"),
            Severity::Limit => (Tone::Unknown, "limit"),
            Severity::BadInput => (Tone::False, "error"),
        };
        let mut out = markup![(tone, title), ": ", (Tone::Keyword, &self.message)];
        if self.is_terse {
            let origin = self
                .place
                .as_ref()
                .and_then(|place| Some(format!(" ({}:{})", place.file.as_ref()?, place.line)));
            return markup![out, origin.map(|origin| (Tone::Comment, origin))];
        }
        out.add(self.place.as_ref().map(|place| show(place, tone)));
        out.add(self.call.as_ref().map(|call| markup!["\nin this call:", show(call, tone)]));
        self.details.iter().for_each(|detail| out.add(format!("\n{detail}")));
        out.add(self.help.as_ref().map(|help| markup!["\n", (Tone::Keyword, "help"), format!(": {help}")]));
        out
    }
}
