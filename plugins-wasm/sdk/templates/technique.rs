use skein::technique::{Aim, Frame, Intent};

skein::technique!(start);

/// Comes once. What it returns is called for each input frame.
fn start() -> impl FnMut(&Frame) -> Intent {
    let length: f64 = skein::parameter("length");
    move |frame| {
        let pointer = frame.dominant.pose.map(|hand| hand.at(hand.ahead(length)));
        Intent { pointer, aim: Aim::Tip, ..Intent::usual(frame) }
    }
}
