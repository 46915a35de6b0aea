//! The contexts in which one node derives another, and the family U, f(U), f(f(U)), … that shows a
//! language's depth to be unbounded (Lemma 4.3).

use super::recursion::Analysis;
use super::system::Node;
use crate::base::OrderedMap;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::pomset::{Pomset, Pomsets};
use crate::objects::term::{Composition, Form, Term, Terms};

/// A term with a hole: its layers, outermost first. Each is a product with `None` for the inside.
#[derive(Default)]
pub struct Context(Vec<Form<Option<Term>>>);

/// A composition, and what stands before and after the hole in it. One of the two is not empty.
pub type Layer = (Composition, Pomset, Pomset);

/// What the way down to the hole must pass.
#[derive(Clone, Copy, Default)]
pub struct Route {
    pub via: Option<Node>,
    /// Something non-empty before the hole in a sequence, and something after it.
    pub on_both_sides: bool,
    /// Something non-empty in a sequence, and something in parallel.
    pub in_both_compositions: bool,
    /// Whether the operands beside the way are filled with non-empty members, even if they are nullable.
    pub non_empty: bool,
    /// Whether every thread beside the way must be empty.
    pub beside_no_thread: bool,
}

const VIA: u8 = 1;
const AFTER: u8 = 2;
const BEFORE: u8 = 4;
const SEQUENCE: u8 = 8;
const PARALLEL: u8 = 16;

impl Context {
    /// The context of a shortest way from `from` down to `to` that follows `route`, with smallest members
    /// beside it.
    pub fn find(
        analysis: &Analysis,
        terms: &mut Terms,
        [from, to]: [Node; 2],
        route: Route,
        budget: &Budget,
    ) -> Limited<Option<Self>> {
        let Analysis { system, smallest, .. } = analysis;
        let missing = (u8::from(route.via.is_some()) * VIA)
            | (u8::from(route.on_both_sides) * (BEFORE | AFTER))
            | (u8::from(route.in_both_compositions) * (SEQUENCE | PARALLEL));
        let sibling = |node, side: usize| system.halves(node).map(|(x, y)| [y, x][side]);
        let must_be_alone =
            |node| route.beside_no_thread && system.form(node).composition() == Some(Composition::Parallel);
        // Each place is a node and what is still to be passed, with the place before it and the operand taken.
        let mut places = OrderedMap::from_iter([((from, missing), (0, 0))]);
        let mut next = 0;
        while !places.contains_key(&(to, 0)) {
            let Some((&(node, missing), _)) = places.get_index(next) else { return Ok(None) };
            budget.tick()?;
            for (side, operand) in system.form(node).operands().enumerate() {
                if must_be_alone(node) && sibling(node, side).is_some_and(|x| !smallest.nullable(x)) {
                    continue;
                }
                let counts = sibling(node, side).is_some_and(|x| route.non_empty || !smallest.nullable(x));
                let passed = match system.form(node).composition().filter(|_| counts) {
                    Some(Composition::Sequential) => SEQUENCE | [AFTER, BEFORE][side],
                    Some(Composition::Parallel) => PARALLEL,
                    None => 0,
                } | (u8::from(route.via == Some(node)) * VIA);
                places.entry((operand, missing & !passed)).or_insert((next, side));
            }
            next += 1;
        }
        let (mut layers, mut place) = (Vec::new(), places.get_index_of(&(to, 0)).unwrap_or(0));
        while place > 0 {
            let (before, side) = places[place];
            let (node, _) = places.keys()[before];
            if let (Some(how), Some(sibling)) = (system.form(node).composition(), sibling(node, side))
                && !must_be_alone(node)
            {
                let sibling = Some(smallest.member(system, terms, sibling, route.non_empty, budget)?);
                layers.push(if side == 0 { how.product(None, sibling) } else { how.product(sibling, None) });
            }
            place = before;
        }
        layers.reverse();
        Ok(Some(Self(layers)))
    }

    /// The layers as a pomset has them, innermost first: the compositions alternate.
    pub fn layers(&self, terms: &Terms, pomsets: &mut Pomsets, budget: &Budget) -> Limited<Vec<Layer>> {
        let mut layers: Vec<Layer> = Vec::new();
        for form in self.0.iter().rev() {
            let mut sides = [Pomset::EMPTY; 2];
            for (side, operand) in sides.iter_mut().zip(form.operands()) {
                *side = pomset_of(terms, operand.unwrap_or(Term::ONE), pomsets, budget)?;
            }
            let Some(how) = form.composition().filter(|_| sides != [Pomset::EMPTY; 2]) else { continue };
            let (_, before, after) =
                layers.pop_if(|inner| inner.0 == how).unwrap_or((how, Pomset::EMPTY, Pomset::EMPTY));
            let before = pomsets.compose(how, &[sides[0], before], budget)?;
            layers.push((how, before, pomsets.compose(how, &[after, sides[1]], budget)?));
        }
        Ok(layers)
    }

    pub fn fill(&self, terms: &mut Terms, mut inside: Term, budget: &Budget) -> Limited<Term> {
        for layer in self.0.iter().rev() {
            budget.tick()?;
            inside = terms.make_reduced(layer.try_map(|operand| Ok(operand.unwrap_or(inside)))?);
        }
        Ok(inside)
    }
}

/// The pomset of a member that an attempt has come across. Its events are paid for first, so that a huge
/// one ends the attempt, and is not a limit for the whole statement.
pub fn pomset_of(terms: &Terms, member: Term, pomsets: &mut Pomsets, budget: &Budget) -> Limited<Pomset> {
    budget.spend(terms.facts(member).letters.min(u32::MAX.into()) as usize)?;
    pomsets.of_term(terms, member, budget)
}

/// Every `outer[pump[…pump[seed]…]]` is a member of the root's language.
pub struct Pumping {
    pub seed: Term,
    pub pump: Context,
    pub outer: Context,
}

impl Pumping {
    /// `pivot` must be in an alternating component below `root`.
    pub fn find(
        analysis: &Analysis,
        terms: &mut Terms,
        root: Node,
        pivot: Node,
        budget: &Budget,
    ) -> Limited<Self> {
        let deepening = Route { in_both_compositions: true, non_empty: true, ..Route::default() };
        Ok(Self {
            seed: analysis.smallest.member(&analysis.system, terms, pivot, false, budget)?,
            pump: Context::find(analysis, terms, [pivot; 2], deepening, budget)?.unwrap_or_default(),
            outer: Context::find(analysis, terms, [root, pivot], Route::default(), budget)?
                .unwrap_or_default(),
        })
    }

    /// The member that has been pumped `times` times.
    pub fn member(&self, terms: &mut Terms, times: usize, budget: &Budget) -> Limited<Term> {
        let inside = (0..times).try_fold(self.seed, |u, _| self.pump.fill(terms, u, budget))?;
        self.outer.fill(terms, inside, budget)
    }

    /// The first member that is deeper than `depth`.
    pub fn deeper_than(
        &self,
        depth: u64,
        terms: &mut Terms,
        pomsets: &mut Pomsets,
        budget: &Budget,
    ) -> Limited<Pomset> {
        let mut times = 0;
        loop {
            let member = self.member(terms, times, budget)?;
            let u = pomsets.of_term(terms, member, budget)?;
            if pomsets.depth(u) > depth {
                return Ok(u);
            }
            times += 1;
        }
    }
}
