//! The grounds of a verdict in words, ready for a terminal, JSON or LaTeX.

use super::certificates;
use super::claims;
use super::exchange;
use super::findings::{gloss, not_recursive, not_sequential};
use super::rationality::{beyond, obstacle, pumping_argument};
use crate::algorithms::decide::{Doubt, Outcome, Powers, SelfEmbedding, Side};
use crate::algorithms::exchange::Refinement;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::eval::backing::Certification;
use crate::eval::notation::Notation;
use crate::eval::report::reason::{GrowingDepth, PumpedMember, Reason, Specimen};
use crate::eval::value::{Ending, Exhibit, List, Part, Value, Verdict};
use crate::objects::pomset::Pomsets;
use crate::objects::term::Terms;
use crate::render::limits::NO_METHOD;
use crate::render::summary::ruling_word;
use crate::render::summary::side_name;
use crate::render::text::highlight::quotation;
use crate::render::text::markup::{EQUALS, Markup, Tone, call, count, markup};
use crate::render::text::printer::{Printer, brief, brief_pomset, briefly};
use crate::render::values::write_inline;
use crate::render::wording::one_line;
use std::sync::Arc;

/// States shown of a chain that keeps growing.
const CHAIN_SHOWN: usize = 5;
/// Claims inside claims are followed this far.
const DEEPEST_PART: usize = 5;
/// More applications of a context are written as a power.
const NESTED_CALLS: usize = 4;

pub enum Evidence {
    Value(Value),
    Pomset(Specimen),
}

/// Evidence that is shown whole, and has a JSON field of its own.
pub struct Shown {
    pub field: &'static str,
    /// `None` if it is for programs only.
    pub caption: Option<String>,
    pub evidence: Evidence,
}

/// Where a verdict stands among the parts of another.
#[derive(Clone, Copy, Default)]
struct Nesting<'n> {
    /// That of the nearest claim around it that was typed.
    notation: Option<&'n Notation>,
    depth: usize,
    /// Whether a claim around it says whether it is certified.
    is_under_certification: bool,
}

#[derive(Default)]
pub struct Grounds {
    pub shown: Vec<Shown>,
    pub lines: Vec<Markup>,
    /// JSON fields that repeat, for programs, what the captions and lines say.
    pub fields: Vec<(&'static str, serde_json::Value)>,
    /// The variables of the instance that settles a quantifier.
    pub assignment: Vec<(Arc<str>, Markup)>,
    /// The fields of a verdict from a saved session, as JSON.
    pub restored: Option<Markup>,
}

impl Grounds {
    pub fn of(terms: &mut Terms, verdict: &Verdict, budget: &Budget) -> Limited<Self> {
        Self::nested(terms, verdict, Nesting::default(), budget)
    }

    fn nested(terms: &mut Terms, verdict: &Verdict, nesting: Nesting<'_>, budget: &Budget) -> Limited<Self> {
        let mut grounds = Self::default();
        let notation = verdict.asked.as_ref().map(|asked| &*asked.notation).or(nesting.notation);
        let certification = match &verdict.backing {
            Some(backing) if !nesting.is_under_certification => backing.certification(budget)?,
            _ => None,
        };
        let is_certified = matches!(certification, Some(Certification::Certified(_)));
        if let Some(findings) = &verdict.findings {
            grounds.lines = claims::findings(terms, findings, is_certified, budget)?;
            grounds.field("checked", findings.checked);
            for (name, value) in claims::assignment(findings)
                .into_iter()
                .filter(|_| matches!(findings.ending, Ending::Found { .. }))
            {
                grounds.assignment.push((name, claims::inline(terms, value, budget)?));
            }
        }
        grounds.fields.extend(verdict.method.map(|name| ("method", name.into())));
        for reason in &verdict.reasons {
            grounds.add(terms, reason, notation, budget)?;
        }
        grounds.lines.dedup();
        for exhibit in verdict.exhibits.iter() {
            let (name, value) = match exhibit {
                Exhibit::Expression(value) => ("expression", value),
                Exhibit::There(value) => ("there", value),
                Exhibit::Back(value) => ("back", value),
                Exhibit::RestoredWitness(_) => continue,
            };
            grounds.show(name, name, Evidence::Value(value.clone()));
        }
        let inside = Nesting {
            notation,
            depth: nesting.depth + 1,
            is_under_certification: nesting.is_under_certification || certification.is_some(),
        };
        for (place, part) in verdict.parts.iter().enumerate().filter(|_| nesting.depth < DEEPEST_PART) {
            if verdict.parts_left_out > 0 && place + 1 == verdict.parts.len() {
                let (left_out, ruling) = (count(verdict.parts_left_out, "more part"), part.verdict.ruling);
                grounds.say(markup!["(left out here: ", left_out, ", also ", ruling_word(ruling), ")"]);
            }
            grounds.part(terms, part, verdict.findings.is_some(), inside, budget)?;
        }
        if let Some(certification) = &certification {
            certificates::explain(&mut grounds, terms, certification);
        }
        Ok(grounds)
    }

