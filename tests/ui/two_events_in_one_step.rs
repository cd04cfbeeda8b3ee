use monic::ltl_monitor;

ltl_monitor!(Both = "F(a & b)", events(a, b));

fn main() {}
