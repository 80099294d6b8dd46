//! The network that is meant where no key is set.

use nstr_core::network::NetworkSpec;
use nstr_core::scenario::{Band, Scenario};

/// `cell`, as the start of a network with `link_count` links and with or without named groups.
pub(crate) fn starting_point(cell: &Scenario, link_count: usize, has_groups: bool) -> NetworkSpec {
    let mut spec = NetworkSpec::from(cell.clone());
    spec.link_count = link_count;
    if link_count == 3 {
        spec.cell.links[0].band = Band::Ghz2_4;
        spec.cell.links[1].band = Band::Ghz5;
    }
    if has_groups {
        spec.cell.mld = 0;
        let links = spec.cell.links.iter_mut().chain([&mut spec.third_link]);
        links.for_each(|link| link.sld = 0);
    }
    spec
}

/// The JSON pointer of `field` of link `index` in a `NetworkSpec`.
pub(crate) fn link_pointer(index: usize, field: &str) -> String {
    match index {
        2 => format!("/third_link/{field}"),
        _ => format!("/cell/links/{index}/{field}"),
    }
}
