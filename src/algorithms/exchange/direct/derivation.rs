//! From a pomset `V` down to one that refines it, `U`, by one use of the exchange law at a time.
//!
//! A run of `V` on `U` pairs their events. Where `U` is a sequence, `V` is cut between the events of its
//! first factor and the others: each thread is cut on its own, and the exchange law then makes one cut out
//! of two. Where `U` is parallel, `V` already is. The rest is the same again, on the parts.

use super::schedule::{Scheduler, events_of};
use crate::algorithms::equations::smallest::Smallest;
use crate::algorithms::equations::system::{Node, System};
use crate::algorithms::exchange::specification::Specification;
use crate::algorithms::exchange::{Exchange, RefinementStep};
use crate::base::OrderedMap;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::objects::alphabet::Letter;
use crate::objects::pomset::{Parts, Pomset, Pomsets};
use crate::objects::term::Composition::{Parallel, Sequential};
use crate::objects::term::{Composition, Form, Term, Terms};

/// Records the derivation, and says whether there is one.
pub fn derive(
    terms: &mut Terms,
    pomsets: &Pomsets,
    [u, v]: [Pomset; 2],
    budget: &Budget,
    recorder: &mut Recorder<RefinementStep>,
) -> Limited<bool> {
    let mut numbered = Numbered { system: System::default(), labels: Vec::new() };
    let root = numbered.add(terms, pomsets, v, budget)?;
    let Numbered { system, labels } = numbered;
    let mut numbers = OrderedMap::<Letter, Vec<u32>>::default();
    labels.iter().zip(0..).for_each(|(&label, number)| numbers.entry(label).or_default().push(number));
    let (smallest, letters) = (Smallest::of(&system, budget)?, (0..labels.len()).map(Letter::at).collect());
    let specification = Specification { system, smallest, root, obstacle: None, letters };
    let events = events_of(pomsets, u, &terms.alphabet, budget)?;
    let mut scheduler = Scheduler::new(&specification, &events, budget)?;
    let Some(run) = scheduler.run(|event| numbers.get(&events[event].letter).map_or(&[], Vec::as_slice))?
    else {
        return Ok(false);
    };
    let mut places = vec![0; labels.len()];
    run.iter().enumerate().for_each(|(place, &number)| places[number as usize] = place);
    let ranks = events.iter().map(|event| event.rank).collect();
    let mut deriver = Deriver { terms, budget, recorder, ranks, trees: Vec::new(), context: Vec::new() };
    let start = deriver.tree_of(pomsets, v, &mut places.into_iter())?;
    let written = deriver.term(start);
    deriver.recorder.record(|| RefinementStep::From(written));
    deriver.refine(start).map(|_| true)
}

/// The composition that `u` is, and its parts with repeats.
fn parts_of(
    terms: &Terms,
    pomsets: &Pomsets,
    u: Pomset,
    budget: &Budget,
) -> Limited<(Composition, Vec<Pomset>)> {
    Ok(match pomsets.parts(u) {
        Parts::Parallel(_) => (Parallel, pomsets.components(u, &terms.alphabet, budget)?),
        _ => (Sequential, pomsets.factors(&u).to_vec()),
    })
}

/// A pomset whose events each have a letter of their own: their number, from left to right.
struct Numbered {
    system: System,
    labels: Vec<Letter>,
}

impl Numbered {
    fn add(&mut self, terms: &Terms, pomsets: &Pomsets, v: Pomset, budget: &Budget) -> Limited<Node> {
        if let Parts::Letter(label) = pomsets.parts(v) {
            self.labels.push(label);
            return Ok(self.system.push(Form::Letter(Letter::at(self.labels.len() - 1))));
        }
        let (how, parts) = parts_of(terms, pomsets, v, budget)?;
        let nodes = parts.into_iter().map(|part| budget.descend(|| self.add(terms, pomsets, part, budget)));
        let nodes = nodes.collect::<Limited<Vec<_>>>()?;
        Ok(nodes.into_iter().rfold(Node::ONE, |rest, node| self.system.push_reduced(how.product(node, rest))))
    }
}

