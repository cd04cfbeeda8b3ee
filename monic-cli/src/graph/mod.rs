//! `monic graph`: monitors as text, DOT, Mermaid, SVG or HOA.

mod canvas;
mod hoa;
mod markup;
mod picture;
mod svg;

use std::io::IsTerminal;

use annotate_snippets::Level;
use monic_automata::Diagnostic;

use crate::args::{Drawing, Graph};
use crate::member::{self, Member, Parsed};
use crate::problem::Problem;
use crate::text::printable;
use crate::{output, source};
use picture::{Edge, LEGEND, Picture};

pub fn graph(args: &Graph) -> Result<(), Problem> {
    let sources = source::all(&args.specs.given)?;
    let given = args.specs.settings();
    let allowed = &args.specs.allow;
    let declared = given.events.as_deref().unwrap_or_default();
    let mut all: Vec<_> =
        sources.iter().map(|source| source.parse(declared)).collect::<Result<_, _>>()?;
    if let Some(name) = &args.rule {
        keep_only(name, &mut all)?;
    }

    let mut rules = Vec::new();
    for parsed in &all {
        let settings = parsed.settings(&given)?;
        let set: Vec<_> = parsed
            .members
            .iter()
            .map(|member| member.build(&settings))
            .collect::<Result<_, _>>()?;
        let mut warnings: Vec<_> =
            set.iter().flat_map(|built| built.grave_warnings(allowed)).collect();
        warnings.extend(parsed.warnings(&settings, allowed));
        warnings.extend(member::set_warnings(&set, allowed));
        for warning in warnings {
            warning.print();
        }
        rules.extend(set);
    }

    let mut pictures = Vec::new();
    for built in &rules {
        let problem = |error: Box<Diagnostic>| built.member.problem(*error);
        let mut picture = Picture::new(built).map_err(problem)?;
        match args.format {
            Drawing::Svg => {
                if !args.all_edges {
                    svg::thin_out(&mut picture);
                }
                svg::check(&picture).map_err(problem)?;
            }
            Drawing::Hoa => hoa::check(&picture).map_err(problem)?,
            Drawing::Text | Drawing::Dot | Drawing::Mermaid => {}
        }
        pictures.push(picture);
    }
    if matches!(args.format, Drawing::Mermaid)
        && let Some(warning) = markup::mermaid_warning(&pictures)
    {
        Problem::from(warning).print_as(Level::WARNING, None);
    }
    let mut drawing = draw(&pictures, args.format);
    if std::io::stdout().is_terminal() {
        // HOA has no escape for a control character in a name, so a file gets it as it is.
        drawing = drawing.lines().map(|line| printable(line) + "\n").collect();
    }
    output::print(drawing.as_bytes())
}

fn keep_only(name: &str, all: &mut [Parsed]) -> monic_automata::Result<()> {
    let names: Vec<_> =
        member::all(all).filter_map(Member::given_name).map(str::to_owned).collect();
    if !names.iter().any(|known| known == name) {
        let error = Diagnostic::new(format!("there is no rule `{name}`"));
        return Err(error.suggest(name, "rules", &names));
    }
    for parsed in all {
        parsed.members.retain(|member| member.given_name() == Some(name));
    }
    Ok(())
}

fn draw(pictures: &[Picture], format: Drawing) -> String {
    match format {
        Drawing::Text => pictures.iter().map(Picture::text).collect::<Vec<_>>().join("\n"),
        Drawing::Dot => markup::dot(pictures),
        Drawing::Mermaid => markup::mermaid(pictures),
        Drawing::Svg => svg::svg(pictures),
        Drawing::Hoa => pictures.iter().map(hoa::hoa).collect(),
    }
}
