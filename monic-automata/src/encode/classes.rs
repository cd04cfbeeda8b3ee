//! Groups the letters that no state tells apart, so that a table needs one column for each group.

use std::collections::HashMap;

use crate::bdd::Bit;
use crate::id::{Ids, id};
use crate::machine::{Link, Machine};

/// Past this many bytes, a decision diagram's branches cost less than a classifier's bulk.
pub(super) const MAX_CLASSIFIER: usize = 4 << 10;
/// Bounds the work of finding classes.
const MAX_CLASS_CELLS: usize = 1 << 19;

id! {
    /// Letters that no state tells apart by the bits that were read so far.
    struct Class;
}

/// For one class of letters, where each state's diagram has got to.
pub(super) type Column = Vec<Link>;

/// The data of one of the runtime's levels, which reads one byte of the letter.
#[derive(Clone, Debug)]
pub(super) struct ByteReader {
    /// The bits of the class that the bytes before it gave.
    pub class_bits: u32,
    /// The new class, by the byte and then the old class.
    pub next: Vec<u8>,
}

pub(super) struct Classifier {
    pub readers: Vec<ByteReader>,
    /// For each final class. Every link in them is a state.
    pub columns: Vec<Column>,
}

impl Classifier {
    /// Reads a letter of so many `bits` one bit at a time. `None` if the classes are too many.
    pub fn new(machine: &Machine, bits: usize) -> Option<Self> {
        let mut classifier = Self { readers: Vec::new(), columns: vec![machine.roots.clone()] };
        let mut work = 0;
        for first in (0..bits).step_by(8) {
            let classes = classifier.columns.len();
            let class_bits = classes.next_power_of_two().ilog2();
            // Numbers past the last class never occur, but need some entry.
            let mut next: Vec<_> =
                (0..1 << class_bits).map(|old| Class::new(old % classes)).collect();
            for bit in Ids::new(first, (bits - first).min(8)) {
                work += 2 * classifier.columns.len() * machine.roots.len();
                if work > MAX_CLASS_CELLS {
                    return None;
                }
                let branches = classifier.read_bit(machine, bit);
                let if_clear = next.iter().map(|&class| branches[class].0);
                let if_set = next.iter().map(|&class| branches[class].1);
                next = if_clear.chain(if_set).collect();
            }
            let next =
                next.iter().map(|class| u8::try_from(class.0).ok()).collect::<Option<_>>()?;
            classifier.readers.push(ByteReader { class_bits, next });
            if classifier.size() > MAX_CLASSIFIER {
                return None;
            }
        }
        Some(classifier)
    }

    /// The bytes of its readers.
    pub fn size(&self) -> usize {
        self.readers.iter().map(|reader| reader.next.len()).sum()
    }

    /// Refines the columns. For each old class, gives the new one with `bit` clear and with it set.
    fn read_bit(&mut self, machine: &Machine, bit: Bit) -> Vec<(Class, Class)> {
        let old_columns = std::mem::take(&mut self.columns);
        let mut classes = HashMap::new();
        let mut class_of = |column: Column| {
            *classes.entry(column).or_insert_with_key(|column| {
                self.columns.push(column.clone());
                Class::new(self.columns.len() - 1)
            })
        };
        let mut branches = Vec::with_capacity(old_columns.len());
        for column in old_columns {
            let (low, high) = column.iter().map(|&link| machine.branches(link, bit)).unzip();
            branches.push((class_of(low), class_of(high)));
        }
        branches
    }
}
