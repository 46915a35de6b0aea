//! The parts of a graph: what some roots reach, its strongly connected components (Tarjan), and groups that are
//! joined edge by edge. Nothing here recurses.

use super::OrderedSet;
use super::budget::Budget;
use super::limits::Limited;
use std::hash::Hash;

const UNSEEN: u32 = u32::MAX;

/// All that `roots` lead to, breadth first.
#[inline]
pub fn reachable<T: Copy + Eq + Hash, Successors: IntoIterator<Item = T>>(
    roots: impl IntoIterator<Item = T>,
    successors: impl Fn(T) -> Successors,
    budget: &Budget,
) -> Limited<OrderedSet<T>> {
    let (mut reached, mut next) = (OrderedSet::from_iter(roots), 0);
    while let Some(&vertex) = reached.get_index(next) {
        budget.tick()?;
        successors(vertex).into_iter().for_each(|successor| _ = reached.insert(successor));
        next += 1;
    }
    Ok(reached)
}

/// The components reachable from some roots. Each comes after all those that it reaches.
pub struct Components {
    component_of: Vec<u32>,
    vertices: Vec<usize>,
    bounds: Vec<usize>,
}

impl Components {
    pub fn find<Successors: Iterator<Item = usize>>(
        vertex_count: usize,
        roots: impl IntoIterator<Item = usize>,
        successors: impl Fn(usize) -> Successors,
        budget: &Budget,
    ) -> Limited<Self> {
        // A small graph then needs no second allocation, and a large one wastes little.
        let room = vertex_count.min(64);
        let mut found = Self {
            component_of: vec![UNSEEN; vertex_count],
            vertices: Vec::with_capacity(room),
            bounds: Vec::with_capacity(room + 1),
        };
        found.bounds.push(0);
        // While a vertex is open, its place in `open` serves as its discovery number.
        let mut place = vec![UNSEEN; vertex_count];
        let mut open = Vec::with_capacity(room);
        let mut path: Vec<(usize, u32, Successors)> = Vec::with_capacity(room.min(12));
        for root in roots {
            let mut entering = (place[root] == UNSEEN).then_some(root);
            loop {
                budget.tick()?;
                if let Some(vertex) = entering.take() {
                    place[vertex] = open.len() as u32;
                    open.push(vertex);
                    path.push((vertex, place[vertex], successors(vertex)));
                }
                let Some((vertex, low, rest)) = path.last_mut() else { break };
                match rest.next() {
                    Some(next) if place[next] == UNSEEN => entering = Some(next),
                    Some(next) if found.component_of[next] == UNSEEN => *low = place[next].min(*low),
                    Some(_) => {}
                    None => {
                        let (vertex, low) = (*vertex, *low);
                        path.pop();
                        if low == place[vertex] {
                            found.close(open.drain(low as usize..));
                        } else if let Some(parent) = path.last_mut() {
                            parent.1 = low.min(parent.1);
                        }
                    }
                }
            }
        }
        Ok(found)
    }

    fn close(&mut self, members: impl Iterator<Item = usize>) {
        let number = self.bounds.len() as u32 - 1;
        for member in members {
            self.component_of[member] = number;
            self.vertices.push(member);
        }
        self.bounds.push(self.vertices.len());
    }

    /// The number of the component that holds `vertex`, if that was reached.
    pub fn of(&self, vertex: usize) -> Option<usize> {
        self.component_of.get(vertex).filter(|&&number| number != UNSEEN).map(|&n| n as usize)
    }

    pub fn together(&self, one: usize, other: usize) -> bool {
        self.of(one) == self.of(other)
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &[usize]> + ExactSizeIterator {
        self.bounds.windows(2).map(|pair| &self.vertices[pair[0]..pair[1]])
    }
}

/// Disjoint lists of numbers, which can be joined.
pub struct Groups {
    pub group_of: Vec<usize>,
    pub members: Vec<Vec<usize>>,
}

impl Groups {
    pub fn singletons(count: usize) -> Self {
        Self { group_of: (0..count).collect(), members: (0..count).map(|member| vec![member]).collect() }
    }

    pub fn join(&mut self, one: usize, other: usize) {
        let mut pair = [self.group_of[one], self.group_of[other]];
        pair.sort_by_key(|&group| std::cmp::Reverse(self.members[group].len()));
        if pair[0] != pair[1] {
            let moved = std::mem::take(&mut self.members[pair[1]]);
            moved.iter().for_each(|&member| self.group_of[member] = pair[0]);
            self.members[pair[0]].extend(moved);
        }
    }
}
