//! Material files and textures, sound and broken.

use std::io::Cursor;

use cullet::TextureWrap;
use cullet_examples::model::Model;
use cullet_examples::obj::CLAY;
use image::{ImageFormat, Rgb, RgbImage};

use crate::support::{Folder, colors, front_view};

const MAPPED_SQUARE: &str = "v 0 0 0\nv 4 0 0\nv 4 4 0\nv 0 4 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nf 1/1 2/2 3/3 4/4\n";
const RED: [u8; 4] = [255, 0, 0, 255];
const BLUE: [u8; 4] = [0, 0, 255, 255];

/// Red at the top left, green at the top right, and blue below. Its rows are not a multiple of four bytes long.
fn flag(format: ImageFormat) -> Vec<u8> {
    let color = |x, y| match (x < 15, y < 15) {
        (true, true) => Rgb([255, 0, 0]),
        (false, true) => Rgb([0, 255, 0]),
        (_, false) => Rgb([0, 0, 255]),
    };
    let mut file = Cursor::new(Vec::new());
    RgbImage::from_fn(31, 30, color).write_to(&mut file, format).unwrap();
    file.into_inner()
}

/// The square in a material that has these statements.
fn square_in(folder: &Folder, statements: &str) -> (Model, Vec<String>) {
    folder.write("paints.mtl", format!("newmtl paint\n{statements}\n"));
    folder.read(format!("mtllib paints.mtl\nusemtl paint\n{MAPPED_SQUARE}")).unwrap()
}

/// The channel that stands out at the top left, at the top right and at the bottom left.
fn hues(model: &Model) -> String {
    let rows = front_view(model).unwrap();
    let hue = |pixel: [u8; 3]| match pixel.map(|channel| channel > 100) {
        [true, false, false] => 'r',
        [false, true, false] => 'g',
        [false, false, true] => 'b',
        _ => '?',
    };
    [rows[12][12], rows[12][28], rows[28][12]].map(hue).iter().collect()
}

#[test]
fn each_element_takes_its_material_unless_its_vertices_have_colors() {
    let folder = Folder::new();
    folder.write("a.mtl", "newmtl Material #1\nKd 1 0 0\nnewmtl Material #2 # grey\nkd 0.2\nnewmtl bare\n");
    let elements = "p 1\nusemtl Material #1\np 1 2\nusemtl Material #2\nl 1 2\nusemtl bare\np 3\n";
    let (model, warnings) = folder.read(format!("v 0 0 0\nv 1 0 0 0 0 1\nv 0 1 0\n{elements}mtllib a.mtl")).unwrap();
    assert_eq!(colors(&model), [CLAY, RED, BLUE, [51, 51, 51, 255], CLAY]);
    assert_eq!(warnings, [""; 0]);
}

#[test]
fn the_case_of_a_name_matters_only_if_it_tells_materials_apart() {
    let folder = Folder::new();
    folder.write("a.mtl", "newmtl paint\nKd 1 0 0\nnewmtl Paint\nKd 0 0 1\n");
    let (model, _) = folder.read("mtllib a.mtl\nv 0 0 0\nusemtl Paint\np 1\nusemtl PAINT\np 1").unwrap();
    assert_eq!(colors(&model), [BLUE, RED]);
}

#[test]
fn several_material_files_are_read() {
    let folder = Folder::new();
    folder.write("my reds.mtl", "newmtl red\nKd 1 0 0");
    folder.write("blues.mtl", "newmtl blue\nKd 0 0 1");
    let spellings = [
        "mtllib my reds.mtl\nmtllib blues.mtl",
        "mtllib my reds.mtl ./blues.mtl",
        "mtllib \"my reds.mtl\" \"blues.mtl\"",
        "mtllib .\\BLUES.MTL C:\\Art\\My Reds.mtl # both",
    ];
    for libraries in spellings {
        let (model, warnings) =
            folder.read(format!("{libraries}\nv 0 0 0\nusemtl red\np 1\nusemtl blue\np 1")).unwrap();
        assert_eq!((colors(&model), warnings), (vec![RED, BLUE], vec![]), "{libraries}");
    }
}

