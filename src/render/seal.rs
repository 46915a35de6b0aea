//! A checksum in each document, by which an export knows a file that it may replace.
//!
//! A fixed comment was turned down: it would also be in a paper that a body was pasted into, and in a
//! document that its author went on to edit.

use rustc_hash::FxHasher;
use std::hash::Hasher;

/// The format of a document that people go on to edit.
#[derive(Clone, Copy)]
pub struct Seal {
    comment: &'static str,
    end: &'static str,
}

impl Seal {
    pub const LATEX: Self =
        Self { comment: "% Written by pomsh, with the checksum ", end: "\\end{document}\n" };
    pub const LEAN: Self = Self { comment: "-- Written by pomsh, with the checksum ", end: "end Pomsh\n" };

    /// `unfinished`, its seal, and the end of the document.
    pub fn sealed(self, unfinished: &str) -> String {
        let mut hasher = FxHasher::default();
        hasher.write(unfinished.as_bytes());
        format!("{unfinished}{}{:08x}.\n{}", self.comment, hasher.finish() as u32, self.end)
    }

    /// Whether `contents` are a document just as pomsh wrote it.
    pub fn is_on(self, contents: &[u8]) -> bool {
        let parts = str::from_utf8(contents).ok().and_then(|text| text.rsplit_once(self.comment));
        parts.is_some_and(|(unfinished, _)| self.sealed(unfinished).as_bytes() == contents)
    }
}
