//! Solves recursion that is always first or last in its sequence.
//!
//! The least solution of `X = p · X + X · q + X · r · X + s` is `u · (r · u)*`, where `u = p* · s · q*`.
//! Several variables are eliminated one at a time, as in Gauss's method. That can fail although each rule
//! has the right shape, and it must: `S = a · T + 1` with `T = S · b` is aⁿbⁿ.
//!
//! An `X` in the middle of a sequence ends up inside p, q, r or s. Putting any part of the language of `X`
//! in its place gives another part, so starting from `0` gives ever larger rational parts.
//!
//! The work is done on expressions in a store of their own, with a letter for each variable and for each
//! node outside the component, so that they can be simplified as they grow.

use crate::algorithms::equations::system::{Node, System};
use crate::algorithms::simplify::Simplifier;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::{OrderedMap, set_bits};
use crate::objects::alphabet::Letter;
use crate::objects::term::{Composition, Form, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy)]
pub struct Plan {
    /// Which variable is eliminated last, counting from the one that is used most.
    pub last: usize,
    /// `None` asks for the exact solution. Otherwise recursion in the middle nests less deep than this.
    pub nesting: Option<usize>,
}

/// One elimination. Its equation and its solution may mention the variables that come later.
#[derive(Clone, Copy)]
pub struct Solution {
    pub variable: Node,
    pub equation: Node,
    pub solution: Node,
}

/// Redefines the named `members` of a component, in which there is no `∥`, without recursion. Gives `None`,
/// and changes nothing, if the exact solution is asked for and some recursion is in the middle.
pub fn solve(
    system: &mut System,
    members: &[Node],
    plan: Plan,
    budget: &Budget,
) -> Limited<Option<Vec<Solution>>> {
    let mut terms = Terms::default();
    let mut solver = Solver { simplifier: Simplifier::new(&mut terms, budget), budget };
    let mut letters =
        Letters { nodes: Vec::new(), known: FxHashMap::default(), inside: members.iter().copied().collect() };
    let mut equations = OrderedMap::default();
    for variable in order(system, members, plan.last) {
        let (terms, form) = (&mut *solver.simplifier.terms, system.form(variable));
        let (x, body) = (
            letters.term(system, terms, variable, budget)?,
            form.try_map(|x| letters.term(system, terms, x, budget))?,
        );
        equations.insert(x, terms.make_reduced(body));
    }
    let (mut eliminated, mut parts) = (Vec::<[Term; 3]>::new(), FxHashMap::default());
    for round in 0..plan.nesting.unwrap_or(1) {
        if round > 0 {
            let solutions = eliminated.iter().map(|&[x, _, solution]| (x, solution)).collect();
            let mut known = FxHashMap::default();
            for &x in equations.keys() {
                let part = solver.substitute(x, &solutions, &mut known)?;
                parts.insert(x, solver.simplifier.simplify_if_feasible(part)?);
            }
        }
        match solver.eliminate_all(equations.clone(), plan.nesting.map(|_| &parts))? {
            Some(all) => eliminated = all,
            None => return Ok(None),
        }
    }
    let (mut written, mut solutions) = (FxHashMap::default(), Vec::new());
    for step in eliminated {
        let [variable, equation, solution] =
            step.map(|e| letters.node(system, &terms, e, &mut written, budget));
        solutions.push(Solution { variable: variable?, equation: equation?, solution: solution? });
    }
    solutions.iter().for_each(|step| system.define(step.variable, vec![step.solution]));
    Ok(Some(solutions))
}

/// The variables, least used first, since those mostly only name a part of another's rule.
fn order(system: &System, members: &[Node], last: usize) -> Vec<Node> {
    let mut uses = FxHashMap::<Node, usize>::default();
    members
        .iter()
        .flat_map(|&member| system.form(member).operands())
        .for_each(|x| *uses.entry(x).or_default() += 1);
    let mut variables =
        Vec::from_iter(members.iter().copied().filter(|&member| system.name(member).is_some()));
    variables.reverse();
    variables.sort_by_key(|variable| uses[variable]);
    let place = variables.len().saturating_sub(1 + last);
    variables[place..].rotate_left(1);
    variables
}

