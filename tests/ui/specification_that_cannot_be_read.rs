use monic::{ltl_monitor, monitor};

const RULE: &str = "G a";

#[monitor(ltl = RULE)]
struct Constant;

ltl_monitor!(Formatted = format!("G {}", "a"));
ltl_monitor!(Missing = include_str!("missing.ltl"));
ltl_monitor!(Unset = env!("MONIC_UNSET_RULE"));

fn main() {}
