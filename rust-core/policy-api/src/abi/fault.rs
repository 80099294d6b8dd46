//! Keeps a library's panics on its side of the ABI, and their messages for the host.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use super::{STATUS_PANIC, Text};

thread_local! {
    static IN_CALL: Cell<bool> = const { Cell::new(false) };
    static PANIC_PLACE: Cell<Option<String>> = const { Cell::new(None) };
    static LAST_FAULT: RefCell<String> = const { RefCell::new(String::new()) };
}

/// The message of a caught panic.
pub fn panic_text(payload: &(dyn Any + Send)) -> &str {
    let owned = payload.downcast_ref::<String>().map(String::as_str);
    owned
        .or(payload.downcast_ref::<&str>().copied())
        .unwrap_or("no message")
}

/// Makes a panic during a call note its place, which only a hook is told, instead of printing it.
/// With `RUST_BACKTRACE=full` it is printed as well.
pub(super) fn watch_panics() {
    static INSTALL: Once = Once::new();
    INSTALL.call_once(|| {
        let print = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            PANIC_PLACE.set(panic.location().map(ToString::to_string));
            let wants_backtrace =
                std::env::var_os("RUST_BACKTRACE").is_some_and(|set| set == "full");
            if !IN_CALL.get() || wants_backtrace || cfg!(panic = "abort") {
                print(panic);
            }
        }));
    });
}

/// The status that `call` returns, or that of a panic.
#[inline]
pub(super) fn contain(call: impl FnOnce() -> u32) -> u32 {
    IN_CALL.set(true);
    let result = panic::catch_unwind(AssertUnwindSafe(call));
    IN_CALL.set(false);
    result.unwrap_or_else(|payload| {
        let place = PANIC_PLACE.take().map(|place| format!(" ({place})"));
        record(format!(
            "{}{}",
            panic_text(&*payload),
            place.unwrap_or_default()
        ));
        STATUS_PANIC
    })
}

pub(super) fn record(message: String) {
    LAST_FAULT.set(message);
}

pub(super) extern "C" fn last_fault() -> Text {
    LAST_FAULT.with_borrow(|message| Text::new(message))
}
