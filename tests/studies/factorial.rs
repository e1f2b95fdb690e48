//! The factorial analysis, its rules and its exports, judged by R where R can.

use std::collections::BTreeSet;
use std::fs;

use serde_json::{Value, json};

use super::{simulate, write_trials};
use crate::support::{Run, Sandbox, project};

const HEADER: &str = "participant,simulated,condition,sequence,trial,seconds";

fn near(found: &Value, expected: f64, tolerance: f64) -> bool {
    found.as_f64().is_some_and(|it| (it - expected).abs() <= tolerance * expected.abs().max(1e-6))
}

fn analysis(sandbox: &Sandbox, flags: &str) -> Value {
    sandbox.run(&format!("study report out --json {flags}")).json()["analyses"][0].take()
}

fn effect<'a>(measure: &'a Value, name: &str) -> &'a Value {
    let is_it = |line: &&Value| {
        let factors = line["effect"].as_array().unwrap().iter().filter_map(Value::as_str);
        BTreeSet::from_iter(factors) == BTreeSet::from_iter(name.split(':'))
    };
    measure["anova"].as_array().unwrap().iter().find(is_it).unwrap_or_else(|| panic!("no {name}"))
}

/// Compares every line of a measure's ANOVA with afex's, and gives how many there are.
fn judge(sandbox: &Sandbox, measure: &Value, arguments: &str) -> usize {
    let mut r = sandbox.program("Rscript");
    r.arg(project("tests/studies/afex.R")).args(arguments.split(' '));
    let printed = Run::from(r.output().expect("`scripts/setup test` installs R")).ok().stdout;
    for line in printed.lines() {
        let mut words = line.split_whitespace();
        let name = words.next().unwrap();
        let mut expected = Vec::from_iter(words.map(|it| it.parse::<f64>().unwrap()));
        if name == "contrasts" {
            let factor = json!([arguments.split([' ', ',']).nth(2)]);
            let family =
                measure["contrasts"].as_array().unwrap().iter().filter(|it| it["effect"] == factor);
            let mut found =
                Vec::from_iter(family.map(|it| it["t_test"]["p_holm"].as_f64().unwrap()));
            found.sort_by(f64::total_cmp);
            expected.sort_by(f64::total_cmp);
            assert_eq!(found.len(), expected.len());
            assert!(
                found.iter().zip(&expected).all(|(it, p)| near(&json!(it), *p, 1e-6)),
                "{found:?} {line}"
            );
            continue;
        }
        let it = effect(measure, name);
        let found = [
            &it["f"],
            &it["df"][0],
            &it["df"][1],
            &it["p"],
            &it["partial_eta_squared"],
            &it["mauchly"]["w"],
        ];
        assert!(
            found.iter().zip(&expected).all(|(it, expected)| near(it, *expected, 1e-6)),
            "{it} {line}"
        );
        // R's second term of the series has the number of cells where Box has that of the contrasts.
        let is_alike = |p: &f64| (it["mauchly"]["p"].as_f64().unwrap() - p).abs() < 0.005;
        assert!(expected.get(6).map_or(it["mauchly"].is_null(), is_alike), "{it} {line}");
    }
    assert_eq!(measure["anova"].as_array().unwrap().len(), printed.lines().count() - 1);
    printed.lines().count() - 1
}

