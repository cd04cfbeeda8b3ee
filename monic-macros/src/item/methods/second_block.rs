//! Refuses a second impl block that would define the same monitor, which rustc would answer with
//! an error for each generated item.
//!
//! An expansion sees only its own block, so each leaves a note of where it stands. Two notes clash
//! only if the source between them shows that they are in one scope.

use std::path::PathBuf;
use std::sync::{LazyLock, Mutex, PoisonError};

use proc_macro2::{Ident, Span, TokenStream};
use syn::{Error, Result};

use crate::tokens;

/// Where a `#[monitor]` starts. Both count from 1, and a column is a character.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Position {
    line: usize,
    column: usize,
}

struct Note {
    monitor: String,
    file: PathBuf,
    position: Position,
}

pub fn refuse_second_block(monitor: &Ident) -> Result<()> {
    static NOTES: Mutex<Vec<Note>> = Mutex::new(Vec::new());
    static NOTES_STAY_TRUE: LazyLock<bool> = LazyLock::new(is_single_compilation);

    if !*NOTES_STAY_TRUE {
        return Ok(());
    }
    let attribute = proc_macro::Span::call_site();
    let Some(file) = attribute.local_file() else { return Ok(()) };
    let position = Position { line: attribute.line(), column: attribute.column() };
    let own = Note { monitor: monitor.to_string(), file, position };

    let mut notes = NOTES.lock().unwrap_or_else(PoisonError::into_inner);
    let Some(first) = notes.iter().find(|note| note.clashes_with(&own)) else {
        notes.push(own);
        return Ok(());
    };
    let message = format!(
        "the impl block at line {} already defines `{monitor}`, and a monitor belongs to one block\n\
         help: to add this block's methods to that monitor, list them there in `events(…)`, \
         and replace this attribute by one on each method:\n      \
         #[observe(self.FIELD, before = {}::EVENT)]\n\
         help: for a separate monitor, give this block its own `name = …` and `field = …`",
        first.position.line,
        crate::names::input(monitor),
    );
    Err(Error::new(Span::call_site(), message))
}

/// An editor expands macros again and again in one process, for changing text and features.
fn is_single_compilation() -> bool {
    let Ok(program) = std::env::current_exe() else { return false };
    program.file_stem().is_some_and(|name| name == "rustc" || name == "clippy-driver")
}

impl Note {
    fn clashes_with(&self, other: &Self) -> bool {
        // One attribute is expanded several times in a `macro_rules!` or a file included twice.
        if self.monitor != other.monitor
            || self.file != other.file
            || self.position == other.position
        {
            return false;
        }
        let Ok(source) = std::fs::read_to_string(&self.file) else { return false };
        let start = self.position.min(other.position).offset_in(&source);
        let end = self.position.max(other.position).offset_in(&source);
        let (Some(start), Some(end)) = (start, end) else { return false };
        // Text that leaves or enters a module or a function has unbalanced brackets, and does not
        // parse. A `$` shows a `macro_rules!`, whose expansions may stand anywhere.
        match source[start..end].parse::<TokenStream>() {
            Ok(between) => !tokens::has_punct(between, '$'),
            Err(_) => false,
        }
    }
}

impl Position {
    fn offset_in(self, source: &str) -> Option<usize> {
        let earlier_lines = source.split_inclusive('\n').take(self.line.checked_sub(1)?);
        let line_start: usize = earlier_lines.map(str::len).sum();
        let (in_line, _) = source[line_start..].char_indices().nth(self.column.checked_sub(1)?)?;
        Some(line_start + in_line)
    }
}
