//! The flags at the start of `--help`, and the examples at its end.

pub(super) const COMMON_TO_PREDICT: &[&str] = &["mld", "sld", "policy", "model", "format"];

pub(super) const COMMON_TO_SIMULATE: &[&str] = &[
    "policy", "baseline", "mld", "sld", "load", "engine", "duration", "runs", "out", "format",
];

pub(super) const OVERVIEW: &str = "\
Examples:
  nstr compare
  nstr predict --sld 2..7
  nstr simulate --policy wait,aware --baseline --engine fast
  nstr reproduce --out paper

Exit status: 0 on success, 2 for bad input, 1 for any other failure.";

pub(super) const COMPARE: &str = "\
Scenario flags take lists and inclusive ranges: 2,3,5 or 2..7 or 10..100:10.

Examples:
  nstr compare
  nstr compare --mld 2..7 --sld 2..7 --together mld,sld --out equal
  nstr compare --set links.1.width=160MHz --engine fast --format latex";

pub(super) const PREDICT: &str = "\
Scenario flags take lists and inclusive ranges: 2,3,5 or 2..7 or 10..100:10.

Examples:
  nstr predict --sld 0..10 --format csv
  nstr predict --model paper,refined --gi 3.2us
  nstr predict --preset paper-analysis --mld 2..7";

pub(super) const SIMULATE: &str = "\
Scenario flags take lists and inclusive ranges: 2,3,5 or 2..7 or 10..100:10.

Examples:
  nstr simulate --policy wait,async,pifs --baseline --engine fast
  nstr simulate --load 10..50:10 --traffic poisson --duration 500ms --per-device
  nstr simulate --sld 1..7 --precision 2% --out sweep
  nstr simulate --sld 1..7 --out sweep --runner slurm --partition short --time 30";

pub(super) const PLOT: &str = "\
Examples:
  nstr simulate --engine fast --policy wait,adaptive --load 10..40:10 --baseline --out runs
  nstr plot runs --x load --y mld_dl_delay_p99_ms --series policy --out delay.pdf
  nstr plot runs --x policy --y mld_ul_mbps,mld_dl_mbps --where load=40 --width page --out bars.tex
  nstr plot runs --ccdf --where load=40 --where group=mld --out tail.svg
  nstr plot runs --airtime --where load=40 --out airtime.pdf";

pub(super) const REPRODUCE: &str = "\
Examples:
  nstr reproduce --engine fast --out preview
  nstr reproduce --runs 5 --out paper";

pub(super) const TIMELINE: &str = "\
Examples:
  nstr simulate --sld 1 --runs 1 --out run && nstr timeline run --out run.svg
  nstr timeline run --at sync-start --length 5ms --device ap,mld0 > start.svg";

pub(super) const COMPLETIONS: &str = "\
Examples:
  source <(nstr completions bash)
  nstr completions fish > ~/.config/fish/completions/nstr.fish";
