pub fn greeting() -> String {
    "Bonjour".into()
}
