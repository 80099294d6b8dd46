//! The words around a table or figure: what the keys mean, what was fixed, how it was measured.

use nstr_core::network::{ChannelKind, GroupSpec, NetworkSpec, StationKind};
use nstr_core::scenario::Scenario;
use nstr_core::trace::Device;
use serde_json::Value;

pub(in crate::render) use crate::keys::points::BASELINE;
use crate::render::Column;
use crate::results::{Grid, Row};

/// The unit of every throughput.
pub(in crate::render) const UNIT: &str = "Mbit/s per device per link";

/// The unit of load and throughput wherever a load is offered, and in the rows by group.
pub(in crate::render) const STATION_UNIT: &str = "Mbit/s per station, all its links together";

/// The classes of device that a model knows, with their titles.
pub(super) const DEVICES: [(&str, &str); 4] = [
    ("sld", "Legacy station"),
    ("mld", "NSTR station"),
    ("str", "STR station"),
    ("ap", "AP"),
];

/// A caption that listed more would be longer than its table.
const MOST_GROUPS_NAMED: usize = 6;

/// A key's name in two short lines, with its unit.
fn heading(key: &str) -> (&str, &str) {
    match key {
        "policy" => ("Policy", ""),
        "mld" => ("NSTR", "stations"),
        "str_mld" => ("STR", "stations"),
        "emlsr_mld" => ("EMLSR", "stations"),
        "sld" => ("Legacy", "per link"),
        "mcs" => ("MCS", ""),
        "width" => ("Width", "(MHz)"),
        "gi" => ("Guard", "(ns)"),
        "payload" => ("Payload", "(bytes)"),
        "ampdu" => ("A-MPDU", "(MPDUs)"),
        "cw_min" => ("CWmin", ""),
        "cw_max" => ("CWmax", ""),
        "load" => ("Load", "(Mbit/s)"),
        "duration" => ("Duration", "(s)"),
        "warm_up" => ("Warm-up", "(s)"),
        "txop_limit" => ("TXOP limit", "(µs)"),
        "radius" => ("Radius", "(m)"),
        "deadline" => ("Deadline", "(ms)"),
        other => (other.strip_prefix("params.").unwrap_or(other), ""),
    }
}

/// The heading of a key of a named group, flow, BSS or wall: `headset video`, `load (Mbit/s)`.
pub(in crate::render) fn heading_of_entry(key: &str) -> Option<(String, String)> {
    let (owner, own) = match key.splitn(5, '.').collect::<Vec<_>>()[..] {
        ["stations", group, "flows", flow, own] => (format!("{group} {flow}"), own),
        ["stations" | "bss" | "walls", name, own] | [_, name, "params", own] => {
            (name.to_owned(), own)
        }
        _ => return None,
    };
    let unit = match own {
        "load" => " (Mbit/s)",
        "payload" => " (bytes)",
        "deadline" | "on_time" | "off_time" => " (ms)",
        "distance" | "radius" | "position" => " (m)",
        "tx_power" => " (dBm)",
        "loss" => " (dB)",
        _ => "",
    };
    let is_entry = !key.starts_with("groups.");
    is_entry.then(|| (owner, format!("{own}{unit}")))
}

pub(in crate::render) fn key_column(key: &str) -> Column {
    let (title, subtitle) = heading(key);
    let (title, subtitle) = heading_of_entry(key).unwrap_or((title.into(), subtitle.into()));
    Column::new(key).titled(title).subtitled(subtitle)
}

/// A key's name on an axis.
pub(in crate::render) fn key_label(key: &str) -> String {
    match (key, heading(key)) {
        ("sld", _) => "Legacy stations per link".to_owned(),
        ("gi", _) => "Guard interval (ns)".to_owned(),
        ("load", _) => "Offered load per flow (Mbit/s)".to_owned(),
        (_, (title, subtitle)) => format!("{title} {subtitle}").trim_end().to_owned(),
    }
}

/// A key's value without JSON's quotation marks.
pub(in crate::render) fn plain(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Null => "–".to_owned(),
        other => other.to_string(),
    }
}