/// Translates between the nodes of a component and expressions.
struct Letters {
    /// By letter.
    nodes: Vec<Node>,
    known: FxHashMap<Result<Letter, Node>, Term>,
    inside: FxHashSet<Node>,
}

impl Letters {
    fn term(&mut self, system: &System, terms: &mut Terms, node: Node, budget: &Budget) -> Limited<Term> {
        let form = system.form(node);
        let key = if let Form::Letter(a) = form { Ok(a) } else { Err(node) };
        if let Some(&term) = self.known.get(&key) {
            return Ok(term);
        }
        let is_own =
            system.name(node).is_none() && (self.inside.contains(&node) || matches!(form, Form::Sum(..)));
        let term = if is_own || matches!(form, Form::Zero | Form::One) {
            let form = budget.descend(|| form.try_map(|x| self.term(system, terms, x, budget)))?;
            terms.make_reduced(form)
        } else {
            self.nodes.push(node);
            terms.letter(&self.nodes.len().to_string())
        };
        self.known.insert(key, term);
        Ok(term)
    }

    fn node(
        &self,
        system: &mut System,
        terms: &Terms,
        e: Term,
        written: &mut FxHashMap<Term, Node>,
        budget: &Budget,
    ) -> Limited<Node> {
        if let Some(&node) = written.get(&e) {
            return Ok(node);
        }
        let node = match budget
            .descend(|| terms.form(e).try_map(|f| self.node(system, terms, f, written, budget)))?
        {
            Form::Letter(a) => self.nodes[a.index()],
            form => system.push_reduced(form),
        };
        written.insert(e, node);
        Ok(node)
    }
}

struct Solver<'a> {
    simplifier: Simplifier<'a>,
    budget: &'a Budget,
}

