//! The wording of mistakes that show when a value is evaluated.

use super::combining;
use super::functions::way_to;
use crate::base::limits::MOST_DIGITS;
use crate::eval::functions;
use crate::eval::report::failure::{BlockFault, Fault, Mistake, Wanted};
use crate::eval::report::reason::Ruling;
use crate::eval::value::Sort;
use crate::objects::term::Terms;
use crate::render::summary::side_name;
use crate::render::summary::{a_sort, ruling_word};
use crate::render::text::markup::{Markup, Tone, count, markup};
use crate::render::text::printer::SEQUENCE;
use crate::render::text::style::Style;
use crate::render::text::textbook;
use crate::render::verdict::exchange::no_closure;
use crate::render::verdict::rationality::obstacle;
use crate::render::wording::{Wording, as_regex, as_sequence, command_hint, excerpt, nearest};
use crate::syntax::span::Span;

/// The spans of `mistake` are ranges of `text`.
pub fn word(terms: &Terms, &Mistake { span, ref fault, .. }: &Mistake, text: &str) -> Wording {
    let (written, quote) = (span.of(text), |span: Span| excerpt(span.of(text)));
    let (shown, at) = (quote(span), |message: &str| Wording::at(span, message));
    match fault {
        &Fault::Mismatch { wanted, found } => mismatch(span, wanted, found, text),
        Fault::NumberTooLong => at(&format!("a number has at most {MOST_DIGITS} digits")),
        Fault::BelowZero([m, n]) => {
            at(&format!("{} - {} is below zero", excerpt(&m.to_string()), excerpt(&n.to_string())))
                .help("numbers are natural; `max(m, n) - n` stops at 0")
        }
        Fault::NoSuchItem { length: 0 } => at("the list has no items"),
        Fault::NoSuchItem { length } => {
            at("there is no such item").help(format!("the items are counted from 1 to {length}"))
        }
        &Fault::PatternMisfit { wanted, found, length } => {
            let found = length.map_or(a_sort(found), |length| format!("a list of {length}"));
            at(&format!("this takes a list of {wanted} apart, but the item is {found}"))
                .help("a single name takes the item whole")
        }
        Fault::RepeatedVariable => {
            at(&format!("there is a variable `{shown}` already")).help("give each its own name")
        }
        Fault::Undecided => at(&format!("`{shown}` is unknown, so `if` cannot go by it"))
            .help("ask it by itself to see why; `and`, `or` and `implies` can work with an unknown claim"),
        Fault::NoLastResult => {
            at("`%` is the last result shown, and there is none yet").help("a comment starts with `#`")
        }
        Fault::NoWitness(ruling) => at(&format!("this is {}, and has no witness", ruling_word(*ruling).1))
            .help("a false comparison, `empty` or `forall` has one, and so has a true `exists` or `rational`"),
        Fault::NotALaw => at("this looks into a variable that stands for any language")
            .help("in a theory, an endless `forall` takes fresh letters, which only operators and relations may use; give it a list or a bound"),
        Fault::Lemma(fault) => super::lemmas::fault(span, &shown, fault),
        Fault::DamagedSave => at("this is not a value as `:save` writes it"),
        Fault::UnknownName { known } => at(&format!("unknown name `{shown}`")).suggest(
            written,
            known,
            format!("bind it with `let {shown} = ...`, or write `\"{shown}\"` for a letter"),
        ),
        Fault::UnknownFunction { defined, could_be_operand } => {
            let known =
                functions::all().map(|function| function.name).chain(defined.iter().map(String::as_str));
            let near = || nearest(written, known).map(|near| format!("did you mean `{near}`?"));
            let missing = at(&format!("there is no function `{shown}`"));
            match command_hint(written).or_else(|| way_to(written).map(String::from)).or_else(near) {
                Some(help) => missing.help(help),
                None if *could_be_operand => {
                    at(&format!("`{shown}` is not a function, and there is no juxtaposition"))
                        .help(format!("write `{shown} . (...)` for a sequence; `:help` lists the functions"))
                }
                None => missing.help(format!("`:help` lists the functions, and `let {shown}(x) = ...` defines one")),
            }
        }
        Fault::Arity { signature, name, takes, given } => {
            let fewest =
                if takes.start() == takes.end() { String::new() } else { format!("{} or ", takes.start()) };
            at(&format!("`{name}` takes {fewest}{}, not {given}", count(takes.end(), "argument")))
                .help(format!("write `{signature}`"))
        }
        Fault::UnknownOption { function } => at(&format!("`{function}` has no option `{shown}`"))
            .help(match functions::find(function).map_or(&[][..], |function| function.options) {
                [] => "`delta`, `gamma`, `support` and `finite_support` take `modulo = none`, and `compare` and `closure` take `modulo = exchange` or a theory".into(),
                options => format!("it takes `{}`", options.join("`, `")),
            }),
        Fault::UnknownModulus { function } => {
            let moduli = functions::find(function).into_iter().flat_map(|function| function.moduli);
            let mut options = Vec::from_iter(moduli.map(|modulus| format!("`modulo = {}`", modulus.word())));
            let takes_theory = functions::find(function).is_some_and(|function| function.options.contains(&"modulo"));
            options.extend(takes_theory.then(|| "`modulo = T` for a theory T".into()));
            at("there is no such modulus").help(format!("write {}", options.join(" or ")))
        }
        Fault::UnknownState { owner, sort, known } => {
            let what = if *sort == Sort::Grammar { "non-terminal" } else { "state" };
            let see = format!("`{}` alone shows them all", quote(*owner));
            at(&format!("there is no {what} `{shown}`")).suggest(written, known, see)
        }
        Fault::ForeignState => {
            at("this is not a state of the same automaton").help("write the state as `A@q`")
        }
        Fault::NotRightLinear { head } => at(&format!("a rule of `{}` is not right-linear", excerpt(head)))
            .help(format!("such a rule is letters, and then at most one non-terminal; if the language is rational, write `nfa(expression({shown}))`")),
        Fault::NotOnWords { function } => at(&format!("`{function}` is for words, and there is a fork here"))
            .help(match *function {
                "bisimulation" => "`trace X == Y` shows a proof for any rational languages",
                "minimize" => "`canonical(X)` and `simplify(X)` take forks",
                _ => "`automaton(X)` has one target for each letter and fork",
            }),
        Fault::NoBisimulation { side, word } => {
            let mut witness = Markup::join(word.iter().map(|name| (Tone::Letter, name)), SEQUENCE);
            textbook::respell_all([&mut witness]);
            let witness = if word.is_empty() { "the empty word".into() } else { format!("`{}`", Style::PLAIN.render(&witness)) };
            at(&format!("the languages differ: only the {} side has {witness}", side_name(*side)))
                .help("`trace X == Y` shows the way to the pair that disagrees")
        }
        Fault::OrderOfLanguages => at("`<` and `>` compare numbers only")
            .help("write `<=` or `>=` for inclusion, or `compare(X, Y)`"),
        Fault::NotTrueOrFalse => {
            at("`compare` is not true or false").help("assert `X == Y`, `X <= Y` or `X >= Y`")
        }
        Fault::NoExpression { of, ruling, obstacle: why } => {
            let claim = match ruling {
                Ruling::False => "no expression has this language",
                _ => "no expression was found for this language",
            };
            let lead = (!matches!(of, Sort::Grammar | Sort::Branching)).then_some("the automaton is not well-nested, and ");
            at(&Style::PLAIN.render(&markup![claim, ": ", lead, obstacle(why)]))
                .help(format!("`rational({shown})` shows the evidence"))
        }
        Fault::Theory(fault) => super::theories::fault(span, &shown, fault),
        Fault::UnknownOperator(word) => at(&word.as_ref().map_or("expected text in double quotes".into(), |word| {
            format!("`{}` is not a constant or an operator", excerpt(word))
        }))
        .help("write `using = \"0 1 + . * || !\"`, or some of these, with spaces between them"),
        Fault::NoLaws(name) => at(&format!("the laws of `{}` cannot be proved", excerpt(name)))
            .help("`using` takes a function of your own that makes an expression of its arguments by operators alone"),
        Fault::UnknownRelation => at("expected `\"==\"`, `\"<=\"` or `\"refines\"`"),
        Fault::N(four) => {
            let [w, x, y, z] = four.each_ref().map(|name| excerpt(name));
            let pairs = format!("{w} < {y}, {x} < {y}, {x} < {z}");
            at(&format!("the order is not series-parallel: {w}, {x}, {y} and {z} form an N ({pairs})")).help(format!(
                "add `{w} < {z}`, or remove one of those pairs; as it is, it works in `refines`, `closure` and `interleavings`, outside a theory"
            ))
        }
        Fault::Block(fault) => in_block(span, fault, text),
        Fault::NoClosure { wanted, obstacle } => no_closure(span, &shown, *wanted, *obstacle),
        Fault::Foreign(fault) => super::foreign::fault(span, fault),
        Fault::NotRational { function, ruling, obstacle: why } => {
            combining::not_rational(span, &shown, function, *ruling, obstacle(why))
        }
        &Fault::NotBranching { function, recursion } => combining::not_branching(terms, span, function, recursion),
        &Fault::NoMemberOfSize { size } => at(&format!("there is no member of exactly {} events", quote(size)))
            .help(format!("`[count({shown}, n) for n in 0..10]` shows which sizes have one")),
        Fault::UnboundedWidth { recurring } => combining::unbounded_width(span, &shown, recurring.as_deref()),
    }
}

