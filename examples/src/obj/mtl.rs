//! The diffuse colours and textures in an MTL file.

use std::path::{Path, PathBuf};

use cullet::TextureWrap;
use glam::{DVec3, Vec2};

use super::text::{self, Statement, first_word};

/// What follows one `newmtl`.
pub struct Material {
    pub name: String,
    /// The file that defines it.
    pub library: PathBuf,
    pub color: Option<DVec3>,
    pub map: Option<Map>,
}

/// A texture's file, and how it is laid on.
pub struct Map {
    pub file: String,
    pub scale: Vec2,
    pub offset: Vec2,
    pub wrap: TextureWrap,
}

/// Reads a file's materials. What cannot be understood is left out, with a warning.
pub fn read(path: &Path, warnings: &mut Vec<String>) -> Vec<Material> {
    let text = text::read(path).unwrap_or_else(|cause| {
        warnings.push(format!("cannot read {}: {cause}", path.display()));
        String::new()
    });
    let mut warn = |complaint: String| warnings.push(format!("{}: {complaint}", path.display()));
    let mut materials = Vec::<Material>::new();
    for statement in text::statements(&text) {
        match (statement.keyword.as_str(), materials.last_mut()) {
            ("newmtl", _) => {
                let name = statement.name().to_owned();
                materials.push(Material { name, library: path.to_owned(), color: None, map: None });
            }
            ("kd", Some(material)) => material.color = color(&statement).map_err(&mut warn).ok(),
            ("map_kd", Some(material)) => material.map = map(&statement).map_err(&mut warn).ok(),
            _ => {}
        }
    }
    materials
}

fn color(statement: &Statement) -> Result<DVec3, String> {
    let color = match statement.numbers().as_deref() {
        Some(&[grey]) => Some(DVec3::splat(grey)),
        Some(&[red, green, blue, ..]) => Some(DVec3::new(red, green, blue)),
        _ => None,
    };
    color.filter(|color| color.is_finite()).ok_or_else(|| statement.expected("a colour such as `Kd 1 0.5 0`"))
}

/// Options come first, and the rest of the line is the file's name.
fn map(statement: &Statement) -> Result<Map, String> {
    let mut map = Map { file: String::new(), scale: Vec2::ONE, offset: Vec2::ZERO, wrap: TextureWrap::Repeat };
    let mut rest = statement.name();
    loop {
        let (option, after_option) = first_word(rest);
        let (value, after_value) = first_word(after_option);
        rest = match option {
            "-s" => take_numbers(after_option, map.scale.as_mut()),
            "-o" => take_numbers(after_option, map.offset.as_mut()),
            "-t" | "-mm" => take_numbers(after_option, &mut [0.0; 2]),
            "-bm" | "-boost" | "-texres" => after_value,
            "-clamp" if value == "on" => {
                map.wrap = TextureWrap::ClampToEdge;
                after_value
            }
            "-clamp" | "-blendu" | "-blendv" | "-cc" | "-imfchan" | "-type" | "-colorspace" => after_value,
            "" => return Err(statement.expected("a texture such as `map_Kd wood.png`")),
            _ => return Ok(Map { file: rest.to_owned(), ..map }),
        };
    }
}

/// Skips up to three numbers, keeps the first two in `kept`, and returns what follows.
fn take_numbers<'a>(mut text: &'a str, kept: &mut [f32; 2]) -> &'a str {
    for index in 0..3 {
        let (word, rest) = first_word(text);
        let Ok(number) = word.parse() else { break };
        if let Some(place) = kept.get_mut(index) {
            *place = number;
        }
        text = rest;
    }
    text
}
