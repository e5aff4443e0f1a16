//! Wavefront OBJ files: faces, lines and points, with vertex colours, and their materials' diffuse colours and textures.
//!
//! Normals are made from the shape, since many files have none or wrong ones. The parser is our own because `tobj`
//! skips `p` lines, and cannot tell a polyline from a face.

mod builder;
mod document;
mod geometry;
mod mtl;
mod palette;
mod paths;
mod text;

use std::collections::{HashMap, HashSet};
use std::path::Path;

use glam::{DVec3, Vec2};

use self::builder::Builder;
use self::document::{Corner, Document, Element};
use self::palette::{Paint, Palette};
use crate::mesh::Vertex;
use crate::model::Model;

/// The colour of what has none.
pub const CLAY: [u8; 4] = [232, 168, 104, 255];

/// Reads a model, and moves and scales it to fit the cube from -1 to 1. With it come warnings about what was left out.
///
/// Only a fault in the shape is a failure, which names the file and the cause.
pub fn read(path: &Path) -> Result<(Model, Vec<String>), String> {
    let mut warnings = Vec::new();
    let document = text::read(path).and_then(|text| Document::parse(&text, &mut warnings));
    let document = document.map_err(|cause| format!("cannot read {}: {cause}", path.display()))?;
    let palette = Palette::new(path, &document.libraries, &mut warnings);
    let model = build(&document, palette, &mut warnings);

    let mut seen = HashSet::new();
    warnings.retain(|warning| seen.insert(warning.clone()));
    Ok((model, warnings))
}

fn build(document: &Document, mut palette: Palette, warnings: &mut Vec<String>) -> Model {
    let point = |corner: &Corner| document.points[corner.point].as_ref().expect("parsing checked the points in use");
    let points_in_use = document.elements.iter().flat_map(|element| &element.corners).map(point);
    let fit = geometry::fit(points_in_use.clone().map(|point| point.position));
    // Most files' colours go up to 1, give or take rounding, but scanners' are often whole numbers up to 255.
    let mut colors = points_in_use.filter_map(|point| point.color);
    let are_whole = colors.clone().all(|color| color == color.round());
    let has_byte_colors = are_whole && colors.any(|color| color.max_element() >= 2.0);
    let full_color = if has_byte_colors { 255.0 } else { 1.0 };

    let mut paints = HashMap::new();
    let mut builder = Builder::default();
    for element in &document.elements {
        let mut paint = match element.material.map(|index| &document.materials[index]) {
            Some(name) => *paints.entry(name).or_insert_with(|| palette.paint(name, warnings)),
            None => Paint::default(),
        };
        let tex_coords = paint.texture.and_then(|_| tex_coords(document, element));
        if paint.texture.is_some() && tex_coords.is_none() {
            warn_once(
                warnings,
                "some elements lack sound texture coordinates (`vt`), and are drawn without their texture",
            );
            paint.texture = None;
        }

        let mut corners = Vec::new();
        for (index, corner) in element.corners.iter().enumerate() {
            let own_color = point(corner).color.map(|color| color / full_color);
            let plain_color = if paint.texture.is_some() { [255; 4] } else { CLAY };
            let tex_coord = tex_coords.as_ref().map_or(Vec2::ZERO, |all| all[index] * paint.scale + paint.offset);
            corners.push(Vertex {
                position: fit(point(corner).position).into(),
                normal: [0.0; 3],
                tex_coord: tex_coord.into(),
                color: own_color.or(paint.color).map_or(plain_color, to_bytes),
            });
        }
        builder.add(element.primitive, &corners, paint.texture);
    }
    builder.finish(palette.textures)
}

/// An element's texture coordinates, if every corner has them.
fn tex_coords(document: &Document, element: &Element) -> Option<Vec<Vec2>> {
    element.corners.iter().map(|corner| *document.tex_coords.get(corner.tex_coord?)?).collect()
}

/// For a warning that may come for each of a million faces in a row.
fn warn_once(warnings: &mut Vec<String>, warning: &str) {
    if warnings.last().is_none_or(|last| last != warning) {
        warnings.push(warning.to_owned());
    }
}

fn to_bytes(color: DVec3) -> [u8; 4] {
    color.extend(1.0).to_array().map(|channel| (255.0 * channel).round() as u8)
}
