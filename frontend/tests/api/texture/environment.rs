//! Texture functions and combiners.

use cullet::*;

use super::*;

type Channels = [f32; 4];

const TEXEL: Rgba = [153, 102, 204, 51];
const FRAGMENT: Channels = [0.7, 0.9, 0.3, 0.5];
const CONSTANT: Channels = [0.1, 0.65, 0.85, 0.75];

fn set(gl: &mut Context, parameter: TexEnvParameter, value: impl Into<Value>) -> Result<()> {
    gl.tex_env(TexEnvTarget::TextureEnv, parameter, value)
}

/// Gives a unit a texture of one texel, and leaves it active.
fn prepare_unit(gl: &mut Context, unit: u32, format: InternalFormat, texel: Rgba) -> Result<()> {
    gl.active_texture(unit)?;
    gl.bind_texture(FLAT, unit + 1)?;
    upload(gl, 0, format, 1, &[texel])?;
    gl.color(FRAGMENT);
    set(gl, TexEnvParameter::Color, CONSTANT)?;
    show(gl, FLAT, TextureFilter::Nearest)
}

fn normalized(texel: Rgba) -> Channels {
    texel.map(|byte| f32::from(byte) / 255.0)
}

fn assert_drawn(gl: &mut Context, expected: Channels, what: impl std::fmt::Debug) -> Result<()> {
    assert_near(sample(gl, [0.5])?, expected.map(|channel| 255.0 * channel.clamp(0.0, 1.0)), what);
    Ok(())
}

#[test]
fn each_mode_follows_the_table_for_each_base_format() -> Result<()> {
    use InternalFormat::{Alpha, Intensity, Luminance, LuminanceAlpha, Rgb, Rgba};
    use TexEnvMode::{Add, Blend, Decal, Modulate, Replace};
    let [r, g, b, a] = normalized(TEXEL);
    let formats = [
        (Alpha, [None, None, None, Some(a)]),
        (Luminance, [Some(r), Some(r), Some(r), None]),
        (LuminanceAlpha, [r, r, r, a].map(Some)),
        (Intensity, [Some(r); 4]),
        (Rgb, [Some(r), Some(g), Some(b), None]),
        (Rgba, [r, g, b, a].map(Some)),
    ];
    on_each_backend(|gl| {
        for (format, texel) in formats {
            prepare_unit(gl, 0, format, TEXEL)?;
            let is_defined = |&mode: &TexEnvMode| mode != Decal || matches!(format, Rgb | Rgba);
            for mode in [Replace, Modulate, Decal, Blend, Add].into_iter().filter(is_defined) {
                set(gl, TexEnvParameter::Mode, mode)?;
                let expected = std::array::from_fn(|channel| {
                    let (fragment, constant) = (FRAGMENT[channel], CONSTANT[channel]);
                    let is_plain_alpha = channel == 3 && format != Intensity;
                    texel[channel].map_or(fragment, |sample| match mode {
                        Replace => sample,
                        Decal if channel == 3 => fragment,
                        Decal => fragment + (sample - fragment) * texel[3].unwrap_or(1.0),
                        Blend if !is_plain_alpha => fragment + (constant - fragment) * sample,
                        Add if !is_plain_alpha => fragment + sample,
                        _ => fragment * sample,
                    })
                });
                assert_drawn(gl, expected, (format, mode))?;
            }
        }
        Ok(())
    })
}

fn combine(function: CombineFunc, [a, b, c]: [Channels; 3]) -> Channels {
    std::array::from_fn(|i| match function {
        CombineFunc::Replace => a[i],
        CombineFunc::Modulate => a[i] * b[i],
        CombineFunc::Add => a[i] + b[i],
        CombineFunc::AddSigned => a[i] + b[i] - 0.5,
        CombineFunc::Interpolate => a[i] * c[i] + b[i] * (1.0 - c[i]),
        CombineFunc::Subtract => a[i] - b[i],
        _ => 4.0 * (0..3).map(|i| (a[i] - 0.5) * (b[i] - 0.5)).sum::<f32>(),
    })
}

