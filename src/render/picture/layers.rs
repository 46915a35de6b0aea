//! The picture of a Hasse diagram that is not series-parallel, after Sugiyama: a column for each level.
//!
//! An arrow has a slot of its own in each column that it passes, so it never runs through an event. Each column
//! is sorted by where its neighbours are, several times over, and the order with the fewest crossings is kept.

use super::figure::{Border, Figure, Head, Node, Path, Stroke};
use super::geometry::point;
use super::hasse::{Hasse, MarkedN};
use super::text::{ForeignWidth, Text};
use crate::base::budget::Budget;
use crate::base::limits::Limited;

const WIDEST_NAME: f64 = 6.0;
/// The room above and below an event, and an arrow that passes.
const LEADING: f64 = 0.45;
const LANE: f64 = 0.3;
const PADDING: f64 = 0.1;
const SWEEPS: usize = 12;

/// An event, or where an arrow passes a column.
#[derive(Default)]
struct Slot {
    level: usize,
    height: f64,
    /// In the column before, and in the one after.
    neighbours: [Vec<usize>; 2],
    y: f64,
}

struct Layers {
    /// The events come first.
    slots: Vec<Slot>,
    /// From top to bottom.
    columns: Vec<Vec<usize>>,
}

pub fn figure(
    hasse: &Hasse,
    marked: &MarkedN,
    foreign_width: ForeignWidth,
    budget: &Budget,
) -> Limited<Figure> {
    let node = |(event, name)| {
        let border = if marked.events.contains(&event) { Border::Single } else { Border::None };
        Node::new(Text::of(name, [WIDEST_NAME; 2], foreign_width), border)
    };
    let mut nodes = Vec::from_iter(hasse.events.iter().enumerate().map(node));
    let slot = |(node, &level): (&Node, _)| Slot { level, height: node.size.y + LEADING, ..Slot::default() };
    let mut slots = Vec::from_iter(nodes.iter().zip(&marked.levels).map(slot));
    let mut routes = Vec::new();
    for &(before, after) in &hasse.covers {
        let mut route = vec![before];
        for level in marked.levels[before] + 1..marked.levels[after] {
            budget.tick()?;
            route.push(slots.len());
            slots.push(Slot { level, height: LANE, ..Slot::default() });
        }
        route.push(after);
        for step in route.windows(2) {
            slots[step[0]].neighbours[1].push(step[1]);
            slots[step[1]].neighbours[0].push(step[0]);
        }
        routes.push(route);
    }
    let mut layers = Layers::new(slots);
    layers.untangle(budget)?;
    let spans = layers.spans(&nodes);
    for (node, slot) in nodes.iter_mut().zip(&layers.slots) {
        node.centre = point(spans[slot.level][0].midpoint(spans[slot.level][1]), slot.y);
    }
    let strokes = routes.iter().map(|route| layers.arrow(route, &nodes, &spans)).collect();
    let mut figure = Figure { nodes, strokes };
    let bounds = figure.bounds();
    let mut caption = Node::new(
        Text::of(&marked.caption, [bounds.size().x.max(WIDEST_NAME); 2], foreign_width),
        Border::None,
    );
    caption.centre = point(bounds.centre().x, bounds.low.y - LEADING - caption.size.y / 2.0);
    figure.nodes.push(caption);
    Ok(figure)
}

impl Layers {
    fn new(slots: Vec<Slot>) -> Self {
        let mut columns = vec![Vec::new(); slots.iter().map(|slot| slot.level + 1).max().unwrap_or(0)];
        for (number, slot) in slots.iter().enumerate() {
            columns[slot.level].push(number);
        }
        let mut layers = Self { slots, columns };
        (0..layers.columns.len()).for_each(|level| layers.stack(level, &|_| 0.0));
        layers
    }

    /// Puts each slot of a column as near to where it is `wanted` as their order allows.
    fn stack(&mut self, level: usize, wanted: &dyn Fn(usize) -> f64) {
        // Runs of slots that touch: how many, and the sum of where each would have the column start.
        let mut runs: Vec<(usize, f64)> = Vec::new();
        let mut depths = Vec::new();
        let mut depth = 0.0;
        for (place, &slot) in self.columns[level].iter().enumerate() {
            depths.push(depth + self.slots[slot].height / 2.0);
            depth += self.slots[slot].height;
            let mut run = (1, wanted(place) + depths[place]);
            while let Some(above) = runs.pop_if(|above| above.1 / (above.0 as f64) < run.1 / run.0 as f64) {
                run = (above.0 + run.0, above.1 + run.1);
            }
            runs.push(run);
        }
        let tops = runs.into_iter().flat_map(|(count, sum)| std::iter::repeat_n(sum / count as f64, count));
        for ((&slot, top), depth) in self.columns[level].iter().zip(tops).zip(depths) {
            self.slots[slot].y = top - depth;
        }
    }

