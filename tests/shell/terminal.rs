//! The prompt, driven by keys.

use crate::folder::Folder;
use crate::pty::Terminal;

const CTRL_C: &str = "\x03";
const CTRL_D: &str = "\x04";
const UP: &str = "\x1b[A";
const RECOVERY_OFFER: &str = "`:recover` brings its bindings back";
/// Has some 2^41 states, so it runs until it is stopped.
const SLOW: &str = "automaton((a + b)* . a . (a + b)^40)";

#[track_caller]
fn assert_has(text: &str, wanted: &str) {
    assert!(text.contains(wanted), "no {wanted:?} in:\n{text}");
}

#[test]
fn a_walk_goes_through_a_fork() {
    let home = Folder::new();
    let mut terminal = Terminal::open(&home);
    let lines = [
        ":step (a* || b) . c",
        "1",
        "a",
        "x",
        "undo",
        "a",
        "join",
        "b",
        "bind rest",
        "c",
        "restart",
        "done",
        "rest",
    ];
    let transcript = lines.map(|line| format!("{}{line}\n{}", terminal.until("> "), terminal.enter(line)));
    insta::assert_snapshot!(transcript.join("\n"));
}

#[test]
fn tab_completes_what_fits_the_place() {
    let home = Folder::new();
    home.write("lecture.pomsh", "1 . b")
        .write("my notes/week one.pomsh", "1 . c")
        .write("Q&A(1).pomsh", "1 . d");
    let mut terminal = Terminal::open(&home);
    terminal.enter("let Machine = automaton { delta(idle, a) = busy; accept busy }");
    assert_eq!(terminal.enter("nulla\ta*)"), "true");
    assert_eq!(terminal.enter("a in Mac\t"), "true");
    assert_eq!(terminal.enter("1 in Machine@bu\t"), "true");
    assert_eq!(
        terminal.enter("a . b <= a || b giv\tthe\t exch\t }"),
        "true\n  certified, in every concurrent Kleene algebra"
    );
    assert_has(&terminal.enter(":li\t"), "Machine");
    assert_has(&terminal.enter(":help well\t"), "well_nested(X)");
    assert_eq!(terminal.enter(":load lec\t"), "1 · b");
    assert_eq!(terminal.enter(":load my\tw\t"), "1 · c");
    assert_eq!(terminal.enter(":load ~/Q&A(\t"), "1 · d");
    assert_eq!(terminal.enter(":set disp\t a\t"), "");
    assert_has(&terminal.enter(":set display"), "display  all");
    terminal.enter(":step caramelise");
    assert_has(&terminal.enter("cara\t"), "read   caramelise");
}

#[test]
fn a_second_tab_lists_the_candidates() {
    let home = Folder::new();
    let listing = Terminal::open(&home).press(":re\t\t").until("restart");
    assert_has(&listing, "recover");
    assert_has(&listing, "reset");
}

#[test]
fn input_has_the_colours_of_results_and_its_brackets_are_matched() {
    let home = Folder::new();
    let mut terminal = Terminal::open(&home);
    let result = terminal.press("glaze\r").raw_reply();
    let letter = &result[result.find('\x1b').unwrap()..result.rfind("\r\n").unwrap()];
    assert!(letter.starts_with("\x1b[38;5;") && letter.contains("glaze"), "{result:?}");
    let unmatched = terminal.press("(glaze").until_raw(letter);
    let matched = terminal.press(")").until_raw(")\x1b[0m");
    assert!(matched.contains("(\x1b[0m") && !unmatched.contains("(\x1b[0m"), "{matched:?}");
}

#[test]
fn a_terminal_gets_plain_ascii_on_request() {
    let home = Folder::new();
    for (arguments, variables) in
        [(&["--ascii", "--color", "never"][..], &[][..]), (&[], &[("NO_COLOR", "1"), ("LANG", "C")])]
    {
        let mut terminal = Terminal::start(&home, arguments, variables);
        terminal.until_prompt();
        assert_has(&terminal.press("a . (b || c)!\r").raw_reply(), "a . (b || c)!\r\n");
    }
}

#[test]
fn a_statement_goes_on_over_lines_and_says_so() {
    let home = Folder::new();
    let mut terminal = Terminal::open(&home);
    terminal.press("let G = grammar {\r").until("the statement goes on");
    assert_eq!(terminal.enter("\tS -> a . S |\r\t1\r}"), "");
    assert_eq!(terminal.enter("a . a in\rG"), "true");
}

#[test]
fn a_terminal_without_editing_still_joins_lines() {
    let home = Folder::new();
    let mut terminal = Terminal::start(&home, &[], &[("TERM", "dumb")]);
    terminal.until("pomsh> ");
    assert_has(&terminal.press("size(a .\nb . c)\n").until("pomsh> "), "\n3\n");
}

