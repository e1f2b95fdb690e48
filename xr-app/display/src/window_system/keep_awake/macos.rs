//! Keeping the screens from blanking, on macOS.

use std::process::{Child, Command};
use std::sync::Arc;

use super::window::Window;

/// The screens stay on while this lives.
pub struct KeepAwake(Option<Child>);

impl KeepAwake {
    pub fn new(_: &[Arc<Window>]) -> Self {
        let mut command = Command::new("/usr/bin/caffeinate");
        Self(command.args(["-d", "-w", &std::process::id().to_string()]).spawn().ok())
    }
}

impl Drop for KeepAwake {
    fn drop(&mut self) {
        if let Some(child) = &mut self.0 {
            let _ended = child.kill().and_then(|()| child.wait());
        }
    }
}
