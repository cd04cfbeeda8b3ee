use monic::monitor;

struct File;

impl File {
    #[monitor(ltl = "G open")]
    fn read(&self, open: bool) -> bool {
        open
    }
}

fn main() {}
