//! The word view and the multiset view of a stratified system.
//!
//! A pomset is exactly one word of letters and parallel pomsets, and exactly one multiset of letters
//! and sequences (Lemma 2.4). In the word view `+`, `·` and `*` stay, and a `∥` or `†` becomes a
//! *test* on one factor, "is a pomset of this with two or more components", beside whatever it
//! yields when all its threads but one are empty. The multiset view is the dual. The tests of one
//! [`Level`] are the languages of the next, which has the dual view; they lie strictly lower in the
//! system, so the levels end.
//!
//! A system of unbounded depth has no lowest level. It gets one multiset level and one word level below the top,
//! which answer each other's tests. That is no vicious circle, since a test is only put to a smaller pomset.

use super::parikh;
use super::stratify::Stratified;
use super::system::{Node, System};
use crate::base::budget::Budget;
use crate::base::components::reachable;
use crate::base::limits::Limited;
use crate::base::thresholds::{FEWEST_NODES_TO_JOIN_LETTERS, MOST_NAMES_TAKEN_IN};
use crate::base::{OrderedMap, OrderedSet};
use crate::objects::alphabet::Letter;
use crate::objects::term::{Composition, Form};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::hash::BuildHasher;

/// The union of some nodes of the system.
pub type Test = Vec<Node>;

/// What one factor or component may be: one of `letters`, or a pomset that passes a test.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Leaf {
    pub letters: Vec<Letter>,
    pub test: Option<usize>,
}

/// The views of some tests, as regular expressions over leaves.
pub struct Level {
    pub how: Composition,
    /// Whether the order of the views' leaves may be taken as it is: in a word level, and in a multiset level whose
    /// including side accepts every order.
    pub is_read_as_words: bool,
    /// Has only `+`, `·` and `*`, whichever the composition. Its letters are numbers of leaves.
    pub graph: System,
    /// The view of each test.
    pub roots: Vec<Node>,
    pub leaves: OrderedSet<Leaf>,
    /// The tests that the leaves ask, which the next level answers.
    pub inner_tests: OrderedSet<Test>,
    pub leaves_of_letter: OrderedMap<Letter, Vec<u32>>,
    leaves_of_test: Vec<Vec<u32>>,
}

/// Which of the two operands of an operation ask a test or a leaf.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Operands(u8);

impl Operands {
    pub const LEFT: Self = Self(1);
    pub const RIGHT: Self = Self(2);
    pub const BOTH: Self = Self(3);
    pub const EACH: [Self; 2] = [Self::LEFT, Self::RIGHT];

    /// The union of `sets`.
    pub fn all(sets: impl IntoIterator<Item = Self>) -> Self {
        Self(sets.into_iter().fold(0, |union, set| union | set.0))
    }

    pub fn includes(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }
}

/// The part of one level that one root depends on.
pub struct Asked {
    pub tests: Vec<u32>,
    /// Sorted.
    pub leaves: Vec<u32>,
}

impl Asked {
    /// For each of `levels`, which are those of some roots, what the root of this number asks.
    pub fn by_root(levels: &[Level], root: u32, budget: &Budget) -> Limited<Vec<Self>> {
        let mut asked = Vec::from_iter(levels.iter().map(|_| Self { tests: Vec::new(), leaves: Vec::new() }));
        asked[0].tests.push(root);
        let mut depth = 0;
        loop {
            let level = &levels[depth];
            asked[depth].leaves = level.leaves_below(&asked[depth].tests, budget)?;
            if level.inner_tests.is_empty() {
                return Ok(asked);
            }
            let below = Level::depth_below(levels.len(), depth);
            let mut tests = OrderedSet::from_iter(asked[below].tests.iter().copied());
            tests.extend(
                asked[depth].leaves.iter().filter_map(|&leaf| Some(level.leaves[leaf as usize].test? as u32)),
            );
            if tests.len() == asked[below].tests.len() {
                return Ok(asked);
            }
            asked[below].tests = tests.into_iter().collect();
            depth = below;
        }
    }
}

impl Level {
    /// All the levels of `roots`, from the top.
    pub fn all(stratified: &Stratified, roots: &[Node], budget: &Budget) -> Limited<Vec<Self>> {
        let mut levels = vec![Self::top(stratified, roots, budget)?];
        while let Some(last) = levels.last().filter(|last| !last.inner_tests.is_empty()) {
            levels.push(last.below(stratified, budget)?);
        }
        Ok(levels)
    }

