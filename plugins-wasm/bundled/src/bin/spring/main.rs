//! Springs of length 1, and a repulsion that falls with the square of the distance.

#![no_main]

use bundled::organic::scaling::jitter;
use bundled::organic::{self, Method, Options, Part};
use skein::glam::Vec4;
use skein::kernels::{Network, Term, field, flat, forces};
use skein::{Graph, Result, Rng};

skein::plugin!(run);

const MOMENTUM: f32 = 0.85;

struct Springs {
    network: Network,
    repulsion: Term,
    velocities: Vec<Vec4>,
    rounds: usize,
}

fn run(graph: &mut Graph) -> Result {
    let (rounds, strength) =
        (skein::parameter("rounds"), -skein::parameter::<f64>("repulsion") as f32);
    let repulsion = Term { strength, softening: 0.01, power: 3 };
    organic::lay_out(graph, Options::PLAIN, |_, part, _| {
        Box::new(Springs {
            network: part.network(&[]),
            repulsion,
            velocities: vec![Vec4::ZERO; part.len()],
            rounds: if part.len() < 8 { usize::min(rounds, 80) } else { rounds },
        })
    })
}

impl Method for Springs {
    fn start(&mut self, part: &Part, random: &mut Rng) -> Vec<Vec4> {
        (0..part.len()).map(|_| Vec4::W + jitter(random, (part.len() as f32).cbrt())).collect()
    }

    fn share(&self, round: usize) -> Option<f32> {
        organic::share_of(round, self.rounds)
    }

    fn relax(&mut self, _: &Part, points: &mut [Vec4], share: f32, _: &mut Rng) {
        let (pulls, pushes) =
            (self.network.springs(flat(points)), field(flat(points), &[self.repulsion], 1.0));
        let momentum = MOMENTUM * (1.0 - 0.5 * share.powi(8));
        for (vertex, (pull, push)) in forces(&pulls).zip(forces(&pushes)).enumerate() {
            let step = ((pull + push) / (2.0 * pull.w + push.w)).with_w(0.0);
            self.velocities[vertex] = self.velocities[vertex] * momentum + step;
            points[vertex] += self.velocities[vertex];
        }
    }

    fn unit(&self, part: &Part, points: &[Vec4]) -> f32 {
        part.mean_length(points)
    }

    fn resume(&mut self, _: &Part, points: &[Vec4], _: &mut Rng) -> f32 {
        organic::balanced_scale(points, |points| {
            vec![self.network.springs(flat(points)), field(flat(points), &[self.repulsion], 1.0)]
        })
    }
}
