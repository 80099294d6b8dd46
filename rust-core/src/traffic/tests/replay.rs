use std::collections::BTreeSet;

use sha2::{Digest, Sha256};

use super::{Arrivals, PAYLOAD_BYTES, check_trace, offers, replay_of, round, saved};

const TABLE: &str = "size,gap_ms\n2500,10\n1000,30\n";

#[test]
fn a_trace_is_hashed_and_its_frames_are_cut_into_packets() {
    let (_folder, path) = saved(TABLE);
    let sha256 = check_trace(&path, PAYLOAD_BYTES).unwrap();
    assert_eq!(sha256, format!("{:x}", Sha256::digest(TABLE)));
    let (bytes, gaps_us): (Vec<u64>, Vec<f64>) = round(TABLE).into_iter().unzip();
    assert_eq!(bytes, [2500, 1000]);
    assert!((gaps_us.iter().sum::<f64>() - 40_000.0).abs() < 1e-6);
    let mut arrivals = Arrivals::new(&replay_of(&path, None), 1).unwrap().unwrap();
    let cut = [(); 2].map(|()| arrivals.next_burst().unwrap());
    let cut = BTreeSet::from(cut.map(|burst| (burst.packets, burst.last_bytes)));
    assert_eq!(cut, BTreeSet::from([(1, 1000), (3, 500)]));
}

#[test]
fn a_stream_starts_at_any_instant_of_the_trace_alike() {
    let (_folder, path) = saved(TABLE);
    let stream = replay_of(&path, None);
    let firsts: BTreeSet<_> = (0..1000)
        .flat_map(|seed| offers(&stream, seed).next())
        .collect();
    assert_eq!(firsts.len(), 1000);
    // Three quarters of the time lead up to the large frame. The deviation is 14.
    let large = firsts.iter().filter(|(_, bytes)| *bytes == 2500).count();
    assert!(large.abs_diff(750) < 55, "{large}");
}

#[test]
fn a_file_that_has_changed_is_refused() {
    let (_folder, path) = saved(TABLE);
    let stream = replay_of(&path, Some(check_trace(&path, PAYLOAD_BYTES).unwrap()));
    assert!(Arrivals::new(&stream, 1).is_ok());
    std::fs::write(&path, TABLE.replace("2500", "25000")).unwrap();
    let message = Arrivals::new(&stream, 1).err().unwrap().to_string();
    assert!(message.contains("trace: the file has changed"), "{message}");
}

#[test]
fn thousands_of_streams_go_round_a_trace_that_is_too_long_for_memory() {
    const FRAMES: u64 = 300_000;
    let rows: String = (1..=FRAMES).map(|row| format!("{row},1\n")).collect();
    let (_folder, path) = saved(format!("size,gap_ms\n{rows}"));
    let stream = replay_of(&path, None);
    let mut streams: Vec<_> = (0..5000).map(|seed| offers(&stream, seed)).collect();
    assert!(std::fs::read_dir("/dev/fd").unwrap().count() < 500);
    let (start_ns, first) = streams[0].next().unwrap();
    for (count, offer) in (1..2 * FRAMES).zip(&mut streams[0]) {
        assert_eq!(
            offer,
            (
                start_ns + count * 1_000_000,
                (first + count - 1) % FRAMES + 1
            )
        );
    }
}
