//! Each law by which an expression was shortened, and each step that trimmed a grammar.

use super::section::{Row, Section, heading};
use crate::algorithms::simplify::{GrammarStep, Law, Rewrite};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::objects::term::{Composition, Term, Terms};
use crate::render::text::markup::{ARROW, EQUALS, Markup, Tone, markup};
use crate::render::text::printer::brief;

pub fn expression(terms: &Terms, of: Term, steps: &Recorder<Rewrite>, budget: &Budget) -> Limited<Section> {
    let title = heading("Simplifying", markup![brief(terms, of), ", from the inside out"]);
    let mut section = Section::of(title, steps, budget, |&step| Ok([rewrite(terms, 0, step)]))?;
    if section.rows.is_empty() && section.omitted == 0 {
        section.rows.push(Row::new(0, markup!["no law shortens it; at most its brackets and order change"]));
    }
    Ok(section)
}

pub fn rewrite(terms: &Terms, depth: usize, Rewrite { law, from, to }: Rewrite) -> Row {
    Row::new(depth, markup![brief(terms, from), EQUALS, brief(terms, to)]).noting(with_constants(&name(law)))
}

/// Marks the `0` and `1` in a law, which are spelled otherwise beside such letters.
fn with_constants(law: &str) -> Markup {
    let tone = |part: &str| if part.starts_with(['0', '1']) { Tone::Unit } else { Tone::Plain };
    let parts = law.split_inclusive(['0', '1']).flat_map(|part| {
        let (text, constant) = part.split_at(part.trim_end_matches(['0', '1']).len());
        [text, constant]
    });
    Markup::join(parts.map(|part| (tone(part), part)), None::<&str>)
}

fn name(law: Law) -> String {
    let spell = |how, text: &str| {
        let (product, closure) = if how == Composition::Sequential { ("·", "*") } else { ("∥", "†") };
        text.replace('∘', product).replace('°', closure)
    };
    match law {
        Law::NoLetters => "the laws of 0 and 1".into(),
        Law::Sum => "e + 0 = e and e + e = e".into(),
        Law::Unit(how) => spell(how, "e ∘ 1 = e"),
        Law::Zero(how) => spell(how, "e ∘ 0 = 0"),
        Law::Distributivity => "distributivity: a common factor is taken out".into(),
        Law::Unfolding(how) => spell(how, "beside 1, e ∘ e° is as good as e°"),
        Law::Covered => "a summand within another adds nothing".into(),
        Law::Absorption(how) => spell(how, "e° absorbs a nullable part of itself"),
        Law::Denesting => "denesting: e* · (f · e*)* = (e + f)*".into(),
        Law::InClosure(how) => spell(how, "the outer ° already skips and repeats"),
        Law::Repeated(how) => spell(how, "the outer ° makes that from the rest"),
    }
}

pub fn grammar(terms: &Terms, steps: &Recorder<GrammarStep>, budget: &Budget) -> Limited<Section> {
    let show = |e: Term| brief(terms, e);
    let rule = |name, body: Markup| markup![show(name), ARROW, body];
    let mut section =
        Section::of(heading("Simplifying the grammar", Markup::default()), steps, budget, |step| {
            let (what, why) = match *step {
                GrammarStep::Barren { name } => {
                    (markup!["drop ", show(name), ", and each rule that uses it"], "it derives nothing")
                }
                GrammarStep::OnlyEmpty { name } => {
                    (markup!["write 1 for ", show(name)], "it derives nothing else")
                }
                GrammarStep::Unreachable { name } => {
                    (markup!["drop ", show(name)], "the start does not reach it")
                }
                GrammarStep::OwnRule { name } => {
                    (markup!["drop ", rule(name, show(name))], "it derives nothing new")
                }
                GrammarStep::Units { name, from, to } => {
                    (markup![rule(name, show(from)), " becomes ", rule(name, show(to))], "1 is a unit")
                }
                GrammarStep::Inlined { name, ref rules, is_used_once } => {
                    let bodies = Markup::join(rules.iter().map(|&body| show(body)), (Tone::Operator, " | "));
                    (
                        markup!["inline ", rule(name, bodies)],
                        if is_used_once { "it is used once" } else { "it only renames" },
                    )
                }
            };
            Ok([Row::new(0, what).noting(markup![why])])
        })?;
    if section.rows.is_empty() && section.omitted == 0 {
        section.rows.push(Row::new(0, markup!["there is nothing to drop or to inline"]));
    }
    Ok(section)
}
