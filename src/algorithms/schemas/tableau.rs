//! Whether a word is below a sum of [`words`](super::words), by cases on the tests and a few replacements.
//!
//! The cases are those of DPLL: a fact that a word is `0`, or a word of the upper side, is a clause on the
//! literals of the gaps. Where a case stays open, the lower side of another fact is replaced by its upper side.
//! Each closed case says which literals it needed, and a test that it did not need is not split on.

use super::ledger::Ledger;
use super::words::{Guarded, Literals, Occurrence, Sum, Word, Words, complements, each_literal};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::checker::{Inequality, Rule};
use crate::objects::term::{Composition, Form, Term};
use rustc_hash::FxHashMap;
use smallvec::smallvec;

/// How hard to try.
#[derive(Clone, Copy)]
pub struct Reach {
    /// Replacements in a row.
    pub depth: usize,
    /// Words in all.
    pub words: usize,
}

/// That `core` is below the upper side.
struct Closed {
    core: Guarded,
    by: Closure,
}

enum Closure {
    Clause(Clause),
    /// One case for each half of a test.
    Split {
        gap: usize,
        test: usize,
        cases: Box<[Closed; 2]>,
    },
    /// One case for each word of the fact's upper side.
    Replacement(Occurrence, Vec<Closed>),
}

#[derive(Clone, Copy)]
enum Clause {
    Upper(usize),
    Zero(Occurrence),
    /// Both halves of a test are in a gap.
    Contradiction {
        gap: usize,
        test: usize,
    },
}

struct Tableau<'t> {
    words: &'t mut Words,
    upper: &'t [Word],
    budget: &'t Budget,
    fuel: usize,
    /// The greatest depth at which each word has failed.
    failures: FxHashMap<Guarded, usize>,
    /// Whether a replacement was not tried for lack of depth.
    is_cut_short: bool,
    /// The first case that no clause closed.
    open: Option<Guarded>,
}

fn close(
    words: &mut Words,
    lower: &Guarded,
    upper: &[Word],
    reach: Reach,
    budget: &Budget,
) -> Limited<Result<Closed, Option<Guarded>>> {
    let mut tableau = Tableau {
        words,
        upper,
        budget,
        fuel: reach.words,
        failures: FxHashMap::default(),
        is_cut_short: false,
        open: None,
    };
    for depth in 0..=reach.depth {
        tableau.is_cut_short = false;
        if let Some(closed) = tableau.word(lower, depth)? {
            return Ok(Ok(closed));
        }
        if !tableau.is_cut_short {
            break;
        }
    }
    Ok(Err(tableau.open))
}

/// Whether `word` is below the sum of `upper` by cases alone.
pub fn follows_by_cases(words: &mut Words, word: &Word, upper: &[Word], budget: &Budget) -> Limited<bool> {
    Ok(close(words, &word.guarded, upper, Reach { depth: 0, words: 1 }, budget)?.is_ok())
}

/// A case of `sides` that stays open, if there is one.
pub fn open_case(
    words: &mut Words,
    ledger: &mut Ledger<'_>,
    sides: Inequality,
    reach: Reach,
) -> Limited<Option<Guarded>> {
    let Some((lower, upper)) = words.sum(ledger, sides[0])?.zip(words.sum(ledger, sides[1])?) else {
        return Ok(None);
    };
    for word in &lower.words {
        if let Err(open) = close(words, &word.guarded, &upper.words, reach, ledger.budget)? {
            return Ok(open);
        }
    }
    Ok(None)
}

fn close_all(
    words: &mut Words,
    lower: &Sum,
    upper: &Sum,
    reach: Reach,
    budget: &Budget,
) -> Limited<Option<Vec<Closed>>> {
    budget.tick()?;
    if lower.truth & !upper.truth != 0 {
        return Ok(None);
    }
    let mut cases = Vec::new();
    for word in &lower.words {
        let Ok(closed) = close(words, &word.guarded, &upper.words, reach, budget)? else { return Ok(None) };
        cases.push(closed);
    }
    Ok(Some(cases))
}