#[test]
fn a_texture_stands_upright_in_every_format() {
    let files = [
        ("flag.png", ImageFormat::Png),
        ("flag.jpg", ImageFormat::Jpeg),
        ("flag.TGA", ImageFormat::Tga),
        ("flag.bmp", ImageFormat::Bmp),
        ("misnamed.png", ImageFormat::Jpeg),
    ];
    for (name, format) in files {
        let folder = Folder::new();
        folder.write(name, flag(format));
        let (model, warnings) = square_in(&folder, &format!("map_Kd {name}"));
        assert_eq!((hues(&model).as_str(), warnings), ("rgb", vec![]), "{name}");
    }
}

#[test]
fn the_diffuse_color_tints_a_texture_unless_it_is_black() {
    let folder = Folder::new();
    folder.write("flag.png", flag(ImageFormat::Png));
    assert_eq!(hues(&square_in(&folder, "Kd 1 0 1\nmap_Kd flag.png").0), "r?b");
    assert_eq!(hues(&square_in(&folder, "Kd 0 0 0\nmap_Kd flag.png").0), "rgb");
}

#[test]
fn options_move_a_texture() {
    let folder = Folder::new();
    folder.write("2 flags.png", flag(ImageFormat::Png));
    let mapped = |options: &str| square_in(&folder, &format!("map_Kd {options} 2 flags.png")).0;
    let model = mapped("-blendu off -s 2 3 1 -mm 0 1 -o 0.5 -1 0 -clamp on");
    let tex_coords: Vec<_> = model.vertices.iter().map(|vertex| vertex.tex_coord).collect();
    assert_eq!(tex_coords, [[0.5, -1.0], [2.5, -1.0], [2.5, 2.0], [0.5, 2.0]]);
    assert_eq!(model.textures[0].wrap, TextureWrap::ClampToEdge);
    assert_eq!(hues(&mapped("-o 0.5 -clamp off")), "grb");
    assert_eq!(hues(&mapped("-o 0.5 -clamp on")), "ggb");
    assert_eq!(hues(&mapped("-bm 1")), "rgb");
}

#[test]
fn a_texture_is_found_by_the_name_that_windows_gave_it() {
    let folder = Folder::new();
    folder.write("maps/Grüne Flagge#1.png", flag(ImageFormat::Png));
    let names = [
        ".\\maps\\Grüne Flagge#1.png",
        "MAPS\\\\GRÜNE FLAGGE#1.PNG",
        "\"maps/Grüne Flagge#1.png\"",
        "C:\\Users\\Kim\\Maps\\grüne flagge#1.png # a comment",
        "maps\\..\\Maps\\Grüne Flagge#1.png",
    ];
    for name in names {
        let (model, warnings) = square_in(&folder, &format!("map_Kd {name}"));
        assert_eq!((model.textures.len(), warnings), (1, vec![]), "{name}");
    }
}

#[test]
fn a_texture_lies_beside_its_material_file_and_is_read_once() {
    let folder = Folder::new();
    folder.write("paints/flag.png", flag(ImageFormat::Png));
    folder.write("flag.png", "another file");
    folder
        .write("paints/a.mtl", "newmtl a\nmap_Kd flag.png\nnewmtl b\nmap_Kd flag.png\nnewmtl unused\nmap_Kd gone.png");
    let text = format!("mtllib paints\\a.mtl\nusemtl a\n{MAPPED_SQUARE}usemtl b\nf 1/1 2/2 3/3");
    let (model, warnings) = folder.read(text).unwrap();
    assert_eq!((model.textures.len(), model.parts.len(), warnings), (1, 1, vec![]));
}

