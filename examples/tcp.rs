//! One rule file for a program and for its log: a flush that comes after the close.
//!
//! The command finds the same fault: `monic run --rules tcp.monic tcp.log --explain`.

use monic::{Watch, monitor};

#[derive(Default)]
struct Socket {
    unsent: Vec<u8>,
    rules: Watch<SocketMonitor>,
}

#[monitor(rules = "examples/tcp.monic", field = rules, history = 4)]
impl Socket {
    fn connect(&mut self) {}
    fn syn_ack(&mut self) {}
    fn send(&mut self) {
        self.unsent.clear();
    }
    fn ack(&mut self) {}
    fn close(&mut self) {}
    fn fin(&mut self) {}
    fn time_out(&mut self) {}
}

fn hang_up(socket: &mut Socket) {
    socket.close();
    // The bug: what is left must be sent before the close.
    if !socket.unsent.is_empty() {
        socket.send();
    }
    socket.fin();
    socket.time_out();
}

fn talk(last_words: &[u8]) {
    let mut socket = Socket::default();
    socket.connect();
    socket.syn_ack();
    socket.send();
    socket.ack();
    socket.unsent.extend(last_words);
    hang_up(&mut socket);
}

fn main() {
    talk(b"");
    talk(b"goodbye"); // panics
}

#[test]
fn the_failure_leads_to_the_faulty_call() {
    let panic = std::panic::catch_unwind(main).unwrap_err();
    let expected = "\
SocketMonitor violated in state `FinWait` by `send` at HERE:30:16: rule life
  allowed here: `ack`, `fin`
  connect  at HERE:38:12  -> SynSent
  syn_ack  at HERE:39:12  -> Established
  close    at HERE:27:12  -> FinWait
  send     at HERE:30:16";
    assert_eq!(panic.downcast_ref::<String>().unwrap(), &expected.replace("HERE", file!()));
}
