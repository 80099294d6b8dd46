//! One run, on a stack of its own so that it can stop in the middle of a policy's call.

use std::cell::RefCell;
use std::rc::Rc;

use corosensei::stack::DefaultStack;
use corosensei::{Coroutine, CoroutineResult};
use nstr_core::fast::{FastError, Run};
use nstr_policy::StationView;

use crate::agent::{Agent, Order, Pauser, Stop};
use crate::plan::Plan;
use crate::tally::{Feed, Step, Tally};

/// As much as a main thread has, since other stations' policies may be in Python.
const STACK_BYTES: usize = 8 << 20;

pub struct Episode {
    coroutine: Coroutine<Order, Stop, Result<(), FastError>>,
    tally: Rc<RefCell<Tally>>,
    end_ns: u64,
    /// The last one that the agent was asked about.
    pub view: StationView,
}

impl Episode {
    /// An episode at its first stop. What has happened until then counts for its first step.
    pub fn begin(plan: Rc<Plan>, seed: u64) -> Result<Episode, String> {
        let stack = DefaultStack::new(STACK_BYTES).map_err(|error| error.to_string())?;
        let tally = Rc::new(RefCell::new(Tally::new(&plan.network, plan.station)));
        let mut episode = Episode {
            tally: Rc::clone(&tally),
            end_ns: plan.end_ns(),
            view: StationView::default(),
            coroutine: Coroutine::with_stack(stack, move |pauser: &Pauser, _| {
                let mut feed = Feed(&tally);
                match plan.interval_ns {
                    None => ask_at_each_decision(&plan, seed, &mut feed, pauser),
                    Some(interval_ns) => {
                        ask_at_intervals(&plan, seed, &mut feed, pauser, interval_ns)
                    }
                }
            }),
        };
        episode.resume(Order::GoOn)?;
        Ok(episode)
    }

    pub fn is_over(&self) -> bool {
        self.coroutine.done()
    }

    /// Goes on to the next stop, and tells what happened on the way.
    pub fn step(&mut self, order: Order) -> Result<Step, String> {
        let now_ns = self.resume(order)?;
        Ok(self.tally.borrow_mut().end_step(now_ns))
    }

    /// The time of the next stop.
    fn resume(&mut self, order: Order) -> Result<u64, String> {
        let stop = (!self.is_over()).then(|| self.coroutine.resume(order));
        Ok(match stop {
            Some(CoroutineResult::Yield(Stop::Question(view))) => {
                self.view = view;
                view.now_ns
            }
            Some(CoroutineResult::Yield(Stop::Interval(now_ns))) => now_ns,
            Some(CoroutineResult::Return(Err(error))) => return Err(error.to_string()),
            Some(CoroutineResult::Return(Ok(()))) | None => self.end_ns,
        })
    }
}

impl Drop for Episode {
    fn drop(&mut self) {
        while !self.is_over() {
            self.coroutine.resume(Order::Quit);
        }
    }
}

fn ask_at_each_decision(
    plan: &Plan,
    seed: u64,
    feed: &mut Feed,
    pauser: &Pauser,
) -> Result<(), FastError> {
    // SAFETY: the run makes its policies as it starts, and ends in this function.
    let agent = unsafe { Agent::policy(pauser) };
    let run = Run::start(&plan.network, Some((plan.policy_number, agent)), seed, feed)?;
    run.finish().map(drop)
}

fn ask_at_intervals(
    plan: &Plan,
    seed: u64,
    feed: &mut Feed,
    pauser: &Pauser,
    interval_ns: u64,
) -> Result<(), FastError> {
    let mut run = Run::start(&plan.network, None, seed, feed)?;
    let times_ns = (plan.network.warm_up_ns()..plan.end_ns()).step_by(interval_ns as usize);
    for now_ns in times_ns {
        if now_ns > 0 {
            run.advance(now_ns)?;
        }
        match pauser.suspend(Stop::Interval(now_ns)) {
            Order::Retune(policy) => {
                (run.policy(plan.policy_number)).retune(policy.instantiate(seed), now_ns)?;
            }
            Order::Quit => return Ok(()),
            _ => (),
        }
    }
    run.finish().map(drop)
}
