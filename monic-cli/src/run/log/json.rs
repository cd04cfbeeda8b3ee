//! JSON Lines: an object a step. An array of names, or one name, is a step too.

use std::borrow::Cow;
use std::fmt;

use memchr::{memchr, memchr2_iter};
use monic_automata::{Diagnostic, Result};
use serde::de::{DeserializeSeed, Deserializer, IgnoredAny, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::PATTERN_HINT;
use super::members::{Member, Members, ScopeId};
use crate::run::names::Sample;
use crate::run::record::{Slots, Type, Value};
use crate::text::trim;

/// Arrays and objects inside one another.
pub const MAX_NESTING: usize = 1_000;

pub fn looks_like_object(line: &str) -> bool {
    let Some(inside) = line.strip_prefix('{') else { return false };
    inside.trim_start().starts_with('"') && inside.contains(':')
}

/// Whether a log that starts with this line lists names, rather than objects.
pub fn is_list(first: &str) -> Result<bool> {
    if let Some(inside) = first.strip_prefix('[')
        && (inside.is_empty() || inside.trim_start().starts_with('{'))
    {
        return Err(Diagnostic::new(
            "this is one JSON array, but a log has one object on each line",
        )
        .help("convert it, for example with `jq -c '.[]'`"));
    }
    Ok(names(first).is_ok())
}

fn names(line: &str) -> serde_json::Result<Vec<String>> {
    if line.starts_with('"') {
        Ok(vec![serde_json::from_str(line)?])
    } else {
        serde_json::from_str(line)
    }
}

pub fn read_list(line: &str, slots: &mut Slots) -> Result<()> {
    for name in names(trim(line)).map_err(|error| invalid(line, &error))? {
        slots.push_name(&name);
    }
    Ok(())
}

pub fn read_object(line: &str, members: &mut Members, slots: &mut Slots) -> Result<()> {
    if line.len() > MAX_NESTING && nests_too_deeply(line) {
        let message = format!("this line nests deeper than the limit of {MAX_NESTING} levels");
        return Err(Diagnostic::new(message));
    }
    let mut read = |descent| {
        members.begin(slots);
        Object { line, scope: ScopeId::RECORD, descent, members, slots }.read(trim(line))
    };
    if read(Descent::Direct).is_err() {
        read(Descent::Checked).map_err(|error| invalid(line, &error))?;
    }
    if !members.has_seen_whole_record {
        members.has_seen_whole_record = true;
        sample_paths(line, &mut members.seen);
    }
    Ok(())
}

#[cold]
fn invalid(line: &str, error: &serde_json::Error) -> Box<Diagnostic> {
    let cause =
        monic_automata::shorten(&error.to_string().replace(" at line 1 column ", " at column "));
    let error = Diagnostic::new(format!("this line is not valid here: {cause}"))
        .note("JSON Lines has one whole object on each line");
    match trim(line) {
        "{" => error.help("put each object on one line, for example with `jq -c .`"),
        line if line.starts_with('[') && !line.starts_with("[\"") => error.help(PATTERN_HINT),
        _ => error,
    }
}

fn nests_too_deeply(line: &str) -> bool {
    if memchr2_iter(b'[', b'{', line.as_bytes()).nth(MAX_NESTING).is_none() {
        return false;
    }
    let mut depth = 0_usize;
    let mut is_quoted = false;
    let mut bytes = line.bytes();
    while depth <= MAX_NESTING
        && let Some(byte) = bytes.next()
    {
        match byte {
            b'"' => is_quoted = !is_quoted,
            b'\\' => _ = bytes.next(),
            b'[' | b'{' if !is_quoted => depth += 1,
            b']' | b'}' if !is_quoted => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    depth > MAX_NESTING
}

/// Adds the paths of all of a line's values, so that `message` can be told of `fields.message`.
fn sample_paths(line: &str, seen: &mut Sample) {
    const MAX_LENGTH: usize = 64 << 10;
    if line.len() > MAX_LENGTH {
        return;
    }
    let Ok(record) = serde_json::from_str::<serde_json::Value>(trim(line)) else { return };
    let mut pending = vec![(String::new(), &record)];
    while let Some((path, value)) = pending.pop() {
        for (key, inner) in value.as_object().into_iter().flatten() {
            seen.add(&format!("{path}{key}"));
            pending.push((format!("{path}{key}."), inner));
        }
    }
}

/// How to get at the fields within a value.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Descent {
    /// Take it for an object or `null`, which it nearly always is, and fail otherwise.
    Direct,
    /// Find its end first, and read it again if it is an object.
    Checked,
}

/// Reads the wanted members of one object, and skips the rest.
struct Object<'a> {
    line: &'a str,
    scope: ScopeId,
    descent: Descent,
    members: &'a mut Members,
    slots: &'a mut Slots,
}

impl Object<'_> {
    fn read(self, text: &str) -> serde_json::Result<()> {
        let mut parser = serde_json::Deserializer::from_str(text);
        parser.deserialize_map(self)?;
        parser.end()
    }

    fn within(&mut self, scope: ScopeId) -> Object<'_> {
        let Self { line, descent, .. } = *self;
        Object { line, scope, descent, members: self.members, slots: self.slots }
    }

    #[inline]
    fn store(&mut self, member: Member, raw: &str) {
        let string;
        let value = match raw.as_bytes()[0] {
            b'"' => {
                string = unescape(raw);
                Value { kind: Type::Text, text: &string }
            }
            b'n' => Value { kind: Type::Null, text: &raw[..0] },
            b't' | b'f' => Value { kind: Type::Truth, text: raw },
            b'[' | b'{' => Value { kind: Type::Nested, text: raw },
            _ => Value { kind: Type::Number, text: raw },
        };
        self.members.store(member, value, self.line, self.slots);
    }
}

