//! Every case of the course, against the reference or against `TME_SUBMISSION`.

fn main() -> std::process::ExitCode {
    let cache = concat!(env!("CARGO_TARGET_TMPDIR"), "/cache");
    tme_grader::test_course(env!("CARGO_MANIFEST_DIR").as_ref(), cache.as_ref())
}