#[test]
fn the_two_files_may_be_saved_in_different_ways() {
    let encodings: [fn(&str) -> Vec<u8>; 6] = [
        |text| text.into(),
        |text| format!("\u{feff}{}", text.replace('\n', " \r\n")).into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.chars().map(|windows_1252| if windows_1252 == 'Ÿ' { 0x9f } else { windows_1252 as u8 }).collect(),
        |text| text.replace('ü', "u\u{308}").replace('ä', "a\u{308}").replace(' ', "\u{a0}").into(),
        |text| text.replace('\n', "\0\r").into(),
    ];
    let folder = Folder::new();
    for encode_materials in encodings {
        folder.write("Würfel.mtl", encode_materials("newmtl bär\nKd 1 0 0 # größer\nnewmtl Ÿ bör\nKd 0 0 1\n"));
        for encode_model in encodings {
            let text = "mtllib Würfel.mtl\nv 0 0 0\nusemtl bär\np 1\nusemtl Ÿ bör\np 1\n";
            let (model, warnings) = folder.read(encode_model(text)).unwrap();
            assert_eq!((colors(&model), warnings), (vec![RED, BLUE], vec![]));
        }
    }
}

#[test]
fn a_broken_material_draws_with_one_warning() {
    let folder = Folder::new();
    folder.write("cut.png", &flag(ImageFormat::Png)[..60]);
    folder.write("empty.jpg", "");
    // A TGA header that promises 65,535 pixels a side.
    folder.write("huge.tga", [0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 255, 255, 255, 255, 24, 0]);
    let cases = [
        ("Kd 1 0 0\nmap_Kd gone.png", RED, "cannot find the texture `gone.png`"),
        ("Kd 0 0 0\nmap_Kd .", CLAY, "cannot find the texture `.`"),
        ("Kd 1 0 0\nmap_Kd cut.png", RED, "cannot read the texture"),
        ("map_Kd empty.jpg", CLAY, "cannot read the texture"),
        ("map_Kd huge.tga", CLAY, "cannot read the texture"),
        ("Kd 1 0 0\nmap_Kd -s 2", RED, "paints.mtl: line 3: expected a texture"),
        ("Kd 0,5 0,5 1", CLAY, "paints.mtl: line 2: expected a colour"),
    ];
    for (statements, color, warning) in cases {
        let (model, warnings) = square_in(&folder, statements);
        assert_eq!((colors(&model), model.parts[0].texture), (vec![color; 4], None), "{statements}");
        assert!(matches!(&warnings[..], [only] if only.contains(warning)), "{statements} gave {warnings:?}");
    }
}

#[test]
fn a_missing_material_draws_with_a_warning() {
    let folder = Folder::new();
    let text = format!("mtllib old name.mtl\nusemtl red\n{MAPPED_SQUARE}usemtl red\nf 1 2 3");
    let (model, warnings) = folder.read(&text).unwrap();
    assert_eq!(colors(&model), [CLAY; 4]);
    assert_eq!(warnings, ["cannot find the material file `old name.mtl`", "no material file defines `red`"]);

    folder.write("model.mtl", "newmtl red\nKd 1 0 0");
    let (model, warnings) = folder.read(&text).unwrap();
    assert_eq!(colors(&model), [RED; 4]);
    assert!(warnings[1].ends_with("model.mtl instead"), "{warnings:?}");

    folder.write("old name.mtl", "glTF\u{2}\0\0\0JSON");
    let (model, warnings) = folder.read(&text).unwrap();
    assert_eq!(colors(&model), [CLAY; 4]);
    assert!(warnings[0].ends_with("name.mtl: it is not text in UTF-8 or UTF-16"), "{warnings:?}");
}

#[test]
fn a_face_without_texture_coordinates_is_plain() {
    let folder = Folder::new();
    folder.write("flag.png", flag(ImageFormat::Png));
    folder.write("a.mtl", "newmtl a\nmap_Kd flag.png");
    let (model, warnings) =
        folder.read(format!("mtllib a.mtl\nusemtl a\n{MAPPED_SQUARE}f 1 2 3\nf 1/1 2/2 3/9")).unwrap();
    let parts: Vec<_> = model.parts.iter().map(|part| (part.texture, part.indices.len())).collect();
    assert_eq!(parts, [(Some(0), 6), (None, 6)]);
    assert!(matches!(&warnings[..], [only] if only.contains("texture coordinates")), "{warnings:?}");
}
