//! The HTML report, read as text. `browser` has the tests that need Chromium.

mod browser;
mod chromium;

use serde_json::{Value, json};

use crate::world::{SOLUTION, World, always, assert_has, edited, evaluating, repository};

/// If a browser took this for markup, it would set `ran` and ask for a file.
const MARKUP: &str = "<img src=beacon onerror=ran=1><script>ran=1</script>";
/// The same, as a file's name.
const MARKUP_ID: &str = "Zoé \"><img src=beacon onerror=ran=1> #1 100%";

fn grade(world: &World, paths: &[&str]) {
    world.tme(&[&["grade", "expressions", "--out", "out"], paths].concat()).ok();
}

fn grade_samples(world: &World, names: &[&str]) {
    for name in names {
        let source = std::fs::read(repository(&format!("submissions/expressions/{name}.rs"))).unwrap();
        world.write(&format!("class/{name}.rs"), source);
    }
    grade(world, &["class"]);
}

fn samples() -> World {
    let world = World::new();
    grade_samples(&world, &["complete", "dynamic-scope", "stops-at-q4", "syntax-error"]);
    world
}

/// Markup in each place that a student controls.
fn markup() -> World {
    let (world, long) = (World::new(), "w".repeat(200));
    let text = format!("{MARKUP}{long}");
    let answers = always(
        &format!("println!({text:?})"),
        &format!("Err(Erreur::BadArg({text:?}.into()))"),
        &format!("panic!({text:?})"),
    );
    world.write(&format!("class/{MARKUP_ID}.rs"), answers);
    world.write(&format!("class/{long}.rs"), format!("compile_error!({text:?});"));
    grade(&world, &["class"]);
    world
}

/// Replaces the stored rows by `rows(stored)`, and has `tme` write the pages again.
fn rewrite(world: &World, rows: impl Fn(&[Value]) -> Vec<Value>) {
    let mut results: Value = serde_json::from_str(&world.read("out/results.json")).unwrap();
    results["submissions"] = rows(results["submissions"].as_array().unwrap()).into();
    world.write("out/results.json", results.to_string());
    grade(world, &["class/complete.rs"]);
}

/// The class's page, then the students'.
fn pages(world: &World) -> Vec<String> {
    let students = std::fs::read_dir(world.path("out/students")).unwrap();
    let students = students.map(|entry| format!("out/students/{}", entry.unwrap().file_name().display()));
    std::iter::once("out/report.html".into()).chain(students).collect()
}

fn between<'a>(text: &'a str, start: &str, end: &str) -> Vec<&'a str> {
    text.split(start).skip(1).map(|rest| rest.split_once(end).unwrap().0).collect()
}

fn section<'a>(page: &'a str, id: &str) -> &'a str {
    between(page, &format!("<section id=\"{id}\">"), "</section>")[0]
}

#[test]
fn student_text_stays_text() {
    let world = markup();
    assert_eq!(pages(&world).len(), 3);
    for page in pages(&world).iter().map(|page| world.read(page)) {
        assert_has(&page, &["&lt;img src=beacon", "default-src 'none'"]);
        assert!(!page.contains("<img") && !page.contains("<script>ran"), "{page}");
    }
}

#[test]
fn every_page_is_linked_and_every_link_resolves() {
    let world = markup();
    let decoded = |link: &str| {
        let link = link.replace("&#x2f;", "/");
        let mut parts = link.split('%');
        let mut bytes = parts.next().unwrap().as_bytes().to_vec();
        for (code, rest) in parts.map(|part| part.split_at(2)) {
            bytes.push(u8::from_str_radix(code, 16).unwrap());
            bytes.extend(rest.bytes());
        }
        format!("out/{}", String::from_utf8(bytes).unwrap())
    };
    let class = world.read("out/report.html");
    let mut links = between(section(&class, "submissions"), "href=\"", "\"");
    assert!(links.iter().all(|link| link.is_ascii()));
    links.sort();
    let mut files = pages(&world).split_off(1);
    files.sort();
    assert_eq!(Vec::from_iter(links.into_iter().map(decoded)), files);
}

