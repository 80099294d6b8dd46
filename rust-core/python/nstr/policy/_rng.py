"""The random stream that a run hands to a policy."""

_64_BITS = (1 << 64) - 1


class Rng:
    """SplitMix64, which draws the same numbers as it does for a policy in Rust."""

    def __init__(self, seed: int) -> None:
        self._state = seed & _64_BITS

    def next_u64(self) -> int:
        """64 uniform bits, which can also seed a NumPy generator."""
        self._state = mixed = (self._state + 0x9E3779B97F4A7C15) & _64_BITS
        mixed = ((mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9) & _64_BITS
        mixed = ((mixed ^ (mixed >> 27)) * 0x94D049BB133111EB) & _64_BITS
        return mixed ^ (mixed >> 31)

    def draw(self, window: int) -> int:
        """Uniform from 0 to `window`, like a backoff draw."""
        return (self.next_u64() * (int(window) + 1)) >> 64

    def uniform(self) -> float:
        """Uniform on [0, 1)."""
        return (self.next_u64() >> 11) / (1 << 53)
