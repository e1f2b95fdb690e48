//! Fetching a file over HTTP, within limits, and from no other host than the one that was named.

use std::io;
use std::sync::Arc;
use std::time::{Duration, Instant};

use ureq::http::{Uri, header};
use ureq::tls::{RootCerts, TlsConfig};

use crate::bounded::{read_up_to, too_large};

/// For one file, with its redirects.
pub const MAX_TIME: Duration = Duration::from_secs(300);
/// For connecting, and again for the first byte of an answer.
const MAX_SILENCE: Duration = Duration::from_secs(20);
const MAX_REDIRECTS: usize = 5;

/// The file at a URL. One that is not there is the error [`io::ErrorKind::NotFound`].
pub fn download(url: &str, max_bytes: u64, max_time: Duration) -> io::Result<Vec<u8>> {
    let (start, mut url) =
        (Instant::now(), url.replace(' ', "%20").parse::<Uri>().map_err(io::Error::other)?);
    let explain = |error: ureq::Error| match error {
        ureq::Error::Timeout(_) if start.elapsed() >= max_time => too_slow(max_time),
        ureq::Error::Timeout(_) => {
            io::Error::other(format!("it did not answer in {} s", MAX_SILENCE.as_secs()))
        }
        other => io::Error::other(other),
    };
    for _ in 0..=MAX_REDIRECTS {
        let mut response =
            agent(max_time.saturating_sub(start.elapsed())).get(&url).call().map_err(explain)?;
        let status = response.status();
        match response.headers().get(header::LOCATION).and_then(|it| it.to_str().ok()) {
            Some(location) if status.is_redirection() => url = redirected(&url, location)?,
            _ if !status.is_success() => {
                // Stores such as S3 say "forbidden" of a file that is not there.
                let is_absent = [403, 404, 410].contains(&status.as_u16());
                let kind = if is_absent { io::ErrorKind::NotFound } else { io::ErrorKind::Other };
                return Err(io::Error::new(kind, format!("the server answered {status}")));
            }
            _ if response.body().content_length() > Some(max_bytes) => {
                return Err(too_large(max_bytes));
            }
            _ => {
                let bytes = read_up_to(response.body_mut().as_reader(), max_bytes);
                return bytes.map_err(|error| {
                    if start.elapsed() >= max_time { too_slow(max_time) } else { error }
                });
            }
        }
    }
    Err(io::Error::other(format!("it redirects more than {MAX_REDIRECTS} times")))
}

pub fn too_slow(limit: Duration) -> io::Error {
    io::Error::new(
        io::ErrorKind::TimedOut,
        format!("it took longer than the limit of {} s", limit.as_secs_f64()),
    )
}

#[allow(
    deprecated,
    reason = "rustls prefers AWS-LC, which needs more than a C compiler on some systems"
)]
fn agent(time: Duration) -> ureq::Agent {
    let tls = TlsConfig::builder().root_certs(RootCerts::PlatformVerifier);
    let tls =
        tls.unversioned_rustls_crypto_provider(Arc::new(rustls::crypto::ring::default_provider()));
    let config = ureq::Agent::config_builder().tls_config(tls.build()).user_agent("skein");
    let config = config.max_redirects(0).http_status_as_error(false).timeout_global(Some(time));
    config
        .timeout_connect(Some(MAX_SILENCE))
        .timeout_recv_response(Some(MAX_SILENCE))
        .build()
        .into()
}

/// Where a redirect leads, if that is on the same server, or from its HTTP to its HTTPS.
fn redirected(from: &Uri, location: &str) -> io::Result<Uri> {
    let (scheme, server) =
        (from.scheme_str().unwrap_or_default(), from.authority().map_or("", |it| it.as_str()));
    let folder = from.path().rsplit_once('/').map_or("", |it| it.0);
    let whole = match location {
        _ if location.split(['/', '?']).next().is_some_and(|first| first.ends_with(':')) => {
            location.into()
        }
        _ if location.starts_with("//") => format!("{scheme}:{location}"),
        _ if location.starts_with('/') => format!("{scheme}://{server}{location}"),
        _ => format!("{scheme}://{server}{folder}/{location}"),
    };
    let to: Uri = whole.parse().map_err(io::Error::other)?;
    let is_same_server = to.host() == from.host() && to.port() == from.port();
    if is_same_server && [Some(scheme), Some("https")].contains(&to.scheme_str()) {
        return Ok(to);
    }
    Err(io::Error::other(format!(
        "it redirects to an address that you did not give; if you trust it, give it yourself: {whole}"
    )))
}

#[cfg(test)]
mod tests {
    use std::io::{Read, Write};
    use std::net::TcpListener;

    use super::*;

    /// A server on loopback that sends this to everyone, and then holds the connection open.
    fn serving(answer: &'static str) -> String {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}/a/b", listener.local_addr().unwrap());
        std::thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                _ = stream.read(&mut [0; 4096]);
                _ = write!(stream, "HTTP/1.1 {answer}");
                _ = stream.read_to_end(&mut Vec::new());
            }
        });
        url
    }

    #[test]
    fn each_limit_ends_a_download_with_its_name() {
        assert_eq!(
            download(&serving("200 OK\r\nContent-Length: 2\r\n\r\nab"), 2, MAX_TIME).unwrap(),
            b"ab"
        );
        for (answer, time, phrase) in [
            ("200 OK\r\nContent-Length: 3\r\n\r\n", MAX_TIME, "larger than the limit of 2 bytes"),
            (
                "200 OK\r\nConnection: close\r\n\r\nabc",
                MAX_TIME,
                "larger than the limit of 2 bytes",
            ),
            (
                "200 OK\r\nContent-Length: 2\r\n\r\na",
                Duration::from_millis(200),
                "longer than the limit of 0.2 s",
            ),
            (
                "302 Found\r\nLocation: c\r\nContent-Length: 0\r\n\r\n",
                MAX_TIME,
                "more than 5 times",
            ),
            ("500 Oops\r\nContent-Length: 0\r\n\r\n", MAX_TIME, "500"),
        ] {
            let message = download(&serving(answer), 2, time).unwrap_err().to_string();
            assert!(message.contains(phrase), "{message}");
        }
    }

    #[test]
    fn a_redirect_stays_on_its_server() {
        let to = |from: &str, location| {
            redirected(&from.parse().unwrap(), location).ok().map(|it| it.to_string())
        };
        for (location, expected) in [
            ("c", "http://lab.test/a/c"),
            ("/c", "http://lab.test/c"),
            ("https://lab.test/c", "https://lab.test/c"),
        ] {
            assert_eq!(to("http://lab.test/a/b", location).as_deref(), Some(expected));
        }
        for location in [
            "//other.test/",
            "https://lab.test:81/",
            "https://lab.test@other.test/",
            "http://lab.test/",
            "file:///a",
        ] {
            assert_eq!(to("https://lab.test/a/b", location), None, "{location}");
        }
    }
}
