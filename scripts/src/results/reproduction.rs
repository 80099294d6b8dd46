//! Our rows for a point of the paper, beside the figures that it prints.

use nstr_core::predict::{Model, PredictError, PredictOptions, Preset, predict};
use nstr_core::scenario::Scenario;

use super::published::Published;
use super::{Row, Source};
use crate::analysis::RunFigures;

/// The rows of one point. What a model warns of is added to `notes`.
pub(crate) fn rows_beside_published(
    published: &[Published],
    base: &Scenario,
    runs: &[RunFigures],
    notes: &mut Vec<String>,
) -> Result<Vec<Row>, PredictError> {
    let (point, scenario) = (published[0].point(base), published[0].scenario(base));
    let mut rows: Vec<Row> = published.iter().map(|line| line.row(base)).collect();

    let preset = Preset::PaperAnalysis;
    let options = PredictOptions::default().with_preset(Some(preset));
    let as_published = predict(
        Model::Paper,
        &published[0].scenario(&preset.scenario()),
        &options,
    )?;
    rows.push(Row::predicted(point.clone(), &as_published).with_source(Source::PaperPreset));

    for &model in Model::ALL {
        let warnings = match predict(model, &scenario, &PredictOptions::default()) {
            Ok(prediction) => {
                rows.push(Row::predicted(point.clone(), &prediction));
                prediction.warnings
            }
            Err(reason) => vec![format!("no prediction: {reason}")],
        };
        for warning in warnings {
            if !notes.contains(&warning) {
                notes.push(warning);
            }
        }
    }
    rows.extend((!runs.is_empty()).then(|| Row::simulated(point, runs)));
    Ok(rows)
}
