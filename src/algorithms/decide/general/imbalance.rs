//! Shows that a language of bounded depth is not rational, as the paper says of aⁿbⁿ.
//!
//! Suppose that `X` derives `x · X · y`, and a member `v`. Then `xⁿ · v · yⁿ`, in some context, is a member
//! for every n. An expression has finitely many derivatives, so along a long `xⁿ` they repeat, and that
//! stretch can be repeated alone. A rational language therefore has `xⁱ · v · yʲ`, in that context, with
//! `i − j` as large as we like, and likewise `j − i`. [`Measurer`] computes from the rules how
//! large each can be; if either is bounded, the language is not rational.
//!
//! The bound is about the whole language, so other rules that fill the gaps, as in
//! `S -> a · S · b | a · S | S · b | 1`, are seen. Weighing the letters so that all members weigh the same
//! was turned down: it misses palindromes, and `aⁱ · bʲ` for `i ≤ j`.

use super::rules::smallest_member;
use crate::algorithms::decide::rational::narrate::ComparisonStep;
use crate::algorithms::decide::steps::{GeneralStep, Powers};
use crate::algorithms::equations::pumping::{Context, Layer, Route};
use crate::algorithms::equations::recursion::{Analysis, Recursion};
use crate::algorithms::equations::system::{Node, Parents};
use crate::algorithms::membership::chart::Parser;
use crate::base::budget::Budget;
use crate::base::components::Components;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::base::slice_table::SliceTable;
use crate::base::{OrderedMap, OrderedSet};
use crate::objects::pomset::{Parts, Pomset, PomsetWriter, Pomsets};
use crate::objects::term::{Composition, Form, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

/// Looks for powers of the first root that have a bound, for as many steps as a search may take.
pub fn find_imbalance(
    terms: &mut Terms,
    analysis: &Analysis,
    budget: &Budget,
    recorder: &mut Recorder<ComparisonStep>,
) -> Limited<Option<Powers>> {
    budget.enter_phase("looking for a pumping argument");
    let found = budget.attempt(budget.limits.search, || {
        let (system, root) = (&analysis.system, analysis.roots[0]);
        let measurer = Measurer::new(analysis, budget)?;
        let mut finder = PumpFinder {
            analysis,
            terms,
            pomsets: Pomsets::default(),
            measurer,
            tried: FxHashSet::default(),
            budget,
        };
        let components = analysis.members_of(Recursion::TwoSided);
        let reached = analysis.components.iter().rev().flatten().map(|&node| Node::at(node));
        // Other rules may fill the gaps in one context and not in another.
        for via in [None].into_iter().chain(reached.filter(|&node| system.halves(node).is_some()).map(Some)) {
            for members in components.iter().rev() {
                for &pivot in members.iter().filter(|&&member| system.name(member).is_some()) {
                    let route = Route { via, ..Route::default() };
                    let Some(outer) = Context::find(analysis, finder.terms, [root, pivot], route, budget)?
                    else {
                        continue;
                    };
                    if let Some(imbalance) = finder.around(pivot, members, &outer, recorder)? {
                        return Ok(Some(imbalance));
                    }
                }
            }
        }
        Ok(None)
    })?;
    Ok(found.flatten())
}

struct PumpFinder<'a> {
    analysis: &'a Analysis,
    terms: &'a mut Terms,
    pomsets: Pomsets,
    measurer: Measurer<'a>,
    tried: FxHashSet<Family>,
    budget: &'a Budget,
}

