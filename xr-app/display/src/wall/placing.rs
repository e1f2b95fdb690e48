//! Which monitor each of the wall's windows goes to.

use anyhow::Context;
use skein_devices::rig::WindowPlacement;
use winit::dpi::{PhysicalPosition, PhysicalSize};
use winit::window::{Fullscreen, Window, WindowAttributes};

use super::alignment::Alignment;
use crate::window_system::Monitors;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Spot {
    Monitor(usize),
    Origin([i32; 2]),
    /// An ordinary window, for want of a monitor.
    Anywhere,
}

/// A window for each of the alignment's outputs.
pub fn attributes(
    Monitors { all: mut monitors, primary }: Monitors,
    alignment: &Alignment,
) -> anyhow::Result<Vec<WindowAttributes>> {
    monitors.sort_by_key(|monitor| (monitor.position().x, monitor.position().y));
    let names: Vec<_> = monitors.iter().map(|monitor| monitor.name().unwrap_or_default()).collect();
    let primary = monitors.iter().position(|monitor| Some(monitor) == primary.as_ref());
    let (outputs, mode) =
        (|| alignment.own_outputs().map(|id| alignment.output(id)), alignment.mode());
    let places: Vec<_> = outputs().map(|(_, _, output)| output.place.clone()).collect();
    let spots = spots(&places, &names, primary.unwrap_or(0))?;
    if spots.contains(&Spot::Anywhere) {
        tracing::warn!("there are too few monitors for the wall, so it opens in windows");
    }
    let window =
        |((title, screen, _), spot): ((String, &skein_devices::rig::RigScreen, _), Spot)| {
            let size = [0, 1].map(|axis| screen.pixels[axis] * mode.tiles()[axis]);
            let window = Window::default_attributes().with_title(format!("Skein wall: {title}"));
            let window = window.with_inner_size(PhysicalSize::<u32>::from(size));
            match spot {
                Spot::Anywhere => window,
                Spot::Origin(at) => {
                    window.with_decorations(false).with_position(PhysicalPosition::<i32>::from(at))
                }
                // The place and the size do the job where no window manager grants a full screen.
                Spot::Monitor(index) => window
                    .with_position(monitors[index].position())
                    .with_inner_size(monitors[index].size())
                    .with_fullscreen(Some(Fullscreen::Borderless(Some(monitors[index].clone())))),
            }
        };
    Ok(outputs().zip(spots).map(window).collect())
}

/// Outputs that name no place take the free monitors, and leave the `primary` one if they can.
fn spots(
    places: &[Option<WindowPlacement>],
    monitors: &[String],
    primary: usize,
) -> anyhow::Result<Vec<Spot>> {
    let absent = |name: &dyn std::fmt::Display| {
        let all: Vec<_> =
            monitors.iter().enumerate().map(|(n, name)| format!("{n} ({name})")).collect();
        format!("there is no monitor {name}; this machine has {}", all.join(", "))
    };
    let chosen = |place: &WindowPlacement| match place {
        WindowPlacement::Origin(origin) => Ok(Spot::Origin(*origin)),
        WindowPlacement::Monitor(index) => {
            monitors.get(*index).map(|_| Spot::Monitor(*index)).with_context(|| absent(index))
        }
        WindowPlacement::Named(name) => monitors
            .iter()
            .position(|own| own == name)
            .map(Spot::Monitor)
            .with_context(|| absent(name)),
    };
    let chosen = places.iter().map(|place| place.as_ref().map(chosen).transpose());
    let chosen: Vec<Option<Spot>> = chosen.collect::<Result<_, _>>()?;

    let mut free: Vec<_> = (0..monitors.len()).map(Spot::Monitor).collect();
    free.retain(|spot| !chosen.contains(&Some(*spot)));
    let wanted = chosen.iter().filter(|spot| spot.is_none()).count();
    if free.len() < wanted {
        free.clear();
    } else if free.len() > wanted {
        free.retain(|spot| *spot != Spot::Monitor(primary));
    }
    let mut free = free.into_iter();
    Ok(chosen
        .into_iter()
        .map(|spot| spot.or_else(|| free.next()).unwrap_or(Spot::Anywhere))
        .collect())
}

#[cfg(test)]
mod tests {
    use super::Spot::{Anywhere, Monitor};
    use super::*;

    #[test]
    fn projectors_are_filled_before_the_operators_monitor() {
        let monitors = ["desk", "DP-1", "DP-2"].map(String::from);
        let of = |places: &[Option<WindowPlacement>]| {
            spots(places, &monitors, 0).map_err(|e| e.to_string())
        };
        assert_eq!(of(&[None, None]), Ok(vec![Monitor(1), Monitor(2)]));
        assert_eq!(
            of(&[None, Some(WindowPlacement::Named("DP-1".into()))]),
            Ok(vec![Monitor(2), Monitor(1)])
        );
        assert_eq!(of(&[None, None, None]), Ok(vec![Monitor(0), Monitor(1), Monitor(2)]));
        assert_eq!(of(&[None, None, None, None]), Ok(vec![Anywhere; 4]));
        let refusal = "there is no monitor 3; this machine has 0 (desk), 1 (DP-1), 2 (DP-2)";
        assert_eq!(of(&[Some(WindowPlacement::Monitor(3))]), Err(refusal.into()));
    }
}
