//! Whether a proposition holds in a record.

use super::compare::{self, Doubt, Likeness, Outcomes};
use super::complaint::{Complaint, Expected, Lack};
use super::computed::{Computed, Kept};
use super::events::EventId;
use super::names::Sample;
use super::number::{Mark, Number, Reading, Short, compare_floats};
use super::record::{FieldId, PerField, Record, Type, Value};
use super::remarks::Tally;

// A plain tag is quicker to test than one that is packed into a number.
#[repr(u8)]
pub enum Condition {
    Event(EventId),
    /// A field that is true or false.
    Flag(FieldId),
    /// `<` and its kin, or any comparison with a number.
    Numbers(Term, Outcomes, Term),
    /// `==` or `!=` with anything else that the rule spells out.
    Is(FieldId, Outcomes, Constant),
    /// `==` or `!=` between fields, with the records in which only their types differ.
    Same(FieldId, Outcomes, FieldId, Tally),
    Computed(Box<Computed>),
    Unsettled(Box<Unsettled>),
}

/// An operand that is a number.
#[derive(Clone, Copy)]
pub enum Term {
    Field(FieldId),
    /// Also rounded.
    Literal(Number, f64),
}

pub enum Constant {
    Truth(bool),
    /// No value at all.
    Null,
    /// `""`, which an empty cell is too.
    Empty,
    /// From quotes: letter case counts.
    Text(Box<Sought>),
    /// A bare word, in lower case: letter case does not count.
    Word(Box<Sought>),
}

/// A text that a field is compared with, and what the field has held instead.
#[derive(Default)]
pub struct Sought {
    pub text: String,
    /// As the rule has it.
    pub spelling: String,
    pub has_occurred: bool,
    pub others: Sample,
    pub kinds: Kinds,
}

/// What a field's values have been.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Kinds {
    #[default]
    None,
    OnlyNumbers,
    Any,
}

impl Kinds {
    #[inline]
    pub fn observe(&mut self, value: Value, mut mark: Mark) {
        if *self != Self::Any {
            let is_number = value.kind != Type::Text && value.number(&mut mark).is_some();
            *self = if is_number { Self::OnlyNumbers } else { Self::Any };
        }
    }
}

/// A name that no record had as a field when the run began, nor as an event or a value.
pub struct Unsettled {
    pub name: FieldId,
    pub meaning: Meaning,
    pub as_field: Condition,
    /// An event, or a comparison with a word.
    pub as_word: Condition,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    /// It is taken for a word, which so far has made no difference.
    Open,
    /// It is taken for a word, which made a difference on this line.
    Guessed(u64),
    Field,
    Word,
    /// It turned up as a field after that, and so is one wherever a record has it.
    Mixed {
        guessed: u64,
        found: u64,
    },
}

/// What a record says of a proposition.
#[derive(Clone, Copy)]
pub enum Answer {
    Known(bool),
    /// On a guess at what a name means: tell [`Condition::rely`] if it makes a difference.
    Guess(bool),
    Missing(Lack),
}

/// A record, with what is needed to read it.
pub struct Context<'a, 'm> {
    pub record: Record<'a>,
    pub event: Option<EventId>,
    pub marks: &'m mut PerField<Mark>,
    /// What one object remembers, for `prev`.
    pub earlier: &'a [Kept],
}

