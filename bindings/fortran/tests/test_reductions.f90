! Reductions over named axes, in log space and of integers, against Fortran's intrinsics.
module test_reductions
  use, intrinsic :: iso_c_binding, only: c_loc
  use, intrinsic :: iso_fortran_env
  use checks
  use triot
  implicit none
  private
  public :: run_reduction_tests

contains

  subroutine run_reduction_tests()
    real(dp) :: a(5, 4, 3)
    a = reshape(mod(7 * ramp(60), 11.0_dp), shape(a))
    call named_axes(a)
    call bad_axes(a)
    call normalizing(a)
    call positions(a)
    call integers(int(a))
  end subroutine

  subroutine named_axes(a)
    real(dp), intent(in) :: a(5, 4, 3)
    real(dp) :: plane(5, 3), line(4), total, copy(5, 4, 3)
    integer :: none(0)

    call triot_reduce(plane, a, TRIOT_REDUCE_SUM, axes=2)
    call check(all(plane == sum(a, 2)), 'a sum over one named axis')
    call triot_reduce(line(4:1:-1), a, TRIOT_REDUCE_SUM, axes=[3_int64, 1_int64])
    call check(all(line(4:1:-1) == sum(sum(a, 3), 1)), 'over two, in any order')
    call triot_reduce(total, a, TRIOT_REDUCE_MAX, axes=[1, 2, 3])
    call check(total == maxval(a), 'over all, into a scalar')
    call triot_reduce(copy, a, TRIOT_REDUCE_MIN, axes=none)
    call check(all(copy == a), 'over none')
    call triot_reduce_norm(plane, a, 2, axes=2)
    call check(all(abs(plane - norm2(a, 2)) < 1e-13_dp), 'a norm over a named axis')
    call triot_reduce(plane, a + 1000, TRIOT_LOG_SUM_EXP, axes=2)
    call check(all(abs(plane - 1000 - log(sum(exp(a), 2))) < 1e-12_dp), 'log-sum-exp')
  end subroutine

  subroutine bad_axes(a)
    real(dp), intent(in) :: a(5, 4, 3)
    real(dp) :: plane(5, 3)
    integer :: axis

    plane = -1
    do axis = 0, 4, 4
      call triot_reduce(plane, a, TRIOT_REDUCE_SUM, axes=axis, stat=stat, errmsg=message)
      call check_error(TRIOT_ERROR_INVALID_AXIS, 'triot_reduce: ')
    end do
    call triot_reduce(plane(:, 1), a, TRIOT_REDUCE_SUM, axes=[2, 2], stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_INVALID_AXIS, 'triot_reduce: ')
    call triot_reduce(plane, a, TRIOT_REDUCE_SUM, axes=[1, 2], stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_RANK_MISMATCH, 'must lack just')
    call triot_reduce(plane(:, :1), a, TRIOT_REDUCE_SUM, axes=2, stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_SHAPE_MISMATCH, '(operand 1, axis 2): [5, 1] and [5, 4, 3]')
    call check(all(plane == -1), 'bad axes write nothing')
  end subroutine

  subroutine normalizing(a)
    real(dp), intent(in) :: a(5, 4, 3)
    real(dp) :: p(5, 4, 3), sums(1, 4, 3), total

    p = a
    p(:, 2, 3) = 0
    call triot_normalize(p, sums, p)
    call check(all(p(:, 2, 3) == 0) .and. sums(1, 2, 3) == 0, 'weights of 0 stay so')
    call check(all(abs(p(:, :, :2) - a(:, :, :2) / spread(sum(a(:, :, :2), 1), 1, 5)) < 1e-15_dp), &
               'normalize in place')
    call triot_normalize(p, total, a, axes=[1, 2, 3])
    call check(total == sum(a) .and. all(abs(p - a / total) < 1e-15_dp), 'over named axes')
  end subroutine

  subroutine positions(a)
    real(dp), intent(in) :: a(5, 4, 3)
    real(dp) :: values(5, 3), long(128, 1)
    integer :: along(5, 3), j
    integer(int8) :: pairs(2, 4)

    call triot_reduce_argmax(along, a, 2, values)
    call check(all(along == maxloc(a, 2)) .and. all(values == maxval(a, 2)), 'as maxloc(a, dim)')
    call triot_reduce_argmin(along, int(a) / 4, axes=2)
    call check(all(along == minloc(int(a) / 4, 2)), 'as minloc(a, dim), with ties')
    call triot_reduce_argmax(pairs, a, [1, 3])
    call check(all([(pairs(:, j) == maxloc(a(:, j, :)), j = 1, 4)]), 'tuples along the first axis')
    call triot_reduce_argmax(pairs, a, [3, 1])
    call check(all([(pairs(2:1:-1, j) == maxloc(a(:, j, :)), j = 1, 4)]), 'in the order named')

    long(:, 1) = ramp(128)
    call triot_reduce_argmax(pairs(1, :1), long(2:, :), 1)
    call triot_reduce_argmin(pairs(1, :1), long, 1, stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_SIZE_OVERFLOW, 'too narrow')
    call check(pairs(1, 1) == 127, 'the greatest index of a kind')
    call triot_reduce_argmax(along, a, 2, values(:, :2), stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_SHAPE_MISMATCH, '(operand 4')
    call triot_reduce_argmax(along, a(:, :0, :), 2, stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_EMPTY, 'triot_reduce_argmax: ')
    call triot_reduce_argmax(along, a, 4, stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_INVALID_AXIS, 'triot_reduce_argmax: ')
  end subroutine

  subroutine integers(n)
    integer, intent(in) :: n(5, 4, 3)
    integer(int8), target :: bytes(300)
    integer(int8) :: narrow
    integer(int64) :: total, plane(4, 3)
    integer :: least(4, 3)
    real(real32) :: single
    real(dp) :: mean(3), expected(3)

    call triot_dot(total, n, n)
    call check(total == sum(n * n), 'an inner product of integers')
    call triot_sum(total, [huge(total), 1_int64, -3_int64])
    call check(total == huge(total) - 2, 'an exact sum')
    bytes = -1
    call triot_sum(total, triot_view_init(c_loc(bytes), TRIOT_U8, [300]))
    call check(total == 76500, 'a sum of unsigned bytes')
    call triot_sum(narrow, bytes(:128))
    call triot_sum(narrow, bytes(:129), stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_INTEGER_OVERFLOW, 'triot_sum: ')
    call triot_sum(narrow, [128], stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_INTEGER_OVERFLOW, 'triot_sum: ')
    call triot_sum(single, [2**24])
    call triot_sum(single, [2**24, 3], stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_INTEGER_OVERFLOW, 'triot_sum: ')
    call check(narrow + 128 == 0 .and. single == 2**24, 'a sum that does not fit is not written')

    call triot_reduce(plane, n, TRIOT_REDUCE_SUM, axes=1)
    call triot_reduce(least, n, TRIOT_REDUCE_MIN, axes=1)
    call check(all(plane == sum(n, 1) .and. least == minval(n, 1)), 'reductions of integers')
    call triot_expected_index(mean, n)
    call triot_expected_index(expected, real(n, dp))
    call check(all(mean == expected), 'integers as weights')
  end subroutine
end module
