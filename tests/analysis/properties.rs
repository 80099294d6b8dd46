//! Seeded properties of the trace parser.

use std::fs;

use nstr::analysis::analyze_run;
use nstr::error::exit_status;
use nstr::trace::RunTrace;
use nstr_core::trace::{Access, Frame, Ppdu, TraceSink};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::input::{TABLES, changed, each_line, fixture, utf16};
use crate::script::*;

struct Collected(Vec<Ppdu>);

impl TraceSink for Collected {
    fn ppdu(&mut self, ppdu: &Ppdu) {
        self.0.push(*ppdu);
    }
}

prop_compose! {
    fn any_ppdu()(
        start_ns in 1_000_000..3_000_000u64,
        length_ns in 1..500_000u64,
        link in 0..2u8,
        ends in prop::array::uniform2(select(&[AP, MLD, OTHER_MLD, STR])),
        frame in select(Frame::TRACE_NAMES),
        access in select(Access::TRACE_NAMES),
        counts in any::<[u32; 4]>(),
        times_ns in prop::array::uniform2(0..1_000_000_000_000_000u64),
        wants_response in any::<bool>(),
    ) -> Ppdu {
        Ppdu {
            start_ns,
            end_ns: start_ns + length_ns,
            link,
            sender: ends[0],
            receiver: ends[1],
            frame: Frame::from_name(frame.as_bytes()).unwrap(),
            mpdus: counts[0],
            delivered_bytes: counts[1].into(),
            received_mpdus: counts[2],
            padding_ns: times_ns[0],
            wants_response,
            access: Access::from_name(access.as_bytes()).unwrap(),
            counter: counts[3],
            access_delay_ns: times_ns[1],
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200,
        rng_seed: RngSeed::Fixed(8),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_ppdus_read_back_however_they_are_saved(
        mut ppdus in prop::collection::vec(any_ppdu(), 0..40),
        order in Just(Vec::from_iter(0..14usize)).prop_shuffle(),
        delimiter in select(&[",", ";", "\t", " , "]),
        line_end in select(&["\n", "\r\n", "\r", "\n\n"]),
        (shouted, wide) in any::<(bool, bool)>(),
    ) {
        let folder = Script::new(&ppdus).write();
        let path = folder.path().join("ppdus.csv");
        let text = each_line(&fs::read_to_string(&path).unwrap(), |cells| {
            Vec::from_iter(order.iter().map(|&column| cells[column])).join(delimiter)
        });
        let text = if shouted { text.to_uppercase() } else { text }.replace('\n', line_end);
        fs::write(&path, if wide { utf16(&text, u16::to_be_bytes) } else { text.into() }).unwrap();

        let mut read = Collected(Vec::new());
        let warnings = RunTrace::open(folder.path()).unwrap().replay(&mut read).unwrap();
        ppdus.sort_by_key(|ppdu| ppdu.start_ns);
        prop_assert_eq!((read.0, warnings), (ppdus, Vec::new()));
        prop_assert!(analyze_run(folder.path()).is_ok());
    }

    #[test]
    fn a_table_cut_anywhere_is_refused(name in select(&TABLES), cut: Index, near_end: bool) {
        let folder = changed(&[name], |text| {
            let longest = text.len() - 2;
            text[..longest - cut.index(if near_end { 12 } else { longest })].to_owned()
        });
        let error = analyze_run(folder.path()).unwrap_err();
        prop_assert!(error.to_string().contains(&format!("{name}:")), "{error}");
    }

    #[test]
    fn a_damaged_byte_never_panics_or_quietly_changes_a_throughput(
        name in select(&TABLES),
        place: Index,
        byte in prop_oneof![any::<u8>(), select(b"0123456789,;\"\n.e-")],
    ) {
        let folder = changed(&[name], |text| {
            let mut bytes = text.as_bytes().to_vec();
            bytes[place.index(text.len())] = byte;
            bytes
        });
        match analyze_run(folder.path()) {
            Err(error) => prop_assert_eq!(exit_status(&error), 2),
            Ok(run) => {
                let clean = analyze_run(&fixture()).unwrap();
                prop_assert!(run.throughput == clean.throughput || !run.warnings.is_empty());
            }
        }
    }
}
