//! Shows a system to be rational although it recurs on both sides of sequences.
//!
//! Three things are tried. A component over one letter is solved by counting. One whose recursion is
//! always first or last is solved by [`ends`]. For the rest, `ends` still gives a rational *part* of the
//! language, and whether the whole lies within that part is decidable. So `S -> a · S · b | a · S | S · b | 1`
//! is found to be `a* · b*`.

use super::ends::{self, Plan, Solution};
use super::in_rational::is_within;
use crate::algorithms::decide::rational::narrate::ComparisonStep;
use crate::algorithms::decide::steps::GeneralStep;
use crate::algorithms::equations::parikh;
use crate::algorithms::equations::recursion::{Analysis, Recursion};
use crate::algorithms::equations::system::{Describer, Node, System};
use crate::base::budget::Budget;
use crate::base::components::reachable;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::base::thresholds::{
    DEEPEST_APPROXIMATION, ELIMINATION_ORDERS, SOLVING_EFFORT, SOLVING_EFFORT_PER_NODE,
};
use crate::objects::term::{Composition, Form, Terms};
use rustc_hash::FxHashMap;

/// What it took to show that a system is rational, beyond Arden's rule and Parikh's theorem.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Methods {
    /// Over one letter, sequence commutes.
    pub counting: bool,
    /// Recursion that is always first or last.
    pub ends: bool,
    /// A rational part turned out to be the whole.
    pub part: bool,
}

/// The same system, with as many of its components solved as can be. Every node keeps its language.
pub fn rationalise(
    terms: &mut Terms,
    mut analysis: Analysis,
    budget: &Budget,
    recorder: &mut Recorder<ComparisonStep>,
) -> Limited<(Analysis, Methods)> {
    let mut methods = Methods::default();
    if !analysis.recursions.contains(&Recursion::TwoSided) {
        return Ok((analysis, methods));
    }
    budget.enter_phase("solving recursion");
    for members in analysis.members_of(Recursion::TwoSided) {
        solve_exactly(terms, &mut analysis.system, &members, &mut methods, budget, recorder)?;
    }
    let roots = analysis.roots.clone();
    analysis = Analysis::of(analysis.system, &roots, budget)?;
    for &root in &roots {
        methods.part |= replace_by_part(terms, &mut analysis, root, budget, recorder)?;
    }
    Ok((analysis, methods))
}

/// As [`rationalise`], but a part is sought for any named node, from the top down. So what is found of a language is
/// found again when that is an operand of another.
pub fn solve_everywhere(terms: &mut Terms, mut analysis: Analysis, budget: &Budget) -> Limited<Analysis> {
    if !analysis.recursions.contains(&Recursion::TwoSided) {
        return Ok(analysis);
    }
    budget.enter_phase("solving recursion");
    let recorder = &mut Recorder::off();
    for members in analysis.members_of(Recursion::TwoSided) {
        solve_exactly(terms, &mut analysis.system, &members, &mut Methods::default(), budget, recorder)?;
    }
    analysis = Analysis::of(analysis.system, &analysis.roots, budget)?;
    let below =
        reachable(analysis.roots.iter().copied(), |node| analysis.system.form(node).operands(), budget)?;
    let mut worst = analysis.worst_below(budget)?;
    budget.attempt(budget.limits.search.saturating_mul(2), || {
        for node in below {
            let is_open = worst[node.index()] == Recursion::TwoSided && analysis.system.name(node).is_some();
            if is_open && replace_by_part(terms, &mut analysis, node, budget, recorder)? {
                worst = analysis.worst_below(budget)?;
            }
        }
        Ok(())
    })?;
    Ok(analysis)
}

/// Says whether a rational part of `node` was found to be all of it.
fn replace_by_part(
    terms: &mut Terms,
    analysis: &mut Analysis,
    node: Node,
    budget: &Budget,
    recorder: &mut Recorder<ComparisonStep>,
) -> Limited<bool> {
    let is_all = |terms: &mut Terms, system, part| is_within(terms, system, [node, part], budget);
    let Some((mut system, part)) = find_part(terms, analysis, node, is_all, budget, recorder)? else {
        return Ok(false);
    };
    let name = Describer::new(&system, budget).term(terms, node)?;
    recorder.record(|| ComparisonStep::General(GeneralStep::PartIsAll { name }));
    system.set(node, system.form(part));
    *analysis = Analysis::of(system, &analysis.roots, budget)?;
    Ok(true)
}

