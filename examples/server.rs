//! A line server on loopback, with one monitor per connection in a `SharedPool`.
//!
//! A client sends `LOGIN` within half a minute, then commands, then `LOGOUT`. The server answers
//! every line with `OK` and enforces nothing: finding the clients that break the protocol is the
//! monitor's job.

use std::io;
use std::net::SocketAddr;
use std::sync::{LazyLock, Mutex};
use std::time::Duration;

use monic::{Report, SharedPool, monitor, observe};
use tokio::io::{AsyncBufReadExt, AsyncWriteExt, BufReader};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::Notify;
use tokio::time::{Instant, sleep_until};

/// What a connection does.
#[monitor(ltl = "(!command W login) & G(logout -> X hangup) & G(connect -> F[..30s] (login | hangup))",
          name = Session, keys(id), creation(connect), disposal(hangup), clock = now, on_violation = flag)]
pub(crate) enum Wire {
    Connect { id: u64 },
    Login { id: u64 },
    Command { id: u64 },
    Logout { id: u64 },
    Hangup { id: u64 },
}

pub(crate) static SESSIONS: SharedPool<SessionPool> = SharedPool::new();
pub(crate) static FLAGGED: Mutex<Vec<u64>> = Mutex::new(Vec::new());
static NEW_DEADLINE: Notify = Notify::const_new();

/// The monitor follows tokio's clock, which a test can stop and move.
static START: LazyLock<Instant> = LazyLock::new(Instant::now);

fn now() -> Duration {
    START.elapsed()
}

/// Reports the deadlines that pass while no client does anything.
async fn keep_deadlines() {
    loop {
        match SESSIONS.next_deadline() {
            // A deadline is inclusive. Every later one has the same bound, and so is no earlier.
            Some(deadline) => sleep_until(*START + deadline + Duration::from_millis(1)).await,
            None => NEW_DEADLINE.notified().await,
        }
        SESSIONS.advance(now());
    }
}

fn flag(report: &Report<u64>) {
    println!("{report}");
    FLAGGED.lock().unwrap().push(*report.key());
}

struct Connection {
    id: u64,
}

impl Connection {
    #[observe(SESSIONS, before = Wire::Connect { id })]
    fn open(id: u64) -> Self {
        Self { id }
    }

    #[observe(SESSIONS, before = self.event(line))]
    fn answer(&self, line: &str) -> &'static str {
        "OK\n"
    }

    fn event(&self, line: &str) -> Wire {
        match line.trim() {
            "LOGIN" => Wire::Login { id: self.id },
            "LOGOUT" => Wire::Logout { id: self.id },
            _ => Wire::Command { id: self.id },
        }
    }

    async fn talk(self, mut stream: TcpStream) -> io::Result<()> {
        let (reader, mut writer) = stream.split();
        writer.write_all(format!("{}\n", self.id).as_bytes()).await?;
        let (mut reader, mut line) = (BufReader::new(reader), String::new());
        // A line that is cut off is no command.
        while reader.read_line(&mut line).await? > 0 && line.ends_with('\n') {
            writer.write_all(self.answer(&line).as_bytes()).await?;
            line.clear();
        }
        Ok(())
    }
}

/// In `Drop`, so that an I/O error or a cancelled task frees the monitor too.
impl Drop for Connection {
    #[observe(SESSIONS, before = Wire::Hangup { id: self.id })]
    fn drop(&mut self) {}
}

/// Greets each client with its number.
pub(crate) async fn serve(listener: TcpListener) -> io::Result<()> {
    tokio::spawn(keep_deadlines());
    for id in 0.. {
        let (stream, _) = listener.accept().await?;
        tokio::spawn(Connection::open(id).talk(stream));
        NEW_DEADLINE.notify_one();
    }
    Ok(())
}

#[tokio::main]
async fn main() -> io::Result<()> {
    let listener = TcpListener::bind(SocketAddr::from(([127, 0, 0, 1], 0))).await?;
    println!("try: nc 127.0.0.1 {}", listener.local_addr()?.port());
    serve(listener).await
}
