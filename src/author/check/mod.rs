//! Checks a sheet against itself: its reference, its starter, its variants and its mistakes.

mod all;
mod constants;
mod costs;
mod diagnoses;
mod fairness;
mod review;
mod rewrites;
mod solution;
mod spread;
mod starter;
mod strays;
mod tests;
mod translations;
mod unreached;
mod unread;

pub use all::check;
