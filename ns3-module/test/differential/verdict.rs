//! Judges a run against the stock run of the same network.

use crate::outcome::{Outcome, Stall, Subject};
use crate::run::Crash;

/// One saturating station fills more than this share of its channel with data, even with RTS and
/// without aggregation, and all the light flows together far less.
const SATURATED_AIRTIME: f64 = 0.6;

/// These send only when both links are quiet, or on one link however full that is.
const STARVED_BY_DESIGN: [&str; 3] = ["wait", "conservative", "single-link"];

/// What can go wrong in a run. The failures come first, and then the stalls that are excused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Abort,
    Hang,
    LostAssociation,
    Stall,
    OfNs3,
    Announced,
    Starved,
    CrowdedOut,
    AsInStock,
}

impl Kind {
    pub const ALL: [Kind; 9] = [
        Kind::Abort,
        Kind::Hang,
        Kind::LostAssociation,
        Kind::Stall,
        Kind::OfNs3,
        Kind::Announced,
        Kind::Starved,
        Kind::CrowdedOut,
        Kind::AsInStock,
    ];

    pub fn is_failure(self) -> bool {
        self <= Kind::Stall
    }

    pub fn name(self) -> &'static str {
        match self {
            Kind::Abort => "abort",
            Kind::Hang => "hang",
            Kind::LostAssociation => "lost association",
            Kind::Stall => "stall",
            Kind::OfNs3 => "excused: ns-3's own stall",
            Kind::Announced => "excused: announced",
            Kind::Starved => "excused: starved",
            Kind::CrowdedOut => "excused: crowded out",
            Kind::AsInStock => "excused: as often in stock",
        }
    }
}

pub struct Finding {
    pub kind: Kind,
    pub detail: String,
    /// None if the whole run failed.
    pub subject: Option<Subject>,
}

/// What went wrong in `run` that went well in `stock`. Without `stock`, all that went wrong.
pub fn judge(policy: &str, run: &Result<Outcome, Crash>, stock: Option<&Outcome>) -> Vec<Finding> {
    let finding = |kind, detail, subject| Finding {
        kind,
        detail,
        subject,
    };
    let run = match run {
        Ok(outcome) => outcome,
        Err(Crash::Abort(words)) => return vec![finding(Kind::Abort, words.clone(), None)],
        Err(Crash::Hang) => return vec![finding(Kind::Hang, "out of CPU time".to_owned(), None)],
    };
    let mut findings = Vec::new();
    for (index, device) in run.devices.iter().enumerate() {
        let is_due = stock.is_none_or(|stock| stock.devices[index].kept_hearing_its_ap());
        if is_due && !device.stayed_associated() {
            findings.push(finding(
                Kind::LostAssociation,
                device.name.clone(),
                Some(Subject::Device(index)),
            ));
        }
    }
    for (index, sink) in run.sinks.iter().enumerate() {
        let is_due = stock.is_none_or(|stock| stock.sinks[index].kept_delivering());
        if let Some(stall) = sink.stall.as_ref().filter(|_| is_due) {
            let (kind, cause) = explain(policy, stall, run.resumes[index]);
            let (flow, receiver) = (sink.flow, &run.devices[sink.device].name);
            let from_s = stall.from_s;
            let detail = format!("flow {flow} at {receiver} from {from_s:.3} s{cause}");
            findings.push(finding(kind, detail, Some(Subject::Sink(index))));
        }
    }
    findings
}

fn explain(policy: &str, stall: &Stall, resumes: bool) -> (Kind, String) {
    if let Some(cause) = stall.stock_causes.first() {
        (Kind::OfNs3, format!(": {cause}"))
    } else if let Some(warning) = stall.warnings.first() {
        (Kind::Announced, format!(": {warning}"))
    } else if resumes && stall.kept_from_mac {
        (
            Kind::CrowdedOut,
            ": a full queue keeps its packets from the MAC".to_owned(),
        )
    } else if resumes && stall.higher_airtime > SATURATED_AIRTIME {
        let percent = stall.higher_airtime * 100.0;
        (
            Kind::CrowdedOut,
            format!(": higher categories fill {percent:.0}% of the time"),
        )
    } else if resumes
        && STARVED_BY_DESIGN.contains(&policy)
        && stall.told_of_starvation
        && stall.others_airtime > SATURATED_AIRTIME
    {
        let percent = stall.others_airtime * 100.0;
        (
            Kind::Starved,
            format!(": others fill {percent:.0}% of the time"),
        )
    } else {
        (Kind::Stall, String::new())
    }
}
