! The verbs and the cursor, and the pointers that their blocks give.
module test_traversals
  use, intrinsic :: iso_c_binding
  use checks
  use triot
  implicit none
  private
  public :: run_traversal_tests

  ! Its complex components lie 24 bytes apart, which is no whole number of them.
  type :: sample
    real(dp) :: weight
    complex(dp) :: z
  end type

  ! What the kernel `record` has seen, in order.
  real(dp), allocatable :: seen(:)
  integer :: visits

contains

  subroutine run_traversal_tests()
    call verbs()
    call enumerations()
    call awkward_strides()
    call element_types()
    call cursors()
  end subroutine

  subroutine record(block)
    type(triot_block), intent(inout) :: block
    real(dp), pointer :: x(:, :)
    call block%get(1, x)
    call append(x)
    if (block%rank == 0) call check(all(block%index < -1000), 'no tuple unless enumerating')
  contains
    ! gfortran reads a pointer's strides in another way when it passes the pointer on.
    subroutine append(values)
      real(dp), intent(in) :: values(:, :)
      seen = [seen, values]
    end subroutine
  end subroutine

  subroutine update(block)
    type(triot_block), intent(inout) :: block
    real(dp), pointer :: x(:, :), y(:, :), z(:, :)
    call block%get(1, x)
    call block%get(2, y)
    call block%get(3, z)
    x = x + y * x - z
  end subroutine

  subroutine swap(block)
    type(triot_block), intent(inout) :: block
    complex(dp), pointer :: x(:, :), y(:, :)
    complex(dp) :: kept(block%shape(1), block%shape(2))
    call block%get(1, x)
    call block%get(2, y)
    kept = x
    x = y
    y = kept
  end subroutine

  ! Sets the last operand, whose number is the context, to the digits of its index tuple.
  subroutine label(block)
    type(triot_block), intent(inout) :: block
    integer(c_int64_t), pointer :: x(:, :)
    integer(c_int64_t) :: i, j, tuple(TRIOT_MAX_RANK)
    integer :: k

    select type (operand => block%context)
    type is (integer)
      call block%get(operand, x)
    end select
    tuple = block%index
    do j = 1, block%shape(2)
      do i = 1, block%shape(1)
        tuple(:2) = block%index(:2) + [i, j] - 1
        x(i, j) = sum([(tuple(k) * 10**(block%rank - k), k = 1, block%rank)])
      end do
    end do
  end subroutine

  subroutine count_visits(block)
    type(triot_block), intent(inout) :: block
    call check(all(block%index(:2) >= 1), 'two valid entries when enumerating, at any rank')
    visits = visits + int(product(block%shape))
    if (associated(block%context)) call block%stop()
  end subroutine

  subroutine verbs()
    real(dp), target :: x(3, 4, 2), y(5, 4, 3), z(4, 6, 2), expected(3, 4, 2)

    x = reshape(ramp(24), shape(x))
    y = reshape(ramp(60), shape(y))
    z = reshape(ramp(48), shape(z))
    seen = [real(dp) ::]
    call triot_for_each(record, [2, 3, 2], [triot_view(y(5:1:-2, :, :))])
    call check(all(seen == [y(5:3:-2, :3, :2)]), 'for_each goes in array element order')
    seen = [real(dp) ::]
    call triot_for_each(record, [3, 4, 5], [triot_view_transpose(triot_view(y))], &
                        options=triot_options(any_order=.true.))
    call check(all(seen == ramp(60)), 'any_order goes in the order of memory')
    expected = x + y(:3, :, :2) * x - z(:3, :4, :)
    call triot_apply(update, shape(x), [triot_view(x), triot_view(y), triot_view(z)])
    call check(all(x == expected), 'apply')
    call triot_apply(update, shape(x), [triot_view(x), triot_view(x), triot_view(x)])
    call check(all(x == expected**2), 'apply in place')
  end subroutine

  subroutine enumerations()
    integer(c_int64_t), target :: x(4, 3, 2), expected(4, 3, 2)
    real(dp), target :: y(1, 3, 2)
    integer :: i, j, k

    expected = reshape([(((100 * i + 10 * j + k, i = 1, 4), j = 1, 3), k = 1, 2)], shape(x))
    call triot_enumerate_apply(label, shape(x), [triot_view(x)], 1)
    call check(all(x == expected), 'enumerate_apply')
    x = 0
    do k = 1, 5
      call triot_enumerate_modify(label, shape(x), [triot_view(x)], 1, &
                                  triot_options(part=k, parts=5))
      call check(abs(count(x > 0) - 24 * k / 5.0) < 1.5 .and. x(1, 1, 1) > 0, 'one more part')
    end do
    call check(all(x == expected), 'enumerate_modify, in parts')
    x = 0
    y = 0
    call triot_enumerate_apply(label, shape(x), &
                               [triot_view(x), triot_view_broadcast(triot_view(y), shape(x))], 1)
    call check(all(x == expected), 'enumeration beside a stride of 0')
    call triot_enumerate_apply(label, [4], [triot_view(x(:, 1, 1))], 1)
    call check(all(x(:, 1, 1) == [1, 2, 3, 4]), 'enumeration at rank 1')

    visits = 0
    call triot_enumerate_for_each(count_visits, [integer ::])
    call check(visits == 1, 'rank 0 has one tuple')
    call triot_enumerate_for_each(count_visits, [0, 3], stat=stat)
    call check(visits == 1 .and. stat == TRIOT_OK, 'an empty shape has none')
    visits = 0
    call triot_enumerate_for_each(count_visits, [2, 3, 50], context='stop', stat=stat)
    call check(stat == TRIOT_STOPPED .and. visits < 300, 'a kernel stops the traversal')
    call triot_enumerate_for_each(count_visits, [2, 3, 50], context='a stop is not an error')
  end subroutine

  subroutine awkward_strides()
    type(sample), target :: p(5, 3)
    complex(dp), target :: z(3, 3)
    real(dp), target :: row(1, 3), column(4)

    p%weight = 0
    p%z = reshape(cmplx(ramp(15), 1, dp), shape(p))
    z = -1
    call triot_modify(swap, shape(z), [triot_view(z), triot_view(p(::2, :)%z)])
    call check(all(real([z]) == [1, 3, 5, 6, 8, 10, 11, 13, 15]), 'modify reads stride 24')
    call check(all(p(::2, :)%z == -1) .and. all(p%weight == 0), 'modify writes stride 24')

    row(1, :) = ramp(3)
    column = ramp(4)
    seen = [real(dp) ::]
    call triot_for_each(record, [4, 3], [triot_view_broadcast(triot_view(row), [4, 3])])
    call check(all(seen == [spread(ramp(3), 1, 4)]), 'a first stride of 0')
    seen = [real(dp) ::]
    call triot_for_each(record, [4, 3], [triot_view_broadcast(triot_view(column), [4, 3])])
    call check(all(seen == [spread(ramp(4), 2, 3)]), 'a second stride of 0')
  end subroutine

  subroutine element_types()
    real(c_float), target :: f32(2) = [1, 2]
    integer(c_int8_t), target :: i8(2) = int([3, 4], c_int8_t)
    integer(c_int16_t), target :: i16(2) = int([5, 6], c_int16_t)
    integer(c_int32_t), target :: i32(2) = [7, 8]
    complex(c_float_complex), target :: z(2) = [(1, 2), (3, 4)]
    logical(c_bool), target :: mask(2) = [.false._c_bool, .true._c_bool]
    type(sample), target :: p(2) = [sample(1, 0), sample(9, 0)]

    call triot_for_each(read_all, [2], [triot_view(f32), triot_view(i8), triot_view(i16), &
                        triot_view(i32), triot_view(z), triot_view(mask), &
                        triot_view_init(c_loc(p), triot_opaque(storage_size(p) / 8), [2])])
    call check(all(seen == [2, 4, 6, 8, 4, 1, 9]), 'operands of every type')
  end subroutine

  subroutine read_all(block)
    type(triot_block), intent(inout) :: block
    real(c_float), pointer :: f32(:, :)
    integer(c_int8_t), pointer :: i8(:, :)
    integer(c_int16_t), pointer :: i16(:, :)
    integer(c_int32_t), pointer :: i32(:, :)
    complex(c_float_complex), pointer :: z(:, :)
    logical(c_bool), pointer :: mask(:, :)
    type(sample), pointer :: p

    call block%get(1, f32)
    call block%get(2, i8)
    call block%get(3, i16)
    call block%get(4, i32)
    call block%get(5, z)
    call block%get(6, mask)
    call c_f_pointer(block%address(7, block%shape(1), block%shape(2)), p)
    seen = [real(dp) :: f32(2, 1), i8(2, 1), i16(2, 1), i32(2, 1), aimag(z(2, 1)), count(mask), &
            p%weight]
  end subroutine

  subroutine cursors()
    real(dp), target :: a(5, 4, 3), row(1, 3)
    type(triot_cursor) :: cursor, copy
    type(triot_block) :: block

    call check(.not. cursor%next(block), 'a cursor that was never initialised')
    a = reshape(ramp(60), shape(a))
    seen = [real(dp) ::]
    call cursor%init(TRIOT_VERB_ENUMERATE_FOR_EACH, [4, 2, 3], [triot_view(a)])
    do while (cursor%next(block))
      call record(block)
      call check(seen(size(seen) - product(block%shape) + 1) == &
                 a(block%index(1), block%index(2), block%index(3)), "a cursor's index")
    end do
    call check(all(seen == [a(:4, :2, :)]), "a cursor's blocks")
    call check(.not. cursor%next(block), 'a cursor stays at the end')

    row(1, :) = ramp(3)
    seen = [real(dp) ::]
    call cursor%init(TRIOT_VERB_FOR_EACH, [2, 3], [triot_view_broadcast(triot_view(row), [2, 3])])
    if (cursor%next(block)) call record(block)
    copy = cursor
    call cursor%init(TRIOT_VERB_APPLY, [6, 1, 1], [triot_view(a)], stat=stat, errmsg=message)
    call check_error(TRIOT_ERROR_OPERAND_TOO_SMALL, '(operand 1, axis 1)')
    call check(.not. cursor%next(block), 'no blocks after an error')
    do while (copy%next(block))
      call record(block)
    end do
    call check(all(seen == [1, 1, 2, 2, 3, 3]), 'a copy of a cursor goes on')
  end subroutine
end module