pub fn holds(words: &mut Words, ledger: &mut Ledger<'_>, sides: Inequality, reach: Reach) -> Limited<bool> {
    let Some((lower, upper)) = words.sum(ledger, sides[0])?.zip(words.sum(ledger, sides[1])?) else {
        return Ok(false);
    };
    Ok(close_all(words, &lower, &upper, reach, ledger.budget)?.is_some())
}

/// A step for `sides`, if it [`holds`].
pub fn prove(
    words: &mut Words,
    ledger: &mut Ledger<'_>,
    sides: Inequality,
    reach: Reach,
) -> Limited<Option<usize>> {
    if let Some(step) = ledger.writer.find(sides) {
        return Ok(Some(step));
    }
    let Some((lower, upper)) = words.sum(ledger, sides[0])?.zip(words.sum(ledger, sides[1])?) else {
        return Ok(None);
    };
    let Some(cases) = close_all(words, &lower, &upper, reach, ledger.budget)? else { return Ok(None) };
    let bound = sum_term(ledger, upper.words.iter().map(|word| word.atoms.clone()))?;
    let mut scribe = Scribe { words, ledger, upper: &upper.words, bound };
    let reduced = [scribe.ledger.reduced(sides[0])?, scribe.ledger.reduced(sides[1])?];
    let main =
        scribe.by_cases(reduced[0], lower.words.iter().map(|word| word.atoms.clone()).collect(), &cases)?;
    let last = ledger.law([bound, reduced[1]]);
    let step = ledger.restored(sides, &[main, last])?;
    if cases.iter().any(|case| !matches!(case.by, Closure::Clause(Clause::Upper(_)))) {
        ledger.writer.show(step);
    }
    Ok(Some(step))
}

pub fn word_term(ledger: &mut Ledger<'_>, atoms: &[Term]) -> Limited<Term> {
    ledger.terms.product(Composition::Sequential, atoms, ledger.budget)
}

pub fn sum_term(ledger: &mut Ledger<'_>, words: impl Iterator<Item = Vec<Term>>) -> Limited<Term> {
    let words = words.map(|atoms| word_term(ledger, &atoms)).collect::<Limited<Vec<_>>>()?;
    ledger.terms.sum(&words, ledger.budget)
}

/// What a word lacks of a part that is put at some gap.
enum Lack {
    /// It has the complement of a literal.
    Hopeless,
    Nothing,
    /// The first literal that it lacks, and whether that is the only one.
    Literal {
        gap: usize,
        literal: usize,
        is_last: bool,
    },
}

fn lack(word: &Guarded, part: &Guarded, offset: usize) -> Lack {
    let mut lack = Lack::Nothing;
    for (gap, &needed) in (offset..).zip(&part.gaps) {
        let missing = needed & !word.gaps[gap];
        if missing == 0 {
            continue;
        }
        if missing & complements(word.gaps[gap]) != 0 {
            return Lack::Hopeless;
        }
        let is_last = matches!(lack, Lack::Nothing) && missing & (missing - 1) == 0;
        lack = Lack::Literal { gap, literal: missing.trailing_zeros() as usize, is_last };
    }
    lack
}

/// The actions of `word` with only the literals of `part`.
fn only(word: &Guarded, part: &Guarded, offset: usize) -> Guarded {
    let mut gaps = smallvec![0; word.gaps.len()];
    gaps[offset..offset + part.gaps.len()].copy_from_slice(&part.gaps);
    Guarded { actions: word.actions.clone(), gaps }
}

/// From the case in which `gap` has `literal`, and the one in which it has the complement.
fn split(gap: usize, literal: usize, with: Closed, without: Closed) -> Closed {
    let mut core = with.core.clone();
    core.gaps[gap] &= !(1 << literal);
    for (place, (own, &other)) in core.gaps.iter_mut().zip(&without.core.gaps).enumerate() {
        *own |= if place == gap { other & !(1 << (literal ^ 1)) } else { other };
    }
    let cases = Box::new(if literal.is_multiple_of(2) { [with, without] } else { [without, with] });
    Closed { core, by: Closure::Split { gap, test: literal / 2, cases } }
}

