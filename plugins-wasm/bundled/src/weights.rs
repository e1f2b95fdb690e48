//! The edges' weights, however a file spells them.

use skein::{Domain, Graph, Result, Value};

/// The analyses' default for `weight-attribute`: `weight` if the graph has it, and else no weights.
pub(crate) const AUTO: &str = "auto";
/// How files say that there is no number.
pub(crate) const MISSING: [&str; 5] = ["", "nan", "na", "n/a", "null"];

/// The attribute that the parameter `weight-attribute` names, in any case.
pub struct Weights {
    /// The attribute's name, as the graph spells it.
    pub name: String,
    /// Each edge's weight, which is finite, or `None` where it has none. At least one edge has one.
    pub numbers: Vec<Option<f64>>,
}

impl Weights {
    /// `None` if no weights are wanted. Weights that are wanted and cannot be used are an error.
    pub fn of(graph: &Graph) -> Result<Option<Self>> {
        let wanted: String = skein::parameter("weight-attribute");
        if wanted.is_empty() || graph.edge_count() == 0 {
            return Ok(None);
        }
        let names = graph.attribute_names(Domain::Edge);
        let find = |wanted: &str| {
            let exact = names.iter().find(|name| *name == wanted);
            exact.or_else(|| names.iter().find(|name| name.eq_ignore_ascii_case(wanted)))
        };
        let name = match (find(if wanted == AUTO { "weight" } else { &wanted }), wanted == AUTO) {
            (Some(name), _) => name.clone(),
            (None, true) => return Ok(None),
            (None, false) => return Err(format!("no edge has the attribute {wanted:?}").into()),
        };
        let mut weights = Self { name, numbers: Vec::new() };
        for (edge, value) in
            graph.attribute(Domain::Edge, &weights.name).into_iter().flatten().enumerate()
        {
            let number = match value {
                None => None,
                Some(Value::Text(text) | Value::Json(text)) => match text.trim().parse::<f64>() {
                    Ok(number) if number.is_finite() => Some(number),
                    _ if MISSING.iter().any(|word| word.eq_ignore_ascii_case(text.trim())) => None,
                    _ => {
                        return Err(weights
                            .fault(
                                graph,
                                edge,
                                &format!("of {text:.60}, which is no finite number"),
                            )
                            .into());
                    }
                },
                Some(value) => Some(
                    value
                        .as_number()
                        .ok_or_else(|| weights.fault(graph, edge, "that is no number"))?,
                ),
            };
            weights.numbers.push(number);
        }
        if weights.numbers.iter().all(Option::is_none) {
            return Err(format!("no edge has a number as its {:?}", weights.name).into());
        }
        Ok(Some(weights))
    }

    /// Fails unless all weights pass a test. `fault` says what is wrong with one that does not.
    pub fn require(&self, graph: &Graph, passes: fn(f64) -> bool, fault: &str) -> Result<()> {
        match self.numbers.iter().position(|number| number.is_some_and(|it| !passes(it))) {
            Some(edge) => Err(self.fault(graph, edge, fault).into()),
            None => Ok(()),
        }
    }

    /// Each edge's weight, with a warning if some have none and take the `stand_in`.
    pub fn filled_with(&self, stand_in: f64) -> Vec<f64> {
        if let missing @ 1.. = self.numbers.iter().filter(|number| number.is_none()).count() {
            skein::warn(format!("edges with no {:?}, which take {stand_in}: {missing}", self.name));
        }
        self.numbers.iter().map(|number| number.unwrap_or(stand_in)).collect()
    }

    fn fault(&self, graph: &Graph, edge: usize, fault: &str) -> String {
        let [source, target] = graph.ends(edge).map(|end| graph.name(end));
        format!(
            "the edge from {source:?} to {target:?} has a {} {fault}; mend it, or set weight-attribute to nothing to ignore weights",
            self.name
        )
    }
}
