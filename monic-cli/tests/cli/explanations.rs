//! What `--explain` says of long lists, long searches and wide steps, in code that reports share;
//! and what is said of a mistake in a state machine.

use crate::support::{check_cases, monic};

#[test]
fn each_small_log_has_its_explanation() {
    check_cases(include_str!("explanations.toml"));
}

fn names(count: usize) -> Vec<String> {
    (0..count).map(|number| format!("p{number}")).collect()
}

#[test]
fn a_line_lists_twelve_alternatives_and_then_leaves_out_the_rest() {
    for (count, ending) in [(12, "`p11`\n"), (13, "`p11` or …\n"), (15, "`p11` or …\n")] {
        let formula = format!("F({})", names(count).join(" | "));
        let events = format!("{},other", names(count).join(","));
        let args = ["run", &formula, "--events", &events, "--finite", "--explain"];
        let outcome = monic(args, "other\n");
        assert!(outcome.stdout.contains(ending), "{}", outcome.transcript());
    }
}

#[test]
fn a_step_shows_its_first_64_propositions() {
    for (count, step, is_advised) in
        [(64, "  {p0, p1}  at", true), (65, "  {p0, p1, …}  at", false)]
    {
        let formula = format!("G({})", names(count).join(" & "));
        let outcome = monic(["run", &formula, "--explain"], "{p0, p1}\n");
        assert!(outcome.stdout.contains(step), "{}", outcome.transcript());

        let all_but_one = format!("{{{}}}\n", names(count)[1..].join(", "));
        let outcome = monic(["run", &formula, "--explain"], all_but_one);
        let advice = "allowed here: the same step with `p0`";
        assert_eq!(outcome.stdout.contains(advice), is_advised, "{}", outcome.transcript());
    }
}
