//! Holds the solver to points that a separate implementation computed.

use std::collections::HashMap;

use super::fixed_point::solve;
use super::inputs::{Gaps, LinkInputs, PaperPpdu};
use super::throughput::per_device;
use super::windows::Windows;

const REFERENCE: &str = include_str!("../../../data/paper-model-reference.csv");
const INPUT_COLUMNS: usize = 15;

fn inputs(row: &HashMap<String, f64>) -> LinkInputs {
    let ppdu = PaperPpdu {
        mpdus: row["n_a"] as u32,
        subframe_bytes: (row["payload"] + row["overhead"]) as u64,
        bits_per_symbol: row["r_su"],
        symbol_us: row["sigma"],
        preamble_us: row["t_phy"],
    };
    let gaps = Gaps {
        slot_us: row["slot"],
        sifs_us: row["sifs"],
        block_ack_us: row["t_ack"],
        extra_us: row["t_extra"],
    };
    LinkInputs {
        sld: row["n_sld"] as u32,
        mld: row["n_mld"] as u32,
        gamma: row["gamma"],
        windows: Windows {
            first: row["w0"] as u32,
            last_stage: row["m"] as u32,
        },
        payload_bits: 8.0 * row["payload"] * row["n_a"],
        durations: gaps.around(ppdu.duration_us()),
    }
}

/// Every result column of the reference, for `link` of a pair of equal links.
fn results(inputs: LinkInputs, link: usize) -> Vec<(&'static str, f64)> {
    let solved = solve(&[inputs; 2]).expect("convergence");
    let (this, other) = (&solved[link], &solved[1 - link]);
    let [one, two] = this.slots;
    let prediction = per_device(this, other);
    let (sld, mld) = (prediction.sld, prediction.mld.expect("an MLD"));
    vec![
        ("t_data", inputs.durations.data_us),
        ("t_success", inputs.durations.success_us),
        ("t_collision", inputs.durations.collision_us),
        ("tau_ap_sld", one.attempt.ap),
        ("tau_ap_mld", two.attempt.ap),
        ("tau_sld_1", one.attempt.sld),
        ("tau_sld_2", two.attempt.sld),
        ("tau_mld_1", one.attempt.mld),
        ("tau_mld_2", two.attempt.mld),
        ("y_1", this.hold_succeeds[0]),
        ("y_2", this.hold_succeeds[1]),
        ("p_ap_sld", one.collision.ap),
        ("p_ap_mld", two.collision.ap),
        ("p_sld_1", one.collision.sld),
        ("p_sld_2", two.collision.sld),
        ("p_mld_1", one.collision.mld),
        ("p_mld_2", two.collision.mld),
        ("x_ap", other.busy_for_ap()),
        ("x_mld", other.busy_for_mld()),
        ("phi_1", one.mean_us),
        ("phi_2", two.mean_us),
        ("s_ul_sld", sld.map_or(0.0, |sld| sld.uplink_mbps)),
        ("s_ul_mld", mld.uplink_mbps),
        (
            "s_dl_sld",
            sld.map_or(0.0, |sld| sld.downlink_mbps * f64::from(sld.stations)),
        ),
        ("s_dl_mld", mld.downlink_mbps * f64::from(mld.stations)),
    ]
}

#[test]
fn every_reference_value_is_met_on_both_links() {
    let rows: Vec<HashMap<String, f64>> = csv::Reader::from_reader(REFERENCE.as_bytes())
        .deserialize()
        .collect::<Result<_, _>>()
        .expect("numbers");
    assert_eq!(rows.len(), 22);
    for (index, row) in rows.iter().enumerate() {
        for link in 0..2 {
            let results = results(inputs(row), link);
            assert_eq!(results.len(), row.len() - INPUT_COLUMNS);
            for (column, value) in results {
                let expected = row[column];
                assert!(
                    (value - expected).abs() <= 1e-7 * expected.abs(),
                    "row {}, {column}: {value}, not {expected}",
                    index + 1
                );
            }
        }
    }
}
