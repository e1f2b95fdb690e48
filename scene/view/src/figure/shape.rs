//! The solids that a vertex can be.

/// The value of a vertex's `shape` attribute. Each solid fits in the sphere of the vertex's `size`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[allow(missing_docs, reason = "each is the solid of its name")]
pub enum Shape {
    #[default]
    Sphere,
    Cube,
    Box,
    Cone,
    Torus,
    Teapot,
    Tetrahedron,
    Octahedron,
    Dodecahedron,
    Icosahedron,
}

impl Shape {
    /// Every shape.
    pub const ALL: [Self; 10] = [
        Self::Sphere,
        Self::Cube,
        Self::Box,
        Self::Cone,
        Self::Torus,
        Self::Teapot,
        Self::Tetrahedron,
        Self::Octahedron,
        Self::Dodecahedron,
        Self::Icosahedron,
    ];

    /// Its name in files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Sphere => "sphere",
            Self::Cube => "cube",
            Self::Box => "box",
            Self::Cone => "cone",
            Self::Torus => "torus",
            Self::Teapot => "teapot",
            Self::Tetrahedron => "tetrahedron",
            Self::Octahedron => "octahedron",
            Self::Dodecahedron => "dodecahedron",
            Self::Icosahedron => "icosahedron",
        }
    }

    /// The shape of this [`name`](Self::name), in any case.
    pub fn parse(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|shape| shape.name().eq_ignore_ascii_case(name))
    }
}
