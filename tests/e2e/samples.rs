//! Snapshots of the feedback on each sample. Marks are asserted apart: insta can be told to pass.

use crate::world::*;

#[test]
fn feedback_on_each_sample() {
    for sheet in std::fs::read_dir(repository("submissions")).unwrap().map(Result::unwrap) {
        let name = sheet.file_name().into_string().unwrap();
        for sample in std::fs::read_dir(sheet.path()).unwrap().map(|entry| entry.unwrap().path()) {
            let feedback = World::new().tme(&["grade", &name, sample.to_str().unwrap()]).ok();
            insta::assert_snapshot!(
                format!("{name}-{}", sample.file_stem().unwrap().display()),
                without_rustc(&feedback)
            );
        }
    }
}

/// rustc's notes and advice change from one release to the next; its errors' places do not.
fn without_rustc(feedback: &str) -> String {
    let (Some(start), Some(end)) = (feedback.find("\nerror"), feedback.find("\nq")) else {
        return feedback.to_owned();
    };
    let errors = feedback[start..end].lines().filter(|line| line.trim_start().starts_with("--> "));
    format!(
        "{}\n{}{}",
        &feedback[..start],
        String::from_iter(errors.map(|line| format!("{line}\n"))),
        &feedback[end..]
    )
}

#[test]
fn marks_of_the_sample_class() {
    let results = World::new()
        .tme(&["grade", "expressions", &repository("submissions/expressions"), "--format=json"])
        .json();
    let marks: Vec<_> = items(&results["submissions"])
        .map(|report| (report["id"].as_str().unwrap(), report["status"].as_str().unwrap(), score(report)))
        .collect();
    let expected = [
        ("complete", "graded", 20.0),
        ("debug-prints", "graded", 20.0),
        ("dynamic-scope", "graded", 18.75),
        ("endless-loop", "graded", 19.0),
        ("floor-division", "graded", 19.5),
        ("panics-on-zero", "graded", 19.5),
        ("right-to-left", "graded", 20.0),
        ("several-files", "graded", 20.0),
        ("stops-at-q4", "graded", 10.0),
        ("syntax-error", "partly-built", 2.5),
        ("type-error", "partly-built", 20.0),
    ];
    assert_eq!(marks, expected);
}

#[test]
fn marks_of_the_other_samples() {
    for (sheet, expected) in [
        ("little", &[20.0, 18.0, 8.5, 19.25][..]),
        // The operands of `-` reversed, then those of `+`.
        ("machine", &[20.0, 19.0, 20.0, 14.0]),
        ("pcf", &[20.0, 7.0, 18.75]),
        ("scope", &[5.5, 20.0, 8.5]),
        ("substitution", &[20.0, 18.25, 7.0]),
    ] {
        let class = repository(&format!("submissions/{sheet}"));
        let results = World::new().tme(&["grade", sheet, &class, "--format=json"]).json();
        assert_eq!(items(&results["submissions"]).map(score).collect::<Vec<_>>(), expected, "{sheet}");
    }
}
