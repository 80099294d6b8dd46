//! What happens in a run. Each file adds one subject's methods to the engine.

mod ap;
mod attention;
mod beacon;
mod exchange;
mod holds;
mod medium;
mod reception;
mod reservation;
mod run;
mod station;
mod traffic;
mod traffic_view;
mod txop;
mod view;
