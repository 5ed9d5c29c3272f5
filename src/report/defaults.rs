//! A key that has its default value is left out of `results.json`.

pub fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
