//! Runs an HTTP service on loopback, and finds its faults in the events of tower-http.
//!
//! With a path as its argument, it also writes the service's JSON log there, for `monic run`.

mod service;

use std::error::Error;
use std::fs::File;
use std::io;
use std::net::{Ipv4Addr, SocketAddr};
use std::time::Duration;

use monic::{Layer, monitor};
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};
use tracing_subscriber::prelude::*;
use tracing_subscriber::{fmt, registry};

/// Each variant matches the message that spells its name. The `id` is the span's.
#[monitor(rules = "requests.monic", keys(id), name = Requests, tracing, on_violation = |_| {})]
enum Http {
    #[event(target = "tower_http")]
    StartedProcessingRequest { id: String },
    #[event(target = "tower_http")]
    FinishedProcessingRequest { id: String },
}

const PATIENCE: Duration = Duration::from_secs(3);

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Box<dyn Error>> {
    let layer = Layer::<RequestsPool>::new();
    let log = match std::env::args_os().nth(1) {
        Some(path) => Some(fmt::layer().json().with_writer(File::create(path)?)),
        None => None,
    };
    registry().with(layer.clone()).with(log).init();

    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await?;
    let address = listener.local_addr()?;
    tokio::spawn(axum::serve(listener, service::router()).into_future());
    tokio::try_join!(
        get(address, "a1", "/stock"),
        get(address, "b2", "/report"),
        get(address, "c3", "/checkout"),
        get(address, "d4", "/stock"),
    )?;

    // A test would end with `layer.finish().unwrap()`.
    let violations = layer.finish().expect_err("the service has faults");
    println!("{violations}");
    let mut found = Vec::new();
    for report in violations.iter() {
        assert!(format!("{report:#}").contains("on_request.rs:"), "it names tower-http's call");
        found.push((report.key().as_str(), report.rule()));
    }
    found.sort_unstable();
    assert_eq!(found, [("b2", Some("prompt")), ("c3", Some("answered")), ("c3", Some("prompt"))]);
    Ok(())
}

/// Sends one request, and waits a while for its response.
async fn get(address: SocketAddr, id: &str, path: &str) -> io::Result<()> {
    let mut stream = TcpStream::connect(address).await?;
    let headers = format!("Host: {address}\r\nX-Request-Id: {id}\r\nConnection: close\r\n");
    stream.write_all(format!("GET {path} HTTP/1.1\r\n{headers}\r\n").as_bytes()).await?;
    let mut response = String::new();
    match tokio::time::timeout(PATIENCE, stream.take(4096).read_to_string(&mut response)).await {
        Ok(result) => {
            result.map(|_| println!("{id} {path}: {}", response.lines().next().unwrap_or("")))
        }
        Err(_) => {
            println!("{id} {path}: no response");
            Ok(())
        }
    }
}
