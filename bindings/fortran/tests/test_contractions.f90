! Labels name the axes in Fortran's order.
module test_contractions
  use, intrinsic :: iso_fortran_env, only: int64
  use checks
  use triot
  implicit none
  private
  public :: run_contraction_tests

contains

  subroutine run_contraction_tests()
    real(dp), target :: a(2, 3), b(3, 4), cube(3, 3, 5)
    a = reshape(ramp(6), shape(a))
    b = reshape(mod(5 * ramp(12), 7.0_dp), shape(b))
    cube = reshape(mod(7 * ramp(45), 11.0_dp), shape(cube))
    call by_numbers(a, b, cube)
    call by_letters(a, b, cube)
    call bad_labels(a, b)
  end subroutine

  subroutine by_numbers(a, b, cube)
    real(dp), intent(in), target :: a(2, 3), b(3, 4), cube(3, 3, 5)
    real(dp) :: c(2, 4), turned(4, 2), traces(5), total
    integer :: i, k

    call triot_contract(c, [7, -1], [triot_view(a), triot_view(b)], [7, 0, 0, -1])
    call check(all(c == matmul(a, b)), 'a product of matrices')
    call triot_contract(turned, [3, 1], [triot_view(a), triot_view(b)], [1, 2, 2, 3], &
                        TRIOT_MIN_PLUS)
    call check(all([turned] == [((minval(a(i, :) + b(:, k)), k = 1, 4), i = 1, 2)]), 'min-plus')
    call triot_contract(traces, [2_int64], cube, [1, 1, 2])
    call check(all(traces == cube(1, 1, :) + cube(2, 2, :) + cube(3, 3, :)), 'diagonals')
    call triot_contract(total, [integer ::], [(triot_view(a), k = 1, 8)], [([1, 2], k = 1, 8)])
    call check(total == sum(a**8), 'eight sources')
    call triot_contract(total, [integer ::], [(triot_view(a), k = 1, 9)], [([1, 2], k = 1, 9)], &
                        stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_OPERAND_LIMIT, 'triot_contract: ')
  end subroutine

  subroutine by_letters(a, b, cube)
    real(dp), intent(in), target :: a(2, 3), b(3, 4), cube(3, 3, 5)
    real(dp) :: c(2, 4), turned(4, 2), products(2, 3, 5), square(3, 3), total
    character(40) :: padded
    integer :: i, k

    call triot_einsum(c, 'ij,jk->ik', a, b)
    call check(all(c == matmul(a, b)), 'letters as labels')
    padded = 'ij, jk - > ki'
    call triot_einsum(turned, padded, [triot_view(a), triot_view(b)])
    call check(all(turned == transpose(c)), 'blanks count for nothing')
    call triot_einsum(c, trim(padded(:3)) // 'jk', 2 * a, triot_view(b))
    call check(all(c == 2 * matmul(a, b)), 'an implied result is in the order of the letters')
    call triot_einsum(turned, 'zj,jA', a, b)
    call check(all(turned == transpose(matmul(a, b))), 'capitals first')
    call triot_einsum(products, 'ij...,jk...', a, cube)
    call check(all([products] == [(matmul(a, cube(:, :, k)), k = 1, 5)]), 'dots, last')
    call triot_einsum(total, 'ij,jk,,il->', a, b, 2.0_dp, [triot_view(a)])
    call check(total == 2 * sum(sum(matmul(a, b), 2) * sum(a, 2)), 'four arguments')
    square = cube(:, :, 1)
    call triot_einsum(square, 'ij', transpose(square))
    call check(all(square == transpose(cube(:, :, 1))), 'transpose(a) is a value here too')
    call triot_einsum(c, 'ij,jk', a, b, semiring=TRIOT_LOG_SUM_EXP)
    call check(all(abs([c] - [((log(sum(exp(a(i, :) + b(:, k)))), i = 1, 2), k = 1, 4)]) &
                   < 1e-13_dp), 'in log space')
  end subroutine

  subroutine bad_labels(a, b)
    real(dp), intent(in), target :: a(2, 3), b(3, 4)
    real(dp) :: c(2, 4)

    c = -1
    call triot_einsum(c, 'ij,kj->ik', a, b, stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_SHAPE_MISMATCH, &
                     '(operand 4, axis 2): [2, 4] and [2, 3] and [3, 4]')
    call triot_einsum(c, 'ij,jk->iz', a, b, stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_INVALID_LABEL, '(operand 1, axis 2)')
    call triot_einsum(c, 'ij,jk->iz', a, b, stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_INVALID_LABEL, 'the label `z`')
    call triot_einsum(c, 'ij,jk->ik', a, stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_INVALID_LABEL, '2 terms for 1 source')
    call triot_einsum(c, 'ij,j?', a, b, stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_INVALID_LABEL, '`?`')
    call triot_contract(c, [1, 7], [triot_view(a), triot_view(b)], [1, 2, 2, 3], &
                        stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_INVALID_LABEL, '(operand 1, axis 2): no source has the label 7')
    call triot_einsum(c, 'ij,jk' // achar(0), a, b, stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_INVALID_LABEL, 'triot_einsum: ')
    call triot_einsum(c, '', a, b, stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_INVALID_LABEL, 'triot_einsum: ')
    call triot_contract(c, [1, 3], [triot_view(a), triot_view(b)], [1, 2, 2], &
                        stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_RANK_MISMATCH, 'one label for each axis')
    call triot_contract(c(:, :3), [1, 2], a, [1_int64, 2_int64**32 + 2], stat=stat, errmsg=message)
    call check(stat < 0, 'a label is not cut to 32 bits')
    call check(all(c == -1), 'bad labels write nothing')
  end subroutine
end module
