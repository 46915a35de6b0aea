//! Traces and walks say what is so, in words that the paper explains.

mod common;

use common::script;
use fastrand::Rng;

fn output(statements: &str) -> String {
    let run = script(&[], statements);
    assert_eq!(run.status, Some(0), "{statements}: {run:?}");
    run.stdout
}

fn transcript(statements: &[&str]) -> String {
    let run = script(&["--echo"], &statements.join("\n"));
    assert_eq!((run.status, run.stderr.as_str()), (Some(0), ""));
    run.stdout
}

fn expression(rng: &mut Rng, letters: u32, operators: &[&str]) -> String {
    if letters == 1 {
        return ["a", "b", "a", "b", "1", "0"][rng.u32(..6) as usize].into();
    }
    let (left, operator) = (rng.u32(1..letters), operators[rng.u32(..operators.len() as u32) as usize]);
    let closure = ["", "", "*", if operators.contains(&"||") { "!" } else { "" }][rng.u32(..4) as usize];
    format!(
        "({} {operator} {}){closure}",
        expression(rng, left, operators),
        expression(rng, letters - left, operators)
    )
}

/// The cells of each line of the first table in `trace`, from its header on and without its rule.
fn table(trace: &str) -> Vec<Vec<&str>> {
    let lines = Vec::from_iter(trace.lines());
    let rule = lines.iter().position(|line| line.trim_start().starts_with("-")).expect(trace);
    let starts = Vec::from_iter(lines[rule].match_indices(" -").map(|(at, _)| at + 1).chain([usize::MAX]));
    let rows = lines[rule + 1..].iter().take_while(|line| !line[2..].starts_with(char::is_alphabetic));
    let cells = [&lines[rule - 1]].into_iter().chain(rows).map(|line| {
        starts.windows(2).map(|ends| line[ends[0].min(line.len())..ends[1].min(line.len())].trim()).collect()
    });
    cells.collect()
}

/// Asserts all that a table of pairs says: which sides are nullable, and where each letter leads.
fn assertions(trace: &str, relation: &str) -> String {
    let (table, mut script) = (table(trace), String::new());
    let firsts = Vec::from_iter((1..table.len()).filter(|&line| !table[line][0].is_empty()));
    for (&first, side) in firsts.iter().flat_map(|first| [(first, 0), (first, 1)]) {
        let (row, e) = (&table[first + side], table[first + side][1]);
        script += &format!("assert {}nullable({e})\n", if row[2] == "yes" { "" } else { "not " });
        let is_repeated = table.get(first + 2).is_some_and(|third| third[0].is_empty());
        for (column, a) in table[0].iter().enumerate().skip(3) {
            let reference =
                table[if is_repeated { first + 2 } else { first }][column].trim_start_matches("> ");
            if let Some(number) = reference.strip_prefix("pair ") {
                let target = table[firsts[number.parse::<usize>().unwrap() - 1] + side][1];
                script += &format!("assert delta({e}, {a}) ~ {target}\n");
            } else if side == 1 && reference != "..." {
                script += &format!("assert delta({}, {a}) {relation} delta({e}, {a})\n", table[first][1]);
            }
            if is_repeated && !row[column].is_empty() {
                script += &format!("assert delta({e}, {a}) ~ {}\n", row[column]);
            }
        }
    }
    script
}

#[test]
fn a_comparison_states_its_question_and_shows_the_step_that_matters() {
    insta::assert_snapshot!(transcript(&[
        "trace (a + b)! == a! || b!",
        "trace (a + b)* <= (a* . b)* . a*",
        "trace a . (b || c . c*) <= a . (b || c)",
    ]));
}

