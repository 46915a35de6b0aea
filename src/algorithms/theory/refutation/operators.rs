//! The search for a model of a theory with schemas or operators.
//!
//! An operator need not be monotone, so the bounds of [`models`](super::models) say nothing here. As in Mace4
//! (McCune, 2003), each letter and each entry of an operator's table is a *cell*, and each row gives a
//! constraint for each choice of elements for its variables. A constraint waits on the first cell that it
//! lacks, and strikes out the values of that cell under which it fails.

use super::algebra::{Algebra, Kind, OperatorTable, Set};
use super::models::{in_each_algebra, rows_of_tests, unused_letters};
use super::{Evidence, Refutation};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::methods::{Method, Share, take_turns};
use crate::base::{OrderedMap, OrderedSet, set_bits};
use crate::objects::alphabet::Letter;
use crate::objects::application::Operator;
use crate::objects::formula::Formula;
use crate::objects::term::{Composition, Form, Term, Terms};
use crate::objects::theory::{Statement, Theory};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// An algebra is passed over if a row has more instances in it than this, or an operator more entries.
const MOST_INSTANCES: usize = 300_000;
const MOST_ENTRIES: usize = 4096;

/// Whether it has at most 16 sets.
fn is_small(kind: &Kind) -> bool {
    match *kind {
        Kind::Relations { points } => points <= 2,
        Kind::CutOff { letters, events } => letters <= 1 && events <= 2,
        Kind::Cyclic { count, .. } => count <= 4,
    }
}

/// Whether it has more, but no more than 1,024, so that they can still be gone through.
fn is_larger(kind: &Kind) -> bool {
    matches!(
        kind,
        Kind::Relations { points: 3 }
            | Kind::CutOff { letters: 2, events: 2 }
            | Kind::Cyclic { count: 5, .. }
    )
}

/// A model in which each row has been checked for all elements, and the goal fails.
pub fn find_model_with_tables(
    terms: &mut Terms,
    theory: &Theory,
    goal: [Term; 2],
    budget: &Budget,
) -> Limited<Option<Refutation>> {
    let inequality = |[left, right]: [Term; 2]| Formula::from(Statement { left, right, is_equation: false });
    let mut rows = theory.formulas();
    let mut used = inequality(goal).free_letters(terms, budget)?;
    for row in &rows {
        used.extend(row.free_letters(terms, budget)?);
    }
    rows.extend(rows_of_tests(terms, theory, &used).0.into_iter().map(inequality));
    let mut compiler = Compiler { terms, budget, heads: OrderedSet::default(), has_forks: false };
    let mut conditions = vec![compiler.condition(&inequality(goal), &[], false)?];
    for row in &rows {
        compiler.add_row(row, &[], &mut conditions)?;
    }
    let Compiler { heads, has_forks, .. } = compiler;
    let unused = unused_letters(terms, &used);
    let search = |terms: &mut Terms, algebra: &Algebra| {
        let elements = algebra.sets();
        let fits =
            |count: usize, most| elements.len().checked_pow(count as u32).is_some_and(|all| all <= most);
        if !conditions.iter().all(|condition| fits(condition.variables, MOST_INSTANCES))
            || !heads.iter().all(|head| fits(head.arity(), MOST_ENTRIES))
        {
            return Ok(None);
        }
        let Some(values) = Search::run(algebra, &elements, &conditions, budget)? else { return Ok(None) };
        let mut reading =
            Reading { algebra, elements: &elements, heads: &heads, values, used: OrderedSet::default() };
        let lower = reading.value(terms, goal[0], &mut FxHashMap::default(), budget)?;
        let upper = reading.value(terms, goal[1], &mut FxHashMap::default(), budget)?;
        let used_by_goal = std::mem::take(&mut reading.used);
        let Some(element) = set_bits(lower & !upper).next() else { return Ok(None) };
        for row in &rows {
            if !reading.satisfies(terms, row, &FxHashMap::default(), budget)? {
                return Ok(None);
            }
        }
        let model =
            algebra.model(&reading.letters(terms), &reading.tables(&used_by_goal), element, has_forks);
        Ok(Some(Refutation { failed: goal, evidence: Evidence::Model(model) }))
    };
    let size = |share, run: fn(&Kind) -> bool| Method {
        name: "models",
        purpose: "",
        share: Share::Percent(share),
        run,
    };
    let sizes = [size(100, is_small), size(20, is_larger)];
    let play = |&wanted: &_| in_each_algebra(terms, theory, &unused, wanted, budget, search);
    Ok(take_turns(&sizes, budget.steps_left() / 5 * 4, budget, play)?.map(|(refutation, _)| refutation))
}

