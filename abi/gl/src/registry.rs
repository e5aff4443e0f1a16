//! Holds the entry points against Khronos' registry.

use std::collections::{BTreeMap, BTreeSet};

use cullet::{Context, Parameter, StringName};
use roxmltree::{Document, Node};

use crate::{LARGEST_SIDE, VERSION, table};

fn registry() -> Document<'static> {
    Document::parse(std::str::from_utf8(khronos_api::GL_XML).unwrap().trim_start_matches('\u{feff}')).unwrap()
}

fn elements<'a>(parent: Node<'a, 'a>, tag: &'a str) -> impl Iterator<Item = Node<'a, 'a>> {
    parent.descendants().filter(move |node| node.has_tag_name(tag))
}

/// The commands that a version or an extension brings to desktop OpenGL.
fn commands_of<'a>(feature: Node<'a, 'a>) -> impl Iterator<Item = &'a str> {
    let desktop = elements(feature, "require").filter(|block| block.attribute("api").is_none_or(|api| api == "gl"));
    desktop.flat_map(|block| elements(block, "command")).map(|command| command.attribute("name").unwrap())
}

/// Every name of the functions that `commands` name.
fn aliases_of<'a>(registry: &'a Document, commands: &BTreeSet<&'a str>) -> BTreeSet<&'a str> {
    let pairs: Vec<(&str, &str)> = elements(registry.root(), "alias")
        .map(|alias| {
            let name = elements(alias.parent().unwrap(), "name").next().unwrap();
            (name.text().unwrap(), alias.attribute("name").unwrap())
        })
        .collect();
    let mut names = commands.clone();
    names.extend(pairs.iter().filter(|(alias, _)| commands.contains(alias)).map(|(_, original)| original));
    let aliases = pairs.iter().filter(|(_, original)| names.contains(original)).map(|&(alias, _)| alias);
    &aliases.collect() | &names
}

/// A `<param>`'s type, as the declarations here write it but without spaces.
fn rust_type(parameter: Node) -> String {
    let text: String = parameter.descendants().filter(Node::is_text).filter_map(|node| node.text()).collect();
    let pointee = match elements(parameter, "ptype").next().and_then(|node| node.text()) {
        None | Some("GLubyte" | "GLboolean" | "GLchar") => "u8",
        Some("GLbyte") => "i8",
        Some("GLshort") => "i16",
        Some("GLushort") => "u16",
        Some("GLint" | "GLsizei") => "i32",
        Some("GLuint" | "GLenum" | "GLbitfield") => "u32",
        Some("GLfloat" | "GLclampf") => "f32",
        Some("GLdouble" | "GLclampd") => "f64",
        Some("GLintptr" | "GLintptrARB" | "GLsizeiptr" | "GLsizeiptrARB") => "isize",
        Some("GLDEBUGPROC" | "GLDEBUGPROCARB" | "GLDEBUGPROCKHR") => "Callback",
        Some(other) => other,
    };
    (if text.starts_with("const") { "*const" } else { "*mut" }).repeat(text.matches('*').count()) + pointee
}

#[test]
fn the_entry_points_are_those_that_are_advertised_and_their_aliases() {
    let registry = registry();
    let find = |name: &str| {
        let mut features = elements(registry.root(), "feature").chain(elements(registry.root(), "extension"));
        features.find(|node| node.attribute("name") == Some(name)).unwrap_or_else(|| panic!("{name} is unknown"))
    };
    let extensions = Context::builder(1, 1).build().unwrap().get_string(StringName::Extensions).unwrap();
    // The registry lacks this older name of `GL_SGIS_texture_edge_clamp`.
    let extensions = extensions.split_whitespace().filter(|&name| name != "GL_EXT_texture_edge_clamp");
    let extensions = extensions.chain(["GL_ARB_debug_output"]);
    let versions = (0..=5).map(|minor| find(&format!("GL_VERSION_1_{minor}")));
    let required: BTreeSet<_> = versions.chain(extensions.map(find)).flat_map(commands_of).collect();
    let required = &required | &aliases_of(&registry, &required);
    let declared: BTreeSet<_> = table::implemented().map(|entry| entry.name).collect();

    assert!(required.len() > 500);
    assert_eq!(Vec::from_iter(&required - &declared), [""; 0], "missing");
    assert_eq!(Vec::from_iter(&declared - &required), [""; 0], "in no advertised extension");
}

#[test]
fn every_parameter_has_the_registrys_type() {
    let registry = registry();
    let signatures: BTreeMap<_, Vec<_>> = elements(registry.root(), "proto")
        .map(|proto| {
            let name = elements(proto, "name").next().unwrap().text().unwrap();
            (name, elements(proto.parent().unwrap(), "param").map(rust_type).collect())
        })
        .collect();

    // This one calls its format a `GLenum`, and the function that it is another name for a `GLint`.
    for entry in table::implemented().filter(|entry| entry.name != "glTexImage3DEXT") {
        let parameters = entry.parameters.replace([' ', '\n', '(', ')'], "");
        let types: Vec<_> = parameters.split(',').filter_map(|parameter| Some(parameter.split_once(':')?.1)).collect();
        assert_eq!(types, signatures[entry.name], "{}", entry.name);
    }
}

#[test]
fn every_name_in_the_registry_is_either_implemented_or_refused() {
    let registry = registry();
    for proto in elements(registry.root(), "proto") {
        let name = elements(proto, "name").next().unwrap().text().unwrap();
        let address = table::find_linkable(name.as_bytes());
        assert!(address.is_some(), "{name} is missing");
    }
}

#[test]
fn the_window_systems_know_the_contexts_version_and_largest_side() {
    let mut gl = Context::builder(1, 1).build().unwrap();
    let [major, minor] = VERSION;
    assert!(gl.get_string(StringName::Version).unwrap().starts_with(&format!("{major}.{minor} ")));
    assert_eq!(gl.get(Parameter::MAX_VIEWPORT_DIMS).unwrap().to_i32(), LARGEST_SIDE);
}