    /// The top level of `roots`, and a multiset level and a word level that answer each other. The system need only
    /// be pruned, and the views then recur as it does.
    pub fn cyclic(stratified: &Stratified, roots: &[Node], budget: &Budget) -> Limited<Vec<Self>> {
        let mut top = Self::top(stratified, roots, budget)?;
        if top.inner_tests.is_empty() {
            return Ok(vec![top]);
        }
        let mut multisets = Viewer::new(stratified, Composition::Parallel, budget)?;
        let mut words = Viewer::new(stratified, Composition::Sequential, budget)?;
        // The two word levels give the same numbers to the tests that they ask.
        words.level.inner_tests = top.inner_tests.clone();
        while multisets.level.roots.len() < words.level.inner_tests.len() {
            multisets.answer(&words.level)?;
            words.answer(&multisets.level)?;
        }
        top.inner_tests = words.level.inner_tests.clone();
        for level in [&mut top, &mut words.level] {
            level.leaves_of_test.resize(level.inner_tests.len(), Vec::new());
        }
        Ok(vec![top, multisets.level, words.level])
    }

    /// Rewrites the views of some tests of a multiset level without recursion, by Parikh's theorem.
    pub fn solve_recursion(&mut self, tests: &[u32], budget: &Budget) -> Limited<()> {
        let roots = Vec::from_iter(tests.iter().map(|&test| self.roots[test as usize]));
        let graph = &mut self.graph;
        let components = graph.components(&roots, budget)?;
        let cycles = components.iter().filter(|members| members.len() > 1);
        let cycles = Vec::from_iter(
            cycles.map(|members| Vec::from_iter(members.iter().map(|&member| Node::at(member)))),
        );
        if cycles.is_empty() {
            return Ok(());
        }
        // A view may have lost the name on a cycle, but each cycle passes a sum that is the operand of a product.
        for &member in cycles.iter().flatten() {
            let Some((x, y)) = graph.halves(member) else { continue };
            for operand in [x, y] {
                if components.together(member.index(), operand.index())
                    && matches!(graph.form(operand), Form::Sum(..))
                {
                    graph.give_name(operand, "X");
                }
            }
        }
        set_products(graph, Composition::Parallel);
        parikh::solve(graph, &cycles, Composition::Parallel, budget)?;
        set_products(graph, Composition::Sequential);
        Ok(())
    }

    pub fn are_cyclic<'a>(levels: impl IntoIterator<Item = &'a Self>) -> bool {
        levels.into_iter().last().is_some_and(|last| !last.inner_tests.is_empty())
    }

    /// Of so many levels, the one that answers the tests of the one at `depth`, if that asks any.
    pub fn depth_below(count: usize, depth: usize) -> usize {
        if depth + 1 < count { depth + 1 } else { depth.saturating_sub(1) }
    }

    /// The word views of `roots`.
    pub fn top(stratified: &Stratified, roots: &[Node], budget: &Budget) -> Limited<Self> {
        Self::of(stratified, Composition::Sequential, roots.iter().map(std::slice::from_ref), budget)
    }

    pub fn below(&self, stratified: &Stratified, budget: &Budget) -> Limited<Self> {
        Self::of(stratified, self.how.dual(), self.inner_tests.iter().map(Vec::as_slice), budget)
    }

    fn of<'t>(
        stratified: &Stratified,
        how: Composition,
        tests: impl Iterator<Item = &'t [Node]>,
        budget: &Budget,
    ) -> Limited<Self> {
        let mut viewer = Viewer::new(stratified, how, budget)?;
        viewer.add_tests(tests)?;
        Ok(viewer.level)
    }

    /// The leaves that a pomset matches, given the inner tests that it passes.
    pub fn leaves_of_tests(&self, tests: &[u32]) -> Vec<u32> {
        let mut leaves: Vec<u32> =
            tests.iter().flat_map(|&test| &self.leaves_of_test[test as usize]).copied().collect();
        leaves.sort_unstable();
        leaves.dedup();
        leaves
    }

    /// The leaves in the views of `tests`, sorted.
    pub fn leaves_below(&self, tests: &[u32], budget: &Budget) -> Limited<Vec<u32>> {
        let roots = tests.iter().map(|&test| self.roots[test as usize]);
        let nodes = reachable(roots, |node| self.graph.form(node).operands(), budget)?;
        let mut leaves: Vec<u32> = nodes.into_iter().filter_map(|node| self.leaf_at(node)).collect();
        leaves.sort_unstable();
        leaves.dedup();
        Ok(leaves)
    }

    /// The number of the leaf that a `Read` action is for.
    #[inline]
    pub fn leaf_at(&self, node: Node) -> Option<u32> {
        if let Form::Letter(leaf) = self.graph.form(node) { Some(leaf.index() as u32) } else { None }
    }
}

