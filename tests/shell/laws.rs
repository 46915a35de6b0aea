//! `laws(n)`, as it is typed and read.

use crate::common::script;
use crate::folder::Folder;
use crate::{quiet, records};

const PLUS: &str = "let plus(x) = x . x*\n";

fn listed(text: &str) -> Vec<String> {
    quiet(script(&[], text)).lines().map(String::from).collect()
}

#[test]
fn the_familiar_laws_have_their_familiar_form() {
    let laws = [listed("laws(7, using = \"+ .\")"), listed("laws(6, variables = 1, using = \"0 1 + . *\")")]
        .concat();
    for law in [
        "forall x, y: x + y == y + x",
        "forall x, y, z: (x + y) + z == x + (y + z)",
        "forall x, y, z: (x . y) . z == x . (y . z)",
        "forall x, y, z: x . y + x . z == x . (y + z)",
        "forall x: x + 0 == x",
        "forall x: 1 . x == x",
        "forall x: x** == x*",
        "forall x: 1 + x . x* == x*",
    ] {
        assert!(laws.contains(&law.into()), "no {law} in {laws:#?}");
    }
}

#[test]
fn refinement_has_the_exchange_law() {
    let laws = listed("laws(7, using = \". ||\", variables = 4, relation = \"refines\")");
    assert_eq!(laws.last().unwrap(), "forall x, y, z, x4: (x || y) . (z || x4) refines x . z || y . x4");
}

#[test]
fn every_item_reads_back_and_is_proved() {
    let definitions =
        format!("{PLUS}let x = b\nlet around(e, f, g) = (e || a) . f + g\nlet never(e) = 0 . e\n");
    for call in [
        "laws(4)",
        "laws(4, using = \"1 + . * plus\")",
        "laws(4, using = \"+ around never\", variables = 2)",
        "laws(4, using = \"+ . * ||\", relation = \"<=\")",
        "laws(3, relation = \"refines\")",
    ] {
        let laws = listed(&format!("{definitions}{call}"));
        let answers = quiet(script(&[], &format!("{definitions}{}", laws.join("\n"))));
        assert_eq!(answers.lines().filter(|line| *line == "true").count(), laws.len(), "{answers}");
    }
}

#[test]
fn a_law_is_a_value_and_a_claim() {
    let answers = records(&script(
        &["--json"],
        "let L = laws(3, using = \"*\")\nL\nL[1]\nforall law in L: law\nL[1] in L",
    ));
    assert_eq!(answers[0]["items"], serde_json::json!(["forall x: x** == x*"]));
    assert_eq!([&answers[1]["kind"], &answers[1]["text"]], ["law", "forall x: x** == x*"]);
    assert_eq!([&answers[2]["text"], &answers[3]["text"]], ["true", "true"]);
}

#[test]
fn a_function_keeps_the_functions_that_it_lists_the_laws_of() {
    let text = format!("{PLUS}let own(n) = laws(n, using = \"plus\")\nlet plus(x) = x\nown(3)");
    assert_eq!(listed(&text), ["forall x: plus(plus(x)) == plus(x)"]);
}

#[test]
fn a_list_of_laws_is_saved() {
    let folder = Folder::new();
    let shown =
        quiet(folder.script(&format!("{PLUS}let L = laws(3, using = \"! || plus\")\n:save laws.pomsh\nL")));
    assert_eq!(quiet(folder.script(":load laws.pomsh\nL")), shown);
}

#[test]
fn what_has_no_provable_laws_is_refused_by_name() {
    let definitions =
        "let both(x, y) = intersect(x, y)\nlet tidy(x) = if nullable(x) then 1 else x\nlet n(x) = 2\n";
    for name in ["intersect", "both", "tidy", "n", "unheard_of", "-"] {
        let run = script(&[], &format!("{definitions}laws(3, using = \"+ {name}\")"));
        assert!(run.status == Some(2) && run.stderr.contains(&format!("`{name}`")), "{}", run.stderr);
    }
    assert_eq!(script(&[], "laws(3, relation = \">=\")").status, Some(2));
}

#[test]
fn a_search_with_nothing_to_build_ends() {
    assert_eq!(
        listed("laws(0)\nlaws(10^30, using = \"0 1\")\nsize(laws(10^30, using = \"*\"))"),
        ["# none", "# none", "1"]
    );
}

#[cfg(unix)]
#[test]
fn ctrl_c_keeps_what_was_found() {
    let home = Folder::new();
    let mut terminal = crate::pty::Terminal::open(&home);
    terminal.press("let L = laws(30)\r").until("so far (Ctrl-C stops)");
    let stopped = terminal.press("\x03").until_prompt();
    assert!(stopped.contains("complete up to size") && stopped.contains("interrupted"), "{stopped}");
    assert_eq!(terminal.enter("%[1]"), "0* == 1");
}
