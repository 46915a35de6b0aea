//! Whether a poset refines a member of a language, by the definition.
//!
//! Some events refine `V · W` when they are cut in two, with all of the first part below all of the second, and
//! `V ∥ W` when they are dealt in two in any way at all. An event is only dealt to a side that has its letter, and
//! only while that side has room, so there is little to try unless the sides share letters.

use super::events::{Events, Order, by_letter, twins};
use super::matching::{Flaw, flaw};
use crate::algorithms::equations::smallest::{Smallest, prune};
use crate::algorithms::equations::system::{Language, Node, System};
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::pomset::Pomsets;
use crate::objects::poset::Poset;
use crate::objects::term::{Composition, Form, Terms};
use rustc_hash::FxHashMap;

/// Why the poset refines no member, if it refines none. That says most where the language is one pomset.
pub fn refines_member(
    terms: &Terms,
    poset: &Poset,
    language: Language<'_>,
    budget: &Budget,
) -> Limited<Result<(), Option<Flaw>>> {
    if let Some(e) = language.expression().filter(|&e| terms.facts(e).is_pomset) {
        let sizes = [poset.size() as u64, terms.facts(e).letters];
        if sizes[1] > 2 * sizes[0] {
            return Ok(Err(Some(Flaw::Size(sizes))));
        }
        let mut pomsets = Pomsets::default();
        let u = pomsets.of_term(terms, e, budget)?;
        let coarse = Order::of_pomset(&pomsets, u, &terms.alphabet, budget)?.covers(budget)?;
        return Ok(flaw(poset, &coarse, budget)?.map_or(Ok(()), |flaw| Err(Some(flaw))));
    }
    budget.enter_phase("dealing out events");
    let (mut system, root) = System::of(terms, language, budget)?;
    let smallest = prune(&mut system, budget)?;
    let mut partitioner = Partitioner {
        order: Order::of_poset(poset, budget)?,
        twins: twins(&poset.reduced(budget)?, budget)?,
        capacities: capacities(&system, root, poset, budget)?,
        system: &system,
        smallest: &smallest,
        known: FxHashMap::default(),
        budget,
    };
    let all = Events::of(poset.size(), 0..poset.size());
    Ok(if partitioner.refines(&all, root)? { Ok(()) } else { Err(None) })
}

/// What the members of a node could take of a poset.
struct Capacity {
    /// The events whose letters they have.
    events: Events,
    /// None has more events.
    most: usize,
}

fn capacities(system: &System, root: Node, poset: &Poset, budget: &Budget) -> Limited<Vec<Capacity>> {
    let of_letter = by_letter(&poset.labels, budget)?;
    let empty = Events::table(system.len(), poset.size(), budget)?;
    let mut capacities = Vec::from_iter(empty.into_iter().map(|events| Capacity { events, most: 0 }));
    for component in system.components(&[root], budget)?.iter() {
        let mut events = Events::none(poset.size());
        let mut most = 0;
        for &member in component {
            budget.spend(events.cost())?;
            let form = system.form(Node::at(member));
            form.operands().for_each(|operand| events.add(&capacities[operand.index()].events));
            let is_recursive =
                component.len() > 1 || form.operands().any(|operand| operand.index() == member);
            most = match form {
                _ if is_recursive => usize::MAX,
                Form::Zero | Form::One => 0,
                Form::Letter(a) => {
                    of_letter.get(&a).into_iter().for_each(|own| events.add(own));
                    1
                }
                Form::Sum(x, y) => capacities[x.index()].most.max(capacities[y.index()].most),
                Form::Seq(x, y) | Form::Par(x, y) => {
                    capacities[x.index()].most.saturating_add(capacities[y.index()].most)
                }
                Form::Star(_) | Form::Dagger(_) => usize::MAX,
            };
        }
        for &member in component {
            capacities[member] = Capacity { events: events.clone(), most };
        }
    }
    Ok(capacities)
}

struct Partitioner<'a> {
    order: Order,
    twins: Vec<Option<usize>>,
    system: &'a System,
    smallest: &'a Smallest,
    capacities: Vec<Capacity>,
    known: FxHashMap<(Events, Node), bool>,
    budget: &'a Budget,
}

