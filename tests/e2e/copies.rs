//! What the class's page says of copies.

use crate::world::*;

#[test]
fn the_same_code_and_the_same_rare_answers_are_listed_for_the_instructor_alone() {
    let world = World::without_mistakes("expressions");
    let sample = |name: &str| {
        std::fs::read_to_string(repository(&format!("submissions/expressions/{name}.rs"))).unwrap()
    };
    let odd = "if let Cste(n @ 2..4) = e { return Ok(Vint(n + 40)) }";
    let start = "fn eval_all(env: &Env, e: &ArbreEval) -> Resultat {";
    let renamed = short_solution()
        .replace("unless_overflow", "checked")
        .replace("env", "context")
        .replace("e1", "left");
    for (name, source) in [
        ("original", short_solution()),
        ("renamed", format!("// Mine.\n{}", renamed.replace("    ", "\t").replace("unbound", "free"))),
        ("one-name-apart", edited(&short_solution(), "&ev.cons((x, v))", "&env.cons((x, v))")),
        ("starter-1", STARTER.to_owned()),
        ("starter-2", STARTER.to_owned()),
        ("odd-1", evaluating(odd)),
        (
            "odd-2",
            edited(
                &sample("right-to-left"),
                start,
                &format!("{start} use {{expressions::ArbreEval::Cste, expressions::Valeur::Vint}}; {odd}"),
            ),
        ),
    ] {
        world.write(&format!("class/{name}.rs"), source);
    }
    world.tme(&["grade", "expressions", "class", "--out=out"]).ok();
    let page = world.read("out/report.html");
    let section = page.split_once("id=\"copies\"").unwrap().1.split_once("</section>").unwrap().0;
    let ids = |item: &str| {
        Vec::from_iter(item.split("<bdi>").skip(1).map(|rest| rest.split_once('<').unwrap().0)).join(" ")
    };
    assert_eq!(Vec::from_iter(section.split("<li>").skip(1).map(ids)), ["original renamed", "odd-1 odd-2"]);
    assert!(!world.read("out/students/renamed.html").contains("original"));
    assert_eq!(
        [world.read("out/starter/lib.rs"), world.read("out/sources/original/original.rs")],
        [STARTER, &short_solution()]
    );
}
