//! Membership in any system, by Earley's algorithm, which also finds a derivation.
//!
//! The parser reads a pomset part by part: a sequence factor by factor, from the left, and a parallel
//! composition component by component, in any order. A *position* says how far it has got. In a sequence
//! that is an index; in a parallel composition it is the multiset of the components not yet read.
//!
//! A *frame* is like a call of a function: "read a member of this node, beginning at this position". An
//! *item* is a fact about a frame: it can get to such a position with such a node still to read. To read
//! `x · y`, a frame calls a frame for `x`, and goes on with `y` from each position at which that one ends.
//! A frame is only ever made once and an item only worked on once, so left recursion, cycles of unit rules
//! and forks that read nothing need no care.
//!
//! While reading a sequence, the parser may meet `x ∥ y`. That can match one factor, which is a smaller
//! pomset and is parsed on its own. Or one thread is empty, and the other reads on in the sequence. The
//! same holds with the two compositions exchanged.
//!
//! Two things differ from the textbook. The `y` of `x · y` gets no frame of its own, so right recursion
//! takes linear time. And the frames that stand at one place are kept as bits, 64 to a word, which speeds
//! up ambiguous grammars. A table of all intervals (CYK) was turned down: it is cubic on every grammar.

use crate::algorithms::equations::smallest::Smallest;
use crate::algorithms::equations::system::{Node, System};
use crate::base::budget::Budget;
use crate::base::components::Components;
use crate::base::limits::Limited;
use crate::base::slice_table::SliceTable;
use crate::base::{OrderedMap, OrderedSet, arena_id, set_bits};
use crate::objects::pomset::{Parts, Pomset, Pomsets};
use crate::objects::term::{Composition, Form};
use rustc_hash::FxHashMap;

/// With fewer distinct components, it is not worth looking for those that are alike.
const MERGED_FROM: usize = 4;

arena_id! {
    /// A derivation in [`Parser::trees`].
    Tree
}

/// A sum has the child that was chosen, a product has two, and a closure has its body and itself or
/// nothing. Children come before their parents.
#[derive(Clone, Copy, Debug)]
pub struct Branch {
    pub node: Node,
    pub children: [Option<Tree>; 2],
}

/// The furthest that a failed parse got.
pub struct Stuck {
    pub how: Composition,
    /// The factors or components before and after that point, with their counts.
    pub read: Vec<(Pomset, u64)>,
    pub unread: Vec<(Pomset, u64)>,
    /// The letters, and the nodes of the other composition, that were tried there.
    pub expected: Vec<Node>,
    pub could_stop: bool,
}

pub struct Parser {
    pub system: System,
    smallest: Smallest,
    components: Components,
    /// If not, every success is given the same empty tree.
    keeps_trees: bool,
    pub trees: Vec<Branch>,
    parsed: FxHashMap<(Node, Pomset), Option<Tree>>,
}

impl Parser {
    pub fn new(system: System, smallest: Smallest, keeps_trees: bool, budget: &Budget) -> Limited<Self> {
        let components = system.components(&Vec::from_iter(system.nodes()), budget)?;
        let trees = vec![Branch { node: Node::ONE, children: [None; 2] }];
        Ok(Self { system, smallest, components, keeps_trees, trees, parsed: FxHashMap::default() })
    }

    /// A parser that only tells members from others.
    pub fn without_trees(system: System, budget: &Budget) -> Limited<Self> {
        let smallest = Smallest::of(&system, budget)?;
        Self::new(system, smallest, false, budget)
    }

    /// A derivation of `u` from `node`, if there is one.
    pub fn parse(
        &mut self,
        pomsets: &Pomsets,
        node: Node,
        u: Pomset,
        budget: &Budget,
    ) -> Limited<Option<Tree>> {
        if let Some(&known) = self.parsed.get(&(node, u)) {
            return Ok(known);
        }
        if self.smallest.events(node).is_none_or(|needed| needed > pomsets.events(u)) {
            return Ok(None);
        }
        let mut chart = Chart::new(self, pomsets, node, u, budget)?;
        let tree = match budget.descend(|| chart.fill(node))? {
            Some(end) if chart.parser.keeps_trees => Some(chart.tree(0, end)?),
            end => end.map(|_| Tree::at(0)),
        };
        self.parsed.insert((node, u), tree);
        Ok(tree)
    }

