//! Arrays as text, in nested brackets.

#[cfg(feature = "alloc")]
use super::Tensor;
use super::{View, ViewMut};
use crate::layout::Shape;
use core::any::TypeId;
use core::fmt::{self, Debug, Display, Formatter};

/// No more elements than this are shown, unless the format has the flag `#`.
const MOST_SHOWN: usize = 500;

/// An array that has more shows this many entries at each end of an axis.
const EDGE: usize = 3;

struct Printer<'a> {
    shape: &'a [usize],
    index: Shape,
    abridges: bool,
    shown: usize,
    element: &'a dyn Fn(&[usize], &mut Formatter) -> fmt::Result,
}

impl Printer<'_> {
    /// Writes the part that the indices before `axis` select.
    fn write(&mut self, axis: usize, f: &mut Formatter) -> fmt::Result {
        let Some(&len) = self.shape.get(axis) else {
            self.shown += 1;
            return (self.element)(&self.index, f);
        };
        f.write_str("[")?;
        let mut i = 0;
        while i < len {
            match self.shape.len() - axis {
                _ if i == 0 => Ok(()),
                1 => f.write_str(", "),
                2 => write!(f, ",\n{:1$}", "", axis + 1),
                _ => write!(f, ",\n\n{:1$}", "", axis + 1),
            }?;
            let is_full = self.shown >= MOST_SHOWN;
            if self.abridges && (is_full || i == EDGE && len > 2 * EDGE) {
                f.write_str("...")?;
                i = if is_full { len } else { len - EDGE };
            } else {
                self.index[axis] = i;
                self.write(axis + 1, f)?;
                i += 1;
            }
        }
        f.write_str("]")
    }
}

/// Shows an element as the formatter's flags ask.
type Show<T> = fn(&T, &mut Formatter) -> fmt::Result;

fn write_elements<T>(view: &View<T>, show: Show<T>, f: &mut Formatter) -> fmt::Result {
    if view.is_empty() {
        return f.write_str("[]");
    }
    let (index, abridges) =
        (Shape::from_fn(view.rank(), |_| 0), view.len() > MOST_SHOWN && !f.alternate());
    let element = &|index: &[usize], f: &mut Formatter| show(view.get(index).ok_or(fmt::Error)?, f);
    Printer { shape: view.shape(), index, abridges, shown: 0, element }.write(0, f)
}

/// `Debug::fmt`, if `T` is a primitive. A view is `Debug` whatever its elements are, so no bound
/// can provide this.
fn debug_of<T>() -> Option<Show<T>> {
    macro_rules! among {
        ($($U:ty)*) => {$(
            if typeid::of::<T>() == TypeId::of::<$U>() {
                // SAFETY: `T` is that type, which has no lifetime in which they could differ.
                return Some(|x, f| Debug::fmt(unsafe { &*core::ptr::from_ref(x).cast::<$U>() }, f));
            }
        )*};
    }
    among!(f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize bool char);
    None
}

/// Shows the shape, the strides and, if they are numbers, `bool` or `char`, the elements.
impl<T> Debug for View<'_, T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match debug_of() {
            Some(show) => write_elements(self, show, f),
            None => f.write_str("[..]"),
        }?;
        write!(f, ", shape={:?}, strides={:?}", self.shape(), self.strides())
    }
}

/// Shows the elements in nested brackets. A large array is abridged, unless the format is `{:#}`.
impl<T: Display> Display for View<'_, T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write_elements(self, T::fmt, f)
    }
}

impl<T> Debug for ViewMut<'_, T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Debug::fmt(&self.view(), f)
    }
}

impl<T: Display> Display for ViewMut<'_, T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.view(), f)
    }
}

#[cfg(feature = "alloc")]
impl<T: Debug> Debug for Tensor<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write_elements(&self.view(), T::fmt, f)?;
        write!(f, ", shape={:?}", self.shape())
    }
}

#[cfg(feature = "alloc")]
impl<T: Display> Display for Tensor<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.view(), f)
    }
}
