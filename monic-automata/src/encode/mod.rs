//! Lays a monitor out as one of the runtime's tables.

mod classes;

use monic_runtime::__private::{
    Cells, Classes, Layout, Level, States, Table, VERDICT_ORDER, Width,
};

use crate::machine::{Link, Machine, StateId, Target};
use crate::monitor::MinimalMonitor;
use classes::{ByteReader, Classifier, Column, MAX_CLASSIFIER};

/// The runtime's three layouts, fastest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LayoutKind {
    /// One word per letter class; up to 10 states.
    Shift,
    /// One cell per state and letter class.
    Dense,
    /// Decision diagrams; always possible.
    Diagram,
}

/// Owns the data that a runtime table borrows.
#[derive(Clone, Debug)]
pub struct Encoding {
    kind: LayoutKind,
    states: States,
    /// Empty if each letter has a column of its own.
    readers: Vec<ByteReader>,
    /// Only for [`LayoutKind::Shift`], which has no cells.
    rows: Vec<u64>,
    width: Width,
    cells: Vec<u8>,
}

/// Ten fields of six bits fill a word; up to eight can take a byte each and need no mask.
const MAX_SHIFT_STATES: usize = 10;
/// A table this small is not worth a lookup for letter classes.
const SMALL_TABLE: usize = 512;
/// Past this size, a decision diagram's branches cost less than a table's cache misses and bulk.
const MAX_TABLE: usize = 1 << 20;

impl Encoding {
    /// The fastest layout that is not too large.
    pub fn new(monitor: &MinimalMonitor) -> Self {
        let kind = if monitor.verdicts().len() <= MAX_SHIFT_STATES {
            LayoutKind::Shift
        } else {
            LayoutKind::Dense
        };
        Self::with_layout(monitor, kind).unwrap_or_else(|| Self::diagram(monitor))
    }

    /// A given layout, if the monitor fits it.
    pub fn with_layout(monitor: &MinimalMonitor, kind: LayoutKind) -> Option<Self> {
        match kind {
            LayoutKind::Shift => Self::shift(monitor),
            LayoutKind::Dense => Self::dense(monitor),
            LayoutKind::Diagram => Some(Self::diagram(monitor)),
        }
    }

    fn shift(monitor: &MinimalMonitor) -> Option<Self> {
        let states = monitor.verdicts().len();
        let stride = match states {
            ..=8 => 8,
            9..=MAX_SHIFT_STATES => 6,
            _ => return None,
        };
        let mut encoding = Self::empty(monitor, LayoutKind::Shift, stride, states);
        for column in encoding.columns(monitor, size_of::<u64>(), 2 * MAX_CLASSIFIER)? {
            let mut row = 0;
            for &target in column.iter().rev() {
                let code = cell(target, states) as u64 * u64::from(stride);
                row = row << stride | code;
            }
            encoding.rows.push(row);
        }
        // A power of two lets the runtime keep a class in range with one mask.
        if !encoding.readers.is_empty() {
            encoding.rows.resize(encoding.rows.len().next_power_of_two(), 0);
        }
        Some(encoding)
    }

    fn dense(monitor: &MinimalMonitor) -> Option<Self> {
        let states = monitor.verdicts().len();
        let mut encoding = Self::empty(monitor, LayoutKind::Dense, 1, states);
        let column_size = states.next_power_of_two() * bytes(encoding.width);
        for column in encoding.columns(monitor, column_size, MAX_TABLE)? {
            let end = encoding.cells.len() + column_size;
            for target in column {
                encoding.push(cell(target, states));
            }
            encoding.cells.resize(end, 0);
        }
        Some(encoding)
    }

    /// `values` is the number of different values that a cell can hold.
    fn empty(monitor: &MinimalMonitor, kind: LayoutKind, stride: u32, values: usize) -> Self {
        let mut end = 0;
        let ends = VERDICT_ORDER.map(|verdict| {
            end += monitor.count(verdict) as u32;
            end
        });
        let passing = monitor.minimal.passing.map(|count| count as u32);
        let states = States { initial: monitor.initial().0, ends, stride, passing };
        Self {
            kind,
            states,
            readers: Vec::new(),
            rows: Vec::new(),
            width: width_for(values),
            cells: Vec::new(),
        }
    }

