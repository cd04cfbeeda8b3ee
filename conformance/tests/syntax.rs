//! How the three notations are read, and how they are refused.

use monic_automata::lint::{self, Lint};
use monic_automata::{Frontend, MinimalMonitor, Notation, Settings, Spec};
use monic_conformance::{SETS, families, set, step};

fn read_with(text: &str, declared: &[&str]) -> String {
    let declared: Vec<_> = declared.iter().map(|&name| name.to_owned()).collect();
    Spec::parse(Notation::Ltl, text, &declared).expect(text).reading().unwrap()
}

fn read(text: &str) -> String {
    read_with(text, &[])
}

fn build(notation: Notation, text: &str) -> monic_automata::Result<MinimalMonitor> {
    MinimalMonitor::build(&Spec::parse(notation, text, &[])?, &Settings::new(Frontend::Command))
}

/// The message holds `words`, and its span starts with `at`.
fn refused(notation: Notation, text: &str, words: &str, at: &str) {
    let error = build(notation, text).expect_err(text);
    assert!(error.render(text).contains(words), "{text}: {}", error.render(text));
    assert!(
        text[error.span.map_or(0, |span| span.start)..].starts_with(at),
        "{text}: {}",
        error.render(text)
    );
}

/// The two monitors give the same verdict on every prefix.
fn same(left: &MinimalMonitor, right: &MinimalMonitor) -> bool {
    let names = [left.alphabet().names(), right.alphabet().names()].concat();
    let mut seen = std::collections::BTreeSet::new();
    let mut pending = vec![(left.initial(), right.initial())];
    while let Some((a, b)) = pending.pop() {
        for letter in (0..1 << names.len()).filter(|_| !seen.contains(&(a, b))) {
            let held: Vec<_> = (0..names.len())
                .filter(|bit| letter >> bit & 1 == 1)
                .map(|bit| &names[bit])
                .collect();
            pending.push((left.next(a, &step(left, &held)), right.next(b, &step(right, &held))));
        }
        seen.insert((a, b));
    }
    seen.iter().all(|&(a, b)| left.verdict(a) == right.verdict(b))
}

#[test]
fn every_spelling_of_an_operator_reads_the_same() {
    let infix = [
        "-> => → implies imply",
        "<-> <=> ↔ iff equivalent",
        "xor ^",
        "| || \\/ ∨ or",
        "& && /\\ ∧ and",
        "U until stronguntil",
        "W WU weakuntil",
        "R V release",
        "M",
        "S since",
    ];
    for spellings in infix.map(|row| row.split(' ').collect::<Vec<_>>()) {
        spellings
            .iter()
            .for_each(|op| assert_eq!(read(&format!("a {op} b")), format!("a {} b", spellings[0])));
    }
    for row in [
        "X ○ next WX",
        "F <> ◇ eventually",
        "G [] □ always",
        "Y previously pre",
        "Z",
        "O once",
        "H historically",
    ] {
        row.split(' ')
            .for_each(|op| assert_eq!(read(&format!("{op} a")), format!("{} a", &row[..1])));
    }
    assert_eq!(read("! ~ ¬ not a"), "!!!!a");
    assert_eq!(
        read("true & TRUE & 1 | false | FALSE | 0"),
        "(true & true & true) | false | false | false"
    );
    assert_eq!(
        read("F[0,5] G[1:5] O[ 0 .. 5 ] X[3] <>[0..=2] a"),
        "F[0..5] G[1..5] O[0..5] X[3] F[0..2] a"
    );
}

