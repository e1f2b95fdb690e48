//! Serial ports and sockets: the only I/O between a protocol and its device.

use std::io::{self, ErrorKind, Read, Write};
use std::net::{IpAddr, Ipv4Addr, SocketAddr, TcpStream, ToSocketAddrs, UdpSocket};
use std::time::Duration;

use serialport::{DataBits, SerialPort};

use crate::protocol::{DeviceError, Protocol, ProtocolOutput};
use crate::rig::DeviceLink;
use crate::wanda;

/// The longest that a read waits, and so how often a protocol is told the time.
const TICK: Duration = Duration::from_millis(10);
const CONNECT_TIMEOUT: Duration = Duration::from_secs(1);

#[cfg(unix)]
type NativePort = serialport::TTYPort;
#[cfg(windows)]
type NativePort = serialport::COMPort;

/// An open way to a device.
pub(crate) struct Connection {
    /// The connection's name in messages.
    name: String,
    transport: Transport,
    /// Room for the largest datagram.
    buffer: Vec<u8>,
}

enum Transport {
    Serial(NativePort),
    Stream(TcpStream),
    Datagrams(UdpSocket),
}

impl Connection {
    pub fn open(link: &DeviceLink) -> Result<Self, DeviceError> {
        let (name, transport) = match link {
            DeviceLink::Flock { port, baud, .. } => {
                (port.clone(), serial(port, *baud, DataBits::Eight)?)
            }
            DeviceLink::Wanda { port } => {
                (port.clone(), serial(port, wanda::BAUD, DataBits::Seven)?)
            }
            DeviceLink::Vrpn { server, .. } => {
                let fault = |error| {
                    DeviceError::Other(format!("no VRPN server answers at {server}: {error}"))
                };
                (server.clone(), connect(server).map_err(fault)?)
            }
            DeviceLink::Dtrack { listen, sender } => (listen.to_string(), bind(*listen, *sender)?),
            DeviceLink::OpenXr => {
                return Err(DeviceError::Other("OpenXR has no line to open".into()));
            }
        };
        Ok(Self { name, transport, buffer: vec![0; 1 << 16] })
    }

    /// Turns RTS off, and says whether the line has it: a pseudo-terminal has not.
    pub fn clear_rts(&mut self) -> bool {
        let Transport::Serial(port) = &mut self.transport else { return false };
        port.write_request_to_send(false).is_ok()
    }

    /// The bytes that arrive within a tick: a datagram with its sender, part of a stream, or none.
    pub fn read(&mut self) -> Result<(&[u8], Option<SocketAddr>), DeviceError> {
        let mut sender = None;
        let (outcome, can_end) = match &mut self.transport {
            Transport::Serial(port) => (port.read(&mut self.buffer), true),
            Transport::Stream(stream) => (stream.read(&mut self.buffer), true),
            Transport::Datagrams(socket) => {
                let received = socket.recv_from(&mut self.buffer);
                sender = received.as_ref().ok().map(|&(_, sender)| sender);
                (received.map(|(length, _)| length), false)
            }
        };
        match outcome.map_err(|error| error.kind()) {
            Ok(length) if length > 0 || !can_end => Ok((&self.buffer[..length], sender)),
            Err(ErrorKind::TimedOut | ErrorKind::WouldBlock | ErrorKind::Interrupted) => {
                Ok((&[], None))
            }
            _ => Err(DeviceError::Unplugged(self.name.clone())),
        }
    }

    /// Does what an output asks of the connection, if anything.
    pub fn perform(&mut self, action: &ProtocolOutput) -> Result<(), DeviceError> {
        let outcome = match (action, &mut self.transport) {
            (ProtocolOutput::Send(bytes), Transport::Serial(port)) => port.write_all(bytes),
            (ProtocolOutput::Send(bytes), Transport::Stream(stream)) => stream.write_all(bytes),
            (ProtocolOutput::SetRts(on), Transport::Serial(port)) => {
                port.write_request_to_send(*on).map_err(Into::into)
            }
            (ProtocolOutput::SetBaud(baud), Transport::Serial(port)) => {
                port.set_baud_rate(*baud).map_err(Into::into)
            }
            _ => Ok(()),
        };
        outcome.map_err(|_| DeviceError::Unplugged(self.name.clone()))
    }

    /// Gives `protocol` a tick's bytes, at the time that `clock` tells then, and does as it says.
    pub fn step(
        &mut self,
        protocol: &mut dyn Protocol,
        clock: impl FnOnce() -> f64,
    ) -> Result<Vec<ProtocolOutput>, DeviceError> {
        self.step_overheard(protocol, clock, |_, _| {})
    }

