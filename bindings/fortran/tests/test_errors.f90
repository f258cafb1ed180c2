! Bad input gets a status and a message that counts as Fortran does, and nothing is written.
module test_errors
  use, intrinsic :: iso_c_binding
  use checks
  use triot
  implicit none
  private
  public :: run_error_tests

contains

  subroutine run_error_tests()
    real(dp), target :: a(5, 4, 3)
    a = reshape(ramp(60), shape(a))
    call messages(a)
    call hints(a(:, :, 1), a(:, :, 2))
    call views(a, triot_view(a))
    call traversals(a, triot_view(a))
    call operations(a)
    call check(all([a] == ramp(60)), 'nothing is written after an error')
  end subroutine

  subroutine never(block)
    type(triot_block), intent(inout) :: block
    call check(.false., 'a kernel ran after an error')
    call block%stop()
  end subroutine

  subroutine never_merge(into, from)
    class(*), intent(inout) :: into
    class(*), intent(in) :: from
    call check(same_type_as(into, from) .and. .false., 'a merge ran after an error')
  end subroutine

  subroutine misuse(block)
    type(triot_block), intent(inout) :: block
    real(c_float), pointer :: x(:, :)
    type(c_ptr) :: address
    call block%get(1, x, stat, message)
    call check_error(TRIOT_ERROR_DTYPE_MISMATCH, "pointer's type")
    call check(.not. associated(x), 'no pointer after an error')
    call block%get(2, x, stat, message)
    call check_error(TRIOT_ERROR_INVALID_ARGUMENT, 'no such operand (operand 2)')
    address = block%address(1, block%shape(1) + 1, 1_c_int64_t, stat, message)
    call check(.not. c_associated(address), 'no address outside the block')
    call check_error(TRIOT_ERROR_OUT_OF_BOUNDS, 'out of bounds')
  end subroutine

  subroutine messages(a)
    real(dp), intent(inout), target :: a(5, 4, 3)
    character(8) :: short
    character(:), allocatable :: sentence

    call pass_on(stat, message)
    call check(message == 'triot_apply: an operand is smaller than the iteration shape ' // &
               '(operand 2, axis 1): [5, 4] and [4, 4] over [5, 4]', &
               'a whole message, not ' // message)
    call pass_on(stat, short)
    call check(short == 'triot_ap', 'a message is cut to fit')
    call pass_on(stat)
    sentence = triot_status_message(stat)
    call check(sentence == 'an operand is smaller than the iteration shape', 'status message')
    message = 'as it was'
    call triot_copy(a, a, stat=stat, errmsg=message)
    call check(stat == 0 .and. message == 'as it was', 'success leaves errmsg alone')
    call check(triot_version() / 1000 == TRIOT_VERSION_MAJOR * 1000 + TRIOT_VERSION_MINOR, &
               'version')
  contains
    subroutine pass_on(stat, errmsg)
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
      call triot_copy(a, a, stat=stat, errmsg=errmsg)
      call triot_apply(never, [5, 4], [triot_view(a(:, :, 1)), triot_view(a(2:, :, 2))], &
                       stat=stat, errmsg=errmsg)
    end subroutine
  end subroutine

  ! A broadcast repeats unit axes, and adds new ones at the end.
  subroutine hints(x, y)
    real(dp), intent(inout), target :: x(:, :), y(:, :)
    character(*), parameter :: HINT = '; to repeat an array, broadcast it'

    call triot_add(x, y, ramp(5), stat=stat, errmsg=message)
    call check_ending(': [5, 4] and [5, 4] and [5]' // HINT)
    call triot_add(x, y, ramp(4), stat=stat, errmsg=message)
    call check_ending(': [5, 4] and [5, 4] and [4]')
    call triot_copy(x, y(:1, :), stat=stat, errmsg=message)
    call check_ending(': [5, 4] and [1, 4]' // HINT)
    call triot_copy(x, y(:1, :3), stat=stat, errmsg=message)
    call check_ending(': [5, 4] and [1, 3]')
    call triot_copy(x(:1, :), y, stat=stat, errmsg=message)
    call check_ending(': [1, 4] and [5, 4]')
    call triot_apply(never, [5, 4], [triot_view(x(:, :1)), triot_view(y(:, :1))], &
                     stat=stat, errmsg=message)
    call check_ending(': [5, 1] and [5, 1] over [5, 4]' // HINT)
  contains
    subroutine check_ending(ending)
      character(*), intent(in) :: ending
      call check(stat < 0 .and. message(max(1, index(message, ': [')):) == ending, &
                 ending // ', not ' // trim(message))
    end subroutine
  end subroutine

  subroutine views(a, whole)
    real(dp), intent(in), target :: a(5, 4, 3)
    type(triot_view), intent(in) :: whole
    real(dp), allocatable, target :: unallocated(:)
    real(dp), pointer :: unassociated(:, :)
    integer(c_int64_t), parameter :: MOST = huge(1_c_int64_t)
    type(triot_view) :: v
    integer :: k

    v = triot_view(unallocated, stat, message)
    call check_error(TRIOT_ERROR_NULL_POINTER, 'not allocated')
    unassociated => null()
    v = triot_view(unassociated, stat, message)
    call check_error(TRIOT_ERROR_NULL_POINTER, 'not associated')
    v = triot_view_flip(v, 1, stat, message)
    call check_error(TRIOT_ERROR_UNINITIALIZED, 'never made')
    do k = -1, 4, 5
      v = triot_view_flip(whole, k, stat, message)
      call check_error(TRIOT_ERROR_INVALID_AXIS, 'triot_view_flip: ')
    end do
    v = triot_view_insert_axis(whole, 0, stat, message)
    call check_error(TRIOT_ERROR_INVALID_AXIS, 'axis')
    v = triot_view_permute(whole, [0, 1, 2], stat, message)
    call check_error(TRIOT_ERROR_INVALID_AXIS, 'axis')
    v = triot_view_select(whole, 2, 0, stat, message)
    call check_error(TRIOT_ERROR_OUT_OF_BOUNDS, 'out of bounds')
    v = triot_view_window(whole, [MOST, MOST, MOST], [MOST, MOST, MOST], stat, message)
    call check_error(TRIOT_ERROR_OUT_OF_BOUNDS, 'out of bounds')
    v = triot_view_window(whole, [1, 1], [1, 1, 1], stat, message)
    call check_error(TRIOT_ERROR_RANK_MISMATCH, 'one entry for each axis')
    v = triot_view_window(whole, [1, 1, 1], [1, -1, 1], stat, message)
    call check_error(TRIOT_ERROR_INVALID_ARGUMENT, 'negative')
    v = triot_view_reshape(whole, [60.0], stat, message)
    call check_error(TRIOT_ERROR_INVALID_ARGUMENT, 'must be integers')
    v = triot_view_reshape(triot_view(a(:4, :, :)), [48], stat, message)
    call check_error(TRIOT_ERROR_NEEDS_COPY, 'copy')
    v = triot_view_reshape(whole, [60, (1, k = 1, 32)], stat, message)
    call check_error(TRIOT_ERROR_RANK_LIMIT, '32')
    v = triot_view_init(c_loc(a), TRIOT_F64, spread(2_c_int64_t**31, 1, 2), &
                        stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_SIZE_OVERFLOW, 'overflow')
    v = triot_view_init(c_loc(a), TRIOT_F64, [2], [12], stat, message)
    call check_error(TRIOT_ERROR_MISALIGNED, 'alignment')
    call triot_view_set(triot_view_read_only(whole), [1, 1, 1], 0, stat, message)
    call check_error(TRIOT_ERROR_READ_ONLY, 'read-only')
    call check(size(triot_common_shape([triot_view ::], stat, message)) == 0, 'no common shape')
    call check_error(TRIOT_ERROR_INVALID_ARGUMENT, 'triot_common_shape: ')
  end subroutine

  subroutine traversals(a, whole)
    real(dp), intent(inout), target :: a(5, 4, 3)
    type(triot_view), intent(in) :: whole
    integer :: k, states(2)

    call triot_for_each(misuse, [2, 2, 1], [whole])
    call triot_for_each(never, shape(a), [(whole, k = 1, 9)], stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_OPERAND_LIMIT, '8')
    call triot_modify(never, shape(a), [whole, triot_view_read_only(whole)], &
                      stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_READ_ONLY, '(operand 2)')
    call triot_apply(never, [4, 4], [triot_view(a(:4, :, 1)), &
                     triot_view_transpose(triot_view(a(:4, :, 1)))], stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_OVERLAP, 'overlaps')
    call triot_apply(never, [2], [triot_view_broadcast(triot_view(a(1, 1, 1)), [2])], &
                     stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_OVERLAP, 'overlaps')
    call triot_for_each(never, [2], options=triot_options(part=0), stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_INVALID_OPTIONS, 'part must be')
    call triot_for_each(never, [2], options=triot_options(threads=-1), stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_INVALID_OPTIONS, 'negative')
    call triot_fold(never, never_merge, states(:0), [2], stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_INVALID_ARGUMENT, 'states')
    call triot_fold(never, never_merge, states, [2], [whole], stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_RANK_MISMATCH, 'triot_fold: ')
  end subroutine

  subroutine operations(a)
    real(dp), intent(inout), target :: a(5, 4, 3)
    integer(c_int8_t) :: narrow(1)
    integer :: whole_number, pair(2)
    logical :: found

    call triot_add(a(2:, 1, 1), a(2:, 1, 1), a(:4, 1, 1), stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_OVERLAP, 'triot_add: ')
    call triot_copy(a, a(:, :, :2) + 1, stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_SHAPE_MISMATCH, '(operand 2, axis 3): [5, 4, 3] and [5, 4, 2]')
    call triot_dot(a(1, 1, 1), ramp(3), ramp(4), stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_SHAPE_MISMATCH, '(operand 3, axis 1): [3] and [4]')
    call triot_axpy(a, 2, ramp(4), stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_RANK_MISMATCH, '(operand 3): [5, 4, 3] and [4]')
    call triot_copy(a, int(a), stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_DTYPE_MISMATCH, 'types differ')
    call triot_copy(a, [triot_view(a), triot_view(a)], stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_INVALID_ARGUMENT, 'list of views')
    call triot_copy(a, a + 1, triot_options(parts=2), stat, message)
    call check_error(TRIOT_ERROR_INVALID_OPTIONS, 'in parts')
    call triot_fill(a, (1.0, 2.0), stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_DTYPE_MISMATCH, 'cannot be converted')
    call triot_scale(a, a, (1.0, 2.0), stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_DTYPE_MISMATCH, 'cannot be converted')
    call triot_fill(a, [1, 2], stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_INVALID_ARGUMENT, 'where a scalar belongs')
    call triot_embed(a, a(:2, :, :) + 1, [0, 1, 1], 0, stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_OUT_OF_BOUNDS, 'axis 1)')

    whole_number = 7
    pair = 7
    narrow = 7
    call triot_sum(whole_number, a, stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_UNSUPPORTED_DTYPE, 'the result must be real')
    call triot_min(whole_number, a, stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_DTYPE_MISMATCH, 'triot_min: ')
    call triot_argmax(pair, a, stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_RANK_MISMATCH, 'one entry for each axis')
    call triot_argmax(narrow, ramp(128), stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_SIZE_OVERFLOW, 'too narrow')
    call triot_bounding_box(found, pair, narrow, a(:, :, 1), 0, stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_RANK_MISMATCH, 'one entry for each axis')
    call check(whole_number == 7 .and. all(pair == 7) .and. all(narrow == 7), 'no results')
  end subroutine
end module
