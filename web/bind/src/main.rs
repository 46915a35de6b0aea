//! `bind MODULE FOLDER` writes the JavaScript and the types for a WebAssembly module.
//!
//! It is the part of the `wasm-bindgen` program that the page needs. The whole of that has a test runner and
//! an HTTP stack, and takes several times as long to compile.

use std::error::Error;
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let [_, module, folder] = &Vec::from_iter(std::env::args())[..] else {
        return Err("usage: bind MODULE FOLDER".into());
    };
    let mut bindgen = Bindgen::new();
    bindgen.input_path(module).web(true)?.typescript(true).remove_name_section(true);
    Ok(bindgen.omit_default_module_path(true).generate(folder)?)
}
