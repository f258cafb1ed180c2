//! Arithmetic, position by position. Each result is rounded as the plain expression would be.

use crate::cpu::vector::{Isa, Vector};
use crate::cpu::{Baseline, Portable, Routine};
use crate::element::Float;
use crate::engine::map::{for_each_block, run};
use crate::error::Result;
use crate::limits::BARE_METAL;
use crate::plan::check_same_shapes;
use crate::view::{AsView, AsViewMut, RawView};
use crate::walk::{Block, offset};
use crate::workers::Workers;

/// `dst = a + b` at each position.
#[inline]
pub fn add<T: Float>(
    dst: &mut impl AsViewMut<T>,
    a: &impl AsView<T>,
    b: &impl AsView<T>,
) -> Result<()> {
    Workers::SERIAL.add(dst, a, b)
}

/// `dst += src` at each position.
#[inline]
pub fn add_assign<T: Float>(dst: &mut impl AsViewMut<T>, src: &impl AsView<T>) -> Result<()> {
    Workers::SERIAL.add_assign(dst, src)
}

/// `dst = a - b` at each position.
#[inline]
pub fn subtract<T: Float>(
    dst: &mut impl AsViewMut<T>,
    a: &impl AsView<T>,
    b: &impl AsView<T>,
) -> Result<()> {
    Workers::SERIAL.subtract(dst, a, b)
}

/// `dst -= src` at each position.
#[inline]
pub fn subtract_assign<T: Float>(dst: &mut impl AsViewMut<T>, src: &impl AsView<T>) -> Result<()> {
    Workers::SERIAL.subtract_assign(dst, src)
}

/// `dst = a * b` at each position.
#[inline]
pub fn multiply<T: Float>(
    dst: &mut impl AsViewMut<T>,
    a: &impl AsView<T>,
    b: &impl AsView<T>,
) -> Result<()> {
    Workers::SERIAL.multiply(dst, a, b)
}

/// `dst *= src` at each position.
#[inline]
pub fn multiply_assign<T: Float>(dst: &mut impl AsViewMut<T>, src: &impl AsView<T>) -> Result<()> {
    Workers::SERIAL.multiply_assign(dst, src)
}

/// `dst = a / b` at each position.
#[inline]
pub fn divide<T: Float>(
    dst: &mut impl AsViewMut<T>,
    a: &impl AsView<T>,
    b: &impl AsView<T>,
) -> Result<()> {
    Workers::SERIAL.divide(dst, a, b)
}

/// `dst /= src` at each position.
#[inline]
pub fn divide_assign<T: Float>(dst: &mut impl AsViewMut<T>, src: &impl AsView<T>) -> Result<()> {
    Workers::SERIAL.divide_assign(dst, src)
}

/// `dst = a / b` at each position, except that 0/0 is 0, as tables of probabilities need. Any
/// other number over 0 is infinite, and NaN propagates.
#[inline]
pub fn divide_or_zero<T: Float>(
    dst: &mut impl AsViewMut<T>,
    a: &impl AsView<T>,
    b: &impl AsView<T>,
) -> Result<()> {
    Workers::SERIAL.divide_or_zero(dst, a, b)
}

/// `dst /= src` at each position, except that 0/0 is 0.
#[inline]
pub fn divide_or_zero_assign<T: Float>(
    dst: &mut impl AsViewMut<T>,
    src: &impl AsView<T>,
) -> Result<()> {
    Workers::SERIAL.divide_or_zero_assign(dst, src)
}

/// `dst = src * factor` at each position.
#[inline]
pub fn scale<T: Float>(dst: &mut impl AsViewMut<T>, src: &impl AsView<T>, factor: T) -> Result<()> {
    Workers::SERIAL.scale(dst, src, factor)
}

/// `dst *= factor` at each position.
#[inline]
pub fn scale_assign<T: Float>(dst: &mut impl AsViewMut<T>, factor: T) {
    Workers::SERIAL.scale_assign(dst, factor)
}

/// `y += alpha * x` at each position.
///
/// ```
/// use triot_core::{View, ViewMut, ops};
///
/// let mut y = [1.0; 4];
/// let row = View::new(&[1.0, 2.0], &[2])?;
/// ops::axpy(&mut ViewMut::new(&mut y, &[2, 2])?, 10.0, &row.broadcast(&[2, 2])?)?;
/// assert_eq!(y, [11.0, 21.0, 11.0, 21.0]);
/// # Ok::<(), triot_core::Error>(())
/// ```
#[inline]
pub fn axpy<T: Float>(y: &mut impl AsViewMut<T>, alpha: T, x: &impl AsView<T>) -> Result<()> {
    Workers::SERIAL.axpy(y, alpha, x)
}

