//! Every path against the naive oracle, at every CPU level, on buffers with guard pages.

use triot_oracle::case::{Case, Family};
use triot_oracle::dtype::Dtype;
use triot_oracle::property::{check, check_large};
use triot_oracle::rust_api::{self, call};

macro_rules! families {
    ($($name:ident: $family:ident, $cases:literal, $large_cases:literal of $elements:literal;)*) => {$(
        #[test]
        fn $name() {
            check($cases, |c| Case::random(c, Family::$family).check(call));
            check_large($large_cases, $elements, |c| Case::random(c, Family::$family).check(call));
        }
    )*};
}

families! {
    copy_fill_and_embed: Move, 1500, 30 of 300_000;
    conversion: Convert, 500, 4 of 300_000;
    arithmetic: Arithmetic, 500, 4 of 300_000;
    reduction: Reduce, 1500, 30 of 300_000;
    sum_dot_and_expected_index: Total, 600, 10 of 300_000;
    extrema_and_bounding_box: Search, 1000, 10 of 300_000;
    contraction: Contract, 1200, 30 of 100_000;
    convolution: Convolve, 400, 4 of 300_000;
}

/// Just large enough for tiles, where their choice varies most.
#[test]
fn tiled_reductions() {
    for (cases, elements) in [(500, 700), (200, 5000)] {
        check_large(cases, elements, |c| {
            let family = c.pick(&[Family::Reduce, Family::Total, Family::Search, Family::Contract]);
            Case::random(c, family).check(call);
        });
    }
}

/// Between the cases above, where jobs are first shared out, staged or multiplied as matrices.
#[test]
fn medium_sizes() {
    for (cases, elements) in [(100, 12_000), (40, 40_000), (20, 120_000)] {
        check_large(cases, elements, |c| {
            let family = c.pick(Family::ALL);
            Case::random(c, family).check(call);
        });
    }
}

#[test]
fn sums_have_the_same_bits_for_any_workers() {
    for elements in [20_000, 200_000] {
        check_large(40, elements, |c| {
            let family =
                c.pick(&[Family::Reduce, Family::Total, Family::Contract, Family::Convolve]);
            Case::random(c, family).check_reproducible(call);
        });
    }
}

#[test]
fn any_string_as_labels() {
    check(10_000, triot_oracle::contraction::any_text);
}

#[test]
fn traversals() {
    check(1200, rust_api::traversal);
    check_large(20, 200_000, rust_api::traversal);
}

#[test]
fn lanes_and_accumulation() {
    check(1200, rust_api::sweep);
    check_large(10, 100_000, rust_api::sweep);
}

#[test]
fn jobs_large_enough_to_prefetch() {
    check_large(3, 2_000_000, rust_api::traversal);
    check_large(3, 3_000_000, |c| Case::random(c, Family::Reduce).check(call));
}

#[test]
fn chains_of_view_operations() {
    check(3000, |c| drop(rust_api::view_chain(c, Dtype::U8)));
}

#[test]
fn any_description_of_a_view() {
    check(5000, |c| drop(rust_api::wild_view(c, Dtype::U8)));
}

#[test]
fn operations_on_derived_views() {
    check(1000, rust_api::anything);
}
