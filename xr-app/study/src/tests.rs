mod cards;
mod measures;
mod tasks;

use std::collections::BTreeMap;
use std::path::Path;

use glam::{DVec2, DVec3};
use skein_devices::{Hand, InputFrame};
use skein_interact::technique;
use skein_space::{Home, Pose};

use crate::design::questionnaire::StandardQuestionnaire;
use crate::design::{Activity, BUNDLED, DisplayKind, Equipment, TrialSettings, latin_square};
use crate::results::{ResultFile, TraceEntry, table};
use crate::{
    OperatorDecision, Participant, ParticipantFolder, ResultRecord, Runner, SimulatedParticipant,
    Stimulus, Study, StudyProgress,
};

fn parse(text: &str) -> Result<Study, String> {
    Study::parse(text, Path::new("s.toml"), &[]).map_err(|error| error.to_string())
}

fn person(number: u32) -> Participant {
    Participant { id: "P".into(), number, simulated: true }
}

const WALL: Equipment =
    Equipment { display: DisplayKind::Wall, has_stereo: true, has_head: true, hands: [true; 2] };

/// A simulated participant in a study of one `task`, with these settings and four trials.
struct Pilot {
    runner: Runner,
    simulated: SimulatedParticipant,
    records: Vec<ResultRecord>,
    /// Whether the display presents no frames.
    is_hidden: bool,
}

impl Pilot {
    fn new(task: &str, rest: &str) -> Self {
        Self::with(WALL, task, rest)
    }

    fn with(equipment: Equipment, task: &str, rest: &str) -> Self {
        let study = parse(&format!("task = '{task}'\nschedule.trials = 4\n{rest}")).unwrap();
        Self::of(study, equipment)
    }

    fn of(study: Study, equipment: Equipment) -> Self {
        let centre = Pose::at(DVec3::new(0.0, 1.6, -0.6));
        let home = Home { centre, size: DVec2::ONE, distance: 0.6 };
        let runner = Runner::new(study, person(1), StudyProgress::default(), Some(equipment), home);
        Self {
            simulated: SimulatedParticipant::new(&runner),
            runner,
            records: Vec::new(),
            is_hidden: false,
        }
    }

    /// Plays `count` frames, each after `alter` has had its way with it.
    fn play(&mut self, count: usize, mut alter: impl FnMut(&mut InputFrame)) {
        for _ in 0..count {
            let mut frame = self.simulated.frame(&self.runner);
            alter(&mut frame);
            self.runner.frame(&frame);
            if !self.is_hidden {
                self.runner.frame_presented(frame.t);
            }
            self.records.extend(self.runner.take_records());
        }
    }

    fn until(&mut self, is_done: impl Fn(&Runner) -> bool) {
        for _ in 0..20_000 {
            if is_done(&self.runner) {
                return;
            }
            self.play(1, |_| ());
        }
        panic!("stuck at step {:?}", self.runner.progress());
    }

    fn column(&self, sheet: ResultFile, name: &str) -> Vec<&str> {
        let rows = self.records.iter().filter(|record| record.sheet == sheet);
        rows.map(|record| record.row.0.get(name).map_or("", String::as_str)).collect()
    }

    fn number(&self, name: &str) -> f64 {
        self.column(ResultFile::Trials, name)[0].parse().unwrap()
    }
}

fn is_in_trial(runner: &Runner) -> bool {
    matches!(runner.stimulus(), Stimulus::Trial(..))
}

#[test]
fn in_a_latin_square_each_condition_follows_each_other_equally_often() {
    let letters = |count| {
        let word = |row: Vec<usize>| row.iter().map(|&it| (b'A' + it as u8) as char).collect();
        latin_square(count).into_iter().map(word).collect::<Vec<String>>().join(" ")
    };
    assert_eq!(letters(4), "ABDC BCAD CDBA DACB");
    assert_eq!(letters(3), "ABC BCA CAB CBA ACB BAC");
    for count in 2..=9 {
        let mut successions = BTreeMap::<_, usize>::new();
        for pair in latin_square(count).iter().flat_map(|row| row.windows(2)) {
            *successions.entry((pair[0], pair[1])).or_default() += 1;
        }
        assert_eq!(successions.len(), count * (count - 1));
        assert!(successions.values().all(|&times| times == 1 + count % 2));
    }
}