#[test]
fn a_table_from_elsewhere_has_the_anova_that_afex_gives() {
    let (sandbox, mut random) = (Sandbox::new(), fastrand::Rng::with_seed(5));
    let mut text = format!("{HEADER},A,B,C,G,H,age\n");
    for person in 0..23 {
        let (group, hand, age, pace) =
            (person % 7 / 3, person % 2, random.u32(18..60), random.f64());
        for (trial, cell) in (0..18).cycle().take(36 + person).enumerate() {
            let (a, b, c) = (cell / 6, cell / 3 % 2, cell % 3);
            let seconds =
                1.0 + pace * f64::from(1 + a * c) + 0.2 * (b * group as u32) as f64 + random.f64();
            let b = [2, 10][b as usize];
            text += &format!(
                "P{person},false,all,1,{trial},{seconds},a{a},{b},c{c},g{group},h{hand},{age}\n"
            );
        }
    }
    write_trials(&sandbox, "all", &text);
    sandbox.write("rules.toml", "[analysis]\nlog_time = true\ncovariates = ['age']");
    for (flags, arguments, lines) in [
        ("--within A,B,C", "seconds A,B,C - -", 7),
        ("--within A,B --between G", "seconds A,B G -", 7),
        ("--within C,A --between G,H --rules rules.toml", "log(seconds) C,A G,H age", 19),
    ] {
        let measure = &analysis(&sandbox, flags)["measures"][0];
        assert_eq!(judge(&sandbox, measure, &format!("out/all/trials.csv {arguments}")), lines);
    }
    assert_eq!(
        analysis(&sandbox, "--within B")["measures"][0]["factors"][0]["levels"],
        json!(["2", "10"])
    );

    let fails = |flags: &str, phrases: &[&str]| {
        sandbox.run(&format!("study report out {flags}")).fails_with(phrases)
    };
    fails("--within A,D", &["trials.csv", "no column `D`"]);
    fails("--within A --between B", &["trials.csv, line 5", "`B`", "--within"]);
    fails("--within A --between a", &["twice"]);
    sandbox.write("rules.toml", "\n[analysis]\noutlier_sd = -1");
    fails("--rules rules.toml", &["rules.toml, line 2", "`outlier_sd`"]);
    let confounded = &analysis(&sandbox, "--within G")["measures"][0];
    assert_eq!(confounded["anova"], json!([]));
    assert!(confounded["anova_notes"].to_string().contains("P0, P1, P2"));
}

#[test]
fn a_study_is_analysed_by_all_its_factors_and_by_facts_about_people_as_afex_does() {
    let sandbox = Sandbox::new();
    let study = "task = 'path-tracing'\nconsent = 'Do you agree?'\nwithin.vertices = [120, 20, 60]\n\
                 vary.path_length = [2, 3]\nschedule = { blocks = 2, trials = 1 }\n\
                 questionnaires.after_condition = ['ipq']\n\
                 analysis = { log_time = true, groups = ['gamer'], covariates = ['age'] }\n\
                 [[question]]\nname = 'gamer'\ntext = '?'\nchoices = ['no', 'yes']\n\
                 [[question]]\nname = 'age'\nwhen = 'before'\ntext = '?'\nnumber = [18, 70]";
    sandbox.write("s.toml", study);
    let mut all = String::new();
    for id in (1..=18).map(|number| format!("P{number}")) {
        simulate(&sandbox, "s.toml", &id, "out").ok();
        let answers = sandbox.read(&format!("out/{id}/questionnaires.csv"));
        let answer = |item| {
            answers.split_once(&format!(",own,{item},?,")).unwrap().1.split(',').next().unwrap()
        };
        let trials = sandbox.read(&format!("out/{id}/trials.csv"));
        let (header, rows) = trials.split_once('\n').unwrap();
        if all.is_empty() {
            all = format!("{header},gamer,age\n");
        }
        all.extend(
            rows.lines().map(|row| format!("{row},{},{}\n", answer("gamer"), answer("age"))),
        );
    }
    sandbox.write("all.csv", all);
    let analysis = analysis(&sandbox, "");
    let time = &analysis["measures"][0];
    assert_eq!(
        judge(&sandbox, time, "all.csv log(seconds) vertices,path_length,block gamer age"),
        23
    );
    let labels =
        time["conditions"].as_array().unwrap().iter().map(|it| it["label"].as_str().unwrap());
    assert_eq!(Vec::from_iter(labels), ["vertices=20", "vertices=60", "vertices=120"]);
    assert!(effect(time, "vertices")["apa"].as_str().unwrap().starts_with(
        "In simulated data, the main effect of vertices on log time was significant, F("
    ));
    // A questionnaire spans the blocks and what varies in them.
    let presence =
        analysis["measures"].as_array().unwrap().iter().find(|it| it["name"] == "ipq_spatial");
    let factors = presence.unwrap()["factors"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| it["name"].as_str().unwrap());
    assert_eq!(Vec::from_iter(factors), ["gamer", "vertices"]);
}

/// Eight participants in a design of 2 × 3, of whom three are one group.
fn two_by_three(level: &str) -> Sandbox {
    let (sandbox, mut text) = (Sandbox::new(), format!("{HEADER},A,B,G\n"));
    for (s, c) in (1..=8).flat_map(|s| (0..6).map(move |c| (s, c))) {
        let y =
            (7 * s * s + 5 * s * (c + 1) * (c + 1) + 3 * c * c * c + s * s * s * c) % 23 + 2 * c;
        let a = [level, "b"][c / 3];
        text += &format!("P{s},true,{a},1,{c},{y},{a},{},{}\n", c % 3, s <= 3);
    }
    write_trials(&sandbox, "all", &text);
    sandbox
}

