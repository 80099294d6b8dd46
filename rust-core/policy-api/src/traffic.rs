//! What a device knows of its own packets, and of the PPDUs that it hears.

/// An EDCA access category.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Category {
    /// Best effort.
    #[default]
    BestEffort,
    /// Background.
    Background,
    /// Video.
    Video,
    /// Voice.
    Voice,
}

impl Category {
    /// All four, in the order of [`Category::index`].
    pub const ALL: [Category; 4] = [
        Category::BestEffort,
        Category::Background,
        Category::Video,
        Category::Voice,
    ];

    /// Its place among a view's queues.
    pub fn index(self) -> usize {
        self as usize
    }
}

/// The packets that have been handed to the MAC and not yet acknowledged, in flight or not.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Queue {
    /// How many.
    pub packets: u32,
    /// Their payload.
    pub bytes: u64,
    /// How long the oldest has been there; 0 if there is none.
    pub oldest_age_ns: u64,
}

/// What the preamble of another device's data PPDU tells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Heard {
    /// Whether it belongs to this device's BSS.
    pub own_bss: bool,
    /// Whether it goes to an AP.
    pub uplink: bool,
}
