//! Latitudes and longitudes, however a file spells them.

use skein::{Domain, Graph, Result, Value};

use super::{Place, wrapped};
use crate::weights::{AUTO, MISSING};

/// One of the two coordinates.
struct Axis {
    noun: &'static str,
    /// What its attribute may be called.
    names: &'static [&'static str],
    /// The letters of the positive and the negative hemisphere.
    hemispheres: [char; 2],
    range: [f64; 2],
}

const LATITUDE: Axis = Axis {
    noun: "latitude",
    names: &["latitude", "lat"],
    hemispheres: ['N', 'S'],
    range: [-90.0, 90.0],
};
const LONGITUDE: Axis = Axis {
    noun: "longitude",
    names: &["longitude", "lon", "lng", "long"],
    hemispheres: ['E', 'W'],
    range: [-180.0, 360.0],
};

/// Each vertex's own place, if it has one. At least one has, unless there are none.
pub(super) fn given_places(graph: &Graph) -> Result<Vec<Option<Place>>> {
    if graph.vertex_count() == 0 {
        return Ok(Vec::new());
    }
    let both = LATITUDE.read(graph)?.into_iter().zip(LONGITUDE.read(graph)?);
    let place = |(vertex, pair)| match pair {
        (Some(latitude), Some(longitude)) => {
            Ok(Some(Place { latitude, longitude: wrapped(longitude) }))
        }
        (None, None) => Ok(None),
        (Some(_), None) => {
            Err(format!("the vertex {:?} has a latitude, but no longitude", graph.name(vertex)))
        }
        (None, Some(_)) => {
            Err(format!("the vertex {:?} has a longitude, but no latitude", graph.name(vertex)))
        }
    };
    let places = both.enumerate().map(place).collect::<std::result::Result<Vec<_>, _>>()?;
    if places.iter().all(Option::is_none) {
        return Err("no vertex has a latitude and a longitude".into());
    }
    Ok(places)
}

impl Axis {
    fn read(&self, graph: &Graph) -> Result<Vec<Option<f64>>> {
        let Self { noun, names, range: [least, most], .. } = *self;
        let (chosen, known) = (
            skein::parameter::<String>(&format!("{noun}-attribute")),
            graph.attribute_names(Domain::Vertex),
        );
        let usual =
            names.iter().find_map(|name| known.iter().find(|it| it.eq_ignore_ascii_case(name)));
        let name = if chosen == AUTO { usual } else { Some(&chosen) }.ok_or_else(|| {
            format!(
                "no vertex has the attribute {}; {noun}-attribute names another",
                names.join(" or ")
            )
        })?;
        let degrees = read(graph, name, "number of degrees", |text| self.parse(text))?;
        for (vertex, degrees) in degrees.iter().enumerate() {
            if let Some(degrees) = degrees.filter(|it| !(least..=most).contains(it)) {
                let is_swapped = noun == LATITUDE.noun && degrees.abs() <= 180.0;
                let hint = if is_swapped { "; are latitude and longitude swapped?" } else { "" };
                let vertex = graph.name(vertex);
                Err(format!(
                    "the vertex {vertex:?} has a {noun} of {degrees}, which is not from {least} to {most} degrees{hint}"
                ))?;
            }
        }
        Ok(degrees)
    }

    /// Takes `-33.9`, `33.9 S` and `33°54'0"S`.
    fn parse(&self, text: &str) -> Option<f64> {
        let (text, sign) = match text.strip_suffix(self.hemispheres) {
            Some(rest) if rest.starts_with('-') => return None,
            Some(rest) => (rest, if text.ends_with(self.hemispheres[1]) { -1.0 } else { 1.0 }),
            None => text.strip_prefix(['-', '−']).map_or((text, 1.0), |rest| (rest, -1.0)),
        };
        let parts = text.split(['°', '\'', '"', '′', '″', ' ']).filter(|part| !part.is_empty());
        let parts = parts.map(|part| part.parse().ok()).collect::<Option<Vec<f64>>>()?;
        let (whole, rest) =
            parts.split_first().filter(|(whole, rest)| **whole >= 0.0 && rest.len() <= 2)?;
        // Otherwise two coordinates in one cell would pass for degrees and minutes.
        let is_sexagesimal = whole.fract() == 0.0 && rest.iter().all(|it| (0.0..60.0).contains(it));
        let fraction = rest.iter().rev().fold(0.0, |sum, part| (sum + part) / 60.0);
        (rest.is_empty() || is_sexagesimal).then_some(sign * (whole + fraction))
    }
}

/// Each vertex's value of an attribute, which may be text that spells a number.
pub fn numbers(graph: &Graph, name: &str) -> Result<Vec<Option<f64>>> {
    read(graph, name, "number", |text| text.parse().ok())
}

fn read(
    graph: &Graph,
    name: &str,
    noun: &str,
    parse: impl Fn(&str) -> Option<f64>,
) -> Result<Vec<Option<f64>>> {
    let values = graph.attribute(Domain::Vertex, name);
    let values = values.ok_or_else(|| format!("no vertex has the attribute {name:?}"))?;
    let number = |(vertex, value)| {
        let text = match value {
            Some(Value::Text(text) | Value::Json(text)) => text,
            Some(Value::Boolean(flag)) => format!("{flag}"),
            number => return Ok(number.as_ref().and_then(Value::as_number)),
        };
        match parse(text.trim()) {
            Some(number) if number.is_finite() => Ok(Some(number)),
            _ if MISSING.iter().any(|word| word.eq_ignore_ascii_case(text.trim())) => Ok(None),
            _ => Err(format!(
                "the vertex {:?} has a {name} of \"{text:.60}\", which is no {noun}",
                graph.name(vertex)
            )
            .into()),
        }
    };
    values.into_iter().enumerate().map(number).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn degrees_are_read_in_their_usual_spellings_and_nothing_else_is() {
        for text in ["-33.5", "−33.5", "33.5S", "33.5° S", "33°30'S", "-33° 29′ 60″", "33 30 0 S"]
        {
            let expected = (!text.contains("60")).then_some(-33.5);
            assert_eq!(LATITUDE.parse(text), expected, "{text}");
        }
        for text in ["", "S", "33.5 E", "-33 S", "--3", "33,5", "48.85 2.35", "1 2 3 4", "north"] {
            assert_eq!(LATITUDE.parse(text), None, "{text}");
        }
    }
}
