//! A link with no MLD, where the AP is one more ordinary contender: Bianchi's model.

use super::chains::sld_attempt;
use super::inputs::LinkInputs;
use super::slot::{PerDevice, Slot};
use crate::predict::roots::bisect;
use crate::predict::{ClassPrediction, Contention, LinkPrediction};
use crate::scenario::Direction;

pub(super) fn predict(link: &LinkInputs, direction: Direction) -> LinkPrediction {
    let stations_send = direction.has_uplink() && link.sld > 0;
    let ap_sends = direction.has_downlink() && link.sld > 0;
    let contenders = u32::from(stations_send) * link.sld + u32::from(ap_sends);
    let attempt = common_attempt(link, contenders);
    let only_if = |sends: bool, figure: f64| if sends { figure } else { 0.0 };
    let slot = Slot::new(
        link,
        PerDevice {
            ap: only_if(ap_sends, attempt),
            sld: only_if(stations_send, attempt),
            mld: 0.0,
        },
    );
    let successes = slot.successes_per_us();
    LinkPrediction {
        sld: (link.sld > 0).then(|| ClassPrediction {
            stations: link.sld,
            uplink_mbps: successes.sld * link.payload_bits,
            downlink_mbps: successes.ap * link.payload_bits / f64::from(link.sld),
            contention: Contention {
                attempt_probability: slot.attempt.sld,
                collision_probability: only_if(stations_send, slot.collision.sld),
                ..Contention::default()
            },
        }),
        mld: None,
        str_mld: None,
        ap: Contention {
            attempt_probability: slot.attempt.ap,
            collision_probability: only_if(ap_sends, slot.collision.ap),
            ..Contention::default()
        },
    }
}

/// The root of τ = B(1 − (1 − τ)^(n − 1)). The right side falls with τ, so bisection finds it.
fn common_attempt(link: &LinkInputs, contenders: u32) -> f64 {
    let rivals = contenders.saturating_sub(1) as i32;
    bisect(|attempt| sld_attempt(link.windows, 1.0 - (1.0 - attempt).powi(rivals)) > attempt)
}