    /// The same, and a datagram is given to `overhear` too.
    pub fn step_overheard(
        &mut self,
        protocol: &mut dyn Protocol,
        clock: impl FnOnce() -> f64,
        overhear: impl FnOnce(SocketAddr, &[u8]),
    ) -> Result<Vec<ProtocolOutput>, DeviceError> {
        let actions = match self.read()? {
            (bytes, Some(sender)) => {
                overhear(sender, bytes);
                protocol.advance_from(sender, bytes, clock())
            }
            (bytes, None) => protocol.advance(bytes, clock()),
        };
        actions.iter().try_for_each(|action| self.perform(action))?;
        Ok(actions)
    }
}

impl Drop for Connection {
    /// Nothing can be done about a port that fails as it closes.
    fn drop(&mut self) {
        if let Transport::Serial(port) = &mut self.transport {
            let _closing = port.flush();
            // A pseudo-terminal would stay exclusive for as long as its far end is open.
            #[cfg(unix)]
            let _closing = port.set_exclusive(false);
        }
    }
}

fn serial(name: &str, baud: u32, bits: DataBits) -> Result<Transport, DeviceError> {
    // A Wanda draws its power from DTR and RTS. A Flock ignores DTR.
    let builder = serialport::new(name, baud).data_bits(bits).dtr_on_open(true).timeout(TICK);
    builder.open_native().map(Transport::Serial).map_err(|error| serial_fault(name, &error))
}

fn serial_fault(name: &str, error: &serialport::Error) -> DeviceError {
    use serialport::ErrorKind::{Io, NoDevice};

    match error.kind() {
        Io(ErrorKind::NotFound) => DeviceError::NoPort(name.into()),
        Io(ErrorKind::PermissionDenied) => DeviceError::NoPermission(name.into()),
        // Windows gives this for a port that is absent, too.
        NoDevice if cfg!(unix) || is_listed(name) => DeviceError::Busy(name.into()),
        NoDevice => DeviceError::NoPort(name.into()),
        _ => DeviceError::Other(format!("{name} does not open as a serial port: {error}")),
    }
}

fn is_listed(name: &str) -> bool {
    let ports = serialport::available_ports().unwrap_or_default();
    ports.iter().any(|port| port.port_name.eq_ignore_ascii_case(name))
}

fn connect(server: &str) -> io::Result<Transport> {
    let mut outcome = Err(io::Error::other("the name has no address"));
    for address in server.to_socket_addrs()? {
        outcome = outcome.or_else(|_| TcpStream::connect_timeout(&address, CONNECT_TIMEOUT));
    }
    let stream = outcome?;
    stream.set_nodelay(true)?;
    stream.set_read_timeout(Some(TICK))?;
    stream.set_write_timeout(Some(CONNECT_TIMEOUT))?;
    Ok(Transport::Stream(stream))
}

/// Joins a multicast group on the network that leads to its `sender`, or else on the usual one.
fn join(group: Ipv4Addr, port: u16, sender: Option<IpAddr>) -> io::Result<UdpSocket> {
    // Windows cannot bind to a group.
    let socket =
        UdpSocket::bind((if cfg!(windows) { Ipv4Addr::UNSPECIFIED } else { group }, port))?;
    let mut interface = Ipv4Addr::UNSPECIFIED;
    if let Some(sender) = sender {
        // This sends nothing, and only looks the route up.
        let route = UdpSocket::bind((interface, 0))?;
        route.connect((sender.to_canonical(), port))?;
        if let IpAddr::V4(own) = route.local_addr()?.ip() {
            interface = own;
        }
    }
    socket.join_multicast_v4(&group, &interface).map(|()| socket)
}

fn bind(address: SocketAddr, sender: Option<IpAddr>) -> Result<Transport, DeviceError> {
    let socket = match address.ip() {
        IpAddr::V4(group) if group.is_multicast() => join(group, address.port(), sender),
        _ => UdpSocket::bind(address),
    };
    let socket = socket.and_then(|socket| socket.set_read_timeout(Some(TICK)).map(|()| socket));
    socket.map(Transport::Datagrams).map_err(|error| match error.kind() {
        ErrorKind::AddrInUse => DeviceError::Busy(address.to_string()),
        ErrorKind::AddrNotAvailable => {
            DeviceError::Other(format!("{} is not an address of this machine", address.ip()))
        }
        _ => DeviceError::Other(format!("cannot listen at {address}: {error}")),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Tests often run as root, whom no real port refuses.
    #[test]
    fn a_port_without_permission_is_told_from_one_that_is_absent() {
        let fault = |kind: ErrorKind| serial_fault("port", &io::Error::from(kind).into());
        assert_eq!(fault(ErrorKind::PermissionDenied), DeviceError::NoPermission("port".into()));
        assert_eq!(fault(ErrorKind::NotFound), DeviceError::NoPort("port".into()));
    }
}
