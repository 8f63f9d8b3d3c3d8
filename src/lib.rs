//! slr
