//! Matches the keys of JSON and logfmt records to the fields that a run wants.

use std::collections::HashSet;

use crate::run::memo::Memo;
use crate::run::names::{Directory, Sample, loose};
use crate::run::record::{FieldId, Fields, PerField, Slots, Type, Value};

/// Keys beyond this many are matched anew each time, so that memory stays flat.
const MAX_REMEMBERED: usize = 8_192;
/// The bytes by which a key may be longer than the name that it loosely matches.
const SLACK: usize = 256;

/// An object or an array within a record, by the path that leads to it.
#[derive(Clone, Copy)]
pub struct ScopeId(u32);

impl ScopeId {
    pub const RECORD: Self = Self(0);
}

/// What a key is good for.
#[derive(Clone, Copy, Default)]
pub struct Member {
    /// The fields that it gives: these of [`Members::targets`].
    first_target: usize,
    past_targets: usize,
    /// Set if some field lies within its value.
    pub inner: Option<ScopeId>,
}

impl Member {
    #[inline(always)]
    pub fn is_field(self) -> bool {
        self.first_target < self.past_targets
    }
}

/// How a key spells a field, the better first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Spelling {
    Exact,
    Loose,
}

#[derive(Clone, Default)]
struct History {
    /// In the current record.
    spelling: Option<Spelling>,
    has_occurred: bool,
    /// Whether a record had both `id` and `_id`, say. One then never stands for the other.
    has_namesake: bool,
}

pub struct Members {
    ids: Vec<FieldId>,
    wanted: Directory,
    /// Each loose start of a wanted name that is an object or an array, with a dot after it.
    paths: HashSet<String>,
    longest_path: usize,
    /// Each scope's path as the log spells it, with a dot at its end unless it is empty.
    scopes: Vec<String>,
    known: Memo<Member>,
    targets: Vec<(FieldId, Spelling)>,
    histories: PerField<History>,
    /// The fields that the current record has.
    filled: Vec<FieldId>,
    pub seen: Sample,
    /// Whether `seen` also has keys from objects that no field lies within.
    pub has_seen_whole_record: bool,
}

impl Members {
    pub fn new(fields: &Fields) -> Self {
        let mut paths = HashSet::new();
        for name in fields.names() {
            let name = loose(name);
            // A record nests no deeper, and the paths' sizes add up to a square.
            for (end, _) in name.match_indices(['.', '[']).take(super::skim::MAX_NESTING) {
                paths.insert(format!("{}.", &name[..end]));
            }
        }
        Self {
            ids: fields.ids().collect(),
            wanted: Directory::new(fields.names().to_vec()),
            paths,
            longest_path: fields.names().iter().map(String::len).max().unwrap_or(0) + SLACK,
            scopes: vec![String::new()],
            known: Memo::default(),
            targets: Vec::new(),
            histories: fields.each(History::default()),
            filled: Vec::new(),
            seen: Sample::default(),
            has_seen_whole_record: false,
        }
    }

    pub fn has_had(&self, field: FieldId) -> bool {
        self.histories[field].has_occurred
    }

    /// Before each record.
    #[inline]
    pub fn begin(&mut self, slots: &mut Slots) {
        for field in self.filled.drain(..) {
            self.histories[field].spelling = None;
            slots.set_empty(field, Type::Absent);
        }
        if self.known.len() >= MAX_REMEMBERED.max(4 * self.ids.len()) {
            self.scopes.truncate(1);
            self.targets.clear();
            self.known = Memo::default();
        }
    }

    #[inline(always)]
    pub fn find(&mut self, scope: ScopeId, key: &[u8]) -> Member {
        match self.known.get(scope.0, key) {
            Some(member) => member,
            None => self.learn(scope, key),
        }
    }

    #[cold]
    fn learn(&mut self, scope: ScopeId, key: &[u8]) -> Member {
        let outer = &self.scopes[scope.0 as usize];
        if outer.len() + key.len() > self.longest_path {
            return Member::default();
        }
        // An item's key is its index in brackets.
        let outer =
            if key.starts_with(b"[") { outer.strip_suffix('.').unwrap_or(outer) } else { outer };
        let path = outer.to_owned() + &String::from_utf8_lossy(key);
        self.seen.add(&path);
        let first_target = self.targets.len();
        for &at in self.wanted.similar(&path) {
            let is_exact = self.wanted.names()[at] == path;
            self.targets
                .push((self.ids[at], if is_exact { Spelling::Exact } else { Spelling::Loose }));
        }
        let mut member = Member { first_target, past_targets: self.targets.len(), inner: None };
        let path = path + ".";
        if !self.paths.is_empty() && self.paths.contains(&loose(&path)) {
            member.inner = Some(ScopeId(self.scopes.len() as u32));
            self.scopes.push(path);
        }
        if self.known.len() < MAX_REMEMBERED || member.is_field() || member.inner.is_some() {
            self.known.insert(scope.0, key, member);
        }
        member
    }

    /// Gives a member's value to its fields.
    #[inline]
    pub fn store(&mut self, member: Member, value: Value, line: &str, slots: &mut Slots) {
        for &(field, spelling) in &self.targets[member.first_target..member.past_targets] {
            let history = &mut self.histories[field];
            if history.has_namesake && spelling == Spelling::Loose {
                continue;
            }
            match history.spelling {
                None => self.filled.push(field),
                Some(earlier) if earlier == spelling => {
                    slots.set_empty(field, Type::Repeated);
                    continue;
                }
                Some(earlier) => {
                    history.has_namesake = true;
                    if earlier < spelling {
                        continue;
                    }
                }
            }
            history.spelling = Some(spelling);
            history.has_occurred = true;
            slots.set(field, value, line);
        }
    }
}
