//! The headset beside windows that stall, and on a runtime that has faults.

use std::process::Command;

use super::monado::{Monado, finish, with_monado};
use super::{A, B, HAND, STEP, VIEW, assert_saved, carry, write_drawing};
use crate::support::{Background, Log, Room, Weston, until};

fn start(monado: &Monado, prepare: impl FnOnce(Command) -> Command) -> (Background, Log) {
    write_drawing(&monado.sandbox);
    let command = monado.command(&format!("{VIEW} --display headset --bare --record seen.jsonl"));
    Background::traced(prepare(command))
}

fn move_a(monado: &mut Monado) {
    carry(monado, HAND, STEP);
    monado.act(|person| person.dominant.select = false);
}

#[test]
fn a_mirror_that_wayland_hides_does_not_stall_the_headset() {
    with_monado(|mut monado| {
        let weston = Weston::start(&monado.sandbox, Weston::HIDING);
        let (view, log) = start(&monado, |command| weston.host(command));
        log.await_frames(30);
        move_a(&mut monado);
        assert!(!finish(view).stderr.contains("does not close"));
        assert_saved(&monado.sandbox, [A + STEP, B]);
    });
}

/// A stopped X server blocks the event loop, as dragging a title bar does on Windows, and presenting too.
#[test]
fn a_blocked_event_loop_stalls_neither_the_headset_nor_saving() {
    with_monado(|mut monado| {
        // This network namespace cannot see which numbers the machine's other servers have.
        let room = Room::with(&format!(":{}", 1000 + std::process::id()));
        let (view, log) = start(&monado, |mut command| {
            command.env("DISPLAY", &room.display);
            command
        });
        room.screenshot(|shot| shot.centre_where(super::is_red).is_finite());
        room.server.signal("STOP");
        move_a(&mut monado);
        log.await_frames(30);
        view.interrupt();
        until("the work is saved", || monado.sandbox.path("out.skein").exists());
        room.server.signal("CONT");
        view.finish(|| ()).ok();
        assert_saved(&monado.sandbox, [A + STEP, B]);
    });
}

#[test]
fn work_is_saved_before_a_runtime_can_hang_on_closing() {
    with_monado(|mut monado| {
        monado.allow_faults();
        monado.set_fault("hangs-on-close", true);
        let (view, log) = start(&monado, |command| command);
        move_a(&mut monado);
        view.interrupt();
        log.await_line("the runtime hangs");
        assert_saved(&monado.sandbox, [A + STEP, B]);
        assert!(view.finish(|| ()).ok().stderr.contains("the OpenXR runtime does not close"));
    });
}
