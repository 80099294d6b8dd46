//! The MPDUs of a PSDU as `Packet::Print` writes it.

use std::fmt;

pub(super) const MAC_HEADER: &str = "ns3::WifiMacHeader (";
const MAC_TRAILER: &str = "ns3::WifiMacTrailer";
const AMSDU_HEADER: &str = " ns3::AmsduSubframeHeader";

/// Headers that ns-3's applications put inside their payload, with their sizes.
const PAYLOAD_HEADERS: [(&str, u64); 3] = [
    ("ns3::SeqTsHeader (", 12),
    ("ns3::SeqTsSizeHeader (", 20),
    ("ns3::SeqTsEchoHeader (", 20),
];

/// A MAC address.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Address([u8; 6]);

impl Address {
    fn parse(text: &str) -> Option<Address> {
        let octets = text
            .split(':')
            .map(|pair| u8::from_str_radix(pair, 16).ok());
        Some(Address(
            octets.collect::<Option<Vec<u8>>>()?.try_into().ok()?,
        ))
    }

    pub(crate) fn is_group(self) -> bool {
        self.0[0] & 1 == 1
    }
}

impl fmt::Display for Address {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0.map(|octet| format!("{octet:02x}")).join(":"))
    }
}

/// One MPDU. ns-3 prints no addresses for some kinds, such as the QoS Null that pads a PPDU.
pub(crate) struct Mpdu {
    pub transmitter: Option<Address>,
    pub receiver: Option<Address>,
    /// Whether it is an Ack or a Block Ack.
    pub is_acknowledgement: bool,
    pub data: Option<Data>,
}

/// What only a data MPDU has.
pub(crate) struct Data {
    pub to_ap: bool,
    pub from_ap: bool,
    pub is_retry: bool,
    pub tid: Option<u8>,
    /// Below 4096.
    pub sequence: u16,
    /// Below 16.
    pub fragment: u8,
    pub payload_bytes: u64,
}

pub(super) fn mpdus(psdu: &str) -> impl Iterator<Item = Result<Mpdu, &'static str>> {
    let printed = psdu.split(MAC_HEADER).skip(1);
    printed.map(|text| parse(text).ok_or("an MPDU is truncated, or not as ns-3 prints it"))
}

/// `text` runs from inside one MAC header to the next.
fn parse(text: &str) -> Option<Mpdu> {
    // The header's own brackets, as in `DA(RA)=`, are never followed by a space.
    let (header, body) = match text.split_once(") ") {
        Some(parts) => parts,
        None => (text.strip_suffix(')')?, ""),
    };
    let kind = header.split(' ').next()?;
    let field = |key: &str| header.split_once(key)?.1.split([',', ' ']).next();
    let address = |keys: [&str; 3]| Address::parse(keys.into_iter().find_map(field)?);
    let mut mpdu = Mpdu {
        // A management frame has only DA and SA, which are then its receiver and transmitter.
        transmitter: address(["(TA)=", " TA=", " SA="]),
        receiver: address(["(RA)=", " RA=", " DA="]),
        is_acknowledgement: matches!(kind, "CTL_ACK" | "CTL_BACKRESP"),
        data: None,
    };
    if matches!(kind, "DATA" | "QOSDATA") {
        mpdu.transmitter.and(mpdu.receiver)?;
        let is_set = |key| Some(field(key)? == "1");
        mpdu.data = Some(Data {
            to_ap: is_set("ToDS=")?,
            from_ap: is_set("FromDS=")?,
            is_retry: is_set("Retry=")?,
            tid: field("tid=").and_then(|tid| tid.parse().ok()),
            sequence: field("SeqNumber=")?.parse::<u16>().ok()? % 4096,
            fragment: u8::from_str_radix(field("FragNumber=")?, 16).ok()? % 16,
            // What follows the trailer is the A-MPDU's padding.
            payload_bytes: payload_bytes(body.split(MAC_TRAILER).next()?)?,
        });
    }
    Some(mpdu)
}

fn payload_bytes(body: &str) -> Option<u64> {
    let in_headers = PAYLOAD_HEADERS.map(|(name, bytes)| bytes * body.matches(name).count() as u64);
    let mut total: u64 = in_headers.iter().sum();
    for item in body.split("Payload ").skip(1) {
        let (bytes, after) = match item.strip_prefix("(size=") {
            Some(whole) => {
                let (size, after) = whole.split_once(')')?;
                (size.parse::<u32>().ok()?, after)
            }
            None => {
                let (range, after) = item.strip_prefix("Fragment [")?.split_once(']')?;
                let (start, end) = range.split_once(':')?;
                (
                    end.parse::<u32>().ok()?.checked_sub(start.parse().ok()?)?,
                    after,
                )
            }
        };
        let pads_amsdu = bytes < 4 && after.starts_with(AMSDU_HEADER);
        total += if pads_amsdu { 0 } else { u64::from(bytes) };
    }
    Some(total)
}
