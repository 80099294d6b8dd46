//! What a user can ask of a figure.

use crate::render::figure::AxisChoice;
use crate::render::naming::Filter;

/// What a figure shows.
#[derive(Clone, Debug)]
pub(crate) enum Content {
    /// Columns against a key, or against another column.
    Columns {
        x: Option<String>,
        y: Vec<String>,
    },
    Delay {
        unit: Unit,
        is_tail: bool,
    },
    Airtime(Budget),
    Map,
}

/// Whose time is divided.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Budget {
    Links,
    NstrStations,
}

/// What is timed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unit {
    Packets,
    /// Video frames and bursts, until their last packet arrives.
    Frames,
}

/// How the values of a column are drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Mark {
    Lines,
    Bars,
}

/// What a user has decided about a figure. The data decides the rest.
#[derive(Clone, Debug, Default)]
pub(crate) struct Request {
    pub series: Vec<String>,
    pub panels: Vec<String>,
    pub filters: Vec<Filter>,
    pub renamings: Vec<String>,
    pub x_axis: AxisChoice,
    pub y_axis: AxisChoice,
    /// The policy that differences and ratios are from.
    pub versus: Option<String>,
    pub mark: Option<Mark>,
}
