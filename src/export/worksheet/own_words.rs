//! Tells the teacher's words from tme's, in a comment that tme wrote and the teacher then added to.

use std::ops::Range;

/// After an insertion, tme's text is known again by this many pieces in a row.
const SURE_RUN: usize = 4;
/// Stands for any number, since the marks in a comment may be those of an unknown run.
const ANY_NUMBER: &str = "0";
/// Moodle's editor may write each of these signs in either way.
const ENTITIES: [(&str, &str); 8] = [
    ("&amp;", "&"),
    ("&lt;", "<"),
    ("&gt;", ">"),
    ("&#92;", "\\"),
    ("&quot;", "\""),
    ("&#039;", "'"),
    ("&#39;", "'"),
    ("&nbsp;", " "),
];

/// A word, a number or a sign.
struct CommentPiece<'a> {
    /// What it is compared by.
    key: &'a str,
    place: Range<usize>,
}

/// What is left of a comment once one text of tme's is taken out. The best fit is the greatest.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Remainder {
    has_whole_text: bool,
    pieces_taken: usize,
    words: String,
}

/// Where a comment and a text of tme's agree again, as a count of pieces to pass in each.
struct Resumption {
    in_comment: usize,
    in_ours: usize,
}

/// What the teacher typed in `comment`, which began as one of `our_texts`.
pub fn teachers_words(comment: &str, our_texts: &[&str]) -> String {
    let best = our_texts.iter().map(|ours| remainder(comment, ours)).max();
    best.map_or(comment.to_owned(), |remainder| remainder.words)
}

fn remainder(comment: &str, ours: &str) -> Remainder {
    let comment_pieces = pieces(comment);
    let our_pieces = pieces(ours);
    let mut in_comment = 0;
    let mut in_ours = 0;
    let mut words = String::new();
    let mut pieces_taken = 0;
    while let Some(next) = resumption(&comment_pieces[in_comment..], &our_pieces[in_ours..]) {
        let typed = in_comment..in_comment + next.in_comment;
        in_comment += next.in_comment;
        in_ours += next.in_ours;
        words += &typed_text(comment, &comment_pieces, moved_back(&comment_pieces, typed));
        let run = common_run(&comment_pieces[in_comment..], &our_pieces[in_ours..]);
        pieces_taken += run;
        in_comment += run;
        in_ours += run;
    }
    words += &typed_text(comment, &comment_pieces, in_comment..comment_pieces.len());
    Remainder { has_whole_text: pieces_taken == our_pieces.len(), pieces_taken, words }
}

/// An insertion may start with the same words as the text that it pushes away. In `Your tests pass. Your
/// teacher`, what was typed is `Your tests pass.`, and not `tests pass. Your`.
fn moved_back(pieces: &[CommentPiece<'_>], mut typed: Range<usize>) -> Range<usize> {
    while typed.start > 0 && !typed.is_empty() {
        let before = pieces[typed.start - 1].key;
        let last = pieces[typed.end - 1].key;
        if before != last || !last.starts_with(char::is_alphabetic) {
            break;
        }
        typed = typed.start - 1..typed.end - 1;
    }
    typed
}

/// The text of the `typed` pieces, with the space or the line break before them.
fn typed_text(comment: &str, pieces: &[CommentPiece<'_>], typed: Range<usize>) -> String {
    if typed.is_empty() {
        return String::new();
    }
    let start = pieces[..typed.start].last().map_or(0, |before| before.place.end);
    let text = &comment[start..pieces[typed.end - 1].place.end];
    if text.starts_with(char::is_alphanumeric) { format!(" {text}") } else { text.to_owned() }
}

/// The teacher may have inserted words, and may have deleted some of tme's.
fn resumption(comment: &[CommentPiece<'_>], ours: &[CommentPiece<'_>]) -> Option<Resumption> {
    for in_ours in 0..ours.len() {
        // Where nothing was deleted, a shorter run will do if it ends tme's text.
        let needed = if in_ours == 0 { SURE_RUN.min(ours.len()) } else { SURE_RUN };
        for in_comment in 0..comment.len() {
            if common_run(&comment[in_comment..], &ours[in_ours..]) >= needed {
                return Some(with_short_start(comment, ours, Resumption { in_comment, in_ours }));
            }
        }
    }
    None
}

/// An insertion may come after only a word or two of tme's. Those go first.
fn with_short_start(
    comment: &[CommentPiece<'_>],
    ours: &[CommentPiece<'_>],
    found: Resumption,
) -> Resumption {
    let is_short_start = found.in_ours > 0 && common_run(comment, ours) > 0;
    if is_short_start { Resumption { in_comment: 0, in_ours: 0 } } else { found }
}

fn common_run(one: &[CommentPiece<'_>], other: &[CommentPiece<'_>]) -> usize {
    one.iter().zip(other).take_while(|(one, other)| one.key == other.key).count()
}

fn pieces(text: &str) -> Vec<CommentPiece<'_>> {
    let mut pieces = Vec::new();
    let mut start = 0;
    while start < text.len() {
        let piece = piece_at(text, start);
        start = piece.place.end;
        if !piece.key.trim().is_empty() {
            pieces.push(piece);
        }
    }
    pieces
}

fn piece_at(text: &str, start: usize) -> CommentPiece<'_> {
    let rest = &text[start..];
    for (entity, sign) in ENTITIES {
        if rest.starts_with(entity) {
            return CommentPiece { key: sign, place: start..start + entity.len() };
        }
    }
    if rest.starts_with(|c: char| c.is_ascii_digit()) {
        let after = rest.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.' || c == ',');
        let number = rest[..rest.len() - after.len()].trim_end_matches(['.', ',']);
        return CommentPiece { key: ANY_NUMBER, place: start..start + number.len() };
    }
    let word_length = rest.len() - rest.trim_start_matches(char::is_alphanumeric).len();
    let sign_length = rest.chars().next().map_or(0, char::len_utf8);
    let length = word_length.max(sign_length);
    CommentPiece { key: &rest[..length], place: start..start + length }
}