impl Condition {
    #[inline(always)]
    pub fn ask(&mut self, context: &mut Context) -> Result<Answer, Complaint> {
        let record = &context.record;
        match self {
            Self::Flag(field) => match record.short_truth(*field) {
                Some(truth) => Ok(Answer::Known(truth)),
                None => truth(*field, record.get(*field)),
            },
            Self::Numbers(left, outcomes, right) => {
                if let (Some(a), Some(b)) = (left.short(context), right.short(context)) {
                    return Ok(Answer::Known(outcomes.when(compare_floats(a, b))));
                }
                // In a log of events, most lines lack most values.
                if let (Term::Field(field), Term::Literal(..)) = (&*left, &*right)
                    && !context.record.has(*field)
                {
                    return Ok(Answer::Missing(Lack::Value(*field, Expected::Number)));
                }
                numbers(*left, *outcomes, *right, context)
            }
            Self::Is(field, outcomes, constant) => {
                Ok(match constant.is(*field, record.get(*field), context.marks[*field])? {
                    Answer::Known(same) => Answer::Known(outcomes.when_same(same)),
                    missing => missing,
                })
            }
            Self::Event(event) => Ok(Answer::Known(context.event == Some(*event))),
            Self::Same(left, outcomes, right, mistyped) => {
                same(*left, *outcomes, *right, mistyped, context)
            }
            Self::Computed(computed) => computed.ask(context),
            Self::Unsettled(unsettled) => unsettled.ask(context),
        }
    }

    /// Whether its answer may differ from object to object.
    pub fn looks_back(&self) -> bool {
        match self {
            Self::Computed(computed) => computed.looks_back(),
            Self::Unsettled(unsettled) => unsettled.as_field.looks_back(),
            _ => false,
        }
    }

    /// What it computes, if anything.
    pub fn label(&self) -> &str {
        match self {
            Self::Computed(computed) => &computed.label,
            Self::Unsettled(unsettled) => unsettled.as_field.label(),
            _ => "",
        }
    }

    /// Notes that the latest [`Answer::Guess`] made a difference, on this line.
    pub fn rely(&mut self, line: u64) {
        if let Self::Unsettled(unsettled) = self {
            match unsettled.meaning {
                Meaning::Open => unsettled.meaning = Meaning::Guessed(line),
                _ => unsettled.as_field.rely(line),
            }
        }
    }
}

#[inline(always)]
fn truth(field: FieldId, value: Value) -> Result<Answer, Complaint> {
    match value.truth() {
        Some(truth) => Ok(Answer::Known(truth)),
        None => unread(field, value, Expected::Truth),
    }
}

/// For a value that is not what was expected. JSON writers put `""` for an empty cell.
#[inline(always)]
fn unread(field: FieldId, value: Value, expected: Expected) -> Result<Answer, Complaint> {
    if value.text.is_empty() && value.kind != Type::Repeated {
        Ok(Answer::Missing(Lack::Value(field, expected)))
    } else {
        Err(Complaint::Value(field, expected))
    }
}

impl Term {
    /// The usual number, quickly. `None` says nothing.
    #[inline(always)]
    fn short(&self, context: &Context) -> Option<f64> {
        match *self {
            Self::Field(field) => {
                context.record.short_number(field, context.marks[field]).map(Short::float)
            }
            Self::Literal(_, rounded) => Some(rounded),
        }
    }

    /// The number, or else the field that holds none.
    #[inline(always)]
    fn read(self, context: &mut Context) -> Result<Reading, FieldId> {
        match self {
            Self::Field(field) => {
                context.record.get(field).number(&mut context.marks[field]).ok_or(field)
            }
            Self::Literal(number, _) => Ok(Reading::One(number)),
        }
    }
}

#[inline(never)]
fn numbers(
    left: Term,
    outcomes: Outcomes,
    right: Term,
    context: &mut Context,
) -> Result<Answer, Complaint> {
    let record = context.record;
    let unread = |field| unread(field, record.get(field), Expected::Number);
    let (a, b) = match (left.read(context), right.read(context)) {
        (Ok(a), Ok(b)) => (a, b),
        (Err(field), Ok(_)) | (Ok(_), Err(field)) => return unread(field),
        (Err(left), Err(right)) => return unread(right).and(unread(left)),
    };
    let doubt = match outcomes.between(a, b) {
        Ok(holds) => return Ok(Answer::Known(holds)),
        Err(doubt) => doubt,
    };
    let is_doubtful = matches!(a, Reading::Either { .. } | Reading::One(Number::OutOfRange(_)));
    let field = match (left, right) {
        (Term::Field(_), Term::Field(field)) if !is_doubtful => field,
        (Term::Field(field), _) | (_, Term::Field(field)) => field,
        (Term::Literal(..), Term::Literal(..)) => unreachable!("each comparison reads a field"),
    };
    Err(match doubt {
        Doubt::Ambiguous => Complaint::Ambiguous(field),
        Doubt::OutOfRange => Complaint::OutOfRange(field),
    })
}

