//! The cxx bridge: every call that the ns-3 module makes into the core.

mod airtime;
mod arrivals;
mod bundle;
mod edge;
mod link;
mod plan;
mod policy;
mod predictor;
mod sync_timer;
mod trace;

use airtime::{data_ppdu_ns, non_ht_ppdu_ns};
use arrivals::{RunArrivals, read_arrivals};
use plan::read_run_plan;
use policy::{DevicePolicy, built_in_policies, metrics_period_ns, new_busy_meter, new_policy};
use predictor::{default_model_scenario, predict};
use sync_timer::{SyncTimer, default_limits, new_sync_timer};
use trace::{TraceWriter, create_request_trace, create_trace, device_name, finish_trace};

use crate::busy_meter::BusyMeter;
use crate::sharing::deciding_share;

#[cxx::bridge(namespace = "nstr")]
mod ffi {
    /// See `nstr_policy::Activity`.
    enum Activity {
        Idle,
        Unidentified,
        Overheard,
        Incoming,
        Sending,
        Awaiting,
        Deaf,
    }

    /// See `nstr_policy::LinkView`.
    struct LinkView {
        activity: Activity,
        undecodable: bool,
        noise: bool,
        idle_ns: u64,
        remaining_ns: u64,
        counter: u32,
        window: u32,
        min_window: u32,
        holding: bool,
        has_data: bool,
        sync_lost: bool,
        barred: bool,
        slot_ns: u64,
        pifs_ns: u64,
        rate_bps: u64,
        airtime_ns: u64,
        busy_ppm: u32,
        hears_data: bool,
        heard_own_bss: bool,
        heard_uplink: bool,
        suspended: bool,
        secondary: bool,
    }

    /// See `nstr_policy::Queue`.
    #[derive(Clone, Copy)]
    struct Queue {
        packets: u32,
        bytes: u64,
        oldest_age_ns: u64,
    }

    /// See `nstr_policy::Controls`.
    struct Controls {
        suspended: [bool; 2],
        /// 0 for none.
        timer_ns: u64,
        watches_links: bool,
    }

    /// What a station's view and the AP's have in common.
    struct Situation {
        now_ns: u64,
        is_second_link: bool,
        own: LinkView,
        other: LinkView,
        device: u32,
        category: u8,
        queues: [Queue; 4],
        has_third: bool,
        third: LinkView,
        follows_up: bool,
    }

    /// The rest of the AP's view.
    struct Destination {
        id: u32,
        nstr: bool,
        on_other_link: bool,
        skipped: u32,
        queue: Queue,
    }

    /// See `nstr_policy::Outcome`.
    struct Outcome {
        now_ns: u64,
        is_second_link: bool,
        success: bool,
        paired: bool,
        category: u8,
        destination: u32,
        delivered: u32,
        lost: u32,
        airtime_ns: u64,
        delay_ns: u64,
        ap_busy_on_other_link: bool,
    }

    /// The actions of stations, holding links and the AP together.
    enum Action {
        Hold,
        SendAlone,
        SendBoth,
        Send,
        SendAligned,
        Redraw,
        Skip,
        KeepCounter,
    }

    /// See `nstr_policy::Adjustment`.
    struct Adjustment {
        add_slots: u32,
        sets_window: bool,
        window: u32,
        sets_min_window: bool,
        min_window: u32,
    }

    /// See `nstr_policy::Decision`.
    struct Decision {
        action: Action,
        /// The time limit of a hold; 0 for none.
        hold_ns: u64,
        own: Adjustment,
        other: Adjustment,
        caps_ppdu: bool,
        max_ppdu_ns: u64,
        rts: bool,
        follow_up: bool,
    }

    /// See `scenario::NstrLimits`.
    struct Limits {
        interference: bool,
        start_tolerance_ns: u64,
        end_tolerance_ns: u64,
        sync_threshold_ns: u64,
        sync_delay_ns: u64,
        sync_energy_dbm: f64,
        sync_attempts: u32,
        sync_rts: bool,
    }

    /// See `network::OfdmaAck`.
    enum OfdmaAck {
        InTurn,
        MuBar,
        Aggregated,
    }

    /// See `network::Rules`.
    struct RulesPlan {
        ofdma_downlink: bool,
        ofdma_uplink: bool,
        ofdma_ack: OfdmaAck,
        ofdma_poll: bool,
        ofdma_interval_ns: u64,
        mobile_ap: bool,
        unaware_ap: bool,
        assisted_recovery: bool,
        sync_renew: bool,
        loses_rest: bool,
    }

