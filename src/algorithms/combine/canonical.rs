//! An automaton that depends only on the language, for rational languages of bounded width.
//!
//! A pomset is one word of letters and parallel pomsets, so a language has a minimal word automaton over
//! that infinite alphabet. The parallel pomsets that lead from one state to another are a set of multisets.
//! Two components of these are in one *class* if one can always stand for the other, and over the classes
//! the set is finite, since the width is bounded. Each class is again a language of words, of smaller depth.
//! None of this mentions how the language was written; [`Kinds`] only make the alphabets finite.
//!
//! With `†` the sets of multisets are semilinear, and a semilinear set has no preferred generators.

use super::alphabets::Selection;
use super::diagrams::{Diagram, Diagrams};
use super::kinds::{Kinds, LevelKinds};
use super::steps::{CombiningStep, Narrator};
use super::tables::{Symbol, Table, Tables};
use crate::algorithms::equations::recursion::Analysis;
use crate::algorithms::equations::stratify::Stratified;
use crate::algorithms::equations::system::{Language, Node};
use crate::algorithms::equations::views::Operands;
use crate::algorithms::multiset::classifier::Classifier;
use crate::algorithms::semilinear::chains::{Chain, Chains};
use crate::algorithms::words::labels::Labels;
use crate::algorithms::words::minimise::minimise;
use crate::algorithms::words::nfa::{Dfa, Numbering, merge_symbols};
use crate::algorithms::words::right_linear::word_automaton;
use crate::algorithms::words::subsets::determinise;
use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited};
use crate::base::recorder::Recorder;
use crate::base::{OrderedMap, OrderedSet};
use crate::objects::alphabet::{Alphabet, Letter};
use crate::objects::automaton::{Automaton, State};
use crate::objects::term::{Form, Terms};
use rustc_hash::FxHashMap;

/// A node below the roots that adds any number of threads; `None` if the width is bounded, which is
/// how many events of a member can be concurrent.
///
/// The system is pruned, so every `†` repeats, and every `∥` on a cycle adds, a thread that is not empty.
/// Without those, a member's width is at most two to the number of `∥` nodes.
pub fn source_of_unbounded_width(analysis: &Analysis) -> Option<Node> {
    let Analysis { system, components, .. } = analysis;
    components.iter().rev().flatten().map(|&member| Node::at(member)).find(|&node| match system.form(node) {
        Form::Dagger(_) => true,
        Form::Par(x, y) => [x, y].iter().any(|thread| components.together(node.index(), thread.index())),
        _ => false,
    })
}

/// The canonical automaton of a language that is a word automaton as it stands, which is its minimal one.
/// This spares a large automaton the way through a system, which would take most of the time.
pub fn minimal_word_automaton(
    alphabet: &Alphabet,
    language: Language<'_>,
    budget: &Budget,
    recorder: &mut Recorder<CombiningStep>,
) -> Limited<Option<(Automaton, State)>> {
    let mut symbols = Numbering::default();
    let Some(mut nfa) = word_automaton(language, &mut symbols, budget)? else { return Ok(None) };
    let letters = symbols.indices.into_iter().map(Letter::at);
    let labels = Labels::new(letters.clone(), alphabet, budget)?;
    let ranks = Vec::from_iter(letters.map(|a| labels.of_letter(a)));
    let mut classes = Vec::from_iter((0..labels.letter_count()).map(|symbol| vec![symbol]));
    if !nfa.is_deterministic() {
        budget.enter_phase("discovering states");
        classes = merge_symbols(std::slice::from_mut(&mut nfa), labels.len(), budget)?;
        nfa = determinise(&nfa.trimmed(budget)?, labels.len(), budget)?;
    }
    budget.enter_phase("merging states");
    let ranks_for = |symbol: u32| classes[symbol as usize].iter().map(|&member| ranks[member as usize]);
    let minimal = minimise(&nfa, budget)?.dfa.relabelled(ranks_for, budget)?;
    let (minimal, new_start) = labels.automaton(&minimal, budget)?;
    recorder.try_record(|| {
        Ok(CombiningStep::Minimised { states: minimal.support(new_start, budget)?.len() - 1 })
    })?;
    Ok(Some((minimal, new_start)))
}

/// For a `root` of bounded width. The result is well-nested, and has no fork if the members are words.
pub fn canonical(
    terms: &mut Terms,
    stratified: &Stratified,
    root: Node,
    budget: &Budget,
    recorder: &mut Recorder<CombiningStep>,
) -> Limited<(Automaton, State)> {
    let kinds = Kinds::of(&terms.alphabet, stratified, &[root], Operands::LEFT, budget)?;
    let top = kinds.top(|operands| !operands.is_empty(), budget)?;
    let mut narrator = Narrator { terms, kinds: &kinds, budget };
    narrator.levels(stratified, recorder)?;
    narrator.top(&top, recorder)?;
    if kinds.levels.len() == 1 {
        let letters_for = |symbol: u32| kinds.classes[symbol as usize].iter().copied();
        return kinds.labels.automaton(&top.relabelled(letters_for, budget)?, budget);
    }
    budget.enter_phase("finding classes");
    let mut finder = Finder { narrator, recorder, tables: Tables::default(), known: FxHashMap::default() };
    let table = finder.words(0, &top)?;
    finder.tables.automaton(table, kinds.labels.clone(), budget)
}

struct Finder<'a> {
    narrator: Narrator<'a>,
    recorder: &'a mut Recorder<CombiningStep>,
    tables: Tables,
    known: FxHashMap<(usize, Selection), Table>,
}

