//! Tidies up after Ctrl-C or SIGTERM, and then dies of that signal as a shell expects.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::iterator::Signals;

type Actions = BTreeMap<u64, Box<dyn Fn() + Send>>;

static ACTIONS: Mutex<Actions> = Mutex::new(BTreeMap::new());
static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(listen);

/// Something to do if the command is interrupted while this value lives. Later ones go first.
pub(super) struct OnInterrupt(u64);

impl OnInterrupt {
    pub fn new(action: impl Fn() + Send + 'static) -> OnInterrupt {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        LazyLock::force(&INTERRUPTED);
        let id = NEXT.fetch_add(1, Ordering::Relaxed);
        actions().insert(id, Box::new(action));
        OnInterrupt(id)
    }
}

impl Drop for OnInterrupt {
    fn drop(&mut self) {
        actions().remove(&self.0);
    }
}

/// Never returns once the command is interrupted, so that no run starts or is called a failure.
pub(super) fn stop_if_interrupted() {
    while INTERRUPTED.load(Ordering::SeqCst) {
        std::thread::park();
    }
}

/// Does `work` wholly before an interruption's actions, or not at all.
pub(super) fn uninterrupted<R>(work: impl FnOnce() -> R) -> R {
    let _actions_wait = actions();
    work()
}

fn actions() -> MutexGuard<'static, Actions> {
    ACTIONS.lock().unwrap_or_else(PoisonError::into_inner)
}

fn listen() -> Arc<AtomicBool> {
    let interrupted = Arc::new(AtomicBool::new(false));
    // Without handlers the signals just end the process, which loses nothing either.
    let Ok(mut signals) = Signals::new([SIGINT, SIGTERM]) else {
        return interrupted;
    };
    for signal in [SIGINT, SIGTERM] {
        // A second signal does not wait for the tidying.
        let _ = signal_hook::flag::register_conditional_default(signal, Arc::clone(&interrupted));
        let _ = signal_hook::flag::register(signal, Arc::clone(&interrupted));
    }
    std::thread::spawn(move || {
        if let Some(signal) = signals.forever().next() {
            let actions = actions();
            actions.values().rev().for_each(|action| action());
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
    interrupted
}
