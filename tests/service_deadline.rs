//! The example server's deadline, on a clock that the test sets.

#[expect(dead_code, reason = "its `main`")]
#[path = "../examples/server.rs"]
mod server;

use std::time::Duration;

use tokio::io::{AsyncBufReadExt, AsyncWriteExt, BufReader};
use tokio::net::{TcpListener, TcpStream};

#[tokio::test]
async fn a_client_that_stays_silent_is_reported_without_any_event() {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let address = listener.local_addr().unwrap();
    tokio::spawn(server::serve(listener));

    let mut clients = Vec::new();
    let mut line = String::new();
    for _ in 0..2 {
        let mut client = BufReader::new(TcpStream::connect(address).await.unwrap());
        client.read_line(&mut line).await.unwrap();
        clients.push(client);
    }
    clients[0].write_all(b"LOGIN\n").await.unwrap();
    clients[0].read_line(&mut line).await.unwrap();
    assert_eq!(line, "0\n1\nOK\n");

    // From here on, a sleep moves tokio's clock and takes no time.
    tokio::time::pause();
    assert!(server::FLAGGED.lock().unwrap().is_empty());
    tokio::time::sleep(Duration::from_secs(31)).await;
    assert_eq!(*server::FLAGGED.lock().unwrap(), [1]);
    assert_eq!(server::SESSIONS.len(), 1);
}
