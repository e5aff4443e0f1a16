//! The values that kernels read.

use std::f32::consts::LOG2_E;

use cullet_pipeline::numeric::{Color, DepthFormat};
use cullet_pipeline::{ClipConventions, FragmentUniforms, RasterUniforms, Viewport};

use super::finite;
use super::vertex::enabled_clip_planes;
use crate::Context;
use crate::commands::capability::Capability;
use crate::commands::state::{ClipDepthMode, ClipOrigin, FogMode};

impl Context {
    pub(super) fn update_transform(&mut self) {
        let model_view = &self.matrices.model_view.top;
        let transform = self.renderer.state.transform.edit();
        transform.clip_from_object = self.matrices.projection.top.times(model_view).elements();
        transform.eye_from_object = model_view.elements();
        if self.derived.needs_normals {
            transform.normal = model_view.for_normals(self.enabled.has(Capability::RescaleNormal));
        }
        let planes = enabled_clip_planes(self.enabled, &self.state.clip_planes);
        for (slot, plane) in transform.clip_planes.iter_mut().zip(planes) {
            *slot = model_view.pull_back(plane);
        }
    }

    pub(super) fn update_viewport(&mut self) {
        let (viewport, (origin, depth)) = (&self.state.viewport, self.state.clip_control);
        let conventions =
            ClipConventions { flip_y: origin == ClipOrigin::UpperLeft, zero_to_one: depth == ClipDepthMode::ZeroToOne };
        let scissor = self.scissor_within(self.derived.target.rect);
        self.renderer.state.viewport.set(Viewport::new(
            viewport.area.rect(),
            viewport.depth_range,
            conventions,
            scissor,
        ));
    }

    pub(super) fn update_raster(&mut self) {
        let (point, line) = (&self.state.point, &self.state.line);
        let [offset_factor, offset_units] = self.state.polygon.offset.map(finite);
        self.renderer.state.raster.set(RasterUniforms {
            depth_max: self.derived.target.depth.map_or(1.0, DepthFormat::max),
            offset_factor,
            offset_units,
            line_width: finite(line.width),
            line_pattern: line.stipple.1.into(),
            line_repeat: line.stipple.0 as f32,
            point_size: finite(point.size),
            point_size_range: point.size_range.map(finite),
            point_attenuation: point.attenuation.map(finite),
            point_fade_size: finite(point.fade_size),
            polygon_pattern: self.state.polygon_stipple,
        });
    }

    pub(super) fn update_fragment(&mut self) {
        let (fog, stencil, color_buffer) = (&self.state.fog, &self.state.stencil, &self.state.color_buffer);
        let [fog_scale, fog_bias] = match fog.mode {
            FogMode::Linear => {
                let depth = if fog.end == fog.start { 1.0 } else { fog.end - fog.start };
                [-1.0 / depth, fog.end / depth]
            }
            FogMode::Exp => [fog.density * LOG2_E, 0.0],
            FogMode::Exp2 => [fog.density * LOG2_E.sqrt(), 0.0],
        };
        self.renderer.state.fragment.set(FragmentUniforms {
            environment_colors: self.derived.environment_colors,
            fog_color: Color::from_rgba(fog.color),
            fog_scale: finite(fog_scale),
            fog_bias: finite(fog_bias),
            alpha_reference: (color_buffer.alpha_reference * 255.0 + 0.5) as u32,
            stencil_reference: stencil.reference.into(),
            stencil_value_mask: stencil.value_mask & 0xff,
            stencil_write_mask: stencil.write_mask & 0xff,
            blend_color: Color::from_rgba(color_buffer.blend_color),
            color_mask: self.written_bits(),
        });
    }
}
