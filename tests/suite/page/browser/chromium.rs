//! Drives Chromium over its debugging pipe, with real keys and clicks. It opens no socket.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

/// Chromium reads commands from descriptor 3 and answers on 4. It refuses to start as root with its sandbox.
const START: &str = r#"[ "$(id -u)" = 0 ] && set -- --no-sandbox "$@"
exec "${CHROMIUM:-chromium}" "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1"#;
const FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
    --disable-component-update --disable-sync --disable-smooth-scrolling --remote-debugging-pipe";

/// A window's width and height.
pub const DESKTOP: [u32; 2] = [1280, 800];
pub const PHONE: [u32; 2] = [380, 720];

pub struct Browser {
    process: Child,
    commands: ChildStdin,
    answers: BufReader<ChildStdout>,
    session: Option<String>,
    /// How many commands have been sent.
    sent: u64,
    folder: TempDir,
}

impl Browser {
    pub fn start() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let mut command = Command::new("sh");
        command.args(["-c", START, "sh"]).args(FLAGS.split(' '));
        command.arg(format!("--user-data-dir={}", folder.path().join("profile").display())).arg("about:blank");
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let commands = process.stdin.take().unwrap();
        let answers = BufReader::new(process.stdout.take().unwrap());
        let mut browser = Browser { process, commands, answers, session: None, sent: 0, folder };
        let target = browser.call("Target.createTarget", json!({ "url": "about:blank" }));
        let attached =
            browser.call("Target.attachToTarget", json!({ "targetId": target["targetId"], "flatten": true }));
        browser.session = attached["sessionId"].as_str().map(str::to_owned);
        browser.call("Page.enable", json!({}));
        browser
    }

    fn next_message(&mut self) -> Value {
        let mut message = Vec::new();
        self.answers.read_until(0, &mut message).unwrap();
        assert_eq!(message.pop(), Some(0), "Chromium has stopped, or is not installed");
        serde_json::from_slice(&message).unwrap()
    }

    fn send(&mut self, method: &str, params: Value) {
        self.sent += 1;
        let mut message = json!({ "id": self.sent, "method": method, "params": params });
        if let Some(session) = &self.session {
            message["sessionId"] = session.as_str().into();
        }
        self.commands.write_all(format!("{message}\0").as_bytes()).unwrap();
    }

    fn call(&mut self, method: &str, params: Value) -> Value {
        self.send(method, params);
        loop {
            let mut message = self.next_message();
            if message["id"] == self.sent {
                assert!(message["error"].is_null(), "{method}: {message}");
                return message["result"].take();
            }
        }
    }

    /// Shows a page from a file of its own, and waits until it has loaded.
    pub fn open(&mut self, html: &str, [width, height]: [u32; 2], runs_scripts: bool) {
        let path = self.folder.path().join(format!("page-{}.html", self.sent));
        std::fs::write(&path, html).unwrap();
        let window = json!({ "width": width, "height": height, "deviceScaleFactor": 1, "mobile": false });
        self.call("Emulation.setDeviceMetricsOverride", window);
        self.call("Emulation.setScriptExecutionDisabled", json!({ "value": !runs_scripts }));
        self.send("Page.navigate", json!({ "url": format!("file://{}", path.display()) }));
        while self.next_message()["method"] != "Page.loadEventFired" {}
    }

    /// The value of some JavaScript, which runs whether or not the page's own may.
    #[track_caller]
    pub fn evaluate(&mut self, expression: &str) -> Value {
        let mut outcome = self.call("Runtime.evaluate", json!({ "expression": expression, "returnByValue": true }));
        assert!(outcome["exceptionDetails"].is_null(), "{expression}: {outcome}");
        outcome["result"]["value"].take()
    }

    /// Presses a letter's key, or `Enter`.
    pub fn press(&mut self, key: &str) {
        let (text, code) = if key == "Enter" { ("\r", b'\r') } else { (key, key.as_bytes()[0].to_ascii_uppercase()) };
        let down = json!({ "type": "keyDown", "key": key, "text": text, "windowsVirtualKeyCode": code });
        self.call("Input.dispatchKeyEvent", down);
        self.call("Input.dispatchKeyEvent", json!({ "type": "keyUp", "key": key, "windowsVirtualKeyCode": code }));
    }

    /// Clicks with the mouse on the element that some JavaScript gives. It must be on the screen.
    #[track_caller]
    pub fn click(&mut self, element: &str) {
        let [x, y] = [("x", "width"), ("y", "height")].map(|(start, size)| {
            self.evaluate(&format!("(box => box.{start} + box.{size} / 2)({element}.getClientRects()[0])"))
        });
        for kind in ["mousePressed", "mouseReleased"] {
            let event = json!({ "type": kind, "x": x, "y": y, "button": "left", "clickCount": 1 });
            self.call("Input.dispatchMouseEvent", event);
        }
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        let _ = self.commands.write_all(b"{\"id\":0,\"method\":\"Browser.close\"}\0");
        let _ = self.process.wait();
    }
}