#[test]
fn participants_are_dealt_into_every_group_and_order() {
    let study = parse("task = 'docking'\nbetween.lag = [0, 0.1]\nwithin.gain = [1, 2]").unwrap();
    let dealt = (1..=5).map(|number| study.schedule(&person(number)));
    let dealt: Vec<_> =
        dealt.map(|it| format!("{} {}", it.group, it.steps[0].settings.gain)).collect();
    assert_eq!(dealt, ["lag=0 1", "lag=0.1 1", "lag=0 2", "lag=0.1 2", "lag=0 1"]);
    assert_eq!(study.balanced_by(), 4);
}

#[test]
fn newcomers_keep_the_design_balanced_whatever_their_ids_end_in() {
    let design = "task = 'docking'\nbetween.lag = [0, 0.1]\nwithin.gain = [1, 2, 3]";
    let (study, mut random) = (parse(design).unwrap(), fastrand::Rng::with_seed(3));
    let deal = |digits: &mut dyn FnMut(u32) -> Option<u32>| {
        (1..=30).fold(Vec::new(), |mut taken, nth| {
            taken.push(study.next_number(&taken, digits(nth)));
            taken
        })
    };
    assert_eq!(deal(&mut Some), Vec::from_iter(1..=30));
    assert_eq!(deal(&mut |_| None), Vec::from_iter(1..=30));
    for numbers in [
        deal(&mut |nth| Some(2 * nth)),
        deal(&mut |nth| Some(100 * nth + 1)),
        deal(&mut |_| Some(u32::MAX)),
        deal(&mut |_| Some(random.u32(1..40))),
    ] {
        let (mut cells, mut groups) = ([0; 12], [0; 2]);
        for (nth, &number) in numbers.iter().enumerate() {
            let schedule = study.schedule(&person(number));
            let group = usize::from(schedule.group != "lag=0");
            groups[group] += 1;
            cells[6 * group + schedule.order - 1] += 1;
            let gap = |counts: &[i32]| counts.iter().max().unwrap() - counts.iter().min().unwrap();
            assert!(gap(&cells) <= 1 && gap(&groups) <= 1, "{numbers:?}");
            assert!(!numbers[..nth].contains(&number), "{numbers:?}");
        }
    }
}

#[test]
fn questionnaires_score_as_their_keys_say() {
    let scores = |standard: StandardQuestionnaire, values: &[f64]| {
        standard.scores(values).iter().map(|it| format!("{:.2}", it.1)).collect::<Vec<_>>()
    };
    assert_eq!(
        scores(StandardQuestionnaire::Sus, &[4., 2., 5., 1., 4., 2., 4., 1., 5., 2.]),
        ["85.00"]
    );
    assert_eq!(
        scores(StandardQuestionnaire::Ssq, &[1.0; 16]),
        ["66.78", "53.06", "97.44", "78.54"]
    );
    let mut nausea = [0.0; 16];
    nausea[7] = 2.0;
    assert_eq!(scores(StandardQuestionnaire::Ssq, &nausea), ["19.08", "0.00", "27.84", "14.96"]);
    assert_eq!(scores(StandardQuestionnaire::Tlx, &[0., 10., 20., 30., 40., 80.]), ["30.00"]);
}

#[test]
fn a_mistake_in_a_study_file_is_named_with_its_line() {
    for (rest, expected) in [
        ("[settings]\nwidth = 0.1", "line 3: this task has no setting `width`"),
        ("[settings]\nlag = nan", "line 3: `lag` must be from 0 to 2"),
        ("[within]\n\ntechnique = ['feet']", "line 4: there is no technique \"feet\""),
        ("within.pointer = ['ray', 'toe']", "line 2: `pointer`: unknown variant `toe`"),
        ("within.lag = [0, 0.0]", "line 2: `lag` needs levels, each of them once"),
        ("settings.lag = 0\nvary.lag = [1]", "line 3: `lag` is given in two tables"),
        ("within.lag = [1]\nhints.lag.2 = ''", "line 3: `lag` has no level `2`"),
        ("[[question]]\nname = 'q'\ntext = '?'", "line 2: a question needs either"),
        ("trails = 3", "line 2: unknown field `trails`"),
        ("schedule.trials = 0", "must be at least 1"),
        ("skein = 2\nnew = 1", "it needs a newer Skein"),
    ] {
        let error = parse(&format!("task = 'docking'\n{rest}")).unwrap_err();
        assert!(error.starts_with("s.toml") && error.contains(expected), "{error}");
    }
    let crowded = parse("task = 'pointing'\nvary.width = [0.08, 0.09]").unwrap_err();
    assert!(crowded.contains("`width` 0.09 overlaps"), "{crowded}");
}

