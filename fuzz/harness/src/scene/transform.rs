//! Where geometry lands: matrices, clip planes, the viewport and the scissor box.

use cullet::{Capability, Context, MatrixMode, Result};

use super::Scene;
use crate::Choices;

/// Matrices that keep most of the cube from -1 to 1 in sight. The identity keeps vertices on pixels' centres.
pub(super) fn matrices(scene: &mut Scene) -> Result<()> {
    let (is_perspective, is_moved) = (scene.wants(), scene.wants());
    let Scene { gl, choices, .. } = scene;
    gl.matrix_mode(MatrixMode::Projection)?;
    gl.load_identity()?;
    gl.matrix_mode(MatrixMode::ModelView)?;
    gl.load_identity()?;
    if is_perspective {
        let (near, distance) = (choices.between(0.05, 1.0), choices.between(0.8, 2.5));
        let half = near / distance;
        gl.matrix_mode(MatrixMode::Projection)?;
        gl.frustum(-half, half, -half, half, near, choices.between(2.5, 20.0))?;
        gl.matrix_mode(MatrixMode::ModelView)?;
        gl.translate([0.0, 0.0, -distance])?;
    }
    if is_moved { disturb(gl, choices) } else { Ok(()) }
}

/// Turns, moves, mirrors and shears the current matrix a little.
pub(super) fn disturb(gl: &mut Context, choices: &mut Choices) -> Result<()> {
    gl.translate(choices.numbers(-0.3, 0.3))?;
    gl.rotate(choices.number(-60.0, 60.0), choices.numbers(-1.0, 1.0))?;
    gl.scale(choices.array(|choices| choices.pick(&[1.0, 1.0, -1.0, 0.6, 1.7])))?;
    if choices.one_in(4) {
        gl.mult_matrix(std::array::from_fn(|at| f32::from(at % 5 == 0) + choices.number(-0.3, 0.3)))?;
    }
    Ok(())
}

pub(super) fn clip_planes(scene: &mut Scene) -> Result<()> {
    let eighths = if scene.wants() { scene.choices.pick(&[1, 3, 6, 8]) } else { 0 };
    let Scene { gl, choices, .. } = scene;
    for (index, plane) in (0..).map_while(Capability::clip_plane).enumerate() {
        let on = eighths > 0 && choices.below(8) < eighths;
        gl.set_enabled(plane, on)?;
        if on {
            let [x, y, z] = choices.numbers(-1.0, 1.0);
            gl.clip_plane(index as u32, [x, y, z, choices.number(0.0, 1.5)])?;
        }
    }
    Ok(())
}

pub(super) fn viewport(Scene { gl, choices, size, .. }: &mut Scene) -> Result<()> {
    let [width, height] = *size;
    match choices.below(12) {
        9 | 10 => {
            let [x, y] = choices.array(|choices| choices.within(-9..=2));
            gl.viewport(x, y, width + choices.below(20), height + choices.below(20))?;
        }
        11 => {
            let side = choices.pick(&[1000, 4097, 16384]);
            gl.viewport(-(side as i32) / 2, -(side as i32) / 2, side, side)?;
        }
        _ => gl.viewport(0, 0, width, height)?,
    }
    let [near, far] = if choices.one_in(4) { choices.numbers(-0.1, 1.1) } else { [0.0, 1.0] };
    gl.depth_range(near, far)?;
    let (origin, depth) = if choices.one_in(6) { (choices.any(), choices.any()) } else { Default::default() };
    gl.clip_control(origin, depth)
}

pub(super) fn scissor(Scene { gl, choices, size, scissor, .. }: &mut Scene) -> Result<()> {
    *scissor = choices.one_in(6).then(|| {
        let [left, bottom] = size.map(|side| choices.within(-2..=side as i32 / 2));
        let [right, top] = size.map(|side| choices.within(side as i32 / 2..=side as i32 + 2));
        [left, bottom, right, top]
    });
    set_scissor(gl, *scissor)
}

pub(super) fn set_scissor(gl: &mut Context, scissor: Option<[i32; 4]>) -> Result<()> {
    if let Some([left, bottom, right, top]) = scissor {
        gl.scissor(left, bottom, (right - left).max(0) as u32, (top - bottom).max(0) as u32)?;
    }
    gl.set_enabled(Capability::ScissorTest, scissor.is_some())
}
