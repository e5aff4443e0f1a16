//! Blending, logic operations and the colour mask.

use cullet::BlendFactor::*;

use super::*;

const CONSTANT: Vec4 = Vec4::new(0.9, 0.2, 0.55, 0.3);

/// Of the source and the destination.
type Formula = fn(Vec4, Vec4) -> Vec4;
type ByteFormula = fn(u8, u8) -> u8;

/// The last is for the source alone.
const FACTORS: [(BlendFactor, Formula); 15] = [
    (Zero, |_, _| Vec4::ZERO),
    (One, |_, _| Vec4::ONE),
    (SrcColor, |source, _| source),
    (OneMinusSrcColor, |source, _| 1.0 - source),
    (DstColor, |_, destination| destination),
    (OneMinusDstColor, |_, destination| 1.0 - destination),
    (SrcAlpha, |source, _| Vec4::splat(source.w)),
    (OneMinusSrcAlpha, |source, _| Vec4::splat(1.0 - source.w)),
    (DstAlpha, |_, destination| Vec4::splat(destination.w)),
    (OneMinusDstAlpha, |_, destination| Vec4::splat(1.0 - destination.w)),
    (ConstantColor, |_, _| CONSTANT),
    (OneMinusConstantColor, |_, _| 1.0 - CONSTANT),
    (ConstantAlpha, |_, _| Vec4::splat(CONSTANT.w)),
    (OneMinusConstantAlpha, |_, _| Vec4::splat(1.0 - CONSTANT.w)),
    (SrcAlphaSaturate, |source, destination| Vec4::splat(source.w.min(1.0 - destination.w)).with_w(1.0)),
];

/// A source and a destination colour for each pixel.
fn pairs() -> Vec<(Rgba, Rgba)> {
    let (mut random, extremes) = (Random::default(), [BLANK, WHITE, RED, [255, 255, 255, 0]]);
    let extremes = extremes.into_iter().flat_map(|source| extremes.map(|destination| (source, destination)));
    extremes.chain(std::iter::repeat_with(|| (random.color(), random.color()))).take(SIDE * SIDE).collect()
}

/// Draws the sources of [`pairs`] over their destinations, in the state that `set` makes.
fn merge(gl: &mut Context, set: impl FnOnce(&mut Context) -> Result<()>) -> Result<()> {
    let (sources, destinations): (Vec<_>, Vec<_>) = pairs().into_iter().unzip();
    paint(gl, &destinations)?;
    gl.push_attrib(AttribGroups::COLOR_BUFFER)?;
    set(gl)?;
    paint(gl, &sources).and(gl.pop_attrib())
}

/// `factors` index [`FACTORS`]: the source's and the destination's for colour, then for alpha.
fn check_blend(gl: &mut Context, equation: BlendEquation, factors: [usize; 4]) -> Result<()> {
    let names = factors.map(|index| FACTORS[index].0);
    gl.blend_color(CONSTANT.into()).and(gl.blend_equation(equation))?;
    gl.blend_func_separate(names[0], names[1], names[2], names[3])?;
    merge(gl, |gl| gl.enable(Capability::Blend))?;
    let has_alpha = gl.get(Parameter::ALPHA_BITS)?.to_bool();
    let stored = |color: Vec4| if has_alpha { color } else { color.with_w(1.0) };
    let blend = |(source, destination)| {
        let (source, destination) = (fractions(source), stored(fractions(destination)));
        let weights = factors.map(|index| FACTORS[index].1(source, destination));
        let (new, old) = (source * weights[0].with_w(weights[2].w), destination * weights[1].with_w(weights[3].w));
        stored(match equation {
            BlendEquation::Add => new + old,
            BlendEquation::Subtract => new - old,
            BlendEquation::ReverseSubtract => old - new,
            BlendEquation::Min => source.min(destination),
            _ => source.max(destination),
        })
    };
    assert_shades(gl, (equation, names), pairs().into_iter().map(blend));
    Ok(())
}

#[test]
fn every_pair_of_factors_weighs_as_specified() {
    on_each_backend(|gl| {
        let mut pairs =
            (0..15).flat_map(|source| (0..14).map(move |destination| [source, destination, source, destination]));
        pairs.try_for_each(|factors| check_blend(gl, BlendEquation::Add, factors))
    });
}

#[test]
fn every_equation_takes_separate_factors_for_alpha() {
    use BlendEquation::*;
    on_each_backend(|gl| {
        for equation in [Add, Subtract, ReverseSubtract, Min, Max] {
            (0..15).try_for_each(|at| check_blend(gl, equation, [at, (at + 3) % 14, (at + 7) % 15, (at + 12) % 14]))?;
        }
        Ok(())
    });
}

#[test]
fn a_destination_without_alpha_is_opaque() {
    on_each_backend_of(builder().alpha(false).samples(4), |gl| {
        [[8, 9, 8, 9], [9, 8, 0, 0], [14, 7, 6, 7]]
            .into_iter()
            .try_for_each(|it| check_blend(gl, BlendEquation::Add, it))
    });
}

#[test]
fn opaque_and_clear_fragments_blend_without_rounding() {
    on_each_backend(|gl| {
        let colors = Random::default().colors(SIDE * SIDE);
        let opaque: Vec<_> = colors.iter().map(|&[r, g, b, _]| [r, g, b, 255]).collect();
        gl.enable(Capability::Blend).and(gl.blend_func(SrcAlpha, OneMinusSrcAlpha))?;
        fill(gl).and(paint(gl, &opaque))?;
        gl.color([255u8, 99, 0, 0]);
        (0..20).try_for_each(|_| fill(gl))?;
        assert_picture(gl, "the opaque layer", &opaque);
        Ok(())
    });
}

#[track_caller]
fn assert_merged(gl: &mut Context, what: impl Debug, channel: impl Fn(usize, u8, u8) -> u8) {
    let merged = |(new, old): (Rgba, Rgba)| std::array::from_fn(|at| channel(at, new[at], old[at]));
    assert_picture(gl, what, &pairs().into_iter().map(merged).collect::<Vec<_>>());
}

#[test]
fn each_logic_operation_takes_the_place_of_blending() {
    on_each_backend(|gl| {
        gl.blend_func(Zero, Zero)?;
        // The low bits of an operation's number are its truth table.
        for table in 0..16 {
            let op = LogicOp::try_from(0x1500 + table)?;
            merge(gl, |gl| gl.logic_op(op).and(enable(gl, &[Capability::ColorLogicOp, Capability::Blend])))?;
            assert_merged(gl, op, |_, new, old| {
                let rows = [new & old, new & !old, !new & old, !new & !old];
                (0..4).filter(|row| table >> row & 1 == 1).fold(0, |bits, row| bits | rows[row])
            });
        }
        Ok(())
    });
}

#[test]
fn the_colour_mask_guards_each_channel() {
    on_each_backend(|gl| {
        gl.blend_func(One, One).and(gl.logic_op(LogicOp::Xor))?;
        for mask in (0..16).map(|bits| [1, 2, 4, 8].map(|bit| bits & bit != 0)) {
            let merges: [(&[Capability], ByteFormula); 3] = [
                (&[], |new, _| new),
                (&[Capability::Blend], u8::saturating_add),
                (&[Capability::ColorLogicOp], |new, old| new ^ old),
            ];
            for (capabilities, formula) in merges {
                merge(gl, |gl| gl.color_mask(mask).and(enable(gl, capabilities)))?;
                assert_merged(gl, (mask, capabilities), |at, new, old| if mask[at] { formula(new, old) } else { old });
            }
        }
        Ok(())
    });
}
