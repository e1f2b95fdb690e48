//! The measures that a report can have.

/// The measures in the order in which they are shown, with their titles and units.
pub const MEASURES: [(&str, &str, &str); 31] = [
    ("seconds", "Time", "seconds"),
    ("error", "Errors", "share of trials"),
    ("throughput", "Effective throughput", "bits a second"),
    ("bearing_error", "Error of bearing", "degrees"),
    ("response_seconds", "Response time", "seconds"),
    ("final_distance", "Final distance", "metres"),
    ("final_angle", "Final angle", "degrees"),
    ("translation_inefficiency", "Inefficiency of translation", "extra path over the shortest"),
    ("rotation_inefficiency", "Inefficiency of rotation", "extra path over the shortest"),
    ("other_lead", "The other hand's lead", "seconds"),
    ("overlap", "Overlap of the hands", "share of the time in motion"),
    ("both_moving", "Both hands moving", "share of the time"),
    ("other_share", "The other hand's share", "of both paths"),
    ("dominant_path", "The dominant hand's path", "metres"),
    ("other_path", "The other hand's path", "metres"),
    ("tlx", "Raw TLX", "0 to 100"),
    ("tlx_mental", "TLX mental demand", "0 to 100"),
    ("tlx_physical", "TLX physical demand", "0 to 100"),
    ("tlx_temporal", "TLX temporal demand", "0 to 100"),
    ("tlx_performance", "TLX performance", "0 to 100"),
    ("tlx_effort", "TLX effort", "0 to 100"),
    ("tlx_frustration", "TLX frustration", "0 to 100"),
    ("ipq", "IPQ general presence", "0 to 6"),
    ("ipq_spatial", "IPQ spatial presence", "0 to 6"),
    ("ipq_involvement", "IPQ involvement", "0 to 6"),
    ("ipq_realism", "IPQ experienced realism", "0 to 6"),
    ("sus", "SUS", "0 to 100"),
    ("ssq", "SSQ total", "score"),
    ("ssq_nausea", "SSQ nausea", "score"),
    ("ssq_oculomotor", "SSQ oculomotor", "score"),
    ("ssq_disorientation", "SSQ disorientation", "score"),
];

/// Whether a report can have a measure of this name.
pub fn is_measure(name: &str) -> bool {
    name.starts_with("own:") || MEASURES.iter().any(|measure| measure.0 == name)
}
