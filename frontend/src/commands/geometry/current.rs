//! The current value of each attribute, and the calls that set them.
//!
//! A *slot* is the index of one of the engine's attributes, or [`EDGE_FLAG`].

use cullet_pipeline::{Attribute, Format, MaterialProperty, Side, TEXTURE_UNITS};

use super::component::{Component, expand};
use crate::Context;
use crate::base::{Result, set_bits};
use crate::commands::state::checked_index;

pub(crate) type Vector = [f32; 4];

/// Its vector's first byte is the flag, so that an array of such vectors is one of flags too.
pub(crate) const EDGE_FLAG: usize = Attribute::COUNT;
pub(crate) const SLOTS: usize = EDGE_FLAG + 1;

pub(super) fn edge_flag_vector(flag: bool) -> Vector {
    [f32::from_ne_bytes([u8::from(flag); 4]), 0.0, 0.0, 1.0]
}

/// A set of slots.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct SlotSet(u32);

impl SlotSet {
    pub const ALL: Self = Self((1 << SLOTS) - 1);
    pub const POSITION: Self = Self(1 << Attribute::POSITION.index());

    #[inline]
    pub fn contains(self, slot: usize) -> bool {
        self.0 & 1 << slot != 0
    }

    #[inline]
    pub fn insert(&mut self, slot: usize) {
        self.0 |= 1 << slot;
    }

    #[inline]
    pub fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline]
    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    #[inline]
    pub fn within(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    #[inline]
    pub fn iter(self) -> impl Iterator<Item = usize> + Clone {
        set_bits(self.0)
    }

    /// Those that are the engine's attributes.
    pub fn attributes(self) -> impl Iterator<Item = Attribute> + Clone {
        self.iter().filter_map(|slot| Attribute::all().nth(slot))
    }
}

impl FromIterator<usize> for SlotSet {
    #[inline]
    fn from_iter<I: IntoIterator<Item = usize>>(slots: I) -> Self {
        Self(slots.into_iter().fold(0, |bits, slot| bits | 1 << slot))
    }
}

/// Whether two vectors have the same bits.
#[inline]
pub(crate) fn is_same(left: Vector, right: Vector) -> bool {
    left.map(f32::to_bits) == right.map(f32::to_bits)
}

#[inline(always)]
fn is_tex_coord(slot: usize) -> bool {
    (Attribute::tex_coord(0).index()..=Attribute::tex_coord(TEXTURE_UNITS - 1).index()).contains(&slot)
}

/// Whether a value leaves the [`narrowest_format`] of its slot as narrow as it can be.
#[inline(always)]
pub(super) fn is_narrow(slot: usize, [_, _, z, w]: Vector) -> bool {
    if is_tex_coord(slot) { z.to_bits() == 0 && w == 1.0 } else { slot != Attribute::POSITION.index() || w == 1.0 }
}

/// A format that loses nothing of `values`. Without a fourth component the engine need not divide by it.
#[inline]
pub(super) fn narrowest_format<'a>(attribute: Attribute, values: impl Iterator<Item = &'a Vector>) -> Format {
    let is_tex_coord = is_tex_coord(attribute.index());
    if attribute == Attribute::NORMAL {
        return Format::floats(3);
    } else if attribute != Attribute::POSITION && !is_tex_coord {
        return Format::floats(4);
    }
    let [third, fourth] =
        values.fold([0, 0], |[z, w], value| [z | value[2].to_bits(), w | (value[3].to_bits() ^ 1f32.to_bits())]);
    Format::floats(match (third, fourth) {
        (0, 0) if is_tex_coord => 2,
        (_, 0) => 3,
        _ => 4,
    })
}

#[derive(Clone)]
pub(crate) struct Current {
    values: [Vector; SLOTS],
    /// The slots whose values the engine has not been given.
    pub stale: SlotSet,
    pub color_index: f32,
    /// Those of each side's material.
    pub color_indexes: [[f32; 3]; 2],
}

impl Default for Current {
    fn default() -> Self {
        let mut values = [[0.0, 0.0, 0.0, 1.0]; SLOTS];
        values[Attribute::NORMAL.index()] = [0.0, 0.0, 1.0, 1.0];
        values[Attribute::COLOR.index()] = [1.0; 4];
        values[EDGE_FLAG] = edge_flag_vector(true);
        for side in [Side::Front, Side::Back] {
            values[Attribute::material(side, MaterialProperty::Ambient).index()] = [0.2, 0.2, 0.2, 1.0];
            values[Attribute::material(side, MaterialProperty::Diffuse).index()] = [0.8, 0.8, 0.8, 1.0];
        }
        Self { values, stale: SlotSet::default(), color_index: 1.0, color_indexes: [[0.0, 1.0, 1.0]; 2] }
    }
}

impl Current {
    #[inline]
    pub fn get(&self, attribute: Attribute) -> Vector {
        self.values[attribute.index()]
    }

