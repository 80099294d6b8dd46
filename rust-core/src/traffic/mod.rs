//! When each stream offers packets. A seed offers the same ones to both engines and every policy.

mod models;
mod replay;
#[cfg(test)]
mod tests;

use rand::SeedableRng;
use rand_pcg::Pcg64;

use crate::network::{Network, Pattern, Stream};
use models::{OnOff, XrVideo};
use replay::Replay;
pub use replay::check_trace;

/// Why a trace cannot be replayed, with its file and line.
pub type TrafficError = crate::text::TextError;

/// Packets that are offered together: one, or those of a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Burst {
    /// Since the load started. Each burst of a stream is later than the one before.
    pub time_ns: u64,
    /// At least one. All but the last have the stream's payload.
    pub packets: u32,
    /// The payload of the last.
    pub last_bytes: u32,
}

impl Burst {
    /// Its payload, in a stream whose packets have `payload_bytes`.
    pub fn bytes(self, payload_bytes: u32) -> u64 {
        u64::from(self.packets - 1) * u64::from(payload_bytes) + u64::from(self.last_bytes)
    }
}

/// A time in nanoseconds, unrounded so that rounding does not add up, and a size in bytes.
type Offer = (f64, u32);

enum Model {
    Constant { next_ns: f64, interval_ns: f64 },
    Poisson { last_ns: f64, interval_ns: f64 },
    OnOff(OnOff),
    XrVideo(XrVideo),
    Replay(Replay),
}

/// The endless bursts of one stream.
pub struct Arrivals {
    model: Model,
    rng: Pcg64,
    payload_bytes: u32,
    earliest_ns: u64,
    skipped_ns: u64,
}

impl Arrivals {
    /// Those of `stream` in the run of `seed`; none if it sends whatever the network will take.
    pub fn new(stream: &Stream, seed: u64) -> Result<Option<Arrivals>, TrafficError> {
        let mut rng = Pcg64::seed_from_u64(seed ^ stream.salt);
        let interval_ns = |load_mbps: f64| 8e3 * f64::from(stream.payload_bytes) / load_mbps;
        let model = match stream.pattern {
            Pattern::Saturated | Pattern::Tcp => return Ok(None),
            Pattern::Constant { load_mbps } => Model::Constant {
                next_ns: models::phase(&mut rng, interval_ns(load_mbps)),
                interval_ns: interval_ns(load_mbps),
            },
            Pattern::Poisson { load_mbps } => Model::Poisson {
                last_ns: 0.0,
                interval_ns: interval_ns(load_mbps),
            },
            Pattern::OnOff {
                load_mbps,
                on_s,
                off_s,
            } => Model::OnOff(OnOff::new(interval_ns(load_mbps), on_s, off_s, &mut rng)),
            Pattern::XrVideo { load_mbps, fps } => {
                Model::XrVideo(XrVideo::new(load_mbps, fps, &mut rng))
            }
            Pattern::Replay {
                ref file,
                ref sha256,
            } => Model::Replay(Replay::new(
                file,
                sha256.as_deref(),
                stream.payload_bytes,
                &mut rng,
            )?),
        };
        Ok(Some(Arrivals {
            model,
            rng,
            payload_bytes: stream.payload_bytes,
            earliest_ns: 0,
            skipped_ns: 0,
        }))
    }

    /// Those of `stream` in a run of `network`, which may leave out their start.
    pub fn in_run(
        network: &Network,
        stream: &Stream,
        seed: u64,
    ) -> Result<Option<Arrivals>, TrafficError> {
        let skipped_ns = network.spared_warm_up_ns();
        let arrivals = Arrivals::new(stream, seed)?;
        Ok(arrivals.map(|all| Arrivals { skipped_ns, ..all }))
    }

    /// The next burst. It fails only if the temporary copy of a long trace cannot be read.
    #[inline]
    pub fn next_burst(&mut self) -> Result<Burst, TrafficError> {
        loop {
            let burst = self.generate()?;
            if let Some(time_ns) = burst.time_ns.checked_sub(self.skipped_ns) {
                return Ok(Burst { time_ns, ..burst });
            }
        }
    }

    #[inline]
    fn generate(&mut self) -> Result<Burst, TrafficError> {
        let (rng, payload_bytes) = (&mut self.rng, self.payload_bytes);
        let (time_ns, bytes): Offer = match &mut self.model {
            Model::Constant {
                next_ns,
                interval_ns,
            } => (
                std::mem::replace(next_ns, *next_ns + *interval_ns),
                payload_bytes,
            ),
            Model::Poisson {
                last_ns,
                interval_ns,
            } => {
                *last_ns += models::exponential(rng, *interval_ns);
                (*last_ns, payload_bytes)
            }
            Model::OnOff(model) => (model.next_ns(rng), payload_bytes),
            Model::XrVideo(model) => model.next_frame(rng),
            Model::Replay(model) => model.next_frame()?,
        };
        let time_ns = (time_ns as u64).max(self.earliest_ns);
        self.earliest_ns = time_ns.saturating_add(1);
        let packets = match bytes == payload_bytes {
            true => 1,
            false => bytes.div_ceil(payload_bytes),
        };
        Ok(Burst {
            time_ns,
            packets,
            last_bytes: bytes - (packets - 1) * payload_bytes,
        })
    }
}
