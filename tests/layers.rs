//! Imports run one way.

const LAYERS: &[&str] = &[
    "error",
    "files",
    "batch",
    "term",
    "runtime",
    "sheet",
    "run",
    "judge",
    "report",
    "grader",
    "harness",
    "instructor",
];

#[test]
fn a_module_imports_only_from_earlier_ones() {
    let files =
        walkdir::WalkDir::new(concat!(env!("CARGO_MANIFEST_DIR"), "/src")).into_iter().map(Result::unwrap);
    for file in files.filter(|file| file.file_type().is_file()) {
        let top =
            file.relative_path().iter().next().unwrap().to_str().unwrap().trim_end_matches(".rs").to_owned();
        if top == "lib" || top == "main" {
            continue;
        }
        let rank = LAYERS.iter().position(|layer| *layer == top).expect("every module has a place");
        for path in std::fs::read_to_string(file.path()).unwrap().split("crate::").skip(1) {
            let named = if path.starts_with('{') {
                path.split(';').next()
            } else {
                path.split([':', ';', ' ']).next()
            };
            let later = named
                .unwrap()
                .split(|c: char| !c.is_alphanumeric())
                .find(|word| LAYERS[rank + 1..].contains(word));
            assert_eq!(later, None, "in {}", file.path().display());
        }
    }
}
