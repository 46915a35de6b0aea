//! The traces of `nullable`, `empty`, `pomsets` and `cover`, which all go by the parts of their argument.

use super::section::{Row, Section, formula, heading, key};
use crate::algorithms::equations::parts::{Judgement, Listing, Property, Rule};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::objects::term::{Form, Term, Terms};
use crate::render::text::markup::{EQUALS, Markup, Tone, count, markup, set};
use crate::render::text::printer::{brief, brief_pomset};

/// Members shown of one set E(e).
const MOST_COVERING: usize = 12;

fn reason(property: Property, rule: Rule, holds: bool) -> &'static str {
    let of_members = |nullable, inhabited| if property == Property::Nullable { nullable } else { inhabited };
    match (rule, holds) {
        (Rule::ShownAbove, _) => "as shown above",
        (Rule::Circular, _) => "it would need itself again",
        (Rule::Alternatives, true) => "by this alternative",
        (Rule::Alternatives, false) => of_members("no alternative has", "every alternative is"),
        (Rule::Operator(Form::Sum(..)), true) => "by this summand",
        (Rule::Operator(Form::Sum(..)), false) => of_members("no summand has", "every summand is"),
        (Rule::Operator(Form::Seq(..) | Form::Par(..)), true) => {
            of_members("both operands have", "one of each operand")
        }
        (Rule::Operator(Form::Seq(..) | Form::Par(..)), false) => {
            of_members("one operand has not", "one operand is")
        }
        (Rule::Operator(Form::Star(_) | Form::Dagger(_)), _) => "repeat zero times",
        (Rule::Operator(Form::Letter(_)), _) => of_members("a letter is an event", ""),
        (Rule::Operator(Form::Zero | Form::One), _) => "",
    }
}

pub fn judgements(
    terms: &Terms,
    property: Property,
    steps: &Recorder<Judgement>,
    budget: &Budget,
) -> Limited<Section> {
    let whole = markup![steps.steps.first().map(|first| brief(terms, first.part))];
    let question = match property {
        Property::Nullable => {
            heading("Does", markup![whole, " have the empty pomset, ", (Tone::Constant, "1"), "?"])
        }
        Property::Inhabited => heading("Is", markup![whole, " empty?"]),
    };
    Section::of(question, steps, budget, |step| {
        let finding = match (property, step.holds, step.member) {
            (_, _, Some(u)) => markup![" has ", brief_pomset(terms, u)],
            (Property::Nullable, true, _) => markup![" has ", (Tone::Constant, "1")],
            (Property::Nullable, false, _) => markup![" does not have ", (Tone::Constant, "1")],
            (Property::Inhabited, true, _) => markup![" has a member"],
            (Property::Inhabited, false, _) => markup![" is empty"],
        };
        let row = Row::new(step.depth, markup![brief(terms, step.part), finding]);
        Ok([row.noting(markup![reason(property, step.rule, step.holds)])])
    })
}

/// `{first, second, … 3 more}`.
fn some_of(shown: impl ExactSizeIterator<Item = Markup>, total: usize) -> Markup {
    let more = (total > shown.len()).then(|| markup![format!("… {} more", total - shown.len())]);
    set(shown.chain(more))
}

pub fn listings(terms: &Terms, events: u64, steps: &Recorder<Listing>, budget: &Budget) -> Limited<Section> {
    let title = heading(
        "Members",
        markup![format!("of each part, as far as they fit in {} of the whole", count(events, "event"))],
    );
    Section::of(title, steps, budget, |Listing { part, rule, members, count }| {
        let how = match rule {
            Rule::Operator(Form::Seq(..)) => "one of each, in sequence",
            Rule::Operator(Form::Par(..)) => "one of each, in parallel",
            Rule::Operator(Form::Star(_)) => "any number, in sequence",
            Rule::Operator(Form::Dagger(_)) => "any number, in parallel",
            Rule::Operator(Form::Sum(..)) => "those of its summands",
            Rule::Alternatives => "those of its alternatives",
            _ => "",
        };
        let members = some_of(members.iter().map(|&u| brief_pomset(terms, u)), *count);
        Ok([Row::new(0, markup![brief(terms, *part), " has ", members]).noting(markup![how])])
    })
}

/// The clause of the definition of E for the form of `e`, and its name.
fn clause(form: Form<Term>) -> (&'static str, &'static str) {
    match form {
        Form::Zero => ("zero", "E(0) = {}"),
        Form::One => ("one", "E(1) = {1}"),
        Form::Letter(_) => ("letter", "E(a) = {1, a}"),
        Form::Sum(..) => ("sum", "E(f + g) = E(f) ∪ E(g)"),
        Form::Seq(..) => ("sequence", "E(f · g) = E(f) ∪ E(g) ∪ {h · g : h ∈ E(f)}"),
        Form::Par(..) => ("parallel", "E(f ∥ g) = E(f) ∪ E(g) ∪ {1, f ∥ g}"),
        Form::Star(_) => ("star", "E(f*) = E(f) ∪ {f*} ∪ {h · f* : h ∈ E(f)}"),
        Form::Dagger(_) => ("parallel star", "E(f†) = E(f) ∪ {1, f†}"),
    }
}

pub fn cover(terms: &Terms, steps: &Recorder<(Term, Vec<Term>)>, budget: &Budget) -> Limited<[Section; 2]> {
    let title = heading("The cover-closed set", markup![formula("E(e)"), " of each part, inner parts first"]);
    let section = Section::of(title, steps, budget, |(e, members)| {
        let shown = some_of(members.iter().take(MOST_COVERING).map(|&f| brief(terms, f)), members.len());
        let claim = markup![formula("E("), brief(terms, *e), formula(")"), EQUALS, shown];
        Ok([Row::new(0, claim).noting(markup![clause(terms.form(*e)).0])])
    })?;
    let clauses = steps.steps.iter().map(|(e, _)| clause(terms.form(*e)));
    Ok([section, key("from the proof of Lemma 5.7", clauses.map(|(name, rule)| (name, rule.into())))])
}
