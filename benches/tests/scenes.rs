//! A race means something only if both sides draw the same picture.

use cullet::Backend;
use cullet_benches::peer::{self, Peer};
use cullet_benches::scenes::{self, Scene};
use cullet_benches::stage::Stage;
use cullet_examples::shapes;

#[test]
fn every_side_draws_each_scene_alike() {
    let model = shapes::knot(90, 12);
    let mut drawn_by_euc = 0;
    for scene in scenes::ALL.into_iter().chain([scenes::OVERDRAW]).map(|scene| Scene { size: [320, 180], ..scene }) {
        let [jit, interpreter] = [Backend::Jit, Backend::Interpreter].map(|backend| {
            let mut stage = Stage::new(scene, &model, backend, 1).unwrap();
            stage.frame().unwrap();
            stage.pixels
        });
        assert!(jit == interpreter, "the back ends differ in {}", scene.name);
        assert!(jit.iter().filter(|&pixel| *pixel != jit[0]).count() > 1000, "{} is nearly empty", scene.name);
        if let Some(mut peer) = Peer::new(scene, &model) {
            peer.frame();
            let difference = peer.difference(&jit);
            assert!(difference <= peer::TOLERANCE, "euc differs by {difference} in {}", scene.name);
            drawn_by_euc += 1;
        }
    }
    assert_eq!(drawn_by_euc, 7);
}
