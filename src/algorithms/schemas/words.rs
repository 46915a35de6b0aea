//! Facts as the [`tableau`](super::tableau) reads them: a word is below a sum of words.
//!
//! An *atom* is a letter, a star or a product of threads. Two atoms below `1` that add up to `1`, and whose
//! products are `0`, are a *test* and its complement. Tests commute and are idempotent in every idempotent
//! semiring, so between two other atoms, the *actions*, only their set matters.

use super::ledger::Ledger;
use crate::base::OrderedMap;
use crate::base::limits::Limited;
use crate::objects::term::{Form, Term};
use fastrand::Rng;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};
use std::rc::Rc;

/// A term that multiplies out to more than this is left to the other search.
const MOST_WORDS: usize = 64;
const LONGEST_WORD: usize = 96;
pub const MOST_TESTS: usize = 64;
/// Passes over the facts, to find readings that satisfy them.
const REPAIRS: usize = 40;

/// Bits `2k` and `2k + 1` are the two halves of test `k`.
pub type Literals = u128;
pub type Actions = SmallVec<[Term; 4]>;

pub fn complements(literals: Literals) -> Literals {
    const EVEN: Literals = Literals::MAX / 3;
    (literals & EVEN) << 1 | (literals >> 1) & EVEN
}

pub fn each_literal(mut literals: Literals) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let first = (literals != 0).then(|| literals.trailing_zeros() as usize)?;
        literals &= literals - 1;
        Some(first)
    })
}

/// Actions, with a set of literals before, between and after them.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Guarded {
    pub actions: Actions,
    pub gaps: SmallVec<[Literals; 4]>,
}

impl Guarded {
    /// Whether it has the literals of `part`, whose first gap is put at `offset`.
    pub fn has(&self, part: &Self, offset: usize) -> bool {
        part.gaps.iter().zip(&self.gaps[offset..]).all(|(needed, own)| needed & !own == 0)
    }
}

#[derive(Clone)]
pub struct Word {
    /// As they stand.
    pub atoms: Vec<Term>,
    pub guarded: Guarded,
    pub truth: Readings,
}

/// A bit for each of 64 readings of the atoms as `0` or `1`.
pub type Readings = u64;

pub struct Sum {
    pub words: Vec<Word>,
    pub truth: Readings,
}

/// Its `step` is from the product of `lower` to the sum of `upper`.
pub struct Fact {
    pub lower: Word,
    pub upper: Vec<Word>,
    pub step: usize,
}

/// Its two halves, with the steps that show them to be such.
#[derive(Clone, Copy)]
pub struct Test {
    pub halves: [Term; 2],
    pub below_one: [usize; 2],
    /// Each half before the other is `0`.
    pub disjoint: [usize; 2],
    /// `1` is below their sum.
    pub cover: usize,
}

impl Test {
    pub fn steps(self) -> [usize; 5] {
        [self.below_one[0], self.below_one[1], self.disjoint[0], self.disjoint[1], self.cover]
    }
}

/// A fact, and the gap at which its lower side starts.
pub type Occurrence = (usize, usize);

/// The facts that bear on the words with some actions.
#[derive(Default)]
pub struct Occurrences {
    pub zeros: Vec<Occurrence>,
    pub rules: Vec<Occurrence>,
}

#[derive(Default)]
pub struct Words {
    pub tests: Vec<Test>,
    pub facts: Vec<Fact>,
    literals: FxHashMap<Term, usize>,
    by_actions: FxHashMap<Actions, Vec<usize>>,
    occurrences: FxHashMap<Actions, Rc<Occurrences>>,
    sums: FxHashMap<Term, Option<Rc<Sum>>>,
    /// Most questions have the answer no, and most of those fail in the algebra of `0` and `1`.
    readings: OrderedMap<Term, Readings>,
    /// The readings that satisfy all the facts.
    sound: Readings,
}

/// The words of `e`, each as its atoms, or `None` if there are too many.
pub fn multiplied_out(ledger: &mut Ledger<'_>, e: Term) -> Limited<Option<Vec<Vec<Term>>>> {
    let budget = ledger.budget;
    let form = ledger.terms.form(e);
    let (Form::Sum(f, g) | Form::Seq(f, g)) = form else {
        return Ok(Some(match form {
            Form::Zero => Vec::new(),
            Form::One => vec![Vec::new()],
            _ => vec![vec![e]],
        }));
    };
    let Some(mut first) = budget.descend(|| multiplied_out(ledger, f))? else { return Ok(None) };
    let Some(second) = budget.descend(|| multiplied_out(ledger, g))? else { return Ok(None) };
    if let Form::Sum(..) = form {
        first.extend(second);
    } else {
        first = first.iter().flat_map(|u| second.iter().map(move |v| [&u[..], v].concat())).collect();
    }
    budget.spend(first.len())?;
    Ok(Some(first)
        .filter(|words| words.len() <= MOST_WORDS && words.iter().all(|word| word.len() <= LONGEST_WORD)))
}

impl Words {
    /// Starts again with these tests and no facts.
    pub fn reset(&mut self, tests: Vec<Test>) {
        let literals = tests.iter().flat_map(|test| test.halves).zip(0..).collect();
        *self = Self { tests, literals, readings: std::mem::take(&mut self.readings), ..Self::default() };
    }

    pub fn is_literal(&self, atom: Term) -> bool {
        self.literals.contains_key(&atom)
    }

    pub fn atom(&self, literal: usize) -> Term {
        self.tests[literal / 2].halves[literal % 2]
    }

    pub fn literal(&self, atom: Term) -> Option<usize> {
        self.literals.get(&atom).copied()
    }

