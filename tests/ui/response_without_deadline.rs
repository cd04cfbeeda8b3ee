use monic::{Monitor, ltl_monitor};

ltl_monitor!(Reply = "G(req -> F ack)");

fn main() {
    let mut reply = Reply::new();
    reply.step(ReplyInput { req: true, ack: false });
}
