//! How vertices make primitives, whichever way they come in.

use cullet::Primitive::*;

use super::*;
use crate::support::assert_fails;

const KINDS: [Primitive; 10] =
    [Points, Lines, LineLoop, LineStrip, Triangles, TriangleStrip, TriangleFan, Quads, QuadStrip, Polygon];

/// The separate points, lines or triangles that `count` vertices make, each with its provoking vertex last.
fn taken_apart(kind: Primitive, count: u16) -> (Primitive, Vec<u16>) {
    let every = |step: usize, length: u16| (0..(count + 1).saturating_sub(length)).step_by(step);
    match kind {
        Points => (Points, (0..count).collect()),
        Lines => (Lines, every(2, 2).flat_map(|at| [at, at + 1]).collect()),
        LineStrip => (Lines, every(1, 2).flat_map(|at| [at, at + 1]).collect()),
        LineLoop => (Lines, (0..count).filter(|_| count > 1).flat_map(|at| [at, (at + 1) % count]).collect()),
        Triangles => (Triangles, every(3, 3).flat_map(|at| [at, at + 1, at + 2]).collect()),
        TriangleStrip => {
            let wound = |at| if at % 2 == 0 { [at, at + 1, at + 2] } else { [at + 1, at, at + 2] };
            (Triangles, every(1, 3).flat_map(wound).collect())
        }
        TriangleFan => (Triangles, every(1, 3).flat_map(|at| [0, at + 1, at + 2]).collect()),
        Quads => (Triangles, every(4, 4).flat_map(|at| [0, 1, 3, 1, 2, 3].map(|step| at + step)).collect()),
        QuadStrip => (Triangles, every(2, 4).flat_map(|at| [2, 0, 3, 0, 1, 3].map(|step| at + step)).collect()),
        _ => (Triangles, every(1, 3).flat_map(|at| [at + 1, at + 2, 0]).collect()),
    }
}

struct Mesh {
    positions: Vec<[f32; 2]>,
    colors: Vec<Rgba>,
}

impl Mesh {
    fn scattered(count: usize) -> Self {
        let mut random = Random::default();
        Self { positions: (0..count).map(|_| random.floats(-2.0..34.0)).collect(), colors: random.colors(count) }
    }

    fn vertices(&self) -> Vertices<'_> {
        Vertices::new(&self.positions).colors(&self.colors)
    }

    fn picked(&self, indices: &[u8]) -> Self {
        let pick = |&index: &u8| (self.positions[usize::from(index)], self.colors[usize::from(index)]);
        let (positions, colors) = indices.iter().map(pick).unzip();
        Self { positions, colors }
    }

    fn give_one_by_one(&self, gl: &mut Context, kind: Primitive) -> Result<()> {
        gl.begin(kind)?;
        for (&position, &color) in self.positions.iter().zip(&self.colors) {
            gl.color(color);
            gl.vertex(position);
        }
        gl.end()
    }

    fn bind(&self, gl: &mut Context) -> Result<()> {
        bind_array(gl, 1, ClientArray::Vertex, 2, ComponentType::Float, &self.positions)?;
        bind_array(gl, 2, ClientArray::Color, 4, ComponentType::UnsignedByte, &self.colors)
    }
}

/// Puts an array in buffer `name`, and enables it.
pub fn bind_array<T: bytemuck::Pod>(
    gl: &mut Context,
    name: u32,
    array: ClientArray,
    size: u32,
    ty: ComponentType,
    data: &[T],
) -> Result<()> {
    gl.bind_buffer(BufferTarget::Array, name)?;
    gl.buffer_data(BufferTarget::Array, data, BufferUsage::StaticDraw)?;
    gl.array_pointer(array, size, ty, 0, 0)?;
    gl.enable_client_state(array)
}

fn bind_indices<I: bytemuck::Pod>(gl: &mut Context, indices: &[I]) -> Result<()> {
    gl.bind_buffer(BufferTarget::ElementArray, 3)?;
    gl.buffer_data(BufferTarget::ElementArray, indices, BufferUsage::StaticDraw)
}

/// With exclusive or, a primitive that is lost, doubled or turned over shows, however many are drawn over it.
fn show_every_primitive(gl: &mut Context) -> Result<()> {
    gl.logic_op(LogicOp::Xor)?;
    enable(gl, &[Capability::ColorLogicOp, Capability::CullFace])
}

