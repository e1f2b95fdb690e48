//! The resource `simple-graph` of the interface `kernels`.

use std::sync::{Mutex, OnceLock};
use std::time::Instant;

use skein_kernels::{Error, Reach, ShouldStop, SimpleGraph, Supervisor};
use wasmtime::Result;
use wasmtime::component::Resource;

use super::Sandbox;
use super::kernels::{FOR_KERNEL, RESOURCE_BYTES};
use super::wit::kernels::HostSimpleGraph;
use crate::draft::Domain;

impl Sandbox {
    /// Runs a kernel, and counts its time as a measure's own.
    fn timed<T>(
        &self,
        call: &'static str,
        bytes: usize,
        work: impl FnOnce(ShouldStop<'_>) -> Result<T, Error>,
    ) -> Result<T, crate::RunFailure> {
        let start = Instant::now();
        let outcome = self.kernel(call, bytes, work);
        let elapsed = start.elapsed();
        self.channel.publish(|update| update.measuring += elapsed);
        outcome
    }

    /// Runs a measure on as many threads as there is memory for. It reports its own progress, and
    /// is given up early if that shows it cannot finish and the plug-in has advice for that.
    fn measure<T>(
        &self,
        call: &'static str,
        this: &Resource<SimpleGraph>,
        measure: impl FnOnce(&SimpleGraph, Supervisor<'_>) -> Result<T, Error>,
    ) -> Result<T> {
        let (graph, channel) = (self.resources.get(this)?, &self.channel);
        let (clock, overrun) = (Mutex::new(self.clock.for_part()), OnceLock::new());
        let may_give_up = self.manifest.if_too_slow.is_some();
        let progress = |share| {
            channel.publish(|update| update.progress = Some(share));
            let forecast = clock.lock().ok().and_then(|mut clock| clock.forecast_overrun(share));
            if let Some(forecast) = forecast.filter(|_| may_give_up) {
                overrun.get_or_init(|| forecast);
            }
        };
        let bytes = graph.measure_bytes();
        let spare_bytes = self.memory.available().saturating_sub(bytes);
        let outcome = self.timed(call, bytes, |stop| {
            let stop = &|| stop() || overrun.get().is_some();
            measure(graph, Supervisor { stop, progress: &progress, spare_bytes })
        });
        let too_slow = overrun.get().and_then(|&forecast| self.too_slow(Some(forecast)));
        Ok(too_slow.map_or(outcome, Err)?)
    }
}

impl HostSimpleGraph for Sandbox {
    fn new(
        &mut self,
        size: u32,
        ends: Vec<u32>,
        directed: Vec<bool>,
        lengths: Vec<f64>,
        weights: Vec<f64>,
    ) -> Result<Resource<SimpleGraph>> {
        let size = size as usize;
        let bytes = SimpleGraph::bytes_for(size, ends.len() / 2, lengths.len() + weights.len());
        let graph = self.kernel("simple-graph", bytes, |_| {
            SimpleGraph::new(size, &ends, &directed, &lengths, &weights)
        })?;
        self.memory.charge(RESOURCE_BYTES + graph.bytes(), FOR_KERNEL)?;
        Ok(self.resources.push(graph)?)
    }

    fn of_run(&mut self, lengths: Vec<f64>, weights: Vec<f64>) -> Result<Resource<SimpleGraph>> {
        let edges = self.draft.count(Domain::Edge);
        self.memory.check_available(9 * edges, FOR_KERNEL)?;
        let (mut ends, mut directed) = (Vec::with_capacity(edges), Vec::with_capacity(edges));
        self.draft.edges().for_each(|(pair, is_directed)| {
            ends.push(pair);
            directed.push(is_directed);
        });
        let size = self.draft.count(Domain::Vertex) as u32;
        HostSimpleGraph::new(self, size, ends.into_flattened(), directed, lengths, weights)
    }

    fn betweenness(&mut self, this: Resource<SimpleGraph>, sources: Vec<u32>) -> Result<Vec<f64>> {
        self.measure("betweenness", &this, |graph, supervisor| {
            graph.betweenness(&sources, supervisor)
        })
    }

    fn reach(&mut self, this: Resource<SimpleGraph>) -> Result<Vec<(u32, f64, f64, f64)>> {
        let listed =
            |Reach { count, total, harmonic, farthest }| (count, total, harmonic, farthest);
        Ok(self.measure("reach", &this, SimpleGraph::reach)?.into_iter().map(listed).collect())
    }

    fn clustering(&mut self, this: Resource<SimpleGraph>) -> Result<Vec<f64>> {
        self.measure("clustering", &this, SimpleGraph::clustering)
    }

    fn cores(&mut self, this: Resource<SimpleGraph>) -> Result<Vec<u32>> {
        let graph = self.resources.get(&this)?;
        Ok(self.timed("cores", graph.vector_bytes(), |stop| graph.cores(stop))?)
    }

    fn eigenvector(
        &mut self,
        this: Resource<SimpleGraph>,
        tolerance: f64,
        rounds: u32,
    ) -> Result<(Vec<f64>, Vec<f64>)> {
        let graph = self.resources.get(&this)?;
        Ok(self.timed("eigenvector", graph.vector_bytes(), |stop| {
            graph.eigenvector(tolerance, rounds as usize, stop)
        })?)
    }

    fn drop(&mut self, this: Resource<SimpleGraph>) -> Result<()> {
        self.memory.refund(RESOURCE_BYTES + self.resources.delete(this)?.bytes());
        Ok(())
    }
}
