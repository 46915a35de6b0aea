//! `CLAIM by first, second(e, f)`.

use super::judge::Judge;
use crate::algorithms::schemas::Citation;
use crate::eval::context::{Context, Operand};
use crate::eval::evaluate::evaluate;
use crate::eval::lemmas::{in_general, theorems, variables};
use crate::eval::report::failure::{Failure, Fallible, Fault};
use crate::eval::report::lemma::LemmaFault;
use crate::eval::report::reason::Ruling;
use crate::eval::report::theory::TheoryFault;
use crate::eval::scope::Scope;
use crate::eval::theories::proposition::{admit, is_stated};
use crate::eval::theories::{Stance, term, term_in};
use crate::eval::value::Verdict;
use crate::syntax::span::Span;
use crate::syntax::tree::{self, Cited, Tree};

/// The citations stay in the context until the claim has been judged. For one that is only stated here, that is
/// when the `given`, the law or the lemma around it ends.
pub fn by(context: &mut Context<'_>, scope: &Scope<'_>, cited: &Cited, span: Span) -> Fallible<Operand> {
    if let Stance::Row = context.stance {
        return Err(TheoryFault::WordInRow("by").at(span));
    }
    let outer = context.citations.len();
    for citation in &cited.citations {
        cite(context, scope, citation)?;
    }
    let mut claim = evaluate(context, scope, &cited.claim)?;
    if claim.claim()?.ruling == Ruling::Unknown
        && matches!(context.stance, Stance::Plain)
        && let Some(verdict) = proved_with_citations(context, scope, &cited.claim)?
    {
        claim.value = verdict.into();
    }
    if !is_stated(&claim.value) {
        context.citations.truncate(outer);
    }
    Ok(claim)
}

/// For relations of languages that the deciders have left open.
fn proved_with_citations(
    context: &mut Context<'_>,
    scope: &Scope<'_>,
    claim: &Tree,
) -> Fallible<Option<Verdict>> {
    let stated = match context.in_stance(Stance::Lemma, |context| evaluate(context, scope, claim)) {
        Err(Failure::Mistake(_)) => return Ok(None),
        stated => admit(context, &stated?)?,
    };
    let verdict = Judge::of_laws().verdict(context, &stated)?;
    Ok(Some(verdict).filter(|verdict| verdict.ruling == Ruling::True))
}

fn cite(context: &mut Context<'_>, scope: &Scope<'_>, citation: &tree::Citation) -> Fallible<()> {
    let name = &citation.name;
    let (value, _) =
        scope.get(&name.text).ok_or_else(|| LemmaFault::Unknown { known: Vec::new() }.at(name.span))?;
    let lemmas = theorems(context, &value, name.span)?;
    let lemmas = lemmas.ok_or_else(|| LemmaFault::NotALemma(value.sort()).at(name.span))?;
    let Some(trees) = &citation.arguments else {
        context.citations.extend(lemmas.iter().map(in_general));
        return Ok(());
    };
    for lemma in &lemmas {
        let names = Vec::from_iter(variables(lemma).into_iter().map(|x| context.terms.alphabet.name(x)));
        if names.len() != trees.len() {
            let list = if names.is_empty() { String::new() } else { format!("({})", names.join(", ")) };
            let arity = Fault::Arity {
                signature: format!("{}{list}", name.text),
                name: name.text.to_string(),
                takes: names.len()..=names.len(),
                given: trees.len(),
            };
            return Err(arity.at(citation.span));
        }
    }
    let mut arguments = Vec::new();
    for tree in trees {
        let argument = evaluate(context, scope, tree)?;
        arguments.push(match context.stance.clone() {
            Stance::Given(theory) => term_in(context, &theory, &argument, "by")?,
            _ => term(context, &argument, "by")?,
        });
    }
    let instance = |lemma| Citation { arguments: Some(arguments.clone()), ..in_general(lemma) };
    context.citations.extend(lemmas.iter().map(instance));
    Ok(())
}
