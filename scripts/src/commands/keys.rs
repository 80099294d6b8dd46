//! `nstr keys`.

use crate::keys::describe::key_reference;
use crate::render::Table;

/// Every key with its default and meaning.
pub(super) fn table() -> Table {
    let mut table = Table::with_keys(["key", "default", "meaning"]);
    for row in key_reference() {
        table.push(row.map(Into::into).into());
    }
    table
}
