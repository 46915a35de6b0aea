//! Rows and goals in a form whose shape shows which method applies.

use crate::algorithms::decide::{Outcome, Side, compare};
use crate::algorithms::equations::enumerate::{Extent, Members, enumerate};
use crate::algorithms::equations::smallest::prune;
use crate::algorithms::equations::system::{Language, System};
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::objects::alphabet::Letter;
use crate::objects::pomset::Pomsets;
use crate::objects::term::{Form, Term, Terms};
use crate::objects::theory::Statement;
use rustc_hash::FxHashMap;

/// Steps to see that a row holds anyway, as one half of `x + y == y` does.
const PLAIN_ROW_EFFORT: u64 = 20_000;

/// `lower ≤ upper`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Row {
    pub lower: Term,
    pub upper: Term,
}

/// A language to be closed. All its terms are [`reduced`].
pub struct Problem {
    pub upper: Term,
    pub rows: Vec<Row>,
    pub has_exchange: bool,
}

impl Problem {
    /// Leaves out the rows that add nothing to the closure of `upper`.
    pub fn new(
        terms: &mut Terms,
        upper: Term,
        statements: &[Statement],
        has_exchange: bool,
        budget: &Budget,
    ) -> Limited<Self> {
        let mut rows = OrderedSet::default();
        for [lower, upper] in statements.iter().flat_map(|statement| statement.inequalities()) {
            let row = Row { lower: reduced(terms, lower, budget)?, upper: reduced(terms, upper, budget)? };
            if !holds_anyway(terms, row, budget)? {
                rows.insert(row);
            }
        }
        let (upper, mut rows) = (reduced(terms, upper, budget)?, Vec::from_iter(rows));
        // A row `e ≤ 0` brings in every letter, as part of a context.
        if rows.iter().all(|row| row.upper != Term::ZERO) {
            rows = within_reach(terms, upper, rows, budget)?;
        }
        Ok(Self { upper, rows, has_exchange })
    }

    pub fn terms(&self) -> impl Iterator<Item = Term> {
        self.rows.iter().flat_map(|row| [row.lower, row.upper]).chain([self.upper])
    }

