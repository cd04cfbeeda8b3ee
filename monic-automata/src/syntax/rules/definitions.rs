//! The `let` items of a rule file, and how they are written out in its rules.

use std::collections::HashMap;

use super::items::{Item, Kind, Name};
use crate::diagnostic::{Diagnostic, Result, Span, list};
use crate::graph::Graph;
use crate::id::id;
use crate::limits::MAX_SIZE;
use crate::syntax::tree::{Expr, ExprId, Tree};
use crate::syntax::{Atom, Body, Notation, Spec};

id! {
    /// A `let`, by its position among those of its file.
    struct Let;
}

struct Definition<'a> {
    name: Name<'a>,
    /// As written, so its atoms may be other definitions.
    spec: Spec,
    is_used: bool,
}

pub(super) struct Definitions<'a> {
    all: Vec<Definition<'a>>,
    by_name: HashMap<&'a str, Let>,
    /// The operators and names that writing out has copied, in all rules together.
    written: usize,
}

impl<'a> Definitions<'a> {
    pub fn parse(items: &[Item<'a>], declared: &[String]) -> Result<Self> {
        let mut definitions = Self { all: Vec::new(), by_name: HashMap::new(), written: 0 };
        for item in items {
            let Kind::Let(name) = item.kind else { continue };
            let spec = Spec::read(Notation::Ltl, item.body(), declared)?;
            definitions.by_name.insert(name.text, Let::new(definitions.all.len()));
            definitions.all.push(Definition { name, spec, is_used: false });
        }
        definitions.refuse_cycles()?;
        Ok(definitions)
    }

    fn find(&self, atom: &Atom) -> Option<Let> {
        let Atom::Name(name) = atom else { return None };
        self.by_name.get(name.as_str()).copied()
    }

    fn refuse_cycles(&self) -> Result<()> {
        let mut uses = Vec::new();
        let mut graph = Graph::new(self.all.len(), self.all.len());
        for user in Let::all(self.all.len()) {
            for (atom, span) in self.all[user].spec.atoms() {
                if let Some(used) = self.find(atom) {
                    graph.add(user, used);
                    uses.push((user, used, *span));
                }
            }
        }
        let components = graph.components().of;
        let in_cycle = |&(user, used, _): &(Let, Let, Span)| components[user] == components[used];
        let Some((user, _, span)) = uses.into_iter().find(in_cycle) else { return Ok(()) };
        let mut others = Vec::new();
        for other in Let::all(self.all.len()) {
            if other != user && components[other] == components[user] {
                others.push(self.all[other].name.text);
            }
        }
        let mut message = format!("`{}` needs itself", self.all[user].name.text);
        if !others.is_empty() {
            message += &format!(", through {}", list(&others, "and"));
        }
        Err(Diagnostic::at(span, message)
            .note("a `let` is written out wherever it is used, so this one would never end")
            .help("to speak of earlier steps, use a past operator such as `S` or `O`"))
    }

    /// Replaces each name of a definition in a rule with its formula.
    pub fn write_out(&mut self, rule: &mut Spec) -> Result<()> {
        if rule.atoms().iter().all(|(atom, _)| self.find(atom).is_none()) {
            return Ok(());
        }
        let own = std::mem::take(&mut rule.tree);
        let mut copies = Vec::new();
        for (expr, span) in &own.exprs {
            let Some(used) = self.used_by(&own, expr) else {
                rule.tree.copy_next(&own, &mut copies)?;
                continue;
            };
            let first = rule.tree.exprs.len();
            copies.push(self.copy(used, *span, rule)?);
            let is_condition = !matches!(rule.body, Body::Formula(_));
            if is_condition && rule.tree.temporal_operator_from(first).is_some() {
                let name = self.all[used].name.text;
                let message = format!("`{name}` has a temporal operator, so it is no condition");
                return Err(Diagnostic::at(*span, message)
                    .note("a step of an expression and a guard of a machine speak of one step"));
            }
        }
        rule.body.for_each_formula(|root| *root = copies[*root]);
        Ok(())
    }

    fn used_by(&self, tree: &Tree, expr: &Expr) -> Option<Let> {
        let Expr::Atom(atom) = *expr else { return None };
        self.find(tree.atoms.get(atom))
    }

    /// Adds the formula of `outermost`, which `rule` names at `span`, to the rule's tree.
    fn copy(&mut self, outermost: Let, span: Span, rule: &mut Spec) -> Result<ExprId> {
        let mut pending = vec![self.start(outermost, rule)];
        loop {
            let (source, copies) = pending.last_mut().expect("the outermost ends the loop");
            let tree = &self.all[*source].spec.tree;
            let Some((expr, _)) = tree.exprs.get(copies.len()) else {
                let root = *copies.last().expect("a formula ends with its root");
                rule.tree.bracket(root);
                pending.pop();
                match pending.last_mut() {
                    Some((_, copies)) => copies.push(root),
                    None => return Ok(root),
                }
                continue;
            };
            match self.used_by(tree, expr) {
                Some(used) => pending.push(self.start(used, rule)),
                None => rule.tree.copy_next(tree, copies)?,
            }
            self.written += 1;
            if self.written > MAX_SIZE {
                let message = format!(
                    "with each `let` written out, the rules have more operators than the limit of {MAX_SIZE}"
                );
                return Err(Diagnostic::at(span, message));
            }
        }
    }

    /// A definition whose copying begins, with the copies of its expressions so far.
    fn start(&mut self, used: Let, rule: &mut Spec) -> (Let, Vec<ExprId>) {
        let definition = &mut self.all[used];
        definition.is_used = true;
        // The first rule that uses it gets its warnings.
        rule.doubts.append(&mut definition.spec.doubts);
        (used, Vec::new())
    }

    pub fn unused(&self) -> Vec<(String, Span)> {
        let unused = self.all.iter().filter(|definition| !definition.is_used);
        unused.map(|Definition { name, .. }| (name.text.to_owned(), name.span)).collect()
    }
}
