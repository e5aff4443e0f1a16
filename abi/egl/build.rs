//! Writes EGL's constants, from Khronos' registry.

use std::error::Error;
use std::fmt::Write;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    let registry = roxmltree::Document::parse(str::from_utf8(khronos_api::EGL_XML)?.trim_start_matches('\u{feff}'))?;
    let mut code = String::new();
    for constant in registry.descendants().filter(|node| node.has_tag_name("enum")) {
        let (Some(name), Some(text)) = (constant.attribute("name"), constant.attribute("value")) else { continue };
        let value = text.strip_prefix("0x").map_or(text.parse(), |digits| i32::from_str_radix(digits, 16));
        // The others are casts, such as `EGL_NO_DISPLAY`, or too wide.
        if let Ok(value) = value {
            writeln!(code, "pub const {name}: i32 = {value};")?;
        }
    }
    Ok(std::fs::write(std::env::var("OUT_DIR")? + "/consts.rs", code)?)
}