impl Closed {
    fn needs(&self, gap: usize, literal: usize) -> bool {
        self.core.gaps[gap] >> literal & 1 == 1
    }
}

impl Tableau<'_> {
    fn part(&self, clause: Clause) -> (&Guarded, usize) {
        match clause {
            Clause::Upper(place) => (&self.upper[place].guarded, 0),
            Clause::Zero((fact, offset)) => (&self.words.facts[fact].lower.guarded, offset),
            Clause::Contradiction { .. } => {
                unreachable!("a contradiction is found before any clause is read")
            }
        }
    }

    fn closed_by(&self, word: &Guarded, clause: Clause) -> Closed {
        let (part, offset) = self.part(clause);
        Closed { core: only(word, part, offset), by: Closure::Clause(clause) }
    }

    fn word(&mut self, word: &Guarded, depth: usize) -> Limited<Option<Closed>> {
        self.budget.spend(3)?;
        for (gap, &literals) in word.gaps.iter().enumerate() {
            if let Some(literal) = each_literal(literals & complements(literals)).next() {
                let both = Guarded { actions: Default::default(), gaps: smallvec![0b11 << literal] };
                let by = Closure::Clause(Clause::Contradiction { gap, test: literal / 2 });
                return Ok(Some(Closed { core: only(word, &both, gap), by }));
            }
        }
        if self.fuel == 0 || self.failures.get(word).is_some_and(|&failed| failed >= depth) {
            return Ok(None);
        }
        self.fuel -= 1;
        let alike = (0..self.upper.len()).filter(|&place| self.upper[place].guarded.actions == word.actions);
        let mut clauses = Vec::from_iter(alike.map(Clause::Upper));
        clauses.extend(self.words.occurrences(&word.actions).zeros.iter().copied().map(Clause::Zero));
        // A word that comes back while it is being tried is no nearer to a proof.
        self.failures.insert(word.clone(), depth);
        let budget = self.budget;
        let closed = budget.deeper(|| self.cases(word.clone(), clauses, depth))?;
        if closed.is_some() {
            self.failures.remove(word);
        }
        Ok(closed)
    }

    fn cases(
        &mut self,
        mut word: Guarded,
        mut clauses: Vec<Clause>,
        depth: usize,
    ) -> Limited<Option<Closed>> {
        // A clause that lacks one literal closes the case with it, so only the other case goes on.
        let mut forced = Vec::new();
        let mut closed = loop {
            self.budget.spend(1 + clauses.len() / 12)?;
            let before = forced.len();
            let mut closing = None;
            let mut choice = None;
            clauses.retain(|&clause| {
                let (part, offset) = self.part(clause);
                match lack(&word, part, offset) {
                    _ if closing.is_some() => {}
                    Lack::Hopeless => {}
                    Lack::Nothing => closing = Some(clause),
                    Lack::Literal { gap, literal, is_last: true } => {
                        word.gaps[gap] |= 1 << (literal ^ 1);
                        forced.push((gap, literal, clause));
                    }
                    Lack::Literal { gap, literal, .. } => {
                        choice.get_or_insert((gap, literal ^ 1));
                        return true;
                    }
                }
                false
            });
            if let Some(clause) = closing {
                break self.closed_by(&word, clause);
            }
            if forced.len() == before {
                let closed = match choice.or_else(|| self.undecided(&word, depth)) {
                    Some((gap, literal)) => self.both_cases(&word, (gap, literal), clauses, depth)?,
                    None => self.replace(&word, depth)?,
                };
                let Some(closed) = closed else { return Ok(None) };
                break closed;
            }
        };
        for (gap, literal, clause) in forced.into_iter().rev() {
            if closed.needs(gap, literal ^ 1) {
                closed = split(gap, literal, self.closed_by(&word, clause), closed);
            }
        }
        Ok(Some(closed))
    }

    fn both_cases(
        &mut self,
        word: &Guarded,
        (gap, literal): (usize, usize),
        clauses: Vec<Clause>,
        depth: usize,
    ) -> Limited<Option<Closed>> {
        let budget = self.budget;
        let mut case = |literal: usize, clauses| {
            let mut word = word.clone();
            word.gaps[gap] |= 1 << literal;
            budget.descend(|| self.cases(word, clauses, depth))
        };
        let Some(with) = case(literal, clauses.clone())? else { return Ok(None) };
        if !with.needs(gap, literal) {
            return Ok(Some(with));
        }
        let Some(without) = case(literal ^ 1, clauses)? else { return Ok(None) };
        Ok(Some(if without.needs(gap, literal ^ 1) { split(gap, literal, with, without) } else { without }))
    }

    /// A literal that a replacement waits for.
    fn undecided(&mut self, word: &Guarded, depth: usize) -> Option<(usize, usize)> {
        let rules = self.words.occurrences(&word.actions);
        self.is_cut_short |= depth == 0 && !rules.rules.is_empty();
        rules.rules.iter().filter(|_| depth > 0).find_map(|&(fact, offset)| {
            let Lack::Literal { gap, literal, .. } =
                lack(word, &self.words.facts[fact].lower.guarded, offset)
            else {
                return None;
            };
            Some((gap, literal)).filter(|_| self.is_promising(fact))
        })
    }

    /// A fact without actions on its left fits everywhere, so it may only bring those of the upper side.
    fn is_promising(&self, fact: usize) -> bool {
        let fact = &self.words.facts[fact];
        let is_wanted = |action| self.upper.iter().any(|word| word.guarded.actions.contains(action));
        !fact.lower.guarded.actions.is_empty()
            || fact.upper.iter().flat_map(|word| &word.guarded.actions).all(is_wanted)
    }

    fn replace(&mut self, word: &Guarded, depth: usize) -> Limited<Option<Closed>> {
        self.open.get_or_insert_with(|| word.clone());
        if depth == 0 {
            return Ok(None);
        }
        'rules: for &(fact, offset) in &self.words.occurrences(&word.actions).rules {
            self.budget.tick()?;
            let lower = &self.words.facts[fact].lower.guarded;
            if self.fuel == 0 || !word.has(lower, offset) || !self.is_promising(fact) {
                continue;
            }
            let end = offset + lower.actions.len();
            let mut core = only(word, lower, offset);
            let allowed = self.upper.iter().fold(0, |truth, word| truth | word.truth);
            let is_hopeless =
                |part: &Word| self.words.truth(&with_part(word, offset, end, &part.guarded)) & !allowed != 0;
            self.budget.spend(2)?;
            if self.words.facts[fact].upper.iter().any(is_hopeless) {
                continue;
            }
            let mut cases = Vec::new();
            for place in 0..self.words.facts[fact].upper.len() {
                let replaced = with_part(word, offset, end, &self.words.facts[fact].upper[place].guarded);
                let Some(case) = self.word(&replaced, depth - 1)? else { continue 'rules };
                let part = &self.words.facts[fact].upper[place].guarded;
                let part_end = offset + part.actions.len();
                for (gap, &needed) in case.core.gaps.iter().enumerate() {
                    let brought: Literals =
                        if (offset..=part_end).contains(&gap) { part.gaps[gap - offset] } else { 0 };
                    let mut needed = needed & !brought;
                    if gap <= offset {
                        core.gaps[gap] |= needed & word.gaps[gap];
                        needed &= !word.gaps[gap];
                    }
                    if gap >= part_end {
                        core.gaps[gap - part_end + end] |= needed;
                    }
                }
                cases.push(case);
            }
            return Ok(Some(Closed { core, by: Closure::Replacement((fact, offset), cases) }));
        }
        Ok(None)
    }
}

