//! Which of a device's buttons and axes do what.

use super::fields::{RigResult, TableReader, flag, integer_in, list, number_in, text};
use super::link::DeviceKind;
use crate::Role;

/// The buttons and the stick of one hand, by the device's own numbers.
#[derive(Clone, Debug, PartialEq)]
pub struct Controls {
    /// The hand.
    pub role: Role,
    /// The VRPN device that has them, if that is not the tracker.
    pub from: Option<String>,
    /// The button for `select`.
    pub select: u8,
    /// The button for `cancel`.
    pub cancel: u8,
    /// The button for `menu`.
    pub menu: u8,
    /// The button for `grab`. Without one, a long press of `cancel` grabs.
    pub grab: Option<u8>,
    /// How long that press is, in seconds.
    pub long_press: f64,
    /// The axes that run to the right and forward.
    pub stick: [u8; 2],
    /// Whether each runs the other way.
    pub invert: [bool; 2],
}

impl Controls {
    /// Buttons 0 to 2 are a Wanda's left, middle and right one.
    pub fn new(role: Role) -> Self {
        Self {
            role,
            from: None,
            select: 0,
            cancel: 1,
            menu: 2,
            grab: None,
            long_press: 0.5,
            stick: [0, 1],
            invert: [false; 2],
        }
    }

    /// The controls that the device's table describes, and the usual ones for its other `hands`.
    pub(super) fn read_all(
        kind: DeviceKind,
        device: &TableReader,
        hands: &[Role],
    ) -> RigResult<Vec<Self>> {
        let tables = device.table("controls", &Role::BOTH.map(Role::name))?;
        let mut keys = vec!["select", "cancel", "menu", "grab", "long_press", "stick", "invert"];
        keys.extend((kind == DeviceKind::Vrpn).then_some("from"));
        let usual = match kind {
            DeviceKind::Flock => &[],
            // A VRPN device has one set of buttons, however many sensors it has.
            DeviceKind::Vrpn => &hands[..hands.len().min(1)],
            _ => hands,
        };
        let mut all = Vec::new();
        for role in Role::BOTH {
            let defaults =
                Self { grab: (kind == DeviceKind::OpenXr).then_some(3), ..Self::new(role) };
            let table = tables.as_ref().map(|tables| tables.table(role.name(), &keys));
            match table.transpose()?.flatten() {
                Some(_) if kind != DeviceKind::Vrpn && !usual.contains(&role) => {
                    let cause = format!("this device has no buttons for the {} hand", role.name());
                    return Err(device.error_at("controls", cause));
                }
                Some(fields) => all.push(defaults.changed_by(&fields)?),
                None if usual.contains(&role) => all.push(defaults),
                None => {}
            }
        }
        Ok(all)
    }

    fn changed_by(self, fields: &TableReader) -> RigResult<Self> {
        let button = |key| fields.optional(key, integer_in(0..=u8::MAX));
        let long_press = fields.optional("long_press", number_in(0.1..=10.0, ", in seconds"))?;
        let controls = Self {
            role: self.role,
            from: fields.optional("from", text)?,
            select: button("select")?.unwrap_or(self.select),
            cancel: button("cancel")?.unwrap_or(self.cancel),
            menu: button("menu")?.unwrap_or(self.menu),
            grab: button("grab")?.or(self.grab),
            long_press: long_press.unwrap_or(self.long_press),
            stick: fields.optional("stick", list(integer_in(0..=127)))?.unwrap_or(self.stick),
            invert: fields.optional("invert", list(flag))?.unwrap_or(self.invert),
        };
        let Self { select, cancel, menu, grab, .. } = controls;
        let jobs = ["select", "cancel", "menu", "grab"];
        let buttons = [Some(select), Some(cancel), Some(menu), grab];
        for (later, button) in buttons.iter().enumerate() {
            if let Some(first) = buttons[..later].iter().position(|other| other == button) {
                let (first, later) = (jobs[first], jobs[later]);
                let cause = format!("`{first}` and `{later}` have the same button");
                return Err(fields.error_at(later, cause));
            }
        }
        Ok(controls)
    }
}
