//! Waiting for a cluster, which may be slow or for a while not answer at all.

use std::time::{Duration, Instant};

use crate::runs::interrupt::stop_if_interrupted;

/// How often the user hears of a trouble that lasts.
const REMINDER_PERIOD: Duration = Duration::from_secs(600);

/// Sleeps for longer the longer we have waited, to spare the cluster's controller.
pub(super) fn pause(began: Instant) {
    let pause = (began.elapsed() / 20).clamp(Duration::from_millis(250), Duration::from_secs(30));
    std::thread::sleep(pause);
    stop_if_interrupted();
}

/// Words a failure that is waited out, seldom enough not to flood a log.
#[derive(Default)]
pub(super) struct Reminder(Option<Instant>);

impl Reminder {
    /// The line about `error`, if one is due.
    pub fn of(&mut self, error: &anyhow::Error) -> Option<String> {
        if self.0.is_some_and(|last| last.elapsed() < REMINDER_PERIOD) {
            return None;
        }
        self.0 = Some(Instant::now());
        Some(format!(
            "warning: {error:#}\n  nstr keeps trying, and submitted jobs go on; Ctrl-C cancels them"
        ))
    }
}
