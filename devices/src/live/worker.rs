//! The thread that joins one device's protocol to its line.

use std::sync::atomic::Ordering;
use std::thread;
use std::time::Duration;

use super::Shared;
use super::line::Line;
use crate::protocol::{Action, Fault, Protocol};
use crate::rig::{Device, Link};
use crate::{dtrack, flock, vrpn, wanda};

const RETRY_PAUSE: Duration = Duration::from_millis(500);

/// Talks to the device at `index` until the devices stop, first over `line` if that is open.
pub(super) fn run(shared: &Shared, index: usize, device: &Device, mut line: Option<Line>) {
    let mut warning = matches!(device.link, Link::Flock { .. })
        .then_some("its port has no RTS wire, so the birds are not reset");
    while !shared.is_stopping.load(Ordering::Relaxed) {
        let opened = line.take().map_or_else(|| Line::open(&device.link), Ok);
        let outcome = opened.and_then(|mut line| {
            let has_rts = line.clear_rts();
            if let Some(warning) = warning.take_if(|_| !has_rts) {
                tracing::warn!("{}: {warning}", device.name);
            }
            converse(shared, index, &mut *protocol(device, has_rts), line)
        });
        if let Err(fault) = outcome {
            shared.report(index, [Action::Fail(fault)], None);
            thread::park_timeout(RETRY_PAUSE);
        }
    }
}

fn protocol(device: &Device, has_rts: bool) -> Box<dyn Protocol> {
    match &device.link {
        Link::Flock { baud, settings, .. } => {
            Box::new(flock::Driver::new(*settings, *baud, has_rts))
        }
        Link::Wanda { .. } => Box::new(wanda::Driver::new(has_rts)),
        Link::Vrpn { sender, .. } => {
            let panels = device.controls.iter().map(|hand| hand.from.as_ref().unwrap_or(sender));
            Box::new(vrpn::Client::new(sender, panels.cloned()))
        }
        Link::Dtrack { sender, .. } => {
            let wanted = device.mounts.iter().map(|mount| (mount.part, mount.sensor));
            Box::new(dtrack::Receiver::new(wanted.collect(), *sender))
        }
        Link::OpenXr => unreachable!("an OpenXR device has no line, and so no worker"),
    }
}

fn converse(
    shared: &Shared,
    index: usize,
    protocol: &mut dyn Protocol,
    mut line: Line,
) -> Result<(), Fault> {
    while !shared.is_stopping.load(Ordering::Relaxed) {
        let checked = shared.now();
        let mut actions = line.step(protocol, || shared.now())?;
        let failure = actions.pop_if(|action| matches!(action, Action::Fail(_)));
        shared.report(index, actions, Some(checked));
        if let Some(Action::Fail(fault)) = failure {
            return Err(fault);
        }
    }
    line.perform(&Action::Send(protocol.farewell().to_vec()))
}
