//! The soft click that tells a person at a wall that the ray has come to something.

// On Linux `cpal` links to ALSA, without which no command of Skein's would start on a bare server.
#[cfg_attr(any(windows, target_os = "macos"), path = "cpal.rs")]
#[cfg_attr(not(any(windows, target_os = "macos")), path = "pulse.rs")]
mod speaker;

use std::sync::mpsc::{self, SyncSender};

use self::speaker::Speaker;

/// The length of a click, in seconds.
const LENGTH: f64 = 0.02;

/// Plays on a thread of its own, so that no frame waits for the sound system.
pub struct Clicker(SyncSender<()>);

impl Clicker {
    pub fn start() -> Self {
        let (sender, clicks) = mpsc::sync_channel(1);
        std::thread::spawn(move || {
            let mut speaker: Option<Speaker> = None;
            for () in clicks {
                // A speaker that has failed is opened anew, as after the sound server's restart.
                if speaker.as_mut().is_none_or(|speaker| speaker.play().is_err()) {
                    let opened = Speaker::open(samples).and_then(|mut it| it.play().map(|()| it));
                    speaker = opened.inspect_err(|it| tracing::debug!("no click: {it:#}")).ok();
                }
            }
        });
        Self(sender)
    }

    /// A click that comes while another waits is dropped.
    pub fn click(&self) {
        let _dropped = self.0.try_send(());
    }
}

/// A 1.8 kHz tone that dies away in a few milliseconds, at so many samples a second.
fn samples(rate: u32) -> Vec<f32> {
    let sample = |index| {
        let t = f64::from(index) / f64::from(rate);
        (0.15 * (-t / 0.003).exp() * (std::f64::consts::TAU * 1800.0 * t).sin()) as f32
    };
    (0..(LENGTH * f64::from(rate)) as u32).map(sample).collect()
}
