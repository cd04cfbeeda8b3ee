//! Which calls are steps.

use monic::{Layer, monitor};
use tracing::{info, info_span};

use crate::support::{alone, keys, under};

/// Each variant is a violation for its own key, which shows what it matched.
#[monitor(ltl = "G other", keys(n), events(other), tracing, name = Seen, ignore(Skipped))]
#[monitor(ltl = "G !cache_miss", tracing, name = NoMiss, ignore(Skipped))]
#[expect(dead_code, reason = "nothing makes the ignored variant")]
enum Call {
    CacheMiss {
        n: u8,
    },
    Größe {
        n: u8,
    },
    #[event("Job 7 done")]
    #[event("retired")]
    Done {
        n: u8,
    },
    #[event(target = "db")]
    Query {
        n: u8,
    },
    #[event(span_open = "job")]
    Open {
        n: u8,
    },
    #[event(span_close = "session", target = "server")]
    Close {
        n: u8,
    },
    #[cfg(any())]
    Absent {
        n: u8,
    },
    Skipped(u8),
}

fn matched(body: impl FnOnce()) -> Vec<(u8, &'static str)> {
    let layer = Layer::<SeenPool>::new();
    under(&layer, body);
    layer
        .finish()
        .unwrap_err()
        .iter()
        .map(|report| (*report.key(), report.event().unwrap()))
        .collect()
}

#[test]
fn a_variant_matches_its_own_name_in_any_case() {
    let layer = Layer::<SeenPool>::new();
    let names = ["CacheMiss", "cache_miss", "CACHE MISS", "cache-miss", "größe", "GRÖSSE"];
    let others = ["cache", "cache miss!", "a cache miss", "", "skipped", "absent", "other", "done"];
    // One call site has every one of these messages, and the first is no match.
    under(&layer, || others.iter().chain(&names).zip(0..).for_each(|(text, n)| info!(n, "{text}")));
    assert_eq!(keys(layer.finish()), [8, 9, 10, 11, 12, 13]);
}

#[test]
fn a_text_matches_the_whole_name_or_message_exactly() {
    let found = matched(|| {
        for job in [6, 7, 77] {
            info!(n = job, "Job {job} done");
        }
        info!(n = 1, "job 7 done");
        info!(n = 2, "Job 7 done{}", std::hint::black_box(" twice"));
        info!(name: "retired", n = 3, "whatever");
        info!(n = 4, message = "retired");
        info!(n = 5, note = "retired");
        info!(name: "cache_miss", n = 8);
    });
    assert_eq!(found, [(7, "Done"), (3, "Done"), (4, "Done"), (8, "CacheMiss")]);
}

#[test]
fn a_target_takes_in_the_modules_below_it() {
    let found = matched(|| {
        info!(target: "db", n = 1, "query");
        info!(target: "db::pool", n = 2, "query");
        info!(target: "dbus", n = 3, "query");
        info!(n = 4, "query");
    });
    assert_eq!(found, [(1, "Query"), (2, "Query")]);
}

#[test]
fn a_span_opens_once_and_closes_with_its_last_handle() {
    let found = matched(|| {
        let session = info_span!(target: "server", "session", n = 1);
        let copy = session.clone();
        drop(session);
        let job = info_span!("job", n = 2);
        job.in_scope(|| info!(n = 3, "job"));
        drop(info_span!("session", n = 4));
        drop(info_span!("retired", n = 5));
        drop(copy);
    });
    assert_eq!(found, [(2, "Open"), (1, "Close")]);
}

#[test]
fn a_second_monitor_on_the_enum_has_the_same_events() {
    let layer = Layer::<NoMiss>::default();
    under(&layer, || info!(n = 1, "retired"));
    layer.finish().unwrap();
    under(&layer, || info!(n = 1, "cache miss"));
    assert_eq!(layer.finish().unwrap_err().len(), 1);
}

#[test]
fn a_log_record_has_its_own_target_file_and_line() {
    use tracing_log::log::Record;

    let layer = Layer::<SeenPool>::new();
    under(&layer, || {
        for (n, target) in [(1, "db::pool"), (2, "cache"), (3, "db")] {
            let _span = info_span!("work", n).entered();
            let mut record = Record::builder();
            record.target(target).file(Some("src/db\n.rs")).line(Some(40 + n));
            tracing_log::format_trace(&record.args(format_args!("query")).build()).unwrap();
        }
    });
    let violations = layer.finish().unwrap_err();
    assert_eq!(violations.len(), 2);
    assert!(violations[0].to_string().contains("key 1 by `Query` at src/db\u{fffd}.rs:41:"));
    assert!(violations[1].to_string().contains("key 3 by `Query` at src/db\u{fffd}.rs:43:"));
}

#[test]
fn an_event_of_a_rule_that_no_call_matches_is_mentioned_once() {
    #[monitor(ltl = "G(start -> F stop) & G !crash", finite, tracing)]
    enum Job {
        Start,
        Tick,
        Stop,
        Crash,
    }

    let errors = alone(|| {
        let misspelt = Layer::<JobMonitor>::new();
        under(&misspelt, || ["started", "stop"].map(|message| info!("{message}")));
        misspelt.finish().unwrap();
        misspelt.finish().unwrap();

        let whole = Layer::<JobMonitor>::new();
        under(&whole, || ["start", "stop"].map(|message| info!("{message}")));
        whole.finish().unwrap();

        Layer::<JobMonitor>::new().finish().unwrap();
    });
    if let Some(errors) = errors {
        let [misspelt, unused] = errors.lines().collect::<Vec<_>>()[..] else { panic!("{errors}") };
        assert!(misspelt.contains("no call that matches `Start`; if one should"), "{misspelt}");
        assert!(unused.contains("`Start` or `Stop`; nothing was checked"), "{unused}");
    }
}

#[test]
fn a_layer_that_checked_nothing_says_so_even_in_a_test_that_passes() {
    #[monitor(ltl = "G(start -> F stop)", finite, tracing)]
    enum Job {
        Start,
        Stop,
    }

    let errors = crate::alone::alone_and_captured(|| {
        let partial = Layer::<JobMonitor>::new();
        under(&partial, || info!("stop"));
        partial.finish().unwrap();
        Layer::<JobMonitor>::new().finish().unwrap();
    });
    if let Some(errors) = errors {
        assert!(errors.lines().count() == 1 && errors.contains("nothing was checked"), "{errors}");
    }
}
