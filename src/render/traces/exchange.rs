//! A derivation by the exchange law, the grounds of a refinement, and the equations of a closure.

use super::section::{Row, Section, heading};
use crate::algorithms::decide::Side;
use crate::algorithms::exchange::{ClosureStep, Exchange, RefinementStep, Refinements, Stage};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::objects::term::{Form, Term, Terms};
use crate::render::exchange::question;
use crate::render::markup::{COMMA, EQUALS, Markup, Tone, count, markup};
use crate::render::printer::{brief, brief_pomset};

const REFINES: (Tone, &str) = (Tone::Relation, " ⊑ ");
const OPERANDS: [&str; 4] = ["e", "f", "g", "h"];

pub fn refinement(
    terms: &mut Terms,
    direction: Option<Side>,
    steps: &Recorder<RefinementStep>,
    budget: &Budget,
) -> Limited<Section> {
    let title = match steps.steps.first() {
        Some(RefinementStep::From(_)) => heading("Exchange", law(terms)),
        _ => heading("Refinement", markup![direction.map(|side| format!("({})", question(side)))]),
    };
    let side = direction.unwrap_or(Side::Left);
    let mut teller =
        Teller { terms, sides: [side, side.other()].map(super::comparison::side_name), is_listing: false };
    let mut section = Section::of(title, steps, budget, |step| Ok(teller.rows(step)))?;
    if steps.omitted == 0 {
        section.rows.extend(teller.conclusion(steps.steps.last()));
    }
    Ok(section)
}

fn law(terms: &mut Terms) -> Markup {
    let [e, f, g, h] = OPERANDS.map(|name| terms.symbol(name));
    let [first, then, one, other] =
        [Form::Par(e, f), Form::Par(g, h), Form::Seq(e, g), Form::Seq(f, h)].map(|form| terms.make(form));
    let [finer, coarser] = [Form::Seq(first, then), Form::Par(one, other)].map(|form| terms.make(form));
    markup![brief(terms, finer), REFINES, brief(terms, coarser)]
}

struct Teller<'a> {
    terms: &'a Terms,
    /// The names of the side that should refine, and of the other.
    sides: [&'static str; 2],
    /// Whether the stages have had their introduction.
    is_listing: bool,
}

