//! A lazily built NFA whose states are stacks of things still to be read.
//!
//! The stack `g1, …, gn` is the summand `((1 · g1) · …) · gn` of a derivative. Stacks share their
//! tails, so a step costs no more than the part of the expression that it passes.

use super::nfa::{Edge, Nfa};
use crate::algorithms::equations::system::{Node, System};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::slice_table::SliceTable;
use crate::base::{OrderedSet, arena_id};
use crate::objects::term::Form;
use rustc_hash::{FxHashMap, FxHashSet};

arena_id! {
    /// A state of a [`StackAutomaton`].
    Stack
}

/// What a stack does next.
#[derive(Clone, Copy, Debug)]
pub enum Action {
    /// The stack is empty, so it accepts. The tag tells automata that run side by side apart.
    Accept(u32),
    /// Reads a letter, `∥` or `†` node, and goes on with the rest.
    Read(Node, Stack),
}

#[derive(Clone, Copy)]
struct Cell {
    action: Action,
    /// The stacks that this one becomes without reading; `None` until that is first asked.
    silent: Option<[Option<Stack>; 2]>,
    /// False for a sum, a sequence or a star on top, which is only taken apart and reads nothing itself.
    acts: bool,
    /// The last call of [`StackAutomaton::close`] that came here.
    visit: u64,
}

/// A closure of at most this many stacks is remembered. To remember all could take quadratic memory.
const SHORTCUT_STEPS: usize = 24;

/// What is remembered of the closure of one stack.
#[derive(Clone, Copy)]
enum Shortcut {
    Untried,
    TooLong,
    /// A range of [`StackAutomaton::shortcut_stacks`].
    Known(u32, u32),
}

#[derive(Default)]
pub struct StackAutomaton {
    cells: Vec<Cell>,
    pushed: FxHashMap<(Node, Stack), Stack>,
    /// The nullable `∥` nodes, which can be passed as well as read.
    passable: FxHashSet<Node>,
    shortcuts: Vec<Shortcut>,
    shortcut_stacks: Vec<Stack>,
    pending: Vec<Stack>,
    closed: Vec<Stack>,
    visit: u64,
}

impl StackAutomaton {
    pub fn passing(passable: impl Iterator<Item = Node>) -> Self {
        Self { passable: passable.collect(), ..Self::default() }
    }

    fn add(&mut self, cell: Cell) -> Stack {
        self.cells.push(cell);
        self.shortcuts.push(Shortcut::Untried);
        Stack::at(self.cells.len() - 1)
    }

    /// A new empty stack.
    pub fn bottom(&mut self, tag: u32) -> Stack {
        // Most automata stay small, and would otherwise be allocated three times on the way.
        self.cells.reserve(16);
        self.shortcuts.reserve(16);
        self.pushed.reserve(14);
        self.add(Cell { action: Action::Accept(tag), silent: Some([None; 2]), acts: true, visit: 0 })
    }

    /// A stack for `root` on a new empty stack.
    pub fn start(&mut self, root: Node, tag: u32) -> Stack {
        let bottom = self.bottom(tag);
        self.push(root, bottom)
    }

    /// The tags of the empty stacks among `stacks`.
    pub fn accepted_tags(&self, stacks: &[Stack]) -> Vec<u32> {
        let tag = |&stack| if let Action::Accept(tag) = self.action(stack) { Some(tag) } else { None };
        stacks.iter().filter_map(tag).collect()
    }

    pub fn push(&mut self, top: Node, rest: Stack) -> Stack {
        let stack = *self.pushed.entry((top, rest)).or_insert(Stack::at(self.cells.len()));
        if stack.index() == self.cells.len() {
            self.add(Cell { action: Action::Read(top, rest), silent: None, acts: false, visit: 0 });
        }
        stack
    }

    /// Only a stack that acts can take its action: see [`StackAutomaton::expand`].
    #[inline]
    pub fn action(&self, stack: Stack) -> Action {
        self.cells[stack.index()].action
    }

    /// The nodes on a stack, from the top.
    pub fn contents(&self, mut stack: Stack) -> impl Iterator<Item = Node> {
        std::iter::from_fn(move || match self.action(stack) {
            Action::Accept(_) => None,
            Action::Read(top, rest) => {
                stack = rest;
                Some(top)
            }
        })
    }

    /// Whether `stack` has an action of its own, and the stacks that it becomes without reading.
    #[inline]
    pub fn expand(&mut self, system: &System, stack: Stack) -> (bool, [Option<Stack>; 2]) {
        let cell = self.cells[stack.index()];
        match (cell.silent, cell.action) {
            (None, Action::Read(top, rest)) => self.expand_first(system, stack, top, rest),
            (silent, _) => (cell.acts, silent.unwrap_or_default()),
        }
    }

