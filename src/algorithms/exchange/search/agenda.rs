//! Runs every member of the left side against the specification at once, smallest first.
//!
//! A pomset is read from left to right, and so are the components of a parallel composition, which only
//! the [colours](super::sets) keep apart. So the specification is a word automaton on coloured
//! positions, and the left side, whatever its form, is a context-free language of words with brackets.
//!
//! That inclusion is decided with a subset construction, a summary for each call, and antichains. Items
//! leave the agenda by a bound on the size of any member through them, which never falls along a rule, so
//! the first failure is a smallest one. Only non-empty members are read. Then each bracket costs an event,
//! and a left side of unbounded depth cannot open brackets for ever without getting the specification stuck.
//!
//! The design turned down gives each pomset its whole relation between positions. That is exponential in
//! the threads even where one run would do.

use super::sets::{Change, Set, Sets, freeze};
use crate::algorithms::equations::recursion::Analysis;
use crate::algorithms::equations::system::{Describer, Node};
use crate::algorithms::exchange::net::positions::Colour;
use crate::algorithms::exchange::net::write_position;
use crate::algorithms::exchange::specification::Part;
use crate::algorithms::exchange::{RefinementStep, Stage};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::base::{OrderedMap, arena_id};
use crate::objects::alphabet::Letter;
use crate::objects::term::Composition::{Parallel, Sequential};
use crate::objects::term::{Composition, Form, Term, Terms};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

arena_id! {
    /// An item of a [`Search`].
    ItemId
}

/// What is still to be read in a call.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Goal {
    /// A non-empty member, as more factors of a sequence or as more components of a parallel composition.
    Member(Node, Composition),
    /// Non-empty members of both halves of a product, as one factor or component of the dual composition.
    Product(Node, Composition),
    Return,
}

/// One factor or component, or several in a row.
#[derive(Clone, Copy)]
pub enum Piece {
    Letter(Letter),
    /// What a call read up to this item.
    Call(ItemId),
}

/// A way to be part of the way through a call.
#[derive(Clone, Copy)]
pub struct Item {
    call: usize,
    pub goal: Goal,
    pub set: Set,
    /// Read since the call began.
    events: u64,
    /// The last piece read, and the item before it.
    pub last: Option<(ItemId, Piece)>,
}

struct Call {
    /// Of its events.
    colour: Colour,
    /// A bound on the events before and after the call.
    around: u64,
    /// The items that wait for it, each with its next goal.
    callers: Vec<(ItemId, Goal)>,
    returns: Vec<ItemId>,
}

pub struct Search<'a> {
    pub left: &'a Analysis,
    pub sets: Sets<'a>,
    part: &'a Part,
    budget: &'a Budget,
    /// The first is the whole left side.
    calls: OrderedMap<(Goal, Set, Colour), Call>,
    items: Vec<Item>,
    /// Among equals the newest comes first, which follows one member to its end.
    agenda: BinaryHeap<(Reverse<u64>, ItemId)>,
    /// The antichain of each call and goal, as linked lists, one for each shape that a set begins with.
    antichains: FxHashMap<(usize, Goal, Option<u64>), usize>,
    links: Vec<(Set, Option<usize>)>,
    /// The items of the first call that were kept, in order.
    pub kept: Vec<ItemId>,
    /// No non-empty member with fewer events fails.
    pub cleared: u64,
}

impl<'a> Search<'a> {
    /// The events of the other parts' letters are read, but `part` does not see them.
    pub fn new(left: &'a Analysis, part: &'a Part, mut sets: Sets<'a>, budget: &'a Budget) -> Limited<Self> {
        let start = sets.net.start(&part.threads)?;
        let start = sets.of([start])?;
        let (calls, items, agenda, antichains, links, kept) = Default::default();
        let mut search =
            Self { left, sets, part, budget, calls, items, agenda, antichains, links, kept, cleared: 0 };
        search.begin(Goal::Member(left.roots[0], Sequential), start, 0, 0);
        Ok(search)
    }

    pub fn item(&self, id: ItemId) -> Item {
        self.items[id.index()]
    }

    /// How the pieces that lead to this item are composed.
    pub fn composition(&self, id: ItemId) -> Composition {
        match self.calls.get_index(self.item(id).call) {
            Some((&(Goal::Member(_, how) | Goal::Product(_, how), ..), _)) => how,
            _ => Sequential,
        }
    }