impl Teller<'_> {
    fn rows(&mut self, step: &RefinementStep) -> Vec<Row> {
        let (terms, [left, right]) = (self.terms, self.sides);
        let say = |text: String| Row::new(0, markup![text]);
        let is_stage = matches!(step, RefinementStep::Reached(_) | RefinementStep::Followed(_));
        let is_first = is_stage && !self.is_listing;
        self.is_listing |= is_stage;
        let (introduction, row) = match *step {
            RefinementStep::Included => {
                (None, say(format!("each member of the {left} side is in the {right} side as it is")))
            }
            RefinementStep::Tested(holds) => (
                None,
                say(format!(
                    "the {right} side has {} run on the pomset; the search is too long to show",
                    if holds { "a" } else { "no" }
                )),
            ),
            RefinementStep::From(v) => {
                (None, Row::new(0, markup![(Tone::State, "V"), EQUALS, brief(terms, v)]))
            }
            RefinementStep::Exchanged(Exchange { operands, result }) => {
                let given = OPERANDS
                    .into_iter()
                    .zip(operands)
                    .map(|(name, e)| markup![(Tone::State, name), EQUALS, brief(terms, e)]);
                (
                    None,
                    Row::new(0, markup![(Tone::Relation, "  ⊒ "), brief(terms, result)])
                        .noting(Markup::join(given, COMMA)),
                )
            }
            RefinementStep::Matched { depth, left, right } => (
                (depth == 0).then(|| {
                    "each line follows from the lines under it, and the rest were checked alone:".into()
                }),
                Row::new(depth + 1, markup![brief(terms, left), REFINES, brief(terms, right)]),
            ),
            RefinementStep::Induction(ref name) => (
                None,
                Row::new(
                    0,
                    markup![
                        format!("by induction: with the {right} side in the place of "),
                        (Tone::State, name),
                        ", the rules of ",
                        (Tone::State, name),
                        format!(" refine the {right} side")
                    ],
                ),
            ),
            RefinementStep::Part { part, of } => (
                None,
                Row::new(
                    0,
                    markup![
                        "with 1 for all letters but those of ",
                        brief(terms, part),
                        format!(", one of {of} parts that share none")
                    ],
                ),
            ),
            RefinementStep::Bounded(copies) => (
                None,
                say(format!("with the {right} side held to {} of each thread", count(copies, "instance"))),
            ),
            RefinementStep::Reached(ref stage) => {
                let when = match stage.read {
                    Term::ONE => markup!["at the start"],
                    read => markup!["after ", brief_pomset(terms, read)],
                };
                let claim =
                    markup![brief(terms, stage.left.unwrap_or(Term::ONE)), REFINES, self.choices(stage)];
                (
                    is_first.then(|| "what the two sides have left after the same events:".into()),
                    Row::new(1, claim).noting(when),
                )
            }
            RefinementStep::Witness(u) => {
                let verdict = format!(" is in the {left} side, and refines nothing in the {right}");
                (None, Row::new(0, markup![brief_pomset(terms, u), verdict]))
            }
            RefinementStep::Followed(ref stage) => (
                is_first.then(|| format!("what the {right} side has left after each step of it:")),
                Row::new(
                    1,
                    markup![brief_pomset(terms, stage.read), (Tone::Relation, " → "), self.choices(stage)],
                ),
            ),
            RefinementStep::Tried { members, events } => (
                None,
                say(format!(
                    "each of the {} of up to {} passed a direct test",
                    count(members, "member"),
                    count(events, "event")
                )),
            ),
        };
        introduction.map(say).into_iter().chain([row]).collect()
    }

    fn choices(&self, Stage { right, untold, .. }: &Stage) -> Markup {
        let told = Markup::join(right.iter().map(|&e| brief(self.terms, e)), (Tone::Operator, " + "));
        markup![
            told,
            right.is_empty().then_some((Tone::Constant, "0")),
            (*untold > 0).then(|| format!(" and {untold} more"))
        ]
    }

    fn conclusion(&self, last: Option<&RefinementStep>) -> Option<Row> {
        let [left, right] = self.sides;
        let text = match last {
            None => format!("the {left} side has no event to put in order"),
            Some(RefinementStep::Reached(_)) => {
                format!("whatever the {left} side does next leads to such a line, or to an easier one")
            }
            Some(RefinementStep::Followed(stage)) if stage.right.is_empty() => {
                format!("the {right} side cannot take that last step")
            }
            Some(RefinementStep::Followed(_)) => format!("the {right} side cannot stop there"),
            _ => return None,
        };
        Some(Row::new(0, markup![text]))
    }
}

pub fn closure(
    terms: &Terms,
    wanted: Refinements,
    steps: &Recorder<ClosureStep>,
    budget: &Budget,
) -> Limited<Section> {
    let title = if wanted == Refinements::All { "Closure" } else { "Interleavings" };
    let mut section =
        Section::of(heading(title, Markup::default()), steps, budget, |step| Ok([closure_row(terms, step)]))?;
    if steps.steps.is_empty() && steps.omitted == 0 {
        section
            .rows
            .push(Row::new(0, markup!["nothing runs in parallel, so there is nothing to put in order"]));
    }
    Ok(section)
}

fn closure_row(terms: &Terms, step: &ClosureStep) -> Row {
    match *step {
        ClosureStep::Began(e) => Row::new(0, markup!["equations for ", brief(terms, e)]),
        ClosureStep::Solved(e) => Row::new(0, markup!["their solution is ", brief(terms, e)]),
        ClosureStep::Equation { variable, body, ref segments } => {
            let segment = |&(from, to): &(Term, Option<Term>)| {
                let until = to
                    .filter(|&to| to != Term::ONE)
                    .map(|to| markup![" until ", brief(terms, to), " is left"]);
                markup![brief(terms, from), until]
            };
            Row::new(1, markup![brief(terms, variable), EQUALS, brief(terms, body)])
                .noting(markup!["runs ", Markup::join(segments.iter().map(segment), ", beside ")])
        }
    }
}
