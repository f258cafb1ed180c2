recursive type(triot_view) function VIEW_OF(array, stat, errmsg) result(view)
  ELEMENT, pointer, intent(in) :: array(..)
  include 'report.inc'

  if (associated(array)) then
    view = view_of_described(array, stat, errmsg)
  else
    view = view_of_mask(stat=stat, errmsg=errmsg)
  end if
end function
