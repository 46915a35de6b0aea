//! A variable without a domain ranges over all expressions. The search takes those over `a` and `b`, which
//! reach furthest, and also those over the letters of the claim: only `x = c` refutes `x <= c implies x <= 0`.

use super::claim::Claim;
use super::domain::Domain;
use super::search::{self, is_soon_settled};
use crate::algorithms::families::family::{Family, Species};
use crate::base::OrderedSet;
use crate::base::limits::Limited;
use crate::eval::context::Context;
use crate::eval::evaluate::evaluate_nodes;
use crate::eval::report::failure::Fallible;
use crate::eval::report::reason::Ruling;
use crate::eval::scope::Scope;
use crate::eval::value::{Value, Verdict};
use crate::objects::alphabet::Letter;
use crate::syntax::tree::{Clause, Node, Operation, Pattern, Tree};
use rustc_hash::FxHashSet;
use std::sync::Arc;

const STEPS_FOR_LETTERS: u64 = 1_000_000;
/// With more, a search would not get past single letters.
const MOST_LETTERS: usize = 32;
/// A look at the small instances gets this share of the search limit, and this size for each variable.
const SHARE_OF_A_QUICK_LOOK: u64 = 3;
const SIZE_OF_A_QUICK_LOOK: usize = 7;

/// [`search::search`] over the usual letters, and where that settles nothing, over the claim's own too.
pub fn search(context: &mut Context<'_>, claim: &mut Claim<'_>, fails_as_law: bool) -> Fallible<Verdict> {
    let Some([usual, wider]) = families(context, claim)? else {
        return search::search(context, claim, fails_as_law);
    };
    let is_quick_with = |context: &mut Context<'_>, claim: &mut Claim<'_>, family| {
        range_over(claim, family);
        is_soon_settled(
            context,
            claim,
            SIZE_OF_A_QUICK_LOOK,
            context.budget.limits.search / SHARE_OF_A_QUICK_LOOK,
        )
    };
    // A long search in vain is spared where the claim's own letters settle it at once.
    let needs_own = is_quick_with(context, claim, &wider)? && !is_quick_with(context, claim, &usual)?;
    if !needs_own {
        range_over(claim, &usual);
        let verdict = search::search(context, claim, fails_as_law)?;
        if verdict.ruling != Ruling::Unknown {
            return Ok(verdict);
        }
    }
    range_over(claim, &wider);
    search::search(context, claim, fails_as_law)
}

fn range_over(claim: &mut Claim<'_>, family: &Arc<Family>) {
    for &number in &claim.unwritten {
        claim.domains[number] = Domain::Family(family.clone());
    }
}

/// The family of the unwritten domains, and one that has the claim's letters too. `None` if those are the same.
fn families(context: &mut Context<'_>, claim: &Claim<'_>) -> Limited<Option<[Arc<Family>; 2]>> {
    let Some(Domain::Family(usual)) = claim.unwritten.first().map(|&number| &claim.domains[number]) else {
        return Ok(None);
    };
    let mut finder =
        Finder { letters: usual.letters.iter().copied().collect(), called: FxHashSet::default() };
    context.aside(STEPS_FOR_LETTERS, |aside| {
        finder.visit(aside, claim.scope, claim.variable_names(), claim.body)
    })?;
    let letters = Vec::from_iter(finder.letters.into_iter().take(MOST_LETTERS));
    if letters.len() == usual.letters.len() {
        return Ok(None);
    }
    let wider = Family::new(Species::Expressions, None, Some(letters), &mut context.terms.alphabet);
    Ok(Some([usual.clone(), Arc::new(wider)]))
}

struct Finder {
    letters: OrderedSet<Letter>,
    /// The addresses of the user's functions that have been looked into.
    called: FxHashSet<usize>,
}

impl Finder {
    /// Takes the letters of each operand in `tree` that has a value without the `variables`.
    fn visit<'t>(
        &mut self,
        context: &mut Context<'_>,
        scope: &Scope<'_>,
        mut variables: OrderedSet<&'t str>,
        tree: &'t Tree,
    ) -> Fallible<()> {
        let budget = context.budget;
        for node in Node::all(&tree.nodes) {
            budget.tick()?;
            variables.extend(declared(&node.operation).flat_map(Pattern::variables).map(|word| &*word.text));
        }
        let mut pending = Vec::from_iter(tree.nodes.chunks(1).rev());
        while let Some(leaf) = pending.pop() {
            let operation = &leaf[0].operation;
            budget.spend(Node::all(leaf).count())?;
            let is_operand = matches!(
                operation,
                Operation::Name(_) | Operation::Quoted(_) | Operation::Block(_) | Operation::Call(_)
            );
            let mut names = Node::all(leaf).filter_map(|node| node.operation.name());
            if is_operand
                && !names.any(|name| variables.contains(name))
                && let Some(operand) =
                    context.aside(STEPS_FOR_LETTERS / 10, |aside| evaluate_nodes(aside, scope, leaf))?
                && self.take(context, &operand.value)?
            {
                continue;
            }
            if let Some((Value::Function(definition), _)) = operation.name().and_then(|name| scope.get(name))
                && self.called.insert(Arc::as_ptr(&definition) as usize)
            {
                let parameters = definition.parameters.iter().map(|name| &**name).collect();
                let caller = std::mem::replace(&mut context.site, definition.site.clone());
                budget.descend(|| {
                    self.visit(context, &Scope::Function(&definition), parameters, &definition.body)
                })?;
                context.site = caller;
            }
            pending.extend(operation.subtrees().into_iter().flat_map(|tree| tree.nodes.chunks(1)).rev());
        }
        Ok(())
    }

    /// Says whether `value` is a language or a list.
    fn take(&mut self, context: &mut Context<'_>, value: &Value) -> Limited<bool> {
        let budget = context.budget;
        if let Value::List(list) = value {
            for index in 0..list.len() {
                let item = list.item(index, context.terms, budget)?;
                budget.descend(|| self.take(context, &item))?;
            }
            return Ok(true);
        }
        let Some(language) = value.language() else { return Ok(false) };
        let alphabet = &context.terms.alphabet;
        let is_plain = |&a: &Letter| alphabet.symbol_name(a).is_none() && !alphabet.is_complement(a);
        self.letters.extend(context.letters_of(language)?.into_iter().filter(is_plain));
        Ok(true)
    }
}

fn declared(operation: &Operation) -> Box<dyn Iterator<Item = &Pattern> + '_> {
    match operation {
        Operation::Quantified(quantified) => Box::new(quantified.binder.patterns.iter()),
        Operation::Comprehension(comprehension) => Box::new(
            comprehension
                .clauses
                .iter()
                .filter_map(|clause| if let Clause::For(pattern, _) = clause { Some(pattern) } else { None }),
        ),
        _ => Box::new(std::iter::empty()),
    }
}
