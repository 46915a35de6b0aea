//! Finds the instances that repeat an earlier one, and so need no trial.
//!
//! Most small expressions are equal to an earlier one by the laws of `0` and `1`, by `x** = x*`, or by the
//! order and grouping of operands. That settles an instance if the claim is *extensional*: it asks about the
//! languages of its variables, and never about how they are written. Only what is known to be so is let through.

use super::claim::{Claim, Instance};
use super::domain::{Domain, Pick};
use crate::algorithms::families::REPEATS;
use crate::algorithms::families::blueprint::Blueprint;
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::slice_table::SliceTable;
use crate::eval::scope::Scope;
use crate::eval::value::Value;
use crate::objects::alphabet::Letter;
use crate::objects::term::{Form, Term, Terms};
use crate::syntax::relations::Relation;
use crate::syntax::tree::{Node, Operation, Tree};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// The built-in functions whose result, as a language or a truth value, depends only on the language of each argument.
/// So must their failing: `determinize` takes `a`, and refuses `a || 1`.
const FUNCTIONS: &[&str] = &[
    "automaton",
    "expression",
    "grammar",
    "nfa",
    "simplify",
    "canonical",
    "reverse",
    "intersect",
    "difference",
    "branching",
    "count",
    "closure",
    "interleavings",
    "nullable",
    "empty",
    "bounded_depth",
    "rational",
];
const RELATIONS: [Relation; 4] =
    [Relation::Equivalent, Relation::AtMost, Relation::AtLeast, Relation::Refines];

/// Instances are in one class if their variables have the same normal forms.
#[derive(Default)]
pub struct Repeats {
    /// A store of its own, since those of trials are given back.
    terms: Terms,
    classes: SliceTable<Term>,
    /// By class: whether an instance was as the quantifier would have all of them be.
    pub is_settled: Vec<bool>,
    stack: Vec<Term>,
    operands: Vec<Term>,
}

impl Repeats {
    /// `None` if equal languages may give this claim different verdicts.
    pub fn of(claim: &Claim<'_>, budget: &Budget) -> Option<Self> {
        let variables = claim.variable_names();
        let mut called = Vec::new();
        let mut fits = REPEATS.is_on(budget)
            && claim.domains.iter().all(|domain| matches!(domain, Domain::Family(_)))
            && is_extensional(claim.body, &variables, claim.scope, &mut called);
        let mut seen = FxHashSet::default();
        while fits && let Some(Value::Function(definition)) = called.pop() {
            fits = !seen.insert(Arc::as_ptr(&definition))
                || is_extensional(
                    &definition.body,
                    &definition.parameters.iter().map(|name| &**name).collect(),
                    &Scope::Function(&definition),
                    &mut called,
                );
        }
        fits.then(Self::default)
    }

    /// The class of an instance of expressions, and whether this is the first of it.
    pub fn class(&mut self, instance: &Instance) -> Option<(usize, bool)> {
        self.stack.clear();
        for pick in instance {
            let Pick::Member(Blueprint::Tree(marks)) = pick else { return None };
            for &mark in marks.iter().rev() {
                let form = mark.form(Letter::at, &mut self.stack);
                let normal = self.normal_form(form);
                self.stack.push(normal);
            }
        }
        let class = self.classes.intern(&self.stack);
        self.is_settled.resize(self.classes.len(), false);
        Some(class)
    }

    /// For a form whose operands are normal. Sums and parallel products are sorted by id, which is never shown.
    fn normal_form(&mut self, form: Form<Term>) -> Term {
        let terms = &mut self.terms;
        let join = match form {
            _ if let Some(reduced) = form.reduced(Term::ZERO, Term::ONE) => return reduced,
            Form::Sum(..) => Form::Sum,
            Form::Seq(..) => Form::Seq,
            Form::Par(..) => Form::Par,
            Form::Star(e) if matches!(terms.form(e), Form::Star(_)) => return e,
            Form::Dagger(e) if matches!(terms.form(e), Form::Dagger(_)) => return e,
            _ => return terms.make(form),
        };
        self.operands.clear();
        for mut chain in form.operands() {
            while let link @ (Form::Sum(first, rest) | Form::Seq(first, rest) | Form::Par(first, rest)) =
                terms.form(chain)
                && link == join(first, rest)
            {
                self.operands.push(first);
                chain = rest;
            }
            self.operands.push(chain);
        }
        if !matches!(form, Form::Seq(..)) {
            self.operands.sort_unstable();
        }
        if matches!(form, Form::Sum(..)) {
            self.operands.dedup();
        }
        self.operands
            .iter()
            .copied()
            .rev()
            .reduce(|rest, first| terms.make(join(first, rest)))
            .unwrap_or(Term::ZERO)
    }
}

/// Whether that holds of `tree`, given that it does of the user's functions that this adds to `called`.
/// Numbers are kept out, since as one `1 + 1` is not `1`.
fn is_extensional(
    tree: &Tree,
    variables: &OrderedSet<&str>,
    scope: &Scope<'_>,
    called: &mut Vec<Value>,
) -> bool {
    let mut pending = vec![tree];
    while let Some(tree) = pending.pop() {
        // For each operand on the stack, whether it may depend on a variable.
        let mut varies = Vec::new();
        for Node { operation, .. } in &tree.nodes {
            let operands = varies.split_off(varies.len().saturating_sub(operation.operands()));
            varies.push(match operation {
                Operation::Name(name) => variables.contains(&**name),
                Operation::Call(_) | Operation::Conditional(_) => true,
                _ => operands.contains(&true),
            });
            let fits = match operation {
                // The left side must be written as a pomset, which `a + a` is not.
                Operation::Relation(Relation::In) => operands.first() == Some(&false),
                Operation::Power(_, exponent)
                    if matches!(exponent.nodes[..], [Node { operation: Operation::Number(_), .. }]) =>
                {
                    continue;
                }
                Operation::Name(name) => {
                    variables.contains(&**name)
                        || scope.get(name).is_none_or(|(value, _)| value.language().is_some())
                }
                Operation::Call(call) if variables.contains(&*call.name.text) || !call.options.is_empty() => {
                    false
                }
                Operation::Call(call) => match scope.get(&call.name.text) {
                    Some((function @ Value::Function(_), _)) => {
                        called.push(function);
                        true
                    }
                    _ => FUNCTIONS.contains(&&*call.name.text),
                },
                Operation::Relation(relation) => RELATIONS.contains(relation),
                Operation::Chain(steps) => steps.0.iter().all(|(relation, _)| RELATIONS.contains(relation)),
                Operation::Zero | Operation::One | Operation::Quoted(_) | Operation::Group => true,
                Operation::Sum | Operation::Product(_) | Operation::Closure(_) => true,
                Operation::Not | Operation::Connective(..) | Operation::Conditional(_) => true,
                _ => false,
            };
            if !fits {
                return false;
            }
            pending.extend(operation.subtrees());
        }
    }
    true
}