    /// The end of a smallest non-empty member that fails, if there is one of fewer than `events` events.
    pub fn run(&mut self, events: Option<u64>) -> Limited<Option<ItemId>> {
        self.budget.enter_phase("running the specification");
        while let Some((Reverse(size), id)) = self.agenda.pop() {
            self.budget.tick()?;
            self.cleared = size;
            let item = self.item(id);
            if events.is_some_and(|events| size >= events) {
                break;
            }
            if !self.keep(item)? {
                continue;
            }
            if item.call == 0 {
                self.kept.push(id);
            }
            match item.goal {
                Goal::Member(node, how) => self.read_member(id, node, how)?,
                Goal::Product(node, how) => self.read_halves(id, node, how)?,
                Goal::Return if item.call == 0 && !self.sets.may_stop(item.set) => return Ok(Some(id)),
                Goal::Return => {
                    self.calls[item.call].returns.push(id);
                    for index in 0..self.calls[item.call].callers.len() {
                        self.resume(self.calls[item.call].callers[index], id)?;
                    }
                }
            }
        }
        Ok(None)
    }

    /// Whether no weaker set has come here before. It would have come with no more events.
    fn keep(&mut self, Item { call, goal, set, .. }: Item) -> Limited<bool> {
        let members = self.sets.members(set);
        let mut previous = None;
        for shape in [None].into_iter().chain(members.iter().map(|&at| Some(self.sets.shape(at)))) {
            if previous.replace(shape) == Some(shape) {
                continue;
            }
            let mut link = self.antichains.get(&(call, goal, shape)).copied();
            while let Some((earlier, next)) = link.map(|link| self.links[link]) {
                if self.sets.is_weaker(earlier, set)? {
                    return Ok(false);
                }
                link = next;
            }
        }
        self.budget.spend(members.len())?;
        let first = members.first().map(|&at| self.sets.shape(at));
        let next = self.antichains.insert((call, goal, first), self.links.len());
        self.links.push((set, next));
        Ok(true)
    }

    fn read_member(&mut self, id: ItemId, node: Node, how: Composition) -> Limited<()> {
        let Analysis { system, smallest, .. } = self.left;
        let (form, item) = (system.form(node), self.item(id));
        let mut instead = |x| self.add(Item { goal: Goal::Member(x, how), ..item });
        let Some((x, y)) = system.halves(node) else {
            form.operands().rev().for_each(&mut instead);
            return if let Form::Letter(a) = form {
                self.read_letter(id, a, how, Goal::Return)
            } else {
                Ok(())
            };
        };
        for (alone, other) in [(y, x), (x, y)] {
            if smallest.nullable(other) && alone != node {
                instead(alone);
            }
        }
        if form.composition() == Some(how) {
            self.read_halves(id, node, how)
        } else {
            self.call(id, Goal::Product(node, how.dual()), Goal::Return)
        }
    }

    fn read_halves(&mut self, id: ItemId, node: Node, how: Composition) -> Limited<()> {
        let Some((x, y)) = self.left.system.halves(node) else { return Ok(()) };
        match self.left.system.form(x) {
            Form::Letter(a) => self.read_letter(id, a, how, Goal::Member(y, how)),
            _ => self.call(id, Goal::Member(x, how), Goal::Member(y, how)),
        }
    }

    /// Whether the letter belongs to another part of the specification.
    pub fn ignores(&self, a: Letter) -> bool {
        self.sets.net.specification.place(a).is_some_and(|a| self.part.letters.binary_search(&a).is_err())
    }

    fn read_letter(&mut self, id: ItemId, a: Letter, how: Composition, then: Goal) -> Limited<()> {
        let item = self.item(id);
        let colour = self.calls[item.call].colour;
        let mut set = match self.sets.net.specification.place(a) {
            None => Set::STUCK,
            Some(_) if self.ignores(a) => item.set,
            Some(letter) => self.sets.change(item.set, Change::Event { letter: letter as u32, colour })?,
        };
        if how == Parallel {
            set = self.sets.change(set, Change::Paint(freeze(colour)))?;
        }
        let (events, last) = (item.events.saturating_add(1), Some((id, Piece::Letter(a))));
        self.add(Item { goal: then, set, events, last, ..item });
        Ok(())
    }

