//! What the parts of a language contribute to an answer about the whole, as steps for a reader.

use super::smallest::Smallest;
use super::system::{Describer, Node, System};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::objects::pomset::{Pomset, PomsetWriter, Pomsets};
use crate::objects::term::{Form, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

/// Members shown of one part.
const MOST_LISTED: usize = 6;
/// A larger smallest member is not written out.
const MOST_EVENTS: u64 = 200;

/// What is asked of each part. Both are the least solution of rules that follow the operators.
#[derive(Clone, Copy, PartialEq)]
pub enum Property {
    Nullable,
    Inhabited,
}

#[derive(Clone, Copy)]
pub enum Rule {
    Operator(Form<()>),
    /// A state or a non-terminal, which is the sum of its alternatives.
    Alternatives,
    ShownAbove,
    /// It is being asked of this part further up.
    Circular,
}

pub struct Judgement {
    pub depth: usize,
    pub part: Term,
    pub holds: bool,
    pub rule: Rule,
    /// A smallest one, if members were asked for.
    pub member: Option<Term>,
}

pub struct Listing {
    pub part: Term,
    pub rule: Rule,
    /// The first few of `count`.
    pub members: Vec<Term>,
    pub count: usize,
}

fn rule(system: &System, node: Node) -> Limited<Rule> {
    Ok(if system.name(node).is_some() {
        Rule::Alternatives
    } else {
        Rule::Operator(system.form(node).try_map(|_| Ok(()))?)
    })
}

fn is_plain_sum(system: &System, node: Node) -> bool {
    matches!(system.form(node), Form::Sum(..)) && system.name(node).is_none()
}

/// The operands of `node`, with a nest of sums taken as one.
fn operands(system: &System, node: Node, budget: &Budget) -> Limited<Vec<Node>> {
    let (form, mut found, mut seen) = (system.form(node), Vec::new(), FxHashSet::default());
    let (is_sum, mut pending) = (matches!(form, Form::Sum(..)), Vec::from_iter(form.operands().rev()));
    while let Some(next) = pending.pop() {
        budget.tick()?;
        if !seen.insert(next) || (is_sum && next == Node::ZERO) {
        } else if is_sum && is_plain_sum(system, next) {
            pending.extend(system.form(next).operands().rev());
        } else {
            found.push(next);
        }
    }
    Ok(found)
}

/// Why `root` has the property or lacks it: a tree with just the parts that settle the matter.
pub fn judge(
    (system, root): (&System, Node),
    smallest: &Smallest,
    property: Property,
    terms: &mut Terms,
    budget: &Budget,
    recorder: &mut Recorder<Judgement>,
) -> Limited<()> {
    let holds =
        |node| smallest.events(node).is_some_and(|events| events == 0 || property == Property::Inhabited);
    let (mut describer, mut pending) = (Describer::new(system, budget), vec![(0, root)]);
    let (mut path, mut depth_of) = (Vec::new(), FxHashMap::default());
    while let Some((depth, node)) = pending.pop() {
        budget.tick()?;
        path.truncate(depth);
        let (form, earlier) = (system.form(node), depth_of.get(&node).copied());
        let rule = match earlier {
            Some(depth) if path.get(depth) == Some(&node) => Rule::Circular,
            Some(_) if form.operands().next().is_some() => Rule::ShownAbove,
            _ => rule(system, node)?,
        };
        recorder.try_record(|| {
            let is_wanted = property == Property::Inhabited
                && smallest.events(node).is_some_and(|events| events <= MOST_EVENTS);
            let member =
                is_wanted.then(|| smallest.member(system, terms, node, false, budget)).transpose()?;
            Ok(Judgement { depth, part: describer.term(terms, node)?, holds: holds(node), rule, member })
        })?;
        if earlier.is_some() {
            continue;
        }
        depth_of.insert(node, depth);
        path.push(node);
        let mut needed = operands(system, node, budget)?;
        match (form, holds(node)) {
            (Form::Star(_) | Form::Dagger(_), _) => needed.clear(),
            // Any other summand might hold only because the sum does.
            (Form::Sum(..), true) => {
                let choices =
                    std::iter::successors(Some(smallest.choice(node)), |&sum| Some(smallest.choice(sum)));
                needed = choices.skip_while(|&next| is_plain_sum(system, next)).take(1).collect();
            }
            (Form::Seq(..) | Form::Par(..), false) => {
                needed = needed.into_iter().filter(|&x| !holds(x)).take(1).collect()
            }
            _ => {}
        }
        pending.extend(needed.into_iter().rev().map(|operand| (depth + 1, operand)));
    }
    Ok(())
}

/// The members that an enumeration found for each compound part, inner parts first.
pub fn list(
    (system, root): (&System, Node),
    (members, pomsets): (&[Vec<Pomset>], &Pomsets),
    terms: &mut Terms,
    budget: &Budget,
    recorder: &mut Recorder<Listing>,
) -> Limited<()> {
    let (mut describer, mut writer) = (Describer::new(system, budget), PomsetWriter::new(pomsets, budget));
    let (mut pending, mut seen) = (vec![(root, false)], FxHashSet::default());
    while let Some((node, is_ready)) = pending.pop() {
        budget.tick()?;
        let found = &members[node.index()];
        if is_ready {
            recorder.try_record(|| {
                let members =
                    found.iter().take(MOST_LISTED).map(|&u| writer.term(terms, u)).collect::<Limited<_>>()?;
                Ok(Listing {
                    part: describer.term(terms, node)?,
                    rule: rule(system, node)?,
                    members,
                    count: found.len(),
                })
            })?;
        } else if seen.insert(node) && (node == root || system.form(node).operands().next().is_some()) {
            pending.push((node, true));
            let inner = if found.is_empty() { Vec::new() } else { operands(system, node, budget)? };
            pending.extend(inner.into_iter().rev().map(|operand| (operand, false)));
        }
    }
    Ok(())
}
