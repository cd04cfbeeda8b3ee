//! Checks one line of JSON, and takes from it only the members that are wanted.
//!
//! A run through `serde_json`'s visitors takes nearly twice as long.

use std::borrow::Cow;

use super::members::{Member, Members, ScopeId};
use crate::run::record::{Slots, Type, Value};
use crate::stretch::Stretch;
use crate::text;

/// Arrays and objects inside one another.
pub const MAX_NESTING: usize = 1_000;

#[derive(Clone, Copy)]
pub enum Stop {
    Invalid,
    TooDeep,
}

/// The position after what was read.
type Rest = Result<usize, Stop>;

pub fn record(line: &str, members: &mut Members, slots: &mut Slots) -> Result<(), Stop> {
    let text = text::trim(line);
    let mut skimmer = Skimmer { line, text, members, slots, depth: 0 };
    if text.starts_with('{') && skimmer.object(0, Some(ScopeId::RECORD))? == text.len() {
        Ok(())
    } else {
        Err(Stop::Invalid)
    }
}

/// The text of a string in quotes. One that is not valid Unicode keeps its escapes, and so stays
/// apart from the others.
#[inline]
pub fn unescape(quoted: &str) -> Cow<'_, str> {
    let inside = &quoted[1..quoted.len() - 1];
    if !inside.contains('\\') {
        return Cow::Borrowed(inside);
    }
    serde_json::from_str(quoted).map_or(Cow::Borrowed(inside), Cow::Owned)
}

struct Skimmer<'a> {
    line: &'a str,
    /// The line, trimmed. Positions are in this.
    text: &'a str,
    members: &'a mut Members,
    slots: &'a mut Slots,
    depth: usize,
}

impl Skimmer<'_> {
    /// Zero past the end.
    #[inline(always)]
    fn byte(&self, at: usize) -> u8 {
        self.text.as_bytes().get(at).copied().unwrap_or(0)
    }

    /// The next byte that is not blank, with its position.
    #[inline(always)]
    fn token(&self, mut at: usize) -> (u8, usize) {
        loop {
            match self.byte(at) {
                b' ' | b'\t' => at += 1,
                byte => return (byte, at),
            }
        }
    }

    /// Reads the items between the bracket at `start` and `close`.
    #[inline(always)]
    fn items(
        &mut self,
        start: usize,
        close: u8,
        mut item: impl FnMut(&mut Self, usize) -> Rest,
    ) -> Rest {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(Stop::TooDeep);
        }
        let (mut next, mut at) = self.token(start + 1);
        if next != close {
            loop {
                at = item(self, at)?;
                (next, at) = self.token(at);
                if next != b',' {
                    break;
                }
                (_, at) = self.token(at + 1);
            }
        }
        self.depth -= 1;
        if next == close { Ok(at + 1) } else { Err(Stop::Invalid) }
    }

    /// Without a scope, nothing within it is wanted.
    fn object(&mut self, start: usize, scope: Option<ScopeId>) -> Rest {
        self.items(
            start,
            b'}',
            #[inline(always)]
            |this, at| this.member(at, scope),
        )
    }

    fn array(&mut self, start: usize, scope: Option<ScopeId>) -> Rest {
        let mut index = 0_usize;
        self.items(start, b']', |this, at| {
            let find = |scope| this.members.find(scope, format!("[{index}]").as_bytes());
            let member = scope.map_or_else(Member::default, find);
            index += 1;
            this.value(at, member)
        })
    }

    #[inline(always)]
    fn member(&mut self, start: usize, scope: Option<ScopeId>) -> Rest {
        if self.byte(start) != b'"' {
            return Err(Stop::Invalid);
        }
        let key = self.string(start)?;
        let member = match scope {
            None => Member::default(),
            Some(scope) if key.has_escapes => {
                self.members.find(scope, unescape(&self.text[start..key.end]).as_bytes())
            }
            Some(scope) => self.members.find(scope, &self.text.as_bytes()[start + 1..key.end - 1]),
        };
        let (b':', colon) = self.token(key.end) else { return Err(Stop::Invalid) };
        self.value(self.token(colon + 1).1, member)
    }

    #[inline(always)]
    fn value(&mut self, start: usize, member: Member) -> Rest {
        let (kind, end) = match self.byte(start) {
            b'"' => {
                let string = self.string(start)?;
                if member.is_field() && string.has_escapes {
                    self.store(member, Type::Text, &unescape(&self.text[start..string.end]));
                } else if member.is_field() {
                    self.store(member, Type::Text, &self.text[start + 1..string.end - 1]);
                }
                return Ok(string.end);
            }
            b'{' => (Type::Nested, self.object(start, member.inner)?),
            b'[' => (Type::Nested, self.array(start, member.inner)?),
            b't' => (Type::Truth, self.word(start, b"true")?),
            b'f' => (Type::Truth, self.word(start, b"false")?),
            b'n' => (Type::Null, self.word(start, b"null")?),
            // These are not JSON, but Python writes them.
            b'N' => (Type::Number, self.word(start, b"NaN")?),
            b'I' => (Type::Number, self.word(start, b"Infinity")?),
            b'-' if self.byte(start + 1) == b'I' => (Type::Number, self.word(start, b"-Infinity")?),
            _ => (Type::Number, self.number(start)?),
        };
        if member.is_field() {
            self.store(member, kind, if kind == Type::Null { "" } else { &self.text[start..end] });
        }
        Ok(end)
    }

    fn store(&mut self, member: Member, kind: Type, text: &str) {
        self.members.store(member, Value { kind, text }, self.line, self.slots);
    }

    #[inline(always)]
    fn word(&self, start: usize, word: &[u8]) -> Rest {
        if self.text.as_bytes()[start..].starts_with(word) {
            Ok(start + word.len())
        } else {
            Err(Stop::Invalid)
        }
    }

    #[inline]
    fn number(&self, start: usize) -> Rest {
        let mut at = start + usize::from(self.byte(start) == b'-');
        at = if self.byte(at) == b'0' { at + 1 } else { self.digits(at)? };
        if self.byte(at) == b'.' {
            at = self.digits(at + 1)?;
        }
        if let b'e' | b'E' = self.byte(at) {
            let is_signed = matches!(self.byte(at + 1), b'+' | b'-');
            at = self.digits(at + 1 + usize::from(is_signed))?;
        }
        Ok(at)
    }

    /// One or more.
    #[inline(always)]
    fn digits(&self, start: usize) -> Rest {
        let mut at = start;
        while self.byte(at).is_ascii_digit() {
            at += 1;
        }
        if at > start { Ok(at) } else { Err(Stop::Invalid) }
    }

    /// Reads the string whose quote is at `start`.
    #[inline(always)]
    fn string(&self, start: usize) -> Result<Quoted, Stop> {
        let mut at = start + 1;
        let mut has_escapes = false;
        loop {
            if at >= self.text.len() {
                return Err(Stop::Invalid);
            }
            let stretch = Stretch::at(self.text.as_bytes(), at);
            let found = stretch.equal(b'"') | stretch.equal(b'\\') | stretch.controls();
            if found == 0 {
                at += Stretch::LENGTH;
                continue;
            }
            at += found.trailing_zeros() as usize;
            if self.byte(at) == b'"' {
                return Ok(Quoted { end: at + 1, has_escapes });
            }
            at = self.escape(at)?;
            has_escapes = true;
        }
    }

    #[inline(never)]
    fn escape(&self, start: usize) -> Rest {
        match &self.text.as_bytes()[start..] {
            [b'\\', b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't', ..] => Ok(start + 2),
            [b'\\', b'u', ..] if (2..6).all(|at| self.byte(start + at).is_ascii_hexdigit()) => {
                Ok(start + 6)
            }
            _ => Err(Stop::Invalid),
        }
    }
}

