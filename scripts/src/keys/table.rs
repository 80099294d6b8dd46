//! The one table of keys. Flags, scenario files, `--set`, help and the manual all come from it.

use super::entries::List;
use super::quantity::{
    BYTES, DB, DBM, MBPS, MEGAHERTZ, METRES, MICROSECONDS, MILLISECONDS, NANOSECONDS, PLAIN,
    SECONDS, SHARE,
};
use super::value::{AUTO, Kind, SATURATED};

/// One key. Its flag is its name with hyphens.
#[derive(Debug, PartialEq)]
pub(crate) struct Key {
    /// In a dotted name, `N` stands for an index, `NAME` for a parameter's name, and another word
    /// in capitals for the name of an entry.
    pub name: &'static str,
    pub kind: Kind,
    pub target: Target,
    pub help: &'static str,
}

/// What a key sets.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Target {
    /// The field at this JSON pointer in a `Scenario`.
    Field(&'static str),
    /// The same, for a key in microseconds whose field is in nanoseconds.
    Nanoseconds(&'static str),
    /// The field at this pointer in a `NetworkSpec`, which a `Scenario` lacks.
    Network(&'static str),
    /// This field of a named entry.
    Entry(List, &'static str),
    /// This field of all links, or of one.
    Link(&'static str),
    Load,
    WarmUp,
    Traffic,
    Categories,
    GroupCount,
    Policy(Holder),
    Parameter(Holder),
    /// No part of the scenario, but how it is predicted, run or shown; with its default, if any.
    Option(Option<&'static str>),
}

/// Who runs a policy.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Holder {
    Stations,
    Ap,
    Group,
    Entry(List),
}

/// Keys that help and the manual show together.
pub(crate) struct Section {
    pub heading: &'static str,
    pub keys: &'static [Key],
}

const fn key(name: &'static str, kind: Kind, target: Target, help: &'static str) -> Key {
    Key {
        name,
        kind,
        target,
        help,
    }
}

const fn option(name: &'static str, kind: Kind, default: &'static str, help: &'static str) -> Key {
    let default = if default.is_empty() {
        None
    } else {
        Some(default)
    };
    key(name, kind, Target::Option(default), help)
}

const COUNT: Kind = Kind::Whole(&PLAIN);
const WINDOW: Kind = Kind::Ladder(
    &PLAIN,
    &[
        1, 3, 7, 15, 31, 63, 127, 255, 511, 1023, 2047, 4095, 8191, 16383, 32767,
    ],
);
pub(crate) const LOAD: Kind = Kind::RealOr(&MBPS, SATURATED);
const TIME_MS: Kind = Kind::Real(&MILLISECONDS);
const NAMED: List = List::Stations;
const TIME_US: Kind = Kind::Real(&MICROSECONDS);

/// The key, and the flag, that makes other keys vary in step.
pub(crate) const TOGETHER: &str = "together";

/// The heading of the keys that say how runs are made.
pub(crate) const RUNS: &str = "Runs";

use Holder::{Ap, Group, Stations};
use Kind::{Choice, Ladder, Real, Switch, Whole};
use List::{Bss, Flows, Walls};
use Target::{Entry, Field, Link, Nanoseconds, Network};

/// Every key. A sweep's rows follow this order, with earlier keys changing more slowly.
#[rustfmt::skip]
pub(crate) const SECTIONS: &[Section] = &[
    Section { heading: "Stations", keys: &[
        key("mld", COUNT, Field("/mld"), "NSTR multi-link stations, 0 to 500"),
        key("str_mld", COUNT, Field("/str_mld"), "Multi-link stations without the NSTR limit, 0 to 500"),
        key("emlsr_mld", COUNT, Field("/emlsr_mld"), "Stations in ns-3's EMLSR mode, 0 to 500; they make spectrum the default PHY"),
        key("radius", Real(&METRES), Field("/radius_m"), "Stations stand at random within this many metres of the AP, 0.1 to 100"),
    ]},
    Section { heading: "Links (all, or one as links.N.KEY)", keys: &[
        key("link_count", COUNT, Network("/link_count"), "Links, 1 to 3; three are at 2.4, 5 and 6 GHz unless band is set"),
        key("sld", COUNT, Link("sld"), "802.11ax single-link stations per link, 0 to 500"),
        key("band", Kind::Band, Link("band"), "Band in GHz: 2.4, 5 or 6"),
        key("width", Ladder(&MEGAHERTZ, &[20, 40, 80, 160, 320]), Link("width_mhz"), "Channel width in MHz: 20, 40, 80, 160 or, at 6 GHz, 320; at most 40 at 2.4 GHz"),
        key("mcs", COUNT, Link("mcs"), "MCS of data frames, 0 to 13; at most 11 with legacy stations"),
        key("streams", COUNT, Link("streams"), "Spatial streams, 1 to 4"),
        key("gi", Ladder(&NANOSECONDS, &[800, 1600, 3200]), Link("gi_ns"), "Guard interval in ns: 800, 1600 or 3200"),
        key("cw_min", WINDOW, Link("cw_min"), "Smallest contention window of best effort: 1, 3, 7, 15 and so on"),
        key("cw_max", WINDOW, Link("cw_max"), "Largest contention window of best effort, up to 32767"),
    ]},
    Section { heading: "Traffic", keys: &[
        key("direction", Choice(&["ul", "dl", "both"]), Field("/direction"), "Which flows exist: ul, dl or both"),
        key("load", LOAD, Target::Load, "Offered Mbit/s per flow, 0.001 to 10000, or saturated"),
        key("traffic", Choice(&["saturated", "constant", "poisson"]), Target::Traffic, "Arrivals: saturated, constant or poisson; a load alone means constant"),
        key("payload", Whole(&BYTES), Field("/payload_bytes"), "Bytes per packet, 1 to 2296"),
        key("access_category", Kind::Combination(&["be", "bk", "vi", "vo"]), Target::Categories, "be, bk, vi or vo; be+vi gives each station a flow in both"),
        key("deadline", TIME_MS, Network("/deadline_ms"), "A video frame, or else a packet, that takes more ms is late"),
    ]},
    Section { heading: "Channel (ns-3 only)", keys: &[
        key("channel", Choice(&["ideal", "log-distance"]), Network("/channel"), "ideal, where everybody hears everybody equally well, or log-distance"),
        key("path_loss_exponent", Real(&PLAIN), Network("/path_loss_exponent"), "Exponent of the log-distance loss, 1 to 6"),
        key("bss_loss", Real(&DB), Network("/bss_loss_db"), "Extra loss in dB between devices of different BSSs"),
        key("fading", Choice(&["none", "nakagami"]), Network("/fading"), "none or nakagami"),
        key("tx_power", Real(&DBM), Network("/tx_power_dbm"), "Transmit power in dBm on the log-distance channel, -30 to 40; 16 if not set"),
        key("rate_control", Choice(&["fixed", "ideal", "minstrel", "thompson"]), Network("/rate_control"), "fixed at mcs, or ns-3's ideal, minstrel or thompson"),
        key("walls.WALL.name", Kind::Name, Entry(Walls, "name"), "Adds a straight wall"),
        key("walls.WALL.from", Kind::Position, Entry(Walls, "from"), "One end, as [x, y] in metres"),
        key("walls.WALL.to", Kind::Position, Entry(Walls, "to"), "The other end"),
        key("walls.WALL.loss", Real(&DB), Entry(Walls, "loss_db"), "What a signal loses by crossing it, in dB"),
    ]},
    Section { heading: "BSSs", keys: &[
        key("bss.BSS.name", Kind::Name, Entry(Bss, "name"), "Adds a BSS; with none there is one, at the origin, on all links"),
        key("bss.BSS.position", Kind::Position, Entry(Bss, "position"), "Where its AP stands, as [x, y] in metres; the origin if not set"),
        key("bss.BSS.links", Kind::Links, Entry(Bss, "links"), "Its links, such as [0, 1]; all if not set"),
        key("bss.BSS.tx_power", Real(&DBM), Entry(Bss, "tx_power_dbm"), "Its AP's own tx_power"),
        key("bss.BSS.policy", Kind::Policy, Target::Policy(Holder::Entry(Bss)), "Its AP's policy; else ap_policy, or the one that all its NSTR groups name, or policy"),
        key("bss.BSS.params.NAME", Kind::Parameter, Target::Parameter(Holder::Entry(Bss)), "A parameter of that policy"),
    ]},
    Section { heading: "Named groups", keys: &[
        key("stations.GROUP.name", Kind::Name, Entry(NAMED, "name"), "Adds a group of stations, and makes 0 the default of mld and sld"),
        key("stations.GROUP.kind", Choice(&["nstr", "str", "emlsr", "legacy"]), Entry(NAMED, "kind"), "nstr, str, emlsr or legacy; nstr if not set"),
        key("stations.GROUP.count", COUNT, Entry(NAMED, "count"), "How many, 0 to 500; 1 if not set"),
        key("stations.GROUP.bss", Kind::Name, Entry(NAMED, "bss"), "Their BSS; the first if not set"),
        key("stations.GROUP.position", Kind::Position, Entry(NAMED, "position"), "Where they stand, as [x, y] in metres"),
        key("stations.GROUP.distance", Real(&METRES), Entry(NAMED, "distance_m"), "Or their distance from the AP, in random directions"),
        key("stations.GROUP.radius", Real(&METRES), Entry(NAMED, "radius_m"), "Or their own radius"),
        key("stations.GROUP.links", Kind::Links, Entry(NAMED, "links"), "Their links; all of their BSS's, or for legacy stations its first, if not set"),
        key("stations.GROUP.pair", Kind::Links, Entry(NAMED, "pair"), "The NSTR pair; their last two links if not set"),
        key("stations.GROUP.mcs", COUNT, Entry(NAMED, "mcs"), "Their own mcs, to and from the AP"),
        key("stations.GROUP.streams", COUNT, Entry(NAMED, "streams"), "Their own streams"),
        key("stations.GROUP.tx_power", Real(&DBM), Entry(NAMED, "tx_power_dbm"), "Their own tx_power"),
        key("stations.GROUP.policy", Kind::Policy, Target::Policy(Holder::Entry(NAMED)), "Their own policy"),
        key("stations.GROUP.params.NAME", Kind::Parameter, Target::Parameter(Holder::Entry(NAMED)), "A parameter of that policy"),
        key("stations.GROUP.flows.FLOW.name", Kind::Name, Entry(Flows, "name"), "Adds a flow to each station; a group with none has the top-level traffic"),
        key("stations.GROUP.flows.FLOW.direction", Choice(&["ul", "dl", "both"]), Entry(Flows, "direction"), "Its own direction"),
        key("stations.GROUP.flows.FLOW.traffic", Choice(&["saturated", "constant", "poisson", "on-off", "xr-video", "trace", "tcp"]), Entry(Flows, "traffic"), "saturated, constant, poisson, on-off, xr-video, trace or tcp; a load alone means constant, and a file trace"),
        key("stations.GROUP.flows.FLOW.load", LOAD, Entry(Flows, "load_mbps"), "Mean offered Mbit/s per station and direction"),
        key("stations.GROUP.flows.FLOW.payload", Whole(&BYTES), Entry(Flows, "payload_bytes"), "Its own payload"),
        key("stations.GROUP.flows.FLOW.access_category", Choice(&["be", "bk", "vi", "vo"]), Entry(Flows, "access_category"), "Its own access_category"),
        key("stations.GROUP.flows.FLOW.deadline", TIME_MS, Entry(Flows, "deadline_ms"), "Its own deadline; for xr-video, 10 ms if neither is set"),
        key("stations.GROUP.flows.FLOW.fps", Real(&PLAIN), Entry(Flows, "fps"), "Frames per second of xr-video; 60 if not set"),
        key("stations.GROUP.flows.FLOW.on_time", TIME_MS, Entry(Flows, "on_ms"), "Mean ms of a spell of on-off traffic; 100 if not set"),
        key("stations.GROUP.flows.FLOW.off_time", TIME_MS, Entry(Flows, "off_ms"), "Likewise of a pause"),
        key("stations.GROUP.flows.FLOW.file", Kind::Path, Entry(Flows, "file"), "The trace to replay: a table of sizes with gaps or times, or a pcap"),
    ]},
    Section { heading: "MAC", keys: &[
        key("ampdu", COUNT, Field("/ampdu"), "Most MPDUs per A-MPDU, up to the Block Ack window; at most 256 with legacy stations"),
        key("block_ack_window", COUNT, Field("/block_ack_window"), "Block Ack window in MPDUs, 1 to 1024, shared by an MLD's links"),
        key("block_ack_request", Switch, Field("/block_ack_request"), "Follow a missed Block Ack with a BlockAckReq, not with the data again"),
        key("rts", Switch, Field("/rts"), "Start every data exchange with RTS/CTS"),
        key("txop_limit", Whole(&MICROSECONDS), Field("/txop_limit_us"), "TXOP limit in us, a multiple of 32 from 320 to 8160; 0 allows one exchange"),
    ]},
    Section { heading: "NSTR limits", keys: &[
        key("interference", Switch, Field("/nstr/interference"), "Sending on one link deafens the other"),
        key("start_tolerance", TIME_US, Nanoseconds("/nstr/start_tolerance_ns"), "Most us between the starts of a synchronous start, up to 1000"),
        key("end_tolerance", TIME_US, Nanoseconds("/nstr/end_tolerance_ns"), "Most us between the ends of aligned PPDUs, up to 1000"),
        key("sync_threshold", TIME_US, Nanoseconds("/nstr/sync_threshold_ns"), "A link that is deaf for more us loses medium synchronisation; up to 100000"),
        key("sync_delay", TIME_US, Nanoseconds("/nstr/sync_delay_ns"), "MediumSyncDelay timer in us, up to 100000; 0 turns recovery off"),
        key("sync_energy", Real(&DBM), Field("/nstr/sync_energy_dbm"), "Energy-detect threshold in dBm while that timer runs, -100 to -40"),
        key("sync_attempts", COUNT, Field("/nstr/sync_attempts"), "TXOP attempts while it runs, up to 15; 0 allows any number"),
        key("sync_rts", Switch, Field("/nstr/sync_rts"), "Start such an attempt with RTS"),
        key("sync_renew", Switch, Network("/rules/sync_renew"), "A restart of the timer renews those attempts"),
        key("deaf_loss", Choice(&["rest", "overlap"]), Network("/rules/deaf_loss"), "A deafened link loses the rest of a PPDU, or in ns-3 only the overlap"),
    ]},
    Section { heading: "The AP (ns-3 only)", keys: &[
        key("ofdma", Choice(&["off", "dl", "ul", "both"]), Network("/rules/ofdma"), "Multi-link APs serve several stations at once: off, dl, ul or both; makes spectrum the default PHY"),
        key("ofdma_ack", Choice(&["in-turn", "mu-bar", "aggregated"]), Network("/rules/ofdma_ack"), "They ask for Block Acks in-turn, with a mu-bar trigger, or with one aggregated to the data"),
        key("ofdma_poll", Switch, Network("/rules/ofdma_poll"), "They poll the stations' buffers first; ns-3 then triggers data only with a txop_limit or downlink traffic"),
        key("ofdma_interval", TIME_MS, Network("/rules/ofdma_interval_ms"), "With nothing to send, they contend to trigger after so many ms, 0.1 to 1000"),
        key("assisted_recovery", Switch, Network("/rules/assisted_recovery"), "A station asks for a trigger on the link that it has deafened; makes spectrum the default PHY"),
        key("mobile_ap", Switch, Network("/rules/mobile_ap"), "The first AP's two links are an NSTR pair; only link 0 has beacons and legacy stations"),
        key("unaware_ap", Switch, Network("/rules/unaware_ap"), "The APs know nothing of NSTR, and so break its rules"),
    ]},
    Section { heading: "Simulation", keys: &[
        key("duration", Real(&SECONDS), Field("/duration_s"), "Measured seconds after warm-up, 0.001 to 86400"),
        key("warm_up", Kind::RealOr(&SECONDS, AUTO), Target::WarmUp, "Unmeasured seconds under load, 0 to 86400, or auto"),
        key("phy", Choice(&["yans", "spectrum"]), Field("/phy"), "ns-3's PHY: yans or spectrum"),
        key("shortcuts", Switch, Field("/shortcuts"), "Let ns-3 skip work that does not change what the MAC does"),
    ]},
    Section { heading: "Policies", keys: &[
        key("policy", Kind::Policy, Target::Policy(Stations), "A built-in's name, or the path of a policy crate, library or .py file"),
        key("params.NAME", Kind::Parameter, Target::Parameter(Stations), "A parameter of each listed policy that has it"),
        key("ap_policy", Kind::Policy, Target::Policy(Ap), "The AP's policy, if not the stations'"),
        key("ap_params.NAME", Kind::Parameter, Target::Parameter(Ap), "A parameter of that policy"),
        key("groups.N.count", COUNT, Target::GroupCount, "How many NSTR stations run group N's policy; the rest run policy"),
        key("groups.N.policy", Kind::Policy, Target::Policy(Group), "Group N's policy"),
        key("groups.N.params.NAME", Kind::Parameter, Target::Parameter(Group), "A parameter of that policy"),
        option("baseline", Switch, "false", "Add each point again with its NSTR stations made STR, and compare with that"),
    ]},
    Section { heading: "Prediction", keys: &[
        option("model", Choice(&["paper", "refined"]), "", "paper or refined; predict takes refined (paper under a preset), and compare both"),
        option("preset", Choice(&["paper-analysis"]), "", "paper-analysis: the timing and gamma that give the paper's analysis; for predict"),
        option("gamma", Real(&SHARE), "", "Share of the AP's frames that are for MLDs, 0 to 1; mld / (mld + 2 sld) if not set"),
    ]},
    Section { heading: RUNS, keys: &[
        option("engine", Choice(&["ns3", "fast"]), "ns3", "Simulator: ns3 or fast"),
        option("runs", COUNT, "4", "Replications of each point, 1 to 100000"),
        option("seed", Kind::Seed, "1", "Seed of the first replication; the others count up from it"),
        option("precision", Real(&SHARE), "", "Add runs until the 95% interval of each throughput, and of each delay under load, is within this share of it, such as 2%"),
        option("max_runs", COUNT, "50", "Stop adding runs for precision at this many per point"),
        option("out", Kind::Path, "", "Folder that keeps the runs, tables, figures and report; the same command resumes there"),
        option("pcap", Switch, "false", "Keep ns-3's packet captures with each run; needs out"),
        option("ascii", Switch, "false", "Keep ns-3's ASCII Wi-Fi trace with each run; needs out"),
        option("jobs", COUNT, "", "Runs at a time, 1 to 4096; all cores, or all that Slurm grants, if not set"),
        option("runner", Choice(&["local", "slurm"]), "local", "Where runs execute: local, or slurm as a job array; slurm needs out"),
        option("partition", Kind::Text, "", "Slurm partition"),
        option("time", Kind::Text, "", "Slurm time limit of one run, in Slurm's format"),
        option("account", Kind::Text, "", "Slurm account"),
        option("qos", Kind::Text, "", "Slurm quality of service"),
        option("mem", Kind::Text, "", "Slurm memory for one run, such as 1G"),
        option("sbatch", Kind::Text, "", "Further options for sbatch, such as '--constraint=x86 --nice'"),
    ]},
    Section { heading: "Output", keys: &[
        option("format", Choice(&["table", "json", "csv", "markdown", "latex"]), "table", "table, json, csv, markdown or latex"),
        option("columns", Kind::Words, "", "Print only these columns, in this order, such as policy,mld_dl_delay_p99_ms"),
        option("versus", Kind::Text, "", "The policy that the others are compared with; the baseline, or else the first, if not set"),
        option("per_group", Switch, "false", "Give the figures of each flow of each group; in JSON and CSV, instead of the usual rows"),
        option("per_link", Switch, "false", "Likewise for each link"),
        option("per_device", Switch, "false", "Likewise for each simulated device"),
    ]},
];

/// Every key, in the table's order.
pub(crate) fn all_keys() -> impl Iterator<Item = &'static Key> {
    SECTIONS.iter().flat_map(|section| section.keys)
}

impl Key {
    /// Whether several values make a sweep. `engine` and `model` give a row for each instead.
    pub fn is_swept(&self) -> bool {
        !matches!(self.target, Target::Option(_) | Target::Entry(_, "name")) || self.name == "gamma"
    }

    /// The list whose entries have it, if any.
    pub fn list(&self) -> Option<List> {
        match self.target {
            Target::Entry(list, _)
            | Target::Policy(Holder::Entry(list))
            | Target::Parameter(Holder::Entry(list)) => Some(list),
            _ => None,
        }
    }

    /// Whether it may have several values.
    pub fn takes_list(&self) -> bool {
        self.is_swept() || ["engine", "model", "columns"].contains(&self.name)
    }

    /// Its flag, without the leading hyphens. Dotted keys have none.
    pub fn flag(&self) -> Option<String> {
        (!self.name.contains('.')).then(|| self.name.replace('_', "-"))
    }
}