impl Finder<'_> {
    /// For a selection among the kinds of level `depth`, which has no letters if that is a multiset level.
    fn selection(&mut self, depth: usize, selection: Selection) -> Limited<Table> {
        let (key, Narrator { kinds, budget, .. }) = ((depth, selection), &self.narrator);
        if let Some(&known) = self.known.get(&key) {
            return Ok(known);
        }
        let (kinds, budget, selection) = (*kinds, *budget, &key.1);
        let table = budget.descend(|| match (!selection.kinds.is_empty()).then(|| kinds.at(depth)) {
            None => {
                let letters = || selection.letters.iter().map(|&letter| (Symbol::Letter(letter), true));
                self.tables.intern(
                    false,
                    |is_read| (is_read, letters().filter(|_| !is_read).collect()),
                    budget,
                )
            }
            Some(LevelKinds::Words(level)) => self.words(
                depth,
                &level.members(&kinds.symbols_for(&selection.letters), &selection.kinds, budget)?,
            ),
            // Overlapping kinds have no canonical form, and `Kinds::of` makes none.
            Some(LevelKinds::Triples(_)) => Err(Limit::NoMethod),
            Some(LevelKinds::Multisets(classifier, atoms)) => {
                self.multisets(depth, classifier, atoms, selection)
            }
        })?;
        self.known.insert(key, table);
        Ok(table)
    }

    fn words(&mut self, depth: usize, dfa: &Dfa) -> Limited<Table> {
        let (mut states, mut rows) = (OrderedSet::from_iter([dfa.starts[0]]), FxHashMap::default());
        while let Some(&state) = states.get_index(rows.len()) {
            let mut moves = Vec::new();
            for (target, Selection { letters, kinds }) in self.narrator.kinds.selections(dfa.edges(state)) {
                self.narrator.budget.spend(1 + letters.len())?;
                states.insert(target);
                moves.extend(letters.into_iter().map(|letter| (Symbol::Letter(letter), target)));
                if !kinds.is_empty() {
                    let multisets = self.selection(depth + 1, Selection { letters: Vec::new(), kinds })?;
                    moves.push((Symbol::Table(multisets), target));
                }
            }
            rows.insert(state, moves);
        }
        let row = |state| (dfa.accepts(state), rows.remove(&state).unwrap_or_default());
        self.tables.intern(dfa.starts[0], row, self.narrator.budget)
    }

    fn multisets(
        &mut self,
        depth: usize,
        classifier: &Classifier,
        atoms: &[Selection],
        selection: &Selection,
    ) -> Limited<Table> {
        let budget = self.narrator.budget;
        let mut diagrams = Diagrams::new(budget);
        let (set, variables) = diagram_of(classifier, &selection.kinds, &mut diagrams, budget)?;
        // Two atoms are in one class if the same multisets complete them.
        let mut by_completions = OrderedMap::<Diagram, Vec<usize>>::default();
        for variable in 0..variables.len() {
            by_completions.entry(diagrams.remove(set, variable)?).or_default().push(variable);
        }
        by_completions.shift_remove(&Diagram::NONE);
        let members = |class: &[usize]| Selection::union(class.iter().map(|&v| &atoms[variables[v]]));
        let mut classes = Vec::new();
        for class in by_completions.values() {
            classes.push((Symbol::Table(self.selection(depth + 1, members(class))?), &class[..]));
        }
        budget.sort(&mut classes, |x, y| self.tables.compare(x.0, y.0))?;
        self.recorder.try_record(|| {
            let described = classes.iter().map(|class| self.narrator.members(depth + 1, &members(class.1)));
            let classes = described.collect::<Limited<_>>()?;
            Ok(CombiningStep::Classes { kinds: self.narrator.names(depth, selection)?, classes })
        })?;
        let ranks = classes.iter().enumerate().map(|(rank, class)| (class.1[0], rank)).collect();
        let set = diagrams.renamed(set, &ranks)?;
        let row = |mut set| {
            let mut moves = Vec::new();
            while let Some(branch) = diagrams.branch(set) {
                moves.push((classes[branch.variable].0, branch.with));
                set = branch.without;
            }
            (set == Diagram::UNIT, moves)
        };
        self.tables.intern(set, row, budget)
    }
}

/// The multisets of `kinds`, which are finitely many, and the atom that each variable is.
fn diagram_of(
    classifier: &Classifier,
    kinds: &[u32],
    diagrams: &mut Diagrams<'_>,
    budget: &Budget,
) -> Limited<(Diagram, Vec<usize>)> {
    let mut chains = Chains::default();
    let members = classifier.members(kinds, &mut chains, budget)?.unwrap_or(Chain::END);
    let Some(root) = chains.composite(members, &|_| false, budget)? else {
        return Ok((Diagram::NONE, Vec::new()));
    };
    let links = || (1..=root.index()).map(|chain| chains.link(Chain::at(chain)));
    // In the order of the blocks, each link only adds to the front of a diagram.
    let mut variables: OrderedSet<usize> = links().flat_map(|link| link.atoms.iter().copied()).collect();
    variables.sort_by_cached_key(|&atom| classifier.places[atom]);
    let mut sets = vec![Diagram::UNIT];
    for link in links() {
        let mut union = Diagram::NONE;
        for (part, rest) in
            link.products.iter().flat_map(|(parts, rest)| parts.iter().map(move |part| (part, rest)))
        {
            let mut set = sets[rest.index()];
            for (atom, &count) in link.atoms.iter().zip(&part.base) {
                let variable = variables.get_index_of(atom).unwrap_or_default();
                set = (0..count).try_fold(set, |set, _| diagrams.add(set, variable))?;
            }
            union = diagrams.union(union, set)?;
        }
        sets.push(union);
    }
    Ok((sets[root.index()], variables.into_iter().collect()))
}
