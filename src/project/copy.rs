//! Copies a project, so that nothing that its tests do can change the original.

use std::{
    fs, io,
    path::{Path, PathBuf},
    sync::atomic::{AtomicBool, Ordering},
};

use super::{instrument::with_pragma, read_text};
use crate::commands::normalized;

pub struct Copier<'stop> {
    pub root: &'stop Path,
    pub copy: &'stop Path,
    /// The folder around the copy, which may itself be inside the project.
    pub scratch: &'stop Path,
    pub should_stop: &'stop AtomicBool,
}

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

pub fn link(target: &Path, path: &Path) -> io::Result<()> {
    cfg_select! {
        unix => std::os::unix::fs::symlink(target, path),
        _ => {
            use std::os::windows::fs::{symlink_dir, symlink_file};
            if target.is_file() { symlink_file(target, path) } else { symlink_dir(target, path) }
        }
    }
}

/// Writes a file of the copy, even a read-only one, and keeps its permissions.
pub fn overwrite(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let permissions = path.metadata()?.permissions();
    fs::remove_file(path)?;
    fs::write(path, bytes)?;
    fs::set_permissions(path, permissions)
}

fn is_typescript(path: &Path) -> bool {
    oxc_span::SourceType::from_path(path)
        .is_ok_and(|kind| kind.is_typescript() && !kind.is_typescript_definition())
}

impl Copier<'_> {
    pub fn twin_of(&self, original: &Path) -> Option<PathBuf> {
        Some(self.copy.join(original.strip_prefix(self.root).ok()?))
    }

    /// Gives the TypeScript files of the copy.
    pub fn copy_all(&self) -> io::Result<Vec<PathBuf>> {
        let mut typescript = Vec::new();
        // Each folder, and whether what is in it are packages, which are linked and not copied.
        let mut folders = vec![(self.root.to_owned(), self.copy.to_owned(), false)];
        while let Some((folder, twin, holds_packages)) = folders.pop() {
            fs::create_dir_all(&twin)?;
            // The tests could not read it either.
            let Some(entries) = unless_forbidden(fs::read_dir(folder))? else { continue };
            for entry in entries {
                if self.should_stop.load(Ordering::SeqCst) {
                    return Err(io::ErrorKind::Interrupted.into());
                }
                let entry = entry?;
                let (path, kind, name) = (entry.path(), entry.file_type()?, entry.file_name());
                let (twin, name) = (twin.join(&name), name.to_string_lossy());
                let is_cache =
                    holds_packages && [".cache", ".vite"].iter().any(|cache| name.starts_with(cache));
                if name == ".git" || path == self.scratch || is_cache {
                } else if kind.is_symlink() {
                    link(&self.destination_of(&path)?, &twin)?;
                } else if kind.is_dir() && holds_packages && !name.starts_with('@') && name != ".bin" {
                    link(&path, &twin)?;
                } else if kind.is_dir() {
                    folders.push((path, twin, holds_packages || name == "node_modules"));
                } else if kind.is_file() && unless_forbidden(fs::copy(&path, &twin))?.is_some() {
                    // A build tool must see the same files as out of date.
                    _ = fs::File::open(&twin)
                        .and_then(|file| file.set_modified(entry.metadata()?.modified()?));
                    typescript.extend(is_typescript(&twin).then_some(twin));
                }
            }
        }
        Ok(typescript)
    }

    /// A link into the project leads into the copy.
    fn destination_of(&self, link: &Path) -> io::Result<PathBuf> {
        let written = normalized(&link.with_file_name("").join(fs::read_link(link)?));
        let target =
            if written.starts_with(self.root) { written } else { link.canonicalize().unwrap_or(written) };
        Ok(self.twin_of(&target).unwrap_or(target))
    }
}

fn unless_forbidden<T>(result: io::Result<T>) -> io::Result<Option<T>> {
    match result {
        Err(error) if error.kind() == io::ErrorKind::PermissionDenied => Ok(None),
        result => result.map(Some),
    }
}

/// A call of the probe narrows no types, which can make errors in any file that imports its own.
pub fn turn_off_type_checks(path: &Path) -> io::Result<()> {
    let Ok(read) = read_text(path) else { return Ok(()) };
    overwrite(path, &read.saving.encode(&read.saving.marked(&with_pragma(&read.text, "// @ts-nocheck\n"))))
}
