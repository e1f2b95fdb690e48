//! A scripted newcomer, who goes from the lesson to a saved, styled drawing by what is shown alone.
//! With `SKEIN_PICTURES` naming a folder, both eyes' picture of each step is kept there.

use std::f64::consts::FRAC_PI_2;
use std::process::Command;

use glam::{DQuat, DVec2, DVec3, dvec2, dvec3};
use serde_json::Value;
use skein_devices::{InputFrame, Role};
use skein_space::Pose;

use super::monado::{Monado, finish, with_monado};
use crate::support::{Background, Log, project, until};

const HEAD: DVec3 = dvec3(0.0, 1.6, 0.0);
const RIGHT: DVec3 = dvec3(0.15, 1.35, -0.2);
const LEFT: DVec3 = dvec3(-0.16, 1.3, -0.3);
const IPD: f64 = 0.064;

struct Newcomer {
    monado: Monado,
    log: Log,
    pictures: usize,
}

impl Newcomer {
    fn act(&mut self, change: impl FnOnce(&mut InputFrame)) -> &mut Self {
        change(&mut self.monado.person);
        self.monado.send();
        self.log.await_frames(4);
        self
    }

    fn shift(&mut self, role: Role, by: DVec3) -> &mut Self {
        self.act(|person| person.hand_mut(role).pose.as_mut().unwrap().position += by)
    }

    /// The newest line of the log that has this prefix.
    fn last(&self, prefix: &str) -> Value {
        self.log.read(|lines| {
            let found = lines.iter().rev().find_map(|line| line.strip_prefix(prefix));
            found.map_or(Value::Null, |json| serde_json::from_str(json).unwrap())
        })
    }

    fn shown(&self, is_wanted: impl Fn(&str) -> bool) -> Option<Value> {
        let boards = ["debug: tools ", "debug: panel "].map(|prefix| self.last(prefix));
        let mut entries = boards.iter().filter_map(Value::as_array).flatten();
        entries.find(|entry| entry["text"].as_str().is_some_and(&is_wanted)).cloned()
    }

    #[track_caller]
    fn reads(&mut self, words: &str) -> &mut Self {
        until(words, || self.shown(|text| text.contains(words)).is_some());
        self.photograph()
    }

    fn photograph(&mut self) -> &mut Self {
        self.pictures += 1;
        if let Ok(folder) = std::env::var("SKEIN_PICTURES") {
            self.log.await_frames(4);
            let hands = if self.monado.is_bare { "bare" } else { "controllers" };
            let path = format!("{folder}/{hands}-{:02}.png", self.pictures);
            let options = "-silent -window root -crop 960x540+0+0".split(' ');
            assert!(Command::new("import").args(options).arg(path).status().unwrap().success());
        }
        self
    }

    /// Brings the ray to a place: by turning a controller, or by moving a bare hand until it is there.
    fn aim(&mut self, target: DVec3) -> &mut Self {
        if !self.monado.is_bare {
            return self.act(|person| {
                person.dominant.pose = Some(Pose::facing(RIGHT, 2.0 * RIGHT - target))
            });
        }
        until("the ray is there", || {
            let ray: Pose =
                serde_json::from_value(self.last("debug: hands ")[1][0].clone()).unwrap();
            let shoulder =
                self.monado.person.head.unwrap().upright().transform(dvec3(0.155, -0.17, 0.0));
            let error = shoulder + (target - shoulder).normalize() * 0.25 - ray.position;
            self.shift(Role::Dominant, error);
            error.length() < 1e-3
        });
        self
    }

    fn click(&mut self) -> &mut Self {
        self.act(|person| person.dominant.select = true)
            .act(|person| person.dominant.select = false)
    }

    #[track_caller]
    fn choose(&mut self, label: &str) -> &mut Self {
        until(label, || self.shown(|text| text == label).is_some());
        let place = self.shown(|text| text == label).unwrap()["room"].clone();
        self.aim(serde_json::from_value(place).unwrap()).click()
    }

    /// Where both eyes see the largest community, which is sky blue.
    fn community(&self) -> DVec3 {
        let is_blue = |[red, green, blue]: [u8; 3]| {
            red < 95 && green > 115 && blue > green.saturating_add(25)
        };
        let half_slopes = dvec2(1.0, -70.0 / 65.0) * 42.5_f64.to_radians().tan();
        let mut slopes = [DVec2::NAN; 2];
        until("the communities have their colours", || {
            let shot = self.monado.screenshot();
            let spots = [0, 480].map(|left| shot.crop([left + 60, 0], [260, 540]).find(is_blue));
            slopes = spots.each_ref().map(|spot| {
                let middle = spot.iter().sum::<DVec2>() / spot.len() as f64 + dvec2(60.0, 0.0);
                (middle / dvec2(240.0, 270.0) - 1.0) * half_slopes
            });
            spots.iter().all(|spot| spot.len() > 60) && self.shown(|text| text == "Skip").is_some()
        });
        let depth = IPD / (slopes[0].x - slopes[1].x);
        self.monado
            .person
            .head
            .unwrap()
            .transform((slopes[0].midpoint(slopes[1]) * depth).extend(-depth))
    }

