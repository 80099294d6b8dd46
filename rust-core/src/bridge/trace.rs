//! The trace writer, as C++ sees it.

use cxx::CxxString;

use super::edge::{Fallible, path, without_panic};
use super::ffi::{self, DeviceKind};
use super::link::CATEGORIES;
use super::plan::read_request;
use crate::network::NetworkRequest;
use crate::policy;
use crate::trace::radios::{Fact, RadioFact};
use crate::trace::streams::{Fate, StreamInfo, StreamRecord};
use crate::trace::{
    Access, Device, DeviceInfo, DeviceLink, Engine, Event, EventKind, Flow, Frame, NstrPair, Ppdu,
    RunInfo, RunWriter, TraceSink, Window, claim_folder,
};

pub struct TraceWriter {
    pub(super) files: RunWriter,
    /// What is being run, unless it is a user's own program.
    request: Option<NetworkRequest>,
}

pub fn create_trace(folder: &CxxString) -> Fallible<Box<TraceWriter>> {
    let (asked, given) = (path(folder), claim_folder(path(folder))?);
    if given != asked {
        let (asked, given) = (asked.display(), given.display());
        eprintln!("nstr: {asked} holds an earlier trace of this program; this one goes to {given}");
    }
    Ok(Box::new(TraceWriter {
        files: RunWriter::create(given)?,
        request: None,
    }))
}

pub fn create_request_trace(request_path: &CxxString) -> Fallible<Box<TraceWriter>> {
    let request = read_request(path(request_path))?;
    let mut files = RunWriter::create(&request.folder)?;
    let network = request.network.lower()?;
    if !network.is_cell {
        files.expect_streams(&StreamInfo::all_of(&network));
    }
    Ok(Box::new(TraceWriter {
        files,
        request: Some(request),
    }))
}

pub fn finish_trace(writer: Box<TraceWriter>, summary: &ffi::TraceSummary) -> Fallible<()> {
    let TraceWriter { files, request } = *writer;
    without_panic("writing the trace", || {
        let window = Window {
            start_ns: summary.start_ns,
            end_ns: summary.end_ns,
        };
        let mut info = match request {
            Some(request) => describe_request(&request, window)?,
            None => describe_program(summary, window),
        };
        info.versions.ns3 = Some(summary.ns3_version.clone());
        info.warnings = summary.warnings.clone();
        Ok(files.finish(&info)?)
    })
}

pub fn device_name(device: ffi::DeviceName) -> String {
    Device::from(device).to_string()
}

fn describe_request(request: &NetworkRequest, window: Window) -> Fallible<RunInfo> {
    let mut info = RunInfo::for_network(Engine::Ns3, &request.network, request.seed, window);
    for spec in request.network.lower()?.policies() {
        let version = policy::load(spec)?.version().to_owned();
        info.versions.policies.insert(spec.name.clone(), version);
    }
    Ok(info)
}

fn describe_program(summary: &ffi::TraceSummary, window: Window) -> RunInfo {
    let devices = summary.devices.iter().map(describe_device).collect();
    let mut info = RunInfo::new(Engine::Ns3, summary.seed, window, devices);
    info.versions.policies = (summary.devices.iter())
        .filter(|device| !device.policy.is_empty())
        .map(|device| (device.policy.clone(), device.policy_version.clone()))
        .collect();
    info
}

fn describe_device(device: &ffi::TraceDevice) -> DeviceInfo {
    // A station that set up only one link of its pair has no limit to keep.
    let has_link = |&id: &u8| device.links.iter().any(|link| link.id == id);
    let has_pair =
        device.nstr_links[0] != device.nstr_links[1] && device.nstr_links.iter().all(has_link);
    let links = device.links.iter().map(|link| DeviceLink {
        id: link.id,
        channel: link.channel,
        slot_ns: link.slot_ns,
    });
    DeviceInfo {
        name: device.name.into(),
        links: links.collect(),
        nstr: has_pair.then(|| NstrPair {
            links: device.nstr_links,
            limits: (&device.limits).into(),
        }),
    }
}

