//! The derivatives δ and γ of an expression (Definition 5.4).

use super::alphabet::{Alphabet, Letter};
use super::congruence::{congruent, normal_form};
use super::term::{Form, Term, Terms};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use rustc_hash::FxHashMap;
use std::cmp::Ordering;

/// What a transition reads: a letter (δ), or two threads (γ).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Label<Thread> {
    Letter(Letter),
    Fork(Thread, Thread),
}

impl<Thread: Copy> Label<Thread> {
    pub fn threads(self) -> impl Iterator<Item = Thread> {
        match self {
            Self::Letter(_) => None,
            Self::Fork(r, s) => Some([r, s]),
        }
        .into_iter()
        .flatten()
    }

    /// Letters by their names, then forks by their threads.
    pub fn compare(self, other: Self, alphabet: &Alphabet) -> Ordering
    where
        Thread: Ord,
    {
        if let (Self::Letter(a), Self::Letter(b)) = (self, other) {
            alphabet.compare(a, b)
        } else {
            self.cmp(&other)
        }
    }

    pub fn try_map<T>(self, mut map: impl FnMut(Thread) -> Limited<T>) -> Limited<Label<T>> {
        Ok(match self {
            Self::Letter(a) => Label::Letter(a),
            Self::Fork(r, s) => Label::Fork(map(r)?, map(s)?),
        })
    }
}

/// Which expressions count as the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Modulo {
    Congruence,
    /// Only identical ones, also in the tests `e ≃ 0` and `g ≃ e` inside the definition.
    Nothing,
}

#[derive(Clone, Copy, Debug)]
pub enum DerivativeStep {
    /// The rule for the form of `of` fired, `depth` rules below the first.
    Rule {
        depth: usize,
        label: Label<Term>,
        of: Term,
        result: Term,
    },
    /// The derivative of `of` was needed again.
    Known {
        depth: usize,
        of: Term,
        result: Term,
    },
    Normalised {
        from: Term,
        to: Term,
    },
}

/// δ(e, a) or γ(e, g, h).
pub fn derivative(
    terms: &mut Terms,
    e: Term,
    label: Label<Term>,
    modulo: Modulo,
    budget: &Budget,
    recorder: &mut Recorder<DerivativeStep>,
) -> Limited<Term> {
    let known = FxHashMap::default();
    let from = Deriver { terms, label, modulo, budget, recorder, known }.derive(e, 0)?;
    if modulo == Modulo::Nothing {
        return Ok(from);
    }
    let to = normal_form(terms, from, budget)?;
    recorder.record(|| DerivativeStep::Normalised { from, to });
    Ok(to)
}

struct Deriver<'a> {
    terms: &'a mut Terms,
    label: Label<Term>,
    modulo: Modulo,
    budget: &'a Budget,
    recorder: &'a mut Recorder<DerivativeStep>,
    known: FxHashMap<Term, Term>,
}

impl Deriver<'_> {
    fn derive(&mut self, of: Term, depth: usize) -> Limited<Term> {
        if let Some(&result) = self.known.get(&of) {
            self.recorder.record(|| DerivativeStep::Known { depth, of, result });
            return Ok(result);
        }
        // The step takes its place before those of its operands, and its result after them.
        let label = self.label;
        let place = self.recorder.record(|| DerivativeStep::Rule { depth, label, of, result: of });
        let result = self.budget.descend(|| self.apply_rule(of, depth + 1))?;
        if let Some(place) = place {
            self.recorder.steps[place] = DerivativeStep::Rule { depth, label, of, result };
        }
        self.known.insert(of, result);
        Ok(result)
    }

    fn apply_rule(&mut self, of: Term, depth: usize) -> Limited<Term> {
        let bracket = |holds| if holds { Term::ONE } else { Term::ZERO };
        Ok(match self.terms.form(of) {
            Form::Zero | Form::One => Term::ZERO,
            Form::Letter(b) => bracket(self.label == Label::Letter(b)),
            Form::Par(e, f) => bracket(self.forks_into(e, f)?),
            Form::Dagger(e) => bracket(self.forks_into(e, of)?),
            Form::Sum(e, f) => {
                let sum = Form::Sum(self.derive(e, depth)?, self.derive(f, depth)?);
                self.terms.make(sum)
            }
            Form::Seq(e, f) => {
                let of_e = self.derive(e, depth)?;
                let inside_e = self.then(of_e, f);
                let past_e = if self.terms.nullable(e) { self.derive(f, depth)? } else { Term::ZERO };
                self.terms.make(Form::Sum(inside_e, past_e))
            }
            Form::Star(e) => {
                let of_e = self.derive(e, depth)?;
                self.then(of_e, of)
            }
        })
    }

    /// The paper's `e ⨟ f`.
    fn then(&mut self, e: Term, f: Term) -> Term {
        let vanishes = match self.modulo {
            Modulo::Congruence => self.terms.facts(e).congruent_to_zero,
            Modulo::Nothing => e == Term::ZERO,
        };
        if vanishes { Term::ZERO } else { self.terms.make(Form::Seq(e, f)) }
    }

    fn forks_into(&mut self, e: Term, f: Term) -> Limited<bool> {
        let Label::Fork(g, h) = self.label else { return Ok(false) };
        Ok(match self.modulo {
            Modulo::Congruence => {
                congruent(self.terms, g, e, self.budget)? && congruent(self.terms, h, f, self.budget)?
            }
            Modulo::Nothing => (g, h) == (e, f),
        })
    }
}