/// What has cells.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Head {
    Letter(Letter),
    Operator(Operator),
}

impl Head {
    fn arity(&self) -> usize {
        if let Self::Operator(operator) = self { operator.arity } else { 0 }
    }
}

/// The place of a head, and its arguments.
type Address = (usize, SmallVec<[Set; 3]>);

/// The tuple of `count` elements that has this `number`.
fn tuple(elements: &[Set], count: usize, mut number: usize) -> SmallVec<[Set; 3]> {
    let mut tuple = SmallVec::from_elem(0, count);
    for element in tuple.iter_mut().rev() {
        *element = elements[number % elements.len()];
        number /= elements.len();
    }
    tuple
}

/// What the search has found. The check is here, and reads the rows as they were written.
struct Reading<'a> {
    algebra: &'a Algebra,
    elements: &'a [Set],
    heads: &'a OrderedSet<Head>,
    /// Any other cell is `0`.
    values: FxHashMap<Address, Set>,
    /// The cells that have been read.
    used: OrderedSet<Address>,
}

impl Reading<'_> {
    fn at(&self, address: &Address) -> Set {
        self.values.get(address).copied().unwrap_or(0)
    }

    fn read(&mut self, head: &Head, arguments: SmallVec<[Set; 3]>) -> Set {
        let Some(head) = self.heads.get_index_of(head) else { return 0 };
        let address = (head, arguments);
        let value = self.at(&address);
        self.used.insert(address);
        value
    }

    /// `known` has the values of the variables.
    fn value(
        &mut self,
        terms: &mut Terms,
        e: Term,
        known: &mut FxHashMap<Term, Set>,
        budget: &Budget,
    ) -> Limited<Set> {
        if let Some(&value) = known.get(&e) {
            return Ok(value);
        }
        let applied = terms.applied(e, budget)?;
        let form = terms.form(e);
        let mut value_of = |part| budget.descend(|| self.value(terms, part, known, budget));
        let value = match (applied, form) {
            (Some((operator, arguments)), _) => {
                let arguments = arguments.into_iter().map(value_of).collect::<Limited<_>>()?;
                self.read(&Head::Operator(operator), arguments)
            }
            (None, Form::Letter(letter)) => self.read(&Head::Letter(letter), SmallVec::new()),
            (None, form) => {
                let form = form.try_map(&mut value_of)?;
                self.algebra.apply(form, |_| 0)
            }
        };
        known.insert(e, value);
        Ok(value)
    }

    fn satisfies(
        &mut self,
        terms: &mut Terms,
        formula: &Formula,
        variables: &FxHashMap<Term, Set>,
        budget: &Budget,
    ) -> Limited<bool> {
        let mut holds = |part: &Formula| self.satisfies(terms, part, variables, budget);
        Ok(match formula {
            Formula::Relation { statement, .. } => {
                let mut known = variables.clone();
                let left = self.value(terms, statement.left, &mut known, budget)?;
                let right = self.value(terms, statement.right, &mut known, budget)?;
                if statement.is_equation { left == right } else { left & !right == 0 }
            }
            Formula::NotNullable(_) => false,
            Formula::And(parts) => !parts.iter().map(holds).collect::<Limited<Vec<_>>>()?.contains(&false),
            Formula::Or(parts) => parts.iter().map(holds).collect::<Limited<Vec<_>>>()?.contains(&true),
            Formula::Implies(premise, conclusion) => !holds(premise)? || holds(conclusion)?,
            Formula::Iff(left, right) => holds(left)? == holds(right)?,
            Formula::Forall(bound, body) => {
                let mut variables = variables.clone();
                for number in 0..self.elements.len().saturating_pow(bound.len() as u32) {
                    for (&variable, element) in bound.iter().zip(tuple(self.elements, bound.len(), number)) {
                        variables.insert(terms.make(Form::Letter(variable)), element);
                    }
                    if !self.satisfies(terms, body, &variables, budget)? {
                        return Ok(false);
                    }
                }
                true
            }
        })
    }

    fn letters(&self, terms: &Terms) -> Vec<(Letter, Set)> {
        let mut letters = Vec::new();
        for (place, head) in self.heads.iter().enumerate() {
            if let Head::Letter(letter) = *head
                && !terms.alphabet.is_complement(letter)
            {
                letters.push((letter, self.at(&(place, SmallVec::new()))));
            }
        }
        letters.sort_by(|one, other| terms.alphabet.compare(one.0, other.0));
        letters
    }

    fn tables(&self, used_by_goal: &OrderedSet<Address>) -> Vec<OperatorTable<Set>> {
        let mut tables = Vec::new();
        for (place, head) in self.heads.iter().enumerate() {
            let Head::Operator(operator) = head else { continue };
            let mut table =
                OperatorTable { operator: operator.clone(), entries: Vec::new(), used: Vec::new() };
            for number in 0..self.elements.len().pow(operator.arity as u32) {
                let address = (place, tuple(self.elements, operator.arity, number));
                table.entries.push((address.1.to_vec(), self.at(&address)));
                if used_by_goal.contains(&address) {
                    table.used.push(number);
                }
            }
            tables.push(table);
        }
        tables.sort_by(|one, other| one.operator.cmp(&other.operator));
        tables
    }
}

