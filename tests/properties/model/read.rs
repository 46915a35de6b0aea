//! Reads what pomsh prints, and panics on anything else.

use super::{Automaton, Branching, Expr, Grammar, Pomset, Value};

pub fn value(text: &str) -> Value {
    if text.starts_with("branching {") {
        return Value::Branching(Branching::read(text));
    }
    let mut reader = Reader { tokens: tokens(text), position: 0, non_terminals: Vec::new() };
    let value = match reader.tokens[..] {
        ["automaton", "{", ..] => Value::Automaton(reader.automaton()),
        ["grammar", "{", ..] => Value::Grammar(reader.grammar()),
        _ => Value::Expr(reader.sum()),
    };
    assert_eq!(reader.position, reader.tokens.len(), "there is text left over in {text}");
    value
}

pub fn expression(text: &str) -> Expr {
    match value(text) {
        Value::Expr(e) => e,
        _ => panic!("{text} is not an expression"),
    }
}

pub fn pomset(text: &str) -> Pomset {
    expression(text).to_pomset()
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\'')
}

fn tokens(text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '"' => 2 + rest[1..].find('"').expect("a closing quote"),
            _ if is_in_name(first) => rest.find(|character| !is_in_name(character)).unwrap_or(rest.len()),
            _ if rest.starts_with("||") || rest.starts_with("->") => 2,
            _ => first.len_utf8(),
        };
        tokens.push(&rest[..length]);
        rest = rest[length..].trim_start();
    }
    tokens
}

struct Reader<'a> {
    tokens: Vec<&'a str>,
    position: usize,
    non_terminals: Vec<&'a str>,
}

impl<'a> Reader<'a> {
    fn take(&mut self) -> &'a str {
        self.position += 1;
        self.tokens[self.position - 1]
    }

    fn skip(&mut self, token: &str) -> bool {
        let found = self.tokens.get(self.position) == Some(&token);
        self.position += usize::from(found);
        found
    }

    fn expect(&mut self, token: &str) {
        assert!(self.skip(token), "no {token} at token {} of {:?}", self.position, self.tokens);
    }

    fn after(&mut self, token: &str) -> &'a str {
        self.expect(token);
        self.take()
    }

    fn separated<T>(&mut self, separator: &str, mut item: impl FnMut(&mut Self) -> T) -> Vec<T> {
        let mut items = vec![item(self)];
        while self.skip(separator) {
            items.push(item(self));
        }
        items
    }

    fn sum(&mut self) -> Expr {
        let left = self.parallel();
        if self.skip("+") { left.or(&self.sum()) } else { left }
    }

    fn parallel(&mut self) -> Expr {
        let left = self.sequence();
        if self.skip("||") { left.beside(&self.parallel()) } else { left }
    }

    fn sequence(&mut self) -> Expr {
        let left = self.postfix();
        if self.skip(".") { left.then(&self.sequence()) } else { left }
    }

    fn postfix(&mut self) -> Expr {
        let mut e = self.primary();
        loop {
            e = if self.skip("*") {
                e.star()
            } else if self.skip("!") {
                e.dagger()
            } else if !self.skip("^") {
                return e;
            } else if self.skip("(") {
                let copies = self.take().parse().expect("an exponent");
                self.expect(")");
                e.power(copies, Expr::beside)
            } else {
                e.power(self.take().parse().expect("an exponent"), Expr::then)
            };
        }
    }

    fn primary(&mut self) -> Expr {
        match self.take() {
            "0" => Expr::Zero,
            "1" => Expr::One,
            "(" => {
                let inner = self.sum();
                self.expect(")");
                inner
            }
            name if self.non_terminals.contains(&name) => Expr::NonTerminal(name.into()),
            letter => Expr::letter(letter.trim_matches('"')),
        }
    }

    fn automaton(&mut self) -> Automaton {
        self.expect("automaton");
        self.expect("{");
        let mut automaton = Automaton::starting_at(self.after("start"));
        while self.skip(";") {
            match self.take() {
                "accept" => automaton.accepting.extend(self.separated(",", |reader| reader.take().into())),
                "states" => drop(self.separated(",", Self::take)),
                "delta" => {
                    let (q, letter) = (self.after("("), self.after(","));
                    self.expect(")");
                    automaton.set_delta(q, letter.trim_matches('"'), self.after("="));
                }
                "gamma" => {
                    let fork = [self.after("("), self.after(","), self.after(",")];
                    self.expect(")");
                    automaton.set_gamma(fork, self.after("="));
                }
                other => panic!("no row starts with {other}"),
            }
        }
        self.expect("}");
        automaton
    }

    fn grammar(&mut self) -> Grammar {
        self.non_terminals =
            self.tokens.windows(2).filter(|pair| pair[1] == "->").map(|pair| pair[0]).collect();
        self.expect("grammar");
        self.expect("{");
        let rows = self.separated(";", |reader| {
            let name = reader.take().into();
            reader.expect("->");
            (name, reader.separated("|", Self::sum).into_iter().filter(|body| *body != Expr::Zero).collect())
        });
        self.expect("}");
        Grammar { rows }
    }
}
