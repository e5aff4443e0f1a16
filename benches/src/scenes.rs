//! The scenes. Each stresses another part of the pipeline.

use cullet::{
    BlendFactor, Capability, ClientArray, CompareFunc, Face, FogMode, FogParameter, LightParameter, MaterialParameter,
    PolygonMode, Primitive, Result, TextureFilter, Winding,
};

use crate::assets::{Random, sheet};
use crate::stage::{BACKDROP, Place, Stage};

/// Something to draw.
#[derive(Clone, Copy)]
pub struct Scene {
    /// Its name in reports.
    pub name: &'static str,
    /// The frame's width and height.
    pub size: [u32; 2],
    /// Runs once.
    pub set_up: fn(&mut Stage) -> Result<()>,
    /// Draws a frame, at a time from 1 to 8.
    pub draw: fn(&mut Stage, f32) -> Result<()>,
}

const HD: [u32; 2] = [1280, 720];
const FULL_HD: [u32; 2] = [1920, 1080];

/// The scenes that means are taken over: all but [`OVERDRAW`].
pub const ALL: [Scene; 12] =
    [CROWD, CULLED, LIT, THUMBNAIL, IMMEDIATE, WIRE, SHADOW, CHURN, FILL, HIDDEN, TERRAIN, SPRITES];

/// 24 models, 1.7 M triangles of about a pixel each: transform, cull and setup.
pub const CROWD: Scene = Scene {
    name: "crowd",
    size: FULL_HD,
    set_up: |stage| stage.bind_mesh(stage.model, &[ClientArray::Color]),
    draw: |stage, time| stage.draw_at(crowd_places(time)),
};

pub(crate) fn crowd_places(time: f32) -> impl Iterator<Item = Place> {
    (0..24_u8).map(move |index| Place {
        position: [(f32::from(index % 6) - 2.5) * 2.2, (f32::from(index / 6) - 1.5) * 2.0, -9.0],
        turn: 15.0 * f32::from(index) + time,
        scale: 1.0,
    })
}

/// Eight sheets of 131 k triangles, of which only the last faces the eye: the cull rate.
pub const CULLED: Scene = Scene {
    name: "culled",
    size: HD,
    set_up: |stage| stage.bind_mesh(&sheet(256, 0.0, 1.0), &[ClientArray::Color]),
    draw: |stage, time| {
        culled_places(time).try_for_each(|(front, place)| {
            stage.gl.front_face(front)?;
            stage.draw_at([place])
        })
    },
};

pub(crate) fn culled_places(time: f32) -> impl Iterator<Item = (Winding, Place)> {
    (0..8_u8).map(move |index| {
        let (front, scale) = if index < 7 { (Winding::Clockwise, 1.2) } else { (Winding::CounterClockwise, 0.3) };
        (front, Place { position: [0.0, 0.0, -3.0], turn: 2.0 * f32::from(index) + time, scale })
    })
}

/// One model under two lights, close up.
pub const LIT: Scene = Scene {
    name: "lit",
    size: FULL_HD,
    set_up: |stage| stage.bind_mesh(stage.model, &[ClientArray::Normal]).and_then(|()| two_lights(stage)),
    draw: |stage, time| stage.draw_at([close_up(time)]),
};

pub(crate) fn close_up(time: f32) -> Place {
    Place { position: [0.0, 0.0, -2.6], turn: 20.0 + time, scale: 1.0 }
}

fn two_lights(Stage { gl, .. }: &mut Stage) -> Result<()> {
    for capability in [Capability::Lighting, Capability::Light0, Capability::Light1, Capability::Normalize] {
        gl.enable(capability)?;
    }
    gl.light(0, LightParameter::Position, [1.0, 1.0, 2.0, 0.0])?;
    gl.light(1, LightParameter::Position, [-3.0, 1.0, 0.0, 1.0])?;
    gl.light(1, LightParameter::Diffuse, [0.2, 0.3, 0.6, 1.0])?;
    gl.material(Face::FrontAndBack, MaterialParameter::Diffuse, [0.8, 0.6, 0.4, 1.0])?;
    gl.material(Face::FrontAndBack, MaterialParameter::Specular, [0.5, 0.5, 0.5, 1.0])?;
    gl.material(Face::FrontAndBack, MaterialParameter::Shininess, 30.0)
}

