//! The values that a rule compares, which `--explain` shows for the line that violated it.

use monic_automata::shorten;
use monic_runtime::__private::RuleId;

use super::bind::Binding;
use super::computed::Expr;
use super::condition::{Condition, Term};
use super::last::Last;
use super::record::{FieldId, Fields, Record, Type};

pub struct Readings<'a> {
    fields: &'a Fields,
    /// For each rule, the fields in its comparisons.
    compared: Vec<Vec<FieldId>>,
    /// Those of all rules.
    kept: Vec<FieldId>,
    latest: Last,
}

impl<'a> Readings<'a> {
    pub fn new(binding: &Binding, fields: &'a Fields) -> Self {
        let mut compared = Vec::new();
        let mut is_kept = fields.each(false);
        for atoms in &binding.atoms {
            let mut own = Vec::new();
            for field in atoms.iter().flat_map(|id| compared_in(&binding.conditions[id.0])) {
                if !own.contains(&field) {
                    own.push(field);
                    is_kept[field] = true;
                }
            }
            compared.push(own);
        }
        let kept = fields.ids().filter(|&field| is_kept[field]).collect();
        Self { fields, compared, kept, latest: Last::new(fields) }
    }

    #[inline(never)]
    pub fn note(&mut self, record: Record) {
        self.latest.remember(&self.kept, record);
    }

    /// A line of an explanation, unless the latest step had none of the rule's values.
    pub fn describe(&self, rule: RuleId) -> Option<String> {
        let mut parts = Vec::new();
        for &field in &self.compared[rule.0] {
            let name = self.fields.name(field);
            let value = self.latest.get(field);
            match value.kind {
                Type::Absent | Type::Repeated => {}
                Type::Null => parts.push(format!("`{name}` is null")),
                _ => parts.push(format!("`{name}` is `{}`", shorten(value.text))),
            }
        }
        if parts.is_empty() { None } else { Some(format!("in this step, {}", parts.join(", "))) }
    }
}

fn compared_in(condition: &Condition) -> Vec<FieldId> {
    match condition {
        Condition::Event(_) | Condition::Flag(_) => Vec::new(),
        Condition::Numbers(left, _, right) => {
            let mut fields = Vec::new();
            for term in [left, right] {
                if let Term::Field(field) = term {
                    fields.push(*field);
                }
            }
            fields
        }
        Condition::Is(field, ..) => vec![*field],
        Condition::Same(left, _, right, _) => vec![*left, *right],
        Condition::Computed(computed) => {
            computed.parts().into_iter().filter_map(Expr::field).collect()
        }
        Condition::Unsettled(unsettled) => compared_in(&unsettled.as_field),
    }
}