/// An operand is the place of an earlier node. A claim is `1` if it holds, and else `0`.
enum Node {
    Variable(usize),
    Cell { head: usize, arguments: Vec<usize> },
    Operation(Form<usize>),
    Below(usize, usize),
    All(Vec<usize>),
    Not(usize),
}

/// That the last node is `wanted`, for all values of so many variables.
struct Condition {
    variables: usize,
    nodes: Vec<Node>,
    wanted: bool,
}

struct Compiler<'a> {
    terms: &'a mut Terms,
    budget: &'a Budget,
    heads: OrderedSet<Head>,
    has_forks: bool,
}

/// A condition that is being put together.
struct Draft<'a> {
    bound: &'a [Letter],
    /// Those that occur.
    variables: OrderedSet<Letter>,
    nodes: Vec<Node>,
    places: FxHashMap<Term, usize>,
}

impl Draft<'_> {
    fn push(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    fn implication(&mut self, premise: usize, conclusion: usize) -> usize {
        let fails = self.push(Node::Not(conclusion));
        let counterexample = self.push(Node::All(vec![premise, fails]));
        self.push(Node::Not(counterexample))
    }
}

impl Compiler<'_> {
    /// Each conjunct is a condition of its own, with only the variables that it has.
    fn add_row(&mut self, row: &Formula, bound: &[Letter], conditions: &mut Vec<Condition>) -> Limited<()> {
        match row {
            Formula::Forall(variables, body) => self.add_row(body, &[bound, variables].concat(), conditions),
            Formula::And(parts) => parts.iter().try_for_each(|part| self.add_row(part, bound, conditions)),
            _ => self.condition(row, bound, true).map(|condition| conditions.push(condition)),
        }
    }

    fn condition(&mut self, formula: &Formula, bound: &[Letter], wanted: bool) -> Limited<Condition> {
        let mut draft = Draft {
            bound,
            variables: OrderedSet::default(),
            nodes: Vec::new(),
            places: FxHashMap::default(),
        };
        self.claim(formula, &mut draft)?;
        Ok(Condition { variables: draft.variables.len(), nodes: draft.nodes, wanted })
    }

    fn claim(&mut self, formula: &Formula, draft: &mut Draft<'_>) -> Limited<usize> {
        let parts = match formula {
            Formula::Relation { statement, .. } => {
                let mut parts = Vec::new();
                for [lower, upper] in statement.inequalities() {
                    let below = Node::Below(self.term(lower, draft)?, self.term(upper, draft)?);
                    parts.push(draft.push(below));
                }
                parts
            }
            Formula::And(parts) => {
                parts.iter().map(|part| self.claim(part, draft)).collect::<Limited<_>>()?
            }
            Formula::Implies(left, right) | Formula::Iff(left, right) => {
                let left = self.claim(left, draft)?;
                let right = self.claim(right, draft)?;
                let mut parts = vec![draft.implication(left, right)];
                if matches!(formula, Formula::Iff(..)) {
                    parts.push(draft.implication(right, left));
                }
                parts
            }
            // No schema has these here. The check would see them.
            Formula::NotNullable(_) | Formula::Or(_) | Formula::Forall(..) => Vec::new(),
        };
        Ok(draft.push(Node::All(parts)))
    }

    fn term(&mut self, e: Term, draft: &mut Draft<'_>) -> Limited<usize> {
        if let Some(&place) = draft.places.get(&e) {
            return Ok(place);
        }
        let budget = self.budget;
        let form = self.terms.form(e);
        self.has_forks |= form.composition() == Some(Composition::Parallel);
        let node = match (self.terms.applied(e, budget)?, form) {
            (Some((operator, arguments)), _) => {
                let place_of = |argument| budget.descend(|| self.term(argument, draft));
                let arguments = arguments.into_iter().map(place_of).collect::<Limited<_>>()?;
                Node::Cell { head: self.heads.insert_full(Head::Operator(operator)).0, arguments }
            }
            (None, Form::Letter(x)) if draft.bound.contains(&x) => {
                Node::Variable(draft.variables.insert_full(x).0)
            }
            (None, Form::Letter(a)) => {
                Node::Cell { head: self.heads.insert_full(Head::Letter(a)).0, arguments: Vec::new() }
            }
            (None, form) => {
                Node::Operation(form.try_map(|operand| budget.descend(|| self.term(operand, draft)))?)
            }
        };
        let place = draft.push(node);
        draft.places.insert(e, place);
        Ok(place)
    }
}

