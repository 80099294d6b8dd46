//! Where one stream's packets come from.

use crate::network::{Network, Stream};
use crate::traffic::{Arrivals, Burst, TrafficError};

pub struct Source {
    /// The flow that it feeds.
    pub flow: usize,
    pub payload_bytes: u32,
    /// Its packets that are not yet acknowledged, and the most that there may be.
    pub backlog: u32,
    most_backlog: u32,
    /// `None` if it is saturated.
    pub load: Option<Load>,
}

/// The bursts of a stream that is not saturated.
pub struct Load {
    arrivals: Arrivals,
    pub next: Burst,
}

impl Source {
    pub fn new(
        network: &Network,
        stream: &Stream,
        flow: usize,
        seed: u64,
    ) -> Result<Source, TrafficError> {
        let load = Arrivals::in_run(network, stream, seed)?.map(|mut arrivals| {
            let next = arrivals.next_burst()?;
            Ok(Load { arrivals, next })
        });
        Ok(Source {
            flow,
            payload_bytes: stream.payload_bytes,
            backlog: 0,
            most_backlog: network.queue_packets(stream),
            load: load.transpose()?,
        })
    }

    /// How many more packets its queue takes.
    pub fn room(&self) -> u32 {
        self.most_backlog - self.backlog
    }
}

impl Load {
    /// The burst that was next.
    #[inline]
    pub fn advance(&mut self) -> Result<Burst, TrafficError> {
        let following = self.arrivals.next_burst()?;
        Ok(std::mem::replace(&mut self.next, following))
    }
}
