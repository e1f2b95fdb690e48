//! `skein render`, on lavapipe with validation on.

use std::fs;

use glam::{DQuat, DVec2, DVec3, dvec2, dvec3};
use serde_json::{Value, json};

use crate::support::{Picture, Sandbox, project, shared};

const COLORS: [[u8; 3]; 3] = [[255, 0, 0], [0, 255, 0], [51, 102, 204]];
const RED: [u8; 3] = COLORS[0];
const GREEN: [u8; 3] = COLORS[1];
const BLACK: [u8; 3] = [0; 3];

/// A screen as its lower left corner and its two sides.
struct Wall {
    corner: DVec3,
    across: DVec3,
    up: DVec3,
    pixels: [usize; 2],
}

const FRONT: Wall = Wall {
    corner: dvec3(-1.22, 0.5, -1.5),
    across: dvec3(2.44, 0.0, 0.0),
    up: dvec3(0.0, 1.83, 0.0),
    pixels: [1024, 768],
};

impl Wall {
    fn rig(&self) -> String {
        let Self { corner, across, up, pixels } = *self;
        let corners = format!(
            "lower_left = {corner}\nlower_right = {}\nupper_left = {}",
            corner + across,
            corner + up
        );
        format!("[[screen]]\nname = 'front'\n{corners}\npixels = {pixels:?}\n")
    }

    /// The pixel at which the ray from `eye` to `point` meets it.
    fn pixel(&self, eye: DVec3, point: DVec3) -> DVec2 {
        let normal = self.across.cross(self.up);
        let hit = eye + (point - eye) * (self.corner - eye).dot(normal) / (point - eye).dot(normal)
            - self.corner;
        let share = dvec2(
            hit.dot(self.across) / self.across.length_squared(),
            1.0 - hit.dot(self.up) / self.up.length_squared(),
        );
        share * dvec2(self.pixels[0] as f64, self.pixels[1] as f64)
    }
}

fn vertex(id: usize, DVec3 { x, y, z }: DVec3, size: f64) -> Value {
    let [red, green, blue] = COLORS[id];
    json!({"id": id, "x": x, "y": y, "z": z, "size": size, "color": format!("#{red:02x}{green:02x}{blue:02x}")})
}

/// Renders a drawing whose coordinates are the room's.
fn render(wall: &Wall, drawing: &Value, head: DVec3, flags: &str) -> Picture {
    let (sandbox, DVec3 { x, y, z }) = (Sandbox::new(), head);
    sandbox.write("rig.toml", wall.rig());
    sandbox.write("in.json", drawing.to_string());
    sandbox.run(&format!("render in.json -o out.png --rig rig.toml --head {x},{y},{z} --placement identity {flags}")).ok();
    Picture::decode(&fs::read(sandbox.path("out.png")).unwrap())
}

fn worked_case(flags: &str) -> Picture {
    render(
        &FRONT,
        &json!({"nodes": [vertex(0, dvec3(0.0, 1.4, -2.0), 0.06)]}),
        dvec3(0.3, 1.6, 0.0),
        flags,
    )
}

#[test]
fn each_stereo_mode_puts_the_worked_pixels_where_its_eyes_look() {
    let [left, right] = [dvec2(540.12, 369.31), dvec2(546.83, 369.31)];
    let assert_at = |seen: DVec2, expected: DVec2| {
        assert!(seen.distance(expected) < 0.6, "{seen} is not {expected}")
    };
    assert_at(worked_case("--bare").centre_of(RED), left.midpoint(right));

    for (mode, size, second) in
        [("side-by-side", [2048, 768], [1024, 0]), ("top-bottom", [1024, 1536], [0, 768])]
    {
        let pair = worked_case(&format!("--bare --stereo {mode}"));
        assert_eq!(pair.size, size);
        assert!(pair.pixels.iter().all(|pixel| [RED, BLACK].contains(pixel)));
        assert_at(pair.crop([0, 0], FRONT.pixels).centre_of(RED), left);
        assert_at(pair.crop(second, FRONT.pixels).centre_of(RED), right);
    }
    let anaglyph = worked_case("--bare --stereo anaglyph");
    assert_at(anaglyph.centre_where(|[red, ..]| red > 0), left);
    assert_at(anaglyph.centre_where(|[_, green, _]| green > 0), right);

    let spots = worked_case("--bare --stereo interleaved").find(|pixel| pixel == RED);
    for (parity, expected) in [(0, left), (1, right)] {
        let rows: Vec<_> = spots.iter().filter(|spot| spot.y as usize % 2 == parity).collect();
        assert_at(rows.iter().copied().sum::<DVec2>() / rows.len() as f64, expected);
    }
    // Light, texture, fog and anti-aliasing move nothing.
    assert_at(
        worked_case("--stereo side-by-side")
            .crop([1024, 0], FRONT.pixels)
            .centre_where(|[red, ..]| red > 70),
        right,
    );
}