    /// How far a parse of `u` from `node` gets.
    pub fn furthest(&mut self, pomsets: &Pomsets, node: Node, u: Pomset, budget: &Budget) -> Limited<Stuck> {
        let mut chart = Chart::new(self, pomsets, node, u, budget)?;
        chart.fill(node)?;
        let (position, expected) =
            (chart.frontier.position as usize, chart.frontier.expected.into_iter().collect());
        let (how, read, unread) = match chart.input {
            Input::Word(factors) => {
                let once = |factors: &[Pomset]| factors.iter().map(|&factor| (factor, 1)).collect();
                (Composition::Sequential, once(&factors[..position]), once(&factors[position..]))
            }
            Input::Multiset(components, remainders) => {
                let counts = || components.iter().zip(remainders.get(position));
                let read = counts().map(|(&(v, all), left)| (v, all - left)).collect();
                (Composition::Parallel, read, counts().map(|(&(v, _), &left)| (v, left)).collect())
            }
        };
        Ok(Stuck { how, read, unread, expected, could_stop: chart.frontier.could_stop })
    }

    /// Components with the same verdict as `components`, and fewer sub-multisets. In a derivation, each
    /// component is all that some thread derives, so those that the same threads derive can stand for one
    /// another. One that no thread derives settles the matter alone.
    fn merge_alike(
        &mut self,
        pomsets: &Pomsets,
        components: &[(Pomset, u64)],
        budget: &Budget,
    ) -> Limited<Vec<(Pomset, u64)>> {
        if self.keeps_trees || components.len() < MERGED_FROM {
            return Ok(components.to_vec());
        }
        budget.spend(self.system.len())?;
        let forks =
            self.system.nodes().filter(|&x| self.system.form(x).composition() == Some(Composition::Parallel));
        let threads: OrderedSet<Node> =
            forks.filter_map(|x| self.system.halves(x)).flat_map(<[Node; 2]>::from).collect();
        let mut classes = OrderedMap::<Vec<Node>, (Pomset, u64)>::default();
        for &(component, count) in components {
            let mut deriving = Vec::new();
            for &thread in &threads {
                budget.tick()?;
                deriving.extend(self.parse(pomsets, thread, component, budget)?.map(|_| thread));
            }
            if deriving.is_empty() {
                return Ok(vec![(component, 2)]);
            }
            classes.entry(deriving).or_insert((component, 0)).1 += count;
        }
        Ok(classes.into_values().collect())
    }

    fn grow(&mut self, node: Node, children: [Option<Tree>; 2]) -> Tree {
        self.trees.push(Branch { node, children });
        Tree::at(self.trees.len() - 1)
    }

    /// A derivation of the empty pomset from a nullable node.
    fn empty_tree(&mut self, node: Node, budget: &Budget) -> Limited<Tree> {
        if let Some(&Some(tree)) = self.parsed.get(&(node, Pomset::EMPTY)) {
            return Ok(tree);
        }
        let operands = match self.system.form(node) {
            Form::Sum(..) => [Some(self.smallest.choice(node)), None],
            Form::Seq(x, y) | Form::Par(x, y) => [Some(x), Some(y)],
            _ => [None, None],
        };
        let [x, y] = operands.map(|x| x.map(|x| budget.descend(|| self.empty_tree(x, budget))).transpose());
        let tree = self.grow(node, [x?, y?]);
        self.parsed.insert((node, Pomset::EMPTY), Some(tree));
        Ok(tree)
    }

