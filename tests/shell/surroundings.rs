//! Paths, links, terminals and history files as they are found on real machines.

use crate::common::{finish, pomsh};
use crate::folder::Folder;
use crate::quiet;

#[test]
fn a_path_keeps_the_characters_that_it_was_typed_with() {
    for name in ["it’s", "e\u{301}te\u{301}", "no\u{a0}break", "ﬁ\u{200b}𝑎", "a\tb"] {
        let folder = Folder::new();
        let script = format!(
            "# é’\r\nlet e = a\n:save \"{name}.pomsh\"\n:export  “{name}.dot” e\n:reset\n:load \"{name}.pomsh\"\ne"
        );
        folder.write("script", &script);
        for arguments in [&["script"][..], &["-e", &script], &[]] {
            assert_eq!(quiet(folder.run(arguments, script.as_str())), "a\n", "{name}");
            for extension in ["pomsh", "dot"] {
                std::fs::remove_file(folder.path(&format!("{name}.{extension}"))).unwrap();
            }
        }
    }
}

#[test]
fn a_path_that_a_word_processor_has_curled_is_still_found() {
    let folder = Folder::new();
    assert_eq!(quiet(folder.write("it's.pomsh", "a").script(":load it’s.pomsh")), "a\n");
    assert_eq!(quiet(folder.write("it’s.pomsh", "b").script(":load it’s.pomsh")), "b\n");
}

#[test]
fn help_and_mistakes_of_usage_heed_the_choice_of_colour() {
    let is_coloured = |arguments: &[&str], forced: &str| {
        let run = finish(pomsh().args(arguments).env("CLICOLOR_FORCE", forced), "");
        (run.stdout + &run.stderr).contains('\x1b')
    };
    assert!(is_coloured(&["--help"], "1") && is_coloured(&["--color", "always", "--help"], ""));
    for arguments in
        [&["--color", "never", "--help"][..], &["-h", "--color=never"], &["--color=never", "--oops"]]
    {
        assert!(!is_coloured(arguments, "1"), "{arguments:?}");
    }
}

#[test]
fn the_kernel_is_installed_or_the_way_to_get_it_is_named() {
    let folder = Folder::new();
    let run = finish(pomsh().arg("--install-kernel").env("JUPYTER_DATA_DIR", folder.path("data")), "");
    if cfg!(feature = "jupyter") {
        assert_eq!(run.status, Some(0));
        assert!(folder.read("data/kernels/pomsh/kernel.json").contains("{connection_file}"));
    } else {
        assert!(run.status == Some(2) && run.stderr.contains("--features jupyter"), "{run:?}");
    }
}

#[cfg(unix)]
mod unix {
    use super::*;
    use crate::pty::Terminal;
    use std::os::unix::fs::symlink;

    #[test]
    fn a_dangling_link_has_its_target_written() {
        for (command, name) in [(":save", "s.pomsh"), (":export", "p.dot")] {
            let folder = Folder::new();
            folder.write("inner/other", "");
            symlink("inner/link", folder.path(name)).unwrap();
            symlink("target", folder.path("inner/link")).unwrap();
            let statements =
                format!("let e = bake\n{command} {name} {}", if command == ":save" { "" } else { "e" });
            quiet(folder.script(&statements));
            assert!(folder.path(name).is_symlink() && folder.read("inner/target").contains("bake"));

            std::fs::remove_file(folder.path("inner/target")).unwrap();
            symlink("link", folder.path("inner/target")).unwrap();
            assert!(folder.script(&statements).stderr.contains("symbolic links"));
        }
    }

    #[test]
    fn ctrl_c_drops_an_open_bracket_on_a_terminal_without_editing() {
        let home = Folder::new();
        let mut terminal = Terminal::start(&home, &[], &[("TERM", "dumb")]);
        terminal.until("pomsh> ");
        terminal.press("(a +\n").until("(a +\n");
        // The terminal forgets a line that has not been read yet, which would hide the fault.
        std::thread::sleep(std::time::Duration::from_millis(200));
        terminal.press("\x03").until("pomsh> ");
        assert!(terminal.press("size(b . c)\n").until("pomsh> ").contains("\n2\n"));
        terminal.press("\x04");
        assert_eq!(terminal.end().1, 0);
    }

    #[test]
    fn a_history_with_a_stray_byte_keeps_its_other_entries_and_goes_on() {
        let home = Folder::new();
        home.write("state/pomsh/history", b"#V2\nsize(a)\ncaf\xe9\nsize(a . a)\n");
        let mut terminal = Terminal::open(&home);
        assert_eq!(terminal.enter("\x1b[A"), "2");
        assert_eq!(terminal.enter("size(a^3)"), "3");
        assert_eq!(home.read("state/pomsh/history"), "#V2\nsize(a)\nsize(a . a)\nsize(a^3)\n");
    }

    #[test]
    fn the_prompt_completes_and_opens_a_path_to_import() {
        let home = Folder::new();
        home.write("week one/it’s.mata", "@NFA-explicit\n%Initial p\n%Final q\np a q\n");
        assert_eq!(Terminal::open(&home).enter("import(\"we\ti\t) == a"), "true");
    }
}
