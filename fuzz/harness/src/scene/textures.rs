//! Textures, their environments and their coordinates.

use cullet::{
    Capability, CombineFunc, CombineOperand, CombineSource, CompareFunc, Context, DepthTextureMode, ImageTarget,
    InternalFormat, MatrixMode, PixelFormat, PixelLayout, PixelType, Result, TexCoord, TexEnvMode, TexEnvParameter,
    TexEnvTarget, TexGenMode, TexGenParameter, TexParameter, TextureCompareMode, TextureFilter, TextureTarget,
    TextureWrap,
};
use cullet_pipeline::TEXTURE_UNITS;

use super::{Scene, transform};
use crate::Choices;

pub(super) const UNITS: u32 = TEXTURE_UNITS as u32;
/// Each kind of texture, with its capability and its axes.
const KINDS: [(TextureTarget, Capability, usize); 4] = [
    (TextureTarget::Texture2D, Capability::Texture2D, 2),
    (TextureTarget::Texture1D, Capability::Texture1D, 1),
    (TextureTarget::Texture3D, Capability::Texture3D, 3),
    (TextureTarget::CubeMap, Capability::TextureCubeMap, 2),
];

pub(super) fn units(scene: &mut Scene) -> Result<()> {
    let quarters = if scene.wants() || scene.wants() { scene.choices.pick(&[1, 1, 2, 4]) } else { 0 };
    let enabled: Vec<u32> = (0..UNITS).filter(|_| scene.choices.below(4) < quarters).collect();
    // Volumes with q on every unit make the largest vertices and records.
    let is_crowded = quarters == 4 && scene.choices.one_in(6);
    scene.toggle(Capability::TextureCubeMapSeamless)?;
    for unit in 0..UNITS {
        select_and_disable(&mut scene.gl, unit)?;
    }
    for &unit in &enabled {
        let Scene { gl, choices, .. } = scene;
        let (target, capability, axes) = if is_crowded { KINDS[2] } else { KINDS[choices.pick(&[0, 0, 0, 1, 2, 3])] };
        let mut name = [0];
        gl.active_texture(unit)?;
        gl.gen_textures(&mut name)?;
        gl.bind_texture(target, name[0])?;
        gl.enable(capability)?;
        images(gl, choices, target, axes)?;
        sampler(gl, choices, target)?;
        environment(gl, choices, &enabled)?;
        coordinates(scene)?;
        if is_crowded {
            scene.gl.tex_gen(TexCoord::Q, TexGenParameter::EyePlane, [0.1, 0.2, 0.1, 1.0])?;
            scene.gl.enable(Capability::TextureGenQ)?;
        }
    }
    Ok(())
}

fn select_and_disable(gl: &mut Context, unit: u32) -> Result<()> {
    gl.active_texture(unit)?;
    KINDS.into_iter().try_for_each(|(_, capability, _)| gl.disable(capability))
}

/// Puts a texture that was drawn into on a unit, and draws with it.
pub(super) fn sample_drawn(scene: &mut Scene, unit: u32, texture: u32) -> Result<()> {
    let Scene { gl, choices, .. } = scene;
    select_and_disable(gl, unit)?;
    gl.bind_texture(TextureTarget::Texture2D, texture)?;
    gl.enable(Capability::Texture2D)?;
    sampler(gl, choices, TextureTarget::Texture2D)?;
    if choices.one_in(4) {
        gl.generate_mipmap(TextureTarget::Texture2D)?;
    } else {
        gl.tex_parameter(TextureTarget::Texture2D, TexParameter::MaxLevel, 0)?;
    }
    environment(gl, choices, &[unit])?;
    coordinates(scene)?;
    super::draws::several(scene)
}

