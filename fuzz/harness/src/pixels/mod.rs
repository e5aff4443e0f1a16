//! Packing and unpacking images of any format and type, under any pixel store.

mod route;
mod store;

use cullet::{Context, PixelTransferParameter, Result};

use self::route::Route;
use self::store::Store;
use crate::Choices;

/// Sends the input's images into GL and back, and returns whether GL took one of them.
///
/// # Panics
///
/// If a store does more or less than move an image's bits, or an image comes back changed where it need not.
pub fn run(input: &[u8]) -> bool {
    let choices = &mut Choices::new(input);
    (0..2).filter(|_| check(choices).is_ok()).count() > 0
}

/// The error is GL's refusal of a format or a type.
fn check(choices: &mut Choices) -> Result<()> {
    let route = Route::some(choices);
    let (gl, image) = (&mut route.context(), route.image);
    let has_transfer = choices.one_in(4);
    if has_transfer {
        (0..3)
            .try_for_each(|_| gl.pixel_transfer(choices.any::<PixelTransferParameter>(), choices.number(-2.0, 2.0)))?;
    }
    let mut original = vec![0; Store::TIGHT.len(image)];
    let noise = choices.bytes(original.len());
    Store::TIGHT.spread(image, &noise, &mut original);
    let returned = round_trip(gl, route, &original)?;
    if !has_transfer && route.is_lossless() {
        assert_eq!(returned, original, "a round trip of {route:?}");
    } else if !has_transfer && route.is_stable() {
        assert_eq!(round_trip(gl, route, &returned).unwrap(), returned, "a second round trip of {route:?}");
    }

    let [unpack, pack] = choices.array(|choices| Store::some(choices, image.size));
    let case = format!("{route:?}, unpacked by {unpack:?} and packed by {pack:?}");
    let mut source = choices.bytes(unpack.len(image));
    unpack.spread(image, &original, &mut source);
    unpack.apply(gl, false);
    // A bitmap with no bytes at all only moves the raster position.
    assert!(route.write(gl, &source[1..]).is_err() || source.len() == 1, "a short source of {case}");
    gl.get_error();
    unpack.apply(gl, false);
    route.write(gl, &source).expect(&case);

    let gaps = choices.bytes(pack.len(image));
    let (mut packed, mut expected) = (gaps.clone(), gaps.clone());
    pack.spread(image, &returned, &mut expected);
    pack.apply(gl, true);
    assert!(route.read(gl, &mut packed[1..]).is_err() && packed == gaps, "a short destination of {case}");
    route.read(gl, &mut packed).expect(&case);
    assert_eq!(packed, expected, "{case}");

    // These may fail, but must do so quietly.
    Store::wild(choices).apply(gl, true);
    Store::wild(choices).apply(gl, false);
    let _may_fail = (route.read(gl, &mut packed), route.write(gl, &source));
    Ok(())
}

fn round_trip(gl: &mut Context, route: Route, bytes: &[u8]) -> Result<Vec<u8>> {
    let mut returned = vec![0; bytes.len()];
    Store::TIGHT.apply(gl, false);
    Store::TIGHT.apply(gl, true);
    route.write(gl, bytes)?;
    route.read(gl, &mut returned).map(|()| returned)
}
