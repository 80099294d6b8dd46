use nstr_policy::{
    Decision, Definition, Params, Policy, Rng, StationAction, StationView, configure,
    declared_params,
};

use crate::policy::{load, parse_spec};

#[derive(Debug, PartialEq)]
struct Knobs {
    max_slots: u32,
    share: f64,
    limit_ns: u64,
    eager: bool,
}

impl Policy for Knobs {
    fn station_access(&mut self, _: &StationView, _: &mut Rng) -> Decision<StationAction> {
        StationAction::Redraw.into()
    }
}

impl Definition for Knobs {
    const NAME: &'static str = "knobs";
    const SUMMARY: &'static str = "";
    const KEEPS_TO_STANDARD: bool = true;

    fn new(params: &mut Params) -> Self {
        let knobs = Knobs {
            max_slots: params.integer("max_slots", 4, 0..=9, ""),
            share: params.number("share", 0.5, 0.0..=1.0, ""),
            limit_ns: params.duration_ns("limit", 45_000, 0..=2_000_000, ""),
            eager: params.flag("eager", false, ""),
        };
        if knobs.eager && knobs.max_slots == 0 {
            params.reject("eager needs slots");
        }
        knobs
    }
}

fn refusal(name: &str, params: &str) -> String {
    let error = parse_spec(name, params)
        .and_then(|spec| load(&spec))
        .unwrap_err();
    assert!(error.is_bad_input());
    error.to_string()
}

#[test]
fn values_are_read_as_people_write_them() {
    let settings = [
        ("Max-Slots", " 9.0"),
        ("share", "1e-1"),
        ("limit", "0.8 µs"),
        ("eager", "TRUE"),
    ];
    let expected = Knobs {
        max_slots: 9,
        share: 0.1,
        limit_ns: 800,
        eager: true,
    };
    assert_eq!(configure(&settings), Ok(expected));
}

#[test]
fn listed_defaults_can_be_typed_back() {
    let declared = declared_params::<Knobs>();
    let settings: Vec<_> = declared
        .iter()
        .map(|param| (&*param.name, &*param.default))
        .collect();
    assert_eq!(settings.len(), 4);
    assert_eq!(configure(&settings), Ok(configure::<Knobs>(&[]).unwrap()));
}

#[test]
fn bad_values_are_refused_with_the_valid_range() {
    for (key, values, range) in [
        ("max_slots", ["10", "-1", "1.5", ""], "from 0 to 9"),
        ("share", ["NaN", "inf", "1.01", "half"], "from 0 to 1"),
        ("limit", ["45", "-1us", "3ms", "NaNs"], "from 0 to 2ms"),
        ("eager", ["2", "maybe", "", "t"], "true or false"),
    ] {
        for value in values {
            let reason = configure::<Knobs>(&[(key, value)]).unwrap_err();
            assert!(reason.contains(key) && reason.contains(range), "{reason}");
        }
    }
    let refused = |settings| configure::<Knobs>(settings).unwrap_err();
    assert_eq!(
        refused(&[("eager", "true"), ("max_slots", "0")]),
        "eager needs slots"
    );
    assert_eq!(
        refused(&[("share", "0"), ("SHARE", "1")]),
        "`share` is set twice"
    );
    assert_eq!(refused(&[("slots", "1")]), "there is no parameter `slots`");
}

#[test]
fn names_ignore_case_and_an_empty_one_is_the_default() {
    let name = |typed| {
        load(&parse_spec(typed, " ").unwrap())
            .unwrap()
            .info()
            .name
            .clone()
    };
    assert_eq!(name(""), "wait");
    assert_eq!(name("Single_Link"), "single-link");
}

#[test]
fn mistakes_get_the_nearest_name() {
    assert!(refusal("pfis", "").contains("did you mean `pifs`?"));
    assert!(refusal("primary", "lnk=1").contains("did you mean `link`?"));
    assert!(refusal("wait", "link=1").ends_with("it has no parameters"));
    assert!(refusal("primary", "link=2").ends_with("`link` must be 0 or 1, not `2`"));
    assert!(refusal("primary", "link").ends_with("`link` is not KEY=VALUE"));
    assert!(refusal("primary", "link=0, link = 1").ends_with("`link` is set twice"));
}
