fn main() {
    let mut text = std::io::read_to_string(std::io::stdin()).unwrap();
    for path in std::env::args().skip(1) {
        text += &std::fs::read_to_string(path).unwrap();
    }
    println!("{}", words::text::column(&text));
}
