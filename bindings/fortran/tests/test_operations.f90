! Each built-in operation against Fortran's intrinsics, or a plain loop.
module test_operations
  use, intrinsic :: ieee_arithmetic
  use, intrinsic :: iso_fortran_env
  use checks
  use triot
  implicit none
  private
  public :: run_operation_tests

contains

  subroutine run_operation_tests()
    real(dp), target :: a(5, 4, 3), b(5, 4, 3)
    a = reshape(mod(7 * ramp(60), 11.0_dp) - 3, shape(a))
    b = reshape(mod(5 * ramp(60), 13.0_dp) + 1, shape(b))
    call moves(a)
    call arithmetic(a, b)
    call reductions(a, b)
    call expected_indices(a, b)
    call searches(a)
    call convolutions(a(:, :, 1), b(:3, :2, 1))
    call semirings_and_borders()
    call awkward_numbers()
  end subroutine

  subroutine moves(a)
    real(dp), intent(in) :: a(5, 4, 3)
    real(dp) :: large(7, 5, 6), expected(7, 5, 6), m(3, 4)
    integer(int8) :: bytes(3)
    complex(real32) :: z(2)

    call triot_embed(large, a, [3, 1, 2], -9)
    expected = -9
    expected(3:, :4, 2:4) = a
    call check(all(large == expected), 'embed')
    call triot_fill(large(2, :, :), 0.5)
    expected(2, :, :) = 0.5
    call check(all(large == expected), 'fill, with a value of another kind')
    call triot_fill(z, (1.0, 2.0))
    call check(all(z == (1.0, 2.0)), 'fill with a complex value')
    call triot_convert(bytes, [-1.9_dp, 300.0_dp, 7.0_dp])
    call check(all(bytes == [-1, 127, 7]), 'convert')
    m = reshape(ramp(12), shape(m))
    call triot_copy(m(:, :2), m(:, 3:))
    call check(all([m] == [ramp(6), ramp(6)] + 6), 'one half into the other')
  end subroutine

  subroutine arithmetic(a, b)
    real(dp), intent(in) :: a(5, 4, 3), b(5, 4, 3)
    real(dp), target :: c(5, 4, 3), r(6)

    call triot_add(c, a, b)
    call check(all(c == a + b), 'add')
    call triot_subtract(c, a, b)
    call check(all(c == a - b), 'subtract')
    call triot_multiply(c, a, b)
    call check(all(c == a * b), 'multiply')
    call triot_divide(c, a, b)
    call check(all(c == a / b), 'divide')
    call triot_divide_or_zero(r(:4), [0.25_dp, 0.75_dp, 0.0_dp, 1.0_dp], [1, 1, 0, 0] * 0.5_dp)
    call check(all(r(:3) == [0.5, 1.5, 0.0]) .and. r(4) > huge(r), 'divide or zero')
    call triot_scale(c, a, 0.25_dp)
    call triot_axpy(c, 3, b)
    call check(all(c == a / 4 + 3 * b), 'scale and axpy')
    r = ramp(6)
    call triot_add(r(1::2), r(1::2), r(2::2))
    call triot_add(r, r, r)
    call check(all(r == [6, 4, 14, 8, 22, 12]), 'interleaved, and in place')
  end subroutine

  subroutine reductions(a, b)
    real(dp), intent(in) :: a(5, 4, 3), b(5, 4, 3)
    real(dp) :: total, first(1, 4, 3), middle(1, 4, 1)
    real(real32) :: single

    call triot_sum(total, a)
    call check(total == sum(a), 'sum')
    call triot_dot(single, real(a, real32), real(b, real32))
    call check(single == sum(a * b), 'dot')
    call triot_reduce(first, a, TRIOT_REDUCE_SUM)
    call check(all(first(1, :, :) == sum(a, 1)), 'sum over an axis')
    call triot_reduce(first, a, TRIOT_REDUCE_MIN)
    call check(all(first(1, :, :) == minval(a, 1)), 'min over an axis')
    call triot_reduce(middle, a, TRIOT_REDUCE_MAX)
    call check(all([middle] == maxval(maxval(a, 3), 1)), 'max over two axes')
    call triot_reduce_norm(first, a, 2)
    call check(all(abs(first(1, :, :) - norm2(a, 1)) < 1e-13_dp), 'norm')
    call check(all(triot_reduce_shape(shape(a), [1, 2]) == [1, 1, 3]), 'reduce shape')
  end subroutine

  subroutine expected_indices(a, b)
    real(dp), intent(in), target :: a(5, 4, 3), b(5, 4, 3)
    real(dp) :: mean(3)

    call triot_expected_index(mean, b)
    call check(all(mean == by_loops(b)), 'expected index')
    call triot_expected_index(mean, [triot_view(a), triot_view(b), triot_view(b)])
    call check(all(mean == by_loops(a * b * b)), 'expected index of a product')
    call triot_expected_index(mean, b(:, :1, :1))
    call check(all(mean == by_loops(b(:, :1, :1))), 'expected index with unit axes')
    call triot_expected_index(mean, b(:1, :1, :1))
    call check(all(mean == b(1, 1, 1)), 'expected index of one element')
    call triot_expected_index(mean, b(:0, :, :1))
    call check(all(mean == 0), 'expected index of none')
  contains
    pure function by_loops(w) result(total)
      real(dp), intent(in) :: w(:, :, :)
      real(dp) :: total(3)
      integer :: i, j, k
      total = 0
      do concurrent (k = 1:size(w, 3), j = 1:size(w, 2), i = 1:size(w, 1))
        total = total + [i, j, k] * w(i, j, k)
      end do
    end function
  end subroutine

  subroutine searches(a)
    real(dp), intent(in) :: a(5, 4, 3)
    real(dp) :: value, sparse(6, 5)
    integer :: index(3), least, start(2)
    integer(int64) :: lengths(2)
    logical :: found

    call triot_max(value, a)
    call triot_min(least, int(a))
    call check(value == maxval(a) .and. least == minval(a), 'min and max')
    call triot_argmin(index, a)
    call check(all(index == minloc(a)), 'argmin breaks ties as minloc does')
    call triot_argmax(index, a)
    call check(all(index == maxloc(a)), 'argmax breaks ties as maxloc does')

    sparse = 0
    call triot_bounding_box(found, start, lengths, sparse, 0)
    call check(.not. found .and. all(lengths == 0), 'no bounding box of zeros')
    sparse(2, 4) = 1
    sparse(5, 3) = -1
    sparse(6, 1) = 0.25
    call triot_bounding_box(found, start, lengths, sparse, 0.5)
    call check(found .and. all(start == [2, 3] .and. lengths == [4, 2]), 'bounding box')
  end subroutine

  subroutine convolutions(a, b)
    real(dp), intent(in) :: a(5, 4), b(3, 2)
    real(dp) :: full(7, 5), greatest(7, 5), c(7, 5), middle(5, 4), inner(3, 3)
    integer :: i, j

    full = 0
    greatest = -huge(a)
    do j = 1, 2
      do i = 1, 3
        full(i:i + 4, j:j + 3) = full(i:i + 4, j:j + 3) + b(i, j) * a
        greatest(i:i + 4, j:j + 3) = max(greatest(i:i + 4, j:j + 3), b(i, j) * a)
      end do
    end do
    call triot_convolve(c, a, b)
    call check(all(c == full), 'full convolution')
    call triot_convolve(middle, a, b, TRIOT_SAME)
    call check(all(middle == full(2:6, 1:4)), 'convolution of the same size')
    call triot_correlate(inner, a, b(3:1:-1, 2:1:-1), TRIOT_VALID)
    call check(all(inner == full(3:5, 2:4)), 'valid correlation')
    call triot_max_convolve(c, a, b)
    call check(all(c == greatest), 'max-convolution')
    call check(all(triot_convolve_shape(shape(a), shape(b)) == [7, 5]), 'full shape')
    call check(all(triot_convolve_shape([5, 9], shape(b), TRIOT_VALID) == [3, 8]), 'valid shape')
  end subroutine

  subroutine semirings_and_borders()
    real(dp), parameter :: A(3) = [1, 2, 4], FIRST(5) = [1, 0, 0, 0, 0]
    real(dp) :: c(3), direct(1999), fast(1999)

    call triot_convolve_with(c, -[1.0_dp, 2.0_dp], -[1.0_dp, 3.0_dp], semiring=TRIOT_MIN_PLUS)
    call check(all(c == [-2, -4, -5]), 'min-plus convolution')
    call triot_convolve_with(c, -[1.0_dp, 2.0_dp], -[1.0_dp, 3.0_dp], TRIOT_FULL, TRIOT_MAX_PLUS)
    call check(all(c == [-2, -3, -5]), 'max-plus convolution')
    call triot_convolve_with(c, A, A**0, TRIOT_SAME, border=TRIOT_BORDER_WRAP)
    call check(all(c == 7), 'a wrapped border')
    call triot_convolve_with(c, A, FIRST, TRIOT_SAME, border=TRIOT_BORDER_NEAREST)
    call check(all(c == 4), 'the nearest element as a border')
    call triot_convolve_with(c, A, FIRST, TRIOT_SAME, border=TRIOT_BORDER_REFLECT)
    call check(all(c == [4, 4, 2]), 'a reflected border')
    call triot_convolve_with(c, A, FIRST, TRIOT_SAME, border=TRIOT_BORDER_MIRROR)
    call check(all(c == [4, 2, 1]), 'a mirrored border')
    call triot_convolve_with(c, A, A, TRIOT_SAME, border=9, stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_INVALID_ARGUMENT, 'triot_convolve_with: ')

    call triot_convolve_with(direct, ramp(1000), ramp(1000))
    call triot_convolve(fast, ramp(1000), ramp(1000), options=triot_options(allow_fft=.true.))
    call check(all(abs(fast - direct) < 1e-12_dp * maxval(direct)), 'an FFT is close')
    call check(any(fast /= direct), 'and rounds where the direct method is exact')
  end subroutine

  subroutine awkward_numbers()
    real(dp) :: nan, infinity, value, c(4)
    real(real32), target :: ones(2), sums(2, 1)

    nan = ieee_value(nan, ieee_quiet_nan)
    infinity = ieee_value(nan, ieee_positive_inf)
    call triot_max(value, [1.0_dp, nan, 2.0_dp])
    call check(ieee_is_nan(value), 'max with a NaN')
    call triot_max(value, [nan, nan])
    call check(ieee_is_nan(value), 'max of NaNs alone')
    call triot_convolve(c, [1.0_dp, infinity], ramp(3))
    call check(all(c == [1.0_dp, infinity, infinity, infinity]), 'no NaN from an infinity')
    ones = 1
    call triot_reduce(sums, triot_view_broadcast(triot_view(ones), [2, 2**25]), TRIOT_REDUCE_SUM)
    call check(all(sums == 2.0**25), 'a long sum in single precision')
  end subroutine
end module