fn set_products(graph: &mut System, how: Composition) {
    for node in graph.nodes() {
        match graph.form(node) {
            Form::Seq(x, y) | Form::Par(x, y) => graph.set(node, how.product(x, y)),
            Form::Star(x) | Form::Dagger(x) => graph.set(node, how.closure(x)),
            _ => {}
        }
    }
}

/// For each letter that begins a rule or a transition, a hash of all those that it begins. Letters that
/// behave alike have the same hash. If others do too, that only costs time.
fn uses_of_letters(system: &System, budget: &Budget) -> Limited<FxHashMap<Letter, u64>> {
    let mut uses = FxHashMap::<Letter, u64>::default();
    for head in system.nodes().filter(|&node| system.name(node).is_some()) {
        let rules = system.summands(head, budget)?;
        for (a, rest) in rules.into_iter().filter_map(|rule| letter_and_rest(system, rule)) {
            let (sum, hash) = (uses.entry(a).or_default(), FxBuildHasher.hash_one((head, rest)));
            // A plain sum would not tell which head goes with which rest.
            *sum = sum.wrapping_add(hash.wrapping_mul(hash >> 32 | 1));
        }
    }
    Ok(uses)
}

fn letter_and_rest(system: &System, node: Node) -> Option<(Letter, Node)> {
    let Form::Seq(first, rest) = system.form(node) else { return None };
    if let Form::Letter(a) = system.form(first) { Some((a, rest)) } else { None }
}

struct Viewer<'a> {
    stratified: &'a Stratified,
    level: Level,
    budget: &'a Budget,
    /// Views are numbered when they are first wanted and filled in later, which ties the cycles.
    views: OrderedMap<Node, Node>,
    of_leaf: FxHashMap<usize, Node>,
    uses: FxHashMap<Letter, u64>,
    /// Whether some state reaches many others without reading. From then on a view refers to such states, since
    /// each in a chain of them would copy the rules of all the rest.
    has_long_chain: bool,
}

impl<'a> Viewer<'a> {
    fn new(stratified: &'a Stratified, how: Composition, budget: &'a Budget) -> Limited<Self> {
        let level = Level {
            how,
            is_read_as_words: how == Composition::Sequential,
            graph: System::default(),
            roots: Vec::new(),
            leaves: OrderedSet::default(),
            inner_tests: OrderedSet::default(),
            leaves_of_letter: OrderedMap::default(),
            leaves_of_test: Vec::new(),
        };
        let system = &stratified.system;
        let is_worth_joining = how == Composition::Sequential && system.len() > FEWEST_NODES_TO_JOIN_LETTERS;
        let uses = if is_worth_joining { uses_of_letters(system, budget)? } else { FxHashMap::default() };
        Ok(Self {
            stratified,
            level,
            budget,
            views: OrderedMap::default(),
            of_leaf: FxHashMap::default(),
            uses,
            has_long_chain: false,
        })
    }

