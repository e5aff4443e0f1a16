//! Evenly spaced parameters, and the meshes that are drawn over them.

use std::ops::RangeInclusive;

use crate::Context;
use crate::base::Result;
use crate::commands::geometry::Primitive;
use crate::commands::state::PolygonMode;

/// The most grid points in one mesh.
const MAX_MESH_POINTS: u64 = 1 << 24;

#[derive(Clone, Copy, Default)]
pub(super) struct Grids {
    pub curve: Grid,
    pub surface: [Grid; 2],
}

/// An interval that is cut into equal segments.
#[derive(Clone, Copy)]
pub(super) struct Grid {
    pub segments: u32,
    pub domain: [f32; 2],
}

impl Default for Grid {
    fn default() -> Self {
        Self { segments: 1, domain: [0.0, 1.0] }
    }
}

impl Grid {
    fn new(segments: u32, domain: [f32; 2]) -> Result<Self> {
        ensure!(segments > 0, InvalidValue, "a grid needs at least one segment");
        Ok(Self { segments, domain })
    }

    /// The parameter after `step` segments. Both ends are exact, so that neighbouring patches meet.
    fn at(self, step: i32) -> f32 {
        let ([start, end], t) = (self.domain.map(f64::from), f64::from(step) / f64::from(self.segments));
        (start * (1.0 - t) + end * t) as f32
    }
}

fn check_mesh_size(ranges: &[&RangeInclusive<i32>]) -> Result<()> {
    let len = |range: &RangeInclusive<i32>| (i64::from(*range.end()) - i64::from(*range.start()) + 1).max(1) as u64;
    let points = ranges.iter().fold(1, |points, range| len(range).saturating_mul(points));
    ensure!(points <= MAX_MESH_POINTS, OutOfMemory, "a mesh has at most {MAX_MESH_POINTS} points, not {points}");
    Ok(())
}

/// # Evaluators' grids
impl Context {
    /// Cuts `domain` into equal segments for [`eval_point1`](Self::eval_point1) and [`eval_mesh1`](Self::eval_mesh1).
    #[doc(alias = "glMapGrid1", alias = "glMapGrid1f", alias = "glMapGrid1d")]
    pub fn map_grid1(&mut self, segments: u32, domain: [f32; 2]) -> Result<()> {
        self.command(move |gl| Grid::new(segments, domain).map(|grid| gl.evaluators.grids.curve = grid))
    }

    /// Cuts two domains evenly for [`eval_point2`](Self::eval_point2) and [`eval_mesh2`](Self::eval_mesh2).
    #[doc(alias = "glMapGrid2", alias = "glMapGrid2f", alias = "glMapGrid2d")]
    pub fn map_grid2(&mut self, u_segments: u32, u: [f32; 2], v_segments: u32, v: [f32; 2]) -> Result<()> {
        self.command(move |gl| {
            gl.evaluators.grids.surface = [Grid::new(u_segments, u)?, Grid::new(v_segments, v)?];
            Ok(())
        })
    }

    /// Does [`eval_coord1`](Self::eval_coord1) at a point of the grid.
    #[doc(alias = "glEvalPoint1")]
    pub fn eval_point1(&mut self, i: i32) -> Result<()> {
        self.command_anywhere(move |gl| gl.eval_coord1(gl.evaluators.grids.curve.at(i)))
    }

    /// Does [`eval_coord2`](Self::eval_coord2) at a point of the grid.
    #[doc(alias = "glEvalPoint2")]
    pub fn eval_point2(&mut self, i: i32, j: i32) -> Result<()> {
        self.command_anywhere(move |gl| {
            let [u, v] = gl.evaluators.grids.surface;
            gl.eval_coord2(u.at(i), v.at(j))
        })
    }

    /// Draws the curve at up to 2²⁴ points of the grid, as points or as a line strip.
    #[doc(alias = "glEvalMesh1")]
    pub fn eval_mesh1(&mut self, mode: PolygonMode, i: RangeInclusive<i32>) -> Result<()> {
        self.command(move |gl| {
            ensure!(mode != PolygonMode::Fill, InvalidEnum, "a curve cannot be filled");
            check_mesh_size(&[&i])?;
            let primitive = if mode == PolygonMode::Point { Primitive::Points } else { Primitive::LineStrip };
            gl.draw_evaluated(primitive, i.clone(), Self::eval_point1)
        })
    }

    /// Draws the surface at up to 2²⁴ points of the grid, as points, as lines along both axes, or as quads.
    #[doc(alias = "glEvalMesh2")]
    pub fn eval_mesh2(&mut self, mode: PolygonMode, i: RangeInclusive<i32>, j: RangeInclusive<i32>) -> Result<()> {
        self.command(move |gl| {
            check_mesh_size(&[&i, &j])?;
            let mut draw_row = |primitive, j| {
                gl.draw_evaluated(primitive, i.clone(), |gl, i| {
                    gl.eval_point2(i, j)?;
                    if primitive == Primitive::QuadStrip { gl.eval_point2(i, j + 1) } else { Ok(()) }
                })
            };
            match mode {
                PolygonMode::Point => j.clone().try_for_each(|j| draw_row(Primitive::Points, j)),
                PolygonMode::Fill => (*j.start()..*j.end()).try_for_each(|j| draw_row(Primitive::QuadStrip, j)),
                PolygonMode::Line => {
                    j.clone().try_for_each(|j| draw_row(Primitive::LineStrip, j))?;
                    i.clone().try_for_each(|i| {
                        gl.draw_evaluated(Primitive::LineStrip, j.clone(), |gl, j| gl.eval_point2(i, j))
                    })
                }
            }
        })
    }

    fn draw_evaluated(
        &mut self,
        primitive: Primitive,
        mut steps: RangeInclusive<i32>,
        vertices: impl Fn(&mut Self, i32) -> Result<()>,
    ) -> Result<()> {
        self.begin(primitive)?;
        let evaluated = steps.try_for_each(|step| vertices(self, step));
        self.end().and(evaluated)
    }
}
