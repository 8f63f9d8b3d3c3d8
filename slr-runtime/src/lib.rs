//! The no_std driver for parsers that slr generates.
