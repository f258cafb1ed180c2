type(*), intent(in) :: shape(:)
type(triot_view), intent(in), optional :: views(:)
type(triot_options), intent(in), optional :: options
