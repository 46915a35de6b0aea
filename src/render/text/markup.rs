//! Text tagged by meaning. It always uses the paper's symbols; each back end spells them its own way.

/// What a piece of text is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    /// Prose, which may hold symbols.
    Plain,
    /// The bare name of a letter. The back end adds quotes where they are needed.
    Letter,
    /// A letter that needs quotes whatever its name.
    QuotedLetter,
    /// A letter that is shown as it stands.
    BareLetter,
    /// The name of an operator of the user's, before its arguments.
    Applied,
    /// The name of a state, a non-terminal or a test.
    State,
    /// The `0` or `1` of an expression.
    Unit,
    /// Numbers, and other constants.
    Constant,
    /// `+`, `·`, `∥`, `*` and `†`, with the spaces around them.
    Operator,
    /// `=`, `→`, `≤` and the like, with the spaces around them. Equations align at the first one.
    Relation,
    /// Brackets, commas and spaces inside a formula.
    Punctuation,
    /// Keywords, functions and headings.
    Keyword,
    /// Remarks beside the main text.
    Comment,
    /// The label of a lemma in a LaTeX document, which stands for its number.
    Reference,
    True,
    False,
    Unknown,
}

/// The two halves of the arrow of a trace `q ──U─→ r`, each a [`Tone::Relation`].
pub const ARROW_TAIL: &str = " ──";
pub const ARROW_HEAD: &str = "─→ ";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Markup {
    text: String,
    /// Where each piece ends. The output limit keeps the text within 32 bits.
    pieces: Vec<(u32, Tone)>,
}

impl Markup {
    pub fn put(&mut self, tone: Tone, text: &str) {
        self.text.push_str(text);
        self.pieces.push((self.text.len() as u32, tone));
    }

    pub fn add(&mut self, piece: impl Piece) {
        piece.add_to(self);
    }

    /// In bytes.
    pub fn len(&self) -> usize {
        self.text.len()
    }

    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    pub fn pieces(&self) -> impl Iterator<Item = (Tone, &str)> {
        let mut start = 0;
        self.pieces.iter().map(move |&(end, tone)| {
            (tone, &self.text[std::mem::replace(&mut start, end as usize)..end as usize])
        })
    }

    /// `items` with `separator` between them.
    pub fn join<P: Piece>(items: impl IntoIterator<Item = P>, separator: impl Piece + Copy) -> Self {
        let mut joined = Self::default();
        for (index, item) in items.into_iter().enumerate() {
            if index > 0 {
                joined.add(separator);
            }
            joined.add(item);
        }
        joined
    }

    /// The same text as a remark: its prose recedes, and its formulas keep their tones.
    pub fn as_comment(&self) -> Self {
        let mut comment = self.clone();
        comment
            .pieces
            .iter_mut()
            .filter(|piece| piece.1 == Tone::Plain)
            .for_each(|piece| piece.1 = Tone::Comment);
        comment
    }
}

/// What [`markup!`] can put together. A bare string is prose.
pub trait Piece {
    fn add_to(self, markup: &mut Markup);
}

impl Piece for &str {
    fn add_to(self, markup: &mut Markup) {
        markup.put(Tone::Plain, self);
    }
}

impl Piece for String {
    fn add_to(self, markup: &mut Markup) {
        markup.put(Tone::Plain, &self);
    }
}

impl<S: AsRef<str>> Piece for (Tone, S) {
    fn add_to(self, markup: &mut Markup) {
        markup.put(self.0, self.1.as_ref());
    }
}

impl Piece for &Markup {
    fn add_to(self, markup: &mut Markup) {
        self.pieces().for_each(|(tone, text)| markup.put(tone, text));
    }
}

impl Piece for Markup {
    fn add_to(self, markup: &mut Markup) {
        markup.add(&self);
    }
}

impl<P: Piece> Piece for Option<P> {
    fn add_to(self, markup: &mut Markup) {
        self.into_iter().for_each(|piece| markup.add(piece));
    }
}

/// The pieces, one after the other.
macro_rules! markup {
    ($($piece:expr),+ $(,)?) => {{
        let mut markup = $crate::render::text::markup::Markup::default();
        $(markup.add($piece);)+
        markup
    }};
}
pub(crate) use markup;

pub const COMMA: (Tone, &str) = (Tone::Punctuation, ", ");
pub const EQUALS: (Tone, &str) = (Tone::Relation, " = ");
pub const ARROW: (Tone, &str) = (Tone::Relation, " → ");

/// `name(first, second, …)`.
pub fn call(name: &str, arguments: impl IntoIterator<Item = Markup>) -> Markup {
    markup![
        (Tone::Keyword, name),
        (Tone::Punctuation, "("),
        Markup::join(arguments, COMMA),
        (Tone::Punctuation, ")")
    ]
}

/// "1 state", "2 states".
pub fn count(number: impl ToString, noun: &str) -> String {
    let number = number.to_string();
    format!("{number} {noun}{}", if number == "1" { "" } else { "s" })
}

/// `{first, second, …}`.
pub fn set(members: impl IntoIterator<Item = Markup>) -> Markup {
    markup![(Tone::Punctuation, "{"), Markup::join(members, COMMA), (Tone::Punctuation, "}")]
}

/// `from ──label─→ to`.
pub fn labelled_arrow(from: Markup, label: Markup, to: Markup) -> Markup {
    markup![from, (Tone::Relation, ARROW_TAIL), label, (Tone::Relation, ARROW_HEAD), to]
}
