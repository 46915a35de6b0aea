//! The search for values of the letters, in a small algebra, under which the rows hold and the goal fails.
//!
//! Each letter has the elements that it must hold and those that it may. All operators are monotone, so these
//! bound every term, and a branch ends as soon as a row cannot hold. The search branches only on an element
//! that would help to mend what is wrong with the lower bounds, so the models that it finds are small.

use super::algebra::{Algebra, Kind, Set, set_of};
use super::problem::letters;
use super::{Evidence, FIRST_TURN, Refutation};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::methods::{Method, Share, take_turns};
use crate::base::{OrderedMap, OrderedSet, set_bits};
use crate::objects::alphabet::Letter;
use crate::objects::term::{Composition, Form, Term, Terms};
use crate::objects::theory::Theory;
use rustc_hash::FxHashMap;
use std::cell::OnceCell;

/// Those that are easiest to read come first.
pub const KINDS: [Kind; 20] = [
    Kind::Relations { points: 1 },
    Kind::Relations { points: 2 },
    Kind::Relations { points: 3 },
    Kind::CutOff { letters: 0, events: 0 },
    Kind::CutOff { letters: 1, events: 1 },
    Kind::CutOff { letters: 1, events: 2 },
    Kind::CutOff { letters: 2, events: 2 },
    Kind::Relations { points: 4 },
    Kind::CutOff { letters: 1, events: 3 },
    Kind::CutOff { letters: 2, events: 3 },
    Kind::CutOff { letters: 1, events: 4 },
    Kind::Cyclic { count: 2, back_to: 1 },
    Kind::Cyclic { count: 2, back_to: 0 },
    Kind::Cyclic { count: 3, back_to: 2 },
    Kind::Cyclic { count: 3, back_to: 0 },
    Kind::Cyclic { count: 4, back_to: 0 },
    Kind::Cyclic { count: 5, back_to: 0 },
    Kind::Cyclic { count: 6, back_to: 0 },
    Kind::Cyclic { count: 7, back_to: 0 },
    Kind::Cyclic { count: 12, back_to: 11 },
];

const MUST: usize = 0;
const MAY: usize = 1;

/// A checked model of the theory in which the goal fails, if one of the small algebras has one.
pub fn find_model(
    terms: &mut Terms,
    theory: &Theory,
    goal: [Term; 2],
    budget: &Budget,
) -> Limited<Option<Refutation>> {
    let sides = goal.into_iter().chain(theory.rows.iter().flat_map(|row| [row.left, row.right]));
    let used = letters(terms, sides, budget)?;
    let mut rows = Vec::from_iter(theory.rows.iter().flat_map(|row| row.inequalities()));
    let (laws_of_tests, tests) = rows_of_tests(terms, theory, &used);
    rows.extend(laws_of_tests);
    let circuit = Circuit::new(terms, goal, &rows, tests, budget)?;
    let unused = unused_letters(terms, &used);
    in_each_algebra(
        terms,
        theory,
        &unused,
        |_| true,
        budget,
        |terms, algebra| {
            for target in set_bits(algebra.targets) {
                let Some(mut values) = Search::run(&circuit, algebra, target, budget)? else { continue };
                if is_countermodel(terms, algebra, &values, (goal, target), &rows, budget)? {
                    values.retain(|&a, _| !(terms.alphabet.is_complement(a) && circuit.tests.contains(&a)));
                    values.sort_by(|&a, _, &b, _| terms.alphabet.compare(a, b));
                    let has_forks =
                        circuit.forms.iter().any(|form| form.composition() == Some(Composition::Parallel));
                    let model = algebra.model(&Vec::from_iter(values), &[], target, has_forks);
                    return Ok(Some(Refutation { failed: goal, evidence: Evidence::Model(model) }));
                }
            }
            Ok(None)
        },
    )
}

/// What `tests` says of those that are `used`; and those tests, with their complements.
pub(super) fn rows_of_tests(
    terms: &mut Terms,
    theory: &Theory,
    used: &OrderedSet<Letter>,
) -> (Vec<[Term; 2]>, Vec<Letter>) {
    let mut rows = Vec::new();
    let mut tests = Vec::new();
    for &p in &theory.tests {
        let both = [p, terms.alphabet.complement(p)];
        if both.iter().any(|a| used.contains(a)) {
            let [yes, no] = both.map(|a| terms.make(Form::Letter(a)));
            let [either, never] = [Form::Sum(yes, no), Form::Seq(yes, no)].map(|form| terms.make(form));
            rows.extend([[either, Term::ONE], [never, Term::ZERO], [Term::ONE, either]]);
            tests.extend(both);
        }
    }
    (rows, tests)
}

