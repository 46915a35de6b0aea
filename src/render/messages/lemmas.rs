//! The wording of what cannot be a lemma, or be cited as one.

use crate::eval::report::lemma::LemmaFault;
use crate::eval::value::Sort;
use crate::render::summary::a_sort;
use crate::render::wording::Wording;
use crate::syntax::span::Span;

const CLAIMS: &str =
    "a lemma is a relation of languages, a chain, a conjunction or a law; `assert` checks any claim";
const CHANGED: &str =
    "the file has been changed; the comment above the value has the statement, to prove it anew";

/// `shown` is the text at `span`.
pub fn fault(span: Span, shown: &str, fault: &LemmaFault) -> Wording {
    let at = |message: &str| Wording::at(span, message);
    match fault {
        LemmaFault::Unknown { known } => at(&format!("there is no lemma `{shown}`")).suggest(
            shown,
            known,
            format!("prove it with `lemma {shown}: CLAIM`; a lemma that fails is not bound"),
        ),
        &LemmaFault::NotALemma(found) => at(&format!("expected a lemma, but `{shown}` is {}", a_sort(found)))
            .help(match found {
                Sort::Theory => format!("`by` assumes nothing; write `given {shown}` to assume its rows"),
                _ => "`lemma NAME: CLAIM` proves one".into(),
            }),
        LemmaFault::NotOfExpressions(name) => {
            at(&format!("the lemma `{name}` is about automata or grammars, and so cannot be cited"))
                .help("state it of expressions; `expression(X)` gives one for a rational language")
        }
        LemmaFault::Searched => at("only a finite search has settled this, so it cannot be a lemma")
            .help("`assert` checks it; a lemma has `forall` over all expressions, or over a list"),
        LemmaFault::NotOfLanguages => at("this is not a claim that pomsh proves of languages").help(CLAIMS),
        LemmaFault::Negative => at("that something does not hold cannot be a lemma").help(CLAIMS),
        LemmaFault::InnerGiven => at("a lemma has one theory, for all of its claim")
            .help("write `lemma NAME: CLAIM given T`, without brackets around the `given`"),
        LemmaFault::Refused(name) => {
            at(&format!("the checker refuses the certificate of the saved lemma `{name}`")).help(CHANGED)
        }
        LemmaFault::Unconfirmed(name) => {
            at(&format!("the saved lemma `{name}` could not be proved again")).help(CHANGED)
        }
    }
}
