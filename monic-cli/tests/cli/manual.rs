//! Everything that the manual shows is real.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{monic, words};

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

fn page(path: impl AsRef<Path>) -> String {
    fs::read_to_string(root().join(path)).unwrap().replace("\r\n", "\n")
}

fn pages() -> Vec<PathBuf> {
    let docs = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().unwrap() == "md")
        .chain([root().join("README.md")])
        .collect()
}

fn blocks<'a>(page: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    page.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

#[test]
fn each_command_prints_what_is_shown() {
    let text: String = pages().into_iter().map(page).collect();
    let sessions: Vec<_> = blocks(&text, "console").collect();
    assert!(sessions.len() >= 6);
    for session in sessions {
        let session = session.replace("\\\n", "");
        let (command, shown) = session.strip_prefix("$ monic ").unwrap().split_once('\n').unwrap();
        let command = command.replace(" examples/", " ../../../examples/");
        let outcome = monic(words(&command).iter().map(String::as_str), "");
        // A session may leave out the warnings and notes.
        assert!(
            shown == outcome.stdout || shown == outcome.stdout.clone() + &outcome.stderr,
            "{}",
            outcome.transcript()
        );
    }
}

#[test]
fn the_error_and_the_picture_are_real() {
    let readme = page("README.md");
    assert!(
        page("tests/ui/response_without_deadline.stderr")
            .starts_with(blocks(&readme, "text").last().unwrap())
    );
    assert_eq!(
        monic(["graph", "G(r -> !u U n)", "--format", "svg"], "").stdout,
        page("docs/monitor.svg")
    );
}

#[test]
fn the_cookbook_has_the_right_classes() {
    let syntax = page("docs/syntax.md");
    let rows = syntax
        .split_once("## Cookbook")
        .unwrap()
        .1
        .lines()
        .filter_map(|row| row.split_once('`')?.1.strip_suffix(" |")?.split_once("` | "));
    let (formulas, classes): (Vec<_>, Vec<_>) =
        rows.map(|(formula, class)| (formula.replace("\\|", "|"), class.replace('-', "_"))).unzip();
    let results = monic(["check", "-F", "-", "--format", "json"], formulas.join("\n")).json();
    assert!(classes.len() >= 35);
    assert_eq!(
        results.iter().map(|result| result["monitorability"].as_str().unwrap()).collect::<Vec<_>>(),
        classes
    );
}

#[test]
fn every_link_leads_somewhere() {
    for path in pages() {
        let text = page(&path);
        for link in text
            .split("](")
            .skip(1)
            .filter_map(|rest| Some(rest.split_once(')')?.0))
            // With a blank in it, it is a formula such as `G[0..3](a U b)`.
            .filter(|link| !link.contains("://") && !link.contains(' '))
        {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let is_heading = |line: &str| {
                line.trim_start_matches(['#', ' '])
                    .to_lowercase()
                    .replace(' ', "-")
                    .replace('`', "")
                    == anchor
            };
            assert!(
                target.exists() && (anchor.is_empty() || page(&target).lines().any(is_heading)),
                "{}: {link}",
                path.display()
            );
        }
    }
}
