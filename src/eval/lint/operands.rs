//! Finds the misreadings that only show once the operands have their values.

use crate::base::limits::Limited;
use crate::eval::context::{Context, Operand};
use crate::eval::report::caution::Caution;
use crate::eval::value::Value;
use crate::objects::alphabet::Letter;

/// A longer operand is not looked into, so that a long chain of operators is checked in linear time.
const LONGEST_TEXT: usize = 200;

/// Warns where one of two languages seems to be written over the other's letters, and is not.
pub fn check_pair(context: &mut Context<'_>, left: &Operand, right: &Operand) -> Limited<()> {
    for (operand, other) in [(left, right), (right, left)] {
        check_digits(context, operand, other)?;
        check_words(context, operand, other)?;
    }
    Ok(())
}

/// The same for the operands of an operator. Beside `"0"` or `"1"`, a bare digit is plainly the constant.
pub fn check_operation(context: &mut Context<'_>, left: &Operand, right: &Operand) -> Limited<()> {
    for (operand, other) in [(left, right), (right, left)] {
        let text = other.span.of(context.site.text());
        if text.len() <= LONGEST_TEXT && (text.contains("regex") || !text.contains('"')) {
            check_digits(context, operand, other)?;
        }
    }
    Ok(())
}

/// `0` and `1`, beside a language in which those are letters.
fn check_digits(context: &mut Context<'_>, digits: &Operand, other: &Operand) -> Limited<()> {
    let is_in_digits = !digits.marks.is_language
        && matches!(digits.value, Value::Expression(e) if context.terms.facts(e).letters == 0);
    let binary =
        if is_in_digits { ["0", "1"].map(|name| context.terms.alphabet.find(name)) } else { [None; 2] };
    if binary != [None; 2]
        && let Some(language) = other.value.language()
        && digits.span.of(context.site.text()).contains(['0', '1'])
        && context.letters_of(language)?.into_iter().any(|a| binary.contains(&Some(a)))
    {
        context.warn(digits.span, Caution::BinaryExpression);
    }
    Ok(())
}

/// A letter such as `"ab"`, beside a language that has its characters as letters and does not have it.
/// One that is written bare gets a note instead.
fn check_words(context: &mut Context<'_>, operand: &Operand, other: &Operand) -> Limited<()> {
    let (text, alphabet) = (operand.span.of(context.site.text()), &context.terms.alphabet);
    let Some((own, language)) = operand.value.language().zip(other.value.language()) else { return Ok(()) };
    let suspects = match context.as_letter(operand) {
        Some(a) if text != alphabet.name(a) => vec![a],
        None if matches!(operand.value, Value::Expression(_))
            && text.len() <= LONGEST_TEXT
            && text.contains('"') =>
        {
            let is_quoted = |&a: &Letter| text.contains(&format!("\"{}\"", alphabet.name(a)));
            context.letters_of(own)?.into_iter().filter(is_quoted).collect()
        }
        _ => return Ok(()),
    };
    for suspect in suspects {
        let name = alphabet.name(suspect);
        let spelled =
            name.chars().map(|c| alphabet.find(c.encode_utf8(&mut [0; 4]))).collect::<Option<Vec<_>>>();
        let Some(spelled) = spelled.filter(|spelled| spelled.len() > 1) else { continue };
        let theirs = context.letters_of(language)?;
        if !theirs.contains(&suspect) && spelled.iter().all(|a| theirs.contains(a)) {
            let caution = Caution::WordAsLetter { name: name.into() };
            context.warn(operand.span, caution);
            break;
        }
    }
    Ok(())
}
