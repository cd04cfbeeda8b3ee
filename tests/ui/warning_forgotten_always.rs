#![deny(deprecated)]

use monic::ltl_monitor;

ltl_monitor!(Loud = "warn -> !muted");
ltl_monitor!(Slow = "speed < 3");
ltl_monitor!(Answered = "ask -> F answer");

ltl_monitor!(Meant = "warn -> !muted", expect = "neutral");
ltl_monitor!(Allowed = "warn -> !muted", allow(first_step_only));

#[monic::monitor(ltl = "open -> X read", keys(id), creation(Open))]
enum Event {
    Open { id: u32 },
    Read { id: u32 },
}

fn main() {}
