//! The equations of the closure of a specification of bounded width.
//!
//! A *segment* is a position that has to get to another, or to the end. A variable is a multiset of
//! segments, and stands for the pomsets that refine a way to run them all. Such a pomset begins with a
//! letter, which moves one segment, or with a parallel composition, for which the threads are dealt to two
//! sides and each goes some way. Each side has less than the whole, so the system is rational.
//!
//! Building an expression directly was turned down. Written out, it is doubly exponential; the equations
//! share what recurs, and take automata as they are.

use crate::algorithms::equations::system::{Describer, Node, System};
use crate::algorithms::exchange::ClosureStep;
use crate::algorithms::exchange::net::positions::{Head, Position};
use crate::algorithms::exchange::net::{Net, write_position};
use crate::algorithms::exchange::specification::Specification;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::base::{OrderedMap, OrderedSet};
use crate::objects::term::{Form, Terms};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Which of the pomsets that refine a member are wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refinements {
    All,
    Words,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Segment {
    at: Position,
    /// `None` is wherever the run may stop.
    to: Option<Position>,
}

/// A way for some segments to take part in a parallel composition. Each list is sorted.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Deal {
    sides: [Vec<Segment>; 2],
    /// What the segments are afterwards.
    after: Vec<Segment>,
}

/// The system, and its root. The specification must have no obstacle.
pub fn equations(
    terms: &mut Terms,
    specification: &Specification,
    wanted: Refinements,
    budget: &Budget,
    recorder: &mut Recorder<ClosureStep>,
) -> Limited<(System, Node)> {
    budget.enter_phase("closing under the exchange law");
    let (system, variables, labels, reaches, deals) = Default::default();
    let net = Net::new(specification, None, budget);
    let mut builder = Builder { net, budget, system, variables, labels, reaches, deals };
    let start = builder.net.start(&[specification.root])?;
    let root = builder.variable(vec![Segment { at: start, to: None }])?;
    let mut next = 0;
    while let Some((segments, &node)) = builder.variables.get_index(next) {
        let segments = segments.clone();
        let alternatives = builder.alternatives(&segments, wanted)?;
        recorder.try_record(|| builder.equation(terms, node, &alternatives, &segments))?;
        builder.system.define(node, alternatives);
        next += 1;
    }
    Ok((builder.system, root))
}

struct Builder<'a> {
    net: Net<'a>,
    budget: &'a Budget,
    system: System,
    variables: OrderedMap<Vec<Segment>, Node>,
    labels: FxHashMap<Form<Node>, Node>,
    /// Where one or more events lead from a position.
    reaches: FxHashMap<Position, Rc<OrderedSet<Position>>>,
    deals: FxHashMap<(Segment, bool), Rc<[Deal]>>,
}