    #[inline]
    pub fn slot(&self, slot: usize) -> Vector {
        self.values[slot]
    }

    #[inline]
    pub fn edge_flag(&self) -> bool {
        self.values[EDGE_FLAG][0].to_bits() != 0
    }

    #[inline]
    pub fn holds(&self, slot: usize, value: Vector) -> bool {
        is_same(self.values[slot], value)
    }

    #[inline]
    pub fn set(&mut self, slot: usize, value: Vector) {
        if !self.holds(slot, value) {
            self.values[slot] = value;
            self.stale.insert(slot);
        }
    }
}

/// # Current attributes
///
/// A vertex takes the current value of each attribute that no array gives it. These calls are allowed between
/// [`begin`](Self::begin) and [`end`](Self::end). Components that are left out are those of `(0, 0, 0, 1)`, and an
/// array of the wrong length does not compile.
impl Context {
    /// Sets the normal, at first `(0, 0, 1)`.
    #[doc(alias = "glNormal")]
    #[inline]
    pub fn normal<T: Component>(&mut self, normal: [T; 3]) {
        self.set_slot(Attribute::NORMAL.index(), expand(normal, true));
    }

    /// Sets the colour from three or four channels, at first white.
    #[doc(alias = "glColor")]
    #[inline]
    pub fn color<T: Component, const N: usize>(&mut self, color: [T; N]) {
        const { assert!(N == 3 || N == 4, "a colour has 3 or 4 channels") };
        self.set_slot(Attribute::COLOR.index(), expand(color, true));
    }

    /// Sets the colour that [`Capability::ColorSum`](crate::Capability::ColorSum) adds after texturing, at first black.
    #[doc(alias = "glSecondaryColor")]
    #[inline]
    pub fn secondary_color<T: Component>(&mut self, color: [T; 3]) {
        self.set_slot(Attribute::SECONDARY_COLOR.index(), expand(color, true));
    }

    /// Sets the distance for [`FogSource::FogCoord`](crate::FogSource::FogCoord).
    #[doc(alias = "glFogCoord")]
    #[inline]
    pub fn fog_coord<T: Component>(&mut self, distance: T) {
        self.set_slot(Attribute::FOG_COORD.index(), expand([distance], false));
    }

    /// Sets one to four texture coordinates of unit 0.
    #[doc(alias = "glTexCoord")]
    #[inline]
    pub fn tex_coord<T: Component, const N: usize>(&mut self, coords: [T; N]) {
        self.set_slot(Attribute::tex_coord(0).index(), expand_tex_coords(coords));
    }

    /// Sets one to four texture coordinates of any unit.
    #[doc(alias = "glMultiTexCoord")]
    #[inline]
    pub fn multi_tex_coord<T: Component, const N: usize>(&mut self, unit: u32, coords: [T; N]) -> Result<()> {
        match checked_index(unit, TEXTURE_UNITS, "texture unit") {
            Ok(unit) => self.set_slot(Attribute::tex_coord(unit).index(), expand_tex_coords(coords)),
            Err(error) => self.fail(error)?,
        }
        Ok(())
    }

    /// Chooses whether the edge that starts at a vertex is part of its facet's outline. Strips and fans ignore it.
    #[doc(alias = "glEdgeFlag")]
    #[inline]
    pub fn edge_flag(&mut self, flag: bool) {
        self.set_slot(EDGE_FLAG, edge_flag_vector(flag));
    }

    /// Keeps a colour index for queries. It changes no pixel, as there is no colour-index mode.
    #[doc(alias = "glIndex")]
    pub fn color_index(&mut self, index: f32) {
        let _reported = self.command_anywhere(move |gl| {
            gl.current.color_index = index;
            Ok(())
        });
    }

    #[inline(always)]
    pub(crate) fn set_slot(&mut self, slot: usize, value: Vector) {
        if self.is_recording() || !self.immediate.rows.try_set(slot, value) {
            let [x, y, z, w] = value;
            self.set_other_slot(slot, x, y, z, w);
        }
    }

    /// Takes the components in registers. As an array they would go through the stack, and stall every caller.
    #[inline(never)]
    fn set_other_slot(&mut self, slot: usize, x: f32, y: f32, z: f32, w: f32) {
        self.set_slot_in_line(slot, [x, y, z, w]);
    }

    /// All of [`Self::set_slot`] without a call, for slots that seldom differ among vertices.
    #[inline(always)]
    pub(crate) fn set_slot_in_line(&mut self, slot: usize, value: Vector) {
        if self.is_recording() {
            self.record_attribute(slot, value);
        } else if !self.immediate.rows.try_set(slot, value) {
            self.set_constant_slot(slot, value);
        }
    }
}

#[inline]
fn expand_tex_coords<T: Component, const N: usize>(coords: [T; N]) -> Vector {
    const { assert!(N >= 1 && N <= 4, "there are 1 to 4 texture coordinates") };
    expand(coords, false)
}