fn solve_exactly(
    terms: &mut Terms,
    system: &mut System,
    members: &[Node],
    methods: &mut Methods,
    budget: &Budget,
    recorder: &mut Recorder<ComparisonStep>,
) -> Limited<()> {
    let variables = Vec::from_iter(members.iter().copied().filter(|&member| system.name(member).is_some()));
    if parikh::sequence_commutes(system, members, budget)? {
        parikh::solve(system, &[members.to_vec()], Composition::Sequential, budget)?;
        methods.counting = true;
        let mut describer = Describer::new(system, budget);
        return variables.iter().try_for_each(|&variable| {
            recorder.try_record(|| {
                let name = describer.term(terms, variable)?;
                let solution = match system.form(variable).try_map(|x| describer.term(terms, x))? {
                    Form::Zero => name,
                    form => terms.make_reduced(form),
                };
                Ok(ComparisonStep::General(GeneralStep::SolvedByCounting { name, solution }))
            })
        });
    }
    let effort = if variables.len() == 1 {
        u64::MAX
    } else {
        SOLVING_EFFORT + SOLVING_EFFORT_PER_NODE * members.len() as u64
    };
    for last in 0..variables.len().min(ELIMINATION_ORDERS) {
        let plan = Plan { last, nesting: None };
        let Some(solutions) = budget.attempt(effort, || ends::solve(system, members, plan, budget))? else {
            break;
        };
        let Some(solutions) = solutions else { continue };
        methods.ends = true;
        let mut describer = Describer::new(system, budget);
        return solutions.iter().try_for_each(|&Solution { variable, equation, solution }| {
            recorder.try_record(|| {
                let [name, equation, solution] =
                    [variable, equation, solution].map(|x| describer.term(terms, x));
                Ok(ComparisonStep::General(GeneralStep::SolvedAtEnds {
                    name: name?,
                    equation: equation?,
                    solution: solution?,
                }))
            })
        });
    }
    Ok(())
}

/// The first of some ever larger rational parts of `root` that `suffices`, as a new node of a copy of the
/// system. There are none unless `root` recurs on both sides, and has bounded depth.
pub fn find_part(
    terms: &mut Terms,
    analysis: &Analysis,
    root: Node,
    suffices: impl Fn(&mut Terms, System, Node) -> Limited<bool>,
    budget: &Budget,
    recorder: &mut Recorder<ComparisonStep>,
) -> Limited<Option<(System, Node)>> {
    let worst = analysis.worst_below(budget)?;
    if worst[root.index()] != Recursion::TwoSided {
        return Ok(None);
    }
    let below = analysis.system.components(&[root], budget)?;
    let is_open =
        |node: &Node| below.of(node.index()).is_some() && worst[node.index()] == Recursion::TwoSided;
    let mut copied = analysis.system.clone();
    let mut copies = FxHashMap::default();
    for node in analysis.system.nodes().filter(is_open) {
        copies.insert(node, copied.placeholder(analysis.system.name(node)));
    }
    for node in analysis.system.nodes().filter(is_open) {
        budget.tick()?;
        copied.set(copies[&node], analysis.system.form(node).try_map(|x| Ok(*copies.get(&x).unwrap_or(&x)))?);
    }
    let open = analysis.members_of(Recursion::TwoSided).into_iter().filter(|members| is_open(&members[0]));
    let components = Vec::from_iter(open.map(|members| Vec::from_iter(members.iter().map(|x| copies[x]))));
    let variables = |members: &Vec<Node>| members.iter().filter(|&&x| copied.name(x).is_some()).count();
    let orders = components.iter().map(variables).max().unwrap_or(1).min(ELIMINATION_ORDERS);
    let plans =
        (0..orders).map(|last| (last, 1)).chain((2..=DEEPEST_APPROXIMATION).map(|nesting| (0, nesting)));
    let found = budget.attempt(budget.limits.search, || {
        for (last, nesting) in plans {
            let (mut system, mut solutions) = (copied.clone(), Vec::new());
            for members in &components {
                let plan = Plan { last, nesting: Some(nesting) };
                solutions.extend(ends::solve(&mut system, members, plan, budget)?.unwrap_or_default());
            }
            if suffices(terms, system.clone(), copies[&root])? {
                return Ok(Some((system, solutions, nesting)));
            }
        }
        Ok(None)
    })?;
    let Some((system, solutions, nesting)) = found.flatten() else { return Ok(None) };
    let mut describer = Describer::new(&system, budget);
    recorder.try_record(|| {
        Ok(ComparisonStep::General(GeneralStep::RationalPart { name: describer.term(terms, root)?, nesting }))
    })?;
    for Solution { variable, solution, .. } in solutions {
        recorder.try_record(|| {
            let (name, solution) = (describer.term(terms, variable)?, describer.term(terms, solution)?);
            Ok(ComparisonStep::General(GeneralStep::PartOf { name, solution }))
        })?;
    }
    Ok(Some((system, copies[&root])))
}
