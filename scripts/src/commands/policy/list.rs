//! `nstr policy list`.

use anyhow::Result;
use nstr_core::policy::{PolicyInfo, built_ins};
use nstr_core::scenario::PolicySpec;

use crate::commands::output::print;
use crate::render::{Format, Table};
use crate::toolchain::resolve_and_load;

const TEXT_WIDTH: usize = 80;

pub(super) fn run(names: &[String], format: Format) -> Result<()> {
    let mut policies = if names.is_empty() {
        built_ins()
    } else {
        Vec::new()
    };
    for name in names {
        policies.push(resolve_and_load(&PolicySpec::named(name))?.1.info().clone());
    }
    print(&match format {
        // Sentences do not fit a terminal's columns.
        Format::Table => policies.iter().map(entry).collect::<Vec<_>>().join("\n"),
        _ => table(&policies).render(format),
    })
}

fn entry(policy: &PolicyInfo) -> String {
    let standard = if policy.keeps_to_standard {
        "keeps to"
    } else {
        "does not keep to"
    };
    let mut text = format!(
        "{} ({standard} the audited rules)\n{}",
        policy.name,
        wrap(&policy.summary, 4)
    );
    for param in &policy.params {
        text += &format!("    {} = {}\n", param.name, param.default);
        text += &wrap(&format!("{}: {}", param.help, param.accepts), 8);
    }
    text
}

fn wrap(text: &str, indent: usize) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < TEXT_WIDTH => *line += &format!(" {word}"),
            _ => lines.push(" ".repeat(indent) + word),
        }
    }
    lines.join("\n") + "\n"
}

fn table(policies: &[PolicyInfo]) -> Table {
    let mut table = Table::with_keys(["policy", "keeps_to_standard", "behaviour", "parameters"]);
    for policy in policies {
        let params: Vec<String> = (policy.params.iter())
            .map(|param| {
                format!(
                    "{} = {} ({}: {})",
                    param.name, param.default, param.help, param.accepts
                )
            })
            .collect();
        table.push(vec![
            policy.name.as_str().into(),
            policy.keeps_to_standard.into(),
            policy.summary.as_str().into(),
            params.join("; ").into(),
        ]);
    }
    table
}