#[test]
fn until_release_and_since_take_bounds_and_a_bound_may_be_open() {
    assert_eq!(read("a U[2,4] b R[..3] c S[1..] d"), "a U[2..4] (b R[0..3] (c S[1..] d))");
    assert_eq!(read("F[:10] G[..=2] O[10..] H[3:] a"), "F[0..10] G[0..2] O[10..] H[3..] a");
    assert_eq!(read("X U[0..1] R"), r#""X" U[0..1] "R""#);
}

#[test]
fn next_is_weak_or_strong() {
    assert_eq!(read("GX[!] X[!][2] WX[3] a"), "G X[!] X[!][2] X[3] a");
    assert_eq!(read("WX U WX"), r#""WX" U "WX""#);
    for text in ["X[!] a", "WX a"] {
        assert!(same(&build(Notation::Ltl, text).unwrap(), &build(Notation::Ltl, "X a").unwrap()));
    }
}

#[test]
fn operators_bind_in_the_manuals_order() {
    assert_eq!(read("a U b & c"), "(a U b) & c");
    assert_eq!(
        read("a -> b <-> c xor d | e & !f U g S h"),
        "a -> (b <-> (c xor (d | (e & (!f U (g S h))))))"
    );
    assert_eq!(read("G a U b"), "G a U b");
    assert_eq!(read("!speed <= 3.5 & x<-1 & a<->b"), "(!(speed <= 3.5) & x < -1 & a) <-> b");
}

#[test]
fn position_decides_between_name_and_operator() {
    assert_eq!(read("G(next -> Y has_next)"), "G(\"next\" -> Y has_next)");
    assert_eq!(read("next release until next"), "X \"release\" U \"next\"");
    assert_eq!(
        read("[]((Q & !R & <>R) -> (P -> (!R U (S & !R))) U R)"),
        r#"G((Q & !"R" & F "R") -> ((P -> (!"R" U ("S" & !"R"))) U "R"))"#
    );
    assert_eq!(read("[](P -> <>(S & !Z & X(!Z U T)))"), r#"G(P -> F("S" & !"Z" & X(!"Z" U T)))"#);
    assert_eq!(read("G(ON -> X OFF) & X > 3"), "G(ON -> X \"OFF\") & X > 3");
}

#[test]
fn glued_operators_split_unless_the_word_is_declared() {
    assert_eq!(
        read("GF p & GFa & XXb & Fp0 & GF[0..3]c"),
        "G F p & G F a & X X b & F p0 & G F[0..3] c"
    );
    assert_eq!(read("Grant & FUTEX_WAIT & F1 & Fa == 2"), "Grant & FUTEX_WAIT & F1 & Fa == 2");
    assert_eq!(read_with("G(Go -> true)", &["Go", "True"]), "G(\"Go\" -> \"true\")");
}

#[test]
fn a_word_that_may_be_misread_draws_a_warning() {
    let warns = |text| {
        let (spec, settings) =
            (Spec::parse(Notation::Ltl, text, &[]).unwrap(), Settings::new(Frontend::Command));
        lint::check(&spec, &settings, &MinimalMonitor::build(&spec, &settings).unwrap(), &[])
            .iter()
            .any(|finding| finding.lint == Lint::AmbiguousName)
    };
    for text in [
        "G(req -> Fack)",
        "Fack",
        "G(Req -> XXack)",
        "G(request -> Ok)",
        "G(a -> F)",
        "G F",
        "aUb",
        "G(reqSent -> FackSeen)",
        "G(Ready -> Xon | on)",
    ] {
        assert!(warns(text), "{text}");
    }
    for text in [
        "G(Request -> F Grant)",
        "G Grant",
        "G(FiveV_Bus_Enabled -> power_good)",
        "OverTemp -> alarm",
        "G(a -> Fb)",
        "G(R -> X S)",
        "G(req -> \"Fack\")",
        "G(next -> Y has_next)",
    ] {
        assert!(!warns(text), "{text}");
    }
}

#[test]
fn spots_overline_negates_a_name() {
    assert_eq!(read("□(a̅∨○b̅) & Fc̅ & r̅e̅q̅"), "G(!a | X !b) & F !c & !req");
    assert_eq!(read_with("a̅", &["a̅"]), "\"a̅\"");
}

#[test]
fn pasted_text_reads_as_typed() {
    assert_eq!(
        read("\u{feff}G(“door open”\u{a0}–>\r\n  X\u{200b} a.b)"),
        "G(\"door open\" -> X a.b)"
    );
    assert_eq!(
        read(r#"G({ v["}"] == '}' } | "q\"\\" | m == M::A | s != "x")"#),
        r#"G({v["}"] == '}'} | "q\"\\" | m == M::A | s != "x")"#
    );
}

#[test]
fn printing_then_parsing_is_the_identity() {
    let vectors = SETS
        .into_iter()
        .flat_map(set)
        .filter(|vector| vector.notation == Notation::Ltl)
        .map(|vector| vector.text);
    for text in vectors.chain(families().into_iter().map(|(.., text)| text)) {
        let printed = read(&text);
        assert_eq!(read(&printed), printed);
        if text.len() < 40 {
            assert!(
                same(
                    &build(Notation::Ltl, &text).unwrap(),
                    &build(Notation::Ltl, &printed).unwrap()
                ),
                "{text}"
            );
        }
    }
}

#[test]
fn a_bad_formula_is_refused_at_its_place() {
    for (text, words, at) in [
        ("", "expected a name or a formula", ""),
        ("a &", "the text ends here", ""),
        ("G(a -> b", "to close this", "(a"),
        ("a)", "no `(` is open", ")"),
        ("a]", "no bracket is open", "]"),
        ("door open", "double quotes", "open"),
        ("o a", "write `X`", "a"),
        ("g a", "capitals: `G`", "a"),
        ("a > ", "to compare", ""),
        ("G 3", "comparison", "3"),
        ("\"a", "never closed", "\""),
        ("{a", "never closed", "{"),
        ("G \"\"", "something inside", "\"\""),
        ("F[5..2] a", "[2..5]", "[5"),
        ("F[5] a", "F[0..5]", "[5"),
        ("X[1..2] a", "F[1..2]", "[1"),
        ("F[..] a", "a number", "]"),
        ("F[1..=] a", "a number", "]"),
        ("a U[3] b", "U[0..3]", "[3"),
        ("X[2..] a", "F[2..]", "[2"),
        ("WX[!] a", "expected a name", "[!]"),
        ("a W[0..3] b", "take a bound", "[0"),
        ("a \u{1b} b", "\\u{1b}", "\u{1b}"),
    ] {
        refused(Notation::Ltl, text, words, at);
    }
}

#[test]
fn an_expression_and_a_formula_for_one_language_give_one_monitor() {
    for (regex, formula) in [
        ("a^w", "G a"),
        (".* a .^ω", "F a"),
        ("a* b .^w", "a U b"),
        ("a* b .^w | a^w", "a W b"),
        ("(.* a)^w", "G F a"),
        (".* a^w | (.* [!a])^w", "true"),
        (".{3} a .^w", "X[3] a"),
        (".{1,3} a .^w", "F[1..3] a"),
        (".{2,} [a xor b] .^w", "X X F(a xor b)"),
        ("(a? b?){2} c{0} [false]^w", "false"),
        ("(a?){2,3} b (.^w)", "b | a & X(b | a & X(b | a & X b))"),
        ("\"a\"+ ([a -> b]^w | [a <-> b]^w)", "a & X(a U G(a -> b))"),
        ("([!a] | a+ [b & !a])* a^w | ([!a] | a+ [b & !a])^w", "G(a -> X(a | b))"),
    ] {
        assert!(
            same(&build(Notation::Regex, regex).unwrap(), &build(Notation::Ltl, formula).unwrap()),
            "{regex}"
        );
    }
}

#[test]
fn a_dot_between_declared_names_is_a_step() {
    let spec = Spec::parse(Notation::Regex, "(a.b)^w", &["a".to_owned(), "b".to_owned()]).unwrap();
    assert_eq!(spec.atoms().len(), 2);
    assert_eq!(Spec::parse(Notation::Regex, "(a.b)^w", &[]).unwrap().atoms().len(), 1);
}

#[test]
fn a_bad_expression_is_refused_with_its_mend() {
    for (text, words, at) in [
        ("a b", "(a b)^w", "a b"),
        ("(a b)*", "`(a b)^w`", "(a b)*"),
        ("a^w | b c", "(b c) .^w", "b c"),
        ("(a b)*", "add `--finite`", "(a b)*"),
        ("a (b | c^w)", "(b)^w", "b"),
        ("(a* b?)^w", "at least one step", "(a*"),
        ("a{0}^w", "can be empty", "a{0}"),
        ("a^w b", "nothing can follow", "b"),
        ("(a^w)*", "nothing can follow", "*"),
        ("a^3", "`w` after", "3"),
        ("a{3,1}", "{1,3}", "{3"),
        ("!a^w", "square brackets", "!"),
        ("[F a]^w", "no temporal operator", "F"),
        ("[a", "to close this", "["),
        ("(a^w", "to close this", "("),
        ("a^w)", "no bracket is open", ")"),
        ("a || b", "expected a step", "| b"),
    ] {
        refused(Notation::Regex, text, words, at);
    }
}

fn hoa(header: &str, body: &str) -> String {
    format!("HOA: v1 {header} --BODY-- {body} --END--")
}

const BUCHI: &str = "Start: 0 AP: 1 \"a\" Acceptance: 1 Inf(0)";

#[test]
fn automata_are_read_in_all_their_forms() {
    for (header, body, formula) in [
        (BUCHI, "State: 0 0 1 State: 1 {0} 1 1", "F a"),
        (BUCHI, "State: [0] 0 \"name\" {0} /* a /* nested */ comment */ 0", "G a"),
        (BUCHI, "State: 0 [!0] 1 [0] 0 {0} State: 1", "G a"),
        (
            "Alias: @p !0 Alias: @q !@p & (t | f) x-y: 1 \"z\" t Acceptance: 0 t AP: 1 \"a\" Start: 0",
            "State: 0 [@q] 0",
            "G a",
        ),
        ("Acceptance: 0 t", "State: 0 [t] 0", "false"),
        ("States: 0 Acceptance: 0 f", "", "false"),
        (
            "Start: 0 Start: 1 AP: 1 \"a\" Acceptance: 0 t",
            "State: 0 [0] 2 State: 1 [!0] 2 State: 2 [t] 2",
            "true",
        ),
        // Universal, though no state is: it guesses whether `a` comes infinitely often.
        (BUCHI, "State: 0 [t] 0 [0] 0 {0} [!0] 1 State: 1 [!0] 1 {0}", "true"),
        (
            "Start: 0 AP: 1 \"a\" Acceptance: 1 Fin(!0) | Inf(!0)",
            "State: 0 [0] 0 {0} [!0] 0",
            "true",
        ),
        (
            "Start: 0 AP: 1 \"a\" Acceptance: 2 (Fin(0) | Fin(1)) & (Inf(0) | Fin(1)) & Inf(1)",
            "State: 0 [0] 0 {0} [!0] 0 {1}",
            "false",
        ),
        (
            "Start: 0 AP: 1 \"a\" Acceptance: 2 (Fin(0) | Fin(1)) & (Inf(1) | Fin(1))",
            "State: 0 [0] 0 {0} [!0] 0 {1}",
            "F G a | F G !a",
        ),
    ] {
        let text = hoa(header, body);
        assert!(
            same(
                &build(Notation::Hoa, &text).expect(&text),
                &build(Notation::Ltl, formula).unwrap()
            ),
            "{text}"
        );
    }
}

#[test]
fn a_file_may_hold_several_automata_and_aborted_ones() {
    let good = hoa(BUCHI, "State: 0 [0] 0 {0}");
    let results = Spec::parse_hoa_file(&format!(
        "{good}\nHOA: v1 States: --ABORT--\n{}\n{good}",
        hoa("", "")
    ));
    assert_eq!(results.iter().map(Result::is_ok).collect::<Vec<_>>(), [true, false, true]);
    assert!(build(Notation::Hoa, &format!("HOA: v1 $ --ABORT-- {good}")).is_ok());
    refused(Notation::Hoa, &format!("{good} {good}"), "2 automata", "");
    refused(Notation::Hoa, "HOA: v1 --ABORT--", "no complete automaton", "");
}

#[test]
fn a_bad_automaton_is_refused_by_name() {
    for (header, body, words, at) in [
        ("Start: 0&1 Acceptance: 0 t", "", "alternating", "&"),
        (BUCHI, "State: 0 [t] 0&0", "alternating", "&"),
        (
            "Start: 0 Start: 1 Acceptance: 1 Fin(0)",
            "State: 0 State: 1",
            "nondeterministic",
            "Acceptance",
        ),
        ("Start: 0", "", "no `Acceptance:`", "--BODY--"),
        ("Colour: 1 Acceptance: 0 t", "", "`Colour:` is not supported", "Colour"),
        ("AP: 0 AP: 0", "", "twice", "AP: 0 --"),
        ("AP: 2 \"a\"", "", "differs", "2"),
        ("AP: 2 \"a\" \"a\"", "", "listed twice", "\"a\" --"),
        ("Alias: @a t Alias: @a f", "", "defined twice", "@a f"),
        ("States: 1 Start: 1 Acceptance: 0 t", "", "no such state", "1 Acc"),
        ("Acceptance: 1 Inf(1)", "", "no such acceptance set", "1)"),
        (BUCHI, "State: 0 [1] 0", "no such proposition", "1]"),
        (BUCHI, "State: 0 [@x] 0", "alias", "@x"),
        (BUCHI, "State: 0 0", "each letter", "0 0"),
        (BUCHI, "State: 0 [0] 0 0", "labels go on", "0 --"),
        (BUCHI, "State: [0] 0 [0] 0", "labels go on", "[0] 0 --"),
        (BUCHI, "State: 0 State: 0", "defined twice", "0 --"),
        (BUCHI, "/* open", "never closed", "/*"),
    ] {
        refused(Notation::Hoa, &hoa(header, body), words, at);
    }
    refused(Notation::Hoa, "HOA: v2", "version", "v2");
    refused(Notation::Hoa, "HOA: v1 Acceptance: 0 t --BODY-- State: 0", "`--END--`", "");
}
