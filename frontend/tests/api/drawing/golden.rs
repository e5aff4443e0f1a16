//! Whole pictures, compared exactly with those in `tests/golden`.
//!
//! They show that the arithmetic is the same on every machine and from one version to the next. After changing it on
//! purpose, run these tests with `CULLET_RENEW_GOLDEN=1` and look at the new pictures.

use std::f32::consts::TAU;
use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use libm::sincosf;

use super::*;
use crate::support::picture;
use crate::texture::{FLAT, upload};

const SIZE: [u32; 2] = [160, 120];

fn load(path: &Path) -> Vec<Rgba> {
    let file = File::open(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    let mut pixels = vec![BLANK; (SIZE[0] * SIZE[1]) as usize];
    png::Decoder::new(BufReader::new(file)).read_info().unwrap().next_frame(pixels.as_flattened_mut()).unwrap();
    pixels
}

fn save(path: &Path, pixels: &[Rgba]) {
    let mut encoder = png::Encoder::new(File::create(path).unwrap(), SIZE[0], SIZE[1]);
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_compression(png::Compression::High);
    encoder.write_header().unwrap().write_image_data(pixels.as_flattened()).unwrap();
}

fn check(name: &str, samples: u32, scene: impl Fn(&mut Context) -> Result<()>) {
    let golden = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/golden/{name}.png"));
    on_each_backend_of(Context::builder(SIZE[0], SIZE[1]).alpha(false).stencil(true).samples(samples), |gl| {
        gl.clear_color([0.1, 0.12, 0.18, 1.0]).and(wipe(gl)).and(scene(gl))?;
        let actual = picture(gl);
        if std::env::var_os("CULLET_RENEW_GOLDEN").is_some() {
            save(&golden, &actual);
        }
        let expected = load(&golden);
        if actual != expected {
            let mark =
                |(new, old): (&Rgba, &Rgba)| if new == old { [old[1] / 3, old[1] / 3, old[1] / 3, 255] } else { RED };
            let stem = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
            save(&stem.with_extension("actual.png"), &actual);
            save(&stem.with_extension("diff.png"), &actual.iter().zip(&expected).map(mark).collect::<Vec<_>>());
            panic!("{name} has changed: see {}.actual.png and .diff.png", stem.display());
        }
        Ok(())
    });
}

/// Looks down on the origin, through a part of the window.
fn aim(gl: &mut Context, [x, y]: [i32; 2], [width, height]: [u32; 2]) -> Result<()> {
    gl.viewport(x, y, width, height).and(project(gl, |gl| gl.frustum(-0.4, 0.4, -0.3, 0.3, 1.0, 60.0)))?;
    gl.load_identity().and(gl.translate([0.0, 0.0, -4.5])).and(gl.rotate(25.0, [1.0, 0.0, 0.0]))?;
    gl.enable(Capability::DepthTest)
}

/// A ring around the z axis, with its front faces outside.
fn torus(gl: &mut Context, rings: u16, sides: u16) -> Result<()> {
    for ring in 0..rings {
        gl.begin(Primitive::QuadStrip)?;
        for (ring, side) in (0..=sides).flat_map(|side| [(ring, side), (ring + 1, side)]) {
            let [(y, x), (z, out)] = [(ring, rings), (side, sides)]
                .map(|(step, steps)| sincosf(TAU * f32::from(step % steps) / f32::from(steps)));
            gl.normal([x * out, y * out, z]);
            gl.vertex([x * (0.8 + 0.35 * out), y * (0.8 + 0.35 * out), 0.35 * z]);
        }
        gl.end()?;
    }
    Ok(())
}

/// Gold outside, and blue inside.
fn light(gl: &mut Context) -> Result<()> {
    gl.light(0, LightParameter::Position, [-2.0, 3.0, 4.0, 1.0])?;
    gl.light_model(LightModelParameter::TwoSide, true).and(gl.light_model(LightModelParameter::LocalViewer, true))?;
    gl.material(Face::Front, MaterialParameter::AmbientAndDiffuse, [0.9, 0.6, 0.15, 1.0])?;
    gl.material(Face::Back, MaterialParameter::AmbientAndDiffuse, [0.2, 0.5, 1.0, 1.0])?;
    gl.material(Face::Front, MaterialParameter::Specular, [0.7; 4])?;
    gl.material(Face::Front, MaterialParameter::Shininess, 30.0)?;
    enable(gl, &[Capability::Lighting, Capability::Light0])
}

/// A cut ring: whole, without its back faces, without its front faces, and with those as outlines.
#[test]
fn faces() {
    check("faces", 1, |gl| {
        for (corner, culled, mode) in [
            ([0, 60], None, PolygonMode::Fill),
            ([80, 60], Some(Face::Back), PolygonMode::Fill),
            ([0, 0], Some(Face::Front), PolygonMode::Fill),
            ([80, 0], None, PolygonMode::Line),
        ] {
            aim(gl, corner, [80, 60]).and(light(gl))?;
            gl.clip_plane(0, [-0.4, 0.0, -1.0, 0.25]).and(gl.enable(Capability::ClipPlane0))?;
            switch(gl, Capability::CullFace, culled.is_some()).and(gl.cull_face(culled.unwrap_or(Face::Back)))?;
            gl.polygon_mode(Face::Front, mode).and(torus(gl, 16, 8))?;
        }
        Ok(())
    });
}

/// A ring that is mirrored in a mipmapped floor, which runs from behind the eye into fog.
#[test]
fn reflection() {
    let floor = |gl: &mut Context| {
        let corners = [[-30.0, 9.0], [30.0, 9.0], [30.0, -50.0], [-30.0, -50.0f32]];
        gl.draw(Primitive::Quads, &Vertices::new(&corners.map(|[x, z]| [x, 0.0, z])).tex_coords(0, &corners))
    };
    let ring = |gl: &mut Context, up: f32| {
        gl.push_attrib(AttribGroups::all()).and(gl.push_matrix())?;
        gl.front_face(if up > 0.0 { Winding::CounterClockwise } else { Winding::Clockwise })?;
        gl.scale([1.0, up, 1.0]).and(light(gl)).and(gl.enable(Capability::RescaleNormal))?;
        gl.translate([0.0, 0.6, 0.0]).and(gl.rotate(30.0, [0.0, 1.0, 0.0])).and(gl.scale([0.52; 3]))?;
        torus(gl, 48, 24).and(gl.pop_matrix()).and(gl.pop_attrib())
    };
    check("reflection", 4, |gl| {
        aim(gl, [0, 0], SIZE).and(gl.enable(Capability::CullFace))?;
        ring(gl, 1.0).and(ring(gl, -1.0))?;
        let checks: Vec<_> = (0..1024)
            .map(|at| if (at / 16 + at / 512) % 2 == 0 { [220, 220, 210, 170] } else { [40, 90, 70, 110] })
            .collect();
        gl.tex_parameter(FLAT, TexParameter::GenerateMipmap, true)?;
        gl.tex_parameter(FLAT, TexParameter::MinFilter, TextureFilter::LinearMipmapLinear)?;
        upload(gl, 0, InternalFormat::Rgba, 32, &checks)?;
        gl.fog(FogParameter::Mode, FogMode::Exp2).and(gl.fog(FogParameter::Density, 0.1))?;
        gl.fog(FogParameter::Color, [0.1, 0.12, 0.18, 1.0])?;
        gl.blend_func(BlendFactor::SrcAlpha, BlendFactor::OneMinusSrcAlpha)?;
        enable(gl, &[Capability::Texture2D, Capability::Blend, Capability::Fog]).and(floor(gl))
    });
}

/// Wheels of lines over rows of points: plain, stippled and smooth.
#[test]
fn strokes() {
    check("strokes", 1, |gl| {
        gl.blend_func(BlendFactor::SrcAlpha, BlendFactor::OneMinusSrcAlpha).and(gl.line_stipple(2, 0x3333))?;
        let smooth = [Capability::LineSmooth, Capability::PointSmooth, Capability::Blend];
        for (x, capabilities) in [(27.3, &[][..]), (80.0, &[Capability::LineStipple]), (132.6, &smooth)] {
            gl.push_attrib(AttribGroups::ENABLE).and(enable(gl, capabilities))?;
            for step in 0..14u8 {
                let (sin, cos) = sincosf(TAU * f32::from(step) / 14.0);
                let spoke = [6.0, 25.0].map(|radius| [x + radius * cos, 84.2 + 1.3 * radius * sin]);
                gl.line_width(1.0 + f32::from(step) / 5.0)?;
                gl.draw(
                    Primitive::Lines,
                    &Vertices::new(&spoke).colors(&[WHITE, [step * 19, 120, 255 - step * 19, 255]]),
                )?;
                gl.color([255, 90 + step * 12, 60]);
                gl.point_size(1.0 + f32::from(step) * 0.6)?;
                primitive(
                    gl,
                    Primitive::Points,
                    &[[x + f32::from(step % 4) * 11.2 - 17.0, 42.0 - f32::from(step / 4) * 11.3]],
                )?;
            }
            gl.pop_attrib()?;
        }
        Ok(())
    });
}
