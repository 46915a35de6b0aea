//! `:save` and `:load`.

use crate::common::in_project;
use crate::folder::Folder;
use crate::{quiet, records};
use pomsh::Session;

#[test]
fn a_saved_file_stands_alone_with_its_comments_and_replays_nothing_else() {
    let folder = Folder::new();
    folder.write("part.pomsh", "# From a file\nlet e = a*\nsize(e)\n:save other.pomsh");
    folder.script("# Mine\n:load part.pomsh\nlet e = e . b  # longer\nassert a == b\n:step e\na\nbind f\n:save work.pomsh");
    let expected = "# pomsh session, format 2\n# Mine\n# From a file\nlet e = a*\nlet e = e . b  # longer\nlet f = (1 . a*) . b\n";
    assert_eq!(folder.read("work.pomsh"), expected);
}

#[test]
fn saving_replaces_only_this_sessions_own_files_unless_forced() {
    let folder = Folder::new();
    quiet(folder.script("let e = a\n:save work.pomsh\nlet e = b\n:save ./work.pomsh"));
    let before = folder.read("work.pomsh");
    let run = folder.script("let e = c\n:save work.pomsh");
    assert_eq!(run.stderr, "error: `work.pomsh` exists already; `:save --force work.pomsh` replaces it\n");
    assert_eq!((run.status, folder.read("work.pomsh")), (Some(2), before));
    assert_eq!(
        quiet(folder.script("let e = c\n:save --force work.pomsh\n:reset\n:load work.pomsh\ne")),
        "c\n"
    );
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 1, "a draft was left behind");
}

#[test]
fn a_file_that_was_edited_since_is_no_longer_this_sessions_own() {
    let (folder, mut session) = (Folder::new(), Session::new());
    let save = format!(":save \"{}\"", folder.path("my work.pomsh").display());
    session.run(&save).unwrap();
    folder.write("my work.pomsh", "# edited");
    assert!(session.run(&save).unwrap_err().to_string().contains("has changed"));
    assert_eq!(folder.read("my work.pomsh"), "# edited");
}

#[cfg(target_os = "linux")]
#[test]
fn a_save_that_fails_gets_one_line_and_leaves_the_old_file() {
    let folder = Folder::new();
    folder.write("work.pomsh", "let e = old").write("notes/a", "");
    for (name, why) in [
        ("gone/work.pomsh", "no such file or folder"),
        ("notes", "it is a folder"),
        ("/dev/full", "no space left on device"),
    ] {
        assert_eq!(
            folder.script(&format!(":save {name}")).stderr,
            format!("error: cannot write `{name}`: {why}\n")
        );
    }
    // A cap on the size of files stands in for a disk that fills up half-way.
    let mut capped = std::process::Command::new("sh");
    capped.args(["-c", "trap '' XFSZ; ulimit -f 1; exec \"$0\"", env!("CARGO_BIN_EXE_pomsh")]);
    let run = crate::common::finish(
        folder.house(&mut capped),
        "let e = a\n".repeat(1000) + ":save --force work.pomsh",
    );
    assert_eq!(run.stderr, "error: cannot write `work.pomsh`: file too large\n");
    assert_eq!(folder.read("work.pomsh"), "let e = old");
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 2, "a draft was left behind");
}

#[cfg(unix)]
#[test]
fn saving_keeps_links_and_permissions() {
    use std::fs::{Permissions, metadata, set_permissions};
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::new();
    folder.write("real.pomsh", "");
    set_permissions(folder.path("real.pomsh"), Permissions::from_mode(0o640)).unwrap();
    symlink("real.pomsh", folder.path("link.pomsh")).unwrap();
    quiet(folder.script("let e = a\n:save --force link.pomsh"));
    assert!(folder.read("real.pomsh").ends_with("let e = a\n"));
    assert_eq!(metadata(folder.path("real.pomsh")).unwrap().permissions().mode() & 0o777, 0o640);
    set_permissions(folder.path("real.pomsh"), Permissions::from_mode(0o440)).unwrap();
    assert!(folder.script(":save --force real.pomsh").stderr.contains("permission denied"));
}

