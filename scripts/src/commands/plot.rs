//! `nstr plot`: a figure for a paper, from runs that were kept.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::ArgGroup;

use super::kept::Kept;
use crate::analysis::find_runs;
use crate::error::{bad_input, tell, warn};
use crate::render::chart::{Budget, Content, Mark, Request, Unit, chart};
use crate::render::figure::{AxisChoice, FileKind, LegendPlace, Page, Scale, Width};
use crate::render::naming::{Filter, parse_filter};
use crate::render::save_figure;

/// The height of the text on an IEEE page, less two lines of caption.
const TALLEST_PT: f64 = 640.0;
const PT_PER_MM: f64 = 72.0 / 25.4;
const NOT_COLUMNS: [&str; 5] = ["cdf", "ccdf", "airtime", "nstr_time", "map"];
const NOT_FOR_BLOCKS: [&str; 4] = ["x_scale", "y_scale", "y_min", "y_max"];

#[derive(Debug, clap::Args)]
#[command(group = ArgGroup::new("content").required(true))]
pub(super) struct PlotArgs {
    /// A folder of runs, as `--out` keeps them
    #[arg(value_name = "DIR", value_hint = clap::ValueHint::DirPath)]
    path: PathBuf,
    /// The file to write: .svg, .pdf, or .tex for pgfplots. Repeat it for several
    #[arg(long, value_name = "FILE", required = true)]
    out: Vec<PathBuf>,

    #[command(flatten, next_help_heading = "What to draw")]
    what: What,
    #[command(flatten, next_help_heading = "Series and panels")]
    parts: Parts,
    #[command(flatten, next_help_heading = "Axes")]
    axes: Axes,
    #[command(flatten, next_help_heading = "Page")]
    sheet: Sheet,
}

#[derive(Debug, clap::Args)]
struct What {
    /// Columns of the usual rows, of --per-group, or of --total and --per-link
    #[arg(long, value_name = "COLUMN", value_delimiter = ',', group = "content")]
    y: Vec<String>,
    /// A swept key, or another column [default: the numeric key with the most values]
    #[arg(long, value_name = "KEY", conflicts_with_all = NOT_COLUMNS)]
    x: Option<String>,
    /// The policy that a column of _diff or _ratio compares with [default: the baseline, or the first]
    #[arg(long, value_name = "POLICY", conflicts_with_all = NOT_COLUMNS)]
    versus: Option<String>,
    /// The distribution of delay
    #[arg(long, group = "content")]
    cdf: bool,
    /// Its tail, on a logarithmic axis
    #[arg(long, group = "content")]
    ccdf: bool,
    /// With --cdf or --ccdf, the delay of whole video frames rather than packets
    #[arg(long, conflicts_with_all = ["y", "airtime", "nstr_time", "map"])]
    frames: bool,
    /// Where each link's airtime went
    #[arg(long, group = "content", conflicts_with_all = NOT_FOR_BLOCKS)]
    airtime: bool,
    /// How long NSTR stations were sending, deaf and holding
    #[arg(long, group = "content", conflicts_with_all = NOT_FOR_BLOCKS)]
    nstr_time: bool,
    /// A map of the network
    #[arg(long, group = "content", conflicts_with_all = ["x_scale", "y_scale", "series", "panel"])]
    map: bool,
}

#[derive(Debug, clap::Args)]
struct Parts {
    /// A line or bar for each value of these keys [default: the other swept keys]
    #[arg(long, value_name = "KEY", value_delimiter = ',')]
    series: Vec<String>,
    /// A panel for each value of these keys [default: each flow, and what is not a series]
    #[arg(long, value_name = "KEY", value_delimiter = ',')]
    panel: Vec<String>,
    /// Only these values of a key, in this order, such as flow=video or policy=wait,baseline
    #[arg(long = "where", value_name = "KEY=VALUES", value_parser = parse_filter)]
    filters: Vec<Filter>,
    /// How --y is drawn [default: lines along numbers, bars along names]
    #[arg(long, value_enum, ignore_case = true, conflicts_with_all = NOT_COLUMNS)]
    mark: Option<Mark>,
    /// Another name for a series, a panel or a bar
    #[arg(long, value_name = "OLD=NEW")]
    rename: Vec<String>,
}

#[derive(Debug, clap::Args)]
struct Axes {
    /// The x axis's label
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    x_label: Option<String>,
    /// Where it starts
    #[arg(long, value_name = "NUMBER", value_parser = parse_limit, allow_negative_numbers = true)]
    x_min: Option<f64>,
    /// Where it ends
    #[arg(long, value_name = "NUMBER", value_parser = parse_limit, allow_negative_numbers = true)]
    x_max: Option<f64>,
    /// Its scale [default: by the data]
    #[arg(long, value_enum, value_name = "SCALE", ignore_case = true)]
    x_scale: Option<Scale>,
    /// The y axis's label
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    y_label: Option<String>,
    /// Where it starts
    #[arg(long, value_name = "NUMBER", value_parser = parse_limit, allow_negative_numbers = true)]
    y_min: Option<f64>,
    /// Where it ends
    #[arg(long, value_name = "NUMBER", value_parser = parse_limit, allow_negative_numbers = true)]
    y_max: Option<f64>,
    /// Its scale [default: by the data]
    #[arg(long, value_enum, value_name = "SCALE", ignore_case = true)]
    y_scale: Option<Scale>,
}

