//! Imports go one way.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

const LAYERS: [&str; 13] = [
    "host",
    "base",
    "objects",
    "checker",
    "algorithms",
    "syntax",
    "eval",
    "render",
    "shell",
    "library",
    "jupyter",
    "web",
    "cli",
];

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] }).collect()
}

#[test]
fn no_layer_names_a_later_one() {
    for (index, layer) in LAYERS.iter().enumerate() {
        let paths = sources(&root().join(layer));
        assert!(!paths.is_empty());
        for path in paths {
            let text = fs::read_to_string(&path).unwrap();
            // The mathematics, which is the four layers after the host, touches no file or stream either.
            let outside = ["std::fs", "std::io", "owo_colors"]
                .into_iter()
                .filter(|_| (1..5).contains(&index))
                .map(String::from);
            for forbidden in LAYERS[index + 1..].iter().map(|later| format!("crate::{later}")).chain(outside)
            {
                assert!(!text.contains(&forbidden), "{} names {forbidden}", path.display());
            }
        }
    }
}

#[test]
fn evaluation_knows_nothing_of_json_colour_or_streams() {
    for path in sources(&root().join("eval")) {
        let text = fs::read_to_string(&path).unwrap();
        for forbidden in ["serde_json", "owo_colors", "std::fs", "std::io"] {
            assert!(!text.contains(forbidden), "{} names {forbidden}", path.display());
        }
    }
}

#[test]
fn the_checker_is_small_and_uses_only_base_and_objects() {
    let mut lines = 0;
    for path in sources(&root().join("checker")).iter().filter(|path| !path.ends_with("tests.rs")) {
        let text = fs::read_to_string(path).unwrap();
        lines += text.lines().count();
        for used in text.split("crate::").skip(1) {
            assert!(used.starts_with("base::") || used.starts_with("objects::"), "{}", path.display());
        }
        assert!(!text.contains("super::super") && !text.contains(".attempt("), "{}", path.display());
    }
    assert!(lines <= 2000, "{lines} lines");
}

#[test]
fn the_algorithms_are_in_folders() {
    let loose = fs::read_dir(root().join("algorithms")).unwrap().map(|entry| entry.unwrap().path());
    let loose: Vec<PathBuf> = loose.filter(|path| path.is_file() && !path.ends_with("mod.rs")).collect();
    assert_eq!(loose, Vec::<PathBuf>::new());
}

type Module = Vec<String>;

/// The paths of a `use`, with its braces multiplied out.
fn paths_of(tree: &str) -> Vec<String> {
    let Some((prefix, rest)) = tree.split_once('{') else { return vec![tree.into()] };
    let mut depth = 0;
    let parts = rest[..rest.len() - 1].split(|c| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        c == ',' && depth == 0
    });
    parts.filter(|part| !part.is_empty()).flat_map(paths_of).map(|path| format!("{prefix}{path}")).collect()
}

/// Each file, and the files that it imports from. To pass a name on with `pub use` is not to import it.
fn imports() -> BTreeMap<Module, BTreeSet<Module>> {
    let module = |path: &Path| -> Module {
        let path = path.strip_prefix(root()).unwrap().with_extension("");
        path.iter().map(|part| part.to_str().unwrap().to_owned()).filter(|part| part != "mod").collect()
    };
    let code = sources(&root())
        .into_iter()
        .filter(|path| path.extension().is_some_and(|extension| extension == "rs"));
    let files: BTreeMap<Module, String> =
        code.map(|path| (module(&path), fs::read_to_string(path).unwrap())).collect();
    let imports_of = |own: &Module, text: &str| {
        let trees =
            text.split("\nuse ").skip(1).map(|rest| rest.split(';').next().unwrap().replace(" as ", "::"));
        let paths = trees.flat_map(|tree| paths_of(&tree.replace(char::is_whitespace, "")));
        let resolve = |path: String| {
            let mut module = own.clone();
            for part in path.split("::") {
                match part {
                    "crate" => module.clear(),
                    "super" => drop(module.pop()),
                    "self" => {}
                    _ if files.contains_key(&[&module[..], &[part.to_owned()]].concat()) => {
                        module.push(part.into())
                    }
                    _ => break,
                }
            }
            module
        };
        paths.map(resolve).filter(|other| other != own).collect()
    };
    files.iter().map(|(own, text)| (own.clone(), imports_of(own, text))).collect()
}

/// Each folder, and the folders beside it that something in it imports from.
fn imports_between_folders() -> BTreeMap<Module, BTreeSet<Module>> {
    let is_folder = |module: &[String]| root().join(module.join("/")).join("mod.rs").is_file();
    let mut between = BTreeMap::<Module, BTreeSet<Module>>::new();
    for (own, others) in imports() {
        for other in others {
            let Some(parting) = own.iter().zip(&other).position(|(a, b)| a != b) else { continue };
            let (from, to) = (&own[..=parting], &other[..=parting]);
            if is_folder(from) && is_folder(to) {
                between.entry(from.into()).or_default().insert(to.into());
            }
        }
    }
    between
}

/// Inside a folder, files may import each other as they like.
#[test]
fn no_folders_import_each_other_in_a_circle() {
    let mut left = imports_between_folders();
    assert!(left.values().map(BTreeSet::len).sum::<usize>() > 50, "the imports were not found");
    // What imports nothing that is left, or is imported by nothing, is on no circle.
    loop {
        let before = left.clone();
        left.retain(|own, others| {
            others.retain(|other| before.contains_key(other));
            !others.is_empty() && before.values().any(|others| others.contains(own))
        });
        if left == before {
            break;
        }
    }
    assert!(left.is_empty(), "these folders import each other: {left:?}");
}
