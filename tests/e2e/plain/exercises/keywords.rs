pub struct Token<'a> {
    pub r#type: u8,
    pub text: &'a str,
}

pub fn r#match<'a>(r#in: Token<'a>, r#type: u8) -> Option<Token<'a>> {
    (r#in.r#type == r#type).then_some(r#in)
}
