//! Kills, a full disk, a lost GPU, and hands that never tire. `SKEIN_ENDURANCE=1` makes them last.

mod hands;

use std::fs;
use std::io::Write;
use std::process::Command;
use std::thread::sleep;
use std::time::{Duration, Instant};

use glam::{DVec3, dvec3};

use crate::editing::script::Script;
use crate::support::{Background, Picture, Room, Run, Sandbox, project, until};

const DRAWING: &str = r##"{"skein": 1, "nodes": [
 {"id": "a", "x": 0, "y": 1.6, "z": -1.5, "size": 0.2, "color": "#ff0000"},
 {"id": "b", "x": 0.5, "y": 1.3, "z": -1.5, "size": 0.1, "color": "#00ff00"}]}"##;
const A: DVec3 = dvec3(0.0, 1.6, -1.5);
const VIEW: &str = "view in.skein --display none --placement identity";
const RED: [u8; 3] = [255, 0, 0];

fn amount<T>(quick: T, lasting: T) -> T {
    if std::env::var_os("SKEIN_ENDURANCE").is_some() { lasting } else { quick }
}

fn hand() -> Script {
    Script::at(A.with_z(0.0))
}

fn drafts(sandbox: &Sandbox) -> usize {
    let files = fs::read_dir(sandbox.path("")).unwrap().flatten();
    let drafts = files.filter(|file| file.file_name().to_string_lossy().starts_with(".skein-"));
    drafts.filter(|file| file.metadata().is_ok_and(|it| it.len() > 0)).count()
}

#[test]
fn a_kill_during_a_save_leaves_the_old_file_or_the_new_and_no_heap_of_drafts() {
    let (sandbox, mut random) = (Sandbox::new(), fastrand::Rng::with_seed(1));
    sandbox.write("in.edges", String::from_iter((1..30_000).map(|n| format!("{n} {}\n", n / 2))));
    sandbox.run("convert in.edges new.skein").ok();
    let (new, mut interrupted) = (sandbox.read("new.skein"), 0);
    while interrupted < amount(4, 100) {
        sandbox.write("out.skein", DRAWING);
        let stale: Vec<_> =
            fs::read_dir(sandbox.path("")).unwrap().flatten().map(|it| it.path()).collect();
        let mut convert = Background::start(&sandbox, "convert in.edges out.skein");
        until("it writes", || {
            let mut files = fs::read_dir(sandbox.path("")).unwrap().flatten();
            files.any(|file| !stale.contains(&file.path()))
                || convert.0.try_wait().unwrap().is_some()
        });
        sleep(Duration::from_millis(random.u64(..40)));
        drop(convert);
        let left = sandbox.read("out.skein");
        assert!((left == DRAWING || left == new) && drafts(&sandbox) <= 1);
        interrupted += usize::from(left == DRAWING);
    }
    sandbox.run("convert in.edges out.skein").ok();
    assert_eq!(drafts(&sandbox), 0);
}

#[test]
fn a_kill_during_edits_keeps_each_whole_one_that_the_journal_had() {
    let (mut random, step, mut script) = (fastrand::Rng::with_seed(2), DVec3::X * 0.1, hand());
    (0..300).for_each(|_| _ = script.drag(step));
    for _ in 0..amount(4, 100) {
        let sandbox = Sandbox::new();
        sandbox.write("in.skein", DRAWING);
        let mut view = Background::start(&sandbox, &format!("{VIEW} --replay /dev/stdin"));
        let (mut input, wanted) = (view.0.stdin.take().unwrap(), Some(random.usize(2..100)));
        let seen = std::thread::scope(|scope| {
            scope.spawn(|| input.write_all(script.text()));
            until("the journal has edits", || sandbox.journalled() >= wanted);
            let seen = sandbox.journalled().unwrap() - 2;
            drop(view);
            seen as f64
        });
        sandbox.run(&format!("{VIEW} --recover --save out.skein")).ok();
        let steps = (sandbox.position("out.skein", 0).x - A.x) / step.x;
        assert!((steps - steps.round()).abs() < 1e-6 && steps.round() >= seen, "{steps} of {seen}");
        assert_eq!(sandbox.read("in.skein"), DRAWING);
    }
}

