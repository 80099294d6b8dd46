//! Who starts a PPDU, and whether it collides.

/// Who sends, or last sent, on a link. It tells whose counter is fresh and what the AP may do on
/// the other link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sender {
    /// One or more legacy or STR stations.
    Free,
    /// The AP, to a legacy or STR station.
    Ap,
    /// The AP, to an NSTR station.
    ApToNstr,
    Beacon,
    /// An NSTR station, with success.
    Nstr,
    /// An NSTR station and other stations at once.
    NstrClash,
    /// The AP and a station at once, in a PPDU that ends with the other link's.
    ApClash,
}

/// A PPDU, or several at once, that starts on one link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Start {
    pub sender: Sender,
    pub collided: bool,
}

impl Start {
    /// Those that do not involve an NSTR station, in the order of [`Start::index`].
    pub const ALL: [Start; 7] = [
        Start::of(Sender::Free, false),
        Start::of(Sender::Free, true),
        Start::of(Sender::Ap, false),
        Start::of(Sender::Ap, true),
        Start::of(Sender::ApToNstr, false),
        Start::of(Sender::ApToNstr, true),
        Start::of(Sender::Beacon, false),
    ];

    pub const fn of(sender: Sender, collided: bool) -> Start {
        Start { sender, collided }
    }

    pub fn index(self) -> usize {
        2 * self.sender as usize + usize::from(self.collided)
    }
}
