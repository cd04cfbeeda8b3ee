//! Small logs with their right results, and logs past a limit.

use crate::support::{check_cases, gzip, monic};

#[test]
fn each_small_log_has_its_result() {
    check_cases(include_str!("logs.toml"));
}

/// More than is read ahead.
fn long_start(line: &str) -> String {
    let padding = "x".repeat(10_000);
    format!("{}\n", line.replace('…', &padding)).repeat(110)
}

#[test]
fn a_name_may_first_come_after_a_long_start() {
    let start = long_start(r#"{"e":"boot","level":"info","note":"…"}"#);
    for (formula, last, status, says) in [
        ("G(pay -> from != to)", r#"{"e":"pay","from":"x","to":"x"}"#, 1, "step 111"),
        ("G(login -> !admin)", r#"{"e":"login","admin":true}"#, 1, "step 111"),
        ("G(login -> ok)", r#"{"e":"login","ok":true}"#, 0, "no violation"),
        ("G(level != error)", r#"{"e":"x","level":"error","error":"disk"}"#, 1, "step 111"),
        ("G(pay -> n != limt)", r#"{"e":"pay","n":5,"limit":5}"#, 2, "did you mean `limit`?"),
        ("G(On -> X b)", r#"{"e":"On"}"#, 2, "was not read as one"),
    ] {
        let outcome = monic(["run", formula, "--event-column", "e"], format!("{start}{last}"));
        let transcript = outcome.transcript();
        assert!(outcome.status == status && transcript.contains(says), "{transcript}");
    }
}

#[test]
fn many_events_and_many_missing_values_stay_cheap() {
    let clauses = |clause: fn(usize) -> String| (0..30).map(clause).collect::<Vec<_>>().join(" & ");
    let log =
        long_start(r#"{"e":"boot","note":"…"}"#) + r#"{"e":"a7","n7":9}"# + "\n{\"e\":\"boot\"}";
    for formula in
        [clauses(|i| format!("G(a{i} -> n{i} < 5)")), clauses(|i| format!("G(a{i} -> X b{i})"))]
    {
        let outcome = monic(["run", &formula, "--event-column", "e", "--max-states", "100"], &log);
        assert_eq!(outcome.status, 1, "{}", outcome.transcript());
    }
}

#[test]
fn each_limit_is_named() {
    let endless = vec![b'a'; 17 << 20];
    let deep = format!(r#"{{"ok":true,"x":{}{}}}"#, "[".repeat(100_000), "]".repeat(100_000));
    let many_groups = "(?<ok>a)".to_owned() + &"(b)".repeat(100);
    for (options, log, says) in [
        (&[][..], endless.clone(), "16 MiB"),
        (&["--skip-bad-lines"], gzip(&endless[..1 << 20]).repeat(100), "16 MiB"),
        (&["--trace-format", "csv"], endless[..3 << 20].to_vec(), "2 MiB"),
        (&[], deep.into(), "1000 levels"),
        (&["--pattern", "(?<ok>(a{1000}){1000})"], Vec::new(), "10 MiB"),
        (&["--pattern", &many_groups], Vec::new(), "limit of 64"),
    ] {
        let outcome = monic([&["run", "G ok"], options].concat(), log);
        assert!(outcome.status == 2 && outcome.stderr.contains(says), "{}", outcome.transcript());
    }
}

#[test]
fn gzip_is_read_to_its_end() {
    let members = [gzip(b"ok,x\n1,1\n"), gzip(b"0,1\n")].concat();
    assert_eq!(monic(["run", "G ok"], &members).status, 1);
    let cut_short = monic(["run", "G(x > 0)"], &members[..members.len() - 4]);
    assert!(cut_short.status == 2 && cut_short.stderr.contains("cannot read"));
}

#[test]
fn no_control_character_is_printed() {
    let odd = "a\u{1b}[2J\u{9b}\u{7f}\u{85}b";
    let formula = format!("G(!\"{odd}\" & x != \"{odd}\")");
    let table = format!("e,x,{odd}z\n{odd},{odd}c,{odd}\n");
    let key = format!("{odd}z");
    let machine = format!("\"{odd}\": a -> \"{odd}\"");
    for args in [
        &["run", &formula, "--event-column", "e", "--key", &key][..],
        &["run", &formula, "--event-column", "e", "--key", &key, "--format", "json"],
        &["run", "G(x < 5)"],
        &["run", "G y"],
        &["run", "G a", "--event-column", "e", "--events", "a,b"],
        &["run", "G a", odd],
        &["check", &formula, odd],
        &["check", &formula, odd, "--format", "json"],
        &["run", &formula, "--event-column", "e", "--explain"],
        &["run", "--machine", &machine, "--never", ".* a", "--event-column", "e", "--explain"],
        &["graph", "--machine", &machine],
        &["graph", &formula],
    ] {
        let outcome = monic(args.iter().copied(), &table);
        let said = outcome.stdout + &outcome.stderr;
        assert!(said.contains("2J"), "{said}");
        assert!(!said.contains(|c: char| c.is_control() && c != '\n'), "{said:?}");
    }
}
