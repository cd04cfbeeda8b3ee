//! Runs that end, rules side by side, and reports that explain.

use fastrand::Rng;
use monic_conformance::formula::{Formula, NAMES};
use serde_json::{Value, json};

use crate::support::{check_cases, monic};

const TCP: &str = "../../../examples/tcp.monic";
const TCP_LOG: &str = "../../../examples/tcp.log";

#[test]
fn each_small_rule_has_its_result() {
    check_cases(include_str!("rules.toml"));
}

#[test]
fn the_examples_failure_explains_itself() {
    let outcome = monic(["run", "--rules", TCP, TCP_LOG, "--explain"], "");
    let expected = "\
step 6, line 6: violated (false) in state `FinWait`: rule life
  allowed here: `fin`, `ack`
  connect  at line 1  -> SynSent
  syn_ack  at line 2  -> Established
  close    at line 5  -> FinWait
  send     at line 6
end of log: violated (false): rule data_is_acknowledged = G(send -> F ack)
  still awaited: `ack`
  send  at line 3
  ack   at line 4
  send  at line 6
end of log: violated (false): rule closing_is_prompt = G(close -> F[0..3] (ended | ack))
  still awaited: `fin` or `ack` or `time_out`
  close  at line 5
  send   at line 6
6 steps: violated (false); of 3 rules, 3 violated, 0 satisfied, 0 undecided
";
    assert_eq!((&*outcome.stdout, &*outcome.stderr, outcome.status), (expected, "", 1));
}

#[test]
fn json_names_the_rule_the_cause_and_the_lines() {
    let lines = monic(["run", "--rules", TCP, TCP_LOG, "--explain", "--format", "json"], "").json();
    assert_eq!(
        [&lines[0]["rule"], &lines[0]["state"], &lines[0]["history"], &lines[0]["explanation"][0]],
        [
            &json!("life"),
            &json!("FinWait"),
            &json!([1, 2, 5, 6]),
            &json!("allowed here: `fin`, `ack`")
        ]
    );
    assert_eq!((&lines[1]["cause"], &lines[1]["line"]), (&json!("end"), &Value::Null));
    assert_eq!(lines[3]["summary"]["rules"]["closing_is_prompt"], "false");
}

#[test]
fn check_shows_runs_that_pass_and_fail() {
    let args = ["check", "--finite", "F a & G(a -> X[!] b)", "--format", "json"];
    let witnesses = &monic(args, "").json()[0]["witnesses"];
    assert_eq!(
        (&witnesses["passing"], &witnesses["failing"]),
        (&json!([["a"], ["b"]]), &json!([]))
    );

    let file = "rule cools = G(hot -> fan)\nrule quiet = G !fan\nfinite rule warms = F hot\n";
    let check = |format| monic(["check", "--rules", "-", "--format", format], file).transcript();
    insta::assert_snapshot!(["text", "json"].map(check).concat());
}

/// The final verdicts in a run's JSON, without the rules' names.
fn reports(lines: &[Value], rule: Option<&str>) -> Vec<Value> {
    let own =
        lines.iter().filter(|line| line["verdict"].is_string() && line["rule"] == json!(rule));
    own.map(|line| json!([line["step"], line["verdict"], line["key"], line["cause"]])).collect()
}

fn random_log(rng: &mut Rng) -> String {
    let mut log = "a,b,c,e,id\n".to_owned();
    for _ in 0..rng.usize(1..16) {
        let [a, b, c] = NAMES.map(|_| rng.u8(..2));
        log += &format!("{a},{b},{c},{},{}\n", ["a", "b", "c", "d"][rng.usize(..4)], rng.u8(..3));
    }
    log
}

#[test]
fn each_rule_of_a_set_reports_as_it_does_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("set.monic");
    let mut rng = Rng::with_seed(14);
    let mut compared = 0;
    for round in 0..48 {
        let mut log = random_log(&mut rng);
        let mut options = vec!["--format", "json"];
        if round % 2 == 1 {
            log = log.replacen("a,b,c", "x,y,z", 1);
            options.extend(["--event-column", "e"]);
        }
        if round % 4 >= 2 {
            options.extend(["--key", "id"]);
        }
        if round % 8 == 7 {
            options.extend(["--disposal", "d"]);
        }
        let mut rules = Vec::new();
        let mut file = String::new();
        for number in 0..rng.usize(2..6) {
            let size = rng.usize(1..5);
            let formula = Formula::random(&mut rng, size, NAMES.len()).to_string();
            let finite = rng.bool();
            file += &format!("{}rule r{number} = {formula}\n", if finite { "finite " } else { "" });
            rules.push((formula, finite));
        }
        std::fs::write(&path, &file).unwrap();
        let together =
            monic([&["run", "--rules", path.to_str().unwrap()], &options[..]].concat(), &log);
        assert!(together.status < 2, "{file}{}", together.transcript());

        let mut status = 0;
        for (number, (formula, finite)) in rules.iter().enumerate() {
            let mut args = [&["run", formula], &options[..]].concat();
            if *finite {
                args.push("--finite");
            }
            let alone = monic(args, &log);
            status = status.max(alone.status);
            let in_set = reports(&together.json(), Some(&format!("r{number}")));
            // A set tells of a rule that is settled from the start once, and not for each key.
            if round % 4 >= 2 && in_set.first().is_some_and(|report| report[0] == 0) {
                continue;
            }
            assert_eq!(in_set, reports(&alone.json(), None), "r{number} of\n{file}{log}");
            compared += in_set.len();
        }
        assert_eq!(together.status, status, "{file}{log}");
    }
    assert!(compared > 100);
}
