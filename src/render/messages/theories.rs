//! The wording of what has no clear meaning in a theory, and of what to write for it.

use crate::eval::report::theory::TheoryFault;
use crate::eval::value::Sort;
use crate::render::summary::a_sort;
use crate::render::wording::Wording;
use crate::syntax::lexer::{continues_name, is_negation_sign};
use crate::syntax::span::Span;

const ROWS: &str = "a row is like `a . b <= b . a`, `tests p, q` or `exchange`, or is another theory";

/// `shown` is the text at `span`.
pub fn fault(span: Span, shown: &str, fault: &TheoryFault) -> Wording {
    let at = |message: &str| Wording::at(span, message);
    match fault {
        &TheoryFault::NotATheory(found) => {
            at(&format!("expected a theory, but this is {}", a_sort(found))).help(match (found, shown) {
                (Sort::Verdict, _) if shown.chars().all(continues_name) => format!("bind it as a theory: `let {shown} = theory {{ ... }}`"),
                (Sort::Verdict, _) | (_, "exchange") => format!("write `theory {{ {shown} }}`"),
                _ => "write `theory { a . b <= b . a }`, or a name that is bound to a theory".into(),
            })
        }
        &TheoryFault::NotARow(found) => {
            at(&format!("expected a row of a theory, but this is {}", a_sort(found))).help(match found {
                Sort::List => "write `forall x in L: CLAIM` for a row for each item",
                _ => ROWS,
            })
        }
        TheoryFault::WordInRow(word) => at(&format!("a row of a theory has no `{word}`")).help(match *word {
            "by" => "a row is assumed; name a lemma as a row of its own, or write `CLAIM given T by NAME`",
            "given" => "include the other theory as a row of its own",
            "not" if is_negation_sign(shown) => "before a claim this sign negates all of it; write `~p` for the complement of a test",
            _ => "a row is made of `==`, `<=`, `>=`, chains, `and`, `implies`, `iff` and `forall`; \
                  `[x for x in L if CLAIM]` chooses the items",
        }),
        TheoryFault::CompoundSchema => at("this cannot be part of a schema")
            .help("a schema is like `forall x, y: A`, `forall x, y: A implies B` or `A iff B`, where A and B are relations, or are joined by `and`"),
        TheoryFault::ClosureWithSchemas => at("there is no closure with a schema, a conditional row or an operator")
            .help("there a pomset does not tell what is below what; ask `Y <= X given T`"),
        TheoryFault::RefinesInRow => {
            at("a row of a theory has no `refines`").help("write `<=`, and add the row `exchange`")
        }
        TheoryFault::GuardInRow => at("this is not a relation of languages, so it cannot be a row").help(ROWS),
        TheoryFault::NotATestLetter => at("expected a letter, or a list of letters, to make a test")
            .help("write `tests p, q`; double quotes force a letter whose name is bound"),
        TheoryFault::ComputedBefore => at("this verdict was computed before, outside the theory").help(
            "write the claim itself here, or keep it as `let h() = x <= y` or `let H = theory { x <= y }`",
        ),
        TheoryFault::NotDecidedYet => at("this claim is read in the theory, and has no verdict yet")
            .help("put `given` on the claim alone, as in `witness(X <= Y given T)` or `if (X <= Y given T) then ...`"),
        TheoryFault::OtherQuestion => at("this question has no meaning in a theory").help(
            "a theory reads `==`, `<=`, `>=`, `refines`, `in`, `empty` and `nullable`; ask this outside it, \
             or write `compare(X, Y, modulo = T)`",
        ),
        TheoryFault::OperationOnLetters(function) => {
            let in_algebra = match *function {
                "intersect" => "`:use meet` has `meet(x, y)`, with its laws",
                "reverse" => "`:use converse` has `converse(x)`, with its laws",
                "complement" => "`~p` is the complement of a test",
                _ => "declare an `operator`, with rows that say what is known of it",
            };
            at(&format!("in a theory a letter stands for anything, but `{function}` would be worked out on the bare letters"))
                .help(format!("{in_algebra}; for the value on these letters, first write `let v = {shown}`"))
        }
        TheoryFault::NestedGiven => {
            at("this is inside another `given`").help("write `CLAIM given theory { T; U }` to use both theories")
        }
        TheoryFault::EndlessExists => at("an endless `exists` has no meaning in a theory")
            .help("give it a list or a bound, or search outside the theory: `exists x: (CLAIM given T)`"),
        TheoryFault::NarrowDomain => {
            at("in a theory, an endless `forall` takes fresh letters, which stand for more than this domain has")
                .help("leave the domain out, give it a bound, or search outside the theory: `forall x in D: (CLAIM given T)`")
        }
        TheoryFault::NegationUnderPremise => {
            at("`not`, `or` and `exists` have no clear meaning in an implication whose premise joins the theory")
                .help("to say that B does not follow from A, write `not (A implies B) given T`; ask each case of an `or` by itself")
        }
        TheoryFault::CompoundPremise => at("this premise cannot join a theory")
            .help("a premise is made of `==`, `<=`, `>=`, chains, `and`, `implies`, `iff` and `forall`"),
        TheoryFault::RefinesPremise => at("a `refines` premise needs the exchange law in the theory")
            .help("add the row `exchange`, or write `<=`"),
        TheoryFault::NotTests(letters) => {
            let subject = if letters.len() == 1 { "is complemented, but is not a test" } else { "are complemented, but are not tests" };
            let listed = letters.join(", ");
            at(&format!("`{listed}` {subject} of the theory")).help(format!("add the row `tests {listed}`"))
        }
        TheoryFault::NoComplement => at("only sums and products of letters, `0` and `1` have a complement")
            .help("`~` is for tests; `difference(X, Y)` has the members of X that Y lacks"),
        TheoryFault::NoComplementToSubstitute => at("the letter occurs with `~`, and this has no complement to put there")
            .help("only sums and products of letters, `0` and `1` have one"),
        TheoryFault::VariableInApplication => at("outside a theory an application is one letter, so it cannot have a variable in it")
            .help("write `forall x: CLAIM given theory {}`, in which equal arguments give equal values"),
        TheoryFault::NotAnArgument => at("in a block, an argument of an operator is an expression that is written out")
            .help("bound names and non-terminals do not reach into it"),
        TheoryFault::NoClosure => at("no expression was found for all that is below this in the theory")
            .help("it need not be rational, and the search for it is not complete; `Y <= X given T` asks whether all of Y is below"),
    }
}
