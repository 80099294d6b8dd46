//! How a synchronous start shares out a queue that does not fill both PPDUs. Both engines ask here.

/// How many of `packets` the deciding link takes, so that the longer PPDU is as short as it can be.
///
/// A packet lasts `own_packet_ns` on that link and `other_packet_ns` on the other, whose PPDU holds
/// at most `other_most`. The deciding link always takes one, and leaves none behind to save time.
/// The answer may be more than its own PPDU holds.
pub fn deciding_share(
    packets: u32,
    own_packet_ns: f64,
    other_packet_ns: f64,
    other_most: u32,
) -> u32 {
    let longer_ns = |own: u32| {
        let other_ns = f64::from(packets.saturating_sub(own)) * other_packet_ns;
        other_ns.max(f64::from(own) * own_packet_ns)
    };
    let below = (f64::from(packets) * other_packet_ns / (own_packet_ns + other_packet_ns)) as u32;
    let even = below + u32::from(longer_ns(below + 1) <= longer_ns(below));
    even.max(packets.saturating_sub(other_most)).max(1)
}

#[cfg(test)]
mod tests {
    use super::deciding_share;

    #[test]
    fn no_other_share_ends_sooner() {
        for (own_ns, other_ns) in [(10.0, 10.0), (3.0, 70.0), (70.0, 3.0), (9.0, 14.0)] {
            for (packets, other_most) in (1..80).flat_map(|n| [(n, 5), (n, 64)]) {
                let end_ns =
                    |own: u32| (own as f64 * own_ns).max((packets - own) as f64 * other_ns);
                let possible = (1..=packets).filter(|own| packets - own <= other_most);
                let soonest = possible.map(end_ns).fold(f64::MAX, f64::min);
                let share = deciding_share(packets, own_ns, other_ns, other_most);
                assert!(packets - share <= other_most);
                assert_eq!(end_ns(share), soonest, "{packets} at {own_ns}, {other_ns}");
            }
        }
    }
}
