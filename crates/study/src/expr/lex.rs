//! Splits an expression into its words, numbers and signs.

use rust_decimal::Decimal;

use super::Refusal;

pub(crate) const RESERVED_WORDS: [&str; 7] = ["and", "or", "not", "in", "true", "false", "this"];
const LONGEST: usize = 8000;
const SIGNS: [&str; 16] = ["==", "!=", "<=", ">=", "<", ">", "+", "-", "*", "/", "(", ")", "[", "]", ",", "."];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Token<'a> {
    Number(Decimal),
    Seconds(Decimal),
    Code(&'a str),
    Name(&'a str),
    /// A sign or a reserved word.
    Sign(&'static str),
    End,
}

/// Each token with its offset. The last is `End`.
pub(super) fn tokens(text: &str) -> Result<Vec<(Token<'_>, usize)>, Refusal> {
    if text.len() > LONGEST {
        return Err(Refusal::At(0, format!("an expression may be at most {LONGEST} characters long")));
    }
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let at = text.len() - rest.len();
        let (token, length) = token(first, rest).map_err(|message| Refusal::At(at, message))?;
        tokens.push((token, at));
        rest = rest[length..].trim_start();
    }
    tokens.push((Token::End, text.trim_end().len()));
    Ok(tokens)
}

fn token(first: char, text: &str) -> Result<(Token<'_>, usize), String> {
    let in_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
    if first.is_ascii_digit() {
        let digits = run(text, |c| c.is_ascii_digit() || c == '.');
        let unit = run(&text[digits.len()..], in_word);
        return Ok((number(digits, unit)?, digits.len() + unit.len()));
    }
    if in_word(first) {
        let word = run(text, in_word);
        let reserved = RESERVED_WORDS.into_iter().find(|reserved| *reserved == word);
        return Ok((reserved.map_or(Token::Name(word), Token::Sign), word.len()));
    }
    if first == '\'' {
        let (code, _) = text[1..].split_once('\'').ok_or("this code has no closing `'`")?;
        return Ok((Token::Code(code), code.len() + 2));
    }
    match (SIGNS.into_iter().find(|sign| text.starts_with(sign)), first) {
        (Some(sign), _) => Ok((Token::Sign(sign), sign.len())),
        (None, '=') => Err("write `==` to compare".to_owned()),
        (None, '&' | '|' | '!') => Err("write `and`, `or` and `not` in words".to_owned()),
        (None, '"') => Err("a code goes in single quotes, as in 'female'".to_owned()),
        (None, _) => Err(format!("`{}` has no meaning in an expression", first.escape_debug())),
    }
}

fn run(text: &str, within: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|c| !within(c)).unwrap_or(text.len())]
}

fn number(digits: &str, unit: &str) -> Result<Token<'static>, String> {
    let unreadable = || format!("`{digits}` is not a number of at most 28 digits");
    let number = Decimal::from_str_exact(digits).map_err(|_| unreadable())?;
    let seconds = match unit {
        "" => return Ok(Token::Number(number)),
        "s" => 1,
        "min" => 60,
        "h" => 3600,
        "d" => 86_400,
        _ => return Err(format!("`{unit}` is not a unit of time; use s, min, h or d")),
    };
    number.checked_mul(seconds.into()).map(Token::Seconds).ok_or_else(unreadable)
}