    /// The operand of a product that gets a frame, the other, and whether they are swapped. Threads
    /// commute, so the one that recurs can go second.
    fn reading_order(&self, product: Node) -> (Node, Node, bool) {
        let (x, y) = self.system.halves(product).unwrap_or((Node::ZERO, Node::ZERO));
        let recurs = |operand: Node| self.components.together(operand.index(), product.index());
        let swapped = matches!(self.system.form(product), Form::Par(..)) && recurs(x) && !recurs(y);
        if swapped { (y, x, true) } else { (x, y, false) }
    }
}

enum Input {
    Word(Vec<Pomset>),
    /// The components, and the vectors of counts left that serve as positions.
    Multiset(Vec<(Pomset, u64)>, SliceTable<u64>),
}

/// A node to be read from a position.
type Place = (Node, u32);

/// The frames `64 * block + i`, for the bits `i` of `mask`.
#[derive(Clone, Copy)]
struct Frames {
    block: u32,
    mask: u64,
}

impl Frames {
    fn only(frame: usize) -> Self {
        Self { block: (frame / 64) as u32, mask: 1 << (frame % 64) }
    }

    fn iter(self) -> impl Iterator<Item = usize> {
        set_bits(self.mask).map(move |bit| self.block as usize * 64 + bit)
    }
}

/// How an item follows from the one at an earlier place of its frame.
#[derive(Clone, Copy)]
enum Reason {
    Chose,
    /// A letter, or no turn of a closure.
    Finished,
    /// A whole factor or component, with its derivation.
    Read(Tree),
    /// The operand on this side reads, and the other is empty.
    Alone(usize),
    /// This frame has read the first operand.
    Returned(usize),
}

#[derive(Default)]
struct Frame {
    /// The products that go on when this frame ends, each with the frames that it is in.
    callers: Vec<(Node, Frames)>,
    ends: Vec<u32>,
}

#[derive(Default)]
struct Frontier {
    position: u32,
    progress: u64,
    expected: OrderedSet<Node>,
    could_stop: bool,
}

struct Chart<'a> {
    parser: &'a mut Parser,
    pomsets: &'a Pomsets,
    budget: &'a Budget,
    input: Input,
    frames: OrderedMap<Place, Frame>,
    /// For a place and a block: the frames seen there, and those not yet worked on.
    items: FxHashMap<(Place, u32), (u64, u64)>,
    agenda: Vec<(Place, u32)>,
    /// In a word, the items for the next position wait, so that `items` holds one position only.
    waiting: Vec<(Place, Frames, Place, Reason)>,
    reasons: FxHashMap<(Place, usize), (Place, Reason)>,
    frontier: Frontier,
}

impl<'a> Chart<'a> {
    fn new(
        parser: &'a mut Parser,
        pomsets: &'a Pomsets,
        node: Node,
        u: Pomset,
        budget: &'a Budget,
    ) -> Limited<Self> {
        let input = match (pomsets.parts(u), parser.system.form(node).composition()) {
            (Parts::Parallel(components), Some(Composition::Parallel)) => {
                let components = parser.merge_alike(pomsets, components, budget)?;
                let mut remainders = SliceTable::default();
                remainders.intern(&Vec::from_iter(components.iter().map(|component| component.1)));
                Input::Multiset(components, remainders)
            }
            _ => Input::Word(pomsets.factors(&u).to_vec()),
        };
        let (frames, items, agenda, waiting, reasons, frontier) = Default::default();
        Ok(Self { parser, pomsets, budget, input, frames, items, agenda, waiting, reasons, frontier })
    }

    /// The position at which `root` has read everything, if it can.
    fn fill(&mut self, root: Node) -> Limited<Option<u32>> {
        self.frame_for((root, 0));
        loop {
            while let Some(key @ (place, block)) = self.agenda.pop() {
                self.budget.spend(2)?;
                let mask = self.items.get_mut(&key).map_or(0, |masks| std::mem::take(&mut masks.1));
                let root_ends = place.0 == Node::ONE && block == 0 && mask & 1 == 1;
                if root_ends && self.left_at(place.1) == 0 {
                    return Ok(Some(place.1));
                }
                if self.parser.keeps_trees {
                    self.note_progress(place, root_ends);
                }
                self.work_on(place, Frames { block, mask })?;
            }
            if self.waiting.is_empty() {
                return Ok(None);
            }
            if self.items.capacity() > 8 * self.items.len() + 64 {
                self.items = FxHashMap::default();
            }
            self.items.clear();
            for (place, frames, before, reason) in std::mem::take(&mut self.waiting) {
                self.add(place, frames, Some((before, reason)));
            }
        }
    }