struct Quoted {
    /// After the closing quote.
    end: usize,
    has_escapes: bool,
}

#[cfg(test)]
mod tests {
    use serde::de::IgnoredAny;

    use super::*;
    use crate::run::record::{Fields, Record};

    #[test]
    fn agrees_with_serde_json_on_damaged_lines() {
        let whole = r#"{"a": {"b":"x\n\u00e9é", "c":[1,-0.5e+3,{"b":null},[]]},"\u0064":true, "e":{}, "f":false}"#;
        let mut fields = Fields::default();
        let wanted = [(fields.add("a.b"), "/a/b"), (fields.add("d"), "/d")];
        let mut members = Members::new(&fields);
        let mut slots = Slots::new(&fields);
        let mut rng = fastrand::Rng::with_seed(1);
        let strays: Vec<_> = "{}[]\",:\\u0-.e1 \t\u{1}é".chars().collect();
        for _ in 0..20_000 {
            let mut characters: Vec<_> = whole.chars().collect();
            for _ in 0..rng.usize(..3) {
                let at = rng.usize(..characters.len());
                let removed = at..(at + rng.usize(..4)).min(characters.len());
                characters.splice(removed, strays.get(rng.usize(..2 * strays.len())).copied());
            }
            let line = String::from_iter(characters);
            slots.begin();
            members.begin(&mut slots);
            let is_valid =
                serde_json::from_str::<IgnoredAny>(&line).is_ok() && line.trim().starts_with('{');
            assert_eq!(record(&line, &mut members, &mut slots).is_ok(), is_valid, "{line}");
            let Ok(parsed) = serde_json::from_str::<serde_json::Value>(&line) else { continue };
            for (field, pointer) in wanted {
                let text = Record { number: 1, line: &line, slots: &slots }.get(field).text;
                match parsed.pointer(pointer) {
                    Some(serde_json::Value::String(string)) => assert_eq!(text, string, "{line}"),
                    Some(serde_json::Value::Bool(truth)) => {
                        assert_eq!(text, truth.to_string(), "{line}")
                    }
                    _ => {}
                }
            }
        }
    }
}
