//! Witnesses by rewriting upwards, from one pomset at a time.
//!
//! A pomset is in the closure if it is in the language, or if some part of it is in a row's lower side and
//! each member of the upper side, put in its place, gives a pomset in the closure. The search follows just
//! one such member for as long as that one is not known to be inside (Liu and Smolka, *Simple Linear-Time
//! Algorithms for Minimal Fixed Points*, 1998). If it comes to rest, what it still holds to be outside is
//! a finite set whose complement is closed. Where no row lengthens, it always comes to rest.

use super::contexts::Contexts;
use super::problem::{Problem, Row, Sizes, members, reduced};
use crate::algorithms::equations::system::{Language, System};
use crate::algorithms::membership::Matcher;
use crate::base::OrderedMap;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::pomset::{Pomset, PomsetWriter, Pomsets};
use crate::objects::term::{Composition, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;
use std::rc::Rc;

/// Of an infinite upper side, only members with this many events more than the smallest are followed.
const SLACK: u64 = 2;
/// A pomset that has grown to this many times the size of the first is taken to be inside.
const GROWTH: u64 = 4;

struct Rule {
    lower: Matcher,
    sizes: Sizes,
    /// Leaving members out makes the row stronger, so a witness stays one.
    upper: Rc<[Pomset]>,
}

/// `conclusion` is in the closure if `context` is, with each of `parts` in its hole.
struct Inference {
    conclusion: Pomset,
    context: Pomset,
    parts: Rc<[Pomset]>,
    /// `None` for the exchange law.
    rule: Option<usize>,
    /// So many of the parts are known to do.
    done: usize,
}

pub struct Rewriting<'a> {
    contexts: Contexts<'a>,
    language: Matcher,
    rules: Vec<Rule>,
    has_exchange: bool,
    /// The rules whose lower sides have this member.
    matches: FxHashMap<Pomset, Vec<usize>>,
    pub lengthens: bool,
    /// Each after its premises, with the inference that gave it.
    inside: OrderedMap<Pomset, Inference>,
    budget: &'a Budget,
}

/// `member` is in `context` with the lower side of a row in its hole, which is the symbol `□`.
pub struct Derived {
    pub member: Term,
    /// The place of that row.
    pub row: usize,
    pub context: Term,
}

/// For a finite lower side and `rows` that do not lengthen: why each member is in the closure, if each is.
/// With its row's upper side in the hole, each context has only members of `upper` and earlier members.
pub fn derive(
    terms: &mut Terms,
    rows: &[[Term; 2]],
    [lower, upper]: [Term; 2],
    budget: &Budget,
) -> Limited<Option<Vec<Derived>>> {
    let mut reduce = |e| reduced(terms, e, budget);
    let rows = rows.iter().map(|&[lower, upper]| Ok(Row { lower: reduce(lower)?, upper: reduce(upper)? }));
    let rows = rows.collect::<Limited<_>>()?;
    let (lower, problem) = (reduce(lower)?, Problem { upper: reduce(upper)?, rows, has_exchange: false });
    let sizes = Sizes::of(terms, lower, budget)?;
    if !sizes.are_bounded() || problem.lengthens(terms, budget)? {
        return Ok(None);
    }
    let mut rewriting = Rewriting::new(terms, &problem, budget)?;
    let wanted = members(terms, lower, sizes.most, &mut rewriting.contexts.pomsets, budget)?.pomsets;
    for &u in &wanted {
        if rewriting.search(u)?.contains(&u) {
            return Ok(None);
        }
    }
    let Rewriting { mut contexts, inside, .. } = rewriting;
    let (mut needed, mut steps) = (FxHashSet::from_iter(wanted), Vec::new());
    for Inference { conclusion, context, parts, rule, .. } in inside.into_values().rev() {
        if let Some(row) = rule.filter(|_| needed.contains(&conclusion)) {
            for &part in parts.iter() {
                needed.insert(contexts.fill(context, part)?);
            }
            steps.push((conclusion, row, context));
        }
    }
    let mut writer = PomsetWriter::new(&contexts.pomsets, budget);
    let written = |(member, row, context)| {
        Ok(Derived { member: writer.term(terms, member)?, row, context: writer.term(terms, context)? })
    };
    steps.into_iter().rev().map(written).collect::<Limited<_>>().map(Some)
}

fn matcher(terms: &Terms, e: Term, budget: &Budget) -> Limited<Matcher> {
    let (system, root) = System::of(terms, Language::Expression(e), budget)?;
    Matcher::new(system, root, budget)
}

impl<'a> Rewriting<'a> {
    pub fn new(terms: &mut Terms, problem: &Problem, budget: &'a Budget) -> Limited<Self> {
        let (mut contexts, mut rules) = (Contexts::new(terms, budget), Vec::new());
        for row in &problem.rows {
            let upper = Sizes::of(terms, row.upper, budget)?;
            let events = if upper.are_bounded() { upper.most } else { upper.least.saturating_add(SLACK) };
            rules.push(Rule {
                lower: matcher(terms, row.lower, budget)?,
                sizes: Sizes::of(terms, row.lower, budget)?,
                upper: members(terms, row.upper, events, &mut contexts.pomsets, budget)?.pomsets.into(),
            });
        }
        Ok(Self {
            contexts,
            language: matcher(terms, problem.upper, budget)?,
            rules,
            has_exchange: problem.has_exchange,
            matches: FxHashMap::default(),
            lengthens: problem.lengthens(terms, budget)?,
            inside: OrderedMap::default(),
            budget,
        })
    }

