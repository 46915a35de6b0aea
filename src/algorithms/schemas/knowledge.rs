//! What [`saturation`](super::saturation) knows: facts on words, and the applications in them.
//!
//! It keeps itself small. Atoms that are equal become one, complementary atoms become a test, what a fact says
//! of tests becomes words that are `0`, and a fact that follows by cases is dropped.

use super::ledger::{Equality, Ledger};
use super::tableau::{self, Reach, sum_term, word_term};
use super::words::{Fact, Guarded, MOST_TESTS, Test, Words, each_literal};
use crate::base::limits::Limited;
use crate::base::{OrderedMap, OrderedSet};
use crate::checker::{Inequality, Rule};
use crate::objects::application::Operator;
use crate::objects::term::{Form, Term};
use fastrand::Rng;
use rustc_hash::{FxHashMap, FxHashSet};

/// A fact on tests is turned into no more words that are `0` than this.
const MOST_ZEROS: usize = 16;

/// An application whose arguments are not known to equal those of an earlier one.
#[derive(Clone)]
pub struct Node {
    pub term: Term,
    pub operator: Operator,
    pub arguments: Vec<Term>,
    /// How many instances lie between it and the question.
    pub generation: u32,
}

pub struct Knowledge<'a> {
    pub ledger: Ledger<'a>,
    pub words: Words,
    pub nodes: Vec<Node>,
    pub reach: Reach,
    /// Each atom of a fact or of an argument, with its generation.
    pub atoms: OrderedMap<Term, u32>,
    /// The steps that are not among the facts yet.
    news: Vec<usize>,
    met: FxHashSet<Term>,
    /// By operator and normal arguments, the place of the node with equal ones. It lasts as long as the facts.
    lookups: FxHashMap<(Operator, Vec<Term>), Option<usize>>,
    stars: FxHashSet<Term>,
    rng: Rng,
}

impl<'a> Knowledge<'a> {
    pub fn new(ledger: Ledger<'a>, reach: Reach) -> Self {
        Self {
            ledger,
            words: Words::default(),
            nodes: Vec::new(),
            reach,
            atoms: OrderedMap::default(),
            news: Vec::new(),
            met: FxHashSet::default(),
            lookups: FxHashMap::default(),
            stars: FxHashSet::default(),
            rng: Rng::with_seed(1),
        }
    }

    pub fn holds(&mut self, sides: Inequality) -> Limited<bool> {
        tableau::holds(&mut self.words, &mut self.ledger, sides, self.reach)
    }

    pub fn prove(&mut self, sides: Inequality) -> Limited<Option<usize>> {
        tableau::prove(&mut self.words, &mut self.ledger, sides, self.reach)
    }

    pub fn is_above_one(&mut self, e: Term) -> Limited<bool> {
        self.holds([Term::ONE, e])
    }

    pub fn are_equal(&mut self, e: Term, f: Term) -> Limited<bool> {
        let Some((one, other)) =
            self.words.sum(&mut self.ledger, e)?.zip(self.words.sum(&mut self.ledger, f)?)
        else {
            return Ok(e == f);
        };
        Ok(one.truth == other.truth && self.holds([e, f])? && self.holds([f, e])?)
    }

    fn equality(&mut self, e: Term, f: Term) -> Limited<Option<Equality>> {
        if !self.are_equal(e, f)? {
            return Ok(None);
        }
        Ok(self.prove([e, f])?.zip(self.prove([f, e])?).map(Into::into))
    }

    /// It counts from the next [`Knowledge::settle`] on.
    pub fn learn(&mut self, step: usize, generation: u32) -> Limited<()> {
        self.news.push(step);
        self.ledger.sides(step).into_iter().try_for_each(|side| self.meet(side, generation))
    }

    pub fn unsettled(&self) -> usize {
        self.news.len()
    }

