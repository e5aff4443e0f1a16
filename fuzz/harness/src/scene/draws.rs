//! The ways to submit a shape.

use std::ops::RangeInclusive;

use cullet::{
    BufferTarget, BufferUsage, ClientArray, ClientAttribGroups, Context, Face, FeedbackType, IndexType, ListMode,
    MaterialParameter, PointParameter, Primitive, QueryObjectParameter, QueryTarget, RenderMode, Result, Vertices,
};

use super::arrays::{Blocks, INTEGER_SCALE, Layout};
use super::shapes::Shape;
use super::textures::UNITS;
use super::{Draws, Scene, fragments, lighting, transform};
use crate::Choices;

/// The side of the scissor boxes of [`Draws::InPieces`]: less than a tile's, and out of step with blocks of pixels.
const PIECE: i32 = 45;

/// A compile takes as long as dozens of small draws.
const DRAWS_FOR_A_STATE: RangeInclusive<i32> = 16..=56;

#[derive(Clone, Copy, PartialEq)]
enum Route {
    BeginEnd,
    Slices,
    ClientArrays,
    Buffers,
}

/// A shape with its attributes. Issuing it twice draws the same twice.
struct Draw<'a> {
    shape: Shape,
    attributes: Vec<(&'a Layout, Vec<[f32; 4]>)>,
    /// Decides what is left: constant attributes, materials and the type of indices.
    noise: Choices<'static>,
}

/// Draws shapes that mostly need the same kernels.
pub(super) fn several(scene: &mut Scene) -> Result<()> {
    use Route::*;
    let choices = &mut scene.choices;
    let (layouts, route) = (Layout::some(choices), choices.pick(&[BeginEnd, Slices, ClientArrays, Buffers, Buffers]));
    let primitive = if choices.one_in(4) { Primitive::Triangles } else { choices.any() };
    let is_counted = choices.one_in(5);
    if is_counted {
        scene.gl.begin_query(QueryTarget::SamplesPassed, 1)?;
    }
    scene.improvise();
    for _ in 0..scene.choices.within(DRAWS_FOR_A_STATE) {
        let shape = Shape::new(&mut scene.choices, primitive, scene.size);
        let is_listed = scene.choices.one_in(4);
        scene.attempt(|scene| one(scene, shape, &layouts, route, is_listed));
        if scene.choices.one_in(3) {
            scene.change_values();
        }
    }
    if is_counted {
        scene.gl.end_query(QueryTarget::SamplesPassed)?;
        let samples = scene.gl.get_query_object(1, QueryObjectParameter::Result)?;
        scene.observe_text(format!("{samples} samples passed"));
    }
    Ok(())
}

/// Draws large facets over one another, under changing depth tests, so that tiles find some of them hidden.
pub(super) fn layers(scene: &mut Scene) -> Result<()> {
    for _ in 0..scene.choices.within(2..=4) {
        if scene.choices.flag() {
            fragments::depth(scene)?;
        }
        large(scene)?;
    }
    Ok(())
}

/// Draws a kept mesh that has many batches, and jumps about.
pub(super) fn scanned_model(scene: &mut Scene) -> Result<()> {
    let layouts = Layout::some(&mut scene.choices);
    let primitive = if scene.choices.one_in(4) { scene.choices.any() } else { Primitive::Triangles };
    scene.improvise();
    for _ in 0..scene.choices.pick(&[1, 1, 2]) {
        let shape = Shape::scanned_model(&mut scene.choices.bulk(), primitive);
        one(scene, shape, &layouts, Route::Buffers, false)?;
    }
    Ok(())
}

/// Draws a few facets that each span tiles.
pub(super) fn large(scene: &mut Scene) -> Result<()> {
    scene.improvise();
    let shape = Shape::large(&mut scene.choices.bulk(), scene.size);
    let draw = Draw { shape, attributes: Vec::new(), noise: scene.choices.bulk() };
    submit(scene, |gl| draw.issue(gl, Route::Slices))
}

/// Draws in feedback mode, which shows the vertex stages' results before they are rounded.
pub(super) fn traced(scene: &mut Scene) -> Result<()> {
    let (layouts, primitive) = (Layout::some(&mut scene.choices), scene.choices.any());
    scene.improvise();
    let shape = Shape::new(&mut scene.choices, primitive, scene.size);
    let draw = Draw::new(scene, shape, &layouts)?;
    scene.gl.feedback_buffer(1000, FeedbackType::XyzwColorTexture)?;
    scene.gl.render_mode(RenderMode::Feedback)?;
    let drawn = draw.issue(&mut scene.gl, Route::ClientArrays);
    let recording = scene.gl.render_mode(RenderMode::Render)?;
    recording.feedback().chunks(16).for_each(|numbers| scene.observe_text(format!("feedback has {numbers:?}")));
    drawn
}

