//! A value as session format 2 writes it: a `saved { … }` block, which depends on nothing outside itself.
//!
//! A part that is used twice, or that nests deeply, gets a name and a row of its own. So the block is as
//! long as the value is large in memory, though written out it could be exponentially longer.

use super::text::markup::{Markup, Tone, markup};
use super::text::printer::{Layout, Printer};
use super::text::style::Style;
use super::values::{family, write_whole};
use super::verdict;
use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited};
use crate::checker::Theorem;
use crate::eval::functions::restoring::{RULINGS, escaped};
use crate::eval::lemmas::{self, Lemma, storing};
use crate::eval::pointed::{Origin, Pointed};
use crate::eval::theories::applications::SAVED_MARK;
use crate::eval::value::{List, Value, Verdict, Witness};
use crate::objects::grammar::{Grammar, NonTerminal};
use crate::objects::pomset::PomsetWriter;
use crate::objects::term::{Form, Term, Terms};
use crate::objects::theory::{Statement, Theory};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// A shared term of no more nodes than this reads better written out again.
const LARGEST_REPEATED: u64 = 7;
const MOST_BRACKETS: u32 = 200;
/// A block that is longer than this gets a line for each row.
const ONE_LINE: usize = 80;

pub fn saved(terms: &mut Terms, value: &Value, budget: &Budget) -> Limited<String> {
    let mut writer = Saver {
        terms,
        budget,
        rows: Vec::new(),
        written: FxHashMap::default(),
        symbols: FxHashSet::default(),
        named: FxHashMap::default(),
        kept: Vec::new(),
        lemmas: Vec::new(),
    };
    let whole = writer.value(value)?;
    let rows = writer.rows;
    Ok(if rows.is_empty() && whole.len() <= ONE_LINE && !whole.contains('\n') {
        format!("saved {{ {whole} }}")
    } else {
        format!(
            "saved {{\n  {}\n}}",
            rows.into_iter().chain([whole]).collect::<Vec<_>>().join("\n").replace('\n', "\n  ")
        )
    })
}

/// A term with the names of its parts in their places.
#[derive(Clone, Copy)]
struct Written {
    term: Term,
    nodes: u64,
    brackets: u32,
}

struct Saver<'a> {
    terms: &'a mut Terms,
    budget: &'a Budget,
    rows: Vec<String>,
    written: FxHashMap<Term, Written>,
    /// The names that have a row, or that are non-terminals. A letter with such a name needs quotes.
    symbols: FxHashSet<String>,
    /// The automata, grammars and lists that have been written, by their address.
    named: FxHashMap<usize, String>,
    /// Holds those values, so that no other takes one's address.
    kept: Vec<Value>,
    /// The lemmas that have a row, with its name.
    lemmas: Vec<(Arc<Theorem>, String)>,
}

