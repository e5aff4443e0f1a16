//! The scenes' meshes and textures.

use std::env;
use std::path::Path;

use cullet::Primitive;
use cullet_examples::mesh::{Mesh, Vertex};
use cullet_examples::{obj, shapes};
use libm::{cosf, hypotf, sinf};

/// The OBJ file that `CULLET_BENCH_MODEL` names, or else a knot with as many triangles as the Stanford bunny.
pub fn model() -> Result<Mesh, String> {
    let file = env::var_os("CULLET_BENCH_MODEL");
    let mut mesh = file.map_or_else(|| Ok(shapes::knot(726, 48)), |path| triangles_of(Path::new(&path)))?;
    for vertex in &mut mesh.vertices {
        let [red, green, blue] = vertex.normal.map(|component| (128.0 + 127.0 * component) as u8);
        vertex.color = [red, green, blue, 255];
    }
    Ok(mesh)
}

/// The scenes choose their own colours and textures, so the file's materials and their warnings do not matter.
fn triangles_of(path: &Path) -> Result<Mesh, String> {
    let (model, _warnings) = obj::read(path)?;
    let indices = model.indices(Primitive::Triangles);
    if indices.is_empty() {
        return Err(format!("{} has no faces (lines such as `f 1 2 3`)", path.display()));
    }
    Ok(Mesh { vertices: model.vertices, indices })
}

/// A square from -1 to 1 that faces +z, with `cells` to a side, hills of that height, and a texture that repeats.
pub fn sheet(cells: u32, hills: f32, repeats: f32) -> Mesh {
    Mesh::grid(cells, cells, |right, up| {
        let (x, y) = (2.0 * right - 1.0, 2.0 * up - 1.0);
        Vertex {
            position: [x, y, hills * sinf(17.0 * x) * cosf(13.0 * y)],
            normal: [0.0, 0.0, 1.0],
            tex_coord: [x * repeats, y * repeats],
            color: [(190.0 + 60.0 * x) as u8, (190.0 + 60.0 * y) as u8, 220, 255],
        }
    })
}

/// The texels of a square pattern whose alpha fades from the centre.
pub fn pattern(side: u32) -> Vec<[u8; 4]> {
    let mut random = Random(1);
    let coordinate = |index: u32| (index as f32 + 0.5) / side as f32 - 0.5;
    let texel = |index| {
        let (u, v) = (coordinate(index % side), coordinate(index / side));
        let red = 150.0 + 80.0 * sinf(25.13 * u) + 20.0 * random.uniform();
        let green = 150.0 + 80.0 * cosf(37.7 * v) + 20.0 * random.uniform();
        let blue = if u * v > 0.0 { 200.0 } else { 110.0 };
        [red, green, blue, 255.0 * (1.0 - 2.0 * hypotf(u, v))].map(|channel| channel as u8)
    };
    (0..side * side).map(texel).collect()
}

/// The C scenes' generator, so that both place their sprites alike.
pub(crate) struct Random(pub u32);

impl Random {
    pub fn uniform(&mut self) -> f32 {
        self.0 = self.0.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (self.0 >> 8) as f32 / 16_777_216.0
    }
}
