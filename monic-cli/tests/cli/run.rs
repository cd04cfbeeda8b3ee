//! `monic run`.

use std::io::{BufRead, BufReader, Write};

use monic_automata::Notation;
use monic_conformance::{FINITE_SETS, SETS, Vector, outside, set};
use serde_json::json;

use crate::support::{NASTY, command, monic};

fn check_traces(vectors: &[Vector]) {
    let folder = tempfile::tempdir().unwrap();
    let automaton = folder.path().join("spec.hoa");
    for vector in vectors {
        let events = vector.events.as_ref().map(|events| events.join(","));
        let mut args = vec!["run", "--every", "--format", "json"];
        args.extend(events.iter().flat_map(|events| ["--events", events]));
        if vector.finite {
            args.push("--finite");
        }
        match vector.notation {
            Notation::Ltl => args.push(&vector.text),
            Notation::Regex => args.extend(["--regex", &vector.text]),
            Notation::Never => args.extend(["--never", &vector.text]),
            Notation::Machine => args.extend(["--machine", &vector.text]),
            Notation::Hoa => {
                std::fs::write(&automaton, &vector.text).unwrap();
                args.extend(["--hoa", automaton.to_str().unwrap()]);
            }
        }
        // Each trace costs a process, and the engine's tests run them all.
        for trace in vector.traces.iter().step_by(3) {
            let line = |step: &Vec<String>| {
                format!(
                    "{{{}}}\n",
                    step.iter().map(|name| json!(name).to_string()).collect::<Vec<_>>().join(", ")
                )
            };
            let outcome = monic(args.clone(), trace.steps.iter().map(line).collect::<String>());
            let mut expected: Vec<_> = (1..)
                .zip(&trace.verdicts[1..])
                .map(|(step, verdict)| json!({ "step": step, "verdict": verdict }))
                .collect();
            let mut last = trace.verdicts.last().unwrap().clone();
            if vector.finite && last == "possibly_conclusive" {
                last = trace.at_end.last().unwrap().to_string();
                expected.push(json!({ "verdict": last, "cause": "end" }));
            }
            assert_eq!(outcome.json(), expected, "{}", outcome.transcript());
            assert_eq!(outcome.status, i32::from(last == "false"), "{}", vector.name);
        }
    }
}

#[test]
fn every_vectors_traces_give_their_verdicts() {
    std::thread::scope(|scope| {
        SETS.map(|name| scope.spawn(move || check_traces(&set(name)))).len()
    });
}

#[test]
fn every_finite_vectors_traces_give_their_verdicts() {
    std::thread::scope(|scope| {
        FINITE_SETS.map(|name| scope.spawn(move || check_traces(&set(name)))).len()
    });
}

#[test]
#[ignore = "needs MONIC_OUTSIDE"]
fn every_outside_vectors_traces_give_their_verdicts() {
    for name in ["survey97", "linux-rv", "hoa"] {
        check_traces(&outside(name));
    }
}

/// Each case is a formula, the other arguments, and standard input.
fn transcripts(cases: &[(&str, &str, &str)]) -> String {
    let run = |(formula, args, stdin): &(&str, &str, &str)| {
        let shown: String = stdin.lines().map(|line| format!("< {line}\n")).collect();
        shown
            + &monic(["run", formula].into_iter().chain(args.split_whitespace()), stdin)
                .transcript()
    };
    cases.iter().map(run).collect()
}

const PRIORITY: &str = "(r && <>u) -> ((!b && !u) U n) U u";

#[test]
fn reports_verdicts_and_a_summary() {
    insta::assert_snapshot!(transcripts(&[
        ("G(door_open -> speed == 0)", "lift.csv", ""),
        ("G(door_open -> speed == 0)", "lift.jsonl --format json", ""),
        ("mode == idle U 3.5 < speed", "lift.tsv --every", ""),
        (
            "G(mode != Mode::Down -> speed >= time | door_open == true | mode == \"up\")",
            "lift.csv",
            ""
        ),
        ("G(close -> X G !read)", "file.txt", ""),
        ("G F r | (!n -> X !b)", "", "{}\nb\nn"),
        ("F(a & b)", "--event-column e", "e\na"),
        (
            "G(write -> size > 0 & allowed)",
            "--event-column call",
            "call,size,allowed\nopen,0,no\nwrite,1,yes\nWrite,2,no"
        ),
        ("G(a -> X b)", "--events a,b --ignore-unknown --every", "a\nnoise\nb"),
        ("G(a -> X b)", "--events a,b", "a,b\n1,0\n1,0"),
        (
            "G(door.open -> Go)",
            "",
            "{\"door\": {\"open\": false}, \"Go\": 0}\n{\"go\": \"no\", \"door\": {\"open\": true}}"
        ),
        ("p U q", "", "[\"p\"]\n\"q\""),
        ("G p", "", ""),
        (
            "G(back -> fine < 5)",
            "--event-column e",
            "{\"e\": \"lend\"}\n{\"e\": \"back\", \"fine\": 7}"
        ),
        ("G(lend -> F back)", "--event-column e --key k", "e,k\nlend,1"),
    ]));
}

