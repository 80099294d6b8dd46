//! Root finding.

/// The point between 0 and 1 at which `is_below_root` turns false.
pub(super) fn bisect(is_below_root: impl Fn(f64) -> bool) -> f64 {
    let (mut low, mut high) = (0.0, 1.0);
    for _ in 0..64 {
        let middle = (low + high) / 2.0;
        if is_below_root(middle) {
            low = middle;
        } else {
            high = middle;
        }
    }
    low
}