impl Solver<'_> {
    /// Each variable with its equation and solution, in the order of elimination. A variable that is in the
    /// middle of its equation waits for as long as it can, and is then replaced there by its `parts`.
    fn eliminate_all(
        &mut self,
        mut equations: OrderedMap<Term, Term>,
        parts: Option<&FxHashMap<Term, Term>>,
    ) -> Limited<Option<Vec<[Term; 3]>>> {
        let (mut solutions, mut eliminated) = (FxHashMap::default(), Vec::new());
        while !equations.is_empty() {
            let (mut known, mut next) = (FxHashMap::default(), None);
            for (place, (&x, body)) in equations.iter_mut().enumerate() {
                *body = self.substitute(*body, &solutions, &mut known)?;
                if !self.is_in_the_middle(x, *body)? {
                    next = Some(place);
                    break;
                }
            }
            let middle = parts.filter(|_| next.is_none());
            self.budget.spend(equations.len() / 8)?;
            let Some((x, body)) =
                next.or(middle.map(|_| 0)).and_then(|place| equations.shift_remove_index(place))
            else {
                return Ok(None);
            };
            let part = middle.and_then(|parts| parts.get(&x).copied()).unwrap_or(Term::ZERO);
            let [equation, solution] = self.eliminate(x, body, part)?;
            solutions.insert(x, solution);
            eliminated.push([x, equation, solution]);
        }
        Ok(Some(eliminated))
    }

    /// `body` in the form `p · x + x · q + x · r · x + s`, with `middle` for any other `x`, and the solution.
    fn eliminate(&mut self, x: Term, body: Term, middle: Term) -> Limited<[Term; 2]> {
        let after_first = self.without_end(x, body, true)?;
        let mut pieces =
            [self.without_end(x, body, false)?, after_first, self.without_end(x, after_first, false)?, body];
        let (values, mut known) = (FxHashMap::from_iter([(x, middle)]), FxHashMap::default());
        for piece in &mut pieces {
            let filled = self.substitute(*piece, &values, &mut known)?;
            *piece = self.simplifier.simplify_if_feasible(filled)?;
        }
        let ([p, q, r, s], terms) = (pieces, &mut *self.simplifier.terms);
        let join = |terms: &mut Terms, all: &[Term], join: fn(Term, Term) -> Form<Term>| {
            all.iter()
                .copied()
                .rev()
                .reduce(|rest, one| terms.make_reduced(join(one, rest)))
                .unwrap_or(Term::ONE)
        };
        let summands =
            [&[p, x][..], &[x, q], &[x, r, x], &[s]].map(|factors| join(terms, factors, Form::Seq));
        let equation = join(terms, &summands, Form::Sum);
        let [ps, qs] = [p, q].map(|e| terms.make_reduced(Form::Star(e)));
        let once = join(terms, &[ps, s, qs], Form::Seq);
        let again = join(terms, &[r, once], Form::Seq);
        let more = terms.make_reduced(Composition::Sequential.closure(again));
        let solution = join(terms, &[once, more], Form::Seq);
        Ok([equation, self.simplifier.simplify_if_feasible(solution)?])
    }

    /// `e` with `values` for their variables, also within those values.
    fn substitute(
        &mut self,
        e: Term,
        values: &FxHashMap<Term, Term>,
        known: &mut FxHashMap<Term, Term>,
    ) -> Limited<Term> {
        if let Some(&result) = known.get(&e) {
            return Ok(result);
        }
        let result = self.budget.descend(|| match values.get(&e) {
            Some(&value) => self.substitute(value, values, known),
            None => {
                let form = self.simplifier.terms.form(e).try_map(|f| self.substitute(f, values, known))?;
                Ok(self.simplifier.terms.make_reduced(form))
            }
        })?;
        known.insert(e, result);
        Ok(result)
    }

    /// The words of `e` that have `x` first, or else last, each without that `x`.
    fn without_end(&mut self, x: Term, e: Term, first: bool) -> Limited<Term> {
        let (terms, mut rests) = (&mut *self.simplifier.terms, FxHashMap::default());
        let facing = |near, far| if first { (near, far) } else { (far, near) };
        for f in terms.subterms(e, self.budget)? {
            let beside = |terms: &mut Terms, near, far| {
                let (left, right) = facing(near, far);
                terms.make_reduced(Form::Seq(left, right))
            };
            let rest = match terms.form(f) {
                _ if f == x => Form::One,
                Form::Sum(g, h) => Form::Sum(rests[&g], rests[&h]),
                Form::Seq(g, h) => {
                    let (near, far) = facing(g, h);
                    Form::Sum(
                        beside(terms, rests[&near], far),
                        if terms.nullable(near) { rests[&far] } else { Term::ZERO },
                    )
                }
                Form::Star(g) => Form::Sum(beside(terms, rests[&g], f), Term::ZERO),
                _ => Form::Zero,
            };
            rests.insert(f, terms.make_reduced(rest));
        }
        Ok(rests[&e])
    }

    /// Whether some word of `e` has an `x` that is neither first nor last.
    fn is_in_the_middle(&self, x: Term, e: Term) -> Limited<bool> {
        let (terms, mut shapes) = (&*self.simplifier.terms, FxHashMap::<Term, u64>::default());
        let product = |left: u64, right: u64| {
            let pairs = set_bits(left).flat_map(|u| set_bits(right).map(move |v| joined(u, v)));
            pairs.fold(0, |all, shape| all | 1 << shape)
        };
        for f in terms.subterms(e, self.budget)? {
            let all = match terms.form(f) {
                _ if f == x => 1 << ALONE,
                Form::Zero => 0,
                Form::One => 1 << EMPTY,
                Form::Sum(g, h) => shapes[&g] | shapes[&h],
                Form::Seq(g, h) => product(shapes[&g], shapes[&h]),
                // Three turns show every shape that more would.
                Form::Star(g) => (0..3).fold(1 << EMPTY, |all, _| all | product(all, shapes[&g])),
                _ => 1 << WITHOUT,
            };
            shapes.insert(f, all);
        }
        Ok(shapes[&e] >> MIDDLE & 1 == 1)
    }
}

// The shapes of a word, by where it has the variable. Those below `ALONE` are sets of `FIRST` and `LAST`.
const WITHOUT: usize = 0;
const FIRST: usize = 1;
const LAST: usize = 2;
const ALONE: usize = 4;
const EMPTY: usize = 5;
const MIDDLE: usize = 6;

/// The shape of one word followed by another.
fn joined(left: usize, right: usize) -> usize {
    match (left, right) {
        (EMPTY, other) | (other, EMPTY) => other,
        (WITHOUT | FIRST | ALONE, WITHOUT | LAST | ALONE) => {
            (if left == WITHOUT { 0 } else { FIRST }) | (if right == WITHOUT { 0 } else { LAST })
        }
        _ => MIDDLE,
    }
}
