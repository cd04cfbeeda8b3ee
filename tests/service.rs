//! Drives the example server over real sockets.

#[expect(dead_code, reason = "its `main`")]
#[path = "../examples/server.rs"]
mod server;

use std::net::SocketAddr;
use std::time::{Duration, Instant};

use tokio::io::{AsyncBufReadExt, AsyncWriteExt, BufReader};
use tokio::net::{TcpListener, TcpStream};
use tokio::task::JoinSet;

/// The lines that a client sends, what it sends last without waiting, and whether it misbehaves.
const CLIENTS: [(&[&str], &str, bool); 8] = [
    (&["LOGIN", "LIST", "LIST", "LOGOUT"], "", false),
    (&["LOGIN", "LOGOUT"], "", false),
    (&[], "", false),
    (&["LOGIN"], "LIST\n", false),
    (&[], "LOG", false),
    (&["LIST", "LOGIN", "LIST"], "", true),
    (&["LOGIN", "LOGOUT", "LIST", "LIST"], "", true),
    (&["LOGIN", "LIST", "LOGOUT", "LOGIN"], "LI", true),
];

/// Returns the connection's number.
async fn client(address: SocketAddr, lines: &[&str], last: &str) -> u64 {
    let mut stream = BufReader::new(TcpStream::connect(address).await.unwrap());
    let mut greeting = String::new();
    stream.read_line(&mut greeting).await.unwrap();
    for line in lines {
        let mut answer = String::new();
        stream.write_all(format!("{line}\n").as_bytes()).await.unwrap();
        stream.read_line(&mut answer).await.unwrap();
        assert_eq!(answer, "OK\n");
    }
    stream.write_all(last.as_bytes()).await.unwrap();
    greeting.trim().parse().unwrap()
}

#[tokio::test(flavor = "multi_thread")]
async fn exactly_the_misbehaving_connections_are_reported_and_none_is_left() {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let address = listener.local_addr().unwrap();
    tokio::spawn(server::serve(listener));

    let (mut rng, mut misbehaving) = (fastrand::Rng::with_seed(8), Vec::new());
    // Fifty at a time, which stays within the usual limit on open files.
    for _ in 0..20 {
        let mut clients = JoinSet::new();
        for _ in 0..50 {
            let (lines, last, misbehaves) = CLIENTS[rng.usize(..CLIENTS.len())];
            clients.spawn(async move {
                Some(client(address, lines, last).await).filter(|_| misbehaves)
            });
        }
        misbehaving.extend(clients.join_all().await.into_iter().flatten());
    }
    let patience = Instant::now() + Duration::from_secs(60);
    while !server::SESSIONS.is_empty() && Instant::now() < patience {
        tokio::task::yield_now().await;
    }

    let mut flagged = server::FLAGGED.lock().unwrap().clone();
    flagged.sort_unstable();
    misbehaving.sort_unstable();
    assert!(misbehaving.len() > 300);
    assert_eq!(flagged, misbehaving);
    let stats = server::SESSIONS.stats();
    assert_eq!(
        (server::SESSIONS.len(), stats.created, stats.violated + stats.disposed),
        (0, 1_000, 1_000)
    );
}
