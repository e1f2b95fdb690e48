//! Giving `egui` the fonts that every picture has.

use egui::epaint::text::{FallbackRequest, FontInsert};
use egui::{Context, FontData, FontDefinitions, FontFamily, Id};
use skein_fonts::Face;

/// The system's font for a character that the built-in ones lack.
pub fn font_for(request: &FallbackRequest<'_>) -> Option<FontInsert> {
    let Face { name, data, index } = Face::having(request.cluster.chars().next()?)?;
    Some(FontInsert::new(&name, FontData::from_blob(data, index), Vec::new()))
}

/// Makes a context write in a family of the system's, or with `None` in the built-in font.
pub fn choose(context: &Context, family: Option<&str>) {
    let present: Option<String> = context.data(|data| data.get_temp(Id::NULL)).flatten();
    if present.as_deref() == family {
        return;
    }
    context.data_mut(|data| data.insert_temp(Id::NULL, family.map(String::from)));
    let mut fonts = FontDefinitions::default();
    if let Some(Face { name, data, index }) = family.and_then(Face::of_family) {
        fonts.font_data.insert(name.to_string(), FontData::from_blob(data, index).into());
        fonts.families.entry(FontFamily::Proportional).or_default().insert(0, name.to_string());
    }
    context.set_fonts(fonts);
}