/// The same in a frame so small that most triangles cover no sample.
pub const THUMBNAIL: Scene = Scene { name: "thumbnail", size: [128, 128], ..LIT };

/// The same, sent with one call for each attribute.
pub const IMMEDIATE: Scene = Scene {
    name: "immediate",
    size: HD,
    set_up: two_lights,
    draw: |stage, time| {
        stage.go_to(close_up(time))?;
        stage.gl.begin(Primitive::Triangles)?;
        for &index in &stage.model.indices {
            let vertex = &stage.model.vertices[index as usize];
            stage.gl.normal(vertex.normal);
            stage.gl.vertex(vertex.position);
        }
        stage.gl.end()
    },
};

/// The model as an outline, its back faces culled.
pub const WIRE: Scene = Scene {
    name: "wire",
    set_up: |stage| (CROWD.set_up)(stage).and_then(|()| stage.gl.polygon_mode(Face::FrontAndBack, PolygonMode::Line)),
    ..LIT
};

/// Six models as a shadow map draws them: depth only, front faces culled, offset. A backdrop then shows the depth.
pub const SHADOW: Scene = Scene {
    name: "shadow",
    size: [2048, 2048],
    set_up: |stage| (CROWD.set_up)(stage).and_then(|()| stage.gl.polygon_offset(2.0, 4.0)),
    draw: |stage, time| {
        stage.gl.color_mask([false; 4])?;
        stage.gl.cull_face(Face::Front)?;
        stage.gl.enable(Capability::PolygonOffsetFill)?;
        stage.draw_at(shadow_places(time))?;
        let gl = &mut stage.gl;
        gl.color_mask([true; 4])?;
        gl.cull_face(Face::Back)?;
        gl.disable(Capability::PolygonOffsetFill)?;
        gl.load_identity()?;
        gl.color([1.0; 3]);
        gl.translate([0.0, 0.0, -9.0])?;
        gl.rect([-4.0; 2], [4.0; 2])
    },
};

pub(crate) fn shadow_places(time: f32) -> impl Iterator<Item = Place> {
    (0..6_u8).map(move |index| Place {
        position: [(f32::from(index % 3) - 1.0) * 1.2, (f32::from(index / 3) - 0.5) * 1.6, -4.5],
        turn: 60.0 * f32::from(index) + time,
        scale: 1.0,
    })
}

/// 4,000 small draws, each under another of 96 states: the state tracker and its cache.
pub const CHURN: Scene = Scene {
    name: "churn",
    size: HD,
    set_up: |stage| {
        stage.bind_mesh(&sheet(2, 0.0, 1.0), &[ClientArray::Color, ClientArray::TextureCoord])?;
        stage.bind_pattern(32, TextureFilter::Linear)?;
        stage.gl.blend_func(BlendFactor::SrcAlpha, BlendFactor::OneMinusSrcAlpha)
    },
    draw: |stage, time| {
        (0..4000_u16).try_for_each(|index| {
            let (gl, state) = (&mut stage.gl, usize::from(index) * 37 % 96);
            gl.cull_face([Face::Back, Face::Front, Face::FrontAndBack][state / 32])?;
            gl.front_face(if state & 1 != 0 { Winding::Clockwise } else { Winding::CounterClockwise })?;
            gl.set_enabled(Capability::CullFace, state & 2 != 0)?;
            gl.set_enabled(Capability::Texture2D, state & 4 != 0)?;
            gl.set_enabled(Capability::Blend, state & 8 != 0)?;
            gl.depth_func(if state & 16 != 0 { CompareFunc::LessOrEqual } else { CompareFunc::Less })?;
            stage.draw_at([Place {
                position: [(f32::from(index % 80) - 39.5) * 0.1, (f32::from(index / 80) - 24.5) * 0.09, -5.0],
                turn: 180.0 * f32::from(index % 3) + 10.0 + time,
                scale: 0.04,
            }])
        })
    },
};

/// Eight screen-filling, tilted, smoothly shaded layers, far to near: rejecting what later layers cover.
pub const FILL: Scene = Scene {
    name: "fill",
    size: FULL_HD,
    set_up: |stage| stage.bind_mesh(&sheet(2, 0.0, 4.0), &[ClientArray::Color]),
    draw: |stage, time| stage.draw_at(fill_places(time)),
};

