//! Holds the closed forms to the stationary laws of the chains written out state by state.

use std::collections::HashMap;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::chains::{ApChain, MldChain, sld_attempt};
use super::windows::Windows;
use crate::predict::markov::Transitions;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Step {
    Counting(u32),
    Sending,
    Refused,
    Holding,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct State {
    copy: usize,
    stage: u32,
    step: Step,
}

/// One copy of the stages. The three chains differ only in these.
struct Stages {
    /// The chance that a success leads into this copy.
    weight: f64,
    collision: f64,
    /// What follows when the counter runs out.
    expiry: Vec<(Step, f64)>,
    hold_succeeds: f64,
}

fn moves(windows: Windows, copies: &[Stages], from: State) -> Vec<(State, f64)> {
    let spread = |copy, stage, steps: &[(Step, f64)], chance: f64| -> Vec<(State, f64)> {
        let state = |step| State { copy, stage, step };
        steps
            .iter()
            .map(|&(step, share)| (state(step), chance * share))
            .collect()
    };
    let draw = |copy, stage: u32, on_zero: &[(Step, f64)], chance: f64| {
        let window = windows.first << stage;
        let mut steps: Vec<_> = (1..window).map(|k| (Step::Counting(k), 1.0)).collect();
        steps.extend(on_zero);
        spread(copy, stage, &steps, chance / f64::from(window))
    };
    let State { copy, stage, step } = from;
    let rules = &copies[copy];
    let redraw = |chance| draw(copy, stage, &[(Step::Refused, 1.0)], chance);
    match step {
        Step::Counting(1) => spread(copy, stage, &rules.expiry, 1.0),
        Step::Counting(k) => spread(copy, stage, &[(Step::Counting(k - 1), 1.0)], 1.0),
        Step::Refused => redraw(1.0),
        Step::Holding => [
            spread(copy, stage, &[(Step::Sending, 1.0)], rules.hold_succeeds),
            redraw(1.0 - rules.hold_succeeds),
        ]
        .concat(),
        Step::Sending => {
            let next_stage = (stage + 1).min(windows.last_stage);
            let mut all = draw(copy, next_stage, &rules.expiry, rules.collision);
            for (index, next) in copies.iter().enumerate() {
                all.extend(draw(
                    index,
                    0,
                    &next.expiry,
                    (1.0 - rules.collision) * next.weight,
                ));
            }
            all
        }
    }
}

/// The stationary mean of any figure of the state.
fn solve(windows: Windows, copies: &[Stages]) -> impl Fn(&dyn Fn(State) -> f64) -> f64 + use<> {
    let mut states = Vec::new();
    for copy in 0..copies.len() {
        for stage in 0..=windows.last_stage {
            let counting = (1..windows.first << stage).map(Step::Counting);
            let steps = [Step::Sending, Step::Refused, Step::Holding]
                .into_iter()
                .chain(counting);
            states.extend(steps.map(|step| State { copy, stage, step }));
        }
    }
    let index: HashMap<State, usize> = states.iter().copied().zip(0..).collect();
    let mut matrix = Transitions::new(states.len());
    for &from in &states {
        let moves = moves(windows, copies, from);
        assert!((moves.iter().map(|(_, chance)| chance).sum::<f64>() - 1.0).abs() < 1e-12);
        for (to, chance) in moves {
            matrix.add(index[&from], index[&to], chance);
        }
    }
    let law = matrix.stationary_law();
    move |figure| {
        states
            .iter()
            .zip(&law)
            .map(|(&state, mass)| mass * figure(state))
            .sum()
    }
}

fn plain(weight: f64, collision: f64) -> Stages {
    Stages {
        weight,
        collision,
        expiry: vec![(Step::Sending, 1.0)],
        hold_succeeds: 0.0,
    }
}

fn is(copy: usize, step: Step) -> impl Fn(State) -> f64 {
    move |state| f64::from(state.copy == copy && state.step == step)
}

fn close(closed_form: f64, matrix: f64) -> bool {
    (closed_form - matrix).abs() <= 1e-11 * matrix
}

fn windows() -> impl Strategy<Value = Windows> {
    (2..=9_u32, 0..=3_u32).prop_map(|(first, last_stage)| Windows { first, last_stage })
}

fn chance() -> impl Strategy<Value = f64> {
    prop_oneof![
        0.01..0.99,
        (-8.0..-2.0).prop_map(|power| 10_f64.powf(power))
    ]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn legacy_closed_form_equals_its_matrix(windows in windows(), collision in chance()) {
        let mean = solve(windows, &[plain(1.0, collision)]);
        prop_assert!(close(sld_attempt(windows, collision), mean(&is(0, Step::Sending))));
    }

    #[test]
    fn ap_closed_form_equals_its_matrix(
        windows in windows(),
        gamma in chance(),
        collision in [chance(), chance()],
        busy in chance(),
    ) {
        let for_mld = Stages {
            expiry: vec![(Step::Refused, busy), (Step::Sending, 1.0 - busy)],
            ..plain(gamma, collision[1])
        };
        let mean = solve(windows, &[plain(1.0 - gamma, collision[0]), for_mld]);
        let attempts = ApChain { windows, gamma, collision, other_link_busy: busy }.attempts();
        prop_assert!(close(attempts[0], mean(&is(0, Step::Sending))));
        prop_assert!(close(attempts[1], mean(&is(1, Step::Sending))));
    }

    #[test]
    fn mld_closed_form_equals_its_matrix(
        windows in windows(),
        collision in chance(),
        busy in chance(),
        other_at_zero in chance(),
        hold_succeeds in chance(),
        idle in chance(),
    ) {
        let expiry = vec![
            (Step::Refused, busy),
            (Step::Sending, (1.0 - busy) * other_at_zero),
            (Step::Holding, (1.0 - busy) * (1.0 - other_at_zero)),
        ];
        let mean = solve(windows, &[Stages { expiry, hold_succeeds, ..plain(1.0, collision) }]);
        let chain = MldChain { windows, collision, other_link_busy: busy, other_at_zero, hold_succeeds };
        let law = chain.law();
        prop_assert!(close(law.attempt, mean(&is(0, Step::Sending))));
        prop_assert!(close(law.holding, mean(&is(0, Step::Holding))));
        let counts_down = mean(&|state| match state.step {
            Step::Counting(slots) => idle.powi(slots as i32),
            _ => 0.0,
        });
        prop_assert!(close(law.counts_down(idle), counts_down));
    }
}
