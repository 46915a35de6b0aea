//! Lays a directed graph out in columns, after Sugiyama. Vertices take the even columns. An edge has a
//! slot of its own in each column that it passes, and its label sits in one of them, so labels overlap
//! neither each other nor a vertex.

use crate::base::budget::Budget;
use crate::base::limits::Limited;

const MOST_SLOTS: usize = 4000;
const ORDERING_SWEEPS: usize = 12;
const PLACING_SWEEPS: usize = 60;
const CLEARANCE: f64 = 0.3;

/// The room that something takes around its centre line.
#[derive(Clone, Copy, Default)]
pub struct Extent {
    pub width: f64,
    pub above: f64,
    pub below: f64,
}

/// An edge between two different vertices.
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub label: Extent,
}

#[derive(Clone, Copy)]
pub struct Spot {
    pub x: f64,
    pub y: f64,
    pub column_width: f64,
}

pub struct Layout {
    pub vertices: Vec<Spot>,
    /// For each edge, the spots that it passes in order. Its label is on the first.
    pub routes: Vec<Vec<Spot>>,
    pub width: f64,
    pub height: f64,
}

#[derive(Default)]
struct Slot {
    column: usize,
    extent: Extent,
    /// In the columns to the left and to the right.
    neighbours: [Vec<usize>; 2],
    /// Downwards.
    y: f64,
}

struct Grid {
    /// The vertices come first.
    slots: Vec<Slot>,
    columns: Vec<Vec<usize>>,
}

/// Ranks such that edges go up, but for those that close a cycle in a search from `root`.
fn ranks(vertices: usize, edges: &[Edge], root: usize) -> Vec<usize> {
    let successors = |v: usize| edges.iter().filter(move |edge| edge.from == v).map(|edge| edge.to);
    let (mut seen, mut finished, mut path) = (vec![false; vertices], Vec::new(), Vec::new());
    for root in [root].into_iter().chain(0..vertices) {
        path.extend((!std::mem::replace(&mut seen[root], true)).then_some(root));
        while let Some(&v) = path.last() {
            match successors(v).find(|&w| !seen[w]) {
                Some(w) => {
                    seen[w] = true;
                    path.push(w);
                }
                None => finished.extend(path.pop()),
            }
        }
    }
    let (mut rank, mut is_ranked) = (vec![0; vertices], vec![false; vertices]);
    for &v in finished.iter().rev() {
        is_ranked[v] = true;
        successors(v).filter(|&w| !is_ranked[w]).for_each(|w| rank[w] = rank[w].max(rank[v] + 1));
    }
    rank
}

/// `None` if the graph is too tangled for a page.
pub fn lay_out(vertices: &[Extent], edges: &[Edge], root: usize, budget: &Budget) -> Limited<Option<Layout>> {
    let rank = ranks(vertices.len(), edges, root);
    let mut grid = Grid { slots: Vec::new(), columns: Vec::new() };
    for (&extent, rank) in vertices.iter().zip(&rank) {
        grid.add(2 * rank, extent);
    }
    let mut chains = Vec::new();
    for edge in edges {
        let (left, right) =
            if rank[edge.from] < rank[edge.to] { (edge.from, edge.to) } else { (edge.to, edge.from) };
        let label_column = if left == edge.from { 2 * rank[left] + 1 } else { 2 * rank[right] - 1 };
        let mut chain: Vec<usize> = (2 * rank[left] + 1..2 * rank[right])
            .map(|column| {
                grid.add(column, if column == label_column { edge.label } else { Extent::default() })
            })
            .collect();
        for pair in [&[left][..], &chain, &[right]].concat().windows(2) {
            grid.slots[pair[0]].neighbours[1].push(pair[1]);
            grid.slots[pair[1]].neighbours[0].push(pair[0]);
        }
        if left != edge.from {
            chain.reverse();
        }
        chains.push(chain);
        if grid.slots.len() > MOST_SLOTS {
            return Ok(None);
        }
    }
    grid.untangle(budget)?;
    for sweep in 0..PLACING_SWEEPS {
        budget.spend(grid.slots.len())?;
        grid.sweep(sweep).for_each(|column| grid.settle(column, vertices.len()));
    }
    // Straightening one edge can make room for the next.
    chains.iter().cycle().take(3 * chains.len()).for_each(|chain| grid.straighten(chain));
    let (spots, width) = grid.spots();
    let reach = |side: fn(&Slot) -> f64| grid.slots.iter().map(side).fold(f64::MIN, f64::max);
    let route = |chain: &Vec<usize>| chain.iter().map(|&slot| spots[slot]).collect();
    Ok(Some(Layout {
        vertices: spots[..vertices.len()].to_vec(),
        routes: chains.iter().map(route).collect(),
        width,
        height: reach(|slot| slot.y + slot.extent.below) + reach(|slot| slot.extent.above - slot.y),
    }))
}

impl Grid {
    fn add(&mut self, column: usize, extent: Extent) -> usize {
        self.columns.resize(self.columns.len().max(column + 1), Vec::new());
        let y = self.columns[column].len() as f64;
        self.columns[column].push(self.slots.len());
        self.slots.push(Slot { column, extent, y, ..Slot::default() });
        self.slots.len() - 1
    }

    /// The columns, rightwards in even sweeps and leftwards in odd ones.
    fn sweep(&self, number: usize) -> impl Iterator<Item = usize> + use<> {
        let columns = self.columns.len();
        (0..columns).map(move |step| if number.is_multiple_of(2) { step } else { columns - 1 - step })
    }

