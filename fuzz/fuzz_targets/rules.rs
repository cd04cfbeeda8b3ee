#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| monic_fuzz::exercise_rules(text));