#[test]
fn a_page_is_the_same_whoever_else_is_in_the_class() {
    let (class, alone) = (samples(), World::new());
    grade_samples(&alone, &["dynamic-scope"]);
    let page = class.read("out/students/dynamic-scope.html");
    assert_eq!(page, alone.read("out/students/dynamic-scope.html"));
    assert!(between(&page, "href=\"", "\"").iter().all(|link| link.starts_with('#')));
    assert_has(&page, &["18.75 &#x2f; 20", "known mistake: dynamic scope", "<b class=\"name\">R17</b>"]);
    assert_eq!(class.read("out/report.html"), samples().read("out/report.html"));
}

#[test]
fn a_diff_marks_what_is_missing() {
    let (world, closure) = (World::new(), "Ok(Vf(x.clone(), body.clone(), env.clone()))");
    let short = closure.replace("env.clone()", "env.iter().take(2).cloned().collect()");
    world.write("short.rs", edited(SOLUTION, closure, &short));
    grade(&world, &["short.rs"]);
    let page = world.read("out/students/short.html");
    assert_has(between(&page, "<del>", "</del>")[0], &["&quot;z&quot;, Vint 3"]);
}

#[test]
fn no_page_shows_a_hidden_case() {
    let world = World::course();
    let hidden = "question = 'q2'\n[[group]]\nname = 'division'\n[[group.case]]\nname = 'SECRET'\n\
                  call = 'eval_all [] {| 987654 / 1 |}'\nexpect = 'Vint 987654'";
    world.write("reference/expressions/hidden/more.toml", hidden);
    let echo = "if format!(\"{e:?}\").contains(&(987653 + 1).to_string()) { dbg!(e); panic!(\"{e:?}\") }";
    world.write("echo.rs", evaluating(echo));
    grade(&world, &["echo.rs"]);
    assert_has(&world.read("out/students/echo.html"), &["Not passed: 1 hidden case."]);
    for page in pages(&world).iter().map(|page| world.read(page)) {
        assert!(!page.contains("SECRET") && !page.contains("987654"), "{page}");
    }
}

#[test]
fn the_class_page_adds_up_and_says_whom_to_look_at() {
    let world = samples();
    rewrite(&world, |rows| {
        let [_, mut stale, mut failed, mut broken] = rows.to_vec().try_into().unwrap();
        stale["cases"] = json!("older");
        stale["sandbox"] = json!(false);
        stale["questions"][0]["id"] = json!("q0");
        failed["status"] = json!("grader-error");
        failed["score"] = Value::Null;
        failed["problem"] = json!({ "kind": "grader-error", "message": "disk full" });
        broken["notes"] = json!([{ "kind": "late" }]);
        vec![stale, failed, broken]
    });
    let page = world.read("out/report.html");
    // The marks are 2.5, 18.75 and 20: the missing one is no zero.
    assert_has(
        &page,
        &["\"mean\">13.75 ", "\"median\">18.75 ", "2 to 4: 1 submission", "18 to 20: 2 submissions"],
    );
    assert_has(section(&page, "rules"), &["R17", "at least <b>1.25</b>", "(x, v) :: EV"]);
    assert!(!section(&page, "rules").contains("at least <b>0</b>"));
    assert_has(section(&page, "mistakes"), &["dynamic scope", "at most <b>1.25</b>", "<code>fun</code>"]);
    assert_has(section(&page, "submissions"), &[">q0</button>", ">q1</button>"]);
    let reasons = Vec::from_iter(section(&page, "attention").split("<summary><b>").skip(1));
    let expected = [
        ["the grader failed", "stops-at-q4"],
        ["as late", "[student.syntax-error]\nadd = -1"],
        ["The code does not compile as it is", "syntax-error"],
        ["other cases", "dynamic-scope"],
        ["without the sandbox", "dynamic-scope"],
    ];
    assert_eq!(reasons.len(), expected.len());
    reasons.iter().zip(expected).for_each(|(reason, parts)| assert_has(reason, &parts));
}
