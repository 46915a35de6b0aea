//! What goes into the LaTeX document of each kind of value.

use super::{Document, paper};
use crate::base::OrderedMap;
use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited};
use crate::eval::lemmas::Lemma;
use crate::eval::pointed::Pointed;
use crate::eval::report::reason::Specimen;
use crate::eval::value::{Asked, List, Value, Verdict};
use crate::objects::pomset::Pomsets;
use crate::objects::poset::PosetWithN;
use crate::objects::term::{Term, Terms};
use crate::render::picture::hasse::Hasse;
use crate::render::picture::options::ExportOptions;
use crate::render::picture::state_graph::StateGraph;
use crate::render::summary::{extent, ruling_word};
use crate::render::text::highlight::quotation;
use crate::render::text::markup::{COMMA, EQUALS, Markup, Tone, markup};
use crate::render::text::printer::{Layout, Printer, state, transition};
use crate::render::text::textbook;
use crate::render::traces::{Row, Section};
use crate::render::values::{write_inline, write_item, write_whole};
use crate::render::verdict::grounds::{Evidence, Grounds, Shown};
use crate::render::wording::on_one_line;

/// No page has room for a diagram of more events.
const MOST_EVENTS_DRAWN: u64 = 500;
/// Bytes of a claim, and of each value that it names: some pages.
pub const LONGEST_CLAIM: usize = 10_000;

pub struct Typesetter<'a> {
    terms: &'a mut Terms,
    budget: &'a Budget,
    notes: &'a mut Vec<String>,
    document: Document<'a>,
}

impl<'a> Typesetter<'a> {
    /// The document of a trace and its result. Remarks on it go to `notes`.
    pub fn document(
        terms: &'a mut Terms,
        trace: &[Section],
        result: &Value,
        options: ExportOptions,
        notes: &'a mut Vec<String>,
        budget: &'a Budget,
    ) -> Limited<String> {
        let mut this = Self { terms, budget, notes, document: Document::new(options, budget) };
        let asked = if let Value::Verdict(verdict) = result { verdict.asked.as_deref() } else { None };
        if let Some(asked) = asked {
            this.claim(asked)?;
        }
        // A lemma comes with its proof, so a trace would say that twice.
        let lemmas = Lemma::all_in(result, this.terms, budget)?;
        let trace = if lemmas.is_some() { &[] } else { trace };
        trace.iter().try_for_each(|section| this.document.section(section))?;
        let is_alone = trace.is_empty() && asked.is_none();
        let lead = if is_alone { Markup::default() } else { markup![(Tone::Keyword, "Result:"), " "] };
        match *result {
            _ if let Some(lemmas) = lemmas => paper::write(&mut this.document, this.terms, &lemmas, budget)?,
            Value::Expression(e) if trace.is_empty() => {
                this.value(lead, result)?;
                this.diagram(e)?;
            }
            _ => this.value(lead, result)?,
        }
        this.notes.extend(
            this.document
                .missing_glyph
                .map(|c| format!("pdflatex has no glyph for `{c}`; such characters are written as code points, like [U+{:04X}]", c as u32)),
        );
        Ok(this.document.finish())
    }

    /// The claim, and each name that it or one of its functions uses.
    fn claim(&mut self, asked: &Asked) -> Limited<()> {
        let typed = |text| quotation(&on_one_line(text, LONGEST_CLAIM), &|_| false);
        self.document.paragraph(0, &markup![(Tone::Keyword, "Claim:"), " ", typed(&asked.text)])?;
        let mut bound = OrderedMap::from_iter(asked.bound.iter().map(|(name, value)| (name, value)));
        let mut next = 0;
        while let Some((&name, &value)) = bound.get_index(next) {
            next += 1;
            let mut printer = Printer::new(LONGEST_CLAIM, self.budget);
            let meaning = match (value, write_inline(&mut printer, self.terms, value)) {
                (Value::Verdict(verdict), _) if let Some(own) = &verdict.asked => typed(&own.text),
                (_, Err(Limit::Output(_))) => markup!["(", extent(self.terms, value), ")"],
                (_, written) => written.map(|()| printer.out)?,
            };
            let line = if let Value::Function(definition) = value {
                let mut captured = Vec::from_iter(definition.captured.iter());
                captured.sort_by_key(|(name, _)| *name);
                for (name, value) in captured {
                    bound.entry(name).or_insert(value);
                }
                markup!["where ", meaning]
            } else {
                markup!["where ", (Tone::State, &**name), EQUALS, meaning]
            };
            self.document.paragraph(1, &line)?;
        }
        self.document.gap()
    }

