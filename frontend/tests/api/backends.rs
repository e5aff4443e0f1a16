//! The choice of back end.

use cullet::{Backend, Context, Primitive, Result};

use crate::support::{SQUARE, WHITE, assert_filled, primitive};

fn fill(backend: Backend) -> Result<Context> {
    let mut gl = Context::builder(16, 16).backend(backend).build()?;
    primitive(&mut gl, Primitive::Polygon, &SQUARE)?;
    gl.finish()?;
    gl.get_error().map_or(Ok(gl), Err)
}

#[test]
fn the_interpreter_compiles_nothing_and_says_that_it_was_chosen() {
    let stats = fill(Backend::Interpreter).unwrap().stats();
    assert!(stats.interpreted.by_choice > 0);
    assert_eq!((stats.cache_hits, stats.cache_misses), (0, 0));
}

#[cfg(feature = "jit")]
#[test]
fn a_draw_lists_the_code_of_its_six_stages() {
    let mut gl = fill(Backend::Jit).unwrap();
    assert_filled(&mut gl, WHITE);
    let listings = gl.kernel_listings().unwrap();
    let stages: Vec<_> = listings.iter().map(|listing| &listing.stage[..]).collect();
    assert_eq!(stages, ["position", "cull", "varying", "setup", "cover", "shade"]);
    assert!(listings.iter().all(|listing| listing.ir.contains("i32x4") && listing.assembly.contains("ret")));
}

#[cfg(feature = "jit")]
#[test]
fn a_context_says_what_draws_for_it() {
    let mut gl = Context::builder(16, 16).threads(3).max_vector_bits(128).build().unwrap();
    assert_eq!(gl.engine_info().to_string(), "back end: JIT; vector width: 128 bits; threads: 3");
    gl.set_backend(Backend::Interpreter).unwrap();
    assert_eq!(gl.engine_info().to_string(), "back end: interpreter (it was chosen); vector width: scalar; threads: 3");
}

#[cfg(all(feature = "jit", target_arch = "x86_64", unix))]
#[test]
fn vertices_and_pixels_get_the_widest_vectors_that_are_allowed() {
    let widest = if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("bmi2") { 256 } else { 128 };
    for (limit, bits) in [(0, widest), (1, 128), (255, 128), (256, widest), (usize::MAX, widest)] {
        let mut gl = Context::builder(16, 16).max_vector_bits(limit).build().unwrap();
        gl.rect([-1.0; 2], [1.0; 2]).and(gl.finish()).unwrap();
        assert_eq!(gl.engine_info().vector_bits, Some(bits));
        let listings = gl.kernel_listings().unwrap();
        let wide = listings.iter().filter(|listing| listing.assembly.contains("ymm"));
        let wide: Vec<_> = wide.map(|listing| &listing.stage[..]).collect();
        assert_eq!(wide, if bits == 256 { &["position", "varying", "shade"][..] } else { &[] }, "at most {limit}");
    }
}
