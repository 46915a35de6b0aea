//! A derivation by the exchange law, the grounds of a refinement, and the equations of a closure.

use super::section::{Row, Section, heading};
use crate::algorithms::decide::Side;
use crate::algorithms::exchange::{ClosureStep, Exchange, Law, RefinementStep, Refinements, Stage};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::objects::term::{Form, Term, Terms};
use crate::render::summary::side_name;
use crate::render::text::markup::{COMMA, EQUALS, Markup, Tone, count, markup};
use crate::render::text::printer::{brief, brief_pomset};

const REFINES: (Tone, &str) = (Tone::Relation, " ⊑ ");
const OPERANDS: [&str; 4] = ["e", "f", "g", "h"];

pub fn refinement(
    terms: &mut Terms,
    direction: Option<Side>,
    steps: &Recorder<RefinementStep>,
    budget: &Budget,
) -> Limited<Section> {
    let side = direction.unwrap_or(Side::Left);
    let [left, right] = [side, side.other()].map(side_name);
    let title = match steps.steps.first() {
        Some(RefinementStep::From(_)) => heading("Exchange", law(terms)),
        _ => heading(
            "Is",
            markup![format!("each member of the {left} side one of the {right}, with order added?")],
        ),
    };
    let mut teller = Teller { terms, sides: [left, right], is_listing: false, has_parts: false };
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

fn by_law(law: Law) -> &'static str {
    match law {
        Law::Reflexivity => "the same",
        Law::Inclusion => "included as it is",
        Law::Search => "by a search of its own",
        Law::Summands => "for each summand",
        Law::Monotony => "for each operand",
        Law::Exchange => "by exchange, and then for each thread",
        Law::Induction => "by induction: the right side is closed under this",
        Law::Part => "by a part of the right side",
    }
}

struct Teller<'a> {
    terms: &'a Terms,
    /// The names of the side that should refine, and of the other.
    sides: [&'static str; 2],
    /// Whether the stages have had their introduction.
    is_listing: bool,
    has_parts: bool,
}