    fn add_tests<'t>(&mut self, tests: impl Iterator<Item = &'t [Node]>) -> Limited<()> {
        let mut next = self.views.len();
        for test in tests {
            let root = match *test {
                [only] => self.view(only),
                _ => {
                    let alternatives = self.alternatives(test)?;
                    let root = self.level.graph.push(Form::Zero);
                    self.level.graph.define(root, alternatives);
                    root
                }
            };
            self.level.roots.push(root);
        }
        while let Some((&node, &view)) = self.views.get_index(next) {
            self.fill(node, view)?;
            next += 1;
        }
        Ok(())
    }

    /// Adds the tests that `above` has come to ask since the last time.
    fn answer(&mut self, above: &Level) -> Limited<()> {
        self.add_tests(above.inner_tests[self.level.roots.len()..].iter().map(Vec::as_slice))
    }

    fn view(&mut self, node: Node) -> Node {
        *self
            .views
            .entry(node)
            .or_insert_with(|| self.level.graph.placeholder(self.stratified.system.name(node)))
    }

    fn fill(&mut self, node: Node, view: Node) -> Limited<()> {
        self.budget.tick()?;
        let source = self.stratified.system.form(node);
        let form = match source {
            Form::Seq(x, y) | Form::Par(x, y) if source.composition() == Some(self.level.how) => {
                Form::Seq(self.view(x), self.view(y))
            }
            Form::Star(x) | Form::Dagger(x) if source.composition() == Some(self.level.how) => {
                Form::Star(self.view(x))
            }
            _ => match self.alternatives(&[node])?[..] {
                [only] if self.level.leaf_at(only).is_some() => self.level.graph.form(only),
                ref several => {
                    self.level.graph.define(view, several.to_vec());
                    return Ok(());
                }
            },
        };
        self.level.graph.set(view, form);
        Ok(())
    }

    /// The summands of the view of a union. All its letters and tests share one leaf, so that
    /// letters and kinds that nothing tells apart are never split. For the same reason, `a · q + b · q`
    /// becomes `(a + b) · q` if the two letters have the same uses.
    fn alternatives(&mut self, union: &[Node]) -> Limited<Vec<Node>> {
        let Stratified { system, smallest } = self.stratified;
        let (mut letters, mut test, mut composites) = (OrderedSet::default(), Vec::new(), Vec::new());
        let (mut seen, mut joined) = (FxHashSet::default(), OrderedMap::<_, OrderedSet<Letter>>::default());
        // The flag marks what a composition yields when its other operand is empty. The test on that
        // composition already passes such pomsets, so they need no test of their own.
        let mut pending: Vec<(Node, bool)> = union.iter().rev().map(|&node| (node, false)).collect();
        let is_of_words = self.level.how == Composition::Sequential;
        let is_inner_name = |node| system.name(node).is_some() && union != [node];
        let mut names_taken_in = 0;
        while let Some((node, tested)) = pending.pop() {
            self.budget.tick()?;
            match (system.form(node), system.halves(node)) {
                _ if !seen.insert(node) => {}
                (Form::Letter(a), _) => drop(letters.insert(a)),
                (Form::Sum(..), _) if self.has_long_chain && is_inner_name(node) => {
                    composites.push(self.view(node))
                }
                (Form::Sum(x, y), _) => {
                    names_taken_in += usize::from(is_inner_name(node));
                    self.has_long_chain |= is_of_words && names_taken_in > MOST_NAMES_TAKEN_IN;
                    pending.extend([(y, tested), (x, tested)])
                }
                _ if let Some((a, rest)) = letter_and_rest(system, node)
                    && let Some(&uses) = self.uses.get(&a) =>
                {
                    joined.entry((uses, rest)).or_default().insert(a);
                }
                (form, _) if form.composition() == Some(self.level.how) => composites.push(self.view(node)),
                (_, Some((x, y))) => {
                    test.extend((!tested).then_some(node));
                    let alone = [(y, x), (x, y)].into_iter().filter(|&(_, other)| smallest.nullable(other));
                    pending.extend(alone.map(|(operand, _)| (operand, true)));
                }
                (_, None) => {}
            }
        }
        for ((_, rest), letters) in joined {
            let step = Form::Seq(self.leaf(letters, Vec::new()), self.view(rest));
            composites.push(self.level.graph.push(step));
        }
        let empty = union.iter().any(|&node| smallest.nullable(node)).then_some(Node::ONE);
        let leaf = (!letters.is_empty() || !test.is_empty()).then(|| self.leaf(letters, test));
        Ok(empty.into_iter().chain(leaf).chain(composites).collect())
    }

    fn leaf(&mut self, letters: OrderedSet<Letter>, mut test: Test) -> Node {
        let level = &mut self.level;
        test.sort_unstable();
        let test = (!test.is_empty()).then(|| level.inner_tests.insert_full(test).0);
        level.leaves_of_test.resize(level.inner_tests.len(), Vec::new());
        let mut sorted = Vec::from_iter(letters.iter().copied());
        sorted.sort_unstable();
        let (leaf, _) = level.leaves.insert_full(Leaf { letters: sorted, test });
        *self.of_leaf.entry(leaf).or_insert_with(|| {
            letters.into_iter().for_each(|a| level.leaves_of_letter.entry(a).or_default().push(leaf as u32));
            test.into_iter().for_each(|test| level.leaves_of_test[test].push(leaf as u32));
            level.graph.push(Form::Letter(Letter::at(leaf)))
        })
    }
}
