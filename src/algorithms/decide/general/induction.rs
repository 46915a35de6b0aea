//! Proves an inclusion between any two systems, by induction on the derivations of the included one.
//!
//! A *claim* says that a variable of the included side lies within a node of the other. A set of claims is
//! true if, for each of them, the node derives every right-hand side of the variable, where a variable in
//! it may be matched by any node that it is claimed to lie within: those variables have smaller
//! derivations. A right-hand side that is not derived may be unfolded a few times, and all the cases
//! derived instead. We begin with all plausible claims, and drop those that fail until the rest hold.
//!
//! "Derives" is membership, with the variables as letters, so it ignores bracketing and the order of
//! threads. Matching rule against rule was turned down, since it fails when one side is unfolded.

use super::in_rational::is_within;
use super::rules::{Grain, Rules, closed_variables, widen};
use crate::algorithms::decide::Side;
use crate::algorithms::decide::rational::narrate::ComparisonStep;
use crate::algorithms::decide::steps::GeneralStep;
use crate::algorithms::equations::recursion::{Analysis, Recursion};
use crate::algorithms::equations::smallest::Smallest;
use crate::algorithms::equations::system::{Describer, Node, System};
use crate::algorithms::membership::chart::Parser;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::base::thresholds::{DECIDING_EFFORT, SMALL_SYSTEM, UNFOLDINGS};
use crate::base::{OrderedMap, OrderedSet};
use crate::objects::alphabet::Letter;
use crate::objects::pomset::{Pomset, PomsetWriter, Pomsets};
use crate::objects::term::{Composition, Form, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

/// Whether the root at `side` was shown to lie within the other. `solved` has the same nodes, with the same
/// languages, as `given`, but more of them may be plainly rational.
pub fn prove(
    terms: &mut Terms,
    given: &Analysis,
    solved: &System,
    side: Side,
    budget: &Budget,
    recorder: &mut Recorder<ComparisonStep>,
) -> Limited<bool> {
    budget.enter_phase("matching rules");
    let mut attempt =
        |grain, effort| budget.attempt(effort, || find(terms, given, solved, side, grain, budget));
    let found = match attempt(Grain::Rules, budget.limits.search)?.flatten() {
        None => attempt(Grain::Products, budget.limits.search / 4)?.flatten(),
        found => found,
    };
    let Some((sides, claims)) = found else { return Ok(false) };
    if recorder.is_on() {
        recorder.record(|| ComparisonStep::General(GeneralStep::Induction { side }));
        sides.narrate(&given.system, side, &claims, terms, budget, recorder)?;
    }
    Ok(true)
}

fn find(
    terms: &mut Terms,
    given: &Analysis,
    solved: &System,
    side: Side,
    grain: Grain,
    budget: &Budget,
) -> Limited<Option<(Induction, Claims)>> {
    let (mut pomsets, goal) = (Pomsets::default(), given.roots[side.other() as usize]);
    let rules = Rules::of(given, given.roots[side as usize], grain, terms, &mut pomsets, budget)?;
    let mut plain = Parser::without_trees(given.system.clone(), budget)?;
    let wholes = wholes(&given.system, goal, budget)?;
    let mut plausible = OrderedSet::default();
    for (&symbol, variable) in &rules.variables {
        for &whole in &wholes {
            budget.tick()?;
            plausible.extend(plain.parse(&pomsets, whole, variable.sample, budget)?.map(|_| (symbol, whole)));
        }
    }
    let worst = Analysis::of(solved.clone(), &wholes, budget)?.worst_below(budget)?;
    let mut decidable: FxHashSet<Claim> =
        plausible.iter().copied().filter(|(_, whole)| worst[whole.index()] < Recursion::TwoSided).collect();
    let sides = Induction { rules, pomsets, base: given.system.clone(), closed: Vec::new(), goal };
    let mut prover = Prover { sides, plain, plausible, decided: FxHashSet::default(), budget };
    for unfoldings in UNFOLDINGS {
        if unfoldings == 2 {
            prover.sides.closed =
                closed_variables(given, goal, &mut prover.plain, terms, &mut prover.sides.pomsets, budget)?;
            for &(node, how) in &prover.sides.closed {
                widen(&mut prover.sides.base, node, how.product(node, node));
            }
        }
        // Deciding costs more than matching, so it waits until a claim has failed a round.
        let mut decide = |claim: Claim, part: Node| {
            if unfoldings == 0 || !decidable.remove(&claim) {
                return Ok(None);
            }
            budget.attempt(DECIDING_EFFORT, || is_within(terms, solved.clone(), [part, claim.1], budget))
        };
        if let Some(claims) = prover.round(unfoldings, &mut decide)? {
            return Ok(Some((prover.sides, claims)));
        }
    }
    Ok(None)
}

/// The nodes below `root` that claims may be about, from the top.
fn wholes(system: &System, root: Node, budget: &Budget) -> Limited<Vec<Node>> {
    let components = system.components(&[root], budget)?;
    let mut nodes = Vec::from_iter(components.iter().rev().flatten().map(|&node| Node::at(node)));
    let is_small = nodes.len() <= SMALL_SYSTEM;
    nodes.retain(|&node| match system.form(node) {
        _ if node == root => true,
        Form::Zero | Form::One => false,
        Form::Star(_) | Form::Dagger(_) => true,
        _ => is_small || system.name(node).is_some(),
    });
    Ok(nodes)
}

struct Prover<'a> {
    sides: Induction,
    /// For the system as it is.
    plain: Parser,
    /// The claims to which no exception has been met.
    plausible: OrderedSet<Claim>,
    decided: FxHashSet<Claim>,
    budget: &'a Budget,
}

