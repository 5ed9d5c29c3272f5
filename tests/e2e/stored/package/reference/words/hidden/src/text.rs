#[cfg(test)]
mod telltale_module {
    #[test]
    fn telltale_in_a_module() {
        assert_eq!(super::column("a telltale value"), "a\ntelltale\nvalue");
    }
}