/// A condition, and the number of the tuple for its variables.
type Constraint = (usize, usize);

struct Cell {
    value: Option<Set>,
    /// The first `open` are the values that it may still have.
    candidates: Vec<Set>,
    open: usize,
    waiting: Vec<Constraint>,
}

#[derive(Clone, Copy, PartialEq)]
enum Outcome {
    Known(Set),
    Lacks(usize),
}

/// What is undone on the way back.
enum Change {
    Struck(usize),
    Waits(usize),
}

struct Search<'a> {
    algebra: &'a Algebra,
    elements: &'a [Set],
    conditions: &'a [Condition],
    budget: &'a Budget,
    cells: OrderedMap<Address, Cell>,
    trail: Vec<Change>,
    outcomes: Vec<Outcome>,
}

impl<'a> Search<'a> {
    fn run(
        algebra: &'a Algebra,
        elements: &'a [Set],
        conditions: &'a [Condition],
        budget: &'a Budget,
    ) -> Limited<Option<FxHashMap<Address, Set>>> {
        let mut search = Self {
            algebra,
            elements,
            conditions,
            budget,
            cells: OrderedMap::default(),
            trail: Vec::new(),
            outcomes: Vec::new(),
        };
        for (place, condition) in conditions.iter().enumerate() {
            for number in 0..elements.len().pow(condition.variables as u32) {
                if !search.revise((place, number))? {
                    return Ok(None);
                }
            }
        }
        if !search.solve()? {
            return Ok(None);
        }
        let value =
            |cell: &Cell| cell.value.or(cell.candidates[..cell.open].iter().copied().min()).unwrap_or(0);
        Ok(Some(search.cells.iter().map(|(address, cell)| (address.clone(), value(cell))).collect()))
    }

