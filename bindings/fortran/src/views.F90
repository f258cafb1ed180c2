! The view type: making one, and asking about it.
#include "entry.inc"

module triot_m_views
  use, intrinsic :: iso_c_binding
  use triot_m_constants
  implicit none
  private
  public :: triot_view, triot_view_init, triot_view_check_bounds, triot_view_read_only, triot_opaque
  public :: triot_view_rank, triot_view_shape, triot_view_strides, triot_view_len, triot_view_dtype

  ! By these the shim knows a view from any other derived type.
  integer, parameter :: SHAPE_MARK = int(z'5D1B7A63'), STRIDE_MARK = -int(z'2C94E0F7')
  integer, parameter :: UNMARKED(TRIOT_MAX_RANK - 1) = 0

  ! The struct of triot.h, so its axes are stored last one first. A plain value.
  type, bind(c) :: triot_view
    private
    type(c_ptr) :: data = c_null_ptr
    integer(c_int32_t) :: dtype = 0, flags = 0
    integer(c_size_t) :: rank = 0
    integer(c_size_t) :: shape(TRIOT_MAX_RANK) = [UNMARKED, SHAPE_MARK]
    integer(c_ptrdiff_t) :: strides(TRIOT_MAX_RANK) = [UNMARKED, STRIDE_MARK]
  end type

  integer(c_int32_t), parameter :: READ_ONLY_FLAG = 256

  ! The view of a pointer, or of a variable or a section with the target attribute.
  interface triot_view
#define TEMPLATE "view_of.inc"
#include "each_c_type.inc"
#ifdef TRIOT_GFORTRAN
    ! Under -std=f2018 it would refuse a bind(c) interface for these, in the user's program too.
    module procedure view_of_l16, view_of_l32, view_of_l64
#else
#include "each_mask_type.inc"
#endif
#undef TEMPLATE
  end interface

  interface
    type(triot_view) function view_of_mask(array, stat, errmsg) bind(c, name='triot_f_view_of_mask')
      import
      type(*), intent(in), target, optional :: array(..)
      include 'c_report.inc'
    end function

    ! The view of memory at an address. Without strides it is dense, first axis fastest.
    type(triot_view) function triot_view_init(data, dtype, shape, byte_strides, stat, errmsg) &
        bind(c, name='triot_f_view_init')
      import
      type(c_ptr), value :: data
      integer(c_int), value :: dtype
      type(*), intent(in) :: shape(:)
      type(*), intent(in), optional :: byte_strides(:)
      include 'c_report.inc'
    end function

    ! Checks that every element lies inside the `size` bytes at `buffer`.
    ENTRY subroutine triot_view_check_bounds(view, buffer, size, &
        stat, errmsg) NAMED('triot_f_view_check_bounds')
      IMPORT
      type(triot_view), intent(in) :: view
      type(c_ptr), value :: buffer
      type(*), intent(in) :: size(..)
      include 'c_report.inc'
    end subroutine
  end interface

contains

#ifdef TRIOT_GFORTRAN
#define TEMPLATE "view_of_mask.inc"
#include "each_mask_type.inc"

  ! As type(*), an array keeps the type that its descriptor has. So the shim can see if gfortran has
  ! passed all of `p` for `p%mask`.
  recursive type(triot_view) function view_of_described(array, stat, errmsg) result(view)
    type(*), intent(in), target :: array(..)
    include 'report.inc'
    view = view_of_mask(array, stat, errmsg)
  end function
#endif

  ! The dtype of elements of `size` bytes that triot only moves, or 0, which is none.
  elemental integer function triot_opaque(size)
    integer, intent(in) :: size
    triot_opaque = 0
    if (size > 0 .and. size <= huge(0_c_int32_t) - TRIOT_OPAQUE_BASE) then
      triot_opaque = TRIOT_OPAQUE_BASE + size
    end if
  end function

  ! The same elements, which triot will refuse to write.
  elemental type(triot_view) function triot_view_read_only(view) result(guarded)
    type(triot_view), intent(in) :: view
    guarded = view
    guarded%flags = ior(view%flags, READ_ONLY_FLAG)
  end function

  elemental integer function triot_view_dtype(view)
    type(triot_view), intent(in) :: view
    triot_view_dtype = view%dtype
  end function

  elemental integer function triot_view_rank(view)
    type(triot_view), intent(in) :: view
    triot_view_rank = int(view%rank)
  end function

  pure function triot_view_shape(view) result(shape)
    type(triot_view), intent(in) :: view
    integer(c_int64_t) :: shape(view%rank)
    shape = view%shape(view%rank:1:-1)
  end function

  ! In bytes.
  pure function triot_view_strides(view) result(strides)
    type(triot_view), intent(in) :: view
    integer(c_int64_t) :: strides(view%rank)
    strides = view%strides(view%rank:1:-1)
  end function

  ! The number of elements.
  elemental integer(c_int64_t) function triot_view_len(view)
    type(triot_view), intent(in) :: view
    ! The other axes of an empty view may be so long that their product overflows.
    triot_view_len = 0
    if (view%dtype == 0 .or. any(view%shape(:view%rank) == 0)) return
    triot_view_len = product(view%shape(:view%rank))
  end function
end module
