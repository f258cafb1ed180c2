recursive subroutine GET(block, operand, array, stat, errmsg)
  class(triot_block), intent(in) :: block
  integer, intent(in) :: operand
  ELEMENT, pointer, intent(out) :: array(:, :)
  include 'report.inc'
  integer(c_int) :: status

  status = operand_status(block, operand, DTYPE)
  if (status == TRIOT_OK) then
    if (block%is_flat(operand)) then
      call c_f_pointer(transfer(block%places(operand)%data, c_null_ptr), array, &
                       [1_c_int64_t, block%shape(2)])
    else
      call c_f_pointer(transfer(block%places(operand)%data, c_null_ptr), array, block%shape)
    end if
    call RESTRIDE(array, block%places(operand)%strides)
  else
    array => null()
  end if
  if (status /= TRIOT_OK .or. present(stat)) call report(status, operand, stat, errmsg)
end subroutine