#[test]
fn no_damage_to_a_study_file_or_a_table_causes_a_panic() {
    let (mut random, mut accepted) = (fastrand::Rng::with_seed(1), 0);
    let rows = "participant,a\n\"x\ny\",1\nz,2,\n";
    for (_, text) in BUNDLED.iter().cycle().take(200) {
        let [study, rows] = [text, rows].map(|text| {
            let mut bytes = text.as_bytes().to_vec();
            bytes[random.usize(..text.len())] = *random.choice(b"019-.\"\n=,[").unwrap();
            String::from_utf8(bytes).unwrap()
        });
        accepted += parse(&study).map_or(0, |it| it.schedule(&person(3)).steps.len().min(1));
        let _either = table::CsvTable::parse(&rows, Path::new("t.csv"), &[]);
    }
    assert!((20..180).contains(&accepted), "{accepted}");
}

#[test]
fn any_text_comes_back_from_a_cell_and_names_a_folder_right_inside_the_results() {
    let mut random = fastrand::Rng::with_seed(2);
    let mut folders = BTreeMap::new();
    for _ in 0..2000 {
        let letters =
            (0..random.usize(1..5)).map(|_| *random.choice(b"'=+-@\",;./\\:%aA\n ").unwrap());
        let text = String::from_utf8(letters.collect()).unwrap().trim().to_owned() + "x";
        let written =
            table::line(["participant"]) + &table::line([table::escape_formula(&text).as_str()]);
        let read = table::CsvTable::parse(&written, Path::new("t.csv"), &[]).unwrap();
        assert_eq!(read.rows().next().unwrap().text("participant"), text);
        assert_eq!(table::whole_lines(&written.as_bytes()[..written.len() - 1]), 12);

        let folder = ParticipantFolder::path(Path::new("out"), &text);
        assert_eq!(folder.parent(), Some(Path::new("out")));
        assert_eq!(*folders.entry(folder).or_insert(text.clone()), text);
    }
    for (id, name) in [("..", "%2E%2E"), ("nul.x", "%6Eul.x"), ("Zoë P-1.b", "Zoë P-1.b")] {
        assert_eq!(ParticipantFolder::path(Path::new(""), id), Path::new(name));
    }
}

#[test]
fn every_technique_pointer_and_hand_can_do_every_task_through_gain_filter_and_lag() {
    let variations =
        ["", "pointer = 'tip'\nhandedness = 'left'", "gain = 2\nlag = 0.2\nfilter = true"];
    for (task, vary) in [
        ("pointing", ""),
        ("docking", "vary.ending = ['dwell', 'confirm']"),
        ("two-handed", "vary.action = ['select', 'move', 'join']"),
    ] {
        for (technique, variation) in
            technique::ALL.iter().flat_map(|it| variations.map(|v| (&it.name, v)))
        {
            let settings = format!("{vary}\n[settings]\ntechnique = '{technique}'\n{variation}");
            let mut pilot = Pilot::new(task, &settings);
            pilot.until(Runner::is_over);
            let errors = pilot.column(ResultFile::Trials, "error");
            assert!(
                !pilot.column(ResultFile::Trials, "outcome").contains(&"timeout"),
                "{task} {settings}"
            );
            assert!(
                errors.iter().filter(|&&it| it == "true").count() * 4 <= errors.len(),
                "{task} {settings}"
            );
        }
    }
}

#[test]
fn the_simulated_participant_steers_every_bundled_technique_through_every_task() {
    let bundled = technique::Shelf::default().host.list();
    let techniques = bundled
        .iter()
        .map(|it| it.manifest())
        .filter(|it| it.kind == skein_plugins::PluginKind::Technique);
    for name in techniques.map(|it| &it.name) {
        for (task, vary) in [
            ("pointing", ""),
            ("docking", ""),
            ("two-handed", "vary.action = ['select', 'move', 'join']"),
        ] {
            let mut pilot = Pilot::new(
                task,
                &format!("{vary}\n[settings]\ntechnique = '{name}'\ndistance = 1.5"),
            );
            pilot.until(Runner::is_over);
            let [outcomes, errors] =
                ["outcome", "error"].map(|it| pilot.column(ResultFile::Trials, it));
            assert!(!outcomes.is_empty() && !outcomes.contains(&"timeout"), "{name} {task}");
            assert!(
                errors.iter().filter(|&&it| it == "true").count() * 4 <= errors.len(),
                "{name} {task}"
            );
        }
    }
}

