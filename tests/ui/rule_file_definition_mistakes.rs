use monic::ltl_monitor;

ltl_monitor!(Cycle, rules = include_str!("let_needs_itself.monic"));
ltl_monitor!(Twice, rules = include_str!("let_defined_twice.monic"));

fn main() {}