/// A place in [`Deriver::trees`], or the empty pomset.
type Tree = Option<usize>;

/// A pomset on some of the events of `U`, which are known by their places from left to right.
struct Shape {
    /// `None` for one event.
    how: Option<Composition>,
    parts: Vec<Tree>,
    term: Term,
    first: usize,
    last: usize,
}

struct Deriver<'a> {
    terms: &'a mut Terms,
    budget: &'a Budget,
    recorder: &'a mut Recorder<RefinementStep>,
    ranks: Vec<u32>,
    trees: Vec<Shape>,
    /// The compositions around the part in hand, outermost first, each with the place of the hole.
    context: Vec<(Composition, Vec<Tree>, usize)>,
}

impl Deriver<'_> {
    fn tree_of(
        &mut self,
        pomsets: &Pomsets,
        v: Pomset,
        places: &mut dyn Iterator<Item = usize>,
    ) -> Limited<Tree> {
        if let Parts::Letter(a) = pomsets.parts(v) {
            let (term, place) = (self.terms.make(Form::Letter(a)), places.next().unwrap_or(0));
            self.trees.push(Shape { how: None, parts: Vec::new(), term, first: place, last: place });
            return Ok(Some(self.trees.len() - 1));
        }
        let ((how, parts), budget) = (parts_of(self.terms, pomsets, v, self.budget)?, self.budget);
        let parts = parts.into_iter().map(|part| budget.descend(|| self.tree_of(pomsets, part, places)));
        let parts = parts.collect::<Limited<Vec<_>>>()?;
        self.compose(how, &parts)
    }

    fn term(&self, tree: Tree) -> Term {
        tree.map_or(Term::ONE, |tree| self.trees[tree].term)
    }

    fn compose(&mut self, how: Composition, items: &[Tree]) -> Limited<Tree> {
        let mut parts = Vec::new();
        for &item in items.iter().flatten() {
            match &self.trees[item] {
                shape if shape.how == Some(how) => parts.extend(&shape.parts),
                _ => parts.push(Some(item)),
            }
        }
        if parts.len() < 2 {
            return Ok(parts.pop().flatten());
        }
        let shapes = || parts.iter().flatten().map(|&part| &self.trees[part]);
        let (first, last) =
            shapes().fold((usize::MAX, 0), |(i, j), part| (i.min(part.first), j.max(part.last)));
        let term =
            self.terms.product(how, &shapes().map(|part| part.term).collect::<Vec<_>>(), self.budget)?;
        self.trees.push(Shape { how: Some(how), parts, term, first, last });
        Ok(Some(self.trees.len() - 1))
    }

    /// Rewrites each of `parts` in turn, with the others as they stand around it.
    fn within(
        &mut self,
        how: Composition,
        parts: Vec<Tree>,
        mut rewrite: impl FnMut(&mut Self, Tree) -> Limited<Tree>,
    ) -> Limited<Vec<Tree>> {
        let (level, budget) = (self.context.len(), self.budget);
        self.context.push((how, parts.clone(), 0));
        for (hole, part) in parts.into_iter().enumerate() {
            self.context[level].2 = hole;
            self.context[level].1[hole] = budget.descend(|| rewrite(self, part))?;
        }
        Ok(self.context.swap_remove(level).1)
    }

    /// Makes `tree` into the part of `U` that has the same events, which are a run of places.
    fn refine(&mut self, tree: Tree) -> Limited<Tree> {
        let Some(&Shape { how: Some(how), ref parts, first, last, .. }) = tree.map(|tree| &self.trees[tree])
        else {
            return Ok(tree);
        };
        let mut parts = parts.clone();
        if how == Parallel {
            // These ranks are a run too. A factor begins after the lowest of them, a component after the highest.
            let ranks = &self.ranks[first..=last];
            self.budget.spend(ranks.len())?;
            let (lowest, highest) =
                ranks.iter().fold((u32::MAX, 0), |(i, j), &rank| (i.min(rank), j.max(rank)));
            let (mut low, mut high, mut components) = (u32::MAX, 0, Vec::new());
            for (&rank, before) in ranks[..ranks.len() - 1].iter().zip(0..) {
                (low, high) = (low.min(rank), high.max(rank));
                if high == lowest + before {
                    let halves = self.cut(tree, first + before as usize + 1)?;
                    let sequence = self.compose(Sequential, &halves)?;
                    return self.refine(sequence);
                }
                components.extend((low + before == highest).then_some(first + before as usize + 1));
            }
            let mut groups = OrderedMap::<usize, Vec<Tree>>::default();
            for part in parts.into_iter().flatten() {
                let component = components.partition_point(|&start| start <= self.trees[part].first);
                groups.entry(component).or_default().push(Some(part));
            }
            parts = groups.values().map(|group| self.compose(Parallel, group)).collect::<Limited<_>>()?;
        }
        let parts = self.within(how, parts, Self::refine)?;
        self.compose(how, &parts)
    }

    /// Makes `tree` a sequence of its events before `place` and the others, and gives the two.
    fn cut(&mut self, tree: Tree, place: usize) -> Limited<[Tree; 2]> {
        let (how, parts) = match tree.map(|tree| &self.trees[tree]) {
            Some(shape) if shape.first >= place => return Ok([None, tree]),
            Some(Shape { how: Some(how), parts, last, .. }) if *last >= place => (*how, parts.clone()),
            _ => return Ok([tree, None]),
        };
        let mut halves = Vec::new();
        self.within(how, parts, |deriver, part| {
            halves.push(deriver.cut(part, place)?);
            deriver.compose(Sequential, &halves[halves.len() - 1])
        })?;
        if how == Sequential {
            return self.compose_halves(Sequential, &halves);
        }
        // The threads that lie wholly on one side count as one thread.
        let mut groups = OrderedMap::<usize, Vec<[Tree; 2]>>::default();
        for (number, pair) in halves.into_iter().enumerate() {
            groups.entry(pair.iter().position(Option::is_none).unwrap_or(2 + number)).or_default().push(pair);
        }
        let threads = groups.values().map(|group| self.compose_halves(Parallel, group));
        let mut threads = threads.collect::<Limited<Vec<_>>>()?;
        while let [[e, g], [f, h], ..] = threads[..] {
            let merged = self.compose_halves(Parallel, &threads[..2])?;
            threads.splice(..2, [merged]);
            let mut recorder = std::mem::replace(self.recorder, Recorder::off());
            recorder.try_record(|| {
                let operands = [e, f, g, h].map(|operand| self.term(operand));
                Ok(RefinementStep::Exchanged(Exchange { operands, result: self.whole(&threads)? }))
            })?;
            *self.recorder = recorder;
        }
        Ok(threads[0])
    }

    fn compose_halves(&mut self, how: Composition, pairs: &[[Tree; 2]]) -> Limited<[Tree; 2]> {
        let (before, after): (Vec<Tree>, Vec<Tree>) = pairs.iter().map(|&[e, g]| (e, g)).unzip();
        Ok([self.compose(how, &before)?, self.compose(how, &after)?])
    }

    /// The whole pomset, with these threads in the hole.
    fn whole(&mut self, threads: &[[Tree; 2]]) -> Limited<Term> {
        let threads =
            threads.iter().map(|halves| self.compose(Sequential, halves)).collect::<Limited<Vec<_>>>()?;
        let mut whole = self.compose(Parallel, &threads)?;
        for level in (0..self.context.len()).rev() {
            let (how, mut parts, hole) = self.context[level].clone();
            parts[hole] = whole;
            whole = self.compose(how, &parts)?;
        }
        Ok(self.term(whole))
    }
}
