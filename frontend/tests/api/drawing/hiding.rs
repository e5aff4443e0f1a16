//! Hierarchical Z and sketches drop work that cannot show. Through small scissor boxes no primitive is large, so nothing
//! is dropped, and the buffers must come out the same.

use super::*;

const SIZE: [u32; 2] = [150, 84];
/// The side of a scissor box. Every tile has several.
const PIECE: u32 = 50;

/// One draw, and the state that it changes from that of an opaque one.
#[derive(Debug)]
struct Item {
    primitive: Primitive,
    positions: Vec<[f32; 3]>,
    color: Rgba,
    compare: CompareFunc,
    quirk: Option<Quirk>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Quirk {
    NoDepthTest,
    KeepsDepth,
    KeepsRed,
    Blends,
    Stipples,
    CountsInStencil,
    CountsSamples,
    Scissors,
    /// The tiles are drawn before it, so it meets stored depths.
    ComesLater,
}

impl Item {
    fn new(random: &mut Random, usual_compares: [CompareFunc; 2]) -> Self {
        use Quirk::*;
        let quirks =
            [NoDepthTest, KeepsDepth, KeepsRed, Blends, Stipples, CountsInStencil, CountsSamples, Scissors, ComesLater];
        let (primitive, positions) = shape(random);
        let compare =
            if random.integer(0..10) == 0 { random.pick(&COMPARISONS).0 } else { random.pick(&usual_compares) };
        let quirk = (random.integer(0..4) == 0).then(|| random.pick(&quirks));
        Self { primitive, positions, color: random.color(), compare, quirk }
    }

