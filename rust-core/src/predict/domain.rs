//! What neither model can describe.

use super::{Model, PredictError, PredictOptions};
use crate::airtime::{DataRate, Format};
use crate::scenario::{LinkConfig, Scenario, Traffic};

/// SIFS, with the signal extension at 2.4 GHz.
const LONGEST_END_TOLERANCE_NS: u64 = 16_000;

pub(super) fn not_covered(model: Model, what: impl Into<String>) -> PredictError {
    PredictError::NotCovered {
        model,
        what: what.into(),
    }
}

/// Fails with the first setting that is impossible or outside both models.
pub(super) fn check(
    model: Model,
    scenario: &Scenario,
    options: &PredictOptions,
) -> Result<(), PredictError> {
    scenario
        .validate()
        .map_err(|error| PredictError::Invalid(error.to_string()))?;
    check_gamma(scenario, options.gamma)?;
    let gaps = [
        (
            scenario.traffic != Traffic::Saturated,
            "an offered load, only saturated queues",
        ),
        (scenario.emlsr_mld > 0, "EMLSR stations"),
        (
            scenario.access_categories.len() != 1,
            "several access categories at once",
        ),
        (
            !scenario.has_ideal_channel(),
            "a radius above 5 m, where frames may be captured or lost",
        ),
        (
            scenario.mld > 0 && scenario.nstr.end_tolerance_ns > LONGEST_END_TOLERANCE_NS,
            "an end tolerance above 16 us, at which one link's response spoils the other's PPDU",
        ),
        (scenario.rts, "RTS/CTS"),
        (scenario.txop_limit_us > 0, "a TXOP limit above zero"),
        (
            scenario.block_ack_request,
            "a BlockAckReq after a missed Block Ack",
        ),
    ];
    refuse_first(model, &gaps)
}

/// Fails with the first of `gaps` that applies.
pub(super) fn refuse_first(model: Model, gaps: &[(bool, &str)]) -> Result<(), PredictError> {
    match gaps.iter().find(|(applies, _)| *applies) {
        Some((_, what)) => Err(not_covered(model, *what)),
        None => Ok(()),
    }
}

/// The rate of `link` in `format`.
pub(super) fn data_rate(format: Format, link: &LinkConfig) -> Result<DataRate, PredictError> {
    DataRate::new(format, link).ok_or_else(|| {
        PredictError::Invalid(format!(
            "there is no {format:?} rate with MCS {}, {} MHz, {} streams and a guard interval of {} ns",
            link.mcs, link.width_mhz, link.streams, link.gi_ns
        ))
    })
}

fn check_gamma(scenario: &Scenario, gamma: Option<f64>) -> Result<(), PredictError> {
    let Some(gamma) = gamma else { return Ok(()) };
    let others = scenario.str_mld > 0 || scenario.links.iter().any(|link| link.sld > 0);
    let rule = if !(0.0..=1.0).contains(&gamma) {
        "lie between 0 and 1"
    } else if scenario.mld == 0 && gamma != 0.0 {
        "be 0 when there is no NSTR station"
    } else if !others && gamma != 1.0 {
        "be 1 when every station is an NSTR station"
    } else {
        return Ok(());
    };
    Err(PredictError::Invalid(format!(
        "gamma is the share of the AP's frames for NSTR stations, so it must {rule}, not {gamma}"
    )))
}
