//! A comparison in the words of the paper: the question, names for the parallel parts, and then for each
//! inclusion its proof or its way to the witness.

use super::grammars;
use super::section::{Row, Section, heading};
use super::table::Table;
use crate::algorithms::decide::{Affine, Cases, ComparisonStep, Ground, MOST_REPEATED, Pattern, Side};
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::eval::report::trace::{Asked, Presented};
use crate::objects::term::{Composition, Form, Term, Terms};
use crate::render::summary::side_name;
use crate::render::text::markup::{COMMA, Markup, Tone, count, markup};
use crate::render::text::printer::{brief, brief_pomset};
use crate::render::text::style::Style;

const WITHIN: (Tone, &str) = (Tone::Relation, " ≤ ");
const PARALLEL: (Tone, &str) = (Tone::Operator, " ∥ ");
const EXPONENTS: [&str; MOST_REPEATED] = ["i", "j", "k", "l", "m", "n"];
const MOST_FACTORS_LISTED: usize = 6;

pub fn question(terms: &Terms, sides: [Presented; 2], asked: Asked) -> Markup {
    let written =
        |side: Side| side_name(if let Asked::Refinement(Side::Right) = asked { side.other() } else { side });
    let [left, right] = Side::BOTH.map(|side| match sides[side as usize] {
        Presented::Expression(e) => brief(terms, e),
        Presented::Automaton => markup![format!("the {} automaton", written(side))],
        Presented::Grammar => markup![format!("the {} grammar", written(side))],
    });
    match asked {
        Asked::Equality => heading("Do", markup![left, " and ", right, " have the same pomsets?"]),
        Asked::Inclusion(Side::Left) => heading("Is", markup!["every pomset of ", left, " in ", right, "?"]),
        Asked::Inclusion(Side::Right) => heading("Is", markup!["every pomset of ", right, " in ", left, "?"]),
        Asked::Both => heading("How", markup!["does ", left, " compare with ", right, "?"]),
        Asked::Refinement(_) => {
            heading("Does", markup!["every pomset of ", left, " refine one of ", right, "?"])
        }
    }
}

pub fn section(
    terms: &Terms,
    sides: [Presented; 2],
    asked: Asked,
    recorder: &Recorder<ComparisonStep>,
    budget: &Budget,
) -> Limited<Section> {
    // The rows of the claims so far, and those of the last proof that was told.
    let (mut claims, mut told) = (Vec::new(), None);
    let is_solved = sides.iter().any(|side| !matches!(side, Presented::Expression(_)));
    let mut section = Section::of(question(terms, sides, asked), recorder, budget, |step| {
        let mut rows = rows(terms, step);
        match step {
            ComparisonStep::Level { depth: 1, .. } if is_solved => rows.insert(
                0,
                Row::new(
                    0,
                    markup!["Any recursion in parallel is solved first: X = e ∥ X + f gives e† ∥ f."],
                ),
            ),
            ComparisonStep::Claim { ground: None, .. } | ComparisonStep::Move { .. } => {
                claims.append(&mut rows)
            }
            ComparisonStep::Proved => {
                let shape = Some(shape(&claims));
                if std::mem::replace(&mut told, shape.clone()) == shape {
                    claims.clear();
                    rows = vec![Row::new(
                        1,
                        markup!["Yes, by the same steps as above, with the sides exchanged."],
                    )];
                }
                rows.splice(..0, claims.drain(..));
            }
            _ => {}
        }
        Ok(rows)
    })?;
    section.rows.append(&mut claims);
    Ok(section)
}

/// A section of steps that are taken outside any comparison.
pub fn titled(
    title: &str,
    terms: &Terms,
    recorder: &Recorder<ComparisonStep>,
    budget: &Budget,
) -> Limited<Section> {
    Section::of(heading(title, Markup::default()), recorder, budget, |step| Ok(rows(terms, step)))
}

/// The text of `rows`, with each name replaced by the order of its first appearance.
fn shape(rows: &[Row]) -> Vec<String> {
    let mut names = OrderedSet::default();
    let pieces = rows.iter().flat_map(|row| row.claim.pieces().chain(row.note.pieces()));
    let spell = |(tone, text)| match tone {
        Tone::State => format!("name {}", names.insert_full(text).0),
        _ => format!("{tone:?} {text}"),
    };
    pieces.map(spell).collect()
}

/// `a, b or c`.
fn listed(mut items: Vec<Markup>, conjunction: &str) -> Markup {
    let last = items.pop().unwrap_or_default();
    let others = (!items.is_empty()).then(|| markup![Markup::join(items, ", "), format!(" {conjunction} ")]);
    markup![others, last]
}

