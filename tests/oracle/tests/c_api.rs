//! The C interface against the oracle, at every CPU level, on buffers with guard pages.

use triot_oracle::array::Array;
use triot_oracle::c_api;
use triot_oracle::dtype::Dtype;
use triot_oracle::property::{check, check_large};

#[test]
fn views_then_a_traversal_or_an_operation() {
    check(2500, c_api::anything);
}

#[test]
fn lanes_and_accumulation() {
    check(1500, c_api::sweep);
    check_large(10, 100_000, c_api::sweep);
}

#[test]
fn overlap_is_judged_exactly() {
    check(7000, c_api::shared_buffer);
}

#[test]
fn large_traversals() {
    check_large(10, 200_000, |c| {
        let shape = c.shape();
        let array = Array::random(c, Dtype::F64, &shape, true);
        c_api::traversal(c, array);
    });
}
