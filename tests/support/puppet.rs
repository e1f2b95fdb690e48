//! A Flock and a Wanda on pseudo-terminals, which act out each frame for as long as the test says.

use std::os::unix::fs::symlink;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use skein_devices::InputFrame;
use skein_devices::emulate::Emulation;
use skein_devices::rig::RigEditor;
use tempfile::TempPath;

use super::Sandbox;

/// Dropping it pulls both cables.
pub struct Puppet(Option<(Sender<InputFrame>, JoinHandle<()>)>);

impl Puppet {
    /// Emulates the devices of `rig.toml`, and writes `emulated.toml` for them.
    pub fn start(sandbox: &Sandbox) -> Self {
        let mut editor = RigEditor::open(&sandbox.path("rig.toml")).unwrap();
        let (mut emulation, mut links) = (Emulation::new(editor.rig()).unwrap(), Vec::new());
        for (device, port) in emulation.ports() {
            // A pseudo-terminal's own name soon belongs to another test.
            let link = sandbox.path(&format!("port-{device}"));
            symlink(port, &link).unwrap();
            editor.set_port(device, link.to_str().unwrap());
            links.push(TempPath::try_from_path(link).unwrap());
        }
        sandbox.write("emulated.toml", editor.finish().unwrap());
        let (sender, frames) = mpsc::channel();
        let thread = thread::spawn(move || {
            let (clock, mut frame) = (Instant::now(), InputFrame::default());
            loop {
                match frames.recv_timeout(Duration::from_millis(1)) {
                    Ok(next) => frame = next,
                    Err(RecvTimeoutError::Timeout) => {}
                    Err(RecvTimeoutError::Disconnected) => return drop(links),
                }
                emulation.act(&frame, clock.elapsed().as_secs_f64());
            }
        });
        Self(Some((sender, thread)))
    }

    /// Acts this out from now on.
    pub fn hold(&self, frame: InputFrame) {
        self.0.as_ref().unwrap().0.send(frame).unwrap();
    }
}

impl Drop for Puppet {
    fn drop(&mut self) {
        let (sender, thread) = self.0.take().unwrap();
        drop(sender);
        thread.join().unwrap();
    }
}