    /// The classes of `trace::Device`.
    enum DeviceKind {
        Ap,
        Mld,
        Str,
        Emlsr,
        Sld,
        Broadcast,
    }

    /// See `trace::Device`.
    #[derive(Clone, Copy)]
    struct DeviceName {
        kind: DeviceKind,
        number: u32,
    }

    /// See `trace::Frame`.
    enum Frame {
        Data,
        BlockAck,
        BlockAckRequest,
        Ack,
        Rts,
        Cts,
        CfEnd,
        Trigger,
        Beacon,
        Management,
    }

    /// See `trace::Access`.
    enum Access {
        Contention,
        Continuation,
        Response,
    }

    /// See `trace::EventKind`.
    enum EventKind {
        Hold,
        HoldEnd,
        Redraw,
        Skip,
        SyncStart,
        SyncLost,
        SyncRegained,
    }

    /// See `trace::radios::Fact`.
    enum Fact {
        Aifs,
        Pifs,
        Channel,
        Joined,
        Left,
        Unsensed,
        Undecoded,
        Overheard,
        SensingTrigger,
        KeepsAttempts,
        Primary,
    }

    /// See `trace::radios::RadioFact`.
    struct TraceFact {
        time_ns: u64,
        link: u8,
        device: DeviceName,
        fact: Fact,
        value: u64,
    }

    /// See `trace::Ppdu`.
    struct TracePpdu {
        start_ns: u64,
        end_ns: u64,
        link: u8,
        sender: DeviceName,
        receiver: DeviceName,
        frame: Frame,
        mpdus: u32,
        delivered_bytes: u64,
        received_mpdus: u32,
        padding_ns: u64,
        wants_response: bool,
        access: Access,
        counter: u32,
        access_delay_ns: u64,
    }

    /// See `trace::Flow`. Access categories are numbered as in ns-3's `AcIndex`.
    struct TraceFlow {
        sender: DeviceName,
        receiver: DeviceName,
        category: u8,
    }

    /// See `trace::streams::Fate`.
    enum Fate {
        Offered,
        Dropped,
        Delivered,
    }

    /// See `trace::streams::StreamRecord`. Only delivered packets have a delay.
    struct TraceStream {
        stream: u32,
        packets: u32,
        offered_ns: u64,
        bytes: u64,
        fate: Fate,
        /// That of the last packet. The others arrived `step_ns` apart before it.
        delay_ns: u64,
        step_ns: u32,
    }

    /// See `trace::DeviceLink`.
    struct TraceLink {
        id: u8,
        channel: u32,
        slot_ns: u64,
    }

    /// See `trace::DeviceInfo`. Only an NSTR station has a pair and limits.
    struct TraceDevice {
        name: DeviceName,
        links: Vec<TraceLink>,
        nstr_links: [u8; 2],
        limits: Limits,
        policy: String,
        policy_version: String,
    }

    /// What ns-3 knows about a run once it is over.
    struct TraceSummary {
        start_ns: u64,
        end_ns: u64,
        seed: u64,
        ns3_version: String,
        devices: Vec<TraceDevice>,
        warnings: Vec<String>,
    }

    /// See `scenario::LinkConfig`. The band is 2400, 5000 or 6000.
    struct LinkSettings {
        band_mhz: u32,
        width_mhz: u32,
        mcs: u32,
        streams: u32,
        gi_ns: u32,
        cw_min: u32,
        cw_max: u32,
        sld: u32,
    }

    /// See `airtime::Edca`.
    struct EdcaPlan {
        aifsn: u32,
        cw_min: u32,
        cw_max: u32,
    }

    /// One link of a network.
    struct LinkPlan {
        settings: LinkSettings,
        /// By access category.
        edca: [EdcaPlan; 4],
    }

    /// The values of a manager's attributes Policy and PolicyParameters.
    #[derive(Default)]
    struct PolicyPlan {
        name: String,
        parameters: String,
    }

    /// One PHY of a device. An AP sends to each station at that station's rate.
    struct RadioPlan {
        /// As the network numbers it.
        link: u8,
        /// As the device's AP does.
        link_at_ap: u8,
        mcs: u32,
        streams: u32,
        antennas: u32,
    }