/// `2i + j + 1`.
fn affine(affine: &Affine) -> Markup {
    let multiples = affine[1..].iter().zip(EXPONENTS).filter(|&(&times, _)| times > 0);
    let multiple = |(&times, name): (&u64, &str)| {
        markup![(times > 1).then(|| (Tone::Constant, times.to_string())), (Tone::State, name)]
    };
    let mut summands = Vec::from_iter(multiples.map(multiple));
    summands.extend(
        (affine[0] > 0 || summands.is_empty()).then(|| markup![(Tone::Constant, affine[0].to_string())]),
    );
    Markup::join(summands, (Tone::Operator, " + "))
}

/// The pattern, with these exponents for the parts that it repeats.
fn instance(
    terms: &Terms,
    Pattern { fixed, repeated }: &Pattern,
    exponents: impl Iterator<Item = Markup>,
) -> Markup {
    let power = |(&threads, exponent): (&Term, Markup)| {
        let bracket =
            |text| (!matches!(terms.form(threads), Form::Letter(_))).then_some((Tone::Punctuation, text));
        let exponent = format!("^({})", Style::PLAIN.render(&exponent));
        markup![bracket("("), brief(terms, threads), bracket(")"), (Tone::Operator, exponent)]
    };
    let parts = (*fixed != Term::ONE).then(|| brief(terms, *fixed)).into_iter();
    Markup::join(parts.chain(repeated.iter().zip(exponents).map(power)), PARALLEL)
}

fn pattern(terms: &Terms, pattern: &Pattern) -> (Markup, Markup) {
    let exponents = || EXPONENTS[..pattern.repeated.len()].iter().map(|&name| markup![(Tone::State, name)]);
    let any = (!pattern.repeated.is_empty()).then(|| markup!["for any ", Markup::join(exponents(), COMMA)]);
    (instance(terms, pattern, exponents()), markup![any])
}

/// A row for each case, with the number of each thread and the forms that have those numbers.
fn cases(terms: &Terms, Cases { threads, cases }: &Cases) -> Table {
    let header = threads.iter().map(|&thread| markup!["copies of ", brief(terms, thread)]);
    let mut table =
        Table { header: header.chain([markup!["in"], markup!["as"]]).collect(), rows: Vec::new() };
    for case in cases {
        for (nth, (name, pattern, exponents)) in case.fits.iter().enumerate() {
            let counts =
                case.counts.iter().map(|count| if nth == 0 { affine(count) } else { Markup::default() });
            let fit = [brief(terms, *name), instance(terms, pattern, exponents.iter().map(affine))];
            table.rows.push(counts.chain(fit).collect());
        }
    }
    table
}

fn ground(ground: Ground) -> Markup {
    match ground {
        Ground::Summand => markup!["plainly so"],
        Ground::Unfolding => markup!["by unfolding both"],
        Ground::Claim(number) => markup![format!("claim {number}, on fewer factors")],
        Ground::UnfoldedClaim(number) => markup![format!("claim {number} unfolded, on fewer factors")],
    }
}

