use std::fs;
use std::path::PathBuf;

use super::{Cache, Target};

/// A temporary folder for manifests.
struct Project(PathBuf);

impl Project {
    fn new(test: &str) -> Self {
        Self(std::env::temp_dir().join(format!("monic-{test}-{}", std::process::id())))
    }

    /// Writes a Cargo.toml into `folder`, and returns the folder's full path.
    fn write(&self, folder: &str, manifest: &str) -> PathBuf {
        let folder = self.0.join(folder);
        fs::create_dir_all(&folder).unwrap();
        fs::write(folder.join("Cargo.toml"), manifest).unwrap();
        folder
    }

    /// What `monic` is called in a package with this manifest; empty if it is absent.
    fn name(&self, manifest: &str, target: Target) -> String {
        Cache::new().name_of_monic(&self.write("member", manifest), target).unwrap_or_default()
    }
}

impl Drop for Project {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.0);
    }
}

#[test]
fn finds_a_renamed_dependency_in_every_spelling() {
    let project = Project::new("spelling");
    for manifest in [
        "[dependencies]\nrv = { path = \"../x\", package = \"monic\" } # why",
        "[dependencies]\nrv = { git = \"x#y\", features = ['a', 'b'], package = \"monic\" }",
        "[dev-dependencies.rv]\nversion = '0.1'\npackage = 'monic'",
        "\u{feff}[dependencies]\r\nrv.package = \"m\\u006fnic\"\r\n",
        "[dependencies]\nrv = {\n  path = \"x\",\n  package = \"monic\",\n}",
        "[target.'cfg(target_os = \"a.b\")'.dependencies]\n\"rv\" = { package = \"monic\" }",
        "dependencies = { a = '1', rv = { package = 'monic' } }",
        "[package]\ndescription = \"{ #\"\n[[bin]]\nname = 'a'\n[dependencies]\nrv.package = 'monic'",
    ] {
        assert_eq!(project.name(manifest, Target::Other), "rv", "{manifest}");
    }
}

#[test]
fn takes_nothing_else_for_a_dependency() {
    let project = Project::new("decoys");
    for decoy in [
        "[package.metadata.tool.dependencies]\nrv = { package = 'monic' }",
        "[package]\ndescription = '''\n[dependencies]\nrv = { package = \"monic\" }\n'''",
        "[patch.crates-io]\nrv = { package = 'monic' }",
        "[workspace.dependencies]\nrv = { package = 'monic' }",
        "[dev-dependencies]\nrv = { package = 'monic-cli' }",
    ] {
        let manifest = format!("{decoy}\n[dependencies]\nmonic = '0.1'");
        assert_eq!(project.name(&manifest, Target::Other), "monic", "{decoy}");
    }
}

#[test]
fn a_build_script_has_its_own_name() {
    let project = Project::new("script");
    let manifest = "[dependencies]\nmonic = '0.1'\n[build-dependencies]\nrv.package = 'monic'";
    assert_eq!(project.name(manifest, Target::BuildScript), "rv");
    assert_eq!(project.name(manifest, Target::Other), "monic");
}

#[test]
fn follows_a_name_inherited_from_the_workspace() {
    let project = Project::new("inherited");
    project.write("", "[workspace.dependencies]\nrv = { package = 'monic' }");
    project.write("beside", "[workspace.dependencies]\nltl = { package = 'monic' }");
    assert_eq!(project.name("[dependencies]\nrv.workspace = true", Target::Other), "rv");
    assert_eq!(project.name("[dependencies]\nrv = '1'", Target::Other), "");
    let beside = "package.workspace = '../beside'\ndependencies.ltl.workspace = true";
    assert_eq!(project.name(beside, Target::Other), "ltl");
}

#[test]
fn reads_a_manifest_again_only_after_a_change() {
    let project = Project::new("cache");
    let mut cache = Cache::new();
    let folder = project.write("", "dependencies.one.package = 'monic'");
    let file = folder.join("Cargo.toml");
    let modified = file.metadata().unwrap().modified().unwrap();
    let set_modified = |time| fs::File::options().write(true).open(&file)?.set_modified(time);
    assert_eq!(cache.name_of_monic(&folder, Target::Other).unwrap(), "one");

    project.write("", "dependencies.two.package = 'monic'");
    set_modified(modified).unwrap();
    assert_eq!(cache.name_of_monic(&folder, Target::Other).unwrap(), "one");

    set_modified(modified + std::time::Duration::from_secs(2)).unwrap();
    assert_eq!(cache.name_of_monic(&folder, Target::Other).unwrap(), "two");
}
