//! Base64, the form in which a Content-Security-Policy names the one script that may run.

const DIGITS: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const BITS_PER_DIGIT: usize = 6;
/// The text is padded with `=` to a multiple of this length.
const BLOCK: usize = 4;

pub fn base64(bytes: &[u8]) -> String {
    let mut bits: String = bytes.iter().map(|byte| format!("{byte:08b}")).collect();
    while !bits.len().is_multiple_of(BITS_PER_DIGIT) {
        bits.push('0');
    }
    let mut text = String::new();
    for start in (0..bits.len()).step_by(BITS_PER_DIGIT) {
        let digit_bits = &bits[start..start + BITS_PER_DIGIT];
        let digit = usize::from_str_radix(digit_bits, 2).expect("it is six zeros and ones");
        text.push(char::from(DIGITS[digit]));
    }
    while !text.len().is_multiple_of(BLOCK) {
        text.push('=');
    }
    text
}
