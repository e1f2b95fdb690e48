use fastrand::Rng;

use super::*;

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected}");
}

/// Mid-ranks by their definition. The values are whole, so ties are plain.
fn ranks(values: &[i32]) -> Vec<f64> {
    let count = |test: &dyn Fn(i32) -> bool| values.iter().filter(|&&it| test(it)).count() as f64;
    values.iter().map(|&own| count(&|it| it < own) + (count(&|it| it == own) + 1.0) / 2.0).collect()
}

/// A number of thirtieths, as a table with nine decimals holds it.
fn stored(thirtieths: i32) -> f64 {
    (f64::from(thirtieths) / 30.0 * 1e9).round() / 1e9
}

#[test]
fn shares_of_six_trials_are_tied_where_their_counts_are() {
    let first = [3, 3, 1, 3, 2, 2, 2, 1, 3, 3, 2, 3].map(f64::from);
    let second = [1, 2, 1, 4, 2, 1, 2, 2, 2, 2, 1, 2].map(f64::from);
    let differences = Vec::from_iter(first.iter().zip(second).map(|(a, b)| a / 6.0 - b / 6.0));
    assert_eq!(Wilcoxon::of(&differences).unwrap().p, 0.1484375);
}

/// The expected values are those of SciPy's `wilcoxon`, over all permutations.
#[test]
fn wilcoxons_test_is_exact_with_ties_and_zeros_and_many_pairs() {
    let few_changes = [vec![1.0; 4], vec![0.0; 10]].concat();
    let tied = [0, 0, 0, 1, 1, 1, 1, 1, -1, -1, 2, 2, 2, -2, 3, 3].map(f64::from).to_vec();
    let many = Vec::from_iter((0..60).map(|pair| f64::from(pair) - 20.25));
    for (differences, w, p) in
        [(few_changes, 0.0, 0.125), (tied, 17.5, 0.056396484375), (many, 441.0, 0.000349694172542)]
    {
        let test = Wilcoxon::of(&differences).unwrap();
        assert_eq!((test.w, test.exact), (w, true));
        assert_near(test.p, p, 1e-12);
    }
}

#[test]
fn wilcoxons_test_equals_a_count_of_all_assignments_of_signs() {
    let mut random = Rng::with_seed(1);
    for _ in 0..200 {
        let pairs =
            Vec::from_iter((0..random.usize(2..11)).map(|_| [(); 2].map(|()| random.i32(0..5))));
        let signed = Vec::from_iter(pairs.iter().map(|[a, b]| a - b).filter(|&it| it != 0));
        let ranks = ranks(&Vec::from_iter(signed.iter().map(|it| it.abs())));
        let sum = |is_plus: &dyn Fn(usize) -> bool| -> f64 {
            (0..ranks.len()).map(|at| if is_plus(at) { ranks[at] } else { -ranks[at] }).sum()
        };
        let (observed, all) = (sum(&|at| signed[at] > 0).abs(), 1_u32 << ranks.len());
        let hits = (0..all).filter(|signs| sum(&|at| signs >> at & 1 == 1).abs() >= observed);
        let expected = (!signed.is_empty()).then(|| hits.count() as f64 / f64::from(all));

        let differences = Vec::from_iter(pairs.iter().map(|&[a, b]| stored(a) - stored(b)));
        assert_eq!(Wilcoxon::of(&differences).map(|test| test.p), expected, "{pairs:?}");
    }
}

fn rows(digits: &str) -> Vec<Vec<f64>> {
    digits.split(' ').map(|row| row.bytes().map(f64::from).collect()).collect()
}

/// The expected values are those of SciPy's `permutation_test`, over all permutations.
#[test]
fn friedmans_test_is_exact() {
    for (digits, chi_squared, p) in [
        ("123 132 223 122 213 123", 7.3636363636, 0.0221193416),
        ("123 123 123 132 132 231", 6.3333333333, 0.0520833333),
    ] {
        let test = Friedman::of(&rows(digits)).unwrap();
        assert!(test.exact);
        assert_near(test.chi_squared, chi_squared, 1e-9);
        assert_near(test.p, p, 1e-9);
    }
}

#[test]
fn friedmans_test_equals_a_count_of_all_permutations() {
    let mut random = Rng::with_seed(2);
    for (people, width) in [(2, 3), (5, 3), (3, 4), (2, 5)].repeat(8) {
        let row = |_| Vec::from_iter((0..width).map(|at| random.i32(0..3) + at / 2));
        let values = Vec::from_iter((0..people).map(row));
        let ranks = Vec::from_iter(values.iter().map(|row| ranks(row)));
        // The digits of `code` are the swaps that shuffle each row.
        let statistic = |mut code: usize| -> f64 {
            let mut sums = vec![0.0; width as usize];
            for mut row in ranks.iter().cloned() {
                for at in 1..row.len() {
                    row.swap(at, at - code % (at + 1));
                    code /= at + 1;
                }
                sums.iter_mut().zip(row).for_each(|(sum, rank)| *sum += rank);
            }
            sums.iter().map(|sum| sum * sum).sum()
        };
        let (observed, all) = (statistic(0), (1..=width as usize).product::<usize>().pow(people));
        let expected = (0..all).filter(|&code| statistic(code) >= observed).count() as f64;

        // Equal values that were reached by different sums.
        let blurred = |row: &Vec<i32>| {
            Vec::from_iter((0..).zip(row).map(|(at, &value)| stored(value + at) - stored(at)))
        };
        let found = Friedman::of(&Vec::from_iter(values.iter().map(blurred)));
        assert_near(found.map_or(1.0, |test| test.p), expected / all as f64, 1e-12);
    }
}

#[test]
fn a_test_that_is_sampled_says_so_and_comes_near_the_exact_one() {
    let differences = [1, 1, 1, 1, 1, -1, -1, 2, 2, 2, -2, 3, 3].map(f64::from);
    let sampled = Wilcoxon::exact_up_to(12, &differences).unwrap();
    assert!(!sampled.exact);
    assert_near(sampled.p, 0.056396, 0.003);

    let sampled = Friedman::exact_up_to(10, &rows("123 132 223 122 213 123")).unwrap();
    assert!(!sampled.exact);
    assert_near(sampled.p, 0.022119, 0.002);
}

#[test]
fn rounding_alone_is_no_spread() {
    let equal = Vec::from_iter((1..9).map(|count| stored(count + 1) - stored(count)));
    assert!(TTest::paired(&equal).is_none() && TTest::welch(&equal, &equal[1..]).is_none());
    assert!(Regression::of(&Vec::from_iter((0..8).map(|at| [equal[at], at as f64]))).is_none());
}

#[test]
fn holms_correction_never_falls_as_p_rises() {
    let corrected = holm(&[Some(0.25), None, Some(0.0625), Some(0.1875), Some(0.75)]);
    assert_eq!(corrected, [Some(0.5625), None, Some(0.25), Some(0.5625), Some(0.75)]);
}
