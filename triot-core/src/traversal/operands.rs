//! What [`over`](super::over) accepts as an operand.

use super::elements::{Element, Elements, for_each_arity};
use crate::layout::{Layout, RawView};
#[cfg(feature = "alloc")]
use crate::view::Tensor;
use crate::view::{AsView, AsViewMut, Seal, View, ViewMut};
use core::borrow::Borrow;

/// The address of an operand's first element, and its layout or a reference to that.
#[derive(Clone, Debug)]
pub struct Source<L>(*mut u8, L);

/// An array in a traversal. This trait is sealed.
///
/// | Operand | The kernel gets |
/// |---|---|
/// | `&View`, `&ViewMut`, `&Tensor`, `View` | `&T` |
/// | `&mut ViewMut`, `&mut Tensor`, `ViewMut` | `&mut T` |
pub trait Operand {
    /// The reference that a kernel gets to each element.
    type Item: Element;

    #[doc(hidden)]
    type Layout: Borrow<Layout> + Clone;

    /// Gives up the operand for its parts, whose elements are valid as `Item`s.
    #[doc(hidden)]
    fn into_source(self, _: Seal) -> Source<Self::Layout>;
}

macro_rules! borrowed_operand {
    ($($operand:ty => $item:ty, $parts:ident;)*) => {$(
        impl<'a, T> Operand for $operand {
            type Item = $item;
            type Layout = &'a Layout;

            #[inline(always)]
            fn into_source(self, _: Seal) -> Source<&'a Layout> {
                let (data, layout) = (*self).$parts(Seal);
                Source(data as *mut u8, layout)
            }
        }
    )*};
}

borrowed_operand! {
    &'a View<'_, T> => &'a T, parts;
    &'a ViewMut<'_, T> => &'a T, parts;
    &'a mut ViewMut<'_, T> => &'a mut T, parts_mut;
}

#[cfg(feature = "alloc")]
borrowed_operand! {
    &'a Tensor<T> => &'a T, parts;
    &'a mut Tensor<T> => &'a mut T, parts_mut;
}

macro_rules! owned_operand {
    ($($operand:ty => $item:ty;)*) => {$(
        impl<'a, T> Operand for $operand {
            type Item = $item;
            type Layout = Layout;

            #[inline(always)]
            fn into_source(self, _: Seal) -> Source<Layout> {
                let (data, layout) = self.parts(Seal);
                Source(data as *mut u8, layout.clone())
            }
        }
    )*};
}

owned_operand! {
    View<'a, T> => &'a T;
    ViewMut<'a, T> => &'a mut T;
}

/// A tuple of `N` [`Operand`]s, for `N` from 0 to 8. This trait is sealed.
pub trait Operands<const N: usize> {
    /// The tuple of references that a kernel gets.
    type Items: Elements<N>;

    #[doc(hidden)]
    type Sources: Clone;

    #[doc(hidden)]
    fn into_sources(self, _: Seal) -> Self::Sources;

    #[doc(hidden)]
    fn views(sources: &Self::Sources, _: Seal) -> [RawView<'_>; N];
}

macro_rules! operands {
    ($count:literal: $($O:ident $name:ident)*) => {
        #[allow(clippy::unused_unit, reason = "with no operands")]
        impl<$($O: Operand),*> Operands<$count> for ($($O,)*) {
            type Items = ($($O::Item,)*);
            type Sources = ($(Source<$O::Layout>,)*);

            #[inline(always)]
            fn into_sources(self, _: Seal) -> Self::Sources {
                let ($($name,)*) = self;
                ($($name.into_source(Seal),)*)
            }

            #[inline(always)]
            fn views(($($name,)*): &Self::Sources, _: Seal) -> [RawView<'_>; $count] {
                [$(RawView {
                    data: $name.0,
                    geometry: $name.1.borrow().geometry_of(<$O::Item>::SIZE),
                }),*]
            }
        }
    };
}

for_each_arity!(operands);
