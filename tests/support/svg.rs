//! Reads a figure's SVG as its reader would: values by where they stand against the axes.

// Each test program that compiles this file uses a part of it.
#![allow(dead_code)]

use roxmltree::Node;

/// The groups of a class below `node`.
pub fn groups<'a, 'i>(node: Node<'a, 'i>, class: &str) -> Vec<Node<'a, 'i>> {
    let found = node.descendants();
    found
        .filter(|it| it.attribute("class") == Some(class))
        .collect()
}

/// The lines of text in `node`, joined.
pub fn words(node: Node) -> String {
    let texts = node.descendants().filter(|it| it.has_tag_name("text"));
    Vec::from_iter(texts.filter_map(|it| it.text())).join(" ")
}

/// The words of each group of a class.
pub fn words_of(node: Node, class: &str) -> Vec<String> {
    groups(node, class).into_iter().map(words).collect()
}

pub fn tooltip<'a>(node: Node<'a, '_>) -> &'a str {
    let title = node.children().find(|it| it.has_tag_name("title"));
    title.and_then(|it| it.text()).expect("a tooltip")
}

/// The series of `panel` that is called `name`.
pub fn series<'a, 'i>(panel: Node<'a, 'i>, name: &str) -> Node<'a, 'i> {
    let all = groups(panel, "series");
    let found = all.iter().find(|it| tooltip(**it) == name);
    let names = Vec::from_iter(all.iter().map(|it| tooltip(*it)));
    *found.unwrap_or_else(|| panic!("no series {name} among {names:?}"))
}

/// The corners of a shape, or the centre of a circle.
pub fn corners(shape: Node) -> Vec<[f64; 2]> {
    let number = |text: &str| text.parse::<f64>().unwrap();
    let Some(points) = shape.attribute("points") else {
        return vec![["cx", "cy"].map(|name| number(shape.attribute(name).unwrap()))];
    };
    let pairs = points.split(' ').map(|pair| pair.split_once(',').unwrap());
    pairs.map(|(x, y)| [number(x), number(y)]).collect()
}

/// The middle of a marker, or of a block.
pub fn centre(group: Node) -> [f64; 2] {
    let first = group.first_element_child().unwrap();
    let corners = corners(first);
    if first.has_tag_name("polyline") {
        return corners[0];
    }
    [0, 1].map(|axis| corners.iter().map(|it| it[axis]).sum::<f64>() / corners.len() as f64)
}

/// What the ticks of the x axis (0) or the y axis (1) of `panel` say that `position` is.
pub fn value_at(panel: Node, axis: usize, position: [f64; 2]) -> f64 {
    let tick = |group: Node| {
        let value: f64 = words(group).replace('−', "-").parse().unwrap();
        (
            corners(group.first_element_child().unwrap())[0][axis],
            value,
        )
    };
    let ticks = Vec::from_iter(
        groups(panel, ["x-tick", "y-tick"][axis])
            .into_iter()
            .map(tick),
    );
    let (first, last) = (ticks[0], ticks[ticks.len() - 1]);
    let share = |place: f64| (place - first.0) / (last.0 - first.0);
    let linear = |place| first.1 + share(place) * (last.1 - first.1);
    match (linear(ticks[1].0) - ticks[1].1).abs() < 1e-3 * (last.1 - first.1) {
        true => linear(position[axis]),
        false => first.1 * (last.1 / first.1).powf(share(position[axis])),
    }
}

/// The height of each marker of a series, in the units of the y axis.
pub fn heights(panel: Node, name: &str) -> Vec<f64> {
    let markers = groups(series(panel, name), "marker").into_iter();
    markers.map(|it| value_at(panel, 1, centre(it))).collect()
}

/// The length of each block of a series, in the units of the x axis.
pub fn lengths(panel: Node, name: &str) -> Vec<f64> {
    let length = |block: Node| {
        let corners = corners(block.first_element_child().unwrap());
        value_at(panel, 0, corners[1]) - value_at(panel, 0, corners[0])
    };
    groups(series(panel, name), "block")
        .into_iter()
        .map(length)
        .collect()
}

#[track_caller]
pub fn assert_near(found: &[f64], expected: &[f64], tolerance: f64) {
    let is_near = found
        .iter()
        .zip(expected)
        .all(|(a, b)| (a - b).abs() <= tolerance);
    assert!(
        is_near && found.len() == expected.len(),
        "{found:?} is not {expected:?}"
    );
}
