//! What `NstrShortcutHelper` gains in a user's own program, for which `plain.cc` stands.

use std::os::unix::fs::symlink;
use std::process::Command;

use crate::cost::measure;
use crate::support::repository;
use crate::support::stock::compile_program;

const SOURCE: &str = "benches/ns3_speed/plain.cc";

pub fn compare() {
    let [plain_folder, helped_folder] = [(); 2].map(|()| tempfile::tempdir().unwrap());
    let plain = compile_program(SOURCE, &["-O2"], plain_folder.path());

    // The helper needs no Rust, and so not the module's build.
    let module = repository().join("ns3-module");
    symlink(module.join("model"), helped_folder.path().join("ns3")).unwrap();
    let paths = [
        format!("-I{}", helped_folder.path().display()),
        format!("-I{}/helper", module.display()),
        format!("{}/helper/nstr-shortcut-helper.cc", module.display()),
        format!("{}/model/nstr-ppdu-format.cc", module.display()),
    ];
    let mut arguments = vec!["-O2", "-DSHORTCUT_HELPER"];
    arguments.extend(paths.iter().map(String::as_str));
    let helped = compile_program(SOURCE, &arguments, helped_folder.path());

    println!("| STR + legacy per link | Plain, CPU s | With the helper | Times faster |");
    println!("|---|--:|--:|--:|");
    for stations in [2, 5] {
        let [(plain_mbps, without), (helped_mbps, with)] = [&plain, &helped]
            .map(|program| measure(Command::new(program).arg(format!("--stations={stations}"))));
        assert_eq!(plain_mbps, helped_mbps, "the helper changed the throughput");
        println!(
            "| {stations} + {stations} | {:.1} | {:.1} | {:.1} |",
            without.cpu_s,
            with.cpu_s,
            without.cpu_s / with.cpu_s
        );
    }
}