/// Gives the bound texture all its levels.
fn images(gl: &mut Context, choices: &mut Choices, target: TextureTarget, axes: usize) -> Result<()> {
    use InternalFormat::*;
    let is_cube = target == TextureTarget::CubeMap;
    let most = if axes == 3 || is_cube { 5 } else { choices.pick(&[9, 9, 9, 20, 20, 70]) };
    let mut side = || if choices.flag() { 1 << choices.below(u32::ilog2(most) + 1) } else { 1 + choices.below(most) };
    let size: [u32; 3] = std::array::from_fn(|axis| if axis < axes { side() } else { 1 });
    let size = if is_cube { [size[0], size[0], 1] } else { size };
    let (internal, format, ty) = if axes < 3 && !is_cube && choices.one_in(3) {
        let internal = choices.pick(&[DepthComponent16, DepthComponent24, DepthComponent32F, DepthComponent32F]);
        (internal, PixelFormat::DepthComponent, PixelType::UnsignedInt)
    } else {
        let bases = [Rgba, Rgba, Rgba, Rgb, Rgb, Alpha, Luminance, LuminanceAlpha, Intensity, Srgb, SrgbAlpha];
        (choices.pick(&bases), PixelFormat::Rgba, PixelType::UnsignedByte)
    };
    let border = u32::from(choices.one_in(8));
    let generates_levels = choices.one_in(4);
    gl.tex_parameter(target, TexParameter::GenerateMipmap, generates_levels)?;
    let levels = if generates_levels { 1 } else { size.into_iter().fold(1, u32::max).ilog2() + 1 };
    for level in 0..levels {
        let [width, height, depth] =
            std::array::from_fn(|axis| if axis < axes { (size[axis] >> level).max(1) + 2 * border } else { 1 });
        let layout = PixelLayout::new(width, height, format, ty);
        let mut texels = || choices.bytes((4 * width * height * depth) as usize);
        match axes {
            1 => gl.tex_image_1d(ImageTarget::Texture1D, level, internal, border, layout, Some(&texels()))?,
            3 => {
                let layout = layout.with_depth(depth);
                gl.tex_image_3d(ImageTarget::Texture3D, level, internal, border, layout, Some(&texels()))?;
            }
            _ => {
                let (first, faces) =
                    if is_cube { (ImageTarget::CubeMapPositiveX, 6) } else { (ImageTarget::Texture2D, 1) };
                for face in (u32::from(first)..).take(faces) {
                    gl.tex_image_2d(face.try_into()?, level, internal, border, layout, Some(&texels()))?;
                }
            }
        }
    }
    Ok(())
}

fn sampler(gl: &mut Context, choices: &mut Choices, target: TextureTarget) -> Result<()> {
    use TexParameter as P;
    gl.tex_parameter(target, P::MinFilter, choices.any::<TextureFilter>())?;
    gl.tex_parameter(target, P::MagFilter, choices.pick(&[TextureFilter::Nearest, TextureFilter::Linear]))?;
    for axis in [P::WrapS, P::WrapT, P::WrapR] {
        gl.tex_parameter(target, axis, choices.any::<TextureWrap>())?;
    }
    gl.tex_parameter(target, P::BorderColor, choices.color())?;
    gl.tex_parameter(target, P::DepthMode, choices.any::<DepthTextureMode>())?;
    gl.tex_parameter(target, P::CompareMode, choices.any::<TextureCompareMode>())?;
    gl.tex_parameter(target, P::CompareFunc, choices.any::<CompareFunc>())?;
    if choices.one_in(4) {
        gl.tex_parameter(target, P::MinLod, choices.number(-2.0, 2.0))?;
        gl.tex_parameter(target, P::MaxLod, choices.number(0.0, 5.0))?;
        gl.tex_parameter(target, P::LodBias, choices.number(-3.0, 3.0))?;
        gl.tex_parameter(target, P::BaseLevel, choices.below(2))?;
        gl.tex_parameter(target, P::MaxLevel, 1 + choices.below(4))?;
    }
    Ok(())
}