/// Lets the algebras that suit `theory` and are `wanted` take turns at `search`.
pub(super) fn in_each_algebra(
    terms: &mut Terms,
    theory: &Theory,
    unused: &[Term],
    wanted: fn(&Kind) -> bool,
    budget: &Budget,
    mut search: impl FnMut(&mut Terms, &Algebra) -> Limited<Option<Refutation>>,
) -> Limited<Option<Refutation>> {
    let is_allowed = |kind: &Kind| !(theory.has_exchange && matches!(kind, Kind::Relations { .. }));
    let method = |kind| Method {
        name: "models",
        purpose: "",
        share: Share::Percent(100),
        run: (kind, OnceCell::new()),
    };
    let algebras = Vec::from_iter(KINDS.into_iter().filter(wanted).filter(is_allowed).map(method));
    let found = take_turns(&algebras, FIRST_TURN, budget, |(kind, built)| {
        let algebra = match built.get() {
            Some(algebra) => algebra,
            None => {
                let algebra = Algebra::new(terms, *kind, unused, theory.has_exchange, budget)?;
                built.get_or_init(|| algebra)
            }
        };
        search(terms, algebra)
    })?;
    Ok(found.map(|(refutation, _)| refutation))
}

/// Two letters for the members of a model, which cannot be taken for the user's.
pub(super) fn unused_letters(terms: &mut Terms, used: &OrderedSet<Letter>) -> Vec<Term> {
    let names = ["u", "v", "m", "n"].map(String::from).into_iter().chain((1..).map(|n| format!("u{n}")));
    let is_free = |name: &String| used.iter().all(|&a| terms.alphabet.name(a) != name);
    let names = Vec::from_iter(names.filter(is_free).take(2));
    names.iter().map(|name| terms.letter(name)).collect()
}

/// The check, apart from the search.
fn is_countermodel(
    terms: &Terms,
    algebra: &Algebra,
    values: &OrderedMap<Letter, Set>,
    ([lower, upper], element): ([Term; 2], usize),
    rows: &[[Term; 2]],
    budget: &Budget,
) -> Limited<bool> {
    let value = |e| {
        let mut known = FxHashMap::<Term, Set>::default();
        for part in terms.subterms(e, budget)? {
            let form = terms.form(part).try_map(|operand| Ok(known[&operand]))?;
            known.insert(part, algebra.apply(form, |a| values[&a]));
        }
        Limited::Ok(known[&e])
    };
    for &[lower, upper] in rows {
        if value(lower)? & !value(upper)? != 0 {
            return Ok(false);
        }
    }
    Ok(values.values().all(|&set| algebra.has_set(set)) && has(value(lower)? & !value(upper)?, element))
}

fn has(set: Set, element: usize) -> bool {
    set >> element & 1 == 1
}

/// All the terms of a question, numbered so that each comes after its operands.
struct Circuit {
    forms: Vec<Form<usize>>,
    goal: [usize; 2],
    rows: Vec<[usize; 2]>,
    /// With their complements.
    tests: Vec<Letter>,
}

impl Circuit {
    fn new(
        terms: &Terms,
        goal: [Term; 2],
        rows: &[[Term; 2]],
        tests: Vec<Letter>,
        budget: &Budget,
    ) -> Limited<Self> {
        let (mut numbers, mut forms) = (FxHashMap::default(), Vec::new());
        for &root in goal.iter().chain(rows.iter().flatten()) {
            for part in terms.subterms(root, budget)? {
                if *numbers.entry(part).or_insert(forms.len()) == forms.len() {
                    forms.push(terms.form(part).try_map(|operand| Ok(numbers[&operand]))?);
                }
            }
        }
        let numbered = |sides: &[Term; 2]| sides.map(|e| numbers[&e]);
        Ok(Self { forms, goal: numbered(&goal), rows: rows.iter().map(numbered).collect(), tests })
    }
}

struct Search<'a> {
    circuit: &'a Circuit,
    algebra: &'a Algebra,
    /// The element that is to be in the lower side only.
    target: usize,
    /// At [`MUST`] and [`MAY`], by node.
    bounds: [Vec<Set>; 2],
    budget: &'a Budget,
}

