! The shapes that traversals and operations need. After an error they are all zeros.
module triot_m_shapes
  use, intrinsic :: iso_c_binding
  use triot_m_views, only: triot_view, triot_view_rank
  implicit none
  private
  public :: triot_common_shape, triot_convolve_shape, triot_reduce_shape

  interface
    subroutine c_common_shape(out, views, stat, errmsg) bind(c, name='triot_f_common_shape')
      import
      integer(c_int64_t), intent(inout), target :: out(:)
      type(triot_view), intent(in) :: views(:)
      include 'c_report.inc'
    end subroutine

    subroutine c_convolve_shape(out, a, b, mode, stat, errmsg) &
        bind(c, name='triot_f_convolve_shape')
      import
      integer(c_int64_t), intent(inout), target :: out(:)
      type(*), intent(in) :: a(:), b(:)
      integer(c_int), intent(in), optional :: mode
      include 'c_report.inc'
    end subroutine

    subroutine c_reduce_shape(out, shape, axes, stat, errmsg) bind(c, name='triot_f_reduce_shape')
      import
      integer(c_int64_t), intent(inout), target :: out(:)
      type(*), intent(in) :: shape(:), axes(:)
      include 'c_report.inc'
    end subroutine
  end interface

contains

  ! The largest shape that fits inside each view.
  recursive function triot_common_shape(views, stat, errmsg) result(lengths)
    type(triot_view), intent(in) :: views(:)
    include 'report.inc'
    integer(c_int64_t), allocatable :: lengths(:)

    allocate (lengths(max(0, maxval(triot_view_rank(views)))), source=0_c_int64_t)
    call c_common_shape(lengths, views, stat, errmsg)
  end function

  ! The shape of the convolution of arrays with shapes `a` and `b`.
  recursive function triot_convolve_shape(a, b, mode, stat, errmsg) result(lengths)
    type(*), intent(in) :: a(:), b(:)
    integer(c_int), intent(in), optional :: mode
    include 'report.inc'
    integer(c_int64_t), allocatable :: lengths(:)

    allocate (lengths(size(a)), source=0_c_int64_t)
    call c_convolve_shape(lengths, a, b, mode, stat, errmsg)
  end function

  ! `shape` with 1 on each of the axes.
  recursive function triot_reduce_shape(shape, axes, stat, errmsg) result(lengths)
    type(*), intent(in) :: shape(:), axes(:)
    include 'report.inc'
    integer(c_int64_t), allocatable :: lengths(:)

    allocate (lengths(size(shape)), source=0_c_int64_t)
    call c_reduce_shape(lengths, shape, axes, stat, errmsg)
  end function
end module
