//! The soft click that tells a person at a wall that the ray has come to something.

use std::io::Write;
use std::path::Path;
use std::sync::mpsc::{self, SyncSender};
use std::thread::{self, JoinHandle};

const RATE: u32 = 44_100;
const SAMPLES: u32 = RATE / 50;

/// Plays on a thread of its own. A click that comes while one is playing is dropped.
pub struct Clicker(Option<(SyncSender<()>, JoinHandle<()>)>);

impl Clicker {
    pub fn start() -> Self {
        let (sender, clicks) = mpsc::sync_channel(1);
        let player = thread::spawn(move || {
            let Ok(mut file) = tempfile::Builder::new().suffix(".wav").tempfile() else { return };
            if file.write_all(&wave()).is_ok() {
                let path = file.into_temp_path();
                while clicks.recv().is_ok() && play(&path) {
                    clicks.try_iter().for_each(drop);
                }
            }
        });
        Self(Some((sender, player)))
    }

    pub fn click(&self) {
        let _dropped = self.0.as_ref().map(|(sender, _)| sender.try_send(()));
    }
}

impl Drop for Clicker {
    fn drop(&mut self) {
        if let Some((sender, player)) = self.0.take() {
            drop(sender);
            let _failed = player.join();
        }
    }
}

/// A WAV file of a 1.8 kHz tone that dies away in a few milliseconds.
fn wave() -> Vec<u8> {
    let sample = |index| {
        let t = f64::from(index) / f64::from(RATE);
        ((5000.0 * (-t / 0.003).exp() * (std::f64::consts::TAU * 1800.0 * t).sin()) as i16)
            .to_le_bytes()
    };
    let (pcm_mono, two_bytes_of_16_bits) = (1 | 1 << 16, 2 | 16 << 16);
    let format =
        [16, pcm_mono, RATE, 2 * RATE, two_bytes_of_16_bits].map(u32::to_le_bytes).concat();
    let lengths = [36 + 2 * SAMPLES, 2 * SAMPLES].map(u32::to_le_bytes);
    let header = [b"RIFF", &lengths[0], &b"WAVEfmt "[..], &format, b"data", &lengths[1]].concat();
    header.into_iter().chain((0..SAMPLES).flat_map(sample)).collect()
}

/// Plays a file with the system's player, so that building Skein needs no sound library.
#[cfg(not(windows))]
fn play(path: &Path) -> bool {
    use std::process::{Command, Stdio};
    let has_played = ["pw-play", "paplay", "aplay", "afplay"].into_iter().any(|player| {
        let mut command = Command::new(player);
        command.arg(path).stdout(Stdio::null()).stderr(Stdio::null());
        command.status().is_ok_and(|status| status.success())
    });
    if !has_played {
        tracing::debug!("no clicks: none of pw-play, paplay, aplay and afplay can play a sound");
    }
    has_played
}

#[cfg(windows)]
#[allow(unsafe_code, reason = "Windows plays a sound through a call, and has no program for it")]
fn play(path: &Path) -> bool {
    use std::os::windows::ffi::OsStrExt;
    #[link(name = "winmm")]
    unsafe extern "system" {
        fn PlaySoundW(sound: *const u16, module: *const std::ffi::c_void, flags: u32) -> i32;
    }
    const FILE_NAME_AND_NO_DEFAULT: u32 = 0x0002_0002;
    let name: Vec<u16> = path.as_os_str().encode_wide().chain([0]).collect();
    // SAFETY: the name ends in a zero and outlives the call, which returns when the sound has ended.
    unsafe { PlaySoundW(name.as_ptr(), std::ptr::null(), FILE_NAME_AND_NO_DEFAULT) != 0 }
}
