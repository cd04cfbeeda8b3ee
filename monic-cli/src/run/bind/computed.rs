//! Turns arithmetic and `prev` into expressions over a log's fields.

use std::cell::Cell;

use monic_automata::{Comparison, Diagnostic, Operand, Result, shorten};

use super::comparison::{constant, keyword, number};
use super::{Binder, Sense, unsettled};
use crate::run::compare::Outcomes;
use crate::run::computed::{Computed, Expr, Kept, MemoryId, Previous, Remembered, Test};
use crate::run::condition::{Condition, Constant};
use crate::run::record::Type;
use crate::run::wording::looked_back_at;

const FUNCTIONS: [&str; 4] = ["abs", "min", "max", "prev"];

impl Binder<'_> {
    /// For a value that stands alone as a proposition.
    pub(super) fn computed_truth(&self, operand: &Operand) -> Result<Condition> {
        Ok(computed(operand.to_string(), Test::Truth(self.expr(operand)?)))
    }

    pub(super) fn computed_comparison(&self, comparison: &Comparison) -> Result<Condition> {
        let Comparison { left, relation, right } = comparison;
        let outcomes = Outcomes::of(*relation);
        let label = format!("{left} {} {right}", relation.symbol());
        if outcomes.needs_order() || is_number(left) || is_number(right) {
            let test = Test::Numbers(self.numeric(left)?, outcomes, self.numeric(right)?);
            return Ok(computed(label, test));
        }
        let (earlier, other) =
            if let Operand::Previous(..) = left { (left, right) } else { (right, left) };
        let same = || {
            let test = Test::Same(self.expr(earlier)?, outcomes, self.field_or_expr(other)?);
            Result::Ok(computed(label.clone(), test))
        };
        let Some(field) = self.expr(earlier)?.field() else { return same() };
        let is = || {
            let test = Test::Is(self.expr(earlier)?, field, outcomes, constant(other));
            Result::Ok(computed(label.clone(), test))
        };
        match (self.field_name(other), other) {
            (Some(name), _) => match self.sense_beside(other, looked_back_at(earlier)) {
                Sense::Field => same(),
                Sense::Word => is(),
                Sense::Unsettled => Ok(unsettled(self.require(name)?, same()?, is()?)),
            },
            (None, Operand::Path(_) | Operand::Text(_) | Operand::Character(_)) => is(),
            (None, _) => same(),
        }
    }

    /// What each object remembers, in the order of [`MemoryId`].
    pub(super) fn remembered(&self) -> Result<Vec<Remembered>> {
        let remembered = |operand: &Operand| {
            Ok(Remembered { expr: self.field_or_expr(operand)?, label: operand.to_string() })
        };
        self.wording.remembered.iter().map(remembered).collect()
    }

    fn numeric(&self, operand: &Operand) -> Result<Expr> {
        match self.field_or_expr(operand)? {
            Expr::Literal(_) => {
                let error = Diagnostic::new(format!("{operand} stands where a number is needed"));
                Err(self.hint_at_column(error, operand))
            }
            expr => Ok(expr),
        }
    }

    fn field_or_expr(&self, operand: &Operand) -> Result<Expr> {
        match self.field_name(operand) {
            Some(name) => Ok(Expr::Field(self.require(name)?)),
            None => self.expr(operand),
        }
    }

    /// A plain name is a word here.
    fn expr(&self, operand: &Operand) -> Result<Expr> {
        let literal = |kind, text: &str| Expr::Literal(Kept { kind, text: text.to_owned() });
        let numeric = |operand| self.numeric(operand).map(Box::new);
        Ok(match operand {
            Operand::Path(word) => match keyword(operand) {
                Some(Constant::Truth(truth)) => literal(Type::Truth, &truth.to_string()),
                Some(_) => literal(Type::Null, ""),
                None => literal(Type::Cell, word.rsplit("::").next().unwrap_or(word)),
            },
            Operand::Column(name) => Expr::Field(self.require(name)?),
            Operand::Number(text) => Expr::Number(number(text)?),
            Operand::Text(text) => literal(Type::Text, text),
            Operand::Character(character) => literal(Type::Text, &character.to_string()),
            Operand::Negative(inner) => Expr::Negative(numeric(inner)?),
            Operand::Abs(inner) => Expr::Abs(numeric(inner)?),
            Operand::Binary(op, left, right) => {
                Expr::Binary(*op, numeric(left)?, numeric(right)?, Cell::default())
            }
            Operand::Previous(inner, first) => self.previous(operand, inner, first.as_deref())?,
            _ => return Err(uncomputable(operand)),
        })
    }

    fn previous(&self, whole: &Operand, inner: &Operand, first: Option<&Operand>) -> Result<Expr> {
        let remembered = &self.wording.remembered;
        let memory = remembered.iter().position(|known| known == inner).expect("it is in a rule");
        let itself = self.field_or_expr(inner)?;
        let field = itself.field();
        let first = match first {
            None => itself,
            Some(word @ Operand::Path(name)) if !self.has(name) => self.expr(word)?,
            Some(first) => self.field_or_expr(first)?,
        };
        let label = whole.to_string();
        Ok(Expr::Previous(Box::new(Previous { memory: MemoryId(memory), first, field, label })))
    }
}

fn computed(label: String, test: Test) -> Condition {
    Condition::Computed(Box::new(Computed { label, test }))
}

fn is_number(operand: &Operand) -> bool {
    use Operand::{Abs, Binary, Negative, Number};
    matches!(looked_back_at(operand), Number(_) | Negative(_) | Abs(_) | Binary(..))
}

fn uncomputable(operand: &Operand) -> Box<Diagnostic> {
    let shown = shorten(&operand.to_string());
    match operand {
        Operand::Call(name, _) | Operand::Method(_, name, _) => {
            let error = Diagnostic::new(format!("unknown function `{name}` in `{shown}`"));
            error
                .suggest(name, "functions of `monic run`", &FUNCTIONS.map(str::to_owned))
                .help("if this is the name of a column, write it in backticks")
        }
        Operand::Field(whole, _) | Operand::Index(whole, _) if whole.place().is_none() => {
            uncomputable(whole)
        }
        Operand::Index(..) => Diagnostic::new(format!("the index in `{shown}` must be a number"))
            .note("`monic run` reads a name such as `cell[0]` as one column"),
        _ => Diagnostic::new(format!("`{shown}` is Rust code, which only the macros can run")),
    }
}
