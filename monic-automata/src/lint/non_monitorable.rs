//! Finds specifications that have an ugly prefix.

use super::mend;
use super::subject::Subject;
use super::wording::{OWED_AT_END, examples};
use crate::diagnostic::Diagnostic;
use crate::settings::Frontend;

pub(super) fn check(subject: &Subject) -> Option<Box<Diagnostic>> {
    let &Subject { spec, settings, monitor, .. } = subject;
    if monitor.is_monitorable() {
        return None;
    }
    let ugly = monitor.witnesses().ugly?;
    let mends = mend::mends(spec, settings, monitor);
    let mut why = "no finite trace satisfies or violates it".to_owned();
    if let Some(reason) = mends.reason {
        why = format!("{why}: {reason}");
    }
    let mut diagnostic = if ugly.is_empty() {
        Diagnostic::new("this specification can never reach a verdict").note(why)
    } else {
        let message = "this specification can come to a point from which no verdict is possible";
        let note = format!("after {}, {why}", monitor.show(&ugly));
        examples(Diagnostic::new(message).note(note), monitor)
    };
    diagnostic.helps = mends.rewrites;
    if diagnostic.helps.is_empty() {
        diagnostic = diagnostic.help("a monitor sees only finite traces, so say by which step or event each thing must happen");
    }
    if subject.with_end().is_some() {
        diagnostic = diagnostic.help(format!("or, {}", subject.finite_advice(OWED_AT_END)));
    }
    if !ugly.is_empty() {
        let place = if settings.frontend == Frontend::Macro { "" } else { " in a macro" };
        diagnostic = diagnostic.help(format!(
            "or keep it with `allow(non_monitorable)`{place}: the verdict is then `Inconclusive` at that point, and a pool drops the object"
        ));
    }
    Some(diagnostic)
}
