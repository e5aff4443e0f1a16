//! The varying stage: each vertex's colours, texture coordinates, fog distance and point size.

use cullet_pipeline::{
    Attribute, Format, LANES, Side, TEXTURE_UNITS, TexCoordKey, TexCoordUniforms, TexGen, VaryingJob, VaryingKey,
};

use crate::fetch::fetch;
use crate::lighting::{falloff, light};
use crate::math::{Vec3, Vec4, dot, dot4, from_byte, normalize, pack, to_fixed, transform, xyz};

/// A vertex in the spaces that lighting and texgen work in.
#[derive(Default)]
struct Place {
    object: Vec4,
    eye: Vec4,
    normal: Vec3,
}

/// Fills in the varyings of each vertex that is needed.
pub fn varying(key: &VaryingKey, job: VaryingJob) {
    let (layout, state, uniforms) = (key.layout(), &key.vertex, job.uniforms);
    let generates = state.tex_coords.iter().any(|unit| unit.generate != [None; 4]);
    let needs_place = state.lighting.is_some() || generates || state.point_attenuation || key.varyings.fog;
    for (vertex, &index) in job.indices.iter().enumerate() {
        if job.needed[vertex / LANES] == 0 {
            continue;
        }
        let attribute = |attribute: Attribute| match key.formats[attribute.index()] {
            Some(format) => fetch(format, &job.streams[attribute.index()], index),
            None => uniforms.constants[attribute.index()],
        };
        let mut place = Place::default();
        if needs_place {
            place.object = attribute(Attribute::POSITION);
            place.eye = transform(&uniforms.transform.eye_from_object, place.object);
            let (matrix, normal) = (&uniforms.transform.normal, xyz(attribute(Attribute::NORMAL)));
            let normal = std::array::from_fn(|row| dot([matrix[row], matrix[row + 3], matrix[row + 6]], normal));
            place.normal = if state.normalize { normalize(normal) } else { normal };
        }

        let mut out = job.varyings[vertex * layout.stride()..].iter_mut();
        let mut emit = |word| *out.next().expect("the layout has room") = word;
        for &side in &[Side::Front, Side::Back][..1 + usize::from(layout.two_sided)] {
            let lit = state
                .lighting
                .as_ref()
                .map(|key| light(key, uniforms.lighting, side, (xyz(place.eye), place.normal), attribute));
            for color in 0..usize::from(key.varyings.colors) {
                let given = [Attribute::COLOR, Attribute::SECONDARY_COLOR][color];
                let color = match (lit, key.formats[given.index()]) {
                    (Some(lit), _) => lit[color].map(to_fixed),
                    (None, Some(Format::RGBA8)) => {
                        [0, 1, 2, 3].map(|channel| from_byte(job.streams[given.index()].vertex(index)[channel]))
                    }
                    (None, _) => attribute(given).map(to_fixed),
                };
                pack(color).into_iter().for_each(&mut emit);
            }
        }
        for unit in (0..TEXTURE_UNITS).filter(|&unit| key.varyings.tex_coords[unit] != [false; 4]) {
            let given = attribute(Attribute::tex_coord(unit));
            let coords = tex_coords(&state.tex_coords[unit], &uniforms.tex_coords[unit], given, &place);
            (0..4).filter(|&axis| key.varyings.tex_coords[unit][axis]).for_each(|axis| emit(coords[axis].to_bits()));
        }
        if key.varyings.fog {
            emit(if state.fog_coord { attribute(Attribute::FOG_COORD)[0] } else { place.eye[2] }.to_bits());
        }
        if state.point_attenuation {
            let divisor = falloff(uniforms.raster.point_attenuation, place.eye[2] * place.eye[2]);
            emit((uniforms.raster.point_size / divisor.sqrt()).to_bits());
        }
    }
}

fn tex_coords(key: &TexCoordKey, uniforms: &TexCoordUniforms, given: Vec4, place: &Place) -> Vec4 {
    let coords = std::array::from_fn(|axis| match key.generate[axis] {
        Some(TexGen::ObjectLinear) => dot4(uniforms.planes[axis], place.object),
        Some(TexGen::EyeLinear) => dot4(uniforms.planes[axis], place.eye),
        Some(TexGen::NormalMap) if axis < 3 => place.normal[axis],
        Some(TexGen::ReflectionMap) if axis < 3 => reflection(place)[axis],
        Some(TexGen::SphereMap) if axis < 2 => {
            let [x, y, z] = reflection(place);
            let shifted = [x, y, z + 1.0];
            shifted[axis] * (0.5 / dot(shifted, shifted).sqrt()) + 0.5
        }
        _ => given[axis],
    });
    if key.matrix { transform(&uniforms.matrix, coords) } else { coords }
}

/// The line of sight, mirrored in the surface.
fn reflection(place: &Place) -> Vec3 {
    let sight = normalize(xyz(place.eye));
    let twice = dot(place.normal, sight) * 2.0;
    std::array::from_fn(|axis| sight[axis] - place.normal[axis] * twice)
}