    /// Quotes a part of a claim, with its own grounds under it.
    fn part(
        &mut self,
        terms: &mut Terms,
        part: &Part,
        is_of_instance: bool,
        nesting: Nesting<'_>,
        budget: &Budget,
    ) -> Limited<()> {
        let (lead, claim) = (is_of_instance.then_some("there, "), one_line(part.span.of(&part.source.text)));
        self.say(markup![
            lead,
            "`",
            quotation(&claim, &|_| false),
            "` is ",
            ruling_word(part.verdict.ruling)
        ]);
        let own = Self::nested(terms, &part.verdict, nesting, budget)?;
        for (caption, evidence) in
            own.shown.iter().filter_map(|shown| Some((shown.caption.as_deref()?, &shown.evidence)))
        {
            let written = briefly(|printer| match evidence {
                Evidence::Value(value) => write_inline(printer, terms, value),
                Evidence::Pomset(u) => {
                    printer.pomset(&terms.alphabet, &u.pomsets, u.pomset, Printer::READABLE_RUN)
                }
            });
            self.say(markup!["  ", caption, ": ", written]);
        }
        self.lines.extend(own.lines.iter().map(|line| markup!["  ", line]));
        for (name, value) in own.fields {
            // In a chain, `side` is that of the step.
            let has = |wanted| self.fields.iter().any(|field| field.0 == wanted);
            if (matches!(name, "model" | "step") || (name == "side" && has("step"))) && !has(name) {
                self.fields.push((name, value));
            }
        }
        Ok(())
    }

    pub fn show(&mut self, field: &'static str, caption: impl Into<String>, evidence: Evidence) {
        self.shown.push(Shown { field, caption: Some(caption.into()), evidence });
    }

    pub fn say(&mut self, line: impl crate::render::text::markup::Piece) {
        self.lines.push(markup![line]);
    }

    pub fn field(&mut self, name: &'static str, value: impl Into<serde_json::Value>) {
        self.fields.push((name, value.into()));
    }

