//! Strongly connected components (Tarjan), without recursion and within the budget.

use super::budget::Budget;
use super::limits::Limited;

const UNSEEN: u32 = u32::MAX;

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