fn mismatch(span: Span, wanted: Wanted, found: Sort, text: &str) -> Wording {
    let shown = excerpt(span.of(text));
    let expected = |what: &str| Wording::at(span, format!("expected {what}, but this is {}", a_sort(found)));
    let pomset = |otherwise: &str| match found {
        Sort::Expression if shown.chars().all(|c| "01 .".contains(c)) && shown.len() > 1 => {
            Wording::at(span, "expected a pomset, but `0` is the empty language")
                .help(format!("write `{}` for the word of binary letters", as_regex(&shown)))
        }
        Sort::Expression => {
            Wording::at(span, "expected a pomset, but this has `0`, `+` or a star").help(otherwise)
        }
        _ => expected("a pomset")
            .help(format!("a pomset is made of `1`, letters, `.`, `||` and powers; {otherwise}")),
    };
    let is_binary = found == Sort::Number && shown.chars().all(|c| c == '0' || c == '1');
    match wanted {
        _ if matches!(found, Sort::Function | Sort::Operator) && wanted != Wanted::Item => {
            Wording::at(span, format!("`{shown}` is {}, and has no arguments here", a_sort(found)))
                .help(format!("write `{shown}(...)` to call it, or `\"{shown}\"` for the letter"))
        }
        Wanted::PomsetBeforeIn | Wanted::Word | Wanted::Expression | Wanted::Language if is_binary => {
            expected("a word").help(format!("write `{}` for the word of binary letters", as_regex(&shown)))
        }
        Wanted::Language | Wanted::Expression | Wanted::Claim if found == Sort::Theory => {
            expected(if wanted == Wanted::Claim { "a verdict" } else { "a language" })
                .help("write `CLAIM given T` to use a theory, and `theory { T; U }` to join two")
        }
        Wanted::Expression => expected("an expression").help(match found {
            Sort::Automaton | Sort::Nfa | Sort::Grammar | Sort::Branching => format!("write `expression({shown})`"),
            Sort::Number => "arithmetic takes two numbers; `e^2` is two copies, and double quotes make a letter, as in `\"2\"`".into(),
            _ => "an expression is made of letters, `0`, `1` and operators".into(),
        }),
        Wanted::Language if found == Sort::Verdict => {
            expected("a language").help("claims combine by `and`, `or`, `implies` and `iff`")
        }
        Wanted::Language => {
            expected("a language").help("a language is an expression, an automaton or a grammar")
        }
        Wanted::Word => Wording::at(span, "expected a letter, or letters in sequence")
            .help("double quotes force a letter that is a number or whose name is bound; a fork is `gamma(e, g, h)`"),
        Wanted::LetterOfAlphabet => Wording::at(span, "expected one letter")
            .help("double quotes force a letter that is a number or whose name is bound"),
        Wanted::Pomset => pomset("`pomsets(X, n)` lists those of a language"),
        Wanted::List if found == Sort::Family => {
            Wording::at(span, "this family has no end, so it is not a list")
                .help("give it a bound, as in `expressions(5)` or `pomsets(X, 5)`; only a quantifier can do without")
        }
        Wanted::List => expected("a list").help(match found {
            Sort::Expression | Sort::Automaton | Sort::Nfa | Sort::Grammar | Sort::Branching => {
                format!("write `pomsets({shown}, n)` for its members, or `[x, y]` for a list")
            }
            _ => "write `[x, y]` or `1..n`".into(),
        }),
        Wanted::Item => {
            Wording::at(span, "a list cannot hold a function").help("call it, or pass it to another function")
        }
        Wanted::Index | Wanted::Bound | Wanted::EndOfRange => {
            expected("a number").help("write digits, `size(e)`, or a name that is bound to a number")
        }
        Wanted::NumberToSubtract => {
            expected("a number").help("`-` is for numbers, and `difference(X, Y)` for languages; a name may hold `_`, and a letter in double quotes anything")
        }
        Wanted::Verdict => {
            expected("a verdict").help("write a question, as in `witness(X <= Y)`, or `witness(%)` after one")
        }
        Wanted::PomsetBeforeIn => pomset("for inclusion of languages, write `<=`"),
        Wanted::PomsetForDepth => pomset("for a language, see `bounded_depth`"),
        Wanted::NumberToCompare => {
            expected("a number").help("a number compares with a number, such as `size(e)`")
        }
        Wanted::NumberOfEvents => {
            expected("a number").help("write `pomsets(X, 4)` for the members of up to 4 events")
        }
        Wanted::Seed => expected("a number").help("write `sample(X, n, seed = 7)`"),
        Wanted::Exponent => Wording::at(span, "an exponent must be a number")
            .help("write digits, or a name that is bound to a number"),
        Wanted::Measurable => expected("an expression or a list").help(match found {
            Sort::Automaton | Sort::Nfa => format!("`size(states({shown}))` counts its states, without `top` and `bot`"),
            Sort::Grammar => format!("`size(states({shown}))` counts the states of its automaton"),
            Sort::Family => "give the family a bound, as in `expressions(5)`".into(),
            _ => "only these have a size".into(),
        }),
        Wanted::Restartable(state) => expected("an automaton or a grammar before `@`")
            .help(format!("write `automaton({shown})@{}`", excerpt(state.of(text)))),
        Wanted::Drawable => expected("a pomset, an expression, an automaton or a grammar")
            .help("only these have a picture; `:export FILE.tex VALUE` typesets any value"),
        Wanted::Claim if ["true", "false"].contains(&&*shown) => {
            expected("a verdict").help(format!("`{shown}` is a letter; `1 == 1` and `0 == 1` are claims"))
        }
        Wanted::Claim => expected("a verdict").help("assert a question, such as `U in X` or `X == Y`"),
        Wanted::LetterToReplace => Wording::at(span, "expected the one letter that is to be replaced")
            .help("write `substitute(X, a, Y)`; double quotes force a letter whose name is bound"),
    }
}

