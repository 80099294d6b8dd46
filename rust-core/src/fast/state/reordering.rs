//! The receiver's side of a flow: it passes packets on in order, each as soon as its MPDU has ended.

use super::packets::Packets;

/// Packets that have arrived in one PPDU.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reception {
    /// The first one's place in its flow.
    pub number: u64,
    pub packets: Packets,
    /// They are `step_ns` apart, and the last is complete at `last_ns`.
    pub last_ns: u64,
    pub step_ns: u32,
    pub link: u8,
    /// Whether their PPDU ended in the measured window.
    pub measured: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Reordering {
    /// The packet that must be passed on next, and when the one before it was.
    next: u64,
    passed_on_ns: u64,
    /// What has arrived ahead of it.
    pub waiting: Vec<Reception>,
}

impl Reordering {
    /// Takes in new packets. `pass_on` gets all that can now go, with the times at which they do.
    #[inline]
    pub fn add(&mut self, mut reception: Reception, mut pass_on: impl FnMut(Reception)) {
        if reception.number != self.next {
            self.waiting.push(reception);
            return;
        }
        loop {
            self.release(reception, &mut pass_on);
            match self.waiting.iter().position(|it| it.number == self.next) {
                Some(place) => reception = self.waiting.swap_remove(place),
                None => return,
            }
        }
    }

    #[inline]
    fn release(&mut self, reception: Reception, pass_on: &mut impl FnMut(Reception)) {
        let step_ns = u64::from(reception.step_ns);
        let first_ns = reception.last_ns - step_ns * u64::from(reception.packets.count - 1);
        let held_up = match self.passed_on_ns.checked_sub(first_ns) {
            Some(late_ns) => {
                (late_ns / step_ns.max(1) + 1).min(reception.packets.count.into()) as u32
            }
            None => 0,
        };
        if held_up > 0 {
            pass_on(Reception {
                packets: reception.packets.part(held_up),
                last_ns: self.passed_on_ns,
                step_ns: 0,
                ..reception
            });
        }
        if held_up < reception.packets.count {
            pass_on(Reception {
                packets: reception.packets.part(reception.packets.count - held_up),
                ..reception
            });
            self.passed_on_ns = reception.last_ns;
        }
        self.next += u64::from(reception.packets.count);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// When each packet is passed on, of batches given by first number, packets and last time.
    fn times(batches: &[(u64, u32, u64)]) -> Vec<u64> {
        let (mut reordering, mut times) = (Reordering::default(), Vec::new());
        for &(number, packets, last_ns) in batches {
            let reception = Reception {
                number,
                packets: Packets::default().part(packets),
                last_ns,
                step_ns: 10,
                link: 0,
                measured: true,
            };
            reordering.add(reception, |it| {
                let behind = (0..it.packets.count).rev();
                times.extend(behind.map(|steps| it.last_ns - u64::from(steps * it.step_ns)));
            });
        }
        times
    }

    #[test]
    fn the_second_links_packets_wait_for_the_first_links() {
        assert_eq!(
            times(&[(0, 2, 120), (2, 4, 140)]),
            [110, 120, 120, 120, 130, 140]
        );
    }

    #[test]
    fn packets_wait_behind_a_lost_one_until_it_arrives() {
        assert!(times(&[(3, 1, 150), (1, 2, 120)]).is_empty());
        assert_eq!(times(&[(3, 1, 150), (1, 2, 120), (0, 1, 900)]), [900; 4]);
    }
}
