//! Windows that Wayland does not show.

use crate::devices::SCREEN;
use crate::support::{Background, Log, Sandbox, Weston};

/// Draws more frames than any swapchain has images, and then saves on Ctrl-C.
fn draws_and_ends(weston: &str, flags: &str) -> Log {
    let sandbox = Sandbox::new();
    let weston = Weston::start(&sandbox, weston);
    sandbox.write("in.skein", r#"{"nodes": [{"id": "a", "x": 0, "y": 1.5, "z": -1}]}"#);
    let screen = SCREEN.replace("[1024, 768]", "[200, 150]");
    sandbox.write("rig.toml", format!("stereo = 'dual'\n{screen}"));
    let arguments = format!("view in.skein --bare --frames 1000000 --save out.skein {flags}");
    let (view, log) = Background::traced(weston.host(sandbox.command(&arguments)));
    log.await_frames(20);
    view.interrupt();
    assert!(!view.finish(|| ()).ok().stderr.contains("does not close"));
    assert_eq!(sandbox.position("out.skein", 0).y, 1.5);
    log
}

#[test]
fn a_hidden_window_stalls_neither_the_editor_nor_ctrl_c() {
    draws_and_ends(Weston::HIDING, "");
}

#[test]
fn a_wall_goes_on_while_some_or_all_of_its_windows_are_hidden() {
    for weston in [Weston::KIOSK, Weston::HIDING] {
        draws_and_ends(weston, "--rig rig.toml").await_line("window 0 is no longer waited for");
    }
}
