//! Whether every member of a language refines a poset. Such a language is a set of *plans* for the poset's jobs.
//!
//! All members must have as many events as the poset. With distinct letters, all members of a node must then have
//! the same events, and each product can be held against the pairs by itself, so no member is listed. Where letters
//! repeat, the members are matched one by one, or if they are too many, looked for in the poset's closure.

use super::closure::closure;
use super::events::Events;
use super::matching::{Flaw, flaw_of_pomset};
use crate::algorithms::decide::{Outcome, Side, compare};
use crate::algorithms::equations::smallest::{Smallest, prune};
use crate::algorithms::equations::system::{Language, Node, System};
use crate::algorithms::exchange::Refinements;
use crate::algorithms::families::members::Members;
use crate::base::OrderedMap;
use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited};
use crate::base::recorder::Recorder;
use crate::objects::alphabet::Letter;
use crate::objects::pomset::{Pomset, Pomsets};
use crate::objects::poset::Poset;
use crate::objects::term::{Form, Term, Terms};
use rustc_hash::FxHashMap;

/// Steps for listing the members, before the closure is built instead.
const LISTING_EFFORT: u64 = 2_000_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Plans {
    AllRefine,
    /// This member does not.
    Flawed(Pomset, Flaw),
    /// A member was suspected, and matching it showed no flaw. This is a fault in pomsh, and is not a verdict.
    Unconfirmed,
}

/// A witness is in `pomsets`.
pub fn all_refine(
    terms: &mut Terms,
    language: Language<'_>,
    poset: &Poset,
    pomsets: &mut Pomsets,
    budget: &Budget,
) -> Limited<Plans> {
    let mut judge = Judge { terms, poset, pomsets, budget };
    if let Some(e) = language.expression().filter(|&e| judge.terms.facts(e).is_pomset) {
        return judge.members(&[e]);
    }
    let derivations = Derivations::of(judge.terms, language, budget)?;
    if derivations.smallest.events(derivations.root).is_none() {
        return Ok(Plans::AllRefine);
    }
    let smallest = derivations.member_with(derivations.use_of(derivations.root), judge.terms)?;
    if let flawed @ Plans::Flawed(..) = judge.members(&[smallest])? {
        return Ok(flawed);
    }
    let suspects = match derivations.uneven()? {
        Some(pair) => pair.into(),
        None if poset.has_distinct_letters() => derivations.out_of_order(poset)?,
        None => return judge.with_repeated_letters(language, derivations.has_forks()),
    };
    if suspects.is_empty() {
        return Ok(Plans::AllRefine);
    }
    let members = suspects.into_iter().map(|suspect| derivations.member_with(suspect, judge.terms));
    let members = members.collect::<Limited<Vec<_>>>()?;
    judge.members(&members).map(confirmed)
}

/// For members of which one must be flawed.
fn confirmed(plans: Plans) -> Plans {
    if plans == Plans::AllRefine { Plans::Unconfirmed } else { plans }
}

struct Judge<'a> {
    terms: &'a mut Terms,
    poset: &'a Poset,
    pomsets: &'a mut Pomsets,
    budget: &'a Budget,
}

impl Judge<'_> {
    fn members(&mut self, members: &[Term]) -> Limited<Plans> {
        for &e in members {
            let u = self.pomsets.of_term(self.terms, e, self.budget)?;
            if let Some(flaw) =
                flaw_of_pomset(self.pomsets, u, self.poset, &self.terms.alphabet, self.budget)?
            {
                return Ok(Plans::Flawed(u, flaw));
            }
        }
        Ok(Plans::AllRefine)
    }

    /// All members have the poset's size.
    fn with_repeated_letters(&mut self, language: Language<'_>, has_forks: bool) -> Limited<Plans> {
        let budget = self.budget;
        let members = Members::of(self.terms, language, budget)?;
        let list = || members.up_to(self.poset.size() as u64, self.terms, budget, &mut Recorder::off());
        if let Some((listed, _)) = budget.attempt(LISTING_EFFORT, list)? {
            return self.members(&listed);
        }
        let wanted = if has_forks { Refinements::All } else { Refinements::Words };
        let (automaton, start) = closure(self.poset, wanted, self.terms, budget)?;
        let languages = [language, Language::Automaton(&automaton, start)];
        let ([outcome], found) =
            compare(self.terms, languages, [&[Side::Left]], budget, &mut Recorder::off())?;
        match outcome {
            Outcome::Proved => Ok(Plans::AllRefine),
            Outcome::Refuted { witness, .. } => {
                *self.pomsets = found;
                let flaw = flaw_of_pomset(self.pomsets, witness, self.poset, &self.terms.alphabet, budget)?;
                Ok(flaw.map_or(Plans::Unconfirmed, |flaw| Plans::Flawed(witness, flaw)))
            }
            // Both languages are finite, so some method would decide.
            Outcome::Unknown { .. } => Err(Limit::NoMethod),
            Outcome::Unconfirmed => Ok(Plans::Unconfirmed),
        }
    }
}

/// A node, as an operand of another.
#[derive(Clone, Copy)]
struct Use {
    node: Node,
    parent: Node,
}

/// For each node, what its smallest member has of a poset with distinct letters.
struct Jobs<'a> {
    poset: &'a Poset,
    event_of: FxHashMap<Letter, usize>,
    done: Vec<Events>,
    /// The events that a pair puts above those.
    next: Vec<Events>,
    is_known: Vec<bool>,
}

