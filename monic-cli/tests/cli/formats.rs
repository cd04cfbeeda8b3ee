//! One random trace gives the same verdicts in every format, and they are the right ones.

use fastrand::Rng;
use monic_automata::{Frontend, MinimalMonitor, Notation, Settings, Spec, StateId};
use serde_json::{Map, Value, json};

use crate::support::monic;

const COLUMNS: [&str; 8] = ["event", "id", "ok", "job.size", "limit", "from", "to", "note"];
const EVENTS: [&str; 3] = ["ask", "reply", "idle"];
const WORDS: [&str; 4] = ["red", "green", "dark blue", "zoë"];
const NOTES: [&str; 4] = ["plain", "a, b; c", "say \"hi\"", "k=v {\\}"];

/// A value for each of [`COLUMNS`]; null where it is left out.
type Row = Map<String, Value>;

struct Proposition {
    text: &'static str,
    reads: &'static [&'static str],
    holds: fn(&Row) -> bool,
}

fn number(row: &Row, column: &str) -> f64 {
    row[column].as_f64().unwrap()
}

const PROPOSITIONS: [Proposition; 9] = [
    Proposition { text: "ask", reads: &[], holds: |row| row["event"] == "ask" },
    Proposition { text: "reply", reads: &[], holds: |row| row["event"] == "reply" },
    Proposition { text: "ok", reads: &["ok"], holds: |row| row["ok"] == true },
    Proposition {
        text: "job.size < 2.5",
        reads: &["job.size"],
        holds: |row| number(row, "job.size") < 2.5,
    },
    Proposition {
        text: "limit >= job.size",
        reads: &["limit", "job.size"],
        holds: |row| number(row, "limit") >= number(row, "job.size"),
    },
    Proposition { text: "1 != limit", reads: &["limit"], holds: |row| number(row, "limit") != 1.0 },
    Proposition {
        text: "from != to",
        reads: &["from", "to"],
        holds: |row| row["from"] != row["to"],
    },
    Proposition { text: "RED == from", reads: &["from"], holds: |row| row["from"] == "red" },
    Proposition {
        text: "to == \"dark blue\"",
        reads: &["to"],
        holds: |row| row["to"] == "dark blue",
    },
];

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

fn random_formula(rng: &mut Rng) -> String {
    let mut formula = pick(
        rng,
        &[
            "G(E & P -> P | P)",
            "G(E & P -> X(P | E))",
            "G(E -> F[0..3] P) | F(E & P & P)",
            "G(P & E -> Y(P S E))",
            "G(E -> P) & (!(E & P) W P)",
        ],
    )
    .to_owned();
    for (mark, choices) in [('E', 0..2), ('P', 2..PROPOSITIONS.len())] {
        for _ in 0..formula.matches(mark).count() {
            let text = PROPOSITIONS[rng.usize(choices.clone())].text;
            formula = formula.replacen(mark, &format!("({text})"), 1);
        }
    }
    formula
}

fn random_row(rng: &mut Rng) -> Row {
    let values = [
        json!(pick(rng, &EVENTS)),
        json!(rng.u8(..3)),
        json!(rng.bool()),
        json!(f64::from(rng.i8(-2..8)) / 2.0),
        json!(rng.u8(..4)),
        json!(pick(rng, &WORDS)),
        json!(pick(rng, &WORDS)),
        json!(pick(rng, &NOTES)),
    ];
    COLUMNS.map(String::from).into_iter().zip(values).collect()
}

/// Steps `state` by a whole row, and then leaves out of it some values that could not matter.
fn step_and_thin(monitor: &MinimalMonitor, state: &mut StateId, row: &mut Row, rng: &mut Rng) {
    let names = monitor.alphabet().names();
    let proposition =
        |at: usize| PROPOSITIONS.iter().find(|known| known.text == names[at]).unwrap();
    let holding: Vec<_> = (0..names.len()).filter(|&at| (proposition(at).holds)(row)).collect();
    let before = std::mem::replace(state, monitor.next(*state, &holding));
    for column in &COLUMNS[2..] {
        let is_lost = |read: &&str| read == column || row[*read].is_null();
        let unknown: Vec<_> =
            (0..names.len()).filter(|&at| proposition(at).reads.iter().any(is_lost)).collect();
        let makes_no_difference = (0..1 << unknown.len()).all(|choice: usize| {
            let holds = |at: &usize| match unknown.iter().position(|lost| lost == at) {
                Some(place) => choice >> place & 1 == 1,
                None => holding.contains(at),
            };
            monitor.next(before, &(0..names.len()).filter(holds).collect::<Vec<_>>()) == *state
        });
        if makes_no_difference && rng.bool() {
            row[*column] = Value::Null;
        }
    }
}

