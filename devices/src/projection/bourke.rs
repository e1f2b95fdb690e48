//! Paul Bourke's meshes: a kind, two counts, and then `x y u v i` for each point, from the bottom row.

use glam::DVec2;
use skein_space::WarpPoint;

use super::Fault;
use super::grid::Grid;

const MAX_POINTS: usize = 1 << 18;

/// For an output of this `aspect`. The file's intensity multiplies a signal that has this `gamma`.
pub(super) fn read(text: &str, aspect: f64, gamma: f64) -> Result<Grid, Fault> {
    let lines = text.lines().flat_map(|line| line.split('\r')).zip(1..);
    let lines = lines.map(|(line, number)| (line.split('#').next().unwrap_or_default(), number));
    let mut words =
        lines.flat_map(|(line, number)| line.split_whitespace().map(move |word| (word, number)));
    let mut next = |what: &str| {
        let (word, line) = words.next().ok_or_else(|| (None, format!("it ends before {what}")))?;
        let value = word.parse::<f64>().ok().filter(|value| value.is_finite());
        let word = String::from_iter(word.chars().take(20));
        value
            .map(|it| (it, line))
            .ok_or_else(|| (Some(line), format!("{what} must be a number, not {word:?}")))
    };
    let (kind, line) = next("the mesh's kind")?;
    if kind != 1.0 && kind != 2.0 {
        return Err((
            Some(line),
            "a Bourke mesh begins with 2 for a rectangular one, or 1 for a polar one".into(),
        ));
    }
    let [(columns, _), (rows, line)] = [next("the count of columns")?, next("the count of rows")?];
    if [columns, rows].iter().any(|it| *it < 2.0 || it.fract() != 0.0)
        || columns * rows > MAX_POINTS as f64
    {
        let cause = format!(
            "a mesh has at least 2 × 2 points and at most {MAX_POINTS}, not {columns} × {rows}"
        );
        return Err((Some(line), cause));
    }
    let (mut points, what) =
        (Vec::new(), format!("each of the five values of its {columns} × {rows} points"));
    for _ in 0..(columns * rows) as usize {
        let [x, y, u, v, i] = [(); 5].map(|()| next(&what).map(|it| it.0));
        let (output, picture, i) =
            (DVec2::new(1.0 + x? / aspect, 1.0 - y?) / 2.0, DVec2::new(u?, 1.0 - v?), i?);
        let is_used = i >= 0.0 && (picture - 0.5).abs().max_element() <= 0.5 + 1e-6;
        points.push(is_used.then(|| WarpPoint {
            gain: i.min(1.0).powf(gamma),
            ..WarpPoint::new(output, picture)
        }));
    }
    match words.next() {
        Some((_, line)) => {
            Err((Some(line), format!("it has more than its {columns} × {rows} points")))
        }
        None => Ok(Grid { columns: columns as usize, points, wraps: kind == 1.0 }),
    }
}
