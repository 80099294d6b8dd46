//! Lists, scaffolds, builds and checks policies.