#[test]
fn a_journal_that_a_kill_cut_short_of_its_first_edit_is_cleared_away_in_time() {
    let sandbox = Sandbox::new();
    let journals =
        [("old", "base.skein", 7200), ("young", "base.skein", 0), ("later", "other", 7200)];
    let folders = journals.map(|(name, file, age)| {
        let folder = sandbox.path(&format!("home/skein/journals/{name}"));
        fs::create_dir_all(&folder).and_then(|()| fs::write(folder.join(file), DRAWING)).unwrap();
        let then = std::time::SystemTime::now() - Duration::from_secs(age);
        fs::File::open(folder.join(file)).unwrap().set_modified(then).unwrap();
        folder
    });
    sandbox.run("view --new --display none").ok();
    assert_eq!(folders.map(|folder| folder.exists()), [false, true, true]);
}

#[test]
fn a_full_disk_is_named_and_loses_neither_the_old_file_nor_the_edits() {
    let sandbox = Sandbox::new();
    sandbox.write("in.skein", DRAWING);
    sandbox.write("hands.jsonl", hand().drag(DVec3::X * 0.3).text());
    fs::create_dir(sandbox.path("full")).unwrap();
    let on_full_disk = |arguments: &str, state: &str| {
        // In a chroot the root is no mount, and cannot be made private.
        let fill = "mount --make-rprivate / 2>/dev/null; \
                    mount -t tmpfs -o size=64k none full && echo old | tee full/out.skein full/out.png \
                    >/dev/null && ! cat /dev/zero >full/filler 2>/dev/null && \"$@\"; \
                    status=$?; cat full/out.*; ls -A full; umount full; exit $status";
        let mut command = sandbox.unshare();
        command.args(["--mount", "--propagation", "unchanged", "sh", "-c", fill, "sh"]);
        command.arg(env!("CARGO_BIN_EXE_skein"));
        command.args(arguments.split(' ')).env("XDG_STATE_HOME", sandbox.path(state));
        Run::from(command.output().unwrap())
    };
    let edit = format!("{VIEW} --replay hands.jsonl --save");
    let jobs = ["convert in.skein", "layout in.skein -o", &edit]
        .map(|job| format!("{job} full/out.skein"));
    for job in jobs.iter().map(|job| &**job).chain(["render in.skein --size 64x64 -o full/out.png"])
    {
        let run = on_full_disk(job, "home");
        assert_eq!(run.stdout, "old\nold\nfiller\nout.png\nout.skein\n", "{job}: {}", run.stderr);
        run.fails_with(&["full/out.", "No space left"]);
    }
    sandbox.run(&format!("{VIEW} --recover --save recovered.skein")).ok();

    // With no room for the journal and the recording, the editing goes on.
    let run = on_full_disk(&format!("{edit} saved.skein --record full/new.jsonl"), "full").ok();
    assert!(run.stderr.contains("The recording has stopped"), "{}", run.stderr);
    for saved in ["recovered.skein", "saved.skein"] {
        assert!(sandbox.position(saved, 0).distance(A + DVec3::X * 0.3) < 1e-9, "{saved}");
    }
}

/// `skein`, with `loader.c` between it and Vulkan.
fn watched(room: &Room, arguments: &str) -> Command {
    let sandbox = &room.sandbox;
    let found = sandbox.program("cc").arg("-print-file-name=libvulkan.so.1").output().unwrap();
    let real = format!("-DREAL={:?}", String::from_utf8_lossy(&found.stdout).trim());
    let mut cc = sandbox.program("cc");
    cc.args(["-shared", "-fPIC", "-o", "libvulkan.so.1", &real]);
    assert!(cc.arg(project("tests/endurance/loader.c")).status().unwrap().success());
    let mut command = room.command(env!("CARGO_BIN_EXE_skein"), arguments);
    command.env("LD_LIBRARY_PATH", sandbox.path(""));
    command
}

fn red(shot: &Picture) -> usize {
    shot.find(|pixel| pixel == RED).len()
}

