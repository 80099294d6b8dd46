//! What the engine keeps for a device whose policy sees traffic.

use nstr_policy::{Activity, Controls};

use super::ids::RadioId;

pub struct Attention {
    /// Index into the network's policies.
    pub policy: usize,
    /// Its place among the network's devices.
    pub number: u32,
    pub radios: Vec<RadioId>,
    /// A station's pair, the first link first.
    pub pair: Option<[RadioId; 2]>,
    pub controls: Controls,
    /// Whether the policy has been called since it gave those.
    pub was_called: bool,
    /// What it has last been told of each link of the pair.
    pub seen: [Activity; 2],
    /// The earliest time for which it has a step on the agenda, unless that has passed.
    pub next_look_ns: u64,
}
