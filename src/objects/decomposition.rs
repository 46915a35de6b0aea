//! A poset as a series-parallel pomset, or else an N in it, in about linear time.
//!
//! The method is that of Valdes, Tarjan and Lawler, *The recognition of series parallel digraphs* (1982). Without
//! an N, the covers of an event are just its *short* pairs, those that rise the fewest levels. These make a
//! network with an edge for each event, which shrinks to one edge by joining edges in series and in parallel.
//! Last, every other pair must follow. Each of the three steps shows an N if it fails.

use super::pomset::{Pomset, Pomsets};
use super::poset::Poset;
use super::term::Composition;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::slice_table::SliceTable;
use rustc_hash::FxHashMap;

/// `[w, x, y, z]` with `w < y`, `x < y`, `x < z`, and no other two ordered.
pub type N = [usize; 4];

pub fn decompose(poset: &Poset, pomsets: &mut Pomsets, budget: &Budget) -> Limited<Result<Pomset, N>> {
    if poset.size() == 0 {
        return Ok(Ok(Pomset::EMPTY));
    }
    let skeleton = Skeleton::of(poset, budget)?;
    let mut network = match skeleton.network()? {
        Ok(network) => network,
        Err(n) => return Ok(Err(n)),
    };
    network.shrink(budget)?;
    if let Some(n @ [w, x, y, z]) = network.bridge() {
        // The long pairs may order more of these four than the short ones do.
        for (one, other) in [(w, x), (w, z), (y, z)] {
            if let Some(n) = skeleton.n_on_chain(one.min(other), one.max(other))? {
                return Ok(Err(n));
            }
        }
        return Ok(Err(n));
    }
    let ranks = network.ranks(budget)?;
    for (x, y) in poset.pairs() {
        budget.tick()?;
        let follows = ranks[x][0] < ranks[y][0] && ranks[x][1] < ranks[y][1];
        if !follows && let Some(n) = skeleton.n_on_chain(x, y)? {
            return Ok(Err(n));
        }
    }
    network.pomset(network.parts.len() - 1, poset, pomsets, budget).map(Ok)
}

/// A poset, with its short pairs. Each of those is a cover.
struct Skeleton<'a> {
    whole: &'a Poset,
    short: Poset,
    levels: Vec<usize>,
    budget: &'a Budget,
}

impl<'a> Skeleton<'a> {
    fn of(whole: &'a Poset, budget: &'a Budget) -> Limited<Self> {
        let levels = whole.levels(budget)?;
        let nearest =
            Vec::from_iter(whole.above.iter().map(|uppers| uppers.iter().map(|&y| levels[y]).min()));
        let pairs = whole.pairs().filter(|&(x, y)| Some(levels[y]) == nearest[x]);
        let short = Poset::new(whole.labels.clone(), pairs, budget)?;
        Ok(Self { whole, short, levels, budget })
    }

    /// Events with the same events below them start at one junction, and those below them end there.
    fn network(&self) -> Limited<Result<Network, N>> {
        let mut junctions = SliceTable::default();
        let mut network = Network::default();
        let mut starts = Vec::with_capacity(self.short.size());
        for (lowers, &level) in self.short.below.iter().zip(&self.levels) {
            self.budget.spend(1 + lowers.len())?;
            let (junction, is_new) = junctions.intern(lowers);
            if is_new {
                network.junctions.push(Junction { level, ..Junction::default() });
            }
            starts.push(junction);
        }
        let sink = network.junctions.len();
        network.junctions.push(Junction { level: usize::MAX, ..Junction::default() });
        let mut ends = Vec::with_capacity(starts.len());
        for (x, uppers) in self.short.above.iter().enumerate() {
            self.budget.spend(1 + uppers.len())?;
            let end = uppers.first().map_or(sink, |&y| starts[y]);
            if let Some(&z) = uppers.iter().find(|&&z| starts[z] != end)
                && let Some(n) = self.n_at_fork(x, uppers[0], z).or_else(|| self.n_at_fork(x, z, uppers[0]))
            {
                return Ok(Err(n));
            }
            ends.push(end);
        }
        network.parts.extend((0..starts.len()).map(|event| Part { event, size: 1, halves: None }));
        for (event, (from, to)) in starts.into_iter().zip(ends).enumerate() {
            self.budget.tick()?;
            network.connect(from, to, event);
        }
        Ok(Ok(network))
    }

    /// `y` and `z` are on one level, so what is shortly below `y` and not `z` is not below `z` at all.
    fn n_at_fork(&self, x: usize, y: usize, z: usize) -> Option<N> {
        let w = self.short.below[y].iter().find(|w| self.short.below[z].binary_search(w).is_err())?;
        Some([*w, x, y, z])
    }

    /// If `low < high`, a longest chain between them is one of covers. A cover that is not short is the middle
    /// of an N: its lower event has a nearer cover, and its upper event has one just a level down.
    fn n_on_chain(&self, low: usize, high: usize) -> Limited<Option<N>> {
        // For each event above `low`, the steps of a longest chain from there, and the event before it.
        let mut chains = FxHashMap::from_iter([(low, (0usize, low))]);
        for y in low + 1..=high {
            let lowers = &self.whole.below[y];
            self.budget.spend(1 + lowers.len())?;
            if let Some(longest) = lowers.iter().filter_map(|&x| Some((chains.get(&x)?.0 + 1, x))).max() {
                chains.insert(y, longest);
            }
        }
        let mut y = high;
        while let Some(&(1.., x)) = chains.get(&y) {
            let z = self.short.above[x][0];
            if self.levels[z] < self.levels[y] {
                let w = self.whole.below[y].iter().find(|&&w| self.levels[w] + 1 == self.levels[y]);
                return Ok(w.map(|&w| [w, x, y, z]));
            }
            y = x;
        }
        Ok(None)
    }
}