fn rows(terms: &Terms, step: &ComparisonStep) -> Vec<Row> {
    let (term, pomset) = (|e: Term| brief(terms, e), |u| brief_pomset(terms, u));
    let all = |names: &[Term]| listed(names.iter().map(|&name| term(name)).collect(), "and");
    let within = |[included, other]: [Term; 2]| markup![term(included), WITHIN, term(other)];
    let says = |depth, text: &str| vec![Row::new(depth, markup![text])];
    match *step {
        ComparisonStep::General(ref step) => grammars::rows(terms, step),
        ComparisonStep::SameEquations => {
            says(0, "The two sides have the same equations, but for names and units.")
        }
        ComparisonStep::Level { depth: 1, .. } => [
            says(0, "A pomset is one sequence of factors, each a letter or parallel (Lemma 2.4)."),
            says(0, "With names for the parallel factors, both sides are regular expressions."),
        ]
        .concat(),
        ComparisonStep::Level { how: Composition::Sequential, .. } => {
            says(0, "A thread in these is a letter or a sequence. The sequences get names too.")
        }
        ComparisonStep::Level { .. } => says(0, "So do the parallel factors of those sequences."),
        ComparisonStep::Test { name, how, union, side, ref patterns, view } => {
            let parts = if how == Composition::Parallel { "threads" } else { "factors" };
            let meaning = markup![
                term(name),
                " names the pomsets of ",
                term(union),
                format!(" with two or more {parts}")
            ];
            let side = markup![side.map(|side| format!("on the {}", side_name(side)))];
            let forms = patterns
                .iter()
                .map(|each| pattern(terms, each))
                .chain(view.map(|e| (term(e), Markup::default())));
            let forms = forms.enumerate().map(|(nth, (form, note))| {
                Row::new(2, markup![if nth == 0 { "they have the form " } else { "or " }, form]).noting(note)
            });
            // A plain product of letters is its own pattern.
            let is_plain = matches!(patterns[..], [Pattern { fixed, ref repeated }] if fixed == union && repeated.is_empty());
            [Row::new(1, markup![meaning, (!side.is_empty()).then(|| markup![", ", side])])]
                .into_iter()
                .chain(forms.filter(|_| !is_plain))
                .collect()
        }
        ComparisonStep::Inclusion { side } => {
            says(0, &format!("Is the {} side within the {}?", side_name(side), side_name(side.other())))
        }
        ComparisonStep::Within { included, how, ref choices, cases: ref shown } => {
            let choices = Markup::join(choices.iter().map(|names| markup!["in ", all(names)]), ", or ");
            let method = match (how, shown) {
                (_, Some(_)) => ", by its numbers of threads:",
                (Composition::Parallel, None) => ", by arithmetic that is too long to show.",
                (Composition::Sequential, None) => ", as their words of factors show.",
            };
            let claim = Row::new(1, markup!["Each pomset of ", term(included), " is ", choices, method]);
            [claim].into_iter().chain(shown.iter().map(|shown| Row::table(2, cases(terms, shown)))).collect()
        }
        ComparisonStep::Example { included, ref others, example } => {
            let others = if others.is_empty() {
                markup![", but in no named set of the other side."]
            } else {
                markup![", and on the other side just in ", all(others), "."]
            };
            vec![Row::new(1, markup!["The pomset ", pomset(example), " is in ", term(included), others])]
        }
        ComparisonStep::Claim { remainders, ground: Some(why), .. } => {
            vec![Row::new(1, markup!["Yes: ", within(remainders)]).noting(ground(why))]
        }
        ComparisonStep::Claim { number, remainders, can_end, .. } => {
            let method = (number == 1)
                .then(|| Row::new(1, markup!["Take a first factor off both sides, as a derivative does."]));
            let claim = Row::new(1, markup![format!("Claim {number}: "), within(remainders)]);
            method
                .into_iter()
                .chain([claim])
                .chain(can_end.then(|| Row::new(2, markup!["both have the empty pomset"])))
                .collect()
        }
        ComparisonStep::Move { ref factors, remainders, ground: why } => {
            let factor = |names: &Vec<Term>| match &names[..] {
                &[only] => term(only),
                _ => markup!["any factor in ", all(names)],
            };
            let more = factors.len().saturating_sub(MOST_FACTORS_LISTED);
            let factors = factors.iter().take(MOST_FACTORS_LISTED).map(factor);
            let factors =
                listed(factors.chain((more > 0).then(|| markup![count(more, "other")])).collect(), "or");
            vec![Row::new(2, markup!["after ", factors, ": ", within(remainders)]).noting(ground(why))]
        }
        ComparisonStep::Proved => {
            says(1, "Yes: a shortest counterexample to a claim would leave a shorter one.")
        }
        ComparisonStep::Needs { read, remainders, is_last } => {
            let lead = if read == Term::ONE {
                markup!["That would need "]
            } else {
                markup!["after ", pomset(read), ": "]
            };
            let end = is_last
                .then(|| Row::new(1, markup!["No: in that last line, only the first has the empty pomset."]));
            [Row::new(if read == Term::ONE { 1 } else { 2 }, markup![lead, within(remainders)])]
                .into_iter()
                .chain(end)
                .collect()
        }
        ComparisonStep::ByParts => {
            says(1, "Yes: it holds even with a fresh letter for each large part that both sides have.")
        }
        ComparisonStep::Unshown { holds } => says(
            1,
            &format!(
                "{}, by a comparison of word automata that is too long to show.",
                if holds { "Yes" } else { "No" }
            ),
        ),
        ComparisonStep::Found { side, witness } => {
            vec![Row::new(
                0,
                markup![format!("Only the {} side has ", side_name(side)), pomset(witness), "."],
            )]
        }
        ComparisonStep::Searched { size, new_members } => says(
            0,
            &format!(
                "Up to {}: no witness among {}.",
                count(size, "event"),
                count(new_members, "new member")
            ),
        ),
    }
}
