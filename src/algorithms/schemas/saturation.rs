//! The search for many instances, for operators such as domain whose theory is in their equations.
//!
//! An instance is taken if an application that has all its variables is *equal* to one that is there, as far as
//! the [`knowledge`](super::knowledge) goes. So `ad(x . y)` is found in `ad(0)` with any `x . y` that is `0`.
//! That takes thousands of small questions, which the [`tableau`] answers and the prover of theories could not.
//! It knows nothing of threads, and of stars only how they unfold and that they keep an invariant.

use super::Problem;
use super::clauses::Clause;
use super::knowledge::Knowledge;
use super::ledger::Ledger;
use super::matching::{Match, Matcher};
use super::tableau::{self, Reach, word_term};
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::checker::{Inequality, Place, Proof, Rule};
use crate::objects::term::{Composition, Form, Term, Terms};
use rustc_hash::FxHashSet;

/// In turn: the last generation of applications that gives instances, and the replacements that the tableau makes.
const STAGES: [(u32, usize); 5] = [(0, 1), (0, 3), (1, 2), (2, 3), (3, 4)];
/// From this generation on, a trigger may have another application inside it.
const NESTED_TRIGGERS_FROM: u32 = 2;
/// So many new facts are settled together.
const BATCH: usize = 24;
/// A clause gets no more candidates from one sweep.
const MOST_CANDIDATES: usize = 20_000;

fn reach(depth: usize) -> Reach {
    Reach { depth, words: 3 << (2 * depth) }
}

/// Which nodes a trigger may be equal to.
#[derive(Clone, Copy, PartialEq)]
enum Targets {
    /// Those such as `ad(0)`. What an instance brings then is seldom more than another `0` or `1`.
    Constants,
    All,
}

/// A clause, with its applications sorted by what they do for the search.
struct Pattern<'c> {
    clause: &'c Clause,
    matcher: Matcher<'c>,
    /// Those that have all its variables.
    triggers: Vec<Term>,
    /// Those of them that have another inside, and wait while there are others.
    nested: Vec<Term>,
    anchors: Vec<Term>,
}

struct Search<'c, 'a> {
    knowledge: Knowledge<'a>,
    patterns: Vec<Pattern<'c>>,
    /// The instances that were taken, or that say nothing new.
    done: FxHashSet<(usize, Vec<Term>)>,
    /// The nodes that the triggers have been matched against, with their arguments at that time.
    matched: FxHashSet<Vec<Term>>,
    goals: Vec<Inequality>,
    conclusions: Vec<usize>,
    level: u32,
}

pub fn prove(terms: &mut Terms, problem: &Problem<'_>, budget: &Budget) -> Limited<Option<Proof>> {
    let mut ledger = Ledger::new(terms, budget);
    let mut patterns = Vec::new();
    for clause in problem.clauses.iter().filter(|clause| clause.is_plain()) {
        let mut matcher = Matcher::new(clause);
        let mut triggers = Vec::new();
        let mut anchors = Vec::new();
        for application in matcher.applications(&mut ledger)? {
            let has_all = matcher.variables_of(&ledger, application)?.len() == clause.variables.len();
            (if has_all { &mut triggers } else { &mut anchors }).push(application);
        }
        let mut nested = Vec::new();
        for &trigger in &triggers {
            let letters = ledger.terms.letters_of(trigger, budget)?;
            if letters.iter().skip(1).any(|&letter| ledger.terms.alphabet.application(letter).is_some()) {
                nested.push(trigger);
            }
        }
        if nested.len() == triggers.len() {
            nested.clear();
        }
        triggers.retain(|trigger| !nested.contains(trigger));
        patterns.push(Pattern { clause, matcher, triggers, nested, anchors });
    }
    let mut steps = ledger.given(problem.question);
    steps.extend(laws_of_tests(&mut ledger, problem)?);
    let goals = Vec::from_iter(problem.question.goal.inequalities());
    let mut knowledge = Knowledge::new(ledger, reach(1));
    for side in goals[0] {
        knowledge.meet(side, 0)?;
    }
    for step in steps {
        knowledge.learn(step, 0)?;
    }
    if problem.is_of_languages || knowledge.nodes.is_empty() {
        return Ok(None);
    }
    let mut search = Search {
        knowledge,
        patterns,
        done: FxHashSet::default(),
        matched: FxHashSet::default(),
        goals,
        conclusions: Vec::new(),
        level: 0,
    };
    if !search.run()? {
        return Ok(None);
    }
    search.knowledge.ledger.finish(&search.conclusions, problem.question).map(Some)
}