fn cell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}

fn shuffled(rng: &mut Rng) -> [&'static str; 8] {
    let mut columns = COLUMNS;
    rng.shuffle(&mut columns);
    columns
}

fn table(rows: &[Row], delimiter: u8, rng: &mut Rng) -> String {
    use csv::QuoteStyle::{Always, Necessary, Never};
    let columns = shuffled(rng);
    let style = pick(rng, &[Always, Necessary, if delimiter == b'\t' { Never } else { Necessary }]);
    let mut writer =
        csv::WriterBuilder::new().delimiter(delimiter).quote_style(style).from_writer(Vec::new());
    writer.write_record(columns).unwrap();
    for row in rows {
        writer.write_record(columns.map(|column| cell(&row[column]))).unwrap();
    }
    String::from_utf8(writer.into_inner().unwrap()).unwrap()
}

fn json_line(row: &Row, rng: &mut Rng) -> String {
    let mut object = json!({});
    for column in shuffled(rng) {
        match column.split_once('.') {
            _ if row[column].is_null() && rng.bool() => {}
            Some((outer, inner)) if rng.bool() => object[outer] = json!({ inner: row[column] }),
            _ => object[column] = row[column].clone(),
        }
    }
    format!("{object}\n")
}

fn logfmt_line(row: &Row, rng: &mut Rng) -> String {
    let mut pairs = Vec::new();
    for column in shuffled(rng) {
        match &row[column] {
            Value::Null => {}
            Value::String(text) if !text.contains(' ') && rng.bool() => {
                pairs.push(format!("{column}={text}"))
            }
            value => pairs.push(format!("{column}={value}")),
        }
    }
    pairs.join(" ") + "\n"
}

/// The text, and its pattern.
fn free_text(rows: &[Row], rng: &mut Rng) -> (String, String) {
    let columns = shuffled(rng);
    let mut text = String::new();
    for row in rows {
        text += pick(rng, &["", "", "-- noise --\n"]);
        text += "12:00";
        for column in columns.iter().filter(|&&column| !row[column].is_null()) {
            text += &format!(" {column} <{}>", cell(&row[*column]));
        }
        text += "\n";
    }
    let groups = columns.map(|column| format!("(?: {column} <(?<{column}>[^>]*)>)?"));
    (text, format!("^12:00{}$", groups.concat()))
}

#[test]
fn every_format_gives_the_verdicts_of_a_direct_evaluation() {
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let formula = random_formula(rng);
        let spec = Spec::parse(Notation::Ltl, &formula, &[]).unwrap();
        let monitor = MinimalMonitor::build(&spec, &Settings::new(Frontend::Command)).unwrap();
        let is_keyed = rng.bool();
        let mut states = [monitor.initial(); 3];
        let mut rows = Vec::new();
        let mut expected = Vec::new();
        for _ in 0..24 {
            let mut row = random_row(rng);
            let state = &mut states[if is_keyed { number(&row, "id") as usize } else { 0 }];
            step_and_thin(&monitor, state, &mut row, rng);
            expected.push(monitor.verdict(*state).to_string().replace(' ', "_"));
            rows.push(row);
        }

        let (text, pattern) = free_text(&rows, rng);
        for (log, options) in [
            (table(&rows, b',', rng), &[][..]),
            (table(&rows, b'\t', rng), &[]),
            (rows.iter().map(|row| json_line(row, rng)).collect(), &[]),
            (rows.iter().map(|row| logfmt_line(row, rng)).collect(), &[]),
            (text, &["--pattern", &pattern]),
        ] {
            let mut args =
                vec!["run", &formula, "--event-column", "event", "--every", "--format", "json"];
            args.extend(options);
            if is_keyed {
                args.extend(["--key", "id"]);
            }
            let outcome = monic(args, &log);
            let verdicts: Vec<_> =
                outcome.json().iter().map(|line| line["verdict"].clone()).collect();
            assert_eq!(verdicts, expected, "seed {seed}\n{log}{}", outcome.transcript());
            assert_eq!(
                outcome.status,
                i32::from(expected.contains(&"false".to_owned())),
                "seed {seed}"
            );
        }
    }
}