/// The expected values come from a separate implementation of the transform, and not from ARTool.
#[test]
fn aligned_ranks_test_each_effect_on_ranks_of_its_own() {
    let sandbox = two_by_three("a");
    sandbox.write("rules.toml", "analysis.aligned_ranks = ['seconds']");
    for (flags, expected) in [
        ("", [("A", 34.661137), ("B", 0.788559), ("A:B", 0.121720)]),
        ("--between G", [("G", 0.024599), ("B", 0.538163), ("G:A:B", 1.126008)]),
    ] {
        let measure =
            &analysis(&sandbox, &format!("--within A,B --rules rules.toml {flags}"))["measures"][0];
        for (name, f) in expected {
            assert!(near(&effect(measure, name)["f"], f, 3e-5), "{}", effect(measure, name));
        }
        assert!(
            measure["contrasts"]
                .as_array()
                .unwrap()
                .iter()
                .all(|it| it["paired"] == it["wilcoxon"].is_object())
        );
    }
}

#[test]
fn every_plot_and_table_is_exported_with_its_text_as_text_and_marked_as_simulated() {
    let sandbox = two_by_three("=<u>\\input{x}_%");
    sandbox.run("study report out --within A,B --export paper").ok();
    let file = |name: &str| format!("paper/study-study-simulated/{name}");
    let mut endings = BTreeSet::new();
    for entry in fs::read_dir(sandbox.path(&file(""))).unwrap().flatten() {
        let (path, name) = (entry.path(), entry.file_name().into_string().unwrap());
        let (stem, ending) = name.split_once('.').unwrap();
        let run =
            |command: &mut std::process::Command| Run::from(command.output().unwrap()).ok().stdout;
        let text = match ending {
            "pdf" => run(sandbox.program("pdftotext").arg(&path).arg("-")),
            _ => sandbox.read(&file(&name)),
        };
        assert!(text.contains("simulated"), "{name}");
        match ending {
            "svg" => {
                run(sandbox.program("rsvg-convert").arg(&path).args(["-o", "plot.png"]));
                assert!(
                    text.contains("=&lt;u&gt;")
                        && sandbox.path(&file(&format!("{stem}.pdf"))).exists()
                );
            }
            "pdf" => assert!(text.contains("=<u>\\input{x}_%"), "{text}"),
            "csv" => assert!(
                !text.contains("\n=")
                    && !text.contains(",=")
                    && sandbox.path(&file(&format!("{stem}.tex"))).exists()
            ),
            "tex" => assert!(!text.contains("\\input") && text.is_ascii(), "{text}"),
            _ => {}
        }
        endings.insert(ending.to_owned());
    }
    assert_eq!(Vec::from_iter(endings), ["csv", "pdf", "svg", "tex", "txt"]);
    assert!(
        sandbox.path(&file("seconds-a-by-b.svg")).exists()
            && sandbox.path(&file("seconds-cells.csv")).exists()
    );
    assert!(
        sandbox
            .read(&file("seconds-means.tex"))
            .contains("=$<$u$>$\\textbackslash{}input\\{x\\}\\_\\% & 8 &")
    );
    let sentences = sandbox.read(&file("sentences.txt"));
    for sentence in [
        "the main effect of A on time was significant, F(1, 7) = 28.56, p = .001, ηp² = .80.\n",
        "was not significant, F(1.95, 13.66) = 0.97, p = .403, ηp² = .12, Greenhouse–Geisser ε = .98.\n",
    ] {
        assert!(sentences.contains(sentence), "{sentences}");
    }
    assert!(!sandbox.read("out/report.html").contains("<u>"));
}

