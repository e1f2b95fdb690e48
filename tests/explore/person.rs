//! Someone who reads the panel and works it: with a mouse in a window, or with a ray.
//!
//! They see through `SKEIN_LOG=trace`, which says what the panel shows and where.

use std::io::Write;
use std::process::Command;

use glam::{DVec3, dvec3};
use serde_json::{Value, json};
use skein_space::Pose;

use crate::support::{Background, Log, PATIENCE, Room, Sandbox, until};

const HAND: DVec3 = dvec3(0.1, 1.35, -0.05);
/// Between the panel and the window's corner.
const MARGIN: f64 = 10.0;

pub struct Person<'a> {
    program: Background,
    pub log: Log,
    /// How many of its lines have been read.
    read: usize,
    /// Each state of the panel.
    states: Vec<Vec<Value>>,
    /// How many clicks have been made, and how many the panel has come to rest after.
    clicks: u32,
    rested: Option<u32>,
    /// How many states there had been before the last click.
    mark: usize,
    /// `None` for a person who has only hands.
    room: Option<&'a Room>,
    /// Every frame of the hands so far.
    pub recording: String,
    frames: u32,
    aim: DVec3,
}

impl<'a> Person<'a> {
    pub fn at_desk(room: &'a Room, arguments: &str) -> Self {
        let command = room.command(env!("CARGO_BIN_EXE_skein"), arguments);
        let mut person = Self::watch(command, Some(room));
        person.sees("Undo");
        room.xdotool("search --sync --onlyvisible --name Skein windowfocus --sync");
        person
    }

    /// Holds the panel in the other hand, having chosen it from the foot of the menu.
    pub fn with_hands(sandbox: &Sandbox, arguments: &str) -> Self {
        let arguments = format!("view {arguments} --display none --replay /dev/stdin");
        let mut person = Self::watch(sandbox.command(&arguments), None);
        for change in [json!({"menu": true}), json!({"stick": [0, 1]}), json!({"select": true})] {
            person.frame(json!({}));
            person.frame(change);
        }
        person.sees("Undo");
        person
    }

    fn watch(command: Command, room: Option<&'a Room>) -> Self {
        let (program, log) = Background::traced(command);
        Self {
            program,
            log,
            read: 0,
            states: Vec::new(),
            clicks: 0,
            rested: None,
            mark: 0,
            room,
            recording: String::new(),
            frames: 0,
            aim: HAND + dvec3(1.0, 2.0, 0.5),
        }
    }

    /// Waits until the panel has shown a text since the last click.
    #[track_caller]
    pub fn sees(&mut self, text: &str) -> &mut Self {
        let since = self.mark.saturating_sub(1);
        self.wait(text, |me| me.states.iter().skip(since).flatten().any(|it| it["text"] == text))
    }

    /// Waits until the panel is at rest after the last click, and shows all these texts.
    #[track_caller]
    pub fn shows(&mut self, texts: &[&str]) -> &mut Self {
        let has_all = |state: &Vec<Value>| {
            texts.iter().all(|text| state.iter().any(|it| it["text"] == *text))
        };
        self.wait(&texts.join(", "), |me| {
            me.rested == Some(me.clicks) && me.states.last().is_some_and(has_all)
        })
    }

    /// Clicks the first thing that says this.
    #[track_caller]
    pub fn click(&mut self, text: &str) -> &mut Self {
        self.click_nth(text, 0)
    }

    #[track_caller]
    pub fn click_nth(&mut self, text: &str, nth: usize) -> &mut Self {
        let found = self.find(text).remove(nth);
        self.press(&found)
    }

    /// Clicks the last thing that says this, which is on top: a key, or a row of an open list.
    #[track_caller]
    pub fn pick(&mut self, text: &str) -> &mut Self {
        let found = self.find(text).pop().unwrap();
        self.press(&found)
    }

    /// Drags with the mouse along the row that has a text, through these columns of the window.
    #[track_caller]
    pub fn drag(&mut self, text: &str, columns: &[u32]) -> &mut Self {
        let row = self.find(text)[0]["at"][1].as_f64().unwrap().round() + MARGIN;
        let room = self.room.unwrap();
        room.xdotool(&format!("mousemove {} {row} mousedown 1", columns[0]));
        for column in &columns[1..] {
            let before = self.log.frames();
            room.xdotool(&format!("mousemove {column} {row}"));
            self.wait("the drag", |me| me.log.frames() > before);
        }
        room.xdotool("mouseup 1");
        self.clicks += 1;
        self
    }

