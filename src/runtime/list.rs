//! OCaml's immutable list.

use std::fmt;
use std::rc::Rc;

/// An immutable list that shares its tail: `clone` and `cons` take constant time.
pub struct List<T>(Option<Rc<(T, List<T>)>>);

impl<T> List<T> {
    /// `[]`
    pub const fn new() -> Self {
        List(None)
    }

    /// `head :: self`
    #[must_use = "`cons` returns a new list and leaves this one as it is"]
    pub fn cons(&self, head: T) -> Self {
        List(Some(Rc::new((head, self.clone()))))
    }

    /// The head and the tail, unless the list is empty.
    pub fn uncons(&self) -> Option<(&T, &List<T>)> {
        match &self.0 {
            Some(cell) => Some((&cell.0, &cell.1)),
            None => None,
        }
    }

    /// The items, head first.
    pub fn iter(&self) -> Iter<'_, T> {
        Iter(self)
    }

    /// The number of items. It walks the whole list.
    pub fn len(&self) -> usize {
        self.iter().count()
    }

    /// Whether this is `[]`.
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }
}

/// The first item becomes the head.
impl<T, const N: usize> From<[T; N]> for List<T> {
    fn from(items: [T; N]) -> Self {
        List::from_iter(items)
    }
}

/// The first item becomes the head.
impl<T> From<Vec<T>> for List<T> {
    fn from(items: Vec<T>) -> Self {
        List::from_iter(items)
    }
}

impl<T: Eq> Eq for List<T> {}

/// The items of a [`List`], head first.
pub struct Iter<'a, T>(&'a List<T>);

impl<'a, T> Iterator for Iter<'a, T> {
    type Item = &'a T;

    fn next(&mut self) -> Option<&'a T> {
        let (head, tail) = self.0.uncons()?;
        self.0 = tail;
        Some(head)
    }
}

impl<T> Clone for Iter<'_, T> {
    fn clone(&self) -> Self {
        Iter(self.0)
    }
}

impl<'a, T> IntoIterator for &'a List<T> {
    type Item = &'a T;
    type IntoIter = Iter<'a, T>;

    fn into_iter(self) -> Iter<'a, T> {
        self.iter()
    }
}

impl<T> FromIterator<T> for List<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut items = Vec::from_iter(items);
        let mut list = List::new();
        while let Some(last) = items.pop() {
            list = list.cons(last);
        }
        list
    }
}

impl<T> Default for List<T> {
    fn default() -> Self {
        List::new()
    }
}

impl<T> Clone for List<T> {
    fn clone(&self) -> Self {
        List(self.0.clone())
    }
}

impl<T: PartialEq> PartialEq for List<T> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl<T: fmt::Debug> fmt::Debug for List<T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_list().entries(self).finish()
    }
}

/// The default drop would use one stack frame per item.
impl<T> Drop for List<T> {
    fn drop(&mut self) {
        while let Some(cell) = self.0.take() {
            if let Some((_, mut tail)) = Rc::into_inner(cell) {
                self.0 = tail.0.take();
            }
        }
    }
}
