//! What to write for a function that pomsh does not have by that name.

/// Other tools' names, and the way to the same thing here.
const WANTED: &[(&[&str], &str)] = &[
    (
        &["negate", "negation", "compl"],
        "write `complement(X)` among all pomsets, or `difference((a + b)*, X)` among words",
    ),
    (
        &["minimal", "minimum_dfa", "reduce"],
        "write `minimize(X)` for words, `canonical(X)`, or `simplify(X)`",
    ),
    (
        &["dfa", "to_dfa", "todfa", "compile", "subsets", "powerset"],
        "write `determinize(X)`, or `automaton(X)` for the derivatives",
    ),
    (&["mirror", "reversal", "rev"], "write `reverse(X)`"),
    (&["intersection", "meet", "product", "and"], "write `intersect(X, Y)`"),
    (&["minus", "subtract", "diff", "without"], "write `difference(X, Y)`"),
    (&["union", "join", "choice", "alt", "or"], "write `X + Y`, or `sum(L)` for a list"),
    (&["concat", "concatenate", "cat", "seq"], "write `X . Y`, or `sequence(L)` for a list"),
    (&["star", "kleene"], "write `X*`"),
    (&["dagger"], "write `X!`"),
    (&["shuffle", "interleave"], "write `interleavings(X || Y)`"),
    (
        &["derivative", "derive", "deriv", "quotient"],
        "write `delta(X, a)`, `gamma(X, g, h)` or `derivatives(X)`",
    ),
    (&["equivalent", "equiv", "equal", "equals", "eq"], "write `X == Y`"),
    (&["subset", "includes", "included", "inclusion"], "write `X <= Y`"),
    (&["accepts", "accept", "member", "matches", "contains"], "write `U in X`"),
    (&["subsumes", "refines", "refine"], "write `X refines Y`"),
    (&["enumerate", "words", "members", "language", "generate"], "write `pomsets(X, n)`"),
    (&["length", "len"], "write `size(v)`"),
    (&["alphabet", "symbols"], "write `letters(X)`"),
    (&["is_empty", "isempty"], "write `empty(X)`"),
    (&["regular", "is_regular"], "write `rational(X)`"),
    (
        &["regexp", "to_regex", "toregex"],
        "write `expression(X)`, or `regex(\"...\")` to read a textbook expression",
    ),
    (&["replace", "subst"], "write `substitute(X, a, Y)`"),
    (&["range"], "write `m..n`"),
    (&["map", "filter"], "write `[f(x) for x in L if CLAIM]`"),
    (&["all", "every", "forall"], "write `forall x in L: CLAIM`"),
    (&["any", "some", "exists"], "write `exists x in L: CLAIM`"),
    (&["counterexample", "example"], "write `witness(V)`"),
    (&["print", "show"], "a value on a line of its own is shown"),
];

pub fn way_to(name: &str) -> Option<&'static str> {
    WANTED.iter().find(|(names, _)| names.contains(&&*name.to_lowercase())).map(|entry| entry.1)
}
