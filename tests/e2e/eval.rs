//! `tme eval`

use crate::world::*;

#[test]
fn answers_each_line_of_stdin() {
    let world = World::new();
    let lines = [
        ("eval_all [(\"x\", Vint 8); (\"y\", Vint 2)] {| 3 + 2 * x + y |}", "Vint 21"),
        ("eval_all [] {| -7 / 2 |}", "Vint (-3)"),
        ("eval_all [] (Div (Cste 1, Cste 0))", "Error DivisionParZero"),
        ("valeur_de \"w\" []", "Error (BadArg \"w\")"),
        ("eval_all [] {| (rec f n = f n) 0 |}", "Diverges"),
        ("eval_all 3", ""),
        ("list_var_libres {| x + y |}", "[\"x\"; \"y\"]"),
    ];
    world.write("calls", String::from_iter(lines.map(|(call, _)| format!("{call}\r\n"))));
    let done =
        run(world.command(&["eval", "expressions"]).stdin(std::fs::File::open(world.path("calls")).unwrap()));
    assert_eq!(done.out.lines().collect::<Vec<_>>(), lines.map(|(_, answer)| answer));
    assert_eq!(done.code, 2);
    assert_has(&done.err, &["<stdin>:6", "takes 2 argument(s), not 1"]);
}

#[test]
fn a_term_may_nest_up_to_the_limit() {
    let nested = |depth| format!("list_var_libres ({}Cste 1{})", "Non (".repeat(depth), ")".repeat(depth));
    assert_eq!(World::new().tme(&["eval", "expressions", &nested(990)]).ok(), "[]\n");
    World::new().tme(&["eval", "expressions", &nested(10_000)]).refused(&["nested more than 1000 deep"]);
}
