//! The headset beside windows that stall, and on a runtime that has faults.

use std::process::Command;

use skein_space::Pose;

use super::monado::{Monado, finish, with_monado};
use super::{A, B, HAND, STEP, VIEW, assert_saved, carry, commands, write_drawing};
use crate::support::{Background, Log, Room, Weston, until};

const BALL: &str =
    r#"{"nodes": [{"id": "a", "x": 0, "y": 0, "z": 0, "size": 0.05, "color": "orange"}]}"#;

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

#[test]
fn the_budget_is_the_displays_own_period_or_the_users() {
    with_monado(|mut monado| {
        monado.allow_faults();
        let budgets = |flags: &[&str]| {
            let (view, log) = start(&monado, |mut command| {
                command.args(flags);
                command
            });
            log.await_frames(10);
            finish(view);
            let budget = |line: &String| Some(line.split_once("budget is ")?.1.to_owned());
            log.read(|lines| Vec::from_iter(lines.iter().filter_map(budget)))
        };
        let nominal = budgets(&[]);
        assert_eq!(nominal.len(), 1);
        monado.set_fault("stretched-period", true);
        assert_eq!(budgets(&[]), nominal);
        assert_eq!(budgets(&["--target-rate", "40"]), ["25.0ms"]);
    });
}

#[test]
fn views_without_a_position_are_not_drawn() {
    with_monado(|mut monado| {
        monado.allow_faults();
        monado.set_fault("no-view-position", true);
        let (view, log) = start(&monado, |command| command);
        move_a(&mut monado);
        assert_eq!(log.frames(), 0);
        monado.set_fault("no-view-position", false);
        log.await_frame();
        finish(view);
    });
}

#[test]
fn a_stage_that_cannot_be_located_is_done_without_until_it_can() {
    with_monado(|mut monado| {
        monado.allow_faults();
        monado.set_fault("no-stage", true);
        let (view, log) = start(&monado, |command| command);
        log.await_frame();
        let homes = || commands(&monado.sandbox, "home").len();
        until("the drawing has been put before the head", || homes() == 1);
        monado.set_fault("no-stage", false);
        move_a(&mut monado);
        assert!(finish(view).stderr.contains("cannot find its floor"));
        assert_saved(&monado.sandbox, [A + STEP, B]);
    });
}

#[test]
fn a_runtimes_own_model_of_a_controller_is_shown_where_it_says() {
    with_monado(|mut monado| {
        monado.allow_faults();
        monado.sandbox.write("ball.skein", BALL);
        monado.sandbox.run("convert ball.skein model.glb").ok();
        write_drawing(&monado.sandbox);
        monado.person.dominant.pose = Some(Pose::at(HAND));
        let view = monado.start(&format!("{VIEW} --display headset"));
        let is_orange =
            |[red, green, blue]: [u8; 3]| red > 150 && (70..red - 40).contains(&green) && blue < 40;
        until("both eyes see the model", || {
            let shot = monado.screenshot();
            [0, 480]
                .into_iter()
                .all(|left| shot.crop([left + 140, 170], [200, 200]).find(is_orange).len() > 200)
        });
        finish(view);
    });
}