    /// The first member of `lower` that is shown to be outside the closure. This ends only if there is
    /// one, or if `lower` is finite.
    pub fn first_witness(&mut self, terms: &mut Terms, lower: Term) -> Limited<Option<Term>> {
        let (budget, mut tried) = (self.budget, 0);
        let mut events = Sizes::of(terms, lower, budget)?.least;
        loop {
            let found = members(terms, lower, events, &mut self.contexts.pomsets, budget)?;
            for &u in &found.pomsets[tried..] {
                if self.is_outside(u)? {
                    return PomsetWriter::new(&self.contexts.pomsets, budget).term(terms, u).map(Some);
                }
            }
            if found.complete {
                return Ok(None);
            }
            // A sparse language can take long strides.
            events = events.saturating_add(if found.pomsets.len() - tried < 16 { 1 + events / 4 } else { 1 });
            tried = found.pomsets.len();
        }
    }

    /// Whether `witness` is shown to be outside the closure.
    pub fn confirms(&mut self, terms: &Terms, witness: Term) -> Limited<bool> {
        let u = self.contexts.pomsets.of_term(terms, witness, self.budget)?;
        self.is_outside(u)
    }

    fn is_outside(&mut self, u: Pomset) -> Limited<bool> {
        let outside = self.search(u)?;
        Ok(outside.contains(&u) && self.has_closed_complement(&outside)?)
    }

    /// A set that is outside the closure, and holds `first` if that can be shown.
    fn search(&mut self, first: Pomset) -> Limited<FxHashSet<Pomset>> {
        let pomsets = &self.contexts.pomsets;
        let longest_part = self.rules.iter().filter_map(|rule| rule.upper.last()).map(|&w| pomsets.events(w));
        let largest = GROWTH.saturating_mul(pomsets.events(first) + longest_part.max().unwrap_or(0));
        // Each pomset that seems to be outside, with the inferences that it holds up.
        let mut outside = FxHashMap::<Pomset, Vec<Inference>>::default();
        let mut pending = VecDeque::new();
        if !self.is_inside(first)? {
            outside.insert(first, Vec::new());
            pending.extend(self.inferences(first)?);
        }
        while let Some(mut inference) = pending.pop_back() {
            self.budget.tick()?;
            if self.inside.contains_key(&inference.conclusion) {
                continue;
            }
            let Some(&part) = inference.parts.get(inference.done) else {
                let conclusion = inference.conclusion;
                self.inside.insert(conclusion, inference);
                if conclusion == first {
                    return Ok(FxHashSet::default());
                }
                pending.extend(outside.remove(&conclusion).into_iter().flatten());
                continue;
            };
            let premise = self.contexts.fill(inference.context, part)?;
            if let Some(held_up) = outside.get_mut(&premise) {
                held_up.push(inference);
            } else if self.contexts.pomsets.events(premise) > largest || self.is_inside(premise)? {
                inference.done += 1;
                pending.push_back(inference);
            } else {
                outside.insert(premise, vec![inference]);
                // Going deep shows soonest that pomsets grow without end; going wide gives short derivations.
                for inference in self.inferences(premise)? {
                    if self.lengthens { pending.push_back(inference) } else { pending.push_front(inference) }
                }
            }
        }
        Ok(outside.into_keys().collect())
    }

    fn is_inside(&mut self, u: Pomset) -> Limited<bool> {
        Ok(self.inside.contains_key(&u) || self.language.contains(&self.contexts.pomsets, u, self.budget)?)
    }

    /// The check, apart from the search: the complement holds the language, and no inference leaves it.
    fn has_closed_complement(&mut self, outside: &FxHashSet<Pomset>) -> Limited<bool> {
        for &u in outside {
            if self.language.contains(&self.contexts.pomsets, u, self.budget)? {
                return Ok(false);
            }
            for Inference { context, parts, .. } in self.inferences(u)? {
                let premises = parts.iter().map(|&part| self.contexts.fill(context, part));
                if !premises.collect::<Limited<Vec<_>>>()?.iter().any(|premise| outside.contains(premise)) {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Every way to get `conclusion` in one step.
    fn inferences(&mut self, conclusion: Pomset) -> Limited<Vec<Inference>> {
        let Self { contexts, rules, matches, budget, .. } = self;
        let sizes = rules.iter().fold(Sizes::NONE, |sizes, rule| sizes.or(rule.sizes));
        let mut is_in_a_row = |pomsets: &Pomsets, part| {
            if let Some(known) = matches.get(&part) {
                return Ok(!known.is_empty());
            }
            let mut matching = Vec::new();
            for (index, rule) in rules.iter_mut().enumerate() {
                if rule.sizes.allow(pomsets.events(part)) && rule.lower.contains(pomsets, part, budget)? {
                    matching.push(index);
                }
            }
            Ok(!matches.entry(part).or_insert(matching).is_empty())
        };
        let inference = |context, parts, rule| Inference { conclusion, context, parts, rule, done: 0 };
        let mut inferences = Vec::new();
        if self.has_exchange {
            let nothing = Rc::from([Pomset::EMPTY]);
            let looser = contexts.exchanged(conclusion, Composition::Sequential)?;
            inferences.extend(looser.into_iter().map(|u| inference(u, Rc::clone(&nothing), None)));
        }
        for [context, part] in contexts.occurrences(conclusion, sizes, &mut is_in_a_row)? {
            inferences.extend(
                matches[&part].iter().map(|&rule| inference(context, rules[rule].upper.clone(), Some(rule))),
            );
        }
        Ok(inferences)
    }
}