    /// The way from one device to another.
    struct PathPlan {
        /// Through walls and the border of a BSS.
        extra_loss_db: f64,
        may_be_noticed: bool,
    }

    /// An AP or a station. Only an NSTR station has a pair, and only it and an AP a policy.
    struct DevicePlan {
        name: String,
        kind: DeviceKind,
        /// Index into the devices. An AP's is its own.
        ap: usize,
        x_m: f64,
        y_m: f64,
        tx_power_dbm: f64,
        radios: Vec<RadioPlan>,
        /// Indices into the radios.
        pair: [u8; 2],
        policy: PolicyPlan,
        /// To each device.
        paths: Vec<PathPlan>,
    }

    /// One MAC queue between two devices, which are given by their indices.
    struct FlowPlan {
        sender: usize,
        receiver: usize,
        category: u8,
    }

    /// Where a stream's packets come from.
    enum Supply {
        Saturated,
        Arrivals,
        Tcp,
    }

    /// See `network::Stream`.
    struct StreamPlan {
        /// Index into the flows.
        flow: usize,
        /// The same for TCP's acknowledgments.
        return_flow: usize,
        supply: Supply,
        payload_bytes: u32,
        ampdu_packets: u32,
        /// The most packets that it may have queued.
        queue_packets: u32,
        /// How many packets each of its MPDUs stands for.
        packets_per_mpdu: u32,
    }

    /// See `network::RateControl`.
    enum RateControl {
        Fixed,
        Ideal,
        Minstrel,
        Thompson,
    }

    /// A `network::NetworkRequest`, worked out down to devices, flows and streams.
    struct RunPlan {
        seed: u64,
        folder: String,
        pcap: bool,
        ascii: bool,
        spectrum: bool,
        shortcuts: bool,
        /// Whether a device may decode only the start of an A-MPDU meant for another.
        skims: bool,
        /// See `network::Network::is_cell`.
        is_cell: bool,
        /// Whether it is the channel of that name, not the ideal one or that of a wide cell.
        is_log_distance: bool,
        links: Vec<LinkPlan>,
        /// These three are the `network::PathLoss`.
        reference_m: f64,
        reference_loss_db: f64,
        loss_exponent: f64,
        fades: bool,
        rate_control: RateControl,
        ampdu_bytes: u32,
        block_ack_window: u32,
        txop_limit_us: u32,
        rts: bool,
        block_ack_request: bool,
        limits: Limits,
        rules: RulesPlan,
        /// The APs, then the stations.
        devices: Vec<DevicePlan>,
        flows: Vec<FlowPlan>,
        streams: Vec<StreamPlan>,
        /// Time under full load before measuring starts.
        settle_ns: u64,
        duration_ns: u64,
    }

    /// See `traffic::Burst`.
    struct Burst {
        time_ns: u64,
        packets: u32,
        last_bytes: u32,
    }

    /// The part of a `scenario::Scenario` that the models describe.
    struct ModelScenario {
        links: [LinkSettings; 2],
        mld: u32,
        str_mld: u32,
        payload_bytes: u32,
        ampdu: u32,
        block_ack_window: u32,
        uplink: bool,
        downlink: bool,
    }

    /// See `predict::ClassPrediction`. It is all zero for a class without stations.
    #[derive(Default)]
    struct ClassFigures {
        stations: u32,
        uplink_mbps: f64,
        downlink_mbps: f64,
        attempt_probability: f64,
        collision_probability: f64,
    }

    /// See `predict::LinkPrediction`.
    struct LinkFigures {
        sld: ClassFigures,
        mld: ClassFigures,
        str_mld: ClassFigures,
    }

    /// See `predict::Prediction`.
    struct Prediction {
        links: [LinkFigures; 2],
        warnings: Vec<String>,
    }

