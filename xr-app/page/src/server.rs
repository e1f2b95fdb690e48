//! Serving one page over HTTPS, at a path that cannot be guessed.
//!
//! Browsers offer WebXR only to a secure page. The certificate is made for each run and signed by
//! nobody, so a browser warns of it once.

use std::io::{self, Read, Write};
use std::net::{IpAddr, SocketAddr, TcpListener, TcpStream};
use std::sync::Arc;
use std::time::{Duration, Instant};

use rustls::pki_types::PrivatePkcs8KeyDer;
use rustls::{ServerConfig, ServerConnection, StreamOwned};
use sha2::{Digest, Sha256};

/// Each letter of the path is five random bits. None looks like another, as a headset's user types them.
const ALPHABET: &[u8; 32] = b"abcdefghijkmnpqrstuvwxyz23456789";
const PATH_LETTERS: usize = 20;
/// Further connections are closed until one of these ends.
const MAX_CONNECTIONS: usize = 64;
const MAX_REQUEST_BYTES: usize = 16 << 10;
/// How long a client has for its whole request, and then for each part of the answer.
const PATIENCE: Duration = Duration::from_secs(15);
const HEADERS: &str = "Connection: close\r\nCache-Control: no-store\r\n\
    Content-Security-Policy: frame-ancestors 'none'\r\nReferrer-Policy: no-referrer\r\n\
    X-Content-Type-Options: nosniff\r\n";

/// A socket that is bound, and what it will answer with.
#[derive(Debug)]
pub struct Server {
    listener: TcpListener,
    addresses: Vec<SocketAddr>,
    fingerprint: String,
    site: Site,
}

#[derive(Debug)]
struct Site {
    tls: Arc<ServerConfig>,
    path: String,
    html: String,
}

/// A connection that fails to read once its time is up, however slowly the bytes drip in.
struct Timed {
    socket: TcpStream,
    deadline: Instant,
}

impl Server {
    /// Listens at `address`, with a new path and a new certificate. Port 0 is any that is free.
    pub fn bind(address: SocketAddr, html: String) -> io::Result<Self> {
        let listener = TcpListener::bind(address)?;
        let addresses = reachable(listener.local_addr()?)?;
        let names = Vec::from_iter(addresses.iter().map(|address| address.ip().to_string()));
        let (tls, fingerprint) = self_signed(names).map_err(io::Error::other)?;

        let mut random = [0; PATH_LETTERS];
        getrandom::fill(&mut random).map_err(io::Error::other)?;
        let letters = random.map(|byte| char::from(ALPHABET[usize::from(byte) % ALPHABET.len()]));
        let path = String::from_iter(['/'].into_iter().chain(letters));
        Ok(Self { listener, addresses, fingerprint, site: Site { tls: tls.into(), path, html } })
    }

    /// The page's addresses. One that listens everywhere has one for each network.
    pub fn urls(&self) -> Vec<String> {
        self.addresses.iter().map(|at| format!("https://{at}{}", self.site.path)).collect()
    }

    /// The certificate's SHA-256, as browsers show it.
    pub fn fingerprint(&self) -> &str {
        &self.fingerprint
    }

    /// Answers for as long as the process lives.
    pub fn run(self) -> ! {
        let site = Arc::new(self.site);
        loop {
            match self.listener.accept() {
                Ok((socket, _)) if Arc::strong_count(&site) <= MAX_CONNECTIONS => {
                    let site = site.clone();
                    // A browser hangs up when it first sees the certificate, so failures are usual.
                    let _unserved = std::thread::Builder::new().spawn(move || site.serve(socket));
                }
                Ok(_) => {}
                // The process may be out of file descriptors for now.
                Err(_) => std::thread::sleep(Duration::from_millis(100)),
            }
        }
    }
}