    /// How much processor time the program has had.
    pub fn ticks(&self) -> u64 {
        let status =
            std::fs::read_to_string(format!("/proc/{}/stat", self.program.0.id())).unwrap();
        status.split(' ').skip(13).take(2).map(|field| field.parse::<u64>().unwrap()).sum()
    }

    /// Types, and presses Enter.
    pub fn enter(&mut self, text: &str) -> &mut Self {
        let Some(room) = self.room else {
            self.shows(&["Enter"]);
            for letter in text.chars() {
                self.pick(&letter.to_string());
            }
            return self.shows(&[text]).pick("Enter");
        };
        room.xdotool(&format!("type {text}"));
        self.shows(&[text]).key("Return")
    }

    /// Holds the stick over for two frames.
    pub fn lean(&mut self, stick: [f64; 2]) -> &mut Self {
        (0..2).for_each(|_| self.frame(json!({"stick": stick})));
        self
    }

    pub fn key(&mut self, keys: &str) -> &mut Self {
        self.room.unwrap().xdotool(&format!("key {keys}"));
        self
    }

    /// Ends the program, which must have had no error, and gives the hands' recording.
    pub fn leave(mut self) -> String {
        match self.room {
            Some(_) => self.program.interrupt(),
            None => drop(self.program.0.stdin.take()),
        }
        self.program.finish(|| ()).ok();
        self.recording
    }

    #[track_caller]
    fn wait(&mut self, what: &str, is_done: impl Fn(&Self) -> bool) -> &mut Self {
        let start = std::time::Instant::now();
        until(&format!("the panel shows {what}"), || {
            let texts = self.states.last().into_iter().flatten().map(|it| &it["text"]);
            assert!(
                start.elapsed() < PATIENCE.mul_f64(0.9),
                "no {what} among {}, at rest after {:?} of {} clicks",
                json!(texts.collect::<Vec<_>>()),
                self.rested,
                self.clicks
            );
            let has_ended = self.program.0.try_wait().unwrap().is_some();
            assert!(!has_ended, "{}", self.log.read(|lines| lines.join("\n")));
            self.frame(json!({}));
            self.read_on();
            is_done(self)
        });
        self
    }

    fn read_on(&mut self) {
        for line in self.log.read(|lines| lines[self.read..].to_vec()) {
            self.read += 1;
            if let Some(state) = line.strip_prefix("debug: panel ") {
                self.states.push(serde_json::from_str(state).unwrap());
                self.rested = None;
            } else if let Some(clicks) = line.strip_prefix("debug: at rest after ") {
                self.rested = clicks.trim_end_matches(" clicks").parse().ok();
            }
        }
    }

    #[track_caller]
    fn find(&mut self, text: &str) -> Vec<Value> {
        let state = self.shows(&[text]).states.last().unwrap();
        state.iter().filter(|it| it["text"] == text).cloned().collect()
    }

    fn press(&mut self, entry: &Value) -> &mut Self {
        (self.mark, self.clicks) = (self.states.len(), self.clicks + 1);
        if let Some(room) = self.room {
            let [x, y] = [0, 1].map(|axis| (entry["at"][axis].as_f64().unwrap() + MARGIN).round());
            room.xdotool(&format!("mousemove {x} {y} click 1"));
        }
        self.aim = serde_json::from_value(entry["room"].clone()).unwrap();
        [false, true, false].into_iter().for_each(|select| self.frame(json!({"select": select})));
        self
    }

    /// Sends a frame in which the dominant hand has these buttons.
    fn frame(&mut self, mut dominant: Value) {
        if self.room.is_some() {
            return;
        }
        let ray = Pose::facing(HAND, HAND + (HAND - self.aim));
        (dominant["position"], dominant["orientation"]) = (json!(HAND), json!(ray.orientation));
        let [head, other] = [dvec3(0.0, 1.6, 0.0), dvec3(-0.12, 1.15, -0.35)].map(Pose::at);
        let t = f64::from(self.frames) * 0.1;
        let line =
            json!({"t": t, "head": head, "dominant": dominant, "other": other}).to_string() + "\n";
        self.program.0.stdin.as_mut().unwrap().write_all(line.as_bytes()).unwrap();
        (self.frames, self.recording) =
            (self.frames + 1, std::mem::take(&mut self.recording) + &line);
    }
}
