//! Solves commutative equations as semilinear sets, by Newton's method.
//!
//! Whatever is not made by `+`, the commuting product or its closure is an *atom*, and a member is a vector
//! of counts of atoms. From the values so far, `v`, the next are the least solution of the linear equations
//! `X = f′(v) ∘ X + f(v)`. For n variables, n rounds after the first reach the least solution (Hopkins and
//! Kozen, 1999; Esparza, Kiefer and Luttenberger, 2010). The sets are made [`compact`] in each round, so they
//! stay near the size of the answer, where the expressions of Pilling's elimination multiply with each variable.

use super::system::{Node, System};
use crate::algorithms::semilinear::Semilinear;
use crate::algorithms::semilinear::compact::{compact, is_within};
use crate::algorithms::semilinear::monoid::Vector;
use crate::base::budget::Budget;
use crate::base::components::Components;
use crate::base::limits::Limited;
use crate::base::thresholds::COMPACTING_EFFORT;
use crate::base::thresholds::LONGEST_PLAIN_POLYNOMIAL;
use crate::base::{OrderedMap, OrderedSet};
use crate::objects::alphabet::Letter;
use crate::objects::term::{Composition, Form};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// Some nodes of a system, as equations over atoms.
pub struct Equations {
    how: Composition,
    /// With places in this map for operands, and the numbers of atoms for letters.
    forms: OrderedMap<Node, Form<usize>>,
    /// A node for each atom. The nodes of one letter are one atom.
    atoms: OrderedMap<Result<Letter, Node>, Node>,
}

impl Equations {
    /// The equations of `members`, and if `goes_below`, of what they are made of. Otherwise all that is atoms.
    pub fn of(
        system: &System,
        members: &[Node],
        how: Composition,
        goes_below: bool,
        budget: &Budget,
    ) -> Limited<Self> {
        let mut nodes: OrderedSet<Node> = members.iter().copied().collect();
        let mut equations = Self { how, forms: OrderedMap::default(), atoms: OrderedMap::default() };
        while let Some(&node) = nodes.get_index(equations.forms.len()) {
            budget.tick()?;
            let form = system.form(node);
            let is_open =
                goes_below || equations.forms.len() < members.len() || form.operands().next().is_none();
            let key = match form {
                Form::Letter(a) => Some(Ok(a)),
                _ => (!is_open || form.composition() == Some(how.dual())).then_some(Err(node)),
            };
            let form = match key {
                Some(key) => Form::Letter(Letter::at(equations.atoms.insert_full(key, node).0)),
                None => form.try_map(|operand| Ok(nodes.insert_full(operand).0))?,
            };
            equations.forms.insert(node, form);
        }
        Ok(equations)
    }

    pub fn atom_count(&self) -> usize {
        self.atoms.len()
    }

    pub fn has_the_atoms_of(&self, other: &Self) -> bool {
        self.atoms == other.atoms
    }

    /// A new node without recursion for each of `variables`.
    pub fn solve(&self, system: &mut System, variables: &[Node], budget: &Budget) -> Limited<Vec<Node>> {
        let count = self.forms.len();
        budget.spend(count * (1 + self.atoms.len()))?;
        let components = Components::find(count, 0..count, |place| self.forms[place].operands(), budget)?;
        let mut solver = Solver { equations: self, values: vec![None; count], budget };
        for members in components.iter() {
            let is_named = |&place: &usize| system.name(self.forms.keys()[place]).is_some();
            solver.solve_component(members, &Vec::from_iter(members.iter().copied().filter(is_named)))?;
        }
        let values = variables
            .iter()
            .map(|x| self.forms.get_index_of(x).and_then(|place| solver.values[place].as_ref()));
        let atoms = Vec::from_iter(self.atoms.values().copied());
        let mut polynomials = Polynomials { system, how: self.how, atoms: &atoms, budget };
        values.map(|value| value.map_or(Ok(Node::ZERO), |set| polynomials.semilinear(set))).collect()
    }
}

/// `constant + Σ slopes[x] ∘ x`, for variables `x`.
#[derive(Clone)]
struct Tangent {
    constant: Semilinear,
    slopes: BTreeMap<usize, Semilinear>,
}

struct Solver<'a> {
    equations: &'a Equations,
    /// For the nodes of the components solved, and the variables of the one in hand.
    values: Vec<Option<Semilinear>>,
    budget: &'a Budget,
}

