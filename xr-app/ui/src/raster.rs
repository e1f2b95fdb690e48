//! Thin lines and small discs, painted into a picture by the processor. Thousands of them then
//! cost a frame no more than one rectangle does.

use egui::{Color32, ColorImage, Pos2, Vec2};

/// A picture whose middle is the origin of the points that are painted in it.
pub struct Raster {
    pub image: ColorImage,
    pixels_per_point: f32,
    middle: Vec2,
}

impl Raster {
    /// A clear one, of this `size` in points.
    pub fn new(size: Vec2, pixels_per_point: f32) -> Self {
        let pixels = (size * pixels_per_point).round();
        let image =
            ColorImage::filled([pixels.x as usize, pixels.y as usize], Color32::TRANSPARENT);
        Self { image, pixels_per_point, middle: pixels / 2.0 }
    }

    /// A line of one pixel's width.
    pub fn line(&mut self, ends: [Pos2; 2], color: Color32) {
        let [from, to] = ends.map(|end| self.pixel(end));
        // Each step is a pixel along the longer axis, and is shared by two pixels across it.
        let (along, across) =
            if (to - from).x.abs() >= (to - from).y.abs() { (0, 1) } else { (1, 0) };
        let (from, to) = if from[along] <= to[along] { (from, to) } else { (to, from) };
        let slope = (to[across] - from[across]) / (to[along] - from[along]).max(1e-6);
        let last = to[along].min(2.0 * self.middle[along]).round() as i32;
        for step in from[along].max(0.0).round() as i32..last {
            let level = from[across] + (step as f32 + 0.5 - from[along]) * slope - 0.5;
            let (row, share) = (level.floor() as i32, level - level.floor());
            for (row, share) in [(row, 1.0 - share), (row + 1, share)] {
                self.blend(if along == 0 { [step, row] } else { [row, step] }, color, share);
            }
        }
    }

    pub fn disc(&mut self, centre: Pos2, diameter: f32, color: Color32) {
        let (centre, reach) = (self.pixel(centre), diameter / 2.0 * self.pixels_per_point + 0.5);
        let span = |at: f32| (at - reach).round() as i32..(at + reach).round() as i32;
        for y in span(centre.y) {
            for x in span(centre.x) {
                let away = (Vec2::new(x as f32 + 0.5, y as f32 + 0.5) - centre).length_sq().sqrt();
                self.blend([x, y], color, (reach - away).clamp(0.0, 1.0));
            }
        }
    }

    fn pixel(&self, point: Pos2) -> Vec2 {
        point.to_vec2() * self.pixels_per_point + self.middle
    }

    fn blend(&mut self, [x, y]: [i32; 2], color: Color32, share: f32) {
        let ([width, height], x, y) = (self.image.resolution(), x as usize, y as usize);
        if x < width && y < height {
            let pixel = &mut self.image.pixels_mut()[y * width + x];
            *pixel = pixel.blend(color.gamma_multiply_u8((share * 255.0) as u8));
        }
    }
}

#[cfg(test)]
mod tests {
    use egui::{pos2, vec2};

    use super::*;

    /// How many pixels' worth is covered, and where the middle of that is.
    fn ink(paint: impl FnOnce(&mut Raster)) -> (f32, Vec2) {
        let mut raster = Raster::new(vec2(20.0, 10.0), 2.0);
        paint(&mut raster);
        let (mut total, mut moment) = (0.0, Vec2::ZERO);
        for (index, pixel) in raster.image.pixels().iter().enumerate() {
            let share = f32::from(pixel.a()) / 255.0;
            total += share;
            moment += vec2((index % 40) as f32 + 0.5, (index / 40) as f32 + 0.5) * share;
        }
        (total, moment / total)
    }

    #[test]
    fn shapes_cover_their_area_in_their_place_and_are_cut_at_the_edge() {
        let white = Color32::WHITE;
        for (seen, area, middle) in [
            (ink(|it| it.disc(pos2(3.0, -1.0), 4.0, white)), 50.3, vec2(26.0, 8.0)),
            (ink(|it| it.line([pos2(1.0, 4.0), pos2(-2.0, -3.0)], white)), 14.0, vec2(19.0, 11.0)),
            (ink(|it| it.line([pos2(-1e4, 1.0), pos2(1e4, 1.0)], white)), 40.0, vec2(20.0, 12.0)),
        ] {
            assert!((seen.0 - area).abs() < 1.0 && (seen.1 - middle).length() < 0.1, "{seen:?}");
        }
    }
}