#[derive(Debug, clap::Args)]
struct Sheet {
    /// The width on an IEEE page [default: column, unless that is too crowded]
    #[arg(long, value_enum, ignore_case = true)]
    width: Option<Width>,
    /// The height of each panel in millimetres, 15 to 200
    #[arg(long, value_name = "MM", value_parser = clap::value_parser!(u8).range(15..=200))]
    height: Option<u8>,
    /// Panels side by side: up to 2 in a column, up to 4 on a page
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u8).range(1..=4))]
    across: Option<u8>,
    /// Where the legend stands; a corner is the first panel's
    #[arg(
        long,
        value_enum,
        value_name = "PLACE",
        default_value_t,
        ignore_case = true
    )]
    legend: LegendPlace,
}

fn parse_limit(text: &str) -> Result<f64, String> {
    let number = text.parse::<f64>().ok();
    let number = number.filter(|it| *it == 0.0 || (1e-15..=1e15).contains(&it.abs()));
    number.ok_or(
        "it must be a number in the axis's unit: 0, or from 1e-15 to 1e15 in size".to_owned(),
    )
}

pub(super) fn run(args: PlotArgs) -> Result<()> {
    let kinds = args
        .out
        .iter()
        .map(|path| kind_of(path))
        .collect::<Result<Vec<_>>>()?;
    let (request, page) = (args.request()?, args.page()?);
    let paths = match args.path.is_file() {
        true => vec![args.path.clone()],
        false => find_runs(&args.path)?,
    };
    if paths.is_empty() {
        return Err(bad_input(format!(
            "{} holds no finished run; keep some with `nstr simulate --out`",
            args.path.display()
        )));
    }
    let kept = Kept::read(&args.path, paths)?;
    let (figure, warnings) = chart(&kept.labelled(), &args.content(), &request)?;
    warnings.iter().for_each(warn);
    if figure.height_pt(&page, kinds[0]) > TALLEST_PT {
        warn("the figure is taller than an IEEE page; use --height, --across or --where");
    }
    for (path, kind) in args.out.iter().zip(kinds) {
        save_figure(path, &figure.to_file(&page, kind), kind)?;
    }
    tell(format_args!("for the caption: {}", figure.caption()));
    Ok(())
}

impl PlotArgs {
    fn content(&self) -> Content {
        match () {
            () if self.what.cdf || self.what.ccdf => Content::Delay {
                unit: if self.what.frames {
                    Unit::Frames
                } else {
                    Unit::Packets
                },
                is_tail: self.what.ccdf,
            },
            () if self.what.airtime => Content::Airtime(Budget::Links),
            () if self.what.nstr_time => Content::Airtime(Budget::NstrStations),
            () if self.what.map => Content::Map,
            () => Content::Columns {
                x: self.what.x.clone(),
                y: self.what.y.clone(),
            },
        }
    }

    fn request(&self) -> Result<Request> {
        Ok(Request {
            series: self.parts.series.clone(),
            panels: self.parts.panel.clone(),
            filters: self.parts.filters.clone(),
            renamings: self.parts.rename.clone(),
            x_axis: axis(
                'x',
                &self.axes.x_label,
                (self.axes.x_min, self.axes.x_max),
                self.axes.x_scale,
            )?,
            y_axis: axis(
                'y',
                &self.axes.y_label,
                (self.axes.y_min, self.axes.y_max),
                self.axes.y_scale,
            )?,
            versus: self.what.versus.clone(),
            mark: self.parts.mark,
        })
    }

    fn page(&self) -> Result<Page> {
        if self.sheet.width == Some(Width::Column) && self.sheet.across > Some(2) {
            return Err(bad_input(
                "--across: a column holds two panels side by side; use --width page",
            ));
        }
        Ok(Page {
            width: self.sheet.width,
            across: self.sheet.across.map(usize::from),
            height_pt: self.sheet.height.map(|mm| f64::from(mm) * PT_PER_MM),
            legend: self.sheet.legend,
        })
    }
}

fn axis(
    name: char,
    label: &Option<String>,
    (min, max): (Option<f64>, Option<f64>),
    scale: Option<Scale>,
) -> Result<AxisChoice> {
    if min
        .zip(max)
        .is_some_and(|(min, max)| max - min <= 1e-6 * min.abs())
    {
        return Err(bad_input(format!(
            "--{name}-min must be less than --{name}-max"
        )));
    }
    if scale == Some(Scale::Log) && min.into_iter().chain(max).any(|end| end <= 0.0) {
        return Err(bad_input(format!(
            "--{name}-scale log needs limits above zero"
        )));
    }
    Ok(AxisChoice {
        label: label.clone(),
        min,
        max,
        scale,
    })
}

fn kind_of(path: &Path) -> Result<FileKind> {
    let ending = path.extension().unwrap_or_default().to_ascii_lowercase();
    match ending.to_str() {
        Some("svg") => Ok(FileKind::Svg),
        Some("pdf") => Ok(FileKind::Pdf),
        Some("tex") => Ok(FileKind::Pgfplots),
        _ => Err(bad_input(format!(
            "--out: {} must end in .svg, .pdf or .tex",
            path.display()
        ))),
    }
}