impl PumpFinder<'_> {
    /// Tries a shortest cycle through each sequence of the component, around a smallest member of each rule.
    fn around(
        &mut self,
        pivot: Node,
        members: &[Node],
        outer: &Context,
        recorder: &mut Recorder<ComparisonStep>,
    ) -> Limited<Option<Powers>> {
        let Self { analysis, terms, pomsets, budget, .. } = self;
        let (system, layers) = (&analysis.system, outer.layers(terms, pomsets, budget)?);
        let mut seeds = OrderedSet::default();
        for non_empty in [false, true] {
            for rule in system.summands(pivot, budget)? {
                let non_empty = non_empty && analysis.smallest.has_non_empty_member(rule);
                seeds.insert(smallest_member(analysis, rule, non_empty, terms, pomsets, budget)?);
            }
        }
        seeds.sort_by_key(|&seed| pomsets.events(seed));
        let sequences =
            members.iter().copied().filter(|&member| matches!(system.form(member), Form::Seq(..)));
        for (via, non_empty) in
            [false, true].into_iter().flat_map(|e| sequences.clone().map(move |via| (via, e)))
        {
            let route = Route { via: Some(via), on_both_sides: true, non_empty, ..Route::default() };
            let Some(pump) = Context::find(analysis, terms, [pivot; 2], route, budget)? else { continue };
            let [(_, x, y)] = pump.layers(terms, pomsets, budget)?[..] else { continue };
            for &seed in &seeds {
                budget.tick()?;
                let family = Family { x, seed, y, layers: layers.clone() };
                if !self.tried.insert(family.clone()) {
                    continue;
                }
                let bounds = self.measurer.bounds(&family, pomsets)?;
                let (mut writer, hole) = (PomsetWriter::new(pomsets, budget), terms.symbol("□"));
                let [x, seed, y] = [x, seed, y].map(|u| writer.term(terms, u));
                let powers = Powers {
                    name: terms.symbol(system.name(pivot).unwrap_or_default()),
                    x: x?,
                    seed: seed?,
                    y: y?,
                    outer: Some(outer.fill(terms, hole, budget)?).filter(|&outer| outer != hole),
                    bounds,
                };
                recorder.record(|| ComparisonStep::General(GeneralStep::Measured(powers)));
                if bounds != [None; 2] {
                    return Ok(Some(powers));
                }
            }
        }
        Ok(None)
    }
}

/// The pomsets `xⁱ · seed · yʲ` for `i, j ≥ 1`, inside `layers`, innermost first. `x` and `y` are not empty.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Family {
    pub x: Pomset,
    pub seed: Pomset,
    pub y: Pomset,
    pub layers: Vec<Layer>,
}

/// How an item follows from up to two others, and what that adds to `i − j`.
struct Way {
    from: [Option<usize>; 2],
    excess: i64,
}

impl Way {
    fn from(item: usize) -> Self {
        Self { from: [Some(item), None], excess: 0 }
    }
}

/// A step of the automaton, which reads `factor`, or the layer inside if there is none.
struct Edge {
    ends: [usize; 2],
    factor: Option<Pomset>,
    excess: i64,
}

/// The items of one layer. The ways of all layers are numbered together.
struct Items<'a, Piece> {
    pieces: OrderedSet<(Node, Piece)>,
    first: usize,
    ways: &'a mut Vec<Vec<Way>>,
}

impl<'a, Piece: Copy + Eq + std::hash::Hash> Items<'a, Piece> {
    fn new(ways: &'a mut Vec<Vec<Way>>) -> Self {
        Self { pieces: OrderedSet::default(), first: ways.len(), ways }
    }

    fn add(&mut self, node: Node, piece: Piece, way: Way) {
        let item = self.first + self.pieces.insert_full((node, piece)).0;
        self.ways.resize_with(self.ways.len().max(item + 1), Vec::new);
        self.ways[item].push(way);
    }

    fn get(&self, item: usize) -> Option<(Node, Piece)> {
        self.pieces.get_index(item - self.first).copied()
    }

    /// The item of each node that has all of the layer.
    fn complete(&self, whole: Option<Piece>) -> OrderedMap<Node, usize> {
        let numbered = self.pieces.iter().zip(self.first..);
        numbered
            .filter(|((_, piece), _)| Some(*piece) == whole)
            .map(|(&(node, _), item)| (node, item))
            .collect()
    }
}

/// Among the members of a language that have the form `xⁱ · v · yʲ`, in a context: how far `i` can exceed `j`.
///
/// The sequence that holds the powers is a small word automaton, whose loops count. Intersecting the
/// system with it gives *items*, "this node has a word that leads from here to there", each with the ways
/// in which it follows from others. Each layer of the context is added in the same manner. The greatest
/// excess is then a longest path, in the style of Bellman and Ford; it is unbounded if that does not settle.
pub struct Measurer<'a> {
    analysis: &'a Analysis,
    parents: Parents,
    /// The nodes that can read one factor of a sequence.
    readers: Vec<Node>,
    parser: Parser,
    budget: &'a Budget,
}

impl<'a> Measurer<'a> {
    pub fn new(analysis: &'a Analysis, budget: &'a Budget) -> Limited<Self> {
        let system = &analysis.system;
        let reads =
            |&node: &Node| matches!(system.form(node), Form::Letter(_) | Form::Par(..) | Form::Dagger(_));
        let readers =
            analysis.components.iter().flatten().map(|&node| Node::at(node)).filter(reads).collect();
        let parser = Parser::without_trees(system.clone(), budget)?;
        Ok(Self { analysis, parents: system.parents(budget)?, readers, parser, budget })
    }