#[test]
fn a_table_of_pairs_says_what_delta_says() {
    let (mut rng, mut questions) = (Rng::with_seed(1), Vec::new());
    for _ in 0..30 {
        let [e, f] = [4, 3].map(|letters| expression(&mut rng, letters, &["+", "."]));
        questions.push((format!("{e} <= {f}"), "<="));
        questions.push((format!("{e} . {f} <= ({f} + {e})*"), "<="));
        questions.push((format!("({e} + {f})* == {f}* . ({e} . {f}*)*"), "=="));
    }
    let traces =
        output(&String::from_iter(questions.iter().map(|(question, _)| format!("trace {question}\n[]\n"))));
    let told = traces
        .split("# none\n")
        .zip(&questions)
        .filter(|(trace, _)| table(trace).iter().all(|row| !row[1].ends_with("...")));
    let checks = String::from_iter(told.map(|(trace, (_, relation))| assertions(trace, relation)));
    assert!(
        checks.lines().count() > 1000 && traces.contains(" by ") && traces.contains("> pair"),
        "{traces}"
    );
    output(&checks);
}

#[test]
fn words_are_compared_in_one_table() {
    insta::assert_snapshot!(transcript(&[
        "trace (a + b)* == a* . (b . a*)*",
        "let N = nfa { start p; accept t; delta(p, a) = p, q; delta(p, b) = p; delta(q, a) = r; delta(q, b) = r",
        "  delta(r, a) = s; delta(r, b) = s; delta(s, a) = t; delta(s, b) = t }",
        "trace N == grammar(N)",
        "trace compare(a*, (a . a)*)",
        "trace (a + b)* refines a* || b*",
        "trace a . b* refines a || b",
    ]));
}

#[test]
fn the_numbers_of_threads_are_shown_case_by_case() {
    insta::assert_snapshot!(transcript(&[
        "trace a! <= (a || a)! + a || (a || a)!",
        "trace (a . b)! <= (a . b*)!"
    ]));
}

#[test]
fn a_canonical_automaton_shows_its_merging() {
    insta::assert_snapshot!(transcript(&[
        "trace canonical(nfa { start p, q; accept r; delta(p, a) = p, r; delta(q, eps) = r; delta(r, b) = q })"
    ]));
}

#[test]
fn each_result_of_the_course_and_each_page_for_it_fits_a_terminal() {
    let course = std::fs::read_to_string(common::in_project("sessions/course.pomsh")).unwrap();
    let shown = transcript(&[
        &course,
        ":help",
        ":help dfa",
        ":help nfa",
        ":help axioms",
        ":help proof",
        ":help trace",
    ]);
    for result in shown.split("\n> ") {
        let lines = result.lines().take_while(|line| !line.starts_with("## ")).collect::<Vec<_>>().join("\n");
        assert!(
            lines.trim_end().lines().count() <= 24 && result.lines().all(|line| line.len() <= 80),
            "{result}"
        );
    }
}

#[test]
fn a_number_that_is_also_a_letter_is_a_move_with_a_warning() {
    let run = script(&[], ":step regex(\"(0+1)*01\")\n1\nundo\n\"1\"");
    assert_eq!(
        run.stderr.matches("warning: this takes move number 1, which reads `\"0\"`").count(),
        1,
        "{run:?}"
    );
    assert_eq!(
        Vec::from_iter(run.stdout.lines().filter_map(|line| line.strip_prefix("read   "))),
        ["eps", "0", "eps", "1"]
    );
}

#[test]
fn values_over_digits_read_back() {
    let values = [
        "regex(\"(0+1)*01\")",
        "delta(regex(\"(01)*\"), \"0\")",
        "(\"0\" . \"1\") . a || 0",
        "regex(\"(0||1)†\")",
    ];
    for (value, ascii) in values.iter().flat_map(|value| [(value, "on"), (value, "off")]) {
        for (form, relation) in [("X", "~"), ("nfa(X)", "=="), ("grammar(X)", "==")] {
            let typed = form.replace('X', value);
            output(&format!("assert {typed} {relation} {}", output(&format!(":set ascii {ascii}\n{typed}"))));
        }
    }
    assert_eq!(output("regex(\"0*\") == regex(\"00*\")"), "false\n  witness, in the left side only: eps\n");
}

