//! The shape in a Wavefront OBJ file. Materials, colours and the file's own normals play no part.

use std::collections::HashMap;
use std::fs::File;
use std::io::{Cursor, Read};
use std::path::Path;

use earcut::Earcut;
use glam::{DVec3, Vec3};
use tobj::{LoadError, LoadOptions};

use crate::mesh::{Mesh, Vertex};

const MAX_FILE_LEN: u64 = 1 << 30;
/// The cosine of the sharpest angle between facets that is shaded as a curve.
const CREASE: f32 = 0.5;
const CLAY: [u8; 4] = [232, 168, 104, 255];

/// Reads a model as [`parse`] does. A failure names the file and the cause.
pub fn read(path: &Path) -> Result<Mesh, String> {
    let mut bytes = Vec::new();
    let mesh = match File::open(path).and_then(|file| file.take(MAX_FILE_LEN + 1).read_to_end(&mut bytes)) {
        Ok(len) if len as u64 > MAX_FILE_LEN => Err("it is larger than 1 GiB".into()),
        Ok(_) => parse(&bytes),
        Err(error) => Err(error.to_string()),
    };
    mesh.map_err(|cause| format!("cannot read {}: {cause}", path.display()))
}

/// Parses a model, and moves and scales it to fit the cube from -1 to 1.
pub fn parse(bytes: &[u8]) -> Result<Mesh, String> {
    let geometry = geometry_lines(&decode(bytes)?);
    let mut reader = Cursor::new(&geometry);
    let options = LoadOptions { ignore_points: true, ignore_lines: true, ..Default::default() };
    let (models, _) = tobj::load_obj_buf(&mut reader, &options, |_| Ok(Default::default()))
        .map_err(|error| explain(error, &geometry[..reader.position() as usize]))?;

    // Without group and material lines, there is one model at most.
    let shape = models.first().map(|model| &model.mesh).filter(|shape| !shape.indices.is_empty());
    let shape = shape.ok_or("it has no faces (lines such as `f 1 2 3`)")?;
    let positions = fit(shape.positions.chunks_exact(3).map(DVec3::from_slice).collect())?;
    // There are no arities if all faces are triangles.
    let mut arities = shape.face_arities.iter().map(|&arity| arity as usize);
    let (mut corners, mut indices) = (&shape.indices[..], Vec::new());
    while let Some(face) = corners.split_off(..arities.next().unwrap_or(3)) {
        triangulate(face, &positions, &mut indices);
    }
    Ok(shade(&positions, &indices))
}

/// Only ASCII carries meaning, so names in an unknown code page do no harm.
fn decode(bytes: &[u8]) -> Result<String, String> {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
    };
    let text = match bytes {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => utf16(u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    if text.trim_end_matches('\0').contains('\0') {
        return Err("it is not OBJ text in UTF-8 or UTF-16".into());
    }
    Ok(text.replace(['\u{feff}', '\0', '\u{1a}'], "").replace("\r\n", "\n").replace('\r', "\n"))
}

/// Keeps the vertices and faces, each on the line where it ends, and empties all other lines.
fn geometry_lines(text: &str) -> String {
    let mut kept = String::new();
    let mut words = Vec::new();
    for line in text.lines().chain([""]) {
        let line = line.split('#').next().unwrap_or_default().trim();
        words.extend(line.trim_end_matches('\\').split_whitespace());
        // A path may end in a backslash too, so only geometry continues on the next line.
        if !(line.ends_with('\\') && matches!(words.first(), Some(&("v" | "f")))) {
            kept += &match words[..] {
                // More than four numbers are a position and a colour.
                ["v", _, _, _, _, _, _, ..] => words[..4].join(" "),
                ["v", ..] | ["f", _, ..] => words.join(" "),
                _ => String::new(),
            };
            words.clear();
        }
        kept.push('\n');
    }
    kept
}

fn explain(error: LoadError, parsed: &str) -> String {
    let expected = match error {
        LoadError::FaceVertexOutOfBounds => return "a face names a vertex that the file does not have".into(),
        LoadError::FaceParseError => "a face such as `f 1 2 3`",
        _ => "a vertex such as `v 1.5 0 -2`",
    };
    let line = parsed.lines().last().unwrap_or_default();
    format!("line {}: expected {expected}, found `{line:.60}`", parsed.lines().count())
}

/// Works in `f64`: a small model far from the origin has no shape left in `f32`.
fn fit(positions: Vec<DVec3>) -> Result<Vec<Vec3>, String> {
    if let Some(position) = positions.iter().find(|position| !position.is_finite()) {
        return Err(format!("the vertex {position} is not finite"));
    }
    let least = positions.iter().copied().fold(DVec3::MAX, DVec3::min);
    let most = positions.iter().copied().fold(DVec3::MIN, DVec3::max);
    let centre = least / 2.0 + most / 2.0;
    let reach = (most - centre).max(centre - least).max_element().max(f64::MIN_POSITIVE);
    Ok(positions.into_iter().map(|position| ((position - centre) / reach).as_vec3()).collect())
}

/// Splits a convex face into a fan, and any other by cutting off its ears.
fn triangulate(face: &[u32], positions: &[Vec3], indices: &mut Vec<u32>) {
    let corner = |index: usize| positions[face[index] as usize] - positions[face[0] as usize];
    let areas = (2..face.len()).map(|index| corner(index - 1).cross(corner(index)));
    let normal = areas.clone().sum::<Vec3>().normalize_or_zero();
    if areas.clone().all(|area| area.dot(normal) >= 0.0) {
        return indices.extend((2..face.len()).flat_map(|index| [face[0], face[index - 1], face[index]]));
    }
    let (right, up) = normal.any_orthonormal_pair();
    let outline = (0..face.len()).map(|index| [right, up].map(|axis| f64::from(corner(index).dot(axis))));
    let mut triangles = Vec::<usize>::new();
    Earcut::new().earcut(outline, &[], &mut triangles);
    indices.extend(triangles.into_iter().map(|index| face[index]));
}

/// Gives triangles a shared vertex and normal where they meet gently, and separate ones across a crease.
fn shade(positions: &[Vec3], indices: &[u32]) -> Mesh {
    let mut mesh = Mesh::default();
    // For each place, its vertices, each with the direction of the first triangle that used it.
    let mut places = HashMap::<[u32; 3], Vec<(Vec3, u32)>>::new();
    for triangle in indices.as_chunks::<3>().0 {
        let [a, b, c] = triangle.map(|index| positions[index as usize]);
        let area = (b - a).cross(c - a);
        let direction = area.normalize_or(Vec3::Z);
        for position in [a, b, c].map(<[f32; 3]>::from) {
            let place = places.entry(position.map(f32::to_bits)).or_default();
            let shared = place.iter().find(|(first, _)| first.dot(direction) > CREASE).map(|&(_, index)| index);
            let index = shared.unwrap_or_else(|| {
                let index = mesh.vertices.len() as u32;
                mesh.vertices.push(Vertex { position, color: CLAY, ..Vertex::default() });
                place.push((direction, index));
                index
            });
            let normal = &mut mesh.vertices[index as usize].normal;
            *normal = (Vec3::from(*normal) + area).into();
            mesh.indices.push(index);
        }
    }
    for vertex in &mut mesh.vertices {
        vertex.normal = Vec3::from(vertex.normal).normalize_or_zero().into();
    }
    mesh
}
