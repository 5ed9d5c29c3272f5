//! OCaml's immutable list.

use std::fmt;
use std::rc::Rc;

/// An immutable list that shares its tail: `clone` and `cons` take constant time.
pub struct List<T> {
    first: Option<Rc<ListCell<T>>>,
}

struct ListCell<T> {
    head: T,
    tail: List<T>,
}

impl<T> List<T> {
    /// `[]`
    pub const fn new() -> Self {
        List { first: None }
    }

    /// `head :: self`
    #[must_use = "`cons` returns a new list and leaves this one as it is"]
    pub fn cons(&self, head: T) -> Self {
        let cell = ListCell { head, tail: self.clone() };
        List { first: Some(Rc::new(cell)) }
    }

    /// The head and the tail, unless the list is empty.
    pub fn uncons(&self) -> Option<(&T, &List<T>)> {
        match &self.first {
            Some(cell) => Some((&cell.head, &cell.tail)),
            None => None,
        }
    }

    /// The items, head first.
    pub fn iter(&self) -> Iter<'_, T> {
        Iter { rest: self }
    }

    /// The number of items. It walks the whole list.
    pub fn len(&self) -> usize {
        self.iter().count()
    }

    /// Whether this is `[]`.
    pub fn is_empty(&self) -> bool {
        self.first.is_none()
    }
}

/// The first item becomes the head.
impl<T, const N: usize> From<[T; N]> for List<T> {
    fn from(items: [T; N]) -> Self {
        List::from(Vec::from(items))
    }
}

/// The first item becomes the head.
impl<T> From<Vec<T>> for List<T> {
    fn from(mut items: Vec<T>) -> Self {
        let mut list = List::new();
        while let Some(last) = items.pop() {
            list = list.cons(last);
        }
        list
    }
}

impl<T: Eq> Eq for List<T> {}

/// The items of a [`List`], head first.
pub struct Iter<'a, T> {
    rest: &'a List<T>,
}

impl<'a, T> Iterator for Iter<'a, T> {
    type Item = &'a T;

    fn next(&mut self) -> Option<&'a T> {
        let (head, tail) = self.rest.uncons()?;
        self.rest = tail;
        Some(head)
    }
}

impl<T> Clone for Iter<'_, T> {
    fn clone(&self) -> Self {
        Iter { rest: self.rest }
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
        let items: Vec<T> = items.into_iter().collect();
        List::from(items)
    }
}

impl<T> Default for List<T> {
    fn default() -> Self {
        List::new()
    }
}

impl<T> Clone for List<T> {
    fn clone(&self) -> Self {
        List { first: self.first.clone() }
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
        while let Some(cell) = self.first.take() {
            // If another list shares this cell, the rest is left to that list.
            if let Some(ListCell { mut tail, .. }) = Rc::into_inner(cell) {
                self.first = tail.first.take();
            }
        }
    }
}
