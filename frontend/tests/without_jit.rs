//! A build without the `jit` feature. It stands apart, so that checking it does not build every other test again.

use cullet::{Backend, Context, FrameLayout, Result};

fn fill(backend: Backend) -> Result<Context> {
    let mut gl = Context::builder(16, 16).backend(backend).build()?;
    gl.rect([-1.0; 2], [1.0; 2])?;
    gl.finish()?;
    gl.get_error().map_or(Ok(gl), Err)
}

#[test]
fn the_interpreter_takes_over_and_says_why() {
    let mut gl = fill(Backend::Auto).unwrap();
    assert_eq!(gl.read_frame_to_vec(FrameLayout::default()).unwrap(), [255; 16 * 16 * 4]);
    assert!(gl.stats().interpreted.jit_not_built > 0);
    assert_eq!(gl.engine_info().why_interpreted, Some("the JIT is not built"));
    assert!(fill(Backend::Jit).unwrap_err().to_string().contains("jit"));
}