#[test]
fn the_technique_gets_the_hand_late_and_amplified_and_the_raw_hand_is_kept() {
    let mut pilot = Pilot::new("docking", "settings = { gain = 2, lag = 0.25 }");
    pilot.until(Runner::is_over);
    let trace = pilot.records.iter().find_map(|record| record.trace.as_ref()).unwrap();
    let given = trace
        .lines
        .iter()
        .filter_map(|line| if let TraceEntry::Frame(it) = line { Some(it) } else { None });
    let position = |frame: &InputFrame| frame.dominant.pose.unwrap().position;
    let origin = position(&trace.raw[1]);
    for (given, raw) in given.zip(&trace.raw[1..]) {
        assert!((given.t - raw.t - 0.25).abs() < 1e-9);
        assert!((position(given) - origin).distance(2.0 * (position(raw) - origin)) < 1e-9);
    }
    assert!(trace.lines.len() > 30 && pilot.number("dominant_path") > 0.1);
}

#[test]
fn pointing_goes_across_the_ring_and_is_judged_before_snapping() {
    let mut pilot = Pilot::new("pointing", "settings = { amplitude = 0.2, tilt = 40 }");
    pilot.until(Runner::is_over);
    let points = |name: &str| {
        let [x, y, z] =
            ["x", "y", "z"].map(|axis| pilot.column(ResultFile::Trials, &format!("{name}_{axis}")));
        Vec::from_iter(
            (0..4).map(|row| DVec3::from([&x, &y, &z].map(|it| it[row].parse().unwrap()))),
        )
    };
    let [from, to, select] = ["from", "to", "select"].map(points);
    assert_eq!(from[1..], to[..3]);
    assert!((0..4).all(|row| (from[row].distance(to[row]) - 0.2).abs() < 1e-8));
    assert!((0..4).all(|row| (1e-4..0.03).contains(&select[row].distance(to[row]))));
    assert_eq!(
        pilot.column(ResultFile::Trials, "start")[1..],
        pilot.column(ResultFile::Trials, "end")[..3]
    );
}

#[test]
fn a_two_handed_trial_waits_for_both_hands_and_counts_their_losses_and_dropped_frames() {
    let needs = |name: &str| {
        TrialSettings { technique: name.into(), ..TrialSettings::default() }.is_two_handed()
    };
    assert_eq!(["one-handed", "symmetric", "asymmetric"].map(needs), [false, true, true]);
    let mut pilot = Pilot::new("docking", "settings.technique = 'symmetric'");
    pilot.until(|runner| matches!(runner.step().activity, Activity::Trial(_)));
    pilot.play(100, |frame| frame.other.pose = None);
    assert!(
        !is_in_trial(&pilot.runner)
            && pilot.runner.blocked_reason().unwrap().contains("both hands")
    );

    pilot.until(is_in_trial);
    pilot.play(6, |frame| frame.other.pose = None);
    pilot.is_hidden = true;
    pilot.play(2, |_| ());
    pilot.is_hidden = false;
    pilot.until(Runner::is_over);
    let found =
        ["other_lost", "dominant_lost", "frames", "dropped_frames"].map(|it| pilot.number(it));
    assert_eq!(found, [0.2, 0.0, (pilot.number("seconds") * 30.0).round() - 2.0, 2.0]);
    assert!(pilot.number("both_moving") > 0.3);
}

#[test]
fn no_trial_starts_while_a_part_that_it_needs_is_lost() {
    let [dominant, other, head]: [fn(&mut InputFrame); 3] =
        [|it| it.dominant.pose = None, |it| it.other.pose = None, |it| it.head = None];
    for (equipment, settings, lose, waits) in [
        (WALL, "", dominant, true),
        (WALL, "", other, false),
        (WALL, "handedness = 'left'", other, true),
        (WALL, "handedness = 'left'", dominant, false),
        (WALL, "", head, true),
        (WALL, "head_tracking = false", head, false),
        (Equipment { has_head: false, ..WALL }, "", head, false),
    ] {
        let mut pilot = Pilot::with(equipment, "docking", &format!("[settings]\n{settings}"));
        pilot.until(|runner| matches!(runner.step().activity, Activity::Trial(_)));
        pilot.play(40, lose);
        assert_eq!(is_in_trial(&pilot.runner), !waits, "{settings}");
        assert_eq!(pilot.runner.blocked_reason().is_some(), waits, "{settings}");
    }
}

