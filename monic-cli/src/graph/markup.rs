//! DOT and Mermaid.

use std::fmt::Write;

use super::{Edge, LEGEND, Picture};
use crate::text::printable;

/// Graphviz reads backslash escapes and HTML entities inside strings.
fn dot_text(text: &str) -> String {
    printable(text)
        .replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
        .replace("&amp; ", "& ")
}

pub(super) fn dot(picture: &Picture) -> String {
    let mut out = String::from("digraph monitor {\n");
    let _ = writeln!(
        out,
        "  label=\"{}\\n{LEGEND}\";",
        dot_text(&monic_automata::shorten(picture.title))
    );
    out += "  node [shape=box, style=\"rounded,filled\"];\n  start [shape=point];\n  start -> 0;\n";
    for (number, state) in picture.states.iter().enumerate() {
        let style = if state.is_droppable() { ", style=\"rounded,filled,dashed\"" } else { "" };
        let _ = writeln!(
            out,
            "  {number} [label=\"{number}\\n{}\", fillcolor=\"{}\"{style}];",
            state.caption(),
            state.colour()
        );
    }
    for Edge { from, to, guard } in picture.edges() {
        let _ = writeln!(out, "  {from} -> {to} [label=\" {} \"];", picture.label(guard, dot_text));
    }
    out + "}\n"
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

pub(super) fn mermaid(picture: &Picture) -> String {
    let mut out = format!("flowchart TD\n  %% {LEGEND}\n  start(( )) --> s0\n");
    for (number, state) in picture.states.iter().enumerate() {
        let _ = writeln!(out, "  s{number}(\"{number}<br>{}\")", state.caption());
        if state.is_droppable() {
            let _ = writeln!(
                out,
                "  style s{number} fill:{},color:#000,stroke-dasharray:5 3",
                state.colour()
            );
        }
    }
    for Edge { from, to, guard } in picture.edges() {
        let _ = writeln!(out, "  s{from} -- \"{}\" --> s{to}", picture.label(guard, mermaid_text));
    }
    out
}