    /// The mean height of the slot's neighbours on these sides, or else its own.
    fn pull(&self, slot: usize, sides: &[usize]) -> f64 {
        let own = &self.slots[slot];
        let heights = Vec::from_iter(
            sides.iter().flat_map(|&side| &own.neighbours[side]).map(|&other| self.slots[other].y),
        );
        if heights.is_empty() { own.y } else { heights.iter().sum::<f64>() / heights.len() as f64 }
    }

    fn untangle(&mut self, budget: &Budget) -> Limited<()> {
        let mut best = (usize::MAX, Vec::new());
        for sweep in 0..SWEEPS {
            let side = sweep % 2;
            for step in 0..self.columns.len() {
                let level = if side == 0 { step } else { self.columns.len() - 1 - step };
                let mut pulls =
                    Vec::from_iter(self.columns[level].iter().map(|&slot| (self.pull(slot, &[side]), slot)));
                budget.sort(&mut pulls, |one, other| other.0.total_cmp(&one.0))?;
                self.columns[level] = pulls.iter().map(|pull| pull.1).collect();
                self.stack(level, &|place| pulls[place].0);
            }
            let crossings = self.crossings(budget)?;
            if crossings < best.0 {
                best = (crossings, self.columns.clone());
            }
        }
        self.columns = best.1;
        (0..self.columns.len()).for_each(|level| self.stack(level, &|_| 0.0));
        for level in (0..SWEEPS).flat_map(|_| 0..self.columns.len()).collect::<Vec<_>>() {
            budget.spend(self.columns[level].len())?;
            let pulls = Vec::from_iter(self.columns[level].iter().map(|&slot| self.pull(slot, &[0, 1])));
            self.stack(level, &|place| pulls[place]);
        }
        Ok(())
    }

    fn crossings(&self, budget: &Budget) -> Limited<usize> {
        let mut crossings = 0;
        for column in &self.columns {
            // Where the arrows from the slots so far end.
            let mut ends: Vec<f64> = Vec::new();
            for &slot in column {
                let own =
                    Vec::from_iter(self.slots[slot].neighbours[1].iter().map(|&next| self.slots[next].y));
                budget.spend(1 + own.len() * ends.len() / 8)?;
                crossings += own.iter().map(|y| ends.iter().filter(|&end| end < y).count()).sum::<usize>();
                ends.extend(own);
            }
        }
        Ok(crossings)
    }

    /// The left and right edge of each column. Steeper arrows get more room.
    fn spans(&self, nodes: &[Node]) -> Vec<[f64; 2]> {
        let mut right = 0.0;
        let span = |column: &Vec<usize>| {
            let slots = column.iter().map(|&slot| &self.slots[slot]);
            let drops = slots.flat_map(|slot| {
                slot.neighbours[0].iter().map(|&other| (self.slots[other].y - slot.y).abs())
            });
            let left = right + 0.7 + 0.35 * drops.fold(0.0, f64::max);
            let widths = column.iter().filter_map(|&slot| Some(nodes.get(slot)?.size.x));
            right = left + widths.fold(0.0, f64::max) + 2.0 * PADDING;
            [left, right]
        };
        self.columns.iter().map(span).collect()
    }

    /// An arrow is level within a column, and slopes between them.
    fn arrow(&self, route: &[usize], nodes: &[Node], spans: &[[f64; 2]]) -> Stroke {
        let mut points = Vec::new();
        for (place, &number) in route.iter().enumerate() {
            let slot = &self.slots[number];
            let [left, right] = spans[slot.level];
            let Some(node) = nodes.get(number) else {
                points.extend([point(left, slot.y), point(right, slot.y)]);
                continue;
            };
            let reach = node.size.x / 2.0 + PADDING;
            let is_narrow = node.centre.x - reach - left > 0.3;
            if place == 0 {
                points.push(point(node.centre.x + reach, slot.y));
                if is_narrow {
                    points.push(point(right, slot.y));
                }
            } else {
                // Arrows from above and below get a spot each, so that their heads stay apart.
                let y = slot.y + (0.13 * (self.slots[route[place - 1]].y - slot.y)).clamp(-0.2, 0.2);
                if is_narrow {
                    points.push(point(left, y));
                }
                points.push(point(node.centre.x - reach, y));
            }
        }
        Stroke { path: Path::Lines(points), head: Head::Full, is_dashed: false, ends: [None; 2] }
    }
}
