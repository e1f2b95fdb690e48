//! The thread that joins one device's protocol to its connection.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::thread;
use std::time::Duration;

use super::connection::Connection;
use super::shared::SharedState;
use crate::protocol::{DeviceError, Protocol, ProtocolOutput};
use crate::rig::{Device, DeviceLink};
use crate::{dtrack, flock, vrpn, wanda};

const RETRY_PAUSE: Duration = Duration::from_millis(500);

/// A device, and its place among one viewer's.
pub(super) struct Outlet {
    pub shared: Arc<SharedState>,
    pub index: usize,
    pub device: Device,
}

/// Talks to a device until the devices stop, first over `connection` if that is open. The `second`
/// viewer may have sensors on the same line.
pub(super) fn run(own: &Outlet, second: Option<&Outlet>, mut connection: Option<Connection>) {
    let (device, sides) = (&own.device, flock::BirdSides::default());
    let mut warning = matches!(device.link, DeviceLink::Flock { .. })
        .then_some("its port has no RTS wire, so the birds are not reset");
    while !own.shared.is_stopping.load(Ordering::Relaxed) {
        let opened = connection.take().map_or_else(|| Connection::open(&device.link), Ok);
        let outcome = opened.and_then(|mut connection| {
            let has_rts = connection.clear_rts();
            if let Some(warning) = warning.take_if(|_| !has_rts) {
                tracing::warn!("{}: {warning}", device.name);
            }
            run_protocol(own, second, &mut *protocol(device, has_rts, &sides), connection)
        });
        if let Err(fault) = outcome {
            for Outlet { shared, index, .. } in [own].into_iter().chain(second) {
                shared.report(*index, [ProtocolOutput::Fail(fault.clone())], None);
            }
            thread::park_timeout(RETRY_PAUSE);
        }
    }
}

fn protocol(device: &Device, has_rts: bool, sides: &flock::BirdSides) -> Box<dyn Protocol> {
    match &device.link {
        DeviceLink::Flock { baud, settings, .. } => {
            let mut driver = flock::FlockDriver::new(*settings, *baud, has_rts);
            driver.sides = sides.clone();
            Box::new(driver)
        }
        DeviceLink::Wanda { .. } => Box::new(wanda::WandaDriver::new(has_rts)),
        DeviceLink::Vrpn { sender, .. } => {
            let panels = device.controls.iter().map(|hand| hand.from.as_ref().unwrap_or(sender));
            Box::new(vrpn::VrpnClient::new(sender, panels.cloned()))
        }
        DeviceLink::Dtrack { sender, .. } => {
            let wanted = device.mounts.iter().map(|mount| (mount.part, mount.sensor));
            Box::new(dtrack::DtrackReceiver::new(wanted.collect(), *sender))
        }
        DeviceLink::OpenXr => unreachable!("an OpenXR device has no line, and so no worker"),
    }
}

fn run_protocol(
    Outlet { shared, index, .. }: &Outlet,
    second: Option<&Outlet>,
    own: &mut dyn Protocol,
    mut connection: Connection,
) -> Result<(), DeviceError> {
    // A Flock's readings name their birds, and so serve both. DTrack's are picked for each.
    let picker = second.filter(|it| matches!(it.device.link, DeviceLink::Dtrack { .. }));
    let mut picker = picker.map(|it| protocol(&it.device, false, &Default::default()));
    while !shared.is_stopping.load(Ordering::Relaxed) {
        let (checked, mut picked) = (shared.now(), Vec::new());
        let overhear = |sender, bytes: &[u8]| {
            picked.extend(picker.iter_mut().flat_map(|it| it.advance_from(sender, bytes, checked)));
        };
        let mut actions = connection.step_overheard(own, || shared.now(), overhear)?;
        let failure = actions.pop_if(|action| matches!(action, ProtocolOutput::Fail(_)));
        if let Some(Outlet { shared, index, .. }) = second {
            shared.report(
                *index,
                if picker.is_some() { picked } else { actions.clone() },
                Some(checked),
            );
        }
        shared.report(*index, actions, Some(checked));
        if let Some(ProtocolOutput::Fail(fault)) = failure {
            return Err(fault);
        }
    }
    connection.perform(&ProtocolOutput::Send(own.shutdown_bytes().to_vec()))
}