/// An event, or two earlier parts joined.
struct Part {
    /// Any one of its events.
    event: usize,
    size: usize,
    halves: Option<(Composition, [usize; 2])>,
}

/// The junctions at the far ends of some edges. Their exclusive or is enough to give the last that is left.
#[derive(Clone, Copy, Default)]
struct Neighbours {
    count: usize,
    mixed: usize,
}

impl Neighbours {
    fn add(&mut self, junction: usize) {
        self.count += 1;
        self.mixed ^= junction;
    }

    fn remove(&mut self, junction: usize) {
        self.count -= 1;
        self.mixed ^= junction;
    }

    fn only(self) -> Option<usize> {
        (self.count == 1).then_some(self.mixed)
    }
}

#[derive(Default)]
struct Junction {
    /// Every edge leads to a higher one.
    level: usize,
    before: Neighbours,
    after: Neighbours,
}

#[derive(Default)]
struct Network {
    junctions: Vec<Junction>,
    /// The part that leads from one junction to another.
    edges: FxHashMap<(usize, usize), usize>,
    /// The events come first.
    parts: Vec<Part>,
}

impl Network {
    fn join(&mut self, how: Composition, halves @ [first, second]: [usize; 2]) -> usize {
        let size = self.parts[first].size + self.parts[second].size;
        self.parts.push(Part { event: self.parts[first].event, size, halves: Some((how, halves)) });
        self.parts.len() - 1
    }

    /// Adds an edge, in parallel with the one that is there.
    fn connect(&mut self, from: usize, to: usize, mut part: usize) {
        if let Some(&beside) = self.edges.get(&(from, to)) {
            part = self.join(Composition::Parallel, [beside, part]);
        } else {
            self.junctions[from].after.add(to);
            self.junctions[to].before.add(from);
        }
        self.edges.insert((from, to), part);
    }

    fn disconnect(&mut self, from: usize, to: usize) -> usize {
        self.junctions[from].after.remove(to);
        self.junctions[to].before.remove(from);
        let part = self.edges[&(from, to)];
        self.edges.remove(&(from, to));
        part
    }

    /// Takes out each junction that has one edge in and one out, for as long as there is one.
    fn shrink(&mut self, budget: &Budget) -> Limited<()> {
        let mut pending = Vec::from_iter(0..self.junctions.len());
        while let Some(middle) = pending.pop() {
            budget.tick()?;
            let Junction { before, after, .. } = self.junctions[middle];
            if let Some((from, to)) = before.only().zip(after.only()) {
                let halves = [self.disconnect(from, middle), self.disconnect(middle, to)];
                let part = self.join(Composition::Sequential, halves);
                self.connect(from, to, part);
                pending.extend([from, to]);
            }
        }
        Ok(())
    }

    /// An N of the short pairs, if the network has not shrunk to one edge. The nearest junction after the last
    /// fork has one edge out, and so a second edge in, which cannot come from that fork.
    fn bridge(&self) -> Option<N> {
        let level = |junction: usize| (self.junctions[junction].level, junction);
        let forks = (0..self.junctions.len()).filter(|&junction| self.junctions[junction].after.count > 1);
        let fork = forks.max_by_key(|&junction| level(junction))?;
        let nearest = self.edges.keys().filter(|edge| edge.0 == fork).map(|edge| level(edge.1)).min()?.1;
        let event = |is_wanted: &dyn Fn(usize, usize) -> bool| {
            let wanted = self.edges.iter().filter(|&(&(from, to), _)| is_wanted(from, to));
            wanted.map(|(_, &part)| self.parts[part].event).min()
        };
        Some([
            event(&|from, to| to == nearest && from != fork)?,
            event(&|_, to| to == fork)?,
            event(&|from, _| from == nearest)?,
            event(&|from, to| from == fork && to != nearest)?,
        ])
    }

    /// For each event, its places from left to right, and with all parallel parts mirrored. One event is below
    /// another exactly if it is first both ways.
    fn ranks(&self, budget: &Budget) -> Limited<Vec<[usize; 2]>> {
        let mut ranks = vec![[0, 0]; self.parts.len()];
        for (whole, part) in self.parts.iter().enumerate().rev() {
            budget.tick()?;
            let Some((how, [first, second])) = part.halves else { break };
            let [plain, mirrored] = ranks[whole];
            ranks[first] = [plain, mirrored];
            ranks[second] = [plain + self.parts[first].size, mirrored];
            match how {
                Composition::Sequential => ranks[second][1] += self.parts[first].size,
                Composition::Parallel => ranks[first][1] += self.parts[second].size,
            }
        }
        Ok(ranks)
    }

    fn pomset(&self, part: usize, poset: &Poset, pomsets: &mut Pomsets, budget: &Budget) -> Limited<Pomset> {
        let Some((how, _)) = self.parts[part].halves else { return Ok(Pomset::letter(poset.labels[part])) };
        let mut operands = Vec::new();
        let mut pending = vec![part];
        while let Some(inner) = pending.pop() {
            match self.parts[inner].halves {
                Some((same, [first, second])) if same == how => pending.extend([second, first]),
                _ => operands.push(budget.descend(|| self.pomset(inner, poset, pomsets, budget))?),
            }
        }
        pomsets.compose(how, &operands, budget)
    }
}
