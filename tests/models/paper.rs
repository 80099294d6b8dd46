//! The paper's model. Its reference points and closed forms are tested beside its code.

use nstr_core::predict::{Model, PredictOptions, StationClass, predict};
use nstr_core::scenario::{Direction, Scenario};

use crate::grids::point;
use crate::support::{fails, nstr, number, rows};

#[test]
fn the_preset_gives_the_published_legacy_uplink() {
    // The analysis series of Jung et al. for 2 to 7 stations of each kind.
    let published = [158.46, 102.26, 74.31, 57.89, 47.18, 39.6];
    let rows = rows(&mut nstr(
        "predict --preset paper-analysis --mld 2..7 --sld 2..7 --together mld,sld",
    ));
    assert_eq!(rows.len(), published.len());
    for (row, published) in rows.iter().zip(published) {
        assert_eq!(row["source"], "paper-model");
        assert!(
            (number(row, "sld_ul_mbps") - published).abs() < 0.1,
            "{row}"
        );
    }
}

#[test]
fn gamma_sets_the_split_of_the_downlink() {
    let row = &rows(&mut nstr(
        "predict --model paper --mld 3 --sld 3 --gamma 0.2",
    ))[0];
    let ratio = number(row, "sld_dl_mbps") / number(row, "mld_dl_mbps");
    // (1 − γ)/γ, but for the two cases' slightly different mean slots.
    assert!((3.9..4.0).contains(&ratio), "{ratio}");
}

#[test]
fn with_no_mld_it_is_bianchis_model() {
    // HE MCS 8 at 80 MHz: 128 packets take 269 symbols, and a Block Ack takes 40 µs.
    let (data_us, slot_us, aifs_us) = (44.0 + 269.0 * 13.6, 9.0, 43.0);
    for (sld, direction, contenders) in [
        (1, Direction::Ul, 1),
        (4, Direction::Both, 5),
        (20, Direction::Ul, 20),
    ] {
        let scenario = Scenario {
            direction,
            ..point(0, sld, 8, 128)
        };
        let prediction = predict(Model::Paper, &scenario, &PredictOptions::default()).unwrap();
        let station = prediction.links[0].sld.unwrap();
        let (tau, p) = (
            station.contention.attempt_probability,
            station.contention.collision_probability,
        );

        // Equations 7 and 9 of Bianchi (2000), with W = 16 and m = 6.
        let expected =
            2.0 * (1.0 - 2.0 * p) / ((1.0 - 2.0 * p) * 17.0 + 16.0 * p * (1.0 - (2.0 * p).powi(6)));
        assert!((tau - expected).abs() < 1e-12);
        assert!((p - (1.0 - (1.0 - tau).powi(contenders - 1))).abs() < 1e-12);

        let idle = (1.0 - tau).powi(contenders);
        let successes = f64::from(contenders) * tau * (1.0 - p);
        let mean_slot_us =
            idle * slot_us + (1.0 - idle) * (data_us + aifs_us) + successes * (16.0 + 40.0);
        let expected_mbps = tau * (1.0 - p) * 128.0 * 12_000.0 / mean_slot_us;
        assert!(
            (station.uplink_mbps / expected_mbps - 1.0).abs() < 1e-9,
            "{station:?} for {expected_mbps}"
        );
    }
}

#[test]
fn each_of_two_unlike_links_has_the_legacy_uplink_of_its_own_settings() {
    let uplink = |scenario: &Scenario, link: usize| {
        let prediction = predict(Model::Paper, scenario, &PredictOptions::default()).unwrap();
        assert!(prediction.downlink_mbps(StationClass::Mld).unwrap() > 0.0);
        prediction.links[link].sld.unwrap().uplink_mbps
    };
    let like = [point(2, 3, 8, 64), point(2, 6, 4, 64)];
    let unlike = Scenario {
        links: [like[0].links[0], like[1].links[1]],
        ..like[0].clone()
    };
    for (link, like) in like.iter().enumerate() {
        // The other link reaches the legacy stations only through the AP's small share.
        let change = (uplink(&unlike, link) / uplink(like, link) - 1.0).abs();
        assert!(change > 1e-6 && change < 0.02, "link {link}: {change}");
    }
}

#[test]
fn outside_its_domain_it_says_why() {
    for (arguments, reason) in [
        ("--str-mld 1", "STR stations"),
        ("--direction ul", "one direction"),
        ("--load 10", "offered load"),
        ("--policy pifs", "`pifs`"),
        ("--radius 60", "radius above 5 m"),
        ("--end-tolerance 25", "end tolerance above 16 us"),
        ("--rts true", "RTS/CTS"),
        ("--sld 0 --gamma 0.5", "must be 1"),
    ] {
        let errors = fails(&mut nstr(&format!("predict --model paper {arguments}")), 2);
        assert!(errors.contains(reason), "{arguments}: {errors}");
    }
}
