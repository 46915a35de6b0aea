//! An inclusion of word automata as a claim in Kleene algebra with tests, so that the checker needs no rule
//! for automata, and no state is eliminated.
//!
//! - On the lower side, a state is an atom `[p]` of some new tests, and the automaton is the term
//!   `[start] · (… + [p] · a · [q] + …)* · [accepting]`. Its guarded strings are the accepting runs.
//! - On the upper side, a state is a new letter with the row `… + a · q + … ≤ p`, which has the summand `1`
//!   if `p` accepts.
//!
//! Read in guarded strings, with each such letter as the strings whose actions its state accepts, the rows
//! hold and the claim is the inclusion. The checker takes this statement on trust, as it does any other.

use super::guarded::Derivatives;
use super::tables::TableWriter;
use crate::algorithms::certify::Writer;
use crate::algorithms::equations::system::Language;
use crate::algorithms::textbook::subsets::closed;
use crate::algorithms::words::nfa::{Edge, Nfa, Numbering};
use crate::algorithms::words::right_linear::word_automaton;
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::thresholds::CERTIFICATE_EFFORT;
use crate::checker::{Certificate, Claim, Rule};
use crate::objects::alphabet::Letter;
use crate::objects::automaton::{Automaton, State};
use crate::objects::derivative::Label;
use crate::objects::term::{Composition, Form, Term, Terms};
use crate::objects::theory::{Statement, Theory};

