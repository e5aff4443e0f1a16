//! The positions of a draw's vertices, in and around the cube from -1 to 1.

use cullet::Primitive;

use crate::Choices;

/// Enough for many batches, and with tiny budgets for several sections.
const SCANNED_PRIMITIVES: u32 = 1 << 12;

pub(super) type Position = [f32; 4];

pub(super) struct Shape {
    pub primitive: Primitive,
    pub positions: Vec<Position>,
    pub indices: Option<Vec<u32>>,
}

impl Shape {
    /// A shape for a target of this size. `primitive` suits all but meshes and layers.
    pub fn new(choices: &mut Choices, primitive: Primitive, size: [u32; 2]) -> Self {
        let (kind, count) = (choices.below(16), choices.pick(&[4, 6, 7, 12, 12, 25, 3, 2]));
        let noise = &mut choices.bulk();
        let positions = match kind {
            0..3 => scattered(noise, count),
            3 | 4 => small(noise, 4 * count),
            5..8 => snapped(noise, 2 * count, size, choices.pick(&[3, 10, 70])),
            8 => slivers(noise, 2 * count),
            9 => spoiled(noise, count, |noise, position| position[3] = noise.pick(&[0.0, -0.0, -1.0, -0.1, 1e-6])),
            10 => spoiled(noise, count, |noise, position| position[noise.below(4) as usize] = noise.wild()),
            11 => spoiled(noise, count, |noise, position| {
                position[noise.below(2) as usize] *= noise.pick(&[30.0, 1e3, 1e5, 1e9]);
            }),
            12 | 13 => return layers(noise),
            _ => return mesh(noise, primitive),
        };
        let len = positions.len() as u32;
        // Random indices repeat vertices, which makes zero areas and shared edges.
        let indices = choices.one_in(4).then(|| (0..noise.below(2 * len)).map(|_| noise.below(len)).collect());
        Self { primitive, positions, indices }
    }

    pub fn large(noise: &mut Choices, size: [u32; 2]) -> Self {
        let count = noise.pick(&[3, 3, 6, 9]);
        let positions = match noise.below(3) {
            0 => return layers(noise),
            1 => scattered(noise, count),
            _ => snapped(noise, count, size, 200),
        };
        Self { primitive: Primitive::Triangles, positions, indices: None }
    }

    /// The cells of a grid in no order, so that neighbours in the list have no vertex in common.
    pub fn scanned_model(noise: &mut Choices, primitive: Primitive) -> Self {
        let grid = Grid::new(noise, primitive, 36);
        let cells: Vec<u32> = grid.cells().collect();
        let count = (SCANNED_PRIMITIVES + noise.below(100)) / grid.primitives_in_a_cell();
        grid.shape((0..=count).map(|_| noise.pick(&cells)))
    }

    pub fn order(&self) -> Vec<u32> {
        self.indices.clone().unwrap_or_else(|| (0..self.positions.len() as u32).collect())
    }
}

fn scattered(noise: &mut Choices, count: usize) -> Vec<Position> {
    let has_perspective = noise.flag();
    let position = |_| {
        let w = if has_perspective { noise.between(0.3, 3.0) } else { 1.0 };
        let [x, y, z] = noise.array(|noise| noise.between(-1.2, 1.2) * w);
        [x, y, z, w]
    };
    (0..count).map(position).collect()
}

/// A random walk, with primitives from under a pixel to a few.
fn small(noise: &mut Choices, count: usize) -> Vec<Position> {
    let step = noise.pick(&[0.01, 0.05, 0.2]);
    let mut at: [f32; 3] = noise.array(|noise| noise.between(-1.0, 1.0));
    let position = |_| {
        at = at.map(|coordinate| coordinate + noise.between(-step, step));
        [at[0], at[1], at[2], 1.0]
    };
    (0..count).map(position).collect()
}

/// Vertices on pixels' centres and corners and on samples, where the fill rule decides.
fn snapped(noise: &mut Choices, count: usize, size: [u32; 2], radius: i32) -> Vec<Position> {
    let parts = noise.pick(&[2, 2, 8]);
    let centre = size.map(|side| noise.below(side) as i32);
    let position = |_| {
        let [x, y] = [0, 1].map(|axis| {
            let part = if noise.flag() { parts / 2 } else { noise.below(parts) };
            let pixel = (centre[axis] + noise.within(-radius..=radius)).clamp(-1, size[axis] as i32);
            (pixel as f32 + part as f32 / parts as f32) * 2.0 / size[axis] as f32 - 1.0
        });
        [x, y, noise.pick(&[0.0, -0.5, 0.5, -1.0, 1.0]), 1.0]
    };
    (0..count).map(position).collect()
}

