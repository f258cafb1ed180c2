! Every way to name an array gives the elements that Fortran itself would index, and no copy.
module test_arrays
  use checks
  use triot
  implicit none
  private
  public :: run_array_tests

  type :: particle
    real(dp) :: x, y
    integer :: k
    real(dp) :: spin(3)
  end type

  type :: grid
    real(dp), allocatable :: cells(:, :)
    type(particle), allocatable :: particles(:)
  end type

contains

  subroutine run_array_tests()
    real(dp), target :: a(9, 4)
    call sections()
    call components()
    call components_of_allocatables()
    call expressions()
    call empty_arrays()
    call opaque_elements()
    a = reshape(ramp(36), shape(a))
    call dummies(a(9:1:-2, :), a)
  end subroutine

  ! Reads through the view, and writes through it: a view of a copy would change nothing.
  subroutine check_view(view, expected, what)
    type(triot_view), intent(in) :: view
    real(dp), intent(in) :: expected(:)
    character(*), intent(in) :: what
    type(triot_view) :: written
    call check(triot_view_len(view) == size(expected), what // ': length')
    call check(all(elements(view) == expected), what)
    written = view
    call triot_scale(written, view, -1)
  end subroutine

  subroutine sections()
    real(dp), target :: a(9, 4), shifted(-3:2, 0:1), scalar, deep(2,1,1,1,1,1,1,1,1,1,1,1,1,1,3)
    real(dp) :: before(9, 4), value

    a = reshape(ramp(36), shape(a))
    before = a
    call check(all(triot_view_shape(triot_view(a(9:1:-2, :))) == [5, 4]), 'shape of a section')
    call check_view(triot_view(a(9:1:-2, :)), [before(9:1:-2, :)], 'a(9:1:-2, :)')
    call check(all(a(::2, :) == -before(::2, :)), 'a(9:1:-2, :) is written')
    call check(all(a(2::2, :) == before(2::2, :)), 'and the rest is not')
    call check_view(triot_view(a(2, :)), before(2, :), 'a(2, :)')
    call check_view(triot_view(a(4, 3)), [before(4, 3)], 'one element')
    call check(a(4, 3) == -before(4, 3), 'one element is written')

    shifted = reshape(ramp(12), shape(shifted))
    call triot_view_get(value, triot_view(shifted), [1, 2])
    call check(value == shifted(-3, 1), 'indices start at 1, whatever the bounds')
    call check_view(triot_view(shifted(-1:, 1:)), ramp(4) + 8, 'lower bounds other than 1')

    scalar = 7
    call check(triot_view_rank(triot_view(scalar)) == 0, 'a scalar has rank 0')
    deep = reshape(ramp(6), shape(deep))
    call check_view(triot_view(deep), ramp(6), 'rank 15')
  end subroutine

  subroutine components()
    type(particle), target :: p(5)
    complex(dp), target :: z(4)
    real(dp), pointer :: q(:)
    real(dp) :: total
    integer :: k

    p = [(particle(k, 10 * k, k, 100 * k + ramp(3)), k = 1, 5)]
    call check_view(triot_view(p%x), ramp(5), 'p%x')
    call check_view(triot_view(p%y), 10 * ramp(5), 'p%y')
    call check_view(triot_view(p(5:1:-2)%spin(2)), 702 - 200 * ramp(3), 'p(5:1:-2)%spin(2)')
    call check_view(triot_view(p(2)%spin), 200 + ramp(3), 'p(2)%spin')
    call check(all(p%x == -ramp(5) .and. p%y == -10 * ramp(5)), 'components are written')
    call check(p(3)%spin(2) == -302 .and. p(4)%spin(2) == 402, 'a section of them is written')
    q => p%y
    call check_view(triot_view(q), -10 * ramp(5), 'a pointer to components')
    call check(all(p%y == 10 * ramp(5)), 'written through that pointer')

    call triot_copy(p%y, ramp(5))
    call triot_dot(total, p%y, p%x)
    call check(total == -55, 'components as operands')
    call check(all(triot_reduce_shape(p(2:4)%k, p(1:1)%k) == [1, 3, 4]), 'components as a shape')

    z = cmplx(ramp(4), -ramp(4), dp)
    call check_view(triot_view(z%im), -ramp(4), 'z%im')
    call check(all(z == cmplx(ramp(4), ramp(4), dp)), 'z%im is written')
  end subroutine

  subroutine components_of_allocatables()
    type(grid), target :: g
    integer :: k

    g%cells = reshape(ramp(6), [2, 3])
    g%particles = [(particle(k, 10 * k, k, 0), k = 1, 4)]
    call check_view(triot_view(g%cells), ramp(6), 'an allocatable component')
    call check_view(triot_view(g%particles(:)%y), 10 * ramp(4), 'g%particles(:)%y')
    call check(all(g%particles%y == -10 * ramp(4)), 'g%particles(:)%y is written')
    call polymorphic(g)
    call check(all(g%cells(2, :) == [2, 4, 6]), 'a component of a class is written')
    associate (row => g%cells(2, :))
      call check_view(triot_view(row), 2 * ramp(3), 'an associate name')
    end associate
    call check(all(g%cells(2, :) == [-2, -4, -6]), 'an associate name is written')
  contains
    subroutine polymorphic(self)
      class(grid), intent(inout), target :: self
      call check_view(triot_view(self%cells(2, :)), -2 * ramp(3), 'a component of a class')
    end subroutine
  end subroutine

  subroutine expressions()
    real(dp) :: a(3, 2), b(2, 3), square(3, 3), before(3, 3)

    a = reshape(ramp(6), shape(a))
    call triot_copy(b, transpose(a))
    call check(all(b == transpose(a)), 'transpose(a)')
    call triot_add(b, transpose(a + 1), b * 2)
    call check(all(b == 3 * transpose(a) + 1), 'expressions')
    call triot_copy(b(:, :2), (a([3, 1], :)))
    call check(all(b(:, :2) == a([3, 1], :)), 'a vector subscript in parentheses')
    call triot_copy(b, reshape(ramp(6), [2, 3]))
    call check(all([b] == ramp(6)), 'a function result')

    ! A compiler may pass a copy, or the array itself with its strides swapped.
    square = reshape(ramp(9), shape(square))
    before = square
    call triot_copy(square, transpose(square))
    call check(all(square == transpose(before)), 'a = transpose(a)')
    call triot_subtract(square, square, transpose(square))
    call check(all(square == transpose(before) - before), 'a = a - transpose(a)')
    square = before
    call triot_copy(square(:2, :), transpose(square(3:1:-1, 2:)))
    call check(all(square(:2, :) == transpose(before(3:1:-1, 2:))), 'the transpose of a section')
    square = before
    call triot_convolve(square, transpose(square), before(2:2, :1))
    call check(all(square == 2 * transpose(before)), 'a convolution of transpose(a) into a')
  end subroutine

  subroutine empty_arrays()
    real(dp), allocatable, target :: none(:, :)
    real(dp), target :: a(4)
    real(dp) :: sums(1, 3), total
    integer :: last

    last = 1
    total = 1
    call triot_sum(total, a(4:last))
    call check(total == 0, 'a section whose bounds cross')
    call check(triot_view_len(triot_view(a(3:last))) == 0, 'a view of one with extent -1')
    allocate (none(3:last, 3))
    call check(all(triot_view_shape(triot_view(none)) == [0, 3]), 'an array whose bounds cross')
    sums = 1
    call triot_reduce(sums, none, TRIOT_REDUCE_SUM)
    call check(all(sums == 0), 'sums of nothing')
    call triot_reduce(sums, none, TRIOT_REDUCE_MAX, stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_EMPTY, 'empty')
    call triot_reduce(none(:, :1), none, TRIOT_REDUCE_MAX, stat=stat)
    call check(stat == TRIOT_OK, 'no maxima of something')
  end subroutine

  subroutine opaque_elements()
    logical :: mask(2, 3), turned(3, 2)
    character(3) :: words(3), reversed(3)
    type(particle) :: p(3)

    mask = reshape(ramp(6) > 2, shape(mask))
    call triot_copy(turned, transpose(mask))
    call check(all(turned .eqv. transpose(mask)), 'logical elements')
    words = ['one', 'two', 'six']
    call triot_copy(reversed, words(3:1:-1))
    call check(all(reversed == words(3:1:-1)), 'character elements')
    call triot_fill(p, particle(1, 2, 3, 4))
    call check(all(p%k == 3 .and. p%spin(3) == 4), 'elements of a derived type')
  end subroutine

  subroutine dummies(section, assumed_size)
    real(dp), intent(in), target :: section(:, :), assumed_size(9, *)
    real(dp) :: total

    call check(all(elements(triot_view(section)) == [section]), 'an assumed-shape dummy')
    call assumed_rank(section)
    total = -1
    call triot_sum(total, assumed_size, stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_INVALID_ARGUMENT, 'assumed-size')
    call check(total == -1, 'no sum of an assumed-size array')
    call check(all(elements(triot_view(assumed_size(:, :2))) == ramp(18)), 'a section of one')
  contains
    subroutine assumed_rank(array)
      real(dp), intent(in) :: array(..)
      call triot_sum(total, array)
      call check(total == sum(section), 'an assumed-rank dummy')
    end subroutine
  end subroutine
end module