/// `1 run`, `3 runs`.
pub(in crate::render) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// What every point has in common: `2 NSTR stations, 2 legacy stations per link, policy wait.`
pub(in crate::render) fn setting(grid: &Grid) -> Option<String> {
    if grid.sites.iter().any(|site| site.point.has_named_groups()) {
        return setting_of_groups(grid);
    }
    let count = |key| grid.common_value(key).and_then(Value::as_u64);
    let stations = |key, noun| count(key).filter(|&n| n > 0).map(|n| counted(n, noun));
    let mut parts = Vec::new();
    parts.extend(stations("mld", "NSTR station"));
    parts.extend(stations("str_mld", "STR station"));
    parts.extend(stations("emlsr_mld", "EMLSR station"));
    let third = grid.common_value("links.2.sld");
    parts.extend(match (count("sld"), grid.common_value("links.1.sld")) {
        (Some(first), Some(second)) if third.is_some_and(Value::is_number) => {
            let second = second.as_u64().unwrap_or(first);
            third.map(|third| format!("{first}, {second} and {third} legacy stations"))
        }
        (Some(first), Some(_)) if third.is_none() => {
            Some(counted(first, "legacy station") + " on link 0")
        }
        (Some(0), Some(Value::Null)) => Some("no legacy stations".to_owned()),
        (Some(each), Some(Value::Null)) => Some(counted(each, "legacy station") + " per link"),
        (Some(first), Some(second)) => Some(format!("{first} and {second} legacy stations")),
        (Some(first), None) => Some(counted(first, "legacy station") + " on link 0"),
        (None, Some(Value::Number(second))) => Some(format!("{second} legacy on link 1")),
        (None, _) => None,
    });
    if let (Some(Value::String(policy)), false) =
        (grid.common_value("policy"), count("mld") == Some(0))
    {
        parts.push(format!("policy {policy}"));
    }
    parts.extend(other_policies(grid));
    let mut sentence = parts.join(", ");
    sentence.get_mut(..1)?.make_ascii_uppercase();
    Some(sentence + ".")
}

/// The same for named groups: `Stations: headset (2 NSTR), laptop (1 legacy). Policy wait.`
fn setting_of_groups(grid: &Grid) -> Option<String> {
    let networks = grid.sites.iter().map(|site| site.point.network.as_ref());
    let networks: Vec<&NetworkSpec> = networks.collect::<Option<_>>()?;
    let describe = |group: &GroupSpec| {
        let holds = |is_alike: &dyn Fn(&GroupSpec) -> bool| {
            let mut each = networks.iter().map(|network| &network.stations);
            each.all(|groups| (groups.iter()).any(|it| it.name == group.name && is_alike(it)))
        };
        let kind = match group.kind {
            StationKind::Nstr => "NSTR",
            StationKind::Str => "STR",
            StationKind::Emlsr => "EMLSR",
            StationKind::Legacy => "legacy",
        };
        let count = holds(&|it| it.count() == group.count()).then(|| group.count().to_string());
        let kind = holds(&|it| it.kind == group.kind).then(|| kind.to_owned());
        let words: Vec<String> = count.into_iter().chain(kind).collect();
        (!words.is_empty()).then(|| format!("{} ({})", group.name, words.join(" ")))
    };
    let groups = &networks.first()?.stations;
    let mut sentences = Vec::new();
    if groups.len() > MOST_GROUPS_NAMED {
        sentences.push(format!("{} groups of stations.", groups.len()));
    } else if let named @ [_, ..] = &Vec::from_iter(groups.iter().filter_map(describe))[..] {
        sentences.push(format!("Groups: {}.", named.join(", ")));
    }
    // Positions suggest otherwise.
    let hears_all = |it: &&NetworkSpec| it.bss.len() > 1 && it.channel == ChannelKind::Ideal;
    if networks.iter().all(hears_all) {
        sentences.push("Everybody hears everybody.".to_owned());
    }
    // Where groups have policies of their own, one name would be wrong for some.
    let is_shared = networks.iter().all(|network| {
        let main = network.main_policy();
        (network.lower_unchecked()).is_ok_and(|settled| {
            let mut nstr = settled.stations.iter().flat_map(|it| &it.nstr).peekable();
            nstr.peek().is_some() && nstr.all(|it| it.policy == *main)
        })
    });
    let policy = grid.common_value("policy").filter(|_| is_shared);
    sentences.extend(policy.map(|policy| format!("Policy {}.", plain(policy))));
    (!sentences.is_empty()).then(|| sentences.join(" "))
}

/// Who runs another policy than the one that the rows name, if that is so at every point.
fn other_policies(grid: &Grid) -> Option<String> {
    let of = |scenario: &Scenario| {
        let stations = scenario.groups.iter().map(|group| {
            let count = counted(group.count.into(), "station");
            format!("{} at {count}", group.policy.display_name())
        });
        let ap = scenario.ap_policy.iter();
        let ap = ap.map(|policy| format!("{} at the AP", policy.display_name()));
        stations.chain(ap).collect::<Vec<_>>()
    };
    let scenarios = grid
        .sites
        .iter()
        .flat_map(|site| &site.point.network)
        .map(|it| &it.cell);
    let mut each = scenarios.filter(|scenario| scenario.mld > 0).map(of);
    let first = each.next().filter(|others| !others.is_empty())?;
    (each.all(|others| others == first)).then(|| format!("but {}", first.join(" and ")))
}

