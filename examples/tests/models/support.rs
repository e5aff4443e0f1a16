//! Models in files of their own, and pictures of them.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU32, Ordering};
use std::{fs, process};

use cullet::{BufferMask, Context, MatrixMode};
use cullet_examples::model::Model;
use cullet_examples::picture::Picture;
use cullet_examples::{obj, studio};

pub const SQUARE: &str = "v 0 0 0\nv 4 0 0\nv 4 4 0\nv 0 4 0\nf 1 2 3 4\n";

/// A folder that lasts as long as this value.
pub struct Folder(PathBuf);

impl Folder {
    pub fn new() -> Self {
        static COUNT: AtomicU32 = AtomicU32::new(0);
        let name = format!("models-{}-{}", process::id(), COUNT.fetch_add(1, Ordering::Relaxed));
        Self(Path::new(env!("CARGO_TARGET_TMPDIR")).join(name))
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        let path = self.0.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, contents).unwrap();
        path
    }

    /// Writes `model.obj`, and reads it back.
    pub fn read(&self, contents: impl AsRef<[u8]>) -> Result<(Model, Vec<String>), String> {
        obj::read(&self.write("model.obj", contents))
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        let _ignored = fs::remove_dir_all(&self.0);
    }
}

pub fn parse(contents: impl AsRef<[u8]>) -> Model {
    Folder::new().read(contents).unwrap().0
}

pub fn colors(model: &Model) -> Vec<[u8; 4]> {
    model.vertices.iter().map(|vertex| vertex.color).collect()
}

pub const SIDE: usize = 40;

/// The model in the studio, seen from straight ahead. -1 and 1 fall on the centres of the pixels 4 and 35.
pub fn front_view(model: &Model) -> cullet::Result<Vec<[[u8; 3]; SIDE]>> {
    const EDGE: f32 = 20.0 / 15.5;
    let mut gl = Context::builder(SIDE as u32, SIDE as u32).build()?;
    studio::set_up(&mut gl)?;
    studio::size_strokes(&mut gl, model)?;
    gl.matrix_mode(MatrixMode::Projection)?;
    gl.ortho(-EDGE, EDGE, -EDGE, EDGE, 0.0, 20.0)?;
    gl.matrix_mode(MatrixMode::ModelView)?;
    gl.translate([0.0, 0.0, -10.0])?;
    gl.clear_color([0.0; 4])?;
    gl.clear(BufferMask::COLOR | BufferMask::DEPTH)?;
    let list = model.compile(&mut gl)?;
    gl.call_list(list)?;
    Ok(Picture::of(&mut gl)?.pixels().as_chunks().0.to_vec())
}
