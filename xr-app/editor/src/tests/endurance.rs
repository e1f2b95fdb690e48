//! Two editors on one file, with edits during layouts, failed saves, kills, and a disk that fills and
//! empties. `SKEIN_ENDURANCE` makes it longer.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::fixture::*;
use crate::services::memory::{Machine, ScriptedRun};
use crate::{Command, PluginCommand};

/// One person, who edits, saves, and after a kill opens their file again and recovers.
struct Person {
    program: Program,
    layout: Option<ScriptedRun>,
}

impl Person {
    fn open(machine: &Machine, path: &str) -> Self {
        let runs = machine.runs().len();
        let mut program = Program::open(machine, path);
        if !program.menu().is_empty() {
            program.choose("Recover");
        }
        Self { program, layout: machine.runs().drain(runs..).next_back() }
    }

    fn land(&mut self, step: f64) {
        if let Some(run) = self.layout.take() {
            let edit = in_a_row(&run.state().snapshot, step);
            run.state().update.outcome = Some(Ok(edit));
        }
        self.program.settle();
    }

    /// Gives the journal room and time to catch up.
    fn rest(&mut self) {
        self.program.machine.leave_room(None);
        self.program.settle().machine.wait(60.0);
        self.program.settle();
    }
}

fn no_work_is_lost(seed: u64) {
    let (mut random, mut made) = (Rng::with_seed(seed), BTreeSet::new());
    let (name, text) = [("g.skein", DRAWING), ("g.edges", EDGES)][random.usize(..2)];
    let machine = machine(&[(name, text)]);
    let mut people = vec![Person::open(&machine, name), Person::open(&machine, name)];
    for step in 0..60 {
        random.shuffle(&mut people);
        let person = &mut people[1];
        match random.u8(..14) {
            0..=3 => {
                person.program.mark(&format!("{step}"));
                made.insert(format!("{step}"));
            }
            4 => _ = person.program.send(Command::Save),
            // This save is still under way when the next thing happens.
            5 => person.program.editor.send(MAIN, Command::Save),
            6 => {
                _ = person.program.save_as(
                    &[format!("{step}.skein"), "locked/a.skein".into(), "g.skein".into()]
                        [random.usize(..3)],
                )
            }
            7 if person.layout.is_none() => {
                person.layout =
                    Some(person.program.send(PluginCommand::RunPlain("stress".into())).run());
            }
            7 | 8 => person.land(random.f64()),
            9 => machine.leave_room(Some(random.usize(..900))),
            10 => machine.leave_room(None),
            11 => machine.wait(random.f64() * 20.0),
            _ => {
                people.iter_mut().for_each(Person::rest);
                let Person { program, .. } = people.pop().unwrap();
                let path = program.view().path().unwrap().display().to_string();
                program.kill();
                people.push(Person::open(&machine, &path));
            }
        }
    }
    for mut person in people {
        person.rest();
        person.land(1.0);
        person.program.send(Command::Save);
        person.program.editor.finish(true).unwrap();
    }
    let drawings = names(&machine, "").into_iter().filter(|name| name.ends_with(".skein"));
    let kept: BTreeSet<_> = drawings.flat_map(|name| marks(&read(&machine, &name))).collect();
    assert_eq!((kept, names(&machine, "journals")), (made, vec![]), "seed {seed}");
}

#[test]
fn every_edit_ends_up_in_a_file() {
    let seeds = std::env::var_os("SKEIN_ENDURANCE").map_or(200, |_| 100_000);
    (0..seeds).for_each(no_work_is_lost);
}
