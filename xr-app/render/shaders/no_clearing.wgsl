// In place of `clearing.wgsl`, for a picture that has no clearings and should not pay for them.

fn clear(view_index: u32, fragment: vec2f, depth: f32, radius: f32) {}
