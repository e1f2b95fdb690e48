//! The Wanda's buttons and stick, which speak as a three-button serial mouse does.

use glam::DVec2;

use crate::protocol::{ButtonSource, ButtonState, DeviceReading, Protocol, ProtocolOutput};

/// The line's speed. It has seven data bits.
pub const BAUD: u32 = 1200;
/// The bytes that a Wanda sends when it gets power.
pub const GREETING: [u8; 2] = *b"M3";

const SYNC: u8 = 0x40;
const LEFT: u8 = 0x10;
const RIGHT: u8 = 0x20;
/// The middle button's bit, in the fourth byte.
const MIDDLE: u8 = 0x20;
/// The count at the stick's full deflection.
const FULL_DEFLECTION: f64 = 34.0;
/// No packet reports the stick's return, so it is centred after this many seconds without one.
const CENTRING_TIME: f64 = 0.2;

/// The contents of one packet.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct WandaState {
    /// The blue button.
    pub left: bool,
    /// The yellow button.
    pub middle: bool,
    /// The red button.
    pub right: bool,
    /// From −1 to 1.
    pub stick: DVec2,
}

impl WandaState {
    /// The packet that a Wanda sends when it comes to this state from the `last` one.
    pub fn encode(&self, last: &Self) -> Vec<u8> {
        let count = |axis: f64| (axis.clamp(-1.0, 1.0) * FULL_DEFLECTION).round() as i8 as u8;
        let (x, y) = (count(-self.stick.x), count(self.stick.y));
        let buttons = (u8::from(self.left) * LEFT) | (u8::from(self.right) * RIGHT);
        let mut packet = vec![SYNC | buttons | y >> 6 << 2 | x >> 6, x & 0x3f, y & 0x3f];
        packet.extend((self.middle || last.middle).then_some(u8::from(self.middle) * MIDDLE));
        packet
    }

    fn reading(&self) -> DeviceReading {
        let axes = self.stick.to_array().into();
        DeviceReading::Buttons(
            ButtonSource::Sole,
            ButtonState::new([self.left, self.middle, self.right], axes),
        )
    }
}

/// Finds the packets in a stream of bytes.
#[derive(Debug, Default)]
pub struct Decoder {
    state: WandaState,
    /// The packet so far, which stays until the next starts in case it has a fourth byte.
    packet: Vec<u8>,
    dropped: usize,
    greeted: bool,
    /// Whether it repeats the fourth byte while the middle button is held. Some send it only for a change.
    repeats: bool,
}

impl Decoder {
    /// The state after each packet that these bytes complete.
    ///
    /// Three bytes are acted on at once. A fourth that comes in a later call gives one more state,
    /// if it changes the middle button.
    pub fn feed(&mut self, bytes: &[u8]) -> Vec<WandaState> {
        let mut states = Vec::new();
        for byte in bytes.iter().map(|byte| byte & 0x7f) {
            if byte & SYNC != 0 {
                self.dropped +=
                    usize::from(matches!(self.packet.len(), 1 | 2) && !self.is_greeting());
                self.greeted |= self.is_greeting();
                // Then a packet without one means that the release was lost.
                self.state.middle &= !self.repeats || self.packet.len() != 3;
                self.packet.clear();
            } else if matches!(self.packet.len(), 0 | 4) {
                continue;
            }
            self.packet.push(byte);
            match self.packet[..] {
                [first, x, y] => {
                    let axis = |high: u8, low: u8| f64::from((high << 6 | low) as i8);
                    let counts = DVec2::new(0.0 - axis(first, x), axis(first >> 2, y));
                    self.state.stick = (counts / FULL_DEFLECTION).clamp(-DVec2::ONE, DVec2::ONE);
                    (self.state.left, self.state.right) = (first & LEFT != 0, first & RIGHT != 0);
                    states.push(self.state);
                }
                [_, _, _, last] if (last & MIDDLE != 0) != self.state.middle => {
                    self.state.middle ^= true;
                    states.pop();
                    states.push(self.state);
                }
                [_, _, _, _] => self.repeats |= self.state.middle,
                _ => {}
            }
        }
        states
    }

    /// Whether a greeting has come.
    pub fn was_greeted(&self) -> bool {
        self.greeted || self.is_greeting()
    }

    /// How many damaged packets there have been since the last call.
    pub fn take_dropped(&mut self) -> usize {
        std::mem::take(&mut self.dropped)
    }

    fn is_greeting(&self) -> bool {
        self.packet == GREETING
    }
}

/// Gives a Wanda its power, and turns its packets into readings.
pub(crate) struct WandaDriver {
    pub decoder: Decoder,
    stage: PowerState,
    last_packet: f64,
}

#[derive(Clone, Copy)]
enum PowerState {
    Opened {
        resets: bool,
    },
    /// RTS has been off since this time.
    Off(f64),
    /// RTS has been on since this time.
    On(f64),
    Running,
}