/// `word` with `part` for what is between its gaps `start` and `end`. Those two keep their literals.
fn with_part(word: &Guarded, start: usize, end: usize, part: &Guarded) -> Guarded {
    let actions =
        word.actions[..start].iter().chain(&part.actions).chain(&word.actions[end..]).copied().collect();
    let gaps = word.gaps[..start].iter().chain(&part.gaps).chain(&word.gaps[end + 1..]).copied().collect();
    let mut replaced = Guarded { actions, gaps };
    replaced.gaps[start] |= word.gaps[start];
    replaced.gaps[start + part.actions.len()] |= word.gaps[end];
    replaced
}

/// Writes a closed tableau as steps.
struct Scribe<'s, 'a> {
    words: &'s Words,
    ledger: &'s mut Ledger<'a>,
    upper: &'s [Word],
    /// Their sum.
    bound: Term,
}

impl Scribe<'_, '_> {
    fn spelled(&self, word: &Guarded) -> Vec<Term> {
        self.words.spelled(word, 0, word.actions.len())
    }

    /// That the core is below the bound.
    fn write(&mut self, Closed { core, by }: &Closed) -> Limited<usize> {
        let last = core.actions.len();
        let atoms = self.spelled(core);
        // Each other closure puts a step between the core up to one gap, and the core from another on.
        let (start, end, middle, step, parts, cases): (_, _, _, _, _, &[Closed]) = match *by {
            Closure::Clause(Clause::Upper(place)) => {
                let weakening = self.weakening(&atoms, &self.upper[place].atoms)?;
                return Ok(self
                    .ledger
                    .writer
                    .step([self.ledger.sides(weakening)[0], self.bound], Rule::Cases(vec![weakening])));
            }
            Closure::Clause(Clause::Contradiction { gap, test }) => {
                let test = self.words.tests[test];
                (gap, gap, test.halves.to_vec(), test.disjoint[0], Vec::new(), &[])
            }
            Closure::Split { gap, test, ref cases } => {
                let test = self.words.tests[test];
                (gap, gap, Vec::new(), test.cover, test.halves.map(|half| vec![half]).to_vec(), &cases[..])
            }
            Closure::Clause(Clause::Zero((fact, offset))) | Closure::Replacement((fact, offset), _) => {
                let fact = &self.words.facts[fact];
                let cases = if let Closure::Replacement(_, cases) = by { &cases[..] } else { &[] };
                let parts = fact.upper.iter().map(|word| word.atoms.clone()).collect();
                (
                    offset,
                    offset + fact.lower.guarded.actions.len(),
                    fact.lower.atoms.clone(),
                    fact.step,
                    parts,
                    cases,
                )
            }
        };
        // A gap's literals are only written twice where a case needs them on both sides.
        let mut rest = core.clone();
        let own = self.words.word(middle.clone()).guarded;
        if cases.is_empty() {
            rest.gaps[start] &= !own.gaps[0];
            rest.gaps[end] &= !own.gaps[end - start];
        }
        let before = self.words.spelled(&rest, 0, start);
        if start == end && !matches!(by, Closure::Replacement(..)) {
            rest.gaps[end] = 0;
        }
        let after = self.words.spelled(&rest, end, last);
        let arranged = self.weakening(&atoms, &[&before[..], &middle, &after].concat())?;
        let replaced = self.within(&before, step, &after)?;
        let words = parts.iter().map(|part: &Vec<Term>| [&before[..], part, &after].concat()).collect();
        let closed = self.by_cases(self.ledger.sides(replaced)[1], words, cases)?;
        Ok(self.ledger.chain(&[arranged, replaced, closed]))
    }

