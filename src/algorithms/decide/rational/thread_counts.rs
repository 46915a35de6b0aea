//! A test of a multiset level as the numbers of threads that it allows, for a reader.

use crate::algorithms::equations::system::Node;
use crate::algorithms::equations::views::Level;
use crate::algorithms::semilinear::monoid::Vector;
use crate::algorithms::semilinear::{Linear, Semilinear};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::thresholds::PATTERN_EFFORT;
use crate::base::{OrderedMap, OrderedSet};
use crate::objects::term::{Composition, Form, Term, Terms};

/// Beyond these, the counts say less than the expression.
const MOST_THREADS: usize = 12;
const MOST_PATTERNS: usize = 6;
pub const MOST_REPEATED: usize = 6;

/// The threads `fixed`, in parallel with any number of copies of each of `repeated`.
#[derive(Clone, Debug)]
pub struct Pattern {
    pub fixed: Term,
    pub repeated: Vec<Term>,
}

struct Counter<'a> {
    level: &'a Level,
    /// By leaf, the letters and the names that it may be.
    summands: &'a [Vec<Term>],
    threads: Vec<Term>,
    /// `None` while a node is being counted, so that a cycle through it gives up.
    known: OrderedMap<Node, Option<Semilinear>>,
    budget: &'a Budget,
}

impl Counter<'_> {
    fn of(&mut self, node: Node) -> Limited<Option<Semilinear>> {
        if let Some(known) = self.known.get(&node) {
            return Ok(known.clone());
        }
        self.known.insert(node, None);
        let (form, budget, mut operands) = (self.level.graph.form(node), self.budget, Vec::new());
        for operand in form.operands() {
            let Some(counts) = budget.descend(|| self.of(operand))? else { return Ok(None) };
            operands.push(counts);
        }
        let zero = Vector::from_elem(0, self.threads.len());
        let just = |thread: &Term| {
            Semilinear::point(self.threads.iter().map(|each| u64::from(each == thread)).collect())
        };
        let counts = match form {
            Form::One => Semilinear::point(zero),
            Form::Letter(leaf) => Semilinear::union(
                self.summands[leaf.index()].iter().flat_map(|thread| just(thread).0),
                budget,
            )?,
            Form::Zero | Form::Sum(..) => {
                Semilinear::union(operands.into_iter().flat_map(|counts| counts.0), budget)?
            }
            Form::Seq(..) | Form::Par(..) => operands[0].times(&operands[1], budget)?,
            Form::Star(_) | Form::Dagger(_) => operands[0].star(&zero, budget)?,
        };
        self.known.insert(node, Some(counts.clone()));
        Ok(Some(counts))
    }
}

/// The patterns of the pomsets of `test` with two or more threads; none if they would be of no help.
pub fn patterns(
    level: &Level,
    test: u32,
    summands: &[Vec<Term>],
    terms: &mut Terms,
    budget: &Budget,
) -> Limited<Vec<Pattern>> {
    let leaves = level.leaves_below(&[test], budget)?;
    let threads: OrderedSet<Term> =
        leaves.iter().flat_map(|&leaf| &summands[leaf as usize]).copied().collect();
    if threads.len() > MOST_THREADS {
        return Ok(Vec::new());
    }
    let mut threads = Vec::from_iter(threads);
    terms.sort(&mut threads, budget)?;
    let mut counter = Counter { level, summands, threads, known: OrderedMap::default(), budget };
    let counts = budget.attempt(PATTERN_EFFORT, || counter.of(level.roots[test as usize]))?.flatten();
    let mut sets = counts.map_or(Vec::new(), |counts| counts.linears().collect());
    sets.retain(|set| {
        !set.periods.is_empty() || set.base.iter().any(|&n| n > 1) || set.base.iter().sum::<u64>() > 1
    });
    if sets.len() > MOST_PATTERNS || sets.iter().any(|set| set.periods.len() > MOST_REPEATED) {
        return Ok(Vec::new());
    }
    sets.sort_by(|one, other| other.cmp(one));
    let mut write = |counts: &Vector| {
        let present = counter.threads.iter().zip(counts).filter(|&(_, &n)| n > 0);
        let powers = present.map(|(&thread, &n)| terms.power(Composition::Parallel, thread, n, budget));
        let powers = powers.collect::<Limited<Vec<_>>>()?;
        terms.product(Composition::Parallel, &powers, budget)
    };
    let pattern = |set: &Linear| {
        Ok(Pattern {
            fixed: write(&set.base)?,
            repeated: set.periods.iter().rev().map(&mut write).collect::<Limited<_>>()?,
        })
    };
    sets.iter().map(pattern).collect()
}
