//! Writes sets of kinds as equations again.
//!
//! A union of kinds is written as one language, and not as a sum of its kinds, so that whatever the result
//! does not tell apart is joined before it is spelt out.

use super::alphabets::{Alphabets, Selection};
use super::kinds::{Kinds, LevelKinds};
use super::triples::{Way, WordTriples};
use crate::algorithms::equations::recursion::Analysis;
use crate::algorithms::equations::stratify::Stratified;
use crate::algorithms::equations::system::{Node, System};
use crate::algorithms::multiset::classifier::Classifier;
use crate::algorithms::semilinear::Linear;
use crate::algorithms::semilinear::chains::{Chain, Chains};
use crate::algorithms::translate::to_expression::expression_of;
use crate::algorithms::words::nfa::{Dfa, Edge, Nfa};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::base::{OrderedMap, OrderedSet};
use crate::objects::term::Composition::Parallel;
use crate::objects::term::{Form, Term, Terms};
use rustc_hash::FxHashMap;

/// An expression for `root`, in a system whose cycles are right-linear.
pub fn solve(terms: &mut Terms, system: System, root: Node, budget: &Budget) -> Limited<Term> {
    let stratified = Stratified::of(Analysis::of(system, &[root], budget)?, budget)?;
    expression_of(terms, &stratified, root, budget, &mut Recorder::off())
}

pub fn letters_node(system: &mut System, alphabets: &Alphabets, symbols: &[u32]) -> Node {
    let letters = symbols.iter().map(|&symbol| system.push(Form::Letter(alphabets.labels.letter(symbol))));
    let letters = letters.collect();
    system.sum(letters)
}

/// `minimal`, or the automaton that is deterministic from the end if that has fewer states.
///
/// An expression can be exponential in the states that it is made from, and a minimal automaton can be
/// exponential in its mirror image, as for "the tenth letter from the end is `a`".
pub fn in_smaller_direction(minimal: &Dfa, budget: &Budget) -> Limited<Nfa> {
    let forwards = minimal.trimmed(budget)?;
    let mut incoming = vec![Vec::new(); forwards.state_count()];
    for source in forwards.states() {
        forwards
            .edges(source)
            .iter()
            .for_each(|edge| incoming[edge.target as usize].push((edge.symbol, source)));
    }
    let ends = Vec::from_iter(forwards.states().filter(|&state| forwards.accepts(state)));
    // State 0 is the start, and state n + 1 is for set n: the states that accept what is left to read.
    let (mut sets, mut rows, mut next) = (OrderedSet::from_iter([ends]), vec![Vec::new()], 0);
    while let Some(set) = sets.get_index(next) {
        if sets.len() + 1 >= forwards.state_count() {
            return Ok(forwards);
        }
        let mut sources = OrderedMap::<u32, Vec<u32>>::default();
        for &(symbol, source) in set.iter().flat_map(|&state| &incoming[state as usize]) {
            budget.tick()?;
            sources.entry(symbol).or_default().push(source);
        }
        next += 1;
        for (symbol, mut before) in sources {
            before.sort_unstable();
            let (edge, has_start) = (Edge { symbol, target: next as u32 }, before[0] == 0);
            let row = sets.insert_full(before).0 + 1;
            rows.resize(sets.len() + 1, Vec::new());
            rows[row].push(edge);
            rows[0].extend(has_start.then_some(edge));
        }
    }
    let mut backwards = Nfa::with_starts(1);
    for (state, row) in rows.iter_mut().enumerate() {
        backwards.push_state(state == 1 || (state == 0 && forwards.accepts(0)), row);
    }
    Ok(backwards)
}

/// An equation for each state, and the node of the starts. What leads from one to another is written by `read`.
pub fn write_automaton<Target: AsMut<System>>(
    nfa: &Nfa,
    into: &mut Target,
    alphabets: &Alphabets,
    mut read: impl FnMut(&mut Target, Selection) -> Limited<Node>,
) -> Limited<Node> {
    let node = |state| match (nfa.edges(state), nfa.accepts(state)) {
        ([], true) => Node::ONE,
        ([], false) => Node::ZERO,
        _ => into.as_mut().declare("q"),
    };
    let nodes: Vec<Node> = nfa.states().map(node).collect();
    for state in nfa.states().filter(|&state| !nfa.edges(state).is_empty()) {
        let mut alternatives = Vec::from_iter(nfa.accepts(state).then_some(Node::ONE));
        for (target, selection) in alphabets.selections(nfa.edges(state)) {
            let step = Form::Seq(read(into, selection)?, nodes[target as usize]);
            alternatives.push(into.as_mut().push_reduced(step));
        }
        into.as_mut().define(nodes[state as usize], alternatives);
    }
    Ok(into.as_mut().sum(nfa.starts.iter().map(|&start| nodes[start as usize]).collect()))
}

