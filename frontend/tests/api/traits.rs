//! The traits and conversions that the public types promise.

use cullet::*;

const _: () = {
    const fn moves<T: Send>() {}
    const fn is_shared<T: Send + Sync>() {}
    moves::<Context>();
    is_shared::<(ContextBuilder, Error, Stats, KernelListing, Recording, Value, Vertices, MappedBuffer, Surface)>();
};

#[test]
fn an_error_names_its_cause_and_its_code() {
    let error: Box<dyn std::error::Error + Send + Sync> = Face::try_from(7).unwrap_err().into();
    assert_eq!(error.to_string(), "0x0007 is not a valid Face (GL_INVALID_ENUM)");
}

#[test]
fn a_map_converts_to_the_capability_of_the_same_value() {
    let targets: Vec<MapTarget> = (0x0D90..0x0DC0).filter_map(|value| value.try_into().ok()).collect();
    assert_eq!(targets.len(), 18);
    for target in targets {
        assert_eq!(u32::from(Capability::from(target)), u32::from(target));
    }
}