/// Derives right-hand sides, on the assumption that some claims hold.
struct Assuming {
    parser: Parser,
    /// The variables that some node can match.
    claimed: FxHashSet<Letter>,
    /// The most unfoldings with which a form has failed.
    failed: FxHashMap<(Pomset, Node), usize>,
}

enum Derived {
    Cases(Vec<Pomset>),
    NotYet,
    /// An instance of the form is not a member.
    Never,
}

impl Prover<'_> {
    /// The greatest set of claims that support one another, if it settles the question.
    fn round(
        &mut self,
        unfoldings: usize,
        decide: &mut impl FnMut(Claim, Node) -> Limited<Option<bool>>,
    ) -> Limited<Option<Claims>> {
        let mut claims = Vec::from_iter(self.plausible.iter().copied());
        loop {
            let mut assuming = Assuming {
                parser: Parser::without_trees(self.sides.assume(claims.iter().copied()).0, self.budget)?,
                claimed: claims.iter().map(|claim| claim.0).collect(),
                failed: FxHashMap::default(),
            };
            if assuming
                .parser
                .parse(&self.sides.pomsets, self.sides.goal, self.sides.start(), self.budget)?
                .is_none()
            {
                return Ok(None);
            }
            let mut supported = OrderedMap::default();
            for &claim in &claims {
                supported
                    .extend(self.support(claim, unfoldings, &mut assuming, decide)?.map(|how| (claim, how)));
            }
            if supported.len() == claims.len() {
                return Ok(Some(supported));
            }
            claims = supported.into_keys().collect();
        }
    }

    fn support(
        &mut self,
        claim @ (symbol, whole): Claim,
        unfoldings: usize,
        assuming: &mut Assuming,
        decide: &mut impl FnMut(Claim, Node) -> Limited<Option<bool>>,
    ) -> Limited<Option<Support>> {
        if self.decided.contains(&claim) {
            return Ok(Some(Support::Decided));
        }
        let mut all = Vec::new();
        for rule in self.sides.rules.variables[&symbol].rules.clone() {
            let holds = match self.derive(rule, whole, unfoldings, assuming)? {
                Derived::Cases(cases) => {
                    all.push(cases);
                    continue;
                }
                Derived::NotYet => decide(claim, self.sides.rules.variables[&symbol].node)?,
                Derived::Never => Some(false),
            };
            match holds {
                Some(true) => drop(self.decided.insert(claim)),
                Some(false) => drop(self.plausible.swap_remove(&claim)),
                None => {}
            }
            return Ok((holds == Some(true)).then_some(Support::Decided));
        }
        Ok(Some(Support::Cases(all)))
    }

    fn derive(
        &mut self,
        form: Pomset,
        whole: Node,
        unfoldings: usize,
        assuming: &mut Assuming,
    ) -> Limited<Derived> {
        let budget = self.budget;
        if assuming.parser.parse(&self.sides.pomsets, whole, form, budget)?.is_some() {
            return Ok(Derived::Cases(vec![form]));
        }
        let instance = self.sides.rules.instance(form, &mut self.sides.pomsets, budget)?;
        if self.plain.parse(&self.sides.pomsets, whole, instance, budget)?.is_none() {
            return Ok(Derived::Never);
        }
        if unfoldings <= assuming.failed.get(&(form, whole)).copied().unwrap_or(0) {
            return Ok(Derived::NotYet);
        }
        let mut choices = self.sides.rules.unfoldings(form, &mut self.sides.pomsets, budget)?;
        // A variable that nothing can match has to go, so there is no choice to make.
        if let Some(forced) = choices.iter().position(|(variable, _)| !assuming.claimed.contains(variable)) {
            choices = vec![choices.swap_remove(forced)];
        }
        'choices: for (_, cases) in choices {
            let mut all = Vec::new();
            for case in cases {
                match budget.descend(|| self.derive(case, whole, unfoldings - 1, assuming))? {
                    Derived::Cases(cases) => all.extend(cases),
                    Derived::NotYet => continue 'choices,
                    Derived::Never => return Ok(Derived::Never),
                }
            }
            return Ok(Derived::Cases(all));
        }
        assuming.failed.insert((form, whole), unfoldings);
        Ok(Derived::NotYet)
    }
}

