//! Tells a log's format from its name or its first lines.

use std::path::Path;
use std::time::Instant;

use clap::ValueEnum;

use super::{LOOK_AHEAD, PATIENCE, Wants, is_comment_or_blank, json, logfmt, plain};
use crate::args::TraceFormat;
use crate::lines::{Fault, Lines};
use crate::text;

/// How many lines are looked at where the first leaves a doubt.
const WITNESSES: usize = 30;

/// The format that a file's name promises. `.txt` and `.log` promise nothing.
pub fn format_of(path: &Path) -> Option<TraceFormat> {
    let extension = path.extension()?.to_str()?;
    if extension.eq_ignore_ascii_case("gz") {
        return format_of(Path::new(path.file_stem()?));
    }
    match TraceFormat::from_str(extension, true) {
        Ok(TraceFormat::Text) | Err(_) => None,
        Ok(format) => Some(format),
    }
}

pub fn by_content(lines: &mut Lines, wants: &Wants) -> Result<TraceFormat, Fault> {
    let Some(first) = first_line(lines, wants)? else {
        return Ok(if wants.needs_columns { TraceFormat::Csv } else { TraceFormat::Text });
    };
    let format = if wants.skips_bad_lines {
        // A program's own complaints often come before its log.
        let sample = peek(lines, WITNESSES, wants)?;
        sample.iter().find_map(|line| self_describing(line)).or(self_describing(&first))
    } else {
        self_describing(&first)
    };
    if !plain::is_step(&first) {
        return Ok(match format {
            Some(format) => format,
            None if first.starts_with('[') || first == "{" => TraceFormat::Jsonl,
            None if wants.needs_columns => TraceFormat::Csv,
            None if first.contains([',', ';', '\t', '|']) && !first.starts_with('{') => {
                TraceFormat::Csv
            }
            None => TraceFormat::Text,
        });
    }
    if wants.needs_columns {
        return Ok(format.unwrap_or(TraceFormat::Csv));
    }
    // `ok|x` and `ok=1` are names too, but only beside ordinary ones, or if the rule has such a name.
    Ok(match format {
        Some(TraceFormat::Logfmt) if !is_in_names('=', lines, wants)? => TraceFormat::Logfmt,
        Some(TraceFormat::Jsonl) => TraceFormat::Jsonl,
        _ if first.contains('|') && !is_in_names('|', lines, wants)? => TraceFormat::Csv,
        _ => TraceFormat::Text,
    })
}

fn self_describing(line: &str) -> Option<TraceFormat> {
    if json::looks_like_object(line) && !plain::is_step(line) {
        Some(TraceFormat::Jsonl)
    } else if logfmt::looks_like_pairs(line) {
        Some(TraceFormat::Logfmt)
    } else {
        None
    }
}

/// Whether `mark` is just a character in some names of a plain log.
fn is_in_names(mark: char, lines: &mut Lines, wants: &Wants) -> Result<bool, Fault> {
    let is_ordinary = |line: &String| {
        let is_braced = line.starts_with(['{', '"']) && !line.contains(&format!("\"{mark}"));
        plain::is_step(line) && (is_braced || !line.contains(mark))
    };
    let is_named = wants.fields.names().iter().any(|name| {
        // A comparison's own text is among the names, since a column may be called so.
        name.contains(mark) && !name.contains(' ')
    });
    Ok(is_named || peek(lines, WITNESSES, wants)?.iter().any(is_ordinary))
}

/// The first line that is neither blank nor a comment, trimmed. It stays unread.
pub fn first_line(lines: &mut Lines, wants: &Wants) -> Result<Option<String>, Fault> {
    Ok(peek(lines, 1, wants)?.pop())
}

/// Up to `count` such lines. Only the first is waited for as long as it takes.
fn peek(lines: &mut Lines, count: usize, wants: &Wants) -> Result<Vec<String>, Fault> {
    let deadline = Instant::now() + PATIENCE;
    let mut found = Vec::new();
    lines.pin();
    while found.len() < count && (found.is_empty() || lines.arrives_by(deadline)) {
        match lines.advance() {
            Ok(true) if is_comment_or_blank(lines.current()) => {}
            Ok(true) => found.push(text::trim(lines.current()).to_owned()),
            Ok(false) => break,
            Err(Fault::BadLine(_)) if wants.skips_bad_lines => {}
            Err(fault) if found.is_empty() => return Err(fault),
            Err(_) => break,
        }
        if lines.pinned_bytes() > LOOK_AHEAD {
            if !found.is_empty() {
                break;
            }
            // So many comments are no header, and need not come again.
            lines.join();
            lines.pin();
        }
    }
    lines.rewind();
    Ok(found)
}
