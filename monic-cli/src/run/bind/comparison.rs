//! Decides what the operands of a comparison are.

use monic_automata::{Comparison, Diagnostic, Operand, Result};

use super::{Binder, Sense, unsettled};
use crate::run::compare::Outcomes;
use crate::run::condition::{Condition, Constant, Kinds, Sought, Term};
use crate::run::log::Schema;
use crate::run::names;
use crate::run::number::Number;
use crate::run::remarks::{self, Tally};
use crate::run::survey::{Clues, Question};
use crate::run::wording::{self, column_name};

impl Binder<'_> {
    pub(super) fn comparison(&self, comparison: &Comparison) -> Result<Condition> {
        let Comparison { left, relation, right } = comparison;
        if is_computed(left) || is_computed(right) {
            return self.computed_comparison(comparison);
        }
        let outcomes = Outcomes::of(*relation);
        let is_number = |operand| matches!(operand, &Operand::Number(_));
        match (self.field_name(left), self.field_name(right)) {
            (None, None) => Err(self.reads_nothing(comparison)),
            _ if outcomes.needs_order() || is_number(left) || is_number(right) => {
                let left = self.term(left, comparison)?;
                Ok(Condition::Numbers(left, outcomes, self.term(right, comparison)?))
            }
            (Some(name), None) => Ok(Condition::Is(self.require(name)?, outcomes, constant(right))),
            (None, Some(name)) => Ok(Condition::Is(self.require(name)?, outcomes, constant(left))),
            (Some(_), Some(_)) => self.two_names(left, outcomes, right),
        }
    }

    /// The name of an operand that is a field or a word. `true`, `false` and `null` are neither,
    /// unless a table has such a column.
    pub(super) fn field_name<'o>(&self, operand: &'o Operand) -> Option<&'o str> {
        let name = column_name(operand)?;
        let is_column = matches!(self.schema, Schema::Columns(_)) && self.has(name);
        if keyword(operand).is_some() && !is_column { None } else { Some(name) }
    }

    fn reads_nothing(&self, comparison: &Comparison) -> Box<Diagnostic> {
        let Comparison { left, relation, right } = comparison;
        let error =
            Diagnostic::new(format!("`{left} {} {right}` compares no column", relation.symbol()));
        self.hint_at_column(self.hint_at_column(error, left), right)
    }

    pub(super) fn hint_at_column(
        &self,
        error: Box<Diagnostic>,
        operand: &Operand,
    ) -> Box<Diagnostic> {
        match operand {
            Operand::Text(text) if self.has(text) => error.help(remarks::backticks_hint(text)),
            _ => error,
        }
    }

    fn term(&self, operand: &Operand, comparison: &Comparison) -> Result<Term> {
        if let Some(name) = self.field_name(operand) {
            return Ok(Term::Field(self.require(name)?));
        }
        if let Operand::Number(text) = operand {
            return number(text).map(|number| Term::Literal(number, number.rounded()));
        }
        let symbol = comparison.relation.symbol();
        let error = Diagnostic::new(format!("`{symbol}` compares numbers, but {operand} is text"));
        Err(self.hint_at_column(error, operand))
    }

    /// `==` or `!=` between names, of which one may be a word.
    fn two_names(&self, left: &Operand, outcomes: Outcomes, right: &Operand) -> Result<Condition> {
        let left_sense = self.sense_beside(left, right);
        let right_sense = self.sense_beside(right, left);
        let field = |operand| self.require(name_of(operand));
        let with_word = |column, word| {
            let condition = Condition::Is(field(column)?, outcomes, constant(word));
            self.refuse_word_for_numbers(word, column)?;
            Result::Ok(condition)
        };
        if right_sense == Sense::Word {
            return with_word(left, right);
        }
        let with_right_field = if left_sense == Sense::Word {
            with_word(right, left)?
        } else {
            let both = Condition::Same(field(left)?, outcomes, field(right)?, Tally::default());
            match left_sense {
                Sense::Unsettled => unsettled(field(left)?, both, with_word(right, left)?),
                _ => both,
            }
        };
        // In `idle == mode`, a `mode` that no record has yet is still the field.
        if right_sense == Sense::Field || left_sense == Sense::Word {
            return Ok(with_right_field);
        }
        Ok(unsettled(field(right)?, with_right_field, with_word(left, right)?))
    }

    fn clues(&self, operand: &Operand, other: &Operand) -> Clues {
        let fields = &self.wording.fields;
        self.survey
            .clues(Question { name: fields.id(name_of(operand)), other: fields.id(name_of(other)) })
    }

    pub(super) fn sense_beside(&self, operand: &Operand, other: &Operand) -> Sense {
        let clues = self.clues(operand, other);
        if !matches!(operand, Operand::Path(_)) {
            Sense::Field
        } else if matches!(self.schema, Schema::Open) && clues.is_spelt && clues.is_lacking {
            Sense::Word
        } else {
            self.sense(name_of(operand), clues.leads == Some(true))
        }
    }

    /// Says at once what the end of the log would show, if there is little doubt.
    fn refuse_word_for_numbers(&self, word: &Operand, column: &Operand) -> Result<()> {
        let name = name_of(word);
        let columns = self.survey.columns.names();
        // Without a header, the near miss may be a key of its own that comes later.
        let is_slip = matches!(self.schema, Schema::Columns(_)) && names::is_near(name, columns);
        if self.clues(word, column).kinds == Kinds::OnlyNumbers
            && !self.has(name)
            && (self.survey.is_complete || is_slip)
        {
            return remarks::check_word_for_numbers(name, name_of(column), columns);
        }
        Ok(())
    }
}

fn is_computed(operand: &Operand) -> bool {
    use Operand::{Character, Column, Number, Path, Text};
    !matches!(operand, Path(_) | Column(_) | Number(_) | Text(_) | Character(_))
}

pub(super) fn number(text: &str) -> Result<Number> {
    Number::parse(&text.replace('_', ""))
        .ok_or_else(|| Diagnostic::new(format!("`{text}` is not a number")))
}

fn name_of(operand: &Operand) -> &str {
    column_name(operand).expect("only names can be fields")
}

pub(super) fn keyword(operand: &Operand) -> Option<Constant> {
    let Operand::Path(word) = operand else { return None };
    match word.to_ascii_lowercase().as_str() {
        "true" => Some(Constant::Truth(true)),
        "false" => Some(Constant::Truth(false)),
        "null" => Some(Constant::Null),
        _ => None,
    }
}

pub(super) fn constant(operand: &Operand) -> Constant {
    let sought =
        |text: String, spelling: String| Box::new(Sought { text, spelling, ..Sought::default() });
    let text = match operand {
        Operand::Path(path) => {
            return keyword(operand)
                .unwrap_or_else(|| Constant::Word(sought(wording::word(path), path.clone())));
        }
        Operand::Text(text) => text.clone(),
        Operand::Character(character) => character.to_string(),
        other => other.to_string(),
    };
    if text.is_empty() { Constant::Empty } else { Constant::Text(sought(text.clone(), text)) }
}
