! Types are told apart by what they are, and scalars are converted as by an assignment.
module test_types
  use, intrinsic :: iso_c_binding
  use, intrinsic :: iso_fortran_env, only: compiler_version
  use checks
  use triot
  implicit none
  private
  public :: run_type_tests

  ! On x86 two kinds of one size. Elsewhere they may be one kind.
  integer, parameter :: EXTENDED = max(dp, selected_real_kind(18))
  integer, parameter :: QUADRUPLE = max(EXTENDED, selected_real_kind(30))

  ! As large as a view.
  type :: lookalike
    integer(c_size_t) :: words(storage_size(triot_view()) / storage_size(0_c_size_t))
  end type

  type :: pair
    integer(c_int32_t) :: first, second
  end type

contains

  subroutine run_type_tests()
    call lookalikes()
    call types_of_one_size()
    call assignments()
    call wide_assignments()
    call scalar_sources()
    call scalar_expressions(2, 1.5_dp)
    call masks()
  end subroutine

  subroutine lookalikes()
    type(lookalike) :: from(2), to(2)
    real(dp), target :: a(2), b(2)
    type(triot_view) :: deep, halves(2), never_made
    integer :: k, rank

    do rank = 0, TRIOT_MAX_RANK
      from(1)%words = [8, TRIOT_F64, rank, (1, k = 4, size(from(1)%words))]
      from(2)%words = [(k, k = 1, size(from(2)%words))]
      to = lookalike(0)
      call triot_copy(to(1), from(1))
      call check(all(to(1)%words == from(1)%words), 'a scalar that looks like a view')
      call triot_copy(to, from(2:1:-1))
      call check(all(to(1)%words == from(2)%words .and. to(2)%words == from(1)%words), 'a list')
    end do
    call triot_fill(to, to(2))
    call check(all(to(1)%words == from(1)%words), 'a large value from the destination')
    call triot_sum(a(1), from(1), stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_UNSUPPORTED_DTYPE, 'triot_sum: ')

    a = [3, 4]
    deep = triot_view_reshape(triot_view(a), [(1, k = 2, TRIOT_MAX_RANK), 2])
    call triot_sum(b(1), triot_view_read_only(deep))
    call check(b(1) == 7, 'a view of the highest rank is one')
    call check(triot_view_overlap(deep, deep) == TRIOT_IDENTICAL, 'and the library takes it')
    call triot_view_split_at(halves(1), halves(2), deep, TRIOT_MAX_RANK, 2)
    call triot_dot(b(1), halves(1), halves(2))
    call check(b(1) == 12, 'so are its halves')
    call triot_copy(b, triot_view_squeeze(deep))
    call check(all(b == a), 'and a view of lower rank that is made from it')
    call triot_copy(b, never_made, stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_UNINITIALIZED, 'never made')
  end subroutine

  subroutine types_of_one_size()
    real(EXTENDED) :: narrower(2)
    real(QUADRUPLE), target :: wider(2), copy(2)
    complex(EXTENDED) :: z(2)
    complex(QUADRUPLE) :: w(2)
    logical(8) :: flags(2)
    character(8) :: words(2)
    type(pair) :: pairs(2)
    type(triot_view) :: opaque

    narrower = 1
    wider = 2
    z = 1
    w = 2
    opaque = triot_view_init(c_loc(copy), triot_opaque(storage_size(copy) / 8), [2])
    call triot_copy(opaque, triot_view_init(c_loc(wider), triot_view_dtype(opaque), [2]))
    call check(all(copy == 2), 'the widest reals are copied through views')
    if (EXTENDED /= QUADRUPLE) then
      call triot_copy(wider, narrower, stat=stat, errmsg=message)
      call check_error(TRIOT_ERROR_DTYPE_MISMATCH, 'triot_copy: ')
      call triot_embed(narrower, wider(:1), [1], narrower(1), stat=stat, errmsg=message)
      call check_error(TRIOT_ERROR_DTYPE_MISMATCH, 'triot_embed: ')
      call triot_copy(w, z, stat=stat, errmsg=message)
      call check_error(TRIOT_ERROR_DTYPE_MISMATCH, 'triot_copy: ')
      call check(all(wider == 2 .and. narrower == 1 .and. w == 2), 'no bytes are reinterpreted')
    end if
    flags = .true.
    words = 'unspoilt'
    pairs = pair(1, 2)
    call triot_copy(words, flags, stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_DTYPE_MISMATCH, 'types differ')
    call triot_copy(words, pairs, stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_DTYPE_MISMATCH, 'types differ')
    call triot_fill(words, pairs(1), stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_DTYPE_MISMATCH, 'cannot be converted')
    call triot_fill(flags, 1, stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_DTYPE_MISMATCH, 'cannot be converted')
    call check(all(words == 'unspoilt'), 'nor are those of other types')
  end subroutine

  subroutine assignments()
    complex(dp), target :: z(3)
    real(dp) :: a(2)
    integer(c_int64_t) :: n(2)
    logical(c_bool), target :: small(2)
    logical :: flags(2)
    character(5) :: words(2)
    character(200) :: lines(2)

    call triot_fill(z, 0)
    call check(all(z == 0), 'complex = integer')
    call triot_fill(z, (1.0, -0.1))
    call check(all(z == (1.0, -0.1)), 'complex = complex of another kind')
    call triot_embed(z, [(5.0_dp, 6.0_dp)], [2], 2.5)
    call check(all(z == [(2.5, 0), (5, 6), (2.5, 0)]), 'complex padding = real')
    call triot_view_set(triot_view(z), [3], 7)
    call check(z(3) == 7, 'an element of a complex view = integer')
    call triot_fill(a, (1.5, 0.0))
    call check(all(a == 1.5), 'real = complex')
    call triot_fill(n, (-2.75, 0.0))
    call check(all(n == -2), 'integer = complex')
    call triot_fill(n, (1e30, 0))
    call check(all(n == huge(n)), 'which saturates')

    small = .false.
    call triot_fill(small, .true.)
    call check(all(logical(small)), 'logical(c_bool) = logical')
    call triot_view_set(triot_view(small), [2], .false.)
    call triot_fill(flags, small(2))
    call check(.not. any(flags), 'through a view, and back')
    call triot_fill(words, 'ab')
    call check(all(words == 'ab'), 'characters are padded')
    call triot_fill(words, 'abcdefg')
    call check(all(words == 'abcde'), 'or cut')
    call triot_fill(lines, '')
    call check(all(lines == ' '), 'from nothing to many')
  end subroutine

  subroutine wide_assignments()
    complex(QUADRUPLE) :: w(2), copy(2)
    real(EXTENDED) :: x(2)
    integer(c_int64_t) :: n(2)

    call triot_fill(x, 0, stat=stat, errmsg=message)
    if (stat /= TRIOT_OK .and. index(compiler_version(), 'GCC') > 0) then
      call check_error(TRIOT_ERROR_DTYPE_MISMATCH, 'does not tell the kinds')
      return
    end if
    call triot_fill(x, 1 / 3.0_QUADRUPLE)
    call check(all(x == real(1 / 3.0_QUADRUPLE, EXTENDED)), 'wide real = the widest')
    call triot_fill(w, cmplx(x(1), -1, EXTENDED))
    call check(all(w == cmplx(x(1), -1, QUADRUPLE)), 'the widest complex = wide complex')
    call triot_fill(x, huge(n))
    call check(all(x == real(huge(n), EXTENDED)), 'wide real = integer')
    call triot_copy(copy, w)
    call check(all(copy == w), 'which is copied')
  end subroutine

  subroutine scalar_sources()
    real(dp), target :: d(2, 3), before(2, 3)
    real(c_float) :: single(4)
    type(triot_view) :: view

    before = reshape(ramp(6) + 1, shape(d))
    d = before
    call triot_add(d, d, 1d0)
    call check(all(d == before + 1), 'array + scalar')
    view = triot_view(d)
    call triot_subtract(view, 10, before)
    call check(all(d == 10 - before), 'integer - array, into a view')
    d = before
    call triot_divide(d, d, d(1, 1))
    call check(all(d == before / 2), 'a scalar from the destination is read first')
    call triot_axpy(d, 2, 0.5)
    call check(all(d == before / 2 + 1), 'axpy of a scalar')
    call triot_copy(d, d(2, 3))
    call check(all(d == 4.5), 'a copy of a scalar')
    call triot_convert(single, 3)
    call triot_multiply(single, single, 0.5_dp)
    call check(all(single == 1.5), 'scalars of other kinds')
    call triot_multiply(d, d, (0, 1), stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_DTYPE_MISMATCH, 'triot_multiply: ')
    call triot_convolve(d, before, 1d0, stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_RANK_MISMATCH, 'triot_convolve: ')
  end subroutine

  ! Not known to the compiler, which would fold them into constants.
  subroutine scalar_expressions(n, x)
    integer, intent(in) :: n
    real(dp), intent(in) :: x
    real(dp), target :: a(4), b(2)
    type(pair) :: pairs(2)
    type(triot_view) :: left, right

    call triot_fill(a, x * 2)
    call triot_scale(a, a, n + 1)
    call triot_view_set(triot_view(a), [n], sum(a))
    call check(all(a == [9, 36, 9, 9]), 'expressions as values')
    call triot_copy(b, triot_view_slice(triot_view(a), 1, n + 1, n * 1, 1 - n))
    call triot_copy(a(1), triot_view_select(triot_view(b), 1, n + 0))
    call check(all(b == [9, 36]) .and. a(1) == 36, 'expressions as indices')
    call triot_view_split_at(left, right, triot_view(a), 1, n + 2)
    call triot_view_check_bounds(left, c_loc(a), 12 * n)
    call check(triot_view_len(right) == 1, 'and as places and sizes')
    call triot_fill(pairs, pair(n, n + 1))
    call check(all(pairs%second == 3), 'a structure constructor')
  end subroutine

  subroutine masks()
    type :: cell
      real(dp) :: level
      logical :: is_wet
    end type
    logical, target :: mask(3, 2), turned(2, 3)
    logical(2), target :: short(2)
    logical(8), target :: long(2)
    logical, pointer :: wet(:)
    type(cell), target :: cells(3)
    real(dp), target :: a(3, 2)
    type(triot_view) :: view

    a = reshape(ramp(6), shape(a))
    mask = a > 2
    call triot_apply(keep_where, shape(a), [triot_view(a), triot_view(mask(3:1:-1, :))])
    call check(all([a] == [1, 0, 0, 4, 5, 6]), 'a mask in a kernel')
    call triot_copy(turned, triot_view_transpose(triot_view(mask)))
    call check(all(turned .eqv. transpose(mask)), 'a view of a mask as a source')
    view = triot_view(long)
    call triot_fill(view, .true.)
    view = triot_view(short)
    call triot_fill(view, .false.)
    call check(all(logical(long)) .and. .not. any(short), 'masks of the other kinds')

    cells = [cell(1, .true.), cell(2, .false.), cell(3, .true.)]
    wet => cells%is_wet
    call triot_apply(keep_where, [3], [triot_view(cells%level), triot_view(wet)])
    call check(all(cells%level == [1, 0, 3]), 'a pointer to logical components')
    view = triot_view(cells%is_wet, stat, message)
    if (stat == TRIOT_OK) then
      call check(triot_view_overlap(view, triot_view(wet)) == TRIOT_IDENTICAL, 'those components')
    else
      call check_error(TRIOT_ERROR_INVALID_ARGUMENT, 'pass a pointer')
    end if
    wet => null()
    view = triot_view(wet, stat, message)
    call check_error(TRIOT_ERROR_NULL_POINTER, 'not associated')
  end subroutine

  subroutine keep_where(block)
    type(triot_block), intent(inout) :: block
    real(dp), pointer :: x(:, :)
    logical, pointer :: mask(:, :)
    call block%get(1, x)
    call block%get(2, mask)
    where (.not. mask) x = 0
  end subroutine
end module
