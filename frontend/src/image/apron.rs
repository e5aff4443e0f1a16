//! The texels beyond a level's edges, which let a filter ignore the wrap mode.

use cullet_pipeline::{Dimension, Texels, Wrap};

/// What a level's apron must hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Apron {
    /// What each axis's wrap mode reaches.
    Wrapped { wrap: [Wrap; 3], border_color: u32 },
    /// The neighbouring faces of a cube.
    Seamless,
}

impl Apron {
    /// Fills the apron. If the image `has_border`, that is there already and stands in for the border colour.
    pub(super) fn fill(self, texels: &mut Texels, has_border: bool) {
        let Self::Wrapped { wrap, border_color } = self else { return join_faces(texels) };
        // Each pass covers the other axes' aprons too, which settles the corners.
        for (axis, wrap) in wrap.into_iter().enumerate().take(texels.dimension().axes()) {
            let last = texels.size()[axis] as i32 - 1;
            for (outside, near, far) in [(-1, 0, last), (last + 1, last, 0)] {
                for mut at in slice(texels, axis, outside) {
                    let index = texels.index(at);
                    at[axis] = if wrap == Wrap::Repeat { far } else { near };
                    texels.words_mut()[index] = match wrap {
                        Wrap::Clamp | Wrap::ClampToBorder if has_border => continue,
                        Wrap::Clamp | Wrap::ClampToBorder => border_color,
                        _ => texels.words()[texels.index(at)],
                    };
                }
            }
        }
    }
}

/// Every texel, the apron's too, that lies at `place` along `axis`.
fn slice(texels: &Texels, axis: usize, place: i32) -> impl Iterator<Item = [i32; 3]> + use<> {
    let [xs, ys, zs] = [0, 1, 2].map(|other| match other == axis {
        true => place..place + 1,
        false => -texels.apron(other)..texels.size()[other] as i32 + texels.apron(other),
    });
    zs.flat_map(move |z| ys.clone().map(move |y| (y, z))).flat_map(move |(y, z)| xs.clone().map(move |x| [x, y, z]))
}

/// For each face, the directions in which s and t grow. The face itself lies along axis `face / 2`.
const FACE_AXES: [[[i32; 3]; 2]; 6] = [
    [[0, 0, -1], [0, -1, 0]],
    [[0, 0, 1], [0, -1, 0]],
    [[1, 0, 0], [0, 0, 1]],
    [[1, 0, 0], [0, 0, -1]],
    [[1, 0, 0], [0, -1, 0]],
    [[-1, 0, 0], [0, -1, 0]],
];

fn join_faces(cube: &mut Texels) {
    debug_assert_eq!(cube.dimension(), Dimension::Cube);
    let side = cube.size()[0] as i32;
    for face in 0..6 {
        for along in 0..side {
            for at in [[-1, along], [side, along], [along, -1], [along, side]] {
                let (to, from) = (cube.index([at[0], at[1], face]), cube.index(across_edge(face, at, side)));
                cube.words_mut()[to] = cube.words()[from];
            }
        }
        // Only three texels meet at a corner, and their mean stands in for the fourth.
        let ends = [(-1, 0), (side, side - 1)];
        for ((x, inner_x), (y, inner_y)) in ends.into_iter().flat_map(|x| ends.map(|y| (x, y))) {
            let meeting = [[inner_x, inner_y, face], [x, inner_y, face], [inner_x, y, face]];
            let bytes = meeting.map(|at| cube.words()[cube.index(at)].to_le_bytes().map(u16::from));
            let mean =
                [0, 1, 2, 3].map(|channel| ((bytes.iter().map(|texel| texel[channel]).sum::<u16>() + 1) / 3) as u8);
            let corner = cube.index([x, y, face]);
            cube.words_mut()[corner] = u32::from_le_bytes(mean);
        }
    }
}

/// The texel of another face that lies just over the edge, at `[x, y]` of `face`.
fn across_edge(face: i32, [x, y]: [i32; 2], side: i32) -> [i32; 3] {
    // In half texels from the cube's centre, a face's own texels lie within `side - 1`.
    let [s_axis, t_axis] = FACE_AXES[face as usize];
    let mut direction = [0, 1, 2].map(|axis| (2 * x + 1 - side) * s_axis[axis] + (2 * y + 1 - side) * t_axis[axis]);
    direction[face as usize / 2] = if face % 2 == 0 { side - 1 } else { 1 - side };
    let major = direction.iter().position(|component| component.abs() > side).unwrap_or(0);
    let next = 2 * major + usize::from(direction[major] < 0);
    let [x, y] = FACE_AXES[next].map(|axes| (0..3).map(|axis| axes[axis] * direction[axis]).sum::<i32>());
    [(x + side - 1) / 2, (y + side - 1) / 2, next as i32]
}
