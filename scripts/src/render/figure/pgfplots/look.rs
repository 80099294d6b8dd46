//! A series' colour, dashes and marker as a style of pgfplots.

use crate::render::escape::printable;
use crate::render::figure::legend::SWATCH_PT;
use crate::render::figure::style::{Hatch, Marker};
use crate::render::figure::{Series, Shape, Style};

/// The style that the series of one name share in all panels.
pub(super) struct Look<'f> {
    pub series: &'f Series,
    pub number: usize,
}

impl Look<'_> {
    pub fn is_of(&self, series: &Series) -> bool {
        (self.series.style, self.series.shape) == (series.style, series.shape)
    }

    pub fn colour_definition(&self) -> String {
        let (number, hex) = (self.number, self.series.style.colour.hex());
        format!(r"\definecolor{{series{number}}}{{HTML}}{{{hex}}}")
    }

    pub fn definition(&self) -> String {
        let (style, colour) = (self.series.style, format!("series{}", self.number));
        let fill = format!("fill={colour}!{}", style.tint_percent);
        let mark = mark(style, &colour);
        let image = |code: &str| format!("legend image code/.code={{{code}}}");
        let patch = r"\draw[##1, sharp plot] (3pt,-3.5pt) rectangle (17pt,3.5pt);";
        let dot = format!(
            r"\draw[##1] plot coordinates {{({}pt,0pt)}};",
            SWATCH_PT / 2.0
        );
        let options = match self.series.shape {
            Shape::Line | Shape::Curve => format!("{}, {mark}", pen(style)),
            Shape::Segments => pen(style),
            Shape::Dots => format!("only marks, {mark}"),
            Shape::Bars(_) => {
                format!("{fill}, {mark},\n    {}", image(&(patch.to_owned() + &dot)))
            }
            Shape::Blocks => {
                let hatch = style.hatch.map_or("", |hatch| match hatch {
                    Hatch::Rising => ", postaction={pattern=north east lines, pattern color=black}",
                    Hatch::Falling => {
                        ", postaction={pattern=north west lines, pattern color=black}"
                    }
                });
                format!("draw=black, {fill}{hatch},\n    {}", image(patch))
            }
        };
        let (number, name) = (self.number, printable(&self.series.name));
        format!("  % {name}\n  series {number}/.style={{color={colour}, {options}}},")
    }
}

fn pen(style: Style) -> String {
    let steps = style.dashes_pt.iter().zip(["on", "off"].iter().cycle());
    let steps: Vec<String> = steps
        .map(|(length, state)| format!("{state} {length}pt"))
        .collect();
    match steps.is_empty() {
        true => format!("line width={}pt", style.line_pt),
        false => format!(
            "line width={}pt, dash pattern={}",
            style.line_pt,
            steps.join(" ")
        ),
    }
}

fn mark(style: Style, colour: &str) -> String {
    let mut size_pt = style.marker_reach_pt();
    let filled = if style.is_filled { "*" } else { "" };
    let (name, turn) = match style.marker {
        Marker::Circle => (if style.is_filled { "*" } else { "o" }.to_owned(), 0.0),
        Marker::Corners(3, turn) => (format!("triangle{filled}"), turn),
        Marker::Corners(4, turn) => {
            // Its size is half a side.
            size_pt /= 2f64.sqrt();
            (format!("square{filled}"), turn - 45.0)
        }
        Marker::Corners(_, turn) => (format!("pentagon{filled}"), turn),
        Marker::Rays(3, turn) => ("Mercedes star".to_owned(), turn),
        Marker::Rays(4, turn) => ("+".to_owned(), turn),
        Marker::Rays(_, turn) => ("star".to_owned(), turn),
    };
    let options = format!(
        "solid, line width=0.8pt, fill={colour}, rotate={}",
        0.0 - turn
    );
    format!("mark={name}, mark size={size_pt:.1}pt,\n    mark options={{{options}}}")
}
