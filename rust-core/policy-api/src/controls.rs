//! What a policy keeps in force between its decisions, and what it tells of itself.

use crate::Link;

/// The answer to [`Policy::controls`](crate::Policy::controls). The default asks for nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Controls {
    /// By link of a station's pair: whether its counters stand still, in every access category.
    pub suspended: [bool; 2],
    /// The simulated time at which to call `timer_expired`. One that has passed is ignored.
    pub timer_ns: Option<u64>,
    /// Whether to call a station's `activity_changed`, which slows a run down.
    pub watches_links: bool,
}

impl Controls {
    /// The same with the countdown of `link` suspended, or running.
    #[must_use]
    pub fn suspend(mut self, link: Link, suspended: bool) -> Self {
        self.suspended[link.index()] = suspended;
        self
    }

    /// The same with a timer that expires at `time_ns`, or with none.
    #[must_use]
    pub fn timer_at(mut self, time_ns: Option<u64>) -> Self {
        self.timer_ns = time_ns;
        self
    }

    /// The same with news of every change of either link's activity.
    #[must_use]
    pub fn watch_links(mut self) -> Self {
        self.watches_links = true;
        self
    }
}

/// One value that a policy tells.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Metric {
    /// What its column is called.
    pub name: String,
    /// Its present value.
    pub value: f64,
    /// Whether it is a running total, of which rows give the growth, rather than the mean.
    pub is_total: bool,
}

/// Collects the values of [`Policy::metrics`](crate::Policy::metrics).
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Metrics(Vec<Metric>);

impl Metrics {
    /// A level, such as an estimate. Rows give its mean over the measured window.
    pub fn level(&mut self, name: &str, value: f64) {
        self.add(name, value, false);
    }

    /// A total since the run began, such as a count. Rows give its growth in the measured window.
    pub fn total(&mut self, name: &str, value: f64) {
        self.add(name, value, true);
    }

    /// What has been told, in order.
    pub fn values(&self) -> &[Metric] {
        &self.0
    }

    fn add(&mut self, name: &str, value: f64, is_total: bool) {
        self.0.push(Metric {
            name: name.to_owned(),
            value,
            is_total,
        });
    }
}
