"""Works out report.json again from the CSV files under out/, and prints how many numbers agree."""

import json
from itertools import permutations
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import stats

agreed = 0


def same(found, expected):
    global agreed
    np.testing.assert_allclose(found, expected, rtol=1e-6, atol=1e-9)
    agreed += np.size(expected)


def read(name):
    tables = [pd.read_csv(path) for path in sorted(Path("out").glob(f"*/*/{name}.csv"))]
    return pd.concat([table for table in tables if len(table)])


def effective(rows):
    start, to, select = (rows.filter(regex=f"^{it}_[xyz]$").to_numpy() for it in ("from", "to", "select"))
    distance = np.linalg.norm(to - start, axis=1)
    dx = ((select - to) * (to - start)).sum(axis=1) / distance
    amplitude = distance + dx + np.concatenate([[0], dx[:-1]])
    bits = np.log2(amplitude.mean() / (4.133 * dx.std(ddof=1)) + 1)
    seconds = rows.seconds.mean()
    return pd.Series({"bits": bits, "seconds": seconds, "throughput": bits / seconds})


def holm(family):
    order = np.argsort(family)
    steps = np.array(family)[order] * np.arange(len(family), 0, -1)
    return np.minimum(np.maximum.accumulate(steps), 1)[np.argsort(order)]


def untangled(values):
    """With the values that only rounding parts made equal, by a rule of this script's own."""
    flat = np.ravel(values)
    return np.reshape([flat[np.isclose(flat, it, rtol=0, atol=1e-8)].min() for it in flat], np.shape(values))


def check_wilcoxon(found, differences):
    kept = differences[differences.abs() > 1e-8].to_numpy()
    ranks = stats.rankdata(untangled(abs(kept))) * np.sign(kept)
    p = 1
    if len(ranks) > 1:
        # This is `wilcoxon` with `PermutationMethod`, which takes a second over it.
        p = stats.permutation_test([ranks], np.sum, permutation_type="samples", n_resamples=np.inf).pvalue
    w = stats.wilcoxon(ranks, method="exact").statistic
    same([found["w"], found["p"], found["rank_biserial"]], [w, p, ranks.sum() / abs(ranks).sum()])
    assert found["exact"]


def check_friedman(found, columns):
    """The permutations are too many for SciPy, so the distribution of the rank sums is convolved."""
    ranks = (2 * stats.rankdata(columns, axis=0)).astype(int).T
    chances = np.zeros((ranks.max(axis=1).sum() + 1,) * (len(columns) - 1))
    chances.flat[0] = 1
    for row in ranks:
        orders = set(permutations(row))
        chances = sum(np.roll(chances, order[1:], range(chances.ndim)) for order in orders) / len(orders)
    sums = np.indices(chances.shape)
    squares = (sums**2).sum(axis=0) + (ranks.sum() - sums.sum(axis=0)) ** 2
    p = chances[squares >= (ranks.sum(axis=0) ** 2).sum()].sum()
    same([found["chi_squared"], found["p"]], [stats.friedmanchisquare(*columns).statistic, p])
    assert found["exact"]


def check_pair(pair, first, second):
    if not pair["paired"]:
        test = stats.ttest_ind(first, second, equal_var=False)
        spread = np.sqrt((first.var() + second.var()) / 2)
    else:
        differences = first - second
        test = stats.ttest_rel(first, second)
        spread = differences.std()
        if (differences.abs() > 1e-8).any():
            check_wilcoxon(pair["wilcoxon"], differences)
    if spread > 1e-8:
        found, effect = pair["t_test"], (first.mean() - second.mean()) / spread
        same([found[key] for key in ("t", "df", "p", "cohen_d")], [test.statistic, test.df, test.pvalue, effect])
        same(found["interval"], test.confidence_interval())
    else:
        assert pair["t_test"] is None


def check_measure(measure, expected):
    cells = {}
    for cell in measure["conditions"]:
        values = cells[cell["label"]] = expected[cell["group"], cell["condition"]].sort_index()
        same(pd.Series(cell["participants"]), values)
        same([cell["mean"], cell["sd"]], [values.mean(), values.std()])
        if values.std() > 1e-9:
            same(cell["interval"], stats.t.interval(0.95, len(values) - 1, values.mean(), values.sem()))
    for group in {cell["group"] for cell in measure["conditions"]}:
        columns = untangled([cells[it["label"]] for it in measure["conditions"] if it["group"] == group])
        if len(columns) > 2 and np.ptp(columns, axis=0).any():
            check_friedman(measure["friedman"][group], columns)
    for pair in measure["pairs"]:
        check_pair(pair, cells[pair["first"]], cells[pair["second"]])
    for test in ("t_test", "wilcoxon"):
        pairs = [pair for pair in measure["pairs"] if pair[test]]
        same([pair[test]["p_holm"] for pair in pairs], holm([pair[test]["p"] for pair in pairs]))


CELL = ["group", "condition", "participant"]
trials, answers = read("trials"), read("questionnaires")
answers["condition"] = answers.condition.fillna(answers["when"])
for analysis in json.loads(Path("report.json").read_text())["analyses"]:
    rows, asked = (table[table.study == analysis["study"]] for table in (trials, answers))
    for measure in analysis["measures"]:
        name = measure["name"]
        if name == "throughput":
            sequences = rows.groupby([*CELL, "sequence"]).apply(effective, include_groups=False)
            expected = sequences.throughput.groupby(CELL).mean()
            for fit in analysis["fitts"]:
                points = sequences.xs(fit["condition"], level="condition")
                line = stats.linregress(points.bits, points.seconds)
                found = [fit["line"][key] for key in ("intercept", "slope", "r_squared")]
                same(found, [line.intercept, line.slope, line.rvalue**2])
        elif name in rows:
            expected = rows.groupby(CELL)[name].mean().astype(float).dropna()
        elif name == "tlx" or name.startswith("own:"):
            chosen = (asked.questionnaire == name) | ("own:" + asked["item"] == name)
            expected = asked[chosen].groupby(CELL).value.mean()
        elif name.startswith("tlx_"):
            expected = asked["tlx_" + asked["item"] == name].groupby(CELL).value.mean()
        elif name == "sus":
            items = asked[asked.questionnaire == name].groupby(CELL).value
            expected = items.apply(lambda it: 2.5 * (it.iloc[::2].sum() + 20 - it.iloc[1::2].sum()))
        else:
            assert name.startswith("ssq"), name
            continue
        check_measure(measure, expected)
print(agreed)
