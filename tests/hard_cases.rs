//! Questions that are only feasible if a fast path works. Each has a known answer, and none is timed:
//! without its path, it runs into the generous timeout.

use pomsh::{Answer, Session, Verdict};

fn answer(statement: &str) -> Answer {
    let script = format!(":set timeout 120\n{statement}");
    Session::new().eval(&script).unwrap_or_else(|error| panic!("{statement:.200}: {error}"))
}

#[track_caller]
fn holds(statement: &str) {
    assert_eq!(answer(statement).verdict(), Some(Verdict::True), "{statement:.200}");
}

#[track_caller]
fn fails(statement: &str) -> Option<String> {
    let answer = answer(statement);
    assert_eq!(answer.verdict(), Some(Verdict::False), "{statement:.200}");
    answer.witness().map(String::from)
}

fn joined(n: usize, sign: &str, part: impl Fn(usize) -> String) -> String {
    (1..=n).map(part).collect::<Vec<_>>().join(sign)
}

#[test]
fn derivatives_do_not_build_the_automaton() {
    assert_eq!(answer("size(derivatives((a + b)* . a . (a + b)^60))").text(), "2");
    assert_eq!(answer("size(delta((a + b)^60, a))").text(), "118");
}

#[test]
fn antichains_work_at_every_word_level() {
    let (e, f) = ("(a + b)* . a . (a + b)^150", "(a* . b*)* . a . (a + b)^150");
    holds(&format!("{e} == {f}"));
    holds(&format!("({e}) || c == c || ({f})"));
    let witness = fails(&format!("({e}) || c == c || ({f} . b)")).unwrap();
    assert_eq!(answer(&format!("size({witness})")).text(), "152");
}

#[test]
fn stars_of_sums_split_into_blocks() {
    let shapes: [fn(usize) -> String; 3] =
        [|i| format!("a{i} || b{i}!"), |i| format!("a{i} || b{i}! || c"), |i| format!("a{i} || a{}", i + 1)];
    for shape in shapes {
        holds(&format!(
            "({})! == {}",
            joined(24, " + ", shape),
            joined(24, " || ", |i| format!("({})!", shape(25 - i)))
        ));
    }
    let (all, pairs) =
        (joined(30, " + ", |i| format!("a{i}")), joined(30, " + ", |i| format!("a{i} || a{i}")));
    holds(&format!("({all})! == ({pairs})! || {}", joined(30, " || ", |i| format!("(1 + a{i})"))));
}

#[test]
fn a_witness_may_be_far_beyond_enumeration() {
    // 97 * 101 - 97 - 101 is the largest number that the two do not make.
    holds("a^(9600) || a! <= (a^(97) + a^(101))!");
    let witness = fails("a^(9599) || a! <= (a^(97) + a^(101))!").unwrap();
    assert_eq!(answer(&format!("size({witness})")).text(), "9599");
}

#[test]
fn a_proof_that_ignores_sizes_still_gives_the_smallest_witness() {
    // The long thread passes fewer tests than the short one, and so is all that a proof needs.
    let witness = fails("(a^400 + b^300) || c <= b^300 || d").unwrap();
    assert_eq!(answer(&format!("size({witness})")).text(), "301");
}

#[test]
fn round_trips_through_tangled_parallel_stars_are_proved() {
    for e in [
        "(((c! || (c || b + a + b* + a!)) . (c* || c!)* || (c || b!) . (b + a!)*)! + b || (b . (b || b))* || (c + (b || c!)!))*",
        "((((a + (b! . b!)!) || (a! + c*)*) . (c* . c . (b! + c))! || (c! || a) . b* || (b || a . (b || a*) + c))! || b || a)*",
        "((b + a)* . (a || a* || a* || b) || (a . a!)* || (c* + b) || (c + b* + (b || a*)* . (a || a!)! + a . a*))!",
    ] {
        holds(&format!("expression(automaton({e})) == {e}"));
    }
}

#[test]
fn a_star_is_unfolded_by_its_shape_where_arithmetic_is_hopeless() {
    let sum = |i: usize| {
        format!("(a{} || a{} + b{} || a{} + b{})", i % 7, (i + 1) % 7, i % 7, (i + 3) % 7, (i + 1) % 7)
    };
    holds(&format!("let e = {}\ne! == 1 + e || e!", joined(7, " || ", sum)));
}

#[test]
fn wide_pomsets_are_counted() {
    holds("a^(5000) || b^(4999) || c^(3001) in (a || b + a || c + b || b)!");
    assert_eq!(fails("a^(5000) || b^(4999) in automaton((a || b)!)"), None);
    holds("a^(5000) || b^(5000) in grammar { S -> a || S || b | 1 }");
    holds(&format!(
        "{} in automaton({})",
        joined(60, " || ", |i| format!("x{}", i * 7 % 61)),
        joined(60, " || ", |i| format!("x{i}"))
    ));
}

#[test]
fn long_sums_and_long_forks_are_not_quadratic() {
    holds(&format!("let x = {}\nx == x . 1", joined(40_000, " + ", |i| format!("a{i} . b{i}"))));
    assert_eq!(answer("size(expression(automaton(a^(50000))))").text(), "50000");
}

#[test]
fn ambiguous_grammars_parse_long_words() {
    holds("a^1500 in grammar { S -> S . S | a }");
    assert_eq!(fails("a^1500 . b in grammar { S -> S . S | a }"), None);
    holds("(a . b)^20000 in grammar { S -> a . S . b . S | 1 }");
}

#[test]
fn parallel_stars_with_many_holes_are_cut() {
    let pairs = [
        ("(b + a^(2) || b)!", "a^(4) || (a^(5) || b^(2) + a^(4) + a || b^(4))!"),
        (
            "a || (b^(3) + a^(2) || b^(2) + b^(2) || c + a^(3) || c^(3))!",
            "(b^(3) || c + a^(2) || c^(3) + a^(3))!",
        ),
        (
            "(a^(2) || b^(2) || c + a^(2) || c^(3) + a^(2) || b^(3) || c^(3) + a^(2) || c)!",
            "(a^(3) || b || c^(3) + b^(3) + b^(2) || c + a || c^(2))!",
        ),
    ];
    for (e, f) in pairs {
        // Printing builds the results, which a question about them need not do.
        let [both, only] =
            ["intersect", "difference"].map(|name| answer(&format!("{name}({e}, {f})")).text().to_string());
        holds(&format!(
            "let both = {both}\nlet only = {only}\nforall u in pomsets({e}, 30): \
             (u in both and u in {f} and not u in only) or (u in only and not u in {f} and not u in both)"
        ));
    }
}
