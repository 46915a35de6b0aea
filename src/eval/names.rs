//! What the names in a tree mean. This is settled before any work is done for its value.

use super::bindings::{Bindings, LAST_RESULT};
use super::context::{Context, Marks, Operand};
use super::functions;
use super::functions::Arguments;
use super::lint::misreadings;
use super::report::caution::Caution;
use super::report::failure::{Fallible, Fault, known};
use super::report::lemma::LemmaFault;
use super::value::Value;
use crate::base::{OrderedMap, OrderedSet};
use crate::syntax::lexer::{is_capitalised, tokens};
use crate::syntax::lookalikes::in_latin;
use crate::syntax::span::Span;
use crate::syntax::tree::{
    Block, Call, Clause, Connective, Hypothesis, Node, Operation, Pattern, Tree, Word,
};
use std::sync::Arc;

#[derive(Default)]
pub struct Names {
    /// The session's names that are used, in the order of their first use.
    pub bound: OrderedSet<Arc<str>>,
    /// The bare names that are letters, each with the place of its first use.
    pub letters: OrderedMap<Arc<str>, Span>,
    pub letters_of_blocks: OrderedSet<Arc<str>>,
    /// The variables and non-terminals, wherever they are declared.
    pub variables: OrderedSet<Arc<str>>,
    /// The letters that a row `tests` names.
    pub tests: OrderedSet<Arc<str>>,
    /// Whether it has rows or premises, or is a function that may be used as one.
    pub may_have_hypotheses: bool,
    /// The places of the letters whose names a hidden binding has, which a saved session must quote.
    pub shadowed: Vec<Span>,
    /// The built-in functions that are called, and whose names a hidden function has.
    pub shadowed_functions: OrderedSet<Arc<str>>,
    /// The places of `%`.
    pub last_results: Vec<Span>,
    /// The files that the body of a function imports by name. They are read now, as a name is looked up now.
    pub imports: Vec<(Span, Value)>,
}

impl Names {
    /// Fails on a name or a call that can mean nothing, and warns of one that may be misread. The tree may
    /// be the body of a function, with its name and parameters.
    pub fn of(
        context: &mut Context<'_>,
        bindings: &Bindings,
        tree: &Tree,
        function: Option<(&Word, &[Word])>,
    ) -> Fallible<Self> {
        let own = function.map(|(name, parameters)| {
            (&*name.text, Vec::from_iter(parameters.iter().map(|word| word.text.clone())))
        });
        let mut resolver = Resolver { bindings, own, locals: Vec::new(), names: Self::default() };
        resolver.declare(function.into_iter().flat_map(|(_, parameters)| parameters))?;
        resolver.visit(context, tree)?;
        for (name, &span) in &resolver.names.letters {
            let is_in_use = |latin: &String| {
                resolver.names.letters.contains_key(&**latin)
                    || context.terms.alphabet.find(latin).is_some()
                    || bindings.visible(latin).is_some()
            };
            let twin = in_latin(name).filter(is_in_use).map(|latin| Caution::Twin { latin });
            twin.or_else(|| misreadings::of_letter(name))
                .into_iter()
                .for_each(|caution| context.warn(span, caution));
        }
        Ok(resolver.names)
    }
}

struct Resolver<'a> {
    bindings: &'a Bindings,
    /// The function that is being defined, and its parameters.
    own: Option<(&'a str, Vec<Arc<str>>)>,
    locals: Vec<Arc<str>>,
    names: Names,
}

