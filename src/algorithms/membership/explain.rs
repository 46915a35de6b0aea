//! Reads a run, a derivation, or the point of failure off the chart that decides membership.

use super::chart::{Branch, Parser, Tree};
use crate::algorithms::equations::smallest::Smallest;
use crate::algorithms::equations::system::{Describer, Language, Node, System};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::objects::congruence::normal_form;
use crate::objects::derivative::{Label, Modulo, derivative};
use crate::objects::pomset::{Parts, Pomset, PomsetWriter, Pomsets};
use crate::objects::term::{Composition, Form, Term, Terms};
use rustc_hash::FxHashMap;

/// How many levels into the pomset a rejection is followed.
const REJECTION_LEVELS: usize = 4;

/// The rules of Definition 3.2. A sequence has all its unit traces as premises (Lemma 3.8).
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TraceRule {
    Trivial,
    Unit(Label<Term>),
    Sequence,
    /// In a branching automaton: a fork and a join, each with the sum of the states of its threads.
    Branch {
        forked: Term,
        joined: Term,
    },
}

/// States and non-terminals are terms: symbols, or the expressions of the syntactic automaton.
#[derive(Clone, Debug)]
pub enum MembershipStep {
    /// `from —read→ to`, whose premises are the steps after it that are one deeper.
    Trace { depth: usize, from: Term, read: Term, to: Term, rule: TraceRule },
    /// The rule `head → body`, from which `yields` is derived.
    Production { depth: usize, head: Term, body: Term, yields: Term },
    /// After `read`, none of `expected` matches `next`, which is `None` at the end of the input. Each
    /// further step is about a part of the `next` before it, as a member of the term in `within`.
    Stuck {
        within: Option<(Term, Term)>,
        how: Composition,
        read: Term,
        next: Option<Term>,
        expected: Vec<Term>,
        could_stop: bool,
    },
}

/// Decides `u ∈ language`, and records why.
pub fn explain(
    terms: &mut Terms,
    language: Language<'_>,
    pomsets: &mut Pomsets,
    u: Pomset,
    budget: &Budget,
    recorder: &mut Recorder<MembershipStep>,
) -> Limited<bool> {
    let language = match language {
        Language::Expression(e) => Language::Expression(normal_form(terms, e, budget)?),
        other => other,
    };
    let (system, root) = System::of(terms, language, budget)?;
    let smallest = Smallest::of(&system, budget)?;
    let mut parser = Parser::new(system, smallest, true, budget)?;
    let Some(tree) = parser.parse(pomsets, root, u, budget)? else {
        return explain_rejection(terms, &mut parser, root, pomsets, u, budget, recorder).map(|()| false);
    };
    let yields = yields(terms, &parser, budget)?;
    let mut reader = Reader {
        describer: Describer::new(&parser.system, budget),
        syntactic: matches!(language, Language::Expression(_)),
        derivatives: FxHashMap::default(),
        parser: &parser,
        terms,
        yields,
        budget,
        recorder,
    };
    match language {
        Language::Grammar(..) => reader.derivation(tree)?,
        _ => reader.run(tree, 0)?,
    }
    Ok(true)
}

/// By derivation, the pomset that it derives.
pub(super) fn yields(terms: &mut Terms, parser: &Parser, budget: &Budget) -> Limited<Vec<Term>> {
    let mut yields: Vec<Term> = Vec::new();
    for &Branch { node, children } in &parser.trees {
        budget.tick()?;
        let [x, y] = children.map(|child| child.map_or(Term::ONE, |child| yields[child.index()]));
        yields.push(terms.make_reduced(match parser.system.form(node) {
            Form::Letter(a) => Form::Letter(a),
            form => form.composition().unwrap_or(Composition::Sequential).product(x, y),
        }));
    }
    Ok(yields)
}

fn explain_rejection(
    terms: &mut Terms,
    parser: &mut Parser,
    root: Node,
    pomsets: &mut Pomsets,
    u: Pomset,
    budget: &Budget,
    recorder: &mut Recorder<MembershipStep>,
) -> Limited<()> {
    let mut problem = Some((root, u));
    for level in 0..REJECTION_LEVELS {
        let Some((node, whole)) = problem else { break };
        let mut stuck = parser.furthest(pomsets, node, whole, budget)?;
        stuck.unread.retain(|&(_, count)| count > 0);
        let (read, next) = match stuck.how {
            Composition::Sequential => {
                let read: Vec<Pomset> = stuck.read.iter().map(|factor| factor.0).collect();
                (pomsets.sequence(&read, budget)?, stuck.unread.first().map(|factor| factor.0))
            }
            Composition::Parallel => {
                let left = pomsets.parallel(stuck.unread.iter().copied(), budget)?;
                (pomsets.parallel(stuck.read, budget)?, Some(left).filter(|&left| left != Pomset::EMPTY))
            }
        };
        let composite = stuck.expected.iter().copied().find(|&x| parser.system.halves(x).is_some());
        let candidates =
            stuck.unread.iter().take(if stuck.how == Composition::Sequential { 1 } else { usize::MAX });
        problem = composite
            .zip(candidates.map(|part| part.0).find(|&v| !matches!(pomsets.parts(v), Parts::Letter(_))));
        let mut describer = Describer::new(&parser.system, budget);
        let mut expected = describer.each(terms, &stuck.expected)?;
        terms.sort(&mut expected, budget)?;
        let mut writer = PomsetWriter::new(pomsets, budget);
        let within =
            if level > 0 { Some((writer.term(terms, whole)?, describer.term(terms, node)?)) } else { None };
        let (read, next) = (writer.term(terms, read)?, next.map(|v| writer.term(terms, v)).transpose()?);
        recorder.record(|| MembershipStep::Stuck {
            within,
            how: stuck.how,
            read,
            next,
            expected,
            could_stop: stuck.could_stop,
        });
    }
    Ok(())
}

