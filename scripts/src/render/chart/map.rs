//! A map of the network: APs, the stations of each group, and walls.

use nstr_core::network::{ChannelKind, Network, Position, StationKind, Wall};

use super::drawn_row::DrawnRow;
use super::sample::{Sample, varying_keys};
use super::{Request, words};
use crate::render::figure::{Axis, Datum, Figure, Panel, Series, Shape, Style};
use crate::results::Labelled;

/// What stands where in a point's first run.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Site {
    seed: u64,
    is_ideal: bool,
    aps: Vec<(String, Position)>,
    /// Each with its group's name, its own position and its AP's.
    stations: Vec<(String, Position, Position)>,
    walls: Vec<Wall>,
}

/// A baseline has none, since its map is that of its point.
pub(super) fn samples(drawn: &[DrawnRow], points: &[Labelled]) -> Vec<Sample<Site>> {
    let site = |shown: &DrawnRow| {
        let info = &points[shown.index].runs[0].info;
        let spec = info.spec()?;
        let network = spec.lower_unchecked().ok()?;
        Some(
            shown.sample(Site {
                seed: info.seed,
                is_ideal: spec.channel == ChannelKind::Ideal,
                aps: network
                    .bsss
                    .iter()
                    .map(|bss| (bss.name.clone(), bss.position))
                    .collect(),
                stations: stations(&network, info.seed),
                walls: spec.walls,
            }),
        )
    };
    drawn
        .iter()
        .filter(|it| it.compared.is_none())
        .filter_map(site)
        .collect()
}

/// The first, up to `most`, whose map no earlier one has.
pub(super) fn distinct<'s>(samples: &[&'s Sample<Site>], most: usize) -> Vec<&'s Sample<Site>> {
    let mut kept: Vec<&Sample<Site>> = Vec::new();
    for &sample in samples {
        let is_new = kept.len() < most && kept.iter().all(|it| it.value != sample.value);
        kept.extend(is_new.then_some(sample));
    }
    kept
}

fn stations(network: &Network, seed: u64) -> Vec<(String, Position, Position)> {
    // Beyond this many groups, the legend would outgrow the map, so stations go by their kind.
    const MOST_GROUPS: usize = 7;
    let groups = network.stations.chunk_by(|a, b| a.group == b.group).count();
    let placed = network.stations.iter().zip(network.positions(seed));
    let station = placed.map(|(station, position)| {
        let (kind, unnamed) = match station.kind {
            StationKind::Nstr => ("NSTR", "mld"),
            StationKind::Str => ("STR", "str"),
            StationKind::Emlsr => ("EMLSR", "emlsr"),
            StationKind::Legacy => ("legacy", "sld"),
        };
        let name = match station.group == unnamed || groups > MOST_GROUPS {
            true => format!("{kind} station"),
            false => format!("{} ({kind})", station.group),
        };
        (name, position, network.bsss[station.bss].position)
    });
    station.collect()
}

/// A panel for each of `samples`.
pub(super) fn figure(samples: &[&Sample<Site>], request: &Request) -> Figure {
    let keys = varying_keys(samples);
    let titled = samples
        .iter()
        .map(|&it| (words::describe(&[it], &keys), &it.value));
    let sites = Vec::from_iter(titled);
    let mut groups: Vec<&String> = Vec::new();
    for (name, ..) in sites.iter().flat_map(|(_, site)| &site.stations) {
        groups.extend((!groups.contains(&name)).then_some(name));
    }
    let first = sites[0].1;
    let mut description = format!(
        "Positions in the run of seed {}; a line joins each station to its AP.",
        first.seed
    );
    if sites.iter().all(|(_, site)| site.is_ideal) {
        description += " The channel is ideal, so everybody hears everybody equally well.";
    }
    Figure {
        description,
        panels: sites
            .iter()
            .map(|(title, site)| panel(title, site, &groups, request))
            .collect(),
    }
}

fn panel(title: &str, site: &Site, groups: &[&String], request: &Request) -> Panel {
    let at = |&[x, y]: &Position| Datum::at(x, y);
    let series = |name: &str, rank, style, shape, data: Vec<Datum>| Series {
        name: name.to_owned(),
        rank,
        style,
        shape,
        data,
    };
    let aps = site.aps.iter().map(|(_, position)| at(position));
    let mut all = vec![series(
        "AP",
        Some(0),
        Style::of_ap(),
        Shape::Dots,
        aps.collect(),
    )];
    for (index, &group) in groups.iter().enumerate() {
        let own = site.stations.iter().filter(|(name, ..)| name == group);
        let own = own.map(|(_, position, _)| at(position)).collect();
        all.push(series(
            group,
            Some(1 + index),
            Style::numbered(1 + index),
            Shape::Dots,
            own,
        ));
    }
    let walls = site
        .walls
        .iter()
        .flat_map(|wall| [&wall.from, &wall.to].map(at));
    let (rank, style) = (Some(1 + groups.len()), Style::stroke(0x666666, 2.0));
    all.push(series(
        "wall",
        rank,
        style,
        Shape::Segments,
        walls.collect(),
    ));
    let ties = site
        .stations
        .iter()
        .flat_map(|(_, own, ap)| [own, ap].map(at));
    all.push(series(
        "association",
        None,
        Style::stroke(0xAAAAAA, 0.4),
        Shape::Segments,
        ties.collect(),
    ));
    all.retain(|series| !series.data.is_empty());

    let ends = |of: fn(&Datum) -> f64| {
        let values = all.iter().flat_map(|series| &series.data).map(of);
        values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), it| {
            (low.min(it), high.max(it))
        })
    };
    let (across, up) = (ends(|datum| datum.x), ends(|datum| datum.y));
    let margin = 0.1 * (across.1 - across.0).max(up.1 - up.0).max(1.0);
    let x = Axis::between(
        "x (m)",
        (across.0 - margin, across.1 + margin),
        &request.x_axis,
    );
    let y = Axis::between("y (m)", (up.0 - margin, up.1 + margin), &request.y_axis);
    // APs without a position all stand at the origin, and share a label.
    let labels = site.aps.iter().map(|(_, position)| {
        let here = site.aps.iter().filter(|ap| ap.1 == *position);
        (
            at(position),
            Vec::from_iter(here.map(|ap| &*ap.0)).join(", "),
        )
    });
    Panel {
        labels: labels.filter(|_| site.aps.len() > 1).collect(),
        is_map: true,
        ..Panel::new(title.to_owned(), x, y, all)
    }
}
