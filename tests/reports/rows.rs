//! The columns of JSON and CSV.

use serde_json::Value;

use crate::support::{nstr, number, rows, succeeds};

const SHORT: &str = "--engine fast --duration 0.3";

#[test]
fn a_row_is_the_mean_and_t_interval_of_its_runs() {
    let one = |seed| {
        rows(&mut nstr(&format!(
            "simulate {SHORT} --runs 1 --seed {seed}"
        )))
        .remove(0)
    };
    let singles = [1, 2, 3].map(one);
    assert_eq!(singles[0]["sld_ul_mbps_ci95"], Value::Null);
    let samples = singles.map(|row| number(&row, "sld_ul_mbps"));
    let mean = samples.iter().sum::<f64>() / 3.0;
    let variance = samples.iter().map(|x| (x - mean).powi(2)).sum::<f64>() / 2.0;
    assert!(variance > 0.0);

    let row = rows(&mut nstr(&format!("simulate {SHORT} --runs 3"))).remove(0);
    assert_eq!(row["runs"], 3);
    assert!((number(&row, "sld_ul_mbps") - mean).abs() < 1e-9);
    let interval = 4.302_652_73 * (variance / 3.0).sqrt();
    assert!((number(&row, "sld_ul_mbps_ci95") / interval - 1.0).abs() < 1e-6);
}

#[test]
fn each_model_has_its_error_relative_to_the_simulation_of_its_own_point() {
    let rows = rows(&mut nstr(&format!(
        "compare {SHORT} --runs 1 --sld 2,4 --model paper"
    )));
    for sld in [2, 4] {
        let find = |source| {
            rows.iter()
                .find(|row| row["sld"] == sld && row["source"] == source)
        };
        let (model, simulation) = (find("paper-model").unwrap(), find("fast").unwrap());
        let [predicted, simulated] = [model, simulation].map(|row| number(row, "sld_ul_mbps"));
        let error = 100.0 * (predicted - simulated) / simulated;
        assert!((number(model, "sld_ul_error_pct") - error).abs() < 1e-9);
        assert_eq!(simulation["sld_ul_error_pct"], Value::Null);
        assert_eq!(model["violations"], Value::Null);
        assert_eq!(simulation["violations"], 0);
        assert!(number(model, "sld_collision_probability") > 0.0);
    }
}

#[test]
fn csv_holds_the_same_flat_columns_as_json_with_every_digit() {
    let command = format!("compare {SHORT} --runs 2 --mcs 4,8");
    let objects = rows(&mut nstr(&command));
    let text = succeeds(nstr(&command).args(["--format", "csv"]));
    let mut reader = csv::Reader::from_reader(text.as_bytes());
    let header = reader.headers().unwrap().clone();
    let fixed = ["source", "policy", "mld", "str_mld", "sld", "mcs"];
    assert!(header.iter().take(6).eq(fixed), "{header:?}");
    let records: Vec<_> = reader.records().map(Result::unwrap).collect();
    assert_eq!(records.len(), objects.len());
    for (record, object) in records.iter().zip(&objects) {
        let object = object.as_object().unwrap();
        assert!(header.iter().eq(object.keys()));
        assert_eq!(object["str_ul_mbps"], Value::Null);
        for (field, value) in record.iter().zip(object.values()) {
            match value {
                Value::Null => assert_eq!(field, ""),
                Value::String(text) => assert_eq!(field, text),
                Value::Number(number) => assert_eq!(field.parse().ok(), number.as_f64()),
                Value::Bool(flag) => assert_eq!(field, flag.to_string()),
                nested => panic!("{nested} is not flat"),
            }
        }
    }
}
