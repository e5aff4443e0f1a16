use super::*;

fn noise<const LEN: usize>() -> [u32; LEN] {
    std::array::from_fn(|index| (index as u32 + 1).pow(2).wrapping_mul(0x9e37_79b9))
}

#[test]
fn both_forms_average_each_channel_to_the_nearest_byte() {
    let mut quads = noise::<{ 4 * QUAD_ROW }>();
    quads[..32].fill(u32::MAX);
    let expected: QuadRow = std::array::from_fn(|pixel| {
        let byte =
            |sample: usize, channel: usize| quads[pixel / 8 * 32 + 8 * sample + pixel % 8].to_le_bytes()[channel];
        let sum = |channel: usize| (0..4).map(|sample| u32::from(byte(sample, channel))).sum::<u32>();
        u32::from_le_bytes(std::array::from_fn(|channel| ((sum(channel) + 2) / 4) as u8))
    });
    let [mut fastest, mut plain] = [[0; QUAD_ROW]; 2];
    resolve(&quads, true, &mut fastest);
    portable::average(&quads, &mut plain);
    assert_eq!([fastest, plain], [expected; 2]);
}

#[test]
fn both_forms_pack_every_order() {
    use ChannelOrder::*;
    let quads = noise::<QUAD_ROW>();
    let orders: [(_, &[usize]); 6] = [
        (Rgba, &[0, 1, 2, 3]),
        (OpaqueRgba, &[0, 1, 2, 4]),
        (Bgra, &[2, 1, 0, 3]),
        (Argb, &[3, 0, 1, 2]),
        (Rgb, &[0, 1, 2]),
        (Bgr, &[2, 1, 0]),
    ];
    for (order, channels) in orders {
        let expected = [0, 1].map(|y| {
            let pixels = (0..TILE_SIZE).map(|x| quads[cullet_pipeline::sample_index(x, y, 0, 1)].to_le_bytes());
            pixels
                .flat_map(|pixel| channels.iter().map(move |&channel| pixel.get(channel).copied().unwrap_or(255)))
                .collect::<Vec<u8>>()
        });
        for form in [pack, portable::pack] {
            let mut rows = [(); 2].map(|()| vec![0; expected[0].len()]);
            form(&quads, order, rows.each_mut().map(Vec::as_mut_slice));
            assert_eq!(rows, expected, "{order:?}");
        }
    }
}
