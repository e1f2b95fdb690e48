//! The one place where a file's bytes become text, for graphs, rigs, recordings and studies alike.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
pub use encoding_rs::{Encoding, UTF_8};

/// How much the detector sees after the leading ASCII. It is far slower than the decoders.
const SAMPLE_BYTES: usize = 1 << 15;

/// The text, the encoding that it turned out to have, and whether any bytes were malformed.
///
/// A byte order mark decides the encoding; else the one that is `named`; else `chardetng`.
pub fn decode<'a>(
    bytes: &'a [u8],
    named: Option<&'static Encoding>,
) -> (Cow<'a, str>, &'static Encoding, bool) {
    named.unwrap_or_else(|| detect(bytes)).decode(bytes)
}

fn detect(bytes: &[u8]) -> &'static Encoding {
    let end = bytes.len().min(Encoding::ascii_valid_up_to(bytes) + SAMPLE_BYTES);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[..end], end == bytes.len());
    detector.guess(None, Utf8Detection::Allow)
}