    /// The number of factors or components not yet read.
    fn left_at(&self, position: u32) -> u64 {
        match &self.input {
            Input::Word(factors) => factors.len() as u64 - u64::from(position),
            Input::Multiset(_, remainders) => remainders.get(position as usize).iter().sum(),
        }
    }

    fn how(&self) -> Composition {
        if matches!(self.input, Input::Word(_)) { Composition::Sequential } else { Composition::Parallel }
    }

    fn note_progress(&mut self, (node, position): Place, root_ends: bool) {
        let progress = self.left_at(0) - self.left_at(position);
        if progress > self.frontier.progress {
            self.frontier = Frontier { position, progress, ..Frontier::default() };
        }
        let form = self.parser.system.form(node);
        if position == self.frontier.position {
            self.frontier.could_stop |= root_ends;
            // A product with an operand that is always empty reads nothing of its own.
            let is_proper =
                || form.operands().all(|operand| self.parser.smallest.has_non_empty_member(operand));
            if matches!(form, Form::Letter(_))
                || (form.composition() == Some(self.how().dual()) && is_proper())
            {
                self.frontier.expected.insert(node);
            }
        }
    }

    #[inline]
    fn add(&mut self, place: Place, frames: Frames, reason: Option<(Place, Reason)>) {
        if self.parser.smallest.events(place.0).is_none() {
            return;
        }
        let (seen, unworked) = self.items.entry((place, frames.block)).or_default();
        let new = Frames { mask: frames.mask & !*seen, ..frames };
        if new.mask == 0 {
            return;
        }
        if *unworked == 0 {
            self.agenda.push((place, frames.block));
        }
        *seen |= new.mask;
        *unworked |= new.mask;
        if let Some(reason) = reason.filter(|_| self.parser.keeps_trees) {
            self.reasons.extend(new.iter().map(|frame| ((place, frame), reason)));
        }
    }

    fn frame_for(&mut self, place: Place) -> usize {
        self.frames.get_index_of(&place).unwrap_or_else(|| {
            let (frame, _) = self.frames.insert_full(place, Frame::default());
            self.add(place, Frames::only(frame), None);
            frame
        })
    }

    fn work_on(&mut self, place @ (node, position): Place, frames: Frames) -> Limited<()> {
        let form = self.parser.system.form(node);
        let go = |chart: &mut Self, next, reason| chart.add((next, position), frames, Some((place, reason)));
        if matches!(form, Form::Star(_) | Form::Dagger(_)) {
            go(self, Node::ONE, Reason::Finished);
        }
        match (form, self.parser.system.halves(node)) {
            (Form::One, _) if node == Node::ONE => {
                frames.iter().try_for_each(|frame| self.end(frame, position))?
            }
            (Form::One, _) => go(self, Node::ONE, Reason::Finished),
            (Form::Letter(_), _) => self.read_one(place, frames)?,
            (Form::Sum(x, y), _) => [y, x].into_iter().for_each(|next| go(self, next, Reason::Chose)),
            (_, Some(_)) if form.composition() == Some(self.how()) => self.call(place, frames)?,
            (_, Some((x, y))) => {
                for (side, reader, other) in [(1, y, x), (0, x, y)] {
                    if self.parser.smallest.nullable(other) {
                        go(self, reader, Reason::Alone(side));
                    }
                }
                self.read_one(place, frames)?;
            }
            (_, None) => {}
        }
        Ok(())
    }