impl Resolver<'_> {
    fn declare<'w>(&mut self, variables: impl Iterator<Item = &'w Word>) -> Fallible<()> {
        let mut declared = OrderedSet::default();
        for variable in variables {
            if !declared.insert(variable.text.clone()) {
                return Err(Fault::RepeatedVariable.at(variable.span));
            }
        }
        self.names.variables.extend(declared.iter().cloned());
        self.locals.extend(declared);
        Ok(())
    }

    fn is_local(&self, name: &str) -> bool {
        self.own.as_ref().is_some_and(|own| own.0 == name)
            || self.locals.iter().rev().any(|local| **local == *name)
    }

    fn note_use(&mut self, name: &Arc<str>) {
        if !self.names.bound.contains(name) {
            self.names.bound.insert(name.clone());
        }
    }

    fn visit(&mut self, context: &mut Context<'_>, tree: &Tree) -> Fallible<()> {
        let budget = context.budget;
        misreadings::in_tree(context, tree);
        budget.deeper(|| {
            tree.nodes.iter().try_for_each(|node| {
                budget.tick().map_err(Into::into).and_then(|()| self.visit_node(context, node))
            })
        })
    }

    fn visit_node(
        &mut self,
        context: &mut Context<'_>,
        &Node { ref operation, span }: &Node,
    ) -> Fallible<()> {
        let outer = self.locals.len();
        self.note_hypotheses(operation);
        match operation {
            Operation::Name(name) => self.name(name, span)?,
            Operation::LastResult => {
                self.bindings.visible(LAST_RESULT).ok_or_else(|| Fault::NoLastResult.at(span))?;
                self.note_use(&LAST_RESULT.into());
                self.names.last_results.push(span);
            }
            Operation::Call(call) => {
                call.arguments.iter().try_for_each(|argument| self.visit(context, argument))?;
                self.call(context, call, span)?;
            }
            Operation::Quantified(quantified) => {
                quantified.binder.domain.iter().try_for_each(|domain| self.visit(context, domain))?;
                self.declare(quantified.binder.patterns.iter().flat_map(Pattern::variables))?;
                self.visit(context, &quantified.claim)?;
            }
            Operation::By(cited) => {
                self.visit(context, &cited.claim)?;
                for citation in &cited.citations {
                    self.lemma(&citation.name)?;
                    citation
                        .arguments
                        .iter()
                        .flatten()
                        .try_for_each(|argument| self.visit(context, argument))?;
                }
            }
            Operation::Comprehension(comprehension) => {
                for clause in &comprehension.clauses {
                    let (Clause::For(_, tree) | Clause::If(tree)) = clause;
                    self.visit(context, tree)?;
                    if let Clause::For(pattern, _) = clause {
                        self.declare(pattern.variables().into_iter())?;
                    }
                }
                self.visit(context, &comprehension.item)?;
            }
            Operation::Block(block) if !matches!(**block, Block::Saved(_)) => {
                let is_function = |value: &Value| matches!(value, Value::Function(_));
                let is_bound = |name: &str| {
                    self.locals.iter().any(|local| **local == *name)
                        || self.bindings.visible(name).is_some_and(|value| !is_function(value))
                };
                let letters = misreadings::in_block(context, block, &is_bound);
                self.names.letters_of_blocks.extend(letters.into_iter().map(Arc::from));
                if let Block::Grammar(rules) = &**block {
                    self.names.variables.extend(rules.iter().map(|rule| rule.head.text.clone()));
                    for node in rules.iter().flat_map(|rule| &rule.alternatives).flat_map(|tree| &tree.nodes)
                    {
                        if let Operation::Call(call) = &node.operation
                            && self.bindings.visible(&call.name.text).is_some()
                        {
                            self.note_use(&call.name.text);
                        }
                    }
                }
            }
            Operation::LongPomset(pomset) => {
                let (known, source) = (self.names.shadowed.len(), context.site.source.clone());
                pomset.leaves.iter().try_for_each(|leaf| self.visit(context, leaf))?;
                // A leaf is only the first use of its name.
                let hidden =
                    OrderedSet::from_iter(self.names.shadowed.drain(known..).map(|at| at.of(&source.text)));
                if !hidden.is_empty() {
                    let all = tokens(&source.text[..span.end()], span.start()).map(|token| token.span);
                    self.names.shadowed.extend(all.filter(|at| hidden.contains(at.of(&source.text))));
                }
            }
            _ => operation.subtrees().into_iter().try_for_each(|tree| self.visit(context, tree))?,
        }
        self.locals.truncate(outer);
        Ok(())
    }

    fn note_hypotheses(&mut self, operation: &Operation) {
        self.names.may_have_hypotheses |= match operation {
            Operation::Theory(_) | Operation::Given(_) => true,
            Operation::Connective(connective, _) => {
                matches!(connective, Connective::Implies | Connective::Iff)
            }
            Operation::Relation(_) | Operation::Chain(_) => self.own.is_some(),
            _ => false,
        };
        let Operation::Theory(rows) = operation else { return };
        for row in rows {
            if let Hypothesis::Tests(tests) = row {
                self.names.tests.extend(tests.iter().filter_map(Tree::as_name).map(Arc::from));
            }
        }
    }

    fn name(&mut self, name: &Arc<str>, span: Span) -> Fallible<()> {
        let bindings = self.bindings;
        if self.is_local(name) {
            return Ok(());
        }
        if bindings.visible(name).is_some() {
            self.note_use(name);
            return Ok(());
        }
        self.names.shadowed.extend(bindings.is_hidden(name).then_some(span));
        if !self.names.letters.contains_key(name) {
            if is_capitalised(name) {
                let bound = bindings.iter().map(|(name, _)| name).filter(|name| !bindings.is_hidden(name));
                return Err(Fault::UnknownName {
                    known: known(bound.chain(self.locals.iter().map(|local| &**local))),
                }
                .at(span));
            }
            self.names.letters.insert(name.clone(), span);
        }
        Ok(())
    }

    /// A name after `by` is never a letter.
    fn lemma(&mut self, name: &Word) -> Fallible<()> {
        let bindings = self.bindings;
        if self.is_local(&name.text) || bindings.visible(&name.text).is_some() {
            return self.name(&name.text, name.span);
        }
        let lemmas = bindings
            .iter()
            .filter(|(name, value)| matches!(value, Value::Lemma(_)) && !bindings.is_hidden(name));
        Err(LemmaFault::Unknown { known: known(lemmas.map(|(name, _)| name)) }.at(name.span))
    }

    fn call(&mut self, context: &mut Context<'_>, call: &Call, span: Span) -> Fallible<()> {
        let name = &call.name.text;
        // Whether a variable is a function only shows when it has a value.
        let is_variable = self.locals.contains(name);
        match (&self.own, self.bindings.visible(name)) {
            (Some((own, parameters)), _) if !is_variable && *own == &**name => {
                functions::check_defined(own, parameters, call, span)
            }
            (_, Some(Value::Function(definition))) if !is_variable => {
                self.note_use(name);
                functions::check_defined(name, &definition.parameters, call, span)
            }
            _ if functions::find(name).is_some() => {
                if self.bindings.is_hidden(name)
                    && matches!(self.bindings.get(name), Some(Value::Function(_)))
                {
                    self.names.shadowed_functions.insert(name.clone());
                }
                match functions::resolve(call, span, false) {
                    Ok(resolved) => {
                        if let (Some(_), "import", [path]) = (&self.own, &**name, &call.arguments[..])
                            && let [Node { operation: Operation::Quoted(text), span: at }] = &path.nodes[..]
                        {
                            let path = (Value::Expression(context.terms.letter(text)), Marks::default());
                            let values = [Operand::at(*at, path)];
                            self.names
                                .imports
                                .push((span, (resolved.function.run)(context, &Arguments::of(&values))?));
                        }
                        resolved.options.into_iter().try_for_each(|(option, value)| {
                            if let ("using", [Node { operation: Operation::Quoted(text), .. }]) =
                                (option, &value.nodes[..])
                            {
                                let bindings = self.bindings;
                                let own = functions::laws::names_in(text)
                                    .filter(|name| bindings.visible(name).is_some());
                                own.for_each(|name| self.note_use(&name.into()));
                            }
                            self.visit(context, value)
                        })
                    }
                    Err(failure) => {
                        if is_variable {
                            Ok(())
                        } else {
                            Err(failure)
                        }
                    }
                }
            }
            _ if is_variable => Ok(()),
            (_, bound) => {
                let defined = self.bindings.iter().filter(|(_, value)| matches!(value, Value::Function(_)));
                let is_value = bound.is_some()
                    || context.terms.alphabet.find(name).is_some()
                    || self.names.letters.contains_key(name);
                let could_be_operand = call.arguments.len() == 1
                    && (is_value || (self.own.is_none() && name.chars().count() <= 2));
                Err(Fault::UnknownFunction {
                    defined: known(defined.map(|(name, _)| name)),
                    could_be_operand,
                }
                .at(call.name.span))
            }
        }
    }
}
