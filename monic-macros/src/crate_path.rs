//! Finds the name under which the user's crate knows `monic`.
//!
//! This scans manifests line by line, because a TOML parser would cost every user seconds of build
//! time. Where the scan is not enough, there is the option `crate = path`.

use std::path::PathBuf;

use proc_macro2::{Ident, Span};
use syn::Path;

pub fn find() -> Path {
    let renamed = std::env::var_os("CARGO_MANIFEST_DIR").and_then(|folder| {
        let folder = PathBuf::from(folder);
        let mut manifests = folder
            .ancestors()
            .filter_map(|folder| std::fs::read_to_string(folder.join("Cargo.toml")).ok());
        let own = manifests.next()?;
        dependency_name(&own, std::iter::once(own.clone()).chain(manifests))
    });
    let name = renamed.and_then(|name| syn::parse_str(&name.replace('-', "_")).ok());
    let name = name.unwrap_or_else(|| Ident::new("monic", Span::call_site()));
    syn::parse_quote!(::#name)
}

fn dependency_name(manifest: &str, mut enclosing: impl Iterator<Item = String>) -> Option<String> {
    let own = dependencies(manifest, false);
    let is_monic =
        |(name, package): &(String, Option<String>)| package.as_ref().unwrap_or(name) == "monic";
    let renames =
        |dependency: &&(String, Option<String>)| dependency.1.is_some() && is_monic(dependency);
    if let Some((name, _)) =
        own.iter().find(renames).or_else(|| own.iter().find(|dependency| is_monic(dependency)))
    {
        return Some(name.clone());
    }
    let inherited = enclosing
        .find_map(|manifest| dependencies(&manifest, true).iter().find(renames).cloned())?;
    own.into_iter().map(|(name, _)| name).find(|name| *name == inherited.0)
}

/// Each mention of a dependency, with the `package` that it sets.
fn dependencies(manifest: &str, of_workspace: bool) -> Vec<(String, Option<String>)> {
    let mut found = Vec::new();
    let (mut table, mut key) = (String::new(), String::new());
    let mut open_braces = 0;
    for line in manifest.lines() {
        let line = line.split('#').next().unwrap_or_default().replace([' ', '\t', '"', '\''], "");
        if let Some(header) = line.strip_prefix('[').filter(|_| open_braces == 0) {
            header.trim_end_matches(']').clone_into(&mut table);
            continue;
        }
        if open_braces == 0 {
            line.split('=').next().unwrap_or_default().clone_into(&mut key);
        }
        open_braces =
            (open_braces + line.matches('{').count()).saturating_sub(line.matches('}').count());
        let path = format!("{table}.{key}");
        let Some((scope, rest)) = path.split_once("dependencies.") else { continue };
        if scope.starts_with("workspace") == of_workspace && !scope.ends_with("build-") {
            let package =
                line.split(['{', '}', ',', '.']).find_map(|entry| entry.strip_prefix("package="));
            found.push((
                rest.split('.').next().unwrap_or_default().to_owned(),
                package.map(str::to_owned),
            ));
        }
    }
    found
}

#[cfg(test)]
mod tests {
    fn name(manifest: &str, workspace: &str) -> Option<String> {
        super::dependency_name(manifest, [workspace.to_owned()].into_iter())
    }

    #[test]
    fn finds_a_renamed_dependency_in_every_spelling() {
        for manifest in [
            "[dependencies]\nrv = { path = \"../x\", package = \"monic\" } # why",
            "[dev-dependencies.rv]\nversion = '0.1'\npackage = 'monic'",
            "[dependencies]\r\nrv.package = \"monic\"\r\n",
            "[dependencies]\nrv = {\n  path = \"x\",\n  package = \"monic\",\n}",
            "[target.'cfg(unix)'.dependencies]\n\"rv\" = { package = \"monic\" }",
        ] {
            assert_eq!(name(manifest, "").as_deref(), Some("rv"), "{manifest}");
        }
    }

    #[test]
    fn follows_a_name_inherited_from_the_workspace() {
        let workspace = "[workspace.dependencies]\nrv = { package = \"monic\" }";
        assert_eq!(name("[dependencies]\nrv.workspace = true", workspace).as_deref(), Some("rv"));
        assert_eq!(name("[dependencies]\nmonic = \"0.1\"", workspace).as_deref(), Some("monic"));
        assert_eq!(name("[dependencies]\nx = { package = \"monic-cli\" }", workspace), None);
    }
}
