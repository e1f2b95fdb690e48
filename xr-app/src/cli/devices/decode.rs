//! `skein devices decode`

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use anyhow::{Context, anyhow, ensure};
use serde_json::{Value, json};
use skein_devices::flock::{self, PositionRange, RecordFormat, RecordLayout};
use skein_devices::vrpn::VrpnReport;
use skein_devices::{dtrack, vrpn, wanda};
use skein_space::Pose;

use crate::cli::input::one_of;

const RANGES: [(&str, PositionRange); 3] = [
    ("36", PositionRange::Inches36),
    ("72", PositionRange::Inches72),
    ("144", PositionRange::Inches144),
];

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The device that sent the bytes
    kind: CaptureKind,
    /// The file of raw bytes
    capture: PathBuf,
    /// Print a line of JSON for each record
    #[arg(long)]
    json: bool,
    /// What a Flock's records hold
    #[arg(long, default_value = RecordFormat::NAMES[0].0, value_parser = one_of(RecordFormat::NAMES))]
    format: RecordFormat,
    /// A Flock's range, in inches
    #[arg(long, default_value = "36", value_parser = one_of(RANGES))]
    range: PositionRange,
    /// A Flock's records end in the bird's address
    #[arg(long)]
    group: bool,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum CaptureKind {
    Flock,
    Wanda,
    Vrpn,
    Dtrack,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let name = args.capture.display();
    let bytes = std::fs::read(&args.capture).with_context(|| name.to_string())?;
    let mut outcome = Ok(());
    let (records, dropped): (Vec<Value>, usize) = match args.kind {
        CaptureKind::Flock => {
            let Args { format, range, group, .. } = args;
            let mut decoder = flock::Decoder::new(RecordLayout { format, range, group });
            let records = decoder.feed(&bytes).into_iter();
            let lines = records.map(|record| posed(json!({"bird": record.bird}), record.pose));
            (lines.collect(), decoder.take_dropped())
        }
        CaptureKind::Wanda => {
            let mut decoder = wanda::Decoder::default();
            let lines = decoder.feed(&bytes).into_iter().map(|state| {
                let wanda::WandaState { left, middle, right, stick } = state;
                json!({"left": left, "middle": middle, "right": right, "stick": stick})
            });
            (lines.collect(), decoder.take_dropped())
        }
        CaptureKind::Vrpn => {
            let (mut decoder, mut messages) = (vrpn::Decoder::default(), Vec::new());
            outcome = decoder.feed(&bytes, &mut messages);
            (messages.into_iter().map(message).collect(), decoder.take_dropped())
        }
        CaptureKind::Dtrack => {
            let text = String::from_utf8_lossy(&bytes);
            let frames = dtrack::split_capture(text.trim_start_matches('\u{feff}'));
            let whole = frames.iter().filter_map(|frame| dtrack::Datagram::parse(frame));
            let lines: Vec<_> = whole.map(datagram).collect();
            let dropped = frames.len() - lines.len();
            (lines, dropped)
        }
    };
    let mut output = BufWriter::new(io::stdout().lock());
    for record in &records {
        writeln!(output, "{}", if args.json { record.to_string() } else { plain(record) })?;
    }
    output.flush()?;
    outcome.map_err(|cause| anyhow!("{name}: after {} reports: {cause}", records.len()))?;
    let hint = "check its kind, and for a Flock --format and --group";
    ensure!(!records.is_empty() || bytes.is_empty(), "{name}: found no whole record: {hint}");
    if dropped > 0 {
        tracing::warn!("{name}: damaged records were dropped: {dropped}");
    }
    Ok(())
}

fn posed(mut line: Value, pose: Option<Pose>) -> Value {
    if let Some(Pose { position, orientation }) = pose {
        (line["position"], line["orientation"]) = (json!(position), json!(orientation));
    }
    line
}

fn message(vrpn::VrpnMessage { sender, content }: vrpn::VrpnMessage) -> Value {
    match content {
        VrpnReport::Pose(sensor, pose) => posed(json!({"sender": sender, "sensor": sensor}), pose),
        VrpnReport::Button(button, down) => {
            json!({"sender": sender, "button": button, "down": down})
        }
        VrpnReport::Buttons(states) => json!({"sender": sender, "states": states}),
        VrpnReport::Channels(channels) => json!({"sender": sender, "channels": channels}),
    }
}

fn datagram(datagram: dtrack::Datagram) -> Value {
    let body = |body: &dtrack::DtrackTarget| posed(json!({"id": body.id}), body.pose);
    let flystick = |dtrack::DtrackTarget { id, pose, buttons }: &dtrack::DtrackTarget| {
        posed(json!({"id": id, "buttons": buttons.down, "axes": buttons.axes}), *pose)
    };
    json!({
        "frame": datagram.frame,
        "bodies": datagram.bodies.iter().map(body).collect::<Value>(),
        "flysticks": datagram.flysticks.iter().map(flystick).collect::<Value>(),
    })
}

/// A record without JSON's punctuation, and with numbers that line up.
fn plain(value: &Value) -> String {
    let joined = |parts: Vec<String>, gap| parts.join(gap);
    match value {
        Value::Object(map) => {
            joined(map.iter().map(|(key, value)| format!("{key} {}", plain(value))).collect(), "  ")
        }
        Value::Array(list) => format!("({})", joined(list.iter().map(plain).collect(), ", ")),
        Value::Number(number) if number.is_f64() => {
            format!("{:8.5}", number.as_f64().unwrap_or(0.0))
        }
        _ => value.to_string(),
    }
}
