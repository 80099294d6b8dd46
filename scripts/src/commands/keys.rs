//! `nstr keys`.

use crate::input;
use crate::report::Table;

/// Every key with its default and meaning.
pub(super) fn table() -> Table {
    let mut table = Table::with_keys(["key", "default", "meaning"]);
    for row in input::key_reference() {
        table.push(row.map(Into::into).into());
    }
    table
}
