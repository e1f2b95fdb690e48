//! The built-in font, and those of the system.

use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use fontdb::{Database, FaceInfo, ID, Style, Weight};
use skrifa::{FontRef, MetadataProvider};

/// They are not looked for until some text needs one.
static SYSTEM: LazyLock<Database> = LazyLock::new(|| {
    let mut fonts = Database::new();
    fonts.load_system_fonts();
    fonts
});
static LOADED: Mutex<BTreeMap<ID, Face>> = Mutex::new(BTreeMap::new());

/// One font of one weight and slant.
#[derive(Clone)]
pub struct Face {
    /// Its PostScript name, which no other face has.
    pub name: Arc<str>,
    /// Its file.
    pub data: Arc<dyn AsRef<[u8]> + Send + Sync>,
    /// Which face of that file it is.
    pub index: u32,
}

impl Face {
    /// The font that is part of the program. It has Latin, Greek and Cyrillic letters.
    pub fn built_in() -> Self {
        let data = Arc::new(epaint_default_fonts::UBUNTU_LIGHT);
        Self { name: "Ubuntu-Light".into(), data, index: 0 }
    }

    /// The plainest face of the system's family of this name, in any case.
    pub fn of_family(family: &str) -> Option<Self> {
        let is_named =
            |face: &&FaceInfo| face.families.iter().any(|it| it.0.eq_ignore_ascii_case(family));
        plainest_first().into_iter().filter(is_named).find_map(Self::load)
    }

    /// That of a `family` if one is wanted and is there, and else the built-in font.
    pub fn chosen(family: Option<&str>) -> Self {
        family.and_then(Self::of_family).unwrap_or_else(Self::built_in)
    }

    /// The system's plainest face that has a character.
    pub fn having(letter: char) -> Option<Self> {
        let has = |face: &&FaceInfo| {
            SYSTEM.with_face_data(face.id, |bytes, index| has_outline(bytes, index, letter))
                == Some(true)
        };
        plainest_first().into_iter().filter(has).find_map(Self::load)
    }

    /// Whether it can draw a character.
    pub fn has(&self, letter: char) -> bool {
        has_outline((*self.data).as_ref(), self.index, letter)
    }

    pub(crate) fn units_per_em(&self) -> f32 {
        let font = FontRef::from_index((*self.data).as_ref(), self.index).ok();
        let unscaled =
            |font: FontRef<'_>| font.metrics(skrifa::instance::Size::unscaled(), &[][..]);
        font.map_or(1000.0, |font| unscaled(font).units_per_em.max(1).into())
    }

    fn load(face: &FaceInfo) -> Option<Self> {
        let mut loaded = LOADED.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = loaded.get(&face.id) {
            return Some(known.clone());
        }
        let data = Arc::new(SYSTEM.with_face_data(face.id, |bytes, _| bytes.to_vec())?);
        let name = face.post_script_name.as_str().into();
        Some(loaded.entry(face.id).or_insert(Self { name, data, index: face.index }).clone())
    }
}

/// The names of the system's families, in order.
pub fn families() -> Vec<String> {
    let mut names =
        Vec::from_iter(SYSTEM.faces().filter_map(|it| Some(it.families.first()?.0.clone())));
    names.sort_unstable();
    names.dedup();
    names
}

fn plainest_first() -> Vec<&'static FaceInfo> {
    let mut faces = Vec::from_iter(SYSTEM.faces());
    faces.sort_by_key(|face| {
        let (name, boldness) = (&face.post_script_name, face.weight.0.abs_diff(Weight::NORMAL.0));
        let is_stretched = face.stretch != fontdb::Stretch::Normal;
        (
            face.style != Style::Normal,
            boldness,
            is_stretched,
            face.monospaced,
            !name.contains("Sans"),
            name,
        )
    });
    faces
}

/// A font of bitmaps, as colour emoji are, has no outline to draw.
fn has_outline(bytes: &[u8], index: u32, letter: char) -> bool {
    let outline =
        |font: FontRef<'_>| font.outline_glyphs().get(font.charmap().map(letter)?).map(drop);
    FontRef::from_index(bytes, index).ok().and_then(outline).is_some()
}
