//! The tables that people read.

use nstr::report::{Cell, Estimate, Format, Row, Source, Table, render};

use crate::samples::{compile_latex, compile_latex_as, row, saved, scenario, words_after};
use crate::support::{nstr, number, rows, succeeds};

/// A tight figure, a wide one, one that may be zero and one that is zero, against a model.
fn comparison() -> Vec<Row> {
    let point = scenario("wait", 2);
    let simulated = [(160.0, 2.0), (10.0, 4.0), (0.12, 0.31), (0.0, 0.0)];
    let predicted = [164.0, 5.0, 7.14e-6, 2.25];
    vec![
        row(
            &point,
            Source::PaperModel,
            &predicted.map(|mean| (mean, None)),
        ),
        row(
            &point,
            Source::Ns3,
            &simulated.map(|(mean, ci95)| (mean, Some(ci95))),
        ),
    ]
}

#[test]
fn noise_is_marked_and_gives_no_error() {
    let table = render(&comparison(), Format::Table);
    assert_eq!(
        words_after(&table, "Legacy uplink"),
        "160.0 ± 2.0 164.0 +2.5%"
    );
    assert_eq!(
        words_after(&table, "Legacy downlink"),
        "10.0 ± 4.0 * 5.00 noisy"
    );
    assert_eq!(
        words_after(&table, "NSTR uplink"),
        "0.12 ± 0.31 * 7.1e-6 noisy"
    );
    assert_eq!(words_after(&table, "NSTR downlink"), "0 ± 0 2.25 noisy");
    assert!(table.contains("95% confidence interval") && table.contains("too wide"));
}

#[test]
fn intervals_and_decimal_points_line_up() {
    let table = render(&comparison(), Format::Table);
    let lines = || {
        table
            .lines()
            .filter(|line| line.contains("link ") && line.contains('±'))
    };
    let column = |line: &str, mark| line.chars().position(|character| character == mark);
    let signs: Vec<_> = lines().map(|line| column(line, '±')).collect();
    assert_eq!(signs, [signs[0]; 4]);
    let points: Vec<_> = lines().take(3).map(|line| column(line, '.')).collect();
    assert_eq!(points, [points[0]; 3]);
}

#[test]
fn the_usual_tables_fit_a_terminal() {
    for flags in [
        "",
        "--sld 2..4",
        "--load 10 --policy wait,pifs-compensated --baseline",
        "--policy wait,async,pifs-compensated --baseline",
    ] {
        let table = succeeds(&mut nstr(&format!(
            "compare --engine fast --duration 0.3 {flags}"
        )));
        assert!(table.contains('±'), "{table}");
        assert!(
            table.lines().all(|line| line.chars().count() <= 100),
            "{table}"
        );
    }
}

#[test]
fn one_run_is_said_to_have_no_interval_and_absent_flows_are_left_out() {
    let table = succeeds(&mut nstr(
        "simulate --engine fast --duration 0.1 --runs 1 --direction ul",
    ));
    assert!(
        table.contains("no confidence interval") && !table.contains('±'),
        "{table}"
    );
    assert!(
        table.contains("NSTR uplink") && !table.contains("downlink"),
        "{table}"
    );
}

#[test]
fn a_lone_prediction_shows_its_probabilities() {
    let row = rows(&mut nstr("predict --model paper")).remove(0);
    let words = words_after(
        &succeeds(&mut nstr("predict --model paper")),
        "Legacy station",
    );
    let shown: Vec<f64> = words.split(' ').map(|word| word.parse().unwrap()).collect();
    assert!(
        (shown[0] - number(&row, "sld_attempt_probability")).abs() < 1e-3,
        "{words}"
    );
    assert!(
        (shown[1] - number(&row, "sld_collision_probability")).abs() < 1e-3,
        "{words}"
    );
}

#[test]
fn a_key_outside_the_scenario_gets_its_own_lines() {
    let table = succeeds(&mut nstr(
        "predict --model paper --gamma 0.1,0.2 --format markdown",
    ));
    let lines: Vec<&str> = table.lines().filter(|line| line.starts_with('|')).collect();
    assert!(lines[0].contains("gamma") && lines.len() == 4, "{table}");
}

#[test]
fn policies_are_given_in_percent_of_the_str_baseline() {
    let command = "simulate --engine fast --duration 0.5 --runs 1 --direction ul --sld 1 \
        --policy wait,async --baseline";
    let rows = rows(&mut nstr(command));
    let baseline = rows.iter().find(|row| row["str_mld"] == 2).unwrap();
    let policy = rows.iter().find(|row| row["policy"] == "async").unwrap();
    let expected = 100.0 * number(policy, "mld_ul_mbps") / number(baseline, "str_ul_mbps");

    let text = succeeds(&mut nstr(command));
    let (throughputs, shares) = text.split_once("in percent of").unwrap();
    let figure = |table, line| -> f64 {
        let words = words_after(table, line);
        words.split(' ').nth(1).unwrap().parse().unwrap()
    };
    assert!((figure(throughputs, "STR baseline") - number(baseline, "str_ul_mbps")).abs() < 0.06);
    assert!((figure(shares, "async") - expected).abs() < 0.06, "{text}");
}

