//! Windows on Wayland, under headless Weston.

use std::path::PathBuf;
use std::process::Command;

use super::{Background, Sandbox, until};

pub struct Weston {
    socket: PathBuf,
    _server: Background,
}

impl Weston {
    /// With this option no window is ever shown, as if all were minimised.
    pub const HIDING: &str = "--no-outputs";
    /// With this one a window fills the screen, and hides those before it.
    pub const KIOSK: &str = "--shell=kiosk-shell.so";

    pub fn start(sandbox: &Sandbox, option: &str) -> Self {
        let options = "--no-config --backend=headless-backend.so --socket=wayland --log=weston.log";
        let mut command = sandbox.program("weston");
        command.args(options.split(' ')).args(["--width=320", "--height=240", option]);
        let (server, socket) = (Background::spawn(command), sandbox.path("wayland"));
        until("Weston listens", || socket.exists());
        Self { socket, _server: server }
    }

    /// Has a command open its windows here.
    pub fn host(&self, mut command: Command) -> Command {
        command.env_remove("DISPLAY").env("WAYLAND_DISPLAY", &self.socket);
        command
    }
}
