//! Released paths to another crate's items, which cargo-semver-checks does not follow.

use std::any::TypeId;

#[test]
fn released_paths_to_other_crates_items_name_the_same_types() {
    assert_eq!(
        TypeId::of::<nstr::input::Engine>(),
        TypeId::of::<nstr_core::trace::Engine>()
    );
    assert_eq!(
        TypeId::of::<nstr_core::policy::ParamInfo>(),
        TypeId::of::<nstr_policy::ParamInfo>()
    );
}
