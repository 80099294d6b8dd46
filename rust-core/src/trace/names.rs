//! How devices, frames and events are spelled in a trace. Reading ignores letter case.

use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::radios::Fact;
use super::{Access, Device, EventKind, Frame};
use crate::scenario::AccessCategory;

macro_rules! named {
    ($type:ident { $($variant:ident => $name:literal),+ $(,)? }) => {
        impl $type {
            /// Every name that a trace may hold.
            pub const TRACE_NAMES: &[&str] = &[$($name),+];

            /// Its name in a trace.
            pub fn trace_name(self) -> &'static str {
                match self {
                    $($type::$variant => $name),+
                }
            }

            /// The value that a trace calls `name`.
            pub fn from_name(name: &[u8]) -> Option<$type> {
                $(if name.eq_ignore_ascii_case($name.as_bytes()) {
                    return Some($type::$variant);
                })+
                None
            }
        }
    };
}

macro_rules! displayed_by_name {
    ($($type:ident),+) => {$(
        impl fmt::Display for $type {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.pad(self.trace_name())
            }
        }
    )+};
}

named!(Frame {
    Data => "data",
    BlockAck => "block_ack",
    BlockAckRequest => "block_ack_request",
    Ack => "ack",
    Rts => "rts",
    Cts => "cts",
    CfEnd => "cf_end",
    Trigger => "trigger",
    Beacon => "beacon",
    Management => "management",
});

named!(Access {
    Contention => "contention",
    Continuation => "continuation",
    Response => "response",
});

named!(EventKind {
    Hold => "hold",
    HoldEnd => "hold_end",
    Redraw => "redraw",
    Skip => "skip",
    SyncStart => "sync_start",
    SyncLost => "sync_lost",
    SyncRegained => "sync_regained",
});

named!(Fact {
    Aifs => "aifs",
    Pifs => "pifs",
    Channel => "channel",
    Joined => "joined",
    Left => "left",
    Unsensed => "unsensed",
    Undecoded => "undecoded",
    Overheard => "overheard",
    SensingTrigger => "sensing_trigger",
    KeepsAttempts => "keeps_attempts",
    Primary => "primary",
});

named!(AccessCategory {
    Be => "be",
    Bk => "bk",
    Vi => "vi",
    Vo => "vo",
});

displayed_by_name!(Frame, Access, EventKind);

impl Device {
    /// Its name without the number: `ap`, `mld`, `str`, `emlsr`, `sld` or `broadcast`.
    pub fn class(self) -> &'static str {
        match self {
            Device::Ap(_) => "ap",
            Device::Mld(_) => "mld",
            Device::Str(_) => "str",
            Device::Emlsr(_) => "emlsr",
            Device::Sld(_) => "sld",
            Device::Broadcast => "broadcast",
        }
    }

    /// A small number that no other device has.
    #[doc(hidden)]
    #[inline]
    pub fn key(self) -> u64 {
        const CLASSES: u64 = 6;
        // One match for both would become a jump, whose target no processor can foresee.
        let class = match self {
            Device::Ap(_) => 0,
            Device::Mld(_) => 1,
            Device::Str(_) => 2,
            Device::Emlsr(_) => 3,
            Device::Sld(_) => 4,
            Device::Broadcast => 5,
        };
        let number = match self {
            Device::Ap(number)
            | Device::Mld(number)
            | Device::Str(number)
            | Device::Emlsr(number)
            | Device::Sld(number) => number,
            Device::Broadcast => 0,
        };
        u64::from(number) * CLASSES + class
    }

    /// The number that its name ends with, which `ap` and `broadcast` lack.
    pub fn number(self) -> Option<u32> {
        match self {
            Device::Ap(0) | Device::Broadcast => None,
            Device::Ap(number)
            | Device::Mld(number)
            | Device::Str(number)
            | Device::Emlsr(number)
            | Device::Sld(number) => Some(number),
        }
    }

    /// The device that a trace calls `name`.
    pub fn from_name(name: &[u8]) -> Option<Device> {
        let letters = name.iter().take_while(|byte| !byte.is_ascii_digit());
        let (class, digits) = name.split_at(letters.count());
        let is = |known: &str| class.eq_ignore_ascii_case(known.as_bytes());
        if digits.is_empty() {
            return if is("ap") {
                Some(Device::Ap(0))
            } else {
                is("broadcast").then_some(Device::Broadcast)
            };
        }
        let number = digits.iter().try_fold(0u32, |number, &digit| {
            number
                .checked_mul(10)?
                .checked_add(char::from(digit).to_digit(10)?)
        })?;
        [
            Device::Sld(number),
            Device::Mld(number),
            Device::Str(number),
            Device::Emlsr(number),
            Device::Ap(number),
        ]
        .into_iter()
        .find(|device| is(device.class()))
    }
}

impl fmt::Display for Device {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.number() {
            Some(number) => formatter.pad(&format!("{}{number}", self.class())),
            None => formatter.pad(self.class()),
        }
    }
}

impl Serialize for Device {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Device {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Device, D::Error> {
        let name = String::deserialize(deserializer)?;
        Device::from_name(name.as_bytes())
            .ok_or_else(|| de::Error::custom(format!("`{name}` is not a device's name")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn device_names_read_back_in_any_letter_case() {
        for (device, name) in [
            (Device::Ap(0), "ap"),
            (Device::Ap(2), "ap2"),
            (Device::Mld(0), "mld0"),
            (Device::Str(11), "str11"),
            (Device::Emlsr(3), "emlsr3"),
            (Device::Sld(139), "sld139"),
            (Device::Broadcast, "broadcast"),
        ] {
            assert_eq!(device.to_string(), name);
            let shouted = name.to_uppercase();
            assert_eq!(Device::from_name(shouted.as_bytes()), Some(device));
        }
    }

    #[test]
    fn other_names_are_no_devices() {
        for name in ["", "mld", "7", "sld1x", "broadcast1", "sld4294967296"] {
            assert_eq!(Device::from_name(name.as_bytes()), None, "{name}");
        }
    }
}
