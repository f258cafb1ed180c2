//! A reduction as a nest of loops over addresses. Nothing here reads through one.

#![forbid(unsafe_code)]

use crate::layout::{List, append, sort_by_key};
use crate::limits::{MAX_OPERANDS, MAX_RANK};
use crate::profile::{TILES_REDUCTIONS, outlined_if_small};
use crate::view::RawView;

/// The sources come first. The destination has stride 0 on just the axes that are reduced.
pub const DST: usize = MAX_OPERANDS;
/// A second destination, where there are few enough sources.
pub const SECOND_DST: usize = DST - 1;
pub const OPERANDS: usize = DST + 1;

/// Tiles may cut one axis in two.
pub const MAX_LOOPS: usize = MAX_RANK + TILES_REDUCTIONS as usize;

/// A list with at most one entry per loop.
pub type PerLoop<T> = List<T, MAX_LOOPS>;

pub type Addresses = [*mut u8; OPERANDS];

/// One loop: its length, and each operand's step in bytes.
#[derive(Clone, Copy, Debug)]
pub struct Loop {
    pub len: usize,
    pub strides: [isize; OPERANDS],
}

impl Loop {
    pub const UNIT: Self = Self { len: 1, strides: [0; OPERANDS] };

    #[inline(always)]
    pub fn is_reduced(&self) -> bool {
        self.strides[DST] == 0
    }

    /// The loop over chunks of this one. The last may be short.
    pub fn in_chunks(&self, chunk: usize) -> Self {
        let strides = self.strides.map(|stride| stride.wrapping_mul(chunk as isize));
        Self { len: self.len.div_ceil(chunk), strides }
    }

    /// Moves `data` by `steps`.
    #[inline(always)]
    pub fn shift(&self, data: &mut Addresses, steps: isize) {
        for (address, stride) in data.iter_mut().zip(&self.strides) {
            *address = address.wrapping_offset(stride.wrapping_mul(steps));
        }
    }

    #[inline(always)]
    fn is_continued_by(&self, outer: &Self) -> bool {
        let mut pairs = self.strides.iter().zip(&outer.strides);
        pairs.all(|(inner, &outer)| inner.checked_mul(self.len as isize) == Some(outer))
    }
}

/// The product of the lengths.
pub fn volume<'a>(loops: impl IntoIterator<Item = &'a Loop>) -> usize {
    loops.into_iter().map(|axis| axis.len).product()
}

/// All loops of a reduction, innermost first. None is empty, and their volume fits `isize`.
#[derive(Clone)]
pub struct Loops {
    pub axes: PerLoop<Loop>,
    pub data: Addresses,
    pub sources: usize,
}

impl Loops {
    /// No loops yet. They are added in place, as the list is costly to move.
    #[inline(always)]
    pub fn new(sources: usize) -> Self {
        Self { axes: PerLoop::new(), data: [core::ptr::null_mut(); OPERANDS], sources }
    }

    /// Lends `then` the loops of `sources`, which have one shape. `dst` is repeated, or has length 1
    /// on each axis to reduce. A small stack holds them only for so long.
    #[inline(always)]
    pub fn of_views(dst: &RawView, sources: &[RawView], then: impl FnOnce(&mut Self)) {
        outlined_if_small(
            #[inline(always)]
            move || {
                let loops = &mut Self::new(sources.len());
                loops.add_views(dst, sources);
                then(loops);
            },
        );
    }

    /// Adds those loops.
    #[inline(always)]
    pub fn add_views(&mut self, dst: &RawView, sources: &[RawView]) {
        outlined_if_small(
            #[inline(always)]
            move || self.list_axes(dst, sources),
        );
    }

