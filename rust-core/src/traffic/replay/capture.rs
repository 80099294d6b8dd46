//! Reads a pcap or a pcapng. Every packet counts, with its length on the wire less the link's header.

use std::error::Error;
use std::io::Read;
use std::path::Path;
use std::time::Duration;

use pcap_file::DataLink;
use pcap_file::pcap::PcapReader;
use pcap_file::pcapng::{Block, PcapNgReader};

use super::timeline::{Round, Timeline};
use crate::text::TextError;

pub(super) enum Format {
    Pcap,
    PcapNg,
}

impl Format {
    /// That of a file whose first four bytes are `magic`.
    pub(super) fn of(magic: &[u8]) -> Option<Format> {
        let number = u32::from_be_bytes(magic.try_into().ok()?);
        let is_pcap = |number| matches!(number, 0xa1b2_c3d4 | 0xa1b2_3c4d);
        match number {
            0x0a0d_0d0a => Some(Format::PcapNg),
            _ => (is_pcap(number) || is_pcap(number.swap_bytes())).then_some(Format::Pcap),
        }
    }
}

pub(super) fn read(
    format: Format,
    source: impl Read,
    path: &Path,
    mut timeline: Timeline,
) -> Result<Round, TextError> {
    let mut number = 1_u64;
    let add = |link, time: Duration, wire_bytes: u32| {
        let bytes = wire_bytes.saturating_sub(header_bytes(link)?);
        let advice = "sort the capture with reordercap";
        timeline.add(time.as_nanos() as i128, bytes.into(), advice)?;
        number += 1;
        Ok(())
    };
    match format {
        Format::Pcap => read_pcap(source, add),
        Format::PcapNg => read_pcapng(source, add),
    }
    .map_err(|reason| TextError::in_file(path, format_args!("packet {number}: {reason}")))?;
    (timeline.finish(0)).map_err(|reason| TextError::in_file(path, reason))
}

fn read_pcap(
    source: impl Read,
    mut add: impl FnMut(DataLink, Duration, u32) -> Result<(), String>,
) -> Result<(), String> {
    let mut reader = PcapReader::new(source).map_err(damaged)?;
    let link = reader.header().datalink;
    while let Some(packet) = reader.next_packet() {
        let packet = packet.map_err(damaged)?;
        add(link, packet.timestamp(), packet.orig_len())?;
    }
    Ok(())
}

fn read_pcapng(
    source: impl Read,
    mut add: impl FnMut(DataLink, Duration, u32) -> Result<(), String>,
) -> Result<(), String> {
    let mut reader = PcapNgReader::new(source).map_err(damaged)?;
    while let Some(block) = reader.next_block() {
        let (block, state) = block.map_err(damaged)?;
        let (interface, time, wire_bytes) = match block {
            Block::EnhancedPacket(it) => (it.interface_id, it.timestamp, it.original_len),
            Block::Packet(it) => (it.interface_id.into(), it.timestamp, it.original_len),
            Block::SimplePacket(_) => return Err("it has no time".to_owned()),
            _ => continue,
        };
        let interface = state.interfaces().get(interface as usize);
        let link = interface.ok_or("its interface is not described")?.linktype;
        add(link, time, wire_bytes)?;
    }
    Ok(())
}

fn header_bytes(link: DataLink) -> Result<u32, String> {
    match link {
        DataLink::RAW | DataLink::IPV4 | DataLink::IPV6 => Ok(0),
        DataLink::PPP => Ok(2),
        DataLink::NULL | DataLink::LOOP => Ok(4),
        DataLink::ETHERNET => Ok(14),
        DataLink::LINUX_SLL => Ok(16),
        DataLink::LINUX_SLL2 => Ok(20),
        // A capture of the air has retries and control frames, which nobody offered.
        other => Err(format!(
            "its link type is {other:?}, but only Ethernet, IP, PPP, loopback and Linux cooked \
             captures are replayed; export the packets that you want as a table of time_s and size_bytes"
        )),
    }
}

fn damaged(error: impl Error) -> String {
    let mut cause: &dyn Error = &error;
    while let Some(deeper) = cause.source() {
        cause = deeper;
    }
    format!("the capture is damaged or cut short: {cause}")
}
