//! The grounds of a verdict in a theory.

use super::grounds::{self, Grounds};
use crate::algorithms::decide::Side;
use crate::algorithms::schemas::Obstacle;
use crate::algorithms::theory::refutation::OperatorTable;
use crate::algorithms::theory::{Entailment, Evidence, Model, Quotient, Refutation, Relations};
use crate::base::OrderedMap;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::checker::Theorem;
use crate::eval::notation::Notation;
use crate::eval::value::Value;
use crate::objects::alphabet::Letter;
use crate::objects::term::{Form, Term, Terms};
use crate::render::summary::side_name;
use crate::render::text::abbreviation::Abbreviator;
use crate::render::text::markup::{ARROW, COMMA, EQUALS, Markup, Tone, count, markup, set};
use crate::render::text::printer::{CLOSE, OPEN, at_length, brief, briefly};
use crate::render::text::style::Style;
use serde_json::{Value as Json, json};

/// Of a longer run, so many steps are told from each end.
const STEPS_TOLD: usize = 6;
/// A table of an operator that is no longer than this is shown whole.
const ENTRIES_TOLD: usize = 16;

pub fn explain(
    grounds: &mut Grounds,
    terms: &mut Terms,
    notation: &Notation,
    entailment: &Entailment,
    direction: Option<Side>,
    budget: &Budget,
) -> Limited<()> {
    let (question, [witness_field, model_field]) = match direction {
        None => ("", ["witness", "model"]),
        Some(Side::Left) => ("is the left side below the right? ", ["left_witness", "left_model"]),
        Some(Side::Right) => ("is the right side below the left? ", ["right_witness", "right_model"]),
    };
    let against = match direction {
        None => String::new(),
        Some(side) => {
            format!(" that the {} side is not below the {}", side_name(side), side_name(side.other()))
        }
    };
    match entailment {
        Entailment::Proved(_) => grounds
            .say(format!("{question}proved, for every reading of the letters that satisfies the theory")),
        Entailment::Refuted(refutation @ Refutation { failed, evidence }) => {
            let [lower, upper] = sides(terms, notation, *failed, budget)?;
            if let Some(witness) = refutation.witness() {
                let caption = format!("witness{against}");
                grounds.show(witness_field, caption, grounds::Evidence::Value(Value::Expression(witness)));
                grounds.say(markup![
                    "in the theory ",
                    direction.map_or(markup!["it"], |_| brief(terms, witness)),
                    " is below ",
                    &lower,
                    ", and not below ",
                    &upper
                ]);
            }
            match evidence {
                Evidence::Witness(_) => {}
                Evidence::Run { string, tests } => grounds.say(run(terms, *string, tests, budget)?),
                Evidence::Model(model) => {
                    let (heading, values, element) = describe(terms, model);
                    grounds.say(markup![format!("model{against}: "), heading]);
                    grounds.lines.extend(values.into_iter().map(|value| markup!["  ", value]));
                    grounds.say(markup![
                        "there the theory holds, and ",
                        element,
                        " is in ",
                        lower,
                        " but not in ",
                        upper
                    ]);
                    grounds.field(model_field, as_json(terms, model));
                }
            }
        }
        Entailment::Unknown { open, member, tried } => {
            let [lower, upper] = sides(terms, notation, *open, budget)?;
            let open = markup![lower, (Tone::Relation, " ≤ "), upper];
            grounds.say(markup![question, "found no proof of ", open, ", no witness and no small model"]);
            if let Some(member) = *member {
                grounds.say(markup!["a member of the left side with no proof: ", at_length(terms, member)]);
                grounds.field("unproved", Style::PLAIN.render(&at_length(terms, member)));
            }
            grounds.lines.extend((!tried.is_empty()).then(|| markup!["tried: ", tried.join(", ")]));
            grounds.say(
                "state a lemma first, as in `LEMMA and CLAIM given T`; `:set search` sets how far to look",
            );
            grounds.field("tried", tried.clone());
        }
    }
    Ok(())
}

