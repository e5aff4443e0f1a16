//! The scenes that the `euc` crate can draw, written as well as its user could write them.
//!
//! euc has no blending, derivatives or polygon modes, which rules out `sprites`, `churn`, `terrain` and `wire`, and
//! no immediate mode. It has no index buffers or clipper either, so this module adds both in its favour: each
//! vertex is shaded once, and only triangles that cross the near plane are cut. Shaders hold their state as constants
//! and interpolate with SIMD. euc's own depth interpolation calls `mul_add`, which is a library call unless the
//! target has FMA: `RUSTFLAGS="-C target-cpu=native"` gives it that.

use cullet::Winding;
use cullet_examples::mesh::{Mesh, Vertex};
use euc::buffer::Buffer2d;
use euc::rasterizer::Triangles;
use euc::{Interpolate, Pipeline, Target};
use glam::{Mat4, Vec3A, Vec4, Vec4Swizzles, vec3a, vec4};

use crate::assets::{pattern, sheet};
use crate::scenes::{self, Scene};
use crate::stage::{BACKDROP, Clock, NEAR, Place, projection};

type Pixel = [u8; 4];
type Draw = Box<dyn FnMut(&mut Canvas, f32)>;

/// Draws the frames of one scene with euc.
pub struct Peer {
    canvas: Canvas,
    draw: Draw,
    clock: Clock,
}

impl Peer {
    /// Sets a scene up, if euc can draw it.
    pub fn new(scene: Scene, model: &Mesh) -> Option<Self> {
        let size = scene.size.map(|side| side as usize);
        let projection = projection(scene.size);
        let canvas = Canvas { color: Buffer2d::new(size, [0; 4]), depth: Buffer2d::new(size, 1.0), projection };
        Some(Self { canvas, draw: program(scene, model)?, clock: Clock::default() })
    }

    /// Clears, and draws the frame that [`Stage::frame`](crate::stage::Stage::frame) would.
    pub fn frame(&mut self) {
        self.canvas.color.clear(pack(Vec4::from(BACKDROP) * 255.0));
        self.canvas.depth.clear(1.0);
        (self.draw)(&mut self.canvas, self.clock.tick());
    }

    /// The share of drawn pixels that differ from those of `other` by more than ten levels in some channel.
    pub fn difference(&self, other: &[Pixel]) -> f64 {
        let backdrop = pack(Vec4::from(BACKDROP) * 255.0);
        let differ = |a: &Pixel, b: &Pixel| a.iter().zip(b).any(|(a, b)| a.abs_diff(*b) > 10);
        let pairs = self.canvas.color.as_ref().iter().zip(other);
        let drawn = pairs.filter(|(a, b)| differ(a, &backdrop) || differ(b, &backdrop));
        drawn.clone().filter(|(a, b)| differ(a, b)).count() as f64 / drawn.count() as f64
    }
}

/// The greatest [`Peer::difference`] between pictures that agree. Edges differ, as euc has no fill rule.
pub const TOLERANCE: f64 = 0.005;

