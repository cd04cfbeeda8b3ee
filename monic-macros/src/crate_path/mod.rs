//! Finds the name under which the user's crate knows `monic`. Where its Cargo.toml cannot tell,
//! there is the option `crate = path`.

mod manifest;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::SystemTime;

use proc_macro2::{Ident, Span};

use manifest::{Dependency, Manifest, Section};

pub fn find() -> syn::Path {
    static CACHE: Mutex<Cache> = Mutex::new(Cache::new());

    let mut name = None;
    if let Some(folder) = std::env::var_os("CARGO_MANIFEST_DIR") {
        let mut cache = CACHE.lock().unwrap_or_else(PoisonError::into_inner);
        name = cache.name_of_monic(Path::new(&folder), Target::being_compiled());
    }
    let ident = name.and_then(|name| syn::parse_str(&name.replace('-', "_")).ok());
    let ident = ident.unwrap_or_else(|| Ident::new("monic", Span::call_site()));
    syn::parse_quote!(::#ident)
}

#[derive(Clone, Copy)]
enum Target {
    BuildScript,
    Other,
}

impl Target {
    fn being_compiled() -> Self {
        match std::env::var("CARGO_CRATE_NAME") {
            Ok(name) if name.starts_with("build_script_") => Self::BuildScript,
            _ => Self::Other,
        }
    }

    /// Where to look, in order. All are tried, because an editor may not say what it compiles.
    fn sections(self) -> [Section; 3] {
        match self {
            Self::BuildScript => [Section::Build, Section::Normal, Section::Dev],
            Self::Other => [Section::Normal, Section::Dev, Section::Build],
        }
    }
}

/// Manifests by their folders. An editor keeps the macro loaded for many crates and many hours,
/// so an entry counts only while its file is unchanged.
struct Cache(BTreeMap<PathBuf, (Stamp, Manifest)>);

#[derive(PartialEq)]
struct Stamp {
    modified: Option<SystemTime>,
    length: u64,
}

impl Cache {
    const fn new() -> Self {
        Self(BTreeMap::new())
    }

    fn name_of_monic(&mut self, folder: &Path, target: Target) -> Option<String> {
        let inheritable = self.names_in_workspace(folder);
        let is_renamed = |dependency: &Dependency| {
            dependency.package.as_deref() == Some("monic")
                || (dependency.is_inherited && inheritable.contains(&dependency.name))
        };
        let is_plain =
            |dependency: &Dependency| dependency.name == "monic" && dependency.package.is_none();

        let dependencies = &self.manifest(folder)?.dependencies;
        for section in target.sections() {
            let listed = || dependencies.iter().filter(|entry| entry.section == section);
            let renamed = listed().find(|entry| is_renamed(entry));
            if let Some(found) = renamed.or_else(|| listed().find(|entry| is_plain(entry))) {
                return Some(found.name.clone());
            }
        }
        None
    }

    /// The names that the workspace of the package in `folder` gives to `monic`.
    fn names_in_workspace(&mut self, folder: &Path) -> Vec<String> {
        let Some(root) = self.workspace_root(folder) else { return Vec::new() };
        let mut names = Vec::new();
        for entry in &root.dependencies {
            if entry.section == Section::Workspace && entry.package.as_deref() == Some("monic") {
                names.push(entry.name.clone());
            }
        }
        names
    }

    /// `None` also if the package inherits nothing, which saves the search.
    fn workspace_root(&mut self, folder: &Path) -> Option<&Manifest> {
        let package = self.manifest(folder)?;
        if !package.dependencies.iter().any(|entry| entry.is_inherited) {
            return None;
        }
        if let Some(root) = &package.workspace_folder {
            let root = folder.join(root);
            return self.manifest(&root);
        }
        let root = folder.ancestors().find(|ancestor| {
            self.manifest(ancestor).is_some_and(|manifest| manifest.is_workspace_root)
        })?;
        self.manifest(root)
    }

    fn manifest(&mut self, folder: &Path) -> Option<&Manifest> {
        let file = folder.join("Cargo.toml");
        let metadata = file.metadata().ok()?;
        let stamp = Stamp { modified: metadata.modified().ok(), length: metadata.len() };
        let is_current = self.0.get(folder).is_some_and(|(known, _)| *known == stamp);
        if !is_current {
            let text = std::fs::read_to_string(file).ok()?;
            self.0.insert(folder.to_owned(), (stamp, Manifest::parse(&text)));
        }
        self.0.get(folder).map(|(_, manifest)| manifest)
    }
}

#[cfg(test)]
mod tests;