/// Vertices on or very near one long line.
fn slivers(noise: &mut Choices, count: usize) -> Vec<Position> {
    let (ends, spread) = (scattered(noise, 2), noise.pick(&[0.0, 1e-4, 3e-3, 0.03]));
    let position = |_| {
        let share = noise.between(0.0, 1.0);
        std::array::from_fn(|axis| ends[0][axis] + (ends[1][axis] - ends[0][axis]) * share + noise.between(0.0, spread))
    };
    (0..count).map(position).collect()
}

fn spoiled(noise: &mut Choices, count: usize, spoil: fn(&mut Choices, &mut Position)) -> Vec<Position> {
    let mut positions = scattered(noise, count);
    for position in &mut positions {
        if noise.one_in(3) {
            spoil(noise, position);
        }
    }
    positions
}

/// Facets that fill the target, or most of it, at depths that tie, cross and hide one another.
fn layers(noise: &mut Choices) -> Shape {
    let (primitive, corners): (_, &[[f32; 2]]) = match noise.flag() {
        true => (Primitive::Quads, &[[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]]),
        false => (Primitive::Triangles, &[[-1.1, -1.1], [3.5, -1.1], [-1.1, 3.5]]),
    };
    let mut positions = Vec::new();
    for _ in 0..noise.within(1..=5) {
        let (depth, scale) = (noise.pick(&[0.0, 0.4, -0.4, 0.8, -0.8, 1.0, -1.0]), noise.pick(&[1.0, 1.0, 2.5, 0.8]));
        let [slope_x, slope_y] = noise.array(|noise| noise.pick(&[0.0, 0.0, 1e-7, 0.05, -0.2]));
        positions.extend(corners.iter().map(|[x, y]| [x * scale, y * scale, depth + x * slope_x + y * slope_y, 1.0]));
    }
    Shape { primitive, positions, indices: None }
}

/// A grid whose facets share their edges. A large one makes several batches.
fn mesh(noise: &mut Choices, primitive: Primitive) -> Shape {
    let side = if noise.one_in(64) { 23 + noise.below(8) } else { 2 + noise.below(5) };
    let grid = Grid::new(noise, primitive, side);
    let cells = grid.cells();
    grid.shape(cells)
}

/// A crumpled square of vertices, and what is drawn in each cell.
struct Grid {
    side: u32,
    positions: Vec<Position>,
    primitive: Primitive,
    /// Each vertex's index, from that of the cell's first.
    corners: Vec<u32>,
}

impl Grid {
    fn new(noise: &mut Choices, primitive: Primitive, side: u32) -> Self {
        let (jitter, extent) = (noise.pick(&[0.0, 0.4, 1.5]), noise.pick(&[1.0, 1.0, 0.3, 2.0]));
        let position = |index| {
            let place =
                |cell: u32| ((cell as f32 + noise.between(-jitter, jitter)) * 2.0 / (side - 1) as f32 - 1.0) * extent;
            let [x, y] = [index % side, index / side].map(place);
            [x, y, noise.between(-0.9, 0.9), 1.0]
        };
        let (primitive, corners) = match primitive {
            Primitive::Points => (primitive, vec![0]),
            Primitive::Lines | Primitive::LineStrip | Primitive::LineLoop => (Primitive::Lines, vec![0, side + 1]),
            Primitive::Quads | Primitive::QuadStrip => (Primitive::Quads, vec![0, 1, side + 1, side]),
            _ => (Primitive::Triangles, vec![0, 1, side, side, 1, side + 1]),
        };
        Self { side, positions: (0..side * side).map(position).collect(), primitive, corners }
    }

    fn primitives_in_a_cell(&self) -> u32 {
        if self.corners.len() > 2 { 2 } else { 1 }
    }

    /// The index of each cell's first vertex.
    fn cells(&self) -> impl Iterator<Item = u32> + use<> {
        let side = self.side;
        (0..side * (side - 1)).filter(move |cell| cell % side != side - 1)
    }

    fn shape(self, cells: impl Iterator<Item = u32>) -> Shape {
        let indices = cells.flat_map(|cell| self.corners.iter().map(move |corner| cell + corner)).collect();
        Shape { primitive: self.primitive, positions: self.positions, indices: Some(indices) }
    }
}
