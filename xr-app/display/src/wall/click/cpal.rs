//! A sound, played on the system's default output.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, ensure};
use cpal::traits::{DeviceTrait, HostTrait, StreamTrait};

/// A stream that is silent until it is told to play.
pub struct Speaker {
    _stream: cpal::Stream,
    is_due: Arc<AtomicBool>,
    has_failed: Arc<AtomicBool>,
}

impl Speaker {
    /// Prepares to play the `samples` of a sound, which are made for a rate.
    pub fn open(samples: fn(u32) -> Vec<f32>) -> anyhow::Result<Self> {
        let device = cpal::default_host().default_output_device().context("there is no speaker")?;
        let config = device.default_output_config()?.config();
        let (sound, channels) = (samples(config.sample_rate), usize::from(config.channels));
        let [is_due, has_failed] = [(); 2].map(|()| Arc::new(AtomicBool::new(false)));
        let (due, failed, mut position) = (is_due.clone(), has_failed.clone(), sound.len());
        let fill = move |output: &mut [f32], _: &cpal::OutputCallbackInfo| {
            if due.swap(false, Ordering::Relaxed) {
                position = 0;
            }
            for frame in output.chunks_mut(channels) {
                frame.fill(sound.get(position).copied().unwrap_or(0.0));
                position = sound.len().min(position + 1);
            }
        };
        let fail = move |_| failed.store(true, Ordering::Relaxed);
        let stream = device.build_output_stream(config, fill, fail, None)?;
        stream.play()?;
        Ok(Self { _stream: stream, is_due, has_failed })
    }

    pub fn play(&mut self) -> anyhow::Result<()> {
        ensure!(!self.has_failed.load(Ordering::Relaxed), "the speaker has failed");
        self.is_due.store(true, Ordering::Relaxed);
        Ok(())
    }
}