/// The same layers, each blended over the last, so that none is hidden: the fill rate.
pub const OVERDRAW: Scene = Scene {
    name: "overdraw",
    set_up: |stage| {
        let mut layer = sheet(2, 0.0, 4.0);
        for (vertex, alpha) in layer.vertices.iter_mut().zip((40..130).step_by(10)) {
            vertex.color[3] = alpha;
        }
        stage.bind_mesh(&layer, &[ClientArray::Color])?;
        stage.gl.enable(Capability::Blend)?;
        stage.gl.blend_func(BlendFactor::SrcAlpha, BlendFactor::OneMinusSrcAlpha)
    },
    ..FILL
};

pub(crate) fn fill_places(time: f32) -> impl Iterator<Item = Place> {
    (0..8_u8).map(move |index| layer(f32::from(index) - 12.0, time))
}

fn layer(z: f32, time: f32) -> Place {
    Place { position: [0.0, 0.0, z], turn: 10.0 + time, scale: 20.0 }
}

/// Sixteen textured layers, near to far: early depth rejection.
pub const HIDDEN: Scene = Scene {
    name: "hidden",
    size: FULL_HD,
    set_up: |stage| {
        (FILL.set_up)(stage)?;
        stage.gl.enable_client_state(ClientArray::TextureCoord)?;
        stage.bind_pattern(256, TextureFilter::Linear)
    },
    draw: |stage, time| stage.draw_at(hidden_places(time)),
};

pub(crate) fn hidden_places(time: f32) -> impl Iterator<Item = Place> {
    (0..16_u8).map(move |index| layer(-5.0 - 0.5 * f32::from(index), time))
}

/// Trilinear, fogged hills that pass behind the eye: clipping and texture sampling.
pub const TERRAIN: Scene = Scene {
    name: "terrain",
    size: FULL_HD,
    set_up: |stage| {
        stage.bind_mesh(&sheet(128, 0.02, 12.0), &[ClientArray::Color, ClientArray::TextureCoord])?;
        stage.bind_pattern(512, TextureFilter::LinearMipmapLinear)?;
        stage.gl.enable(Capability::Fog)?;
        stage.gl.fog(FogParameter::Mode, FogMode::Linear)?;
        stage.gl.fog(FogParameter::Start, 5.0)?;
        stage.gl.fog(FogParameter::End, 70.0)?;
        stage.gl.fog(FogParameter::Color, BACKDROP)
    },
    draw: |stage, time| {
        stage.gl.load_identity()?;
        stage.gl.rotate(-68.0, [1.0, 0.0, 0.0])?;
        stage.gl.translate([0.0, 10.0, -4.0])?;
        stage.gl.rotate(time, [0.0, 0.0, 1.0])?;
        stage.gl.scale([60.0; 3])?;
        stage.draw_mesh()
    },
};

/// 3,000 blended, bilinear sprites: the worst case for narrow SIMD.
pub const SPRITES: Scene = Scene {
    name: "sprites",
    size: FULL_HD,
    set_up: |stage| {
        stage.bind_pattern(64, TextureFilter::Linear)?;
        stage.gl.enable(Capability::Blend)?;
        stage.gl.blend_func(BlendFactor::SrcAlpha, BlendFactor::OneMinusSrcAlpha)?;
        stage.gl.disable(Capability::DepthTest)
    },
    draw: |Stage { gl, .. }, time| {
        let mut random = Random(7);
        gl.load_identity()?;
        gl.rotate(3.0 * time, [0.0, 0.0, 1.0])?;
        gl.begin(Primitive::Quads)?;
        for _ in 0..3000 {
            let [right, up, away, tint] = [(); 4].map(|()| random.uniform());
            gl.color([tint, 0.8, 1.0 - tint, 0.7]);
            for [u, v] in [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]] {
                gl.tex_coord([u, v]);
                gl.vertex([7.0 * right - 3.5 + 0.2 * u, 4.0 * up - 2.0 + 0.2 * v, -3.0 - 2.0 * away]);
            }
        }
        gl.end()
    },
};