    fn add(
        &mut self,
        terms: &mut Terms,
        reason: &Reason,
        notation: Option<&Notation>,
        budget: &Budget,
    ) -> Limited<()> {
        match reason {
            Reason::Numbers([m, n]) => self.say(markup![
                "the left side is ",
                (Tone::Constant, m.to_string()),
                " and the right side is ",
                (Tone::Constant, n.to_string())
            ]),
            Reason::Comparison { outcome, pomsets, direction } => {
                self.comparison(terms, *outcome, pomsets, *direction)
            }
            Reason::NormalForms(forms) => {
                for (side, &form) in Side::BOTH.into_iter().zip(forms) {
                    self.say(markup![
                        format!("normal form of the {} side: ", side_name(side)),
                        brief(terms, form)
                    ]);
                }
            }
            Reason::ListsDiffer { place: Some(place), .. } => {
                self.say(format!("the lists differ first at item {place}"))
            }
            &Reason::ListsDiffer { lengths: [m, n], .. } => {
                self.say(format!("the left list has {}, and the right has {n}", count(m, "item")))
            }
            Reason::Restored { lines, fields } => {
                let (lines, fields) = super::saved::restore(lines, fields);
                self.lines.extend(lines);
                self.restored = Some(fields);
            }
            Reason::SmallestMember(member) => {
                self.show("witness", "a smallest member", Evidence::Pomset(member.clone()))
            }
            Reason::LargeMembers { events } => self.say(format!("every member has at least {events} events")),
            &Reason::FiniteSupport { states } => {
                self.field("size", states);
                self.say(format!("the support has {}", count(states, "state")));
            }
            Reason::GrowingSupport { found, chain } => {
                self.say(format!("the search stopped after {found} states, and this chain of derivatives was still growing:"));
                self.lines.extend(chain.iter().take(CHAIN_SHOWN).map(|&e| markup!["  ", brief(terms, e)]));
                self.say("  …");
            }
            &Reason::Unnested { ref of, state: q, fork, clause } => {
                let (automaton, meaning) = (of.automaton(), of.meaning(terms, q, budget)?);
                self.field("state", automaton.name(q));
                self.lines.extend(fork.map(|fork| not_sequential(&terms.alphabet, automaton, q, fork)));
                self.lines.extend(clause.map(|clause| not_recursive(&terms.alphabet, automaton, q, clause)));
                self.lines.extend(meaning.map(|e| gloss(terms, automaton, q, e)));
            }
            Reason::PremisesAssumed => {
                self.say("a lemma assumes its premises, and does not work them out on their letters")
            }
            Reason::Unused { lemma, obstacle } => {
                let line = super::theory::unused(terms, lemma, obstacle);
                if !self.lines.contains(&line) {
                    self.say(line);
                }
            }
            Reason::EmptyLanguage => self.say("the language is empty"),
            &Reason::GreatestDepth(depth) => {
                self.field("depth", depth);
                self.say(format!("the deepest members have depth {depth}"));
            }
            Reason::Obstacle(why) => self.say(obstacle(why)),
            Reason::Pumping(family) => self.pumping(terms, family),
            Reason::BeyondThePaper(how) => self.say(beyond(*how)),
            Reason::RationalityOpen => {
                self.say("neither an expression nor a pumping argument was found; `:set search` sets how far to look");
                self.say("the depth is bounded, and no method settles all such cases, though this one may have a proof");
            }
            Reason::Imbalance(powers) => self.imbalance(terms, powers),
            Reason::Entailment { entailment, direction } => super::theory::explain(
                self,
                terms,
                notation.unwrap_or(&Notation::default()),
                entailment,
                *direction,
                budget,
            )?,
            Reason::WorkedOut(call) => self.say(markup![
                "`",
                quotation(&one_line(call.span.of(&call.source.text)), &|_| false),
                "` was worked out on the bare letters, without the theory, as ",
                briefly(|printer| write_inline(printer, terms, &call.value))
            ]),
            Reason::Refused => self.say(certificates::REFUSED),
            Reason::Witness(_) => {}
            &Reason::LargerSide(side) => self.field("side", side_name(side)),
            &Reason::Assuming(side) => {
                self.say(format!("with the {} side of `iff` as the premise:", side_name(side)))
            }
            &Reason::Step(step) => {
                self.field("step", step);
                self.say(format!("the chain breaks at step {step}:"));
            }
            Reason::NoProofFromPremises { fails_in_an_algebra: true } => {
                self.say("it fails in some bi-Kleene algebra, though perhaps not in that of languages");
                self.say("`B given theory { A }` shows why B does not follow from A");
            }
            Reason::NoProofFromPremises { .. } => {
                self.say("no proof from the premises was found either");
                self.say("a lemma may lead the way: in `A implies LEMMA and B`, what is proved first serves the rest");
            }
            Reason::Poset(reason) => super::posets::explain(self, &terms.alphabet, reason),
            Reason::SameLanguageCameBack => self.say("proved: what came back has the same language"),
            Reason::Refinement { outcome, pomsets, direction } => {
                self.refinement(*outcome, pomsets, *direction)
            }
        }
        Ok(())
    }

