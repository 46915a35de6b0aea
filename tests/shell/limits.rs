//! Long input is not deep, and what is too large is refused. Everything runs under caps.

use crate::common::{Run, finish};
use crate::folder::Folder;
use crate::{quiet, records};
use std::process::Command;

const EXPONENTIAL: &str = "automaton((a + b)* . a . (a + b)^40)";

pub fn capped_at(mebibytes: usize, flags: &[&str], script: &str) -> Run {
    let caps = format!("ulimit -v {}; ulimit -t 120; ulimit -s 1024; exec \"$0\" \"$@\"", mebibytes << 10);
    let mut command = Command::new("sh");
    command.args(["-c", &caps, env!("CARGO_BIN_EXE_pomsh")]).args(flags).env_remove("CLICOLOR_FORCE");
    finish(Folder::new().house(&mut command), script)
}

fn capped(flags: &[&str], script: &str) -> Run {
    capped_at(4096, flags, script)
}

/// Runs `definition`, which binds `x`, and prints `x`. That text must read back and satisfy `claims`.
fn reads_prints_and_holds(definition: &str, claims: &[&str]) {
    let printed = quiet(capped(&[], &format!("{definition}\nx")));
    let asserts: String = claims.iter().map(|claim| format!("assert {claim}\n")).collect();
    let again = quiet(capped(&[], &format!("let x = {printed}{asserts}x")));
    assert!(again == printed, "it reads back as something else");
}

pub fn numbered(count: usize, item: impl Fn(usize) -> String, separator: &str) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
}

#[test]
fn a_chain_of_a_million_letters() {
    let claims = ["size(x) == 1000000", "x in (a . b)*", "not nullable(delta(x, a))", "depth(x) == 2"];
    reads_prints_and_holds(&format!("let x = {}", vec!["a . b"; 500_000].join(" . ")), &claims);
}

#[test]
fn a_hundred_thousand_threads() {
    let claims = ["x in a!", "par_depth(x) == 99999"];
    reads_prints_and_holds(&format!("let x = {}", vec!["a"; 100_000].join(" || ")), &claims);
}

#[test]
fn a_sum_of_a_hundred_thousand_terms() {
    let sum = numbered(100_000, |n| format!("a{n} . b"), " +\n");
    let claims = ["a99999 . b in x", "not a7 in x", "x + x ~ x", "size(derivatives(x)) == 100000"];
    reads_prints_and_holds(&format!("let x = {sum}"), &claims);
}

#[test]
fn an_automaton_of_a_hundred_thousand_states() {
    let rows = numbered(100_000, |n| format!("delta(q{n}, a) = q{}", n + 1), "\n");
    let claims = [
        "a^100000 in x",
        "not a in x",
        "well_nested(x)",
        "size(expression(x)) == 100000",
        "not empty(grammar(x))",
    ];
    reads_prints_and_holds(&format!("let x = automaton {{\n{rows}\naccept q100000 }}"), &claims);
}

#[test]
fn deep_brackets() {
    let nested =
        |open: &str, close: &str| format!("let x = {}a{}", open.repeat(50_000), close.repeat(50_000));
    reads_prints_and_holds(&nested("(", ")"), &["x ~ a"]);
    reads_prints_and_holds(&nested("simplify(", ")"), &["x ~ a"]);
    reads_prints_and_holds(&nested("(", " . b)"), &["x in a . b*", "not nullable(delta(x, a))"]);
    reads_prints_and_holds(&nested("a . (b || ", ")"), &["depth(x) == 100001", "not x in (a + b)*"]);
}

#[test]
fn long_postfix_chains() {
    reads_prints_and_holds(&format!("let x = a{}", "*".repeat(100_000)), &["a . a in x", "simplify(x) ~ a*"]);
    reads_prints_and_holds(&format!("let x = a{}", "*!^1".repeat(50_000)), &["dagger_depth(x) == 50000"]);
}

#[test]
fn sixty_thousand_lets_that_build_on_each_other() {
    let lets = numbered(60_000, |n| format!("let x{} = x{n} . a", n + 1), "\n");
    let definition = format!("{lets}\nlet x = x60000\n:save all\n:reset\n:load all\n:unset x60000");
    reads_prints_and_holds(&definition, &["size(x) == 60001", "x in x0 . a*"]);
}

#[test]
fn eighty_doublings_are_counted_exactly_and_never_written_out() {
    let doublings = "let x = x . x\n".repeat(80);
    let uses = ":save all\n:reset\n:load all\nsize(x)\nx\nx in a*\npomsets(x, 3)\nnullable(x)\n:list\n:step x\na\nbind y";
    let found = records(&capped(&["--json", "--keep-going"], &format!("let x = a\n{doublings}{uses}")));
    assert_eq!(found[0]["text"], (1u128 << 80).to_string());
    assert_eq!(found[1]["kind"], "limit");
    assert!(found[2]["kind"] == "limit" || found[2]["text"] == "true", "{}", found[2]);
    assert_eq!(found[3]["items"], serde_json::json!([]));
    assert_eq!(found[4]["text"], "false");
    assert!(found[5..].iter().all(|record| record["kind"] == "limit"), "{found:?}");
}