#[test]
fn each_kind_draws_the_primitives_that_it_stands_for() {
    on_each_backend(|gl| {
        show_every_primitive(gl)?;
        gl.shade_model(ShadeModel::Flat)?;
        for kind in KINDS {
            for count in (0..12).chain([1501]) {
                let (mesh, (simple, indices)) = (Mesh::scattered(count.into()), taken_apart(kind, count));
                let expected = frame_of(gl, |gl| gl.draw_indexed(simple, &mesh.vertices(), &indices))?;
                assert!(count < 11 || !is_blank(&expected));
                wipe(gl)?;
                gl.draw(kind, &mesh.vertices())?;
                assert_picture(gl, (kind, count), &expected);
            }
        }
        Ok(())
    });
}

#[test]
fn the_last_vertex_colours_a_flat_line_or_triangle() {
    on_each_backend(|gl| {
        gl.shade_model(ShadeModel::Flat)?;
        let vertices = Vertices::new(&BOX).colors(&[RED, GREEN, BLUE, WHITE]);
        for (kind, indices) in [(Lines, &[0u8, 2][..]), (Triangles, &[0, 1, 2])] {
            let picture = frame_of(gl, |gl| gl.draw_indexed(kind, &vertices, indices))?;
            assert!(picture.contains(&BLUE) && picture.iter().all(|pixel| [BLUE, BLANK].contains(pixel)), "{kind:?}");
        }
        Ok(())
    });
}

#[test]
fn too_few_vertices_draw_nothing() {
    on_each_backend(|gl| {
        for mode in [PolygonMode::Fill, PolygonMode::Line, PolygonMode::Point] {
            gl.polygon_mode(Face::FrontAndBack, mode)?;
            for (kind, least) in KINDS.into_iter().zip([1, 2, 2, 2, 3, 3, 3, 4, 4, 3]) {
                for count in 0..least {
                    primitive(gl, kind, &BOX[..count])?;
                    gl.draw(kind, &Vertices::new(&BOX[..count]))?;
                    gl.draw_indexed(kind, &Vertices::new(&BOX), &[0u16, 1, 2][..count])?;
                }
            }
        }
        assert_filled(gl, BLANK);
        assert_eq!(gl.stats().facets_submitted, 0);
        Ok(())
    });
}

#[test]
fn every_way_in_gives_the_same_picture() {
    let (pool, mut random) = (Mesh::scattered(256), Random::default());
    let bytes: Vec<u8> = (0..1201).map(|_| random.integer(0..256) as u8).collect();
    let (shorts, words): (Vec<_>, Vec<_>) = bytes.iter().map(|&index| (u16::from(index), u32::from(index))).unzip();
    let (mesh, count) = (pool.picked(&bytes), bytes.len() as u32);
    type Way<'a> = &'a dyn Fn(&mut Context, Primitive) -> Result<()>;
    let ways: [(&str, Way); 11] = [
        ("begin and end", &|gl, kind| mesh.give_one_by_one(gl, kind)),
        ("slices", &|gl, kind| gl.draw(kind, &mesh.vertices())),
        ("slices by u8", &|gl, kind| gl.draw_indexed(kind, &pool.vertices(), &bytes)),
        ("slices by u16", &|gl, kind| gl.draw_indexed(kind, &pool.vertices(), &shorts)),
        ("slices by u32", &|gl, kind| gl.draw_indexed(kind, &pool.vertices(), &words)),
        ("buffers", &|gl, kind| mesh.bind(gl).and(gl.draw_arrays(kind, 0, count))),
        ("the end of buffers", &|gl, kind| {
            pool.picked(&[&[9; 7], &bytes[..]].concat()).bind(gl)?;
            gl.multi_draw_arrays(kind, [(3, 0), (7, count)])
        }),
        ("buffers by u8", &|gl, kind| {
            pool.bind(gl).and(bind_indices(gl, &bytes))?;
            gl.draw_elements(kind, count, IndexType::UnsignedByte, 0)
        }),
        ("buffers by a range of u16", &|gl, kind| {
            pool.bind(gl).and(bind_indices(gl, &shorts))?;
            gl.draw_range_elements(kind, 0..=255, count, IndexType::UnsignedShort, 0)
        }),
        ("buffers by u32 at an offset", &|gl, kind| {
            pool.bind(gl).and(bind_indices(gl, &[&[u32::MAX], &words[..]].concat()))?;
            gl.multi_draw_elements(kind, IndexType::UnsignedInt, [(count, 4)])
        }),
        ("array elements", &|gl, kind| {
            pool.bind(gl).and(gl.begin(kind))?;
            words.iter().try_for_each(|&index| gl.array_element(index)).and(gl.end())
        }),
    ];
    on_each_backend(|gl| {
        show_every_primitive(gl)?;
        for kind in KINDS {
            let expected = frame_of(gl, |gl| mesh.give_one_by_one(gl, kind))?;
            assert!(!is_blank(&expected));
            for (name, way) in ways {
                wipe(gl)?;
                gl.new_list(1, ListMode::CompileAndExecute)?;
                way(gl, kind).and(gl.end_list())?;
                assert_picture(gl, (kind, name, "while compiling"), &expected);
                wipe(gl).and(gl.call_list(1))?;
                assert_picture(gl, (kind, name, "from a list"), &expected);
                wipe(gl).and(way(gl, kind))?;
                assert_picture(gl, (kind, name), &expected);
            }
        }
        Ok(())
    });
}

