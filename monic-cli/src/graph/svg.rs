//! SVG. `layout-rs` places the states and routes the edges; the markup is written here.

use std::fmt::Write;

use layout::core::base::Orientation;
use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::Point;
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, LineEndKind, ShapeKind};
use layout::topo::layout::VisualGraph;
use monic_automata::{Diagnostic, shorten};

use super::{LEGEND, Picture};
use crate::text::printable;

/// Bounds on [`effort`]: for untangling edges, whose time grows steeply, and for drawing at all.
const MAX_EFFORT_TO_UNTANGLE: usize = 400;
const MAX_EFFORT: usize = 3_000;
const MAX_STATES: usize = 150;
const FONT_SIZE: usize = 13;
/// The width of a character of the monospaced font, and the height of a line.
const CELL: (f64, f64) = (7.9, 16.0);
const MARGIN: f64 = 16.0;
/// Guards are broken into lines of about this many characters.
const GUARD_WIDTH: usize = 24;

fn escape(text: &str) -> String {
    let text = printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn extent(text: &str) -> Point {
    let width = text.lines().map(|line| line.chars().count()).max().unwrap_or(0);
    Point::new(width as f64 * CELL.0, text.lines().count() as f64 * CELL.1)
}

fn wrap(guard: &str) -> String {
    let mut lines = vec![String::new()];
    for part in guard.split_inclusive(['&', '|']) {
        match lines.last_mut() {
            Some(line)
                if line.is_empty()
                    || line.chars().count() + part.chars().count() <= GUARD_WIDTH
                    || !part.starts_with(' ') =>
            {
                *line += part
            }
            _ => lines.push(part.trim_start().to_owned()),
        }
    }
    lines.join("\n")
}

/// An edge's ends from top to bottom: by distance from the start, with final states lowest.
fn upright(picture: &Picture, from: usize, to: usize) -> (usize, usize) {
    if from < to || picture.states[to].is_droppable() { (from, to) } else { (to, from) }
}

/// The rows that all edges cross together, which is what the layout's time depends on.
fn effort(picture: &Picture) -> usize {
    let mut edges: Vec<_> = picture
        .edges()
        .filter(|(from, to, _)| from != to)
        .map(|(from, to, _)| upright(picture, from, to))
        .collect();
    edges.sort_unstable();
    let mut rows = vec![0; picture.states.len()];
    edges.iter().for_each(|&(upper, lower)| rows[lower] = rows[lower].max(rows[upper] + 1));
    edges.iter().map(|&(upper, lower)| rows[lower] - rows[upper]).sum()
}

pub(super) fn svg(picture: &Picture) -> monic_automata::Result<String> {
    let effort = effort(picture);
    if effort > MAX_EFFORT || picture.states.len() > MAX_STATES {
        return Err(Diagnostic::new("this monitor is past the size limit for SVG")
            .help("use `--format dot` or `--format text`"));
    }
    // The layout takes a character to be as wide as the font is high.
    let look = || StyleAttr { font_size: 9, ..StyleAttr::simple() };
    let mut graph = VisualGraph::new(Orientation::TopToBottom);
    let add = |graph: &mut VisualGraph, text: &str, padding: f64, style: String| {
        let size = extent(text).add(Point::splat(padding));
        graph.add_node(Element::create_with_properties(
            ShapeKind::new_box(text),
            look(),
            Orientation::LeftToRight,
            size,
            style,
        ))
    };
    let start = add(&mut graph, "", 8.0, r#"fill="black""#.to_owned());
    let mut nodes = Vec::new();
    for (number, state) in picture.states.iter().enumerate() {
        let dashes =
            if state.is_droppable() { r#" stroke-dasharray="6 3" stroke-width="2""# } else { "" };
        nodes.push(add(
            &mut graph,
            &format!("{number}\n{}", state.caption()),
            MARGIN,
            format!(r#"fill="{}"{dashes}"#, state.colour()),
        ));
    }
    graph.add_edge(Arrow::simple(""), start, nodes[0]);
    let line = |start, end| Arrow { start, end, ..Arrow::simple("") };
    for (from, to, guard) in
        picture.edges().filter(|&(from, ..)| !picture.states[from].is_droppable())
    {
        let text = wrap(&picture.label(guard, str::to_owned));
        if from == to {
            graph.add_edge(Arrow { look: look(), ..Arrow::simple(&text) }, nodes[from], nodes[to]);
            continue;
        }
        // As a node of its own, a guard lies on its edge; as an edge's label, it drifts to others.
        let label = add(&mut graph, &text, 4.0, r##"fill="#f4f4f4" stroke="none""##.to_owned());
        let (upper, lower) = upright(picture, from, to);
        let downwards = upper == from;
        let tip = |wanted| if wanted { LineEndKind::Arrow } else { LineEndKind::None };
        graph.add_edge(line(tip(!downwards), tip(false)), nodes[upper], label);
        graph.add_edge(line(tip(false), tip(downwards)), label, nodes[lower]);
    }
    let mut canvas = Canvas {
        shapes: String::new(),
        labels: String::new(),
        low: Point::splat(f64::MAX),
        high: Point::zero(),
    };
    graph.do_it(false, effort > MAX_EFFORT_TO_UNTANGLE, false, &mut canvas);
    Ok(canvas.finish(picture.title))
}

struct Canvas {
    shapes: String,
    /// Drawn last, so that no edge crosses one out.
    labels: String,
    /// The corners of everything drawn.
    low: Point,
    high: Point,
}

impl Canvas {
    fn cover(&mut self, corner: Point, size: Point) {
        self.low = Point::new(self.low.x.min(corner.x), self.low.y.min(corner.y));
        self.high =
            Point::new(self.high.x.max(corner.x + size.x), self.high.y.max(corner.y + size.y));
    }

    fn write(&mut self, centre: Point, text: &str) {
        let size = extent(text);
        let corner = centre.sub(size.scale(0.5));
        self.cover(corner, size);
        for (row, line) in text.lines().enumerate() {
            let y = corner.y + CELL.1 * (row as f64 + 0.75);
            let _ = writeln!(
                self.labels,
                r#"<text x="{:.0}" y="{y:.0}">{}</text>"#,
                centre.x,
                escape(line)
            );
        }
    }

    fn finish(mut self, title: &str) -> String {
        self.write(
            Point::new(self.low.x.midpoint(self.high.x), self.high.y + 2.0 * MARGIN),
            LEGEND,
        );
        let (Point { x, y }, size) = (
            self.low.sub(Point::splat(MARGIN)),
            self.high.sub(self.low).add(Point::splat(2.0 * MARGIN)),
        );
        let (width, height, title) = (size.x, size.y, escape(&shorten(title)));
        let Self { shapes, labels, .. } = self;
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" viewBox="{x:.0} {y:.0} {width:.0} {height:.0}">
<title>{title}</title>
<marker id="tip" viewBox="0 0 10 8" refX="10" refY="4" markerWidth="10" markerHeight="8" orient="auto-start-reverse"><path d="M0 0L10 4L0 8z"/></marker>
<rect x="{x:.0}" y="{y:.0}" width="{width:.0}" height="{height:.0}" fill="white"/>
<g stroke="black" fill="none">
{shapes}</g>
<g font-family="monospace" font-size="{FONT_SIZE}" text-anchor="middle">
{labels}</g>
</svg>
"#
        )
    }
}

impl RenderBackend for Canvas {
    fn draw_rect(
        &mut self,
        corner: Point,
        size: Point,
        _: &StyleAttr,
        style: Option<String>,
        _: Option<ClipHandle>,
    ) {
        self.cover(corner, size);
        let (Point { x, y }, style) = (corner, style.unwrap_or_default());
        let _ = writeln!(
            self.shapes,
            r#"<rect x="{x:.0}" y="{y:.0}" width="{:.0}" height="{:.0}" rx="6" {style}/>"#,
            size.x, size.y
        );
    }

    fn draw_text(&mut self, centre: Point, text: &str, _: &StyleAttr) {
        self.write(centre, text);
    }

    fn draw_arrow(
        &mut self,
        path: &[(Point, Point)],
        _: bool,
        (at_start, at_end): (bool, bool),
        _: &StyleAttr,
        _: Option<String>,
        _: &str,
    ) {
        // The start and its control point; then, for each further point, its control point and itself.
        let mut data = String::new();
        for (index, &(a, b)) in path.iter().enumerate() {
            let (before, between) = [("M", "C"), (" ", " "), ("S", " ")][index.min(2)];
            let _ = write!(data, "{before}{:.0} {:.0}{between}{:.0} {:.0}", a.x, a.y, b.x, b.y);
            [a, b].into_iter().for_each(|point| self.cover(point, Point::zero()));
        }
        let tip = |end, wanted| {
            if wanted { format!(r#" marker-{end}="url(#tip)""#) } else { String::new() }
        };
        let _ = writeln!(
            self.shapes,
            r#"<path d="{data}"{}{}/>"#,
            tip("start", at_start),
            tip("end", at_end)
        );
    }

    // Only shapes that a monitor does not have use these.
    fn draw_line(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn draw_circle(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn create_clip(&mut self, _: Point, _: Point, _: usize) -> ClipHandle {
        0
    }
}