#[test]
fn a_pointing_sequence_goes_no_further_while_the_head_is_lost() {
    let mut pilot = Pilot::new("pointing", "");
    pilot.until(|runner| matches!(runner.step().activity, Activity::Trial(it) if it.number == 2));
    pilot.play(300, |frame| frame.head = None);
    assert_eq!(pilot.column(ResultFile::Trials, "trial"), ["1", "2"]);
    pilot.until(Runner::is_over);
    assert_eq!(pilot.column(ResultFile::Trials, "head_lost")[2..], ["0", "0"]);
}

#[test]
fn a_mouse_that_has_no_ray_while_it_drags_has_lost_nothing() {
    let desk =
        Equipment { display: DisplayKind::Desktop, has_head: false, hands: [false; 2], ..WALL };
    let mut pilot = Pilot::with(desk, "docking", "");
    pilot.until(is_in_trial);
    pilot.play(6, |frame| *frame = InputFrame { t: frame.t, ..InputFrame::default() });
    pilot.until(Runner::is_over);
    assert_eq!(["dominant_lost", "other_lost", "head_lost"].map(|it| pilot.number(it)), [0.0; 3]);
}

#[test]
fn the_clock_starts_at_the_first_presented_frame_and_earlier_presses_answer_nothing() {
    for lag in [0.0, 0.5] {
        let mut pilot =
            Pilot::new("path-tracing", &format!("settings = {{ timeout = 3, lag = {lag} }}"));
        pilot.is_hidden = true;
        pilot.until(is_in_trial);
        let resting = pilot.simulated.frame(&pilot.runner);
        let runner = &mut pilot.runner;
        let send = |runner: &mut Runner, t, select| {
            runner.frame(&InputFrame {
                t,
                dominant: Hand { select, ..resting.dominant },
                ..resting
            });
        };
        // Longer than the timeout passes unseen, with a click in it.
        for (t, select) in [(50.0, false), (51.0, true), (99.0, false)] {
            send(runner, t, select);
        }
        runner.frame_presented(100.0);
        // The first press was made while the frame was drawn, and is held past its onset.
        for (t, select) in [(99.9, true), (100.25, true), (101.0, false), (101.5, true)] {
            send(runner, t, select);
        }
        runner.pass_time(102.0);
        pilot.records.extend(runner.take_records());
        assert_eq!(["start", "seconds"].map(|it| pilot.number(it)), [100.0, 1.5 + lag]);
        assert_eq!(pilot.column(ResultFile::Trials, "outcome"), ["completed"]);
    }
}

#[test]
fn a_trial_that_is_broken_off_before_it_is_presented_leaves_no_row() {
    let mut pilot = Pilot::new("docking", "");
    pilot.is_hidden = true;
    pilot.until(is_in_trial);
    pilot.runner.stop();
    pilot.play(1, |_| ());
    assert_eq!(pilot.column(ResultFile::Skipped, "outcome"), [""; 0]);
}

#[test]
fn the_operators_decisions_are_kept_apart_from_the_trials_that_count() {
    let mut pilot = Pilot::new("docking", "");
    for (decision, reason) in [
        (OperatorDecision::Repeat, "sneezed"),
        (OperatorDecision::Resume, ""),
        (OperatorDecision::Skip, "=1"),
    ] {
        pilot.until(is_in_trial);
        pilot.runner.pause("");
        pilot.play(3000, |_| ());
        pilot.runner.decide(decision, reason);
    }
    pilot.until(is_in_trial);
    pilot.runner.decide(OperatorDecision::Repeat, "");
    pilot.until(Runner::is_over);
    assert_eq!(
        pilot.column(ResultFile::Skipped, "outcome"),
        ["repeated", "paused", "skipped", "repeated"]
    );
    assert_eq!(pilot.column(ResultFile::Skipped, "reason"), ["sneezed", "", "'=1", ""]);
    assert_eq!(pilot.column(ResultFile::Trials, "trial"), ["2", "3", "4"]);
    assert_eq!(pilot.column(ResultFile::Trials, "attempt"), ["2", "1", "1"]);
}

#[test]
fn a_trial_times_out_and_a_run_stops_where_the_display_changes() {
    let mut pilot =
        Pilot::new("docking", "settings.timeout = 0.5\nwithin.display = ['wall', 'headset']");
    pilot.until(Runner::is_over);
    assert_eq!(pilot.column(ResultFile::Trials, "outcome"), ["timeout"; 4]);
    assert_eq!(pilot.column(ResultFile::Events, "event"), ["started", "changing display"]);
}
