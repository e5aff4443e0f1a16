//! The varying stage: each vertex's colours, texture coordinates, fog distance and point size.

use std::cell::OnceCell;
use std::mem::offset_of;

use cullet_pipeline::{
    Attribute, Format, MaterialProperty, RasterUniforms, Side, TEXTURE_UNITS, TexCoordUniforms, TexGen, Transform,
    VaryingKey,
};

use crate::arguments::{VertexArguments, uniforms};
use crate::emit::{F32x4, GROUP, I32x4, Int, Rgba, Typed, Vector, WORD, store_columns};
use crate::fetch::{Array, Vertices};
use crate::lighting::{LitVertices, falloff};
use crate::math::{Vec3, Vec4, dot, dot_at, normalize};

pub fn emit<'a>(key: &VaryingKey, arguments: Int<'a>) -> Int<'a> {
    let e = arguments.emitter();
    let needed: Int = arguments.load(offset_of!(VertexArguments, needed));
    let varyings: Int = arguments.load(offset_of!(VertexArguments, results));
    let transform = uniforms!(arguments, transform);
    let constants = uniforms!(arguments, constants);
    let stride = WORD * key.layout().stride();
    Vertices::for_each(arguments, |vertices| {
        e.when(vertices.any_flag(needed).differs(0), || {
            let shaded = Shaded {
                key,
                arguments,
                transform,
                constants,
                vertices,
                fetched: [const { OnceCell::new() }; Attribute::COUNT],
                eye: [const { OnceCell::new() }; 4],
                normal: OnceCell::new(),
                reflection: OnceCell::new(),
            };
            let columns = shaded.varyings();
            store_columns(&vertices.places_in(varyings, stride), 0, stride, &columns);
        });
    });
    e.int(0)
}

/// A vector of vertices. Each of their values is made when something first asks for it.
struct Shaded<'a, 'k> {
    key: &'k VaryingKey,
    arguments: Int<'a>,
    transform: Int<'a>,
    constants: Int<'a>,
    vertices: &'k Vertices<'a>,
    fetched: [OnceCell<Vec4<'a>>; Attribute::COUNT],
    eye: [OnceCell<F32x4<'a>>; 4],
    normal: OnceCell<Vec3<'a>>,
    reflection: OnceCell<Vec3<'a>>,
}

impl<'a> Shaded<'a, '_> {
    fn varyings(&self) -> Vec<I32x4<'a>> {
        let state = &self.key.vertex;
        let mut words: Vec<I32x4> =
            self.colors().into_iter().flat_map(|color| [color.rb.cast(), color.ga.cast()]).collect();
        let mut floats: Vec<F32x4> = (0..TEXTURE_UNITS).flat_map(|unit| self.tex_coords(unit)).collect();
        if self.key.varyings.fog {
            floats.push(if state.fog_coord { self.component(Attribute::FOG_COORD, 0) } else { self.eye(2) });
        }
        if state.point_attenuation {
            let raster = uniforms!(self.arguments, raster);
            let depth = self.eye(2);
            let divisor = falloff(raster, offset_of!(RasterUniforms, point_attenuation), depth * depth);
            floats.push(raster.float(offset_of!(RasterUniforms, point_size)) / divisor.sqrt());
        }
        words.extend(floats.into_iter().map(Vector::cast::<I32x4>));
        words
    }

