pub enum Error {
    Empty,
    BadDigit(char),
    TooLarge { digits: usize },
}

pub type Result<T> = std::result::Result<T, Error>;

pub fn port(text: &str) -> Result<u16> {
    if let Some(c) = text.chars().find(|c| !c.is_ascii_digit()) {
        return Err(Error::BadDigit(c));
    }
    text.parse()
        .map_err(|_| if text.is_empty() { Error::Empty } else { Error::TooLarge { digits: text.len() } })
}