impl Workers<'_> {
    /// [`ops::add`](super::add()) on these workers.
    #[inline]
    pub fn add<T: Float>(
        &self,
        dst: &mut impl AsViewMut<T>,
        a: &impl AsView<T>,
        b: &impl AsView<T>,
    ) -> Result<()> {
        self.operate(dst, a, b, Arithmetic::Add)
    }

    /// [`ops::add_assign`](super::add_assign()) on these workers.
    #[inline]
    pub fn add_assign<T: Float>(
        &self,
        dst: &mut impl AsViewMut<T>,
        src: &impl AsView<T>,
    ) -> Result<()> {
        self.operate_in_place(dst, src, Arithmetic::Add)
    }

    /// [`ops::subtract`](super::subtract()) on these workers.
    #[inline]
    pub fn subtract<T: Float>(
        &self,
        dst: &mut impl AsViewMut<T>,
        a: &impl AsView<T>,
        b: &impl AsView<T>,
    ) -> Result<()> {
        self.operate(dst, a, b, Arithmetic::Subtract)
    }

    /// [`ops::subtract_assign`](super::subtract_assign()) on these workers.
    #[inline]
    pub fn subtract_assign<T: Float>(
        &self,
        dst: &mut impl AsViewMut<T>,
        src: &impl AsView<T>,
    ) -> Result<()> {
        self.operate_in_place(dst, src, Arithmetic::Subtract)
    }

    /// [`ops::multiply`](super::multiply()) on these workers.
    #[inline]
    pub fn multiply<T: Float>(
        &self,
        dst: &mut impl AsViewMut<T>,
        a: &impl AsView<T>,
        b: &impl AsView<T>,
    ) -> Result<()> {
        self.operate(dst, a, b, Arithmetic::Multiply)
    }

    /// [`ops::multiply_assign`](super::multiply_assign()) on these workers.
    #[inline]
    pub fn multiply_assign<T: Float>(
        &self,
        dst: &mut impl AsViewMut<T>,
        src: &impl AsView<T>,
    ) -> Result<()> {
        self.operate_in_place(dst, src, Arithmetic::Multiply)
    }

    /// [`ops::divide`](super::divide()) on these workers.
    #[inline]
    pub fn divide<T: Float>(
        &self,
        dst: &mut impl AsViewMut<T>,
        a: &impl AsView<T>,
        b: &impl AsView<T>,
    ) -> Result<()> {
        self.operate(dst, a, b, Arithmetic::Divide)
    }

    /// [`ops::divide_assign`](super::divide_assign()) on these workers.
    #[inline]
    pub fn divide_assign<T: Float>(
        &self,
        dst: &mut impl AsViewMut<T>,
        src: &impl AsView<T>,
    ) -> Result<()> {
        self.operate_in_place(dst, src, Arithmetic::Divide)
    }

    /// [`ops::divide_or_zero`](super::divide_or_zero()) on these workers.
    #[inline]
    pub fn divide_or_zero<T: Float>(
        &self,
        dst: &mut impl AsViewMut<T>,
        a: &impl AsView<T>,
        b: &impl AsView<T>,
    ) -> Result<()> {
        self.operate(dst, a, b, Arithmetic::DivideOrZero)
    }

    /// [`ops::divide_or_zero_assign`](super::divide_or_zero_assign()) on these workers.
    #[inline]
    pub fn divide_or_zero_assign<T: Float>(
        &self,
        dst: &mut impl AsViewMut<T>,
        src: &impl AsView<T>,
    ) -> Result<()> {
        self.operate_in_place(dst, src, Arithmetic::DivideOrZero)
    }

    /// [`ops::scale`](super::scale()) on these workers.
    #[inline]
    pub fn scale<T: Float>(
        &self,
        dst: &mut impl AsViewMut<T>,
        src: &impl AsView<T>,
        factor: T,
    ) -> Result<()> {
        // SAFETY: borrowed views keep the contract of `ops::raw`.
        unsafe { scale_raw(&[RawView::of_mut(dst), RawView::of(src)], factor, self) }
    }

    /// [`ops::scale_assign`](super::scale_assign()) on these workers.
    #[inline]
    pub fn scale_assign<T: Float>(&self, dst: &mut impl AsViewMut<T>, factor: T) {
        let dst = RawView::of_mut(dst);
        // SAFETY: as above, in place.
        unsafe { combine::<T>(&[dst, dst, RawView::repeated(&factor)], Multiply, self) }
    }

    /// [`ops::axpy`](super::axpy()) on these workers.
    #[inline]
    pub fn axpy<T: Float>(
        &self,
        y: &mut impl AsViewMut<T>,
        alpha: T,
        x: &impl AsView<T>,
    ) -> Result<()> {
        // SAFETY: borrowed views keep the contract of `ops::raw`.
        unsafe { axpy_raw(&[RawView::of_mut(y), RawView::of(x)], alpha, self) }
    }
}