    /// Whether some member of a row's upper side has more events than some member of its lower side.
    pub fn lengthens(&self, terms: &Terms, budget: &Budget) -> Limited<bool> {
        for row in &self.rows {
            if Sizes::of(terms, row.upper, budget)?.most > Sizes::of(terms, row.lower, budget)?.least {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

fn holds_anyway(terms: &mut Terms, Row { lower, upper }: Row, budget: &Budget) -> Limited<bool> {
    if lower == Term::ZERO || lower == upper {
        return Ok(true);
    }
    if upper == Term::ZERO || terms.facts(upper).is_pomset {
        return Ok(false);
    }
    let sides = [lower, upper].map(Language::Expression);
    let included = || compare(terms, sides, [&[Side::Left]], budget, &mut Recorder::off());
    Ok(matches!(budget.attempt(PLAIN_ROW_EFFORT, included)?, Some(([Outcome::Proved], _))))
}

/// The rows whose upper sides have only letters that can be in the closure of `e`.
fn within_reach(terms: &Terms, e: Term, mut waiting: Vec<Row>, budget: &Budget) -> Limited<Vec<Row>> {
    let (mut reached, mut rows) = (letters(terms, [e], budget)?, Vec::new());
    loop {
        let before = rows.len();
        for row in std::mem::take(&mut waiting) {
            if letters(terms, [row.upper], budget)?.is_subset(&reached) {
                reached.extend(letters(terms, [row.lower], budget)?);
                rows.push(row);
            } else {
                waiting.push(row);
            }
        }
        if rows.len() == before {
            return Ok(rows);
        }
    }
}

/// `e` after the laws of `0` and `1`. Then only `0` is empty, only `1` has no events, and each letter and
/// operator shows in some member.
pub fn reduced(terms: &mut Terms, e: Term, budget: &Budget) -> Limited<Term> {
    substituted(terms, e, &FxHashMap::default(), budget)
}

/// `e` with `images` for some of its letters, and [`reduced`] around them.
pub fn substituted(
    terms: &mut Terms,
    e: Term,
    images: &FxHashMap<Term, Term>,
    budget: &Budget,
) -> Limited<Term> {
    let mut changed = FxHashMap::default();
    for part in terms.subterms(e, budget)? {
        let form = terms.form(part).try_map(|operand| Ok(changed[&operand]))?;
        changed.insert(part, images.get(&part).copied().unwrap_or_else(|| terms.make_reduced(form)));
    }
    Ok(changed[&e])
}

/// In the order of their first use.
pub fn letters(
    terms: &Terms,
    roots: impl IntoIterator<Item = Term>,
    budget: &Budget,
) -> Limited<OrderedSet<Letter>> {
    let mut letters = OrderedSet::default();
    for root in roots {
        let letter = |part| if let Form::Letter(a) = terms.form(part) { Some(a) } else { None };
        letters.extend(terms.subterms(root, budget)?.into_iter().filter_map(letter));
    }
    Ok(letters)
}

/// Whether it has neither `∥` nor `†`.
pub fn is_sequential(terms: &Terms, e: Term) -> bool {
    terms.facts(e).par_depth == 0 && terms.facts(e).dagger_depth == 0
}

/// The members of up to so many `events`, smallest first.
pub fn members(
    terms: &Terms,
    e: Term,
    events: u64,
    pomsets: &mut Pomsets,
    budget: &Budget,
) -> Limited<Members> {
    let (mut system, root) = System::of(terms, Language::Expression(e), budget)?;
    let smallest = prune(&mut system, budget)?;
    let mut found =
        enumerate(&system, &smallest, root, Extent { events, members: u64::MAX }, pomsets, budget)?;
    found.pomsets.sort_by_key(|&u| pomsets.events(u));
    Ok(found)
}

/// Bounds on the events of a member.
#[derive(Clone, Copy, Debug)]
pub struct Sizes {
    pub least: u64,
    /// `u64::MAX` if there is no bound.
    pub most: u64,
}

impl Sizes {
    pub const ANY: Self = Self { least: 0, most: u64::MAX };
    pub const NONE: Self = Self { least: u64::MAX, most: 0 };

    pub fn of(terms: &Terms, e: Term, budget: &Budget) -> Limited<Self> {
        let mut known = FxHashMap::default();
        Self::note(terms, e, &mut known, budget)?;
        Ok(known[&e])
    }

    /// Adds the subterms of `e` that are not `known` yet.
    pub fn note(terms: &Terms, e: Term, known: &mut FxHashMap<Term, Self>, budget: &Budget) -> Limited<()> {
        for part in terms.subterms(e, budget)? {
            let sizes = match terms.form(part).try_map(|operand| Ok(known[&operand]))? {
                Form::Zero => Self::NONE,
                Form::One | Form::Star(Self { most: 0, .. }) | Form::Dagger(Self { most: 0, .. }) => {
                    Self { least: 0, most: 0 }
                }
                Form::Letter(_) => Self { least: 1, most: 1 },
                Form::Sum(x, y) => x.or(y),
                Form::Seq(x, y) | Form::Par(x, y) => {
                    Self { least: x.least.saturating_add(y.least), most: x.most.saturating_add(y.most) }
                }
                Form::Star(_) | Form::Dagger(_) => Self::ANY,
            };
            known.entry(part).or_insert(sizes);
        }
        Ok(())
    }

    pub fn or(self, other: Self) -> Self {
        Self { least: self.least.min(other.least), most: self.most.max(other.most) }
    }

    pub fn allow(self, events: u64) -> bool {
        (self.least..=self.most).contains(&events)
    }

    pub fn are_bounded(self) -> bool {
        self.most < u64::MAX
    }
}
