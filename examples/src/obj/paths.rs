//! Finds the files that a model names, which were often named on another machine.

use std::fs::{self, DirEntry};
use std::path::{Path, PathBuf};

use super::text::{fold, from_utf8_or_windows_1252};

/// The most folders of a name that are compared with those here.
const MAX_DEPTH: usize = 32;

/// The file that `name` means, for a model in `folder`.
///
/// `C:\Art\Maps\Wood.PNG` finds `art/maps/wood.png`, `maps/wood.png` or `wood.png`, whichever comes first.
pub fn find(folder: &Path, name: &str) -> Option<PathBuf> {
    let name = name.trim_matches('"').replace('\\', "/");
    let as_written = folder.join(&name);
    if as_written.is_file() {
        return Some(as_written);
    }
    let steps: Vec<&str> = name.split('/').filter(|step| !step.is_empty()).collect();
    let follow = |steps: &[&str]| steps.iter().try_fold(folder.join("."), |folder, step| entry(&folder, step));
    let starts = steps.len().saturating_sub(MAX_DEPTH)..steps.len();
    starts.filter_map(|start| follow(&steps[start..])).find(|path| path.is_file())
}

/// The entry of a folder with this name, or else with one that folds to the same.
fn entry(folder: &Path, name: &str) -> Option<PathBuf> {
    let exact = folder.join(name);
    if exact.exists() {
        return Some(exact);
    }
    let wanted = fold(name);
    let folded_name = |entry: &DirEntry| fold(&from_utf8_or_windows_1252(entry.file_name().as_encoded_bytes()));
    let alike = fs::read_dir(folder).ok()?.flatten().filter(|entry| folded_name(entry) == wanted);
    alike.map(|entry| entry.path()).min()
}

/// The folder that holds a file.
pub fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(file)
}
