//! Links the C++ module and ns-3 into a Rust program.
