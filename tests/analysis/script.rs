//! Writes short scripted traces. Times are in microseconds.

use nstr::analysis::{Excuse, Rule, RunFigures, analyze_run};
use nstr_core::scenario::Scenario;
use nstr_core::trace::radios::{Fact, RadioFact, describe_ideal};
use nstr_core::trace::{
    Access, Device, Engine, Event, EventKind, Frame, Ppdu, RunInfo, RunWriter, TraceSink, Window,
};
use tempfile::TempDir;

pub const AP: Device = Device::Ap(0);
pub const MLD: Device = Device::Mld(0);
pub const OTHER_MLD: Device = Device::Mld(1);
pub const STR: Device = Device::Str(0);
/// A legacy station on each link.
pub const SLD: [Device; 2] = [Device::Sld(0), Device::Sld(1)];

/// It starts at 1000 µs and lasts 100 ms.
pub const WINDOW: Window = Window {
    start_ns: 1_000_000,
    end_ns: 101_000_000,
};

/// Ten MPDUs of 1000 bytes that open a TXOP and all arrive.
pub fn data(sender: Device, receiver: Device, link: u8, start_us: u64, end_us: u64) -> Ppdu {
    Ppdu {
        start_ns: start_us * 1000,
        end_ns: end_us * 1000,
        link,
        sender,
        receiver,
        frame: Frame::Data,
        mpdus: 10,
        delivered_bytes: 10_000,
        received_mpdus: 10,
        padding_ns: 0,
        wants_response: true,
        access: Access::Contention,
        counter: 0,
        access_delay_ns: 0,
    }
}

pub fn rts(sender: Device, receiver: Device, link: u8, start_us: u64) -> Ppdu {
    Ppdu {
        frame: Frame::Rts,
        mpdus: 1,
        received_mpdus: 1,
        delivered_bytes: 0,
        ..data(sender, receiver, link, start_us, start_us + 52)
    }
}

/// The AP's beacon, which lasts 400 µs.
pub fn beacon(link: u8, start_us: u64) -> Ppdu {
    Ppdu {
        frame: Frame::Beacon,
        mpdus: 1,
        wants_response: false,
        ..lost(data(AP, Device::Broadcast, link, start_us, start_us + 400))
    }
}

pub fn lost(ppdu: Ppdu) -> Ppdu {
    Ppdu {
        received_mpdus: 0,
        delivered_bytes: 0,
        ..ppdu
    }
}

pub fn continued(ppdu: Ppdu) -> Ppdu {
    Ppdu {
        access: Access::Continuation,
        ..ppdu
    }
}

/// The CTS or Block Ack, which starts 16 µs after `asker` and lasts 44 µs.
pub fn response(asker: Ppdu) -> Ppdu {
    Ppdu {
        start_ns: asker.end_ns + 16_000,
        end_ns: asker.end_ns + 60_000,
        frame: match asker.frame {
            Frame::Rts => Frame::Cts,
            _ => Frame::BlockAck,
        },
        wants_response: false,
        access: Access::Response,
        ..rts(asker.receiver, asker.sender, asker.link, 0)
    }
}

/// A run with two NSTR stations, an STR station and a legacy station on each link.
pub struct Script {
    pub scenario: Scenario,
    ppdus: Vec<Ppdu>,
    events: Vec<Event>,
    /// Those that follow the ideal cell's; none at all for a trace that does not tell its radios.
    facts: Option<Vec<RadioFact>>,
}

/// A finding's rule, device, link, time and excuse.
pub type Found = (Rule, Device, u8, u64, Option<Excuse>);

impl Script {
    pub fn new(ppdus: &[Ppdu]) -> Script {
        let mut scenario = Scenario {
            str_mld: 1,
            ..Scenario::default()
        };
        scenario.links.iter_mut().for_each(|link| link.sld = 1);
        let mut ppdus = ppdus.to_vec();
        ppdus.sort_by_key(|ppdu| ppdu.start_ns);
        Script {
            scenario,
            ppdus,
            events: Vec::new(),
            facts: None,
        }
    }

    pub fn event(mut self, device: Device, link: u8, time_us: u64, kind: EventKind) -> Script {
        self.events.push(Event {
            time_ns: time_us * 1000,
            link,
            device,
            kind,
        });
        self
    }

    /// Tells every AIFS and every station's AP.
    pub fn with_radios(mut self) -> Script {
        self.facts.get_or_insert_default();
        self
    }

    pub fn fact(
        mut self,
        device: Device,
        link: u8,
        time_us: u64,
        fact: Fact,
        value: u64,
    ) -> Script {
        self.facts.get_or_insert_default().push(RadioFact {
            time_ns: time_us * 1000,
            link,
            device,
            fact,
            value,
        });
        self
    }

    pub fn info(&self) -> RunInfo {
        RunInfo::for_scenario(Engine::Fast, &self.scenario, 1, WINDOW)
    }

    /// Writes the run as `info` describes it, with the packets that `packets` reports.
    pub fn write_with(&self, info: &RunInfo, packets: impl FnOnce(&mut RunWriter)) -> TempDir {
        let folder = TempDir::new().unwrap();
        let mut writer = RunWriter::create(folder.path()).unwrap();
        self.ppdus.iter().for_each(|ppdu| writer.ppdu(ppdu));
        self.events.iter().for_each(|event| writer.event(event));
        if let Some(facts) = &self.facts {
            describe_ideal(&(&self.scenario).try_into().unwrap(), &mut writer);
            facts.iter().for_each(|fact| writer.radio_fact(fact));
        }
        packets(&mut writer);
        writer.finish(info).unwrap();
        folder
    }

    pub fn write(&self) -> TempDir {
        self.write_with(&self.info(), |_| {})
    }

    pub fn figures(&self) -> RunFigures {
        analyze_run(self.write().path()).unwrap()
    }

    pub fn findings(&self) -> Vec<Found> {
        findings_of(&self.figures())
    }
}

pub fn findings_of(figures: &RunFigures) -> Vec<Found> {
    let audit = &figures.audit;
    let avoidable = audit.findings.iter().filter(|found| found.excuse.is_none());
    assert_eq!(audit.violations, avoidable.count() as u64);
    assert_eq!(figures.total.violations, audit.violations);
    let findings = audit.findings.iter();
    findings
        .map(|it| (it.rule, it.device, it.link, it.time_ns / 1000, it.excuse))
        .collect()
}

pub fn findings(ppdus: &[Ppdu]) -> Vec<Found> {
    Script::new(ppdus).findings()
}