    fn number_rows(&mut self, column: usize) {
        self.columns[column].iter().enumerate().for_each(|(row, &slot)| self.slots[slot].y = row as f64);
    }

    /// The crossings between the edges of two slots of a column, if `upper` is above `lower`.
    fn crossings(&self, upper: usize, lower: usize) -> usize {
        let sides = self.slots[upper].neighbours.iter().zip(&self.slots[lower].neighbours);
        let pairs = sides.flat_map(|(ones, others)| {
            ones.iter().flat_map(move |one| others.iter().map(move |other| (one, other)))
        });
        pairs.filter(|&(&one, &other)| self.slots[one].y > self.slots[other].y).count()
    }

    /// Sorts each column by the mean row of its neighbours, and keeps the order with fewest crossings.
    fn untangle(&mut self, budget: &Budget) -> Limited<()> {
        let mut best = (usize::MAX, Vec::new());
        for sweep in 0..ORDERING_SWEEPS {
            for column in self.sweep(sweep) {
                let key = |slot: usize| match &self.slots[slot].neighbours[sweep % 2][..] {
                    [] => self.slots[slot].y,
                    others => {
                        others.iter().map(|&other| self.slots[other].y).sum::<f64>() / others.len() as f64
                    }
                };
                let mut order = self.columns[column].clone();
                // Ties are turned over now and then, to get out of a rut.
                if sweep % 4 == 3 {
                    order.reverse();
                }
                order.sort_by(|&one, &other| key(one).total_cmp(&key(other)));
                self.columns[column] = order;
                self.number_rows(column);
            }
            let mut total = 0;
            for column in &self.columns {
                for (row, &upper) in column.iter().enumerate() {
                    budget.spend(column.len())?;
                    total +=
                        column[row + 1..].iter().map(|&lower| self.crossings(upper, lower)).sum::<usize>();
                }
            }
            if total < best.0 {
                best = (total, self.columns.clone());
            }
        }
        self.columns = best.1;
        (0..self.columns.len()).for_each(|column| self.number_rows(column));
        Ok(())
    }

    fn separation(&self, upper: usize, lower: usize) -> f64 {
        self.slots[upper].extent.below + CLEARANCE + self.slots[lower].extent.above
    }

    /// Moves the slots of a column as near to their neighbours as their order and sizes allow: slots
    /// that would collide are pooled, and move as one.
    fn settle(&mut self, column: usize, vertices: usize) {
        let members = self.columns[column].clone();
        let (mut offsets, mut pools) = (Vec::<f64>::new(), Vec::<(f64, f64, usize)>::new());
        for (row, &slot) in members.iter().enumerate() {
            let offset = offsets.last().map_or(0.0, |above| above + self.separation(members[row - 1], slot));
            offsets.push(offset);
            let (mut sum, mut weight, mut size) = (0.01 * (self.slots[slot].y - offset), 0.01, 1);
            for &other in self.slots[slot].neighbours.iter().flatten() {
                // The middle of a long edge matters most, as it should be straight.
                let pull = if slot.min(other) >= vertices { 4.0 } else { 1.0 };
                (sum, weight) = (sum + pull * (self.slots[other].y - offset), weight + pull);
            }
            while let Some(above) = pools.pop_if(|above| above.0 / above.1 > sum / weight) {
                (sum, weight, size) = (sum + above.0, weight + above.1, size + above.2);
            }
            pools.push((sum, weight, size));
        }
        let bases = pools.into_iter().flat_map(|(sum, weight, size)| std::iter::repeat_n(sum / weight, size));
        for ((slot, offset), base) in members.into_iter().zip(offsets).zip(bases) {
            self.slots[slot].y = base + offset;
        }
    }

    /// Puts the slots of an edge on one level, if there is one that is free in all their columns.
    fn straighten(&mut self, chain: &[usize]) {
        let (mut highest, mut lowest) = (f64::MIN, f64::MAX);
        for &slot in chain {
            for pair in self.columns[self.slots[slot].column].windows(2) {
                let distance = self.separation(pair[0], pair[1]);
                if pair[1] == slot {
                    highest = highest.max(self.slots[pair[0]].y + distance);
                } else if pair[0] == slot {
                    lowest = lowest.min(self.slots[pair[1]].y - distance);
                }
            }
        }
        if highest <= lowest {
            let mean = chain.iter().map(|&slot| self.slots[slot].y).sum::<f64>() / chain.len() as f64;
            chain.iter().for_each(|&slot| self.slots[slot].y = mean.clamp(highest, lowest));
        }
    }

    /// Where each slot is, with y upwards, and the width of it all.
    fn spots(&self) -> (Vec<Spot>, f64) {
        let (mut spots, mut left) = (vec![Spot { x: 0.0, y: 0.0, column_width: 0.0 }; self.slots.len()], 0.0);
        for column in &self.columns {
            let slots = || column.iter().map(|&slot| &self.slots[slot]);
            let column_width = slots().map(|slot| slot.extent.width).fold(0.0, f64::max);
            for &slot in column {
                spots[slot] = Spot { x: left + column_width / 2.0, y: -self.slots[slot].y, column_width };
            }
            // Steep edges need a wider gap to bend in.
            let drops = slots()
                .flat_map(|slot| slot.neighbours[1].iter().map(|&next| (self.slots[next].y - slot.y).abs()));
            left += column_width + 0.35 + 0.3 * drops.fold(0.0, f64::max);
        }
        (spots, left)
    }
}
