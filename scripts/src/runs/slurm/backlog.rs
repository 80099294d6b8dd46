//! The tasks that are not submitted yet, and how many of them to offer the cluster next.

use std::ops::Range;

use anyhow::Result;

use super::client::Refusal;

/// Slurm does not tell a user how much room its limits leave, so refusals find that out.
pub(super) struct Backlog {
    waiting: Range<usize>,
    /// The most tasks in one array.
    size: usize,
    /// Whether there is no point in asking before a task of ours has ended.
    awaits_room: bool,
}

/// What follows from a refusal.
pub(super) enum Retry {
    /// When [`Backlog::next_array`] says: with fewer tasks, or once one of ours has ended.
    WhenOffered,
    /// The obstacle is out of our hands, so the user should know of it.
    Later(anyhow::Error),
}

impl Backlog {
    pub fn new(tasks: usize, array_limit: usize) -> Backlog {
        Backlog {
            waiting: 0..tasks,
            size: array_limit,
            awaits_room: false,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.waiting.is_empty()
    }

    /// The tasks of the next array, if it is time for one.
    pub fn next_array(&self) -> Option<Range<usize>> {
        let start = self.waiting.start;
        (!self.is_empty() && !self.awaits_room).then(|| start..start + self.next_size())
    }

    fn next_size(&self) -> usize {
        self.size.min(self.waiting.len())
    }

    pub fn accepted(&mut self) {
        self.waiting.start += self.next_size();
    }

    pub fn task_ended(&mut self) {
        self.awaits_room = false;
    }

    /// Learns from `error`, or returns it if trying again cannot help.
    pub fn refused(&mut self, error: anyhow::Error, has_tasks_queued: bool) -> Result<Retry> {
        let can_split = self.next_size() > 1;
        // Before anything has been taken, a lasting obstacle cannot be told from a passing one.
        let has_worked = self.waiting.start > 0;
        match Refusal::of(&error) {
            Refusal::ArraySize if can_split => Ok(self.halve()),
            Refusal::Unavailable if has_worked => Ok(Retry::Later(error)),
            _ if has_tasks_queued => {
                self.awaits_room = true;
                Ok(Retry::WhenOffered)
            }
            Refusal::SubmitLimit if can_split => Ok(self.halve()),
            Refusal::SubmitLimit if has_worked => Ok(Retry::Later(error)),
            Refusal::SubmitLimit => {
                Err(error.context("the limit on queued jobs leaves no room for even one run"))
            }
            _ => Err(error),
        }
    }

    fn halve(&mut self) -> Retry {
        self.size = self.next_size().div_ceil(2);
        Retry::WhenOffered
    }
}
