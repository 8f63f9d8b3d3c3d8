//! What is accepted and refused here, and each outline, is what CPython 3.13 gives.

mod depth;
mod errors;
mod fuzz;
mod tokens;
mod trees;
