//! The rows of `automaton { … }`, `grammar { … }` and `poset { … }`.

use super::Span;
use super::failure::{Failure, Fallible, excerpt};
use super::lexer::Kind;
use super::parser::Parser;
use super::tree::{AutomatonRow, Block, PosetRow, Tree};

const BLOCK_NAMES: [&str; 3] = ["automaton", "grammar", "poset"];

const AUTOMATON_ROWS: &str =
    "a row is `start q`, `accept q, r`, `states q, r`, `delta(q, a) = r` or `gamma(q, r, s) = t`";
const GRAMMAR_ROWS: &str = "a row is like `S -> a . S . b | 1`";
const POSET_ROWS: &str = "a row is `x: a` for an event and its letter, or `x < y`";
const LETTER: [Kind; 2] = [Kind::Name, Kind::Quoted];

impl Parser<'_> {
    /// Reads from the name of a block to its closing brace.
    pub(super) fn block(&mut self) -> Fallible<Block> {
        let name = self.advance();
        match name.of(self.text) {
            "automaton" => self.rows(Self::automaton_row, AUTOMATON_ROWS).map(Block::Automaton),
            "grammar" => self.rows(Self::grammar_row, GRAMMAR_ROWS).map(Block::Grammar),
            "poset" => self.rows(Self::poset_row, POSET_ROWS).map(Block::Poset),
            other => Err(Failure::at(name, format!("there is no block called `{}`", excerpt(other)))
                .suggest(
                    other,
                    BLOCK_NAMES,
                    "the blocks are `automaton { ... }`, `grammar { ... }` and `poset { ... }`",
                )),
        }
    }

    fn rows<Row>(&mut self, row: fn(&mut Self) -> Fallible<Row>, help: &str) -> Fallible<Vec<Row>> {
        let open = self.advance();
        let mut rows = Vec::new();
        let mut separated = true;
        while !self.eat(Kind::CloseBrace) {
            self.budget.tick()?;
            match self.peek().kind {
                Kind::End => return Err(Failure::at(open, "this brace is never closed").help("add `}`")),
                Kind::Newline | Kind::Semicolon => {
                    self.advance();
                    separated = true;
                }
                _ if separated => {
                    rows.push(row(self)?);
                    separated = false;
                }
                _ => {
                    return Err(self.unexpected(
                        "the end of the row",
                        &format!("rows end at a line end or `;`, and {help}"),
                    ));
                }
            }
        }
        Ok(rows)
    }

    /// One or more of `item`, with `separator` between them.
    fn separated<T>(&mut self, separator: Kind, item: impl Fn(&mut Self) -> Fallible<T>) -> Fallible<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            self.budget.tick()?;
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn state(&mut self) -> Fallible<Span> {
        self.expect(
            &[Kind::Name, Kind::Top, Kind::Bot],
            "a state",
            "a state is a name such as `q0`, or `top` or `bot`",
        )
    }

    fn automaton_row(&mut self) -> Fallible<AutomatonRow> {
        let word = self.expect(&[Kind::Name], "a row", AUTOMATON_ROWS)?;
        let mark = |parser: &mut Self, kind, spelling| parser.expect(&[kind], spelling, AUTOMATON_ROWS);
        let is_fork = match word.of(self.text) {
            "start" => return self.state().map(AutomatonRow::Start),
            "accept" => return self.separated(Kind::Comma, Self::state).map(AutomatonRow::Accept),
            "states" => return self.separated(Kind::Comma, Self::state).map(AutomatonRow::States),
            "delta" | "δ" => false,
            "gamma" | "γ" => true,
            other => {
                let failure = Failure::at(word, format!("no row starts with `{}`", excerpt(other)));
                return Err(failure.suggest(
                    other,
                    ["start", "accept", "states", "delta", "gamma"],
                    AUTOMATON_ROWS,
                ));
            }
        };
        mark(self, Kind::Open, "`(`")?;
        let from = self.state()?;
        mark(self, Kind::Comma, "`,`")?;
        let first = if is_fork { self.state()? } else { self.letter()? };
        let second =
            is_fork.then(|| mark(self, Kind::Comma, "`,`").and_then(|_| self.state())).transpose()?;
        mark(self, Kind::Close, "`)`")?;
        mark(self, Kind::Equals, "`=`")?;
        let to = self.state()?;
        Ok(match second {
            Some(second) => AutomatonRow::Gamma { from, threads: [first, second], to },
            None => AutomatonRow::Delta { from, letter: first, to },
        })
    }

    fn letter(&mut self) -> Fallible<Span> {
        self.expect(&LETTER, "a letter", "double quotes make anything a letter, as in `\"0\"`")
    }

    fn grammar_row(&mut self) -> Fallible<(Span, Vec<Tree>)> {
        let head = self.expect(&[Kind::Name], "a non-terminal", GRAMMAR_ROWS)?;
        self.expect(&[Kind::Arrow], "`->`", GRAMMAR_ROWS)?;
        self.in_grammar = true;
        let alternatives = self.separated(Kind::Bar, |parser| {
            let body = parser.value()?;
            // A line may also start with the bar.
            let line_ends = (0..).take_while(|&offset| parser.look(offset).kind == Kind::Newline).count();
            if parser.look(line_ends as isize).kind == Kind::Bar {
                while parser.eat(Kind::Newline) {}
            }
            let ends = [Kind::Bar, Kind::Newline, Kind::Semicolon, Kind::CloseBrace, Kind::End];
            if ends.contains(&parser.peek().kind) { Ok(body) } else { Err(parser.not_an_operator()) }
        });
        self.in_grammar = false;
        Ok((head, alternatives?))
    }

    fn poset_row(&mut self) -> Fallible<PosetRow> {
        let event = |parser: &mut Self| parser.expect(&[Kind::Name], "an event", POSET_ROWS);
        match self.separated(Kind::Less, event)?[..] {
            [name] => {
                self.expect(&[Kind::Colon], "`:` or `<`", POSET_ROWS)?;
                Ok(PosetRow::Event { name, letter: self.letter()? })
            }
            ref chain => Ok(PosetRow::Chain(chain.to_vec())),
        }
    }
}
