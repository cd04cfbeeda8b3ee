//! Random formulas, and a direct evaluator of their definitions that shares no code with the
//! engine.

use std::fmt;

use fastrand::Rng;

/// The names that a [`Formula`] may hold.
pub const NAMES: [&str; 3] = ["a", "b", "c"];

/// A set of [`NAMES`], a bit for each.
pub type Letter = u8;

/// The names that hold in `letter`.
pub fn names_in(letter: Letter) -> Vec<&'static str> {
    (0..NAMES.len()).filter(|name| letter >> name & 1 == 1).map(|name| NAMES[name]).collect()
}

const SHIFTS: [&str; 4] = ["X", "X[!]", "Y", "Z"];
const PAST: [&str; 5] = ["Y", "Z", "O", "H", "S"];

/// The distances at which an operator looks.
#[derive(Clone, Copy)]
struct Window {
    low: usize,
    high: Option<usize>,
}

impl Window {
    fn random(rng: &mut Rng, op: &str) -> Self {
        let low = rng.usize(..3);
        let high = match rng.u8(..5) {
            _ if SHIFTS.contains(&op) => Some(low),
            0 => None,
            _ => Some(low + rng.usize(..4)),
        };
        Self { low, high }
    }
}

/// A name, or an operator with its operands.
pub struct Formula {
    symbol: &'static str,
    bound: Option<Window>,
    operands: Vec<Formula>,
}

/// A word whose last `period` letters repeat for ever. With a period of 0, it ends.
#[derive(Clone, Copy)]
struct Word<'a> {
    letters: &'a [Letter],
    period: usize,
}

impl Word<'_> {
    /// The step at `distance` after position `at`, if there is one. Past every bound and once
    /// around the loop nothing new can come, so it stops there.
    fn ahead(self, at: usize, distance: usize) -> Option<usize> {
        let length = self.letters.len();
        let step = at + distance;
        if step < length {
            Some(step)
        } else if self.period > 0 && distance < length + 8 {
            Some(length - self.period + (step - length) % self.period)
        } else {
            None
        }
    }

    fn behind(self, at: usize, distance: usize) -> Option<usize> {
        if self.letters.is_empty() { None } else { at.checked_sub(distance) }
    }
}

impl Formula {
    /// One with `size` operators, over the first so many `names`.
    pub fn random(rng: &mut Rng, size: usize, names: usize) -> Self {
        if size == 0 {
            return Self { symbol: NAMES[rng.usize(..names)], bound: None, operands: Vec::new() };
        }
        let kind = rng.u8(..11);
        let symbols: &[&str] = match kind {
            0..4 => &["!", "X", "X[!]", "F", "G", "G", "Y", "Z", "O", "H"],
            4..6 => &["X", "X[!]", "Y", "Z", "F", "G", "O", "H"],
            6 => &["U", "R", "S"],
            _ => &["&", "|", "->", "<->", "xor", "U", "W", "R", "M", "S"],
        };
        let symbol = symbols[rng.usize(..symbols.len())];
        let bound = if (4..=6).contains(&kind) { Some(Window::random(rng, symbol)) } else { None };
        let sizes = if kind < 6 {
            vec![size - 1]
        } else {
            let left = rng.usize(..size);
            vec![left, size - 1 - left]
        };
        let operands = sizes.into_iter().map(|size| Self::random(rng, size, names)).collect();
        Self { symbol, bound, operands }
    }

    /// Whether it holds on the run that is `stem`, and then `cycle` for ever.
    pub fn holds_on_lasso(&self, stem: &[Letter], cycle: &[Letter]) -> bool {
        let letters = &[stem, &cycle.repeat(self.memory() + 2)].concat();
        self.values(Word { letters, period: cycle.len() })[0]
    }

    /// Whether it holds on a run that ends after `letters`.
    pub fn holds_on_finite(&self, letters: &[Letter]) -> bool {
        self.values(Word { letters, period: 0 })[0]
    }

    fn window(&self) -> Window {
        let distance = if SHIFTS.contains(&self.symbol) { Some(1) } else { None };
        self.bound.unwrap_or(Window { low: distance.unwrap_or(0), high: distance })
    }

    /// After this many rounds of a loop, the past can no longer tell rounds apart.
    fn memory(&self) -> usize {
        let inner = self.operands.iter().map(Self::memory).max().unwrap_or(0);
        let Window { low, high } = self.window();
        if PAST.contains(&self.symbol) { inner + high.unwrap_or(low + 1) } else { inner }
    }

    /// Its truth at each position of `word`. The empty word has one position, which is no step.
    fn values(&self, word: Word) -> Vec<bool> {
        let operands: Vec<_> = self.operands.iter().map(|operand| operand.values(word)).collect();
        let a = |at: usize| operands[0][at];
        let b = |at: usize| operands[1][at];
        let window = self.window();
        let step_at = if PAST.contains(&self.symbol) { Word::behind } else { Word::ahead };
        // `goal` holds at a step in the window, and `hold` at every nearer one.
        let until = |at: usize, hold: &dyn Fn(usize) -> bool, goal: &dyn Fn(usize) -> bool| {
            let mut distance = 0;
            while window.high.is_none_or(|high| distance <= high)
                && let Some(step) = step_at(word, at, distance)
            {
                if distance >= window.low && goal(step) {
                    return true;
                }
                if !hold(step) {
                    break;
                }
                distance += 1;
            }
            false
        };
        let each =
            |value: &dyn Fn(usize) -> bool| (0..word.letters.len().max(1)).map(value).collect();
        match self.symbol {
            "!" => each(&|at| !a(at)),
            "&" => each(&|at| a(at) && b(at)),
            "|" => each(&|at| a(at) || b(at)),
            "->" => each(&|at| !a(at) || b(at)),
            "<->" => each(&|at| a(at) == b(at)),
            "xor" => each(&|at| a(at) != b(at)),
            "X[!]" | "F" | "Y" | "O" => each(&|at| until(at, &|_| true, &a)),
            "X" | "G" | "Z" | "H" => each(&|at| !until(at, &|_| true, &|at| !a(at))),
            "U" | "S" => each(&|at| until(at, &a, &b)),
            "R" => each(&|at| !until(at, &|at| !a(at), &|at| !b(at))),
            "W" => each(&|at| until(at, &a, &b) || !until(at, &|_| true, &|at| !a(at))),
            "M" => each(&|at| until(at, &b, &|at| a(at) && b(at))),
            name => {
                let bit = NAMES.iter().position(|&known| known == name).expect("a name");
                each(&|at| word.letters.get(at).is_some_and(|letter| letter >> bit & 1 == 1))
            }
        }
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let symbol = self.symbol;
        let op = match self.bound {
            None => symbol.to_owned(),
            Some(Window { low, .. }) if SHIFTS.contains(&symbol) => format!("{symbol}[{low}]"),
            Some(Window { low, high: Some(high) }) => format!("{symbol}[{low}..{high}]"),
            Some(Window { low, high: None }) => format!("{symbol}[{low}..]"),
        };
        match &self.operands[..] {
            [operand] => write!(f, "{op} {operand}"),
            [left, right] => write!(f, "({left} {op} {right})"),
            _ => f.write_str(symbol),
        }
    }
}
