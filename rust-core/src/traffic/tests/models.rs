use super::{offers, stream};
use crate::network::{FlowSpec, GroupSpec, NetworkSpec, Pattern, StationKind, TrafficKind};

const ON_OFF: Pattern = Pattern::OnOff {
    load_mbps: 8.0,
    on_s: 0.01,
    off_s: 0.03,
};
const VIDEO: Pattern = Pattern::XrVideo {
    load_mbps: 8.0,
    fps: 50.0,
};

fn mean_and_deviation(values: &[f64]) -> (f64, f64) {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
    (mean, (squares / values.len() as f64).sqrt())
}

fn gaps_ms(pattern: Pattern) -> Vec<f64> {
    let offers: Vec<_> = offers(&stream(pattern), 1).take(200_000).collect();
    (offers
        .windows(2)
        .map(|pair| (pair[1].0 - pair[0].0) as f64 / 1e6))
    .collect()
}

#[track_caller]
fn assert_near(found: f64, expected: f64, share: f64) {
    assert!(
        (found / expected - 1.0).abs() <= share,
        "{found} is not {expected}"
    );
}

#[test]
fn every_model_offers_its_load_from_the_start() {
    let load_mbps = 8.0;
    for pattern in [
        Pattern::Constant { load_mbps },
        Pattern::Poisson { load_mbps },
        ON_OFF,
        VIDEO,
    ] {
        let stream = stream(pattern);
        let first_second = |seed| offers(&stream, seed).take_while(|offer| offer.0 < 1_000_000_000);
        let bytes: u64 = (0..2000).flat_map(first_second).map(|offer| offer.1).sum();
        // Four standard errors of on-off, which varies most.
        assert_near(bytes as f64 * 8.0 / 2000e6, load_mbps, 0.02);
    }
}

#[test]
fn constant_gaps_are_even_and_poisson_gaps_exponential() {
    let even = gaps_ms(Pattern::Constant { load_mbps: 8.0 });
    assert!(even.iter().all(|gap| (gap - 1.0).abs() < 2e-6));
    let gaps = gaps_ms(Pattern::Poisson { load_mbps: 8.0 });
    assert_near(mean_and_deviation(&gaps).1, 1.0, 0.015);
    let long = gaps.iter().filter(|&&gap| gap > 2.0).count();
    assert_near(long as f64 / gaps.len() as f64, (-2.0_f64).exp(), 0.025);
}

#[test]
fn spells_and_pauses_have_their_mean_lengths() {
    let gaps = gaps_ms(ON_OFF);
    let pauses: Vec<f64> = (gaps.iter().map(|gap| gap - 0.25).filter(|&ms| ms > 1e-5)).collect();
    assert_near(mean_and_deviation(&pauses).0, 30.0, 0.07);
    assert_near(0.25 * gaps.len() as f64 / pauses.len() as f64, 10.0, 0.07);
}

#[test]
fn video_has_the_sizes_and_the_jitter_of_3gpp() {
    let frames = (0..).zip(offers(&stream(VIDEO), 1).take(100_000));
    let (late_ms, sizes): (Vec<f64>, Vec<f64>) = frames
        .map(|(number, (ns, bytes))| (ns as f64 / 1e6 - 20.0 * f64::from(number), bytes as f64))
        .unzip();
    let (mean, deviation) = mean_and_deviation(&sizes);
    assert_near(mean, 20_000.0, 0.002);
    assert_near(deviation, 0.105 * 20_000.0, 0.01);
    assert!(
        sizes
            .iter()
            .all(|size| (10_000.0..=30_000.0).contains(size))
    );
    let (centre_ms, deviation_ms) = mean_and_deviation(&late_ms);
    // A Gaussian that is cut at two deviations keeps 0.8796 of its deviation.
    assert_near(deviation_ms, 2.0 * 0.8796, 0.01);
    let widest_ms = (late_ms.iter().map(|ms| (ms - centre_ms).abs())).fold(0.0, f64::max);
    assert_near(widest_ms, 4.0, 0.01);
}

#[test]
fn a_station_meets_the_same_packets_whatever_its_kind_and_the_other_groups() {
    let group = |name: &str, kind| GroupSpec {
        name: name.to_owned(),
        kind,
        count: Some(2),
        flows: vec![FlowSpec {
            name: "video".to_owned(),
            traffic: Some(TrafficKind::XrVideo),
            load_mbps: Some(30.0),
            ..FlowSpec::default()
        }],
        ..GroupSpec::default()
    };
    let of_headsets = |stations, seed| -> Vec<Vec<_>> {
        let network = NetworkSpec {
            stations,
            ..NetworkSpec::default()
        }
        .lower()
        .unwrap();
        let streams = network.streams.iter();
        (streams.filter(|it| network.stations[it.station].group == "headset"))
            .map(|stream| offers(stream, seed).take(50).collect())
            .collect()
    };
    let alone = || vec![group("headset", StationKind::Nstr)];
    let packets = of_headsets(alone(), 1);
    let with_others = vec![
        group("tv", StationKind::Legacy),
        group("headset", StationKind::Str),
    ];
    assert_eq!(of_headsets(with_others, 1), packets);
    assert_ne!(of_headsets(alone(), 2), packets);
    let starts: std::collections::BTreeSet<_> = packets.iter().map(|stream| stream[0]).collect();
    assert!(packets.len() >= 2 && starts.len() == packets.len());
}
