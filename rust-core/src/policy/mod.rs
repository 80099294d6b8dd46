//! Built-in policies, outside libraries, and the guard that both engines call them through.
