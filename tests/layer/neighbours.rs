//! A layer beside other layers, and beside other tests.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Barrier};

use monic::Layer;
use tracing::{Subscriber, debug, debug_span, info, info_span, subscriber::with_default};
use tracing_subscriber::filter::LevelFilter;
use tracing_subscriber::layer::Context;
use tracing_subscriber::prelude::*;
use tracing_subscriber::registry;

use crate::support::{HttpPool, alone, keys, under};

fn request(id: u64) {
    info!(id, "request received");
}

#[test]
fn tests_in_parallel_see_only_their_own_events() {
    let barrier = &Barrier::new(2);
    std::thread::scope(|scope| {
        for first in [0, 1000] {
            scope.spawn(move || {
                let layer = Layer::<HttpPool>::new();
                under(&layer, || {
                    for id in first..first + 50 {
                        barrier.wait();
                        request(id);
                    }
                });
                assert_eq!(keys(layer.finish()), (first..first + 50).collect::<Vec<_>>());
            });
        }
    });
}

#[test]
fn a_test_without_a_subscriber_does_not_switch_a_call_off() {
    alone(|| {
        let layer = Layer::<HttpPool>::new();
        under(&layer, || {
            std::thread::spawn(|| request(1)).join().unwrap();
            request(2);
        });
        assert_eq!(keys(layer.finish()), [2]);
    });
}

#[derive(Clone, Default)]
struct Counter(Arc<AtomicUsize>);

impl<S: Subscriber> tracing_subscriber::Layer<S> for Counter {
    fn on_event(&self, _: &tracing::Event<'_>, _: Context<'_, S>) {
        self.0.fetch_add(1, Relaxed);
    }
}

#[test]
fn it_filters_nothing_and_no_other_layers_filter_applies_to_it() {
    let layer = Layer::<HttpPool>::new();
    let all = Counter::default();
    let some = Counter::default();
    let filtered = some.clone().with_filter(LevelFilter::INFO);
    with_default(registry().with(all.clone()).with(layer.clone()).with(filtered), || {
        debug_span!("quiet", id = 1).in_scope(|| debug!("request received"));
        info!("no variant matches this");
    });
    assert_eq!((all.0.load(Relaxed), some.0.load(Relaxed)), (2, 1));
    assert_eq!(keys(layer.finish()), [1]);
}

#[test]
fn its_own_filter_hides_events_and_spans_from_it_alone() {
    let filtered = Layer::<HttpPool>::new();
    let unfiltered = Layer::<HttpPool>::new();
    let subscriber = registry().with(filtered.clone().with_filter(LevelFilter::INFO));
    with_default(subscriber.with(unfiltered.clone()), || {
        let _outer = info_span!("outer", id = 1).entered();
        debug_span!("inner", id = 2).in_scope(|| info!("request received"));
        debug!(id = 3, "request received");
    });
    assert_eq!((keys(filtered.finish()), keys(unfiltered.finish())), (vec![1], vec![2, 3]));
}
