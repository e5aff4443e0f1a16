//! A broken array stops a draw if the draw reads it, and only then.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use cullet::Capability::*;
use cullet::ClientArray::*;
use cullet::*;

use crate::support::*;
use crate::texture::{FLAT, show, upload};

type Step = fn(&mut Context) -> Result<()>;

const NOTHING: Step = |_| Ok(());
const LIT: Step = |gl| gl.enable(Lighting);
const OUTLINED: Step = |gl| gl.polygon_mode(Face::Front, PolygonMode::Line);
const FOGGED: Step = |gl| gl.enable(Fog).and(gl.fog(FogParameter::Source, FogSource::FogCoord));
const COLORLESS: Step = |gl| gl.color_mask([false; 4]);
const TEXTURED: Step = |gl| replaced(gl, InternalFormat::Rgba8);

fn replaced(gl: &mut Context, format: InternalFormat) -> Result<()> {
    upload(gl, 0, format, 1, &[GREEN])?;
    show(gl, FLAT, TextureFilter::Nearest)
}

/// Generates the first `count` coordinates of a texture.
fn generated(gl: &mut Context, count: usize, mode: TexGenMode) -> Result<()> {
    let coords = [
        (TexCoord::S, TextureGenS),
        (TexCoord::T, TextureGenT),
        (TexCoord::R, TextureGenR),
        (TexCoord::Q, TextureGenQ),
    ];
    for &(coord, capability) in &coords[..count] {
        gl.tex_gen(coord, TexGenParameter::Mode, mode)?;
        gl.enable(capability)?;
    }
    TEXTURED(gl)
}

fn sprites(gl: &mut Context) -> Result<()> {
    gl.tex_env(TexEnvTarget::PointSprite, TexEnvParameter::CoordReplace, true)?;
    gl.enable(PointSprite).and(TEXTURED(gl))
}

fn move_texture(gl: &mut Context) -> Result<()> {
    gl.matrix_mode(MatrixMode::Texture)?;
    gl.translate([0.5, 0.0, 0.0])
}

fn back_tracks_color(gl: &mut Context) -> Result<()> {
    gl.color_material(Face::Back, MaterialParameter::Diffuse)?;
    gl.enable(ColorMaterial).and(LIT(gl))
}

fn select(gl: &mut Context) -> Result<()> {
    gl.select_buffer(64)?;
    gl.render_mode(RenderMode::Select).map(drop)
}

fn feed_back(gl: &mut Context, ty: FeedbackType) -> Result<()> {
    gl.feedback_buffer(256, ty)?;
    gl.render_mode(RenderMode::Feedback).map(drop)
}

/// States in which quads do not read an array.
const UNREAD: &[(ClientArray, Step)] = &[
    (Normal, NOTHING),
    (Normal, |gl| generated(gl, 2, TexGenMode::EyeLinear)),
    (Normal, |gl| generated(gl, 2, TexGenMode::SphereMap).and(gl.disable(Texture2D))),
    (Normal, |gl| LIT(gl).and(COLORLESS(gl))),
    (Normal, |gl| LIT(gl).and(TEXTURED(gl))),
    (Normal, |gl| LIT(gl).and(select(gl))),
    (Color, LIT),
    (Color, back_tracks_color),
    (Color, COLORLESS),
    (Color, TEXTURED),
    (Color, select),
    (Color, |gl| feed_back(gl, FeedbackType::Xyz)),
    (SecondaryColor, NOTHING),
    (SecondaryColor, |gl| gl.enable(ColorSum).and(LIT(gl))),
    (SecondaryColor, |gl| gl.enable(ColorSum).and(feed_back(gl, FeedbackType::XyzwColorTexture))),
    (FogCoord, |gl| gl.enable(Fog)),
    (FogCoord, |gl| FOGGED(gl).and(gl.disable(Fog))),
    (TextureCoord, NOTHING),
    (TextureCoord, |gl| gl.enable(Texture2D)),
    (TextureCoord, |gl| gl.active_texture(1).and(TEXTURED(gl))),
    (TextureCoord, |gl| generated(gl, 2, TexGenMode::SphereMap)),
    (TextureCoord, |gl| generated(gl, 4, TexGenMode::ObjectLinear).and(move_texture(gl))),
    (TextureCoord, |gl| TEXTURED(gl).and(feed_back(gl, FeedbackType::XyzColor))),
    (TextureCoord, |gl| sprites(gl).and(gl.polygon_mode(Face::FrontAndBack, PolygonMode::Point))),
    (EdgeFlag, NOTHING),
    (EdgeFlag, |gl| gl.polygon_mode(Face::Back, PolygonMode::Line).and(gl.enable(CullFace))),
    (Index, NOTHING),
];

