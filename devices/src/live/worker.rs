//! The thread that joins one device's protocol to its connection.

use std::sync::atomic::Ordering;
use std::thread;
use std::time::Duration;

use super::connection::Connection;
use super::shared::SharedState;
use crate::protocol::{DeviceError, Protocol, ProtocolOutput};
use crate::rig::{Device, DeviceLink};
use crate::{dtrack, flock, vrpn, wanda};

const RETRY_PAUSE: Duration = Duration::from_millis(500);

/// Talks to the device at `index` until the devices stop, first over `connection` if that is open.
pub(super) fn run(
    shared: &SharedState,
    index: usize,
    device: &Device,
    mut connection: Option<Connection>,
) {
    let mut warning = matches!(device.link, DeviceLink::Flock { .. })
        .then_some("its port has no RTS wire, so the birds are not reset");
    while !shared.is_stopping.load(Ordering::Relaxed) {
        let opened = connection.take().map_or_else(|| Connection::open(&device.link), Ok);
        let outcome = opened.and_then(|mut connection| {
            let has_rts = connection.clear_rts();
            if let Some(warning) = warning.take_if(|_| !has_rts) {
                tracing::warn!("{}: {warning}", device.name);
            }
            run_protocol(shared, index, &mut *protocol(device, has_rts), connection)
        });
        if let Err(fault) = outcome {
            shared.report(index, [ProtocolOutput::Fail(fault)], None);
            thread::park_timeout(RETRY_PAUSE);
        }
    }
}

fn protocol(device: &Device, has_rts: bool) -> Box<dyn Protocol> {
    match &device.link {
        DeviceLink::Flock { baud, settings, .. } => {
            Box::new(flock::FlockDriver::new(*settings, *baud, has_rts))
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
    shared: &SharedState,
    index: usize,
    protocol: &mut dyn Protocol,
    mut connection: Connection,
) -> Result<(), DeviceError> {
    while !shared.is_stopping.load(Ordering::Relaxed) {
        let checked = shared.now();
        let mut actions = connection.step(protocol, || shared.now())?;
        let failure = actions.pop_if(|action| matches!(action, ProtocolOutput::Fail(_)));
        shared.report(index, actions, Some(checked));
        if let Some(ProtocolOutput::Fail(fault)) = failure {
            return Err(fault);
        }
    }
    connection.perform(&ProtocolOutput::Send(protocol.shutdown_bytes().to_vec()))
}
