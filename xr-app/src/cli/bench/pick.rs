//! `skein bench pick`: seeded rays at the drawing, from where a hand would be.

use std::time::Instant;

use glam::DVec3;
use skein_devices::{Hand, InputFrame};
use skein_display::desktop;
use skein_interact::technique::Technique;
use skein_interact::{Interaction, Settings, Start};
use skein_scene::{Author, Document};
use skein_space::Pose;
use skein_view::Drawing;

use super::{Report, percentile};

const RAYS: u32 = 5000;
const DRAGS: u32 = 50;
const FRAMES_A_DRAG: u32 = 20;

/// Each ray is one input frame through the technique.
pub fn run(document: Document, technique: Technique) -> anyhow::Result<Report> {
    let home = desktop::home();
    let (mut drawing, start) = (
        Drawing::new(document),
        Start {
            home,
            placement: None,
            settings: Settings { technique: technique.clone(), ..Settings::default() },
        },
    );
    let mut interaction = Interaction::new(Author::viewer(0), &mut drawing, &start);
    let start = Instant::now();
    drawing.prepare_picking();
    let indexed = start.elapsed();

    let mut random = fastrand::Rng::with_seed(1);
    let mut within =
        |size: DVec3| (DVec3::new(random.f64(), random.f64(), random.f64()) - 0.5) * size;
    let mut aim = || {
        let hand = desktop::HEAD.position - DVec3::Y * 0.3 + within(DVec3::splat(0.6));
        let target = home.centre.position + within(DVec3::splat(home.size.y));
        Pose::facing(hand, hand + (hand - target))
    };
    let mut t = 0.0;
    let mut timed = |pose, select| {
        t += 1.0;
        let dominant = Hand { pose: Some(pose), select, ..Hand::default() };
        let other = Hand { pose: Some(pose * Pose::at(DVec3::NEG_X * 0.1)), ..Hand::default() };
        let frame = InputFrame { t, head: Some(desktop::HEAD), dominant, other };
        let start = Instant::now();
        interaction.advance(&mut drawing, &frame);
        (start.elapsed(), interaction.feedback(&drawing).hover)
    };

    let (mut picks, mut on_vertices) = (Vec::new(), Vec::new());
    let mut hits = 0;
    for _ in 0..RAYS {
        let pose = aim();
        let (time, hover) = timed(pose, false);
        picks.push(time);
        hits += u32::from(hover.is_some());
        on_vertices.extend(hover.filter(|element| element.is_point()).map(|_| pose));
    }
    let mut drags = Vec::new();
    for pose in on_vertices.into_iter().take(DRAGS as usize) {
        timed(pose, true);
        for step in 1..=FRAMES_A_DRAG {
            let moved = pose * Pose::at(DVec3::X * 0.01 * f64::from(step));
            drags.push(timed(moved, true).0);
        }
        timed(pose, false);
    }

    if *interaction.technique() != technique {
        anyhow::bail!("{}", interaction.notice().map_or("", |notice| &notice.text));
    }
    let mut report = Report::of(&picks);
    report.add("hits", hits);
    report.add("index_ms", percentile(&[indexed], 1.0));
    report.add("drag_median_ms", percentile(&drags, 0.5));
    Ok(report)
}