    /// The greatest `i − j` and `j − i` among the members of the first root that are in `family`, where there
    /// is a greatest.
    pub fn bounds(&mut self, family: &Family, pomsets: &mut Pomsets) -> Limited<[Option<u64>; 2]> {
        let (before, after, outer) = match family.layers[..] {
            [(Composition::Sequential, before, after), ref outer @ ..] => (before, after, outer),
            ref outer => (Pomset::EMPTY, Pomset::EMPTY, outer),
        };
        let stretches = [(before, 0), (family.x, 1), (family.seed, 0), (family.y, -1), (after, 0)];
        let mut ways = Vec::new();
        let edges = automaton(&stretches.map(|(u, excess)| (Some(u), excess)), pomsets);
        let mut inside = self.sequence(&edges, &OrderedMap::default(), &mut ways, pomsets)?;
        for &(how, before, after) in outer {
            inside = match how {
                Composition::Sequential => {
                    let edges = automaton(&[(Some(before), 0), (None, 0), (Some(after), 0)], pomsets);
                    self.sequence(&edges, &inside, &mut ways, pomsets)?
                }
                Composition::Parallel => {
                    let beside = pomsets.compose(how, &[before, after], self.budget)?;
                    self.threads(beside, &inside, &mut ways, pomsets)?
                }
            };
        }
        let Some(&goal) = inside.get(&self.analysis.roots[0]) else { return Ok([None; 2]) };
        let premises = |item: usize| ways[item].iter().flat_map(|way| way.from).flatten();
        let components = Components::find(ways.len(), [goal], premises, self.budget)?;
        let [more, fewer] = [1, -1].map(|sign| greatest(&ways, &components, goal, sign, self.budget));
        Ok([more?, fewer?])
    }

    /// The nodes that have what `node` has, and the products in `how` that it is an operand of, each with
    /// its other operand and whether that is the second.
    fn users(&self, node: Node, how: Composition) -> (Vec<Node>, Vec<(Node, Node, bool)>) {
        let Analysis { system, smallest, components, .. } = self.analysis;
        let (mut same, mut products) = (Vec::new(), Vec::new());
        let closure = system.halves(node).filter(|&(_, second)| second == node).map(|_| node);
        for user in self
            .parents
            .of(node)
            .iter()
            .copied()
            .chain(closure)
            .filter(|x| components.of(x.index()).is_some())
        {
            let Some((x, y)) = system.halves(user) else {
                same.push(user);
                continue;
            };
            for (_, other, is_second) in
                [(x, y, true), (y, x, false)].into_iter().filter(|side| side.0 == node)
            {
                same.extend(smallest.nullable(other).then_some(user));
                products.extend(
                    (system.form(user).composition() == Some(how)).then_some((user, other, is_second)),
                );
            }
        }
        (same, products)
    }

    /// A layer that is a sequence. A piece is a path between two states.
    fn sequence(
        &mut self,
        edges: &[Edge],
        inside: &OrderedMap<Node, usize>,
        ways: &mut Vec<Vec<Way>>,
        pomsets: &Pomsets,
    ) -> Limited<OrderedMap<Node, usize>> {
        let mut items = Items::new(ways);
        for &Edge { ends, factor, excess } in edges {
            self.budget.spend(self.readers.len())?;
            let Some(factor) = factor else {
                inside.iter().for_each(|(&node, &item)| items.add(node, ends, Way::from(item)));
                continue;
            };
            for &node in &self.readers {
                if self.parser.parse(pomsets, node, factor, self.budget)?.is_some() {
                    items.add(node, ends, Way { from: [None; 2], excess });
                }
            }
        }
        // The items worked on so far, by node and by the state at which they begin, or end.
        let mut meeting = FxHashMap::<(Node, bool, usize), Vec<(usize, usize)>>::default();
        let mut item = items.first;
        while let Some((node, [from, to])) = items.get(item) {
            meeting.entry((node, true, from)).or_default().push((item, to));
            meeting.entry((node, false, to)).or_default().push((item, from));
            let (same, products) = self.users(node, Composition::Sequential);
            self.budget.spend(2 + same.len() + products.len())?;
            same.into_iter().for_each(|user| items.add(user, [from, to], Way::from(item)));
            for (user, other, is_second) in products {
                for &(partner, far) in
                    meeting.get(&(other, is_second, if is_second { to } else { from })).into_iter().flatten()
                {
                    self.budget.tick()?;
                    let path = if is_second { [from, far] } else { [far, to] };
                    items.add(user, path, Way { from: [Some(item), Some(partner)], excess: 0 });
                }
            }
            item += 1;
        }
        Ok(items.complete(edges.iter().map(|edge| [0, edge.ends[1]]).max()))
    }

