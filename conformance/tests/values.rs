//! How values are read, printed and refused, and that they change no released reading.

use fastrand::Rng;
use monic_automata::{Arithmetic, Atom, Notation, Operand, Spec};
use monic_conformance::set;

fn parse(text: &str) -> Spec {
    Spec::parse(Notation::Ltl, text, &[]).unwrap_or_else(|error| panic!("{}", error.render(text)))
}

fn atoms(spec: &Spec) -> Vec<Atom> {
    spec.atoms().iter().map(|(atom, _)| atom.clone()).collect()
}

/// Its reading, which must read as itself.
fn read(text: &str) -> String {
    let spec = parse(text);
    let reading = spec.reading().unwrap();
    let again = parse(&reading);
    assert_eq!(
        (again.reading().unwrap(), atoms(&again)),
        (reading.clone(), atoms(&spec)),
        "{text}"
    );
    reading
}

#[test]
fn values_print_with_the_brackets_that_they_need() {
    for (text, expected) in [
        ("((a + b)) * c = (d * e) + f", "(a + b) * c == d * e + f"),
        ("a - (b - c) <> (a - b) - c", "a - (b - c) != a - b - c"),
        ("a-1*b%2 > a/(b*c) --1", "a - 1 * b % 2 > a / (b * c) - -1"),
        ("-(a + b) < - -(3) * −x.y", "-(a + b) < -(-3) * -x.y"),
        ("1e-3 < 0x1e-3 + 2usize-1", "1e-3 < 0x1e - 3 + 2usize - 1"),
        ("abs(a-b) <= min(1,max(c,d,))", "abs(a - b) <= min(1, max(c, d))"),
        ("prev(a,0) < pre(a) & pre(b) >= b", "prev(a, 0) < prev(a) & prev(b) >= b"),
        ("m[i+1][200000].x.0 == (-a)[0].f(b).g()", "m[i + 1][200000].x.0 == (-a)[0].f(b).g()"),
        (
            "`Speed (m/s)` * 2 > {a as f32} + T::f(\"x\", 'y')",
            "`Speed (m/s)` * 2 > {a as f32} + T::f(\"x\", 'y')",
        ),
        ("G(!(a + 1) > b -> (c) = d)", "G(!(a + 1 > b) -> c == d)"),
    ] {
        assert_eq!(read(text), expected);
    }
}

#[test]
fn a_value_is_a_tree() {
    let path = |name: &str| Box::new(Operand::Path(name.to_owned()));
    let spec = parse("a - b * prev(c) > 0 & q.len() < cell[0].volts");
    let product =
        Operand::Binary(Arithmetic::Multiply, path("b"), Operand::Previous(path("c"), None).into());
    assert_eq!(
        *spec.atoms()[0].0.operands()[0],
        Operand::Binary(Arithmetic::Subtract, path("a"), product.into())
    );
    let operands = spec.atoms()[1].0.operands();
    assert_eq!(*operands[0], Operand::Method(path("q"), "len".to_owned(), Vec::new()));
    assert_eq!(
        (operands[0].place(), operands[2].place().unwrap()),
        (None, "cell[0].volts".to_owned())
    );
}

#[test]
fn a_call_is_one_proposition_whatever_its_arguments() {
    for text in [
        "q.is_empty()",
        "flags[3]",
        "prev(busy)",
        "hot(a)",
        "was(FALSE, (a & (!b)), was(0, c >= 1))",
        "v.iter().any(|x| x? == [1; 2][..n] && f::<u8>('\\n'))",
    ] {
        assert_eq!(read(&format!("G({text} -> X {text})")), format!("G({text} -> X {text})"));
        assert_eq!(parse(&format!("{text} | !{text}")).atoms().len(), 1);
    }
    let machine = "A: f(a, b: c; d) -> B, min(a, 1) <> v[0] -> A; B:";
    assert_eq!(Spec::parse(Notation::Machine, machine, &[]).unwrap().atoms().len(), 2);
    assert_eq!(
        Spec::parse(Notation::Regex, "([v[0] > f([1])][v[1]])^w", &[]).unwrap().atoms().len(),
        2
    );
}

#[test]
fn a_word_beside_arithmetic_is_a_name() {
    for (text, expected) in [
        ("X + Y > Z - 1 U X-y < 0", "X + Y > Z - 1 U X - y < 0"),
        ("G -x < 3 & X -1 < y", "G(-x < 3) & X(-1 < y)"),
        ("H[2] > 1 & X R[0] * 2 < 1 & X[2] a[2]", "(H)[2] > 1 & X((R)[0] * 2 < 1) & X[2] a[2]"),
        ("Fa * 2 <> 1 & G <> a & a <> b U <> c", "Fa * 2 != 1 & G F a & (a != b U F c)"),
        ("pre a & pre(a | b) & pre U WU", "Y a & Y(a | b) & (\"pre\" U \"WU\")"),
        ("True & !False & x = True", "true & !false & x == True"),
    ] {
        assert_eq!(read(text), expected);
    }
    let declared =
        Spec::parse(Notation::Ltl, "True | alwyas(p)", &["True".into(), "alwyas".into()]);
    assert_eq!(declared.unwrap().atoms().len(), 2);
}

#[test]
fn a_name_in_braces_can_be_read_as_that_name() {
    let spec = parse("{ a.b } & a.b & {a + 1}").with_braced_names();
    assert_eq!(
        (spec.reading().unwrap(), spec.atoms().len()),
        ("a.b & a.b & {a + 1}".to_owned(), 2)
    );
}

