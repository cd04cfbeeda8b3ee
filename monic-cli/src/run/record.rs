//! What every format makes of a line: typed values by name.

use std::collections::HashMap;
use std::ops::{Index, IndexMut, Range};

use super::number::{Mark, Number, Reading, Short};

/// A name that is looked up in each record: a column, or a key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FieldId(u32);

/// All the names that a run may look up. A reader skips the others.
#[derive(Clone, Default)]
pub struct Fields {
    names: Vec<String>,
    ids: HashMap<String, FieldId>,
}

impl Fields {
    pub fn add(&mut self, name: &str) -> FieldId {
        *self.ids.entry(name.to_owned()).or_insert_with(|| {
            self.names.push(name.to_owned());
            FieldId(self.names.len() as u32 - 1)
        })
    }

    pub fn has(&self, name: &str) -> bool {
        self.ids.contains_key(name)
    }

    /// Of a name that was added.
    pub fn id(&self, name: &str) -> FieldId {
        self.ids[name]
    }

    pub fn name(&self, field: FieldId) -> &str {
        &self.names[field.0 as usize]
    }

    /// In the order of [`Self::ids`].
    pub fn names(&self) -> &[String] {
        &self.names
    }

    pub fn ids(&self) -> impl Iterator<Item = FieldId> + use<> {
        (0..self.names.len() as u32).map(FieldId)
    }

    pub fn each<T: Clone>(&self, value: T) -> PerField<T> {
        PerField(vec![value; self.names.len()])
    }
}

#[derive(Clone)]
pub struct PerField<T>(Vec<T>);

impl<T> Index<FieldId> for PerField<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, field: FieldId) -> &T {
        &self.0[field.0 as usize]
    }
}

impl<T> IndexMut<FieldId> for PerField<T> {
    #[inline(always)]
    fn index_mut(&mut self, field: FieldId) -> &mut T {
        &mut self.0[field.0 as usize]
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Type {
    /// An empty cell, or a key that the record lacks.
    #[default]
    Absent,
    Null,
    /// From a format without types: it is whatever it spells.
    Cell,
    /// A string.
    Text,
    /// In JSON's spelling.
    Number,
    Truth,
    /// An array or an object, as it was written.
    Nested,
    /// The record has the key twice, which is an error only if it is read.
    Repeated,
}

impl Type {
    #[inline(always)]
    fn of_cell(length: usize) -> Self {
        if length == 0 { Self::Absent } else { Self::Cell }
    }
}

#[derive(Clone, Copy)]
pub struct Value<'a> {
    pub kind: Type,
    /// Empty if it [is missing](Self::is_missing).
    pub text: &'a str,
}

impl Value<'_> {
    pub const ABSENT: Self = Self { kind: Type::Absent, text: "" };

    #[inline(always)]
    pub fn is_missing(self) -> bool {
        matches!(self.kind, Type::Absent | Type::Null)
    }

    #[inline(always)]
    pub fn truth(self) -> Option<bool> {
        match self.text.as_bytes() {
            [] => None,
            b"true" => Some(true),
            b"false" => Some(false),
            [_, _, _, _, _, _, ..] if self.kind == Type::Cell => None,
            _ => spelt_truth(crate::text::trim(self.text)),
        }
    }

    /// `mark` is that of the value's column.
    #[inline(always)]
    pub fn number(self, mark: &mut Mark) -> Option<Reading> {
        match self.kind {
            Type::Number => Number::parse(self.text).map(Reading::One),
            Type::Cell => mark.read(self.text),
            Type::Text => mark.read(crate::text::trim(self.text)),
            _ => None,
        }
    }

    /// Whether it is `word`, which is in lower case, in any letter case.
    #[inline(always)]
    pub fn spells(self, word: &str) -> bool {
        self.text.eq_ignore_ascii_case(word) || !word.is_ascii() && self.text.to_lowercase() == word
    }
}

#[inline(never)]
fn spelt_truth(text: &str) -> Option<bool> {
    let among = |words: &[&str]| words.iter().any(|word| text.eq_ignore_ascii_case(word));
    if among(&["1", "true", "yes", "t", "y", "on", "1.0", "1,0"]) {
        Some(true)
    } else if among(&["0", "false", "no", "f", "n", "off", "0.0", "0,0"]) {
        Some(false)
    } else {
        None
    }
}

