//! Lays a monitor out as one of the runtime's tables.

use std::collections::HashMap;

use monic_runtime::__private::{
    Cells, Classes, Layout, Level, States, Table, VERDICT_ORDER, Width,
};

use crate::machine::{Link, Machine};
use crate::monitor::MinimalMonitor;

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
    /// The `class_bits` and `next` of each level.
    levels: Vec<(u32, Vec<u8>)>,
    rows: Vec<u64>,
    width: Width,
    cells: Vec<u8>,
}

/// Ten fields of six bits fill a word; up to eight can take a byte each and need no mask.
const MAX_SHIFT_STATES: usize = 10;
/// A table this small is not worth a lookup for letter classes.
const SMALL_TABLE: usize = 512;
/// Past these sizes, a decision diagram's branches cost less than a table's cache misses and bulk.
const MAX_TABLE: usize = 1 << 20;
const MAX_CLASSIFIER: usize = 4 << 10;
/// Bounds the work of finding classes.
const MAX_CLASS_CELLS: usize = 1 << 19;

/// For one class of letters, where each state's diagram has got to.
type Column = Vec<Link>;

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
        let count = monitor.verdicts().len();
        let stride = match kind {
            LayoutKind::Diagram => return Some(Self::diagram(monitor)),
            LayoutKind::Shift if count > MAX_SHIFT_STATES => return None,
            LayoutKind::Shift if count > 8 => 6,
            LayoutKind::Shift => 8,
            LayoutKind::Dense => 1,
        };
        let mut encoding = Self::empty(monitor, kind, stride, count);
        let padded = count.next_power_of_two();
        let column_size =
            if kind == LayoutKind::Shift { 8 } else { padded << encoding.width as u32 };
        for column in encoding.columns(monitor, column_size)? {
            let targets = column.iter().map(|link| link.number());
            if kind == LayoutKind::Shift {
                encoding.rows.push(
                    targets.rev().fold(0, |row, target| {
                        (row << stride) | (target as u64 * u64::from(stride))
                    }),
                );
            } else {
                targets
                    .chain(std::iter::repeat(0))
                    .take(padded)
                    .for_each(|target| encoding.push(target));
            }
        }
        // A power of two lets the runtime keep a class in range with one mask.
        if kind == LayoutKind::Shift && !encoding.levels.is_empty() {
            encoding.rows.resize(encoding.rows.len().next_power_of_two(), 0);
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
        let states = States { initial: monitor.initial().0, ends, stride, passing: None };
        Self {
            kind,
            states,
            levels: Vec::new(),
            rows: Vec::new(),
            width: width_for(values),
            cells: Vec::new(),
        }
    }

    fn push(&mut self, value: usize) {
        self.cells.extend_from_slice(&value.to_le_bytes()[..1 << self.width as u32]);
    }

    fn diagram(monitor: &MinimalMonitor) -> Self {
        let Machine { roots, nodes } = &monitor.minimal.machine;
        let values = monitor.alphabet.bits().max(roots.len() + nodes.len());
        let mut encoding = Self::empty(monitor, LayoutKind::Diagram, 1, values);
        let reference = |link: Link| link.number() + if link.is_state() { 0 } else { roots.len() };
        roots.iter().for_each(|&root| encoding.push(reference(root)));
        for node in nodes {
            [node.bit as usize, reference(node.low), reference(node.high)]
                .into_iter()
                .for_each(|value| encoding.push(value));
        }
        encoding
    }

    /// The table's columns: one per letter if that is small enough, and else one per class.
    fn columns(&mut self, monitor: &MinimalMonitor, column_size: usize) -> Option<Vec<Column>> {
        let (alphabet, machine) = (&monitor.alphabet, &monitor.minimal.machine);
        let letters = match alphabet.bits() {
            _ if alphabet.is_events() => alphabet.names().len(),
            bits @ ..=16 => 1 << bits,
            _ => usize::MAX,
        };
        let direct_size = letters.saturating_mul(column_size);
        if direct_size > SMALL_TABLE
            && let Some((levels, columns)) = classify(machine, alphabet.bits())
        {
            let size = levels.iter().map(|(_, next)| next.len()).sum::<usize>()
                + columns.len() * column_size;
            if size <= MAX_TABLE.min(direct_size / 2) {
                self.levels = levels;
                return Some(columns);
            }
        }
        let limit = if self.kind == LayoutKind::Shift { 2 * MAX_CLASSIFIER } else { MAX_TABLE };
        let target =
            |state, letter: usize| Link::state(machine.next(state, |bit| letter >> bit & 1 == 1));
        let column = |letter| (0..machine.roots.len()).map(|state| target(state, letter)).collect();
        (direct_size <= limit).then(|| (0..letters).map(column).collect())
    }

    /// The smallest integer that holds a state's code.
    pub fn state_width(&self) -> Width {
        width_for(self.states.count() as usize)
    }

    /// Lends the table to `use_table`.
    pub fn with_table<R>(&self, use_table: impl FnOnce(Table) -> R) -> R {
        let levels: Vec<_> = self
            .levels
            .iter()
            .map(|(class_bits, next)| Level { class_bits: *class_bits, next })
            .collect();
        let (classes, cells) = (Classes(&levels), Cells { width: self.width, bytes: &self.cells });
        let layout = match self.kind {
            LayoutKind::Shift => Layout::Shift { classes, rows: &self.rows },
            LayoutKind::Dense => Layout::Dense {
                classes,
                state_bits: self.states.count().next_power_of_two().ilog2(),
                cells,
            },
            LayoutKind::Diagram => Layout::Diagram { cells },
        };
        use_table(Table { states: self.states, layout })
    }
}

