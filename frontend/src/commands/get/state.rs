//! The state of the pipeline, by GL's names.

use cullet_pipeline::Attribute;

use super::unit_name;
use crate::base::Value;
use crate::commands::call::parameters;

fn first_three([x, y, z, _]: [f32; 4]) -> [f32; 3] {
    [x, y, z]
}

parameters! {
    fn state_parameter(gl) {
        CURRENT_COLOR = 0x0B00 => Value::normalized(gl.current.get(Attribute::COLOR)),
        CURRENT_INDEX = 0x0B01 => gl.current.color_index,
        CURRENT_NORMAL = 0x0B02 => Value::normalized(first_three(gl.current.get(Attribute::NORMAL))),
        CURRENT_TEXTURE_COORDS = 0x0B03 => gl.current.get(Attribute::tex_coord(gl.active_texture)),
        CURRENT_SECONDARY_COLOR = 0x8459 => Value::normalized(gl.current.get(Attribute::SECONDARY_COLOR)),
        CURRENT_FOG_COORD = 0x8453 => gl.current.get(Attribute::FOG_COORD)[0],
        EDGE_FLAG = 0x0B43 => gl.current.edge_flag(),

        ACTIVE_TEXTURE = 0x84E0 => unit_name(gl.active_texture),
        MATRIX_MODE = 0x0BA0 => gl.matrices.mode,
        MODELVIEW_MATRIX = 0x0BA6 => gl.matrices.model_view.top.elements(),
        PROJECTION_MATRIX = 0x0BA7 => gl.matrices.projection.top.elements(),
        TEXTURE_MATRIX = 0x0BA8 => gl.matrices.texture[gl.active_texture].top.elements(),
        TRANSPOSE_MODELVIEW_MATRIX = 0x84E3 => gl.matrices.model_view.top.transposed().elements(),
        TRANSPOSE_PROJECTION_MATRIX = 0x84E4 => gl.matrices.projection.top.transposed().elements(),
        TRANSPOSE_TEXTURE_MATRIX = 0x84E5 => gl.matrices.texture[gl.active_texture].top.transposed().elements(),
        MODELVIEW_STACK_DEPTH = 0x0BA3 => gl.matrices.model_view.depth(),
        PROJECTION_STACK_DEPTH = 0x0BA4 => gl.matrices.projection.depth(),
        TEXTURE_STACK_DEPTH = 0x0BA5 => gl.matrices.texture[gl.active_texture].depth(),
        VIEWPORT = 0x0BA2 => gl.state.viewport.area.value(),
        DEPTH_RANGE = 0x0B70 => Value::normalized(gl.state.viewport.depth_range),
        CLIP_ORIGIN = 0x935C => gl.state.clip_control.0,
        CLIP_DEPTH_MODE = 0x935D => gl.state.clip_control.1,

        SHADE_MODEL = 0x0B54 => gl.state.lighting.shade_model,
        COLOR_MATERIAL_FACE = 0x0B55 => gl.state.lighting.color_material.0,
        COLOR_MATERIAL_PARAMETER = 0x0B56 => gl.state.lighting.color_material.1,
        LIGHT_MODEL_LOCAL_VIEWER = 0x0B51 => gl.state.lighting.local_viewer,
        LIGHT_MODEL_TWO_SIDE = 0x0B52 => gl.state.lighting.two_sided,
        LIGHT_MODEL_AMBIENT = 0x0B53 => Value::normalized(gl.state.lighting.scene_ambient),
        LIGHT_MODEL_COLOR_CONTROL = 0x81F8 => gl.state.lighting.color_control,

        POINT_SIZE = 0x0B11 => gl.state.point.size,
        POINT_SIZE_MIN = 0x8126 => gl.state.point.size_range[0],
        POINT_SIZE_MAX = 0x8127 => gl.state.point.size_range[1],
        POINT_FADE_THRESHOLD_SIZE = 0x8128 => gl.state.point.fade_size,
        POINT_DISTANCE_ATTENUATION = 0x8129 => gl.state.point.attenuation,
        POINT_SPRITE_COORD_ORIGIN = 0x8CA0 => gl.state.point.sprite_origin,
        LINE_WIDTH = 0x0B21 => gl.state.line.width,
        LINE_STIPPLE_PATTERN = 0x0B25 => u32::from(gl.state.line.stipple.1),
        LINE_STIPPLE_REPEAT = 0x0B26 => gl.state.line.stipple.0,
        POLYGON_MODE = 0x0B40 => gl.state.polygon.modes.map(u32::from),
        CULL_FACE_MODE = 0x0B45 => gl.state.polygon.cull_face,
        FRONT_FACE = 0x0B46 => gl.state.polygon.front_face,
        POLYGON_OFFSET_FACTOR = 0x8038 => gl.state.polygon.offset[0],
        POLYGON_OFFSET_UNITS = 0x2A00 => gl.state.polygon.offset[1],

        FOG_INDEX = 0x0B61 => gl.state.fog.index,
        FOG_DENSITY = 0x0B62 => gl.state.fog.density,
        FOG_START = 0x0B63 => gl.state.fog.start,
        FOG_END = 0x0B64 => gl.state.fog.end,
        FOG_MODE = 0x0B65 => gl.state.fog.mode,
        FOG_COLOR = 0x0B66 => Value::normalized(gl.state.fog.color),
        FOG_COORD_SRC = 0x8450 => gl.state.fog.source,

        SCISSOR_BOX = 0x0C10 => gl.state.scissor.value(),
        SAMPLE_COVERAGE_VALUE = 0x80AA => gl.state.sample_coverage.0,
        SAMPLE_COVERAGE_INVERT = 0x80AB => gl.state.sample_coverage.1,
        ALPHA_TEST_FUNC = 0x0BC1 => gl.state.color_buffer.alpha_func,
        ALPHA_TEST_REF = 0x0BC2 => Value::normalized([gl.state.color_buffer.alpha_reference]),
        STENCIL_FUNC = 0x0B92 => gl.state.stencil.func,
        STENCIL_VALUE_MASK = 0x0B93 => gl.state.stencil.value_mask,
        STENCIL_FAIL = 0x0B94 => gl.state.stencil.ops[0],
        STENCIL_PASS_DEPTH_FAIL = 0x0B95 => gl.state.stencil.ops[1],
        STENCIL_PASS_DEPTH_PASS = 0x0B96 => gl.state.stencil.ops[2],
        STENCIL_REF = 0x0B97 => u32::from(gl.state.stencil.reference),
        STENCIL_WRITEMASK = 0x0B98 => gl.state.stencil.write_mask,
        DEPTH_FUNC = 0x0B74 => gl.state.depth.func,
        DEPTH_WRITEMASK = 0x0B72 => gl.state.depth.write,
        BLEND_SRC = 0x0BE1 => gl.state.color_buffer.factors[0][0],
        BLEND_DST = 0x0BE0 => gl.state.color_buffer.factors[0][1],
        BLEND_SRC_RGB = 0x80C9 => gl.state.color_buffer.factors[0][0],
        BLEND_DST_RGB = 0x80C8 => gl.state.color_buffer.factors[0][1],
        BLEND_SRC_ALPHA = 0x80CB => gl.state.color_buffer.factors[1][0],
        BLEND_DST_ALPHA = 0x80CA => gl.state.color_buffer.factors[1][1],
        BLEND_EQUATION = 0x8009 => gl.state.color_buffer.equations[0],
        BLEND_EQUATION_ALPHA = 0x883D => gl.state.color_buffer.equations[1],
        BLEND_COLOR = 0x8005 => Value::normalized(gl.state.color_buffer.blend_color),
        LOGIC_OP_MODE = 0x0BF0 => gl.state.color_buffer.logic_op,
        COLOR_WRITEMASK = 0x0C23 => gl.state.color_buffer.mask,
        INDEX_WRITEMASK = 0x0C21 => gl.state.color_buffer.index_mask,

        LIST_MODE = 0x0B30 => gl.lists.draft.as_ref().map_or(0, |draft| u32::from(draft.mode)),
        LIST_BASE = 0x0B32 => gl.lists.base,
        LIST_INDEX = 0x0B33 => gl.lists.draft.as_ref().map_or(0, |draft| draft.name),
        ATTRIB_STACK_DEPTH = 0x0BB0 => gl.attrib_stacks.server.len() as u32,
        CLIENT_ATTRIB_STACK_DEPTH = 0x0BB1 => gl.attrib_stacks.client.len() as u32,
    }
}
