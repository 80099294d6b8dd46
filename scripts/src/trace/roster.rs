//! Finds a run's devices by name, quickly enough to do so for every line.

use nstr_core::trace::{Device, DeviceInfo};

/// Far above the 2007 stations that one AP can have.
pub(super) const HIGHEST_DEVICE_NUMBER: u32 = 99_999;

/// The devices of a run, numbered as `run.json` lists them.
#[derive(Clone, Debug)]
pub(crate) struct Roster {
    devices: Vec<DeviceInfo>,
    index_by_key: Vec<Option<u32>>,
    /// One more than the highest link's number.
    link_count: usize,
    /// By device and link.
    radios: Vec<Option<u32>>,
}

impl Roster {
    pub(crate) fn new(devices: &[DeviceInfo]) -> Result<Roster, String> {
        let mut index_by_key = Vec::new();
        for (index, device) in (0..).zip(devices) {
            check_number(device.name)?;
            let key = device.name.key() as usize;
            index_by_key.resize(index_by_key.len().max(key + 1), None);
            index_by_key[key] = Some(index);
        }
        let links = devices.iter().enumerate().flat_map(|(index, device)| {
            (device.links.iter()).map(move |link| (index, usize::from(link.id)))
        });
        let link_count = links.clone().map(|(_, id)| id + 1).max().unwrap_or(0);
        let mut radios = vec![None; devices.len() * link_count];
        for (radio, (index, id)) in (0..).zip(links) {
            radios[index * link_count + id].get_or_insert(radio);
        }
        Ok(Roster {
            devices: devices.to_vec(),
            index_by_key,
            link_count,
            radios,
        })
    }

    pub(crate) fn devices(&self) -> &[DeviceInfo] {
        &self.devices
    }

    #[inline]
    pub(crate) fn index(&self, name: Device) -> Option<usize> {
        Some((*self.index_by_key.get(name.key() as usize)?)? as usize)
    }

    #[inline]
    pub(crate) fn device(&self, name: Device) -> Option<&DeviceInfo> {
        Some(&self.devices[self.index(name)?])
    }

    pub(crate) fn link_count(&self) -> usize {
        self.link_count
    }

    /// The place of the device's link `id` among the links of all devices, in their order.
    #[inline]
    pub(crate) fn radio(&self, name: Device, id: u8) -> Option<usize> {
        let id = Some(usize::from(id)).filter(|&id| id < self.link_count)?;
        Some(self.radios[self.index(name)? * self.link_count + id]? as usize)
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
