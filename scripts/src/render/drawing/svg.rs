//! A drawing as SVG, whose text stays text.

use svg::Node;
use svg::node::element::{Element, Group, Text};

use super::{BASELINE_PT, Colour, Drawing, FONT_PT, Item, Outline, Pen};
use crate::render::canvas::{self, Anchor};
use crate::render::escape::printable;

impl Drawing {
    pub fn to_svg(&self) -> String {
        let mut page = canvas::page(self.width_pt, self.height_pt, &self.description)
            .set("width", format!("{}pt", self.width_pt))
            .set("height", format!("{}pt", self.height_pt))
            .set("font-size", FONT_PT)
            .set("text-rendering", "geometricPrecision")
            .set("stroke-linejoin", "round");
        for item in &self.items {
            page.append(node(item));
        }
        canvas::source(page)
    }
}

fn node(item: &Item) -> Box<dyn Node> {
    match item {
        Item::Shape(outline, pen, fill) => shape(outline, *pen, *fill).into(),
        Item::Text {
            at,
            anchor,
            degrees,
            words,
        } => {
            let mut text = Text::new(printable(words))
                .set("x", canvas::rounded(at.0))
                .set("y", canvas::rounded(at.1 + BASELINE_PT));
            match anchor {
                Anchor::Start => {}
                Anchor::Middle => text.assign("text-anchor", "middle"),
                Anchor::End => text.assign("text-anchor", "end"),
            }
            if *degrees != 0.0 {
                text.assign("transform", canvas::turned(*degrees, *at));
            }
            text.into()
        }
        Item::Group {
            class,
            tooltip,
            items,
        } => {
            let mut group = Group::new().set("class", *class);
            items.iter().for_each(|item| group.append(node(item)));
            if let Some(words) = tooltip {
                group.append(canvas::tooltip(words));
            }
            group.into()
        }
    }
}

fn shape(outline: &Outline, pen: Option<Pen>, fill: Option<Colour>) -> Element {
    let mut shape: Element = match outline {
        Outline::Open(points) => canvas::polyline(points.iter().copied()).into(),
        Outline::Closed(points) => canvas::polygon(points.iter().copied()).into(),
        Outline::Circle(centre, radius) => canvas::circle(*centre, *radius).into(),
    };
    let paint = |colour: Colour| format!("#{}", colour.hex());
    shape.assign("fill", fill.map_or("none".to_owned(), paint));
    if let Some(pen) = pen {
        shape.assign("stroke", paint(pen.colour));
        shape.assign("stroke-width", pen.width_pt);
        if !pen.dashes_pt.is_empty() {
            shape.assign("stroke-dasharray", pen.dashes_pt.to_vec());
        }
    }
    shape
}
