//! The caller's buffer, and how frames reach it.

use cullet::{Context, DepthBuffer, FrameLayout, Parameter, Result, RowOrder};
use cullet_abi_gl::decode::{size, zeroed};
use cullet_abi_gl::pointer::Out;
use cullet_abi_gl::session::WindowSystem;
use cullet_abi_gl::{LARGEST_SIDE, error};

use crate::consts::*;
use crate::request::Request;
use crate::window_format::{Format, Storage};

pub struct Window {
    format: Format,
    depth: DepthBuffer,
    /// Null, with no width and height, until the context is first made current.
    buffer: Out<u8>,
    storage: Storage,
    width: usize,
    height: usize,
    row_length: usize,
    rows: RowOrder,
    /// The frame in bytes, on its way to another storage.
    staged: Vec<u8>,
    /// Empty until the caller asks for it. 16-bit depths are packed at its start.
    depths: Vec<u32>,
}

impl WindowSystem for Window {
    /// Finishes drawing, and copies the frame out if it has changed.
    ///
    /// As in Mesa, the copy waits while a framebuffer object is drawn to: programs read that into the same buffer.
    fn flush(&mut self, gl: &mut Context) -> Result<()> {
        let draws_to_window = gl.get(Parameter::DRAW_FRAMEBUFFER_BINDING)?.to_i32() == 0;
        if draws_to_window && gl.take_frame_changed()? {
            // Reading draws what is queued, so each tile is copied while it is still in the cache.
            self.copy_colors(gl)?;
            if !self.depths.is_empty() {
                self.copy_depths(gl)?;
            }
        }
        gl.finish()
    }
}

impl Window {
    pub fn new(request: &Request) -> Self {
        Self {
            format: request.format,
            depth: request.depth_buffer(),
            buffer: Out::default(),
            storage: Storage::Bytes,
            width: 0,
            height: 0,
            row_length: 0,
            rows: RowOrder::BottomUp,
            staged: Vec::new(),
            depths: Vec::new(),
        }
    }

    /// Turns to another buffer. The old one is not written again, as it may have been freed.
    pub fn attach(&mut self, gl: &mut Context, buffer: Out<u8>, ty: u32, [width, height]: [i32; 2]) -> Result<()> {
        let storage = Storage::new(ty, self.format)?;
        if width < 1 || height < 1 {
            return Err(error!(InvalidValue, "a buffer of {width}×{height} has no pixels"));
        }
        let (width, height) = (width as u32, height as u32);
        if gl.size() != [width, height] {
            // The context would refuse it too, but with an error for `glGetError`.
            if width.max(height) > LARGEST_SIDE as u32 {
                return Err(error!(InvalidValue, "a buffer of {width}×{height} has a side over {LARGEST_SIDE}"));
            }
            gl.resize(width, height)?;
            (self.staged, self.depths) = Default::default();
        }
        if self.width == 0 {
            gl.viewport(0, 0, width, height)?;
            gl.scissor(0, 0, width, height)?;
        }
        (self.buffer, self.storage, self.width, self.height) = (buffer, storage, width as usize, height as usize);
        Ok(())
    }

    pub fn store(&mut self, name: i32, value: i32) -> Result<()> {
        match name {
            OSMESA_ROW_LENGTH => self.row_length = size(value)? as usize,
            OSMESA_Y_UP => self.rows = if value == 0 { RowOrder::TopDown } else { RowOrder::BottomUp },
            _ => return Err(error!(InvalidEnum, "{name:#x} cannot be set")),
        }
        Ok(())
    }

    pub fn get(&self, name: i32) -> Result<i32> {
        Ok(match name {
            OSMESA_WIDTH => self.width as i32,
            OSMESA_HEIGHT => self.height as i32,
            OSMESA_FORMAT => self.format.name as i32,
            OSMESA_TYPE => self.storage as i32,
            OSMESA_ROW_LENGTH => self.row_length as i32,
            OSMESA_Y_UP => (self.rows == RowOrder::BottomUp).into(),
            _ => return Err(error!(InvalidEnum, "{name:#x} cannot be asked for")),
        })
    }

    /// The width, height and format, and the address.
    pub fn color_buffer(&self) -> Result<([i32; 3], *mut u8)> {
        Ok((self.shape(self.format.name as i32)?, self.buffer.raw()))
    }

    /// The width, height and bytes of a value, and the address.
    pub fn depth_buffer(&mut self, gl: &mut Context) -> Result<([i32; 3], *mut u8)> {
        let shape = self.shape(match self.depth {
            DepthBuffer::None => return Err(error!(InvalidOperation, "the context has no depth buffer")),
            DepthBuffer::Fixed16 => 2,
            _ => 4,
        })?;
        if self.depths.is_empty() {
            self.depths = zeroed(self.width * self.height)?;
        }
        self.copy_depths(gl)?;
        Ok((shape, self.depths.as_mut_ptr().cast()))
    }

    fn shape(&self, detail: i32) -> Result<[i32; 3]> {
        if self.width == 0 {
            return Err(error!(InvalidOperation, "the context has never been current"));
        }
        Ok([self.width as i32, self.height as i32, detail])
    }

    fn copy_colors(&mut self, gl: &mut Context) -> Result<()> {
        let layout = FrameLayout::new(self.format.order, self.rows);
        let pixel_size = self.storage.pixel_size(self.format);
        let stride = self.row_length.max(self.width).saturating_mul(pixel_size);
        let pixels = self.buffer.bytes(stride.saturating_mul(self.height - 1).saturating_add(self.width * pixel_size));
        if self.storage == Storage::Bytes {
            return gl.read_frame(layout.with_stride(stride), pixels);
        }
        let row_len = self.width * self.format.channels;
        if self.staged.is_empty() {
            self.staged = zeroed(row_len * self.height).inspect_err(|error| gl.report_error(error.clone()))?;
        }
        gl.read_frame(layout, &mut self.staged)?;
        for (from, to) in self.staged.chunks(row_len).zip(pixels.chunks_mut(stride)) {
            self.storage.convert(from, to);
        }
        Ok(())
    }

    fn copy_depths(&mut self, gl: &mut Context) -> Result<()> {
        gl.read_frame_depth(self.rows, &mut self.depths)?;
        if self.depth == DepthBuffer::Fixed16 {
            for index in 0..self.depths.len() {
                let depth = self.depths[index] as u16;
                bytemuck::cast_slice_mut(&mut self.depths)[index] = depth;
            }
        }
        Ok(())
    }
}