    fn push(&mut self, value: usize) {
        self.cells.extend_from_slice(&value.to_le_bytes()[..bytes(self.width)]);
    }

    fn diagram(monitor: &MinimalMonitor) -> Self {
        let Machine { roots, nodes } = &monitor.minimal.machine;
        let values = monitor.alphabet.bits().max(roots.len() + nodes.len());
        let mut encoding = Self::empty(monitor, LayoutKind::Diagram, 1, values);
        for &root in roots {
            encoding.push(cell(root, roots.len()));
        }
        for node in nodes {
            encoding.push(node.bit.index());
            encoding.push(cell(node.low, roots.len()));
            encoding.push(cell(node.high, roots.len()));
        }
        encoding
    }

    /// The table's columns, of `column_size` bytes each: one per class if that saves enough, and
    /// else one per letter if they fit in `max_direct_size`.
    fn columns(
        &mut self,
        monitor: &MinimalMonitor,
        column_size: usize,
        max_direct_size: usize,
    ) -> Option<Vec<Column>> {
        let alphabet = &monitor.alphabet;
        let machine = &monitor.minimal.machine;
        let letters = match alphabet.bits() {
            _ if alphabet.is_events() && !alphabet.has_data() => alphabet.names().len(),
            bits @ ..=16 => 1 << bits,
            _ => usize::MAX,
        };
        let direct_size = letters.saturating_mul(column_size);
        if direct_size > SMALL_TABLE
            && let Some(classifier) = Classifier::new(machine, alphabet.bits())
        {
            let size = classifier.size() + classifier.columns.len() * column_size;
            if size <= MAX_TABLE.min(direct_size / 2) {
                self.readers = classifier.readers;
                return Some(classifier.columns);
            }
        }
        if direct_size > max_direct_size {
            return None;
        }
        let column = |letter: usize| {
            let target = |state: StateId| machine.next(state, |bit| letter >> bit.0 & 1 == 1);
            machine.states().map(target).map(Link::state).collect()
        };
        Some((0..letters).map(column).collect())
    }

    /// The smallest integer that holds a state's code.
    pub fn state_width(&self) -> Width {
        width_for(self.states.count() as usize)
    }

    /// Lends the table to `use_table`.
    pub fn with_table<R>(&self, use_table: impl FnOnce(Table) -> R) -> R {
        use_table(self.table(&self.levels()))
    }

    /// The part of the table that is not stored as the runtime reads it.
    pub fn levels(&self) -> Vec<Level<'_>> {
        self.readers
            .iter()
            .map(|reader| Level { class_bits: reader.class_bits, next: &reader.next })
            .collect()
    }

    /// The table, given its [`Self::levels`].
    pub fn table<'a>(&'a self, levels: &'a [Level<'a>]) -> Table<'a> {
        let classes = Classes(levels);
        let cells = Cells { width: self.width, bytes: &self.cells };
        let layout = match self.kind {
            LayoutKind::Shift => Layout::Shift { classes, rows: &self.rows },
            LayoutKind::Dense => Layout::Dense {
                classes,
                state_bits: self.states.count().next_power_of_two().ilog2(),
                cells,
            },
            LayoutKind::Diagram => Layout::Diagram { cells },
        };
        Table { states: self.states, layout }
    }
}

fn width_for(values: usize) -> Width {
    match values {
        ..=0x100 => Width::U8,
        0x101..=0x1_0000 => Width::U16,
        _ => Width::U32,
    }
}

fn bytes(width: Width) -> usize {
    match width {
        Width::U8 => 1,
        Width::U16 => 2,
        Width::U32 => 4,
    }
}

/// How a table of so many `states` spells a link: the states come first, and then the nodes.
fn cell(link: Link, states: usize) -> usize {
    match link.target() {
        Target::State(state) => state.index(),
        Target::Node(node) => states + node.index(),
    }
}
