//! Recognises small expressions that are equal by the plainest laws, without building anything.
//!
//! A search asks millions of tiny questions, and most of them end here. The laws are those of `0` and
//! `1`, associativity, commutativity of `+` and `∥`, and `e + e = e`; and for
//! either composition `∘` with its closure `°`, `(1 + e)° = (e°)° = e° ∘ e° = 1 + e + e° = e°`. `simplify` knows more
//! laws, but was turned down: `simplify(e) == e` would then prove itself.

use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::slice_table::SliceTable;
use crate::objects::term::{Form, Term, Terms};

/// Whether the laws plainly make `e` and `f` equal. If not, their languages may be equal all the same.
pub fn are_alike(terms: &Terms, e: Term, f: Term, budget: &Budget) -> Limited<bool> {
    if e == f {
        return Ok(true);
    }
    let mut forms =
        NormalForms { terms, budget, table: SliceTable::default(), draft: Vec::with_capacity(16) };
    Ok(forms.of(e)? == forms.of(f)?)
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Operator {
    Sum,
    Seq,
    Par,
    Star,
    Dagger,
}

/// Equal only if the laws make the expressions equal.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Normal {
    Zero,
    One,
    Letter(u32),
    /// With the number of its list of operands. Those of a closure are the summands of its body.
    Compound(Operator, u32),
}

struct NormalForms<'a> {
    terms: &'a Terms,
    budget: &'a Budget,
    table: SliceTable<Normal>,
    draft: Vec<Normal>,
}

impl NormalForms<'_> {
    fn of(&mut self, e: Term) -> Limited<Normal> {
        let form = self.budget.descend(|| self.terms.form(e).try_map(|operand| self.of(operand)))?;
        let operator = match form {
            Form::Zero => return Ok(Normal::Zero),
            Form::One => return Ok(Normal::One),
            Form::Letter(a) => return Ok(Normal::Letter(a.index() as u32)),
            Form::Sum(..) => Operator::Sum,
            Form::Seq(..) => Operator::Seq,
            Form::Par(..) => Operator::Par,
            Form::Star(_) => Operator::Star,
            Form::Dagger(_) => Operator::Dagger,
        };
        if let Some(reduced) = form.reduced(Normal::Zero, Normal::One) {
            return Ok(reduced);
        }
        self.draft.clear();
        form.operands().for_each(|operand| self.take_in(operator, operand));
        self.budget.spend(self.draft.len())?;
        if operator != Operator::Seq {
            self.draft.sort_unstable();
        }
        self.draft.dedup_by(|one, other| match (operator, *one) {
            (Operator::Seq, Normal::Compound(Operator::Star, _))
            | (Operator::Par, Normal::Compound(Operator::Dagger, _))
            | (Operator::Sum | Operator::Star | Operator::Dagger, _) => one == other,
            _ => false,
        });
        if operator == Operator::Sum {
            self.drop_covered_summands()?;
        }
        if let ([only], Operator::Sum | Operator::Seq | Operator::Par) = (&self.draft[..], operator) {
            return Ok(*only);
        }
        let (list, _) = self.table.intern(&self.draft);
        Ok(Normal::Compound(operator, list as u32))
    }

    /// Drops `1` beside a closure, and what is a summand of a closure's body.
    fn drop_covered_summands(&mut self) -> Limited<()> {
        for place in (0..self.draft.len()).rev() {
            self.budget.spend(self.draft.len())?;
            let summand = self.draft[place];
            let covers = |other: &Normal| match *other {
                Normal::Compound(Operator::Star | Operator::Dagger, body) => {
                    summand == Normal::One || self.table.get(body as usize).contains(&summand)
                }
                _ => false,
            };
            if self.draft.iter().any(covers) {
                self.draft.remove(place);
            }
        }
        Ok(())
    }

    /// Adds `operand` to the draft, or its own operands if `operator` sees through it.
    fn take_in(&mut self, operator: Operator, operand: Normal) {
        let is_closure = matches!(operator, Operator::Star | Operator::Dagger);
        match operand {
            Normal::One if is_closure => {}
            Normal::Compound(inner, list) if inner == operator => {
                self.draft.extend(self.table.get(list as usize));
            }
            Normal::Compound(Operator::Sum, list) if is_closure => {
                for place in 0..self.table.get(list as usize).len() {
                    self.take_in(operator, self.table.get(list as usize)[place]);
                }
            }
            _ => self.draft.push(operand),
        }
    }
}
