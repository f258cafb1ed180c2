! What a kernel gets: part of each operand, as array pointers of rank 2.
!
! Not every block of the library can be such a pointer. gfortran counts strides in whole elements,
! which a complex component of a derived type may not be apart, and it takes a first stride of 0 for
! 1. Such a block is cut into pieces that have no use for the awkward stride.
module triot_m_blocks
  use, intrinsic :: iso_c_binding
  use triot_m_constants
  use triot_m_native
  use triot_m_views, only: triot_view, triot_view_dtype
  implicit none
  private
  public :: triot_block, triot_kernel
  public :: c_block, prepare, flatten, load, piece_count, cut, visit

  ! The triot_block of triot.h.
  type, bind(c) :: c_block
    integer(c_size_t) :: rows, len, rank
    type(c_ptr) :: index
    integer(c_intptr_t) :: data(TRIOT_MAX_OPERANDS)
    integer(c_ptrdiff_t) :: stride(TRIOT_MAX_OPERANDS), row_stride(TRIOT_MAX_OPERANDS)
  end type

  ! Far enough below 1 that a kernel's own offsets do not make an index of it.
  integer(c_int64_t), parameter :: NO_INDEX = -huge(0)

  ! An operand's first element, and its strides in bytes. A list of addresses alone would be copied
  ! by a call of memmove for each block.
  type :: place
    integer(c_intptr_t) :: data
    integer(c_ptrdiff_t) :: strides(2)
  end type

  type :: triot_block
    ! The shape of every pointer that `get` gives, but see is_flat. Neither length is 0.
    integer(c_int64_t) :: shape(2)
    ! When enumerating, index(:rank) is the tuple of element (1, 1), and the pointers' two axes
    ! advance its first two entries. Otherwise rank is 0, and the entries are negative.
    integer :: rank
    integer(c_int64_t) :: index(TRIOT_MAX_RANK)
    ! The verb's context, or the state of this part of a fold.
    class(*), pointer :: context
    integer, private :: count = 0
    integer(c_int32_t), private :: dtypes(TRIOT_MAX_OPERANDS)
    ! Powers of 2. Opaque elements that cannot get a pointer count as 1 byte.
    integer(c_ptrdiff_t), private :: sizes(TRIOT_MAX_OPERANDS)
    type(place), private :: places(TRIOT_MAX_OPERANDS)
    ! Whether an operand has one element for each column, under lanes and accumulation.
    logical, private :: is_flat(TRIOT_MAX_OPERANDS)
    logical, private :: enumerates, stopped, fits_pointers, has_split_stride
  contains
    procedure, private :: get_f32, get_f64, get_i8, get_i16, get_i32, get_i64
    procedure, private :: get_complex_f32, get_complex_f64, get_bool, get_l16, get_l32, get_l64
    generic :: get => get_f32, get_f64, get_i8, get_i16, get_i32, get_i64, &
                      get_complex_f32, get_complex_f64, get_bool, get_l16, get_l32, get_l64
    procedure :: address
    procedure :: stop => request_stop
  end type

  abstract interface
    subroutine triot_kernel(block)
      import
      type(triot_block), intent(inout) :: block
    end subroutine
  end interface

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
      if (any([i, j] < 1 .or. [i, j] > block%shape) .or. i > 1 .and. block%is_flat(operand)) &
        status = TRIOT_ERROR_OUT_OF_BOUNDS
    end if
    if (status == TRIOT_OK) address = transfer(element(block, operand, i - 1, j - 1), address)
    if (status /= TRIOT_OK .or. present(stat)) call report(status, operand, stat, errmsg)
  end function

  ! Ends the traversal when the kernel returns.
  pure subroutine request_stop(block)
    class(triot_block), intent(inout) :: block
    block%stopped = .true.
  end subroutine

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
    element = block%places(operand)%data + &
              int(sum([i, j] * block%places(operand)%strides), c_intptr_t)
  end function

  ! Sets what all blocks of a traversal have in common.
  recursive subroutine prepare(block, verb, views)
    type(triot_block), intent(inout) :: block
    integer, intent(in) :: verb
    type(triot_view), intent(in), optional :: views(:)
    integer :: k

    block%enumerates = verb >= TRIOT_VERB_ENUMERATE_FOR_EACH
    block%shape = 0
    block%index = NO_INDEX
    block%context => null()
    block%sizes = 1
    block%is_flat = .false.
    block%count = 0
    ! The traversal itself refuses too many.
    if (present(views)) block%count = min(size(views), TRIOT_MAX_OPERANDS)
    do k = 1, block%count
      block%dtypes(k) = triot_view_dtype(views(k))
      if (block%dtypes(k) < TRIOT_OPAQUE_BASE .or. &
          any(block%dtypes(k) == TRIOT_OPAQUE_BASE + [2, 4, 8])) then
        block%sizes(k) = dtype_size(block%dtypes(k))
      end if
    end do
  end subroutine

  pure subroutine flatten(block, operand)
    type(triot_block), intent(inout) :: block
    integer, intent(in) :: operand
    if (operand <= block%count) block%is_flat(operand) = .true.
  end subroutine

  ! Moves a prepared block to one of the library's.
  recursive subroutine load(block, raw)
    type(triot_block), intent(inout) :: block
    type(c_block), intent(in) :: raw
    integer(c_size_t), pointer, contiguous :: index(:)
    integer(c_ptrdiff_t) :: first, second, remainders
    logical :: has_zero_stride
    integer :: k

    ! `get` loads both at once, and would have to wait for fresh stores.
    if (block%shape(1) /= raw%len) block%shape(1) = raw%len
    if (block%shape(2) /= raw%rows) block%shape(2) = raw%rows
    block%rank = int(raw%rank)
    if (block%enumerates) then
      ! So that a kernel which counts along two axes works at ranks 0 and 1 too.
      block%index(:2) = 1
      if (raw%rank > 0) call c_f_pointer(raw%index, index, [raw%rank])
      do k = 1, block%rank
        block%index(k) = index(block%rank + 1 - k) + 1
      end do
    end if
    has_zero_stride = .false.
    remainders = 0
    do k = 1, block%count
      first = merge(raw%stride(k), block%sizes(k), raw%len > 1 .and. .not. block%is_flat(k))
      second = merge(raw%row_stride(k), first, raw%rows > 1)
      block%places(k)%data = raw%data(k)
      block%places(k)%strides(1) = first
      block%places(k)%strides(2) = second
      has_zero_stride = has_zero_stride .or. first == 0
      remainders = ior(remainders, iand(ior(first, second), block%sizes(k) - 1))
    end do
    block%stopped = .false.
    block%has_split_stride = remainders /= 0
    block%fits_pointers = remainders == 0 .and. .not. has_zero_stride
  end subroutine

  ! Runs a kernel on one of the library's blocks, and returns whether it asked to stop.
  recursive logical function visit(block, raw, kernel) result(stopped)
    type(triot_block), intent(inout) :: block
    type(c_block), intent(in) :: raw
    procedure(triot_kernel) :: kernel

    call load(block, raw)
    if (block%fits_pointers) then
      call kernel(block)
      stopped = block%stopped
    else
      stopped = visit_pieces(block, kernel)
    end if
  end function

  recursive logical function visit_pieces(whole, kernel) result(stopped)
    type(triot_block), intent(in) :: whole
    procedure(triot_kernel) :: kernel
    type(triot_block) :: piece
    integer(c_int64_t) :: number

    stopped = .false.
    do number = 1, piece_count(whole)
      call cut(piece, whole, number)
      call kernel(piece)
      stopped = piece%stopped
      if (stopped) return
    end do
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
    if (.not. whole%fits_pointers) piece_count = product(whole%shape) / piece_length(whole)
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
    if (whole%fits_pointers) return
    length = piece_length(whole)
    i = mod((number - 1) * length, whole%shape(1))
    j = (number - 1) * length / whole%shape(1)
    piece%shape = [1_c_int64_t, length]
    if (whole%rank > 0) piece%index(:2) = whole%index(:2) + [i, j]
    do k = 1, whole%count
      piece%places(k)%data = element(whole, k, i, j)
      piece%places(k)%strides = [UNUSED_STRIDE, &
                                 merge(whole%places(k)%strides(1), UNUSED_STRIDE, length > 1)]
    end do
  end subroutine
end module
