//! The syntax tree of a statement. It owns its names, so it can be kept and evaluated later.

use super::long_pomset::LongPomset;
use super::relations::Relation;
use super::span::Span;
use crate::base::budget::with_stack;
use crate::objects::term::Composition;
use std::sync::Arc;

/// A name, a letter without its quotes, the digits of a number, or an argument of a command.
#[derive(Clone, Debug)]
pub struct Word {
    pub text: Arc<str>,
    pub span: Span,
}

#[derive(Debug)]
pub enum Statement {
    Let { name: Word, value: Tree },
    Define { name: Word, parameters: Vec<Word>, body: Tree },
    Operator { name: Word, parameters: Vec<Word> },
    Show { traced: bool, value: Tree },
    Assert(Tree),
    Lemma { name: Word, claim: Tree },
    Command(Command),
}

#[derive(Debug)]
pub struct Command {
    /// Without the colon.
    pub name: Word,
    pub arguments: Vec<Word>,
    pub traced: bool,
    pub value: Option<Tree>,
}

/// A value in postfix order: each node comes after its operands. So a chain of a million operators, or
/// of round brackets, is built, evaluated and dropped without recursion.
#[derive(Debug, Default)]
pub struct Tree {
    pub nodes: Vec<Node>,
}

impl Tree {
    pub fn span(&self) -> Span {
        self.nodes.iter().map(|node| node.span).reduce(Span::to).unwrap_or_default()
    }

    /// Whether `test` holds of a node of this tree, or of one that it holds.
    pub fn any(&self, test: impl Fn(&Operation) -> bool) -> bool {
        Node::all(&self.nodes).any(|node| test(&node.operation))
    }

    /// The name that this is, if it is no more than that.
    pub fn as_name(&self) -> Option<&str> {
        match &self.nodes[..] {
            [Node { operation: Operation::Name(name), .. }] => Some(name),
            _ => None,
        }
    }
}

impl Node {
    /// Each of `nodes`, followed by those of the trees that it holds.
    pub fn all(nodes: &[Self]) -> impl Iterator<Item = &Self> {
        let mut pending = vec![nodes.iter()];
        std::iter::from_fn(move || {
            loop {
                let Some(node) = pending.last_mut()?.next() else {
                    pending.pop();
                    continue;
                };
                pending.extend(node.operation.subtrees().into_iter().rev().map(|tree| tree.nodes.iter()));
                return Some(node);
            }
        })
    }
}

impl Operation {
    /// The name that this looks up, as a value or as a function.
    pub fn name(&self) -> Option<&str> {
        match self {
            Self::Name(name) => Some(name),
            Self::Call(call) => Some(&call.name.text),
            _ => None,
        }
    }

    /// How many operands come before it.
    pub fn operands(&self) -> usize {
        match self {
            Self::Chain(steps) => steps.0.len() + 1,
            Self::Sum | Self::Difference | Self::Range | Self::Product(_) | Self::Relation(_) => 2,
            Self::Closure(_)
            | Self::Power(..)
            | Self::Restart(_)
            | Self::Index(_)
            | Self::Complement
            | Self::Given(_)
            | Self::Not
            | Self::Connective(..)
            | Self::Group => 1,
            _ => 0,
        }
    }

    /// The trees that this holds, but for those of a block.
    pub fn subtrees(&self) -> Vec<&Tree> {
        match self {
            Self::Power(_, tree) | Self::Index(tree) | Self::Connective(_, tree) | Self::Given(tree) => {
                vec![tree]
            }
            Self::By(cited) => {
                let arguments = cited.citations.iter().filter_map(|citation| citation.arguments.as_ref());
                [&cited.claim].into_iter().chain(arguments.flatten()).collect()
            }
            Self::Theory(rows) => rows.iter().flat_map(Hypothesis::trees).collect(),
            Self::Conditional(trees) => trees.iter().collect(),
            Self::List(trees) => trees.iter().collect(),
            Self::LongPomset(pomset) => pomset.leaves.iter().collect(),
            Self::Call(call) => {
                call.arguments.iter().chain(call.options.iter().map(|option| &option.1)).collect()
            }
            Self::Quantified(quantified) => {
                quantified.binder.domain.iter().chain([&quantified.claim]).collect()
            }
            Self::Comprehension(comprehension) => {
                let clauses =
                    comprehension.clauses.iter().map(|(Clause::For(_, tree) | Clause::If(tree))| tree);
                clauses.chain([&comprehension.item]).collect()
            }
            _ => Vec::new(),
        }
    }
}

impl From<Node> for Tree {
    fn from(node: Node) -> Self {
        Self { nodes: vec![node] }
    }
}

impl Drop for Tree {
    /// Trees can hold each other too deeply for a fixed stack.
    fn drop(&mut self) {
        let nodes = std::mem::take(&mut self.nodes);
        with_stack(|| drop(nodes));
    }
}

#[derive(Debug)]
pub struct Node {
    pub operation: Operation,
    /// The node's own tokens, without the operands that come before it.
    pub span: Span,
}

#[derive(Debug)]
pub enum Operation {
    Zero,
    One,
    /// The digits of any other number.
    Number(Arc<str>),
    Name(Arc<str>),
    Quoted(Arc<str>),
    LongPomset(Arc<LongPomset>),
    /// `%`.
    LastResult,
    Sum,
    Difference,
    Range,
    Product(Composition),
    Closure(Composition),
    Power(Composition, Box<Tree>),
    /// `@`, and the state or non-terminal after it.
    Restart(Box<Word>),
    Index(Box<Tree>),
    /// `~p`.
    Complement,
    Relation(Relation),
    /// Two or more relations, each with the span of its sign. They have one more operand than that.
    Chain(Box<Steps>),
    /// With the claim. Its operand is the theory, which has to be known first.
    Given(Box<Tree>),
    By(Box<Cited>),
    Not,
    /// With its right side, which may go unevaluated.
    Connective(Connective, Box<Tree>),
    /// The claim, and the two branches.
    Conditional(Box<[Tree; 3]>),
    Quantified(Box<Quantified>),
    List(Box<[Tree]>),
    Comprehension(Box<Comprehension>),
    /// Brackets around the operand. The span is from one to the other.
    Group,
    Call(Box<Call>),
    Block(Box<Block>),
    /// Unlike the other blocks, it sees the names outside it.
    Theory(Box<[Hypothesis]>),
}

