//! Lists the `gl` names that link but that Cullet does not have: all of the registry's that `src/gl/` does not declare.

use std::collections::BTreeSet;
use std::error::Error;
use std::fmt::Write;
use std::fs;

use roxmltree::{Document, Node};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=src/gl");
    println!("cargo::rerun-if-changed=unregistered.txt");

    let mut declared = BTreeSet::new();
    for file in fs::read_dir("src/gl")? {
        declared.extend(words(&fs::read_to_string(file?.path())?, "//").map(str::to_owned));
    }

    let registry = Document::parse(str::from_utf8(khronos_api::GL_XML)?.trim_start_matches('\u{feff}'))?;
    let prototypes = registry.descendants().filter(|node| node.has_tag_name("proto"));
    let mut commands = BTreeSet::new();
    for prototype in prototypes {
        let name = child_text(prototype, "name").ok_or("a command has no name")?;
        // Every other result comes back in an integer register.
        let result = if child_text(prototype, "ptype") == Some("GLfloat") { "f32" } else { "u64" };
        commands.insert((name, result));
    }
    let unregistered = fs::read_to_string("unregistered.txt")?;
    commands.extend(words(&unregistered, "#").map(|name| (name, "u64")));

    let mut code = String::from("refuse! {\n");
    for (name, result) in commands.into_iter().filter(|(name, _)| !declared.contains(*name)) {
        writeln!(code, "    {name} -> {result};")?;
    }
    Ok(fs::write(std::env::var("OUT_DIR")? + "/unsupported.rs", code + "}\n")?)
}

/// The identifiers in `text`, apart from those after `comment` on a line.
fn words<'a>(text: &'a str, comment: &'a str) -> impl Iterator<Item = &'a str> {
    let code = text.lines().filter_map(move |line| line.split(comment).next());
    code.flat_map(|line| line.split(|letter: char| !letter.is_alphanumeric() && letter != '_'))
        .filter(|word| !word.is_empty())
}

fn child_text<'a>(parent: Node<'a, 'a>, tag: &str) -> Option<&'a str> {
    parent.children().find(|node| node.has_tag_name(tag))?.text()
}
