//! A layout in a buffer that is exactly as large as it needs.

use crate::choices::{Choices, noise};
use crate::dtype::Dtype;
use crate::layout::{Layout, count, flat};
use crate::memory::Buffer;
use triot_core::{View, ViewMut};

/// An array as the oracle sees it: values in row-major order.
#[derive(Clone, Debug)]
pub struct Dense {
    pub shape: Vec<usize>,
    pub values: Vec<f64>,
}

impl Dense {
    pub fn at(&self, tuple: &[usize]) -> f64 {
        self.values[flat(tuple, &self.shape)]
    }
}

pub struct Array {
    pub dtype: Dtype,
    pub layout: Layout,
    pub buffer: Buffer,
}

impl Array {
    pub fn random(c: &mut Choices, dtype: Dtype, shape: &[usize], may_repeat: bool) -> Self {
        let layout = Layout::random(c, shape, may_repeat);
        let len = layout.offsets().into_iter().max().map_or(0, |last| last + 1);
        Self::with_layout(c, dtype, layout, len)
    }

    /// An array that is somewhat larger than `shape` on up to two axes.
    pub fn covering(c: &mut Choices, dtype: Dtype, shape: &[usize], may_repeat: bool) -> Self {
        let mut larger = shape.to_vec();
        for _ in 0..c.below(3).min(shape.len()) {
            larger[c.below(shape.len())] += 1 + c.below(2);
        }
        Self::random(c, dtype, &larger, may_repeat)
    }

    /// The values are small integers, whose sums are exact in any order, and perhaps a few that
    /// are not finite. Some arrays are nearly all zeros.
    pub fn with_layout(c: &mut Choices, dtype: Dtype, layout: Layout, len: usize) -> Self {
        let mut array =
            Self { dtype, layout, buffer: Buffer::new(len * dtype.size(), c.one_in(2)) };
        let (mut next, rarity) = (noise(c.below(256)), if c.one_in(4) { len / 3 + 1 } else { 1 });
        for offset in 0..len {
            let present = (next() as usize).is_multiple_of(rarity);
            array.set(offset, if present { f64::from(next() % 15) - 7.0 } else { 0.0 });
        }
        for _ in 0..if len > 0 && c.one_in(5) { 1 + c.below(2) } else { 0 } {
            array.set(c.below(len), c.pick(&[f64::INFINITY, f64::NEG_INFINITY, f64::NAN]));
        }
        array
    }

    /// Whether operations on the array have results that the oracle can list. Those on an empty
    /// array with a vast axis need not.
    pub fn is_small(&self, c: &Choices) -> bool {
        count(&Vec::from_iter(self.layout.shape.iter().map(|&len| len.max(1)))) < c.room(100_000)
    }

    pub fn buffer_len(&self) -> usize {
        self.buffer.bytes().len() / self.dtype.size()
    }

    pub fn get(&self, offset: usize) -> f64 {
        let size = self.dtype.size();
        self.dtype.read(&self.buffer.bytes()[offset * size..][..size])
    }

    pub fn set(&mut self, offset: usize, value: f64) {
        let size = self.dtype.size();
        self.dtype.write(&mut self.buffer.bytes_mut()[offset * size..][..size], value);
    }

    /// The whole buffer, gaps included.
    pub fn contents(&self) -> Vec<f64> {
        (0..self.buffer_len()).map(|offset| self.get(offset)).collect()
    }

    pub fn dense(&self) -> Dense {
        let values = self.layout.offsets().into_iter().map(|offset| self.get(offset)).collect();
        Dense { shape: self.layout.shape.clone(), values }
    }

    /// The buffer's element number of an address.
    pub fn offset_of<T>(&self, address: *const T) -> usize {
        (address.addr() - self.buffer.start().addr()) / self.dtype.size()
    }

    pub(crate) fn slice<T>(&self) -> &[T] {
        assert_eq!(size_of::<T>(), self.dtype.size());
        // SAFETY: the scenarios name plain types, and a buffer is aligned for its elements.
        unsafe { std::slice::from_raw_parts(self.buffer.start().cast(), self.buffer_len()) }
    }

    pub(crate) fn slice_mut<T>(&mut self) -> &mut [T] {
        let len = self.slice::<T>().len();
        // SAFETY: as above.
        unsafe { std::slice::from_raw_parts_mut(self.buffer.start().cast(), len) }
    }

    pub(crate) fn view<T>(&self) -> View<'_, T> {
        let Layout { offset, shape, strides } = &self.layout;
        View::strided(self.slice(), *offset, shape, strides).unwrap()
    }

    pub(crate) fn view_mut<T>(&mut self) -> ViewMut<'_, T> {
        let Layout { offset, shape, strides } = self.layout.clone();
        ViewMut::strided(self.slice_mut(), offset, &shape, &strides).unwrap()
    }
}

impl std::fmt::Debug for Array {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:?} {:?}", self.dtype, self.layout)
    }
}

/// Checks that two lists agree to a relative `tolerance`. NaN agrees with NaN.
pub fn assert_same(got: &[f64], wanted: &[f64], tolerance: f64, case: &dyn std::fmt::Debug) {
    assert_eq!(got.len(), wanted.len(), "{case:?}");
    for (i, (a, b)) in got.iter().zip(wanted).enumerate() {
        let close = b.is_finite() && (a - b).abs() <= tolerance * b.abs();
        assert!(a == b || a.is_nan() && b.is_nan() || close, "{a}, not {b}, at {i} in {case:?}");
    }
}