#[test]
fn the_help_is_about_the_spelling_that_is_refused() {
    for (text, words, at) in [
        ("G(Vv * yout)", "`Vv * yout > 0`", "Vv * yout"),
        ("G(a + b)", "write `|`", "a + b"),
        ("G -a", "write `!`", "-a"),
        ("G door-open", "double quotes", "door-open"),
        ("a - > b", "without a blank", ">"),
        ("0 < a < 9", "a < b & b < c", "<"),
        ("a << 2 > b", "shift", "<"),
        ("a =< b", "`<=`", "<"),
        ("a ** 2 > b", "a.pow(2)", "*"),
        ("a > .5", "`0.5`", ".5"),
        ("a > 5.", "`3.0`", "."),
        ("a' > a", "prev(x)", "'"),
        ("a ? b : c", "(a -> b) & (!a -> c)", "?"),
        ("a × b > c", "arithmetic", "×"),
        ("(a & b) = c", "`<->`", "&"),
        ("a = !b", "`<->`", "!"),
        ("a as u8 > 1", "cast", "as"),
        ("matches!(a, 1..=3)", "a macro goes in braces", "!"),
        ("abs (a) > 1", "no blank", "("),
        ("abs(a, b) > 1", "takes one number", "abs(a, b)"),
        ("min(a) > 1", "takes two numbers", "min(a)"),
        ("prev() > 1", "takes a value", "prev()"),
        ("prev(a +) > 1", "to compare", ")"),
        ("f(a,,b)", "to compare", ","),
        ("f(a > 1", "to close this `(`", "("),
        ("a[1 > 1", "`]`", ">"),
        ("a, b", "with `&`", ","),
        ("alwyas(p)", "did you mean `always`", "alwyas"),
        ("G(a -> Eventualy(b U c))", "did you mean `eventually`", "Eventualy"),
        ("globally p", "did you mean `G`", "p"),
        ("g(a -> b)", "capitals: `G`", "g"),
        ("o(a)", "write `X`", "o"),
        ("soon[0..3] a", "take a bound", "."),
        ("soon[0,3] a", "take a bound", ","),
        ("Ga[0]", "`G a`", "Ga"),
    ] {
        let error = Spec::parse(Notation::Ltl, text, &[]).expect_err(text);
        assert!(error.render(text).contains(words), "{}", error.render(text));
        assert_eq!(&text[error.span.unwrap().range()], at, "{}", error.render(text));
    }
}

#[test]
fn deep_or_long_values_are_parsed_or_refused_without_going_back() {
    let nested = |open: &str, inner: &str, close: &str, levels| {
        format!("{}{inner}{}", open.repeat(levels), close.repeat(levels))
    };
    // A parser that tried each bracket both ways would take 2²⁰⁰ steps.
    assert_eq!(read(&nested("(", &(nested("(", "a", ")", 100) + " > 1"), ")", 200)), "a > 1");
    assert_eq!(parse(&nested("fun(!", "a", ")", 100_000)).atoms().len(), 1);
    assert_eq!(parse(&nested("fun(", "a", " & b)", 200)).atoms().len(), 1);
    for text in [
        nested("(", "a", ")", 100_000) + " > 1",
        nested("abs(", "a", ")", 100_000) + " > 1",
        nested("a[", "0", "]", 100_000),
        nested("- ", "a", "", 100_000) + " > 1",
        nested("", "a", " + a", 100_000) + " > 1",
        nested("", "a", ".f()", 100_000),
        nested("(", &nested("abs(", "a", ")", 250), ")", 990) + " & b",
    ] {
        let error = Spec::parse(Notation::Ltl, &text, &[]).unwrap_err();
        assert!(error.message.contains("limit"), "{}", error.message);
    }
}

fn random_value(rng: &mut Rng, size: usize) -> String {
    if size == 0 {
        let leaves =
            ["a", "b.c", "X", "U", "Fa", "pre", "true", "1", "-2", "0.5", "`d e`", "\"t\"", "{r}"];
        return rng.choice(leaves).unwrap().to_owned();
    }
    let shapes = [
        "@ + @",
        "(@) - (@)",
        "(@) * (@)",
        "@ / (@)",
        "(@) % @",
        "-(@)",
        "abs(@)",
        "min(@, @)",
        "prev(@)",
        "prev(@, @)",
        "(@)[@]",
        "(@).x",
        "(@).m(@)",
        "fun(@, @ & 1)",
    ];
    let mut pieces = rng.choice(shapes).unwrap().split('@');
    let mut text = pieces.next().unwrap().to_owned();
    for piece in pieces {
        let size = rng.usize(..size);
        text = text + &random_value(rng, size) + piece;
    }
    text
}

#[test]
fn printing_then_parsing_is_the_identity_on_random_values() {
    let rng = &mut Rng::with_seed(15);
    for _ in 0..3_000 {
        let before = rng.choice(["", "G ", "X U ", "a & !", "pre "]).unwrap();
        read(&format!("{before}(({}) <= {})", random_value(rng, 4), random_value(rng, 4)));
    }
}

#[test]
fn formulas_keep_the_readings_of_the_first_release() {
    let mut checked = 0;
    for line in include_str!("../formats/readings-1.tsv").lines() {
        let (subject, recorded) = line.split_once('\t').unwrap();
        let reading = match subject.strip_prefix("vectors/") {
            Some(name) => digest_of_readings(name),
            None => read(subject),
        };
        assert_eq!(reading, recorded, "{subject}");
        checked += 1;
    }
    assert!(checked > 1_000);
}

/// FNV-1a over the readings of a set's formulas.
fn digest_of_readings(name: &str) -> String {
    let readings: String = set(name).iter().map(|vector| read(&vector.text) + "\n").collect();
    let add = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    format!("{:016x}", readings.bytes().fold(0xcbf2_9ce4_8422_2325, add))
}