impl<'a> Search<'a> {
    fn run(
        circuit: &'a Circuit,
        algebra: &'a Algebra,
        target: usize,
        budget: &'a Budget,
    ) -> Limited<Option<OrderedMap<Letter, Set>>> {
        let at_most = |a| if circuit.tests.contains(&a) { algebra.one } else { set_of(0..algebra.size) };
        let mut bounds = [Vec::new(), Vec::new()];
        for (side, bound) in bounds.iter_mut().enumerate() {
            for form in &circuit.forms {
                budget.tick()?;
                let form = form.try_map(|operand| Ok(bound[operand]))?;
                bound.push(algebra.apply(form, |a| if side == MUST { 0 } else { at_most(a) }));
            }
        }
        let mut search = Self { circuit, algebra, target, bounds, budget };
        let is_found = search.solve()?;
        let value = |(form, &set): (&Form<usize>, &Set)| {
            if let Form::Letter(a) = *form { Some((a, set)) } else { None }
        };
        Ok(is_found.then(|| circuit.forms.iter().zip(&search.bounds[MUST]).filter_map(value).collect()))
    }

    /// Whether there is a model within the bounds. If so, the lower bounds are left at one.
    fn solve(&mut self) -> Limited<bool> {
        let (&Circuit { goal: [lower, upper], ref rows, .. }, [must, may]) = (self.circuit, &self.bounds);
        self.budget.spend(rows.len() / 8)?;
        if !has(may[lower] & !must[upper], self.target) || rows.iter().any(|&[l, r]| must[l] & !may[r] != 0) {
            return Ok(false);
        }
        let of_row = |&[l, r]: &[usize; 2]| set_bits(must[l] & !must[r]).next().map(|element| (r, element));
        let of_goal = (!has(must[lower], self.target)).then_some((lower, self.target));
        let Some((node, element)) = of_goal.or_else(|| rows.iter().find_map(of_row)) else { return Ok(true) };
        let Some((letter, element)) = self.source(node, element)? else { return Ok(false) };
        let above = set_of((0..self.algebra.size).filter(|&x| has(self.algebra.below[x], element)));
        for (side, value) in [(MUST, must[letter] | self.algebra.below[element]), (MAY, may[letter] & !above)]
        {
            let before = self.bounds[side].clone();
            self.narrow(side, letter, value, &before)?;
            if self.budget.descend(|| self.solve())? {
                return Ok(true);
            }
            self.bounds[side] = before;
        }
        Ok(false)
    }

    fn narrow(&mut self, side: usize, letter: usize, value: Set, before: &[Set]) -> Limited<()> {
        let bound = &mut self.bounds[side];
        bound[letter] = value;
        self.budget.spend(bound.len() / 8)?;
        for (node, form) in self.circuit.forms.iter().enumerate().skip(letter) {
            if form.operands().any(|operand| bound[operand] != before[operand]) {
                bound[node] = self.algebra.apply(form.try_map(|operand| Ok(bound[operand]))?, |_| value);
                self.budget.spend(1 + bound[node].count_ones() as usize / 8)?;
            }
        }
        Ok(())
    }

    /// An open element of a letter that would help to put `element` into `node`, where that is open.
    fn source(&self, mut node: usize, mut element: usize) -> Limited<Option<(usize, usize)>> {
        let (algebra, [must, may]) = (self.algebra, &self.bounds);
        let open = |node: usize| set_bits(may[node] & !must[node]).map(move |x| (node, x));
        loop {
            self.budget.spend(1 + algebra.size / 4)?;
            let form = self.circuit.forms[node];
            let how = form.composition().unwrap_or(Composition::Sequential);
            let gives = |left, right| has(algebra.product(how, left, right), element);
            // An element that is enough by itself is better than one that needs more.
            let next = match form {
                Form::Letter(_) => return Ok(Some((node, element))),
                Form::Zero | Form::One => None,
                Form::Sum(x, y) => [x, y].into_iter().find(|&z| has(may[z], element)).map(|z| (z, element)),
                Form::Seq(x, y) | Form::Par(x, y) => [must, may].into_iter().find_map(|others| {
                    (open(x).find(|&(_, i)| gives(1 << i, others[y])))
                        .or_else(|| open(y).find(|&(_, j)| gives(others[x], 1 << j)))
                }),
                Form::Star(x) | Form::Dagger(x) => [must[node], may[node]].into_iter().find_map(|rest| {
                    open(x).find(|&(_, i)| gives(algebra.product(how, must[node], 1 << i), rest))
                }),
            };
            let Some(next) = next else { return Ok(None) };
            (node, element) = next;
        }
    }
}
