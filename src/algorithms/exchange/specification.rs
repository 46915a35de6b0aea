//! The right side of `refines`, or the argument of `closure`, made ready to run.
//!
//! The positions of `n` threads of `k` states number `kⁿ`, so one needless state in each thread, as the
//! syntactic automaton has for `a*` and `1 · a*`, costs a factor of `2ⁿ`. So an expression is simplified, and
//! the bisimilar nodes of anything else are merged, which also shows equal threads to be interchangeable.

use super::Obstacle;
use crate::algorithms::decide::rationalise;
use crate::algorithms::equations::bisimulation::merge_bisimilar;
use crate::algorithms::equations::recursion::{Analysis, Recursion};
use crate::algorithms::equations::smallest::{Smallest, prune};
use crate::algorithms::equations::stratify::Stratified;
use crate::algorithms::equations::system::{Language, Node, System};
use crate::algorithms::simplify::Simplifier;
use crate::base::budget::Budget;
use crate::base::components::{Groups, reachable};
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::base::thresholds::SIMPLIFYING_EFFORT;
use crate::base::{OrderedMap, OrderedSet};
use crate::objects::alphabet::Letter;
use crate::objects::term::{Form, Term, Terms};
use rustc_hash::FxHashMap;

/// A pruned system, which is also stratified if it is rational.
pub struct Specification {
    pub system: System,
    pub smallest: Smallest,
    pub root: Node,
    pub obstacle: Option<Obstacle>,
    /// In the order of their names. A move names its letter by its place here.
    pub letters: OrderedSet<Letter>,
}

/// Some threads of a specification, which have no letter in common with its other threads.
pub struct Part {
    pub threads: Vec<Node>,
    pub obstacle: Option<Obstacle>,
    /// The places of its letters in [`Specification::letters`], sorted.
    pub letters: Vec<usize>,
}

impl Specification {
    pub fn of(terms: &Terms, language: Language<'_>, budget: &Budget) -> Limited<Self> {
        Self::analysed(terms, language, Analysis::of_languages(terms, &[language], budget)?, budget)
    }

    /// The same language, if it recurs on both sides of sequences and is found rational all the same.
    pub fn solved(
        &self,
        terms: &mut Terms,
        language: Language<'_>,
        budget: &Budget,
    ) -> Limited<Option<Self>> {
        if self.obstacle != Some(Obstacle::TwoSidedRecursion) {
            return Ok(None);
        }
        let analysis = Analysis::of(self.system.clone(), &[self.root], budget)?;
        let (analysis, _) = rationalise(terms, analysis, budget, &mut Recorder::off())?;
        analysis.is_rational().then(|| Self::analysed(terms, language, analysis, budget)).transpose()
    }

    fn analysed(terms: &Terms, language: Language<'_>, analysis: Analysis, budget: &Budget) -> Limited<Self> {
        let root = analysis.roots[0];
        let recursion = match analysis.recursions.contains(&Recursion::Alternating) {
            true => Some(Obstacle::UnboundedDepth),
            false => (!analysis.is_rational()).then_some(Obstacle::TwoSidedRecursion),
        };
        let (system, smallest) = match recursion {
            Some(_) => (analysis.system, analysis.smallest),
            None => {
                let Stratified { mut system, smallest } = Stratified::of(analysis, budget)?;
                // Solving a recursion can leave nodes that are empty, and an expression has none to solve.
                let is_pruned = matches!(language, Language::Expression(_));
                let smallest = if is_pruned { smallest } else { prune(&mut system, budget)? };
                (system, smallest)
            }
        };
        let forms = forms_below(&system, &[root], budget)?;
        let mut letters: Vec<Letter> = letters_among(&forms).collect();
        budget.sort(&mut letters, |&a, &b| terms.alphabet.compare(a, b))?;
        let obstacle = recursion.or(unbounded_width(&forms));
        Ok(Self { system, smallest, root, obstacle, letters: letters.into_iter().collect() })
    }

    /// The same language with fewer positions, if there may be such. An expression shares its equal parts
    /// already, and its nodes have no names.
    pub fn merged(&self, budget: &Budget) -> Limited<Option<Self>> {
        let has_threads = || self.system.nodes().any(|node| matches!(self.system.form(node), Form::Par(..)));
        if self.system.name(self.root).is_none() || !has_threads() {
            return Ok(None);
        }
        let Some((mut system, root)) = merge_bisimilar(&self.system, &self.smallest, self.root, budget)?
        else {
            return Ok(None);
        };
        let smallest = prune(&mut system, budget)?;
        Ok(Some(Self { system, smallest, root, obstacle: self.obstacle, letters: self.letters.clone() }))
    }