impl Teller<'_> {
    fn rows(&mut self, step: &RefinementStep) -> Vec<Row> {
        let (terms, [left, right]) = (self.terms, self.sides);
        let say = |text: String| Row::new(0, markup![text]);
        let is_stage = matches!(step, RefinementStep::Reached(..) | RefinementStep::Followed(_));
        let is_first = is_stage && !self.is_listing;
        self.is_listing |= is_stage;
        let (introduction, row) = match *step {
            RefinementStep::Included => (None, say(format!("Yes: each is in the {right} side as it is."))),
            RefinementStep::Tested(holds) => (
                None,
                say(format!(
                    "The {right} side has {} run on the pomset. The search is too long to show.",
                    if holds { "a" } else { "no" }
                )),
            ),
            RefinementStep::From(v) => (None, Row::new(0, markup!["start from ", brief(terms, v)])),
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
            RefinementStep::Matched { depth, left, right, law } => (
                (depth == 0).then(|| "Yes: each line follows from the lines under it.".into()),
                Row::new(depth + 1, markup![brief(terms, left), REFINES, brief(terms, right)])
                    .noting(markup![by_law(law)]),
            ),
            RefinementStep::Induction(ref name) => (
                None,
                Row::new(
                    0,
                    markup![
                        format!("By induction: with the {right} side in the place of "),
                        (Tone::State, name),
                        ", the rules of ",
                        (Tone::State, name),
                        format!(" refine the {right} side.")
                    ],
                ),
            ),
            RefinementStep::Part { part, of } => (
                (!std::mem::replace(&mut self.has_parts, true)).then(|| {
                    format!(
                        "The {right} side is {of} parallel parts with no common letter. Check each alone."
                    )
                }),
                Row::new(0, markup!["For ", brief(terms, part), ", erase the letters of the other parts."]),
            ),
            RefinementStep::Bounded(copies) => (
                None,
                say(format!(
                    "Let the {right} side run each thread at most {} at once.",
                    count(copies, "time")
                )),
            ),
            RefinementStep::Reached(number, ref stage) => (
                is_first.then(|| {
                    "Read the same events on both sides. This is an outline: all were tried, and one example stands for all that act alike.".into()
                }),
                Row::new(1, markup![format!("Case {number}: "), self.claim(stage)]),
            ),
            RefinementStep::Moved(case, ref stage) => {
                let (claim, why) = match (stage.left, case) {
                    (None, _) => {
                        (markup![self.choices(stage), " is left"], format!("it can stop, if the {left} does"))
                    }
                    (_, Some(number)) => (self.claim(stage), format!("case {number}, on fewer events")),
                    (_, None) => (self.claim(stage), format!("part of a case with no more on the {right}")),
                };
                (
                    None,
                    Row::new(2, markup![self.after(stage), claim])
                        .noting(markup![why]),
                )
            }
            RefinementStep::Witness(u) => {
                let verdict = format!(" is in the {left} side, and refines nothing in the {right}.");
                (None, Row::new(0, markup![brief_pomset(terms, u), verdict]))
            }
            RefinementStep::Followed(ref stage) => (
                is_first.then(|| format!("Read it factor by factor. The {right} side then has this left:")),
                Row::new(1, markup![self.after(stage), self.choices(stage)]),
            ),
            RefinementStep::Tried { members, events } => (
                None,
                say(format!(
                    "Each of the {} of up to {} passed a direct test.",
                    count(members, "member"),
                    count(events, "event")
                )),
            ),
        };
        introduction.map(say).into_iter().chain([row]).collect()
    }

    fn after(&self, stage: &Stage) -> Markup {
        match stage.read {
            Term::ONE => markup!["after what is erased: "],
            read => markup!["after ", brief_pomset(self.terms, read), ": "],
        }
    }

    fn claim(&self, stage: &Stage) -> Markup {
        markup![brief(self.terms, stage.left.unwrap_or(Term::ONE)), REFINES, self.choices(stage)]
    }

    fn choices(&self, Stage { right, untold, .. }: &Stage) -> Markup {
        let told = Markup::join(right.iter().map(|&e| brief(self.terms, e)), (Tone::Operator, " + "));
        markup![
            told,
            right.is_empty().then_some((Tone::Unit, "0")),
            (*untold > 0).then(|| format!(" and {untold} more"))
        ]
    }

    fn conclusion(&self, last: Option<&RefinementStep>) -> Vec<Row> {
        let [left, right] = self.sides;
        let lines = match last {
            None => vec![format!("Yes: the {left} side has no event to put in order.")],
            Some(RefinementStep::Reached(..) | RefinementStep::Moved(..)) => {
                vec![format!("Yes: the {right} side can always follow, and stop when the {left} does.")]
            }
            Some(RefinementStep::Followed(stage)) if stage.right.is_empty() => vec![format!(
                "No: the {right} side cannot do those events next, or would have to order them."
            )],
            Some(RefinementStep::Followed(_)) => vec![format!("No: the {right} side cannot stop there.")],
            _ => Vec::new(),
        };
        lines.into_iter().map(|line| Row::new(0, markup![line])).collect()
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
    let method: &[&str] = match wanted {
        _ if steps.steps.is_empty() && steps.omitted == 0 => {
            &["Nothing runs in parallel, so there is nothing to put in order."]
        }
        Refinements::All => &[
            "Each X stands for the pomsets that refine a run of some threads.",
            "One starts with a thread's letter, or with first parts of threads side by side.",
        ],
        Refinements::Words => &["Each X stands for the words of some threads, of which any may move first."],
    };
    section.rows.splice(..0, method.iter().map(|&line| Row::new(0, markup![line])));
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
                    .map(|to| markup![" in part, leaving ", brief(terms, to)]);
                markup![brief(terms, from), until]
            };
            Row::new(1, markup![brief(terms, variable), EQUALS, brief(terms, body)])
                .noting(markup!["runs ", Markup::join(segments.iter().map(segment), ", beside ")])
        }
    }
}
