//! How the parts of a run refer to each other.

/// One device on one link.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RadioId {
    pub link: u8,
    /// Among all the radios of the run.
    pub index: u16,
}

/// One access category of one radio.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ContenderId {
    pub radio: RadioId,
    /// Among all the contenders of the run.
    pub index: u32,
}

/// Numbers the PPDUs of a run in order of their start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AirId(pub u32);
