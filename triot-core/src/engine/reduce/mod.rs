//! Each result from many positions.
