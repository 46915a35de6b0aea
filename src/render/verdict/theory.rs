//! The grounds of a verdict in a theory.

use super::grounds::Grounds;
use crate::algorithms::decide::Side;
use crate::algorithms::theory::Entailment;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::term::Terms;

pub fn explain(
    _grounds: &mut Grounds,
    _terms: &mut Terms,
    _entailment: &Entailment,
    _direction: Option<Side>,
    _budget: &Budget,
) -> Limited<()> {
    Ok(())
}
