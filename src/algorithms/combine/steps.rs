//! What the combining of languages went through, for a reader.

use super::alphabets::Selection;
use super::equations::{Equations, solve};
use super::kinds::{Kinds, Operation};
use crate::algorithms::equations::stratify::Stratified;
use crate::algorithms::equations::system::Describer;
use crate::algorithms::words::nfa::Dfa;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::objects::alphabet::Letter;
use crate::objects::term::{Composition, Form, Term, Terms};

/// Steps for writing one set of pomsets out, which only a trace needs.
const WRITING_EFFORT: u64 = 500_000;

/// What some steps were for.
#[derive(Clone, Copy, Debug)]
pub enum Purpose {
    Boolean(Operation),
    Canonical,
    Substitution(Letter),
}

#[derive(Clone, Debug)]
pub enum CombiningStep {
    /// The left operand lies within the right one, or else the right within the left.
    Within {
        is_left: bool,
    },
    Disjoint,
    /// Begins the tests and kinds of a level.
    Level {
        how: Composition,
    },
    Test {
        name: Term,
        union: Term,
    },
    /// The pomsets that pass just these tests; `members` is `None` if they take too long to write.
    Kind {
        name: Term,
        passes: Vec<Term>,
        members: Option<Term>,
    },
    /// Ends the levels that feed each other.
    Cycle,
    /// The pomsets that pass these tests, and no others of the right operand.
    RecurringKind {
        name: Term,
        passes: Vec<Term>,
    },
    NoKinds,
    /// Begins the word automaton of the top level.
    Minimised {
        states: usize,
    },
    Equation {
        name: Term,
        sum: Term,
    },
    Solved {
        result: Term,
    },
    Shortened {
        result: Term,
    },
    /// The components of the pomsets of `kinds`, in classes within which any one can stand for another.
    Classes {
        kinds: Term,
        classes: Vec<Option<Term>>,
    },
    /// A subterm, and what a substitution made of it.
    Replaced {
        from: Term,
        to: Term,
    },
    /// Begins the equations that a substitution changes, at so many letter nodes.
    Places {
        count: usize,
    },
}

pub struct Narrator<'a> {
    pub terms: &'a mut Terms,
    pub kinds: &'a Kinds,
    pub budget: &'a Budget,
}

impl Narrator<'_> {
    /// Tests and kinds are numbered from the innermost level, as they are shown.
    fn name(&mut self, stem: char, depth: usize, number: u32, count_at: impl Fn(usize) -> usize) -> Term {
        let deeper: usize = (depth + 1..self.kinds.levels.len()).map(count_at).sum();
        self.terms.symbol(&format!("{stem}{}", deeper + number as usize + 1))
    }

    fn test_name(&mut self, depth: usize, test: u32) -> Term {
        self.name('T', depth, test, |depth| self.kinds.levels[depth].test_operands.len())
    }

    fn kind_name(&mut self, depth: usize, kind: u32) -> Term {
        self.name('K', depth, kind, |depth| self.kinds.at(depth).tests().len())
    }

    /// The sum of the letters and of the names of the kinds.
    pub fn names(&mut self, depth: usize, selection: &Selection) -> Limited<Term> {
        let letter = |&symbol: &u32| self.terms.make(Form::Letter(self.kinds.labels.letter(symbol)));
        let mut summands = Vec::from_iter(selection.letters.iter().map(letter));
        summands.extend(selection.kinds.iter().map(|&kind| self.kind_name(depth, kind)));
        self.terms.sum(&summands, self.budget)
    }

    pub fn members(&mut self, depth: usize, selection: &Selection) -> Limited<Option<Term>> {
        self.budget.attempt(WRITING_EFFORT, || {
            let mut equations = Equations::for_expression(self.kinds, self.budget);
            let root = equations.selection(depth, selection)?;
            solve(self.terms, equations.system, root, self.budget)
        })
    }

    /// The tests and the kinds of each level below the top.
    pub fn levels(&mut self, stratified: &Stratified, recorder: &mut Recorder<CombiningStep>) -> Limited<()> {
        let (kinds, mut describer) = (self.kinds, Describer::new(&stratified.system, self.budget));
        for depth in (1..kinds.levels.len()).rev() {
            recorder.record(|| CombiningStep::Level { how: kinds.levels[depth].level.how });
            for (test, nodes) in (0..).zip(&kinds.levels[depth - 1].level.inner_tests) {
                recorder.try_record(|| {
                    let summands = describer.each(self.terms, nodes)?;
                    let union = self.terms.sum(&summands, self.budget)?;
                    Ok(CombiningStep::Test { name: self.test_name(depth, test), union })
                })?;
            }
            if kinds.at(depth).tests().is_empty() {
                recorder.record(|| CombiningStep::NoKinds);
            }
            for (kind, tests) in (0..).zip(kinds.at(depth).tests()) {
                recorder.try_record(|| {
                    let name = self.kind_name(depth, kind);
                    let passes = tests.iter().map(|&test| self.test_name(depth, test)).collect();
                    if kinds.are_cyclic() {
                        return Ok(CombiningStep::RecurringKind { name, passes });
                    }
                    let members =
                        self.members(depth, &Selection { letters: Vec::new(), kinds: vec![kind] })?;
                    Ok(CombiningStep::Kind { name, passes, members })
                })?;
            }
        }
        Ok(())
    }

    /// The word automaton of the top level, as an equation for each state.
    pub fn top(&mut self, top: &Dfa, recorder: &mut Recorder<CombiningStep>) -> Limited<()> {
        if !recorder.is_on() {
            return Ok(());
        }
        let top = top.trimmed(self.budget)?;
        recorder.record(|| CombiningStep::Minimised { states: top.state_count() });
        let name = |terms: &mut Terms, state: u32| terms.symbol(&format!("p{state}"));
        for state in top.states() {
            recorder.try_record(|| {
                let mut summands = Vec::from_iter(top.accepts(state).then_some(Term::ONE));
                for (target, selection) in self.kinds.selections(top.edges(state)) {
                    let step = Form::Seq(self.names(1, &selection)?, name(self.terms, target));
                    summands.push(self.terms.make(step));
                }
                let sum = self.terms.sum(&summands, self.budget)?;
                Ok(CombiningStep::Equation { name: name(self.terms, state), sum })
            })?;
        }
        Ok(())
    }
}