fn sides(
    terms: &mut Terms,
    notation: &Notation,
    [lower, upper]: [Term; 2],
    budget: &Budget,
) -> Limited<[Markup; 2]> {
    let mut names = Abbreviator::new(terms, notation, budget)?;
    Ok([names.brief(lower)?, names.brief(upper)?])
}

pub fn unused(terms: &Terms, lemma: &Theorem, obstacle: &Obstacle) -> Markup {
    let unproved =
        |kind, formula| markup![kind, briefly(|printer| printer.formula(terms, formula)), " was not proved"];
    let why = match obstacle {
        Obstacle::Row(row) => unproved("its row ", row),
        Obstacle::Premise(premise) => unproved("its premise ", premise),
        Obstacle::Tests => {
            let tests = lemma.claim().tests.iter().map(|&p| name(terms, p));
            markup!["it needs the row tests ", Markup::join(tests, ", ")]
        }
        Obstacle::Exchange => markup!["it rests on the exchange law, which is not at hand here"],
        Obstacle::Languages if lemma.grounds().uses_arden => markup!["it holds of languages only"],
        Obstacle::Languages => {
            markup!["it rests on equal arguments of an operator, which count only under `given`"]
        }
    };
    markup!["lemma ", (Tone::State, lemma.name()), " could not be used: ", why]
}

/// A guarded string, as what holds before each action.
fn run(terms: &mut Terms, string: Term, tests: &[Letter], budget: &Budget) -> Limited<Markup> {
    let (mut steps, mut guard, mut pending) = (Vec::new(), Vec::new(), vec![string]);
    let step = |guard: Vec<Markup>, action| {
        markup![(!guard.is_empty()).then(|| markup!["with ", Markup::join(guard, " and "), ", "]), action]
    };
    while let Some(e) = pending.pop() {
        budget.tick()?;
        match terms.form(e) {
            Form::One => {}
            Form::Seq(f, g) => pending.extend([g, f]),
            Form::Letter(a) if terms.alphabet.is_complement(a) => {
                let test = terms.alphabet.complement(a);
                guard.push(markup!["not ", name(terms, test)]);
            }
            Form::Letter(a) if tests.contains(&a) => guard.push(brief(terms, e)),
            _ => steps.push(step(std::mem::take(&mut guard), markup!["do ", brief(terms, e)])),
        }
    }
    steps.push(step(guard, markup!["stop"]));
    if steps.len() > 2 * STEPS_TOLD + 1 {
        let middle = STEPS_TOLD..steps.len() - STEPS_TOLD;
        steps.splice(middle.clone(), [markup![count(middle.len(), "more action")]]);
    }
    Ok(markup!["as a run: ", Markup::join(steps, "; ")])
}

fn name(terms: &Terms, a: Letter) -> Markup {
    markup![crate::render::text::printer::letter(&terms.alphabet, a)]
}

pub fn point(point: usize) -> Markup {
    markup![(Tone::Constant, point.to_string())]
}

fn pair([from, to]: [usize; 2]) -> Markup {
    markup![point(from), ARROW, point(to)]
}

/// A line for each letter.
pub fn relations(terms: &Terms, model: &Relations) -> Vec<Markup> {
    let line = |(a, pairs): &(Letter, Vec<_>)| {
        markup![name(terms, *a), EQUALS, set(pairs.iter().copied().map(pair))]
    };
    let mut lines = Vec::from_iter(model.letters.iter().map(line));
    lines.extend(entries(&model.operators, |pairs| set(pairs.iter().copied().map(pair))));
    lines
}

