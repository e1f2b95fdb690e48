//! A sequence of pictures as numbered PNGs, or as a video by way of `ffmpeg`.
//!
//! It takes any iterator of pictures, so whatever moves can feed it.

use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, ensure};
use skein_formats::atomic;
use skein_render::Picture;

use super::image::save_png;

/// Most players need this pixel format, and it needs sides that are even.
const FOR_PLAYERS: &[&str] = &["-vf", "pad=ceil(iw/2)*2:ceil(ih/2)*2", "-pix_fmt", "yuv420p"];

/// Each kind of video's extension, and what `ffmpeg` is told for it.
const VIDEOS: [(&str, &[&str]); 5] = [
    ("mp4", FOR_PLAYERS),
    ("mov", FOR_PLAYERS),
    ("mkv", FOR_PLAYERS),
    ("webm", FOR_PLAYERS),
    ("gif", &["-vf", "split[a][b];[a]palettegen[p];[b][p]paletteuse"]),
];

/// Where frames go.
pub struct Film {
    path: PathBuf,
    /// `None` for numbered PNGs.
    video: Option<&'static [&'static str]>,
    frames_per_second: u32,
}

/// Whether the path's extension is that of a video.
pub fn is_video(path: &Path) -> bool {
    video(path).is_some()
}

fn video(path: &Path) -> Option<&'static [&'static str]> {
    let extension = path.extension()?;
    VIDEOS.iter().find(|(known, _)| extension.eq_ignore_ascii_case(known)).map(|video| video.1)
}

impl Film {
    /// Fails at once for a video if there is no `ffmpeg`. `a.png` stands for `a-0001.png` and on.
    pub fn new(path: &Path, frames_per_second: u32) -> anyhow::Result<Self> {
        let video = video(path);
        ensure!(
            video.is_none() || Command::new("ffmpeg").arg("-version").output().is_ok(),
            "{}: a video needs the program ffmpeg; install it, or write numbered .png frames",
            path.display()
        );
        Ok(Self { path: path.to_owned(), video, frames_per_second })
    }

    /// Writes pictures, all of one size.
    pub fn record(
        &self,
        pictures: impl ExactSizeIterator<Item = anyhow::Result<Picture>>,
    ) -> anyhow::Result<()> {
        let progress = indicatif::ProgressBar::new(pictures.len() as u64);
        let digits = pictures.len().to_string().len().max(4);
        let mut pictures = progress.wrap_iter(pictures);
        let outcome = match self.video {
            Some(options) => {
                let first = pictures.next().context("a video needs a frame")??;
                let encode = |to: &Path| self.encode(to, options, first, pictures);
                atomic::write_by_name(&self.path, encode).map_err(Into::into)
            }
            None => (1..).zip(pictures).try_for_each(|(number, picture): (usize, _)| {
                let mut name = self.path.file_stem().unwrap_or_default().to_owned();
                name.push(format!("-{number:0digits$}.png"));
                save_png(&self.path.with_file_name(name), &picture?, None)
            }),
        };
        progress.finish_and_clear();
        outcome
    }

    fn encode(
        &self,
        path: &Path,
        options: &[&str],
        first: Picture,
        rest: impl Iterator<Item = anyhow::Result<Picture>>,
    ) -> io::Result<()> {
        // A file, since a pipe that nobody reads meanwhile could fill up.
        let mut log = tempfile::tempfile()?;
        let [width, height] = first.size;
        let mut ffmpeg = Command::new("ffmpeg")
            .args(["-loglevel", "error", "-y", "-f", "rawvideo", "-pixel_format", "rgba"])
            .args(["-video_size", &format!("{width}x{height}")])
            .args(["-framerate", &self.frames_per_second.to_string(), "-i", "-"])
            .args(options)
            // Absolute, so that no part of it is taken for an option or a protocol.
            .arg(std::path::absolute(path)?)
            .stdin(Stdio::piped())
            .stderr(log.try_clone()?)
            .spawn()?;
        let fed = ffmpeg.stdin.take().map_or(Ok(()), |mut input| {
            [Ok(first)]
                .into_iter()
                .chain(rest)
                .try_for_each(|picture| input.write_all(&picture.map_err(io::Error::other)?.pixels))
        });
        if !ffmpeg.wait()?.success() {
            let mut said = String::new();
            log.rewind()?;
            log.read_to_string(&mut said)?;
            return Err(io::Error::other(format!("ffmpeg failed: {}", said.trim())));
        }
        fed
    }
}
