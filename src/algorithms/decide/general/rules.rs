//! Part of a system as a grammar whose right-hand sides are pomsets.
//!
//! A non-terminal is a letter of these pomsets. Since a pomset has no brackets, no order of threads and
//! no units, two right-hand sides that differ only in those are the same.

use crate::algorithms::equations::pumping::pomset_of;
use crate::algorithms::equations::recursion::{Analysis, Recursion};
use crate::algorithms::equations::system::{Node, System};
use crate::algorithms::membership::chart::Parser;
use crate::base::budget::Budget;
use crate::base::limits::{Limited, as_length};
use crate::base::{OrderedMap, OrderedSet};
use crate::objects::alphabet::Letter;
use crate::objects::pomset::{Parts, Pomset, Pomsets};
use crate::objects::term::Composition::{Parallel, Sequential};
use crate::objects::term::{Composition, Form, Terms};
use rustc_hash::FxHashSet;

pub struct Variable {
    pub node: Node,
    pub rules: Vec<Pomset>,
    /// A smallest member, non-empty if there is one.
    pub sample: Pomset,
}

/// Which nodes are variables.
#[derive(Clone, Copy, PartialEq)]
pub enum Grain {
    /// The named nodes, the closures, and the sums that stand in products.
    Rules,
    /// Also every product within a product, so that an induction can be about a part of a rule.
    Products,
}

pub struct Rules {
    /// By symbol, the root first.
    pub variables: OrderedMap<Letter, Variable>,
    /// The letters of the system, and the symbols given out.
    taken: FxHashSet<Letter>,
}

impl Rules {
    pub fn of(
        analysis: &Analysis,
        root: Node,
        grain: Grain,
        terms: &mut Terms,
        pomsets: &mut Pomsets,
        budget: &Budget,
    ) -> Limited<Self> {
        let system = &analysis.system;
        budget.spend(system.len())?;
        let rules = Self { variables: OrderedMap::default(), taken: system.letters().collect() };
        let mut reader = RuleReader {
            system,
            grain,
            terms,
            pomsets,
            budget,
            rules,
            symbols: OrderedMap::default(),
            unnamed: 0,
        };
        reader.symbol(root);
        while let Some((&node, &symbol)) = reader.symbols.get_index(reader.rules.variables.len()) {
            let rules = reader.rules_of(node)?;
            let non_empty = analysis.smallest.has_non_empty_member(node);
            let sample = smallest_member(analysis, node, non_empty, reader.terms, reader.pomsets, budget)?;
            reader.rules.variables.insert(symbol, Variable { node, rules, sample });
        }
        Ok(reader.rules)
    }

    /// A symbol that is no letter of the system, and no other variable's.
    pub fn fresh_symbol(&mut self, terms: &mut Terms, name: &str) -> Letter {
        let mut name = name.to_owned();
        while !self.taken.insert(terms.alphabet.symbol(&name)) {
            name.push('\'');
        }
        terms.alphabet.symbol(&name)
    }

    /// `form` with a sample for each variable.
    pub fn instance(&self, form: Pomset, pomsets: &mut Pomsets, budget: &Budget) -> Limited<Pomset> {
        if let Parts::Letter(a) = pomsets.parts(form) {
            return Ok(self.variables.get(&a).map_or(form, |variable| variable.sample));
        }
        let (how, mut parts) = split(form, pomsets, budget)?;
        for part in &mut parts {
            *part = budget.descend(|| self.instance(*part, pomsets, budget))?;
        }
        pomsets.compose(how, &parts, budget)
    }

    /// For each occurrence of a variable in `form`: the variable, and what each of its rules makes of `form`.
    pub fn unfoldings(
        &self,
        form: Pomset,
        pomsets: &mut Pomsets,
        budget: &Budget,
    ) -> Limited<Vec<(Letter, Vec<Pomset>)>> {
        if let Parts::Letter(a) = pomsets.parts(form) {
            return Ok(Vec::from_iter(self.variables.get(&a).map(|variable| (a, variable.rules.clone()))));
        }
        let (how, mut parts) = split(form, pomsets, budget)?;
        let mut all = Vec::new();
        for place in 0..parts.len() {
            let part = parts[place];
            for (variable, mut cases) in budget.descend(|| self.unfoldings(part, pomsets, budget))? {
                for case in &mut cases {
                    parts[place] = *case;
                    *case = pomsets.compose(how, &parts, budget)?;
                }
                all.push((variable, cases));
            }
            parts[place] = part;
        }
        Ok(all)
    }
}

/// A smallest member of `node`, or a smallest non-empty one, which it must have.
pub fn smallest_member(
    analysis: &Analysis,
    node: Node,
    non_empty: bool,
    terms: &mut Terms,
    pomsets: &mut Pomsets,
    budget: &Budget,
) -> Limited<Pomset> {
    let member = analysis.smallest.member(&analysis.system, terms, node, non_empty, budget)?;
    pomset_of(terms, member, pomsets, budget)
}

/// The factors or components of anything but a letter.
fn split(form: Pomset, pomsets: &Pomsets, budget: &Budget) -> Limited<(Composition, Vec<Pomset>)> {
    budget.spend(as_length(pomsets.events(form)))?;
    Ok(match pomsets.parts(form) {
        Parts::Parallel(components) => {
            let copies = components.iter().flat_map(|&(u, count)| std::iter::repeat_n(u, as_length(count)));
            (Composition::Parallel, copies.collect())
        }
        _ => (Composition::Sequential, pomsets.factors(&form).to_vec()),
    })
}

