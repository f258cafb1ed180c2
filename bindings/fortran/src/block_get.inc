recursive subroutine GET(block, operand, array, stat, errmsg)
  class(triot_block), intent(in) :: block
  integer, intent(in) :: operand
  ELEMENT, pointer, intent(out) :: array(:, :)
  include 'report.inc'
#ifdef TRIOT_GFORTRAN
  type :: holder
    ELEMENT, pointer :: array(:, :)
  end type
  type(holder) :: held
#else
  interface
    subroutine restride(array, strides) bind(c, name='triot_f_restride_' // SUFFIX)
      import
      ELEMENT, pointer, intent(inout) :: array(:, :)
      integer(c_ptrdiff_t), intent(in) :: strides(2)
    end subroutine
  end interface
#endif
  integer(c_int) :: status

  status = operand_status(block, operand, DTYPE)
  if (status == TRIOT_OK) then
#ifdef TRIOT_GFORTRAN
    call c_f_pointer(transfer(block%data(operand), c_null_ptr), held%array, block%shape)
    held = transfer(restrided(transfer(held, descriptor()), &
                              block%strides(:, operand) / (storage_size(array) / 8)), held)
    array => held%array
#else
    call c_f_pointer(transfer(block%data(operand), c_null_ptr), array, block%shape)
    call restride(array, block%strides(:, operand))
#endif
  else
    array => null()
  end if
  if (status /= TRIOT_OK .or. present(stat)) call report(status, operand, stat, errmsg)
end subroutine
