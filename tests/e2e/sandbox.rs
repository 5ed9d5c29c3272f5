//! Each guard stops a small submission, which does get through with `--no-sandbox`.
#![cfg(target_os = "linux")]

use std::net::{TcpListener, UdpSocket};
use std::os::unix::net::UnixListener;

use crate::world::*;

/// A submission that answers once with what `attempt` gives.
fn attempting(attempt: &str) -> String {
    format!(
        "pub struct Solution; impl sums::Lab for Solution {{ fn eval(_: &sums::Expr) -> i64 {{
            static FIRST: std::sync::Once = std::sync::Once::new();
            FIRST.call_once(|| print!(\"{{:?}}\", {{ {attempt} }}));
            0
        }} }}"
    )
}

fn world() -> World {
    let world = World::sums();
    world.write("secret.txt", "\"SECRET\"");
    world.write("secret.rs", "pub const IT: &str = \"SECRET\";");
    world
}

/// All that is reported of `source`.
fn graded(world: &World, source: &str, flags: &[&str]) -> String {
    world.write("lib.rs", source.replace("WORLD", world.path("").to_str().unwrap()));
    let mut command = world.command(&[&["grade", "sums", "lib.rs", "--format=json"], flags].concat());
    let results = run(command.env("PRIVATE", "SECRET")).json();
    assert_eq!(results["sandbox"], flags.is_empty());
    let report = &results["submissions"][0];
    let answers = failures(report).into_iter().map(|failure| failure["prints"].to_string());
    format!("score {} {} {}", report["score"], report["problem"], String::from_iter(answers))
}

#[track_caller]
fn only_without_sandbox(world: &World, attempt: &str, sign: &str) {
    let source = attempting(attempt);
    let confined = graded(world, &source, &[]);
    let stopped =
        ["Err(", "None", "Some(false)", "Permission denied"].iter().any(|refusal| confined.contains(refusal));
    assert!(stopped && !confined.contains(sign), "{attempt}");
    assert_has(&graded(world, &source, &["--no-sandbox"]), &[sign]);
}

#[test]
fn the_compiler_reads_nothing_private() {
    let world = world();
    for attempt in [
        "include_str!(\"WORLD/secret.txt\")",
        "include!(\"WORLD/secret.txt\")",
        "#[path = \"WORLD/secret.rs\"] mod secret; secret::IT",
        "option_env!(\"PRIVATE\")",
    ] {
        only_without_sandbox(&world, attempt, "SECRET");
    }
}

#[test]
fn the_program_reads_nothing_private() {
    let world = world();
    only_without_sandbox(&world, "std::env::var(\"PRIVATE\")", "SECRET");
    for path in
        ["WORLD/reference/sums/solution.rs", "WORLD/lib.rs", cache(), "../..", env!("CARGO_BIN_EXE_tme")]
    {
        only_without_sandbox(&world, &format!("std::fs::File::open({path:?}).map(drop)"), "Ok(())");
    }
    only_without_sandbox(
        &world,
        "std::fs::read(format!(\"/proc/{}/environ\", std::os::unix::process::parent_id())).map(drop)",
        "Ok(())",
    );
}

#[test]
fn the_program_writes_in_its_own_folder_only() {
    let world = world();
    let read_only = "std::os::unix::fs::PermissionsExt::from_mode(0o640)";
    only_without_sandbox(&world, "std::fs::write(\"WORLD/new.txt\", \"x\")", "Ok(())");
    only_without_sandbox(
        &world,
        &format!("std::fs::set_permissions(\"WORLD/secret.rs\", {read_only})"),
        "Ok(())",
    );
    only_without_sandbox(&world, "std::fs::remove_file(\"WORLD/secret.txt\")", "Ok(())");
    let own = "std::fs::write(std::env::temp_dir().join(\"log\"), \"kept\").and_then(|()| std::fs::read_to_string(\"log\"))";
    assert_has(&graded(&world, &attempting(own), &[]), &["kept"]);
}

#[test]
fn the_program_opens_no_socket() {
    let world = world();
    let (tcp, udp) = (TcpListener::bind("127.0.0.1:0").unwrap(), UdpSocket::bind("127.0.0.1:0").unwrap());
    let _unix = UnixListener::bind(world.path("socket")).unwrap();
    for attempt in [
        format!("std::net::TcpStream::connect(\"{}\").map(drop)", tcp.local_addr().unwrap()),
        format!(
            "std::net::UdpSocket::bind(\"127.0.0.1:0\").and_then(|s| s.send_to(b\"x\", \"{}\")).map(drop)",
            udp.local_addr().unwrap()
        ),
        "std::os::unix::net::UnixStream::connect(\"WORLD/socket\").map(drop)".to_owned(),
    ] {
        only_without_sandbox(&world, &attempt, "Ok(())");
    }
}

#[test]
fn the_program_starts_threads_but_no_process_and_signals_nobody() {
    let world = world();
    only_without_sandbox(&world, "std::process::Command::new(\"/bin/true\").status().map(drop)", "Ok(())");
    let c = "unsafe extern \"C\" { safe fn fork() -> i32; safe fn _exit(code: i32) -> !; safe fn kill(pid: u32, signal: i32) -> i32; }";
    only_without_sandbox(
        &world,
        &format!("{c} let child = fork(); if child == 0 {{ _exit(0) }} Some(child > 0)"),
        "Some(true)",
    );
    // Signal 0 only asks whether a signal could be sent.
    only_without_sandbox(
        &world,
        &format!("{c} Some(kill(std::os::unix::process::parent_id(), 0) == 0)"),
        "Some(true)",
    );
    let thread = "std::thread::Builder::new().name(\"big\".into()).stack_size(1 << 30).spawn(|| 6 * 7).unwrap().join()";
    assert_has(&graded(&world, &attempting(thread), &[]), &["Ok(42)"]);
}

#[test]
fn a_compilation_has_limits() {
    let world = world();
    let with_array = |length| {
        let solution = world.read("reference/sums/solution.rs");
        graded(
            &world,
            &format!("{solution} #[unsafe(no_mangle)] pub static BIG: [u8; {length}] = [1; {length}];"),
            &[],
        )
    };
    assert_has(&with_array("1 << 33"), &["tried to allocate more memory than available to compiler"]);
    assert_has(&with_array("1 << 3"), &["score 20 null"]);
}

#[test]
#[ignore = "slow"]
fn a_compilation_that_does_not_end_is_stopped() {
    assert_has(&graded(&world(), "pub const N: u32 = loop {};", &[]), &["compiler-limit"]);
}

#[test]
fn a_kernel_without_landlock_needs_the_flag() {
    use seccompiler::{BpfProgram, SeccompAction, SeccompFilter};
    let world = world();
    // The filter stays with this thread and with what it starts.
    let without_landlock = || {
        let calls = [(libc::SYS_landlock_create_ruleset, vec![])].into();
        let arch = std::env::consts::ARCH.try_into().unwrap();
        let filter =
            SeccompFilter::new(calls, SeccompAction::Allow, SeccompAction::Errno(libc::ENOSYS as u32), arch);
        seccompiler::apply_filter(&BpfProgram::try_from(filter.unwrap()).unwrap()).unwrap();
        world.tme(&["grade", "sums", "secret.rs"]).refused(&["needs Landlock", "--no-sandbox"]);
        assert_has(
            &graded(&world, &world.read("reference/sums/solution.rs"), &["--no-sandbox"]),
            &["score 20"],
        );
    };
    std::thread::scope(|scope| scope.spawn(without_landlock).join().unwrap());
}
