//! Vertex arrays, and the draws that read them.

use cullet::{ClientArray, ComponentType, Context, Result};

use crate::decode::{counted, size, unit};
use crate::pointer::In;

entry_points! { ARRAYS { gl, .. }
    Immediate {
        glVertexPointer(components: i32, ty: u32, stride: i32, start: *const u8)
            => point(gl, ClientArray::Vertex, components, ty, stride, start)?;
        glNormalPointer(ty: u32, stride: i32, start: *const u8)
            => point(gl, ClientArray::Normal, 3, ty, stride, start)?;
        glColorPointer(components: i32, ty: u32, stride: i32, start: *const u8)
            => point(gl, ClientArray::Color, components, ty, stride, start)?;
        glSecondaryColorPointer | glSecondaryColorPointerEXT (components: i32, ty: u32, stride: i32, start: *const u8)
            => point(gl, ClientArray::SecondaryColor, components, ty, stride, start)?;
        glIndexPointer(ty: u32, stride: i32, start: *const u8) => point(gl, ClientArray::Index, 1, ty, stride, start)?;
        glFogCoordPointer | glFogCoordPointerEXT (ty: u32, stride: i32, start: *const u8)
            => point(gl, ClientArray::FogCoord, 1, ty, stride, start)?;
        glTexCoordPointer(components: i32, ty: u32, stride: i32, start: *const u8)
            => point(gl, ClientArray::TextureCoord, components, ty, stride, start)?;
        glEdgeFlagPointer(stride: i32, start: *const u8)
            => point(gl, ClientArray::EdgeFlag, 1, ComponentType::UnsignedByte.into(), stride, start)?;
        glInterleavedArrays(format: u32, stride: i32, start: *const u8)
            => gl.interleaved_arrays(format.try_into()?, size(stride)?, start.address());

        // `count` is only a hint.
        glVertexPointerEXT(components: i32, ty: u32, stride: i32, _count: i32, start: *const u8)
            => point(gl, ClientArray::Vertex, components, ty, stride, start)?;
        glNormalPointerEXT(ty: u32, stride: i32, _count: i32, start: *const u8)
            => point(gl, ClientArray::Normal, 3, ty, stride, start)?;
        glColorPointerEXT(components: i32, ty: u32, stride: i32, _count: i32, start: *const u8)
            => point(gl, ClientArray::Color, components, ty, stride, start)?;
        glIndexPointerEXT(ty: u32, stride: i32, _count: i32, start: *const u8)
            => point(gl, ClientArray::Index, 1, ty, stride, start)?;
        glTexCoordPointerEXT(components: i32, ty: u32, stride: i32, _count: i32, start: *const u8)
            => point(gl, ClientArray::TextureCoord, components, ty, stride, start)?;
        glEdgeFlagPointerEXT(stride: i32, _count: i32, start: *const u8)
            => point(gl, ClientArray::EdgeFlag, 1, ComponentType::UnsignedByte.into(), stride, start)?;

        glEnableClientState(array: u32) => gl.enable_client_state(array.try_into()?);
        glDisableClientState(array: u32) => gl.disable_client_state(array.try_into()?);
        glClientActiveTexture | glClientActiveTextureARB (texture: u32) => gl.client_active_texture(unit(texture));
    }
    PerVertex {
        glArrayElement | glArrayElementEXT (index: i32) => gl.array_element(size(index)?);
    }
    Listed {
        glDrawArrays | glDrawArraysEXT (mode: u32, first: i32, count: i32)
            => gl.draw_arrays(mode.try_into()?, size(first)?, size(count)?);
        glDrawElements(mode: u32, count: i32, ty: u32, indices: *const u8)
            => gl.draw_elements(mode.try_into()?, size(count)?, ty.try_into()?, indices.address());
        glDrawRangeElements | glDrawRangeElementsEXT (
            mode: u32, first: u32, last: u32, count: i32, ty: u32, indices: *const u8,
        ) => gl.draw_range_elements(mode.try_into()?, first..=last, size(count)?, ty.try_into()?, indices.address());
        glMultiDrawArrays | glMultiDrawArraysEXT (mode: u32, firsts: *const i32, counts: *const i32, draws: i32)
            => gl.multi_draw_arrays(mode.try_into()?, sizes(draws, firsts)?.into_iter().zip(sizes(draws, counts)?));
        glMultiDrawElements | glMultiDrawElementsEXT (
            mode: u32, counts: *const i32, ty: u32, indices: *const *const u8, draws: i32,
        ) => {
            let (mode, ty, counts) = (mode.try_into()?, ty.try_into()?, sizes(draws, counts)?);
            let addresses = (0..counts.len()).map(|draw| Ok(indices.at(draw)?.expose_provenance()));
            gl.multi_draw_elements(mode, ty, counts.into_iter().zip(addresses.collect::<Result<Vec<_>>>()?))
        };
    }
}

/// The outer error is one of decoding.
fn point(
    gl: &mut Context,
    array: ClientArray,
    components: i32,
    ty: u32,
    stride: i32,
    start: In<u8>,
) -> Result<Result<()>> {
    Ok(gl.array_pointer(array, size(components)?, ty.try_into()?, size(stride)?, start.address()))
}

/// One negative number stops all the draws.
fn sizes(draws: i32, numbers: In<i32>) -> Result<Vec<u32>> {
    counted(draws, &numbers)?.iter().copied().map(size).collect()
}
