//! Turns the names of materials into colours and textures. Whatever is missing or broken costs only a warning.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use cullet::TextureWrap;
use glam::{DVec3, Vec2};
use image::error::{LimitError, LimitErrorKind};
use image::{ImageError, ImageReader, ImageResult, Limits, RgbaImage};

use super::mtl::{self, Map, Material};
use super::paths::{find, folder_of};
use super::text::fold;
use crate::model::Texture;

/// Cullet's `MAX_TEXTURE_SIZE`.
const MAX_TEXTURE_SIDE: u32 = 16_384;
/// For all of a model's textures together. A small file can promise a huge picture, and each texel takes nine bytes.
const MAX_TEXELS: u64 = 1 << 28;

/// How a material looks.
#[derive(Clone, Copy, Default)]
pub struct Paint {
    pub color: Option<DVec3>,
    /// One of the palette's textures.
    pub texture: Option<usize>,
    /// They turn the file's texture coordinates into GL's.
    pub scale: Vec2,
    pub offset: Vec2,
}

/// A model's materials, and the textures that were asked for so far.
pub struct Palette<'a> {
    model: &'a Path,
    /// By their folded names, in the order of their files.
    materials: HashMap<String, Vec<Material>>,
    /// Where each file went among `textures`, or `None` if it is broken.
    loaded: HashMap<(PathBuf, TextureWrap), Option<usize>>,
    pub textures: Vec<Texture>,
}

impl<'a> Palette<'a> {
    /// Reads the files of a model's `mtllib` lines. Of two materials with one name, the first counts.
    pub fn new(model: &'a Path, library_lines: &[String], warnings: &mut Vec<String>) -> Self {
        let mut libraries = Vec::new();
        let mut is_any_missing = false;
        for name in library_lines.iter().flat_map(|line| library_names(folder_of(model), line)) {
            let library = find(folder_of(model), name);
            if library.is_none() {
                warnings.push(format!("cannot find the material file `{name}`"));
                is_any_missing = true;
            }
            libraries.extend(library.filter(|library| !libraries.contains(library)));
        }
        // People rename a model and its material file together, and leave the old name inside.
        let namesake = model.with_extension("mtl");
        if is_any_missing && namesake.is_file() && !libraries.contains(&namesake) {
            warnings.push(format!("using {} instead", namesake.display()));
            libraries.push(namesake);
        }

        let mut materials = HashMap::<_, Vec<_>>::new();
        for library in libraries {
            for material in mtl::read(&library, warnings) {
                materials.entry(fold(&material.name)).or_default().push(material);
            }
        }
        Self { model, materials, loaded: HashMap::new(), textures: Vec::new() }
    }

    /// The paint for a `usemtl` line.
    pub fn paint(&mut self, name: &str, warnings: &mut Vec<String>) -> Paint {
        let alike = self.materials.get(&fold(name)).map_or(&[][..], Vec::as_slice);
        let Some(material) = alike.iter().find(|material| material.name == name).or(alike.first()) else {
            warnings.push(format!("no material file defines `{name}`"));
            return Paint::default();
        };
        let Some(Map { ref file, scale, offset, wrap }) = material.map else {
            return Paint { color: material.color, ..Paint::default() };
        };
        // Some exporters write black where the texture alone gives the colour.
        let color = material.color.filter(|&color| color != DVec3::ZERO);
        let Some(path) = find(folder_of(&material.library), file).or_else(|| find(folder_of(self.model), file)) else {
            warnings.push(format!("cannot find the texture `{file}`"));
            return Paint { color, ..Paint::default() };
        };
        let texels: u64 = self.textures.iter().map(|texture| texture.image.pixels().len() as u64).sum();
        let room = MAX_TEXELS - texels;
        let texture = *self.loaded.entry((path, wrap)).or_insert_with_key(|(path, _)| match read_image(path, room) {
            Ok(image) => {
                self.textures.push(Texture { image, wrap });
                Some(self.textures.len() - 1)
            }
            Err(error) => {
                warnings.push(format!("cannot read the texture {}: {error}", path.display()));
                None
            }
        });
        Paint { color, texture, scale, offset }
    }
}

/// The names on one `mtllib` line. Spaces part them, but may be inside them too.
fn library_names<'a>(folder: &Path, line: &'a str) -> Vec<&'a str> {
    if find(folder, line).is_some() && line.to_ascii_lowercase().matches(".mtl").count() < 2 {
        return vec![line];
    }
    let mut names = Vec::new();
    let mut start = 0;
    for (index, extension) in line.to_ascii_lowercase().match_indices(".mtl") {
        names.push(&line[start..index + extension.len()]);
        start = index + extension.len();
    }
    names.extend(line[start..].split_whitespace());
    let trimmed = names.into_iter().map(|name| name.trim_matches([' ', '\t', '"']));
    trimmed.filter(|name| !name.is_empty()).collect()
}

/// Goes by the contents, since extensions are often wrong. Only TGA, which has no signature, needs its own.
fn read_image(path: &Path, most_texels: u64) -> ImageResult<RgbaImage> {
    let mut limits = Limits::default();
    limits.max_image_width = Some(MAX_TEXTURE_SIDE);
    limits.max_image_height = Some(MAX_TEXTURE_SIDE);
    let open = || ImageReader::open(path)?.with_guessed_format();
    let (width, height) = open()?.into_dimensions()?;
    if u64::from(width) * u64::from(height) > most_texels {
        return Err(ImageError::Limits(LimitError::from_kind(LimitErrorKind::InsufficientMemory)));
    }
    let mut reader = open()?;
    reader.limits(limits);
    let mut image = reader.decode()?.into_rgba8();
    image::imageops::flip_vertical_in_place(&mut image);
    Ok(image)
}