    pub fn is_rational(&self) -> bool {
        matches!(self.obstacle, None | Some(Obstacle::UnboundedWidth))
    }

    /// The nodes that `node` is the parallel composition of, with repeats and without `1`.
    pub fn threads(&self, node: Node, budget: &Budget) -> Limited<Vec<Node>> {
        let (mut threads, mut pending) = (Vec::new(), vec![node]);
        while let Some(node) = pending.pop() {
            budget.tick()?;
            match self.system.form(node) {
                Form::One => {}
                Form::Sum(only, Node::ZERO) => pending.push(only),
                Form::Par(x, y) => pending.extend([y, x]),
                _ => threads.push(node),
            }
        }
        Ok(threads)
    }

    /// The most parts that a rational specification falls into, and at least one. Any other is left whole.
    ///
    /// An event can only come from the part that has its letter. So a pomset refines the whole exactly
    /// when, for each part, it refines that part once the other parts' events are left out.
    pub fn parts(&self, budget: &Budget) -> Limited<Vec<Part>> {
        let threads = self.threads(self.root, budget)?;
        if !self.is_rational() || threads.is_empty() {
            return Ok(vec![self.part(threads, budget)?]);
        }
        let distinct: OrderedSet<Node> = threads.iter().copied().collect();
        // Threads that share a letter are joined.
        let mut groups = Groups::singletons(distinct.len());
        let mut first_user = vec![None; self.letters.len()];
        let mut reached_from = FxHashMap::default();
        for (thread, &node) in distinct.iter().enumerate() {
            let mut pending = vec![node];
            while let Some(node) = pending.pop() {
                budget.tick()?;
                let earlier = match (reached_from.insert(node, thread), self.system.form(node)) {
                    (_, Form::Zero | Form::One) => None,
                    (Some(earlier), _) => Some(earlier),
                    (None, Form::Letter(a)) => self.place(a).and_then(|a| first_user[a].replace(thread)),
                    (None, form) => {
                        pending.extend(form.operands());
                        None
                    }
                };
                if let Some(earlier) = earlier {
                    groups.join(earlier, thread);
                }
            }
        }
        let mut parts = OrderedMap::<usize, Vec<Node>>::default();
        for thread in threads {
            parts
                .entry(groups.group_of[distinct.get_index_of(&thread).unwrap_or(0)])
                .or_default()
                .push(thread);
        }
        parts.into_values().map(|threads| self.part(threads, budget)).collect()
    }

    fn part(&self, threads: Vec<Node>, budget: &Budget) -> Limited<Part> {
        let forms = forms_below(&self.system, &threads, budget)?;
        let mut letters: Vec<usize> = letters_among(&forms).filter_map(|a| self.place(a)).collect();
        letters.sort_unstable();
        letters.dedup();
        let obstacle = if self.is_rational() { unbounded_width(&forms) } else { self.obstacle };
        Ok(Part { threads, obstacle, letters })
    }

    pub fn place(&self, letter: Letter) -> Option<usize> {
        self.letters.get_index_of(&letter)
    }
}

/// A simpler expression for the same language, if one is found quickly.
pub fn shortened(terms: &mut Terms, e: Term, budget: &Budget) -> Limited<Option<Term>> {
    let simplify = || Simplifier::new(terms, budget).simplify_if_feasible(e);
    Ok(budget.attempt(SIMPLIFYING_EFFORT, simplify)?.filter(|&f| f != e))
}

fn forms_below(system: &System, roots: &[Node], budget: &Budget) -> Limited<Vec<Form<Node>>> {
    let nodes = reachable(roots.iter().copied(), |node| system.form(node).operands(), budget)?;
    Ok(nodes.into_iter().map(|node| system.form(node)).collect())
}

fn letters_among(forms: &[Form<Node>]) -> impl Iterator<Item = Letter> {
    forms.iter().filter_map(|form| if let Form::Letter(a) = *form { Some(a) } else { None })
}

/// After pruning, the body of every parallel star has a non-empty member.
fn unbounded_width(forms: &[Form<Node>]) -> Option<Obstacle> {
    forms.iter().any(|form| matches!(form, Form::Dagger(_))).then_some(Obstacle::UnboundedWidth)
}
