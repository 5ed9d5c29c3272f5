//! French, and how a language is chosen.

use crate::world::*;

#[test]
fn french_changes_every_sentence_and_no_result() {
    let world = crate::lab::course();
    let sample = repository("submissions/expressions/dynamic-scope.rs");
    let grade = |out: &str, more: &[&str]| {
        world.tme(&[&["grade", "expressions", &sample, "--out", out], more].concat()).ok()
    };
    let (english, french) = (grade("en", &[]), grade("fr", &["--lang=fr"]));
    insta::assert_snapshot!("french", french);
    assert_eq!(world.read("en/results.json"), world.read("fr/results.json"));
    assert_has(
        &world.read("fr/students/dynamic-scope.html"),
        &["<html lang=\"fr\">", "portée statique", "Vos réponses correspondent"],
    );
    assert_has(&world.read("fr/report.html"), &["Répartition des notes"]);

    world.write("course.toml", "language = 'fr'");
    assert_eq!((grade("fr", &[]), grade("en", &["--lang", "en"])), (french, english.clone()));
    assert_eq!(run(world.command(&["grade", "expressions", &sample]).env("TME_LANG", "en")).ok(), english);
    run(world.command(&["grade", "expressions", &sample]).env("TME_LANG", "de"))
        .refused(&["TME_LANG", "`en` or `fr`"]);
}

#[test]
fn a_checkers_reason_is_translated_and_premises_show_the_students_answers() {
    let sample = repository("submissions/machine/minus-reversed.rs");
    let french = World::without_mistakes("machine").tme(&["grade", "machine", &sample, "--lang=fr"]).ok();
    assert_has(&french, &["refusé : ", "[-7]", "compile [] {| 10 |} ⇝ {| remember 10 |}"]);
    assert!(!french.contains(" the ") && !french.contains("should"), "{french}");
}

#[test]
fn check_lists_what_lacks_a_translation() {
    let world = World::sums();
    assert!(!world.tme(&["check"]).ok().contains("translation"));
    let all = world.tme(&["check", "--lang=fr"]).ok();
    let entries = Vec::from_iter(all.lines().filter_map(|line| line.trim().strip_suffix(" = \"\"")));
    world.write(
        "exercises/sums/fr.toml",
        String::from_iter(entries[1..].iter().map(|key| format!("{key} = 'é'\n"))),
    );
    let listed = world.tme(&["check"]).ok();
    assert!(listed.contains(entries[0]) && listed.matches(" = \"\"").count() == 1, "{listed}");
    world.write("exercises/sums/fr.toml", "'a' = 1");
    world.tme(&["check"]).refused(&["fr.toml:1"]);
}
