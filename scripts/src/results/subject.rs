//! Whose traffic a figure is about.

use nstr_core::network::{NetworkSpec, StationKind};

use super::FlowClass;
use crate::analysis::pooled::GroupFlow;

/// Whose traffic a figure is about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Subject {
    /// All stations of a class, in one direction.
    Class(FlowClass),
    /// One flow of one group.
    Group(GroupFlow),
}

impl Subject {
    pub fn is_group(&self) -> bool {
        matches!(self, Subject::Group(_))
    }

    pub fn class(&self) -> Option<FlowClass> {
        match self {
            Subject::Class(flow) => Some(*flow),
            Subject::Group(_) => None,
        }
    }

    /// What it becomes in the STR baseline of `network`. None for a class that is merged there with
    /// stations whose traffic may be another.
    pub fn in_baseline(&self, network: &NetworkSpec) -> Option<Subject> {
        match self {
            Subject::Class(flow) => {
                let has = |kind| network.count(kind) > 0;
                let is_merged = flow.in_baseline().class() == "str"
                    && !network.stations.is_empty()
                    && has(StationKind::Nstr)
                    && has(StationKind::Str);
                (!is_merged).then_some(Subject::Class(flow.in_baseline()))
            }
            Subject::Group(flow) if flow.group == "mld" && network.cell.mld > 0 => {
                Some(Subject::Group(GroupFlow {
                    group: "str".to_owned(),
                    ..flow.clone()
                }))
            }
            Subject::Group(_) => Some(self.clone()),
        }
    }
}