    #[inline(always)]
    fn list_axes(&mut self, dst: &RawView, sources: &[RawView]) {
        self.data[DST] = dst.data;
        for (address, source) in self.data.iter_mut().zip(sources) {
            *address = source.data;
        }
        for (axis, &len) in sources.first().map_or(&[][..], RawView::shape).iter().enumerate().rev()
        {
            let mut strides = [0; OPERANDS];
            strides[DST] = dst.geometry.byte_stride(axis);
            for (stride, source) in strides.iter_mut().zip(sources) {
                *stride = source.geometry.byte_stride(axis);
            }
            self.add(Loop { len, strides });
        }
    }

    /// Puts a loop around the others.
    #[inline(always)]
    pub fn add(&mut self, axis: Loop) {
        if axis.len > 1 {
            append(&mut self.axes, axis);
        }
    }

    /// The number of terms in all results together.
    #[inline]
    pub fn count(&self) -> usize {
        volume(&self.axes)
    }

    /// The different elements of each source.
    pub fn sizes(&self) -> [usize; MAX_OPERANDS] {
        let mut sizes = [0; MAX_OPERANDS];
        for (k, size) in sizes.iter_mut().enumerate().take(self.sources) {
            *size = self.size(k);
        }
        sizes
    }

    fn size(&self, operand: usize) -> usize {
        self.axes.iter().map(|axis| if axis.strides[operand] == 0 { 1 } else { axis.len }).product()
    }

    /// Makes the loops run forwards through the largest operand, and on the axes that it lacks
    /// through the next largest. Then merges those that continue each other.
    pub fn follow_memory(&mut self) {
        let mut operands: [(usize, usize); OPERANDS] = core::array::from_fn(|k| (k, 1));
        operands[self.sources].0 = DST;
        let operands = &mut operands[..=self.sources];
        for (k, elements) in operands.iter_mut() {
            *elements = self.size(*k);
        }
        sort_by_key(operands, |&(_, elements)| !elements);

        let mut order = PerLoop::new();
        for (number, axis) in self.axes.iter_mut().enumerate() {
            let strides = operands.iter().map(|&(k, _)| axis.strides[k]).enumerate();
            let (leader, stride) =
                { strides }.find(|&(_, stride)| stride != 0).unwrap_or((OPERANDS, 0));
            if stride < 0 {
                axis.shift(&mut self.data, axis.len as isize - 1);
                axis.strides = axis.strides.map(isize::wrapping_neg);
            }
            append(&mut order, (leader, stride.unsigned_abs(), number));
        }
        sort_by_key(&mut order, |&(_, stride, _)| stride);
        sort_by_key(&mut order, |&(leader, ..)| leader);

        // Moving the list would copy all its capacity.
        let mut unsorted = PerLoop::new();
        self.axes.iter().for_each(|&axis| append(&mut unsorted, axis));
        self.axes.clear();
        for axis in order.iter().map(|&(.., number)| &unsorted[number]) {
            match self.axes.last_mut() {
                Some(inner) if inner.is_continued_by(axis) => inner.len *= axis.len,
                _ => append(&mut self.axes, *axis),
            }
        }
    }
}

/// A place in some loops.
pub struct Odometer {
    pub counters: [usize; MAX_LOOPS],
    pub data: Addresses,
}

impl Odometer {
    /// Stands at visit number `flat` of `loops`, which start at `data`.
    pub fn at(loops: &[Loop], data: &Addresses, mut flat: usize) -> Self {
        let mut odometer = Self { counters: [0; MAX_LOOPS], data: *data };
        for (axis, counter) in loops.iter().zip(&mut odometer.counters) {
            if flat == 0 {
                break;
            }
            (*counter, flat) = (flat % axis.len, flat / axis.len);
            axis.shift(&mut odometer.data, *counter as isize);
        }
        odometer
    }

    /// Goes to the next visit, or from the last to the first.
    #[inline]
    pub fn advance(&mut self, loops: &[Loop]) {
        for (axis, counter) in loops.iter().zip(&mut self.counters) {
            *counter += 1;
            if *counter < axis.len {
                return axis.shift(&mut self.data, 1);
            }
            *counter = 0;
            axis.shift(&mut self.data, 1 - axis.len as isize);
        }
    }
}