    pub fn word(&self, atoms: Vec<Term>) -> Word {
        let mut guarded = Guarded { actions: Actions::new(), gaps: smallvec![0] };
        let mut truth = self.sound;
        for atom in &atoms {
            // A new atom is in no fact, so any reading of it will do.
            truth &= self.readings.get(atom).copied().unwrap_or(Readings::MAX);
            match self.literals.get(atom) {
                Some(literal) => guarded.gaps[guarded.actions.len()] |= 1 << literal,
                None => {
                    guarded.actions.push(*atom);
                    guarded.gaps.push(0);
                }
            }
        }
        Word { atoms, guarded, truth }
    }

    /// The readings in which all its atoms are `1`.
    pub fn truth(&self, word: &Guarded) -> Readings {
        let literals =
            each_literal(word.gaps.iter().fold(0, |all, gap| all | gap)).map(|literal| self.atom(literal));
        let atoms = word.actions.iter().copied().chain(literals);
        atoms.filter_map(|atom| self.readings.get(&atom)).fold(self.sound, |truth, own| truth & own)
    }

    /// The atoms of the gaps and the actions from the gap `first` to the gap `last`.
    pub fn spelled(&self, word: &Guarded, first: usize, last: usize) -> Vec<Term> {
        let mut atoms = Vec::new();
        for gap in first..=last {
            if gap > first {
                atoms.push(word.actions[gap - 1]);
            }
            atoms.extend(each_literal(word.gaps[gap]).map(|literal| self.atom(literal)));
        }
        atoms
    }

    /// The reduced form of `e`, multiplied out.
    pub fn sum(&mut self, ledger: &mut Ledger<'_>, e: Term) -> Limited<Option<Rc<Sum>>> {
        if let Some(known) = self.sums.get(&e) {
            return Ok(known.clone());
        }
        let reduced = ledger.reduced(e)?;
        let normal = ledger.normal(reduced)?;
        let sum = multiplied_out(ledger, normal)?.map(|words| {
            let words = Vec::from_iter(words.into_iter().map(|atoms| self.word(atoms)));
            Rc::new(Sum { truth: words.iter().fold(0, |truth, word| truth | word.truth), words })
        });
        self.sums.insert(e, sum.clone());
        Ok(sum)
    }

    pub fn add(&mut self, fact: Fact) {
        self.by_actions.entry(fact.lower.guarded.actions.clone()).or_default().push(self.facts.len());
        if fact.upper.is_empty() {
            self.occurrences.clear();
        }
        self.facts.push(fact);
    }

    /// Whether it has a contradiction in a gap, or a word that is `0` in it.
    pub fn is_plainly_zero(&self, word: &Guarded) -> bool {
        let is_zero = |&(fact, offset): &Occurrence| word.has(&self.facts[fact].lower.guarded, offset);
        word.gaps.iter().any(|&gap| gap & complements(gap) != 0)
            || self.find(&word.actions).zeros.iter().any(is_zero)
    }

    pub fn occurrences(&mut self, actions: &Actions) -> Rc<Occurrences> {
        if !self.occurrences.contains_key(actions) {
            self.occurrences.insert(actions.clone(), Rc::new(self.find(actions)));
        }
        self.occurrences[actions].clone()
    }

    fn find(&self, actions: &[Term]) -> Occurrences {
        let mut found = Occurrences::default();
        for length in (0..=actions.len()).rev() {
            for offset in 0..=actions.len() - length {
                for &fact in self.by_actions.get(&actions[offset..offset + length]).into_iter().flatten() {
                    let kind =
                        if self.facts[fact].upper.is_empty() { &mut found.zeros } else { &mut found.rules };
                    kind.push((fact, offset));
                }
            }
        }
        found
    }

    /// Ends the adding of facts. It mends the readings at random until they satisfy them, as WalkSAT does
    /// (Selman, Kautz and Cohen, 1994), and all 64 at once.
    pub fn close(&mut self, ledger: &Ledger<'_>, rng: &mut Rng) -> Limited<()> {
        self.occurrences.clear();
        self.sums.clear();
        let mut places = |atoms: &[Term]| {
            let place = |&atom: &Term| {
                let entry = self.readings.entry(atom);
                let place = entry.index();
                entry.or_insert_with(|| rng.u64(..));
                place
            };
            Vec::from_iter(atoms.iter().map(place))
        };
        let mut rules = Vec::new();
        for Test { halves, .. } in &self.tests {
            rules.push((Vec::new(), vec![places(&halves[..1]), places(&halves[1..])]));
        }
        for fact in &self.facts {
            rules.push((
                places(&fact.lower.atoms),
                fact.upper.iter().map(|word| places(&word.atoms)).collect(),
            ));
        }
        let mut values = Vec::from_iter(self.readings.values().copied());
        for pass in 0..=REPAIRS {
            ledger.budget.spend(rules.len() / 4)?;
            self.sound = Readings::MAX;
            for (lower, upper) in &rules {
                let truth =
                    |word: &[usize]| word.iter().fold(Readings::MAX, |truth, &atom| truth & values[atom]);
                let broken = upper.iter().fold(truth(lower), |broken, word| broken & !truth(word));
                self.sound &= !broken;
                if broken == 0 || pass == REPAIRS {
                    continue;
                }
                let raised = if lower.is_empty() {
                    broken
                } else if upper.is_empty() {
                    0
                } else {
                    broken & rng.u64(..)
                };
                for &atom in rng.choice(upper).into_iter().flatten() {
                    values[atom] |= raised;
                }
                if let Some(&atom) = rng.choice(lower) {
                    values[atom] &= !(broken & !raised);
                }
            }
            if self.sound == Readings::MAX {
                break;
            }
        }
        for (reading, value) in self.readings.values_mut().zip(values) {
            *reading = value;
        }
        Ok(())
    }
}