#[test]
fn each_combiner_function_takes_each_source_operand_and_scale() -> Result<()> {
    use CombineFunc::*;
    use CombineOperand::*;
    use TexEnvParameter::*;
    const BEFORE: Rgba = [30, 220, 90, 170];
    let functions = [Replace, Modulate, Add, AddSigned, Interpolate, Subtract, Dot3Rgb, Dot3Rgba];
    let sources = [
        (CombineSource::Texture, normalized(TEXEL)),
        (CombineSource::Constant, CONSTANT),
        (CombineSource::PrimaryColor, FRAGMENT),
        (CombineSource::Previous, std::array::from_fn(|channel| normalized(BEFORE)[channel] * FRAGMENT[channel])),
        (CombineSource::Texture0, normalized(BEFORE)),
    ];
    let operand_value = |operand, color: Channels| match operand {
        SrcColor => color,
        OneMinusSrcColor => color.map(|channel| 1.0 - channel),
        SrcAlpha => [color[3]; 4],
        _ => [1.0 - color[3]; 4],
    };
    on_each_backend(|gl| {
        prepare_unit(gl, 0, InternalFormat::Rgba8, BEFORE)?;
        set(gl, Mode, TexEnvMode::Modulate)?;
        prepare_unit(gl, 2, InternalFormat::Rgba8, TEXEL)?;
        set(gl, Mode, TexEnvMode::Combine)?;
        // The counts of functions, sources and scales have no common factor, so their combinations keep changing.
        for case in 0..40 {
            let mut run = |names: [TexEnvParameter; 8], function, operands: &[CombineOperand], start: usize| {
                let mut arguments = [[0.0; 4]; 3];
                for (index, argument) in arguments.iter_mut().enumerate() {
                    let (source, color) = sources[(start + 2 * index) % 5];
                    let operand = operands[(start / 8 + index) % operands.len()];
                    set(gl, names[index], source)?;
                    set(gl, names[3 + index], operand)?;
                    *argument = operand_value(operand, color);
                }
                let scale = [1.0, 2.0, 4.0][start % 3];
                set(gl, names[6], function)?;
                set(gl, names[7], scale)?;
                Result::<Channels>::Ok(combine(function, arguments).map(|channel| channel * scale))
            };
            let names =
                [Source0Rgb, Source1Rgb, Source2Rgb, Operand0Rgb, Operand1Rgb, Operand2Rgb, CombineRgb, RgbScale];
            let function = functions[case % 8];
            let [r, g, b, dot] = run(names, function, &[SrcColor, OneMinusSrcColor, SrcAlpha, OneMinusSrcAlpha], case)?;
            let names = [
                Source0Alpha,
                Source1Alpha,
                Source2Alpha,
                Operand0Alpha,
                Operand1Alpha,
                Operand2Alpha,
                CombineAlpha,
                AlphaScale,
            ];
            let [.., alpha] = run(names, functions[case / 2 % 6], &[SrcAlpha, OneMinusSrcAlpha], case + 1)?;
            assert_drawn(gl, [r, g, b, if function == Dot3Rgba { dot } else { alpha }], case)?;
        }
        Ok(())
    })
}

#[test]
fn a_combiner_that_names_a_disabled_unit_does_nothing() -> Result<()> {
    on_each_backend(|gl| {
        prepare_unit(gl, 0, InternalFormat::Rgba8, TEXEL)?;
        set(gl, TexEnvParameter::Mode, TexEnvMode::Combine)?;
        set(gl, TexEnvParameter::Source1Rgb, CombineSource::Texture3)?;
        assert_drawn(gl, FRAGMENT, "unit 3 is off")
    })
}

#[test]
fn four_units_apply_in_order() -> Result<()> {
    on_each_backend(|gl| {
        let modes = [TexEnvMode::Replace, TexEnvMode::Modulate, TexEnvMode::Add, TexEnvMode::Modulate];
        for (unit, mode) in (0..).zip(modes) {
            prepare_unit(gl, unit, InternalFormat::Intensity8, [102; 4])?;
            set(gl, TexEnvParameter::Mode, mode)?;
        }
        assert_drawn(gl, [(0.4 * 0.4 + 0.4) * 0.4; 4], modes)
    })
}

#[test]
fn a_refused_value_changes_nothing() -> Result<()> {
    let gl = &mut Context::builder(1, 1).build()?;
    for (parameter, value, code) in [
        (TexEnvParameter::CombineAlpha, Value::from(CombineFunc::Dot3Rgb), ErrorCode::InvalidEnum),
        (TexEnvParameter::Operand0Alpha, CombineOperand::SrcColor.into(), ErrorCode::InvalidEnum),
        (TexEnvParameter::RgbScale, 3.into(), ErrorCode::InvalidValue),
        (TexEnvParameter::Color, 1.0.into(), ErrorCode::InvalidEnum),
    ] {
        let old = gl.get_tex_env(TexEnvTarget::TextureEnv, parameter)?;
        assert_fails(gl, code, |gl| set(gl, parameter, value));
        assert_eq!(gl.get_tex_env(TexEnvTarget::TextureEnv, parameter)?, old);
    }
    assert_fails(gl, ErrorCode::InvalidEnum, |gl| set(gl, TexEnvParameter::LodBias, 1.0));
    Ok(())
}
