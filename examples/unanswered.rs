//! Runs that end: a test that finds the requests that a batching server never answers.

use monic::monitor;

#[monitor(ltl = "G(request -> F reply)", finite, keys(id), name = Answered, history = 4)]
enum Event {
    Request { id: u32 },
    Reply { id: u32 },
}

const BATCH: usize = 997;

fn serve(requests: u32, pool: &mut AnsweredPool) {
    let mut waiting = Vec::new();
    for id in 0..requests {
        pool.step(Event::Request { id });
        waiting.push(id);
        if waiting.len() == BATCH {
            for id in waiting.drain(..) {
                pool.step(Event::Reply { id });
            }
        }
    }
    // The bug: the last batch is not full, and is never sent.
}

fn main() {
    let mut pool = AnsweredPool::new();
    serve(1_000, &mut pool);
    if let Err(violations) = pool.finish() {
        println!("{violations}");
    }
}

/// The test that a user writes. Without `should_panic`, its failure lists the requests.
#[test]
#[should_panic(expected = "3 violations\nAnswered violated for key 997 when the run ended at")]
fn every_request_is_answered() {
    let mut pool = AnsweredPool::new();
    serve(1_000, &mut pool);
    pool.finish().unwrap();
}

#[test]
fn the_failure_names_each_request_and_where_it_was_made() {
    let mut pool = AnsweredPool::new();
    serve(1_000, &mut pool);
    let failure = format!("{:?}", pool.finish().unwrap_err());
    for id in 997..1_000 {
        assert!(failure.contains(&format!("for key {id} ")), "{failure}");
    }
    let explanation = format!("  still awaited: `Reply`\n  Request  at {}:16:14", file!());
    assert_eq!(failure.matches(&explanation).count(), 3, "{failure}");
}
