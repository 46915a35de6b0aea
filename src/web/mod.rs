//! The library's side of the page in `web/`: a [`session`] for its worker, and what its editors ask while
//! the user is [`typing`].
//!
//! Both speak JSON, whose shapes are in `web/src/protocol.ts`. Text crosses as HTML that has been escaped
//! here, so the page never builds markup from anything that a user wrote.

mod entries;
mod session;
mod tables;
mod typing;
mod walk;

use crate::host::{PAGE, Page};
use cap::Cap;
use scoped_tls_hkt::scoped_thread_local;
use talc::wasm::{WasmDynamicTalc, new_wasm_dynamic_allocator};
use wasm_bindgen::prelude::wasm_bindgen;

/// Counts the bytes in use, for the memory limit. It refuses nothing itself: that would abort.
#[global_allocator]
static ALLOCATOR: Cap<WasmDynamicTalc> = Cap::new(new_wasm_dynamic_allocator(), usize::MAX);

#[wasm_bindgen(raw_module = "../src/host.ts")]
extern "C" {
    fn tell(json: &str);
    fn download(path: &str, contents: &[u8]) -> String;
    #[wasm_bindgen(js_name = isStopWanted)]
    fn is_stop_wanted() -> bool;
    fn panicked(message: &str);
    #[wasm_bindgen(js_name = resumeOnNewStack)]
    fn resume_on_new_stack();
}

// The engine gives a new stack only to an exported function, which can take no closure.
scoped_thread_local!(static mut WAITING: for<'a> &'a mut (dyn FnMut() + 'a));

/// Makes the call that is waiting for a new stack.
#[wasm_bindgen]
pub fn resume() {
    WAITING.with(|call| call());
}

#[wasm_bindgen(start)]
fn start() {
    std::panic::set_hook(Box::new(|panic| panicked(&panic.to_string())));
    PAGE.set(Page {
        on_new_stack: |call| WAITING.set(call, resume_on_new_stack),
        download: |path, contents| download(&path.to_string_lossy(), contents).into(),
    });
}
