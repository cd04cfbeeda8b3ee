//! A new user's program. `.ci/install` builds it outside the checkout, in each edition, with `monic`
//! under the name `rv`.

#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, clippy::pedantic)]

use rv::{ltl_monitor, monitor, observe, AtomicMonitor, Monitor, SharedPool, Verdict};

ltl_monitor! {
    /// Every request is granted in time.
    pub Timely = "G(request -> F[0..1] grant)";
    Automaton, hoa = "always.hoa";
}

#[derive(Default)]
struct File {
    protocol: AtomicMonitor<FileMonitor>,
    bytes: Vec<u8>,
}

#[monitor(ltl = "G(close -> X G !read)", field = protocol, after(read))]
impl File {
    fn read(&mut self) -> &[u8] {
        &self.bytes
    }

    fn close(&mut self) {
        self.bytes.clear();
    }
}

#[monitor(ltl = "!touch W init", keys(name), on_violation = |report| println!("{report}"))]
enum Memory {
    Init { name: String },
    Touch { name: String },
}

static MEMORY: SharedPool<MemoryMonitorPool> = SharedPool::new();

#[observe(MEMORY, before = Memory::Touch { name: name.to_owned() })]
fn touch(name: &str) {}

fn main() {
    let late = TimelyInput { request: true, grant: false };
    assert_eq!(Timely::new().run([late; 3]), 2);
    assert_eq!(Automaton::new().step(AutomatonInput { a: false }), Verdict::False);

    MEMORY.step(Memory::Init { name: "x".into() });
    touch("y");
    assert_eq!(MEMORY.stats().violated, 1);

    let mut file = File::default();
    file.close();
    assert!(std::panic::catch_unwind(move || file.read().len()).is_err());
    println!("caught every violation");
}
