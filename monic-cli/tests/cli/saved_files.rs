//! Files as people save them give the same result as clean ones.

use serde_json::Value;

use crate::support::monic;

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn encodings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    vec![
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked.replace('\n', "\r\n"), u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        encoding_rs::WINDOWS_1252.encode(text).0.into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace('\n', " \n\n \n").into(),
        format!("\n{}", text.trim_end()).into(),
    ]
}

fn tables(text: &str) -> Vec<String> {
    let (header, rows) = text.split_once('\n').unwrap();
    let truths = |yes, no| {
        format!("{header}\n{}", rows.replace(",1,", yes).replace(",0,0.", &format!("{no}0.")))
    };
    vec![
        text.replace(',', ";"),
        text.replace(',', ";").replace('.', ","),
        format!("sep=;\n{}", text.replace(',', ";")),
        text.replace(',', "\t"),
        text.replace(", but", " but").replace(',', ", "),
        text.replace('\n', ",\n,,,\n"),
        format!("Export of \"Monday\", 5\" screen\n\n{text}"),
        format!("{}\n{rows}", header.to_uppercase().replace('_', " ").replace(',', " ,")),
        truths(",TRUE,", ",false,"),
        truths(",yes,", ",No,"),
    ]
}

/// `args` ends with a sample, which is replaced by each variant. Lines may move; nothing else may.
fn same_results(args: &[&str], variants: impl Fn(&str) -> Vec<Vec<u8>>) {
    let (sample, args) = args.split_last().unwrap();
    let folder = tempfile::tempdir().unwrap();
    let result = |bytes: &[u8]| -> (i32, Vec<Value>) {
        let path = folder.path().join(sample);
        std::fs::write(&path, bytes).unwrap();
        let outcome = monic([args, &[path.to_str().unwrap(), "--format", "json"]].concat(), "");
        assert!(
            outcome.stderr.is_empty(),
            "{}{}",
            outcome.transcript(),
            String::from_utf8_lossy(bytes)
        );
        (outcome.status, outcome.json())
    };
    let clean =
        std::fs::read_to_string(format!("{}/tests/samples/{sample}", env!("CARGO_MANIFEST_DIR")))
            .unwrap();
    let expected = result(clean.as_bytes());
    assert!(expected.1.len() >= 5);
    for variant in variants(&clean) {
        assert_eq!(result(&variant), expected, "{}", String::from_utf8_lossy(&variant));
    }
}

const LIFT: &str =
    "door_open & mode == idle & X(speed == 1.5 & X(speed > 3.5 & X G(door_open -> speed < 0.5)))";

#[test]
fn every_format_in_every_encoding() {
    for sample in ["lift.csv", "lift.tsv", "lift.jsonl"] {
        same_results(&["run", "--every", LIFT, sample], encodings);
    }
    same_results(&["run", "--every", "open & X(café & read & X X X !read)", "file.txt"], encodings);
    same_results(
        &[
            "run",
            "--every",
            "G !u",
            "--event-column",
            "event",
            "--key",
            "component,topic",
            "--creation",
            "r",
            "bus.csv",
        ],
        encodings,
    );
    same_results(&["check", "-F", "rules.ltl"], encodings);
}

#[test]
fn tables_as_spreadsheets_write_them() {
    same_results(&["run", "--every", LIFT, "lift.csv"], |text| {
        tables(text).into_iter().map(Vec::from).collect()
    });
}
