//! In which contexts a system recurs. This settles bounded depth, and often rationality.

use super::smallest::{Smallest, prune};
use super::system::{Language, Node, System};
use crate::base::budget::Budget;
use crate::base::components::Components;
use crate::base::limits::Limited;
use crate::objects::term::{Composition, Form, Terms};

/// Where the recursion of one strongly connected component sits, beside non-empty siblings. The
/// later ones are the harder.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Recursion {
    /// Nowhere, or only at the right end of sequences: rational by Arden's rule.
    RightLinear,
    /// Only at the left end of sequences: rational by Arden's rule.
    LeftLinear,
    /// Only in parallel compositions: rational by Parikh's theorem.
    Parallel,
    /// In sequences, on both sides, as in `a · S · b`: bounded depth, and rational or not.
    TwoSided,
    /// Both in sequences and in parallel compositions: unbounded depth, so not rational.
    Alternating,
}

/// A pruned system, with the components below its roots.
pub struct Analysis {
    pub system: System,
    pub smallest: Smallest,
    pub roots: Vec<Node>,
    pub components: Components,
    /// By component.
    pub recursions: Vec<Recursion>,
}

impl Analysis {
    /// One system, with `languages` as its roots.
    pub fn of_languages(terms: &Terms, languages: &[Language<'_>], budget: &Budget) -> Limited<Self> {
        let mut system = System::default();
        let roots = languages.iter().map(|&language| system.add(terms, language, budget));
        let roots = roots.collect::<Limited<Vec<_>>>()?;
        Self::of(system, &roots, budget)
    }

    pub fn of(mut system: System, roots: &[Node], budget: &Budget) -> Limited<Self> {
        budget.enter_phase("analysing recursion");
        let smallest = prune(&mut system, budget)?;
        let components = system.components(roots, budget)?;
        let classify = |members: &[usize]| {
            let (mut left, mut right, mut parallel) = (false, false, false);
            for &member in members {
                let inside = |operand: Node| components.together(member, operand.index());
                match system.form(Node::at(member)) {
                    Form::Seq(x, y) => (left, right) = (left || inside(x), right || inside(y)),
                    Form::Par(x, y) => parallel |= inside(x) || inside(y),
                    _ => {}
                }
            }
            budget.spend(members.len())?;
            Ok(match (left, right, parallel) {
                (false, _, false) => Recursion::RightLinear,
                (true, false, false) => Recursion::LeftLinear,
                (false, false, true) => Recursion::Parallel,
                (true, true, false) => Recursion::TwoSided,
                (_, _, true) => Recursion::Alternating,
            })
        };
        let recursions = components.iter().map(classify).collect::<Limited<_>>()?;
        Ok(Self { system, smallest, roots: roots.to_vec(), components, recursions })
    }

    /// The first named node of a component that recurs in this way.
    pub fn find(&self, wanted: Recursion) -> Option<Node> {
        let mut components = self.components.iter().zip(&self.recursions).rev();
        let (members, _) = components.find(|&(_, &recursion)| recursion == wanted)?;
        members.iter().map(|&member| Node::at(member)).find(|&node| self.system.name(node).is_some())
    }

    /// The members of each component that recurs in this way, each after those that it uses.
    pub fn members_of(&self, wanted: Recursion) -> Vec<Vec<Node>> {
        let components = self.components.iter().zip(&self.recursions).filter(|(_, r)| **r == wanted);
        components.map(|(members, _)| members.iter().map(|&member| Node::at(member)).collect()).collect()
    }

    /// By node, for those below the roots: the hardest recursion at or below it.
    pub fn worst_below(&self, budget: &Budget) -> Limited<Vec<Recursion>> {
        let mut worst = vec![Recursion::RightLinear; self.system.len()];
        for (members, &own) in self.components.iter().zip(&self.recursions) {
            budget.spend(members.len())?;
            let operands = members.iter().flat_map(|&member| self.system.form(Node::at(member)).operands());
            let hardest = operands.map(|operand| worst[operand.index()]).fold(own, Recursion::max);
            members.iter().for_each(|&member| worst[member] = hardest);
        }
        Ok(worst)
    }

    /// Whether `node` has finitely many members. After pruning, each turn of a product's cycle adds events.
    pub fn is_finite(&self, node: Node, budget: &Budget) -> Limited<bool> {
        let below = self.system.components(&[node], budget)?;
        let recurs = |&member: &usize| {
            let halves = self.system.halves(Node::at(member));
            halves
                .is_some_and(|(x, y)| below.together(member, x.index()) || below.together(member, y.index()))
        };
        Ok(!below.iter().flatten().any(recurs))
    }

    /// Whether every component is of a kind that is known to be rational.
    pub fn is_rational(&self) -> bool {
        !self.recursions.iter().any(|r| matches!(r, Recursion::TwoSided | Recursion::Alternating))
    }

    /// The depth of a deepest member of `node`; `None` if there is no bound.
    pub fn greatest_depth(&self, node: Node, budget: &Budget) -> Limited<Option<u64>> {
        let worst = self.worst_below(budget)?;
        if worst[node.index()] == Recursion::Alternating {
            return Ok(None);
        }
        let parents = self.system.parents(budget)?;
        let mut depths = vec![Depths::default(); self.system.len()];
        for members in self.components.iter().filter(|members| worst[members[0]] != Recursion::Alternating) {
            let mut pending: Vec<Node> = members.iter().map(|&member| Node::at(member)).collect();
            while let Some(member) = pending.pop() {
                budget.tick()?;
                let raised = self.depths_of(member, &depths);
                if std::mem::replace(&mut depths[member.index()], raised) != raised {
                    let inside = |parent: &&Node| self.components.together(parent.index(), member.index());
                    pending.extend(parents.of(member).iter().filter(inside));
                }
            }
        }
        let Depths { letter, sequence, parallel } = depths[node.index()];
        Ok(Some(letter.max(sequence).max(parallel)))
    }

    fn depths_of(&self, node: Node, known: &[Depths]) -> Depths {
        let form = self.system.form(node);
        let (Some(how), Some((x, y))) = (form.composition(), self.system.halves(node)) else {
            let own = Depths { letter: matches!(form, Form::Letter(_)).into(), ..Depths::default() };
            return form.operands().fold(own, |depths, operand| depths.or(known[operand.index()]));
        };
        let mut depths = Depths::default();
        for (one, other) in [(x, y), (y, x)] {
            if self.smallest.nullable(other) {
                depths = depths.or(known[one.index()]);
            }
        }
        let composed = known[x.index()].inside(how).max(known[y.index()].inside(how));
        match how {
            Composition::Sequential => depths.or(Depths { sequence: composed, ..depths }),
            Composition::Parallel => depths.or(Depths { parallel: composed, ..depths }),
        }
    }
}

/// The greatest depth of a member of each sort; 0 where there is none.
#[derive(Clone, Copy, Default, PartialEq)]
struct Depths {
    letter: u64,
    sequence: u64,
    parallel: u64,
}

impl Depths {
    fn or(self, other: Self) -> Self {
        Self {
            letter: self.letter.max(other.letter),
            sequence: self.sequence.max(other.sequence),
            parallel: self.parallel.max(other.parallel),
        }
    }

    /// The depth that these members give to a composition with something non-empty.
    fn inside(self, how: Composition) -> u64 {
        let (merged, nested) = match how {
            Composition::Sequential => (self.sequence, self.parallel),
            Composition::Parallel => (self.parallel, self.sequence),
        };
        merged.max(1 + nested.max(self.letter))
    }
}
