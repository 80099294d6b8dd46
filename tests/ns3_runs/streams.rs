//! A run's two tables of streams, read with nothing of ours.

use std::path::Path;

use crate::run::Run;

#[derive(Clone, Debug, Default, serde::Deserialize)]
pub struct Stream {
    pub offered: u64,
    pub offered_bytes: u64,
    pub delivered: u64,
    pub delivered_bytes: u64,
    pub dropped: u64,
    #[serde(skip)]
    pub mbps: f64,
    #[serde(skip)]
    pub delay_ms: f64,
}

fn table<Row: serde::de::DeserializeOwned>(path: &Path) -> Vec<Row> {
    let rows = csv::Reader::from_path(path).unwrap().into_deserialize();
    rows.map(Result::unwrap).collect()
}

impl Run {
    pub fn streams(&self) -> Vec<Stream> {
        let mut streams: Vec<Stream> = table(&self.folder.join("streams.csv"));
        let bins: Vec<(usize, String, u64, u64)> = table(&self.folder.join("stream-delays.csv"));
        for (stream, _, delay_ns, count) in bins.into_iter().filter(|bin| bin.1 == "packet") {
            let stream = &mut streams[stream];
            stream.delay_ms += (delay_ns * count) as f64 / 1e6 / stream.delivered as f64;
        }
        let duration_s = self.figures.info.window.duration_s();
        for stream in &mut streams {
            stream.mbps = 8e-6 * stream.delivered_bytes as f64 / duration_s;
        }
        streams
    }
}
