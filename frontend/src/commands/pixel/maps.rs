//! Setting and reading the pixel maps.

use std::sync::Arc;

use crate::Context;
use crate::base::Result;
use crate::commands::call::parameters;
use crate::convert::PixelMap;

const MAX_ENTRIES: usize = 65536;

/// A type that a pixel map's entries are given and read in: `f32`, `u16` or `u32`.
///
/// In a map that gives a channel, the range of an integer type stands for 0 to 1.
pub trait PixelMapValue: sealed::Entry {}

impl PixelMapValue for f32 {}
impl PixelMapValue for u16 {}
impl PixelMapValue for u32 {}

mod sealed {
    pub trait Entry: Copy + Into<f64> {
        /// The value that stands for full intensity.
        const ONE: Self;

        fn nearest(value: f64) -> Self;
    }

    impl Entry for f32 {
        const ONE: Self = 1.0;

        fn nearest(value: f64) -> Self {
            value as Self
        }
    }

    impl Entry for u16 {
        const ONE: Self = Self::MAX;

        fn nearest(value: f64) -> Self {
            value.round() as Self
        }
    }

    impl Entry for u32 {
        const ONE: Self = Self::MAX;

        fn nearest(value: f64) -> Self {
            value.round() as Self
        }
    }
}

fn entries<T: PixelMapValue>(map: PixelMap, values: &[T]) -> Result<Arc<[f64]>> {
    let len = values.len();
    ensure!((1..=MAX_ENTRIES).contains(&len), InvalidValue, "a pixel map has 1 to {MAX_ENTRIES} entries, not {len}");
    ensure!(len.is_power_of_two() || !map.takes_indices(), InvalidValue, "{map:?} needs a power of two, not {len}");
    let entry = |value: f64| match map {
        PixelMap::IToI => value,
        PixelMap::SToS => value.round(),
        _ if value > 0.0 => (value / T::ONE.into()).min(1.0),
        _ => 0.0,
    };
    Ok(values.iter().map(|&value| entry(value.into())).collect())
}

/// # Pixel maps
impl Context {
    /// Sets a map's entries: from 1 to 65,536 of them, and a power of two if it takes indices.
    #[doc(alias = "glPixelMap", alias = "glPixelMapfv", alias = "glPixelMapuiv", alias = "glPixelMapusv")]
    pub fn pixel_map<T: PixelMapValue>(&mut self, map: PixelMap, values: &[T]) -> Result<()> {
        let entries = entries(map, values);
        self.command(move |gl| {
            gl.pixel.transfer.maps.set(map, entries.clone()?);
            Ok(())
        })
    }

    /// A map's entries.
    #[doc(alias = "glGetPixelMap", alias = "glGetPixelMapfv", alias = "glGetPixelMapuiv", alias = "glGetPixelMapusv")]
    pub fn get_pixel_map<T: PixelMapValue>(&mut self, map: PixelMap) -> Result<Vec<T>> {
        let scale = if map.gives_indices() { 1.0 } else { T::ONE.into() };
        self.immediate(|gl| {
            Ok(gl.pixel.transfer.maps.entries(map).iter().map(|entry| T::nearest(entry * scale)).collect())
        })
    }

    fn pixel_map_size(&self, map: PixelMap) -> u32 {
        self.pixel.transfer.maps.entries(map).len() as u32
    }
}

parameters! {
    fn pixel_map_parameter(gl) {
        PIXEL_MAP_I_TO_I_SIZE = 0x0CB0 => gl.pixel_map_size(PixelMap::IToI),
        PIXEL_MAP_S_TO_S_SIZE = 0x0CB1 => gl.pixel_map_size(PixelMap::SToS),
        PIXEL_MAP_I_TO_R_SIZE = 0x0CB2 => gl.pixel_map_size(PixelMap::IToR),
        PIXEL_MAP_I_TO_G_SIZE = 0x0CB3 => gl.pixel_map_size(PixelMap::IToG),
        PIXEL_MAP_I_TO_B_SIZE = 0x0CB4 => gl.pixel_map_size(PixelMap::IToB),
        PIXEL_MAP_I_TO_A_SIZE = 0x0CB5 => gl.pixel_map_size(PixelMap::IToA),
        PIXEL_MAP_R_TO_R_SIZE = 0x0CB6 => gl.pixel_map_size(PixelMap::RToR),
        PIXEL_MAP_G_TO_G_SIZE = 0x0CB7 => gl.pixel_map_size(PixelMap::GToG),
        PIXEL_MAP_B_TO_B_SIZE = 0x0CB8 => gl.pixel_map_size(PixelMap::BToB),
        PIXEL_MAP_A_TO_A_SIZE = 0x0CB9 => gl.pixel_map_size(PixelMap::AToA),
        MAX_PIXEL_MAP_TABLE = 0x0D34 => MAX_ENTRIES as u32,
    }
}
