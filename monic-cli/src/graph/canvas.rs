//! The SVG markup for the shapes that `layout-rs` has placed.

use std::fmt::Write;

use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::Point;
use layout::core::style::StyleAttr;
use monic_automata::shorten;

use super::LEGEND;
use crate::text::printable;

const FONT_SIZE: usize = 13;
/// Of the monospaced font.
const CHARACTER_WIDTH: f64 = 7.9;
const LINE_HEIGHT: f64 = 16.0;
pub const MARGIN: f64 = 16.0;

fn escape(text: &str) -> String {
    let text = printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

pub fn extent(text: &str) -> Point {
    let width = text.lines().map(|line| line.chars().count()).max().unwrap_or(0);
    Point::new(width as f64 * CHARACTER_WIDTH, text.lines().count() as f64 * LINE_HEIGHT)
}

pub struct Canvas {
    shapes: String,
    /// Drawn last, so that no edge crosses one out.
    labels: String,
    /// The corners of everything drawn.
    low: Point,
    high: Point,
}

impl Canvas {
    pub fn new() -> Self {
        Self {
            shapes: String::new(),
            labels: String::new(),
            low: Point::splat(f64::MAX),
            high: Point::zero(),
        }
    }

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
            let y = corner.y + LINE_HEIGHT * (row as f64 + 0.75);
            let _ = writeln!(
                self.labels,
                r#"<text x="{:.0}" y="{y:.0}">{}</text>"#,
                centre.x,
                escape(line)
            );
        }
    }

    pub fn write_below(&mut self, text: &str) {
        if !text.is_empty() {
            let y = self.high.y + 1.5 * MARGIN + extent(text).y / 2.0;
            self.write(Point::new(self.low.x.midpoint(self.high.x), y), text);
        }
    }

    /// Puts `part` below what there is, centred and under its title.
    pub fn append(&mut self, part: Self, title: &str) {
        let top = self.high.y + 2.0 * MARGIN;
        self.write(Point::new(0.0, top), &printable(&shorten(title)));
        let size = part.high.sub(part.low);
        let corner = Point::new(-size.x / 2.0, top + 2.0 * MARGIN);
        self.cover(corner, size);
        let Point { x, y } = corner.sub(part.low);
        for (whole, part) in [(&mut self.shapes, part.shapes), (&mut self.labels, part.labels)] {
            let _ = writeln!(whole, "<g transform=\"translate({x:.0} {y:.0})\">\n{part}</g>");
        }
    }

    pub fn finish(mut self, title: &str) -> String {
        self.write_below(LEGEND);
        let Point { x, y } = self.low.sub(Point::splat(MARGIN));
        let Point { x: width, y: height } = self.high.sub(self.low).add(Point::splat(2.0 * MARGIN));
        let title = escape(&shorten(title));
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
        let Point { x, y } = corner;
        let style = style.unwrap_or_default();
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
            let (before, between) = match index {
                0 => ("M", "C"),
                1 => (" ", " "),
                _ => ("S", " "),
            };
            let _ = write!(data, "{before}{:.0} {:.0}{between}{:.0} {:.0}", a.x, a.y, b.x, b.y);
            self.cover(a, Point::zero());
            self.cover(b, Point::zero());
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
