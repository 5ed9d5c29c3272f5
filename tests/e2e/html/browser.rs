//! The pages in Chromium: `.ci/browser`, then `cargo test --test e2e html -- --ignored`.

use std::time::Instant;

use serde_json::{Value, json};

use super::chromium::Chromium;
use super::{MARKUP, MARKUP_ID, grade, markup, pages, rewrite, samples};

/// The ids of the rows that can be seen, from the top.
fn shown(browser: &mut Chromium) -> Vec<String> {
    let ids = "[...document.querySelectorAll('#heat tbody th')]
        .filter((cell) => cell.checkVisibility()).map((cell) => cell.textContent)";
    serde_json::from_value(browser.eval(ids)).unwrap()
}

/// With the keyboard.
fn sort(browser: &mut Chromium, column: usize) {
    browser.eval(&format!("document.querySelectorAll('#heat button')[{column}].focus()"));
    browser.call("Input.dispatchKeyEvent", json!({ "type": "keyDown", "key": "Enter", "text": "\r" }));
    // Asking for a size waits for the layout.
    browser.eval("document.body.offsetHeight");
}

fn filter(browser: &mut Chromium, text: &str) {
    browser.eval("document.querySelector('#filter').focus(); document.activeElement.select()");
    browser.call("Input.insertText", json!({ "text": text }));
}

#[test]
#[ignore = "needs Chromium"]
fn the_french_table_sorts_marks_with_commas() {
    let world = samples();
    let mut browser = Chromium::start();
    grade(&world, &["class", "--lang=fr"]);
    browser.open(&world.path("out/report.html"));
    sort(&mut browser, 1);
    // The 18,75 of `dynamic-scope` would come first if it were not read as a number.
    assert_eq!(shown(&mut browser)[2..], ["dynamic-scope", "complete"]);
    filter(&mut browser, "portee");
    assert_eq!(shown(&mut browser), ["dynamic-scope"]);
}

#[test]
#[ignore = "needs Chromium"]
fn the_table_sorts_and_filters() {
    let (world, mut browser) = (samples(), Chromium::start());
    rewrite(&world, |rows| {
        let mut rows = rows.to_vec();
        // As text, this mark of stops-at-q4 would come after 20.
        rows[2]["score"] = json!(9.5);
        rows
    });
    browser.open(&world.path("out/report.html"));
    sort(&mut browser, 1);
    assert_eq!(shown(&mut browser), ["syntax-error", "stops-at-q4", "dynamic-scope", "complete"]);
    sort(&mut browser, 1);
    assert_eq!(shown(&mut browser), ["complete", "dynamic-scope", "stops-at-q4", "syntax-error"]);
    assert_eq!(browser.eval("document.querySelector('#heat [aria-sort=descending]').textContent"), "Mark");
    filter(&mut browser, "r17");
    assert_eq!(shown(&mut browser), ["dynamic-scope"]);
    filter(&mut browser, "É CO");
    sort(&mut browser, 0);
    assert_eq!(shown(&mut browser), ["complete", "dynamic-scope"]);
    filter(&mut browser, "built");
    assert_eq!(shown(&mut browser), ["syntax-error"]);
}

#[test]
#[ignore = "needs Chromium"]
fn student_text_runs_nothing_and_fetches_nothing_even_without_the_policy() {
    let (world, mut browser) = (markup(), Chromium::start());
    browser.call("Page.setBypassCSP", json!({ "enabled": true }));
    browser.open(&world.path("out/report.html"));
    sort(&mut browser, 0);
    assert_eq!(shown(&mut browser)[1], MARKUP_ID);
    assert_eq!((browser.eval("window.ran"), browser.requests()), (Value::Null, 1));
    let links = browser.eval("[...document.querySelectorAll('#heat a')].map((link) => link.href)");
    for link in links.as_array().unwrap() {
        browser.visit(link.as_str().unwrap());
        assert!(browser.eval("document.body.innerText").as_str().unwrap().contains(MARKUP));
        assert_eq!((browser.eval("window.ran"), browser.requests()), (Value::Null, 1));
    }
}

#[test]
#[ignore = "needs Chromium"]
fn the_policy_stops_markup_that_was_not_escaped() {
    let (world, mut browser) = (markup(), Chromium::start());
    for page in pages(&world) {
        world.edit(&page, "<main>", &format!("<main>{MARKUP}"));
        for (bypassed, ran) in [(true, json!(1)), (false, Value::Null)] {
            browser.call("Page.setBypassCSP", json!({ "enabled": bypassed }));
            browser.open(&world.path(&page));
            assert_eq!(browser.eval("window.ran"), ran, "{page}");
        }
    }
}

#[test]
#[ignore = "needs Chromium"]
fn no_page_scrolls_sideways_on_a_phone() {
    let mut browser = Chromium::start();
    let phone = json!({ "width": 360, "height": 740, "deviceScaleFactor": 1, "mobile": true });
    browser.call("Emulation.setDeviceMetricsOverride", phone);
    for world in [samples(), markup()] {
        for page in pages(&world) {
            browser.open(&world.path(&page));
            assert_eq!(browser.eval("document.documentElement.scrollWidth"), 360, "{page}");
        }
    }
}

/// With `--nocapture`, this gives the times in docs/report.md.
#[test]
#[ignore = "needs Chromium"]
fn a_large_class_shows_its_first_rows_but_sorts_filters_and_prints_them_all() {
    let size = std::env::var("TME_TEST_ROWS").map_or(1000, |rows| rows.parse().unwrap());
    let (world, mut browser) = (samples(), Chromium::start());
    rewrite(&world, |rows| {
        let copy = |n: usize| {
            let mut row = rows[n % rows.len()].clone();
            row["id"] = json!(format!("copy-{n}"));
            row
        };
        (1..size).map(copy).collect()
    });
    let start = Instant::now();
    browser.open(&world.path("out/report.html"));
    browser.eval("document.body.offsetHeight");
    let (load, start) = (start.elapsed(), Instant::now());
    sort(&mut browser, 1);
    println!("{size} rows: load {load:.0?}, sort {:.0?}", start.elapsed());

    sort(&mut browser, 0);
    sort(&mut browser, 0);
    let first = shown(&mut browser);
    assert_eq!((first.len(), &first[0]), (200, &format!("copy-{}", size - 1)));
    browser.call("Emulation.setEmulatedMedia", json!({ "media": "print" }));
    assert_eq!(shown(&mut browser).len(), size);
    browser.call("Emulation.setEmulatedMedia", json!({ "media": "screen" }));
    filter(&mut browser, "complete");
    assert_eq!(shown(&mut browser), ["complete"]);
    filter(&mut browser, "copy");
    browser.eval("document.querySelector('#all').click()");
    assert_eq!(shown(&mut browser).len(), size - 1);
}
