//! Bad input, bad usage, and output that cannot be written.

use std::process::{Command, Stdio};

use crate::{Desk, PROGRAM, RETRY, assert_contains};

#[test]
fn every_command_points_at_the_line_and_column() {
    let desk = Desk::new();
    desk.write("bad.ari", "(format TRS)\n(fun f 1)\n(rule (f x x) x)\n");
    for command in ["prove", "info", "transform", "convert --to wst"] {
        assert_eq!(desk.fail(&format!("{command} bad.ari"), 2, "bad.ari:3:8: ").stdout, "");
    }
    desk.fail("check bad.ari proof.json", 2, "bad.ari:3:8: ");
    desk.fail("prove bad.ari", 2, "3 │ (rule (f x x) x)");

    desk.write("bad.json", "YES\n{\n  ]");
    desk.fail("check retry.ari bad.json", 2, "line 3 column 3");
}

#[test]
fn bad_usage_names_its_cause() {
    let desk = Desk::new();
    for (line, cause) in [
        ("prove missing.ari", "cannot read missing.ari"),
        ("prove TRS_Outermost", "cannot read TRS_Outermost"),
        ("prove retry.ari --format xtc", "retry.ari"),
        ("prove retry.ari --timeout 0", "positive number of seconds"),
        ("prove retry.ari --threads 0", "--threads"),
        ("prove retry.ari --max-memory lots", "positive size"),
        ("prove retry.ari --proof none --output proof.txt", "nothing to write"),
        ("prove retry.ari --output missing/proof.txt", "its folder does not exist"),
        ("prove retry.ari --output ./retry.ari", "it is also an input"),
        ("check - -", "cannot both be standard input"),
        ("transform retry.ari", "has the strategy full"),
        ("convert TRS_Outermost --to wst", "--output must name the folder"),
        ("convert retry.ari --to wst --ground", "no format can express"),
        ("batch missing --output results.jsonl", "cannot read missing"),
        ("batch retry.ari --output retry.ari", "it is also an input"),
    ] {
        assert_eq!(desk.fail(line, 2, cause).stdout, "");
    }
    assert_eq!(desk.read("retry.ari"), RETRY);
}

fn prove_into(stdout: impl Into<Stdio>) -> (Option<i32>, String) {
    let desk = Desk::new();
    let mut command = Command::new(PROGRAM);
    let output = command.arg("prove").arg(desk.path("retry.ari")).stdout(stdout).output().unwrap();
    (output.status.code(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn a_closed_pipe_is_no_error() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    assert_eq!(prove_into(writer), (Some(0), String::new()));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let (status, stderr) = prove_into(std::fs::File::create("/dev/full").unwrap());
    assert_eq!(status, Some(2));
    assert_contains(&stderr, "cannot write to stdout");
    Desk::new().fail("batch retry.ari --output /dev/full", 2, "cannot write /dev/full");
}

#[test]
#[cfg(unix)]
fn output_goes_through_a_link_and_keeps_the_permissions() {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::{PermissionsExt, symlink};

    let desk = Desk::new();
    desk.write("real.trs", "old");
    fs::set_permissions(desk.path("real.trs"), Permissions::from_mode(0o640)).unwrap();
    symlink("real.trs", desk.path("link.trs")).unwrap();
    desk.run("convert retry.ari --to wst --output link.trs");
    assert_contains(&desk.read("real.trs"), "(RULES");
    assert_eq!(fs::metadata(desk.path("real.trs")).unwrap().permissions().mode() & 0o777, 0o640);
}