/// States in which they do.
const READ: &[(ClientArray, Step)] = &[
    (Vertex, NOTHING),
    (Normal, LIT),
    (Normal, |gl| generated(gl, 2, TexGenMode::SphereMap)),
    (Normal, |gl| LIT(gl).and(feed_back(gl, FeedbackType::XyzColor))),
    (Color, NOTHING),
    (Color, |gl| LIT(gl).and(gl.enable(ColorMaterial))),
    (Color, |gl| back_tracks_color(gl).and(gl.light_model(LightModelParameter::TwoSide, true))),
    (Color, |gl| COLORLESS(gl).and(gl.enable(AlphaTest)).and(gl.alpha_func(CompareFunc::Greater, 0.5))),
    (Color, |gl| replaced(gl, InternalFormat::Rgb8)),
    (Color, |gl| TEXTURED(gl).and(gl.tex_env(TexEnvTarget::TextureEnv, TexEnvParameter::Mode, TexEnvMode::Modulate))),
    (Color, |gl| COLORLESS(gl).and(feed_back(gl, FeedbackType::XyzColor))),
    (SecondaryColor, |gl| gl.enable(ColorSum)),
    (FogCoord, FOGGED),
    (TextureCoord, TEXTURED),
    (TextureCoord, sprites),
    (TextureCoord, |gl| generated(gl, 1, TexGenMode::ObjectLinear)),
    (TextureCoord, |gl| generated(gl, 2, TexGenMode::ObjectLinear).and(move_texture(gl))),
    (TextureCoord, |gl| feed_back(gl, FeedbackType::XyzColorTexture)),
    (EdgeFlag, OUTLINED),
    (EdgeFlag, |gl| OUTLINED(gl).and(select(gl))),
];

/// Ways to draw the square, each with whether it takes every array. The list is made before the state is set.
const DRAWS: [(Step, bool); 8] = [
    (|gl| gl.draw_arrays(Primitive::Quads, 0, 4), false),
    (|gl| gl.draw_elements(Primitive::Quads, 4, IndexType::UnsignedByte, 0), false),
    (|gl| gl.draw_range_elements(Primitive::Quads, 0..=3, 4, IndexType::UnsignedByte, 0), false),
    (|gl| gl.multi_draw_arrays(Primitive::Quads, [(0, 0), (0, 4)]), false),
    (|gl| gl.multi_draw_elements(Primitive::Quads, IndexType::UnsignedByte, [(0, 0), (4, 0)]), false),
    (|gl| gl.begin(Primitive::Quads).and((0..4).try_for_each(|index| gl.array_element(index))).and(gl.end()), true),
    (
        |gl| gl.new_list(2, ListMode::CompileAndExecute).and(gl.draw_arrays(Primitive::Quads, 0, 4)).and(gl.end_list()),
        true,
    ),
    (|gl| gl.call_list(1), true),
];

/// Ways to spoil the buffer that an array lies in.
const DAMAGE: [Step; 3] = [
    |gl| gl.buffer_data_zeroed(BufferTarget::Array, 3, BufferUsage::StaticDraw),
    |gl| gl.map_buffer(BufferTarget::Array, BufferAccess::ReadOnly).map(drop),
    |gl| gl.delete_buffers(&[3]),
];

/// Holds nothing, and notes that it was asked.
struct NoMemory(Arc<AtomicBool>);

impl ClientMemory for NoMemory {
    fn bytes(&self, _: usize, _: usize) -> Option<&[u8]> {
        self.0.store(true, Ordering::Relaxed);
        None
    }
}

fn context_with_square() -> Result<Context> {
    let mut gl = Context::builder(8, 8).threads(1).build()?;
    gl.bind_buffer(BufferTarget::Array, 1)?;
    gl.buffer_data(BufferTarget::Array, &SQUARE.map(|[x, y]| [0.7 * x, 0.7 * y]), BufferUsage::StaticDraw)?;
    gl.interleaved_arrays(InterleavedFormat::V2f, 0, 0)?;
    gl.bind_buffer(BufferTarget::ElementArray, 2)?;
    gl.buffer_data(BufferTarget::ElementArray, &[0u8, 1, 2, 3], BufferUsage::StaticDraw)?;
    Ok(gl)
}

/// Enables an array in a damaged buffer, or without `damage` in the client's memory.
fn break_array(gl: &mut Context, array: ClientArray, damage: Option<Step>) -> Result<()> {
    let (size, component_type) = match array {
        EdgeFlag | Index => (1, ComponentType::UnsignedByte),
        FogCoord => (1, ComponentType::Float),
        _ => (3, ComponentType::Float),
    };
    gl.bind_buffer(BufferTarget::Array, if damage.is_some() { 3 } else { 0 })?;
    gl.array_pointer(array, size, component_type, 0, 0)?;
    gl.enable_client_state(array)?;
    damage.map_or(Ok(()), |damage| {
        gl.buffer_data_zeroed(BufferTarget::Array, 64, BufferUsage::StaticDraw).and(damage(gl))
    })
}

/// All that a draw left behind.
fn outcome(gl: &mut Context) -> (Vec<[u8; 4]>, u64, Recording) {
    (picture(gl), gl.stats().facets_submitted, gl.render_mode(RenderMode::Render).unwrap())
}