    /// Makes a node of each application in `e`, or defines it as the node that it is equal to.
    pub fn meet(&mut self, e: Term, generation: u32) -> Limited<()> {
        let budget = self.ledger.budget;
        for term in self.ledger.applications(e)? {
            if !self.met.insert(term) {
                continue;
            }
            let Some((operator, arguments)) = self.ledger.terms.applied(term, budget)? else { continue };
            for &argument in &arguments {
                budget.descend(|| self.meet(argument, generation))?;
            }
            let known = self.find(&operator, &arguments)?;
            if let Some(equality) =
                known.map(|node| self.congruence(term, self.nodes[node].term)).transpose()?.flatten()
            {
                self.ledger.define(equality);
            } else {
                self.lookups.retain(|(own, _), node| node.is_some() || *own != operator);
                self.nodes.push(Node { term, operator, arguments, generation });
                self.atoms.insert(term, generation);
            }
        }
        if let Some(sum) = self.words.sum(&mut self.ledger, e)? {
            for &atom in sum.words.iter().flat_map(|word| &word.atoms) {
                self.atoms.entry(atom).or_insert(generation);
            }
        }
        Ok(())
    }

    /// The place of the first node of `operator` whose arguments are equal to these.
    pub fn find(&mut self, operator: &Operator, arguments: &[Term]) -> Limited<Option<usize>> {
        let key = (operator.clone(), arguments.to_vec());
        if let Some(&known) = self.lookups.get(&key) {
            return Ok(known);
        }
        let found = self.find_among(self.nodes.len(), operator, arguments)?;
        self.lookups.insert(key, found);
        Ok(found)
    }