pub struct Equations<'a> {
    pub system: System,
    kinds: &'a Kinds,
    budget: &'a Budget,
    /// The form in which a word automaton is written.
    reshape: fn(&Nfa, &Budget) -> Limited<Nfa>,
    written: FxHashMap<(usize, Selection), Node>,
    /// By level and item, for the levels that are written from triples.
    items: FxHashMap<(usize, usize), Node>,
    /// By level and kind, where the levels feed each other.
    recurring: FxHashMap<(usize, u32), Node>,
}

/// A multiset level's atoms, and the chains that have been written.
struct Multisets<'m> {
    depth: usize,
    atoms: &'m [Selection],
    chains: &'m Chains,
    written: FxHashMap<Chain, Node>,
}

impl AsMut<System> for Equations<'_> {
    fn as_mut(&mut self) -> &mut System {
        &mut self.system
    }
}

impl<'a> Equations<'a> {
    pub fn for_expression(kinds: &'a Kinds, budget: &'a Budget) -> Self {
        Self {
            system: System::default(),
            kinds,
            budget,
            reshape: in_smaller_direction,
            written: FxHashMap::default(),
            items: FxHashMap::default(),
            recurring: FxHashMap::default(),
        }
    }

    pub fn for_automaton(kinds: &'a Kinds, budget: &'a Budget) -> Self {
        Self { reshape: Nfa::trimmed, ..Self::for_expression(kinds, budget) }
    }

    /// An automaton over the kinds of the level after `depth`.
    pub fn words(&mut self, depth: usize, words: &Nfa) -> Limited<Node> {
        let (words, kinds) = ((self.reshape)(words, self.budget)?, self.kinds);
        write_automaton(&words, self, kinds, |equations, selection| {
            equations.selection(kinds.below(depth), &selection)
        })
    }

    /// For a selection among the kinds of level `depth`.
    pub fn selection(&mut self, depth: usize, selection: &Selection) -> Limited<Node> {
        let key = (if selection.kinds.is_empty() { 0 } else { depth }, selection.clone());
        if let Some(&known) = self.written.get(&key) {
            return Ok(known);
        }
        let Selection { letters, kinds } = selection;
        self.budget.spend(letters.len())?;
        let node = if self.kinds.are_cyclic() {
            let mut summands = vec![letters_node(&mut self.system, self.kinds, letters)];
            for &kind in kinds {
                summands.push(self.recurring_kind(depth, kind)?);
            }
            self.system.sum(summands)
        } else {
            self.members(depth, selection)?
        };
        self.written.insert(key, node);
        Ok(node)
    }

    /// Where the levels feed each other, a kind can be needed again while it is being written. And there are far
    /// more unions than kinds, so each kind is written by itself.
    fn recurring_kind(&mut self, depth: usize, kind: u32) -> Limited<Node> {
        self.budget.tick()?;
        if let Some(&known) = self.recurring.get(&(depth, kind)) {
            return Ok(known);
        }
        let node = self.system.declare(self.stem(depth));
        self.recurring.insert((depth, kind), node);
        let members = self.members(depth, &Selection { letters: Vec::new(), kinds: vec![kind] })?;
        self.system.define(node, vec![members]);
        Ok(node)
    }

