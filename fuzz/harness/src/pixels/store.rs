//! Where the pixel store puts an image's bits, worked out from the specification's section 3.6.4.

use cullet::{Context, PixelFormat, PixelLayout, PixelStoreParameter, PixelType};

use crate::Choices;

/// An image in the client's memory.
#[derive(Clone, Copy, Debug)]
pub(super) struct Image {
    pub size: [u32; 3],
    /// Only then do the image height and the skipped images count.
    pub is_volume: bool,
    pub format: PixelFormat,
    pub ty: PixelType,
}

impl Image {
    pub fn layout(self) -> PixelLayout {
        let flat = PixelLayout::new(self.size[0], self.size[1], self.format, self.ty);
        if self.is_volume { flat.with_depth(self.size[2]) } else { flat }
    }

    /// The elements in a pixel, and the bytes in an element. A bitmap has no whole bytes.
    fn elements(self) -> [usize; 2] {
        use {PixelFormat as F, PixelType::*};
        let components = match self.format {
            F::Rgba | F::Bgra => 4,
            F::Rgb | F::Bgr => 3,
            F::LuminanceAlpha => 2,
            _ => 1,
        };
        match self.ty {
            Bitmap => [1, 0],
            UnsignedByte | Byte => [components, 1],
            UnsignedShort | Short => [components, 2],
            UnsignedInt | Int | Float => [components, 4],
            UnsignedByte332 | UnsignedByte233Rev => [1, 1],
            UnsignedInt8888 | UnsignedInt8888Rev | UnsignedInt1010102 | UnsignedInt2101010Rev | UnsignedInt248 => {
                [1, 4]
            }
            Float32UnsignedInt248Rev => [2, 4],
            _ => [1, 2],
        }
    }
}

/// The settings for packing or for unpacking.
#[derive(Clone, Copy, Debug)]
pub(super) struct Store {
    swap_bytes: bool,
    lsb_first: bool,
    alignment: u32,
    /// The row length and the image height.
    extent: [u32; 2],
    /// Pixels, rows and images.
    skip: [u32; 3],
}

/// A byte's index, and the bits of it that are meant.
type Place = (usize, u8);

impl Store {
    /// No gaps, but for the end of a bitmap's row.
    pub const TIGHT: Self = Self { swap_bytes: false, lsb_first: false, alignment: 1, extent: [0; 2], skip: [0; 3] };

    /// Any under which the pixels of an image of this size do not overlap.
    pub fn some(choices: &mut Choices, size: [u32; 3]) -> Self {
        Self {
            swap_bytes: choices.flag(),
            lsb_first: choices.flag(),
            alignment: 1 << choices.below(4),
            extent: [0, 1].map(|axis| if choices.flag() { size[axis] + choices.below(12) } else { 0 }),
            skip: choices.array(|choices| if choices.flag() { choices.below(12) } else { 0 }),
        }
    }

    /// Any at all.
    pub fn wild(choices: &mut Choices) -> Self {
        let [a, b, c, d, e] = choices.array(|choices| choices.pick(&[0, 0, 1, 3, 1 << 16, 1 << 30, i32::MAX as u32]));
        Self { extent: [a, b], skip: [c, d, e], ..Self::some(choices, [0; 3]) }
    }

    /// Makes these the settings for packing, or else for unpacking.
    pub fn apply(self, gl: &mut Context, packs: bool) {
        use PixelStoreParameter::*;
        for (unpack, pack, value) in [
            (UnpackSwapBytes, PackSwapBytes, self.swap_bytes.into()),
            (UnpackLsbFirst, PackLsbFirst, self.lsb_first.into()),
            (UnpackAlignment, PackAlignment, self.alignment),
            (UnpackRowLength, PackRowLength, self.extent[0]),
            (UnpackImageHeight, PackImageHeight, self.extent[1]),
            (UnpackSkipPixels, PackSkipPixels, self.skip[0]),
            (UnpackSkipRows, PackSkipRows, self.skip[1]),
            (UnpackSkipImages, PackSkipImages, self.skip[2]),
        ] {
            gl.pixel_store(if packs { pack } else { unpack }, value).expect("the setting is legal");
        }
    }

    /// The places of an image's bytes, or of its bits, in an order that is the same for every store.
    fn places(self, image: Image) -> Vec<Place> {
        let ([elements, bytes], [width, height, depth]) = (image.elements(), image.size.map(|side| side as usize));
        let [skip_x, skip_y, skip_z] = self.skip.map(|skip| skip as usize);
        let extent = |axis: usize, side| if self.extent[axis] > 0 { self.extent[axis] as usize } else { side };
        let row_bytes = if bytes == 0 { extent(0, width).div_ceil(8) } else { extent(0, width) * elements * bytes };
        let stride = row_bytes.next_multiple_of(self.alignment as usize);
        let mut places = Vec::new();
        for (z, y) in (0..depth).flat_map(|z| (0..height).map(move |y| (z, y))) {
            let row = stride * (skip_y + y + if image.is_volume { (skip_z + z) * extent(1, height) } else { 0 });
            for element in skip_x * elements..(skip_x + width) * elements {
                if bytes == 0 {
                    places.push((
                        row + element / 8,
                        if self.lsb_first { 1 << (element % 8) } else { 0x80 >> (element % 8) },
                    ));
                }
                let byte = |byte| if self.swap_bytes { bytes - 1 - byte } else { byte };
                places.extend((0..bytes).map(|at| (row + element * bytes + byte(at), 0xFF)));
            }
        }
        places
    }

    /// The bytes up to an image's last.
    pub fn len(self, image: Image) -> usize {
        self.places(image).into_iter().map(|(index, _)| index + 1).max().unwrap_or(0)
    }

    /// Moves an image from [`Self::TIGHT`] into this store, and leaves the gaps as they are.
    pub fn spread(self, image: Image, tight: &[u8], into: &mut [u8]) {
        for ((from, from_mask), (to, to_mask)) in Self::TIGHT.places(image).into_iter().zip(self.places(image)) {
            let bits = (tight[from] & from_mask) >> from_mask.trailing_zeros() << to_mask.trailing_zeros();
            into[to] = into[to] & !to_mask | bits;
        }
    }
}