#[test]
fn a_bracketed_paste_runs_every_statement() {
    let home = Folder::new();
    let reply = Terminal::open(&home).enter("\x1b[200~let e =\r\ta . b\rOops\r# two\rsize(e)\r\x1b[201~");
    assert_has(&reply, "unknown name `Oops`");
    assert!(reply.ends_with("\n2"), "{reply}");
}

#[test]
fn a_plain_paste_loses_no_line() {
    let home = Folder::new();
    let mut terminal = Terminal::open(&home);
    terminal.press("let e = (a .\r\tb)\rsize(e)\rsize(e . e)\r");
    assert_eq!([(); 3].map(|()| terminal.reply()), ["", "2", "4"]);
}

#[test]
fn ctrl_c_drops_the_line() {
    let home = Folder::new();
    let mut terminal = Terminal::open(&home);
    terminal.press("let e = (a .\rb").until("b");
    assert_eq!(terminal.press(CTRL_C).reply(), "");
    assert_eq!(terminal.enter("e"), "e");
}

#[test]
fn long_work_shows_progress_and_ctrl_c_stops_only_that() {
    let home = Folder::new();
    let mut terminal = Terminal::open(&home);
    terminal.enter("let e = a . b");
    terminal.enter(":set states 1000000000");
    terminal.press(&format!("let e = {SLOW}\r")).until("(Ctrl-C stops)");
    assert_has(&terminal.press(CTRL_C).until_prompt(), "interrupted");
    assert_eq!(terminal.enter("e"), "a · b");
}

#[test]
fn ctrl_c_stops_printing() {
    use std::io::Read;
    use std::process::{Command, Stdio};

    // A pipe that is not being read holds the printing up, so the signal cannot come too late.
    let mut command = crate::common::pomsh();
    let mut child = command
        .args(["-e", "a^1000000 . last"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut [0; 5]).unwrap();
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -INT {}; sleep 0.5", child.id())])
            .status()
            .unwrap()
            .success()
    );
    let rest = child.wait_with_output().unwrap();
    assert!(!String::from_utf8_lossy(&rest.stdout).contains("last"));
    assert!(String::from_utf8_lossy(&rest.stderr).contains("interrupted"));
    assert_eq!(rest.status.code(), Some(3));
}

#[test]
fn ctrl_c_ends_a_script_even_with_keep_going() {
    let home = Folder::new();
    let script = format!("{SLOW}\nlater");
    let mut terminal = Terminal::start(
        &home,
        &["--keep-going", "--max-states=1000000000", "-e", &script, "-e", "later"],
        &[],
    );
    terminal.until("(Ctrl-C stops)");
    terminal.press(CTRL_C);
    let (last_words, status) = terminal.end();
    assert_eq!(
        (last_words.matches("interrupted").count(), last_words.contains("later"), status),
        (1, false, 3)
    );
}

#[test]
fn ctrl_d_and_the_usual_words_leave_with_success() {
    for keys in [CTRL_D, "quit\r", "exit\r", ":quit\r"] {
        let home = Folder::new();
        let mut terminal = Terminal::open(&home);
        assert_has(&terminal.enter("a b"), "no juxtaposition");
        assert_has(&terminal.enter("help"), "Derivatives");
        terminal.press(keys);
        assert_eq!(terminal.end().1, 0);
    }
}

#[test]
fn huge_results_are_cut_with_their_size() {
    let home = Folder::new();
    let mut terminal = Terminal::open(&home);
    assert_has(&terminal.enter("a^1000000"), "it has 1000000 letters; `:set display all`");
    terminal.enter(":set display 2");
    assert_eq!(
        terminal.enter("pomsets(a*, 9)"),
        "1\na\n… cut here: it has 10 items; `:set display all` shows everything"
    );
    terminal.enter("\x1b[200~let x = 1\rlet y = 1\rlet z = 1\x1b[201~");
    assert_has(&terminal.enter(":list"), "it has 3 bindings");
    terminal.enter(":set display all");
    assert_eq!(terminal.enter("pomsets(a*, 99)").lines().count(), 100);
}

#[test]
fn help_fits_eighty_columns() {
    let home = Folder::new();
    let mut terminal = Terminal::open(&home);
    for line in [":help", ":help recursive", ":help tutorial", ":set", "a^?", "a != b"] {
        let reply = terminal.enter(line);
        assert!(reply.lines().count() > 2 && reply.lines().all(|line| line.chars().count() <= 80), "{reply}");
    }
}

