//! Every member of a language up to a size, smallest first.

use super::smallest::Smallest;
use super::system::{Node, System};
use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited};
use crate::objects::pomset::{Pomset, Pomsets};
use crate::objects::term::Form;
use rustc_hash::FxHashSet;
use std::collections::{BTreeMap, BinaryHeap};

pub struct Members {
    pub pomsets: Vec<Pomset>,
    /// Those of each node that fit into one of the whole.
    pub by_node: Vec<Vec<Pomset>>,
    /// Whether the language is known to have no others.
    pub complete: bool,
}

/// How far an enumeration goes.
#[derive(Clone, Copy)]
pub struct Extent {
    /// Larger members are left out.
    pub events: u64,
    /// Finding more members than this is a limit.
    pub members: u64,
}

/// The members of `root` within `extent`. Each new member of a node is combined once with the
/// members that its siblings have so far, so the work ends when the language does.
pub fn enumerate(
    system: &System,
    smallest: &Smallest,
    root: Node,
    extent: Extent,
    pomsets: &mut Pomsets,
    budget: &Budget,
) -> Limited<Members> {
    budget.enter_phase("enumerating pomsets");
    let (room, complete) = rooms(system, smallest, root, extent.events, budget)?;
    let users = users(system, &room, root, budget)?;
    let mut agenda = Agenda {
        room,
        complete,
        seen: FxHashSet::default(),
        by_size: BTreeMap::new(),
        found: vec![0; system.len()],
        most_members: extent.members,
    };
    for node in system.nodes() {
        match system.form(node) {
            Form::Letter(a) => agenda.add(node, Pomset::letter(a), 1)?,
            Form::One | Form::Star(_) | Form::Dagger(_) => agenda.add(node, Pomset::EMPTY, 0)?,
            _ => {}
        }
    }
    let mut members = vec![Vec::new(); system.len()];
    while let Some((events, found)) = agenda.by_size.pop_first() {
        for (node, u) in found {
            members[node.index()].push(u);
            for &user in &users[node.index()] {
                budget.tick()?;
                let (Some(how), Some((x, y))) = (system.form(user).composition(), system.halves(user)) else {
                    agenda.add(user, u, events)?;
                    continue;
                };
                for (operand, sibling, flip) in [(x, y, false), (y, x, true)] {
                    for &v in members[sibling.index()].iter().take_while(|_| operand == node) {
                        let total = events + pomsets.events(v);
                        if agenda.room[user.index()].is_some_and(|room| total > room) {
                            agenda.complete = false;
                            break;
                        }
                        agenda.add(
                            user,
                            pomsets.compose(how, &if flip { [v, u] } else { [u, v] }, budget)?,
                            total,
                        )?;
                    }
                }
            }
        }
    }
    Ok(Members { pomsets: members[root.index()].clone(), by_node: members, complete: agenda.complete })
}

struct Agenda {
    room: Vec<Option<u64>>,
    complete: bool,
    seen: FxHashSet<(Node, Pomset)>,
    by_size: BTreeMap<u64, Vec<(Node, Pomset)>>,
    /// How many members each node has so far.
    found: Vec<u64>,
    /// This holds for every node. A node only keeps members that fit into one of the root, and two that
    /// differ still do so in one context, so the root will have at least as many as any node has.
    most_members: u64,
}

impl Agenda {
    fn add(&mut self, node: Node, u: Pomset, events: u64) -> Limited<()> {
        match self.room[node.index()] {
            Some(room) if events > room => self.complete = false,
            Some(_) if self.seen.insert((node, u)) => {
                self.by_size.entry(events).or_default().push((node, u));
                self.found[node.index()] += 1;
                if self.found[node.index()] > self.most_members {
                    return Err(Limit::Members(self.most_members));
                }
            }
            _ => {}
        }
        Ok(())
    }
}

/// How many events a member of each node may have and still fit into one of `root`, and whether
/// no node was left out for want of room.
fn rooms(
    system: &System,
    smallest: &Smallest,
    root: Node,
    max_events: u64,
    budget: &Budget,
) -> Limited<(Vec<Option<u64>>, bool)> {
    let mut room = vec![None; system.len()];
    let mut complete = true;
    let mut queue = BinaryHeap::from([(max_events, root)]);
    while let Some((left, node)) = queue.pop() {
        budget.tick()?;
        let Some(needed) = smallest.events(node).filter(|_| room[node.index()].is_none()) else { continue };
        if needed > left {
            complete = false;
            continue;
        }
        room[node.index()] = Some(left);
        let beside = |sibling| left.saturating_sub(smallest.events(sibling).unwrap_or(0));
        match system.form(node) {
            Form::Seq(x, y) | Form::Par(x, y) => queue.extend([(beside(y), x), (beside(x), y)]),
            form => queue.extend(form.operands().map(|operand| (left, operand))),
        }
    }
    Ok((room, complete))
}

/// For each node, the nodes that its members go to. A sum that only feeds one other sum is skipped,
/// or each member of a long sum would climb the whole of it.
fn users(system: &System, room: &[Option<u64>], root: Node, budget: &Budget) -> Limited<Vec<Vec<Node>>> {
    let parents = system.parents(budget)?;
    let is_sum = |node| matches!(system.form(node), Form::Sum(..));
    let is_skipped =
        |node| node != root && is_sum(node) && matches!(parents.of(node), &[only] if is_sum(only));
    let mut users = vec![Vec::new(); system.len()];
    for user in system.nodes().filter(|&node| room[node.index()].is_some() && !is_skipped(node)) {
        let closure = system.halves(user).map(|(_, second)| second);
        let mut pending: Vec<Node> = system.form(user).operands().chain(closure).collect();
        pending.dedup();
        while let Some(operand) = pending.pop() {
            budget.tick()?;
            if is_skipped(operand) {
                pending.extend(system.form(operand).operands());
            } else {
                users[operand.index()].push(user);
            }
        }
    }
    Ok(users)
}
