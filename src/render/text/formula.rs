//! Schemas, and other formulas, in the input syntax.

use super::markup::{COMMA, Markup, Tone, markup};
use super::printer::{CLOSE, OPEN, Printer, letter};
use crate::base::limits::Limited;
use crate::objects::formula::Formula;
use crate::objects::term::Terms;

const SPACE: (Tone, &str) = (Tone::Punctuation, " ");

/// How tightly it binds. A quantifier reaches as far right as it can.
fn precedence(formula: &Formula) -> u8 {
    match formula {
        Formula::Forall(..) => 0,
        Formula::Iff(..) => 1,
        Formula::Implies(..) => 2,
        Formula::Or(_) => 3,
        Formula::And(_) => 4,
        Formula::Relation { .. } | Formula::NotNullable(_) => 5,
    }
}

impl Printer<'_> {
    pub fn formula(&mut self, terms: &Terms, formula: &Formula) -> Limited<()> {
        self.formula_under(terms, formula, &[])
    }

    /// A letter that has the name of one of the `variables` gets quotes.
    fn formula_under(&mut self, terms: &Terms, formula: &Formula, variables: &[&str]) -> Limited<()> {
        let taken = |name: &str| variables.contains(&name);
        let (word, parts) = match formula {
            &Formula::Relation { statement, is_refinement } => {
                self.term_with(terms, statement.left, 0, &taken)?;
                self.add(match (is_refinement, statement.is_equation) {
                    (true, _) => markup![SPACE, (Tone::Keyword, "refines"), SPACE],
                    (false, true) => markup![(Tone::Relation, " ≡ ")],
                    (false, false) => markup![(Tone::Relation, " ≤ ")],
                })?;
                return self.term_with(terms, statement.right, 0, &taken);
            }
            &Formula::NotNullable(e) => {
                self.add(markup![(Tone::Keyword, "not"), SPACE, (Tone::Keyword, "nullable"), OPEN])?;
                self.term_with(terms, e, 1, &taken)?;
                return self.add(CLOSE);
            }
            Formula::Forall(bound, body) => {
                let names = Markup::join(bound.iter().map(|&x| letter(&terms.alphabet, x)), COMMA);
                self.add(markup![(Tone::Keyword, "forall"), SPACE, names, (Tone::Punctuation, ": ")])?;
                let mut variables = variables.to_vec();
                variables.extend(bound.iter().map(|&x| terms.alphabet.name(x)));
                return self.formula_under(terms, body, &variables);
            }
            Formula::And(parts) if parts.is_empty() => return self.add(constant_claim("0", "0")),
            Formula::Or(parts) if parts.is_empty() => return self.add(constant_claim("1", "0")),
            Formula::And(parts) => ("and", Vec::from_iter(parts)),
            Formula::Or(parts) => ("or", Vec::from_iter(parts)),
            Formula::Implies(premise, conclusion) => ("implies", vec![&**premise, conclusion]),
            Formula::Iff(left, right) => ("iff", vec![&**left, right]),
        };
        for (index, part) in parts.into_iter().enumerate() {
            if index > 0 {
                self.add(markup![SPACE, (Tone::Keyword, word), SPACE])?;
            }
            let needs_brackets = precedence(part) <= precedence(formula);
            self.add(needs_brackets.then_some(OPEN))?;
            self.formula_under(terms, part, variables)?;
            self.add(needs_brackets.then_some(CLOSE))?;
        }
        Ok(())
    }
}

/// The language has no words for what is always true, or always false.
fn constant_claim(lower: &str, upper: &str) -> Markup {
    markup![(Tone::Unit, lower), (Tone::Relation, " ≤ "), (Tone::Unit, upper)]
}