#[derive(Debug)]
pub struct Steps(pub Vec<(Relation, Span)>);

/// A claim, and the lemmas that its proof may use.
#[derive(Debug)]
pub struct Cited {
    pub claim: Tree,
    pub citations: Vec<Citation>,
}

#[derive(Debug)]
pub struct Citation {
    pub name: Word,
    /// `None` without brackets.
    pub arguments: Option<Vec<Tree>>,
    pub span: Span,
}

/// A row of a theory.
#[derive(Debug)]
pub enum Hypothesis {
    /// A claim, or another theory.
    Value(Tree),
    Tests(Vec<Tree>),
    Exchange(Span),
    /// `none`, as after `modulo =`.
    Nothing,
}

impl Hypothesis {
    fn trees(&self) -> &[Tree] {
        match self {
            Self::Value(tree) => std::slice::from_ref(tree),
            Self::Tests(trees) => trees,
            Self::Exchange(_) | Self::Nothing => &[],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Connective {
    And,
    Or,
    Implies,
    Iff,
}

impl Connective {
    pub fn word(self) -> &'static str {
        match self {
            Self::And => "and",
            Self::Or => "or",
            Self::Implies => "implies",
            Self::Iff => "iff",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    Forall,
    Exists,
}

#[derive(Debug)]
pub struct Quantified {
    pub quantifier: Quantifier,
    pub binder: Binder,
    pub claim: Tree,
}

/// Variables that share a domain.
#[derive(Debug)]
pub struct Binder {
    pub patterns: Vec<Pattern>,
    /// `None` for all expressions.
    pub domain: Option<Tree>,
}

/// A variable, or a list of patterns that takes a list apart.
#[derive(Debug)]
pub enum Pattern {
    Variable(Word),
    List(Vec<Pattern>, Span),
}

impl Pattern {
    /// Patterns nest no deeper than this, so they can be walked by recursion.
    pub const DEEPEST: usize = 32;

    pub fn variables(&self) -> Vec<&Word> {
        match self {
            Self::Variable(name) => vec![name],
            Self::List(patterns, _) => patterns.iter().flat_map(Self::variables).collect(),
        }
    }
}

#[derive(Debug)]
pub struct Comprehension {
    pub item: Tree,
    pub clauses: Vec<Clause>,
}

#[derive(Debug)]
pub enum Clause {
    For(Pattern, Tree),
    If(Tree),
}

#[derive(Debug)]
pub struct Call {
    pub name: Word,
    pub arguments: Vec<Tree>,
    /// Pairs `name = value`.
    pub options: Vec<(Word, Tree)>,
}

#[derive(Debug)]
pub enum Block {
    Automaton(Vec<Transition>),
    Nfa(Vec<Transition>),
    Branching(Vec<BranchingRow>),
    Grammar(Vec<Rule>),
    Poset(Vec<Order>),
    /// A value as `:save` writes it: named parts, and then the whole.
    Saved(Vec<(Option<Word>, Tree)>),
}

/// A letter in a block, where it is never a bound name.
#[derive(Clone, Debug)]
pub struct Letter {
    pub name: Word,
    pub is_quoted: bool,
    pub is_complement: bool,
    /// All of `meet(a, b)`, if it is an application, and its span.
    pub application: Option<(Arc<Call>, Span)>,
}

/// A row of an automaton. Only an NFA has other than one start or target in a row, or no letter.
#[derive(Debug)]
pub enum Transition {
    Start(Vec<Word>),
    Accept(Vec<Word>),
    /// States that need no other row.
    States(Vec<Word>),
    Delta {
        from: Word,
        letter: Option<Letter>,
        to: Vec<Word>,
    },
    Gamma {
        from: Word,
        threads: [Word; 2],
        to: Vec<Word>,
    },
}

/// A row of a branching automaton.
#[derive(Debug)]
pub enum BranchingRow {
    AsInNfa(Transition),
    Fork { from: Word, to: Vec<Word> },
    Join { from: Vec<Word>, to: Vec<Word> },
}

impl BranchingRow {
    pub fn states(&self) -> Vec<&Word> {
        match self {
            Self::AsInNfa(row) => row.states(),
            Self::Fork { from, to } => [from].into_iter().chain(to).collect(),
            Self::Join { from, to } => from.iter().chain(to).collect(),
        }
    }
}

impl Transition {
    pub fn states(&self) -> Vec<&Word> {
        match self {
            Self::Start(states) | Self::Accept(states) | Self::States(states) => states.iter().collect(),
            Self::Delta { from, to, .. } => [from].into_iter().chain(to).collect(),
            Self::Gamma { from, threads: [r, s], to } => [from, r, s].into_iter().chain(to).collect(),
        }
    }
}

/// A row of a grammar.
#[derive(Debug)]
pub struct Rule {
    pub head: Word,
    pub alternatives: Vec<Tree>,
}

/// A row of a poset.
#[derive(Debug)]
pub enum Order {
    Event {
        name: Word,
        letter: Letter,
    },
    /// Each event is below the next.
    Chain(Vec<Word>),
}
