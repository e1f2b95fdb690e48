//! The device's end of a pseudo-terminal.

use std::io::{self, Read, Write};
use std::time::Duration;

use serialport::{ClearBuffer, SerialPort, TTYPort};

/// With this many bytes unread, no host is listening.
const BACKLOG: u32 = 2048;

/// A serial line whose other end a host opens by name. None of its methods waits.
pub struct PseudoTerminal {
    device: TTYPort,
    /// Held open, so that the line outlives each host.
    host: TTYPort,
    name: String,
}

impl PseudoTerminal {
    /// Makes a new one.
    pub fn new() -> io::Result<Self> {
        let (device, host) = TTYPort::pair()?;
        // Unlike the originals, the copies are not left open in child processes.
        let (mut device, host) = (device.try_clone_native()?, host.try_clone_native()?);
        device.set_timeout(Duration::ZERO)?;
        Ok(Self { name: host.name().unwrap_or_default(), device, host })
    }

    /// The port that a host opens.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The bytes that the host has sent since the last call.
    pub fn receive(&mut self) -> Vec<u8> {
        let mut buffer = [0; 256];
        let length = self.device.read(&mut buffer).unwrap_or(0);
        buffer[..length].to_vec()
    }

    /// Sends bytes, which are lost if nobody reads them, as on a wire.
    pub fn send(&mut self, bytes: &[u8]) {
        if self.host.bytes_to_read().is_ok_and(|unread| unread > BACKLOG) {
            let _lost = self.host.clear(ClearBuffer::Input);
        }
        let _lost = self.device.write_all(bytes);
    }

    /// The speed that the host has set.
    pub fn baud(&self) -> Option<u32> {
        self.host.baud_rate().ok()
    }

    /// Sets a speed that no host sets, so that the next one to open the line shows.
    pub(super) fn forget_baud(&mut self) {
        let _unchanged = self.host.set_baud_rate(300);
    }
}
