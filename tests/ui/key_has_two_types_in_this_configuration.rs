use monic::monitor;

#[monitor(ltl = "!close W open", keys(id))]
enum Io {
    Open { id: u32 },
    #[cfg(all())]
    Close { id: u64 },
}

fn main() {}