fn one(scene: &mut Scene, shape: Shape, layouts: &[Layout], route: Route, is_listed: bool) -> Result<()> {
    let draw = Draw::new(scene, shape, layouts)?;
    let result = if is_listed {
        scene.gl.new_list(1, ListMode::Compile)?;
        let compiled = draw.issue(&mut scene.gl, route);
        scene.gl.end_list().and(compiled).and_then(|()| submit(scene, |gl| gl.call_list(1)))
    } else {
        submit(scene, |gl| draw.issue(gl, route))
    };
    if scene.player.watches_draws {
        let keys = scene.gl.kernel_keys();
        scene.outcome.keys.push(keys);
        scene.observe_buffers();
    }
    result
}

fn submit(scene: &mut Scene, mut issue: impl FnMut(&mut Context) -> Result<()>) -> Result<()> {
    scene.outcome.draws += 1;
    match scene.player.draws {
        Draws::Whole => issue(&mut scene.gl),
        Draws::Skipped => Ok(()),
        Draws::InPieces => {
            let [width, height] = scene.size.map(|side| side as i32);
            let [left, bottom, right, top] = scene.scissor.unwrap_or([0, 0, width, height]);
            let starts = |from, to| (from..=to).step_by(PIECE as usize);
            let mut corners = starts(bottom, top).flat_map(|y| starts(left, right).map(move |x| (x, y)));
            let drawn = corners.try_for_each(|(x, y)| {
                transform::set_scissor(&mut scene.gl, Some([x, y, right.min(x + PIECE), top.min(y + PIECE)]))?;
                issue(&mut scene.gl)
            });
            transform::set_scissor(&mut scene.gl, scene.scissor).and(drawn)
        }
    }
}

impl<'a> Draw<'a> {
    fn new(Scene { gl, choices, .. }: &mut Scene, shape: Shape, layouts: &'a [Layout]) -> Result<Self> {
        // Thousands of points or lines that each fill the target would take minutes.
        if shape.positions.len() > 150 {
            gl.point_parameter(PointParameter::SizeMax, 3.0)?;
            gl.point_size(2.0)?;
            gl.line_width(1.0)?;
        }
        let attributes = layouts.iter().map(|layout| (layout, layout.values(choices, &shape.positions))).collect();
        Ok(Self { shape, attributes, noise: choices.bulk() })
    }

    fn issue(&self, gl: &mut Context, route: Route) -> Result<()> {
        let noise = &mut self.noise.clone();
        gl.color(noise.color());
        gl.secondary_color(noise.numbers::<3>(0.0, 0.5));
        gl.normal(noise.numbers::<3>(-1.0, 1.0));
        gl.fog_coord(noise.number(0.0, 2.0));
        gl.edge_flag(!noise.one_in(16));
        (0..UNITS).try_for_each(|unit| gl.multi_tex_coord(unit, noise.numbers::<3>(0.0, 1.0)))?;
        match route {
            Route::BeginEnd => self.begin_end(gl, noise),
            Route::Slices => self.slices(gl),
            Route::ClientArrays | Route::Buffers => {
                gl.push_client_attrib(ClientAttribGroups::all())?;
                gl.push_matrix()?;
                let drawn = self.arrays(gl, noise, route == Route::Buffers);
                gl.pop_matrix().and(gl.pop_client_attrib()).and(drawn)
            }
        }
    }

