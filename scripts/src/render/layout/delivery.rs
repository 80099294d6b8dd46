//! Delay, loss and missed deadlines first: a block for each flow, and in it a line for each point.

use super::lineup::{Line, Lineup};
use super::wording::{self, STATION_UNIT};
use crate::analysis::pooled::Quantity;
use crate::render::{Cell, Column, Table};
use crate::results::{FlowClass, Subject};

/// The figures of each class, or group, and how they differ from the baseline's or a policy's.
pub(super) fn tables(lineup: &Lineup, by_group: bool) -> Vec<Table> {
    let subjects = subjects(lineup, by_group);
    let figures = figures(lineup, &subjects);
    [figures]
        .into_iter()
        .chain(differences(lineup, &subjects))
        .collect()
}

/// Multi-link classes come first, since the policies are about them; groups keep the user's order.
fn subjects(lineup: &Lineup, by_group: bool) -> Vec<Subject> {
    let mut subjects: Vec<Subject> = Vec::new();
    for (subject, _) in lineup.subjects.rows().flat_map(|row| &row.deliveries) {
        if subject.is_group() == by_group && !subjects.contains(subject) {
            subjects.push(subject.clone());
        }
    }
    subjects.sort_by_key(|subject| match subject {
        Subject::Class(flow) => {
            let place = FlowClass::ALL.iter().position(|other| other == flow);
            (flow.class() == "sld", place)
        }
        Subject::Group(_) => (false, None),
    });
    subjects
}

/// Without an offered load, a delay tells only how deep the queue is.
fn is_telling(line: &Line, subject: &Subject, quantity: Quantity) -> bool {
    !quantity.is_delay() || (line.host().delivery(subject)).is_some_and(|it| it.has_load())
}

fn figures(lineup: &Lineup, subjects: &[Subject]) -> Table {
    let mut blocks = Blocks::new(lineup, subjects, &Vec::from_iter(&lineup.lines));
    for quantity in Quantity::ALL {
        blocks.add(quantity.column(quantity.key()), |line, subject| {
            let own = line
                .own(subject)
                .filter(|_| is_telling(line, subject, quantity));
            match own.and_then(|own| line.standing.row.figure(&own, quantity)) {
                Some(offered) if quantity == Quantity::Offered => offered.value.into(),
                figure => Cell::of(figure),
            }
        });
    }
    if lineup.has_uneven_runs() {
        blocks.add(Column::new("Runs"), |line, _| line.standing.row.runs.into());
    }
    let mut table = blocks.finish();
    lineup.explain(
        &mut table,
        format!("Load and throughput in {STATION_UNIT}."),
    );
    if table.has_column(Quantity::Late.key()) {
        table.note("Late frames, or else packets, missed their deadline or never arrived.");
    }
    if let Some(note) = wording::violations_note(&lineup.all) {
        table.note(note);
    }
    table
}

fn differences(lineup: &Lineup, subjects: &[Subject]) -> Option<Table> {
    let (lines, versus) = lineup.compared()?;
    let mut blocks = Blocks::new(lineup, subjects, &lines);
    for quantity in Quantity::ALL
        .into_iter()
        .filter(|it| *it != Quantity::Offered)
    {
        let difference = |line: &Line, subject: &Subject| {
            let pair = line.standing.pair(subject, quantity);
            Cell::difference(pair.filter(|_| is_telling(line, subject, quantity)))
        };
        let is_news = |cell: Cell| cell.estimate().is_some_and(|it| it.mean != 0.0);
        let mut cells = blocks
            .lines
            .iter()
            .map(|(subject, line)| difference(line, subject));
        // Loss that no policy has would only take room.
        if !matches!(quantity, Quantity::Loss | Quantity::Late) || cells.any(is_news) {
            blocks.add(quantity.column(quantity.key()), difference);
        }
    }
    let mut table = blocks.finish();
    table.caption(format!(
        "Difference from {versus}{}.",
        wording::pairing(&lineup.all)
    ));
    Some(table)
}

/// A table in the making, with a line for each subject and point that has it.
struct Blocks<'a> {
    lineup: &'a Lineup<'a>,
    lines: Vec<(&'a Subject, &'a Line<'a>)>,
    columns: Vec<(Column, Vec<Cell>)>,
}

impl<'a> Blocks<'a> {
    fn new(lineup: &'a Lineup, subjects: &'a [Subject], lines: &[&'a Line]) -> Blocks<'a> {
        let pairs = (subjects.iter()).flat_map(|it| lines.iter().map(move |&line| (it, line)));
        let pairs = pairs.filter(|(subject, line)| line.host().delivery(subject).is_some());
        Blocks {
            lineup,
            lines: pairs.collect(),
            columns: Vec::new(),
        }
    }

    /// Adds a column, unless it would be empty.
    fn add(&mut self, column: Column, cell: impl Fn(&Line, &Subject) -> Cell) {
        let cells = Vec::from_iter(self.lines.iter().map(|(subject, line)| cell(line, subject)));
        if cells.iter().any(|cell| *cell != Cell::Missing) {
            self.columns.push((column, cells));
        }
    }

    /// A subject with several lines gets a heading, which leaves the width to the figures.
    fn finish(self) -> Table {
        let has_blocks = self.lines.windows(2).any(|pair| pair[0].0 == pair[1].0);
        let with_baseline = self.lineup.has_baseline();
        let mut columns = Vec::from_iter((!has_blocks).then(|| Column::new("Flow")));
        columns.extend(self.lineup.label_columns());
        columns.extend(self.columns.iter().map(|(column, _)| column.clone()));
        let mut table = Table::new(columns);
        for (index, &(subject, line)) in self.lines.iter().enumerate() {
            let title = subject.title(with_baseline);
            if has_blocks && (index == 0 || self.lines[index - 1].0 != subject) {
                table.start_section(&title);
            }
            let mut cells = Vec::from_iter((!has_blocks).then(|| title.into()));
            cells.extend(self.lineup.labels(line));
            cells.extend(self.columns.iter().map(|(_, cells)| cells[index].clone()));
            table.push(cells);
        }
        table
    }
}