fn environment(gl: &mut Context, choices: &mut Choices, enabled_units: &[u32]) -> Result<()> {
    use CombineFunc as F;
    use TexEnvParameter::*;
    let mut set = |parameter, value: cullet::Value| gl.tex_env(TexEnvTarget::TextureEnv, parameter, value);
    set(Color, choices.color().into())?;
    let mode = if choices.one_in(3) { TexEnvMode::Combine } else { choices.any() };
    set(Mode, mode.into())?;
    if mode != TexEnvMode::Combine {
        return Ok(());
    }
    set(CombineRgb, choices.any::<F>().into())?;
    set(
        CombineAlpha,
        choices.pick(&[F::Replace, F::Modulate, F::Add, F::AddSigned, F::Interpolate, F::Subtract]).into(),
    )?;
    for scale in [RgbScale, AlphaScale] {
        set(scale, choices.pick(&[1, 1, 2, 4]).into())?;
    }
    for source in [Source0Rgb, Source1Rgb, Source2Rgb, Source0Alpha, Source1Alpha, Source2Alpha] {
        use CombineSource::*;
        // Naming a disabled unit would switch the whole stage off.
        let crossbar = (u32::from(Texture0) + choices.pick(enabled_units)).try_into()?;
        set(source, choices.pick(&[Texture, Texture, crossbar, Constant, PrimaryColor, Previous]).into())?;
    }
    for operand in [Operand0Rgb, Operand1Rgb, Operand2Rgb] {
        set(operand, choices.any::<CombineOperand>().into())?;
    }
    for operand in [Operand0Alpha, Operand1Alpha, Operand2Alpha] {
        set(operand, choices.pick(&[CombineOperand::SrcAlpha, CombineOperand::OneMinusSrcAlpha]).into())?;
    }
    Ok(())
}

/// The active unit's texture matrix and coordinate generation.
fn coordinates(scene: &mut Scene) -> Result<()> {
    use TexGenMode::*;
    let (has_matrix, generates) = (scene.wants(), scene.wants());
    let Scene { gl, choices, .. } = scene;
    gl.matrix_mode(MatrixMode::Texture)?;
    gl.load_identity()?;
    if has_matrix {
        transform::disturb(gl, choices)?;
    }
    gl.matrix_mode(MatrixMode::ModelView)?;
    let modes = [ObjectLinear, EyeLinear, ReflectionMap, NormalMap, SphereMap];
    for (coord, capability, modes) in [
        (TexCoord::S, Capability::TextureGenS, &modes[..]),
        (TexCoord::T, Capability::TextureGenT, &modes[..]),
        (TexCoord::R, Capability::TextureGenR, &modes[..4]),
        (TexCoord::Q, Capability::TextureGenQ, &modes[..2]),
    ] {
        gl.set_enabled(capability, generates && !choices.one_in(3))?;
        if generates {
            gl.tex_gen(coord, TexGenParameter::Mode, choices.pick(modes))?;
            gl.tex_gen(coord, TexGenParameter::ObjectPlane, choices.numbers::<4>(-1.0, 1.5))?;
            gl.tex_gen(coord, TexGenParameter::EyePlane, choices.numbers::<4>(-1.0, 1.5))?;
        }
    }
    Ok(())
}

/// Changes one unit's values, and perhaps texels that queued draws still need.
pub(super) fn values(Scene { gl, choices, .. }: &mut Scene) -> Result<()> {
    gl.active_texture(choices.below(UNITS))?;
    gl.tex_env(TexEnvTarget::TextureEnv, TexEnvParameter::Color, choices.color())?;
    gl.tex_env(TexEnvTarget::FilterControl, TexEnvParameter::LodBias, choices.number(-1.0, 2.0))?;
    if choices.one_in(4) {
        let texel = PixelLayout::new(1, 1, PixelFormat::Rgba, PixelType::UnsignedByte);
        gl.tex_sub_image_2d(ImageTarget::Texture2D, 0, [0, 0], texel, &choices.bytes(4))?;
    }
    Ok(())
}
