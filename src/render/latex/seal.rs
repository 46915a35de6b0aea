//! A checksum in each document, by which an export knows a file that it may replace.
//!
//! A fixed comment was turned down: it would also be in a paper that a body was pasted into, and in a
//! document that its author went on to edit.

use rustc_hash::FxHasher;
use std::hash::Hasher;

const SEAL: &str = "% Written by pomsh, with the checksum ";
const END: &str = "\\end{document}\n";

/// `unfinished`, its seal, and the end of the document.
pub fn sealed(unfinished: &str) -> String {
    let mut hasher = FxHasher::default();
    hasher.write(unfinished.as_bytes());
    format!("{unfinished}{SEAL}{:08x}.\n{END}", hasher.finish() as u32)
}

/// Whether `contents` are a document just as pomsh wrote it.
pub fn is_sealed(contents: &[u8]) -> bool {
    let parts = str::from_utf8(contents).ok().and_then(|text| text.rsplit_once(SEAL));
    parts.is_some_and(|(unfinished, _)| sealed(unfinished).as_bytes() == contents)
}
