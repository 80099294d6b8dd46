//! The paper's figure: payload per device per link, for each class of station.

use super::Device;

/// The stations of one class in one direction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Total {
    bytes: u64,
    radios: u32,
}

/// The payload from and to the stations of each class, and how many links they have in all.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ClassTotals([[Total; 2]; 4]);

impl ClassTotals {
    /// Counts one link of `device`, silent or not.
    pub fn add_radio(&mut self, device: Device) {
        self.of(device).for_each(|total| total.radios += 1);
    }

    /// Counts payload that `device` delivered, and payload delivered to it.
    #[inline]
    pub fn add_bytes(&mut self, device: Device, sent: u64, received: u64) {
        (self.of(device).zip([sent, received])).for_each(|(total, bytes)| total.bytes += bytes);
    }

    /// Uplink and downlink Mbit/s of legacy, NSTR, STR and EMLSR stations, if there are any.
    pub fn mbps(&self, duration_ns: u64) -> [[Option<f64>; 2]; 4] {
        self.0.map(|class| {
            class.map(|Total { bytes, radios }| {
                (radios > 0).then(|| bytes as f64 * 8e3 / duration_ns as f64 / f64::from(radios))
            })
        })
    }

    fn of(&mut self, device: Device) -> impl Iterator<Item = &mut Total> {
        let class = match device {
            Device::Sld(_) => Some(0),
            Device::Mld(_) => Some(1),
            Device::Str(_) => Some(2),
            Device::Emlsr(_) => Some(3),
            Device::Ap(_) | Device::Broadcast => None,
        };
        class.map(|class| &mut self.0[class]).into_iter().flatten()
    }
}
