//! A person at the cards: consent, pages, typed answers and the way back.

use std::fs;

use skein_interact::Action;
use tempfile::TempDir;

use super::*;
use crate::card::StudyCard;
use crate::paging::pages;

/// A person's run, which stores its results.
struct Sitting {
    runner: Runner,
    folder: Option<ParticipantFolder>,
    results: TempDir,
    now: f64,
}

impl Sitting {
    fn new(rest: &str) -> Self {
        let (study, results) =
            (parse(&format!("task = 'docking'\n{rest}")).unwrap(), TempDir::new().unwrap());
        let (folder, participant, progress) =
            ParticipantFolder::open(results.path(), &study, "P1", None, false, &().into()).unwrap();
        let home =
            Home { centre: Pose::at(DVec3::new(0.0, 1.6, -0.6)), size: DVec2::ONE, distance: 0.6 };
        let runner = Runner::new(study, participant, progress, Some(WALL), home);
        Self { runner, folder: Some(folder), results, now: 0.0 }
    }

    fn card(&self) -> &StudyCard {
        let Stimulus::Card(card) = self.runner.stimulus() else { panic!("a trial is shown") };
        card
    }

    fn hand(&mut self, dominant: Hand) {
        for dominant in [Hand { pose: dominant.pose, ..Hand::default() }, dominant] {
            self.now += 0.5;
            self.runner.frame(&InputFrame { t: self.now, dominant, ..InputFrame::default() });
        }
        for record in self.runner.take_records() {
            self.folder.as_mut().unwrap().store(record).unwrap();
        }
    }

    /// Points at the button with this label, and presses it.
    fn press(&mut self, label: &str) {
        let button = self.card().buttons.iter().position(|it| it.starts_with(label));
        let target = self.card().button_centre(button.expect(label), self.runner.home());
        self.hand(Hand {
            pose: Some(Pose::at(target + DVec3::Z * 0.3)),
            select: true,
            ..Hand::default()
        });
    }

    fn back(&mut self) {
        self.hand(Hand { menu: true, ..Hand::default() });
    }

    /// Each stored answer's item, response and value.
    fn answers(&self) -> Vec<String> {
        let table =
            table::CsvTable::read(&self.results.path().join("P1/questionnaires.csv"), &[]).unwrap();
        table
            .rows()
            .map(|row| ["item", "response", "value"].map(|it| row.text(it)).join("|"))
            .collect()
    }

    /// Ends the run, and says how many entries the results then have.
    fn leave(&mut self) -> usize {
        self.runner.stop();
        self.hand(Hand::default());
        self.folder = None;
        fs::read_dir(self.results.path()).unwrap().count()
    }
}

#[test]
fn consent_comes_first_and_without_it_nothing_is_stored() {
    let study = "consent = 'May we?'\nquestionnaires.before = ['ssq']";
    let mut declined = Sitting::new(study);
    assert_eq!((declined.card().text.as_str(), declined.card().highlight), ("May we?", None));
    declined.runner.decide(OperatorDecision::Skip, "in a hurry");
    declined.runner.act(Action::Choose);
    declined.press("No");
    declined.runner.pass_time(10.0);
    assert!(declined.runner.is_over() && declined.runner.awaits_consent());
    assert_eq!(declined.leave(), 0);
    assert_eq!(Sitting::new(study).leave(), 0);

    let mut agreed = Sitting::new(study);
    agreed.press("Yes");
    agreed.back();
    assert_eq!(agreed.card().title, "Welcome");
    assert_eq!(agreed.leave(), 1);
    assert_eq!(agreed.answers(), ["consent|Yes, I agree to take part|"]);
}

#[test]
fn a_long_text_is_paged_and_can_be_agreed_to_only_on_its_last_page() {
    let words = Vec::from_iter((0..600).map(|at| format!("word{at}")));
    let mut sitting = Sitting::new(&format!("consent = '{}'", words.join(" ")));
    let mut read = vec![sitting.card().text.clone()];
    while sitting.card().buttons == ["Next page"] {
        sitting.press("Next page");
        read.push(sitting.card().text.clone());
    }
    assert_eq!(read.join(" "), words.join(" "));
    assert!(read.len() > 4 && read.iter().all(|page| page.len() < 900));
    sitting.back();
    assert_eq!(sitting.card().text, read[read.len() - 2]);

    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let pieces = ["a", "é", "字", " ", "\n", "\n\n", &"x".repeat(70), &" ".repeat(700)];
        let text =
            String::from_iter((0..random.usize(..60)).map(|_| *random.choice(&pieces).unwrap()));
        let paged = pages(&text, 5, random.usize(1..=5));
        let letters = |text: &str| String::from_iter(text.split_whitespace());
        assert_eq!(letters(&paged.concat()), letters(&text));
        assert!(paged.iter().all(|page| page.lines().count() <= 5), "{paged:?}");
    }
}

#[test]
fn numbers_and_text_are_typed_and_an_answer_that_is_given_again_replaces_the_first() {
    let question = |name: &str, kind: &str| {
        format!("[[question]]\nname = '{name}'\nwhen = 'before'\ntext = '?'\n{kind}\n")
    };
    let questions =
        [("age", "number = [18, 99]"), ("ease", "scale = [1, 5]"), ("remark", "free_text = true")];
    let mut sitting = Sitting::new(&questions.map(|(name, kind)| question(name, kind)).concat());
    sitting.press("Continue");
    ["7", "Done"].into_iter().for_each(|key| sitting.press(key));
    assert!(sitting.card().text.contains("from 18 to 99") && sitting.answers().is_empty());
    ["Delete", "2", "4", ".", "5", "Done", "3"].into_iter().for_each(|key| sitting.press(key));
    assert_eq!(sitting.answers(), ["age|24.5|24.5", "ease|3|3"]);

    sitting.back();
    sitting.back();
    "4x2\r".chars().for_each(|letter| sitting.runner.type_letter(letter));
    sitting.press("5");
    "=Zoë,".chars().for_each(|letter| sitting.runner.type_letter(letter));
    ["Space", "o", "k", "Done"].into_iter().for_each(|key| sitting.press(key));
    assert_eq!(sitting.answers(), ["age|42|42", "ease|5|5", "remark|=Zoë, ok|"]);
}

#[test]
fn the_ipq_reverses_three_items() {
    let scores = StandardQuestionnaire::Ipq.scores(&[6.0; 14]);
    assert_eq!(Vec::from_iter(scores.iter().map(|it| it.1)), [6.0, 4.8, 4.5, 4.5]);
}
