//! Vertices from slices, buffer objects and the client's memory.

use cullet::ErrorCode::*;
use cullet::*;

use crate::support::*;

fn bind_square(gl: &mut Context) -> Result<()> {
    gl.bind_buffer(BufferTarget::Array, 1)?;
    gl.buffer_data(BufferTarget::Array, &SQUARE, BufferUsage::StaticDraw)?;
    gl.interleaved_arrays(InterleavedFormat::V2f, 0, 0)
}

#[test]
fn fields_of_structs_draw_through_indices() -> Result<()> {
    #[repr(C)]
    #[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
    struct Vertex {
        color: [u8; 4],
        position: [i16; 2],
    }
    let mesh = SQUARE.map(|corner| Vertex { color: GREEN, position: corner.map(|side| side as i16) });
    let vertices = Vertices::new(VertexArray::field(&mesh, |vertex| &vertex.position))
        .colors(VertexArray::field(&mesh, |vertex| &vertex.color));
    let gl = &mut context();
    gl.draw_indexed(Primitive::TriangleStrip, &vertices, &[0u8, 1, 3, 2])?;
    assert_filled(gl, GREEN);
    Ok(())
}

#[test]
fn a_draw_that_reaches_past_an_array_draws_nothing() -> Result<()> {
    for is_in_list in [false, true] {
        let gl = &mut context();
        bind_square(gl)?;
        gl.bind_buffer(BufferTarget::ElementArray, 2)?;
        gl.buffer_data(BufferTarget::ElementArray, &[0u8, 1, 2], BufferUsage::StaticDraw)?;
        if is_in_list {
            gl.new_list(1, ListMode::CompileAndExecute)?;
        }
        let (square, fan) = (Vertices::new(&SQUARE), Primitive::TriangleFan);
        assert_fails(gl, InvalidOperation, |gl| gl.draw_indexed(fan, &square, &[0u32, 1, 2, u32::MAX]));
        assert_fails(gl, InvalidOperation, |gl| gl.draw(fan, &square.colors(&[RED; 3])));
        assert_fails(gl, InvalidOperation, |gl| gl.draw_arrays(fan, 1, 4));
        assert_fails(gl, InvalidOperation, |gl| gl.draw_arrays(fan, u32::MAX, u32::MAX));
        assert_fails(gl, InvalidOperation, |gl| gl.draw_elements(fan, 3, IndexType::UnsignedByte, 1));
        assert_fails(gl, InvalidOperation, |gl| gl.draw_elements(fan, 3, IndexType::UnsignedByte, usize::MAX));
        assert_fails(gl, InvalidOperation, |gl| gl.array_element(4));
        assert_fails(gl, InvalidEnum, |gl| gl.draw(fan, &square.tex_coords(4, &SQUARE)));
        assert_filled(gl, BLANK);
    }
    Ok(())
}

#[test]
fn changing_a_buffer_does_not_alter_an_earlier_draw() -> Result<()> {
    let changes: [fn(&mut Context) -> Result<()>; 4] = [
        |gl| gl.buffer_sub_data(BufferTarget::Array, 0, &[0f32; 8]),
        |gl| gl.buffer_data_zeroed(BufferTarget::Array, 32, BufferUsage::StaticDraw),
        |gl| gl.map_buffer(BufferTarget::Array, BufferAccess::WriteOnly).map(|mut bytes| bytes.fill(0)),
        |gl| gl.delete_buffers(&[1]),
    ];
    for change in changes {
        let gl = &mut context();
        bind_square(gl)?;
        gl.draw_arrays(Primitive::Quads, 0, 4)?;
        change(gl)?;
        assert_filled(gl, WHITE);
    }
    Ok(())
}

#[test]
fn a_sharing_context_sees_a_change() -> Result<()> {
    let gl = &mut context();
    bind_square(gl)?;
    gl.draw_arrays(Primitive::Quads, 0, 4)?;
    let mut other = Context::builder(1, 1).share_with(gl).build()?;
    other.bind_buffer(BufferTarget::Array, 1)?;
    other.buffer_sub_data(BufferTarget::Array, 0, &[0f32; 8])?;
    gl.color(RED);
    gl.draw_arrays(Primitive::Quads, 0, 4)?;
    assert_filled(gl, WHITE);
    Ok(())
}

#[test]
fn a_mapped_or_deleted_buffer_cannot_be_drawn() -> Result<()> {
    let gl = &mut context();
    gl.set_client_memory(Heap(vec![0; 64]));
    bind_square(gl)?;
    gl.draw_arrays(Primitive::Quads, 0, 4)?;
    gl.map_buffer(BufferTarget::Array, BufferAccess::ReadOnly)?;
    assert_fails(gl, InvalidOperation, |gl| gl.draw_arrays(Primitive::Quads, 0, 4));
    gl.unmap_buffer(BufferTarget::Array)?;
    gl.draw_arrays(Primitive::Quads, 0, 4)?;
    gl.delete_buffers(&[1])?;
    assert_fails(gl, InvalidOperation, |gl| gl.draw_arrays(Primitive::Quads, 0, 4));
    Ok(())
}

#[test]
fn a_sharing_context_does_not_wait_for_mapped_bytes() -> Result<()> {
    let (gl, target) = (&mut context(), BufferTarget::Array);
    let other = &mut Context::builder(1, 1).share_with(gl).build()?;
    gl.bind_buffer(target, 1)?;
    gl.buffer_data(target, &[1u8, 2, 3], BufferUsage::StaticDraw)?;
    let mut bytes = gl.map_buffer(target, BufferAccess::ReadWrite)?;
    other.bind_buffer(target, 1)?;
    assert_eq!(other.get_buffer_parameter(target, BufferParameter::Size)?, 3.into());
    assert_eq!(other.get_buffer_pointer(target)?, Some(bytes.as_ptr().addr()));
    assert_fails(other, InvalidOperation, |other| other.unmap_buffer(target));
    assert_fails(other, InvalidOperation, |other| other.buffer_data_zeroed(target, 1, BufferUsage::StaticDraw));
    bytes[1] = 9;
    drop(bytes);
    other.unmap_buffer(target)?;
    assert_eq!(*other.map_buffer(target, BufferAccess::ReadOnly)?, [1, 9, 3]);
    Ok(())
}

struct Heap(Vec<u8>);

impl ClientMemory for Heap {
    fn bytes(&self, address: usize, len: usize) -> Option<&[u8]> {
        self.0.get(address..)?.get(..len)
    }
}

#[test]
fn client_arrays_are_read_no_further_than_the_indices_go() -> Result<()> {
    let gl = &mut context();
    gl.interleaved_arrays(InterleavedFormat::V2f, 0, 5)?;
    assert_fails(gl, InvalidOperation, |gl| gl.draw_arrays(Primitive::Quads, 0, 4));
    gl.set_client_memory(Heap([&[9, 3, 2, 1, 0], bytemuck::bytes_of(&SQUARE)].concat()));
    assert_fails(gl, InvalidOperation, |gl| gl.draw_elements(Primitive::Quads, 4, IndexType::UnsignedByte, 0));
    gl.draw_elements(Primitive::Quads, 4, IndexType::UnsignedByte, 1)?;
    assert_filled(gl, WHITE);
    Ok(())
}
