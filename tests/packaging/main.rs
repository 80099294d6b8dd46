//! Every way of getting nstr onto a machine: wheels, the CMake package and `cargo install`.

#[path = "../support/mod.rs"]
mod support;

#[cfg(feature = "ns3")]
mod cargo_install;
mod checkout;
#[cfg(feature = "ns3")]
mod cmake_package;
mod licences;
mod wheels;
