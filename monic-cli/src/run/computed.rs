//! Propositions that compute with a record's values, or that look back at earlier ones.

use std::borrow::Cow;
use std::cell::Cell;

use monic_automata::{Arithmetic, Diagnostic, shorten};

use super::arithmetic;
use super::compare::{self, Likeness, Outcomes};
use super::complaint::{Complaint, Expected, Lack};
use super::condition::{Answer, Constant, Context};
use super::number::{Mark, Number, Reading};
use super::record::{FieldId, Type, Value};

/// The position of a `prev`'s operand among those that each object remembers.
#[derive(Clone, Copy)]
pub struct MemoryId(pub usize);

/// An operand of `prev`.
pub struct Remembered {
    pub expr: Expr,
    pub label: String,
}

/// A value that outlasts its record. It is absent until some step has had it.
#[derive(Clone, Default)]
pub struct Kept {
    pub kind: Type,
    pub text: String,
}

pub enum Expr {
    Field(FieldId),
    Number(Number),
    /// Text, a word or a truth value.
    Literal(Kept),
    Negative(Box<Expr>),
    Abs(Box<Expr>),
    Binary(Arithmetic, Box<Expr>, Box<Expr>, Cell<Division>),
    Previous(Box<Previous>),
}

pub struct Previous {
    pub memory: MemoryId,
    /// Its value before there is an earlier one.
    pub first: Expr,
    /// The field that it looks back at, if it is just that.
    pub field: Option<FieldId>,
    pub label: String,
}

/// What a `/` has done so far.
#[derive(Clone, Copy, Default)]
pub struct Division {
    /// The first line on which it dropped a remainder.
    pub rounded: Option<u64>,
    pub has_had_fraction: bool,
}

pub struct Computed {
    /// As the rule has it.
    pub label: String,
    pub test: Test,
}

pub enum Test {
    Truth(Expr),
    Numbers(Expr, Outcomes, Expr),
    /// `==` or `!=` between the earlier value of a field and what the rule spells out.
    Is(Expr, FieldId, Outcomes, Constant),
    /// `==` or `!=` between values of any type.
    Same(Expr, Outcomes, Expr),
}

/// Why an expression has no value.
pub enum Failure {
    /// It is an error only if it could change the step.
    Lack(Lack),
    Complaint(Complaint),
}

impl From<Complaint> for Failure {
    fn from(complaint: Complaint) -> Self {
        Self::Complaint(complaint)
    }
}

/// The value of an expression.
pub struct Datum<'a> {
    pub kind: Type,
    pub text: Cow<'a, str>,
}

impl Datum<'_> {
    fn value(&self) -> Value<'_> {
        Value { kind: self.kind, text: &self.text }
    }
}

impl Computed {
    #[inline(never)]
    pub fn ask(&mut self, context: &mut Context) -> Result<Answer, Complaint> {
        match self.test.holds(context) {
            Ok(answer) => Ok(answer),
            Err(Failure::Lack(lack)) => Ok(Answer::Missing(lack)),
            Err(Failure::Complaint(complaint)) => Err(complaint),
        }
    }

    pub fn looks_back(&self) -> bool {
        self.parts().into_iter().any(|part| matches!(part, Expr::Previous(_)))
    }

    /// Every expression in it.
    pub fn parts(&self) -> Vec<&Expr> {
        match &self.test {
            Test::Truth(only) | Test::Is(only, ..) => only.parts(),
            Test::Numbers(left, _, right) | Test::Same(left, _, right) => {
                [left.parts(), right.parts()].concat()
            }
        }
    }
}

impl Test {
    fn holds(&mut self, context: &mut Context) -> Result<Answer, Failure> {
        let holds = match self {
            Self::Truth(expr) => {
                let datum = expr.present(Expected::Truth, context)?;
                datum.value().truth().ok_or_else(|| expr.misfit(&datum, Expected::Truth))?
            }
            Self::Numbers(left, outcomes, right) => compare(left, *outcomes, right, context)?,
            Self::Is(expr, field, outcomes, constant) => {
                let datum = expr.datum(context)?;
                match constant.is(*field, datum.value(), context.marks[*field]) {
                    Ok(Answer::Known(same)) => outcomes.when_same(same),
                    Ok(missing) => return Ok(missing),
                    Err(_) => return Err(expr.misfit(&datum, Expected::Truth)),
                }
            }
            Self::Same(left, outcomes, right) => {
                let a = left.present(Expected::Text, context)?;
                let b = right.present(Expected::Text, context)?;
                let a = (a.value(), &mut left.mark(context));
                match compare::likeness(a, (b.value(), &mut right.mark(context))) {
                    Likeness::Ambiguous => compare(left, *outcomes, right, context)?,
                    likeness => outcomes.when_same(likeness == Likeness::Same),
                }
            }
        };
        Ok(Answer::Known(holds))
    }
}

fn compare(
    left: &Expr,
    outcomes: Outcomes,
    right: &Expr,
    context: &mut Context,
) -> Result<bool, Failure> {
    let (a, b) = both(left, right, context)?;
    let order = a.compare(b).ok_or(Failure::Lack(Lack::Result(arithmetic::Undefined::Overflow)))?;
    Ok(outcomes.when(order))
}

/// A value that cannot be read is an error even beside one that is missing.
fn both(left: &Expr, right: &Expr, context: &mut Context) -> Result<(Number, Number), Failure> {
    match (left.number(context), right.number(context)) {
        (Ok(a), Ok(b)) => Ok((a, b)),
        (Err(Failure::Lack(_)), Err(failure @ Failure::Complaint(_))) => Err(failure),
        (Err(failure), _) | (_, Err(failure)) => Err(failure),
    }
}