    /// That `e`, which multiplies out to `words`, is below the bound.
    fn by_cases(&mut self, e: Term, words: Vec<Vec<Term>>, cases: &[Closed]) -> Limited<usize> {
        let budget = self.ledger.budget;
        let mut steps = Vec::new();
        for (atoms, case) in words.iter().zip(cases) {
            let links =
                [self.weakening(atoms, &self.spelled(&case.core))?, budget.descend(|| self.write(case))?];
            steps.push(self.ledger.chain(&links));
        }
        let sum = sum_term(self.ledger, words.into_iter())?;
        let links =
            [self.ledger.law([e, sum]), self.ledger.writer.step([sum, self.bound], Rule::Cases(steps))];
        Ok(self.ledger.chain(&links))
    }

    fn within(&mut self, before: &[Term], step: usize, after: &[Term]) -> Limited<usize> {
        let [lower, upper] =
            self.ledger.sides(step).map(|side| word_term(self.ledger, &[before, &[side], after].concat()));
        Ok(self.ledger.writer.step([lower?, upper?], Rule::Monotony(vec![step])))
    }

    /// From one word to another with the same actions, whose gaps have no other literals.
    fn weakening(&mut self, from: &[Term], to: &[Term]) -> Limited<usize> {
        let is_action = |atom: &Term| !self.words.is_literal(*atom);
        let mut actions = from.iter().copied().filter(is_action);
        let mut sides = [Vec::new(), Vec::new()];
        let mut steps = Vec::new();
        for (own, wanted) in Vec::from_iter(from.split(is_action).zip(to.split(is_action))) {
            let step = self.rearrangement(own, wanted)?;
            let action = actions.next();
            for (side, gap) in sides.iter_mut().zip(self.ledger.sides(step)) {
                side.push(gap);
                side.extend(action);
            }
            steps.push(step);
        }
        steps.retain(|&step| self.ledger.sides(step)[0] != self.ledger.sides(step)[1]);
        let inner = [word_term(self.ledger, &sides[0])?, word_term(self.ledger, &sides[1])?];
        let step = self.ledger.writer.step(inner, Rule::Monotony(steps));
        let outer = [word_term(self.ledger, from)?, word_term(self.ledger, to)?];
        Ok(self.ledger.writer.chain(outer, &[step]))
    }

