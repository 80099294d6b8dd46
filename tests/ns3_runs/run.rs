//! One finished ns-3 run, read back from its files.

use std::fs;
use std::path::PathBuf;

use nstr::analysis::{RunFigures, analyze_run, find_runs};
use nstr::trace::RunTrace;
use nstr_core::trace::{Frame, Ppdu, TraceSink};
use tempfile::TempDir;

use crate::support::{nstr, succeeds};

pub struct Run {
    pub folder: PathBuf,
    pub figures: RunFigures,
    pub ppdus: Vec<Ppdu>,
    _out: TempDir,
}

struct Ppdus(Vec<Ppdu>);

impl TraceSink for Ppdus {
    fn ppdu(&mut self, ppdu: &Ppdu) {
        self.0.push(*ppdu);
    }
}

impl Run {
    pub fn of(flags: &str) -> Run {
        let out = tempfile::tempdir().unwrap();
        succeeds(nstr(&format!("simulate --runs 1 {flags} --out")).arg(out.path()));
        let folder = find_runs(out.path()).unwrap().remove(0);
        let mut ppdus = Ppdus(Vec::new());
        RunTrace::open(&folder).unwrap().replay(&mut ppdus).unwrap();
        Run {
            figures: analyze_run(&folder).unwrap(),
            ppdus: ppdus.0,
            folder,
            _out: out,
        }
    }

    /// A run of the scenario file that has `text`.
    pub fn of_network(text: &str, flags: &str) -> Run {
        let file = tempfile::NamedTempFile::with_suffix(".toml").unwrap();
        fs::write(&file, text).unwrap();
        Run::of(&format!("'{}' {flags}", file.path().display()))
    }

    /// The PPDUs that carry `frame`. There must be some.
    pub fn frames(&self, frame: Frame) -> Vec<&Ppdu> {
        let found: Vec<_> = self
            .ppdus
            .iter()
            .filter(|ppdu| ppdu.frame == frame)
            .collect();
        assert!(!found.is_empty(), "the run has no {frame:?}");
        found
    }

    pub fn has(&self, frame: Frame) -> bool {
        self.ppdus.iter().any(|ppdu| ppdu.frame == frame)
    }

    /// The trace's tables, byte for byte.
    pub fn tables(&self) -> [Vec<u8>; 4] {
        ["ppdus.csv", "events.csv", "flows.csv", "delays.csv"]
            .map(|name| fs::read(self.folder.join(name)).unwrap())
    }
}

#[track_caller]
pub fn assert_within(value: f64, reference: f64, share: f64) {
    assert!(
        reference > 0.0 && (value / reference - 1.0).abs() <= share,
        "{value} is not within {share} of {reference}"
    );
}
