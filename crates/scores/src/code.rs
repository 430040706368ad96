//! Coded answers, which every questionnaire checks in the same way.

pub(crate) const YES_NO: [&str; 2] = ["yes", "no"];

/// An answer that is not one of its question's codes.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("\"{found}\" is not an answer to {question}; use one of: {}", .codes.join(", "))]
pub struct BadCode {
    pub question: &'static str,
    pub found: String,
    pub codes: &'static [&'static str],
}

/// What the answer is or may turn out to be: its own code, or every code while it is blank.
pub(crate) fn possible(
    question: &'static str,
    codes: &'static [&'static str],
    answer: Option<&str>,
) -> Result<&'static [&'static str], BadCode> {
    let Some(answer) = answer else { return Ok(codes) };
    let code = codes.iter().find(|code| **code == answer);
    code.map(std::slice::from_ref).ok_or_else(|| BadCode { question, found: answer.to_owned(), codes })
}