    /// From a product of literals to one of some of them. Those that are wanted are copied to the front, as
    /// far as need be, and then the others are left out.
    fn rearrangement(&mut self, own: &[Term], wanted: &[Term]) -> Limited<usize> {
        let mut rest = own.iter().rev();
        let in_order = wanted.iter().rev().take_while(|&literal| rest.any(|other| other == literal)).count();
        let mut atoms = own.to_vec();
        let mut links = Vec::new();
        for &literal in wanted[..wanted.len() - in_order].iter().rev() {
            links.push(self.copy_to_front(literal, &atoms)?);
            atoms.insert(0, literal);
        }
        links.push(self.omission(&atoms, wanted)?);
        Ok(self.ledger.chain(&links))
    }

    /// `G ≤ p · G` for a product `G` that has `p`, since `~p · G ≤ ~p · p ≤ 0`.
    fn copy_to_front(&mut self, p: Term, atoms: &[Term]) -> Limited<usize> {
        let literal = self.words.literal(p).unwrap_or_default();
        let test = self.words.tests[literal / 2];
        let not_p = test.halves[1 - literal % 2];
        let [with, without] = [p, not_p].map(|half| [&[half], atoms].concat());
        let links = [self.omission(&without, &[not_p, p])?, test.disjoint[1 - literal % 2]];
        let never = self.ledger.chain(&links);
        let covered = self.within(&[], test.cover, atoms)?;
        let [with, without] = [word_term(self.ledger, &with)?, word_term(self.ledger, &without)?];
        let either = self.ledger.terms.make(Form::Sum(with, without));
        let distributed = self.ledger.law([self.ledger.sides(covered)[1], either]);
        let cases = self.ledger.writer.step([either, with], Rule::Cases(vec![never]));
        let sides = [word_term(self.ledger, atoms)?, with];
        Ok(self.ledger.writer.chain(sides, &[covered, distributed, cases]))
    }

    /// From a product of literals to one that leaves some out.
    fn omission(&mut self, atoms: &[Term], kept: &[Term]) -> Limited<usize> {
        let mut wanted = kept.iter().peekable();
        let mut thinned = Vec::new();
        let mut steps = Vec::new();
        for atom in atoms {
            if wanted.next_if_eq(&atom).is_some() {
                thinned.push(*atom);
            } else {
                let literal = self.words.literal(*atom).unwrap_or_default();
                steps.push(self.words.tests[literal / 2].below_one[literal % 2]);
                thinned.push(Term::ONE);
            }
        }
        let whole = word_term(self.ledger, atoms)?;
        let sides = [whole, word_term(self.ledger, &thinned)?];
        let step = self.ledger.writer.step(sides, Rule::Monotony(steps));
        let sides = [whole, word_term(self.ledger, kept)?];
        Ok(self.ledger.writer.chain(sides, &[step]))
    }
}
