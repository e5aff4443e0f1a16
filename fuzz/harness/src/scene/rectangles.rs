//! Pixel rectangles, whose fragments meet the same state as a draw's.

use cullet::{ImageTarget, Parameter, PixelFormat, PixelKind, PixelLayout, PixelType, Result};

use super::Scene;

pub(super) fn one(scene: &mut Scene) -> Result<()> {
    let Scene { gl, choices, size, .. } = scene;
    let [x, y, z] = choices.numbers(-1.0, 0.5);
    gl.raster_pos([x, y, z, 1.0])?;
    let [zoom_x, zoom_y] = if choices.flag() { choices.numbers(-3.0, 3.0) } else { [1.0; 2] };
    gl.pixel_zoom(zoom_x, zoom_y)?;
    let [width, height] = choices.array(|choices| 1 + choices.below(30));
    let [left, bottom] = size.map(|side| choices.within(-3..=side as i32));
    let bytes = choices.bytes((4 * width * height) as usize);
    match choices.below(5) {
        0 => gl.draw_pixels(PixelLayout::new(width, height, PixelFormat::Rgba, PixelType::UnsignedByte), &bytes)?,
        1 => {
            let depths = PixelLayout::new(width, height, PixelFormat::DepthComponent, PixelType::UnsignedInt);
            gl.draw_pixels(depths, &bytes)?;
        }
        2 => gl.bitmap(width, height, [0.0; 2], [1.5; 2], &bytes)?,
        3 => gl.copy_pixels(left, bottom, width, height, choices.any::<PixelKind>())?,
        _ => gl.copy_tex_sub_image_2d(ImageTarget::Texture2D, 0, [0; 2], [left, bottom], [1; 2])?,
    }
    for parameter in [Parameter::CURRENT_RASTER_POSITION, Parameter::CURRENT_RASTER_COLOR] {
        let value = scene.gl.get(parameter)?;
        scene.observe_text(format!("the raster position has {value:?}"));
    }
    Ok(())
}