fn program(scene: Scene, model: &Mesh) -> Option<Draw> {
    let colored = |vertex: &Vertex| Smooth(unpack(vertex.color));
    let smooth = |Smooth(color): &Smooth| pack(*color);
    Some(match scene.name {
        "crowd" => {
            let mut model = Drawable::new(model.clone());
            Box::new(move |canvas, time| {
                scenes::crowd_places(time).for_each(|place| model.draw(canvas, place, colored, smooth));
            })
        }
        "culled" => {
            let mesh = sheet(256, 0.0, 1.0);
            let (mut clockwise, mut counter_clockwise) = (Drawable::reversed(mesh.clone()), Drawable::new(mesh));
            Box::new(move |canvas, time| {
                for (front, place) in scenes::culled_places(time) {
                    let sheet = if front == Winding::Clockwise { &mut clockwise } else { &mut counter_clockwise };
                    sheet.draw(canvas, place, colored, smooth);
                }
            })
        }
        "lit" | "thumbnail" => {
            let mut model = Drawable::new(model.clone());
            Box::new(move |canvas, time| {
                let place = scenes::close_up(time);
                let model_view = place.matrix();
                model.draw(canvas, place, |vertex| Smooth(two_lights(&model_view, vertex)), smooth);
            })
        }
        "shadow" => {
            let (mut model, mut backdrop) = (Drawable::reversed(model.clone()), Drawable::new(sheet(1, 0.0, 1.0)));
            let mut no_color = Buffer2d::new(scene.size.map(|side| side as usize), ());
            Box::new(move |canvas, time| {
                for place in scenes::shadow_places(time) {
                    model.transform(canvas.projection * place.matrix(), |_| ());
                    model.rasterize(&mut no_color, &mut canvas.depth, |()| ());
                }
                let place = Place { position: [0.0, 0.0, -9.0], turn: 0.0, scale: 4.0 };
                backdrop.draw(canvas, place, |_| (), |()| [255; 4]);
            })
        }
        "fill" => {
            let mut layer = Drawable::new(sheet(2, 0.0, 4.0));
            Box::new(move |canvas, time| {
                scenes::fill_places(time).for_each(|place| layer.draw(canvas, place, colored, smooth));
            })
        }
        "hidden" => {
            let (mut layer, texels) = (Drawable::new(sheet(2, 0.0, 4.0)), pattern(256));
            let vertex = move |vertex: &Vertex| {
                (colored(vertex), Smooth(vec4(vertex.tex_coord[0], vertex.tex_coord[1], 0.0, 0.0)))
            };
            Box::new(move |canvas, time| {
                let fragment = |(color, coords): &(Smooth, Smooth)| pack(color.0 * bilinear::<256>(&texels, coords.0));
                scenes::hidden_places(time).for_each(|place| layer.draw(canvas, place, vertex, fragment));
            })
        }
        _ => return None,
    })
}

/// GL's lighting equation with the scene's lights and material.
fn two_lights(model_view: &Mat4, vertex: &Vertex) -> Vec4 {
    let normal = model_view.transform_vector3a(vertex.normal.into()).normalize();
    let position = model_view.transform_point3a(vertex.position.into());
    let sun = vec3a(1.0, 1.0, 2.0).normalize();
    let sunlight = normal.dot(sun).max(0.0);
    let lamplight = normal.dot((vec3a(-3.0, 1.0, 0.0) - position).normalize()).max(0.0);
    let highlight = if sunlight > 0.0 { normal.dot((sun + Vec3A::Z).normalize()).max(0.0).powi(30) } else { 0.0 };
    let color = vec3a(0.8, 0.6, 0.4) * (sunlight + lamplight * vec3a(0.2, 0.3, 0.6)) + (0.04 + 0.5 * highlight);
    color.min(Vec3A::ONE).extend(1.0) * 255.0
}

/// Samples a repeating texture. The result is from 0 to 1.
fn bilinear<const SIDE: usize>(texels: &[Pixel], coords: Vec4) -> Vec4 {
    // Adding whole repeats makes the coordinates positive, so that truncation rounds down.
    let place = (coords.xy() + 8.0) * SIDE as f32 - 0.5;
    let (x, y) = (place.x as usize, place.y as usize);
    let texel = |x: usize, y: usize| unpack(texels[y % SIDE * SIDE + x % SIDE]);
    let row = |y| texel(x, y).lerp(texel(x + 1, y), place.x - x as f32);
    row(y).lerp(row(y + 1), place.y - y as f32) * (1.0 / 255.0)
}

fn unpack(pixel: Pixel) -> Vec4 {
    Vec4::from(pixel.map(f32::from))
}

fn pack(color: Vec4) -> Pixel {
    // The sum keeps the rounded channel in its low bits, which is much faster than a saturating cast.
    (color + 8_388_608.0).to_array().map(|channel| channel.to_bits() as u8)
}

#[derive(Clone, Copy)]
struct Smooth(Vec4);