#[test]
fn each_rule_counts_what_it_removes_and_without_one_extreme_trials_are_only_listed() {
    let (sandbox, mut text) = (Sandbox::new(), format!("{HEADER},error\n"));
    for (person, trial) in (1..=5).flat_map(|person| (0..20).map(move |trial| (person, trial))) {
        let seconds = match (person, trial) {
            (1, 0) => 0.05,
            (1, 1) => 90.0,
            (2, 0) => 9.0,
            _ => 2.0 + 0.2 * f64::from(trial % 2),
        };
        let is_error = person == 4 || (person, trial) == (3, 1);
        text += &format!("P{person},false,c,1,{trial},{seconds},{is_error}\n");
    }
    write_trials(&sandbox, "all", &text);
    let means = |analysis: &Value, measure: usize| {
        analysis["measures"][measure]["conditions"][0]["participants"].clone()
    };
    let plain = analysis(&sandbox, "");
    assert_eq!(plain["removed"], json!([]));
    let extreme =
        plain["extreme"].as_array().unwrap().iter().map(|it| it["seconds"].as_f64().unwrap());
    assert_eq!(Vec::from_iter(extreme), [0.05, 90.0, 9.0]);
    assert!(near(&means(&plain, 0)["P2"], 2.45, 1e-9));

    let rules = "[analysis]\nmin_seconds = 0.2\nmax_seconds = 60\noutlier_sd = 3\ndrop_errors = true\n\
                 max_error_rate = 0.5\nexclude = { P5 = 'felt ill', P6 = 'a slip' }";
    sandbox.write("rules.toml", rules);
    let ruled = analysis(&sandbox, "--rules rules.toml");
    let counts = ruled["removed"].as_array().unwrap().iter().map(|it| {
        format!("{} {} {}", it["rule"], it["trials"], it["participants"]).replace('"', "")
    });
    assert_eq!(
        Vec::from_iter(counts),
        [
            "exclude 20 [P5]",
            "max_error_rate 20 [P4]",
            "min_seconds 1 [P1]",
            "max_seconds 1 [P1]",
            "drop_errors 1 [P3]",
            "outlier_sd 1 [P2]"
        ]
    );
    assert_eq!((&ruled["participants"], &ruled["extreme"]), (&json!(3), &json!([])));
    for (id, mean) in [("P1", 2.1), ("P2", 40.0 / 19.0), ("P3", 39.8 / 19.0)] {
        assert!(near(&means(&ruled, 0)[id], mean, 1e-9), "{id}");
    }
    assert_eq!(means(&ruled, 1)["P3"], 0.05);
    assert!(ruled["warnings"].to_string().contains("P6"));

    sandbox
        .write("rules.toml", "analysis.exclude = { P1 = '', P2 = '', P3 = '', P4 = '', P5 = '' }");
    assert_eq!(analysis(&sandbox, "--rules rules.toml -o page.html")["participants"], 0);
}

#[test]
fn rules_that_change_make_no_new_version_and_are_not_chosen_among_in_silence() {
    let sandbox = Sandbox::new();
    for (id, rules) in [("P1", ""), ("P2", "analysis.max_seconds = 0.1")] {
        sandbox.write("s.toml", format!("task = 'docking'\nschedule.trials = 2\n{rules}"));
        simulate(&sandbox, "s.toml", id, "out").ok();
    }
    let stored = analysis(&sandbox, "");
    assert_eq!((&stored["versions"], &stored["removed"]), (&json!(1), &json!([])));
    assert!(stored["warnings"].to_string().contains("--rules"));
    let chosen = analysis(&sandbox, "--rules s.toml");
    assert_eq!(chosen["removed"][0]["trials"], 4);
    assert!(chosen["warnings"].to_string().contains("not those that the study file had"));
}

#[test]
fn the_participants_that_an_effect_needs_are_those_that_r_finds() {
    let sandbox = Sandbox::new();
    let study = "task = 'docking'\nwithin.gain = [1, 2, 3]\nbetween.lag = [0, 0.1]\nanalysis.effect.d = 0.5";
    sandbox.write("s.toml", study);
    let script = "t <- function(kind) ceiling(power.t.test(delta = 0.5, power = 0.8, type = kind, strict = TRUE)$n)\n\
                  f <- function(a, d) { n <- 3:999; b <- d * (n - 2)\n\
                  n[pf(qf(0.95, a, b), a, b, b * 0.14 / 0.86, FALSE) >= 0.9][1] }\n\
                  cat(t('paired'), 2 * t('two.sample'), f(1, 1), f(2, 2), f(2, 2))";
    sandbox.write("power.R", script);
    let expected =
        Run::from(sandbox.program("Rscript").arg("power.R").output().unwrap()).ok().stdout;
    let printed = ["", "--effect eta2=0.14 --power 0.9"]
        .map(|flags| sandbox.run(&format!("study check s.toml {flags}")).ok().stdout)
        .concat();
    let counts = printed.lines().filter_map(|line| line.split_once(": ")?.1.split(' ').next());
    assert_eq!(Vec::from_iter(counts).join(" "), expected);
    assert!(printed.contains("two conditions: 34 participants, or 36 to balance"), "{printed}");
    assert!(sandbox.run("study check s.toml --effect d=0.01").ok().stdout.contains("over 10000"));
    sandbox.run("study check s.toml --power 80").fails_with(&["--power"]);
}
