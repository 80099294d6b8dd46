//! Finds a run's devices by name, quickly enough to do so for every line.

use nstr_core::trace::{Device, DeviceInfo, DeviceLink};

const CLASSES: usize = 6;

/// Far above the 2007 stations that one AP can have.
pub(super) const HIGHEST_DEVICE_NUMBER: u32 = 99_999;

/// The devices of a run, numbered as `run.json` lists them.
#[derive(Clone, Debug)]
pub(crate) struct Roster {
    devices: Vec<DeviceInfo>,
    index_by_key: Vec<Option<u32>>,
}

impl Roster {
    pub(crate) fn new(devices: &[DeviceInfo]) -> Result<Roster, String> {
        let mut index_by_key = Vec::new();
        for (index, device) in (0..).zip(devices) {
            check_number(device.name)?;
            let key = key(device.name);
            index_by_key.resize(index_by_key.len().max(key + 1), None);
            index_by_key[key] = Some(index);
        }
        Ok(Roster {
            devices: devices.to_vec(),
            index_by_key,
        })
    }

    pub(crate) fn devices(&self) -> &[DeviceInfo] {
        &self.devices
    }

    #[inline]
    pub(crate) fn index(&self, name: Device) -> Option<usize> {
        Some((*self.index_by_key.get(key(name))?)? as usize)
    }

    #[inline]
    pub(crate) fn device(&self, name: Device) -> Option<&DeviceInfo> {
        Some(&self.devices[self.index(name)?])
    }

    #[inline]
    pub(crate) fn link(&self, name: Device, id: u8) -> Option<&DeviceLink> {
        self.device(name)?.links.iter().find(|link| link.id == id)
    }
}

pub(super) fn check_number(name: Device) -> Result<(), String> {
    match name.number() {
        Some(number) if number > HIGHEST_DEVICE_NUMBER => Err(format!(
            "{name} is numbered above the limit of {HIGHEST_DEVICE_NUMBER}"
        )),
        _ => Ok(()),
    }
}

#[inline]
fn key(name: Device) -> usize {
    let (class, number) = match name {
        Device::Ap(number) => (0, number),
        Device::Mld(number) => (1, number),
        Device::Str(number) => (2, number),
        Device::Emlsr(number) => (3, number),
        Device::Sld(number) => (4, number),
        Device::Broadcast => (5, 0),
    };
    number as usize * CLASSES + class
}
