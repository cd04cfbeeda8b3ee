//! The paper's φ1 to φ6: their classes, and a violation of φ1.

use monic::{Monitor, Verdict, ltl_monitor};

ltl_monitor! {
    /// Between registering and unregistering, a component is notified before any broadcast.
    Phi1 = "(r && <>u) -> ((!b && !u) U n) U u", expect = "neutral";
    /// A registered component is notified again and again.
    Phi2 = "F r -> G F n", allow(non_monitorable);
    /// A component that registers at the start unregisters later.
    Phi3 = "r -> F u", expect = "positive";
    /// Whenever a component registers, it is notified before it unregisters.
    Phi4 = "G(r -> !u U n)", expect = "negative";
    /// The same, for the first step only.
    Phi5 = "r -> !u U n", expect = "neutral";
    /// Can be satisfied, but can also come to a point from which no verdict is possible.
    Phi6 = "G F r | (!n -> X !b)", allow(non_monitorable, irrelevant);
}

fn show<M: Monitor>(name: &str) {
    println!("{name}  {:<36}{:<17}states: {}", M::SPEC, M::MONITORABILITY, M::VERDICTS.len());
}

fn main() {
    show::<Phi1>("φ1");
    show::<Phi2>("φ2");
    show::<Phi3>("φ3");
    show::<Phi4>("φ4");
    show::<Phi5>("φ5");
    show::<Phi6>("φ6");

    println!("\nφ1 on a trace:");
    let none = Phi1Input::default();
    let mut monitor = Phi1::new();
    for (name, input) in [
        ("register", Phi1Input { r: true, ..none }),
        ("broadcast", Phi1Input { b: true, ..none }),
        ("unregister", Phi1Input { u: true, ..none }),
    ] {
        println!("  {name:<12}{}", monitor.step(input));
    }
    assert_eq!(monitor.verdict(), Verdict::False);
}

#[test]
fn catches_the_violation() {
    main();
}
