//! Writes vectors as `ltl_monitor!` calls, for `tests/macros.rs`.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use serde_json::Value;

/// Each set, and every how many of its vectors are taken.
const SAMPLES: [(&str, usize); 11] = [
    ("paper", 1),
    ("literature", 4),
    ("future", 16),
    ("events", 8),
    ("past", 10),
    ("bounded", 6),
    ("regex", 8),
    ("hoa", 12),
    ("until", 6),
    ("finite", 7),
    ("finite-regex", 6),
];

/// The same for the sets with windows and time. Each interval is prime to the number of shapes.
const WINDOWED_SAMPLES: [(&str, usize); 2] = [("windows", 3), ("timed", 5)];

fn main() {
    println!("cargo::rerun-if-env-changed=MONIC_OUTSIDE");
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    let mut sets: Vec<_> = SAMPLES
        .map(|(set, every)| (Path::new("vectors").join(format!("{set}.jsonl")), every))
        .into();
    sets.extend(
        env::var_os("MONIC_OUTSIDE").map(|folder| (Path::new(&folder).join("linux-rv.jsonl"), 1)),
    );
    let mut code = String::from("[\n");
    for (path, every) in sets {
        println!("cargo::rerun-if-changed={}", path.display());
        for line in fs::read_to_string(path).unwrap().lines().step_by(every) {
            writeln!(code, "{},", case(line, &out)).unwrap();
        }
    }
    fs::write(out.join("cases.rs"), code + "]").unwrap();

    let mut code = String::from("[\n");
    for (set, every) in WINDOWED_SAMPLES {
        println!("cargo::rerun-if-changed=vectors/{set}.jsonl");
        let lines = fs::read_to_string(format!("vectors/{set}.jsonl")).unwrap();
        for (number, line) in lines.lines().enumerate().step_by(every) {
            writeln!(code, "{},", windowed_case(set, number, line)).unwrap();
        }
    }
    fs::write(out.join("windowed_cases.rs"), code + "]").unwrap();
}

/// A function that declares the vector's monitor and checks it.
fn case(line: &str, out: &Path) -> String {
    let vector: Value = serde_json::from_str(line).unwrap();
    let (notation, text) = ["ltl", "regex", "never", "hoa"]
        .into_iter()
        .find_map(|key| Some((key, vector[key].as_str()?)))
        .unwrap();
    let file = out.join(format!("{}.hoa", vector["name"].as_str().unwrap()));
    if notation == "hoa" {
        fs::write(&file, text).unwrap();
    }
    let value = if notation == "hoa" { file.to_str().unwrap() } else { text };
    let events: Option<Vec<_>> = vector["events"]
        .as_array()
        .map(|events| events.iter().map(|event| event.as_str().unwrap()).collect());
    let (option, input) = match events {
        Some(events) => {
            let variant = |event: &&str| {
                format!("{event:?} => SubjectInput::{}{},", event[..1].to_uppercase(), &event[1..])
            };
            let arms: String = events.iter().map(variant).collect();
            (
                format!("events({})", events.join(", ")),
                format!("match step[0].as_str() {{ {arms} other => panic!(\"{{other}}\") }}"),
            )
        }
        None => {
            let field = |name: &str| format!("{name}: step.iter().any(|held| held == {name:?}),");
            (
                String::new(),
                format!(
                    "SubjectInput {{ {} }}",
                    propositions(notation, text).into_iter().map(field).collect::<String>()
                ),
            )
        }
    };
    let (finite, ends) = if vector["finite"] == true {
        ("finite, ", "Some(|mut monitor: Subject| [monitor.verdict_at_end(), monitor.finish()])")
    } else {
        ("", "None")
    };
    format!(
        "|| {{ ltl_monitor!(Subject, {notation} = {value:?}, {finite}allow(non_monitorable, trivial, irrelevant, unanchored_past, first_step_only), {option}); \
         check({line:?}, Subject::new(), |#[allow(unused_variables)] step| {input}, {ends}) }}"
    )
}

/// A function that declares the vector's monitor, with and without `finite`, and checks both.
fn windowed_case(set: &str, number: usize, line: &str) -> String {
    let vector: Value = serde_json::from_str(line).unwrap();
    let text = vector["ltl"].as_str().unwrap();
    // A low limit spares the unoptimised macro the largest tables.
    let options = format!("ltl = {text:?}, max_states = 300");
    format!(
        "|| {{ #[monitor({options}, name = Endless)] #[monitor({options}, finite, name = Ending)] \
         #[allow(dead_code)] struct Step {{ p: bool, q: bool, r: bool, s: bool }} \
         check_windowed({set:?}, {number}, Endless::new(), Ending::new(), |[p, q, r, s]| Step {{ p, q, r, s }}, |mut monitor| monitor.finish()) }}"
    )
}

/// Found without the parser, which is under test: the vectors' names are simple.
fn propositions<'a>(notation: &str, text: &'a str) -> BTreeSet<&'a str> {
    const OPERATORS: [&str; 20] = [
        "", "xor", "always", "imply", "not", "and", "or", "until", "w", "U", "W", "R", "M", "S",
        "Y", "Z", "O", "H", "true", "false",
    ];
    if let ("hoa", Some((_, header))) = (notation, text.split_once("AP:")) {
        let count = header.split_whitespace().next().unwrap().parse().unwrap();
        return header.split('"').skip(1).step_by(2).take(count).collect();
    }
    let words = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    let unglued = words.map(|word| {
        if word.contains('_') {
            word
        } else {
            word.trim_start_matches("WX").trim_start_matches(['F', 'G', 'X'])
        }
    });
    unglued
        .filter(|word| !OPERATORS.contains(word) && !word.starts_with(|c: char| c.is_ascii_digit()))
        .collect()
}
