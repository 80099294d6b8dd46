//! Rows, and the tables, figures and reports made of them.