    fn find_among(
        &mut self,
        count: usize,
        operator: &Operator,
        arguments: &[Term],
    ) -> Limited<Option<usize>> {
        self.ledger.budget.spend(1 + count / 3)?;
        'nodes: for place in 0..count {
            if self.nodes[place].operator == *operator {
                for (index, &argument) in arguments.iter().enumerate() {
                    if !self.are_equal(argument, self.nodes[place].arguments[index])? {
                        continue 'nodes;
                    }
                }
                return Ok(Some(place));
            }
        }
        Ok(None)
    }

    fn congruence(&mut self, one: Term, other: Term) -> Limited<Option<Equality>> {
        let mut equalities = Vec::new();
        for [e, f] in self.ledger.argument_pairs(one, other)?.into_iter().flatten() {
            let Some(equality) = self.equality(e, f)? else { return Ok(None) };
            equalities.push(equality);
        }
        Ok(Some(self.ledger.equal_arguments([one, other], &equalities)))
    }

    /// Takes in what it has learnt, and draws the conclusions that need no instance.
    pub fn settle(&mut self) -> Limited<()> {
        let mut tests = self.words.tests.clone();
        loop {
            self.unfold_stars()?;
            self.rebuild(tests)?;
            tests = self.words.tests.clone();
            if !(self.merge_atoms()?
                || self.find_tests(&mut tests)?
                || self.find_zeros()?
                || self.shrink_zeros()?
                || self.merge_nodes()?)
            {
                return Ok(());
            }
        }
    }

    /// What a star is, short of induction.
    fn unfold_stars(&mut self) -> Limited<()> {
        for place in 0.. {
            let Some((&star, &generation)) = self.atoms.get_index(place) else { break };
            let Form::Star(x) = self.ledger.terms.form(star) else { continue };
            if !self.stars.insert(star) {
                continue;
            }
            for once_more in [Form::Seq(x, star), Form::Seq(star, x)] {
                let once_more = self.ledger.terms.make(once_more);
                let unfolded = self.ledger.terms.make(Form::Sum(Term::ONE, once_more));
                for sides in [[unfolded, star], [star, unfolded]] {
                    let step = self.ledger.law(sides);
                    self.learn(step, generation)?;
                }
            }
            let twice = self.ledger.terms.make(Form::Seq(star, star));
            for lower in [x, twice] {
                let step = self.ledger.law([lower, star]);
                self.news.push(step);
            }
        }
        Ok(())
    }

    /// Writes all facts anew, in the atoms that are left and with these `tests`.
    fn rebuild(&mut self, mut tests: Vec<Test>) -> Limited<()> {
        let mut steps = OrderedSet::from_iter(self.words.facts.iter().map(|fact| fact.step));
        steps.extend(self.news.drain(..));
        for test in tests.extract_if(.., |test| test.halves.iter().any(|&half| self.ledger.is_defined(half)))
        {
            steps.extend(test.steps());
        }
        for (atom, generation) in std::mem::take(&mut self.atoms) {
            let [reduced, _] = self.ledger.simplest([atom, atom])?;
            if !matches!(self.ledger.terms.form(reduced), Form::Zero | Form::One) {
                let least = self.atoms.entry(reduced).or_insert(generation);
                *least = generation.min(*least);
            }
        }
        self.lookups.clear();
        self.words.reset(tests);
        for Test { halves, disjoint, .. } in self.words.tests.clone() {
            self.words.add(Fact {
                lower: self.words.word(halves.to_vec()),
                upper: Vec::new(),
                step: disjoint[0],
            });
        }
        let mut drafts = Vec::new();
        for step in steps {
            let [lower, upper] = self.ledger.sides(step);
            let lower = self.words.sum(&mut self.ledger, lower)?;
            let Some((lower, upper)) = lower.zip(self.words.sum(&mut self.ledger, upper)?) else { continue };
            drafts.extend(lower.words.iter().map(|word| Fact {
                lower: word.clone(),
                upper: upper.words.clone(),
                step,
            }));
        }
        drafts.sort_by_key(|fact| (!fact.upper.is_empty(), fact.lower.atoms.len(), fact.upper.len()));
        let mut rules = FxHashSet::<Vec<Guarded>>::default();
        for mut fact in drafts {
            self.ledger.budget.spend(8)?;
            let is_needed = if fact.upper.is_empty() {
                !self.words.is_plainly_zero(&fact.lower.guarded)
            } else {
                rules.insert(
                    [&fact.lower].into_iter().chain(&fact.upper).map(|word| word.guarded.clone()).collect(),
                ) && !tableau::follows_by_cases(
                    &mut self.words,
                    &fact.lower,
                    &fact.upper,
                    self.ledger.budget,
                )?
            };
            if is_needed {
                fact.step = self.restated(&fact)?;
                self.words.add(fact);
            }
        }
        self.words.close(&self.ledger, &mut self.rng)
    }

    /// The step that `fact` should have, from the one that it was read off.
    fn restated(&mut self, fact: &Fact) -> Limited<usize> {
        let ledger = &mut self.ledger;
        let sides = [
            word_term(ledger, &fact.lower.atoms)?,
            sum_term(ledger, fact.upper.iter().map(|word| word.atoms.clone()))?,
        ];
        if let Some(step) = ledger.writer.find(sides) {
            return Ok(step);
        }
        let simplified = ledger.simplified(fact.step)?;
        let [lower, upper] = ledger.sides(simplified);
        let links = [ledger.law([sides[0], lower]), simplified, ledger.law([upper, sides[1]])];
        let step = ledger.chain(&links);
        ledger.writer.show(step);
        Ok(step)
    }

    /// Defines each application as `0`, `1` or another atom that it is equal to. Letters and tests are kept.
    fn merge_atoms(&mut self) -> Limited<bool> {
        let mut atoms = Vec::from_iter(self.atoms.keys().copied());
        // An application is never defined as a star or a product of threads, which might have it inside.
        atoms.retain(|&atom| matches!(self.ledger.terms.form(atom), Form::Letter(_)));
        atoms.sort_by_key(|&atom| {
            (self.ledger.is_application(atom), !self.words.is_literal(atom), self.atoms[&atom])
        });
        let mut kept = vec![Term::ZERO, Term::ONE];
        let mut equalities = Vec::new();
        'atoms: for atom in atoms {
            self.ledger.budget.spend(kept.len() / 3)?;
            for &other in kept.iter().filter(|_| self.ledger.is_application(atom)).collect::<Vec<_>>() {
                if let Some(equality) = self.equality(atom, other)? {
                    equalities.push(equality);
                    continue 'atoms;
                }
            }
            kept.push(atom);
        }
        for &equality in &equalities {
            self.ledger.define(equality);
        }
        Ok(!equalities.is_empty())
    }

    /// Adds the pairs of atoms that a fact puts above `1`, if they are complements.
    fn find_tests(&mut self, tests: &mut Vec<Test>) -> Limited<bool> {
        let before = tests.len();
        'facts: for place in 0..self.words.facts.len() {
            let Fact { lower, upper, step: cover } = &self.words.facts[place];
            let ([], [p, q]) = (&lower.atoms[..], &upper[..]) else { continue };
            let (&[p], &[q], cover) = (&p.atoms[..], &q.atoms[..], *cover) else { continue };
            if tests.len() == MOST_TESTS
                || p == q
                || tests.iter().any(|test| test.halves.contains(&p) || test.halves.contains(&q))
            {
                continue;
            }
            // Only a letter keeps its form when others are defined.
            if [p, q].iter().any(|&half| !matches!(self.ledger.terms.form(half), Form::Letter(_))) {
                continue;
            }
            let [both, turned] = [Form::Seq(p, q), Form::Seq(q, p)].map(|form| self.ledger.terms.make(form));
            let mut steps = Vec::new();
            for sides in [[both, Term::ZERO], [turned, Term::ZERO], [p, Term::ONE], [q, Term::ONE]] {
                let Some(step) = self.prove(sides)? else { continue 'facts };
                steps.push(step);
            }
            tests.push(Test {
                halves: [p, q],
                disjoint: [steps[0], steps[1]],
                below_one: [steps[2], steps[3]],
                cover,
            });
        }
        Ok(tests.len() > before)
    }

    /// Where a fact's words all have the same actions, its lower side is `0` once each upper word is ruled out.
    fn find_zeros(&mut self) -> Limited<bool> {
        for place in 0..self.words.facts.len() {
            let Fact { lower, upper, .. } = &self.words.facts[place];
            if upper.is_empty() || upper.iter().any(|word| word.guarded.actions != lower.guarded.actions) {
                continue;
            }
            let mut zeros = vec![lower.guarded.clone()];
            for word in upper {
                for zero in std::mem::take(&mut zeros).into_iter().take(MOST_ZEROS) {
                    for (gap, &literals) in word.guarded.gaps.iter().enumerate() {
                        for literal in each_literal(literals & !zero.gaps[gap]) {
                            let mut zero = zero.clone();
                            zero.gaps[gap] |= 1 << (literal ^ 1);
                            zeros.push(zero);
                        }
                    }
                }
            }
            for zero in zeros {
                if !self.words.is_plainly_zero(&zero) {
                    let atoms = self.words.spelled(&zero, 0, zero.actions.len());
                    let zero = word_term(&mut self.ledger, &atoms)?;
                    let step = self.prove([zero, Term::ZERO])?;
                    self.news.extend(step);
                }
            }
        }
        Ok(!self.news.is_empty())
    }

    /// A word that is `0` stays so with `1` or `x` for an `x*` in it, and likewise for a letter.
    fn shrink_zeros(&mut self) -> Limited<bool> {
        for rule in &self.words.facts {
            let ([] | [_], [upper]) = (&rule.lower.atoms[..], &rule.upper[..]) else { continue };
            let &[larger] = &upper.atoms[..] else { continue };
            if self.ledger.is_application(larger) {
                continue;
            }
            self.ledger.budget.spend(self.words.facts.len() / 4)?;
            for zero in self.words.facts.iter().filter(|fact| fact.upper.is_empty()) {
                for place in (0..zero.lower.atoms.len()).filter(|&place| zero.lower.atoms[place] == larger) {
                    let mut atoms = zero.lower.atoms.clone();
                    atoms[place] = self.ledger.sides(rule.step)[0];
                    let sides = [word_term(&mut self.ledger, &atoms)?, self.ledger.sides(zero.step)[0]];
                    atoms.retain(|&atom| atom != Term::ONE);
                    if !self.words.is_plainly_zero(&self.words.word(atoms).guarded) {
                        let smaller = self.ledger.writer.step(sides, Rule::Monotony(vec![rule.step]));
                        self.news.push(self.ledger.chain(&[smaller, zero.step]));
                    }
                }
            }
        }
        Ok(!self.news.is_empty())
    }

    /// Drops each node whose arguments have become equal to those of an earlier one.
    fn merge_nodes(&mut self) -> Limited<bool> {
        for place in (0..self.nodes.len()).rev() {
            let Node { term, operator, arguments, generation } = self.nodes[place].clone();
            let Some(earlier) = self.find_among(place, &operator, &arguments)? else { continue };
            if self.ledger.reduced(term)? != self.ledger.reduced(self.nodes[earlier].term)? {
                let Some(equality) = self.congruence(term, self.nodes[earlier].term)? else { continue };
                self.news.extend(equality);
            }
            self.nodes[earlier].generation = self.nodes[earlier].generation.min(generation);
            self.nodes.remove(place);
        }
        self.lookups.clear();
        Ok(!self.news.is_empty())
    }
}
