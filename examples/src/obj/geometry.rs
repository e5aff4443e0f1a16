//! Fitting a model into a cube, cutting faces into triangles, and finding normals.

use std::collections::HashMap;

use earcut::Earcut;
use glam::{DVec3, Vec3};

/// The cosine of the sharpest angle between facets that is shaded as a curve.
const CREASE: f32 = 0.5;

/// The function that moves and scales `positions` to fit the cube from -1 to 1.
///
/// It works in `f64`: a small model far from the origin has no shape left in `f32`.
pub fn fit(positions: impl Iterator<Item = DVec3> + Clone) -> impl Fn(DVec3) -> Vec3 {
    let least = positions.clone().fold(DVec3::MAX, DVec3::min);
    let most = positions.fold(DVec3::MIN, DVec3::max);
    let centre = least / 2.0 + most / 2.0;
    let half_side = (most - centre).max(centre - least).max_element().max(f64::MIN_POSITIVE);
    move |position| ((position - centre) / half_side).as_vec3()
}

/// Indices into `face`, three to a triangle. A convex face becomes a fan, and any other has its ears cut off.
pub fn triangulate(face: &[Vec3]) -> Vec<usize> {
    let corner = |index: usize| face[index] - face[0];
    let areas = (2..face.len()).map(|index| corner(index - 1).cross(corner(index)));
    let normal = areas.clone().sum::<Vec3>().normalize_or_zero();
    if areas.clone().all(|area| area.dot(normal) >= 0.0) {
        return (2..face.len()).flat_map(|index| [0, index - 1, index]).collect();
    }
    let (right, up) = normal.any_orthonormal_pair();
    let outline = (0..face.len()).map(|index| [right, up].map(|axis| f64::from(corner(index).dot(axis))));
    let mut triangles = Vec::new();
    Earcut::new().earcut(outline, &[], &mut triangles);
    triangles
}

/// Gives triangles a shared normal where they meet gently, and separate ones across a crease.
#[derive(Default)]
pub struct Normals {
    /// For each position, its normals, each with the direction of the first triangle that used it.
    at_position: HashMap<[u32; 3], Vec<(Vec3, usize)>>,
    /// For each normal, the sum of its triangles' area vectors.
    sums: Vec<Vec3>,
}

impl Normals {
    /// Takes in a triangle, and returns the number of the normal at each corner.
    pub fn add(&mut self, triangle @ [a, b, c]: [Vec3; 3]) -> [usize; 3] {
        let area = (b - a).cross(c - a);
        let direction = area.normalize_or(Vec3::Z);
        triangle.map(|position| {
            let known = self.at_position.entry(position.to_array().map(f32::to_bits)).or_default();
            let shared = known.iter().find(|(first, _)| first.dot(direction) > CREASE).map(|&(_, number)| number);
            let number = shared.unwrap_or_else(|| {
                known.push((direction, self.sums.len()));
                self.sums.push(Vec3::ZERO);
                self.sums.len() - 1
            });
            self.sums[number] += area;
            number
        })
    }

    /// A normal, once all triangles are in. It is zero if they have no area.
    pub fn get(&self, number: usize) -> Vec3 {
        self.sums[number].normalize_or_zero()
    }
}
