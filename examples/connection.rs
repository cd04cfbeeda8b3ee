//! `#[observe]` on async methods: a client that sends while its handshake is still under way.

use monic::{AtomicMonitor, Report, Verdict, ltl_monitor, observe};
use tokio::task::yield_now;

ltl_monitor! {
    /// Nothing is sent before a handshake has succeeded.
    Protocol = "!send W connected", events(connected, send), on_violation = complain;
}

fn complain(report: &Report) {
    println!("{report}");
}

#[derive(Default)]
struct Connection {
    protocol: AtomicMonitor<Protocol>,
}

impl Connection {
    #[observe(self.protocol, after = ProtocolInput::Connected, when = result.is_ok())]
    async fn connect(&self) -> std::io::Result<()> {
        yield_now().await;
        Ok(())
    }

    #[observe(self.protocol, before = ProtocolInput::Send)]
    async fn send(&self, _message: &str) -> std::io::Result<()> {
        yield_now().await;
        Ok(())
    }
}

#[tokio::main]
async fn main() -> std::io::Result<()> {
    let careful = Connection::default();
    careful.connect().await?;
    careful.send("hello").await?;
    assert_eq!(careful.protocol.verdict(), Verdict::True);

    // The bug: joining the two lets the send overtake the handshake.
    let hasty = Connection::default();
    tokio::try_join!(hasty.connect(), hasty.send("hello"))?;
    assert_eq!(hasty.protocol.verdict(), Verdict::False);
    Ok(())
}

#[test]
fn catches_the_bug() {
    main().unwrap();
}
