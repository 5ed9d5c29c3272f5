pub enum Tree<T> {
    Leaf,
    Node(Box<Tree<T>>, T, Box<Tree<T>>),
}

pub struct Pair<A, B> {
    pub first: A,
    pub second: B,
}

pub fn measure(tree: &Tree<(i8, bool)>) -> Pair<usize, Option<i8>> {
    match tree {
        Tree::Leaf => Pair { first: 0, second: None },
        Tree::Node(left, (n, _), right) => {
            Pair { first: 1 + measure(left).first.max(measure(right).first), second: Some(*n) }
        }
    }
}