impl Saver<'_> {
    /// Adds a row for `text`, and gives its name.
    fn row(&mut self, text: &str) -> String {
        let mut name = format!("P{}", self.rows.len() + 1);
        while !self.symbols.insert(name.clone()) {
            name.push('\'');
        }
        self.rows.push(format!("{name} = {text}"));
        name
    }

    fn print(&mut self, print: impl FnOnce(&mut Printer<'_>, &mut Terms) -> Limited<()>) -> Limited<String> {
        let mut printer = Printer::new(u32::MAX as usize / 2, self.budget);
        print(&mut printer, self.terms)?;
        // A block with labels has no calls but applications, so they need no mark there.
        let first = printer.out.pieces().find(|(_, text)| !text.is_empty());
        let has_labels = matches!(first, Some((Tone::Keyword, "automaton" | "nfa" | "branching" | "poset")));
        let mut marked = Markup::default();
        for (tone, text) in printer.out.pieces() {
            marked.put(tone, text);
            if tone == Tone::Applied && !has_labels {
                marked.add(SAVED_MARK.to_string());
            }
        }
        Style { is_bound: &|name| self.symbols.contains(name), ..Style::PLAIN }
            .render_within(&marked, self.budget)
    }

    /// The text of each of `roots`, after giving rows to the parts that need them.
    fn terms(&mut self, roots: &[Term]) -> Limited<Vec<String>> {
        let (mut uses, mut order) = (FxHashMap::<Term, u32>::default(), Vec::new());
        let mut pending = Vec::from_iter(roots.iter().rev().map(|&root| (root, false)));
        while let Some((e, is_expanded)) = pending.pop() {
            self.budget.tick()?;
            if is_expanded {
                order.push(e);
            } else if *uses.entry(e).and_modify(|uses| *uses += 1).or_insert(1) == 1 {
                pending.push((e, true));
                let is_named = self.written.get(&e).is_some_and(|written| written.nodes == 1);
                pending.extend(self.terms.form(e).operands().rev().filter(|_| !is_named).map(|f| (f, false)));
            }
        }
        for e in order {
            let was_written = match self.written.get(&e) {
                Some(written) if written.nodes == 1 => continue,
                earlier => earlier.is_some(),
            };
            let form = self.terms.form(e);
            let operands = Vec::from_iter(form.operands().map(|f| (f, self.written[&f])));
            // Only the rest of a chain goes without brackets.
            let is_chained = |place, f| {
                place == 1 && std::mem::discriminant(&self.terms.form(f)) == std::mem::discriminant(&form)
            };
            let brackets = operands
                .iter()
                .enumerate()
                .map(|(place, (f, written))| written.brackets + u32::from(!is_chained(place, *f)));
            let (brackets, nodes) = (
                brackets.max().unwrap_or(0),
                1 + operands.iter().map(|(_, written)| written.nodes).sum::<u64>(),
            );
            let term = form.try_map(|f| Ok(self.written[&f].term)).map(|form| self.terms.make(form))?;
            let written =
                if ((was_written || uses[&e] > 1) && nodes > LARGEST_REPEATED) || brackets > MOST_BRACKETS {
                    let text = self.print(|printer, terms| printer.term(terms, term))?;
                    let name = self.row(&text);
                    Written { term: self.terms.symbol(&name), nodes: 1, brackets: 0 }
                } else {
                    Written { term, nodes, brackets }
                };
            self.written.insert(e, written);
        }
        let shortened = Vec::from_iter(roots.iter().map(|root| self.written[root].term));
        shortened.into_iter().map(|e| self.print(|printer, terms| printer.term(terms, e))).collect()
    }

    fn term(&mut self, e: Term) -> Limited<String> {
        Ok(self.terms(&[e])?.concat())
    }

    /// Terms that mention non-terminals go in a block of their own, where those names mean nothing else.
    /// `whole` gets their texts.
    fn with_symbols(
        &mut self,
        roots: &[Term],
        names: Vec<String>,
        always: bool,
        whole: impl FnOnce(Vec<String>) -> String,
    ) -> Limited<String> {
        let symbols = names.iter().cloned().collect();
        let mut inner = Saver {
            terms: self.terms,
            budget: self.budget,
            rows: Vec::new(),
            written: FxHashMap::default(),
            symbols,
            named: FxHashMap::default(),
            kept: Vec::new(),
            lemmas: Vec::new(),
        };
        let whole = whole(inner.terms(roots)?);
        if inner.rows.is_empty() && !always {
            return Ok(whole);
        }
        let rows =
            names.iter().map(|name| format!("{name} = symbol(\"{name}\")")).chain(inner.rows).chain([whole]);
        Ok(format!("saved {{\n  {}\n}}", Vec::from_iter(rows).join("\n").replace('\n', "\n  ")))
    }

    fn grammar(&mut self, grammar: &Grammar, start: NonTerminal) -> Limited<String> {
        let bodies = grammar.body_terms(self.terms, self.budget)?;
        let sides = Vec::from_iter(
            grammar.non_terminals().flat_map(|x| grammar.rules(x)).map(|body| bodies[body.index()]),
        );
        let names = grammar.non_terminals().map(|x| grammar.name(x).into()).collect();
        let block = self.with_symbols(&sides, names, false, |sides| {
            let mut sides = sides.into_iter();
            let row = |x| {
                let own = Vec::from_iter(sides.by_ref().take(grammar.rules(x).len()));
                format!(
                    "  {} -> {}\n",
                    grammar.name(x),
                    if own.is_empty() { "0".into() } else { own.join(" | ") }
                )
            };
            format!("grammar {{\n{}}}", grammar.non_terminals().map(row).collect::<String>())
        })?;
        Ok(if start.index() == 0 { block } else { format!("{block}@{}", grammar.name(start)) })
    }

    /// The automaton with some start state.
    fn automaton(&mut self, pointed: &Pointed) -> Limited<String> {
        let automaton = pointed.automaton();
        if let Origin::Expression(e, _) = pointed.origin() {
            return Ok(format!("automaton({})", self.term(*e)?));
        }
        let block = self.print(|printer, terms| {
            printer.automaton(
                terms,
                automaton,
                automaton.entry().unwrap_or(pointed.start),
                &|_, _| Ok(None),
                Layout::Rows,
            )
        })?;
        let Origin::Terms(subterms) = pointed.origin() else { return Ok(block) };
        let (states, roots): (Vec<_>, Vec<_>) =
            automaton.listing().filter_map(|q| Some((q, subterms[q.index()]?))).unzip();
        let mut names = Vec::new();
        for &root in &roots {
            for e in [root].into_iter().chain(self.terms.form(root).operands()) {
                let Form::Letter(x) = self.terms.form(e) else { continue };
                names.extend(self.terms.alphabet.symbol_name(x).map(String::from));
            }
        }
        names.sort();
        names.dedup();
        let remarks = self.with_symbols(&roots, names, true, |texts| {
            let pairs =
                states.iter().zip(texts).map(|(&q, text)| format!("[\"{}\", {text}]", automaton.name(q)));
            format!("[{}]", Vec::from_iter(pairs).join(", "))
        })?;
        Ok(format!("remarks({block}, {remarks})"))
    }

    fn verdict(&mut self, verdict: &Verdict) -> Limited<String> {
        let (lines, fields) = verdict::saved::save(self.terms, verdict, self.budget)?;
        let lines = Vec::from_iter(lines.iter().map(|line| format!("\"{}\"", escaped(line)))).join(",\n  ");
        let (fields, budget) = (escaped(&fields), self.budget);
        let witness = match verdict.witness() {
            Some(Witness::Value(value)) => Some(budget.descend(|| self.item(&value))?),
            Some(Witness::Pomset(u)) => {
                match PomsetWriter::new(&u.pomsets, self.budget).term(self.terms, u.pomset) {
                    // `witness(V)` would refuse it too.
                    Err(Limit::Events(_)) => None,
                    e => Some(self.term(e?)?),
                }
            }
            None => None,
        };
        let word = RULINGS.iter().find(|entry| entry.1 == verdict.ruling).map_or("", |entry| entry.0);
        Ok(format!(
            "verdict(\"{word}\", [{lines}], \"{fields}\"{})",
            witness.map(|text| format!(", {text}")).unwrap_or_default()
        ))
    }

    fn lemma(&mut self, lemma: &Theorem) -> Limited<String> {
        let cited = lemmas::cited(lemma, self.budget)?;
        let rows = self.rows_of_lemmas(cited.iter().copied())?;
        let words = storing::written(self.terms, lemma, &cited, self.budget)?;
        Ok(format!("lemma(\"{}\", \"{}\", [{}])", lemma.name(), escaped(&words), rows.join(", ")))
    }

    /// The name of a row for each.
    fn rows_of_lemmas<'t>(&mut self, lemmas: impl Iterator<Item = &'t Arc<Theorem>>) -> Limited<Vec<String>> {
        let budget = self.budget;
        let row = |lemma: &Arc<Theorem>| {
            let known = self.lemmas.iter().find(|(known, _)| lemmas::are_same(known, lemma));
            if let Some((_, name)) = known {
                return Ok(name.clone());
            }
            let text = budget.descend(|| self.lemma(lemma))?;
            let name = self.row(&text);
            self.lemmas.push((lemma.clone(), name.clone()));
            Ok(name)
        };
        lemmas.map(row).collect()
    }

    fn list(&mut self, list: &List) -> Limited<String> {
        let items = match list {
            List::Range(first, length @ 1..) => return Ok(format!("{first}..{}", first + (length - 1))),
            List::Terms(items) => self.terms(items)?,
            _ => {
                let budget = self.budget;
                let item = |index| {
                    list.item(index, self.terms, budget).and_then(|item| budget.descend(|| self.item(&item)))
                };
                (0..list.len()).map(item).collect::<Limited<_>>()?
            }
        };
        let is_short = items.iter().map(|item| item.len() + 2).sum::<usize>() <= ONE_LINE;
        let written = format!("[{}]", items.join(if is_short { ", " } else { ",\n " }));
        Ok(if let List::Moves(..) = list { format!("moves({written})") } else { written })
    }

    /// The name of the row for the value at `address`, which is written if it is new.
    fn once(
        &mut self,
        value: &Value,
        address: usize,
        write: impl FnOnce(&mut Self) -> Limited<String>,
    ) -> Limited<String> {
        if let Some(name) = self.named.get(&address) {
            return Ok(name.clone());
        }
        let text = write(self)?;
        let name = if text.len() <= ONE_LINE / 2 { text } else { self.row(&text) };
        self.named.insert(address, name.clone());
        self.kept.push(value.clone());
        Ok(name)
    }

    /// An item of a list or a witness, which others may share.
    fn item(&mut self, value: &Value) -> Limited<String> {
        match value {
            Value::Automaton(pointed) => {
                let whole = self.once(value, std::ptr::from_ref(pointed.automaton()).addr(), |this| {
                    this.automaton(pointed)
                })?;
                Ok(at_its_state(&whole, pointed))
            }
            Value::List(list) => self.once(value, Arc::as_ptr(list).addr(), |this| this.list(list)),
            Value::Verdict(verdict) => {
                self.once(value, Arc::as_ptr(verdict).addr(), |this| this.verdict(verdict))
            }
            _ => self.value(value),
        }
    }

    /// An operand of an intersection or a difference, which others may share.
    fn operand(&mut self, value: &Value) -> Limited<String> {
        let Value::Deferred(deferred) = value else { return self.value(value) };
        self.once(value, Arc::as_ptr(deferred).addr(), |this| this.value(value))
    }

    fn value(&mut self, value: &Value) -> Limited<String> {
        match value {
            Value::Expression(e) => self.term(*e),
            // The digit alone would be an expression.
            Value::Number(number) if number.bits() <= 1 => Ok(format!("{number} - 0")),
            Value::Number(number) => Ok(number.to_string()),
            Value::Automaton(pointed)
                if matches!(pointed.origin(), Origin::Rows)
                    && !pointed.is_state
                    && pointed.automaton().entry().is_none() =>
            {
                self.automaton(pointed)
            }
            Value::Automaton(pointed) => Ok(at_its_state(&self.automaton(pointed)?, pointed)),
            Value::Grammar(grammar, start) => self.grammar(grammar, *start),
            Value::Poset(poset) => {
                self.print(|printer, terms| printer.poset(&terms.alphabet, poset, Layout::Rows))
            }
            Value::Branching(_) => {
                self.print(|printer, terms| write_whole(printer, terms, value, Layout::Rows))
            }
            Value::List(list) => self.list(list),
            Value::Verdict(verdict) => self.verdict(verdict),
            Value::Family(members) => {
                self.print(|printer, terms| printer.add(family(&terms.alphabet, members)))
            }
            Value::Deferred(deferred) => {
                if let Some(result) = deferred.result(self.terms, self.budget)? {
                    return self.value(&result);
                }
                let budget = self.budget;
                let mut operand = |side: usize| budget.descend(|| self.operand(&deferred.operands[side]));
                Ok(format!("{}({}, {})", deferred.operation.name(), operand(0)?, operand(1)?))
            }
            Value::Members(language) => Ok(format!("pomsets({})", self.value(language)?)),
            Value::Lemma(Lemma::Theorem(theorem)) => self.lemma(theorem),
            Value::Lemma(Lemma::Decided { name, claim }) => {
                Ok(format!("lemma(\"{name}\", \"{}\")", escaped(claim)))
            }
            Value::Theory(theory, lemmas) => {
                let lemmas = self.rows_of_lemmas(lemmas.iter())?;
                let sides = Vec::from_iter(theory.rows.iter().flat_map(|row| [row.left, row.right]));
                self.terms(&sides)?;
                let short = |e| self.written[&e].term;
                let rows = theory.rows.iter().map(|&row| Statement {
                    left: short(row.left),
                    right: short(row.right),
                    ..row
                });
                let lemmas = Vec::from_iter(lemmas.iter().map(String::as_str));
                let theory = Theory { rows: rows.collect(), ..Theory::clone(theory) };
                self.print(|printer, terms| printer.theory(terms, &theory, &lemmas, Layout::Rows))
            }
            Value::Law(text) => Ok(format!("law(\"{}\")", escaped(text))),
            // No list holds a function, `%` is never one, and a binding to one is saved as it was typed.
            Value::Function(definition) => self.print(|printer, _| printer.add(markup![&*definition.name])),
        }
    }
}

fn at_its_state(automaton: &str, pointed: &Pointed) -> String {
    if Some(pointed.start) == pointed.automaton().entry() {
        return automaton.into();
    }
    let started = format!("{automaton}@{}", pointed.automaton().name(pointed.start));
    if pointed.is_state { format!("state({started})") } else { started }
}
