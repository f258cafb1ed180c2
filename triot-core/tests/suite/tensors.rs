//! Tensors, and the operations that allocate one.

use crate::{counting, view};
use triot_core::ops::{ConvolveMode, Reduction, owned};
use triot_core::{Error, ErrorKind, Tensor};

#[test]
fn a_tensor_has_exactly_its_elements() -> Result<(), Error> {
    assert_eq!(Tensor::from_vec(vec![1, 2, 3], &[2]).unwrap_err().kind(), ErrorKind::ShapeMismatch);
    let mut table = counting(&[2, 3]);
    *table.get_mut(&[1, 2]).unwrap() = 9.0;
    assert_eq!(table.reshape(&[4]).unwrap_err().kind(), ErrorKind::ShapeMismatch);
    assert_eq!((table.get(&[1, 2]), table.get(&[2, 0]), table.get(&[1])), (Some(&9.0), None, None));
    table.reshape(&[3, 2])?;
    assert_eq!(table, Tensor::from_vec(vec![0.0, 1.0, 2.0, 3.0, 4.0, 9.0], &[3, 2])?);
    assert_ne!(counting(&[2, 3]), counting(&[3, 2]));
    Ok(())
}

#[test]
fn allocating_forms_choose_the_shape() -> Result<(), Error> {
    let (a, b) = (&view(&[1.0, 2.0, 6.0], &[3]), &view(&[2.0, 4.0, 3.0], &[3]));
    let results: [(Tensor<f64>, &[f64]); 10] = [
        (owned::add(a, b)?, &[3.0, 6.0, 9.0]),
        (owned::subtract(a, b)?, &[-1.0, -2.0, 3.0]),
        (owned::multiply(a, b)?, &[2.0, 8.0, 18.0]),
        (owned::divide(a, b)?, &[0.5, 0.5, 2.0]),
        (owned::scale(a, 2.0)?, &[2.0, 4.0, 12.0]),
        (owned::embed(a, &[5], &[1], 7.0)?, &[7.0, 1.0, 2.0, 6.0, 7.0]),
        (owned::convolve(a, b, ConvolveMode::Full)?, &[2.0, 8.0, 23.0, 30.0, 18.0]),
        (owned::correlate(a, b, ConvolveMode::Valid)?, &[28.0]),
        (owned::max_convolve(a, b, ConvolveMode::Same)?, &[4.0, 12.0, 24.0]),
        (owned::reduce(&counting(&[2, 2, 2]), &[0, 2], Reduction::Sum)?, &[10.0, 18.0]),
    ];
    for (tensor, values) in results {
        assert_eq!((tensor.shape(), tensor.as_slice()), (&[values.len()][..], values));
    }
    assert_eq!(owned::copy(&counting(&[0, 3]))?.shape(), [0, 3]);
    Ok(())
}
