//! The hidden `nstr network`: a scenario as JSON, for the Python package's environment to run.

use std::ffi::OsString;

use anyhow::Result;
use clap::Command;
use nstr_core::fast;
use nstr_core::scenario::Scenario;

use super::output::print;
use crate::error::bad_input;
use crate::input::{Settings, with_all_flags};
use crate::keys::table::{Target, all_keys};

pub(super) const COMMAND: &str = "network";

pub(super) fn run(words: impl Iterator<Item = OsString>) -> Result<()> {
    let matches = with_all_flags(Command::new(COMMAND), &[]).get_matches_from(words);
    let settings = Settings::from_matches(&matches)?;
    // A file may hold them for the other commands.
    let mut options = all_keys().filter(|key| matches!(key.target, Target::Option(_)));
    if let Some(key) = options.find(|key| settings.is_flagged(key.name)) {
        let reason = "this is for a study; an episode is one run of the fast engine, from the seed \
                      that `reset` is given";
        return Err(settings.fault(key.name, reason));
    }
    match &settings.points(&Scenario::default())?[..] {
        [point] => {
            fast::check_network(&point.network).map_err(bad_input)?;
            print(&serde_json::to_string(&point.network)?)
        }
        points => Err(bad_input(format!(
            "an environment is one network, but this is a sweep of {}; give each key one value",
            points.len()
        ))),
    }
}
