//! Reads an expression into a tree, with no knowledge of the study.

use super::lex::{Token, tokens};
use super::{Comparison, Datum, Operator, Refusal};

pub(super) const DEEPEST: usize = 24;

pub(super) struct Node<'a> {
    pub syntax: Syntax<'a>,
    pub at: usize,
}

pub(super) enum Syntax<'a> {
    Literal(Datum),
    /// Words joined by dots, each with its offset.
    Name(Vec<(&'a str, usize)>),
    Call(&'a str, Vec<Node<'a>>),
    Not(Box<Node<'a>>),
    Negative(Box<Node<'a>>),
    Logic {
        settled_by: bool,
        terms: Vec<Node<'a>>,
    },
    Compare(Comparison, Box<[Node<'a>; 2]>),
    InList(Box<Node<'a>>, Vec<Node<'a>>),
    InTicked(Box<[Node<'a>; 2]>),
    Arithmetic(Box<Node<'a>>, Vec<(Operator, Node<'a>)>),
}

type Parsed<'a> = Result<Node<'a>, Refusal>;

const COMPARISONS: [(&str, Comparison); 6] = [
    ("==", Comparison::Equal),
    ("!=", Comparison::Unequal),
    ("<", Comparison::Less),
    ("<=", Comparison::AtMost),
    (">", Comparison::Greater),
    (">=", Comparison::AtLeast),
];

pub(super) fn parse(text: &str) -> Parsed<'_> {
    let mut parser = Parser { tokens: tokens(text)?, next: 0, depth: 0 };
    let node = parser.either()?;
    match parser.peek() {
        (Token::End, _) => Ok(node),
        _ => Err(parser.expected("an operator, such as `and` or `+`")),
    }
}

struct Parser<'a> {
    tokens: Vec<(Token<'a>, usize)>,
    next: usize,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> (Token<'a>, usize) {
        self.tokens[self.next]
    }

    fn take(&mut self, sign: &str) -> bool {
        let found = matches!(self.peek().0, Token::Sign(next) if next == sign);
        self.next += usize::from(found);
        found
    }

    fn take_any<T: Copy>(&mut self, signs: &[(&str, T)]) -> Option<T> {
        signs.iter().find(|(sign, _)| self.take(sign)).map(|(_, meaning)| *meaning)
    }

    fn expected(&self, what: &str) -> Refusal {
        match self.peek() {
            (Token::End, at) => Refusal::At(at, format!("the expression ends where it needs {what}")),
            (_, at) => Refusal::At(at, format!("expected {what} here")),
        }
    }

    fn nested(&mut self, part: fn(&mut Self) -> Parsed<'a>) -> Parsed<'a> {
        if self.depth == DEEPEST {
            return Err(Refusal::At(self.peek().1, format!("an expression may nest at most {DEEPEST} deep")));
        }
        self.depth += 1;
        let node = part(self);
        self.depth -= 1;
        node
    }

    fn either(&mut self) -> Parsed<'a> {
        self.logic("or", true, |parser| parser.logic("and", false, Self::negation))
    }

    fn logic(&mut self, word: &str, settled_by: bool, term: fn(&mut Self) -> Parsed<'a>) -> Parsed<'a> {
        let first = term(self)?;
        if !self.take(word) {
            return Ok(first);
        }
        let at = first.at;
        let mut terms = vec![first, term(self)?];
        while self.take(word) {
            terms.push(term(self)?);
        }
        Ok(Node { syntax: Syntax::Logic { settled_by, terms }, at })
    }

    fn negation(&mut self) -> Parsed<'a> {
        let at = self.peek().1;
        match self.take("not") {
            true => Ok(Node { syntax: Syntax::Not(Box::new(self.nested(Self::negation)?)), at }),
            false => self.comparison(),
        }
    }

    fn comparison(&mut self) -> Parsed<'a> {
        let left = self.sum()?;
        let at = left.at;
        let syntax = if let Some(comparison) = self.take_any(&COMPARISONS) {
            Syntax::Compare(comparison, Box::new([left, self.sum()?]))
        } else if self.take("in") {
            self.membership(left)?
        } else if self.take("not") {
            if !self.take("in") {
                return Err(self.expected("`in`"));
            }
            Syntax::Not(Box::new(Node { syntax: self.membership(left)?, at }))
        } else {
            return Ok(left);
        };
        let next = self.peek().1;
        match self.take_any(&COMPARISONS) {
            Some(_) => Err(Refusal::At(next, "join two comparisons with `and`".to_owned())),
            None => Ok(Node { syntax, at }),
        }
    }

    fn membership(&mut self, item: Node<'a>) -> Result<Syntax<'a>, Refusal> {
        Ok(match self.take("[") {
            true => Syntax::InList(Box::new(item), self.list("]")?),
            false => Syntax::InTicked(Box::new([item, self.sum()?])),
        })
    }

    fn sum(&mut self) -> Parsed<'a> {
        self.chain(&[("+", Operator::Add), ("-", Operator::Subtract)], |parser| {
            parser.chain(&[("*", Operator::Multiply), ("/", Operator::Divide)], Self::operand)
        })
    }

    fn chain(&mut self, signs: &[(&str, Operator)], term: fn(&mut Self) -> Parsed<'a>) -> Parsed<'a> {
        let first = term(self)?;
        let mut rest = Vec::new();
        while let Some(operator) = self.take_any(signs) {
            rest.push((operator, term(self)?));
        }
        let at = first.at;
        Ok(if rest.is_empty() { first } else { Node { syntax: Syntax::Arithmetic(Box::new(first), rest), at } })
    }

    fn operand(&mut self) -> Parsed<'a> {
        let (token, at) = self.peek();
        let mut literal = |datum| {
            self.next += 1;
            Syntax::Literal(datum)
        };
        let syntax = match token {
            Token::Number(number) => literal(Datum::Number(number)),
            Token::Seconds(seconds) => literal(Datum::Duration(seconds)),
            Token::Code(code) => literal(Datum::Code(code.into())),
            Token::Sign(word @ ("true" | "false")) => literal(Datum::YesNo(word == "true")),
            Token::Name(word) | Token::Sign(word @ "this") => self.name_or_call(word, at)?,
            _ if self.take("-") => Syntax::Negative(Box::new(self.nested(Self::operand)?)),
            _ if self.take("(") => {
                let inner = self.nested(Self::either)?;
                return if self.take(")") { Ok(inner) } else { Err(self.expected("`)`")) };
            }
            _ => return Err(self.expected("a value")),
        };
        Ok(Node { syntax, at })
    }

    fn name_or_call(&mut self, word: &'a str, at: usize) -> Result<Syntax<'a>, Refusal> {
        self.next += 1;
        if self.take("(") {
            return Ok(Syntax::Call(word, self.list(")")?));
        }
        let mut parts = vec![(word, at)];
        while self.take(".") {
            let (Token::Name(part), at) = self.peek() else { return Err(self.expected("a name")) };
            parts.push((part, at));
            self.next += 1;
        }
        Ok(Syntax::Name(parts))
    }

    fn list(&mut self, close: &str) -> Result<Vec<Node<'a>>, Refusal> {
        let mut items = Vec::new();
        while !self.take(close) {
            if !items.is_empty() && !self.take(",") {
                return Err(self.expected(&format!("`,` or `{close}`")));
            }
            items.push(self.nested(Self::either)?);
        }
        Ok(items)
    }
}
