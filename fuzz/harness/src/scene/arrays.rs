//! A draw's attributes, as arrays of any type, size and stride.

use cullet::{ClientArray, ClientMemory, ComponentType};

use super::shapes::Position;
use super::textures::UNITS;
use crate::Choices;

/// Positions of an integer type are multiplied by this.
pub(super) const INTEGER_SCALE: f32 = 512.0;

/// How one attribute is stored.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub array: ClientArray,
    pub unit: u32,
    pub size: u32,
    pub ty: ComponentType,
    /// Bytes before each element, which may leave it unaligned.
    pub padding: usize,
}

impl Layout {
    /// The positions' layout, after those of some other attributes.
    pub fn some(choices: &mut Choices) -> Vec<Self> {
        use ComponentType::*;
        let all = [Float, UnsignedByte, Byte, Short, UnsignedShort, Int, UnsignedInt, Double];
        let coordinates = [Float, Short, Int, Double];
        let mut options: Vec<(_, _, &[u32], &[ComponentType])> = vec![
            (ClientArray::Normal, 0, &[3], &[Float, Byte, Short, Int, Double]),
            (ClientArray::Color, 0, &[4, 3], &all),
            (ClientArray::SecondaryColor, 0, &[3], &all),
            (ClientArray::FogCoord, 0, &[1], &[Float, Double]),
            (ClientArray::EdgeFlag, 0, &[1], &[UnsignedByte]),
        ];
        options.extend((0..UNITS).map(|unit| (ClientArray::TextureCoord, unit, &[2, 3, 4, 1][..], &coordinates[..])));
        options.retain(|_| !choices.one_in(4));
        options.push((ClientArray::Vertex, 0, &[4, 3, 4, 3, 2], &coordinates));
        let is_exotic = choices.flag();
        let choose = |(array, unit, sizes, types): (_, _, &[u32], &[ComponentType])| {
            let (ty, padding) =
                if is_exotic { (choices.pick(types), choices.pick(&[0, 0, 1, 4, 11])) } else { (types[0], 0) };
            Self { array, unit, size: choices.pick(sizes), ty, padding }
        };
        options.into_iter().map(choose).collect()
    }

    pub fn is_integer(&self) -> bool {
        !matches!(self.ty, ComponentType::Float | ComponentType::Double)
    }

    /// This attribute's value at each vertex.
    pub fn values(&self, choices: &mut Choices, positions: &[Position]) -> Vec<[f32; 4]> {
        let (noise, spread) = (&mut choices.bulk(), choices.pick(&[1.0, 1.0, 0.1, 3.0, 40.0]));
        let value = |position: &Position| match self.array {
            ClientArray::Vertex => *position,
            ClientArray::Normal => noise.numbers(-1.0, 1.0),
            ClientArray::FogCoord => noise.numbers(-0.5, 3.0),
            ClientArray::EdgeFlag => [f32::from(!noise.one_in(4)); 4],
            ClientArray::TextureCoord => {
                let [s, t, r] = noise.numbers(-0.6 * spread, 1.3 * spread);
                [s, t, r, noise.number(0.4, 2.0)]
            }
            _ => noise.color(),
        };
        positions.iter().map(value).collect()
    }

    /// The array of these values, and its stride. It ends with the last element, so that a read past that strays.
    pub fn encode(&self, values: &[[f32; 4]]) -> (Vec<u8>, u32) {
        let mut bytes = Vec::new();
        for value in values {
            bytes.resize(bytes.len() + self.padding, 0xFF);
            value[..self.size as usize].iter().for_each(|&component| self.push(component, &mut bytes));
        }
        bytes.shrink_to_fit();
        let stride = if self.padding == 0 { 0 } else { bytes.len() / values.len() };
        (bytes, stride as u32)
    }

    fn push(&self, component: f32, bytes: &mut Vec<u8>) {
        let scaled = |most: f32| match self.array {
            ClientArray::Vertex => component * INTEGER_SCALE,
            ClientArray::TextureCoord => component * 3.0,
            _ => component * most,
        };
        match self.ty {
            ComponentType::Byte => bytes.extend((scaled(127.0) as i8).to_ne_bytes()),
            ComponentType::UnsignedByte => bytes.push(scaled(255.0) as u8),
            ComponentType::Short => bytes.extend((scaled(32767.0) as i16).to_ne_bytes()),
            ComponentType::UnsignedShort => bytes.extend((scaled(65535.0) as u16).to_ne_bytes()),
            // The low bits are ones that a float cannot hold.
            ComponentType::Int => bytes.extend((scaled(i32::MAX as f32) as i32 | 1).to_ne_bytes()),
            ComponentType::UnsignedInt => bytes.extend((scaled(u32::MAX as f32) as u32 | 0x81).to_ne_bytes()),
            ComponentType::Double => bytes.extend((f64::from(component) * (1.0 + 4e-8)).to_ne_bytes()),
            _ => bytes.extend(component.to_ne_bytes()),
        }
    }
}

/// The client's memory. Each block is an allocation of its own.
#[derive(Default)]
pub(super) struct Blocks(Vec<Vec<u8>>);

impl Blocks {
    const SPACING: usize = 1 << 24;

    /// Adds a block, and returns its address.
    pub fn add(&mut self, block: Vec<u8>) -> usize {
        self.0.push(block);
        self.0.len() * Self::SPACING
    }
}

impl ClientMemory for Blocks {
    fn bytes(&self, address: usize, len: usize) -> Option<&[u8]> {
        self.0.get((address / Self::SPACING).checked_sub(1)?)?.get(address % Self::SPACING..)?.get(..len)
    }
}
