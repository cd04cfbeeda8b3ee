//! Rule files, comments, and the lints that look at a whole set.

use monic_automata::lint::{self, Finding, Lint};
use monic_automata::{Frontend, MinimalMonitor, NamedRule, Notation, RuleFile, Settings, Spec};
use monic_conformance::assert_same_monitor;

const SAMPLE: &str = include_str!("../formats/rules-1.monic");

fn parse(text: &str) -> RuleFile {
    RuleFile::parse(text, &[]).unwrap_or_else(|error| panic!("{}", error.render_in("file", text)))
}

fn settings(file: &RuleFile) -> Settings {
    Settings { events: file.event_names(), ..Settings::new(Frontend::Command) }
}

fn build(file: &RuleFile) -> Vec<MinimalMonitor> {
    let settings = settings(file);
    let build = |rule: &NamedRule| MinimalMonitor::build(&rule.spec, &rule.settings(&settings));
    file.rules.iter().map(|rule| build(rule).expect(&rule.name)).collect()
}

fn set_findings(text: &str) -> Vec<Finding> {
    let file = parse(text);
    let monitors = build(&file);
    let members: Vec<_> = file.rules.iter().zip(&monitors).collect();
    lint::check_set(&members, &settings(&file), &[])
}

/// The message about rules that cannot all hold, if there is one.
fn conflict(text: &str) -> Option<String> {
    set_findings(text).pop().map(|finding| finding.diagnostic.message)
}

