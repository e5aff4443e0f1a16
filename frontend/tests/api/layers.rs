//! The sources import from one another in one direction only.

use std::fs;
use std::path::{Path, PathBuf};

/// From the bottom up. A module may import from those before it.
const ORDER: &[&str] = &[
    "base",
    "format",
    "convert",
    "image",
    "object",
    "commands::call",
    "commands::backend",
    "commands::capability",
    "commands::state",
    "commands::geometry",
    "commands::list",
    "commands::evaluator",
    "commands::feedback",
    "commands::texture",
    "commands::framebuffer",
    "commands::pixel",
    "commands::validate",
    "commands::attrib",
    "commands::get",
    "commands::stats",
    "context",
];

/// The place in [`ORDER`] of the module that `path` lies in.
fn rank(path: &str) -> Option<usize> {
    ORDER.iter().position(|module| format!("{path}::").starts_with(&format!("{module}::")))
}

fn files_under(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect()
}

/// The paths in a module's code that start at the crate's root or at a parent, each from the root.
fn paths_in(module: &str, source: &str) -> Vec<String> {
    let without_tests = source.split("#[cfg(test)]").next().unwrap();
    let code = without_tests.lines().map(|line| line.split("//").next().unwrap());
    let words = code.flat_map(|line| line.split(|letter: char| !letter.is_alphanumeric() && !"_:".contains(letter)));
    let mut paths = Vec::new();
    for word in words {
        if let Some(path) = word.strip_prefix("crate::") {
            paths.push(path.to_owned());
        } else if word.starts_with("super::") {
            let (mut parent, mut rest) = (module, word);
            while let Some(shorter) = rest.strip_prefix("super::") {
                parent = parent.rsplit_once("::").map_or("", |(parent, _)| parent);
                rest = shorter;
            }
            paths.push(format!("{parent}::{rest}"));
        }
    }
    paths
}

#[test]
fn each_module_imports_only_from_those_below_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let (mut faults, mut imports) = (Vec::new(), 0);
    for file in files_under(&root) {
        let name = file.strip_prefix(&root).unwrap().with_extension("");
        let module = name.to_str().unwrap().trim_end_matches("/mod").replace('/', "::");
        if module == "lib" || module == "commands" || module.ends_with("::tests") {
            continue;
        }
        let own_rank = rank(&module).unwrap_or_else(|| panic!("{module} has no place in the order"));
        for path in paths_in(&module, &fs::read_to_string(&file).unwrap()) {
            imports += 1;
            let is_allowed = match path.as_str() {
                "Context" => Some(own_rank) >= rank("commands::call"),
                // A re-export of the crate's root has no rank, since it would hide where the type is from.
                _ => rank(&path).is_some_and(|rank| rank <= own_rank),
            };
            if !is_allowed {
                faults.push(format!("{module} imports crate::{path}"));
            }
        }
    }
    assert!(imports > 100, "only {imports} imports were found");
    assert!(faults.is_empty(), "{faults:#?}");
}
