! Each view operation against the Fortran expression that means the same.
module test_views
  use, intrinsic :: iso_c_binding
  use checks
  use triot
  implicit none
  private
  public :: run_view_tests

contains

  subroutine same(view, lengths, expected, what)
    type(triot_view), intent(in) :: view
    integer, intent(in) :: lengths(:)
    real(dp), intent(in) :: expected(:)
    character(*), intent(in) :: what
    logical :: agrees
    agrees = triot_view_rank(view) == size(lengths)
    if (agrees) agrees = all(triot_view_shape(view) == lengths)
    if (agrees) agrees = all(elements(view) == expected)
    call check(agrees, what)
  end subroutine

  subroutine run_view_tests()
    real(dp), target :: a(5, 4, 3)
    a = reshape(ramp(60), shape(a))
    call parts(a, triot_view(a))
    call axes(a, triot_view(a))
    call several(a)
    call addresses(a)
  end subroutine

  subroutine parts(a, v)
    real(dp), intent(inout), target :: a(:, :, :)
    type(triot_view), intent(in) :: v
    type(triot_view) :: before, onwards
    real(dp) :: value

    call check(all(triot_view_strides(v) == [8, 40, 160]), 'strides')
    call check(triot_view_dtype(v) == TRIOT_F64 .and. triot_view_len(v) == 60, 'dtype and len')
    call same(triot_view_window(v, [2, 3, 1], [3, 2, 2]), [3, 2, 2], [a(2:4, 3:4, 1:2)], 'window')
    call same(triot_view_window(v, int([5, 1, 2], c_int64_t), int([1, 4, 2], c_int8_t)), &
              [1, 4, 2], [a(5:, :, 2:)], 'window, with other kinds')
    call same(triot_view_slice(v, 1, 5, 3, -2), [3, 4, 3], [a(5:1:-2, :, :)], 'slice')
    call same(triot_view_slice(v, axis=3, start=2, len=2), [5, 4, 2], [a(:, :, 2:)], 'slice by 1')
    call same(triot_view_select(v, 1, 2), [4, 3], [a(2, :, :)], 'select')
    call triot_view_split_at(before, onwards, v, 1, 3)
    call same(before, [2, 4, 3], [a(:2, :, :)], 'before a split')
    call same(onwards, [3, 4, 3], [a(3:, :, :)], 'from a split on')

    call triot_view_get(value, v, [4, 2, 3])
    call check(value == a(4, 2, 3), 'get')
    call triot_view_set(v, [4, 2, 3], -1)
    call check(a(4, 2, 3) == -1 .and. count(a < 0) == 1, 'set')
  end subroutine

  subroutine axes(a, v)
    real(dp), intent(in), target :: a(:, :, :)
    type(triot_view), intent(in) :: v
    integer :: k

    call same(triot_view_permute(v, [2, 3, 1]), [4, 3, 5], &
              [reshape(a, [4, 3, 5], order=[3, 1, 2])], 'permute')
    call same(triot_view_transpose(triot_view(a(:, :, 2))), [4, 5], [transpose(a(:, :, 2))], &
              'transpose')
    call same(triot_view_flip(v, 1), [5, 4, 3], [a(5:1:-1, :, :)], 'flip')
    call same(triot_view_broadcast(triot_view(a(:, 1, 1)), [5, 2]), [5, 2], &
              [spread(a(:, 1, 1), 2, 2)], 'broadcast adds axes at the end')
    call same(triot_view_broadcast(triot_view(a(:1, :, 1)), [2, 4]), [2, 4], &
              [spread(a(1, :, 1), 1, 2)], 'broadcast repeats a unit axis')
    call same(triot_view_insert_axis(v, 1), [1, 5, 4, 3], [a], 'insert a first axis')
    call same(triot_view_insert_axis(v, 4), [5, 4, 3, 1], [a], 'insert a last axis')
    call same(triot_view_remove_axis(triot_view(a(:1, :, :1)), 1), [4, 1], a(1, :, 1), 'remove')
    call same(triot_view_squeeze(triot_view(a(:1, :, :1))), [4], a(1, :, 1), 'squeeze')
    call same(triot_view_reshape(triot_view(a(:, :, ::2)), [20, 2]), [20, 2], [a(:, :, ::2)], &
              'reshape')
    call same(triot_view_reshape(v, [6, (1, k = 1, 30), 10]), [6, (1, k = 1, 30), 10], [a], &
              'rank 32')
  end subroutine

  subroutine several(a)
    real(dp), intent(in), target :: a(:, :, :)
    type(triot_view) :: views(2)

    views = [triot_view(a(:, :, 1)), triot_view(a(2, :, :))]
    call check(all(triot_common_shape(views) == [4, 3]), 'common shape')
    call triot_view_intersect(views, reshape([0, 5, 2, 4], [2, 2]))
    call same(views(1), [3, 2], [a(3:5, 1:2, 1)], 'intersect: first')
    call same(views(2), [3, 2], [a(2, 1:3, 2:3)], 'intersect: second')

    views = [triot_view(a(1:3:2, :, :)), triot_view(a(2:4:2, :, :))]
    call check(triot_view_overlap(views(1), views(2)) == TRIOT_DISJOINT, 'disjoint')
    call check(triot_view_overlap(views(1), views(1)) == TRIOT_IDENTICAL, 'identical')
    call check(triot_view_overlap(views(1), triot_view(a)) == TRIOT_OVERLAPPING, 'overlapping')
    call check(.not. logical(triot_view_overlaps_itself(views(1))), 'no overlap with itself')
    views(1) = triot_view_broadcast(triot_view(a(1, 1, 1)), [2])
    call check(logical(triot_view_overlaps_itself(views(1))), 'overlap with itself')
  end subroutine

  subroutine addresses(a)
    real(dp), intent(in), target :: a(5, 4, 3)
    type(triot_view) :: v

    call same(triot_view_init(c_loc(a), TRIOT_F64, [5, 12]), [5, 12], [a], 'dense at an address')
    v = triot_view_init(c_loc(a), TRIOT_F64, [4, 2], [48, 160])
    call same(v, [4, 2], [a(1, 1, 1) + [0, 6, 12, 18, 20, 26, 32, 38]], 'diagonals')
    call triot_view_check_bounds(v, c_loc(a), 39 * 8, stat)
    call check(stat == TRIOT_OK, 'inside its buffer')
    call triot_view_check_bounds(v, c_loc(a), 39 * 8 - 1, stat, message)
    call check_error(TRIOT_ERROR_BUFFER_TOO_SMALL, 'triot_view_check_bounds: ')
    v = triot_view_init(c_loc(a), TRIOT_F64, [2, 3])
    call triot_view_check_bounds(v, c_loc(a), 5 * 8, stat, message)
    call check_error(TRIOT_ERROR_BUFFER_TOO_SMALL, '[2, 3] needs 6 elements')
    v = triot_view_reshape(triot_view(a(:, 1, 1)), [2, 3], stat, message)
    call check_error(TRIOT_ERROR_SHAPE_MISMATCH, '[5] over [2, 3]')
  end subroutine
end module
