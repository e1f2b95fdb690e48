//! GEM in three dimensions, with the constants of the original, in units of the wanted edge length.

#![no_main]

use bundled::forest;
use bundled::organic::scaling::jitter;
use bundled::organic::{self, Method, Options, Part};
use skein::glam::{Vec3, Vec4};
use skein::{Graph, Result, Rng, Vertex};

skein::plugin!(run);

const MAX_VERTICES: usize = 20_000;
/// Up to this size, the centre is found by a search from every vertex.
const MAX_FOR_EXACT_CENTRE: usize = 1000;
const MOVES_TO_INSERT: usize = 10;
/// The share of the work that inserting stands for.
const INSERTING: f32 = 0.2;
const COLDEST: f32 = 1.0 / 64.0;

struct Phase {
    first_heat: f32,
    most_heat: f32,
    last_heat: f32,
    gravity: f32,
    oscillation: f32,
    rotation: f32,
    shake: f32,
}

#[rustfmt::skip]
const INSERT: Phase = Phase {
    first_heat: 0.3, most_heat: 1.0, last_heat: 0.05, gravity: 0.05, oscillation: 0.4, rotation: 0.5, shake: 0.2,
};
#[rustfmt::skip]
const ARRANGE: Phase = Phase {
    first_heat: 1.0, most_heat: 1.5, last_heat: 0.02, gravity: 0.1, oscillation: 0.4, rotation: 0.9, shake: 0.3,
};

#[derive(Clone, Copy, Default)]
struct State {
    /// How far the vertex moves at a time.
    heat: f32,
    direction: Vec3,
    /// The sum of its turns, in which opposite ones cancel.
    gauge: Vec3,
}

struct Gem {
    states: Vec<State>,
    /// For each vertex that has not been inserted, how many of its neighbours have.
    waiting: Vec<Option<usize>>,
    /// The vertices in the order of their insertion.
    inserted: Vec<Vertex>,
    /// The inserted vertices' x, y and z, by place in that order, four to a vector; and the sum.
    columns: Vec<[Vec4; 3]>,
    places: Vec<usize>,
    sum: Vec3,
}

fn run(graph: &mut Graph) -> Result {
    let components = graph.adjacency().search(graph.vertices());
    if let Some(tree) = components.trees().find(|tree| tree.len() > MAX_VERTICES) {
        return Err(format!(
            "a component has {} vertices, and its time grows with their square, so it takes at most \
             {MAX_VERTICES}; force takes any number",
            tree.len()
        )
        .into());
    }
    organic::lay_out(graph, Options::PLAIN, |_, part, _| {
        Box::new(Gem {
            states: vec![State::default(); part.len()],
            waiting: vec![Some(0); part.len()],
            inserted: Vec::new(),
            columns: Vec::new(),
            places: vec![0; part.len()],
            sum: Vec3::ZERO,
        })
    })
}

impl Method for Gem {
    fn start(&mut self, part: &Part, _: &mut Rng) -> Vec<Vec4> {
        let adjacency = &part.adjacency;
        let eccentricity = |&vertex: &Vertex| adjacency.search([vertex]).depth.into_iter().max();
        let centre = match part.len() {
            ..=MAX_FOR_EXACT_CENTRE => adjacency.vertices().min_by_key(eccentricity).unwrap_or(0),
            _ => forest::middles(adjacency, &adjacency.search([0]))[0],
        };
        let mut points = vec![Vec4::NAN; part.len()];
        self.admit(part, &mut points, centre, Vec3::ZERO);
        points
    }

    fn share(&self, round: usize) -> Option<f32> {
        let count = self.states.len();
        if self.inserted.len() < count {
            return Some(INSERTING * self.inserted.len() as f32 / count as f32);
        }
        let heat =
            (self.states.iter().map(|it| it.heat * it.heat).sum::<f32>() / count as f32).sqrt();
        let cooled = (heat.ln() / ARRANGE.last_heat.ln()).clamp(0.0, 1.0);
        let rounds_left = (4 * count).max(100).saturating_sub(round);
        (cooled < 1.0 && rounds_left > 0).then_some(INSERTING + (1.0 - INSERTING) * cooled)
    }

    fn caption(&self, round: usize) -> Option<String> {
        Some(match (round + 1).checked_sub(self.states.len()) {
            None | Some(0) => format!("Inserting: {} of {}", round + 1, self.states.len()),
            Some(round) => format!("Arranging: round {round}"),
        })
    }

