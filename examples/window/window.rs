//! A turning knot in a window. C changes the cull mode, F the front face and B the back end; Escape quits.
//!
//! ```sh
//! cargo run --release --example window
//! ```

use std::error::Error;
use std::num::NonZeroU32;
use std::process::ExitCode;
use std::rc::Rc;
use std::time::{Duration, Instant};

use cullet::{
    AttribGroups, Backend, BufferMask, Capability, ChannelOrder, Context, Face, FrameLayout, PixelStoreParameter,
    RowOrder, Winding,
};
use cullet_examples::model::Model;
use cullet_examples::{shapes, studio};
use font8x8::legacy::BASIC_LEGACY;
use softbuffer::Surface;
use winit::application::ApplicationHandler;
use winit::dpi::LogicalSize;
use winit::event::{KeyEvent, WindowEvent};
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::keyboard::{Key, NamedKey};
use winit::window::{Window, WindowId};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// softbuffer's pixels are words of the form `0x00RRGGBB`.
const CHANNELS: ChannelOrder = if cfg!(target_endian = "little") { ChannelOrder::Bgra } else { ChannelOrder::Argb };

/// Each setting lists its choices, the current one first.
struct Scene {
    gl: Context,
    cull_modes: [Option<Face>; 4],
    /// Each with a display list whose normals point to that side.
    front_faces: [(Winding, u32); 2],
    backends: [Backend; 3],
    start: Instant,
    frame_rate: FrameRate,
}

impl Scene {
    fn new() -> Result<Self> {
        let mut gl = Context::builder(1, 1).samples(4).build()?;
        studio::set_up(&mut gl)?;
        let knot = Model::from(shapes::knot(360, 32));
        let front_faces = [
            (Winding::CounterClockwise, knot.compile(&mut gl)?),
            (Winding::Clockwise, knot.inside_out().compile(&mut gl)?),
        ];
        Ok(Self {
            gl,
            cull_modes: [Some(Face::Back), Some(Face::Front), Some(Face::FrontAndBack), None],
            front_faces,
            backends: [Backend::Auto, Backend::Interpreter, Backend::Jit],
            start: Instant::now(),
            frame_rate: FrameRate { since: Instant::now(), frames: 0, per_second: 0.0 },
        })
    }

    fn press(&mut self, key: &str) {
        match key {
            "c" | "C" => self.cull_modes.rotate_left(1),
            "f" | "F" => self.front_faces.rotate_left(1),
            "b" | "B" => self.backends.rotate_left(1),
            _ => {}
        }
    }

    fn draw(&mut self, width: u32, height: u32, pixels: &mut [u32]) -> cullet::Result<()> {
        let (cull_mode, (front_face, knot), backend) = (self.cull_modes[0], self.front_faces[0], self.backends[0]);
        let gl = &mut self.gl;
        gl.resize(width, height)?;
        gl.viewport(0, 0, width, height)?;
        gl.set_backend(backend)?;
        gl.front_face(front_face)?;
        gl.set_enabled(Capability::CullFace, cull_mode.is_some())?;
        gl.cull_face(cull_mode.unwrap_or(Face::Back))?;

        gl.reset_stats();
        gl.clear(BufferMask::COLOR | BufferMask::DEPTH)?;
        let seconds = self.start.elapsed().as_secs_f32();
        studio::look_from(gl, 4.6 * (height as f32 / width as f32).max(1.0), 1.1)?;
        gl.rotate(23.0 * seconds, [0.0, 1.0, 0.0])?;
        gl.rotate(14.0 * seconds, [0.0, 0.0, 1.0])?;
        gl.call_list(knot)?;

        let stats = gl.stats();
        let lines = [
            format!("{:.0} frames/s", self.frame_rate.count()),
            format!("{} drawn, {} culled", stats.facets_drawn, stats.facets_culled),
            format!("[C]ull: {}", cull_mode.map_or("off".into(), |face| format!("{face:?}"))),
            format!("[F]ront face: {front_face:?}"),
            format!("[B]ack end: {backend:?}"),
        ];
        write_lines(gl, &lines)?;
        gl.read_frame(FrameLayout::new(CHANNELS, RowOrder::TopDown), bytemuck::cast_slice_mut(pixels))
    }
}

