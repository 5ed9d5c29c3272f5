//! Every case of the course, against the reference or against `TME_SUBMISSION`.

use std::fs;
use std::path::Path;
use std::process::{self, ExitCode};

fn main() -> ExitCode {
    let course = Path::new(env!("CARGO_MANIFEST_DIR"));
    // The grader also starts its programs through this executable, so nothing is created here.
    let cache = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("cases-{}", process::id()));
    let _ = fs::remove_dir_all(&cache);
    let exit_code = tme_grader::test_course(course, &cache);
    let _ = fs::remove_dir_all(&cache);
    exit_code
}