    fn solve(&mut self) -> Limited<bool> {
        self.budget.spend(self.cells.len() / 8)?;
        let awaited = self
            .cells
            .values()
            .enumerate()
            .filter(|(_, cell)| cell.value.is_none() && !cell.waiting.is_empty());
        let Some((place, cell)) = awaited.min_by_key(|(_, cell)| cell.open) else { return Ok(true) };
        let mut values = cell.candidates[..cell.open].to_vec();
        values.sort_by_key(|&set| (set.count_ones(), set));
        let before = self.trail.len();
        for value in values {
            if self.assign(place, value)? && self.budget.descend(|| self.solve())? {
                return Ok(true);
            }
            for change in self.trail.drain(before..) {
                match change {
                    Change::Struck(cell) => self.cells[cell].open += 1,
                    Change::Waits(cell) => drop(self.cells[cell].waiting.pop()),
                }
            }
        }
        self.cells[place].value = None;
        Ok(false)
    }

    fn assign(&mut self, cell: usize, value: Set) -> Limited<bool> {
        self.cells[cell].value = Some(value);
        for index in 0..self.cells[cell].waiting.len() {
            if !self.revise(self.cells[cell].waiting[index])? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether `constraint` may still hold.
    fn revise(&mut self, constraint: Constraint) -> Limited<bool> {
        let wanted = Set::from(self.conditions[constraint.0].wanted);
        let cell = match self.evaluate(constraint)? {
            Outcome::Known(truth) => return Ok(truth == wanted),
            Outcome::Lacks(cell) => cell,
        };
        let mut is_settled = true;
        for index in (0..self.cells[cell].open).rev() {
            self.cells[cell].value = Some(self.cells[cell].candidates[index]);
            match self.evaluate(constraint)? {
                Outcome::Known(truth) if truth == wanted => {}
                Outcome::Known(_) => {
                    let Cell { candidates, open, .. } = &mut self.cells[cell];
                    *open -= 1;
                    candidates.swap(index, *open);
                    self.trail.push(Change::Struck(cell));
                }
                Outcome::Lacks(_) => is_settled = false,
            }
        }
        self.cells[cell].value = None;
        if !is_settled {
            self.cells[cell].waiting.push(constraint);
            self.trail.push(Change::Waits(cell));
        }
        Ok(self.cells[cell].open > 0)
    }

    fn evaluate(&mut self, (place, number): Constraint) -> Limited<Outcome> {
        let condition = &self.conditions[place];
        self.budget.spend(1 + condition.nodes.len() / 8)?;
        let variables = tuple(self.elements, condition.variables, number);
        self.outcomes.clear();
        for node in &condition.nodes {
            let outcome = self.outcome(node, &variables).map_or_else(Outcome::Lacks, Outcome::Known);
            self.outcomes.push(outcome);
        }
        Ok(self.outcomes[condition.nodes.len() - 1])
    }

    /// The value of `node`, or the first cell that it lacks.
    fn outcome(&mut self, node: &Node, variables: &[Set]) -> Result<Set, usize> {
        let known = |place: usize| match self.outcomes[place] {
            Outcome::Known(set) => Ok(set),
            Outcome::Lacks(cell) => Err(cell),
        };
        match *node {
            Node::Variable(place) => Ok(variables[place]),
            Node::Cell { head, ref arguments } => {
                let address =
                    (head, arguments.iter().map(|&argument| known(argument)).collect::<Result<_, _>>()?);
                let entry = self.cells.entry(address);
                let place = entry.index();
                let fresh = || Cell {
                    value: None,
                    candidates: self.elements.to_vec(),
                    open: self.elements.len(),
                    waiting: Vec::new(),
                };
                entry.or_insert_with(fresh).value.ok_or(place)
            }
            Node::Operation(form) => {
                for operand in form.operands() {
                    known(operand)?;
                }
                let form = form.try_map(|operand| Ok(known(operand).unwrap_or(0))).unwrap_or(Form::Zero);
                Ok(self.algebra.apply(form, |_| 0))
            }
            Node::Below(lower, _) if known(lower) == Ok(0) => Ok(1),
            Node::Below(lower, upper) => Ok(Set::from(known(lower)? & !known(upper)? == 0)),
            Node::All(ref parts) if parts.iter().any(|&part| known(part) == Ok(0)) => Ok(0),
            Node::All(ref parts) => parts.iter().try_fold(1, |_, &part| known(part)),
            Node::Not(claim) => Ok(1 - known(claim)?),
        }
    }
}
