//! `skein devices monitor`

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

use skein_devices::recording::Writer;
use skein_devices::{InputFrame, ReportCounts, Rig, Role};

use super::{DeviceSession, StopLimits, describe};

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The rig: a file, or the name of a bundled one
    #[arg(long)]
    rig: PathBuf,
    /// Print an input frame for each report, in the recording format
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: StopLimits,
    #[command(flatten)]
    whose: super::ViewerArgs,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let rig = args.whose.load(&args.rig)?;
    let mut session = DeviceSession::start(&rig, args.limits)?;
    if args.json {
        let mut writer = Writer::new(io::stdout());
        while let Some(samples) = session.next() {
            let mut reports = samples.iter().filter(|sample| sample.is_report);
            reports.try_for_each(|sample| writer.frame(&sample.frame))?;
        }
        return Ok(());
    }
    let is_terminal = io::stdout().is_terminal();
    let mut board =
        StatusBoard { is_terminal, counts: session.devices.counts(), ..StatusBoard::default() };
    while let Some(mut samples) = session.next() {
        board.frame = samples.pop().map_or(board.frame, |sample| sample.frame);
        if session.devices.now() - board.shown >= if is_terminal { 0.25 } else { 1.0 } {
            board.show(&rig, &session)?;
        }
    }
    Ok(board.show(&rig, &session)?)
}

/// The state of all devices, redrawn in place on a terminal.
#[derive(Default)]
struct StatusBoard {
    is_terminal: bool,
    frame: InputFrame,
    /// When it was last shown, and the counts then.
    shown: f64,
    counts: Vec<ReportCounts>,
}

impl StatusBoard {
    fn show(&mut self, rig: &Rig, DeviceSession { devices, .. }: &DeviceSession) -> io::Result<()> {
        let mut lines = vec![format!("head      {}", describe(self.frame.head))];
        for role in Role::BOTH {
            let hand = self.frame.hand(role);
            lines.push(format!("{:9} {}", role.name(), describe(hand.pose)));
            let buttons = [
                (hand.select, " select"),
                (hand.cancel, " cancel"),
                (hand.menu, " menu"),
                (hand.grab, " grab"),
            ];
            let down: String =
                buttons.iter().filter(|button| button.0).map(|button| button.1).collect();
            if *hand != Default::default() {
                lines.push(format!(
                    "{:9} stick {:5.2} {:5.2}{down}",
                    "", hand.stick.x, hand.stick.y
                ));
            }
        }
        let (now, counts) = (devices.now(), devices.counts());
        for ((device, new), old) in rig.devices.iter().zip(&counts).zip(&self.counts) {
            let rate = (new.reports - old.reports) as f64 / (now - self.shown);
            let ReportCounts { reports, dropped } = new;
            lines.push(format!(
                "{:9} {rate:.0} a second, {reports} in all, {dropped} dropped",
                device.name
            ));
        }
        lines.extend(devices.health().iter().map(ToString::to_string));
        (self.shown, self.counts) = (now, counts);
        let clear = if self.is_terminal { "\x1b[H\x1b[J" } else { "" };
        writeln!(io::stdout(), "{clear}{}\n", lines.join("\n"))
    }
}