    fn comparison(
        &mut self,
        terms: &Terms,
        outcome: Outcome,
        pomsets: &Arc<Pomsets>,
        direction: Option<Side>,
    ) {
        let question = match direction {
            None => "",
            Some(Side::Left) => "left in right: ",
            Some(Side::Right) => "right in left: ",
        };
        match outcome {
            Outcome::Proved => self.say(format!("{question}proved")),
            Outcome::Refuted { side, witness } => {
                let witness = Evidence::Pomset(Specimen { pomsets: pomsets.clone(), pomset: witness });
                self.show(
                    witness_field(direction),
                    format!("witness, in the {} side only", side_name(side)),
                    witness,
                );
                self.fields.extend(direction.is_none().then(|| ("side", side_name(side).into())));
            }
            Outcome::Unknown { agree_up_to, doubt } => {
                let reach = agree_up_to.map_or("the search did not get under way".into(), |n| {
                    format!("there is no witness of up to {}", count(n, "event"))
                });
                if doubt != Doubt::NoMethod {
                    self.field("agree_up_to", agree_up_to);
                    self.say(format!("{question}{reach}; `:set search` sets how far to look"));
                }
                self.say(match doubt {
                    Doubt::NoMethod => NO_METHOD.into(),
                    Doubt::Finite => "only finitely many pomsets are in question, so a longer search would decide this".into(),
                    Doubt::NoProof(side, _) => format!(
                        "the {} side is not known to be rational, and no induction on the rules proved the {} side within it",
                        side_name(side.other()),
                        side_name(side)
                    ),
                });
                if let Doubt::NoProof(_, SelfEmbedding { name, derives }) = doubt {
                    let [name, derives] = [name, derives].map(|e| brief(terms, e));
                    self.say(markup![
                        "nor is it known to be a branching language: ",
                        name,
                        " derives ",
                        derives
                    ]);
                }
            }
            Outcome::Unconfirmed => {
                self.say("membership did not confirm the witness found; this is a fault in pomsh")
            }
        }
    }

    fn refinement(&mut self, outcome: Refinement, pomsets: &Arc<Pomsets>, direction: Option<Side>) {
        let side = direction.unwrap_or(Side::Left);
        let question = direction.map(|side| exchange::question(side) + ": ").unwrap_or_default();
        match outcome {
            Refinement::Proved => self.say(question + "proved"),
            Refinement::Refuted(pomset) => {
                let witness = Evidence::Pomset(Specimen { pomsets: pomsets.clone(), pomset });
                self.show(witness_field(direction), exchange::witness_caption(side), witness);
                self.fields.extend(direction.is_none().then(|| ("side", "left".into())));
            }
            Refinement::Unknown { obstacle, holds_up_to } => {
                let [reach, why] = exchange::unknown(side, obstacle, holds_up_to);
                self.field("agree_up_to", holds_up_to);
                self.say(question + &reach);
                self.say(why);
            }
            Refinement::Unconfirmed => {
                self.say("two methods disagree about a witness; this is a fault in pomsh")
            }
        }
    }

    fn imbalance(&mut self, terms: &mut Terms, powers: &Powers) {
        self.lines.extend(pumping_argument(terms, powers));
        let context = powers.outer.unwrap_or_else(|| terms.symbol("□"));
        for (field, e) in
            [("before", powers.x), ("seed", powers.seed), ("after", powers.y), ("context", context)]
        {
            self.shown.push(Shown { field, caption: None, evidence: Evidence::Value(Value::Expression(e)) });
        }
        self.field("most_more_before", powers.bounds[0]);
        self.field("most_more_after", powers.bounds[1]);
    }

    fn pumping(&mut self, terms: &Terms, GrowingDepth { pump, outer, members }: &GrowingDepth) {
        let symbol = |name: &str| markup![(Tone::State, name)];
        self.say(markup![
            "the pumping context is ",
            call("f", [symbol("□")]),
            EQUALS,
            brief_pomset(terms, *pump)
        ]);
        self.lines.extend(
            outer.map(|g| markup!["inside ", call("g", [symbol("□")]), EQUALS, brief_pomset(terms, g)]),
        );
        for &PumpedMember { times, member, depth } in members {
            let pumped = if times < NESTED_CALLS {
                (0..times).fold(symbol("U"), |inner, _| call("f", [inner]))
            } else {
                call(&format!("f^{times}"), [symbol("U")])
            };
            let name = if outer.is_some() { call("g", [pumped]) } else { pumped };
            self.say(markup![format!("  depth {depth}: "), name, EQUALS, brief_pomset(terms, member)]);
        }
        self.field("depths", Vec::from_iter(members.iter().map(|pumped| pumped.depth)));
        let family = Value::list(List::Terms(members.iter().map(|pumped| pumped.member).collect()));
        self.shown.push(Shown { field: "family", caption: None, evidence: Evidence::Value(family) });
    }
}

fn witness_field(direction: Option<Side>) -> &'static str {
    match direction {
        None => "witness",
        Some(Side::Left) => "left_witness",
        Some(Side::Right) => "right_witness",
    }
}