    /// An attribute's values, if it has an array.
    fn fetched(&self, attribute: Attribute) -> Option<Vec4<'a>> {
        let format = self.key.formats[attribute.index()]?;
        let fetch = || Array::new(self.arguments, attribute, format).fetch(self.vertices);
        Some(*self.fetched[attribute.index()].get_or_init(fetch))
    }

    fn component(&self, attribute: Attribute, axis: usize) -> F32x4<'a> {
        match self.fetched(attribute) {
            Some(value) => value.components()[axis],
            None => self.constants.float(GROUP * attribute.index() + WORD * axis),
        }
    }

    fn position(&self) -> Vec4<'a> {
        self.fetched(Attribute::POSITION).expect("a draw has positions")
    }

    fn eye(&self, axis: usize) -> F32x4<'a> {
        *self.eye[axis]
            .get_or_init(|| self.position().transformed(self.transform, offset_of!(Transform, eye_from_object), axis))
    }

    fn eye_xyz(&self) -> Vec3<'a> {
        [0, 1, 2].map(|axis| self.eye(axis))
    }

    fn normal(&self) -> Vec3<'a> {
        *self.normal.get_or_init(|| {
            let given = [0, 1, 2].map(|axis| self.component(Attribute::NORMAL, axis));
            // The matrix is 3×3, column by column.
            let row = |row: usize| dot_at(self.transform, offset_of!(Transform, normal) + WORD * row, 3 * WORD, given);
            let normal = [0, 1, 2].map(row);
            if self.key.vertex.normalize { normalize(normal) } else { normal }
        })
    }

    /// The line of sight, mirrored in the surface.
    fn reflection(&self) -> Vec3<'a> {
        *self.reflection.get_or_init(|| {
            let sight = normalize(self.eye_xyz());
            let normal = self.normal();
            let twice = dot(normal, sight) * 2.0;
            [0, 1, 2].map(|axis| sight[axis] - normal[axis] * twice)
        })
    }

    fn colors(&self) -> Vec<Rgba<'a>> {
        let count = self.key.varyings.colors.into();
        let Some(key) = &self.key.vertex.lighting else {
            let colors = &[Attribute::COLOR, Attribute::SECONDARY_COLOR][..count];
            return colors.iter().map(|&color| self.unlit(color)).collect();
        };
        // The exponent is used inside a branch, so it must not be fetched there for the first time.
        for side in [Side::Front, Side::Back] {
            self.fetched(Attribute::material(side, MaterialProperty::Shininess));
        }
        let vertices = LitVertices {
            key,
            lighting: uniforms!(self.arguments, lighting),
            eye: &|| self.eye_xyz(),
            normal: self.normal(),
            attribute: &|attribute, axis| self.component(attribute, axis),
        };
        vertices.colors(count)
    }

    fn unlit(&self, color: Attribute) -> Rgba<'a> {
        let array = self.key.formats[color.index()].map(|format| Array::new(self.arguments, color, format));
        match array {
            Some(array) if array.format == Format::RGBA8 => {
                let [pixels] = array.gather(self.vertices, |lanes| [lanes.words(0)]);
                Rgba::from_pixels(pixels)
            }
            _ => Rgba::from_floats([0, 1, 2, 3].map(|channel| self.component(color, channel))),
        }
    }

    /// Those of a unit's coordinates that the fragments need.
    fn tex_coords(&self, unit: usize) -> Vec<F32x4<'a>> {
        let key = &self.key.vertex.tex_coords[unit];
        let needed = (0..4).filter(|&axis| self.key.varyings.tex_coords[unit][axis]);
        let uniforms = || uniforms!(self.arguments, tex_coords) + unit * size_of::<TexCoordUniforms>();
        let coord = |axis: usize| {
            let plane = offset_of!(TexCoordUniforms, planes) + GROUP * axis;
            match key.generate[axis] {
                Some(TexGen::ObjectLinear) => self.position().dot(uniforms(), plane, WORD),
                Some(TexGen::EyeLinear) => {
                    Vec4::new([0, 1, 2, 3].map(|axis| self.eye(axis))).dot(uniforms(), plane, WORD)
                }
                Some(TexGen::NormalMap) if axis < 3 => self.normal()[axis],
                Some(TexGen::ReflectionMap) if axis < 3 => self.reflection()[axis],
                Some(TexGen::SphereMap) if axis < 2 => {
                    let [x, y, z] = self.reflection();
                    let shifted = [x, y, z + 1.0];
                    shifted[axis] * (0.5 / dot(shifted, shifted).sqrt()) + 0.5
                }
                _ => self.component(Attribute::tex_coord(unit), axis),
            }
        };
        if !key.matrix {
            return needed.map(coord).collect();
        }
        let coords = Vec4::new([0, 1, 2, 3].map(coord));
        let uniforms = uniforms();
        needed.map(|axis| coords.transformed(uniforms, offset_of!(TexCoordUniforms, matrix), axis)).collect()
    }
}