#[cfg(unix)]
#[test]
fn saving_and_exporting_keep_hard_links() {
    let folder = Folder::new();
    for (name, old) in [("a.pomsh", "#".repeat(1000)), ("b.dot", "short".into())] {
        std::fs::hard_link(folder.write(name, old).path(name), folder.path(&format!("twin of {name}")))
            .unwrap();
    }
    quiet(folder.script("let e = bake\n:save --force a.pomsh\n:export b.dot e"));
    assert!(folder.read("twin of a.pomsh").ends_with("let e = bake\n"));
    assert!(
        folder.read("twin of b.dot").starts_with("digraph") && folder.read("twin of b.dot").ends_with("}\n")
    );
}

/// Only root can give a file away, or run the program as somebody else. So nobody else can set this up.
#[cfg(target_os = "linux")]
#[test]
fn saving_keeps_the_owner_and_the_group_and_asks_the_file_for_leave() {
    use std::fs::{Permissions, metadata, set_permissions};
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
    use std::os::unix::process::CommandExt;
    const USER: u32 = 54321;
    const GROUP: u32 = 54322;
    let folder = Folder::new();
    let files = [
        ("open/theirs", 0, 0o644),
        ("open/shared", 0, 0o666),
        ("open/own", USER, 0o640),
        ("shut/own", USER, 0o644),
    ];
    for (name, owner, mode) in files {
        if chown(folder.write(name, "old").path(name), Some(owner), Some(GROUP)).is_err() {
            return;
        }
        set_permissions(folder.path(name), Permissions::from_mode(mode)).unwrap();
    }
    for (name, mode) in [("", 0o755), ("open", 0o777), ("shut", 0o555)] {
        set_permissions(folder.path(name), Permissions::from_mode(mode)).unwrap();
    }
    // The user may have no way to where the program was built. A copy by this process could still be open elsewhere.
    let copied =
        std::process::Command::new("cp").arg(env!("CARGO_BIN_EXE_pomsh")).arg(folder.path("pomsh")).status();
    assert!(copied.unwrap().success());
    for (name, owner, mode) in files {
        let mut as_user = std::process::Command::new(folder.path("pomsh"));
        let run = crate::common::finish(
            folder.house(as_user.uid(USER).gid(USER)),
            format!("let e = a\n:save --force {name}"),
        );
        if name == "open/theirs" {
            assert!(run.stderr.contains("permission denied") && folder.read(name) == "old", "{run:?}");
        } else {
            assert!(folder.read(name).ends_with("let e = a\n"), "{name}: {run:?}");
        }
        quiet(folder.script(&format!(":save --force {name}")));
        let now = metadata(folder.path(name)).unwrap();
        assert_eq!((now.uid(), now.gid(), now.mode() & 0o777), (owner, GROUP, mode), "{name}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn the_draft_of_a_save_that_was_killed_goes_with_the_next() {
    let folder = Folder::new();
    let files = || std::fs::read_dir(folder.path("")).unwrap().count();
    let mut killed = std::process::Command::new("sh");
    killed.args(["-c", "ulimit -c 0; ulimit -f 1; exec \"$0\"", env!("CARGO_BIN_EXE_pomsh")]);
    let run = crate::common::finish(folder.house(&mut killed), "let e = a\n".repeat(1000) + ":save work");
    assert_eq!((run.status, files()), (None, 1));
    // Neither of these is abandoned.
    folder.write(".pomsh-config", "").write(".pomsh-draft-in0use", "");
    let in_use = std::fs::File::open(folder.path(".pomsh-draft-in0use")).unwrap();
    in_use.lock().unwrap();
    quiet(folder.script(":save other"));
    assert!(
        files() == 3 && folder.path(".pomsh-config").exists() && folder.path(".pomsh-draft-in0use").exists()
    );
}

#[test]
fn paths_start_from_the_file_that_names_them() {
    let folder = Folder::new();
    folder.write("course/main.pomsh", ":load \"week 1/a.pomsh\"\n:save all.pomsh\n:load ~/top.pomsh");
    folder.write("course/week 1/a.pomsh", ":load ../b.pomsh").write("course/b.pomsh", "let e = inner");
    folder.write("b.pomsh", "let e = outer").write("top.pomsh", "e");
    assert_eq!(quiet(folder.run(&["course/main.pomsh"], "")), "inner\n");
    assert!(folder.read("course/all.pomsh").contains("inner"));
}

#[test]
fn a_cycle_is_reported_and_a_file_loaded_twice_is_not_one() {
    let folder = Folder::new();
    folder.write("a", ":load b").write("b", ":load ./a").write("c", "x").write("twice", ":load c\n:load c");
    assert_eq!(
        folder.run(&["a"], "").stderr,
        "error: files load each other in a cycle: a -> b -> ./a (b:1)\n"
    );
    assert_eq!(quiet(folder.run(&["twice"], "")), "x\nx\n");
}

#[test]
fn a_load_that_fails_changes_nothing() {
    for ending in ["Oops", "a^99999999999", ":load gone", ":load bad.pomsh"] {
        let folder = Folder::new();
        folder.write(
            "bad.pomsh",
            format!("let e = new\n:reset\nlet f = other*\n:set power 7\n:step f\n{ending}"),
        );
        let look = ":list\n:set\n:step\n";
        let text = format!("let e = a . b\n:step e\n:save before\n{look}:load bad.pomsh\n{look}:save after");
        let run = folder.run(&["--keep-going"], text);
        let views: Vec<&str> = run.stdout.split("e  expression").skip(1).collect();
        assert!(views.len() == 2 && views[0].starts_with(views[1]), "{}", run.stdout);
        assert_eq!(folder.read("after"), folder.read("before"));
    }
}

#[test]
fn saving_and_loading_again_does_not_grow_the_file() {
    let folder = Folder::new();
    let rounds = ":save --force work\n:load work\n".repeat(6);
    assert_eq!(
        quiet(folder.script(&format!("# Note\nlet a = a . b\n\nlet a = a*\n{rounds}a"))),
        "(\"a\" . b)*\n"
    );
    assert_eq!(folder.read("work").lines().count(), 5, "{}", folder.read("work"));
}

#[test]
fn a_saved_session_brings_the_limits_that_it_needs() {
    let folder = Folder::new();
    quiet(folder.run(&["--max-power", "6000000"], "let e = a\n:save work"));
    assert!(quiet(folder.script(":load work\n:set power")).contains("6000000"));
    assert!(quiet(folder.script(":set power 7000000\n:load work\n:set power")).contains("7000000"));
}

#[test]
fn a_later_format_is_refused_by_name() {
    let (folder, text) = (Folder::new(), "# pomsh session, format 3\na");
    folder.write("next", text);
    for run in [folder.run(&["next"], ""), folder.script(":load next"), folder.script(text)] {
        assert!(run.status == Some(2) && run.stdout.is_empty() && run.stderr.contains("format 3"), "{run:?}");
    }
}

/// `:save` wrote the fixture. People have files like it, so it is never to be changed.
#[test]
fn format_1_still_opens() {
    let fixture = in_project("tests/shell/format-1.pomsh");
    let names = "a\ne\nU\nG\nA\nrest\nn\nsame\nfew\ngone\nInner";
    let run = Folder::new()
        .run(&["--json", "-e", "let b = x", fixture.to_str().unwrap(), "-e", ":unset b", "-"], names);
    let shown =
        records(&run).into_iter().map(|record| record.get("text").unwrap_or(&record["items"]).to_string());
    let expected = [
        r#""\"a\" . b""#,
        r#""(\"a\" . b || \"Send it\")* + café!""#,
        r#""\"a\" . (b || c)""#,
        r#""grammar { S -> a . S . b | S || c | 1 }""#,
        r#""automaton { start p; accept r; delta(p, a) = q; gamma(q, s, s) = r; delta(s, b) = top }""#,
        r#""1 . c""#,
        r#""4""#,
        r#""false""#,
        r#"["1","c","c . c"]"#,
        r#""gone""#,
        r#""automaton { start q; accept r; delta(p, a) = q; gamma(q, s, s) = r; delta(s, b) = top }""#,
    ];
    assert_eq!(shown.collect::<Vec<_>>(), expected, "{}", run.stderr);
}

/// The same holds of this fixture.
#[test]
fn format_2_still_opens() {
    let fixture = in_project("tests/shell/format-2.pomsh");
    let facts = [
        "e ~ a . b*",
        "short ~ (a + b)*",
        "Even == regex(\"(0*10*1)*0*\")",
        "twice(c) ~ c . c . a . b*",
        "pairs == [[a, 1], [a, 2]]",
        "not verdict and witness(verdict) == a || b",
        "last ~ 1 . b*",
        "shared == (a || b . c)^(64)",
    ];
    let asserts = facts.map(|fact| format!("assert {fact}\n")).concat();
    assert_eq!(
        quiet(
            Folder::new()
                .run(&["-e", "let b = x", fixture.to_str().unwrap(), "-e", ":unset b", "-"], asserts)
        ),
        ""
    );
}

/// And of this one, whose grammars have numbers as non-terminals.
#[test]
fn numbered_non_terminals_still_open() {
    let fixture = in_project("tests/shell/format-2-numbered.pomsh");
    let odd =
        "automaton { start 0; accept 1; delta(0, a) = 1; delta(1, a) = 0; delta(0, b) = 0; delta(1, b) = 1
        delta(1, \"0\") = 12; delta(12, a) = 12; delta(12, b) = q0; delta(q0, a) = q0; delta(q0, b) = 0 }";
    let facts = format!(
        "assert Odd == {odd} and Odd@0 == Odd and Odd@q0 == {odd}@q0 and Raw == A@2 and B == Raw
        assert [Moved] == [grammar(A)] and [Bound] == [grammar(A)] and Both[2] == 2 and Both[3] == 1
        assert a . (b || a) in Both[1] and not a . b in Both[1]
        G\nlet a = c\nV"
    );
    let folder = Folder::new();
    let run = folder.run(&[fixture.to_str().unwrap(), "-e", ":save again", "-"], &*facts);
    let shown = "grammar {\n  q0 -> a\n}\nfalse\n  witness, in the right side only: \"a\"\n";
    assert_eq!((run.status, &*run.stdout), (Some(0), shown), "{}", run.stderr);
    assert!(run.stderr.contains("a rule that is just `0` or `1` is read as that constant"));
    assert_eq!(quiet(folder.run(&["again", "-"], facts)), shown);
}

#[test]
fn numbered_states_give_non_terminals_that_read_back() {
    let made = "let G = simplify(grammar(automaton { start 0; accept 1; delta(0, a) = 1 }))\n:save work";
    let shown = quiet(Folder::new().script(&format!("{made}\n:reset\n:load work\nG@0")));
    assert_eq!(shown, "grammar {\n  q0 -> a\n}\n");
}

#[test]
fn a_loaded_function_keeps_the_built_in_functions_that_it_calls() {
    let folder = Folder::new();
    quiet(folder.script("let f(w) = size(w)\n:save x\nlet size(w) = 7\n:load x\n:save y"));
    assert_eq!(quiet(folder.run(&["y", "-"], "f(a . b)\nsize(a . b)")), "2\n7\n");
}

#[test]
fn a_saved_witness_gets_quotes_as_any_other() {
    let folder = Folder::new();
    quiet(folder.script("let V = x == y . y\nlet x = b\n:save work"));
    assert_eq!(quiet(folder.run(&["work", "-"], "V")), "false\n  witness, in the left side only: \"x\"\n");
    assert_eq!(records(&folder.run(&["--json", "work", "-"], "V"))[0]["witness"], "\"x\"");
}

#[test]
fn variables_of_one_name_are_told_apart_in_text_and_json_alike() {
    let (folder, claim) = (Folder::new(), "forall x in [a]: forall x in [b]: x == c");
    assert!(quiet(folder.script(claim)).contains("x' = a\n    x = b\n"));
    let record = records(&folder.run(&["--json"], claim)).remove(0);
    assert_eq!(record["assignment"], serde_json::json!({ "x'": "a", "x": "b" }));
}
