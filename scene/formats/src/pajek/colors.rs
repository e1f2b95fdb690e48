//! Pajek's names for colours that CSS does not have.

use skein_scene::Color;

/// Most are dvips's, which defines them in CMYK. These are PostScript's conversions of them.
const NAMES: [(&str, u32); 36] = [
    ("Apricot", 0xffad7a),
    ("Bittersweet", 0xc20300),
    ("BlueGreen", 0x26ffab),
    ("BrickRed", 0xb80000),
    ("BurntOrange", 0xff7d00),
    ("Canary", 0xffff80),
    ("CarnationPink", 0xff5eff),
    ("Cerulean", 0x0fe3ff),
    ("Dandelion", 0xffb529),
    ("Emerald", 0x00ff80),
    ("JungleGreen", 0x03ff7a),
    ("LFadedGreen", 0xe6ffcc),
    ("LSkyBlue", 0xd9f2ff),
    ("LightMagenta", 0xffccff),
    ("LightOrange", 0xffccb2),
    ("LightPurple", 0xccccff),
    ("Mahogany", 0xa60000),
    ("Melon", 0xff8a80),
    ("Mulberry", 0xa314fa),
    ("NavyBlue", 0x0f75ff),
    ("OliveGreen", 0x009900),
    ("Peach", 0xff804d),
    ("Periwinkle", 0x6e73ff),
    ("PineGreen", 0x00bf29),
    ("ProcessBlue", 0x0affff),
    ("RawSienna", 0x8c0000),
    ("RedOrange", 0xff3b21),
    ("RedViolet", 0x9600a8),
    ("Rhodamine", 0xff2eff),
    ("RoyalPurple", 0x4019ff),
    ("RubineRed", 0xff00de),
    ("Sepia", 0x4d0000),
    ("TealBlue", 0x1ffaa3),
    ("VioletRed", 0xff30ff),
    ("WildStrawberry", 0xff0a9c),
    ("YellowOrange", 0xff9400),
];

pub fn named(name: &str) -> Option<Color> {
    NAMES
        .iter()
        .find(|(known, _)| known.eq_ignore_ascii_case(name))
        .map(|&(_, rgb)| Color::hex(rgb))
}
