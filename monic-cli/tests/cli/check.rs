//! `monic check`.

use monic_conformance::{outside_folder, set};
use serde_json::json;

use crate::support::{NASTY, command, monic};

#[test]
fn explains_in_plain_words() {
    let runs: &[&[&str]] = &[
        &["G(req -> F ack)"],
        &["G F r | (!n -> X !b)", "--allow", "irrelevant"],
        &["a U b & c", "--regex", "a+ b^w", "G(req -> Fack)"],
        &["--events", "open, read,close", "G(close -> X G !read)", "--expect", "negative"],
        &["G(r -> !u U n)", "--expect", "neutral"],
        &["--events", "read,close", "G(close -> X G !(read | close))"],
        &["-F", "rules.ltl"],
        &["G(a -> X[3] b)", "--max-states", "4"],
        &["G !raed", "--events", "open,read"],
        &["-F", "absent.ltl"],
        &[],
    ];
    insta::assert_snapshot!(
        runs.iter()
            .map(|args| monic([&["check"], *args].concat(), "").transcript())
            .collect::<String>()
    );
}

#[test]
fn a_bad_line_is_reported_with_its_number_and_the_rest_go_on() {
    let input = "G a\n\nG(a ->\nF a\n";
    insta::assert_snapshot!(
        [&["check", "-F", "-"][..], &["check", "-F", "-", "--format", "json"]]
            .map(|args| monic(args.to_vec(), input).transcript())
            .concat()
    );
}

#[test]
fn json_has_the_vectors_keys_in_input_order() {
    let vectors = set("literature");
    let input: String = vectors.iter().map(|vector| format!("{}\n", vector.text)).collect();
    let lines =
        monic(["check", "--regex", "a^w", "-F", "-", "p U q", "--format", "json"], input).json();
    assert_eq!((lines.len(), &lines[0]["spec"]), (vectors.len() + 2, &json!("a^w")));
    assert_eq!(
        lines[vectors.len() + 1]["witnesses"],
        json!({ "good": [["q"]], "bad": [[]], "ugly": null })
    );
    for (line, vector) in lines[1..].iter().zip(&vectors) {
        assert_eq!(line["spec"], vector.text);
        for key in ["monitorability", "weak", "states", "verdicts"] {
            assert_eq!(line[key], vector.json[key], "{}", vector.name);
        }
    }
}

#[test]
fn each_automaton_of_a_file_is_checked() {
    let automaton = "HOA: v1 name: \"first\" Start: 0 AP: 1 \"a\" Acceptance: 0 t\n--BODY-- State: 0 [0] 0 --END--\n";
    insta::assert_snapshot!(
        monic(
            ["check", "--hoa", "-"],
            format!("{automaton}{}", automaton.replace("[0] 0", "[0] 0&0"))
        )
        .transcript()
    );
}

#[test]
fn names_stay_text() {
    let formula = format!("F {}", NASTY.1);
    assert_eq!(
        monic(["check", &formula, "--format", "json"], "").json()[0]["witnesses"]["good"],
        json!([[NASTY.0]])
    );
    assert_eq!(
        monic(["check", &formula], "").stdout.lines().count(),
        monic(["check", "F a"], "").stdout.lines().count()
    );
}

#[test]
fn colour_can_be_forced_and_no_color_wins() {
    let is_coloured = |variables: &[&str]| {
        let output = command(&["check", "G F a", "("])
            .envs(variables.iter().map(|name| (name, "1")))
            .output()
            .unwrap();
        [output.stdout, output.stderr].map(|stream| stream.contains(&0x1b))
    };
    assert_eq!(is_coloured(&[]), [false; 2]);
    assert_eq!(is_coloured(&["CLICOLOR_FORCE"]), [true; 2]);
    assert_eq!(is_coloured(&["CLICOLOR_FORCE", "NO_COLOR"]), [false; 2]);
}

#[test]
#[ignore = "needs MONIC_OUTSIDE"]
fn the_survey_has_the_papers_totals() {
    let outcome =
        monic(["check", "-F", outside_folder().join("survey97.ltl").to_str().unwrap()], "");
    assert!(
        outcome.stdout.contains(
            "97 specifications: 6 positive, 40 negative, 9 neutral, 42 non-monitorable\n"
        )
    );
    assert_eq!(outcome.status, 0);
}

#[test]
fn a_rule_file_in_the_place_of_a_formula_is_told_its_flag() {
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/tcp.monic");
    let outcome = monic(["check", file], "");
    assert!(outcome.status == 2 && outcome.stderr.contains("put `--rules` before it"));
}
