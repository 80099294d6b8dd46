//! Where a row's figures come from.

/// Where a row's figures come from. Tables list the sources in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Source {
    /// The simulated figures that the paper prints.
    PublishedSimulation,
    /// The analytical figures that the paper prints.
    PublishedAnalysis,
    /// Our solution of the paper's model with the timing of the preset `paper-analysis`.
    PaperPreset,
    /// Runs of ns-3.
    Ns3,
    /// Runs of the fast engine.
    Fast,
    /// A trace that does not say what made it.
    Trace,
    /// Our solution of the paper's model.
    PaperModel,
    /// The refined model.
    RefinedModel,
}

impl Source {
    /// Its name in the `source` column.
    pub fn key(self) -> &'static str {
        match self {
            Source::Ns3 => "ns3",
            Source::Fast => "fast",
            Source::Trace => "trace",
            Source::PaperModel => "paper-model",
            Source::RefinedModel => "refined-model",
            Source::PaperPreset => "paper-model-preset",
            Source::PublishedSimulation => "published-simulation",
            Source::PublishedAnalysis => "published-analysis",
        }
    }

    /// Whether its figures come from our analysis of traces.
    pub(crate) fn is_engine(self) -> bool {
        matches!(self, Source::Ns3 | Source::Fast | Source::Trace)
    }

    pub(crate) fn is_simulation(self) -> bool {
        self.is_engine() || self == Source::PublishedSimulation
    }

    pub(crate) fn is_model(self) -> bool {
        matches!(self, Source::PaperModel | Source::RefinedModel)
    }

    /// The simulations that its errors are relative to; the first that is present counts.
    pub(crate) fn references(self) -> &'static [Source] {
        match self {
            Source::PaperModel | Source::RefinedModel => &[Source::Ns3, Source::Fast],
            Source::Fast => &[Source::Ns3, Source::PublishedSimulation],
            Source::Ns3 | Source::PublishedAnalysis | Source::PaperPreset => {
                &[Source::PublishedSimulation]
            }
            Source::PublishedSimulation | Source::Trace => &[],
        }
    }
}