    fn begin_end(&self, gl: &mut Context, noise: &mut Choices) -> Result<()> {
        let material = noise.one_in(3).then(|| (noise.any::<Face>(), noise.pick(&lighting::COLORS)));
        // Short primitives that follow one another are drawn together.
        let restarts_after = if noise.one_in(3) { noise.pick(&[5, 12]) } else { usize::MAX };
        gl.begin(self.shape.primitive)?;
        for (place, index) in self.shape.order().into_iter().enumerate() {
            if place > 0 && place % restarts_after == 0 {
                gl.end()?;
                gl.begin(self.shape.primitive)?;
            }
            if let Some((face, parameter)) = material {
                gl.material(face, parameter, noise.color())?;
                gl.material(face, MaterialParameter::Shininess, lighting::exponent(noise))?;
            }
            for (layout, values) in &self.attributes {
                let value @ [x, y, z, _] = values[index as usize];
                match (layout.array, layout.size) {
                    (ClientArray::Vertex, 2) => gl.vertex([x, y]),
                    (ClientArray::Vertex, 3) => gl.vertex([x, y, z]),
                    (ClientArray::Vertex, _) => gl.vertex(value),
                    (ClientArray::Normal, _) => gl.normal([x, y, z]),
                    (ClientArray::Color, _) => gl.color(value),
                    (ClientArray::SecondaryColor, _) => gl.secondary_color([x, y, z]),
                    (ClientArray::FogCoord, _) => gl.fog_coord(x),
                    (ClientArray::EdgeFlag, _) => gl.edge_flag(x != 0.0),
                    (_, 4) => gl.multi_tex_coord(layout.unit, value)?,
                    _ => gl.multi_tex_coord(layout.unit, [x, y, z])?,
                }
            }
        }
        gl.end()
    }

    fn slices(&self, gl: &mut Context) -> Result<()> {
        let triples = |values: &Vec<[f32; 4]>| values.iter().map(|&[x, y, z, _]| [x, y, z]).collect::<Vec<_>>();
        let triples: Vec<_> = self.attributes.iter().map(|(_, values)| triples(values)).collect();
        let mut vertices = Vertices::new(&self.shape.positions);
        for ((layout, values), triples) in self.attributes.iter().zip(&triples) {
            vertices = match layout.array {
                ClientArray::Normal => vertices.normals(triples),
                ClientArray::Color => vertices.colors(values),
                ClientArray::SecondaryColor => vertices.secondary_colors(triples),
                ClientArray::TextureCoord if layout.size == 4 => vertices.tex_coords(layout.unit, values),
                ClientArray::TextureCoord => vertices.tex_coords(layout.unit, triples),
                _ => vertices,
            };
        }
        match &self.shape.indices {
            Some(indices) => gl.draw_indexed(self.shape.primitive, &vertices, indices),
            None => gl.draw(self.shape.primitive, &vertices),
        }
    }

    fn arrays(&self, gl: &mut Context, noise: &mut Choices, in_buffers: bool) -> Result<()> {
        let (mut blocks, mut buffer) = (Blocks::default(), 0);
        // Buffers are filled anew while queued draws still need their old contents.
        let mut store = |gl: &mut Context, target, bytes: Vec<u8>| {
            if !in_buffers {
                return Ok(blocks.add(bytes));
            }
            buffer += 1;
            gl.bind_buffer(target, buffer)?;
            gl.buffer_data(target, &bytes, BufferUsage::StaticDraw).map(|()| 0)
        };
        for (layout, values) in &self.attributes {
            let (bytes, stride) = layout.encode(values);
            let pointer = store(gl, BufferTarget::Array, bytes)? + layout.padding;
            gl.client_active_texture(layout.unit)?;
            gl.array_pointer(layout.array, layout.size, layout.ty, stride, pointer)?;
            gl.enable_client_state(layout.array)?;
            if layout.array == ClientArray::Vertex && layout.is_integer() && layout.size < 4 {
                gl.scale([INTEGER_SCALE.recip(); 3])?;
            }
        }
        let Shape { primitive, positions, indices } = &self.shape;
        let Some(indices) = indices else {
            gl.set_client_memory(blocks);
            // Now and then the range ends past the arrays, which is an error.
            let first = noise.pick(&[0, 0, 0, 1]);
            return gl.draw_arrays(*primitive, first, positions.len() as u32 - first + u32::from(noise.one_in(40)));
        };
        let (index_type, bytes) = match noise.below(3) {
            0 if positions.len() <= 256 => {
                (IndexType::UnsignedByte, indices.iter().map(|&index| index as u8).collect())
            }
            1 => (IndexType::UnsignedShort, indices.iter().flat_map(|&index| (index as u16).to_ne_bytes()).collect()),
            _ => (IndexType::UnsignedInt, bytemuck::cast_slice(indices).to_vec()),
        };
        let pointer = store(gl, BufferTarget::ElementArray, bytes)?;
        gl.set_client_memory(blocks);
        gl.draw_elements(*primitive, indices.len() as u32, index_type, pointer)
    }
}
