//! Evaluators.

use bytemuck::Pod;
use cullet::{Context, MapAxis, MapTarget, Result};

use crate::decode::{floats, size};
use crate::pointer::In;

entry_points! { EVALUATORS { gl, .. }
    Listed {
        glMap1f(target: u32, u1: f32, u2: f32, stride: i32, order: i32, points: *const f32)
            => define(gl, target, &[axis([u1, u2], stride, order)?], points)?;
        glMap1d(target: u32, u1: f64, u2: f64, stride: i32, order: i32, points: *const f64)
            => define(gl, target, &[axis([u1, u2], stride, order)?], points)?;
        glMap2f(
            target: u32, u1: f32, u2: f32, u_stride: i32, u_order: i32,
            v1: f32, v2: f32, v_stride: i32, v_order: i32, points: *const f32,
        ) => define(gl, target, &[axis([u1, u2], u_stride, u_order)?, axis([v1, v2], v_stride, v_order)?], points)?;
        glMap2d(
            target: u32, u1: f64, u2: f64, u_stride: i32, u_order: i32,
            v1: f64, v2: f64, v_stride: i32, v_order: i32, points: *const f64,
        ) => define(gl, target, &[axis([u1, u2], u_stride, u_order)?, axis([v1, v2], v_stride, v_order)?], points)?;

        glMapGrid1f(steps: i32, u1: f32, u2: f32) => gl.map_grid1(size(steps)?, [u1, u2]);
        glMapGrid1d(steps: i32, u1: f64, u2: f64) => gl.map_grid1(size(steps)?, floats([u1, u2]));
        glMapGrid2f(u_steps: i32, u1: f32, u2: f32, v_steps: i32, v1: f32, v2: f32)
            => gl.map_grid2(size(u_steps)?, [u1, u2], size(v_steps)?, [v1, v2]);
        glMapGrid2d(u_steps: i32, u1: f64, u2: f64, v_steps: i32, v1: f64, v2: f64)
            => gl.map_grid2(size(u_steps)?, floats([u1, u2]), size(v_steps)?, floats([v1, v2]));
        glEvalMesh1(mode: u32, i1: i32, i2: i32) => gl.eval_mesh1(mode.try_into()?, i1..=i2);
        glEvalMesh2(mode: u32, i1: i32, i2: i32, j1: i32, j2: i32) => gl.eval_mesh2(mode.try_into()?, i1..=i2, j1..=j2);
    }
    PerVertex {
        glEvalCoord1f(u: f32) => gl.eval_coord1(u);
        glEvalCoord1d(u: f64) => gl.eval_coord1(u as f32);
        glEvalCoord1fv(at: *const f32) => gl.eval_coord1(at.at(0)?);
        glEvalCoord1dv(at: *const f64) => gl.eval_coord1(at.at(0)? as f32);
        glEvalCoord2f(u: f32, v: f32) => gl.eval_coord2(u, v);
        glEvalCoord2d(u: f64, v: f64) => gl.eval_coord2(u as f32, v as f32);
        glEvalCoord2fv(at: *const f32) => gl.eval_coord2(at.at(0)?, at.at(1)?);
        glEvalCoord2dv(at: *const f64) => gl.eval_coord2(at.at(0)? as f32, at.at(1)? as f32);
        glEvalPoint1(i: i32) => gl.eval_point1(i);
        glEvalPoint2(i: i32, j: i32) => gl.eval_point2(i, j);
    }
    Immediate {
        glGetMapiv(target: u32, query: u32, out: *mut i32) => gl.get_map(target.try_into()?, query.try_into()?)
            .map(|values| out.fill(values.into_iter().map(|value| value.round() as i32)));
        glGetMapfv(target: u32, query: u32, out: *mut f32) => gl.get_map(target.try_into()?, query.try_into()?)
            .map(|values| out.fill(values));
        glGetMapdv(target: u32, query: u32, out: *mut f64) => gl.get_map(target.try_into()?, query.try_into()?)
            .map(|values| out.fill(values.into_iter().map(f64::from)));
    }
}

fn axis(domain: [impl Into<f64>; 2], stride: i32, order: i32) -> Result<MapAxis> {
    Ok(MapAxis { domain: floats(domain), stride: size(stride)? as usize, order: size(order)? as usize })
}

/// The outer error is one of decoding.
fn define<T: Pod + Into<f64>>(gl: &mut Context, target: u32, axes: &[MapAxis], points: In<T>) -> Result<Result<()>> {
    let target = MapTarget::try_from(target)?;
    let points = points.slice(target.points_len(axes))?;
    Ok(match *axes {
        [u, v] => gl.map2(target, u, v, &points),
        _ => gl.map1(target, axes[0], &points),
    })
}
