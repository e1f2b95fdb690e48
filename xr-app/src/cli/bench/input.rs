//! `skein bench input`

use super::Report;

#[cfg(unix)]
pub fn run() -> anyhow::Result<Report> {
    use super::percentile;

    let latencies = skein_devices::emulate::measure_latency(1000)?;
    let mut report = Report::of(&latencies.frames);
    let [frames, bare] = [&latencies.frames, &latencies.bare].map(|times| percentile(times, 0.5));
    report.add("bare_median_ms", bare);
    report.add("bare_p99_ms", percentile(&latencies.bare, 0.99));
    report.add("ratio", frames.zip(bare).map(|(frames, bare)| frames / bare));
    Ok(report)
}

#[cfg(not(unix))]
pub fn run() -> anyhow::Result<Report> {
    anyhow::bail!("this benchmark needs pseudo-terminals, which this system lacks")
}
