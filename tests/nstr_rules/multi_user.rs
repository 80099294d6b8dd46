//! OFDMA, triggers and the other kinds of AP, through the command.

use nstr::analysis::Rule;
use nstr::trace::RunTrace;
use nstr_core::trace::{Access, Device, Frame, Ppdu, TraceSink};

use crate::runs::{Run, simulate, try_run};

const SHORT: &str = "--width 20 --ampdu 16 --warm-up 0.02 --duration 0.2";

struct Ppdus(Vec<Ppdu>);

impl TraceSink for Ppdus {
    fn ppdu(&mut self, ppdu: &Ppdu) {
        self.0.push(*ppdu);
    }
}

fn run(flags: &str) -> (Run, Vec<Ppdu>) {
    let run = simulate(&format!("{SHORT} {flags}"));
    let mut ppdus = Ppdus(Vec::new());
    (RunTrace::open(&run.folder).unwrap().replay(&mut ppdus)).unwrap();
    (run, ppdus.0)
}

fn clean(flags: &str) -> (Run, Vec<Ppdu>) {
    let (run, ppdus) = run(flags);
    let audit = &run.figures.audit;
    assert_eq!(audit.violations, 0, "{flags}: {:?}", audit.findings);
    (run, ppdus)
}

fn shared_downlinks(ppdus: &[Ppdu]) -> usize {
    let key = |it: &Ppdu| (it.start_ns, it.link, it.sender, it.frame);
    let pairs = ppdus.windows(2).filter(|it| key(&it[0]) == key(&it[1]));
    pairs.filter(|it| it[0].frame == Frame::Data).count()
}

fn triggered(ppdus: &[Ppdu]) -> Vec<&Ppdu> {
    let data = ppdus.iter().filter(|it| it.frame == Frame::Data);
    data.filter(|it| it.access == Access::Response).collect()
}

#[test]
fn multi_user_downlinks_are_aligned_under_every_acknowledgement_sequence() {
    for sequence in ["in-turn", "mu-bar", "aggregated"] {
        for more in ["", "--rts --set links.0.band=2.4", "--txop-limit 2528"] {
            let flags = format!("--ofdma dl --ofdma-ack {sequence} --direction dl {more}");
            let (run, ppdus) = clean(&format!("{flags} --mld 3 --sld 0"));
            assert!(shared_downlinks(&ppdus) > 20, "{flags}");
            assert!(run.figures.audit.downlink.pairs > 10, "{flags}");
        }
    }
}

#[test]
fn a_station_is_triggered_on_both_links_together() {
    for more in ["", "--set links.0.band=2.4"] {
        let (_, ppdus) = clean(&format!("--ofdma ul --direction ul --sld 0 {more}"));
        let answers = triggered(&ppdus);
        let is_joined = |one: &Ppdu| {
            (answers.iter()).any(|other| {
                (other.sender, other.link) == (one.sender, 1 - one.link)
                    && other.end_ns.abs_diff(one.end_ns) <= 8_000
            })
        };
        assert!(answers.iter().filter(|it| is_joined(it)).count() > 10);
    }
}

#[test]
fn each_direction_of_ofdma_is_on_only_when_asked_for() {
    for (ofdma, downlink, uplink) in [
        ("dl", true, false),
        ("ul", false, true),
        ("both", true, true),
    ] {
        let (_, ppdus) = clean(&format!("--ofdma {ofdma} --sld 1 --policy aware"));
        assert_eq!(shared_downlinks(&ppdus) > 0, downlink, "{ofdma}");
        assert_eq!(!triggered(&ppdus).is_empty(), uplink, "{ofdma}");
    }
}

#[test]
fn every_conforming_policy_keeps_the_rules_under_ofdma_and_a_mobile_ap() {
    let policies = nstr_core::policy::built_ins().into_iter();
    for policy in policies.filter(|it| it.keeps_to_standard) {
        for ap in ["--ofdma both --ofdma-poll", "--mobile-ap"] {
            clean(&format!("{ap} --sld 1 --policy {}", policy.name));
        }
    }
}

#[test]
fn assisted_recovery_triggers_a_station_on_the_link_that_it_has_deafened() {
    let (_, ppdus) = clean("--assisted-recovery --policy async --direction ul --mld 1 --sld 0");
    let answers = triggered(&ppdus);
    assert!(answers.len() > 10);
    for answer in answers {
        let earlier = ppdus.iter().filter(|it| it.start_ns < answer.start_ns);
        let is_own_data = |it: &&Ppdu| it.frame == Frame::Data && it.access != Access::Response;
        let asking = earlier
            .filter(is_own_data)
            .rfind(|it| it.link != answer.link);
        assert!(asking.is_none_or(|it| answer.start_ns < it.end_ns + 5_600_000));
    }
}

