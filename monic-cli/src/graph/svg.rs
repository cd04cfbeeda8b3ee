//! SVG. `layout-rs` places the states and routes the edges.

use layout::adt::dag::NodeHandle;
use layout::core::base::Orientation;
use layout::core::geometry::Point;
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, LineEndKind, ShapeKind};
use layout::topo::layout::VisualGraph;
use monic_automata::Diagnostic;
use monic_runtime::Verdict;

use super::canvas::{Canvas, MARGIN, extent};
use super::{Edge, Picture};
use crate::text::{counted, printable};

/// Bounds on [`effort`]: for untangling edges, whose time grows steeply, and for drawing at all.
const MAX_EFFORT_TO_UNTANGLE: usize = 400;
const MAX_EFFORT: usize = 3_000;
const MAX_STATES: usize = 150;
/// With more states, the edges into the violated one run through everything else.
const MAX_STATES_WITH_ALL_EDGES: usize = 12;
/// Guards are broken into lines of about this many characters.
const GUARD_WIDTH: usize = 24;

fn wrap(guard: &str) -> String {
    let mut wrapped = String::new();
    let mut width = 0;
    for mut part in guard.split_inclusive(['&', '|']) {
        // An operator has a blank after it; a `&` within a name need not.
        if width > 0 && width + part.chars().count() > GUARD_WIDTH && part.starts_with(' ') {
            wrapped.push('\n');
            width = 0;
            part = part.trim_start();
        }
        wrapped += part;
        width += part.chars().count();
    }
    wrapped
}

/// An edge's ends from top to bottom: by distance from the start, with final states lowest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Upright {
    upper: usize,
    lower: usize,
}

fn upright(picture: &Picture, edge: &Edge) -> Upright {
    if edge.from < edge.to || picture.states[edge.to].is_droppable() {
        Upright { upper: edge.from, lower: edge.to }
    } else {
        Upright { upper: edge.to, lower: edge.from }
    }
}

/// The rows that all edges cross together, which is what the layout's time depends on.
fn effort(picture: &Picture) -> usize {
    let between_states = picture.edges().filter(|edge| edge.from != edge.to);
    let mut edges: Vec<_> = between_states.map(|edge| upright(picture, edge)).collect();
    edges.sort_unstable();
    let mut rows = vec![0; picture.states.len()];
    for &Upright { upper, lower } in &edges {
        rows[lower] = rows[lower].max(rows[upper] + 1);
    }
    edges.iter().map(|edge| rows[edge.lower] - rows[edge.upper]).sum()
}

/// The layout takes a character to be as wide as the font is high.
fn look() -> StyleAttr {
    StyleAttr { font_size: 9, ..StyleAttr::simple() }
}

fn add_box(graph: &mut VisualGraph, text: &str, padding: f64, style: &str) -> NodeHandle {
    let size = extent(text).add(Point::splat(padding));
    let shape = ShapeKind::new_box(text);
    graph.add_node(Element::create_with_properties(
        shape,
        look(),
        Orientation::LeftToRight,
        size,
        style,
    ))
}

/// `nodes` has each state's box.
fn add_edge(graph: &mut VisualGraph, picture: &Picture, edge: &Edge, nodes: &[NodeHandle]) {
    let text = wrap(&picture.label(&edge.guard, str::to_owned));
    if edge.from == edge.to {
        let arrow = Arrow { look: look(), ..Arrow::simple(&text) };
        return graph.add_edge(arrow, nodes[edge.from], nodes[edge.to]);
    }
    // As a node of its own, a guard lies on its edge; as an edge's label, it drifts to others.
    let label = add_box(graph, &text, 4.0, r##"fill="#f4f4f4" stroke="none""##);
    let Upright { upper, lower } = upright(picture, edge);
    let tip_at = |state| if state == edge.to { LineEndKind::Arrow } else { LineEndKind::None };
    let line = |start, end| Arrow { start, end, ..Arrow::simple("") };
    graph.add_edge(line(tip_at(upper), LineEndKind::None), nodes[upper], label);
    graph.add_edge(line(LineEndKind::None, tip_at(lower)), label, nodes[lower]);
}

/// Leaves out the edges into the violated state of a large picture, and notes that.
pub(super) fn thin_out(picture: &mut Picture) {
    let violated = picture.states.iter().position(|state| state.verdict == Verdict::False);
    if let Some(violated) = violated
        && picture.states.len() > MAX_STATES_WITH_ALL_EDGES
        && picture.edges().any(|edge| edge.to == violated && edge.from != violated)
    {
        for state in &mut picture.states {
            state.edges.retain(|edge| edge.to != violated);
        }
        picture.notes.push("not drawn: a step that has no edge leads to ⊥ false".to_owned());
    }
}

pub(super) fn check(picture: &Picture) -> monic_automata::Result<()> {
    if effort(picture) > MAX_EFFORT || picture.states.len() > MAX_STATES {
        return Err(Diagnostic::new("this monitor is past the size limit for SVG")
            .help("use `--format dot` or `--format text`"));
    }
    Ok(())
}

/// Several monitors stand below one another, each under its title.
pub(super) fn svg(pictures: &[Picture]) -> String {
    if let [only] = pictures {
        return draw(only).finish(&only.title);
    }
    let mut page = Canvas::new();
    for picture in pictures {
        page.append(draw(picture), &picture.title);
    }
    page.finish(&counted(pictures.len(), "rule"))
}

fn draw(picture: &Picture) -> Canvas {
    let mut graph = VisualGraph::new(Orientation::TopToBottom);
    let start = add_box(&mut graph, "", 8.0, r#"fill="black""#);
    let mut nodes = Vec::new();
    for (number, state) in picture.states.iter().enumerate() {
        let mut style = format!(r#"fill="{}""#, state.colour());
        if state.is_droppable() {
            style += r#" stroke-dasharray="6 3""#;
        }
        if state.may_end {
            style += r#" stroke-width="4""#;
        } else if state.is_droppable() {
            style += r#" stroke-width="2""#;
        }
        let text = state.lines(number, printable).join("\n");
        nodes.push(add_box(&mut graph, &text, MARGIN, &style));
    }
    graph.add_edge(Arrow::simple(""), start, nodes[0]);
    for edge in picture.edges() {
        if !picture.states[edge.from].is_droppable() {
            add_edge(&mut graph, picture, edge, &nodes);
        }
    }
    let mut canvas = Canvas::new();
    let stays_tangled = effort(picture) > MAX_EFFORT_TO_UNTANGLE;
    graph.do_it(false, stays_tangled, false, &mut canvas);
    canvas.write_below(&picture.notes.join("\n"));
    canvas
}
