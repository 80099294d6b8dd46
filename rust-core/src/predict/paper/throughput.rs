//! Throughputs at the fixed point.

use super::fixed_point::LinkState;
use super::slot::PerDevice;
use crate::predict::{ClassPrediction, Contention, LinkPrediction};

/// What one device gets on `this` link.
pub(super) fn per_device(this: &LinkState, other: &LinkState) -> LinkPrediction {
    let LinkState { inputs, slots, .. } = this;
    let mbps = slots.map(|slot| {
        let rate = slot.successes_per_us();
        PerDevice {
            ap: rate.ap * inputs.payload_bits,
            sld: rate.sld * inputs.payload_bits,
            mld: rate.mld * inputs.payload_bits,
        }
    });
    let contention = |pick: fn(PerDevice) -> f64| Contention {
        attempt_probability: this.mix(|case| pick(slots[case].attempt)),
        collision_probability: this.mix(|case| pick(slots[case].collision)),
        ..Contention::default()
    };
    let sld = (inputs.sld > 0).then(|| ClassPrediction {
        stations: inputs.sld,
        uplink_mbps: this.mix(|case| mbps[case].sld),
        downlink_mbps: mbps[0].ap / f64::from(inputs.sld),
        contention: contention(|device| device.sld),
    });
    let mld = ClassPrediction {
        stations: inputs.mld,
        uplink_mbps: this.mix(|case| {
            let wait_slots = counter_gap(this, other, case, |device| device.mld);
            mbps[case].mld * (1.0 - slots[case].collision.mld).powf(wait_slots)
        }),
        downlink_mbps: mbps[1].ap * kept_after_alignment(this, other) / f64::from(inputs.mld),
        contention: contention(|device| device.mld),
    };
    LinkPrediction {
        sld,
        mld: Some(mld),
        str_mld: None,
        ap: Contention {
            // The two cases are shares of one chain, so they carry their weights already.
            attempt_probability: slots[0].attempt.ap + slots[1].attempt.ap,
            ..contention(|device| device.ap)
        },
    }
}

/// The share of the downlink to MLDs that is left when frames to one station must end together.
fn kept_after_alignment(this: &LinkState, other: &LinkState) -> f64 {
    let same_station = other.slots[1].attempt.ap / f64::from(this.inputs.mld);
    let late_slots = counter_gap(this, other, 1, |device| device.ap);
    let time = &this.inputs.durations;
    let kept = (1.0 - late_slots * time.slot_us / time.data_us).max(0.0)
        * (1.0 - this.slots[1].collision.ap).powf(late_slots);
    1.0 - same_station + same_station * kept
}

/// N_th: the mean absolute difference of a device's fresh draws on the two links.
fn counter_gap(
    this: &LinkState,
    other: &LinkState,
    case: usize,
    device: fn(PerDevice) -> f64,
) -> f64 {
    let collision = |link: &LinkState| device(link.slots[case].collision);
    this.inputs.windows.mean(collision(this), |here| {
        other.inputs.windows.mean(collision(other), |there| {
            let (small, large) = (here.min(there), here.max(there));
            (large - small) / 2.0 + (small * small - 1.0) / (3.0 * large)
        })
    })
}