    fn call(&mut self, place @ (product, position): Place, frames: Frames) -> Limited<()> {
        let (first, second, _) = self.parser.reading_order(product);
        let frame = self.frame_for((first, position));
        let callers = &mut self.frames[frame].callers;
        self.budget.spend(callers.len() / 16)?;
        match callers.iter_mut().rev().find(|(node, known)| *node == product && known.block == frames.block) {
            Some((_, known)) => known.mask |= frames.mask,
            None => callers.push((product, frames)),
        }
        for index in 0..self.frames[frame].ends.len() {
            self.budget.tick()?;
            self.add(
                (second, self.frames[frame].ends[index]),
                frames,
                Some((place, Reason::Returned(frame))),
            );
        }
        Ok(())
    }

    fn end(&mut self, frame: usize, position: u32) -> Limited<()> {
        let begun = self.frames.keys()[frame].1;
        // In a word, a frame gets no new callers once its position is past.
        if begun == position || self.how() == Composition::Parallel {
            self.frames[frame].ends.push(position);
        }
        let callers = std::mem::take(&mut self.frames[frame].callers);
        for &(product, frames) in &callers {
            let (_, second, _) = self.parser.reading_order(product);
            self.add((second, position), frames, Some(((product, begun), Reason::Returned(frame))));
        }
        let work = callers.len();
        self.frames[frame].callers = callers;
        self.budget.spend(work)
    }

    /// Lets a letter, or a node of the other composition, read one factor or component.
    fn read_one(&mut self, place @ (node, position): Place, frames: Frames) -> Limited<()> {
        let (parser, pomsets, budget) = (&mut *self.parser, self.pomsets, self.budget);
        let mut read = |part: Pomset| match (parser.system.form(node), pomsets.parts(part)) {
            (Form::Letter(a), _) => Ok((part == Pomset::letter(a)).then_some(Reason::Finished)),
            (_, Parts::Letter(_)) => Ok(None),
            _ => parser.parse(pomsets, node, part, budget).map(|tree| tree.map(Reason::Read)),
        };
        let mut ends = Vec::new();
        match &mut self.input {
            Input::Word(factors) => {
                if let Some(reason) =
                    factors.get(position as usize).map_or(Ok(None), |&factor| read(factor))?
                {
                    self.waiting.push(((Node::ONE, position + 1), frames, place, reason));
                }
            }
            Input::Multiset(components, remainders) => {
                budget.spend(components.len())?;
                for (index, &(component, _)) in components.iter().enumerate() {
                    if remainders.get(position as usize)[index] > 0
                        && let Some(reason) = read(component)?
                    {
                        let mut left = remainders.get(position as usize).to_vec();
                        left[index] -= 1;
                        ends.push((remainders.intern(&left).0 as u32, reason));
                    }
                }
            }
        }
        ends.into_iter().for_each(|(end, reason)| self.add((Node::ONE, end), frames, Some((place, reason))));
        Ok(())
    }

    /// The derivation with which `frame` ends at `end`, built backwards from the first reasons found.
    fn tree(&mut self, frame: usize, end: u32) -> Limited<Tree> {
        let (mut place, mut tree) = ((Node::ONE, end), Tree::at(0));
        while let Some(&(before @ (node, _), reason)) = self.reasons.get(&(place, frame)) {
            self.budget.tick()?;
            let in_order = |first, second, swap| {
                if swap { [Some(second), Some(first)] } else { [Some(first), Some(second)] }
            };
            tree = match reason {
                Reason::Chose => self.parser.grow(node, [Some(tree), None]),
                Reason::Finished => self.parser.grow(node, [None, None]),
                Reason::Read(whole) => whole,
                Reason::Alone(side) => {
                    let (x, y) = self.parser.system.halves(node).unwrap_or((Node::ONE, Node::ONE));
                    let empty = self.parser.empty_tree([y, x][side], self.budget)?;
                    self.parser.grow(node, in_order(tree, empty, side == 1))
                }
                Reason::Returned(callee) => {
                    let first = self.budget.descend(|| self.tree(callee, place.1))?;
                    let (_, _, swapped) = self.parser.reading_order(node);
                    self.parser.grow(node, in_order(first, tree, swapped))
                }
            };
            place = before;
        }
        Ok(tree)
    }
}