/// A unit trace: the derivation of a letter or a fork, and the state that it leads to.
struct Unit {
    tree: Tree,
    label: Label<Term>,
    target: Term,
}

struct Reader<'a> {
    parser: &'a Parser,
    terms: &'a mut Terms,
    describer: Describer<'a>,
    /// Whether the states are expressions, which the derivatives give, and not named nodes.
    syntactic: bool,
    derivatives: FxHashMap<(Term, Label<Term>), Term>,
    yields: Vec<Term>,
    budget: &'a Budget,
    recorder: &'a mut Recorder<MembershipStep>,
}

impl Reader<'_> {
    fn branch(&self, tree: Tree) -> Branch {
        self.parser.trees[tree.index()]
    }

    fn describe(&mut self, tree: Tree) -> Limited<Term> {
        let node = self.branch(tree).node;
        self.describer.term(self.terms, node)
    }

    fn derivation(&mut self, root: Tree) -> Limited<()> {
        let system = &self.parser.system;
        let mut pending = vec![(root, 0)];
        while let Some((tree, mut depth)) = pending.pop() {
            self.budget.tick()?;
            let branch = self.branch(tree);
            if system.name(branch.node).is_some() {
                let is_choice = |&t: &Tree| {
                    let node = self.branch(t).node;
                    matches!(system.form(node), Form::Sum(..)) && system.name(node).is_none()
                };
                let mut chosen = std::iter::successors(branch.children[0], |&t| self.branch(t).children[0]);
                let rule = chosen.find(|t| !is_choice(t)).unwrap_or(tree);
                let (head, body, yields) =
                    (self.describe(tree)?, self.describe(rule)?, self.yields[tree.index()]);
                self.recorder.record(|| MembershipStep::Production { depth, head, body, yields });
                depth += 1;
            }
            pending.extend(branch.children.into_iter().rev().flatten().map(|child| (child, depth)));
        }
        Ok(())
    }

    fn run(&mut self, tree: Tree, depth: usize) -> Limited<()> {
        let mut from = self.describe(tree)?;
        let units = self.units(tree, from)?;
        let (read, to) = (self.yields[tree.index()], units.last().map_or(from, |unit| unit.target));
        let rule = if units.is_empty() { TraceRule::Trivial } else { TraceRule::Sequence };
        if units.len() != 1 {
            self.recorder.record(|| MembershipStep::Trace { depth, from, read, to, rule });
        }
        let depth = depth + usize::from(units.len() > 1);
        for Unit { tree, label, target } in units {
            let (read, rule) = (self.yields[tree.index()], TraceRule::Unit(label));
            self.recorder.record(|| MembershipStep::Trace { depth, from, read, to: target, rule });
            for thread in self.branch(tree).children.into_iter().flatten() {
                self.budget.descend(|| self.run(thread, depth + 1))?;
            }
            from = target;
        }
        Ok(())
    }

    fn units(&mut self, root: Tree, mut state: Term) -> Limited<Vec<Unit>> {
        let mut units = Vec::new();
        // Each derivation, with the one that follows it if they are the halves of a sequence.
        let mut pending = vec![(root, None)];
        while let Some((tree, following)) = pending.pop() {
            self.budget.tick()?;
            let Branch { node, children } = self.branch(tree);
            let label = match (self.parser.system.form(node), children) {
                _ if self.syntactic && self.yields[tree.index()] == Term::ONE => continue,
                (Form::Letter(a), _) => Label::Letter(a),
                // A silent transition of an NFA.
                (Form::One, _) if following.is_some() => Label::Fork(Term::ONE, Term::ONE),
                (Form::Par(..) | Form::Dagger(_), [Some(r), Some(s)]) => {
                    Label::Fork(self.describe(r)?, self.describe(s)?)
                }
                (_, [first, second]) => {
                    pending.extend(second.map(|t| (t, None)).into_iter().chain(first.map(|t| (t, second))));
                    continue;
                }
            };
            state = match (following.filter(|_| !self.syntactic), self.derivatives.get(&(state, label))) {
                (Some(next), _) => self.describe(next)?,
                (None, Some(&known)) => known,
                (None, None) => {
                    let next = derivative(
                        self.terms,
                        state,
                        label,
                        Modulo::Congruence,
                        self.budget,
                        &mut Recorder::off(),
                    )?;
                    self.derivatives.insert((state, label), next);
                    next
                }
            };
            units.push(Unit { tree, label, target: state });
        }
        Ok(units)
    }
}