/// Where others find a socket that is bound to `address`.
fn reachable(address: SocketAddr) -> io::Result<Vec<SocketAddr>> {
    if !address.ip().is_unspecified() {
        return Ok(vec![address]);
    }
    let mut found = Vec::from_iter(
        (if_addrs::get_if_addrs()?.into_iter())
            .filter(|it| it.ip().is_ipv4() == address.is_ipv4() && !it.is_link_local())
            .map(|it| it.ip()),
    );
    found.sort_by_key(IpAddr::is_loopback);
    Ok(found.into_iter().map(|ip| SocketAddr::new(ip, address.port())).collect())
}

type Failure = Box<dyn std::error::Error + Send + Sync>;

#[allow(deprecated, reason = "rustls prefers AWS-LC, which needs more than a C compiler")]
fn self_signed(names: Vec<String>) -> Result<(ServerConfig, String), Failure> {
    let (key, mut subject) = (rcgen::KeyPair::generate()?, rcgen::CertificateParams::new(names)?);
    subject.distinguished_name.push(rcgen::DnType::CommonName, "skein share");
    let certificate = subject.self_signed(&key)?;
    let digest = Sha256::digest(certificate.der());
    let fingerprint = digest.iter().map(|byte| format!("{byte:02x}")).collect();
    let key = PrivatePkcs8KeyDer::from(key.serialize_der());
    let tls = ServerConfig::builder_with_provider(rustls::crypto::ring::default_provider().into())
        .with_safe_default_protocol_versions()?
        .with_no_client_auth()
        .with_single_cert(vec![certificate.into()], key.into())?;
    Ok((tls, fingerprint))
}

impl Site {
    fn serve(&self, socket: TcpStream) -> io::Result<()> {
        socket.set_write_timeout(Some(PATIENCE))?;
        let session = ServerConnection::new(self.tls.clone()).map_err(io::Error::other)?;
        let mut stream =
            StreamOwned::new(session, Timed { socket, deadline: Instant::now() + PATIENCE });
        let (mut request, mut length) = (vec![0; MAX_REQUEST_BYTES], 0);
        let (head, body) = loop {
            match stream.read(&mut request[length..])? {
                0 => return Ok(()),
                count => length += count,
            }
            if let Some(answer) = self.answer(&request[..length]) {
                break answer;
            }
        };
        stream.write_all(head.as_bytes())?;
        stream.write_all(body.as_bytes())?;
        stream.conn.send_close_notify();
        stream.flush()
    }

    /// The head and the body of the answer, or `None` while the request is incomplete.
    fn answer(&self, bytes: &[u8]) -> Option<(String, &str)> {
        let mut headers = [httparse::EMPTY_HEADER; 100];
        let mut request = httparse::Request::new(&mut headers);
        let parsed = request.parse(bytes);
        let path = request.path.and_then(|path| path.split('?').next()).unwrap_or_default();
        // Comparing hashes takes as long however much of the path is right.
        let is_page = Sha256::digest(path) == Sha256::digest(&self.path);
        let (status, kind, body) = match (parsed, request.method) {
            (Ok(httparse::Status::Partial), _) if bytes.len() < MAX_REQUEST_BYTES => return None,
            (Ok(httparse::Status::Partial) | Err(_), _) => ("400 Bad Request", "plain", ""),
            (_, Some("GET" | "HEAD")) if is_page => ("200 OK", "html", &*self.html),
            _ => ("404 Not Found", "plain", "There is nothing at this address.\n"),
        };
        let head = format!(
            "HTTP/1.1 {status}\r\nContent-Type: text/{kind}; charset=utf-8\r\nContent-Length: {}\r\n{HEADERS}\r\n",
            body.len()
        );
        Some((head, if request.method == Some("HEAD") { "" } else { body }))
    }
}

impl Read for Timed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // A timeout of zero is an error, which ends the connection.
        let left = self.deadline.saturating_duration_since(Instant::now());
        self.socket.set_read_timeout(Some(left))?;
        self.socket.read(buffer)
    }
}

impl Write for Timed {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.socket.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.socket.flush()
    }
}
