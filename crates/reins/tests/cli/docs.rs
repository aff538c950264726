//! The commands that the README, the manual and `--help` show.

use std::fs;

use crate::{Desk, RETRY, assert_contains, repository};

fn page(name: &str) -> String {
    fs::read_to_string(repository().join(name)).unwrap()
}

fn blocks<'a>(page: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    page.split("```").skip(1).step_by(2).filter_map(move |block| block.strip_prefix(language))
}

/// Runs each line that calls `reins`, and counts them.
fn run_commands(desk: &Desk, text: &str) -> usize {
    let commands = text.lines().filter_map(|line| {
        let line = line.split(" #").next()?.trim();
        line.strip_prefix("reins ").or_else(|| line.strip_prefix("cargo run --release -- "))
    });
    commands.inspect(|arguments| drop(desk.run(arguments))).count()
}

#[test]
fn the_readme_shows_real_commands_and_output() {
    let (desk, readme) = (Desk::with_samples(), page("README.md"));
    desk.write("retry.trs", blocks(&readme, "text").next().unwrap());
    for example in blocks(&readme, "console").next().unwrap().split("$ reins ").skip(1) {
        let (arguments, shown) = example.split_once('\n').unwrap();
        let stdout = desk.run(arguments).stdout;
        assert_eq!(stdout.lines().next(), shown.lines().next());
        shown.split("...\n").for_each(|part| assert_contains(&stdout, part));
    }
    assert!(run_commands(&desk, &blocks(&readme, "sh").collect::<String>()) > 1);
}

#[test]
fn the_manual_shows_real_commands() {
    let pages = fs::read_dir(repository().join("docs")).unwrap();
    let pages: Vec<String> =
        pages.map(|entry| fs::read_to_string(entry.unwrap().path()).unwrap()).collect();
    let commands: String = pages.iter().flat_map(|page| blocks(page, "sh")).collect();
    assert!(run_commands(&Desk::with_samples(), &commands) > 1);
}

#[test]
fn each_help_has_an_example_that_runs() {
    let desk = Desk::with_samples();
    desk.write("system.ari", RETRY).run("convert system.ari --to wst --output system.trs");
    let overview = desk.run("--help").stdout;
    let listed = overview.split("Commands:\n").nth(1).unwrap().split("\n\n").next().unwrap();
    let names = listed.lines().filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    for command in names.filter(|name| !["", "help"].contains(name)).chain([""]) {
        let help = desk.run(&format!("{command} --help")).stdout;
        assert!(run_commands(&desk, &help) > 0, "`{command} --help` has no example");
    }
}
