//! What is known of a cluster without its vertices: where it is, and which way it faces.

use glam::DVec3;

/// A triangle with an inradius under this share of its perimeter has a normal that is mostly rounding error.
const THINNEST: f64 = 1e-8;
/// Widens a cone by far more than the rounding errors in it.
const COSINE_SLACK: f64 = 1e-9;

/// A box along the axes of object space.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct BoundingBox {
    pub center: DVec3,
    /// Half of each side.
    pub half: DVec3,
}

impl BoundingBox {
    /// If any point is infinite, so is the box, or it is not a number.
    pub(super) fn around(points: impl Iterator<Item = DVec3>) -> Self {
        let mut least = DVec3::splat(f64::INFINITY);
        let mut most = DVec3::splat(f64::NEG_INFINITY);
        for point in points {
            least = least.min(point);
            most = most.max(point);
        }
        Self { center: (most + least) * 0.5, half: (most - least) * 0.5 }
    }
}

/// The shape of one primitive. That of a point, a line or a triangle without area has no normal and no inradius.
#[derive(Clone, Copy)]
pub(super) struct Figure {
    pub centroid: DVec3,
    /// A unit vector, toward where the corners are seen to go counterclockwise.
    pub normal: DVec3,
    /// That of the largest circle inside it, which says how far its corners can move before it turns over.
    pub inradius: f64,
}

impl Figure {
    pub fn new([a, b, c]: [DVec3; 3]) -> Self {
        let centroid = (a + b + c) * (1.0 / 3.0);
        let cross = (b - a).cross(c - a);
        let doubled_area = cross.length();
        let perimeter = (b - a).length() + (c - b).length() + (a - c).length();
        let inradius = doubled_area / perimeter;
        if inradius > THINNEST * perimeter {
            Self { centroid, normal: cross * doubled_area.recip(), inradius }
        } else {
            Self { centroid, normal: DVec3::default(), inradius: 0.0 }
        }
    }
}

/// Bounds on the planes of a cluster's triangles.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cone {
    /// A unit vector.
    pub axis: DVec3,
    /// Those of the greatest angle between a normal and the axis, which is acute.
    pub cosine: f64,
    pub sine: f64,
    /// No triangle's plane is farther than this from the centre of the cluster's box.
    pub plane_distance: f64,
    /// The least [`Figure::inradius`].
    pub inradius: f64,
}

impl Cone {
    /// There is none if any figure has no normal, or if the normals point all ways.
    pub(super) fn around<'a>(figures: impl Iterator<Item = &'a Figure> + Clone, center: DVec3) -> Option<Self> {
        // The middle of the normals' box suits a cluster with a few strays better than their mean does.
        let middle = BoundingBox::around(figures.clone().map(|figure| figure.normal)).center;
        let axis = middle * middle.length().recip();
        let mut cosine = 1.0f64;
        let mut plane_distance = 0.0f64;
        let mut inradius = f64::INFINITY;
        for figure in figures {
            let own_cosine = figure.normal.dot(axis) - COSINE_SLACK;
            if own_cosine.is_nan() || own_cosine <= 0.0 {
                return None;
            }
            cosine = cosine.min(own_cosine);
            plane_distance = plane_distance.max(figure.normal.dot(figure.centroid - center).abs());
            inradius = inradius.min(figure.inradius);
        }
        Some(Self { axis, cosine, sine: (1.0 - cosine * cosine).sqrt(), plane_distance, inradius })
    }
}