#[test]
fn one_index_past_the_shortest_array_refuses_a_long_draw_whole() {
    on_each_backend(|gl| {
        let mut mesh = Mesh::scattered(300);
        mesh.colors.pop();
        // The wrong index comes after more triangles than the engine takes at once.
        let indices: Vec<u16> = (0..210_002).map(|at| (at % 299) as u16).chain([299]).collect();
        assert_fails(gl, ErrorCode::InvalidOperation, |gl| gl.draw_indexed(Triangles, &mesh.vertices(), &indices));
        mesh.bind(gl).and(bind_indices(gl, &indices))?;
        assert_fails(gl, ErrorCode::InvalidOperation, |gl| {
            gl.draw_elements(Triangles, 210_003, IndexType::UnsignedShort, 0)
        });
        assert_filled(gl, BLANK);

        // Indices that were good are checked again when the arrays shrink.
        gl.draw_elements(Triangles, 297, IndexType::UnsignedShort, 0)?;
        Mesh::scattered(296).bind(gl)?;
        assert_fails(gl, ErrorCode::InvalidOperation, |gl| {
            gl.draw_elements(Triangles, 297, IndexType::UnsignedShort, 0)
        });
        Ok(())
    });
}

#[test]
fn what_changes_after_a_draw_alters_only_later_draws() {
    let column = |x: f32| [[x, 0.0], [x + 4.0, 0.0], [x + 4.0, 32.0], [x, 32.0]];
    on_each_backend(|gl| {
        let mut mesh = Mesh { positions: column(0.0).into(), colors: vec![RED; 4] };
        gl.draw(Quads, &mesh.vertices())?;
        mesh.positions.copy_from_slice(&column(4.0));
        mesh.colors.fill(GREEN);
        gl.new_list(1, ListMode::Compile)?;
        gl.draw(Quads, &mesh.vertices()).and(gl.end_list())?;
        gl.call_list(1)?;
        gl.new_list(1, ListMode::Compile)?;
        gl.color(BLUE);
        primitive(gl, Quads, &column(8.0)).and(gl.end_list())?;
        gl.call_list(1).and(gl.delete_lists(1, 1))?;

        let draw = |gl: &mut Context| gl.draw_elements(Quads, 4, IndexType::UnsignedByte, 0);
        Mesh { positions: [column(12.0), column(16.0)].concat(), colors: vec![RED; 8] }.bind(gl)?;
        bind_indices(gl, &[0u8, 1, 2, 3]).and(draw(gl))?;
        gl.buffer_sub_data(BufferTarget::ElementArray, 0, &[4u8, 5, 6, 7])?;
        gl.buffer_sub_data(BufferTarget::Array, 0, &[GREEN; 8]).and(draw(gl))?;
        gl.map_buffer(BufferTarget::ElementArray, BufferAccess::WriteOnly)?.copy_from_slice(&[0, 1, 2, 3]);
        gl.unmap_buffer(BufferTarget::ElementArray)?;
        Mesh { positions: column(20.0).into(), colors: vec![BLUE; 4] }.bind(gl).and(draw(gl))?;
        gl.delete_buffers(&[1, 2, 3])?;
        assert_pixels(gl, "columns", |x, _| [RED, GREEN, BLUE, RED, GREEN, BLUE, BLANK, BLANK][x as usize / 4]);
        Ok(())
    });
}