#[test]
fn the_editor_outlasts_a_lost_gpu_and_any_size_of_window_at_a_desk_and_on_a_wall() {
    for display in ["", "--rig rig.toml"] {
        let room = Room::new().without_panel();
        room.sandbox.write("in.skein", DRAWING);
        let screen = crate::devices::SCREEN.replace("[1024, 768]", "[400, 300]");
        room.sandbox.write("rig.toml", screen + "origin = [0, 0]\n");
        let arguments = format!("view in.skein --placement identity --bare {display}");
        let view = Background::spawn(watched(&room, &arguments));
        let mut before = room.screenshot(|shot| red(shot) > 500);
        for (round, size) in ["1 1", "3 700", "2000 2"].into_iter().enumerate() {
            room.sandbox.write("lose", "");
            room.xdotool(&format!("search --name .-.Skein windowsize {size}"));
            until("the device is lost", || !room.sandbox.path("lose").exists());
            room.xdotool("search --name .-.Skein windowunmap --sync windowmap --sync");
            room.xdotool(&format!(
                "search --name .-.Skein windowsize 700 {}",
                300 + 200 * (round % 2)
            ));
            let own = |shot: &Picture| {
                red(&shot.crop([400, 0], [880, 800])) + red(&shot.crop([0, 0], [400, 300]))
            };
            before = room.screenshot(|shot| {
                own(shot) > 500 && shot.pixels != before.pixels && shot.at(240, 1) == [0; 3]
            });
        }
        room.screenshot(|shot| red(&shot.crop([0, 0], [400, 300])) > 300);
        view.interrupt();
        let run = view.finish(|| ()).ok();
        assert_eq!(run.stderr.matches("The GPU was lost").count(), 3, "{}", run.stderr);
    }
}

#[test]
fn a_file_that_changed_behind_the_editors_back_is_not_saved_over() {
    let room = Room::new().without_panel();
    room.sandbox.write("in.skein", DRAWING);
    let view = room.start("view in.skein --placement identity --bare");
    room.screenshot(|shot| red(shot) > 500);
    let theirs = DRAWING.replace("\"b\"", "\"theirs\"");
    room.sandbox.write("in.skein", &theirs);
    room.xdotool("search --name Skein windowfocus --sync key ctrl+s");
    until("it is saved beside it", || room.sandbox.path("in-2.skein").exists());
    view.interrupt();
    assert!(
        view.finish(|| ()).ok().stderr.contains("in.skein has been changed by another program")
    );
    assert_eq!(room.sandbox.read("in.skein"), theirs);
    assert_eq!(room.sandbox.json("in-2.skein")["nodes"][1]["id"], "b");
}

#[test]
fn random_hands_break_nothing_and_nothing_grows() {
    let (room, seconds) = (Room::new(), amount(12, 3600));
    room.sandbox.copy(project("assets/graphs/waterworks.skein"), "in.skein");
    room.sandbox.write("hands.jsonl", hands::random(seconds));
    room.sandbox.write("rig.toml", crate::devices::SCREEN.replace("[1024, 768]", "[320, 240]"));
    let command =
        watched(&room, "view in.skein --rig rig.toml --replay hands.jsonl --save out.skein");
    let mut view = Background::logging(command, &room.sandbox.path("log"));

    let (mut samples, start, status) =
        (Vec::new(), Instant::now(), format!("/proc/{}/statm", view.0.id()));
    while view.0.try_wait().unwrap().is_none() {
        assert!(start.elapsed().as_secs() < 2 * seconds + 120, "it hangs");
        let number = |text: String, place| text.split(' ').nth(place)?.parse::<usize>().ok();
        let pages = fs::read_to_string(&status).ok().and_then(|text| number(text, 1));
        let objects =
            fs::read_to_string(room.sandbox.path("objects")).ok().and_then(|it| number(it, 0));
        samples.extend(pages.zip(objects).map(|(pages, objects)| [pages / 256, objects]));
        sleep(Duration::from_millis(100));
    }
    let (code, log) = (view.0.wait().unwrap().code(), room.sandbox.read("log"));
    assert!(code == Some(0) && !log.contains("error:"), "{log}");
    room.sandbox.run("info out.skein").ok();
    assert_ne!(room.sandbox.json("out.skein")["nodes"], room.sandbox.json("in.skein")["nodes"]);

    let most =
        |part: &[[usize; 2]]| [0, 1].map(|kind| part.iter().map(|it| it[kind]).max().unwrap());
    let sixths: Vec<_> = samples.chunks(samples.len().div_ceil(6)).map(most).collect();
    println!("The most MB and GPU objects in each sixth of {seconds} s: {sixths:?}");
    let [early, late] = [most(&sixths[..3]), most(&sixths[3..])];
    assert!(late[0] <= early[0] + amount(64, 16) && late[1] <= early[1] + 8, "{sixths:?}");
}