    fn print(&mut self, print: impl FnOnce(&mut Printer<'_>, &mut Terms) -> Limited<()>) -> Limited<Markup> {
        let mut printer = Printer::new(self.document.room(), self.budget);
        print(&mut printer, self.terms)?;
        textbook::respell(&mut printer.out, &self.terms.alphabet);
        Ok(printer.out)
    }

    fn term(&mut self, e: Term) -> Limited<Markup> {
        self.print(|printer, terms| printer.term(terms, e))
    }

    /// `lead` starts the first line.
    fn value(&mut self, lead: Markup, value: &Value) -> Limited<()> {
        let on_same_line = match value {
            Value::Expression(e) => self.term(*e)?,
            Value::Number(number) => markup![(Tone::Constant, number.to_string())],
            Value::Verdict(verdict) => markup![ruling_word(verdict.ruling)],
            Value::List(list) if list.len() == 0 => markup!["none"],
            Value::Family(_)
            | Value::Members(_)
            | Value::Function(_)
            | Value::Deferred(_)
            | Value::Lemma(_)
            | Value::Law(_) => self.print(|printer, terms| write_inline(printer, terms, value))?,
            _ => Markup::default(),
        };
        let first_line = markup![lead, on_same_line];
        if !first_line.is_empty() {
            self.document.paragraph(0, &first_line)?;
        }
        match value {
            Value::Expression(_)
            | Value::Number(_)
            | Value::Family(_)
            | Value::Members(_)
            | Value::Deferred(_)
            | Value::Law(_)
            | Value::Lemma(_)
            | Value::Function(_) => Ok(()),
            Value::Automaton(pointed) => self.automaton(pointed),
            Value::Branching(branching) => {
                let graph =
                    StateGraph::of_branching(&self.terms.alphabet, &branching.automaton, self.budget)?;
                if self.document.automaton(&graph)? {
                    return Ok(());
                }
                self.notes
                    .push("the automaton is too large to draw on a page, so its rows are listed".into());
                let block = self.print(|printer, terms| write_whole(printer, terms, value, Layout::Rows))?;
                self.document.equations(&rows_of_block(&block))
            }
            Value::Grammar(grammar, start) => {
                let block =
                    self.print(|printer, terms| printer.grammar(terms, grammar, *start, Layout::Rows))?;
                self.document.equations(&rows_of_block(&block))
            }
            Value::Poset(poset) => self.poset(poset),
            Value::Theory(..) => {
                let block = self.print(|printer, terms| write_whole(printer, terms, value, Layout::Rows))?;
                self.document.paragraph(0, &markup!["The theory of ", extent(self.terms, value), "."])?;
                self.document.equations(&rows_of_block(&block))
            }
            Value::List(list) => self.list(list),
            Value::Verdict(verdict) => self.evidence(verdict),
        }
    }

    /// Draws `e` if it is a pomset with something to show.
    fn diagram(&mut self, e: Term) -> Limited<()> {
        let (facts, budget) = (self.terms.facts(e), self.budget);
        if !facts.is_pomset || facts.letters == 0 {
            return Ok(());
        }
        let is_drawn = facts.letters <= MOST_EVENTS_DRAWN && {
            let mut pomsets = Pomsets::default();
            let u = pomsets.of_term(self.terms, e, budget)?;
            self.document.pomset(&Hasse::of(&self.terms.alphabet, &pomsets, u, budget)?)?
        };
        if !is_drawn {
            self.notes.push("the pomset is too large to draw on a page, so there is only its formula".into());
        }
        Ok(())
    }

    /// Its Hasse diagram, or else its rows.
    fn poset(&mut self, poset: &PosetWithN) -> Limited<()> {
        let is_drawn = poset.poset.size() as u64 <= MOST_EVENTS_DRAWN
            && self.document.pomset(&Hasse::with_n(&self.terms.alphabet, poset, self.budget)?)?;
        if is_drawn {
            return Ok(());
        }
        self.notes.push("the poset is too large to draw on a page, so there are only its rows".into());
        let block = self.print(|printer, terms| printer.poset(&terms.alphabet, poset, Layout::Rows))?;
        self.document.equations(&rows_of_block(&block))
    }

    fn automaton(&mut self, pointed: &Pointed) -> Limited<()> {
        let (automaton, budget) = (pointed.automaton(), self.budget);
        let meanings = |terms: &mut _, q| pointed.meaning(terms, q, budget);
        let graph = StateGraph::of(self.terms, automaton, pointed.start, &meanings, budget)?;
        if pointed.is_state || graph.starts.is_empty() {
            self.document
                .paragraph(0, &markup!["The start state is ", state(automaton, pointed.start), "."])?;
        }
        if self.document.automaton(&graph)? {
            self.notes.extend(graph.omissions());
        } else if !graph.vertices.is_empty() {
            self.notes
                .push("the automaton is too large to draw on a page, so its transitions are listed".into());
            self.transitions(pointed)?;
        }
        self.document.legend(graph.legend)
    }

    fn transitions(&mut self, pointed: &Pointed) -> Limited<()> {
        let automaton = pointed.automaton();
        let accepting = automaton.listing().filter(|&q| automaton.accepts(q)).map(|q| state(automaton, q));
        let ends = markup![
            "Start: ",
            Markup::join(pointed.starts().into_iter().map(|q| state(automaton, q)), COMMA),
            ". Accepting: ",
            Markup::join(accepting, COMMA),
            "."
        ];
        self.document.paragraph(0, &ends)?;
        let all = automaton.own_states().flat_map(|q| automaton.transitions(q).iter().map(move |&t| (q, t)));
        self.rows(all, |this, (q, t)| {
            this.print(|printer, terms| printer.add(transition(&terms.alphabet, automaton, q, t)))
        })
    }

    /// A row for each item. It stops as soon as they cannot fit in the document.
    fn rows<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        claim: impl Fn(&mut Self, T) -> Limited<Markup>,
    ) -> Limited<()> {
        let (mut rows, mut bytes, room) = (Vec::new(), 0, self.document.room());
        for item in items {
            let claim = claim(self, item)?;
            self.budget.spend(claim.len())?;
            bytes += claim.len();
            if bytes > room {
                return Err(Limit::Output(room as u64));
            }
            rows.push(Row::new(0, claim));
        }
        self.document.equations(&rows)
    }

