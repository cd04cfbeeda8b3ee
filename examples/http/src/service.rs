//! A service with two faults. It knows nothing of Monic.

use std::time::Duration;

use axum::Router;
use axum::extract::Request;
use axum::routing::get;
use tower_http::trace::TraceLayer;
use tracing::{Span, info_span};

pub fn router() -> Router {
    Router::new()
        .route("/stock", get(stock))
        .route("/report", get(report))
        .route("/checkout", get(checkout))
        .layer(TraceLayer::new_for_http().make_span_with(span))
}

fn span(request: &Request) -> Span {
    let id = request.headers().get("x-request-id").and_then(|id| id.to_str().ok());
    info_span!("request", id, uri = %request.uri())
}

async fn stock() -> &'static str {
    "12 left"
}

/// Too slow.
async fn report() -> &'static str {
    tokio::time::sleep(Duration::from_millis(1200)).await;
    "all is well"
}

/// Waits for something that never comes.
async fn checkout() {
    std::future::pending().await
}