#[test]
fn nfas_survive_saving() {
    let folder = tempfile::tempdir().unwrap();
    let run = |statements: &str| common::finish(common::pomsh().current_dir(&folder), statements);
    let shown = "N\nP\nL\nD";
    let bind = "nfa { start p, q; accept q; delta(p, a) = p, q; delta(q, eps) = top }\nlet N = %\n\
                nfa((a + b)* . a)\nlet P = delta(%, a)\nlet L = [%@q1, N@q, N, derivatives(N)]\nlet D = minimize(N)";
    let (before, after) =
        (run(&format!("{bind}\n:save s.pomsh\n{shown}")), run(&format!(":load s.pomsh\n{shown}")));
    assert!(
        after.stdout.contains("start q0, q1") && before.stdout.ends_with(&after.stdout),
        "{before:?} {after:?}"
    );
}

#[test]
fn every_small_comparison_is_told_to_its_end() {
    let (mut rng, mut questions) = (Rng::with_seed(2), String::from(":set trace all\n"));
    for _ in 0..60 {
        let [e, f] = [4, 3].map(|letters| expression(&mut rng, letters, &["+", ".", "||"]));
        questions += &format!("trace {e} <= {f}\ntrace {e} || {f} <= ({f} + {e})!\n");
    }
    let traces = output(&questions);
    let ends =
        traces.lines().filter(|line| ["Yes:", "No:"].iter().any(|end| line.trim_start().starts_with(end)));
    assert_eq!(ends.count(), 120, "{traces}");
}

#[test]
fn a_derivative_leaves_out_no_step() {
    insta::assert_snapshot!(transcript(&["trace delta(a . b + a . d, a)", "trace gamma(a!, a, a!)"]));
}

#[test]
fn questions_about_members_go_by_the_parts() {
    insta::assert_snapshot!(transcript(&[
        "trace nullable(a* . (b + 1) || c + d)",
        "trace nullable(grammar { S -> S . S | T || T; T -> S | 1 })",
        "trace empty(a . 0 + b . c*)",
        "trace empty(grammar { S -> a . S | T || S; T -> b })",
        "trace pomsets((a || b)* + c, 4)",
        "trace cover(a*)",
        "a + b . c ~ b + a",
    ]));
}

#[test]
fn what_a_trace_says_of_each_part_is_true() {
    let (mut rng, mut questions, mut checks) = (Rng::with_seed(3), String::new(), String::new());
    for _ in 0..40 {
        let e = expression(&mut rng, 5, &["+", ".", ".", "||"]);
        questions += &format!("trace nullable({e})\ntrace empty({e})\n");
    }
    for row in
        output(&questions).lines().filter(|line| line.starts_with("  ") && !line.starts_with(&" ".repeat(20)))
    {
        let row = row.trim().split("   ").next().unwrap();
        if let Some(part) = row.strip_suffix(" is empty") {
            checks += &format!("assert {part} == 0\n");
        } else if let Some(part) = row.strip_suffix(" does not have 1") {
            checks += &format!("assert not 1 in {part}\n");
        } else if let Some((part, member)) = row.split_once(" has ").filter(|_| !row.starts_with(['n', 'o']))
        {
            checks += &format!("assert {member} in {part}\n");
        }
    }
    assert!(checks.lines().count() > 100, "{checks}");
    output(&checks);
}

#[test]
fn each_result_of_an_elimination_stands_under_its_own_state() {
    let trace = output("trace expression(automaton((a . b!)* . (c || d*)))");
    let mut solving = "";
    for line in trace.lines().skip_while(|line| !line.starts_with("State elimination")) {
        let words: Vec<&str> = line.split_whitespace().collect();
        solving = if words[0] == "solving" { words[2].trim_end_matches(',') } else { solving };
        if let Some(equals) = words.iter().position(|&word| word == "=").filter(|_| !line.starts_with("    "))
        {
            assert_eq!(words[equals - 1], solving, "{trace}");
        }
    }
    assert_eq!(solving, "q0");
}

#[test]
fn a_walk_through_a_grammar_applies_its_rules() {
    insta::assert_snapshot!(transcript(&[
        ":step grammar { S -> a . S . b | 1 | S || T; T -> c }",
        "a",
        "3",
        "why",
        "bind Rest",
        "2",
        "c",
        "bind Member",
        "undo",
        "restart",
        "done",
        "Member in Rest",
        "pomsets(Rest, 5)",
    ]));
}