/// Writes ASCII text in the top left corner, with a bitmap for each character.
fn write_lines(gl: &mut Context, lines: &[String]) -> cullet::Result<()> {
    gl.push_attrib(AttribGroups::ENABLE | AttribGroups::CURRENT)?;
    studio::lights_off(gl)?;
    gl.disable(Capability::DepthTest)?;
    gl.pixel_store(PixelStoreParameter::UnpackAlignment, 1)?;
    gl.pixel_store(PixelStoreParameter::UnpackLsbFirst, true)?;
    gl.color([0.9, 0.9, 0.9]);
    for (row, line) in lines.iter().enumerate() {
        gl.window_pos([12.0, gl.size()[1] as f32 - 20.0 - 14.0 * row as f32, 0.0])?;
        for character in line.bytes() {
            let mut glyph = BASIC_LEGACY[usize::from(character)];
            // GL's bitmaps start at the bottom.
            glyph.reverse();
            gl.bitmap(8, 8, [0.0; 2], [8.0, 0.0], &glyph)?;
        }
    }
    gl.pop_attrib()
}

struct FrameRate {
    since: Instant,
    frames: u32,
    per_second: f32,
}

impl FrameRate {
    /// Counts a frame, and returns a rate that changes slowly enough to read.
    fn count(&mut self) -> f32 {
        self.frames += 1;
        let elapsed = self.since.elapsed();
        if elapsed > Duration::from_millis(500) {
            *self = Self { since: Instant::now(), frames: 0, per_second: self.frames as f32 / elapsed.as_secs_f32() };
        }
        self.per_second
    }
}

struct Application {
    scene: Scene,
    surface: Option<Surface<Rc<Window>, Rc<Window>>>,
    outcome: Result<()>,
}

impl Application {
    fn open(&mut self, event_loop: &ActiveEventLoop) -> Result<()> {
        let attributes = Window::default_attributes().with_title("Cullet").with_inner_size(LogicalSize::new(960, 600));
        let window = Rc::new(event_loop.create_window(attributes)?);
        self.surface = Some(Surface::new(&softbuffer::Context::new(window.clone())?, window)?);
        Ok(())
    }

    fn redraw(&mut self) -> Result<()> {
        let Some(surface) = &mut self.surface else { return Ok(()) };
        let size = surface.window().inner_size();
        let (Some(width), Some(height)) = (NonZeroU32::new(size.width), NonZeroU32::new(size.height)) else {
            return Ok(());
        };
        surface.window().request_redraw();
        surface.resize(width, height)?;
        let mut pixels = surface.buffer_mut()?;
        self.scene.draw(size.width, size.height, &mut pixels)?;
        Ok(pixels.present()?)
    }

    fn attempt(&mut self, event_loop: &ActiveEventLoop, step: impl FnOnce(&mut Self) -> Result<()>) {
        if let Err(error) = step(self) {
            self.outcome = Err(error);
            event_loop.exit();
        }
    }
}

impl ApplicationHandler for Application {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        self.attempt(event_loop, |application| application.open(event_loop));
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        match event {
            WindowEvent::RedrawRequested => self.attempt(event_loop, Self::redraw),
            WindowEvent::CloseRequested => event_loop.exit(),
            WindowEvent::KeyboardInput { event: KeyEvent { logical_key, state, .. }, is_synthetic: false, .. }
                if state.is_pressed() =>
            {
                match logical_key {
                    Key::Named(NamedKey::Escape) => event_loop.exit(),
                    Key::Character(key) => self.scene.press(&key),
                    _ => {}
                }
            }
            _ => {}
        }
    }
}

fn run() -> Result<()> {
    let event_loop = EventLoop::new().map_err(|error| format!("cannot open a window: {error}"))?;
    let mut application = Application { scene: Scene::new()?, surface: None, outcome: Ok(()) };
    event_loop.run_app(&mut application)?;
    application.outcome
}

fn main() -> ExitCode {
    cullet_examples::report(run())
}