/// The fewest and the most runs behind a simulated row.
pub(in crate::render) fn run_counts(grid: &Grid) -> Option<(u32, u32)> {
    let counts = grid.rows().filter_map(|row| row.runs);
    counts.clone().min().zip(counts.max())
}

/// How the simulated figures were measured: `3 runs of 5 s`.
pub(in crate::render) fn effort(grid: &Grid) -> Option<String> {
    let runs = match run_counts(grid)? {
        (fewest, most) if fewest == most => counted(most.into(), "run"),
        (fewest, most) => format!("{fewest} to {most} runs"),
    };
    let scenarios = grid
        .sites
        .iter()
        .filter_map(|site| site.point.network.as_ref());
    let mut durations = scenarios.map(|network| network.cell.duration_s);
    Some(match durations.next() {
        Some(seconds) if durations.all(|other| other == seconds) => {
            format!("{runs} of {seconds} s")
        }
        _ => runs,
    })
}

/// The warning that a figure without an interval calls for.
pub(in crate::render) fn single_run_note(grid: &Grid) -> Option<&'static str> {
    let (fewest, _) = run_counts(grid)?;
    (fewest == 1).then_some("One run gives no confidence interval, so its noise is unknown.")
}

/// What made the figures, and how: `Fast engine, 4 runs of 5 s.`
pub(in crate::render) fn origin(grid: &Grid) -> Option<String> {
    let mut parts: Vec<String> = match grid.sources()[..] {
        [source] => vec![source.title().to_owned()],
        _ => Vec::new(),
    };
    parts.extend(effort(grid));
    (!parts.is_empty()).then(|| parts.join(", ") + ".")
}

/// `3 violations of the NSTR rules, under pifs`, if there are any.
fn violations(grid: &Grid) -> Option<String> {
    let total: u64 = grid.rows().filter_map(|row| row.violations).sum();
    let faulty = grid.filtered(|_, row| row.violations > Some(0));
    let policies = Vec::from_iter(faulty.values("policy").into_iter().map(plain));
    let culprits = match grid.common_value("policy") {
        Some(_) => String::new(),
        None => format!(", under {}", policies.join(", ")),
    };
    (total > 0).then(|| {
        format!(
            "{} of the NSTR rules{culprits}",
            counted(total, "violation")
        )
    })
}

/// What the audit found, if any of the rows is a simulation's.
pub(super) fn violations_note(grid: &Grid) -> Option<String> {
    let is_audited = grid.rows().any(|row| row.violations.is_some());
    is_audited.then(|| match violations(grid) {
        Some(found) => format!("The runs hold {found}; nstr analyze lists them."),
        None => "No run broke an NSTR rule.".to_owned(),
    })
}

/// For figures, and tables that have no place for it.
pub(crate) fn violations_warning<'a>(rows: impl IntoIterator<Item = &'a Row>) -> Option<String> {
    violations(&Grid::of(rows)).map(|found| format!("the runs hold {found}"))
}

/// Which of a trace's devices each named BSS and group is: `headset is mld0 and mld1; tv is sld0`.
pub(in crate::render) fn device_key(spec: &NetworkSpec) -> Option<String> {
    let network = spec.lower_unchecked().ok()?;
    let bsss = spec.bss.iter().zip(0..);
    let mut parts =
        Vec::from_iter(bsss.map(|(bss, at)| format!("{} is {}", bss.name, Device::Ap(at))));
    for group in &spec.stations {
        let members = network.stations.iter().filter(|it| it.group == group.name);
        let members = match &Vec::from_iter(members.map(|it| it.device().to_string()))[..] {
            [] => continue,
            [first, _, .., last] => format!("{first} to {last}"),
            few => few.join(" and "),
        };
        parts.push(format!("{} is {members}", group.name));
    }
    let is_brief = (1..=2 * MOST_GROUPS_NAMED).contains(&parts.len());
    is_brief.then(|| parts.join("; "))
}

/// How a comparison got its intervals, as the end of a sentence.
pub(super) fn pairing(grid: &Grid) -> &'static str {
    match run_counts(grid) {
        Some((_, 2..)) => ", with runs paired by seed",
        _ => "",
    }
}