fn width_for(values: usize) -> Width {
    match values {
        ..=0x100 => Width::U8,
        0x101..=0x1_0000 => Width::U16,
        _ => Width::U32,
    }
}

type Levels = Vec<(u32, Vec<u8>)>;

/// Groups the letters that no state tells apart, reading them bit by bit.
fn classify(machine: &Machine, bits: usize) -> Option<(Levels, Vec<Column>)> {
    let mut columns = vec![machine.roots.clone()];
    let (mut levels, mut size, mut work) = (Vec::new(), 0, 0);
    for first in (0..bits).step_by(8) {
        let class_bits = columns.len().next_power_of_two().ilog2();
        let mut next: Vec<usize> =
            (0..1 << class_bits).map(|class| class % columns.len()).collect();
        for bit in first..bits.min(first + 8) {
            work += 2 * columns.len() * machine.roots.len();
            if work > MAX_CLASS_CELLS {
                return None;
            }
            let branches;
            (columns, branches) = read_bit(machine, &columns, bit as u32);
            next = [0, 1]
                .iter()
                .flat_map(|&value| {
                    next.iter().map(|&class| branches[class][value]).collect::<Vec<_>>()
                })
                .collect();
        }
        size += next.len();
        if size > MAX_CLASSIFIER {
            return None;
        }
        levels
            .push((class_bits, next.into_iter().map(u8::try_from).collect::<Result<_, _>>().ok()?));
    }
    Some((levels, columns))
}

/// The columns after one more bit, and for each old column its two new ones.
fn read_bit(machine: &Machine, columns: &[Column], bit: u32) -> (Vec<Column>, Vec<[usize; 2]>) {
    let (mut refined, mut numbers) = (Vec::new(), HashMap::new());
    let mut number = |column: Column| {
        *numbers.entry(column).or_insert_with_key(|column| {
            refined.push(column.clone());
            refined.len() - 1
        })
    };
    let split = |column: &Column| {
        let (low, high) = column.iter().map(|&link| machine.branches(link, bit)).unzip();
        [number(low), number(high)]
    };
    let branches = columns.iter().map(split).collect();
    (refined, branches)
}