impl WandaDriver {
    /// `resets` says whether the line has an RTS wire, which a pseudo-terminal has not.
    pub fn new(resets: bool) -> Self {
        Self { decoder: Decoder::default(), stage: PowerState::Opened { resets }, last_packet: 0.0 }
    }

    fn power(&mut self, now: f64) -> Vec<ProtocolOutput> {
        let warning = "it sent no greeting: check that it is plugged in, and press a button";
        let (stage, actions) = match self.stage {
            PowerState::Opened { resets: true } => {
                (PowerState::Off(now), vec![ProtocolOutput::SetRts(false)])
            }
            PowerState::Opened { resets: false } => {
                (PowerState::Running, vec![ProtocolOutput::Ready])
            }
            PowerState::Off(since) if now - since >= 0.1 => {
                (PowerState::On(now), vec![ProtocolOutput::SetRts(true)])
            }
            PowerState::On(_) if self.decoder.was_greeted() => {
                (PowerState::Running, vec![ProtocolOutput::Ready])
            }
            PowerState::On(since) if now - since >= 1.0 => (
                PowerState::Running,
                vec![ProtocolOutput::Ready, ProtocolOutput::Warn(warning.into())],
            ),
            stage => (stage, Vec::new()),
        };
        self.stage = stage;
        actions
    }
}

impl Protocol for WandaDriver {
    fn advance(&mut self, bytes: &[u8], now: f64) -> Vec<ProtocolOutput> {
        let mut actions = self.power(now);
        for state in self.decoder.feed(bytes) {
            self.last_packet = now;
            actions.push(ProtocolOutput::Report(vec![state.reading()]));
        }
        let state = &mut self.decoder.state;
        if state.stick != DVec2::ZERO && now - self.last_packet >= CENTRING_TIME {
            state.stick = DVec2::ZERO;
            actions.push(ProtocolOutput::Infer(state.reading()));
        }
        actions.extend(
            Some(self.decoder.take_dropped()).filter(|&n| n > 0).map(ProtocolOutput::Dropped),
        );
        actions
    }
}

#[cfg(test)]
mod tests {
    use glam::dvec2;

    use super::*;
    use crate::text::hex;

    #[test]
    fn the_worked_packets_decode_to_their_values_after_the_greeting() {
        let up = WandaState::default();
        let expected = [
            WandaState { left: true, ..up },
            WandaState { right: true, stick: dvec2(0.5, 1.0), ..up },
            WandaState { middle: true, stick: dvec2(-5.0, -10.0) / 34.0, ..up },
            up,
        ];
        let bytes = hex("4D 33  50 00 00  63 2F 22  4C 05 36 20  40 00 00 00");
        for high_bit in [0, 0x80] {
            let mut decoder = Decoder::default();
            let bytes: Vec<u8> = bytes.iter().map(|byte| byte | high_bit).collect();
            assert_eq!(decoder.feed(&bytes), expected);
            assert_eq!((decoder.was_greeted(), decoder.take_dropped()), (true, 0));
        }
    }

    #[test]
    fn any_state_arrives_however_the_bytes_are_split() {
        let mut random = fastrand::Rng::with_seed(4);
        let (mut decoder, mut last) = (Decoder::default(), WandaState::default());
        for _ in 0..500 {
            let stick = dvec2(random.i8(-34..=34).into(), random.i8(-34..=34).into()) / 34.0;
            let state = WandaState {
                left: random.bool(),
                middle: random.bool(),
                right: random.bool(),
                stick,
            };
            let packet = state.encode(&last);
            let states = packet.chunks(random.usize(1..5)).flat_map(|bytes| decoder.feed(bytes));
            assert_eq!(states.last(), Some(state));
            last = state;
        }
    }

    #[test]
    fn the_stick_does_not_release_the_middle_button_and_a_lost_release_does_not_leave_it_down() {
        let middle =
            |bytes| Vec::from_iter(Decoder::default().feed(&hex(bytes)).iter().map(|it| it.middle));
        assert_eq!(middle("40 0 0 20  40 1 0  40 2 0  40 0 0 0"), [true, true, true, false]);
        assert_eq!(middle("40 0 0 20  40 1 0 20  40 0 0  40 0 0"), [true, true, true, false]);
    }

    #[test]
    fn rts_is_pulsed_and_silence_centres_the_stick_but_keeps_the_buttons() {
        let mut driver = WandaDriver::new(true);
        assert_eq!(driver.advance(&[], 0.0), [ProtocolOutput::SetRts(false)]);
        assert_eq!(driver.advance(&[], 0.1), [ProtocolOutput::SetRts(true)]);
        driver.advance(&GREETING, 0.2);
        assert_eq!(driver.advance(&hex("63 2F 22"), 1.0)[0], ProtocolOutput::Ready);
        assert_eq!(driver.advance(&[], 1.15), []);
        let held = WandaState { right: true, ..WandaState::default() };
        assert_eq!(driver.advance(&[], 1.25), [ProtocolOutput::Infer(held.reading())]);
        assert_eq!(driver.advance(&[], 60.0), []);
    }
}