    extern "Rust" {
        type DevicePolicy;
        fn built_in_policies() -> Vec<String>;
        fn new_policy(name: &str, parameters: &str, seed: u64) -> Result<Box<DevicePolicy>>;
        fn name(self: &DevicePolicy) -> &str;
        fn version(self: &DevicePolicy) -> &str;
        fn station_access(self: &mut DevicePolicy, situation: &Situation) -> Result<Decision>;
        fn hold_interrupted(self: &mut DevicePolicy, situation: &Situation) -> Result<Decision>;
        fn ap_access(
            self: &mut DevicePolicy,
            situation: &Situation,
            destination: Destination,
        ) -> Result<Decision>;
        fn exchange_ended(self: &mut DevicePolicy, outcome: Outcome) -> Result<()>;
        fn sees_traffic(self: &DevicePolicy) -> bool;
        fn controls(self: &mut DevicePolicy, now_ns: u64) -> Result<Controls>;
        fn activity_changed(self: &mut DevicePolicy, situation: &Situation) -> Result<()>;
        fn timer_expired(self: &mut DevicePolicy, now_ns: u64) -> Result<()>;
        fn run_ended(self: &mut DevicePolicy, now_ns: u64) -> Result<()>;
        fn choose_destination(
            self: &mut DevicePolicy,
            situation: &Situation,
            waiting: &[Destination],
        ) -> Result<usize>;
    }

    extern "Rust" {
        type BusyMeter;
        fn new_busy_meter() -> Box<BusyMeter>;
        fn senses(self: &mut BusyMeter, now_ns: u64, until_ns: u64);
        fn is_blind(self: &mut BusyMeter, now_ns: u64, until_ns: u64);
        fn forget(self: &mut BusyMeter, now_ns: u64);
        fn busy_ppm(self: &BusyMeter, now_ns: u64) -> u32;
    }

    extern "Rust" {
        type SyncTimer;
        fn default_limits() -> Limits;
        fn new_sync_timer(limits: &Limits, renews: bool) -> Box<SyncTimer>;
        fn other_link_sent(
            self: &mut SyncTimer,
            now_ns: u64,
            start_ns: u64,
            own_end_ns: u64,
        ) -> bool;
        fn frame_decoded(self: &mut SyncTimer, now_ns: u64) -> bool;
        fn attempt(self: &mut SyncTimer, now_ns: u64);
        fn is_lost(self: &SyncTimer, now_ns: u64) -> bool;
        fn needs_rts(self: &SyncTimer, now_ns: u64) -> bool;
        fn is_barred(self: &SyncTimer, now_ns: u64) -> bool;
        fn timer_end_ns(self: &SyncTimer) -> u64;
    }

    extern "Rust" {
        type TraceWriter;
        fn create_trace(folder: &CxxString) -> Result<Box<TraceWriter>>;
        fn create_request_trace(request_path: &CxxString) -> Result<Box<TraceWriter>>;
        fn ppdu(self: &mut TraceWriter, ppdu: &TracePpdu);
        fn event(
            self: &mut TraceWriter,
            time_ns: u64,
            link: u8,
            device: DeviceName,
            kind: EventKind,
        );
        fn radio_fact(self: &mut TraceWriter, fact: &TraceFact);
        fn offered(self: &mut TraceWriter, flow: &TraceFlow, packets: u32);
        fn delivered(
            self: &mut TraceWriter,
            flow: &TraceFlow,
            link: u8,
            last_delay_ns: u64,
            step_ns: u32,
            packets: u32,
        );
        fn dropped(self: &mut TraceWriter, flow: &TraceFlow, packets: u32);
        fn stream(self: &mut TraceWriter, record: &TraceStream);
        fn metrics(
            self: &mut TraceWriter,
            time_ns: u64,
            device: DeviceName,
            policy: &mut DevicePolicy,
        ) -> Result<()>;
        fn metrics_period_ns() -> u64;
        fn device_name(device: DeviceName) -> String;
        fn finish_trace(writer: Box<TraceWriter>, summary: &TraceSummary) -> Result<()>;
    }

    extern "Rust" {
        type RunArrivals;
        fn read_run_plan(request_path: &CxxString) -> Result<RunPlan>;
        fn read_arrivals(request_path: &CxxString) -> Result<Box<RunArrivals>>;
        fn next_burst(self: &mut RunArrivals, stream: usize) -> Result<Burst>;
    }

    extern "Rust" {
        fn deciding_share(
            packets: u32,
            own_packet_ns: f64,
            other_packet_ns: f64,
            other_most: u32,
        ) -> u32;

        fn default_model_scenario() -> ModelScenario;
        fn predict(model: &str, scenario: &ModelScenario) -> Result<Prediction>;

        fn data_ppdu_ns(
            eht: bool,
            band_mhz: u32,
            width_mhz: u32,
            mcs: u32,
            streams: u32,
            gi_ns: u32,
            psdu_bytes: u64,
        ) -> u64;
        fn non_ht_ppdu_ns(band_mhz: u32, rate_mbps: u32, bytes: u32) -> u64;
    }
}
