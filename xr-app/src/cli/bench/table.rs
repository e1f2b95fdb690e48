//! `skein bench table`: a pass of the panel's Table page while it scrolls, beside a small table's.

use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::ensure;
use glam::{DVec2, DVec3};
use skein_editor::{Command, Editor, Opened, Options, PanelPage, Services, ViewerId};
use skein_interact::Start;
use skein_scene::{Document, Edit};
use skein_space::{Home, Pose, Screen};
use skein_table::{Field, Table};
use skein_ui::{Dock, Panel, PanelPlacement};

use super::person::SECONDS_A_FRAME;
use super::{Report, percentile};

/// The rows of the table that the large one is compared with.
const SMALL_ROWS: usize = 1000;
/// So many passes are timed at the top of a table, and as many at its end.
const PASSES: usize = 300;
/// Each brings a row and a half into view.
const POINTS_A_PASS: f32 = 40.0;
/// The columns that are added. The second sorts in no order that the rows have.
const COLUMNS: [(&str, &str); 3] = [
    ("whole", "degree * 7"),
    ("real", "(x * 7919 + y * 104729 + z * 1299709) % 1.1"),
    ("text", "'vertex ' + id"),
];

/// An editor whose panel is docked in a window 1000 points high, with the mouse over its rows.
struct Desk {
    editor: Editor,
    panel: Panel,
    now: f64,
}

pub fn run(mut document: Document) -> anyhow::Result<Report> {
    let mut rows = Vec::from_iter(Table::vertices(&document).rows());
    ensure!(rows.len() >= SMALL_ROWS, "it needs at least {SMALL_ROWS} vertices");
    let start = Instant::now();
    for (name, formula) in COLUMNS {
        document.apply(&Table::vertices(&document).compute(&rows, name, formula)?.edit)?;
    }
    let compute = start.elapsed() / COLUMNS.len() as u32;
    let start = Instant::now();
    Table::vertices(&document).sort(&mut rows, &Field::Attribute(COLUMNS[1].0.into()), true);
    let sort = start.elapsed();

    let mut small = document.clone();
    small.apply(&Edit::delete(&document, document.vertices().skip(SMALL_ROWS), []))?;
    let small = Desk::new(small)?.0.scroll();
    let (mut desk, listing) = Desk::new(document)?;
    let large = desk.scroll();

    let mut report = Report::of(&large);
    let [median, small_median] = [&large, &small].map(|times| percentile(times, 0.5));
    report.add("small_median_ms", small_median);
    report.add("ratio_to_small", median.zip(small_median).map(|(large, small)| large / small));
    report.add("pass_while_listing_ms", percentile(&listing, 1.0));
    report.add("sort_ms", percentile(&[sort], 1.0));
    report.add("compute_ms", percentile(&[compute], 1.0));
    report.add("rows", rows.len());
    Ok(report)
}

impl Desk {
    /// Also gives the passes that were made while a thread listed the rows.
    fn new(document: Document) -> anyhow::Result<(Self, Vec<Duration>)> {
        let screen = Screen::centred(Pose::at(DVec3::NEG_Z), DVec2::ONE);
        let home = Home::on(&screen, &Pose::IDENTITY);
        let start = Start { home, placement: None, settings: Default::default() };
        let services = Services::for_user(Arc::new(skein_display::picture::export::write));
        let services = Services { journals: None, preferences: None, ..services };
        let editor = Editor::new(
            services,
            Opened::unnamed("Benchmark", document),
            &start,
            Options::default(),
        );
        let mut desk = Self { editor, panel: Panel::default(), now: 0.0 };
        let dock = Dock { screen, point_size: 0.001, pixels_per_point: Some(1.0) };
        desk.panel.place(Some(PanelPlacement::docked(&dock)));
        // The first pass of any page loads the fonts.
        desk.pass();

        desk.editor.run(ViewerId::MAIN, Command::ShowPage(PanelPage::Table))?;
        let mut listing = vec![desk.pass()];
        while desk.panel.idle_seconds(desk.now) < 1.0 {
            std::thread::sleep(Duration::from_secs_f64(SECONDS_A_FRAME));
            listing.push(desk.pass());
        }
        ensure!(
            desk.panel.aim(Some(&Pose::at(DVec3::NEG_X * 0.3))),
            "the mouse is not on the panel"
        );
        desk.pass();
        Ok((desk, listing))
    }

    /// Lays the page out, and makes its triangles.
    fn pass(&mut self) -> Duration {
        let start = Instant::now();
        self.now += SECONDS_A_FRAME;
        self.panel.run(self.editor.view(ViewerId::MAIN), self.now);
        start.elapsed()
    }

    /// Scrolls down from the top, jumps to the end, and scrolls up from there.
    fn scroll(&mut self) -> Vec<Duration> {
        let steps =
            [-POINTS_A_PASS; PASSES].into_iter().chain([-1e9]).chain([POINTS_A_PASS; PASSES]);
        let pass = |step: f32| {
            self.panel.scroll([0.0, step].into());
            self.pass()
        };
        steps.map(pass).collect()
    }
}