impl Workers<'_> {
    #[inline]
    fn operate<T: Float>(
        &self,
        dst: &mut impl AsViewMut<T>,
        a: &impl AsView<T>,
        b: &impl AsView<T>,
        how: Arithmetic,
    ) -> Result<()> {
        let views = [RawView::of_mut(dst), RawView::of(a), RawView::of(b)];
        // SAFETY: borrowed views keep the contract of `ops::raw`.
        unsafe { arithmetic_raw::<T>(&views, how, self) }
    }

    #[inline]
    fn operate_in_place<T: Float>(
        &self,
        dst: &mut impl AsViewMut<T>,
        src: &impl AsView<T>,
        how: Arithmetic,
    ) -> Result<()> {
        let (dst, src) = (RawView::of_mut(dst), RawView::of(src));
        check_same_shapes(&[dst.geometry, src.geometry])?;
        // SAFETY: as above, in place.
        unsafe { arithmetic_raw::<T>(&[dst, dst, src], how, self) }
    }
}

/// An operator of two numbers.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    DivideOrZero,
}

/// Combines the second and third views into the first. Works in place.
///
/// # Safety
///
/// See `ops::raw`.
pub unsafe fn arithmetic_raw<T: Float>(
    views: &[RawView; 3],
    how: Arithmetic,
    workers: &Workers,
) -> Result<()> {
    check_same_shapes(&views.map(|view| view.geometry))?;
    // SAFETY: passed on to the caller.
    unsafe {
        match how {
            Arithmetic::Add => combine::<T>(views, Add, workers),
            Arithmetic::Subtract => combine::<T>(views, Subtract, workers),
            Arithmetic::Multiply => combine::<T>(views, Multiply, workers),
            Arithmetic::Divide => combine::<T>(views, Divide, workers),
            Arithmetic::DivideOrZero => combine::<T>(views, DivideOrZero, workers),
        }
    }
    Ok(())
}

/// Scales the second view into the first. Works in place.
///
/// # Safety
///
/// See `ops::raw`.
pub unsafe fn scale_raw<T: Float>(
    &[dst, src]: &[RawView; 2],
    factor: T,
    workers: &Workers,
) -> Result<()> {
    check_same_shapes(&[dst.geometry, src.geometry])?;
    // SAFETY: passed on to the caller.
    unsafe { combine::<T>(&[dst, src, RawView::repeated(&factor)], Multiply, workers) };
    Ok(())
}

/// Adds a multiple of the second view to the first. Works in place.
///
/// # Safety
///
/// See `ops::raw`.
pub unsafe fn axpy_raw<T: Float>(
    &[y, x]: &[RawView; 2],
    alpha: T,
    workers: &Workers,
) -> Result<()> {
    check_same_shapes(&[y.geometry, x.geometry])?;
    // SAFETY: passed on to the caller.
    unsafe { combine(&[y, y, x], AddMultiple(alpha), workers) };
    Ok(())
}

trait Operator<T>: Copy {
    /// # Safety
    ///
    /// The processor must support `V`.
    unsafe fn apply<V: Vector<Element = T>>(self, a: V, b: V) -> V;
}

macro_rules! plain_operator {
    ($($Name:ident $method:ident)*) => {$(
        #[derive(Clone, Copy)]
        struct $Name;

        impl<T> Operator<T> for $Name {
            #[inline(always)]
            unsafe fn apply<V: Vector<Element = T>>(self, a: V, b: V) -> V {
                // SAFETY: passed on to the caller.
                unsafe { a.$method(b) }
            }
        }
    )*};
}
plain_operator!(Add add Subtract subtract Multiply multiply Divide divide);

#[derive(Clone, Copy)]
struct DivideOrZero;

