//! A name that a user typed is only ever text, whatever it would mean as markup.

use nstr::report::{Format, Point, Row, Source, render};
use serde_json::Value;

use crate::samples::{compile_latex, parse, read, row, saved, scenario, texts};

const NAMES: [&str; 8] = [
    "<script>a</script>",
    "a&b \"c\" 'd' ]]>",
    r"\input{x} 5% $_^#~",
    "[1pt] *a|b* `c`",
    "=1+1",
    "@SUM(A1),x",
    "two\nlines\u{1b}[31m",
    "Zoë 策略 --x",
];

/// How a name is shown to people: control characters are spelt out.
fn shown(name: &str) -> String {
    name.replace('\n', r"\n").replace('\u{1b}', r"\u{1b}")
}

fn rows() -> Vec<Row> {
    let figures = [(100.0, Some(1.0))];
    NAMES
        .map(|name| row(&scenario(name, 2), Source::Fast, &figures))
        .to_vec()
}

#[test]
fn json_keeps_names_exactly() {
    let rows: Vec<Value> = serde_json::from_str(&render(&rows(), Format::Json)).unwrap();
    assert!(
        rows.iter()
            .map(|row| row["policy"].as_str().unwrap())
            .eq(NAMES)
    );
}

#[test]
fn csv_keeps_names_but_disarms_formulas_in_cells_and_headings() {
    let text = render(&rows(), Format::Csv);
    let mut reader = csv::Reader::from_reader(text.as_bytes());
    let read: Vec<String> = reader
        .records()
        .map(|line| line.unwrap()[1].to_owned())
        .collect();
    let mut expected = NAMES;
    expected[4..6].copy_from_slice(&["'=1+1", "'@SUM(A1),x"]);
    assert_eq!(read, expected);

    let point = Point::default().with("+key", "-3").with("other", " -A1");
    let text = render(&[Row::new(point, Source::Fast, |_| None)], Format::Csv);
    assert!(
        text.contains(",'+key,other,") && text.contains(",-3,' -A1,"),
        "{text}"
    );
}

#[test]
fn html_and_svg_hold_names_as_text() {
    let folder = saved(&rows());
    let html = read(folder.path(), "report.html");
    let svg = read(folder.path(), "throughput.svg");
    for (markup, tag) in [(&html, "td"), (&svg, "text")] {
        let document = parse(markup);
        assert!(texts(&document, "script").is_empty());
        let texts = texts(&document, tag);
        for name in NAMES {
            assert!(texts.contains(&shown(name)), "{name} in {texts:?}");
        }
    }
}

#[test]
fn markdown_and_the_terminal_keep_one_line_and_cell_for_each_name() {
    let markdown = render(&rows(), Format::Markdown);
    let lines: Vec<&str> = markdown
        .lines()
        .filter(|line| line.starts_with('|'))
        .collect();
    assert_eq!(lines.len(), NAMES.len() + 2);
    assert!(
        lines
            .iter()
            .all(|line| line.replace(r"\|", "").matches('|').count() == 3)
    );
    assert!(markdown.contains(r"\[1pt\] \*a\|b\* \`c\`") && !markdown.contains('<'));

    let table = render(&rows(), Format::Table);
    for name in NAMES {
        assert!(
            table.lines().any(|line| line.starts_with(&shown(name))),
            "{name} in {table}"
        );
    }
}

#[test]
fn latex_prints_names_rather_than_obey_them() {
    let (text, _) = compile_latex(saved(&rows()).path());
    for part in [
        "<script>a</script>",
        "a&b \"c\"",
        r"\input{x} 5% $",
        "[1pt] *a|b*",
        "[U+7B56]",
        "--x",
    ] {
        assert!(text.contains(part), "{part} in {text}");
    }
}
