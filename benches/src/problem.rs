//! The `problem` of `plugins/problem.h`.

use std::slice;

/// Row-major elements, and their shape.
pub type Flat<'a, D> = (D, &'a [usize]);

/// An array to write, and two to read.
type Arrays<'a, T> = (Flat<'a, &'a mut [T]>, Flat<'a, &'a [T]>, Flat<'a, &'a [T]>);

/// It owns three disjoint buffers, each aligned for `f64` and of `bytes` initialised bytes.
#[repr(C)]
pub struct Problem {
    rank: usize,
    shape: [[usize; 32]; 3],
    data: [*mut f64; 3],
    pub threads: usize,
    bytes: [usize; 3],
}

impl Problem {
    /// The buffers are zeroed, and placed wherever the allocator likes.
    pub fn new(shapes: &[Vec<usize>; 3], element_size: usize) -> Self {
        let count = |shape: &[usize]| if shape.is_empty() { 0 } else { shape.iter().product() };
        let bytes = shapes.each_ref().map(|shape| element_size * count(shape));
        Self {
            rank: shapes[0].len(),
            shape: shapes.each_ref().map(|s| std::array::from_fn(|k| *s.get(k).unwrap_or(&1))),
            data: bytes
                .map(|bytes| Box::into_raw(vec![0.0; bytes.div_ceil(8)].into_boxed_slice()).cast()),
            threads: 1,
            bytes,
        }
    }

    /// The elements of one array, as numbers of a type.
    #[inline(always)]
    pub fn values<T>(&mut self, array: usize) -> &mut [T] {
        // SAFETY: the buffer is ours, and any bytes are a number.
        unsafe {
            slice::from_raw_parts_mut(self.data[array].cast(), self.bytes[array] / size_of::<T>())
        }
    }

    #[inline(always)]
    pub fn arrays<T>(&mut self) -> Arrays<'_, T> {
        let [x, y, z] = [0, 1, 2].map(|array| &raw mut *self.values::<T>(array));
        let [xs, ys, zs] = self.shape.each_ref().map(|shape| &shape[..self.rank]);
        // SAFETY: the three are disjoint, and borrowed with `self`.
        unsafe { ((&mut *x, xs), (&*y, ys), (&*z, zs)) }
    }

    /// The arrays of the task `expect`, which writes the second.
    pub fn weights_and_mean(&mut self) -> (Flat<'_, &[f64]>, &mut [f64]) {
        let [weights, mean] = [0, 1].map(|array| &raw mut *self.values::<f64>(array));
        // SAFETY: as above.
        unsafe { ((&*weights, &self.shape[0][..self.rank]), &mut *mean) }
    }
}

impl Drop for Problem {
    fn drop(&mut self) {
        for (data, bytes) in self.data.into_iter().zip(self.bytes) {
            // SAFETY: this is the box that `new` gave up.
            drop(unsafe {
                Box::from_raw(std::ptr::slice_from_raw_parts_mut(data, bytes.div_ceil(8)))
            });
        }
    }
}