/// Events being dealt to two nodes.
struct Deal {
    nodes: [Node; 2],
    hands: [Events; 2],
}

impl Partitioner<'_> {
    fn could_take(&self, events: &Events, node: Node) -> bool {
        let capacity = &self.capacities[node.index()];
        let is_enough = self.smallest.events(node).is_some_and(|fewest| fewest <= events.len() as u64);
        is_enough && events.len() <= capacity.most && events.is_within(&capacity.events)
    }

    /// Whether these events, of which there are some, refine a member of `node`.
    fn refines(&mut self, events: &Events, node: Node) -> Limited<bool> {
        if !self.could_take(events, node) {
            return Ok(false);
        }
        let key = (events.clone(), node);
        if let Some(&known) = self.known.get(&key) {
            return Ok(known);
        }
        let refines = self.budget.descend(|| self.try_alternatives(events, node))?;
        self.known.insert(key, refines);
        Ok(refines)
    }

    /// Goes through the nodes that could take all the events, so that only fewer are recursed on.
    fn try_alternatives(&mut self, events: &Events, node: Node) -> Limited<bool> {
        let mut takers = OrderedSet::from_iter([node]);
        let mut next = 0;
        while let Some(&node) = takers.get_index(next) {
            self.budget.spend(events.cost())?;
            next += 1;
            if !self.could_take(events, node) {
                continue;
            }
            let form = self.system.form(node);
            let (Some(how), Some((x, y))) = (form.composition(), self.system.halves(node)) else {
                if let Form::Letter(_) = form {
                    return Ok(true);
                }
                takers.extend(form.operands());
                continue;
            };
            for (taker, other) in [(x, y), (y, x)] {
                if self.smallest.nullable(other) {
                    takers.insert(taker);
                }
            }
            let splits = match how {
                Composition::Sequential => self.cuts(events, [x, y])?,
                Composition::Parallel => {
                    let none = Events::none(self.twins.len());
                    let mut deal = Deal { nodes: [x, y], hands: [none.clone(), none] };
                    let mut undealt = Vec::from_iter(events.iter());
                    // Some copy of the body of a parallel star has the first event.
                    if let Form::Dagger(_) = form {
                        deal.hands[0].insert(undealt.remove(0));
                    }
                    self.deals(&undealt, &mut deal)?
                }
            };
            if splits {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn both_refine(&mut self, [first, second]: [&Events; 2], [x, y]: [Node; 2]) -> Limited<bool> {
        let could_be = !first.is_empty() && !second.is_empty() && self.could_take(second, y);
        Ok(could_be && self.refines(first, x)? && self.refines(second, y)?)
    }

    fn cuts(&mut self, events: &Events, nodes: [Node; 2]) -> Limited<bool> {
        let mut before = Events::none(self.twins.len());
        let mut after = events.clone();
        let mut above_all_before = events.clone();
        for event in events.iter() {
            self.budget.spend(events.cost())?;
            before.insert(event);
            after.remove(event);
            above_all_before.keep(&self.order.later[event]);
            if above_all_before == after && self.both_refine([&before, &after], nodes)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether some way to finish the deal gives each node events that refine a member.
    fn deals(&mut self, undealt: &[usize], deal: &mut Deal) -> Limited<bool> {
        let Some((&event, rest)) = undealt.split_first() else {
            return self.both_refine(deal.hands.each_ref(), deal.nodes);
        };
        for side in 0..2 {
            let capacity = &self.capacities[deal.nodes[side].index()];
            let fits = capacity.events.contains(event) && deal.hands[side].len() < capacity.most;
            // Twins fill the first hand before the second.
            let is_in_turn = side == 1 || self.twins[event].is_none_or(|twin| !deal.hands[1].contains(twin));
            if fits && is_in_turn {
                deal.hands[side].insert(event);
                if self.budget.descend(|| self.deals(rest, deal))? {
                    return Ok(true);
                }
                deal.hands[side].remove(event);
            }
        }
        Ok(false)
    }
}
