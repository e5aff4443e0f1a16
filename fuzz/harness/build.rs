//! Writes the table of GL's calls for the `calls` target, from Khronos' registry.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use roxmltree::{Document, Node};

/// The other extensions only add suffixed names for these commands. A test holds the table against the exports.
const FEATURES: [&str; 10] = [
    "GL_VERSION_1_0",
    "GL_VERSION_1_1",
    "GL_VERSION_1_2",
    "GL_VERSION_1_3",
    "GL_VERSION_1_4",
    "GL_VERSION_1_5",
    "GL_ARB_framebuffer_object",
    "GL_ARB_clip_control",
    "GL_ARB_debug_output",
    "GL_EXT_blend_equation_separate",
];

fn tagged<'a>(parent: Node<'a, 'a>, tag: &'a str) -> impl Iterator<Item = Node<'a, 'a>> {
    parent.descendants().filter(move |node| node.has_tag_name(tag))
}

fn named<'a>(parent: Node<'a, 'a>, tag: &'a str) -> impl Iterator<Item = &'a str> {
    tagged(parent, tag).filter_map(|node| node.attribute("name"))
}

fn child_text<'a>(parent: Node<'a, 'a>, tag: &'a str) -> &'a str {
    tagged(parent, tag).next().and_then(|node| node.text()).unwrap_or("void")
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    let document = Document::parse(str::from_utf8(khronos_api::GL_XML)?.trim_start_matches('\u{feff}'))?;
    let root = document.root();
    let features = || {
        let all = tagged(root, "feature").chain(tagged(root, "extension"));
        all.filter(|node| node.attribute("name").is_some_and(|name| FEATURES.contains(&name)))
    };
    let commands: BTreeSet<_> = features().flat_map(|feature| named(feature, "command")).collect();
    let values: BTreeMap<_, _> = tagged(root, "enum")
        .filter_map(|node| {
            let text = node.attribute("value")?;
            let value = text.strip_prefix("0x").map_or(text.parse(), |digits| u32::from_str_radix(digits, 16));
            Some((node.attribute("name")?, value.ok()?))
        })
        .collect();
    let values_in = |node| named(node, "enum").filter_map(|name| values.get(name).copied());
    let known: BTreeSet<u32> = features().flat_map(values_in).collect();
    let groups: BTreeMap<_, BTreeSet<u32>> = tagged(root, "group")
        .filter_map(|group| Some((group.attribute("name")?, &values_in(group).collect() & &known)))
        .collect();

    let mut code = format!("pub(super) const ENUMERANTS: &[u32] = &{:?};\n", Vec::from_iter(&known));
    code += "pub(super) const COMMANDS: &[Command] = &[\n";
    for command in tagged(root, "proto").filter_map(|proto| proto.parent()) {
        let name = child_text(command, "name");
        if !commands.contains(name) {
            continue;
        }
        write!(code, "Command {{ name: {name:?}, call: |_arguments| unsafe {{ OSMesa::{name}(")?;
        for parameter in tagged(command, "param") {
            let group =
                Vec::from_iter(parameter.attribute("group").and_then(|it| groups.get(it)).into_iter().flatten());
            let (name, ty) = (child_text(parameter, "name"), child_text(parameter, "ptype"));
            write!(code, "_arguments.choose(&Parameter {{ name: {name:?}, ty: {ty:?}, group: &{group:?} }}), ")?;
        }
        code += "); } },\n";
    }
    Ok(std::fs::write(std::env::var("OUT_DIR")? + "/commands.rs", code + "];\n")?)
}
