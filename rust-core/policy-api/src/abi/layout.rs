//! The records that cross the ABI. Flags are 0 or 1; other fields mean what they do in the views.

use std::ffi::c_void;
use std::mem::MaybeUninit;

use crate::Rng;

/// Changes only when old libraries can no longer be served.
pub const VERSION: u64 = 1;

/// The name of a library's `extern "C" fn() -> *const Exports`.
pub const ENTRY_POINT: &str = "nstr_policy_exports";

/// The call succeeded.
pub const STATUS_OK: u32 = 0;
/// The policy panicked; [`Exports::last_fault`] has the message.
pub const STATUS_PANIC: u32 = 1;
/// The policy refused its parameters; [`Exports::last_fault`] has the reason.
pub const STATUS_REJECTED: u32 = 2;

/// A record that can grow.
///
/// # Safety
///
/// The type is `repr(C)`, starts with its size as a `u64`, and is valid when it is all zeros.
pub unsafe trait Record: Copy {
    /// Its size in this release.
    const SIZE: u64 = size_of::<Self>() as u64;

    /// One with its size set, and zeros in every other field.
    fn empty() -> Self {
        let mut record = MaybeUninit::<Self>::zeroed();
        // SAFETY: the trait's contract.
        unsafe {
            record.as_mut_ptr().cast::<u64>().write(Self::SIZE);
            record.assume_init()
        }
    }

    /// Reads a record that the other side may know in a shorter or longer form.
    ///
    /// # Safety
    ///
    /// `source` points to as many readable bytes as its first field says, and at least that field.
    unsafe fn read(source: *const Self) -> Self {
        // SAFETY: no more is read than the source holds.
        unsafe {
            let size = source.cast::<u64>().read();
            if size >= Self::SIZE {
                return source.read();
            }
            let mut record = Self::empty();
            (&raw mut record)
                .cast::<u8>()
                .copy_from(source.cast(), size as usize);
            record
        }
    }

    /// Writes as much of this record as `target` has room for, leaving the target's size alone.
    ///
    /// # Safety
    ///
    /// `target` points to as many writable bytes as its first field says, and at least that field.
    unsafe fn write(self, target: *mut Self) {
        // SAFETY: no more is written than the target holds.
        unsafe {
            let size = target.cast::<u64>().read();
            if size >= Self::SIZE {
                target.write(self);
            } else {
                target
                    .cast::<u8>()
                    .copy_from((&raw const self).cast(), size as usize);
            }
            target.cast::<u64>().write(size);
        }
    }
}

macro_rules! records {
    ($($(#[$doc:meta])* $name:ident { $($(#[$field_doc:meta])* $field:ident: $kind:ty,)* })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        #[non_exhaustive]
        #[repr(C)]
        pub struct $name {
            /// Its size in bytes, as its maker knows it.
            pub size: u64,
            $($(#[$field_doc])* pub $field: $kind,)*
        }

        // SAFETY: its fields are numbers, raw pointers and optional function pointers.
        unsafe impl Record for $name {}
    )*};
}

/// Borrowed UTF-8.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Text {
    /// Its first byte, or null for no text.
    pub bytes: *const u8,
    /// Its length in bytes.
    pub length: u64,
}

impl Text {
    /// Borrows `text`.
    pub const fn new(text: &str) -> Text {
        Text {
            bytes: text.as_ptr(),
            length: text.len() as u64,
        }
    }

    /// A copy of the text.
    ///
    /// # Safety
    ///
    /// What it borrows is still there.
    pub unsafe fn copy(self) -> String {
        if self.bytes.is_null() {
            return String::new();
        }
        // SAFETY: the caller's promise.
        let bytes = unsafe { std::slice::from_raw_parts(self.bytes, self.length as usize) };
        String::from_utf8_lossy(bytes).into_owned()
    }
}

/// One parameter that the user set. It is passed in arrays, so it never grows.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct RawSetting {
    /// The parameter's name.
    pub key: Text,
    /// Its value as typed.
    pub value: Text,
}

/// Asks an instance for a decision, and returns a status. The stream is one `u64` of state.
pub type Decide =
    unsafe extern "C" fn(*mut c_void, *const RawView, *mut Rng, *mut RawDecision) -> u32;

/// Asks an instance to choose among an array of pointers to destinations, and its length. The
/// index goes to the last argument.
pub type Choose = unsafe extern "C" fn(
    *mut c_void,
    *const RawView,
    *const *const RawDestination,
    u64,
    *mut Rng,
    *mut u64,
) -> u32;

/// Tells an instance of something that happens at a time.
pub type TellTime = unsafe extern "C" fn(*mut c_void, u64) -> u32;

/// Tells the host, with its own context pointer, of one value.
pub type VisitMetric = unsafe extern "C" fn(*mut c_void, *const RawMetric);

/// One queue. It is passed in arrays, so it never grows.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct RawQueue {
    /// See [`Queue`](crate::Queue).
    pub packets: u64,
    /// Likewise.
    pub bytes: u64,
    /// Likewise.
    pub oldest_age_ns: u64,
}

/// Tells the host, with its own context pointer, of one parameter.
pub type VisitParam = unsafe extern "C" fn(*mut c_void, *const RawParam);

