//! The report in a real Chromium, driven over the pipe of its DevTools protocol.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::samples::{XR_SWEEP, kept, read};

const FAULTS: &str = include_str!("page_faults.js");
const DESKTOP_PX: u32 = 1280;
const PHONE_PX: u32 = 360;
/// The narrowest window that still gets the wide figures.
const TABLET_PX: u32 = 740;

struct Browser {
    process: Child,
    answers: BufReader<ChildStdout>,
    session: Value,
    events: Vec<Value>,
    _profile: TempDir,
}

impl Browser {
    fn start() -> Browser {
        let profile = TempDir::new().unwrap();
        // SAFETY: geteuid has no preconditions.
        let is_root = unsafe { libc::geteuid() } == 0;
        let mut process = Command::new("sh")
            .args([
                "-c",
                r#"exec timeout 300 chromium "$@" 3<&0 4>&1 >/dev/null 2>&1"#,
                "sh",
            ])
            .args([
                "--headless",
                "--remote-debugging-pipe",
                "--disable-gpu",
                "--disable-quic",
            ])
            .args(["--no-first-run", "--disable-background-networking"])
            .args(["--disable-component-update", "--disable-sync"])
            .arg(format!("--user-data-dir={}", profile.path().display()))
            .args(is_root.then_some("--no-sandbox"))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut browser = Browser {
            answers: BufReader::new(process.stdout.take().unwrap()),
            process,
            session: Value::Null,
            events: Vec::new(),
            _profile: profile,
        };
        let tab = browser.call("Target.createTarget", json!({"url": "about:blank"}));
        let attach = json!({"targetId": tab["targetId"], "flatten": true});
        browser.session = browser.call("Target.attachToTarget", attach)["sessionId"].take();
        for domain in ["Page", "Log", "Runtime"] {
            browser.call(&format!("{domain}.enable"), json!({}));
        }
        browser
    }

    fn next_message(&mut self) -> Value {
        let mut message = Vec::new();
        self.answers.read_until(0, &mut message).unwrap();
        message
            .pop()
            .expect("an answer from chromium, which must be installed");
        serde_json::from_slice(&message).unwrap()
    }

    fn call(&mut self, method: &str, params: Value) -> Value {
        let mut call = json!({"id": 1, "method": method, "params": params});
        if !self.session.is_null() {
            call["sessionId"] = self.session.clone();
        }
        write!(self.process.stdin.as_mut().unwrap(), "{call}\0").expect("chromium is installed");
        loop {
            let mut message = self.next_message();
            if message["id"] == 1 {
                assert!(message["error"].is_null(), "{method}: {message}");
                return message["result"].take();
            }
            self.events.push(message);
        }
    }

    /// How many figures `page` shows in a window of this width, and all that is wrong with it.
    fn inspect(&mut self, page: &Path, width_px: u32) -> (u64, Vec<String>) {
        let screen = json!({"width": width_px, "height": 800, "deviceScaleFactor": 1, "mobile": width_px == PHONE_PX});
        self.call("Emulation.setDeviceMetricsOverride", screen);
        self.events.clear();
        self.call(
            "Page.navigate",
            json!({"url": format!("file://{}", page.display())}),
        );
        while !self
            .events
            .iter()
            .any(|it| it["method"] == "Page.loadEventFired")
        {
            let event = self.next_message();
            self.events.push(event);
        }
        let script =
            json!({"expression": format!("({FAULTS})({width_px})"), "returnByValue": true});
        let answer = self.call("Runtime.evaluate", script);
        let found = serde_json::from_value(answer["result"]["value"].clone());
        let (figures, mut faults): (u64, Vec<String>) =
            found.unwrap_or_else(|_| panic!("{answer}"));
        let complaints = [
            "Log.entryAdded",
            "Runtime.exceptionThrown",
            "Runtime.consoleAPICalled",
        ];
        let errors = self
            .events
            .iter()
            .filter(|it| complaints.iter().any(|name| it["method"] == *name));
        faults.extend(errors.map(|event| format!("error: {}", event["params"])));
        (figures, faults)
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        // It ends when its pipe does, which waiting closes.
        self.process.wait().unwrap();
    }
}

#[test]
fn reports_open_without_errors_or_clipped_text_on_a_desktop_and_a_phone() {
    let mut browser = Browser::start();
    let flats = (0..8).map(|at| format!(
        "[[bss]]\nname = 'flat number {at}'\nposition = [{at}e1, 0]\n[[stations]]\nname = 'tv {at}'\nbss = 'flat number {at}'\n"
    ));
    let row_of_flats = tempfile::Builder::new().suffix(".toml").tempfile().unwrap();
    std::fs::write(&row_of_flats, String::from_iter(flats)).unwrap();
    let long_names = "--set 'stations.Wide WWW name of a group <&> that goes on and on.name=Wide WWW name of a group <&> that goes on and on'";
    for command in [
        XR_SWEEP,
        &format!(
            "simulate --duration 0.1 --runs 2 --sld 1 --load 5 --policy wait,async,adaptive,single-link,pifs,pifs-compensated,primary --baseline --per-device {long_names}"
        ),
        &format!(
            "simulate {} --duration 0.02 --runs 1",
            row_of_flats.path().display()
        ),
        "reproduce --duration 0.02 --runs 2",
    ] {
        let folder = kept(command);
        let saved = read(folder.path(), ".nstr-outputs").matches(".svg").count();
        for width_px in [DESKTOP_PX, TABLET_PX, PHONE_PX] {
            let (figures, faults) = browser.inspect(&folder.path().join("report.html"), width_px);
            assert!(faults.is_empty(), "{command} at {width_px} px: {faults:#?}");
            assert_eq!(figures as usize, saved, "{command} at {width_px} px");
        }
    }
}

#[test]
fn the_inspection_finds_each_kind_of_fault() {
    let folder = TempDir::new().unwrap();
    let page = folder.path().join("page.html");
    let source = r#"<meta name="viewport" content="width=device-width"><img src="absent.png">
        <p style="width: 40px; overflow: hidden">unbreakable</p><div style="width: 500px">wide</div>
        <svg width="100" height="50"><text x="90" y="20">outside</text><text y="20" font-size="5">tiny</text>
        <text y="40">one</text><text x="5" y="42">another</text></svg>"#;
    std::fs::write(&page, source).unwrap();
    let faults = Browser::start().inspect(&page, PHONE_PX).1.join("\n");
    for fault in [
        "absent.png",
        "cut off: unbreakable",
        "scrolls sideways",
        "cut off: outside",
        "too small: tiny",
        "one covers another",
    ] {
        assert!(faults.contains(fault), "{fault} in {faults}");
    }
}