/// Checks each way to draw with each way to break the array.
fn check(case: usize, array: ClientArray, set_up: Step, is_read: bool) -> Result<()> {
    let plain = &mut context_with_square()?;
    let untouched = outcome(plain);
    set_up(plain)?;
    plain.draw_arrays(Primitive::Quads, 0, 4)?;
    let drawn = outcome(plain);
    assert_ne!(drawn, untouched, "case {case}");

    for (way, (draw, takes_every_array)) in DRAWS.into_iter().enumerate() {
        for damage in DAMAGE.map(Some).into_iter().chain([None]) {
            let (gl, was_asked) = (&mut context_with_square()?, Arc::new(AtomicBool::new(false)));
            break_array(gl, array, damage)?;
            gl.new_list(1, ListMode::Compile).and(gl.draw_arrays(Primitive::Quads, 0, 4)).and(gl.end_list())?;
            gl.set_client_memory(NoMemory(was_asked.clone()));
            set_up(gl)?;
            let what = format!("case {case}, {array:?}, way {way}");
            let expected_error = is_read.then_some(ErrorCode::InvalidOperation);
            assert_eq!(draw(gl).err().map(|error| error.code()), expected_error, "{what}");
            assert_eq!(gl.get_error().map(|error| error.code()), expected_error, "{what}");
            assert_eq!(&outcome(gl), if is_read { &untouched } else { &drawn }, "{what}");
            assert!(is_read || takes_every_array || !was_asked.load(Ordering::Relaxed), "{what}");
        }
    }
    Ok(())
}

#[test]
fn an_unread_array_is_not_touched_and_stops_nothing() -> Result<()> {
    UNREAD.iter().enumerate().try_for_each(|(case, &(array, set_up))| check(case, array, set_up, false))
}

#[test]
fn a_broken_array_that_is_read_draws_nothing() -> Result<()> {
    READ.iter().enumerate().try_for_each(|(case, &(array, set_up))| check(case, array, set_up, true))
}

#[test]
fn only_the_slices_that_are_read_must_be_long_enough() -> Result<()> {
    let square = Vertices::new(&SQUARE);
    for (cases, is_read) in [(UNREAD, false), (READ, true)] {
        for (case, &(array, set_up)) in cases.iter().enumerate() {
            let vertices = match array {
                Normal => square.normals(&[[0f32; 3]]),
                Color => square.colors(&[RED]),
                SecondaryColor => square.secondary_colors(&[[0f32; 3]]),
                FogCoord => square.fog_coords(&[[0f32]]),
                TextureCoord => square.tex_coords(0, &[[0f32; 2]]),
                EdgeFlag => square.edge_flags(&[true]),
                _ => continue,
            };
            let gl = &mut context();
            set_up(gl)?;
            assert_eq!(gl.draw(Primitive::Quads, &vertices).is_err(), is_read, "case {case}");
            assert_eq!(gl.draw_indexed(Primitive::Quads, &vertices, &[3u8, 0, 1, 2]).is_err(), is_read, "case {case}");
        }
    }
    Ok(())
}

#[test]
fn what_is_read_follows_the_state_and_the_primitive() -> Result<()> {
    let gl = &mut context_with_square()?;
    break_array(gl, EdgeFlag, None)?;
    break_array(gl, Color, None)?;
    back_tracks_color(gl)?;
    gl.draw_arrays(Primitive::Quads, 0, 4)?;
    OUTLINED(gl)?;
    assert_fails(gl, ErrorCode::InvalidOperation, |gl| gl.draw_arrays(Primitive::Quads, 0, 4));
    gl.draw_arrays(Primitive::TriangleFan, 0, 4)?;
    gl.light_model(LightModelParameter::TwoSide, true)?;
    gl.draw_arrays(Primitive::LineLoop, 0, 4)?;
    assert_fails(gl, ErrorCode::InvalidOperation, |gl| gl.draw_arrays(Primitive::TriangleFan, 0, 4));
    gl.disable_client_state(Vertex)?;
    gl.draw_arrays(Primitive::TriangleFan, 0, 4)
}

#[test]
fn an_unread_array_still_hides_the_current_value() -> Result<()> {
    let gl = &mut context();
    generated(gl, 2, TexGenMode::ObjectLinear)?;
    upload(gl, 0, InternalFormat::Rgba8, 2, &[RED, GREEN])?;
    // This q would halve s, which is three quarters everywhere.
    gl.tex_coord([0.0, 0.0, 0.0, 2.0]);
    gl.tex_gen(TexCoord::S, TexGenParameter::ObjectPlane, [0.0, 0.0, 0.0, 0.75])?;
    gl.draw(Primitive::Quads, &Vertices::new(&SQUARE).tex_coords(0, &[[0f32; 2]]))?;
    assert_filled(gl, GREEN);
    gl.draw(Primitive::Quads, &Vertices::new(&SQUARE))?;
    assert_filled(gl, RED);
    Ok(())
}