#[test]
fn history_and_bindings_survive_a_kill() {
    let home = Folder::new();
    let mut terminal = Terminal::open(&home);
    terminal.enter("let e = a . b  # kept");
    terminal.enter("let e = e*");
    terminal.enter("size(a .\rb . c)");
    terminal.kill();

    let (mut terminal, greeting) = Terminal::greeted(&home);
    assert_has(&greeting, RECOVERY_OFFER);
    assert_eq!(terminal.enter(UP), "3");
    assert_has(&terminal.enter(":recover"), "1 binding");
    terminal.kill();

    let mut terminal = Terminal::open(&home);
    terminal.enter(":recover");
    assert_eq!(terminal.enter("e"), "(a · b)*");
    terminal.enter(":save work.pomsh");
    terminal.kill();
    assert_has(&home.read("work.pomsh"), "# kept");
    assert!(!Terminal::greeted(&home).1.contains(RECOVERY_OFFER));
}

#[test]
fn a_session_is_recovered_only_once_it_has_ended_and_only_once() {
    let home = Folder::new();
    let mut first = Terminal::open(&home);
    first.enter("let e = a");
    assert!(!Terminal::greeted(&home).1.contains(RECOVERY_OFFER));
    first.press(CTRL_D);
    assert_has(&first.end().0, "not saved");
    let (mut second, mut third) = (Terminal::open(&home), Terminal::open(&home));
    assert_has(&second.enter(":recover"), "recovered");
    assert_has(&third.enter(":recover"), "no unsaved session");
}

#[test]
fn a_damaged_session_does_not_bar_the_way_to_an_older_one() {
    let home = Folder::new();
    home.write("state/pomsh/unsaved/1.pomsh", "let e = a").write("state/pomsh/unsaved/2.pomsh", "let f = (");
    let mut terminal = Terminal::open(&home);
    assert_has(&terminal.enter(":recover"), "error");
    assert_has(&terminal.enter(":recover"), "recovered");
    assert_eq!(terminal.enter("e"), "a");
}

#[test]
fn a_home_that_cannot_be_written_costs_one_note() {
    // Permissions do not stop root, but a file in the folder's place does.
    let home = Folder::new();
    home.write("state", "");
    let mut terminal = Terminal::open(&home);
    assert_has(&terminal.enter("let e = a"), "not be recoverable");
    assert_eq!(terminal.enter("let f = e*"), "");
    assert_eq!(terminal.enter("f"), "a*");
}

#[test]
fn a_missing_home_is_no_error() {
    let home = Folder::new();
    let missing = home.path("gone/for/good");
    let mut terminal =
        Terminal::start(&home, &[], &[("HOME", missing.to_str().unwrap()), ("XDG_STATE_HOME", "")]);
    assert_eq!(terminal.until_prompt().lines().count(), 1);
    assert_eq!(terminal.enter("let e = a"), "");
}

#[test]
fn the_prompt_can_follow_a_file_and_says_when_a_load_fails() {
    let home = Folder::new();
    home.write("good.pomsh", "let e = a*").write("bad.pomsh", "let e = b\nOops");
    let mut terminal = Terminal::start(&home, &["-i", "good.pomsh"], &[]);
    terminal.until_prompt();
    assert_has(&terminal.enter(":load bad.pomsh"), "was not loaded");
    assert_eq!(terminal.enter("e"), "a*");
}

#[test]
fn pause_waits_for_enter_before_each_statement_and_heeds_ctrl_c() {
    let home = Folder::new();
    home.write("talk.pomsh", "# Sizes\nsize(a^41)\nsize(a^42 . b)\nsize(a^44 . b)");
    let mut terminal = Terminal::start(&home, &["--pause", "talk.pomsh"], &[]);
    assert_eq!(terminal.until("41)\n"), "# Sizes\n> size(a^41)\n");
    assert_has(&terminal.press("\n").until("b)\n"), "41\n");
    terminal.press(CTRL_C);
    let (last_words, status) = terminal.end();
    assert!(!last_words.contains("43") && status == 130, "{status}: {last_words}");
}

#[test]
fn the_tutorial_goes_a_lesson_at_a_time_and_leaves_the_bindings_alone() {
    let home = Folder::new();
    let mut terminal = Terminal::open(&home);
    terminal.enter("let a = mine");
    let mut lesson = terminal.enter(":tutorial");
    for number in 1.. {
        assert!(lesson.starts_with(&format!("Lesson {number} of")), "{lesson}");
        assert!(!lesson.contains("error") && !lesson.contains("mine"), "{lesson}");
        if !lesson.contains("for the next lesson") {
            break;
        }
        lesson = terminal.enter("");
    }
    assert_has(&lesson, "Kleene");
    assert_eq!(terminal.enter(""), "");
    assert_eq!(terminal.enter(":list"), "a  expression  mine");
}