    /// Returns the samples that passed, if it counts them.
    fn draw(&self, gl: &mut Context, piece: [u32; 4]) -> Result<u64> {
        let has = |quirk: Quirk| self.quirk == Some(quirk);
        if has(Quirk::ComesLater) {
            gl.finish()?;
        }
        let [x0, y0, x1, y1] = piece;
        let x0 = if has(Quirk::Scissors) { x0.max(21) } else { x0 };
        gl.scissor(x0 as i32, y0 as i32, x1 - x0, y1 - y0)?;
        switch(gl, Capability::DepthTest, !has(Quirk::NoDepthTest))?;
        switch(gl, Capability::Blend, has(Quirk::Blends))?;
        switch(gl, Capability::PolygonStipple, has(Quirk::Stipples))?;
        switch(gl, Capability::StencilTest, has(Quirk::CountsInStencil))?;
        gl.depth_mask(!has(Quirk::KeepsDepth))?;
        gl.color_mask([!has(Quirk::KeepsRed), true, true, true])?;
        gl.depth_func(self.compare)?;
        gl.color(self.color);
        let draw = |gl: &mut Context| gl.draw(self.primitive, &Vertices::new(&self.positions));
        if has(Quirk::CountsSamples) { samples_passed(gl, draw) } else { draw(gl).map(|()| 0) }
    }
}

/// Vertices in the unit cube, around a plane that may tie with others, nearly tie, or cross them.
fn shape(random: &mut Random) -> (Primitive, Vec<[f32; 3]>) {
    let base = random.pick(&[-1.0, -0.5, -0.2, 0.0, 0.0, 1e-5, 0.3, 0.6, 1.0]);
    let slopes = [(); 2].map(|()| random.pick(&[0.0, 0.0, 0.0, 2e-5, 0.1, -0.4]));
    let on_plane = |[x, y]: [f32; 2]| [x, y, base + x * slopes[0] + y * slopes[1]];
    let [x, y] = random.floats(-0.8..0.8);
    match random.integer(0..8) {
        0 | 1 => {
            let reach = random.pick(&[0.9, 2.0, 90.0]);
            let corners = [[-reach, -reach], [reach, -reach], [reach, reach], [-reach, reach]];
            (Primitive::Quads, corners.map(|[right, up]| on_plane([x + right, y + up])).into())
        }
        // A cone, which may have a gap.
        2 | 3 => {
            let step = std::f32::consts::TAU / random.pick(&[12.0, 12.0, 12.03]);
            let rim = (0..=12).map(|index| (index as f32 * step).sin_cos());
            let rim = rim.map(|(sin, cos)| on_plane([x + 2.0 * cos, y + 3.0 * sin]));
            (Primitive::TriangleFan, [[x, y, base * 0.5]].into_iter().chain(rim).collect())
        }
        // A strip that folds over itself.
        4 | 5 => (Primitive::TriangleStrip, (0..7).map(|_| random.floats::<3>(-1.5..1.5)).collect()),
        6 => {
            let near = |_| on_plane([x + random.float(-0.1..0.1), y + random.float(-0.2..0.2)]);
            (Primitive::Triangles, (0..12).map(near).collect())
        }
        _ => {
            let primitive = random.pick(&[Primitive::Lines, Primitive::Points]);
            (primitive, (0..2).map(|_| on_plane(random.floats(-1.0..1.0))).collect())
        }
    }
}

/// Draws the items through each of `pieces`, and returns what the queries counted.
fn play(gl: &mut Context, items: &[Item], pieces: &[[u32; 4]]) -> Result<u64> {
    gl.disable(Capability::ScissorTest)?;
    gl.depth_mask(true)?;
    gl.color_mask([true; 4])?;
    wipe(gl)?;
    gl.enable(Capability::ScissorTest)?;
    let mut passed = 0;
    for &piece in pieces {
        for item in items {
            passed += item.draw(gl, piece)?;
        }
    }
    Ok(passed)
}

/// Holds scenes that are drawn whole against the same in pieces. `buffers` reads what they leave.
fn compare_with_pieces<T: PartialEq>(gl: &mut Context, scenes: usize, buffers: fn(&mut Context) -> T) -> Result<()> {
    use CompareFunc::*;
    let [width, height] = SIZE;
    let corners =
        (0..height).step_by(PIECE as usize).flat_map(|y| (0..width).step_by(PIECE as usize).map(move |x| [x, y]));
    let pieces: Vec<_> = corners.map(|[x, y]| [x, y, width.min(x + PIECE), height.min(y + PIECE)]).collect();
    gl.blend_func(BlendFactor::SrcAlpha, BlendFactor::OneMinusSrcAlpha)?;
    gl.stencil_op(StencilOp::Keep, StencilOp::Invert, StencilOp::IncrementWrap)?;
    gl.polygon_stipple(&[0x5a; 128])?;
    gl.line_width(9.0)?;
    gl.point_size(100.0)?;
    let mut random = Random::default();
    for scene in 0..scenes {
        let (compares, clear) = random.pick(&[([Less, LessOrEqual], 1.0), ([Greater, GreaterOrEqual], 0.0)]);
        gl.clear_depth(random.pick(&[clear, clear, 0.5]))?;
        let items: Vec<_> = (0..random.integer(1..14)).map(|_| Item::new(&mut random, compares)).collect();
        let whole = (play(gl, &items, &[[0, 0, width, height]])?, buffers(gl));
        let in_pieces = (play(gl, &items, &pieces)?, buffers(gl));
        assert!(whole == in_pieces, "scene {scene}: {items:?}");
    }
    Ok(())
}

/// The bytes of one buffer, which are quick to compare.
fn bytes(gl: &mut Context, format: PixelFormat, ty: PixelType) -> Vec<u8> {
    let layout = PixelLayout::new(SIZE[0], SIZE[1], format, ty);
    let mut bytes = vec![0; gl.pack_len(layout)];
    gl.read_pixels(0, 0, layout, &mut bytes).unwrap();
    bytes
}

fn depth_bytes(gl: &mut Context) -> Vec<u8> {
    bytes(gl, PixelFormat::DepthComponent, PixelType::Float)
}

fn all_bytes(gl: &mut Context) -> [Vec<u8>; 3] {
    let colors = bytes(gl, PixelFormat::Rgba, PixelType::UnsignedByte);
    let stencils = bytes(gl, PixelFormat::StencilIndex, PixelType::UnsignedByte);
    [colors, depth_bytes(gl), stencils]
}

fn assert_took(gl: &mut Context, paths: &[&str]) {
    for (path, count) in gl.special_paths().iter() {
        assert!(count > 0 || !paths.contains(&format!("{path:?}").as_str()), "no scene takes {path:?}");
    }
}

#[test]
fn dropping_hidden_work_changes_no_buffer() -> Result<()> {
    use DepthBuffer::*;
    // With tiny budgets, stored depths are always read back.
    for (depth, samples, is_tiny) in [(Fixed16, 1, false), (Fixed24, 4, false), (Float, 1, true), (Float, 4, true)] {
        let builder = Context::builder(SIZE[0], SIZE[1]).stencil(true).depth(depth).samples(samples);
        let mut gl = builder.threads(1).tiny_budgets(is_tiny).build()?;
        compare_with_pieces(&mut gl, 300, all_bytes)?;
        assert_took(&mut gl, if is_tiny { &["DepthsReadBack"] } else { &[] });
        assert_took(&mut gl, &["BehindTile", "BehindLaterRecords", "HiddenSmallRecords", "HiddenUnderPatch"]);
    }
    Ok(())
}

#[test]
fn a_sketch_has_the_depths_that_drawing_gives() -> Result<()> {
    for format in [InternalFormat::DepthComponent16, InternalFormat::DepthComponent32F] {
        let mut gl = Context::builder(SIZE[0], SIZE[1]).threads(1).build()?;
        gl.bind_renderbuffer(1)?;
        gl.renderbuffer_storage_multisample(0, format, SIZE[0], SIZE[1])?;
        gl.bind_framebuffer(FramebufferTarget::Framebuffer, 1)?;
        gl.framebuffer_renderbuffer(FramebufferTarget::Framebuffer, AttachmentPoint::Depth, 1)?;
        gl.draw_buffer(ColorBuffer::None)?;
        gl.read_buffer(ColorBuffer::None)?;
        compare_with_pieces(&mut gl, 400, depth_bytes)?;
        assert_took(&mut gl, &["Sketched", "SketchDrawnOn", "BehindLaterRecords"]);
    }
    Ok(())
}