struct RuleReader<'a> {
    system: &'a System,
    grain: Grain,
    terms: &'a mut Terms,
    pomsets: &'a mut Pomsets,
    budget: &'a Budget,
    rules: Rules,
    symbols: OrderedMap<Node, Letter>,
    unnamed: usize,
}

impl RuleReader<'_> {
    fn symbol(&mut self, node: Node) -> Pomset {
        Pomset::letter(*self.symbols.entry(node).or_insert_with(|| match self.system.name(node) {
            Some(name) => self.rules.fresh_symbol(self.terms, name),
            None => {
                self.unnamed += 1;
                self.rules.fresh_symbol(self.terms, &format!("E{}", self.unnamed))
            }
        }))
    }

    fn rules_of(&mut self, node: Node) -> Limited<Vec<Pomset>> {
        let form = self.system.form(node);
        if let (Form::Star(body) | Form::Dagger(body), Some(how)) = (form, form.composition()) {
            let again = [self.form_of(body)?, self.symbol(node)];
            return Ok(vec![Pomset::EMPTY, self.pomsets.compose(how, &again, self.budget)?]);
        }
        let alternatives = self.system.summands(node, self.budget)?.into_iter();
        let rules = alternatives.map(|part| self.form_of(part)).collect::<Limited<OrderedSet<_>>>()?;
        Ok(rules.into_iter().collect())
    }

    fn form_of(&mut self, node: Node) -> Limited<Pomset> {
        let how = self.system.form(node).composition().unwrap_or(Composition::Sequential);
        let (mut parts, mut pending) = (Vec::new(), vec![node]);
        while let Some(part) = pending.pop() {
            self.budget.tick()?;
            match self.system.form(part) {
                Form::One => {}
                Form::Letter(a) => parts.push(Pomset::letter(a)),
                Form::Seq(..) | Form::Par(..) if part != node && self.grain == Grain::Products => {
                    parts.push(self.symbol(part))
                }
                form @ (Form::Seq(x, y) | Form::Par(x, y)) if form.composition() == Some(how) => {
                    pending.extend([y, x])
                }
                Form::Seq(..) | Form::Par(..) => parts.push(self.budget.descend(|| self.form_of(part))?),
                Form::Sum(only, Node::ZERO) if self.system.name(part).is_none() => pending.push(only),
                _ => parts.push(self.symbol(part)),
            }
        }
        self.pomsets.compose(how, &parts, self.budget)
    }
}

/// Gives `node` one more alternative.
pub fn widen(system: &mut System, node: Node, alternative: Form<Node>) -> Node {
    let (before, added) = (system.push(system.form(node)), system.push(alternative));
    system.set(node, Form::Sum(before, added));
    added
}

/// Finds non-terminals whose language is closed under a composition, although no rule says so.
///
/// `S -> a · S · b · S | 1` has no rule `S -> S · S`, but adding it changes nothing. The proof is by
/// induction on one of the two members: each rule of `S`, followed by any member `□`, must be derivable,
/// where `S · □` may be taken for an `S` because the rule's own `S` is smaller.
///
/// The variables below `root` that are proved closed, and not rational. `parser` is for the same system.
pub fn closed_variables(
    analysis: &Analysis,
    root: Node,
    parser: &mut Parser,
    terms: &mut Terms,
    pomsets: &mut Pomsets,
    budget: &Budget,
) -> Limited<Vec<(Node, Composition)>> {
    let mut rules = Rules::of(analysis, root, Grain::Rules, terms, pomsets, budget)?;
    let (any, worst) = (rules.fresh_symbol(terms, "□"), analysis.worst_below(budget)?);
    let mut marked = analysis.system.clone();
    for (&symbol, variable) in &rules.variables {
        widen(&mut marked, variable.node, Form::Letter(symbol));
    }
    let mut closed = Vec::new();
    for (&symbol, variable) in
        rules.variables.iter().filter(|(_, v)| worst[v.node.index()] >= Recursion::TwoSided)
    {
        for (how, any_is_first) in [(Sequential, false), (Sequential, true), (Parallel, false)] {
            let twice = pomsets.compose(how, &[variable.sample; 2], budget)?;
            if closed.contains(&(variable.node, how))
                || parser.parse(pomsets, variable.node, twice, budget)?.is_none()
            {
                continue;
            }
            let mut system = marked.clone();
            let (smaller, other) =
                (system.push(Form::Letter(symbol)), widen(&mut system, variable.node, Form::Letter(any)));
            let (first, second) = if any_is_first { (other, smaller) } else { (smaller, other) };
            widen(&mut system, variable.node, how.product(first, second));
            let (mut assuming, mut holds) = (Parser::without_trees(system, budget)?, true);
            for &rule in &variable.rules {
                let mut parts = [rule, Pomset::letter(any)];
                parts.rotate_left(any_is_first.into());
                let form = pomsets.compose(how, &parts, budget)?;
                holds = holds && assuming.parse(pomsets, variable.node, form, budget)?.is_some();
            }
            closed.extend(holds.then_some((variable.node, how)));
        }
    }
    Ok(closed)
}
