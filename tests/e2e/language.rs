//! French, and how a language is chosen.

use proc_macro2::{TokenStream, TokenTree};
use serde_json::{Value, json};

use crate::lab::{Lab, files_under};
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

/// A course with a right submission, and one that makes a mistake with a title. `out/` has its results.
fn titled_course() -> World {
    let world = World::new();
    world.copy(repository("tests/e2e/stored/titles").as_ref(), ".");
    world
}

fn grade_in_french(world: &World, more: &[&str]) -> Run {
    world.tme(&[&["grade", "twice", "class", "--lang=fr"], more].concat())
}

#[test]
fn a_mistake_is_shown_by_its_title_and_stored_by_its_name() {
    let world = titled_course();
    let feedback = |language| world.tme(&["grade", "twice", "class/squares.rs", "--lang", language]).ok();
    assert_has(&feedback("en"), &["known mistake: a square for a double"]);
    assert_has(&feedback("fr"), &["erreur connue : carré au lieu du double"]);

    grade_in_french(&world, &["--out", "new"]).ok();
    let results: Value = serde_json::from_str(&world.read("new/results.json")).unwrap();
    assert_eq!(results["submissions"][1]["mistakes"], json!(["n-times-n"]));
    assert_has(&world.read("new/grades.csv"), &["n-times-n"]);
    assert_has(&world.read("new/students/squares.html"), &["erreur connue : carré au lieu du double"]);

    world.edit("reference/twice/mistakes.toml", "title = \"a square for a double\"", "");
    assert_has(&feedback("fr"), &["erreur connue : n-times-n"]);
}

#[test]
fn a_title_is_checked_and_needs_a_translation() {
    let world = titled_course();
    world.edit("reference/twice/mistakes.toml", "a square for a double", "squared");
    assert_has(&world.tme(&["check"]).out, &["\"squared\" = \"\""]);
    world.edit("reference/twice/mistakes.toml", "\"squared\"", "\" \"");
    world.tme(&["check"]).refused(&["mistakes.toml:3", "short phrase"]);
}

#[test]
fn stored_results_give_a_french_page_with_french_names_and_commas() {
    let world = titled_course();
    world.tme(&["grade", "twice", "class/right.rs", "--out", "out", "--lang=fr"]).ok();
    let page = world.read("out/report.html");
    let figures = ["id=\"mean\">13,25 ", "<td>6,5</td>", "au plus <b>13,5</b>", "<b>50 %</b>", "0 à 2 : "];
    assert_has(&page, &figures);
    assert_has(&page, &["<b>carré au lieu du double</b>", "entiers élevés</b>"]);
    assert!(!page.contains("n-times-n") && !page.contains("6.5"), "{page}");
}

#[test]
fn drop_takes_a_french_name_unless_two_groups_have_it() {
    let world = titled_course();
    for name in ["q1/entiers élevés", "q1/entiers_eleves", "q1/large"] {
        world.write("new/adjustments.toml", format!("drop = ['{name}']"));
        world.tme(&["grade", "twice", "class", "--out", "new"]).ok();
        assert_has(&world.read("new/grades.csv"), &["squares,graded,20,"]);
    }
    world.edit("exercises/twice/fr.toml", "\"zero\" = \"zéro\"", "\"zero\" = \"entiers élevés\"");
    world.write("other/adjustments.toml", "drop = ['q1/entiers élevés']");
    grade_in_french(&world, &["--out", "other"]).refused(&["several groups", "`q1/large` or `q1/zero`"]);
}

#[test]
fn a_comment_in_former_words_is_not_taken_for_the_teachers() {
    let world = titled_course();
    world.write("moodle/Right_1_assignsubmission_file/lib.rs", world.read("class/right.rs"));
    let former = "Correction automatique : 19 / 20 (q1 20 / 20). Votre enseignant a modifié la note de -1 \
        (le code obtient 20). Motif : retard";
    let heading = "Identifier,Full name,Grade,Maximum grade,Last modified (grade),Feedback comments";
    world.write("download.csv", format!("{heading}\nParticipant 1,Right,19.00,20,-,\"{former} Bravo\"\n"));
    world.write("new/adjustments.toml", "[student.Right_1]\nadd = -1\nreason = 'retard'");
    world.tme(&["grade", "twice", "moodle", "--lang=fr", "--out", "new", "--worksheet", "download.csv"]).ok();
    let today = "\"Correction automatique : 19 / 20 (q1 20 / 20). Votre enseignant a ajusté la note : -1 \
        (le code obtient 20). Motif : retard Bravo\"";
    assert_has(&world.read("new/worksheet.csv"), &[today]);
}

#[test]
#[ignore = "slow"]
fn a_filter_of_the_lab_matches_french_names() {
    let world = titled_course();
    let lab = Lab::new(&world, "twice", &["--lang=fr"]);
    let listed = |filter: &str| {
        let list = lab.cargo(&["test", "--", "--list", filter]).ok();
        let names: Vec<&str> = list.lines().filter_map(|line| line.strip_suffix(": test")).collect();
        names.join(" ")
    };
    for filter in ["entiers élevés", "ENTIERS_ELEVES", "q1::entiers_élevés", "l'entier cinq", "large"] {
        assert_eq!(listed(filter), "twice::q1::large::five", "{filter}");
    }
    assert_eq!(listed("duplication"), "twice::q1::large::five twice::q1::zero::zero");
    lab.cargo(&["test", "--", "--exact", "entiers élevés"]).refused(&["Aucun test ne s'appelle"]);
}

/// The French of each `say!` among `tokens`.
fn french_sentences(tokens: TokenStream) -> Vec<String> {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let mut sentences = Vec::new();
    for index in 0..tokens.len() {
        match &tokens[index..] {
            [TokenTree::Ident(name), TokenTree::Punct(_), TokenTree::Group(arguments), ..]
                if name == "say" =>
            {
                let french: TokenStream = arguments.stream().into_iter().skip(2).take(1).collect();
                sentences.push(syn::parse2::<syn::LitStr>(french).unwrap().value());
            }
            [TokenTree::Group(group), ..] => sentences.extend(french_sentences(group.stream())),
            _ => {}
        }
    }
    sentences
}

#[test]
fn french_sentences_are_where_the_manual_says_and_follow_its_glossary() {
    let places = ["report/wording", "error.rs", "sheet", "reference"];
    let banned =
        ["corrigé", "correction", "correcteur", "pris pour", "code de départ", "interprète ", " bras "];
    let source = repository("src");
    for path in files_under(source.as_ref()) {
        if path.extension().is_none_or(|extension| extension != "rs") {
            continue;
        }
        let file = path.strip_prefix(&source).unwrap();
        for sentence in french_sentences(std::fs::read_to_string(&path).unwrap().parse().unwrap()) {
            assert!(places.iter().any(|place| file.starts_with(place)), "{file:?}: {sentence}");
            assert!(!banned.iter().any(|word| sentence.to_lowercase().contains(word)), "{sentence}");
            for word in sentence.split_whitespace() {
                let lacks_space = word.len() > 1 && word.ends_with([':', ';', '?', '!', '%']);
                assert!(!lacks_space, "`{word}` in: {sentence}");
            }
        }
    }
}
