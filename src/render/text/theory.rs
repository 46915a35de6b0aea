//! A theory as the block that reads back.

use super::markup::{COMMA, Tone, markup};
use super::printer::{Layout, Printer};
use crate::base::limits::Limited;
use crate::objects::term::Terms;
use crate::objects::theory::{Statement, Theory};
use crate::syntax::openings::infix_word;

impl Printer<'_> {
    pub fn statement(
        &mut self,
        terms: &Terms,
        Statement { left, right, is_equation }: Statement,
    ) -> Limited<()> {
        self.term(terms, left)?;
        self.add((Tone::Relation, if is_equation { " ≡ " } else { " ≤ " }))?;
        self.term(terms, right)
    }

    pub fn theory(&mut self, terms: &Terms, theory: &Theory, layout: Layout) -> Limited<()> {
        self.add(markup![(Tone::Keyword, "theory"), " {"])?;
        let mut is_first = true;
        let mut begin_row = |printer: &mut Self| printer.begin_row(layout, std::mem::take(&mut is_first));
        for (index, name) in theory.tests.iter().map(|&p| terms.alphabet.name(p)).enumerate() {
            if index == 0 {
                begin_row(self)?;
            }
            self.add(if index == 0 {
                markup![(Tone::Keyword, "tests"), (Tone::Punctuation, " ")]
            } else {
                markup![COMMA]
            })?;
            // After `tests`, a word such as `and` would be an operator.
            self.add((if infix_word(name).is_some() { Tone::QuotedLetter } else { Tone::Letter }, name))?;
        }
        if theory.has_exchange {
            begin_row(self)?;
            self.add((Tone::Keyword, "exchange"))?;
        }
        for &row in &theory.rows {
            begin_row(self)?;
            self.statement(terms, row)?;
        }
        if is_first { self.add("}") } else { self.end_block(layout) }
    }
}
