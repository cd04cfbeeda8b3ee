use monic::ltl_monitor;

ltl_monitor!(Reply = "G(req -> F ack)", events(req, ack, other));

fn main() {}