    fn expand_first(
        &mut self,
        system: &System,
        stack: Stack,
        top: Node,
        rest: Stack,
    ) -> (bool, [Option<Stack>; 2]) {
        let (acts, silent) = match system.form(top) {
            Form::Zero => (false, [None, None]),
            Form::One => (false, [Some(rest), None]),
            Form::Letter(_) => (true, [None, None]),
            Form::Par(..) => (true, [self.passable.contains(&top).then_some(rest), None]),
            Form::Dagger(_) => (true, [Some(rest), None]),
            Form::Sum(x, y) => (false, [x, y].map(|z| (z != Node::ZERO).then(|| self.push(z, rest)))),
            Form::Seq(x, y) => {
                let later = self.push(y, rest);
                (false, [Some(self.push(x, later)), None])
            }
            Form::Star(x) => (false, [Some(self.push(x, stack)), Some(rest)]),
        };
        let cell = &mut self.cells[stack.index()];
        (cell.acts, cell.silent) = (acts, Some(silent));
        (acts, silent)
    }

    #[cold]
    fn find_shortcut(&mut self, system: &System, seed: Stack) -> Shortcut {
        let (mut reached, mut next, start) =
            (Vec::with_capacity(SHORTCUT_STEPS), 0, self.shortcut_stacks.len());
        reached.push(seed);
        while let Some(&stack) = reached.get(next) {
            if next == SHORTCUT_STEPS {
                self.shortcut_stacks.truncate(start);
                return Shortcut::TooLong;
            }
            let (acts, silent) = self.expand(system, stack);
            self.shortcut_stacks.extend(acts.then_some(stack));
            for other in silent.into_iter().flatten() {
                if !reached.contains(&other) {
                    reached.push(other);
                }
            }
            next += 1;
        }
        Shortcut::Known(start as u32, self.shortcut_stacks.len() as u32)
    }

    /// The number in `sets` of what [`StackAutomaton::close`] gives for `seeds`, sorted.
    pub fn closed_set(
        &mut self,
        system: &System,
        seeds: &[Stack],
        sets: &mut SliceTable<Stack>,
        budget: &Budget,
    ) -> Limited<u32> {
        let mut acting = std::mem::take(&mut self.closed);
        self.close(system, seeds, &mut acting, budget)?;
        acting.sort_unstable();
        let (number, _) = sets.intern(&acting);
        self.closed = acting;
        Ok(number as u32)
    }

    /// Fills `acting` with the stacks that have an action and that `seeds` become without reading.
    pub fn close(
        &mut self,
        system: &System,
        seeds: &[Stack],
        acting: &mut Vec<Stack>,
        budget: &Budget,
    ) -> Limited<()> {
        self.visit += 1;
        acting.clear();
        self.pending.clear();
        budget.spend(seeds.len())?;
        for &seed in seeds {
            if let Shortcut::Untried = self.shortcuts[seed.index()] {
                self.shortcuts[seed.index()] = self.find_shortcut(system, seed);
            }
            let Shortcut::Known(start, end) = self.shortcuts[seed.index()] else {
                self.pending.push(seed);
                continue;
            };
            for &stack in &self.shortcut_stacks[start as usize..end as usize] {
                if std::mem::replace(&mut self.cells[stack.index()].visit, self.visit) != self.visit {
                    acting.push(stack);
                }
            }
        }
        while let Some(stack) = self.pending.pop() {
            if std::mem::replace(&mut self.cells[stack.index()].visit, self.visit) == self.visit {
                continue;
            }
            budget.tick()?;
            let (acts, silent) = self.expand(system, stack);
            if acts {
                acting.push(stack);
            }
            for next in silent.into_iter().flatten() {
                self.pending.push(next);
            }
        }
        Ok(())
    }
}

/// One automaton for the words of at least `shortest` symbols of some `roots`, and for each of its states the
/// tag of the root that it belongs to. A node reads any one of `symbols_at` it.
pub fn write_out<'s>(
    system: &System,
    roots: impl Iterator<Item = (u32, Node)>,
    shortest: u8,
    symbols_at: impl Fn(Node) -> &'s [u32],
    budget: &Budget,
) -> Limited<(Nfa, Vec<u32>)> {
    let mut stacks = StackAutomaton::default();
    let mut states = OrderedSet::from_iter(roots.map(|(tag, root)| (stacks.start(root, tag), shortest, tag)));
    let (mut nfa, mut acting, mut edges) = (Nfa::with_starts(states.len()), Vec::new(), Vec::new());
    while let Some(&(stack, missing, tag)) = states.get_index(nfa.state_count()) {
        stacks.close(system, &[stack], &mut acting, budget)?;
        let mut accepting = false;
        for &stack in &acting {
            match stacks.action(stack) {
                Action::Accept(_) => accepting = missing == 0,
                Action::Read(node, rest) => {
                    budget.spend(2 + symbols_at(node).len())?;
                    let target = states.insert_full((rest, missing.saturating_sub(1), tag)).0 as u32;
                    edges.extend(symbols_at(node).iter().map(|&symbol| Edge { symbol, target }));
                }
            }
        }
        nfa.push_state(accepting, &mut edges);
    }
    Ok((nfa, states.into_iter().map(|(.., tag)| tag).collect()))
}
