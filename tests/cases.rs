//! Every case of the course, against the reference or against `TME_SUBMISSION`.

fn main() -> std::process::ExitCode {
    // The grader also starts its programs through this executable, so nothing is created here.
    let cache = format!("{}/cases-{}", env!("CARGO_TARGET_TMPDIR"), std::process::id());
    let _ = std::fs::remove_dir_all(&cache);
    let code = tme_grader::test_course(env!("CARGO_MANIFEST_DIR").as_ref(), cache.as_ref());
    let _ = std::fs::remove_dir_all(&cache);
    code
}