#[test]
fn vertices_are_where_each_eyes_ray_meets_a_turned_and_tilted_screen() {
    let mut random = fastrand::Rng::with_seed(11);
    let mut unit = || dvec3(random.f64(), random.f64(), random.f64());
    for _ in 0..6 {
        let turn = DQuat::from_scaled_axis(unit() * 4.0 - 2.0);
        let wall = Wall {
            corner: unit() * 3.0,
            across: turn * DVec3::X * 2.0,
            up: turn * DVec3::Y * 1.2,
            pixels: [500, 400],
        };
        // The head may be well past the screen's side.
        let head = wall.corner + turn * (unit() * dvec3(3.0, 2.0, 1.0) + dvec3(-0.5, -0.4, 1.0));
        let points = [0.2, 0.5, 0.8].map(|column| {
            let share = unit();
            head.lerp(
                wall.corner + wall.across * column + wall.up * (0.2 + 0.6 * share.y),
                0.7 + 1.5 * share.z,
            )
        });
        let nodes: Vec<_> =
            (0..3).map(|id| vertex(id, points[id], 0.02 * points[id].distance(head))).collect();
        let pair = render(
            &wall,
            &json!({"nodes": nodes}),
            head,
            "--bare --stereo side-by-side --ipd 0.07",
        );
        for (side, offset) in [(0, -0.035), (1, 0.035)] {
            let picture = pair.crop([500 * side, 0], wall.pixels);
            for (point, color) in points.into_iter().zip(COLORS) {
                let (seen, expected) =
                    (picture.centre_of(color), wall.pixel(head + DVec3::X * offset, point));
                assert!(seen.distance(expected) < 0.5, "{seen} is not {expected}");
            }
        }
    }
}

/// Impostors are drawn inside bounds of their own, which must hold far off the axis and up close.
#[test]
fn spheres_and_tubes_equal_a_ray_tracers_in_outline_and_depth() {
    let wall = Wall { pixels: [160, 120], ..FRONT };
    let (ends, radii, thickness) = (
        [dvec3(0.55, 1.5, -1.25), dvec3(-0.9, 1.1, -2.4), dvec3(0.4, 1.6, -1.4)],
        [0.2, 0.3, 0.2],
        0.09,
    );
    let nodes: Vec<_> = (0..3).map(|id| vertex(id, ends[id], 2.0 * radii[id])).collect();
    let drawing = json!({"nodes": nodes, "links": [{"source": 0, "target": 1, "size": 2.0 * thickness, "color": "#ffffff"}]});
    for head in [dvec3(0.0, 1.6, 0.0), dvec3(1.1, 1.5, -1.1)] {
        let trace = |ray: DVec3| {
            let entry = |to_centre: DVec3, ray: DVec3, radius: f64| {
                let along = to_centre.dot(ray) / ray.length_squared();
                along
                    - ((radius * radius - (ray * along - to_centre).length_squared())
                        / ray.length_squared())
                    .sqrt()
            };
            let (axis, length) = (ends[1] - ends[0]).normalize_and_length();
            let tube = entry((ends[0] - head).reject_from(axis), ray.reject_from(axis), thickness);
            let is_between_ends = (0.0..length).contains(&(head + ray * tube - ends[0]).dot(axis));
            let spheres = (0..3).map(|id| (entry(ends[id] - head, ray, radii[id]), COLORS[id]));
            let hits = spheres
                .chain(is_between_ends.then_some((tube, [255; 3])))
                .filter(|hit| hit.0 > 0.0);
            hits.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(BLACK, |hit| hit.1)
        };
        let picture = render(&wall, &drawing, head, "--bare");
        let traced = picture.find(|_| true).into_iter().map(|pixel| {
            trace(
                wall.corner + wall.across * pixel.x / 160.0 + wall.up * (1.0 - pixel.y / 120.0)
                    - head,
            )
        });
        let (wrong, drawn) = (
            traced.zip(&picture.pixels).filter(|(a, b)| a != *b).count(),
            picture.find(|it| it != BLACK).len(),
        );
        assert!(drawn > 1500 && wrong < 10, "{wrong} of {drawn} pixels are wrong from {head}");
    }
}