records! {
    /// All that a library offers. Functions that return `u32` return a status.
    Exports {
        /// The [`VERSION`] that it was built for.
        version: u64,
        /// [`Definition::NAME`](crate::Definition::NAME).
        name: Text,
        /// [`Definition::SUMMARY`](crate::Definition::SUMMARY).
        summary: Text,
        /// [`Definition::KEEPS_TO_STANDARD`](crate::Definition::KEEPS_TO_STANDARD).
        keeps_to_standard: u64,
        /// Why this thread's last call failed; valid until its next call.
        last_fault: Option<unsafe extern "C" fn() -> Text>,
        /// Calls the visitor, with the context, once for each parameter.
        list_params: Option<unsafe extern "C" fn(VisitParam, *mut c_void) -> u32>,
        /// Makes an instance from an array of settings and its length.
        create: Option<unsafe extern "C" fn(*const RawSetting, u64, *mut *mut c_void) -> u32>,
        /// Frees an instance.
        destroy: Option<unsafe extern "C" fn(*mut c_void)>,
        /// [`Policy::station_access`](crate::Policy::station_access).
        station_access: Option<Decide>,
        /// [`Policy::ap_access`](crate::Policy::ap_access); may be null for the default.
        ap_access: Option<Decide>,
        /// [`Policy::hold_interrupted`](crate::Policy::hold_interrupted); may be null likewise.
        hold_interrupted: Option<Decide>,
        /// [`Policy::exchange_ended`](crate::Policy::exchange_ended); may be null likewise.
        exchange_ended: Option<unsafe extern "C" fn(*mut c_void, *const RawOutcome) -> u32>,
        /// [`Policy::controls`](crate::Policy::controls). If it is null, so are all below, and the
        /// host leaves out of the views what release 0.1.0 did not have.
        controls: Option<unsafe extern "C" fn(*mut c_void, *mut RawControls) -> u32>,
        /// [`Policy::activity_changed`](crate::Policy::activity_changed); may be null for the default.
        activity_changed: Option<unsafe extern "C" fn(*mut c_void, *const RawView) -> u32>,
        /// [`Policy::timer_expired`](crate::Policy::timer_expired); may be null likewise.
        timer_expired: Option<TellTime>,
        /// [`Policy::run_ended`](crate::Policy::run_ended); may be null likewise.
        run_ended: Option<TellTime>,
        /// [`Policy::choose_destination`](crate::Policy::choose_destination); may be null likewise.
        choose_destination: Option<Choose>,
        /// [`Policy::may_use`](crate::Policy::may_use), with its answer last; may be null likewise.
        may_use: Option<unsafe extern "C" fn(*mut c_void, u64, u64, u64, *mut u64) -> u32>,
        /// [`Policy::metrics`](crate::Policy::metrics): calls the visitor for each; may be null likewise.
        metrics: Option<unsafe extern "C" fn(*mut c_void, VisitMetric, *mut c_void) -> u32>,
    }

    /// A [`ParamInfo`](crate::ParamInfo).
    RawParam {
        name: Text,
        help: Text,
        default: Text,
        accepts: Text,
    }

    /// A [`LinkView`](crate::LinkView).
    RawLink {
        /// The position of its [`Activity`](crate::Activity) in that enum, from 0.
        activity: u64,
        idle_ns: u64,
        remaining_ns: u64,
        counter: u64,
        window: u64,
        min_window: u64,
        holding: u64,
        has_data: u64,
        sync_lost: u64,
        barred: u64,
        slot_ns: u64,
        pifs_ns: u64,
        undecodable: u64,
        noise: u64,
        rate_bps: u64,
        airtime_ns: u64,
        busy_ppm: u64,
        /// 0 for none; else 1, plus 2 in the own BSS, plus 4 for uplink.
        heard: u64,
        suspended: u64,
        secondary: u64,
    }

    /// An [`ApView`](crate::ApView), or a [`StationView`](crate::StationView) with zeros for the rest.
    RawView {
        now_ns: u64,
        link: u64,
        own: *const RawLink,
        other: *const RawLink,
        destination_id: u64,
        destination_nstr: u64,
        destination_on_other_link: u64,
        skipped: u64,
        device: u64,
        category: u64,
        queues: [RawQueue; 4],
        /// Null if there is none.
        third: *const RawLink,
        follows_up: u64,
        destination_queue: RawQueue,
    }

    /// A [`Destination`](crate::Destination) to choose from.
    RawDestination {
        id: u64,
        nstr: u64,
        on_other_link: u64,
        queue: RawQueue,
    }

    /// [`Controls`](crate::Controls). The host makes it empty, and the library fills it in.
    RawControls {
        suspended: [u64; 2],
        /// 0 for none.
        timer_ns: u64,
        watches_links: u64,
    }

    /// A [`Metric`](crate::Metric).
    RawMetric {
        name: Text,
        value: f64,
        is_total: u64,
    }

    /// A [`Decision`](crate::Decision). The host makes it empty, and the library fills it in.
    RawDecision {
        /// The position of the action in its enum, from 1.
        action: u64,
        /// The duration of a `HoldFor`.
        duration_ns: u64,
        own_add_slots: u64,
        other_add_slots: u64,
        /// The number of values in the new window, which is one more than the window; 0 for no change.
        own_window_values: u64,
        /// The same for the other link.
        other_window_values: u64,
        /// Likewise for the lasting windows.
        own_min_window_values: u64,
        other_min_window_values: u64,
        /// One more than the cap; 0 for none.
        max_ppdu_values: u64,
        rts: u64,
        follow_up: u64,
    }

    /// An [`Outcome`](crate::Outcome).
    RawOutcome {
        now_ns: u64,
        link: u64,
        success: u64,
        paired: u64,
        category: u64,
        destination: u64,
        delivered: u64,
        lost: u64,
        airtime_ns: u64,
        delay_ns: u64,
        ap_busy_on_other_link: u64,
    }
}
