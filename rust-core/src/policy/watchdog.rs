//! Ends the process when a call into a library or a Python policy never returns. Nothing gentler can
//! stop it, and the command gives every such run a process of its own.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, Once, PoisonError, Weak};
use std::time::Duration;

/// Sets the seconds that one call may take; 0 allows any time, as a debugger needs.
const LIMIT_VARIABLE: &str = "NSTR_POLICY_TIMEOUT";
const USUAL_LIMIT_S: f64 = 30.0;
const TICK: Duration = Duration::from_millis(100);

/// Each instance, with the count of calls that it had at the last tick and the ticks since then.
static WATCHED: Mutex<Vec<(Weak<Calls>, u64, u64)>> = Mutex::new(Vec::new());

struct Calls {
    policy: String,
    /// Calls begun plus calls ended, and so odd during one.
    count: AtomicU64,
    now_ns: AtomicU64,
}

/// One instance's calls.
pub(in crate::policy) struct Watched(Arc<Calls>);

impl Watched {
    pub fn new(policy: String) -> Watched {
        static START: Once = Once::new();
        START.call_once(|| {
            let limit = std::env::var(LIMIT_VARIABLE)
                .ok()
                .and_then(|text| text.trim().parse().ok());
            let limit_s = limit.unwrap_or(USUAL_LIMIT_S);
            if limit_s > 0.0 {
                std::thread::spawn(move || watch(limit_s));
            }
        });
        let calls = Arc::new(Calls {
            policy,
            count: AtomicU64::new(0),
            now_ns: AtomicU64::new(0),
        });
        let mut watched = WATCHED.lock().unwrap_or_else(PoisonError::into_inner);
        watched.retain(|(calls, ..)| calls.strong_count() > 0);
        watched.push((Arc::downgrade(&calls), 0, 0));
        Watched(calls)
    }

    #[inline]
    pub fn during<T>(&self, now_ns: u64, call: impl FnOnce() -> T) -> T {
        let Calls {
            count,
            now_ns: latest_ns,
            ..
        } = &*self.0;
        // Only this thread writes, so no costly atomic addition is needed.
        let before = count.load(Relaxed);
        latest_ns.store(now_ns.max(latest_ns.load(Relaxed)), Relaxed);
        count.store(before + 1, Relaxed);
        let answer = call();
        count.store(before + 2, Relaxed);
        answer
    }
}

/// It counts ticks rather than read a clock, so that time spent stopped or suspended is not held
/// against a policy.
fn watch(limit_s: f64) {
    loop {
        std::thread::sleep(TICK);
        let mut watched = WATCHED.lock().unwrap_or_else(PoisonError::into_inner);
        for (calls, last_count, ticks) in watched.iter_mut() {
            let Some(calls) = calls.upgrade() else {
                continue;
            };
            let count = calls.count.load(Relaxed);
            let is_stuck = count % 2 == 1 && std::mem::replace(last_count, count) == count;
            *ticks = if is_stuck { *ticks + 1 } else { 0 };
            if *ticks as f64 * TICK.as_secs_f64() >= limit_s {
                eprintln!(
                    "error: policy `{}` has not returned from a call for {limit_s} s, at {:.9} s of \
                     simulated time; {LIMIT_VARIABLE} sets that limit",
                    calls.policy,
                    calls.now_ns.load(Relaxed) as f64 / 1e9,
                );
                // Exit handlers could wait for the very thread that is stuck.
                // SAFETY: the call takes no pointer, and does not return.
                unsafe { _exit(1) }
            }
        }
    }
}

unsafe extern "C" {
    fn _exit(status: std::ffi::c_int) -> !;
}