    fn call(&mut self, id: ItemId, goal: Goal, then: Goal) -> Limited<()> {
        let item = self.item(id);
        let caller = &self.calls[item.call];
        let (set, colour) = match goal {
            Goal::Product(_, Parallel) => {
                let brackets = self.sets.brackets(item.set, caller.colour)?;
                (self.sets.change(item.set, Change::Paint(brackets.open))?, brackets.colour)
            }
            _ => (item.set, caller.colour),
        };
        let around = caller.around.saturating_add(item.events).saturating_add(self.fewest_events(then));
        let call = self.begin(goal, set, colour, around);
        self.calls[call].callers.push((id, then));
        (0..self.calls[call].returns.len())
            .try_for_each(|r| self.resume((id, then), self.calls[call].returns[r]))
    }

    fn begin(&mut self, goal: Goal, set: Set, colour: Colour, around: u64) -> usize {
        self.calls.get_index_of(&(goal, set, colour)).unwrap_or_else(|| {
            let (call, (callers, returns)) = (self.calls.len(), Default::default());
            self.calls.insert((goal, set, colour), Call { colour, around, callers, returns });
            self.add(Item { call, goal, set, events: 0, last: None });
            call
        })
    }

    fn resume(&mut self, (id, then): (ItemId, Goal), returned: ItemId) -> Limited<()> {
        self.budget.tick()?;
        let (item, result) = (self.item(id), self.item(returned));
        let colour = self.calls[item.call].colour;
        let paint = match self.calls.get_index(result.call).map(|(key, _)| key.0) {
            Some(Goal::Product(_, Sequential)) => Some(freeze(colour)),
            Some(Goal::Product(_, Parallel)) => Some(self.sets.brackets(item.set, colour)?.close),
            _ => None,
        };
        let set = paint.map_or(Ok(result.set), |paint| self.sets.change(result.set, Change::Paint(paint)))?;
        let (events, last) = (item.events.saturating_add(result.events), Some((id, Piece::Call(returned))));
        self.add(Item { goal: then, set, events, last, ..item });
        Ok(())
    }

    fn add(&mut self, item: Item) {
        if matches!(item.goal, Goal::Member(node, _) if !self.left.smallest.has_non_empty_member(node)) {
            return;
        }
        let size = self.calls[item.call].around.saturating_add(item.events);
        let size = size.saturating_add(self.fewest_events(item.goal));
        self.agenda.push((Reverse(size), ItemId::at(self.items.len())));
        self.items.push(item);
    }

    fn fewest_events(&self, goal: Goal) -> u64 {
        match goal {
            Goal::Member(node, _) | Goal::Product(node, _) => {
                self.left.smallest.events(node).unwrap_or(0).max(1)
            }
            Goal::Return => 0,
        }
    }
}

/// A step names at most this many of the positions of a set.
const POSITIONS_TOLD: usize = 4;

/// Reads a finished search: its witness, and the steps that explain its answer.
pub struct Account<'a> {
    search: &'a Search<'a>,
    terms: &'a mut Terms,
    budget: &'a Budget,

    read: FxHashMap<ItemId, Term>,
}

impl<'a> Account<'a> {
    pub fn new(search: &'a Search<'a>, terms: &'a mut Terms, budget: &'a Budget) -> Self {
        Self { search, terms, budget, read: FxHashMap::default() }
    }

    /// The pomset that a call has read up to `id`.
    pub fn read_up_to(&mut self, id: ItemId) -> Limited<Term> {
        if let Some(&known) = self.read.get(&id) {
            return Ok(known);
        }
        let pieces = self.path(id)?.into_iter().map(|(piece, _)| self.piece(piece));
        let pieces = pieces.collect::<Limited<Vec<_>>>()?;
        let read = self.terms.product(self.search.composition(id), &pieces, self.budget)?;
        self.read.insert(id, read);
        Ok(read)
    }

    /// The pieces that lead to `id`, each with the set after it.
    fn path(&self, mut id: ItemId) -> Limited<Vec<(Piece, Set)>> {
        let mut path = Vec::new();
        while let Some((before, piece)) = self.search.item(id).last {
            self.budget.tick()?;
            path.push((piece, self.search.item(id).set));
            id = before;
        }
        path.reverse();
        Ok(path)
    }