impl Interpolate for Smooth {
    fn lerp2(a: Self, b: Self, x: f32, y: f32) -> Self {
        Self(a.0 * x + b.0 * y)
    }

    fn lerp3(a: Self, b: Self, c: Self, x: f32, y: f32, z: f32) -> Self {
        Self(a.0 * x + b.0 * y + c.0 * z)
    }
}

struct Canvas {
    color: Buffer2d<Pixel>,
    depth: Buffer2d<f32>,
    projection: Mat4,
}

/// A mesh, and room for its vertices in clip space with their shader outputs.
struct Drawable<V> {
    mesh: Mesh,
    shaded: Vec<(Vec4, V)>,
    /// Replaces the mesh's indices when it crosses the near plane.
    clipped: Option<Vec<u32>>,
}

impl<V: Copy + Interpolate> Drawable<V> {
    fn new(mesh: Mesh) -> Self {
        Self { mesh, shaded: Vec::new(), clipped: None }
    }

    /// euc culls only clockwise triangles.
    fn reversed(mut mesh: Mesh) -> Self {
        mesh.indices.chunks_exact_mut(3).for_each(<[u32]>::reverse);
        Self::new(mesh)
    }

    fn draw(
        &mut self,
        canvas: &mut Canvas,
        place: Place,
        vertex: impl Fn(&Vertex) -> V,
        fragment: impl Fn(&V) -> Pixel,
    ) {
        self.transform(canvas.projection * place.matrix(), vertex);
        self.rasterize(&mut canvas.color, &mut canvas.depth, fragment);
    }

    fn transform(&mut self, matrix: Mat4, shader: impl Fn(&Vertex) -> V) {
        let mut crosses_near_plane = false;
        self.shaded.clear();
        self.shaded.extend(self.mesh.vertices.iter().map(|vertex| {
            let position = matrix * Vec3A::from(vertex.position).extend(1.0);
            crosses_near_plane |= position.w < NEAR;
            (position, shader(vertex))
        }));
        self.clipped = crosses_near_plane.then(|| self.clip());
    }

    fn clip(&mut self) -> Vec<u32> {
        let mut indices = Vec::new();
        for &[a, b, c] in self.mesh.indices.as_chunks().0 {
            let mut polygon = Vec::new();
            for (from, to) in [(a, b), (b, c), (c, a)] {
                let ((start, start_output), (end, end_output)) = (self.shaded[from as usize], self.shaded[to as usize]);
                if start.w >= NEAR {
                    polygon.push(from);
                }
                if (start.w >= NEAR) != (end.w >= NEAR) {
                    let share = (NEAR - start.w) / (end.w - start.w);
                    polygon.push(self.shaded.len() as u32);
                    self.shaded.push((start.lerp(end, share), V::lerp2(start_output, end_output, 1.0 - share, share)));
                }
            }
            indices.extend(polygon.windows(2).skip(1).flat_map(|edge| [polygon[0], edge[0], edge[1]]));
        }
        indices
    }

    fn rasterize<P: Clone>(&self, color: &mut Buffer2d<P>, depth: &mut Buffer2d<f32>, fragment: impl Fn(&V) -> P) {
        let indices = self.clipped.as_ref().unwrap_or(&self.mesh.indices);
        Shaders { shaded: &self.shaded, fragment }.draw::<Triangles<_>, _>(indices, color, Some(depth));
    }
}

struct Shaders<'a, V, F> {
    shaded: &'a [(Vec4, V)],
    fragment: F,
}

impl<V: Copy + Interpolate, P: Clone, F: Fn(&V) -> P> Pipeline for Shaders<'_, V, F> {
    type Vertex = u32;
    type VsOut = V;
    type Pixel = P;

    fn vert(&self, &index: &u32) -> ([f32; 4], V) {
        let (position, output) = self.shaded[index as usize];
        (position.into(), output)
    }

    fn frag(&self, input: &V) -> P {
        (self.fragment)(input)
    }
}
