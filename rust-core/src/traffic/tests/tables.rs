use super::{refusal, round};

const PUBLISHED: &str = "# Application: a game\n# Trace duration: 0.05 s\n\
    # CSV Format: burstSizeBytes, timeToNextFrameSeconds\n\
    89460,0.014743000000002837\n69000,0.020999999999999283\n900,0.0125\n";
const FRAMES: [(u64, f64); 3] = [(89460, 14743.0), (69000, 21000.0), (900, 12500.0)];

#[test]
fn a_table_gives_the_same_frames_however_it_is_saved() {
    for table in [
        PUBLISHED,
        &format!("\u{feff}{}", PUBLISHED.replace('\n', "\r\n")),
        &PUBLISHED.replace(',', ";").replace('.', ","),
        &PUBLISHED.replace(',', "\t"),
        &PUBLISHED.replace('\n', ",,\n"),
        "\"# A game, with time\";\n\"# Format: burstSizeBytes, timeToNextFrameSeconds\";\n\
         89.460;0,014743\n69.000;0,021\n900;0,0125\n;\n",
        ",# A game\ntimeToNextFrameSeconds,# CSV Format: burstSizeBytes\n\
         1.4743E-02,8.946E+04\n2.1E-02,6.9E+04\n1.25E-02,9E+02",
        "Run 3 of 5\n\"No.\",\"Gap (ms)\",\"Note\",\"Size [B]\"\n\"1\",\"14.743\",\"I, key\",\"89,460\"\n\
         2,21,,\"69,000\"\n# a remark\n3,12.5,P,900\n",
        "size;gap_ms\n89 460;14,743\n69 000;21\n900;12,5\n",
        "#,size,gap_ms\n1,89460,14.743\n2,69000,21\n3,900,12.5\n",
        "bytes,gap_µs\n89460,14743\n69000,21000\n900,12500\n",
        "# size  gap_ns\n89460   14743000\n69000   21000000\n  900   12500000\n",
        "length,iat_s\n89460,0.0125\n69000,0.014743\n900,0.021\n",
        "89460,0.014743\n69000,0.021\n900,0.0125\n",
        "# The size of each frame\n0,014743;89460\n0,021;69000\n0,0125;900\n",
        "size,gap\n89000,0\n460,0.014743\n69000,0.02\n0,0.001\n900,0.0125\n",
    ] {
        assert_eq!(round(table), FRAMES, "{table}");
    }
    let utf16 = "\u{feff}".encode_utf16().chain(PUBLISHED.encode_utf16());
    assert_eq!(
        round(utf16.flat_map(u16::to_le_bytes).collect::<Vec<_>>()),
        FRAMES
    );
}

#[test]
fn where_the_table_gives_no_seam_it_is_the_mean_gap() {
    for table in [
        "time_ms,size\n5,300\n5,600\n15,200\n45,100\n",
        "frame.time_epoch,frame.len\n1766584331.000000001,900\n1766584331.010000001,200\n1766584331.040000001,100\n",
        "size,gap_ms\n900,10\n200,30\n100,\n",
        "size,delta_ms\n900,\n200,10\n100,30\n",
    ] {
        assert_eq!(
            round(table),
            [(900, 1e4), (200, 3e4), (100, 2e4)],
            "{table}"
        );
    }
}

#[test]
fn seconds_that_keep_rising_from_zero_need_no_header() {
    let table: String = (0..10)
        .map(|row| format!("0.0{row},{}\n", 100 - row))
        .collect();
    let frames: Vec<_> = (0..10).map(|row| (100 - row, 1e4)).collect();
    assert_eq!(round(table), frames);
}

#[test]
fn what_could_be_read_in_two_ways_is_refused_with_the_header_to_write() {
    for (table, start) in [
        (
            "900,0.01\n800,0.02\n700,0.03\n",
            "trace:1: there is no header, and the seconds could be times",
        ),
        (
            "900,16\n800,17\n700,16\n",
            "trace:1: there is no header, and either column",
        ),
        (
            "1,900,0.02\n2,800,0.01\n",
            "trace:1: there is no header, and more than two",
        ),
        ("900,16.7\n800,16.6\n", "trace: no unit of time is given"),
        ("size,gap\n900,16\n", "trace: no unit of time is given"),
        (
            "a,b\n900,0.01\n",
            "trace:1: the header names no size, time or gap",
        ),
        (
            "size_bits,gap_s\n900,0.01\n",
            "trace:1: the header names no size in bytes",
        ),
        (
            "size (kB),gap_s\n900,0.01\n",
            "trace:1: the header names no size in bytes",
        ),
        (
            "# size, wait_ms\n900,0.01\n",
            "trace:1: the header names no time",
        ),
        (
            "size,time,gap\n900,0,0.01\n",
            "trace:1: `time` and `gap` could both",
        ),
        (
            "size,length,gap\n900,1,0.01\n",
            "trace:1: `size` and `length` could both",
        ),
        (
            "# size, gap\n0.01,900\n",
            "trace:2: the size `0.01` is not a whole",
        ),
        (
            "size,gap_ms\n900,16,7\n",
            "trace:2: the line has a number beyond",
        ),
    ] {
        let message = refusal(table);
        assert!(message.starts_with(start), "{table}: {message}");
        assert!(message.contains("names one column size_bytes"), "{message}");
    }
}

#[test]
fn a_fault_is_named_with_its_line() {
    for (rows, start) in [
        ("", "trace:1: the trace is empty"),
        ("0,1\n0,2\n", "trace: the trace is empty"),
        ("900,1\n800,1\n", "trace: the trace lasts no time"),
        (
            "900,soon\n900,2\n",
            "trace:2: the time `soon` is not a number",
        ),
        ("900,1\n900,2\n90", "trace:4: the time `` is not a number"),
        ("900,1\nNaN,2\n", "trace:3: the size `NaN` is not a number"),
        (
            "900,1\n#DIV/0!,2\n",
            "trace:3: the size `#DIV/0!` is not a number",
        ),
        ("900,1\n-900,2\n", "trace:3: the size `-900` is not a whole"),
        ("900,2\n\n900,1\n", "trace:4: time runs backwards"),
        (
            "900,1\n900,\"16,667\"\n",
            "trace:3: the time `16,667` is ambiguous",
        ),
        (
            "900,1.23E+04\n900,1.23E+04\n",
            "trace:3: the time `1.23E+04` has too few",
        ),
        (
            "900,1\n900,1e300\n",
            "trace:3: the trace is longer than the limit",
        ),
        ("6e7,1\n6e7,1\n", "trace:3: a frame has 120000000 bytes"),
        (
            "900,0\n900,0.0001\n",
            "trace: with a payload of 1000 the trace makes 10000000 packets",
        ),
    ] {
        let message = refusal(format!("size,time_ms\n{rows}"));
        assert!(message.starts_with(start), "{rows}: {message}");
    }
    assert!(refusal("size,gap\n9,0.1\n9,-1\n").starts_with("trace:3: the gap `-1` is negative"));
    assert!(refusal("size,gap\n9,\n9,0.1\n").starts_with("trace:3: the row before has no gap"));
    assert!(refusal("9,\n9,0.02\n9,0.01\n").starts_with("trace:2: the row before has no gap"));
    assert!(refusal(b"PK\x03\x04").contains("save it as CSV"));
    let peak = format!("size,gap_s\n{}1,1000\n", "1e8,0.001\n".repeat(30));
    assert!(refusal(peak).starts_with("trace:22: with a payload of 1000"));
}
