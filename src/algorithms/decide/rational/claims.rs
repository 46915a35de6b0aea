//! The top level of a comparison, retold as claims about what remains of the two sides.
//!
//! The search's own pairs were turned down for this: most of them only take a sum apart, and they pass
//! over every letter that is no better for a witness than another, which a reader would miss. Here each
//! claim is followed through every factor that its left side can start with.

use super::levels::Kind;
use crate::algorithms::decide::Side;
use crate::algorithms::equations::views::Level;
use crate::algorithms::words::stack_automaton::{Action, Stack, StackAutomaton};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::{OrderedMap, is_subset};
use crate::objects::alphabet::Letter;
use crate::objects::pomset::Pomset;

#[derive(Clone, Copy)]
pub enum Factor {
    Letter(Letter),
    /// An index into the kinds of the level below.
    Kind(usize),
}

/// What remains of the included side, and of the other: each a sum of stacks.
pub type Remainders = [Vec<Stack>; 2];

/// Why one remainder is within the other.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ground {
    Summand,
    /// Each way in which the first can go on is one of the second.
    Unfolding,
    /// The claim of this number, counted from 1.
    Claim(usize),
    /// A claim whose left side, unfolded, is no smaller, and whose right side is no larger.
    UnfoldedClaim(usize),
}

pub struct ClaimStep {
    pub factors: Vec<Factor>,
    pub remainders: Remainders,
    pub ground: Ground,
}

pub struct Claim {
    pub remainders: Remainders,
    /// Whether the included side can end here. Then the other can too.
    pub can_end: bool,
    pub moves: Vec<ClaimStep>,
}

pub struct ClaimFinder<'a> {
    level: &'a Level,
    kinds: &'a [Kind],
    budget: &'a Budget,
    pub nfa: StackAutomaton,
}

impl<'a> ClaimFinder<'a> {
    pub fn new(level: &'a Level, kinds: &'a [Kind], budget: &'a Budget) -> Self {
        Self { level, kinds, budget, nfa: StackAutomaton::default() }
    }

    pub fn start(&mut self, side: Side) -> Remainders {
        let bottom = self.nfa.bottom(0);
        [side, side.other()].map(|side| vec![self.nfa.push(self.level.roots[side as usize], bottom)])
    }

    /// The stacks that `sum` becomes without reading, sorted.
    fn unfolded(&mut self, sum: &[Stack]) -> Limited<Vec<Stack>> {
        let mut acting = Vec::new();
        self.nfa.close(&self.level.graph, sum, &mut acting, self.budget)?;
        acting.sort_unstable();
        Ok(acting)
    }

    fn both_unfolded(&mut self, [included, other]: &Remainders) -> Limited<Remainders> {
        Ok([self.unfolded(included)?, self.unfolded(other)?])
    }

    fn leaves(&self, factor: Factor) -> Vec<u32> {
        match factor {
            Factor::Letter(a) => self.level.leaves_of_letter.get(&a).cloned().unwrap_or_default(),
            Factor::Kind(kind) => {
                let Kind { included, ref others, .. } = self.kinds[kind];
                self.level.leaves_of_tests(&[&[included], &others[..]].concat())
            }
        }
    }

    /// The leaf that a stack reads, and what is then left.
    fn reading(&self, stack: Stack) -> Option<(u32, Stack)> {
        let Action::Read(node, rest) = self.nfa.action(stack) else { return None };
        Some((self.level.leaf_at(node)?, rest))
    }

    fn after(&self, unfolded: &[Stack], leaves: &[u32]) -> Limited<Vec<Stack>> {
        self.budget.spend(1 + unfolded.len())?;
        let steps = unfolded.iter().filter_map(|&stack| self.reading(stack));
        let mut rests = Vec::from_iter(steps.filter(|(leaf, _)| leaves.contains(leaf)).map(|(_, rest)| rest));
        rests.sort_unstable();
        rests.dedup();
        Ok(rests)
    }

    /// What remains after one factor of a witness, which is a letter or the example of a kind.
    pub fn read(&mut self, remainders: &Remainders, factor: Pomset) -> Limited<Remainders> {
        let letters = self.level.leaves_of_letter.keys().copied().filter(|&a| Pomset::letter(a) == factor);
        let kinds = (0..self.kinds.len()).filter(|&kind| self.kinds[kind].example == Some(factor));
        let factors = letters.map(Factor::Letter).chain(kinds.map(Factor::Kind));
        let leaves = Vec::from_iter(factors.flat_map(|factor| self.leaves(factor)));
        let [included, other] = self.both_unfolded(remainders)?;
        Ok([self.after(&included, &leaves)?, self.after(&other, &leaves)?])
    }

    /// Why `remainders` need no claim, if they do not.
    pub fn plain_ground(&mut self, [included, other]: &Remainders) -> Limited<Option<Ground>> {
        Ok(if is_subset(included, other) {
            Some(Ground::Summand)
        } else {
            is_subset(&self.unfolded(included)?, &self.unfolded(other)?).then_some(Ground::Unfolding)
        })
    }

    /// The moves of a claim, those that leave the other side least first, since they imply the most.
    fn moves(&self, included: &[Stack], other: &[Stack]) -> Limited<Vec<(Remainders, Vec<Factor>)>> {
        let mut moves = OrderedMap::<Remainders, Vec<Factor>>::default();
        for (leaf, rest) in included.iter().filter_map(|&stack| self.reading(stack)) {
            let leaf = &self.level.leaves[leaf as usize];
            let kinds =
                (0..self.kinds.len()).filter(|&kind| Some(self.kinds[kind].included as usize) == leaf.test);
            for factor in leaf.letters.iter().copied().map(Factor::Letter).chain(kinds.map(Factor::Kind)) {
                moves.entry([vec![rest], self.after(other, &self.leaves(factor))?]).or_default().push(factor);
            }
        }
        let mut moves = Vec::from_iter(moves);
        moves.sort_by_key(|([_, other], _)| other.len());
        Ok(moves)
    }

    /// Claims that each follow from their moves, with `start` as the first; `None` if it is false.
    pub fn prove(&mut self, start: Remainders) -> Limited<Option<Vec<Claim>>> {
        let new = |remainders| Claim { remainders, can_end: false, moves: Vec::new() };
        let (mut unfolded, mut claims, mut next) = (vec![self.both_unfolded(&start)?], vec![new(start)], 0);
        while next < claims.len() {
            let [included, other] = unfolded[next].clone();
            let can_end = |sum: &[Stack]| !self.nfa.accepted_tags(sum).is_empty();
            claims[next].can_end = can_end(&included);
            if can_end(&included) && !can_end(&other) {
                return Ok(None);
            }
            for (remainders, factors) in self.moves(&included, &other)? {
                let wanted = self.both_unfolded(&remainders)?;
                self.budget.spend(claims.len())?;
                let implies = |[included, other]: &Remainders| {
                    is_subset(&wanted[0], included) && is_subset(other, &wanted[1])
                };
                let ground = if let Some(ground) = self.plain_ground(&remainders)? {
                    ground
                } else if let Some(same) = unfolded.iter().position(|known| *known == wanted) {
                    Ground::Claim(same + 1)
                } else if let Some(stronger) = unfolded.iter().position(implies) {
                    Ground::UnfoldedClaim(stronger + 1)
                } else {
                    claims.push(new(remainders.clone()));
                    unfolded.push(wanted);
                    Ground::Claim(claims.len())
                };
                claims[next].moves.push(ClaimStep { factors, remainders, ground });
            }
            next += 1;
        }
        Ok(Some(claims))
    }
}
