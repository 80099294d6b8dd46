//! The cxx bridge: every call that the ns-3 module makes into the core.
