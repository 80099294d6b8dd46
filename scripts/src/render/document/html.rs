//! The report as one HTML page that needs no other file.

use super::{Document, Section, picture, provenance};
use crate::keys::this_command;
use crate::render::escape::html as text;
use crate::render::figure::{Figure, Page, Width};

const STYLE: &str = include_str!("report.css");

pub(super) fn page(document: &Document) -> String {
    let title = text(document.title);
    let sections: String = document.sections.iter().map(section).collect();
    let command = text(&this_command());
    let settings = provenance::settings(document.rows);
    let settings: String = settings.lines().map(|line| text(line) + "\n").collect();
    let versions = provenance::versions(document.rows).to_html();
    format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8"/>
<meta name="viewport" content="width=device-width, initial-scale=1"/>
<title>{title}</title>
<style>
{STYLE}</style>
</head>
<body>
<h1>{title}</h1>
<p>This command remakes the report:</p>
<pre>{command}</pre>
{sections}<h2>Scenario</h2>
<pre>{settings}</pre>
<h2>Versions</h2>
{versions}</body>
</html>
"#
    )
}

fn section(section: &Section) -> String {
    let mut html = format!("<h2>{}</h2>\n", text(&section.heading));
    for paragraph in &section.paragraphs {
        html += &format!("<p>{}</p>\n", text(paragraph));
    }
    html.extend(section.figures.iter().map(|(name, it)| figure(name, it)));
    html.extend(section.tables.iter().map(|table| table.to_html()));
    if let Some(table) = &section.numbers {
        let table = table.to_html();
        html += &format!("<details>\n<summary>The numbers</summary>\n{table}</details>\n");
    }
    html
}

/// A wide figure would shrink beyond reading on a phone, so it comes in one column as well.
fn figure(name: &str, figure: &Figure) -> String {
    let (saved, narrow) = (
        picture(figure),
        figure.to_svg(&Page::of_width(Width::Column)),
    );
    let pictures = match saved == narrow {
        true => format!("<div class=\"column\">\n{saved}</div>"),
        false => format!(
            "<div class=\"wide\">\n{saved}</div>\n<div class=\"column narrow\">\n{narrow}</div>"
        ),
    };
    let caption = text(&format!("{} Saved as {name}.", figure.caption()));
    format!("<figure>\n{pictures}\n<figcaption class=\"note\">{caption}</figcaption>\n</figure>\n")
}
