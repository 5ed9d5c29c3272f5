//! A handout that builds without the network.
