use monic::{ltl_monitor, monitor};

ltl_monitor!(Flagged = "G(a -> F b)", finite = true);
ltl_monitor!(Repeated = "G a", history = 2, history = 3);
ltl_monitor!(Counted = "G a", max_states = many);
ltl_monitor!(Classed = "G a", expect = negative);
ltl_monitor!(Handled = "G a", on_violation(complain));

#[monitor(ltl = "G door_open", name = a::b)]
struct Lift {
    door_open: bool,
}

fn main() {}
