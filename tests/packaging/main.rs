//! Every way of getting nstr onto a machine: wheels, the CMake package and `cargo install`.

#[path = "../support/mod.rs"]
mod support;

#[cfg(feature = "ns3")]
mod audited;
#[cfg(feature = "ns3")]
mod cargo_install;
// Without ns-3, no test needs a copy of the repository.
#[cfg_attr(not(feature = "ns3"), allow(dead_code))]
mod checkout;
#[cfg(feature = "ns3")]
mod cmake_package;
mod licences;
mod pip_install;
mod wheels;