fn in_block(span: Span, fault: &BlockFault, text: &str) -> Wording {
    let quote = |span: Span| excerpt(span.of(text));
    let (shown, at) = (quote(span), |message: &str| Wording::at(span, message));
    match fault {
        BlockFault::CapitalLetter => {
            at(&format!("unknown name `{shown}`: outer names do not reach into a block"))
                .help(format!("write `\"{shown}\"` for a letter"))
        }
        BlockFault::SecondStart => at("there is a start state already")
            .help("keep one `start`, or write `nfa` for `automaton`; `A@q` starts elsewhere"),
        BlockFault::SameStateName { other, name } => at(&format!(
            "the states `{shown}` and `{}` would both be named `{}`",
            quote(*other),
            excerpt(name)
        ))
        .help("a quoted name keeps only its letters and digits; rename one of them"),
        BlockFault::BotAccepts => at("`bot` cannot accept").help("use `top`, or a state of another name"),
        BlockFault::LeavesTopOrBot => at(&format!("no transition can leave `{shown}`"))
            .help("from `top` and `bot` everything goes to `bot`; use a state of another name"),
        &BlockFault::TwoTargets([first, second]) => {
            at(&format!("two targets for one argument: `{}` and `{}`", quote(first), quote(second)))
                .help("delta and gamma are functions; for several targets, write `nfa` for `automaton`")
        }
        BlockFault::NoStates => {
            at("this automaton has no states").help("write `automaton { start bot }` for the empty language")
        }
        BlockFault::SilentStep => at("a branching automaton has no empty steps")
            .help(format!("give `{shown}` the rows of the state that it would go to")),
        BlockFault::GammaWithJoins => at("a branching automaton has no `gamma`")
            .help("write `fork(p) = r, s` where threads begin, and `join(t, u) = q` where they end"),
        BlockFault::OneThread => at("a fork or a join has two or more threads")
            .help(format!("a state may stand twice, as in `{shown}, {shown}`")),
        BlockFault::NoRules => {
            at("this grammar has no start symbol").help("write `grammar { S -> 0 }` for the empty language")
        }
        BlockFault::NoRow { known } if let Some(parts) = juxtaposed(span.of(text), known) => {
            at(&format!("the non-terminal `{shown}` has no row, and there is no juxtaposition"))
                .help(format!("write `{parts}` for a sequence"))
        }
        BlockFault::NoRow { known } => at(&format!("the non-terminal `{shown}` has no row")).suggest(
            span.of(text),
            known,
            format!("add a row `{shown} -> ...`, or write `\"{shown}\"` for a letter"),
        ),
        BlockFault::SumInRule => {
            at("a right-hand side has no `+`").help("separate whole alternatives with `|`")
        }
        BlockFault::StarInRule => at("a right-hand side has no star")
            .help("use a non-terminal: `X -> a . X | 1` is `a*`, and `X -> a || X | 1` is `a!`"),
        BlockFault::CallInRule => at("there is no juxtaposition, and no function, in a rule")
            .help("write `a . (...)` or `a || (...)`"),
        BlockFault::OtherInRule if span.of(text).bytes().all(|byte| byte.is_ascii_digit()) => {
            at("a number cannot stand in a rule, and a digit needs quotes to be a letter")
                .help(format!("write `{}` for the letters", as_sequence(span.of(text))))
        }
        BlockFault::OtherInRule => at("this cannot stand in a rule")
            .help("a right-hand side is made of `1`, letters, non-terminals, `.`, `||` and powers in digits"),
        BlockFault::SecondEvent => at(&format!("there is an event `{shown}` already"))
            .help("events need different names, though they may share a letter"),
        BlockFault::Cycle(cycle) => {
            let mut names: Vec<String> = cycle.iter().take(20).map(|&event| quote(event)).collect();
            names.extend((cycle.len() > names.len()).then(|| "...".into()).into_iter().chain([shown]));
            at(&format!("the order has a cycle: {}", names.join(" < "))).help("remove one of these pairs")
        }
    }
}

/// `SS` as `S . S`, if it is non-terminals and single letters, one after the other.
fn juxtaposed(mut name: &str, heads: &[String]) -> Option<String> {
    const LONGEST: usize = 12;
    let (mut parts, is_word) = (Vec::new(), name.len() > 4 && name.chars().skip(1).all(char::is_lowercase));
    while let Some(first) = name.chars().next().filter(|_| parts.len() < LONGEST) {
        let head = heads.iter().filter(|head| name.starts_with(*head)).map(String::len).max();
        // `X2` beside `X1` and `X` is more likely a row that was forgotten.
        let is_letter = (first.is_lowercase() && !is_word) || matches!(first, '0' | '1');
        let (part, rest) = name.split_at(head.or(is_letter.then_some(first.len_utf8()))?);
        parts.push(if head.is_some() { part.into() } else { as_sequence(part) });
        name = rest;
    }
    name.is_empty().then(|| parts.join(" . "))
}