    fn relax(&mut self, part: &Part, points: &mut [Vec4], _: f32, random: &mut Rng) {
        let candidates =
            self.waiting.iter().enumerate().filter_map(|(it, placed)| Some((it, (*placed)?)));
        let Some((vertex, placed)) = candidates.rev().max_by_key(|&(_, placed)| placed) else {
            // Pins have moved since the last round.
            (0..points.len())
                .for_each(|vertex| self.put(points, vertex, points[vertex].truncate()));
            let mut order = self.inserted.clone();
            random.shuffle(&mut order);
            return order
                .into_iter()
                .for_each(|it| self.displace(part, points, it, &ARRANGE, random));
        };
        let neighbours = part.adjacency.of(vertex).filter(|&it| self.waiting[it].is_none());
        let mean = neighbours.map(|it| points[it].truncate()).sum::<Vec3>() / placed as f32;
        self.admit(part, points, vertex, mean);
        for _ in 0..MOVES_TO_INSERT {
            if self.states[vertex].heat > INSERT.last_heat {
                self.displace(part, points, vertex, &INSERT, random);
            }
        }
        if self.inserted.len() == part.len() {
            self.states.fill(State { heat: ARRANGE.first_heat, ..State::default() });
        }
    }

    fn unit(&self, part: &Part, points: &[Vec4]) -> f32 {
        part.mean_length(points)
    }

    fn resume(&mut self, part: &Part, points: &[Vec4], _: &mut Rng) -> f32 {
        let scale = organic::balanced_scale(points, |points| {
            self.take_over(part, points);
            let impulse = |vertex| self.impulse(part, points, vertex, &ARRANGE);
            vec![
                (0..points.len())
                    .flat_map(|vertex| impulse(vertex).extend(0.0).to_array())
                    .collect(),
            ]
        });
        self.states.fill(State { heat: COLDEST, ..State::default() });
        scale
    }
}

fn mass(part: &Part, vertex: Vertex) -> f32 {
    1.0 + part.adjacency.degree(vertex) as f32 / 3.0
}

impl Gem {
    fn admit(&mut self, part: &Part, points: &mut [Vec4], vertex: Vertex, point: Vec3) {
        (self.waiting[vertex], self.places[vertex]) = (None, self.inserted.len());
        self.inserted.push(vertex);
        self.columns.resize(self.inserted.len().div_ceil(4), [Vec4::ZERO; 3]);
        self.states[vertex].heat = INSERT.first_heat;
        self.put(points, vertex, point);
        part.adjacency
            .of(vertex)
            .for_each(|it| self.waiting[it] = self.waiting[it].map(|count| count + 1));
    }

    /// Goes on from a drawing of all the vertices.
    fn take_over(&mut self, part: &Part, points: &[Vec4]) {
        (self.inserted, self.columns, self.sum) = (Vec::new(), Vec::new(), Vec3::ZERO);
        let mut copy = points.to_vec();
        (0..points.len()).for_each(|it| self.admit(part, &mut copy, it, points[it].truncate()));
    }

    fn put(&mut self, points: &mut [Vec4], vertex: Vertex, point: Vec3) {
        let place = self.places[vertex];
        for (axis, column) in self.columns[place / 4].iter_mut().enumerate() {
            self.sum[axis] += point[axis] - std::mem::replace(&mut column[place % 4], point[axis]);
        }
        points[vertex] = point.extend(1.0);
    }

    fn impulse(&self, part: &Part, points: &[Vec4], vertex: Vertex, phase: &Phase) -> Vec3 {
        let (here, mass, count) =
            (points[vertex].truncate(), mass(part, vertex), self.inserted.len());
        let mut pushes = [Vec4::ZERO; 3];
        for [x, y, z] in &self.columns {
            let (x, y, z) = (here.x - x, here.y - y, here.z - z);
            let inverse = (x * x + y * y + z * z + 1e-12).recip();
            pushes = [pushes[0] + x * inverse, pushes[1] + y * inverse, pushes[2] + z * inverse];
        }
        // The last vector's spare lanes stand at the origin, and have pushed from there.
        let spare =
            here / (here.length_squared() + 1e-12) * (4 * self.columns.len() - count) as f32;
        let mut impulse = Vec3::from(pushes.map(Vec4::element_sum)) - spare;
        for neighbour in part.adjacency.of(vertex).filter(|&it| self.waiting[it].is_none()) {
            let offset = here - points[neighbour].truncate();
            impulse -= offset * (offset.length_squared() / mass).min(64.0);
        }
        impulse + (self.sum / count as f32 - here) * phase.gravity * mass
    }

    /// Moves a vertex by its heat, which then rises if it keeps its course, and falls if it swings
    /// back or goes on turning one way.
    fn displace(
        &mut self,
        part: &Part,
        points: &mut [Vec4],
        vertex: Vertex,
        phase: &Phase,
        random: &mut Rng,
    ) {
        let impulse =
            self.impulse(part, points, vertex, phase) + jitter(random, phase.shake).truncate();
        let (direction, state) = (impulse.normalize_or_zero(), &mut self.states[vertex]);
        let point = points[vertex].truncate() + direction * state.heat;
        state.heat *= 1.0 + phase.oscillation * direction.dot(state.direction);
        state.gauge += phase.rotation * direction.cross(state.direction);
        let damping = 1.0 - state.gauge.length() / part.len() as f32;
        state.heat = (state.heat.min(phase.most_heat) * damping).max(COLDEST);
        state.direction = direction;
        self.put(points, vertex, point);
    }
}
