//! Recognises an MPDU that was received before, as a MAC does.

use std::collections::BTreeMap;

use crate::trace::ascii::{Address, Data};

const SEQUENCE_NUMBERS: usize = 4096;

struct Scoreboard {
    newest: usize,
    /// A bit for each fragment seen of each sequence number.
    fragments: Vec<u16>,
}

#[derive(Default)]
pub(super) struct Duplicates {
    /// By sender, receiver and TID.
    boards: BTreeMap<(Address, Address, Option<u8>), Scoreboard>,
}

impl Duplicates {
    pub(super) fn is_new(&mut self, sender: Address, receiver: Address, data: &Data) -> bool {
        let sequence = usize::from(data.sequence);
        let entry = self.boards.entry((sender, receiver, data.tid));
        let board = entry.or_insert_with(|| Scoreboard {
            newest: sequence,
            fragments: vec![0; SEQUENCE_NUMBERS],
        });
        // Numbers wrap, so those that are passed start a new life.
        let ahead = (sequence + SEQUENCE_NUMBERS - board.newest) % SEQUENCE_NUMBERS;
        if ahead < SEQUENCE_NUMBERS / 2 {
            for step in 1..=ahead {
                board.fragments[(board.newest + step) % SEQUENCE_NUMBERS] = 0;
            }
            board.newest = sequence;
        }
        let was_seen = board.fragments[sequence] & 1 << data.fragment != 0;
        board.fragments[sequence] |= 1 << data.fragment;
        !(was_seen && data.is_retry)
    }
}
