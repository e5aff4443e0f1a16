//! What an OBJ file says, before anything is made of it.

use cullet::Primitive;
use glam::{DVec3, Vec2};

use super::text::{self, Statement};

/// The statements that play a part in the picture.
#[derive(Default)]
pub struct Document {
    /// A line that cannot be understood keeps its number, and matters only if an element uses it.
    pub points: Vec<Result<Point, String>>,
    pub tex_coords: Vec<Option<Vec2>>,
    pub elements: Vec<Element>,
    /// What follows each `mtllib`.
    pub libraries: Vec<String>,
    /// What follows each `usemtl`.
    pub materials: Vec<String>,
}

/// A `v` line.
#[derive(Clone, Copy)]
pub struct Point {
    pub position: DVec3,
    pub color: Option<DVec3>,
}

/// An `f`, `l` or `p` line.
pub struct Element {
    /// What it is drawn with: triangles, lines or points.
    pub primitive: Primitive,
    pub corners: Vec<Corner>,
    /// The last of the document's `materials` before it.
    pub material: Option<usize>,
}

/// Indices into the document's lists, counted from 0.
#[derive(Clone, Copy)]
pub struct Corner {
    pub point: usize,
    pub tex_coord: Option<usize>,
}

impl Document {
    /// Fails unless there is something to draw, and every face is sound. Lines and points must be sound only if there
    /// are no faces.
    pub fn parse(text: &str, warnings: &mut Vec<String>) -> Result<Self, String> {
        let mut document = Self::default();
        let mut broken_strokes = Vec::new();
        for statement in text::statements(text) {
            match statement.keyword.as_str() {
                "v" => document.points.push(point(&statement)),
                "vt" => document.tex_coords.push(tex_coord(&statement)),
                "f" => document.add_element(&statement, Primitive::Triangles, 3, "a face such as `f 1 2 3`")?,
                "l" => {
                    let added = document.add_element(&statement, Primitive::Lines, 2, "a line such as `l 1 2`");
                    broken_strokes.extend(added.err());
                }
                "p" => {
                    let added = document.add_element(&statement, Primitive::Points, 1, "a point such as `p 1`");
                    broken_strokes.extend(added.err());
                }
                "mtllib" => document.libraries.push(statement.name().to_owned()),
                "usemtl" => document.materials.push(statement.name().to_owned()),
                "curv" | "surf" => warnings.push("free-form curves and surfaces are not drawn".into()),
                _ => {}
            }
        }
        if document.points.is_empty() {
            return Err("it has no vertices (lines such as `v 1.5 0 -2`)".into());
        }
        // Vertices alone are a point cloud.
        if document.elements.is_empty() && broken_strokes.is_empty() {
            let corners = (0..document.points.len()).map(|point| Corner { point, tex_coord: None }).collect();
            let material = document.materials.len().checked_sub(1);
            document.elements.push(Element { primitive: Primitive::Points, corners, material });
        }
        for element in std::mem::take(&mut document.elements) {
            match document.check(&element) {
                Ok(()) => document.elements.push(element),
                Err(complaint) if element.primitive == Primitive::Triangles => return Err(complaint),
                Err(complaint) => broken_strokes.push(complaint),
            }
        }
        if let Some(complaint) = broken_strokes.into_iter().next() {
            if !document.elements.iter().any(|element| element.primitive == Primitive::Triangles) {
                return Err(complaint);
            }
            warnings.push(format!("leaving out broken lines and points: {complaint}"));
        }
        if let Some(complaint) = document.points.iter().find_map(|point| point.as_ref().err()) {
            warnings.push(format!("leaving out broken vertices that nothing uses, from {complaint}"));
        }
        Ok(document)
    }

    /// Whether all of an element's points are there, and sound.
    fn check(&self, element: &Element) -> Result<(), String> {
        for corner in &element.corners {
            let point = self.points.get(corner.point).ok_or(NO_SUCH_VERTEX)?;
            point.as_ref().map_err(String::clone)?;
        }
        Ok(())
    }

    /// Leaves out an element with fewer than `least_corners`.
    fn add_element(
        &mut self,
        statement: &Statement,
        primitive: Primitive,
        least_corners: usize,
        form: &str,
    ) -> Result<(), String> {
        let mut corners = Vec::new();
        for word in statement.words() {
            let mut numbers = word.split('/').map(|number| number.parse::<isize>().ok());
            let point = numbers.next().flatten().ok_or_else(|| statement.expected(form))?;
            let tex_coord = numbers.next().flatten();
            corners.push(Corner {
                point: index(point, self.points.len()).ok_or(NO_SUCH_VERTEX)?,
                tex_coord: tex_coord.and_then(|number| index(number, self.tex_coords.len())),
            });
        }
        if corners.len() >= least_corners {
            self.elements.push(Element { primitive, corners, material: self.materials.len().checked_sub(1) });
        }
        Ok(())
    }
}

const NO_SUCH_VERTEX: &str = "a face, line or point names a vertex that the file does not have";

/// Numbers count from 1, or backward from the end of the `count` items so far.
fn index(number: isize, count: usize) -> Option<usize> {
    if number < 0 { count.checked_add_signed(number) } else { number.unsigned_abs().checked_sub(1) }
}

fn point(statement: &Statement) -> Result<Point, String> {
    let words = statement.words().count();
    let numbers: Vec<f64> = statement.words().map_while(|word| word.parse().ok()).collect();
    let (position, color) = match numbers[..] {
        [x, y, z] if words == 3 => (DVec3::new(x, y, z), None),
        [x, y, z, w] if words == 4 => (DVec3::new(x, y, z) / w, None),
        [x, y, z, red, green, blue, ..] => (DVec3::new(x, y, z), Some(DVec3::new(red, green, blue))),
        // A colour that cannot be read spoils no shape.
        [x, y, z, ..] if words >= 6 => (DVec3::new(x, y, z), None),
        _ => return Err(statement.expected("a vertex such as `v 1.5 0 -2`")),
    };
    if !position.is_finite() {
        return Err(format!("line {}: the vertex {position} is not finite", statement.line));
    }
    Ok(Point { position, color })
}

fn tex_coord(statement: &Statement) -> Option<Vec2> {
    match statement.numbers()?[..] {
        [] => None,
        [u] => Some(Vec2::new(u as f32, 0.0)),
        [u, v, ..] => Some(Vec2::new(u as f32, v as f32)),
    }
}
