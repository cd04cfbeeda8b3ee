monic::ltl_monitor!(Follows = "G(a -> o b)");

fn main() {}