    fn list(&mut self, list: &List) -> Limited<()> {
        self.rows(0..list.len(), |this, index| {
            this.print(|printer, terms| write_item(printer, terms, list, index, Some(EQUALS)))
        })
    }

    fn evidence(&mut self, verdict: &Verdict) -> Limited<()> {
        let budget = self.budget;
        let grounds = Grounds::of(self.terms, verdict, budget)?;
        for Shown { caption, evidence, .. } in &grounds.shown {
            let Some(caption) = caption else { continue };
            let lead = markup![caption.as_str(), ": "];
            match evidence {
                Evidence::Value(value) => budget.descend(|| self.value(lead, value))?,
                Evidence::Pomset(Specimen { pomsets, pomset: u }) => {
                    let witness = self.print(|printer, terms| {
                        printer.pomset(&terms.alphabet, pomsets, *u, Printer::READABLE_RUN)
                    })?;
                    self.document.paragraph(0, &markup![lead, witness])?;
                }
            }
        }
        grounds.lines.iter().try_for_each(|reason| self.document.paragraph(0, reason))
    }
}

/// The lines between the braces of a block.
fn rows_of_block(block: &Markup) -> Vec<Row> {
    let mut rows: Vec<Row> = Vec::new();
    for (tone, text) in block.pieces() {
        if text.starts_with('\n') {
            rows.push(Row::default());
        } else if let Some(row) = rows.last_mut() {
            row.claim.put(tone, text);
        }
    }
    rows.retain(|row| !row.claim.is_empty());
    rows
}