impl Solver<'_> {
    fn zero(&self) -> Vector {
        Vector::from_elem(0, self.equations.atoms.len())
    }

    fn one(&self) -> Semilinear {
        Semilinear::point(self.zero())
    }

    fn compacted(&self, set: Semilinear) -> Limited<Semilinear> {
        if set.0.iter().all(|part| part.periods.is_empty()) {
            return Ok(set);
        }
        let mut linears = set.linears().collect();
        self.budget.attempt(COMPACTING_EFFORT, || compact(&mut linears, self.budget))?;
        Semilinear::union(linears, self.budget)
    }

    /// Adds `x ∘ y` to `sum`.
    fn add_product(&self, sum: &mut Semilinear, x: &Semilinear, y: &Semilinear) -> Limited<()> {
        let product = x.times(y, self.budget)?;
        let is_point = |set: &Semilinear| matches!(&set.0[..], [only] if only.periods.is_empty() && only.bases().len() == 1);
        // Every set here is compact already, and stays so if it is only moved.
        if product.0.is_empty() || (sum.0.is_empty() && (is_point(x) || is_point(y))) {
            sum.0.extend(product.0);
            return Ok(());
        }
        let before = OrderedSet::from_iter(sum.linears());
        *sum = Semilinear::union(std::mem::take(&mut sum.0).into_iter().chain(product.0), self.budget)?;
        if !sum.linears().all(|linear| before.contains(&linear)) {
            *sum = self.compacted(std::mem::take(sum))?;
        }
        Ok(())
    }

    /// Adds `factor ∘ slopes` to `sums`.
    fn add_slopes(
        &self,
        sums: &mut BTreeMap<usize, Semilinear>,
        factor: &Semilinear,
        slopes: &BTreeMap<usize, Semilinear>,
    ) -> Limited<()> {
        slopes.iter().try_for_each(|(&x, slope)| self.add_product(sums.entry(x).or_default(), factor, slope))
    }

    fn star(&self, set: &Semilinear) -> Limited<Semilinear> {
        self.compacted(set.star(&self.zero(), self.budget)?)
    }

    fn solve_component(&mut self, members: &[usize], variables: &[usize]) -> Limited<()> {
        variables.iter().for_each(|&x| self.values[x] = Some(Semilinear::default()));
        for _ in 0..=variables.len() {
            let mut known = FxHashMap::default();
            let rows = variables.iter().map(|&x| self.tangent_of_form(x, variables, &mut known));
            let rows = rows.collect::<Limited<Vec<_>>>()?;
            let mut is_solved = true;
            for (&x, row) in variables.iter().zip(&rows) {
                let value = Vec::from_iter(self.values[x].iter().flat_map(Semilinear::linears));
                for linear in row.constant.linears() {
                    is_solved = is_solved && is_within(&linear, &value, self.budget)?;
                }
            }
            if is_solved {
                break;
            }
            self.solve_linear(variables, rows)?;
        }
        let mut known = FxHashMap::default();
        for &member in members {
            self.values[member] = Some(self.tangent(member, &[], &mut known)?.constant);
        }
        Ok(())
    }

    /// Gauss's elimination, with the closure for division.
    fn solve_linear(&mut self, variables: &[usize], mut rows: Vec<Tangent>) -> Limited<()> {
        for (place, x) in variables.iter().enumerate() {
            let mut row = Tangent { constant: Semilinear::default(), slopes: BTreeMap::new() };
            let cycles = rows[place].slopes.remove(x).map_or(Ok(self.one()), |slope| self.star(&slope))?;
            self.add_multiple(&mut row, &cycles, &rows[place])?;
            self.budget.spend(rows.len())?;
            for other in &mut rows {
                if let Some(factor) = other.slopes.remove(x) {
                    self.add_multiple(other, &factor, &row)?;
                }
            }
            rows[place] = row;
        }
        variables.iter().zip(rows).for_each(|(&x, row)| self.values[x] = Some(row.constant));
        Ok(())
    }

    fn add_multiple(&self, sum: &mut Tangent, factor: &Semilinear, row: &Tangent) -> Limited<()> {
        self.add_product(&mut sum.constant, factor, &row.constant)?;
        self.add_slopes(&mut sum.slopes, factor, &row.slopes)
    }

    /// The value of a node, and its derivatives by `variables`, at the values so far.
    fn tangent(
        &self,
        place: usize,
        variables: &[usize],
        known: &mut FxHashMap<usize, Tangent>,
    ) -> Limited<Tangent> {
        if let Some(value) = &self.values[place] {
            self.budget.spend(value.0.len() + variables.len() / 8)?;
            let slopes = variables.contains(&place).then(|| (place, self.one())).into_iter().collect();
            return Ok(Tangent { constant: value.clone(), slopes });
        }
        if !known.contains_key(&place) {
            let tangent = self.budget.descend(|| self.tangent_of_form(place, variables, known))?;
            known.insert(place, tangent);
        }
        Ok(known[&place].clone())
    }

    fn tangent_of_form(
        &self,
        place: usize,
        variables: &[usize],
        known: &mut FxHashMap<usize, Tangent>,
    ) -> Limited<Tangent> {
        let mut result = Tangent { constant: Semilinear::default(), slopes: BTreeMap::new() };
        match self.equations.forms[place].try_map(|operand| self.tangent(operand, variables, known))? {
            Form::Zero => {}
            Form::One => result.constant = self.one(),
            Form::Letter(atom) => {
                let mut counts = self.zero();
                counts[atom.index()] = 1;
                result.constant = Semilinear::point(counts);
            }
            Form::Sum(x, y) => {
                result = x;
                self.add_multiple(&mut result, &self.one(), &y)?;
            }
            Form::Seq(x, y) | Form::Par(x, y) => {
                self.add_multiple(&mut result, &x.constant, &y)?;
                self.add_slopes(&mut result.slopes, &y.constant, &x.slopes)?;
            }
            Form::Star(x) | Form::Dagger(x) => {
                result.constant = self.star(&x.constant)?;
                self.add_slopes(&mut result.slopes, &result.constant, &x.slopes)?;
            }
        }
        Ok(result)
    }
}

