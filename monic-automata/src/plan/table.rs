//! The formula that is left to the table.

use std::collections::HashMap;

use super::gates::{FALSE, TRUE};
use super::refusal::Refusal;
use super::survey::Survey;
use crate::circuit::GateId;
use crate::diagnostic::{Span, shorten};
use crate::ltl::holds_on_empty_run;
use crate::syntax::operator::{Infix, Prefix};
use crate::syntax::print::Brackets;
use crate::syntax::tree::{Expr, ExprId, Tree};
use crate::syntax::{Atom, AtomId, Spec};

pub(super) struct Table<'a> {
    source: &'a Tree,
    /// The source, and what was added to it.
    pub tree: Tree,
    outputs: Vec<(AtomId, GateId)>,
    atoms: HashMap<(String, GateId), AtomId>,
    /// How many atoms would have each name.
    namesakes: HashMap<String, usize>,
    /// The source's expressions that registers stand for.
    parts: Vec<ExprId>,
}

/// A finished table's formula, and what it leaves to registers.
pub(super) struct Left {
    pub spec: Spec,
    pub root: ExprId,
    pub outputs: Vec<(AtomId, GateId)>,
    pub parts: Vec<String>,
}

impl<'a> Table<'a> {
    pub fn new(source: &'a Tree) -> Self {
        Self {
            source,
            tree: source.clone(),
            outputs: Vec::new(),
            atoms: HashMap::new(),
            namesakes: source.atoms.list.iter().map(|(atom, _)| (atom.label(), 1)).collect(),
            parts: Vec::new(),
        }
    }

    /// An expression of the source, in the user's words.
    pub fn text(&self, id: ExprId) -> String {
        shorten(&self.tree.print(id, Brackets::Needed))
    }

    pub fn hand_over(&mut self, part: ExprId) {
        self.parts.push(part);
    }

    pub fn prefix(&mut self, op: Prefix, operand: ExprId) -> ExprId {
        self.tree.add(Expr::Prefix(op, None, operand))
    }

    pub fn infix(&mut self, op: Infix, left: ExprId, right: ExprId) -> ExprId {
        if op.chains() {
            self.tree.add(Expr::Chain(op, vec![left, right]))
        } else {
            self.tree.add(Expr::Infix(op, None, left, right))
        }
    }

    pub fn all(&mut self, conjuncts: Vec<ExprId>) -> ExprId {
        match conjuncts[..] {
            [] => self.tree.add(Expr::Constant(true)),
            [only] => only,
            _ => self.tree.add(Expr::Chain(Infix::And, conjuncts)),
        }
    }

    /// What holds where `gate` does.
    pub fn proposition(&mut self, name: String, gate: GateId) -> ExprId {
        let expr = self.reading(name, gate);
        self.tree.add(expr)
    }

    /// A proposition that no step has, though the table must reckon with it.
    pub fn possibility(&mut self, name: String) -> ExprId {
        let atom = self.output(name, FALSE);
        self.tree.add(Expr::Atom(atom))
    }

    fn reading(&mut self, name: String, gate: GateId) -> Expr {
        if gate == FALSE || gate == TRUE {
            Expr::Constant(gate == TRUE)
        } else {
            Expr::Atom(self.output(name, gate))
        }
    }

    fn output(&mut self, name: String, gate: GateId) -> AtomId {
        *self.atoms.entry((name, gate)).or_insert_with_key(|(name, _)| {
            let count = self.namesakes.entry(name.clone()).or_insert(0);
            *count += 1;
            let name = if *count == 1 { name.clone() } else { format!("{name} ({count})") };
            let atoms = &mut self.tree.atoms.list;
            let atom = AtomId::new(atoms.len());
            atoms.push((Atom::Name(name), Span::new(0, 0)));
            self.outputs.push((atom, gate));
            atom
        })
    }

    /// The expressions under `root` alone, with an output for each wide past formula.
    pub fn finish(
        mut self,
        root: ExprId,
        survey: &Survey,
        values: &[Option<GateId>],
        empty_run_passes: Option<bool>,
    ) -> Result<Left, Refusal> {
        let count = self.tree.exprs.len();
        let register = |id: ExprId| match survey.is_wide.get(id.index()) {
            Some(true) => values[id],
            _ => None,
        };
        let mut is_needed = vec![false; count];
        is_needed[root] = true;
        for id in ExprId::all(count).rev() {
            if is_needed[id] && register(id).is_none() {
                self.tree.get(id).for_each_operand(|operand| is_needed[operand] = true);
            }
        }

        let mut tree = Tree::default();
        let mut copies = vec![root; count];
        for id in ExprId::all(count).filter(|&id| is_needed[id]) {
            let expr = match register(id) {
                Some(gate) => {
                    self.hand_over(id);
                    self.reading(self.text(id), gate)
                }
                None if self.tree.get(id).is_timed() => return Err(Refusal::Shape(id)),
                None => self.tree.get(id).with_operands(|operand| copies[operand]),
            };
            copies[id] = tree.push(expr, self.tree.span(id));
        }

        self.parts.sort_by_key(|&part| self.source.span(part).start);
        let mut parts: Vec<_> = self.parts.iter().map(|&part| self.text(part)).collect();
        parts.dedup();
        tree.atoms = self.tree.atoms;
        let mut root = copies[root];
        if let Some(passes) = empty_run_passes {
            root = judge_empty_run(&mut tree, root, passes);
        }
        let spec = Spec { outputs: self.outputs.len(), ..Spec::formula(tree, root) };
        Ok(Left { spec, root, outputs: self.outputs, parts })
    }
}

/// `formula`, except that the run of no steps `passes` it or not. Only that run has `G false`.
fn judge_empty_run(tree: &mut Tree, formula: ExprId, passes: bool) -> ExprId {
    if holds_on_empty_run(tree, formula) == passes {
        return formula;
    }
    let constant = tree.add(Expr::Constant(!passes));
    let (op, join) =
        if passes { (Prefix::Always, Infix::Or) } else { (Prefix::Eventually, Infix::And) };
    let correction = tree.add(Expr::Prefix(op, None, constant));
    tree.add(Expr::Chain(join, vec![formula, correction]))
}
