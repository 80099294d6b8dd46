//! CPU time, which other work on the machine disturbs less than the clock.

/// CPU seconds that `work` takes, in this process and in the children that it waits for.
pub fn cpu_s(work: impl FnOnce()) -> f64 {
    let before_s = used_s();
    work();
    used_s() - before_s
}

fn used_s() -> f64 {
    let times = [libc::RUSAGE_SELF, libc::RUSAGE_CHILDREN].map(|whom| {
        // SAFETY: rusage is plain integers, and the pointer is valid for the call.
        let usage = unsafe {
            let mut usage: libc::rusage = std::mem::zeroed();
            assert_eq!(libc::getrusage(whom, &mut usage), 0);
            usage
        };
        [usage.ru_utime, usage.ru_stime]
    });
    let times = times.iter().flatten();
    times
        .map(|time| time.tv_sec as f64 + time.tv_usec as f64 / 1e6)
        .sum()
}
