//! What `:help` shows can be typed.

use crate::common::{script, statements};
use crate::folder::Folder;
use crate::quiet;

/// The width of the column of headings in the overview.
const HEADINGS: usize = 12;

/// The words on the lines of the overview from one heading to the next.
fn listed(from: &str, to: &str) -> Vec<String> {
    let overview = quiet(script(&[], ":help"));
    let lines =
        overview.lines().skip_while(|line| !line.starts_with(from)).take_while(|line| !line.starts_with(to));
    lines.flat_map(|line| line[HEADINGS..].split_whitespace()).map(String::from).collect()
}

/// The statements on a page, whose transcript is indented.
fn example(name: &str) -> String {
    statements(&quiet(script(&[], &format!(":help {name}"))).replace("\n  ", "\n"))
}

#[test]
fn every_function_and_command_has_an_example_that_succeeds() {
    let names = listed("Derivatives", "Topics");
    assert!(
        ["delta", ":save", ":tutorial"].iter().all(|name| names.contains(&name.to_string())),
        "{names:?}"
    );
    for name in names {
        let example = example(&name);
        assert!(example.contains(name.trim_start_matches(':')), "{name}: {example}");
        let run = Folder::new().script(&example);
        assert_eq!(run.status, Some(0), "{example}{}", run.stderr);
    }
}

#[test]
fn the_examples_of_the_topics_succeed() {
    let examples: String = listed("Topics", "`").iter().map(|topic| example(topic)).collect();
    assert!(examples.contains("poset {"), "{examples}");
    quiet(Folder::new().script(&examples));
}

#[test]
fn every_suggestion_of_the_tutorial_succeeds() {
    let lessons = quiet(script(&[], ":tutorial"));
    let suggestions: Vec<&str> = lessons.lines().filter_map(|line| line.strip_prefix("# Try: ")).collect();
    assert!(!suggestions.is_empty());
    for suggestion in suggestions {
        assert_ne!(quiet(script(&[], suggestion)), "");
    }
}

#[test]
fn a_lesson_fits_a_small_terminal() {
    for lesson in quiet(script(&[], ":tutorial")).split("\nLesson ") {
        let rows: usize = lesson.lines().map(|line| line.len().div_ceil(80)).sum();
        assert!(rows <= 22, "{lesson}");
    }
}

#[test]
fn a_lesson_lends_its_names_until_the_next_and_takes_none_of_the_users() {
    let last_line = |text: &str| quiet(script(&[], text)).lines().last().unwrap().to_owned();
    assert_eq!(last_line("let bake = a\n:tutorial 1\nsize(U)"), "4");
    assert_eq!(last_line("let U = mine\n:tutorial 1\n:tutorial 2\nU"), "mine");
    assert_eq!(last_line(":tutorial 1\nlet U = U . mine\n:tutorial 2\nsize(U)"), "5");
    assert_eq!(script(&[], ":tutorial 1\n:tutorial 2\nU").status, Some(2));
}