#[test]
fn any_table_gives_an_interval_its_own_column_in_data_formats() {
    let mut table = Table::with_keys(["device", "delay_ms"]);
    table.push(vec![
        "ap".into(),
        Estimate {
            mean: 1.5,
            ci95: Some(0.25),
        }
        .into(),
    ]);
    table.push(vec!["mld0".into(), Cell::Missing]);
    table.note("For people only.");
    assert_eq!(
        table.render(Format::Csv),
        "device,delay_ms,delay_ms_ci95\nap,1.5,0.25\nmld0,,\n"
    );
    let markdown = table.render(Format::Markdown);
    let expected =
        "| device |    delay\\_ms |\n| ------ | -----------: |\n| ap     |  1.50 ± 0.25 |\n";
    let squeezed = |text: &str| text.replace([' ', '-'], "");
    assert!(
        squeezed(&markdown).starts_with(&squeezed(expected)),
        "{markdown}"
    );
    assert!(markdown.ends_with("For people only.\n"));
}

#[test]
fn latex_compiles_and_a_long_table_continues_on_further_pages() {
    let point = |mld| {
        row(
            &scenario("wait", mld),
            Source::Fast,
            &[(1000.0 + f64::from(mld), None)],
        )
    };
    let mut sweep: Vec<Row> = (1..=100).map(point).collect();
    let (text, log) = compile_latex(saved(&sweep).path());
    assert!(
        (1001..=1100).all(|figure| text.contains(&figure.to_string())),
        "{text}"
    );
    assert!(
        !log.contains("too large") && !log.contains("Overfull"),
        "{log}"
    );

    sweep = comparison();
    let (text, log) = compile_latex(saved(&sweep).path());
    assert!(
        text.contains("+2.5%") && !log.contains("Overfull"),
        "{text}{log}"
    );
}

#[test]
fn latex_fits_the_page_at_every_width_and_loses_no_column() {
    let folder = tempfile::tempdir().unwrap();
    let mut source = String::new();
    for columns in 1..=24 {
        let keys = (0..columns).map(|column| format!("Key{column}"));
        let mut table = Table::with_keys(["Flow".to_owned()].into_iter().chain(keys));
        for (label, scale) in [("Legacy downlink", 160.0), ("NSTR uplink", 0.0123)] {
            let cell = |column: u32| match column % 3 {
                0 => Cell::Estimate(Estimate::of(&[scale, 1.3 * scale]).unwrap()),
                1 => Cell::Number(scale),
                _ => Cell::Number(scale * 1e-5),
            };
            table.push(
                [label.into()]
                    .into_iter()
                    .chain((0..columns).map(cell))
                    .collect(),
            );
        }
        source += &(table.render(Format::Latex) + "\\clearpage\n");
    }
    std::fs::write(folder.path().join("tables.tex"), &source).unwrap();
    let floats = ["article", "IEEEtran"].map(|class| {
        let (text, log) = compile_latex_as(class, folder.path());
        assert!(!log.contains("Overfull"), "{log}");
        assert_eq!(text.matches("Key").count(), (1..=24).sum::<usize>());
        let floats = text.matches("NSTR uplink").count();
        assert_eq!(text.matches("Legacy downlink").count(), floats);
        floats
    });
    assert!(floats[0] > floats[1] && floats[1] > 24, "{floats:?}");
    assert!(!source.contains("scriptsize") && !source.contains("tiny"));
}

#[test]
fn a_table_takes_one_column_of_a_paper_if_it_fits_and_else_both() {
    let command = "simulate --engine fast --duration 0.2 --load 20 --policy wait,pifs-compensated \
        --baseline --format latex";
    let wide = succeeds(&mut nstr(command));
    let narrow = "--columns policy,mld_ul_delay_mean_ms,mld_ul_delay_p99_ms";
    let narrow = succeeds(&mut nstr(&format!("{command} {narrow}")));
    assert!(wide.contains("{table*}") && !narrow.contains("{table*}"));
    let folder = tempfile::tempdir().unwrap();
    let source = wide + &narrow;
    std::fs::write(folder.path().join("tables.tex"), &source).unwrap();
    let (text, log) = compile_latex_as("IEEEtran", folder.path());
    assert!(
        !log.contains("Overfull") && !log.contains("too large"),
        "{log}"
    );
    assert_eq!(
        text.matches("\u{b1}").count(),
        source.matches("\\pm").count(),
        "{text}"
    );
}

#[test]
fn the_caption_and_the_rows_name_every_policy_that_runs() {
    let command = "simulate --engine fast --duration 0.01 --ap-policy adaptive \
                   --set groups.0.count=1 --set groups.0.policy=pifs";
    let table = succeeds(&mut nstr(command)).replace('\n', " ");
    assert!(
        table.contains("policy wait, but pifs at 1 station and adaptive at the AP."),
        "{table}"
    );
    for view in ["", "--per-device"] {
        let row = rows(&mut nstr(&format!("{command} {view}"))).remove(0);
        assert_eq!(
            [&row["ap_policy"], &row["groups.0.policy"]],
            ["adaptive", "pifs"]
        );
    }
}

#[test]
fn each_mix_of_stations_has_its_own_baseline_line() {
    let table = succeeds(&mut nstr(
        "simulate --engine fast --mld 1,2 --str-mld 1,0 --together mld,str_mld --sld 0 \
         --direction ul --baseline --duration 0.2 --runs 1",
    ));
    let lines: Vec<Vec<&str>> = (table
        .lines()
        .filter_map(|line| line.strip_prefix("STR baseline")))
    .map(|line| line.split_whitespace().collect())
    .collect();
    assert_eq!(
        [&lines[0][..2], &lines[1][..2]],
        [["1", "1"], ["2", "0"]],
        "{table}"
    );
    assert_eq!([lines[0][3], lines[1][3]], [lines[0][2], "–"], "{table}");
}
