//! Slips that would change the answer or lose a file.

use std::fs::File;

use crate::{Desk, RETRY, assert_contains};

#[test]
fn a_header_of_another_category_gets_a_warning() {
    let desk = Desk::new();
    let text = format!("; @xtcfilename \"./TRS_Outermost/A/retry.xml\"\n{RETRY}");
    desk.write("copy.ari", &text).write("TRS_Outermost/A/retry.ari", &text);
    for run in [desk.run("info copy.ari"), desk.pipe(&text, "info -", 0)] {
        assert_contains(&run.stderr, ":1:3: the header names TRS_Outermost");
        assert_contains(&run.stderr, "--strategy outermost");
    }
    assert_eq!(desk.run("info copy.ari --strategy outermost").stderr, "");
    assert_eq!(desk.run("info TRS_Outermost/A/retry.ari").stderr, "");
}

#[test]
fn an_export_does_not_replace_its_input() {
    let desk = Desk::new();
    desk.fail("transform retry.ari --strategy outermost -o ./retry.ari", 2, "also an input");
    desk.fail("convert retry.ari --to wst -o retry.ari", 2, "also an input");
    assert_eq!(desk.read("retry.ari"), RETRY);
}

#[test]
fn a_mirror_gives_the_map_of_names() {
    let desk = Desk::new();
    desk.write("in/a.trs", "(VAR x)(RULES +(x,x) -> x | x -> a)");
    assert_contains(&desk.run("transform in -o out").stderr, "a.trs: Renamed: + as Plus");
}

#[test]
fn a_file_past_the_limit_is_refused() {
    let desk = Desk::new();
    File::create(desk.path("huge.ari")).unwrap().set_len((256 << 20) + 1).unwrap();
    desk.fail("info huge.ari", 2, "limit of 256 MiB");
}
