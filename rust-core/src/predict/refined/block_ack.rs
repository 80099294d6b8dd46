//! How much of its Block Ack window a synchronous start can use.
//!
//! The deciding link takes the oldest packets. When one of the two PPDUs is lost, the other's packets
//! may stay in the window behind it. They pile up until a start succeeds on both links.

use super::setting::Setting;
use crate::sharing::deciding_share;

/// Less likely runs of half-lost starts are not followed, nor are longer ones.
const UNLIKELY: f64 = 2e-3;
const LONGEST_RUN: u32 = 16;

/// The starts from one that finds the window empty until the next such: how often each happens, and
/// its MPDUs on the deciding link and on the other. Of the starts that deliver anything, the shares
/// `losses` lose those PPDUs.
pub(super) fn starts(setting: &Setting, deciding: usize, losses: [f64; 2]) -> Vec<(f64, [u32; 2])> {
    let window = setting.scenario.block_ack_window;
    let mut starts = Vec::new();
    // Each with whether the packets have been delivered, from the oldest that has not.
    let mut open = vec![(1.0, 0, Vec::<bool>::new())];
    while let Some((weight, run, mut delivered)) = open.pop() {
        let taken = delivered
            .iter()
            .filter(|&&is_delivered| is_delivered)
            .count();
        let mpdus = split(setting, deciding, window - taken as u32);
        starts.push((weight, mpdus));
        let [older, newer] = mpdus.map(|count| count as usize);
        delivered.resize(delivered.len().max(taken + older + newer), false);
        for (loss, arriving) in losses.into_iter().zip([older..older + newer, 0..older]) {
            if weight * loss > UNLIKELY && run < LONGEST_RUN {
                let mut next = delivered.clone();
                let sent = next.iter_mut().filter(|is_delivered| !**is_delivered);
                (sent.take(arriving.end).skip(arriving.start)).for_each(|it| *it = true);
                let next = next.into_iter().skip_while(|&is_delivered| is_delivered);
                open.push((weight * loss, run + 1, next.collect()));
            }
        }
    }
    starts
}

/// The MPDUs of the deciding link and of the other, when the window has `room` for so many.
fn split(setting: &Setting, deciding: usize, room: u32) -> [u32; 2] {
    let [own, other] = [deciding, 1 - deciding].map(|link| &setting.links[link]);
    let [own_most, other_most] = [own, other].map(|link| link.multi_link.mpdus as u32);
    let (own_ns, other_ns) = (own.eht_rate.bit_ns(), other.eht_rate.bit_ns());
    let taken = deciding_share(room, own_ns, other_ns, other_most).min(own_most);
    [taken, (room - taken).min(other_most)]
}