impl Builder<'_> {
    fn variable(&mut self, segments: Vec<Segment>) -> Limited<Node> {
        let mut open = Vec::with_capacity(segments.len());
        for Segment { at, to } in segments {
            let has_arrived = at == to.unwrap_or(Position::DONE) && !self.reach(at)?.contains(&at);
            open.extend((!has_arrived).then_some(Segment { at, to }));
        }
        if open.is_empty() {
            return Ok(Node::ONE);
        }
        open.sort_unstable();
        let number = self.variables.len();
        self.budget.allow_states(number)?;
        Ok(*self.variables.entry(open).or_insert_with(|| self.system.declare(&format!("X{number}"))))
    }

    fn alternatives(&mut self, segments: &[Segment], wanted: Refinements) -> Limited<Vec<Node>> {
        let mut steps = OrderedSet::default();
        for (index, &Segment { at, to }) in segments.iter().enumerate() {
            let mut moves = Vec::new();
            if index == 0 || segments[index - 1] != segments[index] {
                self.net.moves(at, 0, None, &mut moves)?;
            }
            moves.sort_unstable();
            for moved in moves {
                let mut after = segments.to_vec();
                after[index].at = moved.to;
                if self.is_possible(Segment { at: moved.to, to })? {
                    let letter = self.net.specification.letters[moved.letter as usize];
                    steps.insert((Form::Letter(letter), self.variable(after)?));
                }
            }
        }
        if wanted == Refinements::All {
            for Deal { sides: [left, right], after } in self.deal_to_both_sides(segments)? {
                let (left, right) = (self.variable(left)?, self.variable(right)?);
                steps.insert((Form::Par(left.min(right), left.max(right)), self.variable(after)?));
            }
        }
        let may_stop = |s: &Segment| s.to.map_or(self.net.positions.nullable(s.at), |to| to == s.at);
        let mut alternatives = Vec::from_iter(segments.iter().all(may_stop).then_some(Node::ONE));
        for (label, next) in steps {
            let label = *self.labels.entry(label).or_insert_with(|| self.system.push(label));
            alternatives.push(self.system.push_reduced(Form::Seq(label, next)));
        }
        Ok(alternatives)
    }

    fn equation(
        &self,
        terms: &mut Terms,
        node: Node,
        alternatives: &[Node],
        segments: &[Segment],
    ) -> Limited<ClosureStep> {
        let mut describer = Describer::new(&self.system, self.budget);
        let summands = describer.each(terms, alternatives)?;
        let (variable, body) = (describer.term(terms, node)?, terms.sum(&summands, self.budget)?);
        let mut write = |at| write_position(terms, &self.net, at, self.budget);
        let segments = segments.iter().map(|s| Ok((write(s.at)?, s.to.map(&mut write).transpose()?)));
        Ok(ClosureStep::Equation { variable, body, segments: segments.collect::<Limited<_>>()? })
    }

    /// The system is pruned, so every position can get to the end.
    fn is_possible(&mut self, Segment { at, to }: Segment) -> Limited<bool> {
        to.filter(|&to| to != at).map_or(Ok(true), |to| Ok(self.reach(at)?.contains(&to)))
    }

    fn reach(&mut self, from: Position) -> Limited<Rc<OrderedSet<Position>>> {
        if let Some(known) = self.reaches.get(&from) {
            return Ok(known.clone());
        }
        let (mut reached, mut moves, mut done) = (OrderedSet::default(), Vec::new(), 0);
        let mut next = Some(from);
        while let Some(at) = next {
            self.net.moves(at, 0, None, &mut moves)?;
            reached.extend(moves.drain(..).map(|moved| moved.to));
            (next, done) = (reached.get_index(done).copied(), done + 1);
        }
        Ok(self.reaches.entry(from).or_insert(Rc::new(reached)).clone())
    }

    /// The deals of all the segments together in which each side has something to do.
    fn deal_to_both_sides(&mut self, segments: &[Segment]) -> Limited<Vec<Deal>> {
        let mut deals = OrderedSet::from_iter([Deal::default()]);
        for &segment in segments {
            let ways = self.budget.descend(|| self.deal(segment, segments.len() > 1))?;
            for deal in std::mem::take(&mut deals) {
                for way in ways.iter() {
                    self.budget.spend(4 + deal.after.len())?;
                    let join = |these: &[Segment], those: &[Segment]| {
                        let mut joined = [these, those].concat();
                        joined.sort_unstable();
                        joined
                    };
                    let mut sides = [0, 1].map(|side| join(&deal.sides[side], &way.sides[side]));
                    // Each way comes with its mirror image, so which side is which does not matter yet.
                    sides.sort_unstable();
                    deals.insert(Deal { sides, after: join(&deal.after, &way.after) });
                }
            }
        }
        Ok(deals.into_iter().filter(|deal| deal.sides.iter().all(|side| !side.is_empty())).collect())
    }

    /// The deals of one segment. If it `has_company`, it may also rest, or go to one side as a whole.
    fn deal(&mut self, segment: Segment, has_company: bool) -> Limited<Rc<[Deal]>> {
        if let Some(known) = self.deals.get(&(segment, has_company)) {
            return Ok(known.clone());
        }
        let Segment { at, to } = segment;
        let mut ways = Vec::new();
        if has_company {
            let reach = self.reach(at)?;
            // Going round a loop no times is resting.
            ways.extend((!reach.contains(&at)).then_some((Default::default(), at)));
            ways.extend(reach.iter().map(|&end| ([vec![Segment { at, to: Some(end) }], Vec::new()], end)));
        }
        for fork in self.net.fronts(at, 0)? {
            let Head::Fork(threads) = self.net.positions.head(fork) else { continue };
            let copies = |&(at, copies)| std::iter::repeat_n(Segment { at, to: None }, copies as usize);
            let threads: Vec<Segment> = threads.iter().flat_map(copies).collect();
            for Deal { sides, after } in self.deal_to_both_sides(&threads)? {
                let mut threads = after.into_iter().map(|thread| (thread.at, 1)).collect();
                let rest = self.net.positions.rest(fork);
                ways.push((sides, self.net.positions.fork(&mut threads, rest, self.budget)?));
            }
        }
        let mut deals = OrderedSet::default();
        for ([one, other], at) in ways {
            if self.is_possible(Segment { at, to })? {
                let after = vec![Segment { at, to }];
                deals.insert(Deal { sides: [one.clone(), other.clone()], after: after.clone() });
                deals.insert(Deal { sides: [other, one], after });
            }
        }
        Ok(self.deals.entry((segment, has_company)).or_insert(deals.into_iter().collect()).clone())
    }
}