    /// Searches the community until a vertex shows its card.
    fn point_at_vertex(&mut self) -> &mut Self {
        let mut target = self.community();
        until("a vertex is pointed at", || {
            target.x += 0.004;
            self.aim(target).last("debug: card ").is_string()
        });
        self
    }

    fn drag(&mut self) -> &mut Self {
        self.point_at_vertex().act(|person| person.dominant.select = true);
        self.shift(Role::Dominant, DVec3::Y * 0.02).shift(Role::Dominant, DVec3::Y * 0.02);
        self.act(|person| person.dominant.select = false)
    }

    /// Rolls the left hand until the palette comes.
    fn turn_palm_up(&mut self) -> &mut Self {
        for quarter in 1..4 {
            let orientation = DQuat::from_rotation_z(FRAC_PI_2 * f64::from(quarter));
            self.act(|person| person.other.pose = Some(Pose { position: LEFT, orientation }));
            if self.shown(|text| text == "Fly").is_some() {
                break;
            }
        }
        self
    }

    fn look_at(&mut self, place: DVec3) -> &mut Self {
        self.act(|person| person.head = Some(Pose::facing(HEAD, 2.0 * HEAD - place)))
    }
}

fn learn_and_work(mut monado: Monado, is_bare: bool) {
    monado.sandbox.copy(project("assets/graphs/reef.edges"), "reef.edges");
    for (eye, side) in [-1.0, 1.0].into_iter().enumerate() {
        monado.set_eye(eye, [-0.742, 0.742, 0.779, -0.779], DVec3::X * side * IPD / 2.0);
    }
    monado.is_bare = is_bare;
    monado.send();
    let (view, log) =
        Background::traced(monado.command("view reef.edges --display headset --record seen.jsonl"));
    let mut me = Newcomer { monado, log, pictures: 0 };
    me.look_at(dvec3(0.0, 1.5, -0.55)).act(|person| {
        person.dominant.pose = Some(Pose {
            position: RIGHT + DVec3::X * 0.2,
            orientation: DQuat::from_rotation_y(-0.6),
        });
        person.other.pose = Some(Pose::at(LEFT));
    });

    me.reads("Point at a vertex")
        .point_at_vertex()
        .reads("Take it with")
        .drag()
        .reads("with your other hand");
    me.act(|person| person.other.grab = true).shift(Role::Other, DVec3::Y * 0.05);
    me.reads("Keep hold").drag().reads("both hands").act(|person| person.dominant.grab = true);
    me.shift(Role::Dominant, DVec3::X * 0.06)
        .shift(Role::Other, DVec3::NEG_X * 0.06)
        .reads("palm up");
    me.act(|person| (person.dominant.grab, person.other.grab) = (false, false));
    me.turn_palm_up().choose("Fly").photograph().point_at_vertex().click().reads("Choose Undo");
    me.choose("Undo").choose("Undo").reads("Choose Find").choose("Map").choose("Find");
    me.look_at(dvec3(0.2, 1.5, -0.4))
        .choose("Style")
        .choose("Nothing")
        .reads("degree")
        .choose("degree");
    me.photograph().look_at(LEFT + DVec3::Y * 0.1).choose("Save").photograph();
    until("it is saved", || me.monado.sandbox.path("reef.skein").exists());
    assert!(me.shown(|text| text == "Skip").is_none());
    finish(view);

    let sandbox = &me.monado.sandbox;
    let saved = sandbox.json("reef.skein");
    assert_eq!(saved["lens"]["vertices"]["size"]["by"], "degree");
    assert_eq!(sandbox.json("home/skein/preferences.json")["had_lesson"], true);
    sandbox.run("view reef.edges --display none --replay seen.jsonl --save again.skein").ok();
    assert_eq!(sandbox.json("again.skein"), saved);
}

#[test]
fn with_controllers() {
    with_monado(|monado| learn_and_work(monado, false));
}

#[test]
fn with_bare_hands() {
    with_monado(|monado| learn_and_work(monado, true));
}
