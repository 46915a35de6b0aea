//! A branching automaton for a system whose sequences are right-linear.
//!
//! Each thread is a word automaton, and each parallel factor a fork with a join. But any join may follow any fork,
//! so the state that the factor leads to can only get across by way of the threads. Nor can they carry a stack of
//! such states, since the depth has no bound. So the two share the load: the first thread carries on whatever its
//! parent carries, and the second carries where the parent is to go on. The join puts both together again.
//!
//! By induction, a path ends with the load that it began with. So a join gets the loads of its own fork.

use crate::algorithms::equations::factors::separate;
use crate::algorithms::equations::smallest::prune;
use crate::algorithms::equations::system::{Node, System};
use crate::algorithms::words::stack_automaton::{Action, Stack, StackAutomaton};
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::branching::{Branching, State, Step};
use crate::objects::term::Form;

/// The tag of the stacks that are in no thread. Those of the first and second threads follow it.
const OUTERMOST: u32 = 0;

/// What a state stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    /// What is left to read in this thread.
    stack: Stack,
    load: Option<Stack>,
}

/// Whether threads are kept apart.
#[derive(Clone, Copy, PartialEq)]
pub enum Loads {
    Carried,
    /// All threads end in the one accepting state. That is far smaller, but may accept more than the language.
    Dropped,
}

/// `system` is as [`solve_sequences`](crate::algorithms::decide::solve_sequences) leaves it.
pub fn branching_from(mut system: System, root: Node, loads: Loads, budget: &Budget) -> Limited<Branching> {
    budget.enter_phase("discovering states");
    let smallest = prune(&mut system, budget)?;
    let has_factors = !separate(&mut system, &smallest, budget)?.is_empty();
    let mut stacks = StackAutomaton::default();
    let ends = match loads {
        Loads::Carried => [OUTERMOST, OUTERMOST + 1, OUTERMOST + 2].map(|tag| stacks.bottom(tag)),
        Loads::Dropped => [stacks.bottom(OUTERMOST); 3],
    };
    let stack = stacks.push(root, ends[0]);
    let mut builder = Builder {
        system: &system,
        budget,
        loads,
        has_factors,
        stacks,
        ends,
        places: OrderedSet::default(),
        automaton: Branching::default(),
    };
    let start = builder.state(Place { stack, load: None });
    builder.automaton.starts.insert(start);
    let mut next = 0;
    while let Some(&place) = builder.places.get_index(next) {
        budget.allow_states(builder.places.len())?;
        builder.add_rows(State::at(next), place)?;
        next += 1;
    }
    Ok(builder.automaton)
}

struct Builder<'a> {
    system: &'a System,
    budget: &'a Budget,
    loads: Loads,
    has_factors: bool,
    stacks: StackAutomaton,
    /// The empty stack of each tag.
    ends: [Stack; 3],
    places: OrderedSet<Place>,
    automaton: Branching,
}

impl Builder<'_> {
    fn state(&mut self, place: Place) -> State {
        let (number, is_new) = self.places.insert_full(place);
        if is_new { self.automaton.state(&format!("q{number}")) } else { State::at(number) }
    }

    fn actions(&mut self, stack: Stack) -> Limited<Vec<Action>> {
        let mut acting = Vec::new();
        self.stacks.close(self.system, &[stack], &mut acting, self.budget)?;
        self.budget.spend(acting.len())?;
        Ok(acting.into_iter().map(|stack| self.stacks.action(stack)).collect())
    }

    fn add_rows(&mut self, from: State, Place { stack, load }: Place) -> Limited<()> {
        for action in self.actions(stack)? {
            match action {
                Action::Accept(OUTERMOST) => _ = self.automaton.accepting.insert(from),
                Action::Accept(_) => {}
                Action::Read(node, rest) => match self.system.form(node) {
                    Form::Letter(letter) => {
                        for to in self.arrivals(Place { stack: rest, load })? {
                            self.automaton.steps.insert(Step { from, letter, to });
                        }
                    }
                    factor => self.add_branch(from, factor, Place { stack: rest, load })?,
                },
            }
        }
        Ok(())
    }

    fn add_branch(&mut self, from: State, factor: Form<Node>, after: Place) -> Limited<()> {
        let ends = [
            Place { stack: self.ends[1], load: after.load },
            Place { stack: self.ends[2], load: Some(after.stack).filter(|_| self.loads == Loads::Carried) },
        ];
        let mut beginnings = Vec::new();
        for (thread, end) in factor.operands().zip(ends) {
            let stack = self.stacks.push(thread, end.stack);
            beginnings.push(self.state(Place { stack, ..end }));
        }
        self.automaton.forks.insert(self.automaton.junction(from, beginnings));
        let ends = ends.map(|end| self.state(end));
        for to in self.arrivals(after)? {
            self.automaton.joins.insert(self.automaton.junction(to, ends.to_vec()));
        }
        Ok(())
    }

    fn is_end_of_threads(&self, tag: u32) -> bool {
        self.has_factors && self.ends[1..].contains(&self.ends[tag as usize])
    }

    /// The states to be in at `place`: its own if there is more to read, and the end of its thread if it may stop.
    fn arrivals(&mut self, place: Place) -> Limited<Vec<State>> {
        let actions = self.actions(place.stack)?;
        let reads_on = actions.iter().any(|action| matches!(action, Action::Read(..)));
        let mut states = Vec::new();
        if reads_on {
            states.push(self.state(place));
        }
        for action in actions {
            if let Action::Accept(tag) = action
                && (self.is_end_of_threads(tag) || !reads_on)
            {
                states.push(self.state(Place { stack: self.ends[tag as usize], ..place }));
            }
        }
        Ok(states)
    }
}
