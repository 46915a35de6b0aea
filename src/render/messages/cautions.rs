//! The wording of warnings: what was read, and what to write for the other meaning.

use super::foreign;
use crate::eval::report::caution::{Caution, Emptied, Warning};
use crate::render::wording::{Wording, as_regex, excerpt, one_line};
use crate::syntax::lookalikes::raised_letter;
use unicode_normalization::UnicodeNormalization;

pub fn word(Warning { site, span, caution }: &Warning) -> Wording {
    let written = span.of(site.text());
    let (shown, at) = (excerpt(written), |message: &str| Wording::at(*span, message));
    let quoted = format!("`\"{shown}\"`");
    match caution {
        Caution::LetterLikeConstant { is_empty_word } => {
            let other = if *is_empty_word {
                "`ε` or `eps` for the empty pomset"
            } else {
                "`0` for the empty language"
            };
            at(&format!("`{shown}` is a letter here"))
                .help(format!("write {other}, or {quoted} to keep the letter"))
        }
        Caution::Twin { latin } => {
            at(&format!("`{shown}` is a letter in another script, and is not `{}`", excerpt(latin)))
                .help(format!("write `{}` in Latin letters, or {quoted} to keep this one", excerpt(latin)))
        }
        Caution::RaisedLetter => at(&format!("`{shown}` is one letter, and not a power"))
            .help(format!("write `{}` for a power, or {quoted} to keep the letter", with_powers(&shown))),
        Caution::RaisedDigits => {
            let digits: String = shown.nfkc().collect();
            at(&format!("`{shown}` is read as the power `^{digits}`"))
                .help(format!("write `^{digits}` for copies in sequence, `^({digits})` in parallel, or put the whole letter in quotes"))
        }
        Caution::BinaryExpression => at("`0` and `1` are the empty language and the empty pomset here, and not the binary letters")
            .help(format!("write `{}`, or `\"0\"` and `\"1\"`, for the letters; `∅` and `ε` are never letters", as_regex(written))),
        Caution::BinaryRule => at("`0` is no rule and `1` is the empty pomset here: they are not the binary letters")
            .help("write `\"0\"` and `\"1\"` in quotes for the letters, as in `S -> \"0\" . S . \"1\"`, and `regex(\"(0+1)*\")` for an expression"),
        Caution::WordAsLetter { name } => {
            let short = excerpt(name);
            at(&format!("`\"{short}\"` is one letter, and not a word")).help(match name.chars().all(char::is_alphanumeric) {
                true => format!("write `regex(\"{short}\")` for the word"),
                false => "put each of its letters in quotes, with `.` between them".into(),
            })
        }
        Caution::FalsePremise { conclusion, is_refinement } => {
            let (premise, conclusion) = (one_line(written), one_line(conclusion.of(site.text())));
            let assuming = match is_refinement {
                true => " and the exchange law, add `given theory { exchange }`".into(),
                false => format!(", write `{conclusion} given theory {{ {premise} }}`"),
            };
            at("the implication holds only because this premise is false of these letters")
                .help(format!("to assume it{assuming}; for all languages, write `forall`"))
        }
        Caution::FalseOnBothSides => at("the equivalence holds only because both sides are false of these letters")
            .help(format!("to derive each side from the other, write `{} given theory {{}}`; for all languages, write `forall`", one_line(written))),
        Caution::PremiseWithoutVariables { letters, variables } => {
            let of = match letters.len() {
                0 => String::new(),
                1 => format!(" of the letter {}", listed(letters)),
                _ => format!(" of the letters {}", listed(letters)),
            };
            let verb = if variables.len() == 1 { "does" } else { "do" };
            at(&format!("the claim holds only because this premise is false{of}; {} {verb} not occur in it", listed(variables)))
                .help("a letter that is not quantified is only itself, and a product needs its `.`")
        }
        Caution::TwoReadings { holds_of_languages } => {
            let (languages, numbers) =
                if *holds_of_languages { ("true", "false") } else { ("false", "true") };
            at(&format!("this compares languages, and is {languages}; of numbers it is {numbers}"))
                .help("subtract 0 from a side to make it a number, as in `1 + 1 - 0`; `ε` and `∅` are always languages")
        }
        Caution::TwoReadingsOfItems => at("items made of `0` and `1` are compared as expressions here, and as numbers they compare otherwise")
            .help("subtract 0 from an item to make it a number, as in `1 + 1 - 0`"),
        Caution::UnlikelyStart { likelier } => {
            at(&format!("the automaton starts in `{shown}`, the first state named, and not in `{}`", excerpt(likelier)))
                .help(format!(
                    "add the row `start {}`, or `start {shown}` if that is meant",
                    excerpt(likelier)
                ))
        }
        Caution::BoundOutsideBlock => {
            at(&format!("`{shown}` is a letter inside a block, and not the value that it has outside"))
                .help(format!("write `substitute(X, \"{shown}\", {shown})` around the block X to put the value in, or {quoted} to keep the letter"))
        }
        Caution::UnreachedFromStart { unreached } => {
            let unreached = excerpt(unreached);
            at(&format!("the automaton starts in `{shown}`, the first state named, which cannot reach `{unreached}`"))
                .help(format!("add the row `start {unreached}`, or `start {shown}` if that is meant"))
        }
        Caution::StrayState { meant } => {
            at(&format!("`{shown}` is a state of its own, and is not `{}`", excerpt(meant)))
                .help(format!("did you mean `{}`? If not, give it a name that is less alike", excerpt(meant)))
        }
        Caution::StrayAcceptingState => {
            at(&format!("no transition leads to `{shown}`, and no accepting state can be reached"))
                .help("accept a state that a transition leads to")
        }
        &Caution::EventWithoutLetter { others } => {
            let more = if others > 0 { format!(" ({others} more like it)") } else { String::new() };
            at(&format!("the event `{shown}` has no row for its letter, so it is labelled by its name{more}"))
                .help(format!("add a row like `{shown}: a`, unless the name is a slip"))
        }
        Caution::StateLikeEmptySet { is_nfa } => {
            let none = if *is_nfa { "`∅` or `{}`" } else { "`bot`" };
            at(&format!("`{shown}` is a state here, and not the empty set"))
                .help(format!("write {none} for no target, or give the state another name"))
        }
        Caution::QuotedEmptyWord => at(&format!("`{shown}` is a letter here, and this transition reads it"))
            .help("write `ε` without quotes, in an `nfa`, for a transition that reads nothing"),
        Caution::ListAsLetter => at(&format!("`{shown}` is one letter, commas included"))
            .help("for a choice, give each letter a row of its own"),
        Caution::BangBeforeRelation { relation } => {
            let relation = relation.of(site.text());
            let opposite = if relation == "==" { "\"not equal\"".into() } else { format!("the opposite of `{relation}`") };
            at(&format!("this `!` is the parallel star of what stands before it, and `!{relation}` is not {opposite}"))
                .help(format!("write `not e {relation} f` for that, or `e! {relation} f` for the star"))
        }
        Caution::CommentAfterConstant => at(&format!("`#` starts a comment, so this is `{shown}`, and the rest of the line is not read"))
            .help(format!("write `{shown}` alone for the constant, or put a space before the comment")),
        Caution::NegatedClaim { claim } => {
            let claim = one_line(claim.of(site.text()));
            at(&format!("`{shown}` negates the whole claim here, and not the test after it"))
                .help(format!("write `~{claim}` for the complement of the test, or `not {claim}` for the opposite claim"))
        }
        Caution::MarkedTest { letter, test } => {
            let (letter, test) = (excerpt(letter), excerpt(test));
            at(&format!("`{letter}` is an action of its own, and not the complement of the test `{test}`"))
                .help(format!("write `~{test}` for the complement, or `\"{letter}\"` to keep the letter"))
        }
        Caution::SamePomsetInList => at("the list has the same pomset, but grouped or ordered in a way that is not congruent")
            .help("lists go by `~`; write `exists V in L: U == V` to go by pomsets"),
        Caution::ComplementOutsideTheory => at("outside a theory, `~p` is one more letter, and not the complement of `p`")
            .help("write `CLAIM given theory { tests p }`"),
        Caution::ApplicationOutsideTheory => at("outside a theory, an application of an operator is one more letter, and is equal to no other")
            .help("write `CLAIM given T`, with the operator's axioms as the rows of T"),
        Caution::TestsWithExchange => at("with the exchange law, tests collapse: `p . e . ~p` refines `e || p . ~p`, which is 0, so no action changes a test")
            .help("for a concurrent program, use an observation: a letter `o` with the row `o <= o . o`"),
        Caution::OnBareLetters => at("this is worked out on the bare letters, as if each were one event, and without the theory")
            .help(format!("the claim is about its value alone; if that is meant, bind it first: `let v = {}`", one_line(written))),
        Caution::HoldsEmptily(Emptied::One) => at("the claim holds emptily: the theory makes `1` equal to `0`, and so proves everything")
            .help("its rows or premises contradict each other; `trace` the claim `1 == 0` in it to see how"),
        Caution::HoldsEmptily(Emptied::Test(test)) => {
            let test = excerpt(test);
            at(&format!("the claim may hold emptily: the theory makes the test `{test}` equal to `0`"))
                .help(format!("`trace` the claim `{test} == 0` in it to see how"))
        }
        Caution::HoldsEmptily(Emptied::Side) => at("the claim holds emptily: the theory makes this side `0`")
            .help("it is below anything there; if that is the point, claim that it is `0`"),
        Caution::NegationOfFreshLetters => at("this `not` says that the claim does not follow for fresh letters, and not that it fails for every value")
            .help("write `not forall x: CLAIM` for the first, or `forall x: (not CLAIM given T)` to search the values"),
        Caution::Foreign(doubt) => foreign::doubt(*span, doubt),
    }
}

/// "`a`, `b` and `c`", of the first few.
fn listed(names: &[String]) -> String {
    const MOST: usize = 6;
    let mut shown = Vec::from_iter(names.iter().take(MOST).map(|name| format!("`{}`", excerpt(name))));
    if names.len() > MOST {
        shown.push("others".into());
    }
    match shown.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => shown.concat(),
    }
}

/// `aⁿbⁿ` as `a^n . b^n`.
fn with_powers(name: &str) -> String {
    let (mut spelled, mut is_raised) = (String::new(), false);
    for c in name.chars() {
        let raised = raised_letter(c);
        spelled += match (is_raised, raised.is_some()) {
            (false, true) => "^",
            (true, false) => " . ",
            _ => "",
        };
        spelled.push(raised.unwrap_or(c));
        is_raised = raised.is_some();
    }
    spelled
}