/// The text of a string in quotes. One that is not valid Unicode keeps its escapes, and so stays
/// apart from every other.
#[inline]
pub fn unescape(quoted: &str) -> Cow<'_, str> {
    let inside = &quoted[1..quoted.len() - 1];
    if memchr(b'\\', inside.as_bytes()).is_none() {
        return Cow::Borrowed(inside);
    }
    serde_json::from_str(quoted).map_or(Cow::Borrowed(inside), Cow::Owned)
}

impl<'de> Visitor<'de> for Object<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> std::result::Result<(), A::Error> {
        while let Some(member) =
            map.next_key_seed(Key { scope: self.scope, members: self.members })?
        {
            match member.inner {
                None if !member.is_field() => _ = map.next_value::<IgnoredAny>()?,
                Some(inner) if !member.is_field() && self.descent == Descent::Direct => {
                    map.next_value_seed(self.within(inner))?;
                }
                _ => {
                    let raw = map.next_value::<&RawValue>()?.get();
                    self.store(member, raw);
                    if let Some(inner) = member.inner
                        && raw.starts_with('{')
                    {
                        self.within(inner).read(raw).map_err(serde::de::Error::custom)?;
                    }
                }
            }
        }
        Ok(())
    }

    fn visit_none<E>(self) -> std::result::Result<(), E> {
        Ok(())
    }

    fn visit_some<D: Deserializer<'de>>(self, parser: D) -> std::result::Result<(), D::Error> {
        parser.deserialize_map(self)
    }
}

impl<'de> DeserializeSeed<'de> for Object<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, parser: D) -> std::result::Result<(), D::Error> {
        parser.deserialize_option(self)
    }
}

/// Looks a key up as bytes, so that one that is not valid Unicode is no error.
struct Key<'a> {
    scope: ScopeId,
    members: &'a mut Members,
}

impl<'de> DeserializeSeed<'de> for Key<'_> {
    type Value = Member;

    #[inline(always)]
    fn deserialize<D: Deserializer<'de>>(self, parser: D) -> std::result::Result<Member, D::Error> {
        parser.deserialize_bytes(self)
    }
}

impl Visitor<'_> for Key<'_> {
    type Value = Member;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a key")
    }

    #[inline(always)]
    fn visit_bytes<E>(self, key: &[u8]) -> std::result::Result<Member, E> {
        Ok(self.members.find(self.scope, key))
    }
}
