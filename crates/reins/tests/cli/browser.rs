//! The HTML pages in headless Chromium, which must be on the `PATH`.

use std::os::unix::fs::MetadataExt;
use std::time::Duration;

use assert_cmd::Command;
use serde_json::{Value, json};

use crate::Desk;
use crate::pages::{MARKUP, graph_page, loop_page, report_page};

const FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-sync \
                     --disable-background-networking --disable-component-update --dump-dom";

const WATCH: &str = r#"<head><script>
const faults = [];
addEventListener("error", (event) => faults.push(String(event.message)), true);
addEventListener("securitypolicyviolation", (event) => faults.push(event.blockedURI));
</script>"#;

const DRIVE: &str = r#"<script>addEventListener("load", () => {
const all = (selector) => [...document.querySelectorAll(selector)];
const one = (selector) => document.querySelector(selector);
const set = (selector, value) => {
  one(selector).value = value;
  for (const type of ["input", "change"]) one(selector).dispatchEvent(new Event(type));
};
const seen = [];
try { ACTIONS } catch (error) { faults.push(String(error)); }
if (window.injected || one("img")) faults.push("a name became markup");
document.body.textContent = "@@" + JSON.stringify({ faults, seen }).replace(/[<>&]/g,
  (c) => "\\u00" + c.charCodeAt(0).toString(16)) + "@@";
});</script></body>"#;

/// Runs `actions` in the page, asserts that nothing went wrong, and gives what they put in `seen`.
fn browse(desk: &Desk, page: &str, actions: &str) -> Value {
    let driver = DRIVE.replace("ACTIONS", actions);
    desk.write("driven.html", &page.replacen("<head>", WATCH, 1).replace("</body>", &driver));
    let mut chromium = Command::new("chromium");
    chromium.args(FLAGS.split_whitespace()).timeout(Duration::from_secs(120));
    // Chromium refuses to start its sandbox as root, who then owns the new file.
    if desk.path("driven.html").metadata().unwrap().uid() == 0 {
        chromium.arg("--no-sandbox");
    }
    chromium.arg(format!("--user-data-dir={}", desk.path("profile").display()));
    chromium.arg(format!("file://{}", desk.path("driven.html").display()));
    let output = chromium.output().expect("chromium must be installed");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let dom = String::from_utf8(output.stdout).unwrap();
    let mut result: Value = serde_json::from_str(dom.split("@@").nth(1).unwrap()).unwrap();
    assert_eq!(result["faults"], json!([]));
    result["seen"].take()
}

#[test]
#[ignore = "needs chromium"]
fn steps_fold_and_nodes_point_to_their_pairs() {
    let desk = Desk::new();
    let actions = r##"
        const visible = () => [one(".formulas"), one(".graph")].map((e) => e.checkVisibility());
        seen.push(visible());
        one("summary").click(); seen.push(visible());
        one("#fold").click(); seen.push(visible());
        dispatchEvent(new Event("beforeprint")); seen.push(visible());
        dispatchEvent(new Event("afterprint")); seen.push(visible());
        one("#unfold").click(); seen.push(visible());
        seen.push(all(".node").map((node) => {
          node.dispatchEvent(new Event("mouseover", { bubbles: true }));
          return one("tr.lit") === one(node.getAttribute("href")) &&
            one("tr.lit code").textContent === node.querySelector("title").textContent;
        }));"##;
    let (shown, hidden) = ([true; 2], [false; 2]);
    assert_eq!(
        browse(&desk, &graph_page(), actions),
        json!([shown, [false, true], hidden, shown, hidden, shown, [true, true, true]])
    );
}

#[test]
#[ignore = "needs chromium"]
fn redexes_show_their_symbols_as_text() {
    let desk = Desk::new();
    let actions = r#"seen.push(...all("mark").map((m) => m.textContent.split("(")[0]).sort());"#;
    assert_eq!(browse(&desk, &loop_page(&desk), actions), json!([MARKUP, "g"]));
}

#[test]
#[ignore = "needs chromium"]
fn a_large_report_filters_sorts_and_switches_its_scatter_plot() {
    let desk = Desk::new();
    let actions = r##"
        const first = () => one("#problems tbody td").textContent;
        const count = () => one("#count").textContent;
        seen.push([all("#problems tbody tr").length, count(), all(".curve").length]);
        one("#next").click(); seen.push(count());
        set("#search", "P999"); seen.push(count());
        set("#answer", "MAYBE"); seen.push(count());
        set("#from", 0); seen.push(count());
        set("#search", ""); set("#answer", "");
        const time = all("#problems th button")[4];
        time.click(); seen.push(first());
        time.click(); seen.push(first());
        set("#kind", 5); seen.push([count(), first()]);
        seen.push([all("#scatter circle").length, one("#duel").textContent]);
        set("#up", 2); seen.push([all("#scatter circle").length, all("#scatter .title")[1].textContent]);
        set("#kind", 0); one("#scatter .conflict").dispatchEvent(new Event("click")); seen.push(count());
        set("#category", 0); seen.push(all("#scatter circle").length, all(".curve").length);"##;
    assert_eq!(
        browse(&desk, &report_page(&desk, 10_000), actions),
        json!([
            [100, "1–100 of 10001", 3],
            "101–200 of 10001",
            "1–11 of 11",
            "1–6 of 6",
            "No problem matches",
            "p0",
            "p9999",
            ["1–1 of 1", MARKUP],
            [10_000, "Both solve 5000, only all 5000, only half 0, and neither 0."],
            [2, MARKUP],
            "1–1 of 1",
            1,
            2,
        ])
    );
}

#[test]
#[ignore = "needs chromium"]
fn a_report_of_one_run_has_no_scatter_plot() {
    let desk = Desk::new();
    desk.run("batch retry.ari --output run.jsonl");
    let actions = r##"seen.push(one("#scatter").checkVisibility(), all(".curve").length,
        one("#problems tbody td").textContent);"##;
    let page = desk.run("report run.jsonl --output -").stdout;
    assert_eq!(browse(&desk, &page, actions), json!([false, 1, "retry.ari"]));
}