#[test]
fn keeps_one_monitor_per_key() {
    let keyed = "bus.csv --event-column event --key component,topic --creation r";
    let memory = "call,at\ninit,1\nuse,1\nuse,2\nfree,1\nuse,1";
    insta::assert_snapshot!(transcripts(&[
        (PRIORITY, keyed, ""),
        (PRIORITY, &format!("{keyed} --every"), ""),
        (PRIORITY, &format!("{keyed} --format json"), ""),
        ("!use W init", "--event-column call --key at --disposal free", memory),
        (
            "G !b",
            "--event-column e --key k --creation a --every --format json",
            "{\"e\": \"b\"}\n{\"e\": \"a\", \"k\": 7}\n{\"e\": \"b\"}"
        ),
        (
            "G !b",
            "--event-column e --key j,k --creation a",
            "e,j,k\na,1,1\na,1,2\na,2,2\na,2,1\nb,,2\nb,1,"
        ),
        ("G(hot -> X !hot)", "--key id", "id;hot\nx y;1\nz;1\nx y;1"),
    ]));
}

#[test]
fn bad_input_names_its_line_and_cause() {
    insta::assert_snapshot!(
        transcripts(&[
            ("G(door_opn -> speed == 0)", "lift.csv", ""),
            ("G(speed < limit)", "lift.csv", ""),
            ("G {speed.is_nan()}", "lift.csv", ""),
            ("G p", "", "p,q\n1,1\n\nmaybe,1"),
            ("G p", "", "p,q\r\n1,\"two\r\nlines\"\r\n,1"),
            ("G p", "", "p,q\n1,1,1"),
            ("G p", "", "p,q\n1,\"open\n0,1"),
            ("G p", "", "P,p ,p\n1,1,1"),
            ("G p", "", "p\n1"),
            ("G p", "", "{\"p\": true}\n{\"q\": true}"),
            ("G p", "", "{\"p\": true}\n{\"p\": true, \"p\": false}"),
            ("G p", "", "{\"p\": true}\n{\"p\": tru"),
            ("G p", "", "p\nmy trace"),
            ("G p", "", "p\n\0"),
            ("G(x < 5)", "", "x,y\n\"1,234\",0"),
            ("G(x < 5)", "--decimal point", "x,y\n\"1,234\",0"),
            ("G(x < 5)", "", "x,y\nNaN,0"),
            ("G(x < 5)", "file.txt", ""),
            ("G !read", "--events open,read", "open\nraed"),
            ("G !read", "--events open,read", "{open, read}"),
            ("G !read", "--event-column e", "e,n\nopen,1\n,2"),
            ("G !read", "--event-column e --key k", "e,k\nopen,"),
            ("G !read", "", "time,event\n1,open\n2,read"),
            ("G p", "", "[{\"p\": true}]"),
            ("G(back -> fine < 5)", "--event-column e", "e,fine\nlend,\nback,"),
            ("G(lend -> X back)", "", "time,event\n1,lend\n2,lend"),
            ("lift.csv", "", ""),
            ("G p", "absent.csv", ""),
        ])
        .replace('\0', "␀")
    );
}

#[test]
fn names_and_keys_stay_text() {
    let row = json!({ "event": NASTY.0, "key": NASTY.0 }).to_string();
    let formula = format!("G !{}", NASTY.1);
    let args = ["run", &formula, "--event-column", "event", "--key", "key"];
    assert_eq!(monic(args, &row).stdout.lines().count(), 2);
    assert_eq!(
        monic([&args[..], &["--format", "json"]].concat(), &row).json()[0]["key"]["key"],
        NASTY.0
    );
}

#[test]
fn a_verdict_is_printed_as_its_line_arrives() {
    let utf16: Vec<_> = "\u{feff}{}\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for input in [&b"q\n"[..], b"p,q\r\n0,1\r\n", b"{\"p\": false}\n", &utf16] {
        let mut child = command(&["run", "G p", "-"]).spawn().unwrap();
        child.stdin.as_mut().unwrap().write_all(input).unwrap();
        let mut line = String::new();
        BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
        assert!(line.starts_with("step 1") && line.contains("violated"), "{line}");
        assert_eq!(child.wait().unwrap().code(), Some(1));
    }
}

#[test]
fn a_closed_output_pipe_is_no_error() {
    for args in [&["run", "G p", "--every"][..], &["check", "-F", "-"], &["graph", "-F", "-"]] {
        let mut child = command(args).spawn().unwrap();
        drop(child.stdout.take());
        let input = if args[0] == "run" { "p\n" } else { "G p\n" };
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
    }
}

#[test]
fn a_closed_output_pipe_hides_no_violation() {
    let steps = "p\n".repeat(5_000) + "q\n";
    let formulas = "G p\n".repeat(500) + "F p\n";
    for (args, input) in [
        (&["run", "G p", "--every"][..], steps),
        (&["check", "-F", "-", "--expect", "negative"], formulas),
    ] {
        let mut child = command(args).spawn().unwrap();
        drop(child.stdout.take());
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(1));
    }
}

#[test]
fn a_misspelt_column_is_reported_while_the_pipe_is_open() {
    for (formula, input) in [
        ("G(sped < 5)", "speed,limit\n"),
        ("G(velocity < 5)", "speed,limit\n1,5\n"),
        ("G(speed != limt)", "speed,limit\n1,5\n"),
        ("G(sped < 5)", "{\"speed\": 1}\n"),
    ] {
        let mut child = command(&["run", formula]).spawn().unwrap();
        let mut pipe = child.stdin.take().unwrap();
        pipe.write_all(input.as_bytes()).unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(2), "{formula}");
    }
}
