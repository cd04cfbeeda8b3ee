//! Builds a run's monitors, and lays them out side by side for the runtime.

use monic_automata::{Data, Diagnostic, Encoding, Notation, Settings};
use monic_runtime::__private::{Rule, RuleId, Words};

use super::bind::{Binding, Naming};
use super::condition::Condition;
use super::memory::{Feeder, RuleSet};
use super::plan::Plan;
use crate::member::{self, Built, Member, Parsed, Warning};
use crate::problem::Problem;

/// Stands for the events that no rule names.
const OTHER_EVENT: &str = "(any other event)";

pub fn build<'a>(
    reading: &'a [Parsed],
    binding: &Binding,
    plan: &Plan,
) -> Result<Vec<Built<'a>>, Problem> {
    let events = match (plan.listed_events(), &binding.naming) {
        (Some(listed), _) => Some(listed.to_vec()),
        (None, Naming::Column(_)) if !binding.vocabulary.named().names().is_empty() => {
            Some([binding.vocabulary.named().names(), &[OTHER_EVENT.to_owned()]].concat())
        }
        (None, _) => None,
    };
    let mut set = Vec::new();
    for (member, atoms) in member::all(reading).zip(&binding.atoms) {
        let conditions: Vec<_> = atoms.iter().map(|id| &binding.conditions[id.0]).collect();
        let built = build_one(member, &conditions, events.as_deref(), plan)?;
        if is_timed(&built) && plan.time_column.is_none() {
            let error = Diagnostic::new("a bound in time needs the time of each step")
                .help("name the column that has it with `--time-column`");
            return Err(member.problem(*error));
        }
        set.push(built);
    }
    Ok(set)
}

/// Over events wherever there are some: knowing that two never hold together, a monitor is smaller
/// and can be sure sooner.
fn build_one<'a>(
    member: &'a Member,
    conditions: &[&Condition],
    events: Option<&[String]>,
    plan: &Plan,
) -> Result<Built<'a>, Problem> {
    let Some(events) = events else { return member.build(&plan.settings) };
    // Such a name may yet turn out to be a key, and then hold together with an event.
    let is_open = |condition: &&Condition| {
        matches!(condition, Condition::Unsettled(_)) && may_be_event(condition)
    };
    if conditions.iter().any(is_open)
        && let Ok(built) = member.build(&plan.settings)
    {
        return Ok(built);
    }
    // If that was too large, or a machine's guards overlapped, such a key gets a note.
    let mut data = Data::default();
    for ((atom, _), condition) in member.rule.spec.atoms().iter().zip(conditions) {
        if !may_be_event(condition) {
            data.owners.insert(atom.clone(), (0..events.len()).collect());
        }
    }
    let events = Some(events.to_vec());
    member.build(&Settings { events, data: Some(data), ..plan.settings.clone() })
}

fn is_timed(built: &Built) -> bool {
    built.monitor.makeup().needs_clock
}

fn may_be_event(condition: &Condition) -> bool {
    match condition {
        Condition::Unsettled(unsettled) => may_be_event(&unsettled.as_word),
        settled => matches!(settled, Condition::Event(_)),
    }
}

pub fn warnings(reading: &[Parsed], set: &[Built], plan: &Plan) -> Vec<Warning> {
    let allowed = &plan.allowed;
    let mut warnings: Vec<_> =
        set.iter().flat_map(|built| built.warnings_for_a_log(allowed)).collect();
    for parsed in reading {
        warnings.extend(parsed.warnings(&plan.settings, allowed));
    }
    warnings.extend(member::set_warnings(set, allowed));
    warnings
}

/// Each rule has its own bytes of a step's letter. The tables and words last as long as the process.
pub fn lay_out(set: &[Built], plan: &Plan) -> RuleSet {
    let mut rules = Vec::new();
    let mut letter_offset = 0;
    for (id, built) in set.iter().enumerate() {
        let encoding = Box::leak(Box::new(Encoding::new(&built.monitor)));
        let table = encoding.table(encoding.levels().leak());
        let letter_length = built.monitor.alphabet().bits().div_ceil(8);
        let words = words(built, set.len() > 1);
        rules.push(Rule { id: RuleId(id), table, letter_offset, letter_length, words });
        letter_offset += letter_length;
    }
    RuleSet {
        rules: rules.leak(),
        feeders: Feeder::all(set),
        is_timed: set.iter().any(is_timed),
        keeps_history: plan.explains,
    }
}

fn words(built: &Built, needs_name: bool) -> Words<'static> {
    let Built { member, monitor, .. } = built;
    let rule = &member.rule;
    let mut words = Words::NONE;
    if needs_name || member.given_name().is_some() {
        words.name = Some(keep(&rule.name));
    }
    // A report names the state, which tells more than all of a machine would.
    if rule.notation != Notation::Machine && rule.one_line != rule.name {
        words.summary = keep(&rule.one_line);
    }
    let alphabet = monitor.alphabet();
    words.events = keep_all(alphabet.events().iter().map(String::as_str));
    // Every event has the same propositions.
    let propositions = if alphabet.is_events() {
        keep_all(
            alphabet.propositions_of(0).iter().map(|&position| alphabet.reported_name(position)),
        )
    } else {
        keep_all((0..alphabet.names().len()).map(|position| alphabet.reported_name(position)))
    };
    words.propositions = vec![propositions; words.events.len().max(1)].leak();
    if let Some(circuit) = monitor.circuit() {
        words.obligations =
            keep_all(circuit.obligations().iter().map(|owed| owed.awaited.as_str()));
        words.has_registers = true;
    }
    words.states = keep_all(monitor.states().map_while(|state| monitor.state_name(state)));
    words
}

fn keep(text: &str) -> &'static str {
    text.to_owned().leak()
}

fn keep_all<'a>(texts: impl Iterator<Item = &'a str>) -> &'static [&'static str] {
    texts.map(keep).collect::<Vec<_>>().leak()
}