/// Turns a shared enum, which C++ may give any value, into the real one of the same name.
macro_rules! real_enum {
    ($value:expr => $type:ident { $($variant:ident),+ } else $last:ident) => {
        match $value {
            $(ffi::$type::$variant => $type::$variant,)+
            _ => $type::$last,
        }
    };
}

impl TraceWriter {
    pub fn ppdu(&mut self, ppdu: &ffi::TracePpdu) {
        self.files.ppdu(&Ppdu {
            start_ns: ppdu.start_ns,
            end_ns: ppdu.end_ns,
            link: ppdu.link,
            sender: ppdu.sender.into(),
            receiver: ppdu.receiver.into(),
            frame: real_enum!(ppdu.frame => Frame {
                Data, BlockAck, BlockAckRequest, Ack, Rts, Cts, CfEnd, Trigger, Beacon
            } else Management),
            mpdus: ppdu.mpdus,
            delivered_bytes: ppdu.delivered_bytes,
            received_mpdus: ppdu.received_mpdus,
            padding_ns: ppdu.padding_ns,
            wants_response: ppdu.wants_response,
            access: real_enum!(ppdu.access => Access { Contention, Continuation } else Response),
            counter: ppdu.counter,
            access_delay_ns: ppdu.access_delay_ns,
        });
    }

    pub fn event(&mut self, time_ns: u64, link: u8, device: ffi::DeviceName, kind: ffi::EventKind) {
        self.files.event(&Event {
            time_ns,
            link,
            device: device.into(),
            kind: real_enum!(kind => EventKind {
                Hold, HoldEnd, Redraw, Skip, SyncStart, SyncLost
            } else SyncRegained),
        });
    }

    pub fn radio_fact(&mut self, fact: &ffi::TraceFact) {
        self.files.radio_fact(&RadioFact {
            time_ns: fact.time_ns,
            link: fact.link,
            device: fact.device.into(),
            fact: real_enum!(fact.fact => Fact {
                Aifs, Pifs, Channel, Joined, Left, Unsensed, Undecoded, SensingTrigger, KeepsAttempts, Primary
            } else Overheard),
            value: fact.value,
        });
    }

    pub fn offered(&mut self, flow: &ffi::TraceFlow, packets: u32) {
        self.files.offered(flow.into(), packets);
    }

    pub fn delivered(
        &mut self,
        flow: &ffi::TraceFlow,
        link: u8,
        last_delay_ns: u64,
        step_ns: u32,
        packets: u32,
    ) {
        self.files
            .delivered_in_turn(flow.into(), link, last_delay_ns, step_ns, packets);
    }

    pub fn dropped(&mut self, flow: &ffi::TraceFlow, packets: u32) {
        self.files.dropped(flow.into(), packets);
    }

    pub fn stream(&mut self, record: &ffi::TraceStream) {
        self.files.stream(&StreamRecord {
            stream: record.stream,
            offered_ns: record.offered_ns,
            packets: record.packets,
            bytes: record.bytes,
            fate: match record.fate {
                ffi::Fate::Offered => Fate::Offered,
                ffi::Fate::Dropped => Fate::Dropped,
                _ => Fate::Delivered {
                    last_ns: record.offered_ns + record.delay_ns,
                    step_ns: record.step_ns,
                },
            },
        });
    }
}

impl From<ffi::DeviceName> for Device {
    fn from(name: ffi::DeviceName) -> Device {
        match name.kind {
            DeviceKind::Ap => Device::Ap(name.number),
            DeviceKind::Mld => Device::Mld(name.number),
            DeviceKind::Str => Device::Str(name.number),
            DeviceKind::Emlsr => Device::Emlsr(name.number),
            DeviceKind::Sld => Device::Sld(name.number),
            _ => Device::Broadcast,
        }
    }
}

impl From<&ffi::TraceFlow> for Flow {
    fn from(flow: &ffi::TraceFlow) -> Flow {
        Flow {
            sender: flow.sender.into(),
            receiver: flow.receiver.into(),
            category: CATEGORIES[usize::from(flow.category) % CATEGORIES.len()],
        }
    }
}
