//! The key of culling and setup.

use cullet_pipeline::{Facing, FragmentKey, Kind, PrimitiveKey, Side, SpriteKey};

use crate::Context;
use crate::commands::capability::Capability;
use crate::commands::state::{ClipOrigin, PolygonMode, ShadeModel, SpriteOrigin, Winding};

impl Context {
    /// What facets that show this side are drawn as, unless they are culled.
    pub(super) fn drawn_as(&self, side: Side) -> Option<Kind> {
        let polygon = &self.state.polygon;
        let is_culled = self.enabled.has(Capability::CullFace) && polygon.cull_face.sides().contains(&side);
        (!is_culled).then_some(match polygon.modes[side as usize] {
            PolygonMode::Point => Kind::Point,
            PolygonMode::Line => Kind::Line,
            PolygonMode::Fill => Kind::Triangle,
        })
    }

    fn facing(&self, two_sided: bool) -> Facing {
        let is_flipped = self.state.clip_control.0 == ClipOrigin::UpperLeft;
        let clockwise = (self.state.polygon.front_face == Winding::Clockwise) != is_flipped;
        let facing = Facing { clockwise, front: self.drawn_as(Side::Front), back: self.drawn_as(Side::Back) };
        // The sides cannot trade names if a facet without area shows: it is a back face under either winding.
        let names_matter = two_sided || (facing.has_outlines() && facing.front != facing.back);
        if clockwise && !names_matter {
            Facing { clockwise: false, front: facing.back, back: facing.front }
        } else {
            facing
        }
    }

    pub(super) fn primitive_key(&self, two_sided: bool, fragment: &FragmentKey) -> PrimitiveKey {
        let (enabled, facing) = (self.enabled, self.facing(two_sided));
        let has_offset = fragment.depth.is_some() && self.state.polygon.offset != [0.0; 2];
        let offset = Kind::ALL.map(|kind| {
            let is_drawn = facing.front == Some(kind) || facing.back == Some(kind);
            has_offset && is_drawn && enabled.has(Capability::PolygonOffsetPoint.offset(kind as usize))
        });
        PrimitiveKey {
            facing,
            offset,
            flat: self.state.lighting.shade_model == ShadeModel::Flat,
            point_smooth: enabled.has(Capability::PointSmooth) && !enabled.has(Capability::PointSprite),
            point_sprite: enabled.has(Capability::PointSprite).then(|| SpriteKey {
                replaces_coords: self.state.point.replaces_coords,
                t_runs_up: self.state.point.sprite_origin == SpriteOrigin::LowerLeft,
            }),
            line_smooth: enabled.has(Capability::LineSmooth),
            line_stipple: enabled.has(Capability::LineStipple) && self.state.line.stipple.1 != u16::MAX,
            polygon_stipple: enabled.has(Capability::PolygonStipple),
        }
    }
}
