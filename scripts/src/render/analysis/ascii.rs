//! The table of an ASCII trace.

use std::collections::BTreeMap;

use crate::analysis::ascii::{AsciiFigures, Hop};
use crate::render::{Cell, Column, Table};

/// A line for each sender and receiver, and if `per_link` for each link between them.
pub(crate) fn ascii_table(figures: &AsciiFigures, per_link: bool) -> Table {
    let names = ["sender", "receiver", "direction"].into_iter();
    let names = names.chain(per_link.then_some("link")).map(Column::new);
    let measures = [
        ("throughput_mbps", "Throughput", "Mbit/s"),
        ("delivered_bytes", "Delivered", "bytes"),
        ("delivered_mpdus", "Delivered", "MPDUs"),
        ("sent_mpdus", "Sent", "MPDUs"),
        ("sent_psdus", "Sent", "PSDUs"),
        ("retry_share", "Retries", "share"),
    ];
    let measures =
        measures.map(|(key, title, unit)| Column::new(key).titled(title).subtitled(unit));
    let mut table = Table::new(names.chain(measures));

    let mut lines = BTreeMap::<_, Vec<&Hop>>::new();
    for hop in &figures.hops {
        // With the length first, node 10 comes after node 9.
        let [sender, receiver] = [&hop.sender, &hop.receiver].map(|name| (name.len(), name));
        let link = hop.link.filter(|_| per_link);
        lines.entry((sender, receiver, link)).or_default().push(hop);
    }
    let (from_s, to_s) = figures.window_s.clone().into_inner();
    for hops in lines.values() {
        let sum =
            |count: fn(&Hop) -> Option<u64>| hops.iter().copied().map(count).sum::<Option<u64>>();
        let bytes = sum(|hop| Some(hop.delivered?.bytes));
        let mpdus = sum(|hop| Some(hop.sent?.mpdus));
        let retries = sum(|hop| Some(hop.sent?.retries)).zip(mpdus.filter(|&mpdus| mpdus > 0));
        let first = hops[0];
        let mut cells =
            Vec::from([&first.sender, &first.receiver, first.direction].map(Cell::from));
        cells.extend(per_link.then(|| first.link.into()));
        cells.extend([
            (bytes.map(|bytes| bytes as f64 * 8e-6 / (to_s - from_s))).into(),
            bytes.into(),
            sum(|hop| Some(hop.delivered?.mpdus)).into(),
            mpdus.into(),
            sum(|hop| Some(hop.sent?.psdus)).into(),
            (retries.map(|(retries, mpdus)| retries as f64 / mpdus as f64)).into(),
        ]);
        table.push(cells);
    }
    table.caption(format!("Unicast data from {from_s} s to {to_s} s."));
    table.note("A figure is missing where the device that would tell it is not traced.");
    table.note("An ASCII trace allows no delay, airtime or audit.");
    table
}