impl Constant {
    #[inline(always)]
    pub fn is(&mut self, field: FieldId, value: Value, mark: Mark) -> Result<Answer, Complaint> {
        let same = match self {
            _ if value.kind == Type::Repeated => {
                return Err(Complaint::Value(field, Expected::Text));
            }
            Self::Null => value.is_missing() || value.kind == Type::Cell && value.spells("null"),
            Self::Empty => value.text.is_empty(),
            Self::Truth(wanted) => match truth(field, value)? {
                Answer::Known(truth) => truth == *wanted,
                missing => return Ok(missing),
            },
            _ if value.is_missing() => {
                return Ok(Answer::Missing(Lack::Value(field, Expected::Text)));
            }
            Self::Text(sought) => sought.observe(value.text == sought.text, value, mark),
            Self::Word(sought) => sought.observe(value.spells(&sought.text), value, mark),
        };
        Ok(Answer::Known(same))
    }
}

impl Sought {
    /// Passes `is_it` on.
    #[inline(always)]
    fn observe(&mut self, is_it: bool, value: Value, mark: Mark) -> bool {
        if !self.has_occurred {
            self.has_occurred = is_it;
            self.others.add(value.text);
            self.kinds.observe(value, mark);
        }
        is_it
    }
}

#[inline(never)]
fn same(
    left: FieldId,
    outcomes: Outcomes,
    right: FieldId,
    mistyped: &mut Tally,
    context: &mut Context,
) -> Result<Answer, Complaint> {
    let a = context.record.get(left);
    let b = context.record.get(right);
    for (field, value) in [(left, a), (right, b)] {
        if value.is_missing() || value.kind == Type::Repeated {
            return unread(field, value, Expected::Text);
        }
    }
    let mut right_mark = context.marks[right];
    let likeness = compare::likeness((a, &mut context.marks[left]), (b, &mut right_mark));
    context.marks[right] = right_mark;
    match likeness {
        Likeness::Same | Likeness::Different => {}
        Likeness::OnlyInSpelling => mistyped.add(context.record.number),
        // This tells which of the two it is.
        Likeness::Ambiguous => {
            return numbers(Term::Field(left), outcomes, Term::Field(right), context);
        }
    }
    Ok(Answer::Known(outcomes.when_same(likeness == Likeness::Same)))
}

impl Unsettled {
    #[inline(never)]
    fn ask(&mut self, context: &mut Context) -> Result<Answer, Complaint> {
        match self.meaning {
            Meaning::Field => return self.as_field.ask(context),
            Meaning::Word => return self.as_word.ask(context),
            Meaning::Open | Meaning::Guessed(_) | Meaning::Mixed { .. } => {}
        }
        let value = context.record.get(self.name);
        let (is_spelt, is_field) = match &self.as_word {
            Condition::Is(other, _, Constant::Word(word)) => {
                (context.record.get(*other).spells(&word.text), !value.is_missing())
            }
            // An event often has a field of its own name, such as an error's message.
            Condition::Event(event) => (context.event == Some(*event), value.truth().is_some()),
            _ => (false, !value.is_missing()),
        };
        if is_spelt {
            self.meaning = Meaning::Word;
        } else if is_field {
            self.meaning = match self.meaning {
                Meaning::Open => Meaning::Field,
                Meaning::Guessed(guessed) => {
                    Meaning::Mixed { guessed, found: context.record.number }
                }
                mixed => mixed,
            };
            return self.as_field.ask(context);
        }
        Ok(match self.as_word.ask(context)? {
            Answer::Known(holds) if self.meaning == Meaning::Open => Answer::Guess(holds),
            answer => answer,
        })
    }
}