/// The claim that stands for `lower ≤ upper`, and its certificate. `None` unless each side is an expression
/// or a word automaton, and a table is found in time.
pub fn inclusion_of_words(
    terms: &mut Terms,
    sides: [Language<'_>; 2],
    budget: &Budget,
) -> Limited<Option<(Claim, Certificate)>> {
    let effort = budget.limits.search.saturating_mul(CERTIFICATE_EFFORT);
    Ok(budget.attempt(effort, || stated_and_proved(terms, sides, budget))?.flatten())
}

fn stated_and_proved(
    terms: &mut Terms,
    [lower, upper]: [Language<'_>; 2],
    budget: &Budget,
) -> Limited<Option<(Claim, Certificate)>> {
    let mut writer =
        StatementWriter { terms, budget, symbols: Numbering::default(), theory: Theory::default() };
    let Some(left) = writer.side(lower, StatementWriter::runs)? else { return Ok(None) };
    let Some(right) = writer.side(upper, StatementWriter::starts)? else { return Ok(None) };
    let theory = writer.theory;

    let mut steps = Writer::default();
    let rows = Vec::from_iter(theory.rows.iter().map(|row| steps.step([row.left, row.right], Rule::Given)));
    let mut derivatives = Derivatives::new(terms, &theory.tests, budget);
    let table =
        TableWriter::new(&mut derivatives, &mut steps, false).step([left, right], &rows, &[], Term::ONE)?;
    let claim = Claim::in_theory(&theory, Statement { left, right, is_equation: false }.into());
    Ok(table.map(|table| (claim, Certificate::Relation(steps.finish(&[table])))))
}

struct StatementWriter<'a> {
    terms: &'a mut Terms,
    budget: &'a Budget,
    symbols: Numbering,
    theory: Theory,
}

impl StatementWriter<'_> {
    fn side(
        &mut self,
        side: Language<'_>,
        term: fn(&mut Self, &Nfa) -> Limited<Term>,
    ) -> Limited<Option<Term>> {
        if let Language::Expression(e) = side {
            return Ok(Some(e));
        }
        let nfa = match side {
            Language::Automaton(automaton, start) => self.without_silent_moves(automaton, start)?,
            _ => word_automaton(side, &mut self.symbols, self.budget)?,
        };
        nfa.map(|nfa| term(self, &nfa)).transpose()
    }

    /// Each state does what those do that it silently comes to. `None` if one of them forks.
    fn without_silent_moves(&mut self, automaton: &Automaton, start: State) -> Limited<Option<Nfa>> {
        let mut nfa = Nfa::with_starts(1);
        let mut states = OrderedSet::from_iter([start]);
        while let Some(&state) = states.get_index(nfa.state_count()) {
            let near = closed(automaton, vec![state], self.budget)?;
            let mut edges = Vec::new();
            for transition in near.iter().flat_map(|&q| automaton.transitions(q)) {
                self.budget.tick()?;
                match transition.label {
                    _ if automaton.is_silent(transition) => {}
                    Label::Fork(..) => return Ok(None),
                    Label::Letter(a) => {
                        let target = states.insert_full(transition.target).0 as u32;
                        edges.push(Edge { symbol: self.symbols.number(a.index()), target });
                    }
                }
            }
            nfa.push_state(near.iter().any(|&q| automaton.accepts(q)), &mut edges);
        }
        Ok(Some(nfa))
    }

    /// The term for the accepting runs.
    fn runs(&mut self, nfa: &Nfa) -> Limited<Term> {
        let bits = nfa.state_count().next_power_of_two().trailing_zeros();
        self.theory.tests = (0..bits).map(|_| self.new_letter()).collect();
        let mut atoms = Vec::new();
        for state in nfa.states() {
            let mut literals = Vec::new();
            for (bit, &test) in self.theory.tests.iter().enumerate() {
                let literal =
                    if (state >> bit) & 1 == 1 { test } else { self.terms.alphabet.complement(test) };
                literals.push(self.terms.make(Form::Letter(literal)));
            }
            atoms.push(self.terms.product(Composition::Sequential, &literals, self.budget)?);
        }
        let mut steps = Vec::new();
        for state in nfa.states() {
            let onwards = self.transitions(nfa, state, &atoms)?;
            steps.push(self.terms.make(Form::Seq(atoms[state as usize], onwards)));
        }
        let step = self.terms.sum(&steps, self.budget)?;
        let first = self.sum_of(nfa.starts.iter().copied(), &atoms)?;
        let last = self.sum_of(nfa.states().filter(|&state| nfa.accepts(state)), &atoms)?;
        let factors = [first, self.terms.make(Form::Star(step)), last];
        self.terms.product(Composition::Sequential, &factors, self.budget)
    }

    /// The sum of the start states, once each state has its row.
    fn starts(&mut self, nfa: &Nfa) -> Limited<Term> {
        let mut states = Vec::new();
        for _ in nfa.states() {
            self.budget.tick()?;
            let letter = self.new_letter();
            states.push(self.terms.make(Form::Letter(letter)));
        }
        for state in nfa.states() {
            let mut left = self.transitions(nfa, state, &states)?;
            if nfa.accepts(state) {
                left = self.terms.make(Form::Sum(Term::ONE, left));
            }
            self.theory.rows.push(Statement { left, right: states[state as usize], is_equation: false });
        }
        self.sum_of(nfa.starts.iter().copied(), &states)
    }

    /// The sum of `a · q` for the transitions of `state`, with the given term for each state.
    fn transitions(&mut self, nfa: &Nfa, state: u32, states: &[Term]) -> Limited<Term> {
        let mut summands = Vec::new();
        for edge in nfa.edges(state) {
            let a = self.terms.make(Form::Letter(Letter::at(self.symbols.indices[edge.symbol as usize])));
            summands.push(self.terms.make(Form::Seq(a, states[edge.target as usize])));
        }
        self.terms.sum(&summands, self.budget)
    }

    fn sum_of(&mut self, some: impl Iterator<Item = u32>, states: &[Term]) -> Limited<Term> {
        self.terms.sum(&Vec::from_iter(some.map(|state| states[state as usize])), self.budget)
    }

    /// One that the alphabet did not have, and so neither side.
    fn new_letter(&mut self) -> Letter {
        let mut name = format!("state {}", self.terms.alphabet.len());
        while self.terms.alphabet.find(&name).is_some() {
            name.push('\'');
        }
        self.terms.alphabet.intern(&name)
    }
}