    fn piece(&mut self, piece: Piece) -> Limited<Term> {
        match piece {
            Piece::Letter(a) => Ok(self.terms.make(Form::Letter(a))),
            Piece::Call(id) => self.budget.descend(|| self.read_up_to(id)),
        }
    }

    /// A piece as this part of the specification sees it, without the letters of the other parts.
    fn seen(&mut self, piece: Piece) -> Limited<Term> {
        let whole = self.piece(piece)?;
        let mut erased = FxHashMap::default();
        for e in self.terms.subterms(whole, self.budget)? {
            let form = match self.terms.form(e) {
                Form::Letter(a) if self.search.ignores(a) => Form::One,
                form => form.try_map(|operand| Ok(erased[&operand]))?,
            };
            erased.insert(e, self.terms.make_reduced(form));
        }
        Ok(erased[&whole])
    }

    /// Follows the witness that ends at `id`, until the specification is stuck.
    pub fn tell_failure(&mut self, id: ItemId, recorder: &mut Recorder<RefinementStep>) -> Limited<()> {
        for (piece, set) in self.path(id)? {
            recorder.try_record(|| {
                let read = self.seen(piece)?;
                self.stage(read, None, set).map(RefinementStep::Followed)
            })?;
            if set == Set::STUCK {
                break;
            }
        }
        Ok(())
    }

    /// Lists what the two sides can have left after the same pomset, which is the invariant of the proof.
    pub fn tell_proof(&mut self, recorder: &mut Recorder<RefinementStep>) -> Limited<()> {
        let system = &self.search.left.system;
        let mut describer = Describer::new(system, self.budget);
        let is_ignored =
            |&node: &Node| matches!(system.form(node), Form::Letter(a) if self.search.ignores(a));
        system.nodes().filter(is_ignored).for_each(|node| describer.assume(node, Term::ONE));
        // The items that follow from one without reading anything have its last piece and its set.
        let (mut arrivals, mut moves) = (FxHashMap::default(), FxHashMap::<_, Vec<_>>::default());
        let origin = |item: &Item| (item.last.map(|(before, _)| before), item.set);
        for (index, item) in self.search.items.iter().enumerate().filter(|(_, item)| item.call == 0) {
            self.budget.tick()?;
            let id = *arrivals.entry(origin(item)).or_insert(ItemId::at(index));
            if let Some((before, piece)) = item.last.filter(|_| id.index() == index) {
                moves.entry(arrivals[&origin(&self.search.item(before))]).or_default().push((id, piece));
            }
        }
        let items = self.search.kept.iter().map(|&id| (id, self.search.item(id)));
        let is_case =
            |(id, item): &(ItemId, Item)| item.goal != Goal::Return && arrivals[&origin(item)] == *id;
        let cases =
            OrderedMap::from_iter(items.filter(is_case).map(|(id, item)| ((item.goal, item.set), id)));
        let mut stage = |this: &mut Self, read, id| {
            let Item { goal, set, .. } = this.search.item(id);
            let left =
                if let Goal::Member(node, _) = goal { Some(describer.term(this.terms, node)?) } else { None };
            this.stage(read, left, set)
        };
        for (number, &case) in (1..).zip(cases.values()) {
            recorder.try_record(|| {
                stage(self, Term::ONE, case).map(|stage| RefinementStep::Reached(number, stage))
            })?;
            for &(id, piece) in moves.get(&case).into_iter().flatten() {
                recorder.try_record(|| {
                    let (read, Item { goal, set, .. }) = (self.seen(piece)?, self.search.item(id));
                    let case = cases.get_index_of(&(goal, set)).map(|index| index + 1);
                    stage(self, read, id).map(|stage| RefinementStep::Moved(case, stage))
                })?;
            }
        }
        Ok(())
    }

    fn stage(&mut self, read: Term, left: Option<Term>, set: Set) -> Limited<Stage> {
        let mut members = self.search.sets.members(set).to_vec();
        members.sort_by_key(|&at| (self.search.sets.net.positions.facts(at).events, at));
        let told = members
            .iter()
            .take(POSITIONS_TOLD)
            .map(|&at| write_position(self.terms, &self.search.sets.net, at, self.budget));
        let right = told.collect::<Limited<Vec<_>>>()?;
        Ok(Stage { read, left, untold: members.len() - right.len(), right })
    }
}
