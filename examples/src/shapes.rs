//! Generated meshes, each inside the cube from -1 to 1.
//!
//! Sines come from `libm`, not from the platform, so that every machine draws the same picture.

use std::f32::consts::{PI, TAU};

use glam::{Vec3, vec3};
use libm::{cosf, sinf};

use crate::mesh::{Mesh, Vertex};

/// A tube tied in a knot that faces +z, with `2 * segments * sides` triangles and colours that change along it.
pub fn knot(segments: u32, sides: u32) -> Mesh {
    const TUBE_RADIUS: f32 = 0.17;
    let ring = |turn: f32| vec3(sinf(2.0 * turn), cosf(2.0 * turn), 0.0);
    let path = |turn: f32| ring(turn) * (0.56 + 0.26 * cosf(3.0 * turn)) + Vec3::Z * 0.26 * sinf(3.0 * turn);
    Mesh::grid(sides, segments, |around, along| {
        // Wrapping makes the two edges of each seam exactly equal.
        let (angle, turn) = (around.fract() * TAU, along.fract() * TAU);
        let forward = (path(turn + 0.01) - path(turn - 0.01)).normalize();
        let across = forward.cross(path(turn) - 0.56 * ring(turn)).normalize();
        let normal = across * cosf(angle) + forward.cross(across) * sinf(angle);
        let wave = |middle: f32, swing: f32, phase: f32| (middle + swing * cosf(turn + phase)) as u8;
        Vertex {
            position: (path(turn) + TUBE_RADIUS * normal).into(),
            normal: normal.into(),
            tex_coord: [around, along],
            color: [wave(150.0, 105.0, 0.0), wave(115.0, 60.0, 1.9), wave(125.0, 100.0, 3.5), 255],
        }
    })
}

/// A ball of one colour.
pub fn sphere(color: [u8; 4]) -> Mesh {
    Mesh::grid(64, 32, |east, north| {
        let (longitude, from_pole) = (east.fract() * TAU, north * PI);
        let position = [sinf(from_pole) * sinf(longitude), -cosf(from_pole), sinf(from_pole) * cosf(longitude)];
        Vertex { position, normal: position, tex_coord: [east, north], color }
    })
}
