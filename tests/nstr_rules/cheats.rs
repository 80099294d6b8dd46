//! The audit catches a cheat for each of its rules, in both engines.

use std::fs;

use nstr::analysis::{Rule, RunFigures, analyze_run};

use crate::runs::simulate;
use crate::unruly_policies::with_policy;

const CELL: &str = "--mld 1 --width 20 --ampdu 4 --duration 0.2";

/// A way to cheat, where it can be done, and the rules that it breaks: its own first, and then
/// those that it cannot help breaking too.
const CHEATS: [(&str, &str, &[Rule]); 6] = [
    (
        "late-start",
        // A deaf link's counter stands still, so only a radio without interference can do this.
        "--sld 0 --direction ul --set interference=false",
        &[
            Rule::StartAlignment,
            Rule::EndAlignment,
            Rule::SendWhileReceiving,
        ],
    ),
    (
        "ragged-end",
        "--sld 0 --direction dl",
        &[Rule::EndAlignment, Rule::SendWhileReceiving],
    ),
    (
        "talk-over",
        "--sld 1",
        &[Rule::SendWhileReceiving, Rule::SendOverGroupFrame],
    ),
    (
        "talk-over",
        "--sld 0 --direction ul",
        &[Rule::SendOverGroupFrame],
    ),
    (
        "free-ride",
        "--sld 1 --direction ul",
        &[Rule::UnexpiredCounter],
    ),
    ("pounce", "--sld 1 --direction ul", &[Rule::CarrierSense]),
];

fn broken_rules(run: &RunFigures) -> Vec<Rule> {
    run.audit.violations_by_rule.keys().copied().collect()
}

#[test]
fn each_cheat_is_caught_by_its_rule_and_the_honest_policy_by_none() {
    with_policy(include_str!("policies/cheat.rs"), |policy| {
        let policy = shlex::try_quote(policy).unwrap();
        for engine in ["fast", "ns3"] {
            for (way, scene, rules) in CHEATS {
                let broken = |way: &str| {
                    let flags = format!("--engine {engine} --policy {policy} --param way={way}");
                    broken_rules(&simulate(&format!("{CELL} {scene} {flags}")).figures)
                };
                let found = broken(way);
                let context = format!("{way} in {engine}");
                assert!(found.contains(&rules[0]), "{context}: {found:?}");
                assert!(
                    found.iter().all(|rule| rules.contains(rule)),
                    "{context}: {found:?}"
                );
                assert_eq!(broken("never"), [], "the scene of {context}");
            }
        }
    });
}

/// Recovery is the engines' mechanism, which no policy can get round. So here the engine is the
/// cheat: it runs without a limit that the run's description then claims.
#[test]
fn an_engine_that_skips_medium_sync_recovery_is_caught() {
    for engine in ["fast", "ns3"] {
        let flags = "--sld 0 --direction ul --policy async --set sync_rts=false";
        let run = simulate(&format!("{CELL} --engine {engine} {flags}"));
        assert_eq!(broken_rules(&run.figures), [], "{engine}");

        let path = run.folder.join("run.json");
        let text = fs::read_to_string(&path).unwrap();
        fs::write(
            path,
            text.replace("\"sync_rts\": false", "\"sync_rts\": true"),
        )
        .unwrap();
        let claimed = analyze_run(&run.folder).unwrap();
        assert_eq!(broken_rules(&claimed), [Rule::MediumSync], "{engine}");
    }
}