#[test]
fn an_arrowhead_is_at_the_target_and_parallel_edges_are_apart() {
    let (wall, head) = (Wall { pixels: [400, 300], ..FRONT }, dvec3(0.0, 1.415, 0.0));
    let nodes = [vertex(0, dvec3(-0.8, 1.415, -1.5), 0.2), vertex(1, dvec3(0.8, 1.415, -1.5), 0.2)];
    let link = json!({"source": 0, "target": 1, "size": 0.04, "color": "#ffffff"});
    let column = |picture: &Picture, x: usize| {
        (0..300).map(|y| picture.at(x, y) == [255; 3]).collect::<Vec<_>>()
    };

    let arrow =
        render(&wall, &json!({"directed": true, "nodes": nodes, "links": [link]}), head, "--bare");
    let width = |x| column(&arrow, x).into_iter().filter(|&is| is).count();
    assert!(
        width(290) > 2 * width(110) && width(110) == width(200),
        "{} and {}",
        width(290),
        width(110)
    );

    let pair = render(&wall, &json!({"nodes": nodes, "links": [link, link]}), head, "--bare");
    assert_eq!(column(&pair, 200).windows(2).filter(|step| !step[0] && step[1]).count(), 2);
    assert!(pair.centre_of(GREEN).distance(wall.pixel(head, dvec3(0.8, 1.415, -1.5))) < 2.0);
}

/// What is only a few pixels across takes cheaper shaders, and a large picture does not.
#[test]
fn a_small_picture_looks_like_a_large_one_made_small() {
    let sandbox = Sandbox::new();
    sandbox.copy(project("assets/graphs/reef.edges"), "in.edges");
    // The mean light in each of 80 × 60 cells.
    let [small, large] = [5, 25].map(|cell| {
        sandbox.run(&format!("render in.edges -o out.png --size {}x{}", 80 * cell, 60 * cell)).ok();
        let picture = Picture::decode(&fs::read(sandbox.path("out.png")).unwrap());
        let light: Vec<f64> = (0..=255).map(|value| (f64::from(value) / 255.0).powf(2.2)).collect();
        let mean = |index: usize| {
            let pixels = picture.crop([index % 80 * cell, index / 80 * cell], [cell; 2]).pixels;
            pixels.as_flattened().iter().map(|&value| light[usize::from(value)]).sum::<f64>()
                / (3 * cell * cell) as f64
        };
        (0..80 * 60).map(mean).collect::<Vec<_>>()
    });
    let drawn: f64 = large.iter().map(|light| light - large[0]).sum();
    let difference: f64 = small.iter().zip(&large).map(|(a, b)| (a - b).abs()).sum();
    println!("the pictures differ by {:.3} of the drawing's light", difference / drawn);
    assert!(drawn > 20.0 && difference < 0.15 * drawn, "{difference} of {drawn}");
}

/// One large vertex and edge, even out of view, make all the others take the ray-casting shaders.
#[test]
fn discs_and_strips_look_like_ray_cast_spheres_and_tubes() {
    let (wall, head) = (Wall { pixels: [400, 300], ..FRONT }, dvec3(0.0, 1.4, 0.0));
    let [cheap, cast] = [0.01, 0.3].map(|size| {
        let small = (0..40).map(|id| {
            let t = f64::from(id);
            let (x, y, z) = (t.sin(), 1.4 + 0.7 * (1.7 * t).sin(), -1.9 + 0.3 * (2.9 * t).sin());
            json!({"id": id, "x": x, "y": y, "z": z, "size": 0.07})
        });
        let aside =
            [40, 41].map(|id| json!({"id": id, "x": 2.5, "y": id - 39, "z": -1.9, "size": size}));
        let link = |id: u32, size| json!({"source": id, "target": id + 1, "size": size});
        let links = Vec::from_iter((0..39).map(|id| link(id, 0.02)).chain([link(40, size)]));
        let nodes = Vec::from_iter(small.chain(aside));
        render(&wall, &json!({"nodes": nodes, "links": links}), head, "").pixels
    });
    let apart = |a: &[u8; 3], b: &[u8; 3]| (0..3).map(|it| a[it].abs_diff(b[it])).max().unwrap();
    let drawn = cast.iter().filter(|pixel| apart(pixel, &cast[0]) > 0).count() as f64;
    let difference: f64 = cheap.iter().zip(&cast).map(|(a, b)| f64::from(apart(a, b))).sum();
    let mean = difference / drawn;
    assert!(drawn > 10_000.0 && (0.1..5.0).contains(&mean), "{mean} levels in {drawn} pixels");
}