/// A variable of the included side, and a node of the other side that it is said to lie within.
pub type Claim = (Letter, Node);
pub type Claims = OrderedMap<Claim, Support>;

#[derive(Clone)]
pub enum Support {
    /// The node is rational, and the inclusion was decided.
    Decided,
    /// For each rule, the cases that it unfolds to.
    Cases(Vec<Vec<Pomset>>),
}

/// The two sides of an inclusion.
pub struct Induction {
    /// The included side.
    pub rules: Rules,
    pub pomsets: Pomsets,
    /// The system, with a rule for each of `closed`.
    pub base: System,
    pub closed: Vec<(Node, Composition)>,
    /// The including side.
    pub goal: Node,
}

impl Induction {
    /// The included side as a right-hand side.
    pub fn start(&self) -> Pomset {
        Pomset::letter(self.rules.variables.keys()[0])
    }

    /// The system in which the node of each claim also derives its variable, and the claim of each such leaf.
    pub fn assume(&self, claims: impl Iterator<Item = Claim>) -> (System, FxHashMap<Node, Claim>) {
        let mut system = self.base.clone();
        let leaves =
            claims.map(|claim| (widen(&mut system, claim.1, Form::Letter(claim.0)), claim)).collect();
        (system, leaves)
    }

    /// Records the claims that the proof rests on.
    pub fn narrate(
        &self,
        given: &System,
        side: Side,
        claims: &Claims,
        terms: &mut Terms,
        budget: &Budget,
        recorder: &mut Recorder<ComparisonStep>,
    ) -> Limited<()> {
        let (mut describer, mut writer) =
            (Describer::new(given, budget), PomsetWriter::new(&self.pomsets, budget));
        let mut record = |step: &mut dyn FnMut() -> Limited<GeneralStep>| {
            recorder.try_record(|| step().map(ComparisonStep::General))
        };
        for (&symbol, variable) in self.rules.variables.iter().filter(|(_, v)| given.name(v.node).is_none()) {
            let name = terms.make(Form::Letter(symbol));
            record(&mut || {
                Ok(GeneralStep::Abbreviation { name, part: describer.term(terms, variable.node)? })
            })?;
        }
        for &(node, how) in &self.closed {
            record(&mut || Ok(GeneralStep::Closed { name: describer.term(terms, node)?, how }))?;
        }
        for claim @ (symbol, whole) in self.claims_used(claims, budget)? {
            let (part, is_decided) =
                (terms.make(Form::Letter(symbol)), matches!(claims[&claim], Support::Decided));
            record(&mut || {
                Ok(GeneralStep::Claim { side, part, whole: describer.term(terms, whole)?, is_decided })
            })?;
            let Support::Cases(all) = &claims[&claim] else { continue };
            for (&rule, cases) in self.rules.variables[&symbol].rules.iter().zip(all) {
                record(&mut || {
                    let cases = cases.iter().map(|&case| writer.term(terms, case)).collect::<Limited<_>>()?;
                    Ok(GeneralStep::Rule { rule: writer.term(terms, rule)?, cases })
                })?;
            }
        }
        Ok(())
    }

    /// The claims that the derivation of the whole side uses, those that theirs use, and so on.
    fn claims_used(&self, claims: &Claims, budget: &Budget) -> Limited<OrderedSet<Claim>> {
        let (system, leaves) = self.assume(claims.keys().copied());
        let smallest = Smallest::of(&system, budget)?;
        let mut parser = Parser::new(system, smallest, true, budget)?;
        let asked = (self.rules.variables.keys()[0], self.goal);
        let (mut used, mut forms) = (OrderedSet::default(), Vec::new());
        if claims.contains_key(&asked) {
            used.insert(asked);
        } else {
            forms.push((self.start(), self.goal))
        }
        for next in 0.. {
            for (form, whole) in forms.drain(..) {
                // A derivation may use more claims than it needs.
                let mut frugal = Parser::without_trees(self.assume(used.iter().copied()).0, budget)?;
                if frugal.parse(&self.pomsets, whole, form, budget)?.is_some() {
                    continue;
                }
                let mut pending = Vec::from_iter(parser.parse(&self.pomsets, whole, form, budget)?);
                let mut seen = FxHashSet::default();
                while let Some(tree) = pending.pop() {
                    budget.tick()?;
                    let branch = parser.trees[tree.index()];
                    used.extend(leaves.get(&branch.node));
                    pending.extend(
                        branch.children.into_iter().rev().flatten().filter(|&child| seen.insert(child)),
                    );
                }
            }
            let Some(claim) = used.get_index(next) else { break };
            if let Support::Cases(all) = &claims[claim] {
                forms.extend(all.iter().flatten().map(|&case| (case, claim.1)));
            }
        }
        Ok(used)
    }
}
