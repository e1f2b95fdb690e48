//! The system's fonts, for any script that the built-in ones lack.

use std::sync::LazyLock;

use egui::FontData;
use egui::epaint::text::{FallbackRequest, FontInsert};
use fontdb::{Database, FaceInfo, Style, Weight};
use skrifa::{FontRef, MetadataProvider};

/// They are not looked for until some text needs one.
static FONTS: LazyLock<Database> = LazyLock::new(|| {
    let mut fonts = Database::new();
    fonts.load_system_fonts();
    fonts
});

/// The plainest font that has the character that is asked for.
pub fn font_for(request: &FallbackRequest<'_>) -> Option<FontInsert> {
    let wanted = request.cluster.chars().next()?;
    let mut faces: Vec<&FaceInfo> = FONTS.faces().collect();
    faces.sort_by_key(|face| {
        let (name, boldness) = (&face.post_script_name, face.weight.0.abs_diff(Weight::NORMAL.0));
        (face.style != Style::Normal, boldness, face.monospaced, !name.contains("Sans"), name)
    });
    faces.into_iter().find_map(|face| {
        let data = FONTS.with_face_data(face.id, |bytes, index| {
            let font = FontRef::from_index(bytes, index).ok()?;
            // A font of bitmaps, as colour emoji are, has no outline to draw.
            font.outline_glyphs().get(font.charmap().map(wanted)?)?;
            Some(FontData { index, ..FontData::from_owned(bytes.to_vec()) })
        })??;
        Some(FontInsert::new(&face.post_script_name, data, Vec::new()))
    })
}
