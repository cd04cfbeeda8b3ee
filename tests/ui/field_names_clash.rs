use monic::ltl_monitor;

ltl_monitor!(Clash = r#"G("door open" -> door_open)"#);

fn main() {}
