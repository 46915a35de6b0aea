//! A proof from premises, as numbered inequalities.

use super::section::Section;
use crate::algorithms::theory::Entailment;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::term::Terms;
use crate::render::text::markup::Markup;

pub fn section(_terms: &mut Terms, _entailment: &Entailment, _budget: &Budget) -> Limited<Section> {
    Ok(Section::new(Markup::default(), Vec::new(), 0))
}
