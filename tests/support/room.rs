//! Windows, under Xvfb.

use std::process::Command;

use super::{Background, Picture, Sandbox, until};

/// A sandbox with an X server of its own.
pub struct Room {
    pub sandbox: Sandbox,
    pub display: String,
    pub server: Background,
}

impl Room {
    pub fn new() -> Self {
        // Keys do not repeat, or one would whenever the machine stalls between its press and release.
        Self::with("-ardelay 60000")
    }

    /// With further options for Xvfb.
    pub fn with(options: &str) -> Self {
        let sandbox = Sandbox::new();
        let options =
            format!("-displayfd 1 -nolisten tcp -noreset -screen 0 1280x800x24 {options}");
        let mut command = sandbox.program("Xvfb");
        command.args(options.split(' '));
        let mut server = Background::spawn(command);
        let display = format!(":{}", server.lines().next().unwrap().unwrap());
        Self { sandbox, display, server }
    }

    pub fn command(&self, program: &str, arguments: &str) -> Command {
        let mut command = self.sandbox.program(program);
        command.args(arguments.split_whitespace()).env("DISPLAY", &self.display);
        command
    }

    /// Leaves the editor's window to the drawing: no panel, and no overview.
    pub fn without_panel(self) -> Self {
        std::fs::create_dir_all(self.sandbox.path("home/skein")).unwrap();
        self.sandbox.write("home/skein/preferences.json", r#"{"panel": false, "overview": false}"#);
        self
    }

    /// Starts `skein` with these arguments.
    pub fn start(&self, arguments: &str) -> Background {
        Background::spawn(self.command(env!("CARGO_BIN_EXE_skein"), arguments))
    }

    /// Works the mouse and the keyboard.
    pub fn xdotool(&self, arguments: &str) {
        assert!(
            self.command("xdotool", arguments).output().unwrap().status.success(),
            "{arguments}"
        );
    }

    /// The desktop, once it looks as `is_ready` expects.
    #[track_caller]
    pub fn screenshot(&self, mut is_ready: impl FnMut(&Picture) -> bool) -> Picture {
        let mut shot = None;
        until("the screen shows what it should", || {
            is_ready(shot.insert(Picture::screenshot(self.command("import", ""))))
        });
        shot.unwrap()
    }
}
