//! Reads the few facts that we need from a Cargo.toml.

use toml_parser::Source;
use toml_parser::parser::{Event, EventKind, parse_document};

/// The table in which a dependency stands, with or without a `target`.
#[derive(Clone, Copy, PartialEq)]
pub enum Section {
    Normal,
    Dev,
    Build,
    /// `[workspace.dependencies]`, from which members inherit.
    Workspace,
}

pub struct Dependency {
    pub section: Section,
    /// Its key, by which the code knows it.
    pub name: String,
    /// The package, if the entry renames one.
    pub package: Option<String>,
    /// Whether the entry says `workspace = true`.
    pub is_inherited: bool,
}

#[derive(Default)]
pub struct Manifest {
    pub dependencies: Vec<Dependency>,
    /// Whether it has a `[workspace]`.
    pub is_workspace_root: bool,
    /// `package.workspace`: the root's folder, where that is no ancestor.
    pub workspace_folder: Option<String>,
}

impl Manifest {
    /// Cargo has accepted the text, so errors in it need no report.
    pub fn parse(text: &str) -> Self {
        let source = Source::new(text);
        let mut events: Vec<Event> = Vec::new();
        parse_document(&source.lex().into_vec(), &mut events, &mut ());

        let mut manifest = Self::default();
        // The keys from the top of the document down to the place being read.
        let mut path: Vec<String> = Vec::new();
        // For each table or array around that place, the length of its own path.
        let mut enclosing = vec![0];
        for event in events {
            let Some(raw) = source.get(event) else { continue };
            match event.kind() {
                EventKind::StdTableOpen | EventKind::ArrayTableOpen => path.clear(),
                EventKind::StdTableClose | EventKind::ArrayTableClose => {
                    manifest.note_keys(&path);
                    enclosing = vec![path.len()];
                }
                EventKind::InlineTableOpen | EventKind::ArrayOpen => {
                    manifest.note_keys(&path);
                    enclosing.push(path.len());
                }
                EventKind::InlineTableClose | EventKind::ArrayClose => {
                    enclosing.pop();
                    path.truncate(enclosing.last().copied().unwrap_or(0));
                }
                EventKind::SimpleKey => {
                    let mut key = String::new();
                    raw.decode_key(&mut key, &mut ());
                    path.push(key);
                }
                EventKind::Scalar => {
                    let mut value = String::new();
                    let _kind = raw.decode_scalar(&mut value, &mut ());
                    manifest.note_keys(&path);
                    manifest.note_value(&path, value);
                    path.truncate(enclosing.last().copied().unwrap_or(0));
                }
                _ => {}
            }
        }
        manifest
    }

    /// Any mention of `workspace` makes a root, even an empty table.
    fn note_keys(&mut self, path: &[String]) {
        if path.first().is_some_and(|key| key == "workspace") {
            self.is_workspace_root = true;
        }
    }

    fn note_value(&mut self, path: &[String], value: String) {
        let path: Vec<&str> = path.iter().map(String::as_str).collect();
        let path = match &path[..] {
            ["target", _, rest @ ..] => rest,
            whole => whole,
        };
        let (section, entry) = match path {
            ["package", "workspace"] => {
                self.workspace_folder = Some(value);
                return;
            }
            ["dependencies", entry @ ..] => (Section::Normal, entry),
            ["dev-dependencies" | "dev_dependencies", entry @ ..] => (Section::Dev, entry),
            ["build-dependencies" | "build_dependencies", entry @ ..] => (Section::Build, entry),
            ["workspace", "dependencies", entry @ ..] => (Section::Workspace, entry),
            _ => return,
        };
        let [name, setting @ ..] = entry else { return };
        let dependency = self.dependency(section, name);
        match setting {
            ["package"] => dependency.package = Some(value),
            ["workspace"] => dependency.is_inherited = true,
            _ => {}
        }
    }

    /// The dependency, which its first mention adds.
    fn dependency(&mut self, section: Section, name: &str) -> &mut Dependency {
        let all = &mut self.dependencies;
        let known = all.iter().position(|known| known.section == section && known.name == name);
        let position = known.unwrap_or(all.len());
        if known.is_none() {
            let name = name.to_owned();
            all.push(Dependency { section, name, package: None, is_inherited: false });
        }
        &mut all[position]
    }
}
