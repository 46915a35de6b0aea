//! A quantified claim with its domains evaluated, and its instances.

use super::domain::{Domain, Pick};
use super::instances::Instances;
use crate::algorithms::families::family::{Family, Species};
use crate::base::OrderedSet;
use crate::eval::context::{Context, Operand};
use crate::eval::evaluate::evaluate;
use crate::eval::report::failure::{Failure, Fallible};
use crate::eval::report::reason::Ruling;
use crate::eval::scope::{Scope, Variables, bind};
use crate::syntax::tree::{Node, Operation, Pattern, Quantified, Quantifier, Tree};
use std::sync::Arc;

/// A pick for each variable.
pub type Instance = Vec<Pick>;

pub struct Claim<'a> {
    pub quantifier: Quantifier,
    /// Each with the number of its domain.
    pub patterns: Vec<(&'a Pattern, usize)>,
    pub domains: Vec<Domain>,
    /// The numbers of the domains that were not written.
    pub unwritten: Vec<usize>,
    pub body: &'a Tree,
    pub scope: &'a Scope<'a>,
}

/// The quantifier that a tree is, in any brackets.
pub fn as_quantified(tree: &Tree) -> Option<&Quantified> {
    match tree.nodes.split_first()? {
        (Node { operation: Operation::Quantified(inner), .. }, rest)
            if rest.iter().all(|node| matches!(node.operation, Operation::Group)) =>
        {
            Some(inner)
        }
        _ => None,
    }
}

impl<'a> Claim<'a> {
    /// A like quantifier directly inside is taken in, unless its domain depends on the outer variables.
    /// Otherwise an endless inner search would keep the outer one at its first instance.
    pub fn of(
        context: &mut Context<'_>,
        scope: &'a Scope<'a>,
        mut written: &'a Quantified,
    ) -> Fallible<Self> {
        let (quantifier, mut patterns, mut domains) = (written.quantifier, Vec::new(), Vec::new());
        let mut unwritten = Vec::new();
        let mut outer = OrderedSet::<&str>::default();
        loop {
            context.budget.spend(written.binder.patterns.len())?;
            patterns.extend(written.binder.patterns.iter().map(|pattern| (pattern, domains.len())));
            outer.extend(written.binder.patterns.iter().flat_map(Pattern::variables).map(|word| &*word.text));
            let domain = match &written.binder.domain {
                Some(tree) => {
                    evaluate(context, scope, tree).and_then(|operand| Domain::of(context, &operand))?
                }
                None => {
                    unwritten.push(domains.len());
                    let alphabet = &mut context.terms.alphabet;
                    Domain::Family(Arc::new(Family::new(Species::Expressions, None, None, alphabet)))
                }
            };
            let is_empty = domain.is_empty();
            domains.push(domain);
            let mentions_outer =
                |operation: &Operation| operation.name().is_some_and(|name| outer.contains(name));
            match as_quantified(&written.claim) {
                Some(inner)
                    if inner.quantifier == quantifier
                        && !is_empty
                        && !inner.binder.domain.as_ref().is_some_and(|domain| domain.any(mentions_outer)) =>
                {
                    written = inner
                }
                _ => break,
            }
        }
        let mut claim = Self { quantifier, patterns, domains, unwritten, body: &written.claim, scope };
        // Several lists are gone through diagonal by diagonal, so that early items come first in each.
        let is_diagonal = claim.patterns.len() > 1 && claim.is_over_lists();
        for domain in &mut claim.domains {
            if let Domain::List { is_graded, .. } = domain {
                *is_graded = is_diagonal;
            }
        }
        Ok(claim)
    }

    pub fn is_over_lists(&self) -> bool {
        self.domains.iter().all(|domain| matches!(domain, Domain::List { .. }))
    }

    pub fn is_open(&self) -> bool {
        self.domains.iter().any(Domain::is_open)
    }

    /// The verdict of an instance that settles the whole.
    pub fn decisive(&self) -> Ruling {
        (self.quantifier == Quantifier::Exists).into()
    }

    /// The domain of each variable.
    pub fn ranges(&self) -> impl DoubleEndedIterator<Item = &Domain> {
        self.patterns.iter().map(|&(_, domain)| &self.domains[domain])
    }

    /// The greatest total size, if one is known.
    pub fn greatest_size(&self) -> Option<usize> {
        self.ranges().try_fold(0usize, |total, domain| Some(total.saturating_add(domain.greatest_size()?)))
    }

    /// No instance has a smaller total size.
    pub fn least_size(&self) -> usize {
        self.ranges().map(Domain::least_size).sum()
    }

    /// The instances whose sizes add up to `total`.
    pub fn instances(&self, total: usize) -> Instances<'_> {
        Instances::new(self.ranges(), total)
    }

    pub fn variable_names(&self) -> OrderedSet<&'a str> {
        self.patterns.iter().flat_map(|(pattern, _)| pattern.variables()).map(|word| &*word.text).collect()
    }

    pub fn variables(&self, context: &mut Context<'_>, instance: &[Pick]) -> Fallible<Variables> {
        let mut variables = Vec::with_capacity(instance.len());
        for (&(pattern, domain), pick) in self.patterns.iter().zip(instance) {
            let (value, marks) = self.domains[domain].value(pick, context)?;
            bind(context, pattern, value, marks, &mut variables)?;
        }
        Ok(variables)
    }

    /// The body with these variables, which is a claim. A mistake in it says what they were.
    pub fn with(&self, context: &mut Context<'_>, variables: &Variables) -> Fallible<Operand> {
        let result = evaluate(context, &Scope::Local(variables, self.scope), self.body);
        result.and_then(|body| body.claim().map(drop).map(|()| body)).map_err(|mut failure| {
            if let Failure::Mistake(mistake) = &mut failure {
                mistake.assignment.splice(
                    0..0,
                    variables.iter().map(|(name, operand)| (name.clone(), operand.value.clone())),
                );
            }
            failure
        })
    }
}