#[test]
fn the_sample_of_version_1_keeps_its_meaning_however_it_is_saved() {
    let expected = [
        ("reads_while_open", r#"G(read | write -> Y(!(close | "power cut") S open))"#),
        ("closed_in_the_end", r#"G(open -> F(close | "power cut"))"#),
        ("session", r#"regex (open (read | write)* (close | "power cut"))* net.down?"#),
        ("no_reuse", "never .* close write"),
        (
            "life",
            r#"machine final A: open -> B; B: read | write -> B, close -> A, "power cut" -> C; final C:"#,
        ),
    ];
    let unix = SAMPLE.replace("\r\n", "\n");
    let windows = format!("\u{feff}{}", unix.replace('\n', "\r\n"));
    for text in [&unix, &windows, &unix.replace('\n', "\r"), unix.trim_end()] {
        let file = parse(text);
        let settings = Settings { finite: true, ..settings(&file) };
        let events = ["open", "read", "write", "close", "power cut", "net.down"];
        assert_eq!(settings.events.as_deref().unwrap(), events);
        assert_eq!(file.rules.len(), expected.len());
        for ((rule, monitor), (name, body)) in file.rules.iter().zip(build(&file)).zip(expected) {
            assert_eq!((&rule.name[..], &text[rule.span.unwrap().range()]), (name, name));
            let alone = NamedRule::parse(name, body, &[]).unwrap();
            assert_same_monitor(
                &monitor,
                &MinimalMonitor::build(&alone.spec, &settings).unwrap(),
                name,
            );
        }
        assert_eq!(file.rules[0].one_line, "G(uses -> Y is_open)");
        assert!(file.rules[0].text.contains("ends no item"));
        assert_eq!(
            file.rules[4].one_line,
            r#"machine final Closed: open -> Open; Open: uses -> Open, close -> Closed, "power cut" -> Lost; final Lost:"#
        );
        assert!(lint::check_file(&file, &settings, &[]).is_empty());
    }
}

#[test]
fn the_manuals_file_draws_no_warning() {
    let text = include_str!("../../docs/rules.md").split("```text").nth(1).unwrap();
    let text = text.split("```").next().unwrap();
    let file = parse(text);
    for (rule, monitor) in file.rules.iter().zip(build(&file)) {
        let findings = lint::check(&rule.spec, &rule.settings(&settings(&file)), &monitor, &[]);
        assert!(findings.is_empty(), "{findings:?}");
    }
    assert_eq!(conflict(text), None);
}

#[test]
fn finite_is_for_one_rule_or_for_all() {
    let finite = |text| parse(text).rules.iter().map(|rule| rule.finite).collect::<Vec<_>>();
    assert_eq!(finite("finite rule a = F x\nrule b = G y"), [true, false]);
    assert_eq!(finite("rule a = F x\nrule b = G y\nfinite"), [true, true]);
}

#[test]
fn a_definition_is_written_out_as_if_in_brackets_and_hides_a_declared_name() {
    let text = "rule r = G(Go & Ok)\nlet Go = x -> y\nlet Ok = alias\nlet alias = Fa";
    let file = RuleFile::parse(text, &["alias".to_owned(), "Fa".to_owned()]).unwrap();
    assert_eq!(file.rules[0].spec.reading().unwrap(), "G((x -> y) & \"Fa\")");
    let places = file.rules[0].spec.atoms().iter().map(|(_, span)| span.line(text));
    assert_eq!(places.collect::<Vec<_>>(), [2, 2, 4]);
}

#[test]
fn a_bad_file_is_refused_at_its_line() {
    for (text, words, line, at) in [
        ("rule a = G x\nrule a = G y", "first defined on line 1", 2, "a"),
        ("let a = x\n\nrule a = G y", "defined twice", 3, "a"),
        ("let a = x\nevents a\nrule r = a", "one of the events", 1, "a"),
        ("let a = X a\nrule r = G x", "`a` needs itself", 1, "a"),
        ("let a = x & b\nlet b = c\nlet c = a", "through `b` and `c`", 1, "b"),
        ("let t = F x\nrule r = regex [y & t]^w", "temporal operator", 2, "t"),
        ("let t = F x\nrule r = machine A: t -> A", "temporal operator", 2, "t"),
        ("events a\nevents b", "given twice", 2, "events"),
        ("finite\nfinite", "given twice", 2, "finite"),
        ("finite events", "`rule` or the end", 1, "events"),
        ("events a, b,\n  a", "listed twice", 2, "a"),
        ("events a b", "expected `,`", 1, "b"),
        ("events\nrule r = a", "name of an event", 1, ""),
        ("rlue r = a", "did you mean `rule`", 1, "rlue"),
        ("G(a -> b)", "rule name = ", 1, "G"),
        ("rule r = G(a\n)", "indent a line", 2, ")"),
        ("  rule r = a", "is indented", 1, "r"),
        ("rule r = a\n\tfinite rule s = b", "is indented", 2, "f"),
        ("rule r: G a", "expected `=`", 1, ":"),
        ("rule a.b = G a", "expected a name", 1, "a.b"),
        ("rule r = # nothing\nrule s = a", "the text ends here", 1, ""),
        ("rule r = \"a\nrule s = \"b\"", "never closed", 1, "\""),
        ("# é\r\rrule r = a\r  & & b", "expected a name or a formula", 4, "&"),
    ] {
        let error = RuleFile::parse(text, &[]).expect_err(text);
        let shown = error.render_in("io.monic", text);
        assert!(shown.contains(words) && shown.contains(&format!("io.monic:{line}:")), "{shown}");
        assert_eq!(&text[error.span.unwrap().range()], at, "{shown}");
    }
    assert!(RuleFile::parse("# empty", &[]).unwrap_err().message.contains("no rule"));
}

#[test]
fn an_error_shows_the_file_the_line_and_a_caret() {
    let text = "\u{feff}events a\r\nrule r =\r\n\tG(a -> b) # why\r\n";
    let file = parse(text);
    let rule = &file.rules[0];
    let error = MinimalMonitor::build(&rule.spec, &settings(&file)).unwrap_err();
    assert_eq!(
        rule.locate(*error).render_in("io.monic", text),
        "rule `r`: there is no event `b`\n\
         io.monic:3: G(a -> b) # why\n                   ^\n\
         the events are `a`"
    );
}

#[test]
fn advice_about_an_expression_speaks_of_that_rule_alone() {
    let file =
        parse("events a, b, c\nrule first = G !c\nlet x = a | b\nrule second = regex (x c)*");
    let error = MinimalMonitor::build(&file.rules[1].spec, &settings(&file)).unwrap_err();
    assert!(error.helps[0].contains("--finite"), "{error:?}");
    let file = parse("rule first = G !c\nfinite rule second = regex (a b)^w");
    let rule = &file.rules[1];
    let error = MinimalMonitor::build(&rule.spec, &rule.settings(&settings(&file))).unwrap_err();
    assert!(error.helps[0].ends_with("write `(a b)*`"), "{error:?}");
}

#[test]
fn definitions_that_double_hit_the_limit_and_long_chains_do_not() {
    let file = |levels: usize, operands: &str| {
        let level =
            |n: usize| format!("let a{} = {}\n", n + 1, operands.replace('@', &format!("a{n}")));
        format!("rule r = G a{levels}\n{}", (0..levels).map(level).collect::<String>())
    };
    let error = RuleFile::parse(&file(200, "@ & X @"), &[]).unwrap_err();
    assert!(error.message.contains("limit"), "{error:?}");
    assert_eq!(build(&parse(&file(1_500, "!@")))[0].verdicts().len(), 2);
}

#[test]
fn a_definition_that_no_rule_reaches_is_a_warning() {
    let file = parse("let a = x\nlet b = a\nlet c = y\nrule r = G c");
    let findings = lint::check_file(&file, &settings(&file), &[]);
    let messages: Vec<_> = findings.iter().map(|finding| &finding.diagnostic.message).collect();
    assert_eq!(messages, ["no rule uses `a`", "no rule uses `b`"]);
    assert!(lint::check_file(&file, &settings(&file), &[Lint::UnusedLet]).is_empty());
}

#[test]
fn comments_end_with_their_line_and_not_inside_quotes_or_code() {
    for (notation, text, one_line) in [
        (Notation::Ltl, "# it's \"first\nG(a // {\n  -> b) #", "G(a -> b)"),
        (
            Notation::Ltl,
            r##""a#b" & “c//d” & {r#x == "#"} # e"##,
            r##""a#b" & “c//d” & {r#x == "#"}"##,
        ),
        (Notation::Ltl, "c == '#' /\\// x\r c != '\"' # y", "c == '#' /\\ c != '\"'"),
        (Notation::Regex, "(a{2} # two\n [b // one\n])^w", "(a{2} [b ])^w"),
        (Notation::Ltl, "`Item #` < 3 // `", "`Item #` < 3"),
        (Notation::Never, "a // then\n b", "a b"),
        (
            Notation::Machine,
            "A: a # go\n -> B;\nB:\n b -> C\nfinal C:",
            "A: a -> B; B: b -> C; final C:",
        ),
        (
            Notation::Hoa,
            "HOA: v1 # a\nname: \"#\" /* // */ Acceptance: 0 t // b\n--BODY-- --END--",
            "HOA: v1 name: \"#\" Acceptance: 0 t --BODY-- --END--",
        ),
    ] {
        assert_eq!(notation.one_line(text), one_line);
        let settings =
            Settings { finite: notation == Notation::Machine, ..Settings::new(Frontend::Macro) };
        let build = |text| MinimalMonitor::build(&Spec::parse(notation, text, &[])?, &settings);
        assert_same_monitor(&build(text).expect(text), &build(one_line).unwrap(), text);
    }
}

#[test]
fn rules_that_cannot_all_hold_are_named_and_no_others() {
    let bystanders = "rule p = G(fan -> X power)\nrule q = G(power -> Y !off)\n";
    for rules in [
        "rule a = G(hot -> fan)\nrule b = G(hot -> !fan)\nrule c = F hot",
        "rule a = G(hot -> X fan)\nrule b = G(hot -> X !fan)\nrule c = F[0..3] hot",
        "rule a = G(hot -> F fan)\nrule b = G !fan\nrule c = F hot",
        "rule a = never .* fan\nrule b = machine A: !hot -> A, hot -> B; B: fan -> A\nrule c = X hot",
        "finite rule a = G(hot -> F fan)\nrule b = G !fan\nfinite rule c = F hot",
        "events hot, fan, power, off\nrule a = G !hot\nrule b = G(off | hot)\nrule c = G(off -> X !off)",
    ] {
        let message = conflict(&format!("{bystanders}{rules}"));
        assert_eq!(
            message.as_deref(),
            Some("the rules `a`, `b` and `c` cannot all hold"),
            "{rules}"
        );
    }
    for rules in [
        "rule a = G(hot -> fan)\nrule b = G(hot -> !fan)",
        "rule a = G F hot\nrule b = G F !hot",
        // The end comes before the step that would break one.
        "finite\nrule a = G(hot -> X fan)\nrule b = G(hot -> X !fan)\nrule c = F hot",
        "rule a = F hot\nfinite rule b = G !hot",
        "rule a = hot & !hot\nrule b = G hot",
    ] {
        assert_eq!(conflict(rules), None, "{rules}");
    }
}

#[test]
fn a_conflict_is_found_among_two_hundred_related_rules() {
    let chain: String =
        (0..200).map(|n| format!("rule r{n} = G(p{n} -> F[0..3] p{})\n", n + 1)).collect();
    assert_eq!(conflict(&chain), None);
    for demand in ["rule a = F[0..5] p100", "rule a = F p100"] {
        let message = conflict(&format!("{chain}{demand}\nrule b = G !p101"));
        assert_eq!(message.as_deref(), Some("the rules `r100`, `a` and `b` cannot all hold"));
    }
}

#[test]
fn a_conflict_is_reported_exactly_if_the_conjunction_cannot_hold() {
    let shapes =
        ["G(@ -> X @)", "G(@ | @)", "F(@ & @)", "@ U @", "G(@ -> F @)", "X @", "G(@ -> Y @)"];
    let mut random = fastrand::Rng::with_seed(14);
    let mut conflicts = 0;
    for round in 0..600 {
        let header = ["", "events a, b, c\n", "finite\n", "finite\nevents a, b, c\n"][round % 4];
        let mut formula = || {
            let mut text = random.choice(shapes).unwrap().to_owned();
            while text.contains('@') {
                text = text.replacen('@', random.choice(["a", "!a", "b", "!b"]).unwrap(), 1);
            }
            format!("(({text}) & G(a | !a))")
        };
        let formulas = [formula(), formula(), formula(), formula()];
        let rules: String =
            formulas.iter().enumerate().map(|(n, text)| format!("rule r{n} = {text}\n")).collect();
        let is_impossible = |formula: &str| {
            // The last conjunct asks for a step.
            let text = format!("{header}rule all = {formula} & F true");
            let monitor = build(&parse(&text)).remove(0);
            monitor.verdict(monitor.initial()) == monic_runtime::Verdict::False
        };
        if formulas.iter().any(|formula| is_impossible(formula)) {
            continue;
        }
        let message = conflict(&format!("{header}{rules}"));
        assert_eq!(message.is_some(), is_impossible(&formulas.join(" & ")), "{header}{rules}");
        if let Some(message) = message {
            let named = (0..4).filter(|n| message.contains(&format!("`r{n}`")));
            let named: Vec<_> = named.map(|n| &formulas[n][..]).collect();
            assert!(is_impossible(&named.join(" & ")), "{header}{rules}{message}");
            conflicts += 1;
        }
    }
    assert!(conflicts > 50, "{conflicts}");
}
