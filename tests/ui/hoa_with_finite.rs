use monic::ltl_monitor;

ltl_monitor!(Until, hoa = include_str!("../behaviour/until.hoa"), finite);

fn main() {}
