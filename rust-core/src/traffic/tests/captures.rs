use super::{refusal, round};

const ETHERNET: u32 = 1;
const RADIOTAP: u32 = 127;
/// Microseconds and lengths on the wire. None of a packet's bytes are kept.
const PACKETS: [(u32, u32); 4] = [(100, 1514), (100, 514), (1100, 114), (4100, 64)];
const FRAMES: [(u64, f64); 3] = [(2000, 1000.0), (100, 3000.0), (50, 2000.0)];

fn pcap(link: u32, packets: &[(u32, u32)]) -> Vec<u8> {
    let header = [0xa1b2_c3d4, 4 << 16 | 2, 0, 0, 65535, link];
    let records = (packets.iter()).flat_map(|&(us, bytes)| [1_766_584_331, us, 0, bytes]);
    header
        .into_iter()
        .chain(records)
        .flat_map(u32::to_le_bytes)
        .collect()
}

#[test]
fn a_packet_counts_with_its_length_on_the_wire_less_the_links_header() {
    assert_eq!(round(pcap(ETHERNET, &PACKETS)), FRAMES);
    let section = [0x0a0d_0d0a, 28, 0x1a2b_3c4d, 1, u32::MAX, u32::MAX, 28];
    let interface = [1, 20, ETHERNET, 0, 20];
    let blocks = PACKETS
        .iter()
        .flat_map(|&(us, bytes)| [6, 32, 0, 7, us, 0, bytes, 32]);
    let words = section.into_iter().chain(interface).chain(blocks);
    assert_eq!(
        round(words.flat_map(u32::to_le_bytes).collect::<Vec<_>>()),
        FRAMES
    );
}

#[test]
fn a_fault_is_named_with_its_packet() {
    let whole = pcap(ETHERNET, &PACKETS);
    for (capture, start) in [
        (
            whole[..whole.len() - 3].to_vec(),
            "trace: packet 4: the capture is damaged or cut short",
        ),
        (
            pcap(RADIOTAP, &PACKETS),
            "trace: packet 1: its link type is IEEE802_11_RADIOTAP",
        ),
        (
            pcap(ETHERNET, &[(9, 99), (8, 99)]),
            "trace: packet 2: time runs backwards",
        ),
        (pcap(ETHERNET, &[]), "trace: the trace is empty"),
    ] {
        let message = refusal(capture);
        assert!(message.starts_with(start), "{message}");
    }
}