/// Where a value's text is.
#[derive(Clone, Default)]
struct Slot {
    kind: Type,
    /// In [`Slots::copies`], if the line does not hold the text as it is.
    is_copy: bool,
    range: Range<usize>,
}

/// The values of the latest line. A reader fills them.
pub struct Slots {
    slots: PerField<Slot>,
    /// In a log without columns, the names that the line lists.
    names: Vec<Range<usize>>,
    copies: String,
}

impl Slots {
    pub fn new(fields: &Fields) -> Self {
        Self { slots: fields.each(Slot::default()), names: Vec::new(), copies: String::new() }
    }

    /// Before each line. The reader then sets or unsets every field that it set for the last one.
    #[inline(always)]
    pub fn begin(&mut self) {
        self.names.clear();
        self.copies.clear();
    }

    /// Copies nothing if the value's text is a part of `line`.
    #[inline(always)]
    pub fn set(&mut self, field: FieldId, value: Value, line: &str) {
        let start = value.text.as_ptr().addr().wrapping_sub(line.as_ptr().addr());
        self.slots[field] = if start < line.len() {
            Slot { kind: value.kind, is_copy: false, range: start..start + value.text.len() }
        } else {
            Slot { kind: value.kind, is_copy: true, range: self.copy(value.text) }
        };
    }

    pub fn set_cell(&mut self, field: FieldId, text: &str, line: &str) {
        self.set(field, Value { kind: Type::of_cell(text.len()), text }, line);
    }

    /// For a cell at `range` of the line.
    #[inline(always)]
    pub fn set_cell_at(&mut self, field: FieldId, range: Range<usize>) {
        self.slots[field] =
            Slot { kind: Type::of_cell(range.end - range.start), is_copy: false, range };
    }

    /// For a value that has no text.
    #[inline(always)]
    pub fn set_empty(&mut self, field: FieldId, kind: Type) {
        self.slots[field] = Slot { kind, ..Slot::default() };
    }

    pub fn push_name(&mut self, name: &str) {
        let range = self.copy(name);
        self.names.push(range);
    }

    #[inline]
    fn copy(&mut self, text: &str) -> Range<usize> {
        let start = self.copies.len();
        self.copies.push_str(text);
        start..self.copies.len()
    }
}

#[derive(Clone, Copy)]
pub struct Record<'a> {
    /// The number of the line on which it starts.
    pub number: u64,
    pub line: &'a str,
    pub slots: &'a Slots,
}

impl<'a> Record<'a> {
    #[inline(always)]
    pub fn get(&self, field: FieldId) -> Value<'a> {
        let slot = &self.slots.slots[field];
        let source = if slot.is_copy { &self.slots.copies } else { self.line };
        Value { kind: slot.kind, text: &source[slot.range.clone()] }
    }

    /// The usual truth value, quickly. `None` says nothing.
    #[inline(always)]
    pub fn short_truth(&self, field: FieldId) -> Option<bool> {
        match self.bytes_in_line(field)? {
            // One test for both digits, because which of them comes cannot be predicted.
            [digit] if digit | 1 == b'1' => Some(digit & 1 == 1),
            _ => None,
        }
    }

    /// The usual number, quickly. `None` says nothing.
    #[inline(always)]
    pub fn short_number(&self, field: FieldId, mark: Mark) -> Option<Short> {
        let is_json = self.slots.slots[field].kind == Type::Number;
        let mark = if is_json { Mark::JSON } else { mark };
        mark.read_short(self.bytes_in_line(field)?)
    }

    /// Bytes spare the checks that a slice of text needs.
    #[inline(always)]
    fn bytes_in_line(&self, field: FieldId) -> Option<&'a [u8]> {
        let slot = &self.slots.slots[field];
        if slot.is_copy { None } else { self.line.as_bytes().get(slot.range.clone()) }
    }

    #[inline(always)]
    pub fn has(&self, field: FieldId) -> bool {
        self.slots.slots[field].kind != Type::Absent
    }

    /// In a log without columns, the names that hold.
    pub fn names(&self) -> impl ExactSizeIterator<Item = &'a str> + use<'a> {
        let slots = self.slots;
        slots.names.iter().map(|range| &slots.copies[range.clone()])
    }
}
