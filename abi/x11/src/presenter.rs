//! Sends pictures to a drawable.
//!
//! Each picture starts with a request for the drawable's size, whose reply comes while the picture is being drawn. A
//! server does requests in order, so that reply also says that it has read the picture before. Two segments take turns:
//! the one being written is then always free, and no frame waits for a round trip.

use cullet::{Error as GlError, ErrorCode};
use x11rb::connection::{Connection, RequestConnection};
use x11rb::protocol::shm::ConnectionExt as _;
use x11rb::protocol::xproto::{ConnectionExt as _, CreateGCAux, ImageFormat};
use x11rb::xcb_ffi::XCBConnection;

use crate::segment::{self, Segment};
use crate::{Result, Visual};

/// The most bytes of a PutImage request that are not pixels.
const PUT_IMAGE_HEADER: usize = 28;

pub(crate) struct Presenter {
    drawable: u32,
    visual: Visual,
    gc: u32,
    uses_segments: bool,
    /// The first is free. The server may still be reading the second.
    segments: [Option<Segment>; 2],
    /// The picture, where there are no segments.
    staged: Vec<u8>,
}

impl Presenter {
    pub fn new(xcb: &XCBConnection, drawable: u32, visual: Visual) -> Result<Self> {
        let gc = xcb.generate_id()?;
        xcb.create_gc(gc, drawable, &CreateGCAux::new().graphics_exposures(0))?.check()?;
        let uses_segments = segment::is_supported(xcb);
        Ok(Self { drawable, visual, gc, uses_segments, segments: [None, None], staged: Vec::new() })
    }

    /// Shows a picture that `read` writes as BGRA, from the top row down. Returns the drawable's size.
    pub fn present(
        &mut self,
        xcb: &XCBConnection,
        size: [u32; 2],
        read: impl FnOnce(&mut [u8]) -> Result<()>,
    ) -> Result<[u32; 2]> {
        let geometry = xcb.get_geometry(self.drawable)?;
        xcb.flush()?;

        let (size, visual) = (size.map(|side| side as usize), self.visual);
        let pixels = self.memory(xcb, size[0] * size[1] * 4)?;
        read(pixels)?;
        visual.encode(pixels, size);
        match &self.segments[0] {
            Some(segment) => self.put_segment(xcb, segment, size)?,
            None => self.put_bands(xcb, size)?,
        }
        self.segments.swap(0, 1);
        xcb.flush()?;

        let geometry = geometry.reply()?;
        Ok([geometry.width.into(), geometry.height.into()])
    }

    /// Frees what the server holds for it.
    pub fn release(&mut self, xcb: &XCBConnection) -> Result<()> {
        self.detach_segments(xcb);
        xcb.free_gc(self.gc)?.ignore_error();
        Ok(xcb.flush()?)
    }

    /// Room for the next picture: the free segment, or else `staged`.
    fn memory(&mut self, xcb: &XCBConnection, len: usize) -> Result<&mut [u8]> {
        // A window that is being dragged to another size does not get a new segment for each step.
        let fits = |segment: &Segment| (len..=len * 4).contains(&segment.len());
        if let Some(old) = self.segments[0].take_if(|segment| !fits(segment)) {
            old.detach(xcb);
        }
        if self.uses_segments && self.segments[0].is_none() {
            self.segments[0] = Segment::attach(xcb, len + len / 4);
            if self.segments[0].is_none() {
                self.uses_segments = false;
                self.detach_segments(xcb);
            }
        }
        if let Some(segment) = &mut self.segments[0] {
            return Ok(&mut segment.bytes()[..len]);
        }
        let reserved = self.staged.try_reserve_exact(len.saturating_sub(self.staged.len()));
        reserved.map_err(|_| GlError::new(ErrorCode::OutOfMemory, "the window's picture does not fit in memory"))?;
        self.staged.resize(len, 0);
        Ok(&mut self.staged)
    }

    fn detach_segments(&mut self, xcb: &XCBConnection) {
        for segment in self.segments.iter_mut().filter_map(Option::take) {
            segment.detach(xcb);
        }
    }

    fn put_segment(&self, xcb: &XCBConnection, segment: &Segment, size: [usize; 2]) -> Result<()> {
        let Self { drawable, gc, visual: Visual { depth, .. }, .. } = *self;
        let [width, height] = size.map(|side| side as u16);
        let (format, id) = (ImageFormat::Z_PIXMAP.into(), segment.id);
        xcb.shm_put_image(drawable, gc, width, height, 0, 0, width, height, 0, 0, depth, format, false, id, 0)?
            .ignore_error();
        Ok(())
    }

    /// Sends `staged` in as many requests as the server's limit on their length needs.
    fn put_bands(&self, xcb: &XCBConnection, [width, height]: [usize; 2]) -> Result<()> {
        let Self { drawable, gc, visual: Visual { depth, .. }, .. } = *self;
        let stride = self.visual.stride(width);
        let band_rows = ((xcb.maximum_request_bytes() - PUT_IMAGE_HEADER) / stride).max(1);
        for (index, band) in self.staged[..stride * height].chunks(stride * band_rows).enumerate() {
            let (top, rows) = ((index * band_rows) as i16, (band.len() / stride) as u16);
            xcb.put_image(ImageFormat::Z_PIXMAP, drawable, gc, width as u16, rows, 0, top, 0, depth, band)?
                .ignore_error();
        }
        Ok(())
    }
}
