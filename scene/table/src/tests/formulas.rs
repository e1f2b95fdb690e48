use skein_scene::testing::novel;
use skein_scene::{Document, Value};

use super::{assert_refused, edges, fill, spell, vertices};
use crate::{Error, Formula, Orientation, Table, orient, spell_name};

fn document() -> Document {
    let mut document = novel();
    let height = [Some(Value::Real(1.5)), Some("NaN".into()), None, Some(Value::Integer(2))];
    fill(&mut document, vertices, "height in m", &height);
    fill(&mut document, vertices, "größe", &[Some(Value::Integer(3))]);
    fill(&mut document, vertices, "if", &[Some("12".into()), Some("many".into())]);
    document
}

fn values(table: Table<'_>, text: &str) -> Result<String, Error> {
    let formula = Formula::parse(table, text)?;
    let values = table.rows().map(|row| formula.value(row).map(spell));
    Ok(values.collect::<Result<Vec<_>, _>>()?.join(" "))
}

#[test]
fn numbers_follow_python() {
    for (formula, expected) in [
        ("7 / 2", "3.5"),
        ("6 / 2", "3.0"),
        ("-7 // 2", "-4"),
        ("-7 % 3", "2"),
        ("7.5 % -2", "-0.5"),
        ("2 + 3 * 4 - 1", "13"),
        ("2 ** 10", "1024"),
        ("2 ** -1", "0.5"),
        ("-(2 ** 2)", "-4"),
        ("10 ** 20", "1e20"),
        ("9007199254740993 > 9007199254740992", "true"),
        ("1 < 2 <= 2", "true"),
        ("1 == 1.0", "true"),
        ("round(2.567, 2) ~ ' ' ~ floor(-1.5) ~ ' ' ~ abs(-3)", "\"2.57 -2 3\""),
        ("max(1, 2.5, -3)", "2.5"),
        ("1 / 0", "-"),
        ("1 // 0", "-"),
        ("log(0)", "-"),
        ("sqrt(-1)", "-"),
    ] {
        assert_eq!(
            spell(Formula::parse(vertices(&novel()), formula).unwrap().value(0).unwrap()),
            expected,
            "{formula}"
        );
    }
}

#[test]
fn rows_are_read_by_any_name_and_what_is_missing_stays_missing() {
    let document = document();
    for (formula, expected) in [
        ("age / degree", "10.0 12.5 10.0 17.5 40.0 -"),
        ("`height in m` * 2", "3.0 - - 4 - -"),
        ("coalesce(`height in m`, größe, 0)", "1.5 0 0 2 0 0"),
        ("number(`if`) + 1", "13 - - - - -"),
        ("town = 'Paris'", "true true false false false -"),
        ("town != 'Paris' or age > 40", "false false true true true true"),
        ("town == 'Lyon' and age < 35", "false false true false false false"),
        ("not missing(town) and 'o' in town", "false false true true true false"),
        ("id not in ['a', 'f']", "false true true true true false"),
        ("1 if town == 'Lyon' else 0", "0 0 1 1 1 -"),
        ("upper(id) + '=`^' if x < 1", "\"A=`^\" - - - - -"),
        ("age - min(age) + sum(degree)", "10 15 20 25 30 35"),
        ("mean(`height in m`) if x > 4.5", "- - - - - 1.75"),
    ] {
        assert_eq!(values(vertices(&document), formula).unwrap(), expected, "{formula}");
    }
    let ends = values(edges(&document), "(target.age - source.age) * weight if source != 'b'");
    assert_eq!(ends.unwrap(), "5 - -30 20 25");
    let mut directed = document.clone();
    directed.apply(&orient(&document, &[0, 1, 2, 3], Orientation::Set).edit).unwrap();
    assert_eq!(
        values(edges(&directed), "source.out_degree * 10 + target.in_degree").unwrap(),
        "11 11 21 21 0"
    );
    for name in vertices(&document).columns() {
        assert!(values(vertices(&document), &spell_name(name)).is_ok(), "{name}");
    }
}

#[test]
fn what_could_be_misread_is_refused() {
    let (document, [long, deep, chained]) =
        (document(), ["1+".repeat(600), "(".repeat(17), "1+".repeat(120) + "1"]);
    for (formula, phrase) in [
        ("agee + 1", "no column \"agee\"; they have \"age\""),
        ("`if` > 3", "for the vertex \"a\", \"12\" and 3 cannot be compared"),
        ("id == 5", "cannot be compared"),
        ("`if` * 2", "\"12\" is text"),
        ("sum(town)", "for the vertex \"a\", \"Paris\" is text"),
        ("age and true", "20 is neither true nor false"),
        ("-age ** 2", "two ways"),
        ("2 ** 3 ** 2", "two ways"),
        ("age ^ 2", "a ** b"),
        ("age +", "cannot be read"),
        ("`age", "no ` at its end"),
        ("cos(age)", "no function \"cos\""),
        ("source.age", "take a dot"),
        ("1e999", "too large"),
        (&long, "1000 characters"),
        (&deep, "16 brackets"),
        (&chained, "100 operations"),
    ] {
        assert_refused(values(vertices(&document), formula), phrase);
    }
    let growing =
        (0..6).fold("'aa'".to_owned(), |it, _| format!("replace({it}, 'a', '{}')", "a".repeat(30)));
    assert_refused(values(vertices(&document), &growing), "limit of 16 MiB");
    let large = (0..3)
        .fold("'aa'".to_owned(), |it, _| format!("replace({it}, 'a', '{}')", "a".repeat(200)));
    assert_refused(
        values(vertices(&document), &format!("len(text(text({large})))")),
        "too much text",
    );
    assert_refused(Formula::parse(vertices(&document), "age").unwrap().select(), "true or false");
}

#[test]
fn no_text_makes_a_formula_panic() {
    let tokens = "age town id `if` é ` ' \" \\ ( ) [ ] { } }} , . - + * / // % ** ~ = < ! if else not in and or is \
                  0 1 -9223372036854775807 1e308 0x_ none true round replace sum coalesce _name_0";
    let (tokens, document) = (Vec::from_iter(tokens.split(' ')), document());
    let (mut random, mut evaluated) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..30_000 {
        let picks =
            Vec::from_iter((0..random.usize(..7)).map(|_| tokens[random.usize(..tokens.len())]));
        let formula = picks.join(if random.bool() { " " } else { "" });
        evaluated += usize::from(values(vertices(&document), &formula).is_ok());
    }
    assert!(evaluated > 500, "{evaluated}");
    for prefix in ["-", "not ", "1 if 1 else "] {
        assert!(values(vertices(&document), &(prefix.repeat(999 / prefix.len()) + "1")).is_err());
    }
}
