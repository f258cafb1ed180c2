! What a kernel gets: part of each operand, as array pointers of rank 2.
!
! Not every block of the library can be such a pointer. gfortran counts strides in whole elements,
! which a complex component of a derived type may not be apart, and it takes a first stride of 0 for
! 1. Such a block is cut into pieces that have no use for the awkward stride.
module triot_m_blocks
  use, intrinsic :: iso_c_binding
  use triot_m_constants
  use triot_m_views, only: triot_view, triot_view_dtype
  implicit none
  private
  public :: triot_block
  public :: c_block, element_types, types_of, load, fits_pointers, piece_count, cut, has_stopped

  ! The triot_block of triot.h.
  type, bind(c) :: c_block
    integer(c_size_t) :: rows, len, rank
    type(c_ptr) :: index
    integer(c_intptr_t) :: data(TRIOT_MAX_OPERANDS)
    integer(c_ptrdiff_t) :: stride(TRIOT_MAX_OPERANDS), row_stride(TRIOT_MAX_OPERANDS)
  end type

#ifdef TRIOT_GFORTRAN
  ! gfortran's pointer of rank 2. Setting its strides here is several times faster than through a C
  ! descriptor, and works for the logicals that bind(c) does not allow.
  type :: descriptor
    integer(c_intptr_t) :: data = 0, offset = 0, size = 0
    integer(c_int32_t) :: version = 0, rank_and_type = 0
    ! For each axis, its stride in elements and its bounds.
    integer(c_ptrdiff_t) :: span = 0, axes(3, 2) = 0
  end type
#endif

  ! Far enough below 1 that a kernel's own offsets do not make an index of it.
  integer(c_int64_t), parameter :: NO_INDEX = -huge(0)

  type :: element_types
    integer :: count = 0
    integer(c_int32_t) :: dtypes(TRIOT_MAX_OPERANDS) = 0
    logical :: enumerates = .false.
    ! Powers of 2. Opaque elements that cannot get a pointer count as 1 byte.
    integer(c_ptrdiff_t) :: sizes(TRIOT_MAX_OPERANDS) = 1
  end type

  type :: triot_block
    ! The shape of every pointer that `get` gives. Neither length is 0.
    integer(c_int64_t) :: shape(2)
    ! When enumerating, index(:rank) is the tuple of element (1, 1), and the pointers' two axes
    ! advance its first two entries. Otherwise rank is 0, and the entries are negative.
    integer :: rank
    integer(c_int64_t) :: index(TRIOT_MAX_RANK)
    ! The verb's context, or the state of this part of a fold.
    class(*), pointer :: context
    integer, private :: count = 0
    integer(c_int32_t), private :: dtypes(TRIOT_MAX_OPERANDS)
    integer(c_intptr_t), private :: data(TRIOT_MAX_OPERANDS)
    integer(c_ptrdiff_t), private :: strides(2, TRIOT_MAX_OPERANDS)
    logical, private :: stopped, has_zero_stride, has_split_stride
  contains
    procedure, private :: get_f32, get_f64, get_i8, get_i16, get_i32, get_i64
    procedure, private :: get_complex_f32, get_complex_f64, get_bool, get_l16, get_l32, get_l64
    generic :: get => get_f32, get_f64, get_i8, get_i16, get_i32, get_i64, &
                      get_complex_f32, get_complex_f64, get_bool, get_l16, get_l32, get_l64
    procedure :: address
    procedure :: stop => request_stop
  end type

  interface
    integer(c_size_t) function dtype_size(dtype) bind(c, name='triot_dtype_size')
      import
      integer(c_int32_t), value :: dtype
    end function

    subroutine report(status, operand, stat, errmsg) bind(c, name='triot_f_block_report')
      import
      integer(c_int), value :: status, operand
      include 'c_report.inc'
    end subroutine
  end interface

contains

#define TEMPLATE "block_get.inc"
#include "each_c_type.inc"
#include "each_mask_type.inc"

#ifdef TRIOT_GFORTRAN
  pure type(descriptor) function restrided(array, strides)
    type(descriptor), intent(in) :: array
    integer(c_ptrdiff_t), intent(in) :: strides(2)
    restrided = array
    restrided%axes(1, :) = strides
    restrided%offset = -sum(strides)
  end function