    /// A layer that is a parallel composition. A piece has the layer inside, and is known by the counts of
    /// the components of `beside` that it does not have.
    fn threads(
        &mut self,
        beside: Pomset,
        inside: &OrderedMap<Node, usize>,
        ways: &mut Vec<Vec<Way>>,
        pomsets: &mut Pomsets,
    ) -> Limited<OrderedMap<Node, usize>> {
        let (components, counts): (Vec<Pomset>, Vec<u64>) = match pomsets.parts(beside) {
            Parts::Parallel(components) => components.iter().copied().unzip(),
            _ => (vec![beside], vec![1]),
        };
        let (mut items, mut lacking) = (Items::new(ways), SliceTable::default());
        let all = lacking.intern(&counts).0;
        inside.iter().for_each(|(&node, &item)| items.add(node, all, Way::from(item)));
        let mut item = items.first;
        while let Some((node, piece)) = items.get(item) {
            let (same, products) = self.users(node, Composition::Parallel);
            self.budget.spend(2 + same.len())?;
            same.into_iter().for_each(|user| items.add(user, piece, Way::from(item)));
            let left = lacking.get(piece).to_vec();
            for (user, other, _) in products {
                // Counts through the non-empty parts of what is left.
                let mut taken = vec![0; left.len()];
                while let Some(place) = taken.iter().zip(&left).position(|(taken, left)| taken < left) {
                    taken[..place].fill(0);
                    taken[place] += 1;
                    let part = pomsets
                        .parallel(components.iter().copied().zip(taken.iter().copied()), self.budget)?;
                    if self.parser.parse(pomsets, other, part, self.budget)?.is_some() {
                        let rest = Vec::from_iter(left.iter().zip(&taken).map(|(left, taken)| left - taken));
                        items.add(user, lacking.intern(&rest).0, Way::from(item));
                    }
                }
            }
            item += 1;
        }
        Ok(items.complete(Some(lacking.intern(&vec![0; counts.len()]).0)))
    }
}

/// The automaton that reads `stretches` in turn, and each that has an excess once or more. `None` stands for
/// the layer inside. The first state is 0, and the last is the highest.
fn automaton(stretches: &[(Option<Pomset>, i64)], pomsets: &Pomsets) -> Vec<Edge> {
    let (mut edges, mut state) = (Vec::new(), 0);
    for (stretch, excess) in stretches {
        let factors =
            stretch.as_ref().map_or(vec![None], |u| pomsets.factors(u).iter().copied().map(Some).collect());
        let (first, last) = (state, state + factors.len());
        for &factor in &factors {
            edges.push(Edge {
                ends: [state, state + 1],
                factor,
                excess: if state == first { *excess } else { 0 },
            });
            state += 1;
        }
        if *excess != 0 {
            edges.push(Edge { ends: [last, first + 1], factor: factors[0], excess: *excess });
        }
    }
    edges
}

/// The greatest value of `sign · (i − j)` for `goal`. Unless a cycle raises it, a best derivation repeats no
/// item on a path, so a component settles within as many rounds as it has items.
fn greatest(
    ways: &[Vec<Way>],
    components: &Components,
    goal: usize,
    sign: i64,
    budget: &Budget,
) -> Limited<Option<u64>> {
    const HUGE: i64 = 1 << 60;
    let mut best: Vec<Option<i64>> = vec![None; ways.len()];
    for members in components.iter() {
        // Items are numbered after those from which they first followed.
        let mut members = members.to_vec();
        members.sort_unstable();
        for round in 0.. {
            let mut rose = false;
            for &item in &members {
                budget.spend(ways[item].len())?;
                let total = |way: &Way| {
                    way.from.iter().flatten().try_fold(sign * way.excess, |sum, &x| Some(sum + best[x]?))
                };
                let value = ways[item].iter().filter_map(total).max();
                rose |= value > best[item];
                best[item] = value;
                if value.is_some_and(|value| value.abs() > HUGE) || (rose && round > members.len()) {
                    return Ok(None);
                }
            }
            if !rose {
                break;
            }
        }
    }
    Ok(best[goal].and_then(|value| value.try_into().ok()))
}