impl<T: Float> Operator<T> for DivideOrZero {
    #[inline(always)]
    unsafe fn apply<V: Vector<Element = T>>(self, a: V, b: V) -> V {
        let mut lanes = [[T::ZERO; 16]; 3];
        // SAFETY: no vector has more than 16 lanes.
        unsafe {
            for (vector, lanes) in [a, b, a.divide(b)].into_iter().zip(&mut lanes) {
                vector.store(lanes.as_mut_ptr());
            }
            let [a, b, quotient] = &mut lanes;
            for i in (0..V::LANES).filter(|&i| a[i] == T::ZERO && b[i] == T::ZERO) {
                quotient[i] = T::ZERO;
            }
            V::load(quotient.as_ptr())
        }
    }
}

#[derive(Clone, Copy)]
struct AddMultiple<T>(T);

impl<T: Copy> Operator<T> for AddMultiple<T> {
    #[inline(always)]
    unsafe fn apply<V: Vector<Element = T>>(self, a: V, b: V) -> V {
        // SAFETY: passed on to the caller.
        unsafe { a.add(V::splat(self.0).multiply(b)) }
    }
}

/// # Safety
///
/// See `ops::raw`; works in place. The sources have the first view's shape, or are repeated.
unsafe fn combine<T: Float>(views: &[RawView; 3], operator: impl Operator<T>, workers: &Workers) {
    // SAFETY: the kernel touches its block alone, whose elements are `T`.
    unsafe { for_each_block(views, workers, &|block| run(Combine(operator, T::ZERO), block)) }
}

/// An operator, and a value that names its type.
struct Combine<O, T>(O, T);

impl<T: Float, O: Operator<T>> Routine<Block<'_, 3>> for Combine<O, T> {
    type Output = ();

    /// Needs a block of `T`. It takes no references, as the operands may coincide.
    #[inline(always)]
    unsafe fn run<I: Isa>(&mut self, block: &Block<3>) {
        let (size, stride, len) = (size_of::<T>() as isize, *block.stride, block.len);
        let vectors = !BARE_METAL && stride[0] == size;
        // SAFETY: each arm gets the block's own strides, and stays inside its rows.
        unsafe {
            match [stride[1], stride[2]] {
                [a, b] if vectors && a == size && b == size => {
                    self.rows::<I>(block, [size, size, size])
                }
                [a, 0] if vectors && a == size => self.rows::<I>(block, [size, size, 0]),
                [0, b] if vectors && b == size => self.rows::<I>(block, [size, 0, size]),
                _ => block.for_each_row(
                    #[inline(always)]
                    |row| {
                        self.steps::<Portable<T, 1>>(row, stride, 0, len);
                    },
                ),
            }
        }
    }
}

impl<T: Float, O: Operator<T>> Combine<O, T> {
    /// Each row in wide vectors, then narrow ones, then scalars.
    ///
    /// # Safety
    ///
    /// As for the routine. `stride` must be the block's, and each entry the size of `T` or 0.
    #[inline(always)]
    unsafe fn rows<I: Isa>(&self, block: &Block<3>, stride: [isize; 3]) {
        let len = block.len;
        // SAFETY: passed on to the caller.
        block.for_each_row(
            #[inline(always)]
            |row| unsafe {
                let done = self.steps::<T::Vector<I>>(row, stride, 0, len);
                let done = self.steps::<T::Vector<Baseline>>(row, stride, done, len);
                self.steps::<Portable<T, 1>>(row, stride, done, len);
            },
        );
    }

    /// Works from element `i` of a row for as long as whole vectors fit, and returns where it ended.
    ///
    /// # Safety
    ///
    /// As for [`rows`](Self::rows). With one lane, the strides may be anything.
    #[inline(always)]
    unsafe fn steps<V: Vector<Element = T>>(
        &self,
        row: [*mut u8; 3],
        stride: [isize; 3],
        mut i: usize,
        len: usize,
    ) -> usize {
        while len - i >= V::LANES {
            let [dst, a, b] = offset(row, &stride, i as isize).map(<*mut u8>::cast::<T>);
            // SAFETY: the lanes are elements of the row.
            unsafe {
                let a = if stride[1] == 0 { V::splat(*a) } else { V::load(a) };
                let b = if stride[2] == 0 { V::splat(*b) } else { V::load(b) };
                self.0.apply(a, b).store(dst);
            }
            i += V::LANES;
        }
        i
    }
}
