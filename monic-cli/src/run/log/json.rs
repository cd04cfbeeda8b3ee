//! JSON Lines: an object a step. An array of names, or one name, is a step too.

use std::fmt;

use csv::ByteRecord;
use monic_automata::{Diagnostic, Result};
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::{LineReader, Shape};
use crate::run::columns;

/// How far `a.b.c` reaches into nested objects.
const MAX_DEPTH: usize = 16;

/// The columns are the keys of the first object. `None` if the lines hold names.
pub struct Objects(Option<Vec<String>>);

/// Keeps repeated keys, and numbers exactly as they are written.
struct Members;

impl<'de> Visitor<'de> for Members {
    type Value = Vec<(String, &'de RawValue)>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object, as on the first line")
    }

    fn visit_map<A: MapAccess<'de>>(
        self,
        mut map: A,
    ) -> std::result::Result<Self::Value, A::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect()
    }
}

fn invalid(error: serde_json::Error) -> Box<Diagnostic> {
    let cause = error.to_string().replace(" at line 1 column ", " at column ");
    Diagnostic::new(format!("this line is not valid here: {cause}"))
        .note("JSON Lines has one whole object on each line")
}

/// Each value of an object as text, under its dotted path. `null` is an empty cell.
fn flatten(
    object: &str,
    prefix: &str,
    depth: usize,
    cells: &mut Vec<(String, String)>,
) -> Result<()> {
    let mut parser = serde_json::Deserializer::from_str(object);
    let members = parser
        .deserialize_map(Members)
        .and_then(|members| parser.end().map(|()| members))
        .map_err(invalid)?;
    for (key, value) in members {
        let path = format!("{prefix}{key}");
        match value.get() {
            inner if inner.starts_with('{') && depth < MAX_DEPTH => {
                flatten(inner, &format!("{path}."), depth + 1, cells)?
            }
            text if text.starts_with('"') => {
                cells.push((path, serde_json::from_str(text).map_err(invalid)?))
            }
            "null" => cells.push((path, String::new())),
            other => cells.push((path, other.to_owned())),
        }
    }
    Ok(())
}

impl Objects {
    pub fn open(lines: &mut LineReader, optional: &[String]) -> Result<(Self, Shape)> {
        let first = lines.next()?;
        lines.repeat = true;
        if first.as_ref().is_some_and(|line| {
            line == "[" || line.starts_with('[') && line[1..].trim_start().starts_with('{')
        }) {
            return Err(Diagnostic::new(
                "this is one JSON array, but a log has one object on each line",
            )
            .help("convert it, for example with `jq -c '.[]'`"));
        }
        let Some(object) = first.filter(|line| !line.starts_with(['[', '"'])) else {
            return Ok((Self(None), Shape::Names));
        };
        let mut cells = Vec::new();
        flatten(&object, "", 0, &mut cells)?;
        let mut names: Vec<_> = cells.into_iter().map(|(key, _)| key).collect();
        for name in optional {
            if columns::matching(&names, name).is_empty() {
                names.push(name.clone());
            }
        }
        Ok((Self(Some(names.clone())), Shape::Columns(names)))
    }

    pub fn read(&self, line: &str, row: &mut ByteRecord) -> Result<()> {
        row.clear();
        let Some(names) = &self.0 else {
            let names = if line.starts_with('"') {
                serde_json::from_str(line).map(|name: String| vec![name])
            } else {
                serde_json::from_str(line)
            };
            row.extend(names.map_err(invalid)?);
            return Ok(());
        };
        let mut cells = Vec::with_capacity(names.len());
        flatten(line, "", 0, &mut cells)?;
        let (keys, values): (Vec<_>, Vec<_>) = cells.into_iter().unzip();
        if keys == *names {
            row.extend(values);
            return Ok(());
        }
        for name in names {
            match columns::matching(&keys, name)[..] {
                [] => row.push_field(b""),
                // `Speed` may stand for `speed`, but not where it is a column of its own.
                [at] if keys[at] != *name && names.contains(&keys[at]) => row.push_field(b""),
                [at] => row.push_field(values[at].as_bytes()),
                _ => {
                    return Err(Diagnostic::new(format!("this object has the key `{name}` twice")));
                }
            }
        }
        Ok(())
    }
}