/// For the declared tests that the question has.
fn laws_of_tests(ledger: &mut Ledger<'_>, problem: &Problem<'_>) -> Limited<Vec<usize>> {
    let mut steps = Vec::new();
    for &test in &problem.question.theory.tests {
        ledger.budget.tick()?;
        let [p, q] =
            [test, ledger.terms.alphabet.complement(test)].map(|half| ledger.terms.make(Form::Letter(half)));
        let [either, both, turned] =
            [Form::Sum(p, q), Form::Seq(p, q), Form::Seq(q, p)].map(|form| ledger.terms.make(form));
        let laws = [[either, Term::ONE], [Term::ONE, either], [both, Term::ZERO], [turned, Term::ZERO]];
        steps.extend(laws.map(|sides| ledger.law(sides)));
    }
    Ok(steps)
}

impl Search<'_, '_> {
    fn is_proved(&self) -> bool {
        self.conclusions.len() == self.goals.len()
    }

    fn run(&mut self) -> Limited<bool> {
        for place in 0..self.patterns.len() {
            for unit in [Term::ZERO, Term::ONE] {
                let values =
                    self.patterns[place].clause.variables.iter().map(|&(_, chosen)| chosen.unwrap_or(unit));
                self.take(place, values.collect(), 0)?;
            }
        }
        for (level, depth) in STAGES {
            self.level = level;
            self.knowledge.reach = reach(depth);
            if level == NESTED_TRIGGERS_FROM {
                self.matched.clear();
                for pattern in &mut self.patterns {
                    pattern.triggers.append(&mut pattern.nested);
                }
            }
            self.settle()?;
            while !self.is_proved() && self.advance()? {}
            if self.is_proved() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Learns something, by the cheapest means that gives anything.
    fn advance(&mut self) -> Limited<bool> {
        let atoms = self.atoms();
        let open = self.parts_of_open_case()?;
        let parts = self.parts_of_facts()?;
        for targets in [Targets::Constants, Targets::All] {
            for terms in [&atoms, &open, &parts] {
                if self.sweep(terms, targets)? {
                    return Ok(true);
                }
            }
            if targets == Targets::Constants && self.keep_invariants(&atoms)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Settles the knowledge, with the instances whose triggers match a node as it is written; and tries the goal.
    fn settle(&mut self) -> Limited<()> {
        loop {
            self.knowledge.settle()?;
            while let Some(&goal) = self.goals.get(self.conclusions.len()) {
                let deeper = reach(self.knowledge.reach.depth + 2);
                let Knowledge { words, ledger, .. } = &mut self.knowledge;
                let Some(step) = tableau::prove(words, ledger, goal, deeper)? else { break };
                self.conclusions.push(step);
            }
            if self.is_proved() {
                return Ok(());
            }
            self.match_triggers()?;
            if self.knowledge.unsettled() == 0 {
                return Ok(());
            }
        }
    }

    fn match_triggers(&mut self) -> Limited<()> {
        for node in self.knowledge.nodes.clone() {
            let mut written = vec![node.term];
            for &argument in &node.arguments {
                written.push(self.knowledge.ledger.simplest([argument, argument])?[0]);
            }
            let is_late = node.generation > self.level + 1 && !self.knowledge.is_above_one(node.term)?;
            if is_late || node.generation > self.level + 2 || !self.matched.insert(written) {
                continue;
            }
            for place in 0..self.patterns.len() {
                let Pattern { clause, matcher, triggers, nested, .. } = &mut self.patterns[place];
                // What an equation brings is equal to a part of the question, so it is no new atom.
                let is_harmless = node.generation == 0 && clause.conclusions.len() == 2;
                let mut found = Vec::new();
                for &trigger in triggers.iter().chain(nested.iter().filter(|_| is_harmless)) {
                    found.extend(matcher.matches(
                        &mut self.knowledge.ledger,
                        trigger,
                        node.term,
                        &Match::chosen_in(clause),
                    )?);
                }
                for values in found.iter().filter_map(Match::complete) {
                    self.take(place, values, node.generation + 1)?;
                }
            }
        }
        Ok(())
    }

    fn atoms(&self) -> Vec<Term> {
        let atoms = self.knowledge.atoms.iter().filter(|(_, generation)| **generation <= self.level + 1);
        [Term::ONE].into_iter().chain(atoms.map(|(&atom, _)| atom)).collect()
    }

    /// The gaps, the beginnings and the ends of a case of the goal that stays open.
    fn parts_of_open_case(&mut self) -> Limited<Vec<Term>> {
        let Knowledge { words, ledger, reach, .. } = &mut self.knowledge;
        let goal = self.goals[self.conclusions.len()];
        let Some(open) = tableau::open_case(words, ledger, goal, *reach)? else { return Ok(Vec::new()) };
        let last = open.actions.len();
        let mut parts = OrderedSet::default();
        for gap in 0..=last {
            for [first, last] in [[gap, gap], [0, gap], [gap, last]] {
                parts.insert(word_term(ledger, &words.spelled(&open, first, last))?);
            }
        }
        Ok(parts.into_iter().collect())
    }

    /// The arguments, and the beginnings and ends of their words, of the goal's and of those of the facts.
    fn parts_of_facts(&mut self) -> Limited<Vec<Term>> {
        let Knowledge { words, ledger, nodes, atoms, .. } = &mut self.knowledge;
        let mut whole = Vec::from_iter(words.facts.iter().map(|fact| fact.lower.atoms.clone()));
        let mut parts = OrderedSet::default();
        let arguments =
            nodes.iter().filter(|node| node.generation <= self.level).flat_map(|node| &node.arguments);
        for &e in arguments.chain(self.goals.iter().flatten()) {
            parts.insert(ledger.simplest([e, e])?[0]);
            whole.extend(
                words.sum(ledger, e)?.iter().flat_map(|sum| &sum.words).map(|word| word.atoms.clone()),
            );
        }
        let is_early = |atom: &Term| atoms.get(atom).is_some_and(|&generation| generation <= self.level + 1);
        for word in &whole {
            for cut in 0..word.len() {
                for part in [&word[..cut], &word[cut..]] {
                    if part.len() > 1 && part.iter().all(is_early) {
                        parts.insert(word_term(ledger, part)?);
                    }
                }
            }
        }
        let mut parts = Vec::from_iter(parts.into_iter().filter(|part| !atoms.contains_key(part)));
        parts.sort_by_key(|&part| ledger.terms.facts(part).letters);
        Ok(parts)
    }

    /// Tries the instances whose variables come from nodes, but for one that may be any of `terms`. Says whether
    /// it has learnt anything.
    fn sweep(&mut self, terms: &[Term], targets: Targets) -> Limited<bool> {
        let generation = self.level + u32::from(targets == Targets::Constants);
        let mut has_learnt = false;
        for place in 0..self.patterns.len() {
            if targets == Targets::Constants && self.patterns[place].triggers.is_empty() {
                continue;
            }
            let partial = self.anchored(place, generation)?;
            let mut candidates =
                Vec::from_iter(partial.iter().filter_map(Match::complete).map(|values| (values, None)));
            for &term in terms {
                for so_far in &partial {
                    let open = so_far.values.iter().position(Option::is_none);
                    candidates.extend(
                        open.and_then(|variable| Some((so_far.with(variable, term, 0).complete()?, open))),
                    );
                }
            }
            for (mut values, guessed) in candidates.into_iter().take(MOST_CANDIDATES) {
                for value in &mut values {
                    *value = self.knowledge.ledger.reduced(*value)?;
                }
                if self.done.contains(&(place, values.clone()))
                    || !self.is_worth_taking(place, &values, targets)?
                {
                    continue;
                }
                if let Some(variable) = guessed {
                    self.shorten(place, &mut values, variable)?;
                }
                has_learnt |= self.take(place, values, generation + 1)?;
                if self.knowledge.unsettled() >= BATCH {
                    self.settle()?;
                    if self.is_proved() {
                        return Ok(true);
                    }
                }
            }
        }
        if has_learnt {
            self.settle()?;
        }
        Ok(has_learnt)
    }

    /// The ways to match some of a clause's anchors against nodes that leave at most one variable open.
    fn anchored(&mut self, place: usize, generation: u32) -> Limited<Vec<Match>> {
        let Pattern { clause, matcher, anchors, .. } = &mut self.patterns[place];
        let Knowledge { ledger, nodes, .. } = &mut self.knowledge;
        let mut found = OrderedSet::from_iter([Match::chosen_in(clause)]);
        for &anchor in anchors.iter() {
            for so_far in found.clone() {
                if found.len() > MOST_CANDIDATES
                    || matcher
                        .variables_of(ledger, anchor)?
                        .iter()
                        .all(|&variable| so_far.values[variable].is_some())
                {
                    continue;
                }
                for node in nodes.iter().filter(|node| node.generation <= generation) {
                    found.extend(matcher.matches(ledger, anchor, node.term, &so_far)?);
                }
            }
        }
        Ok(found
            .into_iter()
            .filter(|found| found.values.iter().filter(|value| value.is_none()).count() <= 1)
            .collect())
    }

    /// Whether a trigger is equal to a node, or else there is none; and the instance may say something new.
    fn is_worth_taking(&mut self, place: usize, values: &[Term], targets: Targets) -> Limited<bool> {
        let mut is_triggered = self.patterns[place].triggers.is_empty();
        for index in 0..self.patterns[place].triggers.len() {
            let trigger = self.patterns[place].triggers[index];
            is_triggered = is_triggered
                || match targets {
                    Targets::Constants => self.has_constant_arguments(place, trigger, values)?,
                    Targets::All => self.value(place, trigger, values)?.is_some(),
                };
        }
        Ok(is_triggered && self.may_be_new(place, values)?)
    }

    fn has_constant_arguments(&mut self, place: usize, trigger: Term, values: &[Term]) -> Limited<bool> {
        let budget = self.knowledge.ledger.budget;
        let Some((_, arguments)) = self.knowledge.ledger.terms.applied(trigger, budget)? else {
            return Ok(false);
        };
        for argument in arguments {
            let Some(value) = self.value(place, argument, values)? else { return Ok(false) };
            if !self.knowledge.are_equal(value, Term::ZERO)? && !self.knowledge.are_equal(value, Term::ONE)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether its premises hold, and a conclusion is not known to.
    fn may_be_new(&mut self, place: usize, values: &[Term]) -> Limited<bool> {
        let clause = self.patterns[place].clause;
        for premise in clause.conditions() {
            if self.holds(place, premise, values)? != Some(true) {
                return Ok(false);
            }
        }
        for &conclusion in &clause.conclusions {
            if self.holds(place, conclusion, values)? != Some(true) {
                return Ok(true);
            }
        }
        self.done.insert((place, values.to_vec()));
        Ok(false)
    }

    /// Leaves out the tests of a guessed word that the instance can do without.
    fn shorten(&mut self, place: usize, values: &mut [Term], variable: usize) -> Limited<()> {
        let budget = self.knowledge.ledger.budget;
        let mut atoms =
            self.knowledge.ledger.terms.factors(Composition::Sequential, &[values[variable]], budget)?;
        let nodes = self.trigger_values(place, values)?;
        for index in (0..atoms.len()).rev() {
            if atoms.len() > 1 && self.knowledge.words.is_literal(atoms[index]) {
                let mut shorter = values.to_vec();
                shorter[variable] =
                    word_term(&mut self.knowledge.ledger, &[&atoms[..index], &atoms[index + 1..]].concat())?;
                let own = self.trigger_values(place, &shorter)?;
                if nodes.iter().zip(own).all(|(node, own)| node.is_none() || *node == own)
                    && self.may_be_new(place, &shorter)?
                {
                    values[variable] = shorter[variable];
                    atoms.remove(index);
                }
            }
        }
        Ok(())
    }

    fn trigger_values(&mut self, place: usize, values: &[Term]) -> Limited<Vec<Option<Term>>> {
        self.patterns[place]
            .triggers
            .clone()
            .into_iter()
            .map(|trigger| self.value(place, trigger, values))
            .collect()
    }

    /// `None` if a side has an application that is equal to no node.
    fn holds(&mut self, place: usize, [lower, upper]: Inequality, values: &[Term]) -> Limited<Option<bool>> {
        let Some(lower) = self.value(place, lower, values)? else { return Ok(None) };
        let Some(upper) = self.value(place, upper, values)? else { return Ok(None) };
        self.knowledge.holds([lower, upper]).map(Some)
    }

    /// A part of a clause with `values` for its variables and a node for each application, if each has one. It
    /// makes no application, since the alphabet would keep them all.
    fn value(&mut self, place: usize, part: Term, values: &[Term]) -> Limited<Option<Term>> {
        if let Some(variable) = self.patterns[place].matcher.as_variable(part) {
            return Ok(Some(values[variable]));
        }
        let budget = self.knowledge.ledger.budget;
        let form = self.knowledge.ledger.terms.form(part);
        let applied = self.knowledge.ledger.terms.applied(part, budget)?;
        let mut operands =
            applied.as_ref().map_or_else(|| form.operands().collect(), |(_, arguments)| arguments.clone());
        for operand in &mut operands {
            let Some(value) = budget.descend(|| self.value(place, *operand, values))? else {
                return Ok(None);
            };
            *operand = value;
        }
        if let Some((operator, _)) = applied {
            let node = self.knowledge.find(&operator, &operands)?;
            return node
                .map(|node| self.knowledge.ledger.reduced(self.knowledge.nodes[node].term))
                .transpose();
        }
        let mut operands = operands.into_iter();
        let form = form.try_map(|operand| Ok(operands.next().unwrap_or(operand)))?;
        Ok(Some(self.knowledge.ledger.terms.make_reduced(form)))
    }

    /// Learns the conclusions of an instance, if it may be new. Its new applications are of this `generation`.
    fn take(&mut self, place: usize, values: Vec<Term>, generation: u32) -> Limited<bool> {
        let clause = self.patterns[place].clause;
        if self.done.contains(&(place, values.clone())) || !self.may_be_new(place, &values)? {
            return Ok(false);
        }
        let Some(images) = self.knowledge.ledger.substitution(clause, &values)? else { return Ok(false) };
        let mut premises = Vec::new();
        for premise in clause.conditions() {
            let sides = self.knowledge.ledger.substituted(premise, &images)?;
            for side in sides {
                self.knowledge.meet(side, generation)?;
            }
            let Some(step) = self.knowledge.prove(sides)? else { return Ok(false) };
            premises.push(step);
        }
        for &conclusion in &clause.conclusions {
            let sides = self.knowledge.ledger.substituted(conclusion, &images)?;
            let step = self.knowledge.ledger.instance(sides, (clause, &values), &premises, &[]);
            self.knowledge.learn(step, generation)?;
        }
        self.done.insert((place, values));
        Ok(true)
    }

    /// Learns `x* · p ≤ p · x*` from `x · p ≤ p · x`, and its mirror image, for the `atoms` below `1` and for
    /// the sums of two tests.
    fn keep_invariants(&mut self, atoms: &[Term]) -> Limited<bool> {
        let mut invariants = Vec::new();
        for &atom in &atoms[1..] {
            if self.knowledge.holds([atom, Term::ONE])? {
                invariants.push(atom);
            }
        }
        let mut tests = invariants.clone();
        tests.retain(|&atom| self.knowledge.words.is_literal(atom));
        for (place, &p) in tests.iter().enumerate() {
            invariants
                .extend(tests[..place].iter().map(|&q| self.knowledge.ledger.terms.make(Form::Sum(q, p))));
        }
        for &star in atoms {
            let Form::Star(x) = self.knowledge.ledger.terms.form(star) else { continue };
            for &p in &invariants {
                for place in [Place::Before, Place::After] {
                    self.keep_invariant(x, p, place)?;
                }
                if self.knowledge.unsettled() >= BATCH {
                    break;
                }
            }
        }
        let has_learnt = self.knowledge.unsettled() > 0;
        if has_learnt {
            self.settle()?;
        }
        Ok(has_learnt)
    }

    fn keep_invariant(&mut self, x: Term, p: Term, place: Place) -> Limited<()> {
        let terms = &mut *self.knowledge.ledger.terms;
        let star = terms.make(Form::Star(x));
        let [once, often] =
            [x, star].map(|e| [terms.make(place.product(e, p)), terms.make(place.product(p, e))]);
        if !self.knowledge.holds(once)?
            || self.knowledge.holds(often)?
            || !self.done.insert((usize::MAX, often.to_vec()))
        {
            return Ok(());
        }
        let Some(step) = self.knowledge.prove(once)? else { return Ok(()) };
        let ledger = &mut self.knowledge.ledger;
        let body = once.map(|side| {
            let again = ledger.terms.make(place.product(side, star));
            ledger.terms.make(Form::Sum(p, again))
        });
        let links = [ledger.writer.step(body, Rule::Monotony(vec![step])), ledger.law([body[1], often[1]])];
        let step = ledger.writer.induction(ledger.terms, place, [x, p, often[1]], &links);
        let line = ledger.writer.line(often, vec![step]);
        self.knowledge.learn(line, self.level + 1)
    }
}
