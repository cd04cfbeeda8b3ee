//! DOT and Mermaid. Several monitors are a frame each in one graph.

use std::fmt::Write;

use monic_automata::{Diagnostic, shorten};

use super::{Edge, LEGEND, Picture};
use crate::text::printable;

fn indented(lines: &str) -> String {
    lines.lines().map(|line| format!("  {line}\n")).collect()
}

/// Graphviz reads backslash escapes and HTML entities inside strings.
fn dot_text(text: &str) -> String {
    printable(text)
        .replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
        .replace("&amp; ", "& ")
}

pub(super) fn dot(pictures: &[Picture]) -> String {
    let title = |picture: &Picture| {
        let notes = picture.notes.iter().map(|note| format!("\\n{}", dot_text(note)));
        dot_text(&shorten(&picture.title)) + &notes.collect::<String>()
    };
    let mut label = LEGEND.to_owned();
    let mut body = String::new();
    if let [only] = pictures {
        label = format!("{}\\n{LEGEND}", title(only));
        body = dot_monitor(only, "");
    } else {
        for (number, picture) in pictures.iter().enumerate() {
            let _ = write!(
                body,
                "  subgraph cluster_{number} {{\n    label=\"{}\";\n{}  }}\n",
                title(picture),
                indented(&dot_monitor(picture, &format!("r{number}_")))
            );
        }
    }
    format!(
        "digraph monitor {{\n  label=\"{label}\";\n  node [shape=box, style=\"rounded,filled\"];\n{body}}}\n"
    )
}

/// The name of each node starts with `id`.
fn dot_monitor(picture: &Picture, id: &str) -> String {
    let mut out = format!("  {id}start [shape=point];\n  {id}start -> {id}0;\n");
    for (number, state) in picture.states.iter().enumerate() {
        let style = if state.is_droppable() { ", style=\"rounded,filled,dashed\"" } else { "" };
        let border = if state.may_end { ", peripheries=2" } else { "" };
        let _ = writeln!(
            out,
            "  {id}{number} [label=\"{}\", fillcolor=\"{}\"{style}{border}];",
            state.lines(number, dot_text).join("\\n"),
            state.colour()
        );
    }
    for Edge { from, to, guard } in picture.edges() {
        let label = picture.label(guard, dot_text);
        let _ = writeln!(out, "  {id}{from} -> {id}{to} [label=\" {label} \"];");
    }
    out
}

/// Mermaid reads HTML and Markdown inside strings, so all punctuation becomes entity codes.
fn mermaid_text(text: &str) -> String {
    let mut escaped = String::new();
    for (at, character) in text.char_indices() {
        let joins_words = character == '_'
            && text[..at].ends_with(char::is_alphanumeric)
            && text[at + 1..].starts_with(char::is_alphanumeric);
        if character.is_alphanumeric() || character == ' ' || joins_words {
            escaped.push(character);
        } else {
            let _ = write!(escaped, "#{};", u32::from(character));
        }
    }
    escaped
}

/// Mermaid's default for `maxEdges`, which a diagram cannot raise by itself.
const MERMAID_EDGES: usize = 500;

pub(super) fn mermaid_warning(pictures: &[Picture]) -> Option<Box<Diagnostic>> {
    // Each has one more edge, into its start.
    let edges: usize = pictures.iter().map(|picture| picture.edges().count() + 1).sum();
    if edges <= MERMAID_EDGES {
        return None;
    }
    let message =
        format!("this drawing has {edges} edges, and Mermaid shows at most {MERMAID_EDGES}");
    Some(
        Diagnostic::new(message)
            .help("raise `maxEdges` where Mermaid is set up, or use `--format dot`"),
    )
}

pub(super) fn mermaid(pictures: &[Picture]) -> String {
    let mut out = format!("flowchart TD\n  %% {LEGEND}\n");
    if let [only] = pictures {
        return out + &mermaid_monitor(only, "");
    }
    for (number, picture) in pictures.iter().enumerate() {
        let _ = write!(
            out,
            "  subgraph r{number} [\"{}\"]\n{}  end\n",
            mermaid_text(&shorten(&picture.title)),
            indented(&mermaid_monitor(picture, &format!("r{number}_")))
        );
    }
    out
}

/// The name of each node starts with `id`.
fn mermaid_monitor(picture: &Picture, id: &str) -> String {
    let mut out = format!("  {id}start(( )) --> {id}s0\n");
    if !picture.notes.is_empty() {
        let notes: Vec<_> = picture.notes.iter().map(|note| mermaid_text(note)).collect();
        let _ = writeln!(out, "  {id}registers[\"{}\"]", notes.join("<br>"));
    }
    for (number, state) in picture.states.iter().enumerate() {
        let text = state.lines(number, mermaid_text).join("<br>");
        let _ = writeln!(out, "  {id}s{number}(\"{text}\")");
        let mut styles = Vec::new();
        if state.is_droppable() {
            styles.push(format!("fill:{},color:#000,stroke-dasharray:5 3", state.colour()));
        }
        if state.may_end {
            styles.push("stroke-width:4px".to_owned());
        }
        if !styles.is_empty() {
            let _ = writeln!(out, "  style {id}s{number} {}", styles.join(","));
        }
    }
    for Edge { from, to, guard } in picture.edges() {
        let label = picture.label(guard, mermaid_text);
        let _ = writeln!(out, "  {id}s{from} -- \"{label}\" --> {id}s{to}");
    }
    out
}
