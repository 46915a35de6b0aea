//! The body of a document, while it is being written.

use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited};

/// Bytes of a body. This is some hundreds of pages.
pub const LONGEST_BODY: usize = 2_000_000;
pub const DEEPEST_INDENT: usize = 8;

pub struct Body<'a> {
    pub source: String,
    /// In centimetres, like all lengths here.
    pub text_width: f64,
    pub budget: &'a Budget,
}

impl Body<'_> {
    /// The most bytes that it may have, which is what [`Limit::Output`] reports.
    pub fn room(&self) -> usize {
        (LONGEST_BODY as u64).min(self.budget.limits.output) as usize
    }

    pub fn write(&mut self, source: &str) -> Limited<()> {
        self.source.extend([source, "\n"]);
        if self.source.len() > self.room() {
            return Err(Limit::Output(self.room() as u64));
        }
        self.budget.spend(source.len())
    }

    pub fn paragraph(&mut self, depth: usize, source: &str) -> Limited<()> {
        let indent =
            if depth == 0 { String::new() } else { format!("\\leftskip={}em ", depth.min(DEEPEST_INDENT)) };
        self.write(&format!("{{\\raggedright{indent}\\hangindent=2em\\relax\n{source}\\par}}"))
    }
}
