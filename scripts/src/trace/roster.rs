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
    /// For each device, where among its links each link's number is.
    link_places: Vec<Vec<Option<u8>>>,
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
            link_places: devices.iter().map(link_places).collect(),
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
        let (index, place) = self.locate(name, id)?;
        Some(&self.devices[index].links[place])
    }

    /// The device's index, and the place of link `id` among its links.
    #[inline]
    pub(crate) fn locate(&self, name: Device, id: u8) -> Option<(usize, usize)> {
        let index = self.index(name)?;
        let place = (*self.link_places[index].get(usize::from(id))?)?;
        Some((index, usize::from(place)))
    }
}

fn link_places(device: &DeviceInfo) -> Vec<Option<u8>> {
    let highest = device.links.iter().map(|link| link.id).max().unwrap_or(0);
    let place = |id| device.links.iter().position(|link| link.id == id);
    (0..=highest).map(|id| place(id)?.try_into().ok()).collect()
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
    // One match for both would become a jump, whose target no processor can foresee.
    let class = match name {
        Device::Ap(_) => 0,
        Device::Mld(_) => 1,
        Device::Str(_) => 2,
        Device::Emlsr(_) => 3,
        Device::Sld(_) => 4,
        Device::Broadcast => 5,
    };
    let number = match name {
        Device::Ap(number)
        | Device::Mld(number)
        | Device::Str(number)
        | Device::Emlsr(number)
        | Device::Sld(number) => number,
        Device::Broadcast => 0,
    };
    number as usize * CLASSES + class
}