impl Expr {
    /// It, and every expression in it.
    pub fn parts(&self) -> Vec<&Self> {
        let mut all = vec![self];
        let mut next = 0;
        while let Some(&expr) = all.get(next) {
            match expr {
                Self::Field(_) | Self::Number(_) | Self::Literal(_) => {}
                Self::Negative(only) | Self::Abs(only) => all.push(only),
                Self::Binary(_, left, right, _) => all.extend([&**left, &**right]),
                Self::Previous(previous) => all.push(&previous.first),
            }
            next += 1;
        }
        all
    }

    /// The field whose value it is, now or earlier.
    pub fn field(&self) -> Option<FieldId> {
        match self {
            Self::Field(field) => Some(*field),
            Self::Previous(previous) => previous.field,
            _ => None,
        }
    }

    fn mark(&self, context: &Context) -> Mark {
        self.field().map_or(Mark::JSON, |field| context.marks[field])
    }

    fn number(&self, context: &mut Context) -> Result<Number, Failure> {
        let result = match self {
            Self::Number(number) => Ok(*number),
            Self::Negative(inner) => arithmetic::negative(inner.number(context)?),
            Self::Abs(inner) => arithmetic::magnitude(inner.number(context)?),
            Self::Binary(op, left, right, division) => {
                let (a, b) = both(left, right, context)?;
                if *op == Arithmetic::Divide {
                    division.set(division.get().after(a, b, context.record.number));
                }
                arithmetic::apply(*op, a, b)
            }
            Self::Previous(previous) if previous.kept(context).is_none() => {
                return previous.first.number(context);
            }
            Self::Field(_) | Self::Literal(_) | Self::Previous(_) => {
                return self.read_number(context);
            }
        };
        result.map_err(|undefined| Failure::Lack(Lack::Result(undefined)))
    }

    fn read_number(&self, context: &mut Context) -> Result<Number, Failure> {
        let datum = self.present(Expected::Number, context)?;
        let mut mark = self.mark(context);
        let reading = datum.value().number(&mut mark);
        if let Self::Field(field) = self {
            context.marks[*field] = mark;
        }
        match (reading, self) {
            (Some(Reading::Either { .. }), Self::Field(field)) => {
                Err(Complaint::Ambiguous(*field).into())
            }
            (Some(Reading::One(Number::OutOfRange(_))), Self::Field(field)) => {
                Err(Complaint::OutOfRange(*field).into())
            }
            (Some(Reading::One(number)), _) if !matches!(number, Number::OutOfRange(_)) => {
                Ok(number)
            }
            _ => Err(self.misfit(&datum, Expected::Number)),
        }
    }

    /// Its value, which may be a missing one.
    pub fn datum<'a, 'r: 'a>(
        &'a self,
        context: &mut Context<'r, '_>,
    ) -> Result<Datum<'a>, Failure> {
        let of_kept = |kept: &'a Kept| Datum { kind: kept.kind, text: Cow::Borrowed(&kept.text) };
        match self {
            Self::Field(field) => match context.record.get(*field) {
                Value { kind: Type::Repeated, .. } => {
                    Err(Complaint::Value(*field, Expected::Text).into())
                }
                Value { kind, text } => Ok(Datum { kind, text: text.into() }),
            },
            Self::Literal(kept) => Ok(of_kept(kept)),
            Self::Previous(previous) => match previous.kept(context) {
                Some(kept) => Ok(of_kept(kept)),
                None => previous.first.datum(context),
            },
            _ => Ok(Datum { kind: Type::Number, text: self.number(context)?.to_string().into() }),
        }
    }

    /// Its value, unless that is missing. JSON writers put `""` for an empty cell.
    fn present<'a, 'r: 'a>(
        &'a self,
        expected: Expected,
        context: &mut Context<'r, '_>,
    ) -> Result<Datum<'a>, Failure> {
        let datum = self.datum(context)?;
        let is_empty = datum.text.is_empty() && !matches!(expected, Expected::Text);
        if !datum.value().is_missing() && !is_empty {
            return Ok(datum);
        }
        let mut lacking = self;
        while let Self::Previous(previous) = lacking
            && previous.kept(context).is_none()
        {
            lacking = &previous.first;
        }
        Err(match lacking {
            Self::Field(field) => Failure::Lack(Lack::Value(*field, expected)),
            _ => self.misfit(&datum, expected),
        })
    }

    #[cold]
    fn misfit(&self, datum: &Datum, expected: Expected) -> Failure {
        let text = shorten(&datum.text);
        let what =
            if let Expected::Truth = expected { "true or false" } else { "an unambiguous number" };
        Failure::Complaint(match self {
            Self::Field(field) => Complaint::Value(*field, expected),
            Self::Previous(previous) => Complaint::Other(Diagnostic::new(format!(
                "`{}` is `{text}`, but must be {what}",
                shorten(&previous.label)
            ))),
            _ => Complaint::Fatal(Diagnostic::new(format!(
                "`{text}` is neither a column nor {what}"
            ))),
        })
    }
}

impl Previous {
    fn kept<'a>(&self, context: &Context<'a, '_>) -> Option<&'a Kept> {
        context.earlier.get(self.memory.0).filter(|kept| kept.kind != Type::Absent)
    }
}

impl Division {
    fn after(mut self, a: Number, b: Number, line: u64) -> Self {
        match (a, b) {
            (Number::Integer(a), Number::Integer(b))
                if a.checked_rem(b).is_some_and(|rest| rest != 0) =>
            {
                self.rounded.get_or_insert(line);
            }
            (Number::Float(_), _) | (_, Number::Float(_)) => self.has_had_fraction = true,
            _ => {}
        }
        self
    }
}
