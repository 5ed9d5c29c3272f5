use std::collections::VecDeque;

pub fn rotate(mut queue: VecDeque<String>, turns: usize) -> VecDeque<String> {
    queue.rotate_left(turns % queue.len().max(1));
    queue
}
