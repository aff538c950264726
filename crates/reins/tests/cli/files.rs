//! `convert`, `transform` and `info`.

use insta::assert_snapshot;

use crate::{Desk, RETRY, assert_contains, json_lines};

#[test]
fn conversion_keeps_the_strategy_of_the_folder() {
    let desk = Desk::new();
    for format in ["ari", "xtc", "wst"] {
        desk.run(&format!("convert TRS_Outermost/A/retry.ari --to {format} --output moved"));
        let info = &json_lines(&desk.run("info moved --json").stdout)[0];
        assert_eq!(info["format"], format);
        assert_eq!(info["strategy"], "outermost");
    }
}

#[test]
fn conversion_warns_when_the_folder_would_change_the_strategy() {
    let run = Desk::new().run("convert retry.ari --to ari --output TRS_Outermost/full.ari");
    assert_contains(&run.stderr, "read it with --strategy full");
}

#[test]
fn a_tree_is_mirrored_past_a_bad_file() {
    let desk = Desk::new();
    desk.write("TRS_Outermost/A/bad.ari", "(format TRS").write("TRS_Outermost/B/#1.2.ari", RETRY);
    let run = desk.fail("convert TRS_Outermost --to xtc --output out", 2, "1 of 3 problems failed");
    assert_contains(&run.stderr, "bad.ari");
    assert_contains(&desk.read("out/A/retry.xml"), "OUTERMOST");
    assert!(desk.path("out/B/#1.2.xml").exists() && !desk.path("out/A/bad.xml").exists());
}

#[test]
fn a_mirror_loses_no_file() {
    let desk = Desk::new();
    desk.fail("transform TRS_Outermost --output TRS_Outermost", 2, "it is also an input");
    assert_eq!(desk.read("TRS_Outermost/A/retry.ari"), RETRY);
    desk.write("TRS_Outermost/A/retry.trs", "(RULES a -> b)");
    desk.fail("convert TRS_Outermost --to xtc --output out", 2, "map to it");
    assert!(!desk.path("out").exists());
}

#[test]
fn transform_prints_the_system_and_what_carries_back() {
    let run = Desk::new().run("transform TRS_Outermost/A/retry.ari --ground --to wst");
    assert_snapshot!(run.stdout, @r#"
    (VAR x)
    (STRATEGY CONTEXTSENSITIVE
      (retryRedex)
      (guardRedex)
      (halt)
    )
    (RULES
      retryRedex(x) -> guardRedex(retryRedex(x))
      guardRedex(x) -> halt
    )
    "#);
    assert_contains(run.stderr.lines().last().unwrap(), "back to the original problem");
}

#[test]
fn a_transformed_tree_is_context_sensitive_under_its_old_folder_names() {
    let desk = Desk::new();
    for labeling in ["minimal", "maximal"] {
        let method = format!("--method dynamic-labeling --labeling {labeling}");
        desk.run(&format!("transform TRS_Outermost {method} --output out/TRS_Outermost"));
        let run = desk.run("prove out/TRS_Outermost/A/retry.ari");
        assert_contains(&run.stdout, "YES\nThe strategy is full");
    }
}

#[test]
fn an_exploding_transformation_stops_and_leaves_the_old_output() {
    let desk = Desk::new();
    let variables: Vec<String> = (0..40).map(|i| format!("x{i}")).collect();
    let (declared, arguments) = (variables.join(" "), variables.join(","));
    let rules = format!("f({arguments}) -> a  g(a) -> b  g(b) -> a  h(a) -> a");
    desk.write("wide.trs", &format!("(VAR {declared}) (STRATEGY OUTERMOST) (RULES {rules})"));
    desk.write("out.trs", "old");
    desk.fail("transform wide.trs --labeling maximal --output out.trs", 1, "needs more than");
    assert_eq!(desk.read("out.trs"), "old");
    desk.fail("transform TRS_Outermost/A/retry.ari --max-rules 1", 1, "(--max-rules)");
}

#[test]
fn info_as_text_and_as_json() {
    let desk = Desk::new();
    assert_snapshot!(desk.run("info TRS_Outermost/A/retry.ari").stdout, @r#"
    problem            TRS_Outermost/A/retry.ari
    format             ari
    strategy           outermost (from the folder)
    start terms        all
    rules              2
    symbols            3 (2 defined)
    sorts              0
    left-linear        yes
    right-linear       yes
    collapsing         no
    extra variables    no
    context-sensitive  no
    equational         no
    conditional        no
    relative           no
    redex algebra      core 1, minimized 1
    patterns           none
    "#);
    assert_snapshot!(desk.pipe(RETRY, "info - --json", 0).stdout, @r#"
    {"problem":"<stdin>","format":"ari","strategy":"full","strategy_from":"default","start":"all","rules":2,"symbols":3,"defined_symbols":2,"sorts":0,"left_linear":true,"right_linear":true,"collapsing":false,"extra_variables":false,"context_sensitive":false,"equational":false,"conditional":false,"relative":false,"redex_algebra":{"core":1,"minimized":1},"patterns":{"count":0,"simple":true,"canonical":true,"clash":null},"annotations":null}
    "#);
}

#[test]
fn info_prints_a_line_for_each_readable_problem_in_order() {
    let desk = Desk::new();
    desk.write("bad.ari", "(format TRS");
    let run = desk.fail("info --json retry.ari bad.ari TRS_Outermost", 2, "1 of 3 problems failed");
    let lines = json_lines(&run.stdout);
    assert_eq!(Vec::from_iter(lines.iter().map(|line| &line["strategy"])), ["full", "outermost"]);
}

#[test]
fn maude_files_are_found_and_their_module_is_chosen() {
    let desk = Desk::new();
    desk.write("specs/base.maude", "fmod BASE is sort S . ops a b : -> S . endfm");
    desk.write("specs/top.maude", "load base\nfmod TOP is pr BASE . eq a = b . endfm");
    let rules = |line: &str| -> Vec<_> {
        json_lines(&desk.run(line).stdout).iter().map(|info| info["rules"].clone()).collect()
    };
    assert_eq!(rules("info specs --json"), [0, 1]);
    assert_eq!(rules("info specs/top.maude --format maude --module BASE --json"), [0]);
    desk.run("convert specs --to ari --output out");
    assert_contains(&desk.read("out/top.ari"), "(rule a b)");
    desk.fail("convert specs/top.maude --to maude", 2, "invalid value");
}
