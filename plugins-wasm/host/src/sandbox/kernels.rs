//! The interface `kernels`: each call is paid for before it starts, and stops when the run must.

use skein_kernels::{
    DistanceTable, Error, FIELD_BYTES_PER_POINT, Force, Matrix, Network, ShouldStop, Term,
};
use wasmtime::Result;
use wasmtime::component::Resource;

use super::wit::kernels::{self as wit, Host, HostDistanceTable, HostMatrix, HostNetwork};
use super::{Sandbox, bad_call};
use crate::RunFailure;

pub(super) const FOR_KERNEL: &str = "in a call to a kernel";
/// The cost of a resource's entry in the table, and of the headers of its lists.
pub(super) const RESOURCE_BYTES: usize = 256;

fn law(terms: &[wit::Term]) -> Vec<Term> {
    terms
        .iter()
        .map(|&wit::Term { strength, softening, power }| Term { strength, softening, power })
        .collect()
}

/// A sum that overflows is a NaN whose sign depends on the processor.
fn canonical(forces: Vec<Force>) -> Vec<f32> {
    let mut numbers = forces.into_flattened();
    numbers
        .iter_mut()
        .for_each(|number| *number = if number.is_nan() { f32::NAN } else { *number });
    numbers
}

impl Sandbox {
    /// Runs a kernel that takes `bytes` while it lasts.
    pub(super) fn kernel<T>(
        &self,
        call: &'static str,
        bytes: usize,
        kernel: impl FnOnce(ShouldStop<'_>) -> Result<T, Error>,
    ) -> Result<T, RunFailure> {
        self.memory.check_available(bytes, FOR_KERNEL)?;
        let (channel, clock) = (&self.channel, &self.clock);
        let outcome = kernel(&|| channel.is_cancelled() || clock.check().is_err());
        self.check_running()?;
        outcome.map_err(|cause| bad_call(call, cause))
    }

    /// Runs a kernel that gives a force for each of the points, and needs `scratch` bytes besides.
    fn sum(
        &self,
        call: &'static str,
        points: &[f32],
        scratch: usize,
        kernel: impl FnOnce(ShouldStop<'_>) -> Result<Vec<Force>, Error>,
    ) -> Result<Vec<f32>> {
        Ok(canonical(self.kernel(call, 2 * size_of_val(points) + scratch, kernel)?))
    }
}

impl Host for Sandbox {
    fn field(&mut self, points: Vec<f32>, terms: Vec<wit::Term>, opening: f32) -> Result<Vec<f32>> {
        let bytes = size_of_val(&points[..]) + points.len() / 4 * FIELD_BYTES_PER_POINT;
        let field =
            |stop: ShouldStop<'_>| skein_kernels::field(&points, &law(&terms), opening, stop);
        Ok(canonical(self.kernel("field", bytes, field)?))
    }
}

impl HostNetwork for Sandbox {
    fn new(
        &mut self,
        starts: Vec<u32>,
        neighbours: Vec<u32>,
        lengths: Vec<f32>,
        weights: Vec<f32>,
    ) -> Result<Resource<Network>> {
        let network =
            self.kernel("network", 0, |_| Network::new(starts, neighbours, lengths, weights))?;
        self.memory.charge(RESOURCE_BYTES + network.bytes(), FOR_KERNEL)?;
        Ok(self.resources.push(network)?)
    }

    fn distances(
        &mut self,
        this: Resource<Network>,
        sources: Vec<u32>,
    ) -> Result<Resource<DistanceTable>> {
        let network = self.resources.get(&this)?;
        let bytes = network.distances_bytes(sources.len());
        let table = self.kernel("distances", bytes, |stop| network.distances(sources, stop))?;
        self.memory.charge(RESOURCE_BYTES + table.bytes(), FOR_KERNEL)?;
        Ok(self.resources.push(table)?)
    }

    fn springs(&mut self, this: Resource<Network>, points: Vec<f32>) -> Result<Vec<f32>> {
        let network = self.resources.get(&this)?;
        self.sum("springs", &points, network.sum_bytes(), |stop| network.springs(&points, stop))
    }

    fn forces(
        &mut self,
        this: Resource<Network>,
        points: Vec<f32>,
        terms: Vec<wit::Term>,
    ) -> Result<Vec<f32>> {
        let network = self.resources.get(&this)?;
        self.sum("forces", &points, network.sum_bytes(), |stop| {
            network.forces(&points, &law(&terms), stop)
        })
    }

    fn drop(&mut self, this: Resource<Network>) -> Result<()> {
        self.memory.refund(RESOURCE_BYTES + self.resources.delete(this)?.bytes());
        Ok(())
    }
}

impl HostDistanceTable for Sandbox {
    fn read(&mut self, this: Resource<DistanceTable>, vertices: Vec<u32>) -> Result<Vec<f32>> {
        let table = self.resources.get(&this)?;
        let bytes = size_of_val(&vertices[..]).saturating_mul(table.source_count());
        Ok(self.kernel("read", bytes, |_| table.read(&vertices))?)
    }

    fn springs(
        &mut self,
        this: Resource<DistanceTable>,
        points: Vec<f32>,
        weights: Vec<f32>,
        softening: f32,
    ) -> Result<Vec<f32>> {
        let table = self.resources.get(&this)?;
        self.sum("springs", &points, 0, |stop| table.springs(&points, &weights, softening, stop))
    }

    fn drop(&mut self, this: Resource<DistanceTable>) -> Result<()> {
        self.memory.refund(RESOURCE_BYTES + self.resources.delete(this)?.bytes());
        Ok(())
    }
}

impl HostMatrix for Sandbox {
    fn new(
        &mut self,
        size: u32,
        rows: Vec<u32>,
        columns: Vec<u32>,
        values: Vec<f64>,
    ) -> Result<Resource<Matrix>> {
        let bytes = Matrix::bytes_for(size as usize, values.len());
        let matrix =
            self.kernel("matrix", bytes, |_| Matrix::new(size as usize, &rows, &columns, &values))?;
        self.memory.charge(RESOURCE_BYTES + matrix.bytes(), FOR_KERNEL)?;
        Ok(self.resources.push(matrix)?)
    }

    fn solve(&mut self, this: Resource<Matrix>, right: Vec<f64>) -> Result<Vec<f64>> {
        let matrix = self.resources.get(&this)?;
        Ok(self
            .kernel("solve", matrix.solve_bytes(right.len()), |stop| matrix.solve(&right, stop))?)
    }

    fn eigenvectors(
        &mut self,
        this: Resource<Matrix>,
        count: u32,
        masses: Vec<f64>,
    ) -> Result<(Vec<f64>, Vec<f64>)> {
        let (matrix, count) = (self.resources.get(&this)?, count as usize);
        let bytes = matrix.eigenvectors_bytes(count);
        Ok(self.kernel("eigenvectors", bytes, |stop| matrix.eigenvectors(count, &masses, stop))?)
    }

    fn drop(&mut self, this: Resource<Matrix>) -> Result<()> {
        self.memory.refund(RESOURCE_BYTES + self.resources.delete(this)?.bytes());
        Ok(())
    }
}
