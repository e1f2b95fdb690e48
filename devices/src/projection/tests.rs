use std::io::{Cursor, Write};

use glam::{DVec2, dvec2, dvec3};

use super::*;

pub fn screen() -> RigScreen {
    let text = "[[screen]]\nname = 'b'\nlower_left = [0, 0, 0]\nlower_right = [2, 0, 0]\nupper_left = [0, 1, 0]\npixels = [8, 4]";
    Rig::parse(text, "rig.toml".as_ref()).unwrap().screens.remove(0)
}

/// A PFM of 3 × 3 samples.
pub fn float_map(sample: impl Fn(f32, f32) -> [f32; 3]) -> Vec<u8> {
    let values = (0..9_u8).flat_map(|it| sample(f32::from(it % 3) / 2.0, f32::from(it / 3) / 2.0));
    b"PF\n3 3\n-1.0\n".iter().copied().chain(values.flat_map(f32::to_le_bytes)).collect()
}

/// An MPCDI file with the regions `a` and `b`, which overlap by a fifth of the buffer.
pub fn mpcdi(profile: &str, warp: &[u8]) -> Vec<u8> {
    let region = |id, x| {
        format!(
            "<region id='{id}' x='{x}' y='0' xSize='0.6' ysize='1' Xresolution='8' yResolution='4'/>"
        )
    };
    let files = |id| {
        format!(
            "<fileset region='{id}'><geometryWarpFile><path>w.pfm</path><geometricUnit>cm</geometricUnit></geometryWarpFile>\
             <alphaMap><path>A.png</path><gammaEmbedded>2</gammaEmbedded></alphaMap></fileset>"
        )
    };
    let xml = format!(
        "\u{feff}<MPCDI profile='{profile}'><display><buffer xResolution='30' yResolution='10'>{}{}</buffer></display><files>{}{}</files></MPCDI>",
        region("a", 0.0),
        region("b", 0.4),
        files("a"),
        files("b")
    );
    let mut png = Vec::new();
    png::Encoder::new(&mut png, 1, 1).write_header().unwrap().write_image_data(&[51]).unwrap();
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in [("any.XML", xml.as_bytes()), ("w.pfm", warp), ("a.png", &png)] {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn warp(name: &str, bytes: &[u8]) -> Result<Warp, String> {
    Ok(Projection::parse(name, bytes, &screen())
        .map_err(|it| it.to_string())?
        .warp(&ScreenOutput::default()))
}

#[test]
fn a_bourke_mesh_runs_from_the_bottom_and_drops_the_cells_of_unused_points() {
    let text = "2\r\n3 2\r\n-2 -1 0 0 1\n0 -1 .5 0 .5\n2 -1 1 0 -1\n\n-2\t1 0 1 1\n1 1 .5 1 1\n2 1 1 1 1\n";
    let found = warp("m.data", text.as_bytes()).unwrap();
    assert_eq!(found.triangles, [[0, 1, 3], [3, 1, 4]]);
    assert_eq!(
        (found.points[4].output, found.points[4].picture),
        (dvec3(0.75, 0.0, 1.0), dvec2(0.5, 0.0))
    );
    assert_eq!(found.points[1].gain, 0.5_f64.powf(2.2));
    for (old, new, message) in [
        (
            ".5 0 .5",
            "0,5 0 .5",
            "line 4: each of the five values of its 3 × 2 points must be a number, not \"0,5\"",
        ),
        ("3 2", "3 3", "it ends before"),
        ("3 2", "2 2", "line 8: it has more than its 2 × 2 points"),
        ("3 2", "1e5 1e5", "line 2: a mesh has at least"),
    ] {
        let fault = warp("m.data", text.replace(old, new).as_bytes()).unwrap_err();
        assert!(fault.starts_with("m.data") && fault.contains(message), "{fault}");
    }
}

#[test]
fn an_mpcdi_warp_holds_offsets_coordinates_or_a_surface_and_doubt_is_refused() {
    let of = |profile, sample: fn(f32, f32) -> [f32; 3]| {
        warp("w.mpcdi", &mpcdi(profile, &float_map(sample)))
    };
    let offsets = of("3d", |_, _| [-0.125, 0.25, f32::NAN]).unwrap();
    assert_eq!(
        (offsets.points[4].output, offsets.points[4].picture),
        (dvec3(0.375, 0.25, 1.0), DVec2::splat(0.5))
    );
    assert_eq!(offsets.light.unwrap().pixels, [[[2621, 0]; 3]; 32]);
    let coordinates = of("2d", |x, y| [0.75 * x, y, f32::NAN]).unwrap();
    assert_eq!(
        (coordinates.points[2].output, coordinates.points[2].picture),
        (dvec3(1.0, 0.0, 1.0), dvec2(0.75, 0.0))
    );
    let surface = of("a3", |x, y| [x * 100.0, 200.0 - y * 100.0, -200.0]).unwrap();
    assert_eq!(surface.points[8].surface, Some(dvec3(1.0, 1.0, -2.0)));

    assert!(of("2d", |x, y| [0.3 + 0.3 * x, y, 0.0]).unwrap_err().contains("w.pfm: it may hold"));
    assert!(of("2d", |x, y| [x, 1.0 - y, 0.0]).unwrap_err().contains("`first_row`"));
    assert!(of("sl", |_, _| [0.0; 3]).unwrap_err().contains("`sl`"));
    assert!(warp("w.sgc", b"").unwrap_err().contains("no .sgc warp"));
}

#[test]
fn a_float_map_that_is_cut_or_damaged_anywhere_is_no_panic() {
    let (whole, mut random) = (float_map(|x, y| [x, y, 0.0]), fastrand::Rng::with_seed(23));
    assert!((0..whole.len()).all(|length| pfm::read(&whole[..length]).is_err()));
    let file = mpcdi("2d", &whole);
    let is_read = |_: &u32| {
        let mut damaged = file.clone();
        damaged[random.usize(..file.len())] = random.u8(..);
        warp("w.mpcdi", &damaged).is_ok()
    };
    assert!((1..60).contains(&(0..60).filter(is_read).count()));
}

#[test]
fn a_mesh_passes_through_its_points_and_follows_a_parabola_between_them() {
    let bend = |at: DVec2| dvec2(at.y * at.y * at.x, at.x * (1.0 - at.x)) / 10.0;
    let mesh = Vec::from_iter((0..5).map(|y| {
        Vec::from_iter((0..3).map(|x| bend(dvec2(f64::from(x) / 2.0, f64::from(y) / 4.0))))
    }));
    let mut random = fastrand::Rng::with_seed(5);
    for place in
        std::iter::repeat_with(|| dvec2(random.f64(), random.f64())).take(200).chain([DVec2::ONE])
    {
        assert!(displacement(&mesh, place).abs_diff_eq(bend(place), 1e-12), "{place}");
    }
}

#[test]
fn the_strips_of_a_mesh_follow_its_curves_and_fill_what_is_said_to_be_covered() {
    let mut random = fastrand::Rng::with_seed(6);
    for round in 0..40 {
        let (rows, columns) = (random.usize(2..5), random.usize(2..5));
        let mut shift = || (dvec2(random.f64(), random.f64()) - 0.5) * f64::from(round) * 2e-4;
        let mesh = Vec::from_iter((0..rows).map(|_| Vec::from_iter((0..columns).map(|_| shift()))));
        let output = ScreenOutput { mesh: mesh.clone(), ..ScreenOutput::default() };
        let warp = Projection::default().warp(&output);
        assert!(round > 0 || warp.triangles.len() == 2);
        let corners = |triangle: &[u32; 3]| triangle.map(|it| warp.points[it as usize]);
        for [a, b, c] in warp.triangles.iter().map(corners) {
            for (from, to) in [(a, b), (b, c), (c, a)] {
                let place = from.picture.midpoint(to.picture);
                let drawn = from.output.midpoint(to.output).truncate();
                assert!(drawn.distance(place + displacement(&mesh, place)) < 2.0 * MESH_TOLERANCE);
            }
        }
        let [from, to] = warp.covered.unwrap();
        assert!((to - from).min_element() > 0.98);
        for share in [DVec2::ZERO, DVec2::X, DVec2::Y, DVec2::ONE, dvec2(0.0, random.f64())] {
            let place = from + (to - from) * share;
            let holds = |corners: [skein_space::WarpPoint; 3]| {
                let [a, b, c] = corners.map(|it| it.output.truncate() - place);
                let turns = [a.perp_dot(b), b.perp_dot(c), c.perp_dot(a)];
                turns.iter().all(|&it| it > -1e-12) || turns.iter().all(|&it| it < 1e-12)
            };
            assert!(warp.triangles.iter().map(corners).any(holds), "{round}: {place}");
        }
    }
}
