//! The cxx bridge: every call that the ns-3 module makes into the core.

mod policy;
mod sync_timer;

use policy::{DevicePolicy, new_policy};
use sync_timer::{SyncTimer, default_limits, new_sync_timer};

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
    }

    /// What a station's view and the AP's have in common.
    struct Situation {
        now_ns: u64,
        is_second_link: bool,
        own: LinkView,
        other: LinkView,
    }

    /// The rest of the AP's view.
    struct Destination {
        id: u32,
        nstr: bool,
        on_other_link: bool,
        skipped: u32,
    }

    /// See `nstr_policy::Outcome`.
    struct Outcome {
        now_ns: u64,
        is_second_link: bool,
        success: bool,
        paired: bool,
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
    }

    /// See `nstr_policy::Decision`.
    struct Decision {
        action: Action,
        /// The time limit of a hold; 0 for none.
        hold_ns: u64,
        own: Adjustment,
        other: Adjustment,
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

    extern "Rust" {
        type DevicePolicy;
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
    }

    extern "Rust" {
        type SyncTimer;
        fn default_limits() -> Limits;
        fn new_sync_timer(limits: &Limits) -> Box<SyncTimer>;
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
}
