//! The commands of LaTeX that are read, each as the plain text that it stands for.

use super::relations::Relation;
use std::borrow::Cow;

/// Besides those of relations. They have no backslash here.
const COMMANDS: &[(&[&str], &str)] = &[
    (&["cdot", "circ"], "·"),
    (&["cup"], "+"),
    (&["parallel", "|", "Vert"], "∥"),
    (&["ast", "star"], "*"),
    (&["dagger", "dag"], "†"),
    (&["varepsilon", "epsilon"], "ε"),
    (&["emptyset", "varnothing"], "∅"),
    (&["to", "rightarrow"], "→"),
    (&["mid", "vert"], "|"),
    (&["top"], "⊤"),
    (&["bot"], "⊥"),
    (&["in"], "∈"),
    (&["bar", "overline"], "~"),
    (&["neg", "lnot"], "¬"),
    (&["land", "wedge"], "∧"),
    (&["lor", "vee"], "∨"),
    (&["implies", "Rightarrow"], "⇒"),
    (&["iff", "Leftrightarrow"], "⇔"),
    (&["forall"], "∀"),
    (&["exists"], "∃"),
    (&["left(", "(", "["], "("),
    (&["right)", ")", "]"], ")"),
];

const GREEK: &str = "alpha α beta β gamma γ delta δ zeta ζ eta η theta θ vartheta θ iota ι kappa κ lambda λ mu μ \
    nu ν xi ξ pi π varpi π rho ρ varrho ρ sigma σ varsigma ς tau τ upsilon υ phi φ varphi φ chi χ psi ψ omega ω \
    Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Upsilon Υ Phi Φ Psi Ψ Omega Ω";

/// The letter that a command without its backslash is.
pub fn greek_letter(command: &str) -> Option<&'static str> {
    let mut words = GREEK.split(' ');
    words.find(|&word| word == command)?;
    words.next()
}

/// The sign or letter that a command without its backslash stands for.
pub fn meaning(command: &str) -> Option<&'static str> {
    let listed = COMMANDS.iter().find(|(names, _)| names.contains(&command)).map(|entry| entry.1);
    let relation = || Relation::spelled(&format!("\\{command}")).and_then(Relation::plain_spelling);
    listed.or_else(|| greek_letter(command)).or_else(relation)
}

/// The name that a token such as `\alpha_1` or `\mathsf{go}` is, without its backslash.
pub fn name(command: &str) -> Option<String> {
    if let Some((_, braced)) = command.split_once('{') {
        return Some(braced.trim_end_matches('}').into());
    }
    let (letter, rest) = command.split_at(command.find(['_', '\'']).unwrap_or(command.len()));
    Some(format!("{}{rest}", greek_letter(letter)?))
}

/// One token, as it is written without LaTeX.
pub fn without_latex(token: &str) -> Cow<'_, str> {
    match token.strip_prefix('\\') {
        Some(command) if let Some(sign) = meaning(command) => sign.into(),
        Some(command) if let Some(name) = name(command) => name.into(),
        _ if token == "$" => "".into(),
        _ => token.into(),
    }
}
