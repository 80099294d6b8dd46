//! Installs the Python package in a new environment, and runs pytest on this folder there.
//! `PYTEST_ADDOPTS` passes options on, such as `-k learning`.

#[path = "../support/mod.rs"]
mod support;

use support::python::with_package_installed;

#[test]
fn the_installed_package_passes_its_tests() {
    let folder = tempfile::TempDir::with_prefix("nstr größe ").unwrap();
    let python = with_package_installed(folder.path());
    let status = python("-m pytest -q -p no:cacheprovider").status().unwrap();
    assert!(status.success(), "pytest has printed what failed");
}
