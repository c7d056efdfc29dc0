//! What npm, pnpm and Yarn keep in and around a project, and need to find in its copy.

use std::{
    ffi::OsString,
    fs, io,
    path::{Path, PathBuf},
};

use super::{Mirror, overwrite};
use crate::{project::read_text, runtime::normalized};

/// The folder to copy: this one, or the workspace that it is a package of.
pub fn root_of(folder: &Path) -> &Path {
    let is_workspace = |ancestor: &&Path| {
        let manifest = read_text(&ancestor.join("package.json")).ok();
        let manifest = manifest.and_then(|read| serde_json::from_str::<serde_json::Value>(&read.text).ok());
        manifest.is_some_and(|manifest| manifest.get("workspaces").is_some())
            || ancestor.join("pnpm-workspace.yaml").exists()
    };
    folder.ancestors().find(is_workspace).unwrap_or(folder)
}

fn name_of(path: &Path) -> &str {
    path.file_name().and_then(|name| name.to_str()).unwrap_or_default()
}

fn is_directly_in(path: &Path, folder: &str) -> bool {
    path.parent().is_some_and(|parent| parent.ends_with(folder))
}

/// A cache could hand the tests their code as it was before the probe was put in.
pub fn is_cache(path: &Path) -> bool {
    is_directly_in(path, "node_modules")
        && [".cache", ".vite"].iter().any(|cache| name_of(path).starts_with(cache))
}

/// pnpm writes the project's path into its launchers and its records.
pub fn holds_absolute_paths(path: &Path) -> bool {
    is_directly_in(path, "node_modules/.bin")
        || is_directly_in(path, "node_modules") && name_of(path).starts_with('.')
}

/// Under Plug'n'Play, a map gives each package's place, which is most often an archive in a cache outside the project.
pub fn plug_and_play_packages(root: &Path) -> Vec<PathBuf> {
    let maps = [".pnp.cjs", ".pnp.data.json", ".pnp.js"].map(|name| read_text(&root.join(name)));
    let place_in = |line: &str| {
        let place = line.split_once("packageLocation")?.1.split('"').find(|part| part.starts_with('.'))?;
        let end = place.find(".zip/").map_or(place.len(), |start| start + ".zip".len());
        Some(normalized(&root.join(&place[..end])))
    };
    let places = maps.iter().flatten().flat_map(|map| map.text.lines().filter_map(place_in));
    places.filter(|place| place.exists() && !root.starts_with(place)).collect()
}

impl Mirror {
    /// Points each mention of the project's path at the copy.
    fn relocated(&self, text: &str) -> String {
        let (root, twin) = (self.root.to_string_lossy(), self.twin_of(&self.root));
        let parts_paths = |found: char| found.is_whitespace() || ":;=\"'".contains(found);
        let mut relocated = String::new();
        let mut done = 0;
        for (start, _) in text.match_indices(&*root) {
            let (before, after) = (&text[..start], &text[start + root.len()..]);
            if (before.ends_with("file://") || before.chars().next_back().is_none_or(parts_paths))
                && after.chars().next().is_none_or(|next| parts_paths(next) || std::path::is_separator(next))
            {
                relocated.extend([&text[done..start], &twin.to_string_lossy()]);
                done = start + root.len();
            }
        }
        relocated + &text[done..]
    }

    pub(super) fn relocate_file(&self, twin: &Path) -> io::Result<()> {
        let Ok(text) = fs::read_to_string(twin) else { return Ok(()) };
        overwrite(twin, self.relocated(&text).as_bytes())
    }

    /// The variables that a command in the copy needs changed. Under `npm run`, several name the project.
    pub fn environment(&self) -> Vec<(OsString, OsString)> {
        let is_about_packages = |name: &str| {
            ["PATH", "INIT_CWD", "PROJECT_CWD", "OLDPWD"].contains(&name)
                || ["NODE_", "NPM_", "PNPM_", "YARN_"].iter().any(|prefix| name.starts_with(prefix))
        };
        let relocate = |(name, value): (OsString, OsString)| {
            let text =
                value.to_str().filter(|_| is_about_packages(&name.to_string_lossy().to_uppercase()))?;
            Some((name, self.relocated(text).into()))
        };
        let mut variables: Vec<_> = std::env::vars_os().filter_map(relocate).collect();
        // pnpm would take the copy for a project that has moved, and install again over the instrumented files.
        variables.push(("pnpm_config_verify_deps_before_run".into(), "false".into()));
        // The copy may be inside the project, and git would then find the real repository above it.
        variables.push(("GIT_CEILING_DIRECTORIES".into(), self.folder.clone().into()));
        variables
    }
}