/// A line for each entry of a short table, and for each that the claim reads of a long one.
fn entries<T>(tables: &[OperatorTable<T>], write: impl Fn(&T) -> Markup) -> Vec<Markup> {
    let mut lines = Vec::new();
    for OperatorTable { operator, entries, used } in tables {
        let name = (Tone::Applied, &*operator.name);
        let shown =
            if entries.len() <= ENTRIES_TOLD { Vec::from_iter(0..entries.len()) } else { used.clone() };
        for &place in &shown {
            let (arguments, value) = &entries[place];
            let arguments = Markup::join(arguments.iter().map(&write), COMMA);
            lines.push(markup![name, OPEN, arguments, CLOSE, EQUALS, write(value)]);
        }
        if shown.len() < entries.len() {
            lines.push(markup!["`--json` gives all ", count(entries.len(), "value"), " of ", name]);
        }
    }
    lines
}

/// An operator's name may have several arities, which the entries tell apart.
fn tables_as_json<T>(tables: &[OperatorTable<T>], write: impl Fn(&T) -> Json) -> Json {
    let mut by_name = OrderedMap::<&str, Vec<Json>>::default();
    for table in tables {
        let entry = |(arguments, value): &(Vec<T>, T)| json!({ "arguments": Json::from_iter(arguments.iter().map(&write)), "value": write(value) });
        by_name.entry(&table.operator.name).or_default().extend(table.entries.iter().map(entry));
    }
    Json::from_iter(by_name)
}

/// What the algebra is, the value of each letter, and what is in the lower side only.
fn describe(terms: &Terms, model: &Model) -> (Markup, Vec<Markup>, Markup) {
    match model {
        Model::Relations(model) => {
            let forks = (model.has_forks && model.points > 1)
                .then_some(", where threads end in the same point, but for those that stay where they began");
            (
                markup!["relations on ", count(model.points, "point"), forks],
                relations(terms, model),
                pair(model.pair),
            )
        }
        Model::Languages { quotient, letters, operators, member } => {
            let heading = match *quotient {
                Quotient::CutOff { events, has_exchange } => markup![
                    "languages, without the pomsets of more than ",
                    count(events, "event"),
                    has_exchange.then_some(", each with all that refines a member")
                ],
                Quotient::Cyclic { longer, shorter } => {
                    markup![
                        "languages of words, where ∥ is · and ",
                        brief(terms, longer),
                        EQUALS,
                        brief(terms, shorter)
                    ]
                }
            };
            let language = |members: &Vec<Term>| set(members.iter().map(|&u| brief(terms, u)));
            let line =
                |(a, members): &(Letter, Vec<Term>)| markup![name(terms, *a), EQUALS, language(members)];
            (
                heading,
                letters.iter().map(line).chain(entries(operators, language)).collect(),
                brief(terms, *member),
            )
        }
    }
}

fn as_json(terms: &Terms, model: &Model) -> Json {
    let key = |a: &Letter| terms.alphabet.name(*a).to_owned();
    let text = |&e: &Term| Style::PLAIN.render(&brief(terms, e));
    match model {
        Model::Relations(Relations { points, letters, operators, pair, .. }) => {
            let letters = Json::from_iter(letters.iter().map(|(a, pairs)| (key(a), json!(pairs))));
            let mut model =
                json!({ "kind": "relations", "points": points, "letters": letters, "pair": pair });
            if !operators.is_empty() {
                model["operators"] = tables_as_json(operators, |pairs| json!(pairs));
            }
            model
        }
        Model::Languages { quotient, letters, operators, member } => {
            let letters =
                letters.iter().map(|(a, members)| (key(a), Json::from_iter(members.iter().map(text))));
            let mut model =
                json!({ "kind": "languages", "letters": Json::from_iter(letters), "member": text(member) });
            if !operators.is_empty() {
                model["operators"] = tables_as_json(operators, |members| members.iter().map(text).collect());
            }
            match quotient {
                Quotient::CutOff { events, .. } => model["most_events"] = json!(events),
                Quotient::Cyclic { longer, shorter } => model["same"] = json!([text(longer), text(shorter)]),
            }
            model
        }
    }
}