#[test]
fn each_limit_is_named_with_the_way_to_raise_it_and_the_session_goes_on() {
    for (limit, statement) in [
        ("nesting", "((((((a))))))"),
        ("nesting", "((((a^2 . b)^2 . b)^2 . b)^2 . b)^2"),
        ("power", "a^6"),
        ("power", "grammar { S -> a^(6) }"),
        ("events", "a . b . a . b . a . b . a in grammar { S -> a . S | b . S | 1 }"),
        ("states", "automaton(a . b . c . d . f . g . h)"),
        ("members", "size(pomsets((a + b)*, 2))"),
        ("output", "a . b . c . d"),
    ] {
        let flag = format!("--max-{limit}=5");
        let run = capped(&["--keep-going", &flag], &format!("let e = z\n{statement}\ne"));
        let advice = format!("raise it with `:set {limit} N` or `--max-{limit} N`\n");
        assert!(run.stderr.starts_with(&format!("limit: the {limit} limit of 5")), "{statement}: {run:?}");
        assert!(run.stderr.ends_with(&advice) && run.stderr.lines().count() == 1, "{}", run.stderr);
        assert_eq!((run.status, run.stdout.as_str()), (Some(3), "z\n"));
        assert_ne!(quiet(capped(&[&flag], &format!(":set {limit} 1000\n{statement}"))), "");
    }
}

#[test]
fn a_list_of_exactly_the_most_members_is_given() {
    for (language, members) in [("(a + b)*", 15), ("c . (a + b)!", 6), ("(a + b)* . 0 + a + b", 2)] {
        let ask =
            |most: u32| capped(&[&format!("--max-members={most}")], &format!("size(pomsets({language}, 3))"));
        assert_eq!(quiet(ask(members)), format!("{members}\n"));
        assert_eq!(ask(members - 1).status, Some(3), "{language}");
    }
}

#[test]
fn the_default_limits_refuse_the_absurd() {
    let brackets = "(".repeat(1_000_001);
    for (statement, limit) in
        [(&*brackets, "nesting"), ("a^99999999999999999999999", "power"), ("(a^100000)^100000", "output")]
    {
        let run = capped(&[], statement);
        assert!(run.status == Some(3) && run.stderr.contains(limit), "{run:?}");
    }
}

#[test]
fn memory_is_given_back_after_a_refusal() {
    let round = format!("let e = {EXPONENTIAL}\nsize(e^200000)\n");
    let flags = ["--keep-going", "--max-memory=48", "--max-states=1000000000"];
    let run = capped_at(400, &flags, &format!("let e = a . b\n{}", round.repeat(3)));
    assert_eq!(run.stderr.matches("memory limit of 48 MiB").count(), 3, "{}", run.stderr);
    assert_eq!((run.status, run.stdout), (Some(3), "400000\n".repeat(3)));
}

#[test]
fn many_small_bindings_count_towards_the_memory_limit() {
    let run = capped_at(400, &["--max-memory=16"], &"let x = x^100 . a\n".repeat(1_000_000));
    assert!(run.status == Some(3) && run.stderr.contains("memory limit"), "{run:?}");
}

#[test]
fn a_shell_that_is_over_its_memory_limit_can_still_be_reset() {
    let comments = "# more than one read of the pipe\n".repeat(5_000);
    let text = format!("let e = a^500000\n:set memory 8\n{comments}:reset\nsize(a^10000)");
    assert_eq!(quiet(capped(&[], &text)), "10000\n");
}

#[test]
fn a_statement_too_long_to_read_is_skipped_whole() {
    let text = format!(":set timeout 0.001\nlet e = (a{})\n:set timeout off\ne", " .\na".repeat(1_000_000));
    let found = records(&capped(&["--json", "--keep-going"], &text));
    assert_eq!(found.len(), 2, "{found:?}");
    assert!(found[0]["kind"] == "limit" && found[0]["line"] == 2, "{found:?}");
    assert!(found[1]["text"] == "e" && found[1]["line"] == 1_000_004, "{found:?}");
}

#[test]
fn the_timeout_is_for_each_statement_and_covers_printing() {
    let flags = [
        "--keep-going",
        "--timeout=0.2",
        "--max-states=1000000000",
        "--max-members=1000000000",
        "--max-output=2000000000",
    ];
    let run = capped(&flags, &format!("{EXPONENTIAL}\npomsets((a + b)*, 40)\n(a^10000)^10000\nsize(a . b)"));
    assert_eq!(run.stderr.matches("limit: the timeout of 0.2 s was reached").count(), 3, "{}", run.stderr);
    assert_eq!((run.status, run.stdout.as_str()), (Some(3), "2\n"));
}

#[test]
fn a_walk_that_cannot_start_leaves_the_one_before() {
    let text = format!(":step a . b\n:set timeout 0.1\n:step {EXPONENTIAL} \n:set timeout off\na");
    let run = capped(&["--keep-going", "--max-states=1000000000"], &text);
    assert!(run.status == Some(3) && run.stdout.contains("read   a"), "{run:?}");
}

#[test]
fn endless_input_is_refused() {
    let run = capped(&["/dev/zero"], "");
    assert_eq!(run.stderr, "error: cannot read `/dev/zero`: it is a binary file, not text\n");
}