#[test]
fn a_small_vertex_whose_middle_is_past_the_border_shows_as_on_the_next_screen() {
    let head = dvec3(0.0, 1.4, 0.0);
    let half = Wall { across: FRONT.across / 2.0, pixels: [512, 768], ..FRONT };
    let drawing = json!({"nodes": [vertex(0, dvec3(0.006, 1.4, -2.0), 0.045)]});
    let [whole, left] = [&FRONT, &half].map(|wall| render(wall, &drawing, head, "--bare"));
    let seen = left.find(|pixel| pixel == RED);
    assert!(seen.len() > 20 && seen == whole.crop([0, 0], half.pixels).find(|pixel| pixel == RED));
}

#[test]
fn any_drawing_is_fitted_into_the_picture() {
    let sandbox = Sandbox::new();
    for (middle, radius) in [(0.0, 1e-12), (1e15, 4.0), (0.0, 1e150), (5.0, 0.0)] {
        let vertex = |id: usize, side: f64| json!({"id": id, "x": middle + side * radius, "y": 0, "z": 0, "color": "#ff0000"});
        sandbox.write("in.json", json!({"nodes": [vertex(0, -1.0), vertex(1, 1.0)]}).to_string());
        sandbox.run("render in.json -o out.png --bare --size 200x150").ok();
        let seen = Picture::decode(&fs::read(sandbox.path("out.png")).unwrap()).centre_of(RED);
        assert!(seen.distance(dvec2(100.0, 75.0)) < 1.0, "{seen} for {middle} and {radius}");
    }
    sandbox.write("in.json", r#"{"nodes": []}"#);
    sandbox.run("render in.json -o out.png --size 20x20").ok();
}

#[test]
fn what_stops_a_picture_is_named_and_the_old_one_stays() {
    let sandbox = Sandbox::new();
    sandbox.copy(project("assets/graphs/waterworks.skein"), "in.skein");
    sandbox.write("out.png", "old");
    sandbox.write("rig.toml", FRONT.rig());
    sandbox.write("skewed.toml", Wall { up: dvec3(0.5, 1.83, 0.0), ..FRONT }.rig());
    let render = "render in.skein -o out.png";
    sandbox
        .run(&format!("{render} --rig skewed.toml"))
        .fails_with(&["skewed.toml", "no rectangle"]);
    for z in [-1.5, -2.0] {
        sandbox
            .run(&format!("{render} --rig rig.toml --head 0,1.6,{z}"))
            .fails_with(&["front", "at or behind the screen"]);
    }
    let without_driver = |arguments: &str| {
        let mut command = sandbox.command(arguments);
        crate::support::Run::from(
            command
                .env("VK_ICD_FILENAMES", "none.json")
                .env("VK_DRIVER_FILES", "none.json")
                .output()
                .unwrap(),
        )
    };
    sandbox.run(&format!("{render} --gpu voodoo")).fails_with(&["no GPU \"voodoo\"", "(llvmpipe"]);
    sandbox.run("render in.skein -o named.png --size 8x8 --gpu LLVMpipe").ok();
    without_driver(render).fails_with(&["no Vulkan driver", "mesa-vulkan-drivers"]);
    assert_eq!(sandbox.read("out.png"), "old");

    without_driver("view in.skein --display none --save out.skein").ok();
    let report = without_driver("doctor").ok().stdout;
    assert!(
        report.contains("layouts   ok") && report.contains("missing  no Vulkan driver"),
        "{report}"
    );
}

#[test]
fn with_no_screen_a_bare_skein_renders_the_bundled_graph_in_stereo() {
    let sandbox = Sandbox::new();
    let pair = Picture::decode(&fs::read(sandbox.run("").ok().stdout.trim()).unwrap());
    let [left, right] = [0, 1]
        .map(|side| pair.crop([side * pair.size[0] / 2, 0], [pair.size[0] / 2, pair.size[1]]));
    assert!(left.pixels != right.pixels && right.find(|[.., blue]| blue > 90).len() > 20_000);
    sandbox.run("view --frames 1").fails_with(&["no screen", "skein render"]);
}

#[test]
fn the_benchmarks_report_and_a_still_drawing_uploads_nothing() {
    let sandbox = Sandbox::new();
    sandbox.copy(project("assets/graphs/waterworks.skein"), "in.skein");
    let [frames, editor, picks] = ["frames", "editor", "pick"]
        .map(|name| sandbox.run(&format!("bench {name} in.skein --json")).json());
    for report in [&frames, &editor, &picks] {
        assert!(
            0.0 < report["median_ms"].as_f64().unwrap()
                && report["median_ms"].as_f64() <= report["p99_ms"].as_f64()
        );
    }
    assert!(frames["uploaded_bytes"] == 0 && editor["uploaded_bytes"] == 0, "{frames} {editor}");
    assert!(editor["labels"].as_u64() > Some(5) && editor["hits"].as_u64() > Some(0), "{editor}");
    assert!(frames["gpu_median_ms"].is_f64() && picks["hits"].as_u64() > Some(100));

    let calls = (0..40).map(|at| format!("{at},{},{at}\n", at + 1));
    sandbox.write("calls.csv", format!("source,target,t\n{}", calls.collect::<String>()));
    sandbox.run("layout calls.csv --time-column t -o calls.skein").ok();
    let edits = sandbox.run("bench edits calls.skein --json").json();
    for key in ["select_all_ms", "hide_one_ms", "delete_all_ms", "undo_ms", "save_ms", "play_ms"] {
        assert!(edits[key].as_f64() > Some(0.0), "{edits}");
    }
}

#[test]
fn a_budget_that_no_gpu_can_meet_leaves_the_least_detail_and_a_long_one_all() {
    let sandbox = Sandbox::new();
    let ring = (0..6000).map(|vertex| format!("{vertex} {}\n", (vertex + 1) % 6000));
    sandbox.write("ring.edges", ring.collect::<String>());
    sandbox.run("layout ring.edges --with random -o in.skein").ok();
    let bench = |flags: &str| {
        let report =
            sandbox.run(&format!("bench frames in.skein --size 64x48 --json {flags}")).json();
        ["vertices_drawn", "edges_drawn", "fragments"].map(|key| report[key].as_u64().unwrap())
    };

    let (all, least) = (bench("--budget 100000"), bench("--budget 0.0001"));
    assert!(all[0] == 6000 && all[1] > 1500, "{all:?}");
    assert!((1..1200).contains(&least[0]) && (1..500).contains(&least[1]), "{least:?}");
    assert!(0 < least[2] && least[2] < all[2] / 4, "{least:?} {all:?}");
    assert_ne!(bench("--view inside --samples 4")[2], all[2]);
}

/// Mesa keeps a file for each shader that it compiles. Its version 22 compiles one for each frame if
/// a branch depends on uniforms alone.
#[test]
fn no_shader_is_compiled_again_in_each_frame() {
    let sandbox = Sandbox::new();
    sandbox.copy(project("assets/graphs/waterworks.skein"), "in.skein");
    let mut command = sandbox.command("bench frames in.skein --json");
    command.env("MESA_SHADER_CACHE_DIR", sandbox.path("shaders"));
    let report = crate::support::Run::from(command.output().unwrap()).json();
    let found = sandbox.program("find").args(["shaders", "-type", "f"]).output().unwrap().stdout;
    let files = found.iter().filter(|&&byte| byte == b'\n').count();
    assert!((1..25).contains(&files), "{files} files for {} frames", report["runs"]);
}

#[test]
#[ignore = "needs ../shared"]
fn every_benchmark_graph_lays_out_and_renders() {
    let (folder, sandbox) = (shared("graphs/bench"), Sandbox::new());
    for row in fs::read_to_string(folder.join("expected.tsv")).unwrap().lines().skip(1) {
        let name = row.split('\t').next().unwrap();
        sandbox.copy(folder.join(name), name);
        sandbox.run(&format!("render {name} -o out.png --size 320x240 --bare")).ok();
        let drawn = Picture::decode(&fs::read(sandbox.path("out.png")).unwrap())
            .find(|pixel| pixel != BLACK)
            .len();
        assert!((3_000..60_000).contains(&drawn), "{name} covers {drawn} pixels");
    }
}
