use monic::ltl_monitor;

ltl_monitor!(
    Life,
    machine = "final Closed: open -> Opened
               Open: read -> Open, close -> Closed",
    events(open, read, close)
);

fn main() {}
