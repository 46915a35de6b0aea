//! Why a language is rational, or is not, in words.

use crate::algorithms::decide::Powers;
use crate::eval::report::reason::{Beyond, Obstacle};
use crate::eval::value::Sort;
use crate::objects::term::{Form, Term, Terms};
use crate::render::summary::a_sort;
use crate::render::text::markup::{COMMA, EQUALS, Markup, Tone, call, markup};
use crate::render::text::printer::{CLOSE, OPEN, SEQUENCE, brief, brief_pomset};

pub fn obstacle(obstacle: &Obstacle) -> Markup {
    let (name, why) = match obstacle {
        Obstacle::Alternating(name) => {
            (name, " recurs both in a sequence and in parallel, so the depth is unbounded")
        }
        Obstacle::Imbalanced(name) => {
            (name, " ties what comes before it to what comes after it, without bound")
        }
        Obstacle::TwoSided(name) => (name, " recurs in the middle of a sequence"),
    };
    markup![(Tone::State, name), why]
}

pub fn beyond(Beyond { subject, uses_arden, uses_parikh, methods }: Beyond) -> String {
    let subject = match subject {
        Sort::Grammar | Sort::Branching => a_sort(subject),
        _ => "an automaton that is not well-nested".into(),
    };
    let means = [
        (uses_arden, "Arden's rule"),
        (methods.ends, "the rule for recursion that is first or last"),
        (uses_parikh, "Parikh's theorem"),
        (methods.counting, "Parikh's theorem for powers of one factor"),
        (methods.part, "a rational part that proved to be the whole"),
    ];
    let means = Vec::from_iter(means.into_iter().filter(|(is_used, _)| *is_used).map(|(_, name)| name));
    format!("the paper's construction does not cover {subject}; this used {}", means.join(" and "))
}

/// The argument that a language with these `powers`, which have a bound, is not rational.
pub fn pumping_argument(terms: &Terms, powers: &Powers) -> Vec<Markup> {
    let &Powers { name, x, seed, y, outer, bounds } = powers;
    let name = brief(terms, name);
    let turn = Markup::join([factor(terms, x), name.clone(), factor(terms, y)], SEQUENCE);
    let context = outer.map(|g| {
        let hole = markup![(Tone::State, "□")];
        markup![&name, " is reached inside ", call("g", [hole]), EQUALS, brief_pomset(terms, g)]
    });
    let (pumped, more, fewer) = if bounds[0].is_some() { (x, "i", "j") } else { (y, "j", "i") };
    let argument = [
        markup![
            &name,
            " derives ",
            turn,
            " and ",
            brief_pomset(terms, seed),
            ", so ",
            family(terms, powers, ["n"; 2]),
            " is a member for every n"
        ],
        markup!["by the rules, ", bound(terms, powers)],
        markup![
            "an expression has finitely many states, so it would repeat one within a long ",
            power(terms, pumped, "n")
        ],
        markup![format!(
            "that stretch could be repeated alone, and give members with {more} far above {fewer}"
        )],
    ];
    context.into_iter().chain(argument).collect()
}

/// Which of the `powers` can be members.
pub fn bound(terms: &Terms, powers: &Powers) -> Markup {
    let variable = |name| (Tone::State, name);
    let at_most = |more, fewer, by: u64| {
        let slack = (by > 0).then(|| markup![(Tone::Operator, " + "), (Tone::Constant, by.to_string())]);
        markup![variable(more), (Tone::Relation, " ≤ "), variable(fewer), slack]
    };
    let family = family(terms, powers, ["i", "j"]);
    let condition = match powers.bounds {
        [None, None] => return markup![family, " has members with either power far above the other"],
        [Some(0), Some(0)] => markup![variable("i"), EQUALS, variable("j")],
        [Some(by), _] => at_most("i", "j", by),
        [None, Some(by)] => at_most("j", "i", by),
    };
    markup![family, " (", variable("i"), COMMA, variable("j"), " > 0) is a member only if ", condition]
}

fn family(terms: &Terms, powers: &Powers, [before, after]: [&str; 2]) -> Markup {
    let seed = (powers.seed != Term::ONE).then(|| factor(terms, powers.seed));
    let parts = [Some(power(terms, powers.x, before)), seed, Some(power(terms, powers.y, after))];
    let sequence = Markup::join(parts.into_iter().flatten(), SEQUENCE);
    if powers.outer.is_some() { call("g", [sequence]) } else { sequence }
}

fn bracketed(inside: Markup, is_needed: bool) -> Markup {
    if is_needed { markup![OPEN, inside, CLOSE] } else { inside }
}

/// A pomset as an operand of `·`.
fn factor(terms: &Terms, u: Term) -> Markup {
    bracketed(brief_pomset(terms, u), matches!(terms.form(u), Form::Par(..)))
}

fn power(terms: &Terms, u: Term, exponent: &str) -> Markup {
    let base = bracketed(brief_pomset(terms, u), !matches!(terms.form(u), Form::Letter(_)));
    markup![base, (Tone::Operator, format!("^{exponent}"))]
}
