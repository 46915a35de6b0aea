//! The way back from a node of a system to an automaton.
//!
//! The subset construction gives the automaton that a reader expects, with a δ-transition wherever a
//! letter can come next, but it can be exponential. So it is kept only if it is hardly larger than the
//! automaton of *calls*, in which the fork `γ(q, r, ⊤)` runs `r` and then goes on. That one has about a
//! state for each node, and exists for every system.
//!
//! Both are well-nested for a stratified system: a thread lies strictly below its fork, but for the
//! second thread of a `†`, which is then a recursive state (Definition 4.4).

use crate::algorithms::equations::recursion::Analysis;
use crate::algorithms::equations::smallest::prune;
use crate::algorithms::equations::stratify::Stratified;
use crate::algorithms::equations::system::{Node, System};
use crate::algorithms::words::labels::Labels;
use crate::algorithms::words::minimise::merged_automaton;
use crate::algorithms::words::nfa::{Dfa, Edge};
use crate::algorithms::words::subsets::Determiniser;
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited};
use crate::base::thresholds::{SPARE_STATES, SUBSET_STEPS_PER_STATE};
use crate::objects::alphabet::Alphabet;
use crate::objects::automaton::{Automaton, State};
use crate::objects::term::Form;
use rustc_hash::FxHashSet;

/// An automaton for the language of `root`, which is well-nested if the recursion is rational. No `*` or
/// `†` node may lie on a cycle.
pub fn automaton_from(
    alphabet: &Alphabet,
    system: System,
    root: Node,
    budget: &Budget,
) -> Limited<(Automaton, State)> {
    let analysis = Analysis::of(system, &[root], budget)?;
    let is_rational = analysis.is_rational();
    let mut system = if is_rational { Stratified::of(analysis, budget)?.system } else { analysis.system };
    // Solving can leave nodes for {1}, which as threads would all be ⊤, and give one fork two targets.
    prune(&mut system, budget)?;
    budget.enter_phase("building an automaton");
    let letters = Labels::new(system.letters(), alphabet, budget)?;
    let (calls, call_labels) = calls(&system, root, letters.clone(), budget)?;
    if is_rational {
        let most = calls.state_count() as u64 + SPARE_STATES;
        let effort = (most + system.len() as u64) * SUBSET_STEPS_PER_STATE;
        match budget.attempt(effort, || deterministic(&system, root, letters, most, budget)) {
            Ok(Some((dfa, labels))) => return merged_automaton(dfa, labels, budget),
            Ok(None) | Err(Limit::States(_)) => {}
            Err(limit) => return Err(limit),
        }
    }
    merged_automaton(calls, call_labels, budget)
}

fn deterministic(
    system: &System,
    root: Node,
    mut labels: Labels,
    most_states: u64,
    budget: &Budget,
) -> Limited<(Dfa, Labels)> {
    let mut subsets = Determiniser::new(system, budget);
    subsets.start([(0, root)])?;
    let mut symbols = vec![0; system.len()];
    for &member in system.components(&[root], budget)?.iter().flatten() {
        let node = Node::at(member);
        symbols[member] = match (system.form(node), system.halves(node)) {
            (Form::Letter(a), _) => labels.of_letter(a),
            (Form::Par(..) | Form::Dagger(_), Some((r, s))) => {
                labels.of_fork(subsets.start([(0, r)])?, subsets.start([(0, s)])?)
            }
            _ => continue,
        };
    }
    let dfa = subsets.explore(|node, _| std::slice::from_ref(&symbols[node.index()]), most_states)?;
    Ok((dfa, labels))
}

/// What a state of the automaton of calls is for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Role {
    Node(Node),
    /// Reads one symbol. A state that has several targets for the symbol calls a copy for each further one.
    Reader {
        symbol: u32,
        copy: usize,
    },
}

fn calls(system: &System, root: Node, mut labels: Labels, budget: &Budget) -> Limited<(Dfa, Labels)> {
    let mut roles = OrderedSet::from_iter([Role::Node(system.unwrapped(root))]);
    let top = roles.insert_full(Role::Node(Node::ONE)).0 as u32;
    let mut dfa = Dfa::with_starts(1);
    while let Some(&role) = roles.get_index(dfa.state_count()) {
        let node = match role {
            Role::Node(node) => node,
            Role::Reader { symbol, .. } => {
                dfa.push_state(false, &mut vec![Edge { symbol, target: top }]);
                continue;
            }
        };
        let mut state = |node| roles.insert_full(Role::Node(system.unwrapped(node))).0 as u32;
        let (mut accepting, mut moves, mut pending) = (false, Vec::new(), vec![node]);
        let mut seen = FxHashSet::default();
        while let Some(part) = pending.pop() {
            budget.tick()?;
            let form = system.form(part);
            accepting |= matches!(form, Form::One | Form::Star(_) | Form::Dagger(_));
            let (read, rest) = match form {
                _ if !seen.insert(part) => continue,
                Form::Zero | Form::One => continue,
                Form::Sum(x, y) => {
                    pending.extend([y, x]);
                    continue;
                }
                Form::Seq(x, y) => (system.unwrapped(x), y),
                Form::Star(x) => (system.unwrapped(x), part),
                Form::Letter(_) | Form::Par(..) | Form::Dagger(_) => (part, Node::ONE),
            };
            let symbol = match system.form(read) {
                Form::Letter(a) => labels.of_letter(a),
                Form::Par(r, s) => labels.of_fork(state(r), state(s)),
                Form::Dagger(r) if read == part => labels.of_fork(state(r), state(read)),
                _ => labels.of_fork(state(read), top),
            };
            moves.push(Edge { symbol, target: state(rest) });
        }
        moves.sort_unstable();
        moves.dedup();
        for group in moves.chunk_by_mut(|a, b| a.symbol == b.symbol) {
            for (copy, step) in group.iter_mut().enumerate().skip(1) {
                let reader = roles.insert_full(Role::Reader { symbol: step.symbol, copy }).0;
                step.symbol = labels.of_fork(reader as u32, top);
            }
        }
        dfa.push_state(accepting, &mut moves);
    }
    Ok((dfa, labels))
}