/// A pruned system, in which every node below the root is part of some member.
struct Derivations<'a> {
    system: System,
    smallest: Smallest,
    root: Node,
    /// The nodes below the root, each with its parent on a shortest way up.
    parents: OrderedMap<Node, Node>,
    budget: &'a Budget,
}

impl<'a> Derivations<'a> {
    fn of(terms: &Terms, language: Language<'_>, budget: &'a Budget) -> Limited<Self> {
        let (mut system, root) = System::of(terms, language, budget)?;
        let smallest = prune(&mut system, budget)?;
        let mut parents = OrderedMap::from_iter([(root, root)]);
        let mut next = 0;
        while let Some((&node, _)) = parents.get_index(next) {
            budget.tick()?;
            for operand in system.form(node).operands().filter(|&operand| operand != Node::ZERO) {
                parents.entry(operand).or_insert(node);
            }
            next += 1;
        }
        Ok(Self { system, smallest, root, parents, budget })
    }

    fn has_forks(&self) -> bool {
        self.parents.keys().any(|&node| matches!(self.system.form(node), Form::Par(..)))
    }

    fn use_of(&self, node: Node) -> Use {
        Use { node, parent: self.parents[&node] }
    }

    /// Two uses that give members of different sizes, if there are such members.
    fn uneven(&self) -> Limited<Option<[Use; 2]>> {
        for &parent in self.parents.keys() {
            self.budget.tick()?;
            let is_larger = |&node: &Node| self.smallest.events(node) > self.smallest.events(parent);
            let larger = match self.system.form(parent) {
                Form::Star(body) | Form::Dagger(body) => Some(body),
                form => form.operands().find(is_larger),
            };
            if let Some(node) = larger {
                return Ok(Some([self.use_of(parent), Use { node, parent }]));
            }
        }
        Ok(None)
    }

    /// Some uses of which one gives a flawed member, or none if no member is flawed. The letters are distinct,
    /// all members are of one size, and the smallest refines the poset.
    fn out_of_order(&self, poset: &Poset) -> Limited<Vec<Use>> {
        let mut jobs = Jobs {
            poset,
            event_of: poset.labels.iter().copied().zip(0..).collect(),
            done: Events::table(self.system.len(), poset.size(), self.budget)?,
            next: Events::table(self.system.len(), poset.size(), self.budget)?,
            is_known: vec![false; self.system.len()],
        };
        for &node in self.parents.keys().rev() {
            self.gather(node, &mut jobs)?;
        }
        let is_before = |x: Node, y: Node| jobs.next[x.index()].meets(&jobs.done[y.index()]);
        for &parent in self.parents.keys() {
            self.budget.spend(jobs.done[0].cost())?;
            match self.system.form(parent) {
                Form::Sum(x, y) if y != Node::ZERO && jobs.done[x.index()] != jobs.done[y.index()] => {
                    return Ok(vec![Use { node: x, parent }, Use { node: y, parent }]);
                }
                Form::Seq(x, y) if is_before(y, x) => return Ok(vec![self.use_of(parent)]),
                Form::Par(x, y) if is_before(y, x) || is_before(x, y) => {
                    return Ok(vec![self.use_of(parent)]);
                }
                _ => {}
            }
        }
        Ok(Vec::new())
    }

    fn gather(&self, node: Node, jobs: &mut Jobs<'_>) -> Limited<()> {
        if std::mem::replace(&mut jobs.is_known[node.index()], true) {
            return Ok(());
        }
        let parts = match self.system.form(node) {
            Form::Sum(..) => vec![self.smallest.choice(node)],
            Form::Seq(x, y) | Form::Par(x, y) => vec![x, y],
            Form::Letter(a) if let Some(&event) = jobs.event_of.get(&a) => {
                jobs.done[node.index()].insert(event);
                jobs.poset.above[event].iter().for_each(|&y| jobs.next[node.index()].insert(y));
                Vec::new()
            }
            _ => Vec::new(),
        };
        for part in parts {
            self.budget.descend(|| self.gather(part, jobs))?;
            for table in [&mut jobs.done, &mut jobs.next] {
                let events = table[part.index()].clone();
                self.budget.spend(events.cost())?;
                table[node.index()].add(&events);
            }
        }
        Ok(())
    }

    /// A member that has a smallest member of the node in that place, and smallest members around it. Under a
    /// star, that is not the empty one.
    fn member_with(&self, Use { mut node, mut parent }: Use, terms: &mut Terms) -> Limited<Term> {
        let smallest =
            |terms: &mut Terms, node| self.smallest.member(&self.system, terms, node, false, self.budget);
        let is_repeated =
            node != parent && matches!(self.system.form(parent), Form::Star(_) | Form::Dagger(_));
        let mut member = self.smallest.member(&self.system, terms, node, is_repeated, self.budget)?;
        while node != parent {
            self.budget.tick()?;
            let form = self.system.form(parent);
            if let (Form::Seq(x, y) | Form::Par(x, y), Some(how)) = (form, form.composition()) {
                let product = if x == node {
                    how.product(member, smallest(terms, y)?)
                } else {
                    how.product(smallest(terms, x)?, member)
                };
                member = terms.make_reduced(product);
            }
            node = parent;
            parent = self.parents[&node];
        }
        Ok(member)
    }
}