    /// For the names of what is written of a level: its sequences, its parallel pomsets, or its threads.
    fn stem(&self, depth: usize) -> &'static str {
        match self.kinds.levels[depth].level.how {
            _ if depth == 0 => "S",
            Parallel => "P",
            _ => "T",
        }
    }

    fn members(&mut self, depth: usize, selection: &Selection) -> Limited<Node> {
        let Selection { letters, kinds } = selection;
        self.budget.descend(|| match (!kinds.is_empty()).then(|| self.kinds.at(depth)) {
            None => Ok(letters_node(&mut self.system, self.kinds, letters)),
            Some(LevelKinds::Words(level)) => {
                self.words(depth, &level.members(&self.kinds.symbols_for(letters), kinds, self.budget)?)
            }
            Some(LevelKinds::Triples(triples)) => {
                let ends =
                    Vec::from_iter(kinds.iter().flat_map(|&kind| &triples.kinds[kind as usize]).copied());
                let letters = letters_node(&mut self.system, self.kinds, letters);
                let words = self.items(depth, triples, &ends)?;
                Ok(self.system.sum(vec![letters, words]))
            }
            Some(LevelKinds::Multisets(classifier, atoms)) => {
                self.multisets(depth, classifier, atoms, selection)
            }
        })
    }

    /// The words of some items of the level at `depth`.
    pub fn items(&mut self, depth: usize, triples: &WordTriples, items: &[usize]) -> Limited<Node> {
        let nodes = items.iter().map(|&item| self.item(depth, triples, item)).collect::<Limited<_>>()?;
        Ok(self.system.sum(nodes))
    }

    fn item(&mut self, depth: usize, triples: &WordTriples, item: usize) -> Limited<Node> {
        if let Some(&known) = self.items.get(&(depth, item)) {
            return Ok(known);
        }
        let budget = self.budget;
        // The first way to an item is from earlier ones, so each cycle has an item with another way too.
        let node = match &triples.ways[item][..] {
            [only] => budget.descend(|| self.way(depth, triples, only))?,
            several => {
                let node = self.system.declare(self.stem(depth));
                self.items.insert((depth, item), node);
                let ways = several.iter().map(|way| budget.descend(|| self.way(depth, triples, way)));
                let ways = ways.collect::<Limited<_>>()?;
                self.system.define(node, ways);
                node
            }
        };
        self.items.insert((depth, item), node);
        Ok(node)
    }

    fn way(&mut self, depth: usize, triples: &WordTriples, way: &Way) -> Limited<Node> {
        let (before, last) = match *way {
            Way::Empty => return Ok(Node::ONE),
            Way::Same(other) => return self.item(depth, triples, other),
            Way::Read(other, ref selection) => {
                (self.item(depth, triples, other)?, self.selection(self.kinds.below(depth), selection)?)
            }
            Way::Both(other, end) => (self.item(depth, triples, other)?, self.item(depth, triples, end)?),
        };
        Ok(self.system.push_reduced(self.kinds.levels[depth].level.how.product(before, last)))
    }

    /// The selected letters stay inside the multisets where they can: `a ∥ a†` is better than
    /// `a + a ∥ a ∥ a†`.
    fn multisets(
        &mut self,
        depth: usize,
        classifier: &Classifier,
        atoms: &[Selection],
        Selection { letters, kinds }: &Selection,
    ) -> Limited<Node> {
        let is_selected = |atom: usize| {
            atoms[atom].kinds.is_empty()
                && atoms[atom].letters.iter().all(|a| letters.binary_search(a).is_ok())
        };
        let mut chains = Chains::default();
        let members = classifier.members(kinds, &mut chains, self.budget)?.unwrap_or(Chain::END);
        let Some(chain) = chains.composite(members, &is_selected, self.budget)? else {
            return Ok(letters_node(&mut self.system, self.kinds, letters));
        };
        let included =
            Selection::union(chains.single_atoms(chain, self.budget)?.iter().map(|&atom| &atoms[atom]));
        let others =
            Vec::from_iter(letters.iter().copied().filter(|a| included.letters.binary_search(a).is_err()));
        let others = letters_node(&mut self.system, self.kinds, &others);
        let written = FxHashMap::from_iter([(Chain::END, Node::ONE)]);
        let multisets = self.chain(&mut Multisets { depth, atoms, chains: &chains, written }, chain)?;
        Ok(self.system.sum(vec![others, multisets]))
    }

    fn chain(&mut self, level: &mut Multisets<'_>, chain: Chain) -> Limited<Node> {
        if let Some(&known) = level.written.get(&chain) {
            return Ok(known);
        }
        let (link, mut summands) = (level.chains.link(chain), Vec::new());
        let atoms: Vec<&Selection> = link.atoms.iter().map(|&atom| &level.atoms[atom]).collect();
        for (parts, rest) in &link.products {
            let parts =
                parts.iter().map(|part| self.linear(level.depth, &atoms, part)).collect::<Limited<_>>()?;
            let (block, rest) = (self.system.sum(parts), self.budget.descend(|| self.chain(level, *rest))?);
            summands.push(self.system.push_reduced(Form::Par(block, rest)));
        }
        let node = self.system.sum(summands);
        level.written.insert(chain, node);
        Ok(node)
    }

    fn linear(&mut self, depth: usize, atoms: &[&Selection], set: &Linear) -> Limited<Node> {
        let mut product = self.multiset(depth, atoms, &set.base)?;
        for period in &*set.periods {
            let period = self.multiset(depth, atoms, period)?;
            let repeated = self.system.push_reduced(Form::Dagger(period));
            product = self.system.push_reduced(Form::Par(product, repeated));
        }
        Ok(product)
    }

    fn multiset(&mut self, depth: usize, atoms: &[&Selection], counts: &[u64]) -> Limited<Node> {
        self.budget.spend(counts.len())?;
        let mut product = Node::ONE;
        for (atom, &count) in atoms.iter().zip(counts).filter(|&(_, &count)| count > 0) {
            let atom = self.selection(self.kinds.below(depth), atom)?;
            let copies = self.system.power(Parallel, atom, count);
            product = self.system.push_reduced(Form::Par(product, copies));
        }
        Ok(product)
    }
}
