//! The wall's windows, under Xvfb.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use glam::dvec2;
use skein_devices::Rig;

use crate::devices::{Background, SCREEN, until};
use crate::support::Sandbox;

const DESKTOP: [usize; 2] = [1280, 768];
const WHITE: [u8; 3] = [255; 3];
const BLACK: [u8; 3] = [0; 3];

/// A sandbox with an X server of its own.
struct Room {
    sandbox: Sandbox,
    display: String,
    _server: Background,
}

struct Screenshot(Vec<u8>);

impl Room {
    fn new() -> Self {
        let (sandbox, [width, height]) = (Sandbox::new(), DESKTOP);
        let options = format!("-displayfd 1 -nolisten tcp -noreset -screen 0 {width}x{height}x24");
        let mut command = sandbox.program("Xvfb");
        command.args(options.split(' ')).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut server = Background(command.spawn().unwrap());
        let number = BufReader::new(server.0.stdout.as_mut().unwrap()).lines().next();
        Self { sandbox, display: format!(":{}", number.unwrap().unwrap()), _server: server }
    }

    fn command(&self, program: &str, arguments: &str) -> Command {
        let mut command = self.sandbox.program(program);
        command.args(arguments.split_whitespace()).env("DISPLAY", &self.display);
        command
    }

    fn start(&self, arguments: &str) -> Background {
        Background::spawn(self.command(env!("CARGO_BIN_EXE_skein"), arguments))
    }

    fn press(&self, keys: &str) {
        let arguments =
            format!("search --sync --name Skein.wall windowfocus --sync %1 key --window 0 {keys}");
        assert!(self.command("xdotool", &arguments).status().unwrap().success());
    }

    /// The desktop, once it looks as `is_ready` expects.
    #[track_caller]
    fn screenshot(&self, is_ready: impl Fn(&Screenshot) -> bool) -> Screenshot {
        let mut shot = Screenshot(Vec::new());
        until("the wall shows what it should", || {
            let mut import = self.command("import", "-silent -window root -depth 8 rgb:-");
            shot = Screenshot(import.output().unwrap().stdout);
            is_ready(&shot)
        });
        shot
    }
}

impl Screenshot {
    fn at(&self, x: usize, y: usize) -> [u8; 3] {
        self.0.as_chunks().0[y * DESKTOP[0] + x]
    }
}

/// Two projectors of 400 × 300 pixels, side by side on the desktop.
fn dual(left: &str, right: &str) -> String {
    let screen = SCREEN.replace("[1024, 768]", "[400, 300]");
    let eyes = format!(
        "[screen.left]\norigin = [0, 0]\n{left}\n[screen.right]\norigin = [400, 0]\n{right}"
    );
    format!("stereo = 'dual' # polarised\n{screen}{eyes}\n")
}

#[test]
fn projectors_are_aligned_live_and_the_rig_keeps_it() {
    let room = Room::new();
    room.sandbox.write("rig.toml", dual("", "flip = 'horizontal'"));
    let align = room.start("devices align --rig rig.toml");
    // The stem of the L is at x = 119, and that of the R at 227, or at 173 in a mirror.
    let letters = |shot: &Screenshot| [119, 227, 400 + 173, 400 + 281].map(|x| shot.at(x, 168));
    let shot = room.screenshot(|shot| letters(shot) == [WHITE, BLACK, WHITE, BLACK]);
    assert_eq!((shot.at(8, 8), shot.at(791, 8)), ([255, 203, 0], BLACK));

    room.press("e Tab shift+Right shift+Right shift+Down Down");
    let shot = room.screenshot(|shot| shot.at(779, 11) != BLACK && shot.at(779, 8) == BLACK);
    assert_eq!((letters(&shot)[..2].to_vec(), shot.at(799, 20)), (vec![BLACK, WHITE], BLACK));

    room.press("Return");
    align.finish(|| ()).ok();
    let screen = Rig::load(&room.sandbox.path("rig.toml")).unwrap().screens.remove(0);
    assert!(screen.swap_eyes && room.sandbox.read("rig.toml").contains("# polarised"));
    assert_eq!(screen.eyes[0].keystone, Default::default());
    assert!(screen.eyes[1].keystone.corners()[0].abs_diff_eq(dvec2(0.05, 11.0 / 300.0), 1e-6));
}

#[test]
fn quad_buffer_without_two_layers_and_an_absent_monitor_are_refused() {
    let room = Room::new();
    let run = |arguments: &str| room.start(&format!("devices align {arguments}")).finish(|| ());
    run("--rig cave --stereo quad-buffer").fails_with(&["two layers", "`dual`"]);
    room.sandbox.write("rig.toml", format!("{SCREEN}monitor = 3"));
    run("--rig rig.toml").fails_with(&["rig.toml", "there is no monitor 3"]);
}

#[test]
fn a_vertex_that_the_screens_edge_cuts_is_seen_by_both_eyes() {
    let sandbox = Sandbox::new();
    sandbox.write("rig.toml", SCREEN.replace("[1024, 768]", "[64, 48]"));
    let vertex =
        r##"{"id": "a", "x": 1.22, "y": 1.415, "z": -1.5, "size": 0.5, "color": "#ff0000"}"##;
    sandbox.write("graph.json", format!(r#"{{"nodes": [{vertex}]}}"#));
    let flags = "--rig rig.toml --stereo side-by-side --placement identity";
    for style in ["", "--bare"] {
        sandbox.run(&format!("render graph.json -o pair.png {flags} {style}")).ok();
        let pixels = sandbox.program("convert").args(["pair.png", "-depth", "8", "rgb:-"]).output();
        let pixels = pixels.unwrap().stdout;
        for [red, green, _] in [62, 64 + 62].map(|x| pixels.as_chunks().0[24 * 128 + x]) {
            assert!(red > 100 && green < red / 2, "{style}: {red}, {green}");
        }
    }
}
