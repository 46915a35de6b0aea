//! Imports go one way.

use std::fs;
use std::path::{Path, PathBuf};

const LAYERS: [&str; 7] = ["base", "objects", "algorithms", "syntax", "render", "shell", "cli"];

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] }).collect()
}

#[test]
fn no_layer_names_a_later_one() {
    for (index, layer) in LAYERS.iter().enumerate() {
        let paths = sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(layer));
        assert!(!paths.is_empty());
        for path in paths {
            let text = fs::read_to_string(&path).unwrap();
            // The mathematics, which is the first three layers, touches no file or stream either.
            let outside =
                ["std::fs", "std::io", "owo_colors"].into_iter().filter(|_| index < 3).map(String::from);
            for forbidden in LAYERS[index + 1..].iter().map(|later| format!("crate::{later}")).chain(outside)
            {
                assert!(!text.contains(&forbidden), "{} names {forbidden}", path.display());
            }
        }
    }
}