#endif

  ! The address of element (i, j) of an operand of any type, for c_f_pointer.
  recursive type(c_ptr) function address(block, operand, i, j, stat, errmsg)
    class(triot_block), intent(in) :: block
    integer, intent(in) :: operand
    integer(c_int64_t), intent(in) :: i, j
    include 'report.inc'
    integer(c_int) :: status

    address = c_null_ptr
    status = operand_status(block, operand)
    if (status == TRIOT_OK) then
      if (any([i, j] < 1 .or. [i, j] > block%shape)) status = TRIOT_ERROR_OUT_OF_BOUNDS
    end if
    if (status == TRIOT_OK) address = transfer(element(block, operand, i - 1, j - 1), address)
    if (status /= TRIOT_OK .or. present(stat)) call report(status, operand, stat, errmsg)
  end function

  ! Ends the traversal when the kernel returns.
  pure subroutine request_stop(block)
    class(triot_block), intent(inout) :: block
    block%stopped = .true.
  end subroutine

  pure logical function has_stopped(block)
    type(triot_block), intent(in) :: block
    has_stopped = block%stopped
  end function

  pure integer(c_int) function operand_status(block, operand, dtype) result(status)
    type(triot_block), intent(in) :: block
    integer, intent(in) :: operand
    integer(c_int), intent(in), optional :: dtype

    status = TRIOT_OK
    if (operand < 1 .or. operand > block%count) then
      status = TRIOT_ERROR_INVALID_ARGUMENT
    else if (present(dtype)) then
      if (block%dtypes(operand) /= dtype) status = TRIOT_ERROR_DTYPE_MISMATCH
    end if
  end function

  ! The offsets count from 0.
  pure integer(c_intptr_t) function element(block, operand, i, j)
    type(triot_block), intent(in) :: block
    integer, intent(in) :: operand
    integer(c_int64_t), intent(in) :: i, j
    element = block%data(operand) + int(sum([i, j] * block%strides(:, operand)), c_intptr_t)
  end function

  recursive type(element_types) function types_of(verb, views) result(types)
    integer, intent(in) :: verb
    type(triot_view), intent(in), optional :: views(:)
    integer :: k

    types%enumerates = verb >= TRIOT_VERB_ENUMERATE_FOR_EACH
    ! The traversal itself refuses too many.
    types%count = 0
    if (present(views)) types%count = min(size(views), TRIOT_MAX_OPERANDS)
    do k = 1, types%count
      types%dtypes(k) = triot_view_dtype(views(k))
      if (types%dtypes(k) < TRIOT_OPAQUE_BASE .or. &
          any(types%dtypes(k) == TRIOT_OPAQUE_BASE + [2, 4, 8])) then
        types%sizes(k) = dtype_size(types%dtypes(k))
      end if
    end do
  end function

  recursive subroutine load(block, raw, types)
    type(triot_block), intent(inout) :: block
    type(c_block), intent(in) :: raw
    type(element_types), intent(in) :: types
    integer(c_size_t), pointer :: index(:)
    integer(c_ptrdiff_t) :: first, second
    integer :: k

    block%shape = [raw%len, raw%rows]
    block%rank = int(raw%rank)
    block%index = NO_INDEX
    ! So that a kernel which counts along two axes works at ranks 0 and 1 too.
    if (types%enumerates) block%index(:2) = 1
    if (raw%rank > 0) then
      call c_f_pointer(raw%index, index, [raw%rank])
      block%index(:raw%rank) = index(raw%rank:1:-1) + 1
    end if
    block%context => null()
    block%count = types%count
    block%dtypes = types%dtypes
    block%data = raw%data
    block%stopped = .false.
    block%has_zero_stride = .false.
    block%has_split_stride = .false.
    do k = 1, types%count
      first = merge(raw%stride(k), types%sizes(k), raw%len > 1)
      second = merge(raw%row_stride(k), first, raw%rows > 1)
      block%strides(:, k) = [first, second]
      if (first == 0) block%has_zero_stride = .true.
      if (iand(ior(first, second), types%sizes(k) - 1) /= 0) block%has_split_stride = .true.
    end do
  end subroutine

  pure logical function fits_pointers(block)
    type(triot_block), intent(in) :: block
    fits_pointers = .not. (block%has_zero_stride .or. block%has_split_stride)
  end function

  ! A stride of 0 is harmless on the second axis, so a run of elements can lie along that one,
  ! unless the index tuple says otherwise.
  pure integer(c_int64_t) function piece_length(whole)
    type(triot_block), intent(in) :: whole
    piece_length = merge(1_c_int64_t, whole%shape(1), whole%has_split_stride .or. whole%rank > 0)
  end function

  pure integer(c_int64_t) function piece_count(whole)
    type(triot_block), intent(in) :: whole
    piece_count = 1
    if (.not. fits_pointers(whole)) piece_count = product(whole%shape) / piece_length(whole)
  end function

  ! Gives the pieces in the order of their elements. A block that fits is its own only piece.
  recursive subroutine cut(piece, whole, number)
    type(triot_block), intent(inout) :: piece
    type(triot_block), intent(in) :: whole
    integer(c_int64_t), intent(in) :: number
    ! A whole number of elements of every type.
    integer(c_ptrdiff_t), parameter :: UNUSED_STRIDE = 16
    integer(c_int64_t) :: length, i, j
    integer :: k

    piece = whole
    if (fits_pointers(whole)) return
    length = piece_length(whole)
    i = mod((number - 1) * length, whole%shape(1))
    j = (number - 1) * length / whole%shape(1)
    piece%shape = [1_c_int64_t, length]
    if (whole%rank > 0) piece%index(:2) = whole%index(:2) + [i, j]
    do k = 1, whole%count
      piece%data(k) = element(whole, k, i, j)
      piece%strides(:, k) = [UNUSED_STRIDE, merge(whole%strides(1, k), UNUSED_STRIDE, length > 1)]
    end do
  end subroutine
end module
