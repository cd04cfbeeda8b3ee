use monic::ltl_monitor;

ltl_monitor!(Powered = "G(volts * amps)");
ltl_monitor!(Between = "G(0 < volts < 5)");

fn main() {}
