//! The arrivals of a run's streams, as C++ sees them.

use cxx::CxxString;

use super::edge::{Fallible, path, without_panic};
use super::ffi::Burst;
use super::plan::read_request;
use crate::traffic::Arrivals;

/// By stream; none for one that sends whatever the network will take.
pub struct RunArrivals(Vec<Option<Arrivals>>);

pub fn read_arrivals(request_path: &CxxString) -> Fallible<Box<RunArrivals>> {
    without_panic("preparing the traffic", || {
        let request = read_request(path(request_path))?;
        let network = request.network.lower()?;
        let streams = network.streams.iter();
        let arrivals = streams.map(|it| Arrivals::in_run(&network, it, request.seed));
        Ok(Box::new(RunArrivals(arrivals.collect::<Result<_, _>>()?)))
    })
}

impl RunArrivals {
    pub fn next_burst(&mut self, stream: usize) -> Fallible<Burst> {
        let arrivals = self.0.get_mut(stream).and_then(Option::as_mut);
        let burst = arrivals.ok_or("the stream has no arrivals")?.next_burst()?;
        Ok(Burst {
            time_ns: burst.time_ns,
            packets: burst.packets,
            last_bytes: burst.last_bytes,
        })
    }
}