#[test]
fn a_mobile_ap_keeps_beacons_and_legacy_stations_on_its_primary_link() {
    let (run, ppdus) = clean("--mobile-ap --sld 1");
    let links_of = |is_meant: fn(&Ppdu) -> bool| {
        let mut links = Vec::from_iter(ppdus.iter().filter(|it| is_meant(it)).map(|it| it.link));
        links.sort_unstable();
        links.dedup();
        links
    };
    assert_eq!(links_of(|it| it.frame == Frame::Beacon), [0]);
    assert_eq!(links_of(|it| matches!(it.sender, Device::Sld(_))), [0]);
    let is_downlink = |it: &Ppdu| it.frame == Frame::Data && it.sender == Device::Ap(0);
    assert_eq!(links_of(is_downlink), [0, 1]);
    assert!(run.figures.audit.uplink.pairs > 0);
}

#[test]
fn the_audit_catches_an_ap_that_knows_nothing_of_nstr() {
    for more in ["--direction dl", "--ofdma both"] {
        let (run, _) = run(&format!(
            "--unaware-ap --mld 1 --sld 0 --set links.1.mcs=5 {more}"
        ));
        let audit = &run.figures.audit;
        for rule in [Rule::EndAlignment, Rule::SendWhileReceiving] {
            assert!(audit.violations_by_rule.contains_key(&rule), "{more}");
        }
        let mut violations = audit.findings.iter().filter(|it| it.avoidable);
        assert!(violations.all(|it| it.device == Device::Ap(0)), "{more}");
    }
}

#[test]
fn a_receiver_that_loses_only_the_overlap_decodes_more() {
    let share = |loss| {
        let flags = "--unaware-ap --direction dl --mld 1 --sld 0 --set links.1.mcs=3";
        let (_, ppdus) = run(&format!("{flags} --deaf-loss {loss}"));
        let slow = || (ppdus.iter()).filter(|it| it.frame == Frame::Data && it.link == 1);
        let received: u32 = slow().map(|it| it.received_mpdus).sum();
        f64::from(received) / f64::from(slow().map(|it| it.mpdus).sum::<u32>())
    };
    // A Block Ack on the fast link overlaps one or two of the slow link's sixteen MPDUs.
    assert!(share("overlap") > 0.7 && share("rest") < 0.5);
}

#[test]
fn what_cannot_go_together_is_refused_by_name() {
    for (flags, words) in [
        ("--ofdma dl --engine fast", "OFDMA"),
        ("--mobile-ap --engine fast", "mobile AP"),
        ("--ofdma dl --phy yans", "needs phy = spectrum"),
        ("--ofdma dl --set links.1.gi=3200", "needs one gi"),
        ("--mobile-ap --ofdma ul", "cannot go with ofdma"),
        ("--mobile-ap --str-mld 1", "for NSTR stations alone"),
        ("--width 320", "needs the 6 GHz band"),
        ("--band 6 --width 320", "use --engine fast"),
    ] {
        let error = try_run(&format!("simulate {flags}")).err().unwrap();
        assert!(error.contains(words), "{error}");
    }
}

/// Each seed has a rare moment, in which a device or the audit could go wrong.
#[test]
fn conforming_policies_get_through_rare_moments() {
    for flags in [
        // The AP answers an RTS while it still waits for a multi-user PPDU's answers.
        "--mld 1 --sld 0 --policy conservative --ofdma dl --mcs 11 --seed 1087 --warm-up 0 --duration 0.02",
        // A station that was deaf to its preamble cannot sense a narrow triggered PPDU.
        "../scenarios/tri-band.toml --policy adaptive --ofdma ul --seed 1271 --warm-up 0 --duration 0.08",
        // A multi-user PPDU starts with the window.
        "--mld 3 --ofdma both --ofdma-ack mu-bar --rate-control thompson --block-ack-request true --seed 1121 --warm-up 0 --duration 0.01",
        // A station misses an MU-RTS that another answers.
        "--sld 0 --policy adaptive --ofdma dl --rts true --warm-up 0.02 --duration 0.3",
        // A short deaf spell spoils a preamble, and the PPDU goes on.
        "--mld 3 --sld 0 --policy aware --payload 77 --txop-limit 4096 --deaf-loss overlap --phy spectrum --seed 1325 --warm-up 0.02 --duration 0.08",
    ] {
        let audit = simulate(flags).figures.audit;
        assert_eq!(audit.violations, 0, "{flags}: {:?}", audit.findings);
    }
}
