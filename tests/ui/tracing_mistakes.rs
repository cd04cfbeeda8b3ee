use monic::monitor;

#[monitor(ltl = "G(close -> X G !read)", tracing)]
enum MisspeltOption {
    Read,
    #[event(span_closed = "file")]
    Close,
}

#[monitor(ltl = "G(close -> X G !read)", tracing)]
enum TwoSubjects {
    Read,
    #[event("closed", span_close = "file")]
    Close,
}

#[monitor(ltl = "G(close -> X G !read)", tracing)]
enum Hidden {
    #[event("io")]
    Read,
    #[event("io", target = "disk")]
    Close,
}

#[monitor(ltl = "G(close -> X G !read)", tracing)]
enum Tuple {
    Read(usize),
    Close,
}

#[monitor(ltl = "G(close -> X G !read)", tracing)]
enum Borrowed<'a> {
    Read { path: &'a str },
    Close,
}

fn main() {}