/// Writes count vectors as nodes of a system, with a product that commutes.
struct Polynomials<'a> {
    system: &'a mut System,
    how: Composition,
    /// What each coordinate counts.
    atoms: &'a [Node],
    budget: &'a Budget,
}

impl Polynomials<'_> {
    fn semilinear(&mut self, set: &Semilinear) -> Limited<Node> {
        let mut summands = Vec::new();
        for part in &set.0 {
            let (bases, periods) = (self.sum(part.bases().to_vec())?, self.sum(part.periods.to_vec())?);
            let closure = self.system.push_reduced(self.how.closure(periods));
            summands.push(self.system.push_reduced(self.how.product(bases, closure)));
        }
        Ok(self.system.sum(summands))
    }

    fn sum(&mut self, vectors: Vec<Vector>) -> Limited<Node> {
        if vectors.len() > LONGEST_PLAIN_POLYNOMIAL {
            return self.by_horner(vectors);
        }
        let products = vectors.iter().map(|vector| self.product(vector)).collect::<Limited<_>>()?;
        Ok(self.system.sum(products))
    }

    /// Takes out as many copies as it can of the atom that most of `vectors` have, which are distinct.
    fn by_horner(&mut self, vectors: Vec<Vector>) -> Limited<Node> {
        self.budget.spend(vectors.len() * (1 + self.atoms.len() / 8))?;
        let having = |atom: usize| vectors.iter().filter(|vector| vector[atom] > 0).count();
        let Some(atom) =
            (0..self.atoms.len()).max_by_key(|&atom| having(atom)).filter(|&atom| having(atom) > 1)
        else {
            let products = vectors.iter().map(|vector| self.product(vector)).collect::<Limited<_>>()?;
            return Ok(self.system.sum(products));
        };
        let (mut with, without): (Vec<_>, Vec<_>) = vectors.into_iter().partition(|vector| vector[atom] > 0);
        let copies = with.iter().map(|vector| vector[atom]).min().unwrap_or(0);
        with.iter_mut().for_each(|vector| vector[atom] -= copies);
        let budget = self.budget;
        let (with, without) =
            budget.descend(|| Limited::Ok((self.by_horner(with)?, self.by_horner(without)?)))?;
        let common = self.system.power(self.how, self.atoms[atom], copies);
        let with = self.system.push_reduced(self.how.product(common, with));
        Ok(self.system.push_reduced(Form::Sum(with, without)))
    }

    fn product(&mut self, vector: &[u64]) -> Limited<Node> {
        self.budget.spend(vector.len())?;
        Ok(self.atoms.iter().zip(vector).fold(Node::ONE, |product, (&atom, &count)| {
            let power = self.system.power(self.how, atom, count);
            self.system.push_reduced(self.how.product(product, power))
        }))
    }
}
